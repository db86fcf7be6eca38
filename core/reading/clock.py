"""The ways in which columns of a table can hold its time."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .numbers import to_numbers
from .rows import Row
from .stamps import NO_TIME, NO_ZONE, Stamps, parse_stamps, wall_times

# Later epochs are more likely something else, such as 2024061512 or LabVIEW's seconds since 1904.
_LATEST_EPOCH = time.time() + 2 * 365 * 86400
# Each count's plausible range, nanoseconds a unit, its value at 1970-01-01, and whether it is UTC by definition.
COUNTS = {
    "excel": (25_570, 55_000, 86400e9, 25_569, False),
    "matlab": (719_530, 760_000, 86400e9, 719_529, False),
    "julian": (2_440_588, 2_480_000, 86400e9, 2_440_587.5, True),
    **{
        f"epoch {power}": (3e8 * 10**power, _LATEST_EPOCH * 10**power, 1e9 / 10**power, 0, True)
        for power in (0, 3, 6, 9)
    },
}
# Seconds in a unit, and the number that it stays below.
_OF_THE_DAY = {"hour": (3600, 24.001), "minute": (60, 60), "second": (1, 61), "milli": (0.001, 1000)}


@dataclass(frozen=True)
class Clock:
    """What each of `columns` holds: one of COUNTS alone; or text, which is joined, and the numbers of named parts."""

    columns: tuple[int, ...]
    parts: tuple[str, ...]

    def read(self, block: pd.DataFrame) -> Stamps:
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
        block = pd.DataFrame({at: [row.cell(at) for row in rows] for at in self.columns}, dtype=object)
        return np.maximum(*self.read(block).walls)


def _floats(column: pd.Series) -> np.ndarray:
    try:
        return column.to_numpy().astype(float)
    except ValueError:
        return to_numbers(column, "," if column.astype(str).str.contains(",").any() else ".")


def _counted(counts: np.ndarray, kind: str) -> Stamps:
    low, high, unit, origin, is_utc = COUNTS[kind]
    valid = (counts >= low) & (counts <= high)
    wall = np.where(
        valid, np.rint(np.where(valid, counts - origin, 0) * (unit / 1e6)).astype(np.int64) * 10**6, NO_TIME
    )
    return Stamps((wall, wall), np.full(len(wall), 0 if is_utc else NO_ZONE, np.int16))


def _joined(columns: list[pd.Series]) -> np.ndarray:
    if len(columns) == 1:
        return columns[0].to_numpy(object)
    date, clock, *rest = (column.fillna("").astype(str).str.strip() for column in columns)
    has_time = clock.str[:1].str.isdigit().any()
    joined = (
        (date.str.replace(r"[T ]00:00:00$", "", regex=True) if has_time else date) + " " + clock.where(clock != "", "?")
    )
    return (joined + " " + rest[0] if rest else joined).to_numpy(object)


def _shifted(stamps: Stamps, nanoseconds: np.ndarray | None) -> Stamps:
    if nanoseconds is None:
        return stamps
    first, second = (
        np.where((walls == NO_TIME) | (nanoseconds == NO_TIME), NO_TIME, walls + nanoseconds) for walls in stamps.walls
    )
    return Stamps((first, first if stamps.walls[0] is stamps.walls[1] else second), stamps.offsets)


def _midnights(numbers: dict[str, np.ndarray]) -> np.ndarray:
    by_month = "month" in numbers and "day" in numbers
    day = numbers["day" if by_month or "yearday" not in numbers else "yearday"]
    date = np.array([numbers["year"], numbers["month"] if by_month else day, day])
    valid = ((np.abs(date) < 1e4) & (date == np.floor(date))).all(axis=0)
    year, month, day = np.where(valid, date, 0).astype(np.int64)
    return wall_times(year, month if by_month else None, day, np.zeros(len(day), np.int64), valid)


def _time_of_day(numbers: dict[str, np.ndarray]) -> np.ndarray | None:
    parts = dict(numbers)
    if "hhmmss" in parts:
        parts["hhmm"], parts["second"] = np.divmod(parts["hhmmss"], 100)
    if "hhmm" in parts:
        parts["hour"], parts["minute"] = np.divmod(parts["hhmm"], 100)
    given = [(parts[part], *sizes) for part, sizes in _OF_THE_DAY.items() if part in parts]
    if not given:
        return None
    valid = np.logical_and.reduce([(values >= 0) & (values < most) for values, _, most in given])
    seconds = np.where(valid, sum(values * unit for values, unit, _ in given), 0)
    return np.where(valid, np.rint(seconds * 1e3).astype(np.int64) * 10**6, NO_TIME)
