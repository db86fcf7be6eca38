"""What a series file's first rows say about it: header, units, time, and where the data start."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ..errors import listing
from ..limits import MOST_CHANNELS
from ..series.matching import match_ids
from ..tools.common import RecordInputs
from .clock import TIME_NAME, Clock, find_clock
from .numbers import MISSING, is_number, mark_in
from .rows import Head, Row, unique_names
from .stamps import NO_TIME

_UNIT = re.compile(
    r"[\[(]?([kmM]?W\W*(m\W*2?|sqm).?|[kMm]?(W|A|V|Wh|VA)(dc|ac)?|Amps?|Volts?|%"
    r"|(°|deg\.? ?)[CF]?|m/s|hPa|mbar|.mol.*|TS|RN|-|units?)[\])]?",
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"\[([^\]]+)\]$|\(([^)]+)\)$")
_HOUSEKEEPING = re.compile(r"record|recnbr|rec|row|index|#|no\.?|nr\.?|unnamed: \d+", re.IGNORECASE)
ID_NAME = re.compile(
    r"((sensor|station|channel|site|device|logger|combiner|inverter)\W?_?(id|name|no|number)?|id|name|variable|tag|key)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    """`values` are the columns that may be channels, and `id_column` one that may make the file long."""

    first_line: int
    width: int
    names: list[str]
    units: dict[str, str]
    clock: Clock
    clock_title: str
    values: list[int]
    id_column: int | None
    decimal: str | None

    @classmethod
    def of(cls, head: Head, inputs: RecordInputs) -> Layout:
        clock, above, data = _split(head, inputs)
        width = max(len(row.cells) for row in data)
        header, unit_row = _header(above, data, clock)
        cells = header.cells if header else []
        if header and header.width < (filled := int(np.median([row.width for row in data]))):
            if filled - header.width > 1 or not (
                0 not in clock.columns or head.separator == " " or not TIME_NAME.search(cells[0])
            ):
                raise head.source.error(
                    f", line {data[0].line + 1}, has more cells than the header. If its numbers have decimal commas, "
                    "save it with semicolons."
                )
            cells = ["", *cells]  # row names, or a date and a time under one title
        width = max(width, len(cells))
        if width > MOST_CHANNELS + 20:
            raise head.source.error(f" has {width:,} columns; the limit is {MOST_CHANNELS:,} channels. Split it.")
        cells = cells + [""] * (width - len(cells))
        others = [at for at in range(width) if at not in clock.columns]
        names = (
            unique_names(cells)
            if header
            else [str(others.index(at) + 1) if at in others else "time" for at in range(width)]
        )
        values = [
            at
            for at in others
            if not _HOUSEKEEPING.fullmatch(cells[at])
            and (cells[at] or (any(row.cell(at) for row in data) and not (header and at < clock.columns[0])))
        ]
        units = {names[at]: unit for at in values if (unit := _unit(names[at], unit_row.cell(at) if unit_row else ""))}
        title = " ".join(text for at in clock.columns for text in (cells[at], unit_row.cell(at) if unit_row else ""))
        id_column = (
            column_named(head, names, inputs.id_column, "id_column")
            if inputs.id_column
            else _id_column(names, values, data)
        )
        return cls(
            data[0].line,
            width,
            names,
            units,
            clock,
            title,
            values,
            id_column,
            _decimal(head, data, values, inputs.decimal),
        )


def column_named(head: Head, names: list[str], name: str, option: str) -> int:
    found = match_ids([name], names)
    if not found:
        raise head.source.error(f" has no column '{name}'. It has: {listing(names, 20)}.", option)
    return found[name]


def _is_text(cell: str) -> bool:
    return cell not in MISSING and not is_number(cell)


def _split(head: Head, inputs: RecordInputs) -> tuple[Clock, list[Row], list[Row]]:
    """The clock, the rows above the data, and the first rows of data."""
    rows = [row for row in head.rows if not row.is_comment]
    titled = [
        row
        for row in head.rows[:-1]
        if any(
            cell[-1:].strip("0123456789") and TIME_NAME.search(cell) and not re.search(r"\d{4}", cell)
            for cell in row.cells
        )
    ]
    header = max(titled[:20], key=lambda row: (min(row.width, rows[-1].width if rows else 0), row.line), default=None)
    names = header.cells if header else []
    chosen = None
    if inputs.time_column:
        header = next(
            (row for row in head.rows if match_ids([inputs.time_column], dict.fromkeys(row.cells))), head.rows[0]
        )
        chosen = column_named(head, header.cells, inputs.time_column, "time_column")
        names = [
            "time" if at == chosen and not TIME_NAME.search(name) else name for at, name in enumerate(header.cells)
        ]
    body = rows[len(rows) // 2 :][-60:]
    clock = find_clock(body, names, chosen) if body else None
    if clock is None:
        example = f" Line {body[0].line + 1} starts '{listing(body[0].cells[:3])[:60]}'." if body else ""
        raise head.source.error(f" has no rows with a date and time.{example} Write times as 2024-06-01 10:00:00.")
    timed = clock.times_of(rows) != NO_TIME
    # A title may hold a date too, but is not followed by another.
    first = int(np.argmax(timed & np.append(timed[1:], True)))
    while (
        first > 1
        and timed[first - 2]
        and rows[first - 2].width > 1
        and not (header and rows[first - 2].line < header.line)
    ):
        first -= 2
    return (
        clock,
        [row for row in head.rows if row.line < rows[first].line],
        [row for row, ok in zip(rows[first:], timed[first:]) if ok],
    )


def _is_units(row: Row, clock: Clock) -> bool:
    cells = [cell for at, cell in enumerate(row.cells) if cell and at not in clock.columns]
    return (
        bool(cells)
        and sum(bool(_UNIT.fullmatch(cell)) and cell not in "AV" for cell in cells)
        + (cells.count("A") + cells.count("V") > 1) * len(cells)
        >= len(cells) / 2
    )


def _header(above: list[Row], data: list[Row], clock: Clock) -> tuple[Row | None, Row | None]:
    """The row of names and the row of units."""
    if len(above) > 2 and above[0].cell(0) == "TOA5":
        return above[1], above[2]
    filled = np.median([sum(map(bool, row.cells)) for row in data])
    full = [row for row in above if sum(map(bool, row.cells)) >= max(filled / 2, min(filled - 1, 2)) and row.width > 1]
    full = [row for row in full if not row.is_comment] or [
        row for row in full if abs(row.width - filled) < 2 and TIME_NAME.search(row.cell(clock.columns[0]))
    ]
    named = [row for row in full if not _is_units(row, clock)] or full
    if not named:
        return None, None
    header = max(
        named,
        key=lambda row: (
            min(row.width + 1, filled),
            bool(TIME_NAME.search(row.cell(clock.columns[0]))) and len(row.cell(clock.columns[0])) < 40,
            len(set(row.cells)) > row.width / 2,
            row.line,
        ),
    )
    return header, next((row for row in above if row is not header and _is_units(row, clock)), None)


def _unit(name: str, stated: str) -> str:
    inside = _BRACKETS.search(name)
    unit = stated.strip("[]()") or (
        inside[1] or (inside[2] if _UNIT.fullmatch(inside[2]) and len(inside[2]) > 1 else "") if inside else ""
    )
    return "" if unit == "-" else unit


def _id_column(names: list[str], values: list[int], data: list[Row]) -> int | None:
    if not 2 <= len(values) <= 12:
        return None
    named = [at for at in values if ID_NAME.fullmatch(names[at])]
    texts = [at for at in values if sum(_is_text(row.cell(at)) for row in data) > len(data) / 4]
    whole = [at for at in values[:1] if len(values) == 2 and all(row.cell(at).isdigit() for row in data)]
    varied = [at for at in named if 1 < len({row.cell(at) for row in data}) < len(data)]
    return next(iter(varied + named + texts + whole), None)


def _decimal(head: Head, data: list[Row], values: list[int], given: str) -> str | None:
    """None while the first rows leave it open."""
    if given != "auto":
        return "," if given == "comma" else "."
    cells = [row.cell(at) for row in data for at in values[:30]]
    mark, doubtful = mark_in(cells)
    if mark is None and doubtful and "." in doubtful and head.separator == ";":
        dotted = [cell for cell in cells if re.fullmatch(r"\d+\.\d{3}", cell)]
        if max(map(len, dotted), default=0) == 5 and any(re.fullmatch(r"\d{3}", cell) for cell in cells):
            raise head.source.error(
                f": '{doubtful}' could be a decimal or thousands. Say which decimal mark it uses.", "decimal"
            )
    return mark
