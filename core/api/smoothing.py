"""The library's functions on clear-sky indices. What was assumed is warned of, and kept in `.attrs["warnings"]`."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..errors import InputError
from ..geometry.plant import Plant
from ..models.catalogue import model_named
from ..models.defaults import THRESHOLD
from ..models.ensemble import draw_members
from ..models.inverse import PointEstimate, inverse_model, unphysical
from ..models.predict import Setup
from ..models.scene import Model, Tuning
from ..motion.estimate import Estimate, estimate
from ..motion.schedule import Schedule
from ..motion.vector import CloudMotion
from ..options.common import SEED
from .arguments import channels_of, sensor_rows, warned


def smooth(
    index: pd.Series | pd.DataFrame,
    sensors: pd.DataFrame,
    plant: Plant,
    motion: CloudMotion,
    model: str = "unified",
    **tuning: float,
) -> pd.Series:
    """The plant's clear-sky index, from that of one or several sensors.

    Parameters
    ----------
    index : Series or DataFrame
        Clear-sky index over time: a Series named after its sensor, or a column for each sensor. [-]
    sensors : DataFrame
        The columns x (east) and y (north), indexed by sensor id. [m]
    plant : Plant
        In the same frame as the sensors.
    motion : CloudMotion
        How fast and which way the clouds' shadows move.
    model : str
        A model's name, such as "unified" or "wvm". docs/models.md lists them, with their equations and sources.
    **tuning : float
        Replace the models' own values: `a` and `b` (unified) [-], `wvm_a` [m/s] and `cutoff` (Marcos) [Hz].

    Returns
    -------
    Series
        Never negative, and NaN where no sensor has a value. [-]
    """
    timeline, values = channels_of(index)
    setup = _setup(model_named(model), plant, _positions(index, sensors), motion, tuning)
    return warned(
        pd.Series(timeline.onto_stamps(setup.predict(values, timeline.step)), index.index, name="plant", copy=False),
        setup.warnings,
    )


def ensemble(
    index: pd.Series | pd.DataFrame,
    sensors: pd.DataFrame,
    plant: Plant,
    motion: CloudMotion,
    members: int = 50,
    seed: int = 0,
    **tuning: float,
) -> pd.DataFrame:
    """Equally likely series of the plant's clear-sky index under the unified model.

    Parameters
    ----------
    index, sensors, plant, motion, **tuning
        As for `smooth`.
    members : int
        How many series to draw.
    seed : int
        The same seed gives the same series.

    Returns
    -------
    DataFrame
        A column for each member. [-]
    """
    timeline, values = channels_of(index)
    setup = _setup(model_named("unified-mean"), plant, _positions(index, sensors), motion, tuning)
    drawn = draw_members(setup, values, timeline.step, members, SEED.checked("seed", seed))
    return warned(pd.DataFrame(timeline.onto_stamps(drawn).T, index.index, dtype=float), setup.warnings)


def disaggregate(
    index: pd.Series, at: Sequence[float], plant: Plant, motion: CloudMotion, model: str = "unified", **tuning: float
) -> pd.Series:
    """The clear-sky index at one point, from the whole plant's.

    Parameters
    ----------
    index : Series
        The plant's clear-sky index over time. [-]
    at : (float, float)
        The point's x (east) and y (north), in the plant's frame. [m]
    plant, motion, model, **tuning
        As for `smooth`. The model may also be "cam-threshold", which takes the keyword `threshold`.

    Returns
    -------
    Series
        The unified models keep it between shade and sun, as the plant's record nearby shows them. The published
        models do not, and warn where they leave those bounds. [-]
    """
    timeline, values = channels_of(index)
    if len(values) > 1:
        raise InputError("The plant's index must be one series, not several.", "series")
    try:
        place = np.array(at, dtype=float).reshape(1, 2)
    except (TypeError, ValueError):
        place = np.full((1, 2), np.nan)
    if not np.isfinite(place).all():
        raise InputError(f"The point must be (x, y) in metres, not {at!r}.", "at")
    inverse = inverse_model(model, values[0], timeline.step, tuning.pop("threshold", THRESHOLD))
    setup = _setup(inverse, plant, place, motion, tuning)
    point = PointEstimate.of(model, setup, values[0], timeline.step)
    doubt = unphysical([point])
    warnings = (*setup.warnings, doubt) if doubt else setup.warnings
    return warned(pd.Series(timeline.onto_stamps(point.index), index.index, name="point"), warnings)


def estimate_motion(index: pd.DataFrame, sensors: pd.DataFrame, method: str = "coherence") -> Estimate:
    """The cloud motion over a sensor network.

    Parameters
    ----------
    index : DataFrame
        Clear-sky index over time, with a column for each of four or more sensors. [-]
    sensors : DataFrame
        The columns x (east) and y (north), indexed by sensor id. [m]
    method : str
        "coherence", "jamaly" or "gagne"; docs/models.md describes them.

    Returns
    -------
    Estimate
        Check `.reliable` and `.reason` before using `.motion`, which is None where the data suggest no vector.
    """
    timeline, values = channels_of(index)
    return estimate(values, _positions(index, sensors), timeline.step, method)


def _setup(model: Model, plant: Plant, xy: np.ndarray, motion: CloudMotion, tuning: dict[str, float]) -> Setup:
    if not isinstance(plant, Plant):
        raise InputError(
            f"The plant must be made by Plant.from_points or Plant.from_polygons, not be a {type(plant).__name__}.",
            "plant",
        )
    if not isinstance(motion, CloudMotion):
        raise InputError(f"The motion must be a CloudMotion(speed, toward), not {motion!r}.", "motion")
    return Setup.of(model, plant, xy, Schedule.fixed(motion), Tuning(**tuning))


def _positions(index: pd.Series | pd.DataFrame, sensors: pd.DataFrame) -> np.ndarray:
    rows = sensor_rows(index, sensors)
    return sensors[["x", "y"]].to_numpy(float)[rows]
