"""Buildable land as cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry import shapes
from ..geometry.outline import Outline
from ..geometry.patches import expand


@dataclass(frozen=True, eq=False)
class Cells:
    """A raster of square cells, indexed (east, north).

    Attributes
    ----------
    corner : np.ndarray
        Its south-west corner. [m]
    size : float
        The side of a cell. [m]
    shape : tuple[int, int]
        The numbers of cells to the east and to the north.
    """

    corner: np.ndarray
    size: float
    shape: tuple[int, int]

    @classmethod
    def covering(cls, low: np.ndarray, high: np.ndarray, size: float) -> Cells:
        """The fewest cells that cover a box, centred on it.

        Parameters
        ----------
        low, high : np.ndarray
            The box's south-west and north-east corners. [m]
        size : float
            The side of a cell. [m]

        Returns
        -------
        Cells
            At least one cell.
        """
        columns, rows = np.maximum(np.ceil((high - low) / size - 1e-9), 1).astype(int)
        return cls((low + high) / 2 - size * np.array([columns, rows]) / 2, size, (int(columns), int(rows)))

    def centres(self) -> np.ndarray:
        """The cells' centres, as an array of shape (east, north, 2). [m]"""
        return self.corner + self.size * (np.moveaxis(np.indices(self.shape), 0, -1) + 0.5)

    def centre_of(self, cell: Sequence[int] | Sequence[Sequence[int]]) -> np.ndarray:
        """The centre of one cell, or of several, given as (east, north). [m]"""
        return self.corner + self.size * (np.array(cell) + 0.5)

    def inside(self, outline: Outline) -> np.ndarray:
        """Which cells have their centre inside some polygons, by the winding number along each row.

        Parameters
        ----------
        outline : Outline
            The polygons' edges. [m]

        Returns
        -------
        np.ndarray
            Booleans, as (east, north).
        """
        columns, rows = self.shape
        # The edges' ends, in units in which the cells' centres are whole numbers.
        x0, y0 = ((outline.start - self.corner) / self.size - 0.5).T
        x1, y1 = ((outline.end - self.corner) / self.size - 0.5).T
        row0 = np.clip(np.ceil(y0), 0, rows).astype(int)
        row1 = np.clip(np.ceil(y1), 0, rows).astype(int)
        # One entry for each crossing of an edge with a row of centres.
        edge, offset = expand(np.abs(row1 - row0))
        row = np.minimum(row0, row1)[edge] + offset
        crossing = x0[edge] + (x1 - x0)[edge] * (row - y0[edge]) / (y1 - y0)[edge]
        column = np.clip(np.ceil(crossing), 0, columns).astype(int)
        # Going east, a southward edge enters a polygon and a northward one leaves it.
        entries = np.bincount(column * rows + row, np.sign(y0 - y1)[edge], (columns + 1) * rows)
        winding = entries.reshape(-1, rows).cumsum(axis=0)[:-1]
        return winding > 0.5


@dataclass(frozen=True, eq=False)
class Ground:
    """The land on offer.

    Attributes
    ----------
    land : Sequence[shapes.Geometry]
        Polygons that may be built on. [m]
    taken : Sequence[shapes.Geometry]
        Polygons that may not, even where they lie on the land. [m]
    """

    land: Sequence[shapes.Geometry]
    taken: Sequence[shapes.Geometry]

    @property
    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        """The south-west and north-east corners of the land's bounding box. [m]"""
        corners = shapes.vertices(self.land)
        return corners.min(axis=0), corners.max(axis=0)

    def buildable(self, cells: Cells) -> np.ndarray:
        """Which cells have their centre on land that is not taken, as (east, north)."""
        free = cells.inside(Outline.of(self.land))
        return free & ~cells.inside(Outline.of(self.taken)) if self.taken else free
