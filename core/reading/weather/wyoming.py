"""The University of Wyoming's "Text: List" pages, saved as HTML or copied as text.

The old pages are headed "… Observations at 12Z 22 Dec 2018" and give the wind in knots (SKNT). The present ones are
headed "Observations for Station … at 12 UTC 15 Jul 2026" and give it in the unit under SPED.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from itertools import takewhile

import pandas as pd

from ..month_names import month_number
from ..units import height_factor, speed_factor
from .sounding import COLUMNS, Sounding

_NAMES = re.compile(r"^(?:<pre>)?( +PRES +HGHT .*)$", re.MULTILINE | re.IGNORECASE)
_STAMP = re.compile(r"\bat (\d\d?)(?::?(\d\d))? ?(?:Z|UTC) (\d\d?) (\w+) (\d{4})")
_WIDTH = 7  # characters a column


def is_wyoming(text: str) -> bool:
    """Whether it has their row of names, in columns of their width. A table typed with the same names has not."""
    names = _NAMES.search(text)
    return names is not None and names[1].upper().startswith("PRES".rjust(_WIDTH) + "HGHT".rjust(_WIDTH))


def wyoming_soundings(text: str) -> Iterator[Sounding]:
    """Each table of a page, dated by the heading above it. Raises ValueError or KeyError if one is damaged."""
    first, *rest = _NAMES.split(text)
    for above, names, below in zip([first, *rest[1::2]], rest[::2], rest[1::2]):
        yield Sounding(_time(above), _levels(names, below))


def _time(above: str) -> pd.Timestamp | None:
    stamps = _STAMP.findall(" ".join(html.unescape(above).split()))
    if not stamps:
        return None
    hour, minute, day, month, year = stamps[-1]
    return pd.Timestamp(int(year), month_number(month) or 0, int(day), int(hour), int(minute or 0)).tz_localize("UTC")


def _levels(names: str, below: str) -> pd.DataFrame:
    # Cells are found by their place, since a missing value is left blank.
    places = {name: slice(_WIDTH * at, _WIDTH * (at + 1)) for at, name in enumerate(names.upper().split())}
    height, humidity, speed, bearing = (
        places[name] for name in ("HGHT", "RELH", "SKNT" if "SKNT" in places else "SPED", "DRCT")
    )
    units, *lines = [line for line in below.split("<")[0].split("\n") if line.strip(" -")]
    rows = takewhile(lambda line: re.match(r" *\d+\.\d\b", line), lines)  # each starts with its pressure
    levels = pd.DataFrame(
        [[float(row[place].strip() or "nan") for place in (height, humidity, speed, bearing)] for row in rows],
        columns=COLUMNS,
        dtype=float,
    )
    levels["height"] *= height_factor(units[height])
    levels["speed"] *= speed_factor(names[speed] + units[speed])
    return levels
