"""Numbers as people write them."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..errors import InputError

MISSING = ["", "NaN", "NAN", "nan", "-nan", "NA", "N/A", "n/a", "#N/A", "null", "NULL", "None", "-", "--", "---", "?"]
_TIDY = str.maketrans({"−": "-", "–": "-", "．": ".", "－": "-", **dict.fromkeys(" \t\u00a0\u202f\u2009'’")})
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WRITTEN = {
    ",": re.compile(r"[-+]?(?:(?:\d*|\d{1,3}(?:\.\d{3})+),\d+(?:[eE][-+]?\d+)?|[1-9]\d{0,2}(?:\.\d{3}){2,})"),
    ".": re.compile(r"[-+]?(?:(?:\d*|\d{1,3}(?:,\d{3})+)\.\d+(?:[eE][-+]?\d+)?|[1-9]\d{0,2}(?:,\d{3}){2,})"),
}


def is_number(cell: str) -> bool:
    return not np.isnan(_number(cell, "."))


def mark_in(cells: Iterable[str]) -> tuple[str | None, str | None]:
    """The decimal mark that most cells prove, if any does; and a cell like 1,234 that could be read either way."""
    votes, doubtful = dict.fromkeys(_WRITTEN, 0), None
    for cell in (text.translate(_TIDY) for text in cells):
        if _EITHER.fullmatch(cell):
            doubtful = cell if doubtful is None or "," in cell else doubtful
        else:
            for mark, pattern in _WRITTEN.items():
                votes[mark] += bool(pattern.fullmatch(cell))
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None, doubtful


def dotted_thousands(values: np.ndarray) -> str | None:
    """A value that was probably written as 1.234 for 1234: whole hundreds lie beside it, and all else is whole."""
    if not 100 <= np.fmax.reduce(values, initial=0) < 1000:
        return None
    broken = np.flatnonzero(np.abs(values - np.rint(values)) > 0)
    if not len(broken) or not ((values[broken] >= 1) & (values[broken] < 10)).all():
        return None
    is_hundreds = values[np.clip([broken - 1, broken + 1, broken - 2], 0, len(values) - 1)] >= 100
    return f"{values[broken[0]]:.3f}" if is_hundreds.any() else None


def to_numbers(column: pd.Series, mark: str) -> np.ndarray:
    """NaN where a cell is not a number. `mark` decides only the cells that could be read either way."""
    if column.dtype.kind in "iuf":
        return column.to_numpy(float, na_value=np.nan)
    codes, texts = pd.factorize(column)
    return np.array([*(_number(str(text), mark) for text in texts), np.nan])[codes]


def _number(cell: str, mark: str) -> float:
    text = cell.translate(_TIDY)
    own = (
        mark
        if _EITHER.fullmatch(text)
        else next((m for m, pattern in _WRITTEN.items() if pattern.fullmatch(text)), None)
    )
    if own:
        text = text.replace("." if own == "," else ",", "").replace(",", ".")
    try:
        return np.nan if "_" in text else float(text)
    except ValueError:
        return np.nan


def field_numbers(column: pd.Series, where: str, option: str | None, usual_mark: str | None = None) -> np.ndarray:
    """A layer's or a table's column, which may be text. `usual_mark` serves where its own cells prove none."""
    mark, doubtful = mark_in(cell for cell in column.head(5000) if isinstance(cell, str))
    if not (mark or usual_mark) and doubtful and "," in doubtful:
        raise InputError(
            f"In {where}, '{doubtful}' could be a decimal or thousands. Write it with a decimal point.", option
        )
    return to_numbers(column, mark or usual_mark or ".")
