"""Which columns of a table hold its time, and how."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .numbers import to_numbers
from .rows import Row
from .stamps import NO_TIME, NO_ZONE, Stamps, parse_stamps, wall_times

TIME_NAME = re.compile(
    r"time|date|stamp|epoch|unix|zeit|datum|fecha|hora|heure|^(ts|t|utc|gmt|year|yr|yyyy)$", re.IGNORECASE
)
_PARTS = {
    "year": r"year|yr|yyyy|year_rtm",
    "month": r"month|mon|mo",
    "day": r"day|dy|dd",
    "yearday": r"doy|jday|julian.?day|day.?of.?year|day_rtm",
    "hhmm": r"hhmm|hour.?minute(_rtm)?|time|[a-z]{1,2}[sd]t|utc|gmt",
    "hour": r"hour|hr|hh",
    "minute": r"minute|min|mn",
    "second": r"seconds?|sec|ss",
}
# Each count's plausible range, nanoseconds a unit, its value at 1970-01-01, and whether it is UTC by definition.
_COUNTS = {
    "excel": (25_570, 55_000, 86400e9, 25_569, False),
    "matlab": (719_530, 760_000, 86400e9, 719_529, False),
    "julian": (2_440_588, 2_480_000, 86400e9, 2_440_587.5, True),
    **{f"epoch {power}": (3e8 * 10**power, 4.2e9 * 10**power, 1e9 / 10**power, 0, True) for power in (0, 3, 6, 9)},
}
_MOST_TRIED = 12


@dataclass(frozen=True)
class Clock:
    """`kind` is text (joined if in several columns), parts (named by `parts`), or one of _COUNTS."""

    kind: str
    columns: tuple[int, ...]
    parts: tuple[str, ...] = ()

    def read(self, block: pd.DataFrame) -> Stamps:
        if self.kind == "text":
            return parse_stamps(_joined([block[at] for at in self.columns]))
        if self.kind == "parts":
            wall = _from_parts({part: block[at] for part, at in zip(self.parts, self.columns)})
            return Stamps((wall, wall), np.full(len(wall), NO_ZONE, np.int16))
        low, high, unit, origin, is_utc = _COUNTS[self.kind]
        counts = _floats(block[self.columns[0]])
        valid = (counts >= low) & (counts <= high)
        wall = np.where(
            valid, np.rint(np.where(valid, counts - origin, 0) * (unit / 1e6)).astype(np.int64) * 10**6, NO_TIME
        )
        return Stamps((wall, wall), np.full(len(wall), 0 if is_utc else NO_ZONE, np.int16))

    def times_of(self, rows: Sequence[Row]) -> np.ndarray:
        block = pd.DataFrame({at: [row.cell(at) for row in rows] for at in self.columns}, dtype=object)
        return np.maximum(*self.read(block).walls)


def find_clock(rows: list[Row], names: list[str], chosen: int | None = None) -> Clock | None:
    """From rows that are mostly data. Of the readings that fit, the first that tells most rows apart."""
    best, most = None, 0
    for clock in _candidates(rows, names):
        times = clock.times_of(rows) if chosen in (None, *clock.columns) else np.array([NO_TIME])
        known = times[times != NO_TIME]
        distinct = len(np.unique(known)) + (
            clock.kind != "text" or bool((known % (86400 * 10**9)).any()) or len(clock.columns) > 1
        )
        is_count = clock.kind in _COUNTS
        if len(known) >= 0.6 * len(rows) and distinct > most and not (is_count and best and most > 1):
            best, most = clock, distinct
    return best


def _candidates(rows: list[Row], names: list[str]) -> Iterator[Clock]:
    width = max(row.width for row in rows)
    tried = list(
        dict.fromkeys(
            [
                *range(min(width, _MOST_TRIED)),
                *(at for at, name in enumerate(names) if TIME_NAME.search(name)),
                width - 1,
            ]
        )
    )
    cells = {at: max((row.cell(at) for row in rows[len(rows) // 2 :][:5]), key=len) for at in tried}
    dates = [at for at in tried if Clock("text", (at,)).times_of(rows[len(rows) // 2 :][:5]).max() != NO_TIME]
    for date in dates:
        clocks = [at for at in tried if at != date and re.fullmatch(r"\d\d?[:.]\d\d[:.]\d\d.*|\d\d?:\d\d.*", cells[at])]
        clocks += [
            at
            for at in tried
            if at != date
            and cells[at].isdigit()
            and at < len(names)
            and re.fullmatch(_PARTS["hhmm"] + "|hhmmss", names[at], re.IGNORECASE)
        ]
        for clock in clocks if ":" not in cells[date] or "00:00:00" in cells[date] else ():
            if re.fullmatch(r"[ap]m|utc|gmt|z|[-+]\d\d:\d\d", cells.get(clock + 1, ""), re.IGNORECASE):
                yield Clock("text", (date, clock, clock + 1))
            yield Clock("text", (date, clock))
        yield Clock("text", (date,))
    plain = [re.sub(r"\s*[\[(].*", "", name) for name in names]
    parts = {
        part: at
        for at, name in reversed(list(enumerate(plain)))
        for part, pattern in _PARTS.items()
        if re.fullmatch(pattern, name, re.IGNORECASE)
    }
    if "year" in parts and {"day", "yearday"} & set(parts) and {"hour", "hhmm"} & set(parts):
        yield Clock("parts", tuple(parts.values()), tuple(parts))
    for at in range(min(width, 2)) if not names else ():
        yield Clock("parts", (at, at + 1, at + 2), ("year", "yearday", "hhmm"))
    for at in (at for at in tried if at == 0 or (at < len(names) and TIME_NAME.search(names[at]))):
        # Whole numbers in a day count's range are more likely a row counter or a reading.
        fractions = any(re.search(r"[.,]\d*[1-9]", row.cell(at)) for row in rows)
        yield from (
            Clock(kind, (at,))
            for kind in _COUNTS
            if fractions or kind.startswith("epoch") or (names and at < len(names) and TIME_NAME.search(names[at]))
        )


def _floats(column: pd.Series) -> np.ndarray:
    try:
        return column.to_numpy().astype(float)
    except ValueError:
        return to_numbers(column, "," if column.astype(str).str.contains(",").any() else ".")


def _joined(columns: list[pd.Series]) -> np.ndarray:
    if len(columns) == 1:
        return columns[0].to_numpy()
    date, clock, *zone = (column.fillna("").astype(str).str.strip() for column in columns)
    bare = clock.str.isdigit()
    if bare.any():
        clock = clock.where(~bare, clock.str.zfill(6 if clock[bare].str.len().max() > 4 else 4))
    joined = date.str.replace(r"[T ]00:00:00$", "", regex=True) + " " + clock.where(clock != "", "?")
    return (joined + " " + zone[0] if zone else joined).to_numpy(object)


def _from_parts(columns: dict[str, pd.Series]) -> np.ndarray:
    if "hhmm" in columns:
        columns["hhmm"] = columns["hhmm"].astype(str).str.replace(":", "")
    parts = {part: _floats(column) for part, column in columns.items()}
    if "hour" not in parts:
        hhmm = parts["hhmm"]
        long = hhmm > 2400
        if long.any():
            hhmm, parts["second"] = np.divmod(hhmm, 100)
        parts["hour"], parts["minute"] = np.divmod(hhmm, 100)
    hour, minute, second = (parts.get(part, 0.0) for part in ("hour", "minute", "second"))
    seconds = np.asarray(hour * 3600 + minute * 60 + second)
    by_month = "month" in parts and "day" in parts
    date = np.array(
        [
            parts["year"],
            parts["month" if by_month else "year"],
            parts["day" if by_month or "yearday" not in parts else "yearday"],
        ]
    )
    valid = (np.abs(date) < 1e4).all(axis=0) & (seconds >= 0) & (seconds <= 86400) & (minute < 60)
    year, month, day = np.where(valid, date, 0).astype(np.int64)
    return wall_times(
        year,
        month if by_month else None,
        day,
        np.rint(np.where(valid, seconds, 0) * 1e3).astype(np.int64) * 10**6,
        valid,
    )
