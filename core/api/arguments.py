"""Checks the pandas objects that library functions are given, and attaches warnings to what they return."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, listing
from ..series.matching import match_ids
from ..series.timeline import Timeline


def channels_of(index: pd.Series | pd.DataFrame) -> tuple[Timeline, np.ndarray]:
    """A series' regular grid, and its values on it as (channels, samples) with NaN in the gaps."""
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


def sensor_rows(index: pd.Series | pd.DataFrame, sensors: pd.DataFrame) -> list[int]:
    """The row of each channel's sensor, which must have a position."""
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
    found = [rows[str(name)] for name in names]
    xy = sensors[["x", "y"]].to_numpy(float)[found]
    lost = [name for name, place in zip(names, xy) if not np.isfinite(place).all()]
    if lost:
        raise InputError(f"Sensor {listing(lost)} has no finite position. Give it x and y in metres.", "sensors")
    return found


def warned(result: Any, notes: Sequence[str]) -> Any:
    """Issues the notes as Python warnings, and keeps them in the result's `.attrs`."""
    if notes:
        result.attrs["warnings"] = tuple(notes)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return result
