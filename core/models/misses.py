"""What a prediction from sensors misses of the plant. The ensemble and the placing of sensors rest on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial.distance import cdist

from ..geometry.plant import Plant
from ..motion.vector import CloudMotion
from ..series.kernel import Grid
from . import unified
from .coherence import cross_spectrum, plant_with_itself, plant_with_sensors
from .scene import Scene, Tuning

# Both are chosen in docs/validation.md, "Bands and placed sensors".
CHANGE_SPEED = 10.0  # m/s: clouds change as they go, which adds this over their speed to a, in quadrature
LOCAL_SHARE = 0.02  # σ of the share by which a place reads high or low: calibration, soiling, tilt, clipping

# Half of that share's variance is an instrument's own, and half is common to about an inverter's block.
_OWN_REACH, _BLOCK_REACH = 1.0, 200.0  # metres
_ENTRIES_AT_ONCE = 2**20  # of the sensors' matrices, which bounds the memory


def changing(tuning: Tuning, motion: CloudMotion) -> Tuning:
    """The settings for clouds that also change with time, so that slow ones keep their shape over fewer metres."""
    return replace(tuning, a=float(np.hypot(tuning.a, CHANGE_SPEED / motion.speed)))


def missed_power(scene: Scene, grid: Grid, clouds: Tuning) -> np.ndarray:
    """The power of the error of `unified-mean`, G − 2 Re WᴴH + WᴴMW.

    Parameters
    ----------
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.
    grid : Grid
        The frequencies to evaluate. [Hz]
    clouds : Tuning
        How the clouds really lose their likeness, which gives G, H and M. The weights W are those of the scene's.

    Returns
    -------
    ndarray (frequencies,)
        As a share of a point's power; 0 at 0 Hz. [-]

    Notes
    -----
    Derived in docs/models.md, "The ensemble".
    """
    weights = unified.mean_response(scene, grid)
    actual = replace(scene, tuning=clouds)
    shared, _ = plant_with_sensors(actual, grid)
    power = plant_with_itself(actual, grid) - 2 * (weights.conj() * shared).sum(axis=0).real
    apart = scene.sensors[None] - scene.sensors[:, None]
    batch = max(_ENTRIES_AT_ONCE // len(apart) ** 2, 1)
    for start in range(0, len(power), batch):
        part = slice(start, start + batch)
        matrix = cross_spectrum(grid.frequencies[part], apart, scene.motion, clouds)
        column = weights.T[part, :, None]
        power[part] += (column.conj() * (matrix @ column)).sum(axis=(1, 2)).real
    power[0] = 0  # it is so but for rounding, whose root would let the record's level pass for an error
    return np.maximum(power, 0)


class LocalDrift:
    """The error that does not come from clouds: each place reads high or low by a share, partly as its neighbours do.

    Parameters
    ----------
    plant : Plant
        Where the capacity lies.
    places : ndarray (n, 2)
        Where sensors stand or may stand, east and north. [m]

    Notes
    -----
    Derived in docs/models.md, "The ensemble".
    """

    def __init__(self, plant: Plant, places: np.ndarray) -> None:
        apart, share = plant.pairs
        self._within_plant = share @ _likeness(np.hypot(*apart.T))
        self._with_plant = _likeness(cdist(places, plant.patches.xy)) @ plant.patches.weight
        self._between = _likeness(cdist(places, places))

    def variance(self, rows: Sequence[int]) -> float:
        """Of the share by which the plant differs from the mean of sensors at these rows of `places`. [-]

        It is their plain mean because `unified-mean` weighs all sensors alike at 0 Hz.
        """
        with_plant, between = self._with_plant[list(rows)].mean(), self._between[np.ix_(rows, rows)].mean()
        return LOCAL_SHARE**2 * max(float(self._within_plant - 2 * with_plant + between), 0)


def _likeness(distance: np.ndarray) -> np.ndarray:
    """The correlation of the shares by which two places read high or low, at a distance in metres."""
    return (np.exp(-distance / _OWN_REACH) + np.exp(-distance / _BLOCK_REACH)) / 2
