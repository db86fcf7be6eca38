"""Polygons as arrays of directed edges, on which areas and projections are exact and vectorised."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import shapes


@dataclass(frozen=True, eq=False)
class Outline:
    """Polygons as edges with the inside on their left. Edges are sorted by part, and parts by feature.

    Attributes
    ----------
    start, end : ndarray (edges, 2)
        The ends of each edge. [m]
    part : ndarray (edges,)
        The part, a single polygon with its holes, of each edge.
    feature_of_part : ndarray (parts,)
        The feature of each part.
    """

    start: np.ndarray
    end: np.ndarray
    part: np.ndarray
    feature_of_part: np.ndarray

    @classmethod
    def of(cls, polygons: Sequence[shapes.Geometry]) -> Outline:
        """The outline of valid polygons or multipolygons in metres, one for each feature."""
        feature_of_part: list[int] = []
        part_of_ring, is_hole, rings = [], [], []
        for feature, polygon in enumerate(polygons):
            for part in shapes.parts(polygon):
                for number, coordinates in enumerate(shapes.rings(part)):
                    rings.append(coordinates)
                    is_hole.append(number > 0)
                    part_of_ring.append(len(feature_of_part))
                feature_of_part.append(feature)
        start, end = np.concatenate([xy[:-1] for xy in rings]), np.concatenate([xy[1:] for xy in rings])
        ring = np.repeat(np.arange(len(rings)), [len(xy) - 1 for xy in rings])
        anchor = np.array([xy[0] for xy in rings])[ring]
        clockwise = np.bincount(ring, _cross(start - anchor, end - anchor)) < 0
        # Outer rings must run anticlockwise, and holes clockwise.
        flip = (clockwise != np.array(is_hole))[ring, None]
        owners = np.array(feature_of_part)
        return cls(np.where(flip, end, start), np.where(flip, start, end), np.array(part_of_ring)[ring], owners)

    @cached_property
    def feature(self) -> np.ndarray:
        """The feature of each edge."""
        return self.feature_of_part[self.part]

    @cached_property
    def first_edges(self) -> np.ndarray:
        """The row of each part's first edge."""
        return np.searchsorted(self.part, np.arange(len(self.feature_of_part)))

    @cached_property
    def _triangles(self) -> tuple[np.ndarray, np.ndarray]:
        """The signed area and the centroid of the triangle from each edge to its part's first vertex."""
        anchor = self.start[self.first_edges][self.part]
        return _cross(self.start - anchor, self.end - anchor) / 2, (anchor + self.start + self.end) / 3

    @cached_property
    def part_areas(self) -> np.ndarray:
        """Each part's area in m², by the shoelace formula."""
        return np.bincount(self.part, self._triangles[0])

    @cached_property
    def areas(self) -> np.ndarray:
        """Each feature's area in m²."""
        return np.bincount(self.feature_of_part, self.part_areas)

    @cached_property
    def centres(self) -> np.ndarray:
        """Each feature's centroid in metres, as (features, 2)."""
        area, centre = self._triangles
        return np.column_stack([np.bincount(self.feature, area * axis) for axis in centre.T]) / self.areas[:, None]

    def bounds(self, axes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each feature's lowest and highest coordinates along the axes."""
        corners, first = self.start @ axes, np.searchsorted(self.feature, np.arange(len(self.areas)))
        return np.minimum.reduceat(corners, first), np.maximum.reduceat(corners, first)

    def part_shares(self, weights: np.ndarray) -> np.ndarray:
        """Each feature's weight, shared among its parts by area."""
        return self.part_areas * (weights / self.areas)[self.feature_of_part]

    def of_parts(self, chosen: np.ndarray) -> Outline:
        """The parts where `chosen` is true, each as a feature of its own."""
        edges = chosen[self.part]
        part = (np.cumsum(chosen) - 1)[self.part[edges]]
        return Outline(self.start[edges], self.end[edges], part, np.arange(chosen.sum()))

    def only(self, feature: int) -> Outline:
        """The outline of one feature alone."""
        edges = slice(*np.searchsorted(self.feature, [feature, feature + 1]))
        part = self.part[edges] - self.part[edges.start]
        return Outline(self.start[edges], self.end[edges], part, np.zeros(part[-1] + 1, int))


def _cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The cross product of (n, 2) vectors: twice the signed area of the triangle that they span."""
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
