"""A weather model's fields, from any number of files, joined into profiles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import InputError, listing
from ...progress import Progress
from .fields import SURFACE, UNDATED, Field
from .files import fields_of
from .mesh import Mesh

_NEEDED = {"humidity": "relative humidity", "east": "u", "north": "v"}
_VALUES_AT_ONCE = 4_000_000  # of one quantity
_DISAGREEMENT = 1.0  # in % or m/s: more than packing explains
_FARTHEST = 30.0  # km from a site outside the grid to a cell's centre: about the width of a cell of ERA5


class Block(NamedTuple):
    """The profiles of some times and cells.

    Attributes
    ----------
    times : np.ndarray of datetime64[s]
    values : dict
        For each quantity, an array by level, time, row and column; NaN where the files have nothing.
    sources : dict
        For each quantity, its fields, each with a mask of the values that came from it.
    disputed : np.ndarray
        For each time, whether the files give different humidity or wind for it.
    """

    times: np.ndarray
    values: dict[str, np.ndarray]
    sources: dict[str, list[tuple[Field, np.ndarray]]]
    disputed: np.ndarray


@dataclass(frozen=True, eq=False)
class WeatherGrid:
    """Fields on one mesh, the most trusted first, and the times and levels in hPa that have humidity and wind."""

    name: str
    mesh: Mesh
    fields: list[Field]
    times: np.ndarray
    levels: np.ndarray
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, files: list[Path], progress: Progress) -> WeatherGrid:
        """Find the weather in files that may be split by time, level or variable, and may overlap."""
        name = files[0].name if len(files) == 1 else f"{files[0].name} with {len(files) - 1:,} more"
        fields = [field for file in progress.each(sorted(files)) for field in fields_of(file)]
        fields.sort(key=lambda field: field.lead)
        needed = [[field for field in fields if field.quantity == quantity] for quantity in _NEEDED]
        if lacking := [label for label, own in zip(_NEEDED.values(), needed) if not own]:
            raise InputError(
                f"{name} needs relative humidity and the winds u and v on pressure levels, and lacks "
                f"{listing(lacking)}. If they are in other files, give the folder.",
                "profile",
            )
        fields = _on_one_mesh(fields, needed[0][0])
        times, levels = (
            [np.concatenate([getattr(f, axis) for f in own]) for own in needed] for axis in ("times", "levels")
        )
        warnings = []
        if unused := sorted(file.name for file in set(files) - {field.file for field in fields}):
            warnings.append(
                f"These hold no usable field on the grid of the humidity, and were left out: {listing(unused)}."
            )
        if unreal := np.isnat(times[0]).sum():
            warnings.append(
                f"{unreal:,} times were left out, as they are blank or not in the real calendar, like 30 February."
            )
        times = [each[~np.isnat(each)] for each in times]
        shared_times, shared_levels = reduce(np.intersect1d, times), reduce(np.intersect1d, levels)
        if not (len(shared_times) and len(shared_levels)):
            raise InputError(f"{name} has no time and level with both humidity and wind.", "profile")
        if len(lost := np.setdiff1d(np.concatenate(times), shared_times)):
            warnings.append(
                f"{len(lost):,} times lack humidity, u or v, and were left out: {listing(map(str, lost), 3)}."
            )
        if len(lost := np.setdiff1d(np.concatenate(levels), shared_levels)):
            warnings.append(
                f"These levels lack humidity, u or v, and were left out: {listing(f'{p:g} hPa' for p in lost)}."
            )
        return cls(name, needed[0][0].mesh, fields, shared_times, shared_levels, tuple(warnings))

    def cell_at(self, place: tuple[float, float] | None) -> tuple[int, int, list[str]]:
        """The row and column for a longitude and latitude in degrees, and warnings. Without a place, the middle."""
        rows, columns = self.mesh.shape
        if place is None:
            notes = ["There is no location, so the motion table is for the middle of the grid."]
            return rows // 2, columns // 2, notes if rows * columns > 1 else []
        row, column, away = self.mesh.cell_at(*place)
        if away > _FARTHEST:
            raise InputError(
                f"{self.name} does not cover longitude {place[0]:.2f}, latitude {place[1]:.2f}: its nearest cell is "
                f"{away:,.0f} km away. Check the location, or download the weather around it.",
                "location",
            )
        return row, column, [f"The site is outside the grid; a cell {away:.0f} km away was used."] if away else []

    def blocks(self, rows: np.ndarray, columns: np.ndarray, progress: Progress) -> Iterator[Block]:
        """Read the cells in these rows and columns at all times, as many times at once as memory allows."""
        cells = max(len(rows) * len(columns), *(field.least_cells for field in self.fields))
        count = max(_VALUES_AT_ONCE // (cells * max(len(field.levels) for field in self.fields)), 1)
        count = min(count, max(_VALUES_AT_ONCE // (len(rows) * len(columns) * len(self.levels)), 1))
        ground = np.full((1, 1, len(rows), len(columns)), np.nan, np.float32)
        for field in self.fields:  # it does not change, and is often given for one time only
            if field.quantity == "ground" and np.isnan(ground).any():
                ground = np.where(np.isnan(ground), field.read(np.array([0]), rows, columns), ground)
        starts = range(0, len(self.times), count)
        for done, start in enumerate(starts):
            part = progress.part(done / len(starts), (done + 1) / len(starts))
            block = self._block(start, self.times[start : start + count], rows, columns, part)
            yield block._replace(values={**block.values, "ground": ground})

    @cached_property
    def _places(self) -> list[tuple[Field, np.ndarray, np.ndarray]]:
        """Each field that changes, with the number of each of its times and levels among the grid's, or −1."""
        return [
            (field, _numbers(field.times, self.times), _numbers(field.levels, self.levels))
            for field in self.fields
            if field.quantity != "ground"
        ]

    def _block(self, start: int, times: np.ndarray, rows: np.ndarray, columns: np.ndarray, progress: Progress) -> Block:
        shape = len(times), len(rows), len(columns)
        values = {
            quantity: np.full((1 if quantity in SURFACE else len(self.levels), *shape), np.nan, np.float32)
            for quantity in (*_NEEDED, "height", "temperature", "pressure")
        }
        block = Block(times, values, {quantity: [] for quantity in values}, np.zeros(len(times), bool))
        for field, steps, levels in progress.each(self._places):
            own = np.flatnonzero((steps >= start) & (steps < start + len(times)))
            targets = steps[own] - start
            if field.quantity in SURFACE:
                levels = np.array([0])
                if field.times[0] == UNDATED:
                    own, targets = np.zeros(len(times), int), np.arange(len(times))
            if len(own):
                _fill(block, field, field.read(own, rows, columns)[levels >= 0], levels[levels >= 0], targets)
        return block


