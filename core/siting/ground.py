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
    """Squares of `size` metres from the south-west `corner`, indexed (east, north)."""

    corner: np.ndarray
    size: float
    shape: tuple[int, int]

    @classmethod
    def covering(cls, low: np.ndarray, high: np.ndarray, size: float) -> Cells:
        columns, rows = np.maximum(np.ceil((high - low) / size - 1e-9), 1).astype(int)
        return cls((low + high) / 2 - size * np.array([columns, rows]) / 2, size, (int(columns), int(rows)))

    def centres(self) -> np.ndarray:
        """As (east, north, 2)."""
        return self.corner + self.size * (np.moveaxis(np.indices(self.shape), 0, -1) + 0.5)

    def inside(self, outline: Outline) -> np.ndarray:
        """Which centres the polygons hold, by counting the edges that cross each row."""
        (x0, y0), (x1, y1) = (((ends - self.corner) / self.size - 0.5).T for ends in (outline.start, outline.end))
        row0, row1 = (np.clip(np.ceil(y), 0, self.shape[1]).astype(int) for y in (y0, y1))
        edge, offset = expand(np.abs(row1 - row0))
        row = np.minimum(row0, row1)[edge] + offset
        column = np.clip(
            np.ceil(x0[edge] + (x1 - x0)[edge] * (row - y0[edge]) / (y1 - y0)[edge]), 0, self.shape[0]
        ).astype(int)
        winding = np.bincount(column * self.shape[1] + row, np.sign(y0 - y1)[edge], (self.shape[0] + 1) * self.shape[1])
        return winding.reshape(-1, self.shape[1]).cumsum(axis=0)[:-1] > 0.5


@dataclass(frozen=True, eq=False)
class Ground:
    """Polygons in metres: `land` may be built on, except where it is `taken`."""

    land: Sequence[shapes.Geometry]
    taken: Sequence[shapes.Geometry]

    @property
    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        corners = shapes.vertices(self.land)
        return corners.min(axis=0), corners.max(axis=0)

    def buildable(self, cells: Cells) -> np.ndarray:
        free = cells.inside(Outline.of(self.land))
        return free & ~cells.inside(Outline.of(self.taken)) if self.taken else free
