"""A small table with a header, such as a list of sensors."""

from __future__ import annotations

from itertools import takewhile
from pathlib import Path

import pandas as pd

from ..limits import MOST_FEATURES
from .numbers import is_number
from .rows import Head, unique_names, usual_width
from .source import Source
from .units import are_units, unit_of


def read_table(path: str | Path, option: str | None = None) -> pd.DataFrame:
    """Every cell as text, or None; titles, comments and blank rows are left out, and units join the names."""
    source = Source.of_file(Path(path), option)
    head = Head.of(source)
    rows = [row for row in head.rows if not row.is_comment] or head.rows
    too_many = source.error(f" has over {MOST_FEATURES:,} rows, which is the limit. Split it.")
    if head.row_estimate > 2 * MOST_FEATURES:
        raise too_many
    width = usual_width(rows[len(rows) // 2 :])
    titles = list(takewhile(lambda row: row.width < width or not any(map(is_number, row.cells)), rows[:20])) or rows[:1]
    header = max(titles, key=lambda row: min(sum(map(bool, row.cells)), width))
    width = max(len(row.cells) for row in rows if row.line >= header.line)
    below = next((row for row in titles if row.line > header.line), header)
    has_units = below is not header and are_units([cell for cell in below.cells if cell])
    units = [unit_of("", below.cell(at)) if has_units else "" for at in range(width)]
    names = [f"{header.cell(at)} [{unit}]" if unit else header.cell(at) for at, unit in enumerate(units)]
    blocks = [block for _, block in head.blocks((below if has_units else header).line + 1, width, range(width), ".")]
    table = pd.concat(blocks).iloc[:, :width] if blocks else pd.DataFrame(columns=range(width))
    table = table.apply(lambda column: column.map(lambda cell: cell.strip() or None if isinstance(cell, str) else None))
    table.columns = unique_names(names)
    table = table.dropna(how="all").reset_index(drop=True)
    if len(table) > MOST_FEATURES:
        raise too_many
    repeated = (table == pd.Series([header.cell(at) for at in range(width)], table.columns)).sum(axis=1) > width / 2
    kept = [name for at, name in enumerate(table.columns) if header.cell(at) or table[name].notna().any()]
    table = table.loc[~repeated, kept].reset_index(drop=True).astype(object)
    table.attrs["warnings"] = source.warnings
    return table
