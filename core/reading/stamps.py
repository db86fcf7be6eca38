"""Time stamps as text. Those of the same shape are parsed together, digit column by digit column."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

NO_TIME = np.iinfo(np.int64).min
NO_ZONE = np.iinfo(np.int16).min
ORDERS = ("day-first", "month-first")
# Abbreviations with one meaning; CST, IST and BST have several.
ZONES = {
    "Z": 0, "UTC": 0, "GMT": 0, "UT": 0, "WET": 0, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3,
    "JST": 9, "AEST": 10, "EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9,
    "HST": -10,
}  # fmt: skip

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_DATES = (
    r"(?P<year>0000)(?:[-/.]|\? ?)(?P<month>00?)(?:[-/.]|\? ?)(?P<day>00?)[?.]?",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<first>00?)[-/.] ?(?P<second>00?)[-/.] ?(?P<year>0000|00(?!0))",
    rf"(?P<day>00?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME},?[-/ ]?(?P<year>0000|00(?!0))",
    rf"{_NAME}[-/ ](?P<day>00?)(?:st|nd|rd|th)?,?[-/ ](?P<year>0000)",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)",
    r"(?P<year>0000)-(?P<yearday>000)",
)
_CLOCKS = (
    r"(?:[T_:-]|,? +(?:at )?)(?P<hour>00?)[:.h-](?P<minute>00?)(?:[:.-](?P<sec>00?)(?:[.,:](?P<part>0{1,9}))?)?",
    r"[T_ -]?(?P<hour>00)(?P<minute>00)(?:(?P<sec>00)(?:\.(?P<part>0{1,9}))?)?",
    r"(?P<hour>00)",
    r" (?P<hour>00?)(?= ?[ap]\.?m)",
    "",
)
ZONE = rf"(?P<zone>{'|'.join(ZONES)})? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_HALF_OF_DAY = r"(?: ?(?P<half>[ap])\.?m\.?)?"
_OTHER_ZONE = r"(?: ?[\[(][\w/+-]+[\])]| [a-z]{1,3}[sd]t)?"  # tolerated, but not relied on
_LONGEST = 60


@dataclass(frozen=True, eq=False)
class Stamps:
    """Wall-clock nanoseconds under each of ORDERS (one array, if that makes no difference), and offsets in minutes."""

    walls: tuple[np.ndarray, np.ndarray]
    offsets: np.ndarray


@lru_cache(maxsize=2000)
def _layout(shape: str) -> re.Match[str] | None:
    for clock in _CLOCKS:
        for date in _DATES:
            pattern = rf"[ '=\"]*{_WEEKDAY}{date}{clock}{_HALF_OF_DAY} ?{ZONE}{_OTHER_ZONE}[ \"]*"
            if found := re.fullmatch(pattern, shape, re.IGNORECASE):
                return found
    return None


def parse_stamps(texts: np.ndarray) -> Stamps:
    """From an array of strings; NO_TIME where one is not a time."""
    try:
        raw = texts.astype("S")
    except UnicodeEncodeError:
        raw = np.array([" ".join(str(text).replace("−", "-").split()).encode("ascii", "replace") for text in texts])
    raw = raw.astype(f"S{_LONGEST}") if raw.itemsize > _LONGEST else raw
    characters = raw.view(np.uint8).reshape(len(raw), -1)
    digits = characters - np.uint8(48)
    shapes = (characters - digits * (digits < 10)).view(raw.dtype).ravel()
    first, second = np.full(len(raw), NO_TIME), None
    offsets = np.full(len(raw), NO_ZONE, np.int16)
    kinds, kind = (shapes[:1], None) if (shapes == shapes[:1]).all() else np.unique(shapes, return_inverse=True)
    for number, shape in enumerate(kinds):
        layout = _layout(shape.decode())
        if layout is None:
            continue
        rows = slice(None) if kind is None else np.flatnonzero(kind == number)
        walls, offsets[rows] = _of_one_shape(digits[rows], layout)
        if len(walls) > 1 and second is None:
            second = first.copy()
        first[rows] = walls[0]
        if second is not None:
            second[rows] = walls[-1]
    return Stamps((first, first if second is None else second), offsets)


def _of_one_shape(digits: np.ndarray, layout: re.Match[str]) -> tuple[list[np.ndarray], np.ndarray | int]:
    found = {name: text for name, text in layout.groupdict().items() if text}

    def number(name: str) -> np.ndarray:
        value = np.zeros(len(digits), np.int32)
        for at in range(*layout.span(name)) if name in found else ():
            value = value * 10 + digits[:, at]
        return value

    year, hour, minute, second = map(number, ("year", "hour", "minute", "sec"))
    year = year if len(found["year"]) == 4 else year + np.where(year < 70, 2000, 1900)
    valid = (minute < 60) & (second <= 60) & (hour <= (12 if "half" in found else 24))
    hour = hour % 12 + 12 * (found["half"].lower() == "p") if "half" in found else hour
    clock = (hour * 3600 + minute * 60 + second).astype(np.int64) * 10**9
    clock += number("part").astype(np.int64) * 10 ** (9 - len(found.get("part", "")))
    if "first" in found:
        dates = [(number("second"), number("first")), (number("first"), number("second"))]
    elif "name" in found:
        dates = [(np.full(len(digits), _MONTHS.index(found["name"].lower()) + 1), number("day"))]
    else:
        dates = [(None, number("yearday"))] if "yearday" in found else [(number("month"), number("day"))]  # type: ignore[list-item]
    offset: np.ndarray | int = 60 * ZONES[found["zone"].upper()] if "zone" in found else NO_ZONE
    if "sign" in found:
        offset = (number("hours") * 60 + number("minutes")) * (-1 if found["sign"] == "-" else 1)
        valid &= np.abs(offset) <= 14 * 60
    return [wall_times(year, month, day, clock, valid) for month, day in dates], offset


@lru_cache(maxsize=1)
def _month_starts() -> np.ndarray:
    return np.arange("1900-01", "2201-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)


def wall_times(
    year: np.ndarray, month: np.ndarray | None, day: np.ndarray, clock: np.ndarray, valid: np.ndarray
) -> np.ndarray:
    """Without a month, `day` is that of the year. `clock` is in nanoseconds."""
    valid = (
        valid & (year >= 1900) & (year < 2200) & (day >= 1) & (True if month is None else (month >= 1) & (month <= 12))
    )
    months = np.where(valid, (year - 1900) * 12 + (0 if month is None else month - 1), 0)
    days = _month_starts()[months] + day - 1
    valid &= days < _month_starts()[months + (12 if month is None else 1)]
    return np.where(valid, days * (86400 * 10**9) + clock, NO_TIME)
