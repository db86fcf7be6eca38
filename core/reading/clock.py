"""The ways in which columns of a table can hold its time."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from .numbers import to_numbers
from .rows import Row
from .stamps import NO_TIME, NO_ZONE, Stamps, parse_stamps, wall_times
from .time_units import DAY, MILLISECOND, SECOND

# Later epochs are more likely something else, such as 2024061512 or LabVIEW's seconds since 1904.
_LATEST_EPOCH = time.time() + 2 * 365 * 86400
_EARLIEST_EPOCH = 3e8  # seconds: 1979


class _Count(NamedTuple):
    """A time written as one number. It is plausible from `low` to `high`."""

    low: float
    high: float
    unit: float  # nanoseconds
    at_1970: float
    is_utc: bool  # by its definition


def _epoch(per_second: int) -> _Count:
    return _Count(_EARLIEST_EPOCH * per_second, _LATEST_EPOCH * per_second, SECOND / per_second, 0, is_utc=True)


COUNTS = {
    "excel": _Count(25_570, 55_000, DAY, at_1970=25_569, is_utc=False),
    "matlab": _Count(719_530, 760_000, DAY, at_1970=719_529, is_utc=False),
    "julian": _Count(2_440_588, 2_480_000, DAY, at_1970=2_440_587.5, is_utc=True),
    "epoch s": _epoch(1),
    "epoch ms": _epoch(10**3),
    "epoch us": _epoch(10**6),
    "epoch ns": _epoch(10**9),
}
# Seconds in a unit, and the number that it stays below.
_OF_THE_DAY = {"hour": (3600, 24.001), "minute": (60, 60), "second": (1, 61), "milli": (0.001, 1000)}


@dataclass(frozen=True)
class Clock:
    """The columns that together hold a table's time.

    Attributes
    ----------
    columns : tuple of int
        Their positions, from 0.
    parts : tuple of str
        What each holds. Either one key of COUNTS; or any of "text" (such columns are joined and read as a stamp) and
        numbers such as "year", "yearday" or "hhmm".
    offset : int or None
        The UTC offset of stamps that carry none, where no zone given by the user may replace it. [min]
    """

    columns: tuple[int, ...]
    parts: tuple[str, ...]
    offset: int | None = None

    def read(self, block: pd.DataFrame) -> Stamps:
        """The times of a block of rows whose columns are labelled by position."""
        stamps = self._as_written(block)
        if self.offset is not None:
            stamps.offsets[stamps.offsets == NO_ZONE] = self.offset
        return stamps

    def _as_written(self, block: pd.DataFrame) -> Stamps:
        if self.parts[0] in COUNTS:
            return _counted(_floats(block[self.columns[0]]), self.parts[0])
        texts = [block[at] for at, part in zip(self.columns, self.parts) if part == "text"]
        numbers = {part: _floats(block[at]) for at, part in zip(self.columns, self.parts) if part != "text"}
        if "year" in numbers:
            # Any text is then the time of day alone.
            stamps = parse_stamps(_joined([pd.Series("1970-01-01", block.index), *texts]))
            return _shifted(_shifted(stamps, _midnights(numbers)), _time_of_day(numbers))
        stamps = parse_stamps(_joined(texts))
        return _shifted(stamps, _time_of_day(numbers)) if numbers else stamps

    def times_of(self, rows: Sequence[Row]) -> np.ndarray:
        """Wall-clock nanoseconds for a few rows; NO_TIME where a row has none under either date order."""
        return np.maximum(*self.stamps_of(rows).walls)

    def stamps_of(self, rows: Sequence[Row]) -> Stamps:
        return self.read(pd.DataFrame({at: [row.cell(at) for row in rows] for at in self.columns}, dtype=object))


def _floats(column: pd.Series) -> np.ndarray:
    try:
        return column.to_numpy().astype(float)
    except ValueError:
        return to_numbers(column, "," if column.astype(str).str.contains(",").any() else ".")


def _counted(counts: np.ndarray, kind: str) -> Stamps:
    low, high, unit, origin, is_utc = COUNTS[kind]
    valid = (counts >= low) & (counts <= high)
    milliseconds = np.rint(np.where(valid, counts - origin, 0) * (unit / MILLISECOND)).astype(np.int64)
    wall = np.where(valid, milliseconds * MILLISECOND, NO_TIME)
    return Stamps((wall, wall), np.full(len(wall), 0 if is_utc else NO_ZONE, np.int16))


def _joined(columns: list[pd.Series]) -> np.ndarray:
    """Columns of date, time of day and perhaps "PM" or a zone, as one text a row."""
    if len(columns) == 1:
        return columns[0].to_numpy(object)
    date, clock, *rest = (column.fillna("").astype(str).str.strip() for column in columns)
    if clock.str[:1].str.isdigit().any():
        date = date.str.replace(r"[T ]00:00:00$", "", regex=True)  # spreadsheets give a bare date a midnight
    # The "?" makes a row without its time of day unreadable, so that it is not taken for midnight.
    joined = date + " " + clock.where(clock != "", "?")
    if rest:
        joined = joined + " " + rest[0]
    return joined.to_numpy(object)


def _shifted(stamps: Stamps, nanoseconds: np.ndarray | None) -> Stamps:
    if nanoseconds is None:
        return stamps
    first, second = (
        np.where((walls == NO_TIME) | (nanoseconds == NO_TIME), NO_TIME, walls + nanoseconds) for walls in stamps.walls
    )
    return Stamps((first, first if stamps.walls[0] is stamps.walls[1] else second), stamps.offsets)


def _midnights(numbers: dict[str, np.ndarray]) -> np.ndarray:
    """The start of each row's day, from a year with a month and day or with a day of the year. [ns]"""
    by_month = "month" in numbers and "day" in numbers
    day = numbers["day" if by_month or "yearday" not in numbers else "yearday"]
    date = np.array([numbers["year"], numbers["month"] if by_month else day, day])
    valid = ((np.abs(date) < 1e4) & (date == np.floor(date))).all(axis=0)
    year, month, day = np.where(valid, date, 0).astype(np.int64)
    return wall_times(year, month if by_month else None, day, np.zeros(len(day), np.int64), valid)


def _time_of_day(numbers: dict[str, np.ndarray]) -> np.ndarray | None:
    """The time since midnight, or None if no column holds a part of it. [ns]"""
    parts = dict(numbers)
    with np.errstate(invalid="ignore"):  # numpy 1.20 warns of dividing a missing stamp
        if "hhmmss" in parts:
            parts["hhmm"], parts["second"] = np.divmod(parts["hhmmss"], 100)
        if "hhmm" in parts:
            parts["hour"], parts["minute"] = np.divmod(parts["hhmm"], 100)
    given = [(parts[part], *sizes) for part, sizes in _OF_THE_DAY.items() if part in parts]
    if not given:
        return None
    valid = np.logical_and.reduce([(values >= 0) & (values < most) for values, _, most in given])
    seconds = np.where(valid, sum(values * unit for values, unit, _ in given), 0)
    return np.where(valid, np.rint(seconds * 1e3).astype(np.int64) * MILLISECOND, NO_TIME)
