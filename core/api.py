"""The library's functions on pandas objects. What was assumed is warned of, and kept in `.attrs["warnings"]`."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .errors import InputError, listing
from .geometry.plant import Plant
from .models.catalogue import model_named
from .models.predict import Setup
from .models.scene import Tuning
from .motion.schedule import Schedule
from .motion.vector import CloudMotion
from .series.matching import match_ids
from .series.timeline import Timeline


def smooth(
    index: pd.Series | pd.DataFrame,
    sensors: pd.DataFrame,
    plant: Plant,
    motion: CloudMotion,
    model: str = "cam",
    *,
    wvm_a: float | None = None,
    cutoff: float | None = None,
) -> pd.Series:
    """The plant's clear-sky index, from that of one sensor (a Series named after it) or several (a DataFrame).

    `sensors` has columns x and y in metres and is indexed by sensor id. `wvm_a` (m/s) and `cutoff` (Hz) replace
    the WVM's and Marcos's own values. The result is never negative, and NaN where no sensor has a value.
    """
    timeline, values = _channels(index)
    setup = Setup.of(
        model_named(model), plant, _positions(index, sensors), Schedule.fixed(motion), Tuning(wvm_a, cutoff)
    )
    return _series(timeline.onto_stamps(setup.predict(values, timeline.step)), index, "plant", setup.warnings)


def _channels(index: pd.Series | pd.DataFrame) -> tuple[Timeline, np.ndarray]:
    if not isinstance(index, (pd.Series, pd.DataFrame)):
        raise InputError(f"The series must be a pandas Series or DataFrame, not {type(index).__name__}.", "series")
    timeline = Timeline.of(index.index)
    try:
        values = np.atleast_2d(index.astype(float).to_numpy().T)
    except (TypeError, ValueError):
        raise InputError("The series holds values that are not numbers.", "series") from None
    if not np.isfinite(values).any():
        raise InputError("The series has no values: every sample is missing.", "series")
    return timeline, timeline.onto_grid(values)


def _positions(index: pd.Series | pd.DataFrame, sensors: pd.DataFrame) -> np.ndarray:
    if not isinstance(sensors, pd.DataFrame) or not {"x", "y"} <= set(sensors.columns):
        raise InputError("The sensors must be a DataFrame with columns x and y, indexed by sensor id.", "sensors")
    names = [index.name] if isinstance(index, pd.Series) else list(index.columns)
    rows = {"None": 0} if names == [None] and len(sensors) == 1 else match_ids([str(n) for n in names], sensors.index)
    unknown = [name for name in names if str(name) not in rows]
    if unknown:
        raise InputError(
            f"No sensor is called {listing(unknown)}. Name each series after one of: {listing(sensors.index)}.",
            "sensors",
        )
    xy = sensors[["x", "y"]].to_numpy(float)[[rows[str(name)] for name in names]]
    lost = [name for name, place in zip(names, xy) if not np.isfinite(place).all()]
    if lost:
        raise InputError(f"Sensor {listing(lost)} has no finite position. Give it x and y in metres.", "sensors")
    return xy


def _series(values: np.ndarray, like: pd.Series | pd.DataFrame, name: str, notes: Sequence[str]) -> pd.Series:
    result = pd.Series(values, like.index, name=name, copy=False)
    if notes:
        result.attrs["warnings"] = tuple(notes)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return result