def _numbers(own: np.ndarray, shared: np.ndarray) -> np.ndarray:
    found = np.searchsorted(shared, own).clip(max=len(shared) - 1)
    return np.where(shared[found] == own, found, -1)


def _fill(block: Block, field: Field, new: np.ndarray, levels: np.ndarray, times: np.ndarray) -> None:
    """Put a field's values at these levels and times of a block, where it has none yet."""
    values, sources = block.values[field.quantity], block.sources[field.quantity]
    # Fields that are alike share a mask, or a folder of hourly files would need one for each.
    alike = (
        mask for other, mask in sources if (other.along_grid, other.saturation) == (field.along_grid, field.saturation)
    )
    mask = next(alike, None)
    if mask is None:
        mask = np.zeros(values.shape, bool)
        sources.append((field, mask))
    left = np.arange(len(times))
    while len(left):  # more than once only if the field repeats a time, as joined files do
        first = np.unique(times[left], return_index=True)[1]
        at, part = np.ix_(levels, times[left[first]]), new[:, left[first]]
        old = values[at]
        if field.quantity in _NEEDED:
            block.disputed[times[left[first]]] |= (np.abs(old - part) > _DISAGREEMENT).any(axis=(0, 2, 3))
        mask[at] |= np.isnan(old) & ~np.isnan(part)
        values[at] = np.where(np.isnan(old), part, old)
        left = np.delete(left, first)


def _on_one_mesh(fields: list[Field], first: Field) -> list[Field]:
    """Those on the first one's mesh. Humidity and wind must all be."""
    kept = []
    for field in fields:
        if field.mesh.is_like(first.mesh):
            kept.append(field)
        elif field.quantity in _NEEDED:
            raise InputError(
                f"The {_NEEDED[field.quantity]} of {field.file.name} and the humidity of {first.file.name} are on "
                "different grids. Read them apart, or regrid them to one.",
                "profile",
            )
    return kept
