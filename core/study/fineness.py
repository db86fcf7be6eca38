"""How fine a record must be to show a plant's ramps."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.plant import Plant

STEPS = (30, 15, 10, 5, 3, 2, 1)  # s, to which a record is refined

# Measured on 1 s records; see docs/validation.md.
_STEPS_IN_WINDOW = 5
_STEPS_IN_LONG_WINDOW = 20  # means over more than half a minute cut the peaks off single clouds
_STEPS_IN_CROSSING = 3
_TOLERATED = 1.5  # a measured step this much longer still errs less than synthetic detail would
_ALWAYS_FINE = 2.0  # s; it shows the ramps of even the smallest plant
_FINEST_QUICK = 5.0  # s
_POINT_AREA = 2500.0  # m², for which each point of a plant counts


def needed_step(
    record_step: float, plant: Plant | float, windows: Sequence[float], speed: float, quickly: bool = False
) -> float | None:
    """The coarsest step that shows a plant's ramps as a record at 1 s would, within a few per cent.

    It is at most a fifth of the shortest window, and a third of the time that clouds take to cross the plant where it
    is narrowest, or 2 s if that is more. Where it can, it divides the windows and the record's step.

    Parameters
    ----------
    record_step : float
        [s]
    plant : Plant or float
        The plant, or its width. [m]
    windows : sequence of float
        The times over which ramps are taken. [s]
    speed : float
        Of the fastest clouds that will be tried. [m/s]
    quickly : bool
        Whether a narrow plant must do with 5 s, because there are many plants or the user is waiting.

    Returns
    -------
    float or None
        None if the record is fine enough as it is. [s]
    """
    width = width_of(plant) if isinstance(plant, Plant) else plant
    window = min(windows)
    in_window = min(window / _STEPS_IN_WINDOW, max(STEPS[0], window / _STEPS_IN_LONG_WINDOW))
    longest = min(in_window, max(width / speed / _STEPS_IN_CROSSING, _FINEST_QUICK if quickly else _ALWAYS_FINE))
    is_fine = record_step <= max(_TOLERATED * longest, min(_ALWAYS_FINE, window))
    if is_fine or record_step <= STEPS[-1]:
        return None
    fitting = (step for step in STEPS if step <= longest and not any(span % step for span in (record_step, *windows)))
    return float(next(fitting, STEPS[-1]))


def width_of(plant: Plant) -> float:
    """That of a rectangle with the same spread across its narrowest axis, but no more than √area. [m]"""
    least_variance = np.linalg.eigvalsh(plant.spread)[0]
    area = plant.area or _POINT_AREA / np.sum(plant.weights**2)
    return float(np.sqrt(min(12 * max(least_variance, 0), area)))
