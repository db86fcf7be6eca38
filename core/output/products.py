"""What jobs deliver, in a form that every front end can write or show."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Callable, NamedTuple, Union

import pandas as pd
from shapely.geometry.base import BaseGeometry
from shapely.ops import orient

from ..geometry.features import Features, InputFile
from ..geometry.grid import Grid

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LAYER_FORMAT = 1


@dataclass(frozen=True)
class Style:
    """How a layer is drawn: `kind` is one of gis/styles.py's, coloured by `field` and labelled by `label`."""

    kind: str
    field: str = ""
    label: str = ""
    geometry: str = "LineString"  # for a layer that turns out empty
    unit: str = ""  # follows each number in the legend
    scale: float = 1  # from the field's values to that unit


@dataclass(frozen=True, eq=False)
class Layer:
    """Features to be stored or shown on the map, and how to draw them."""

    features: Features
    style: Style

    @property
    def table(self) -> pd.DataFrame:
        """The attributes as they are stored."""
        return self.features.table.assign(format_version=LAYER_FORMAT)

    @property
    def geometries(self) -> list[BaseGeometry]:
        """The shapes as they are stored: outer rings counter-clockwise and holes clockwise, as RFC 7946 asks."""
        return [shape if shape.is_empty else orient(shape) for shape in self.features.geometries]


@dataclass(frozen=True, eq=False)
class HeadedTable:
    """A table of numbers that is stored as CSV below the lines that another program's format asks for."""

    lines: Sequence[str]
    table: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Raster(Grid):
    """A grid to be stored, with `notes` as its metadata. Its first band is the one shown."""

    style: Style = Style("graduated")
    notes: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Plot:
    """A section of a report. `draw` is given an empty figure, and is called only when the report is written."""

    title: str
    caption: str
    draw: Callable[[Figure], object]
    height: float = 3.4  # inches


@dataclass(frozen=True, eq=False)
class Table:
    """A section of a report. `header` says whether the columns' names are shown.

    A long one is cut short, unless it `is_checklist`. One that is handed on by itself `starts_page` in print.
    """

    title: str
    caption: str
    rows: pd.DataFrame
    header: bool = True
    is_checklist: bool = False
    starts_page: bool = False

    @classmethod
    def of_facts(cls, title: str, facts: dict[str, str]) -> Table:
        """A table of two columns, name and value, without a header."""
        return cls(title, "", pd.DataFrame(list(facts.items())), header=False)


@dataclass(frozen=True)
class Prose:
    """A section of a report in plain paragraphs."""

    title: str
    paragraphs: Sequence[str]


class Reference(NamedTuple):
    """A publication, and the https address at which it can be found."""

    citation: str
    address: str = ""


@dataclass(frozen=True)
class References:
    """A section of a report that lists publications."""

    entries: Sequence[Reference]
    title: str = "References"


Section = Union[Plot, Table, Prose, References]


class KeyFigure(NamedTuple):
    """A number that is set in large type beside the verdict, with its unit, and its range or basis below it."""

    label: str
    value: str
    detail: str = ""


class Source(NamedTuple):
    """An input by its option's label: its files, if it has any, and what their checksums do not tell."""

    label: str
    files: Sequence[InputFile]
    note: str = ""


@dataclass(frozen=True)
class RunRecord:
    """How a report came about. `title` is the user's; `exports` must be saved before `command` can repeat the run."""

    title: str | None
    sources: Sequence[Source]
    version: str
    started: datetime
    command: str
    exports: Sequence[str]


@dataclass(frozen=True)
class Report:
    """A tool's findings: the answer in a sentence, the sections behind it, the inputs and the warnings.

    A tool leaves `run` empty; `Tool.product` fills it in.
    """

    title: str
    headline: str
    sections: Sequence[Section]
    inputs: dict[str, str]
    warnings: Sequence[str]
    key_figures: Sequence[KeyFigure] = ()
    run: RunRecord | None = None
