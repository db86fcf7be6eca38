"""Text in CSV files, so that a spreadsheet shows it as it is meant."""

from __future__ import annotations

from typing import Any

import pandas as pd

# The columns in which SolarSmooth writes sentences of its own, and the symbols that those use.
_OWN_WORDS = ("reason", "message", "warnings")
_SPELLINGS = str.maketrans(
    {"°": " deg", "²": "2", "σ": "sigma", "τ": "tau", "–": "-", "−": "-", "×": "x", "±": "+/-", "’": "'", "\xa0": " "}
)
# Programs written for the first release compare these labels ("Dec–Feb") and expect no mark, so both stay as they are.
_RELEASED_LABELS = ("season",)


def inert(value: Any) -> Any:
    """Keeps a spreadsheet from running a user's text as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value


def text_columns(table: pd.DataFrame) -> list[Any]:
    """The names of the columns that may hold text."""
    return [name for name in table.columns if table[name].dtype.kind in "OUT"]


def for_excel(table: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """The table to write as UTF-8, and whether the file must begin with a byte-order mark.

    Without the mark, Excel shows "°" as "Â°". With it, a program that does not expect one misreads the name of the
    first column. So our own symbols are spelt out where that leaves pure ASCII, which both read rightly, and only a
    user's names call for the mark.
    """
    spelt = {name: table[name].map(_spelt) for name in text_columns(table) if name in _OWN_WORDS}
    judged = [name for name in text_columns(table) if name not in _RELEASED_LABELS]
    texts = [table.columns, *(spelt.get(name, table[name]) for name in judged)]
    if all(str(value).isascii() for values in texts for value in values):
        return (table.assign(**spelt) if spelt else table), False
    return table, True


def _spelt(value: Any) -> Any:
    return value.translate(_SPELLINGS) if isinstance(value, str) else value
