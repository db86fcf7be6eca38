"""Reads a time-series file."""

from __future__ import annotations

from datetime import timedelta, timezone
from pathlib import Path

import pandas as pd

from ..errors import InputError
from .timeline import Timeline


def read_series(path: str | Path, utc_offset: float | None = None) -> pd.DataFrame:
    """A CSV file with ISO time stamps in its first column, as float columns on a regular, zoned index."""
    try:
        table = pd.read_csv(path, index_col=0).apply(pd.to_numeric, errors="coerce").astype(float)
        table.index = pd.DatetimeIndex(pd.to_datetime(table.index), name="time")
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read as a series: {error}", "series") from None
    if table.index.tz is None:
        if utc_offset is None:
            raise InputError(f"The time stamps of {path} have no zone. Give their UTC offset.", "utc_offset")
        table = table.tz_localize(timezone(timedelta(hours=utc_offset)))
    return table.sort_index().asfreq(pd.Timedelta(seconds=Timeline.of(table.index).step))
