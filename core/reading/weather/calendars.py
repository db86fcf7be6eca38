"""The times of a netCDF file: a count since an epoch, in one of the CF conventions' calendars."""

from __future__ import annotations

import re

import numpy as np

_DAY = 86_400  # s
_SECONDS = {"d": _DAY, "h": 3600, "min": 60, "s": 1, "millis": 1e-3, "micros": 1e-6, "nanos": 1e-9}
_UNITS = re.compile(
    r"(?P<unit>\w+) +since +(?P<year>\d{1,4})-(?P<month>\d\d?)(-(?P<day>\d\d?))?"
    r"([T _]+(?P<hour>\d\d?)(:(?P<minute>\d\d?)(:(?P<second>[\d.]+))?)?)?"
    r" *(Z|UTC|GMT)? *((?P<sign>[+-]?)(?P<zone_hours>\d\d?):?(?P<zone_minutes>\d\d)?)?",
    re.IGNORECASE,
)
_COMMON = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
_LEAP = [31, 29, *_COMMON[2:]]
# The lengths of the months in the years after which a calendar repeats, from year 0.
_CYCLES = {
    "noleap": _COMMON,
    "365_day": _COMMON,
    "all_leap": _LEAP,
    "366_day": _LEAP,
    "360_day": [30] * 12,
    "julian": _LEAP + 3 * _COMMON,
}
_MIXED = ("standard", "gregorian")  # Julian until the reform
_REFORM = (1582, 10, 15)
_JULIAN_1970 = 719_530  # 1 January 1970, in days since the Julian calendar's 1 January of year 0
_EARLIEST, _LATEST = np.datetime64("1679-01-01"), np.datetime64("2261-01-01")  # that pandas can hold
_MOST_SECONDS = 1e12  # 30,000 years: a larger count is a fill value


def is_time(units: str) -> bool:
    return " since " in units.lower()


def decode_times(counts: np.ndarray, units: str, calendar: str = "") -> np.ndarray:
    """Turn counts since an epoch into UTC. A model calendar's dates keep their year, month and day.

    Parameters
    ----------
    counts : np.ndarray
    units : str
        Such as "hours since 1-1-1 00:00:0.0".
    calendar : str
        As CF names it; the standard one if empty.

    Returns
    -------
    np.ndarray of datetime64[s]
        NaT for a missing count, and for a date that the real calendar lacks, such as 30 February.

    Raises
    ------
    ValueError
        With the reason, if the units or the calendar are unknown, or the dates out of range.
    """
    calendar = calendar.strip().lower() or "standard"
    parts = _UNITS.fullmatch(units.strip())
    if parts is None:
        raise ValueError(f"'{units}' is not a count since a date")
    known = np.abs(counts * _unit_seconds(parts["unit"].lower(), calendar)) < _MOST_SECONDS
    seconds = np.where(known, counts, 0) * _unit_seconds(parts["unit"].lower(), calendar) + _clock(parts)
    days, clock = np.divmod(np.round(seconds).astype(np.int64), _DAY)
    dates = _dates(days, (int(parts["year"]), int(parts["month"]), int(parts["day"] or 1)), calendar)
    dates = np.where(known, dates, np.datetime64("NaT"))
    outside = dates[(dates < _EARLIEST) | (dates > _LATEST)]
    if outside.size:
        raise ValueError(f"{outside[0]} is not between {_EARLIEST} and {_LATEST}")
    return dates + clock.astype("timedelta64[s]")


def _unit_seconds(unit: str, calendar: str) -> float:
    if unit.startswith("month") and calendar == "360_day":
        return 30 * _DAY
    for start, seconds in _SECONDS.items():
        if unit.startswith(start):
            return seconds
    raise ValueError(f"'{unit}' have no fixed length")


def _clock(parts: re.Match[str]) -> float:
    """The epoch's time of day, in seconds after midnight UTC."""
    hour, minute, second, zone_hours, zone_minutes = (
        float(parts[name] or 0) for name in ("hour", "minute", "second", "zone_hours", "zone_minutes")
    )
    zone = (3600 * zone_hours + 60 * zone_minutes) * (-1 if parts["sign"] == "-" else 1)
    return 3600 * hour + 60 * minute + second - zone


def _dates(days: np.ndarray, epoch: tuple[int, int, int], calendar: str) -> np.ndarray:
    """The dates that lie so many days after an epoch's year, month and day."""
    if calendar in _MIXED and epoch < _REFORM:
        return (days + _day_number(epoch, _CYCLES["julian"]) - _JULIAN_1970).astype("datetime64[D]")
    if calendar in (*_MIXED, "proleptic_gregorian"):
        return np.datetime64("{:04}-{:02}-{:02}".format(*epoch)) + days.astype("timedelta64[D]")
    if calendar not in _CYCLES:
        raise ValueError(f"the calendar '{calendar}' is unknown")
    lengths = _CYCLES[calendar]
    starts = np.cumsum([0, *lengths])
    cycle, within = np.divmod(days + _day_number(epoch, lengths), starts[-1])
    month = np.searchsorted(starts, within, side="right") - 1
    months = (cycle * len(lengths) + month - 1970 * 12).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (within - starts[month]).astype("timedelta64[D]")
    return np.where(dates.astype("datetime64[M]") == months, dates, np.datetime64("NaT"))


def _day_number(date: tuple[int, int, int], lengths: list[int]) -> int:
    """Days since 1 January of year 0, in a calendar whose months repeat these lengths."""
    year, month, day = date
    cycle, months = divmod(12 * year + month - 1, len(lengths))
    return cycle * sum(lengths) + sum(lengths[:months]) + day - 1
