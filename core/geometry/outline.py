"""Polygons as arrays of directed edges, on which areas and projections are exact and vectorised."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import shapes


@dataclass(frozen=True, eq=False)
class Outline:
    """Edges run with the inside on their left, in the order of their parts; parts in the order of features."""

    start: np.ndarray
    end: np.ndarray
    part: np.ndarray
    feature_of_part: np.ndarray

    @classmethod
    def of(cls, polygons: Sequence[shapes.Geometry]) -> Outline:
        members = [(feature, part) for feature, polygon in enumerate(polygons) for part in shapes.parts(polygon)]
        found = [(n, i > 0, ring) for n, (_, part) in enumerate(members) for i, ring in enumerate(shapes.rings(part))]
        part_of_ring, is_hole, rings = zip(*found)
        start, end = np.concatenate([r[:-1] for r in rings]), np.concatenate([r[1:] for r in rings])
        ring = np.repeat(np.arange(len(rings)), [len(r) - 1 for r in rings])
        anchor = np.array([r[0] for r in rings])[ring]
        clockwise = np.bincount(ring, _cross(start - anchor, end - anchor)) < 0
        flip = (clockwise != np.array(is_hole))[ring, None]
        owners = np.array([feature for feature, _ in members])
        return cls(np.where(flip, end, start), np.where(flip, start, end), np.array(part_of_ring)[ring], owners)

    @cached_property
    def feature(self) -> np.ndarray:
        """The feature of each edge."""
        return self.feature_of_part[self.part]

    @cached_property
    def first_edges(self) -> np.ndarray:
        return np.searchsorted(self.part, np.arange(len(self.feature_of_part)))

    @cached_property
    def _triangles(self) -> tuple[np.ndarray, np.ndarray]:
        anchor = self.start[self.first_edges][self.part]
        return _cross(self.start - anchor, self.end - anchor) / 2, (anchor + self.start + self.end) / 3

    @cached_property
    def part_areas(self) -> np.ndarray:
        return np.bincount(self.part, self._triangles[0])

    @cached_property
    def areas(self) -> np.ndarray:
        return np.bincount(self.feature_of_part, self.part_areas)

    @cached_property
    def centres(self) -> np.ndarray:
        area, centre = self._triangles
        return np.column_stack([np.bincount(self.feature, area * axis) for axis in centre.T]) / self.areas[:, None]

    def bounds(self, axes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each feature's lowest and highest coordinates along the axes."""
        corners, first = self.start @ axes, np.searchsorted(self.feature, np.arange(len(self.areas)))
        return np.minimum.reduceat(corners, first), np.maximum.reduceat(corners, first)

    def only(self, feature: int) -> Outline:
        edges = slice(*np.searchsorted(self.feature, [feature, feature + 1]))
        part = self.part[edges] - self.part[edges.start]
        return Outline(self.start[edges], self.end[edges], part, np.zeros(part[-1] + 1, int))


def _cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
