"""Units, as the titles of columns state them."""

from __future__ import annotations

import re

_UNIT = re.compile(
    r"[\[(]?([km]?W\W*(m\W*2?|sqm).?|[km]?(W|A|V|Wh|VA)(dc|ac)?|Amps?|Volts?|%|(°|deg(rees?)?\.? ?)[CF]?"
    r"|k?m|ft|m/s|km/h|mph|knots?|kts?|hPa|mbar|.mol.*|TS|RN|-|units?)[\])]?",
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"\[([^\]]+)\]$|\(([^)]+)\)$")
_SPEEDS = {r"kn|kt": 1852 / 3600, r"km|kph": 1 / 3.6, r"mph": 0.44704}


def are_units(cells: list[str]) -> bool:
    """Whether a row's filled cells are mostly units. Lone letters may be names, unless they repeat."""
    known = [cell for cell in cells if _UNIT.fullmatch(cell)]
    sure = [
        cell
        for cell in known
        if len(cell) > 1 or not cell.isalpha() or cells.count(cell) > 1 or cells in (["W"], ["V"], ["A"])
    ]
    return bool(sure) and len(known) >= len(cells) / 2


def unit_of(name: str, stated: str) -> str:
    """The unit `stated` in a row of units, or else the one in brackets at the name's end."""
    inside = _BRACKETS.search(name)
    own = inside and (inside[1] or (_UNIT.fullmatch(inside[2]) and len(inside[2]) > 1 and inside[2]))
    unit = stated.strip("[]()") or own or ""
    return "" if unit == "-" else unit


def speed_factor(title: str) -> float:
    """To m/s."""
    return next((factor for pattern, factor in _SPEEDS.items() if re.search(pattern, title, re.IGNORECASE)), 1.0)


def height_factor(title: str) -> float:
    """To metres."""
    return 0.3048 if re.search(r"ft|feet", title, re.IGNORECASE) else 1000.0 if "km" in title.lower() else 1.0
