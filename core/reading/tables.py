"""A small table with a header, such as a list of sensors."""

from __future__ import annotations

from itertools import takewhile
from pathlib import Path

import pandas as pd

from ..limits import MOST_FEATURES
from .numbers import is_number
from .rows import Head, Row, unique_names, usual_width
from .source import Source
from .units import are_units, unit_of

_MOST_TITLE_ROWS = 20


def read_table(path: str | Path, option: str | None = None) -> pd.DataFrame:
    """Read a small table as text, so that an id such as 007 stays as it is written.

    Parameters
    ----------
    path : str or Path
    option : str, optional
        The option that errors blame.

    Returns
    -------
    pandas.DataFrame
        Cells are text or None. Titles, comments, blank rows and repeated headers are left out. A row of units joins the
        names, as in "height [m]". Warnings are in `.attrs["warnings"]`.
    """
    return table_in(Source.of_file(Path(path), option))


def table_in(source: Source) -> pd.DataFrame:
    """As `read_table`, for a file that is already open, such as a member of a ZIP."""
    head = Head.of(source)
    rows = [row for row in head.rows if not row.is_comment] or head.rows
    too_many = source.error(f" has over {MOST_FEATURES:,} rows, which is the limit. Split it.")
    if head.row_estimate > 2 * MOST_FEATURES:
        raise too_many
    header, unit_row = _header(rows)
    width = max(len(row.cells) for row in rows if row.line >= header.line)
    units = [unit_of("", unit_row.cell(at)) if unit_row else "" for at in range(width)]
    names = [f"{header.cell(at)} [{unit}]" if unit else header.cell(at) for at, unit in enumerate(units)]
    first_line = (unit_row or header).line + 1
    blocks = [block for _, block in head.blocks(first_line, width, range(width), ".")]
    table = pd.concat(blocks).iloc[:, :width] if blocks else pd.DataFrame(columns=range(width))
    table = table.apply(lambda column: column.map(_text_or_none))
    table.columns = unique_names(names)
    table = table.dropna(how="all").reset_index(drop=True)
    if len(table) > MOST_FEATURES:
        raise too_many
    titles = pd.Series([header.cell(at) for at in range(width)], table.columns)
    repeated = (table == titles).sum(axis=1) > width / 2
    kept = [name for at, name in enumerate(table.columns) if header.cell(at) or table[name].notna().any()]
    table = table.loc[~repeated, kept].reset_index(drop=True).astype(object)
    table.attrs["warnings"] = source.warnings
    return table


def _header(rows: list[Row]) -> tuple[Row, Row | None]:
    """The row of names, which is the fullest above the first row of numbers, and a row of units below it."""
    width = usual_width(rows[len(rows) // 2 :])

    def is_title(row: Row) -> bool:
        return row.width < width or not any(map(is_number, row.cells))

    titles = list(takewhile(is_title, rows[:_MOST_TITLE_ROWS])) or rows[:1]
    header = max(titles, key=lambda row: min(sum(map(bool, row.cells)), width))
    below = next((row for row in titles if row.line > header.line), None)
    if below and are_units([cell for cell in below.cells if cell]):
        return header, below
    return header, None


def _text_or_none(cell: object) -> str | None:
    if isinstance(cell, str) and cell.strip():
        return cell.strip()
    return None
