"""A report as one self-contained HTML page."""

from __future__ import annotations

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from itertools import chain, repeat

import pandas as pd

from ..errors import Note
from ..plots.canvas import new_figure
from ..progress import SILENT, Progress
from .products import KeyFigure, Plot, Prose, Reference, Report, RunRecord, Section, Table
from .style import STYLE

_MOST_ROWS = 60
_MOST_DECIMALS = 4
_ROUNDING_NOISE = 1e-9
_PLOT_WIDTH = 9  # inches
_PLOT_DPI = 150
_FEW_ROWS = 14  # a longer table may run over a page break
_NAME = "[^ ]{0,24}"  # one short word
_MANY_COLUMNS = 7  # a wider table is set smaller, to fit the page


def render(report: Report, progress: Progress = SILENT) -> str:
    """Lay a report out as HTML, drawing its plots.

    Parameters
    ----------
    report : Report
    progress : Progress, optional

    Returns
    -------
    str
        A page with its pictures embedded and all text escaped.
    """
    own_title = report.run.title if report.run else None
    sections = [*report.sections, Table.of_facts("Inputs", report.inputs)] if report.inputs else list(report.sections)
    body = [
        _heading(report, own_title),
        f'<p class="headline">{escape(report.headline)}</p>',
        _key_figures(report.key_figures),
        _warnings(report.warnings),
        *(_section(section) for section in progress.each(sections)),
        _record(report.run) if report.run else "",
    ]
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>SolarSmooth: {escape(own_title or report.title)}</title><style>{STYLE}</style></head><body>\n"
        + "\n".join(filter(None, body))
        + "\n<footer>Made with SolarSmooth. Cloud directions are where they move toward, clockwise from true north."
        "</footer></body></html>\n"
    )


def _heading(report: Report, own_title: str | None) -> str:
    about = [report.title] if own_title else []
    if report.run:
        about.append(f"{report.run.started:%Y-%m-%d}")
    return f"<h1>{escape(own_title or report.title)}</h1>{_caption(' · '.join(about))}"


def _key_figures(figures: Sequence[KeyFigure]) -> str:
    tiles = "".join(
        f"<div>{escape(label)}<strong>{escape(value)}</strong>{escape(detail)}</div>"
        for label, value, detail in figures
    )
    return f'<div class="figures">{tiles}</div>' if tiles else ""


def _warnings(warnings: Sequence[str]) -> str:
    """What casts doubt on the answer, and then the routine notes in small type."""
    distinct = list(dict.fromkeys(warnings))
    doubts = [warning for warning in distinct if not isinstance(warning, Note)]
    notes = [warning for warning in distinct if isinstance(warning, Note)]
    html = _caption("There are no warnings.") if not distinct else ""
    if doubts:
        html += f'<div class="warnings"><h2>Warnings</h2><ul>{_items(map(escape, doubts))}</ul></div>'
    if notes:
        html += _caption(f"Notes on reading the files: {' '.join(notes)}")
    return f'<div id="warnings">{html}</div>'


def _section(section: Section) -> str:
    is_kept_whole = True
    if isinstance(section, Plot):
        content = _caption(section.caption) + _image(section)
    elif isinstance(section, Table):
        content = _caption(section.caption) + _table(section)
        is_kept_whole = len(section.rows) <= _FEW_ROWS
    elif isinstance(section, Prose):
        content = "".join(f"<p>{escape(paragraph)}</p>" for paragraph in section.paragraphs)
        is_kept_whole = False
    else:
        content = f'<ul class="references">{_items(map(_reference, section.entries))}</ul>'
    opening = '<section class="whole">' if is_kept_whole else "<section>"
    if isinstance(section, Table) and section.starts_page:
        opening = '<section class="page">'
    return f"{opening}<h2>{escape(section.title)}</h2>{content}</section>"


def _reference(reference: Reference) -> str:
    address = escape(reference.address)
    link = f'<a href="{address}">{address}</a>' if address.startswith("https://") else address
    return f"{escape(reference.citation)} {link}"


def _record(run: RunRecord) -> str:
    rows = [("Version", f"SolarSmooth {escape(run.version)}"), ("Date", run.started.isoformat(" ", "seconds"))]
    for source in run.sources:
        cells = [
            f"{escape(file.path)}<br><code>SHA-256 {file.sha256 or 'could not be taken'}</code>"
            for file in source.files
        ]
        if source.note:
            cells.append(escape(source.note))
        rows += zip(chain([escape(source.label)], repeat("")), cells)
    table = "".join(f"<tr><td>{label}</td><td>{cell}</td></tr>" for label, cell in rows)
    how = "This command repeats the run, with the same version and files."
    if run.exports:
        how += f" It cannot read every input as it was given, so first export, as used here: {'; '.join(run.exports)}."
    return (
        f'<section id="record"><h2>Record of the run</h2><table class="facts">{table}</table>'
        f'<div class="whole"><p>{escape(how)}</p><pre id="command">{escape(run.command)}</pre></div></section>'
    )


def _caption(text: str) -> str:
    return f'<p class="caption">{escape(text)}</p>' if text else ""


def _items(contents: Iterable[str]) -> str:
    return "".join(f"<li>{content}</li>" for content in contents)


def _image(plot: Plot) -> str:
    figure, picture = new_figure(_PLOT_WIDTH, plot.height), io.BytesIO()
    plot.draw(figure)
    figure.savefig(picture, format="png", dpi=_PLOT_DPI, metadata={"Software": None})
    return (
        f'<img alt="{escape(plot.title)}" src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}">'
    )


def _table(table: Table) -> str:
    rows = table.rows if table.is_checklist else table.rows.head(_MOST_ROWS)
    classes = [' class="number"' if dtype.kind in "iuf" else "" for dtype in rows.dtypes]
    if table.is_checklist:  # a name such as CMB-02-08 is not to be broken at its hyphens
        are_names = [rows[title].astype(str).str.fullmatch(_NAME).all() for title in rows]
        classes = [' class="name"' if is_name else own for is_name, own in zip(are_names, classes)]

    def line(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}{c}>{escape(cell)}</{tag}>" for c, cell in zip(classes, cells)) + "</tr>"

    lines = [f"<thead>{line('th', [str(name) for name in rows.columns])}</thead>"] if table.header else []
    lines += [line("td", list(cells)) for cells in zip(*(_cells(rows.iloc[:, i]) for i in range(rows.shape[1])))]
    look = "data" if table.header else "facts"
    if table.is_checklist:
        look += " checklist"
    elif rows.shape[1] > _MANY_COLUMNS:
        look += " wide"
    html = f'<table class="{look}">{"".join(lines)}</table>'
    if len(rows) < len(table.rows):
        html += f'<p class="caption">The first {len(rows)} of {len(table.rows):,} rows.</p>'
    return html


def _cells(column: pd.Series) -> list[str]:
    """A column as text; numbers share the fewest decimals that show them all."""
    if column.dtype.kind == "f":
        pattern = f",.{_decimals(column)}f"
    elif column.dtype.kind == "i":
        pattern = ","
    else:
        pattern = ""
    return ["–" if pd.isna(value) else format(value, pattern) for value in column]


def _decimals(column: pd.Series) -> int:
    for decimals in range(_MOST_DECIMALS):
        if ((column - column.round(decimals)).abs().fillna(0) < _ROUNDING_NOISE).all():
            return decimals
    return _MOST_DECIMALS
