"""A vector layer as the core sees it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError, listing
from . import shapes


class InputFile(NamedTuple):
    """A file's absolute path, and its SHA-256 when it was read; None if that could not be taken."""

    path: str
    sha256: str | None


class Origin(NamedTuple):
    """Where a layer came from, for a report's record of the run.

    Attributes
    ----------
    files : tuple of InputFile
        The layer's file, and then any that go with it.
    is_plain_file : bool
        Whether the command line would read these very features from the first file.
    note : str
        What a reader must know beyond the files, such as that only a selection was used.
    crs : str, optional
        The CRS that the user gave for the file.
    """

    files: tuple[InputFile, ...] = ()
    is_plain_file: bool = False
    note: str = "given in memory, so there is no file and no checksum."
    crs: str | None = None


_IN_MEMORY = Origin()


@dataclass(frozen=True, eq=False)
class Features:
    """A layer's geometries, with a row of attributes for each.

    Attributes
    ----------
    name : str
        What messages call the layer.
    geometries : sequence of geometry
        In WGS 84 longitude and latitude if `geographic`, otherwise local. [degrees or m]
    table : DataFrame
        The attributes.
    geographic : bool
        Whether the layer has a CRS.
    warnings : tuple of str
        What was repaired or assumed in reading it.
    origin : Origin
    ids : sequence of int, optional
        Each feature's `$id`, if QGIS read the layer.
    name_field : str, optional
        The field that names the features. Without it, a field called name does.
    """

    name: str
    geometries: Sequence[shapes.Geometry]
    table: pd.DataFrame
    geographic: bool = True
    warnings: tuple[str, ...] = ()
    origin: Origin = _IN_MEMORY
    ids: Sequence[int] | None = None
    name_field: str | None = None

    def __len__(self) -> int:
        return len(self.geometries)

    @cached_property
    def vertices(self) -> np.ndarray:
        """The (n, 2) coordinates of all the geometries."""
        return shapes.vertices(self.geometries)

    def column(self, field: str, option: str) -> pd.Series:
        """A field's values, ignoring case if no name matches exactly. An InputError blames `option` if none does."""
        matches = [name for name in self.table.columns if name == field]
        if not matches:
            matches = [name for name in self.table.columns if name.casefold() == field.strip().casefold()]
        if not matches:
            fields = listing(self.table.columns, 20) or "none"
            raise InputError(f"{self.name} has no field '{field}'. Its fields are: {fields}.", option)
        return self.table[matches[0]]

    def take(self, rows: Sequence[int] | np.ndarray) -> Features:
        """The given rows. The table keeps their labels, so that messages still number them as the source does."""
        ids = None if self.ids is None else [self.ids[row] for row in rows]
        return replace(self, geometries=[self.geometries[row] for row in rows], table=self.table.iloc[rows], ids=ids)

    @cached_property
    def names(self) -> list[str]:
        """What to call each feature, so that it can be found: its name, with its id if that is shared or empty."""
        return [f"feature {label}" if is_place else label for label, is_place in self._labels]

    def numbers(self, rows: Sequence[int] | np.ndarray) -> str:
        """Names rows for a message."""
        return ("feature " if len(rows) == 1 else "features ") + listing(self.label(row) for row in rows)

    def label(self, row: int) -> str:
        """A feature's name, to follow the word "feature"."""
        return self._labels[row][0]

    @cached_property
    def _labels(self) -> list[tuple[str, bool]]:
        """Each feature's label, and whether it is no more than its place in the layer."""
        field = self.name_field if self.name_field in self.table.columns else self._field_called("name")
        names = [as_text(value) for value in self.table[field]] if field else [""] * len(self)
        # A bare number would be taken for an id.
        names = [f"{field} {name}" if name.isdigit() else name for name in names]
        uses, labels = Counter(names), []
        for name, key in zip(names, self._keys()):
            if not name:
                labels.append((key, key.isdigit()))
            elif uses[name] == 1:
                labels.append((name, False))
            else:
                labels.append((f"{name} (feature {key})" if key.isdigit() else f"{name} ({key})", False))
        return labels

    def _keys(self) -> list[str]:
        """What tells the features apart: QGIS's id, else a field of ids, else the place in the layer, from 1."""
        if self.ids is not None:
            return [f"$id {number}" for number in self.ids]
        for field in filter(None, map(self._field_called, ("id", "fid"))):
            values = [as_text(value) for value in self.table[field]]
            if all(values) and len(set(values)) == len(values):
                return [f"{field} {value}" for value in values]
        return [str(row + 1) for row in self.table.index]

    def _field_called(self, name: str) -> str | None:
        return next((field for field in self.table.columns if str(field).casefold() == name), None)

    def with_fields(self, fields: pd.DataFrame) -> Features:
        """Adds result fields. An own field in their way, or in the way of a GeoPackage's key, gets a prefix."""
        taken = {name.casefold() for name in fields.columns} | {"fid", "format_version"}
        own = self.table.reset_index(drop=True)
        for name in [name for name in own.columns if name.casefold() in taken]:
            free = f"source_{name}"
            while free in own.columns:
                free = f"source_{free}"
            own = own.rename(columns={name: free})
        return replace(self, table=pd.concat([own, fields.reset_index(drop=True)], axis=1))


def as_text(value: object) -> str:
    """An attribute on one line; nothing for an empty one."""
    if pd.isna(value) is True:
        return ""
    if isinstance(value, float) and value.is_integer():  # a column of whole numbers with a gap is read as floats
        value = int(value)
    return " ".join(str(value).split())
