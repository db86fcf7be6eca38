"""The plant: where its capacity lies."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import Polygon

from ..errors import InputError, listing
from . import shapes
from .chords import cluster_pairs
from .clusters import clusters_of
from .lags import BEARINGS, Lags, exact_distances, lags_of
from .outline import Outline
from .patches import Patches, cut_into_patches
from .profile import Profile

_EXACT_POINTS = 2500  # up to so many points, `distances` takes every pair
_EXACT_PAIRS = 250  # and up to so many, `pairs` does
_MOST_PIECES = 1e6  # of a profile
_EVEN_DENSITY = 2.0  # polygons whose capacity per area differs by less than this factor make one body
_PATCHES = 2500
_PATCHES_OF_A_FEATURE = 180


class Plant:
    """Capacity spread over points or polygons, in metres with x east and y north.

    Build one with `from_points` or `from_polygons`. What the models need of its shape is computed once and kept.

    Attributes
    ----------
    centres : ndarray (features, 2)
        Each point, or each polygon's centroid. [m]
    weights : ndarray (features,)
        Shares of the capacity, which sum to 1. [-]
    outline : Outline or None
        The polygons; None for points.
    """

    def __init__(
        self, centres: np.ndarray, weights: np.ndarray, outline: Outline | None, detail: int = _PATCHES
    ) -> None:
        self.centres = centres
        self.weights = weights
        self.outline = outline
        self._detail = detail

    @classmethod
    def from_points(cls, xy: Any, capacity: Any = None) -> Plant:
        """A plant whose capacity stands at points.

        Parameters
        ----------
        xy : array-like (n, 2)
            Positions, east and north. [m]
        capacity : array-like (n,), optional
            Each one's capacity, in any unit, since only the shares count. Equal by default.
        """
        try:
            centres = np.array(xy, dtype=float)
        except (TypeError, ValueError):
            raise InputError("A plant's points must be numbers, as rows of x and y in metres.", "plant") from None
        if centres.ndim != 2 or centres.shape[1] != 2 or not len(centres):
            raise InputError(
                f"A plant's points must be one or more rows of x and y, not of shape {centres.shape}.", "plant"
            )
        _refuse(~np.isfinite(centres).all(axis=1), "has no finite position. Remove it or give it one", "plant")
        return cls(centres, _shares(np.ones(len(centres)) if capacity is None else capacity, len(centres)), None)

    @classmethod
    def from_polygons(cls, polygons: Iterable[shapes.Geometry], capacity: Any = None) -> Plant:
        """A plant whose capacity is spread evenly within each polygon.

        Parameters
        ----------
        polygons : shapely polygon or multipolygon, or several
            An invalid one is repaired, with a warning. [m]
        capacity : array-like (n,), optional
            Each one's capacity, in any unit, since only the shares count. By area by default.
        """
        members: list[Any] = [polygons] if hasattr(polygons, "geom_type") else list(polygons)
        if not members:
            raise InputError("A plant needs at least one polygon.", "plant")
        _refuse([not _has_area(member) for member in members], "is not a polygon with an area", "plant")
        outline = Outline.of([member if member.is_valid else _mended(member) for member in members])
        return cls(outline.centres, _shares(outline.areas if capacity is None else capacity, len(members)), outline)

    @property
    def area(self) -> float:
        """Square metres that carry capacity; 0 for points."""
        return float(self.outline.areas[self.weights > 0].sum()) if self.outline else 0.0

    @cached_property
    def centre(self) -> np.ndarray:
        """The centre of the capacity, east and north in metres."""
        return self.weights @ self.centres

    @cached_property
    def corners(self) -> np.ndarray:
        """The vertices or points that carry capacity."""
        if self.outline:
            return self.outline.start[self.weights[self.outline.feature] > 0]
        return self.centres[self.weights > 0]

    def length_along(self, heading: np.ndarray) -> float:
        """The plant's length in metres along the unit vector `heading`."""
        return float(np.ptp(self.corners @ heading))

    def along(self, axes: np.ndarray, spacing: float) -> tuple[np.ndarray, np.ndarray]:
        """The capacity projected on the wind, as weighted positions.

        Parameters
        ----------
        axes : ndarray (2, 2)
            Unit vectors along and across the wind, as columns; see `CloudMotion.axes`.
        spacing : float
            A sum over the positions equals the integral over the plant for anything smooth over this length. [m]

        Returns
        -------
        positions : ndarray
            Along the wind. [m]
        shares : ndarray
            They sum to 1. [-]
        """
        if self.outline:
            return self.profile(axes).quadrature(max(spacing, self.length_along(axes[:, 0]) / _MOST_PIECES))
        return self.centres @ axes[:, 0], self.weights

    def profile(self, axes: np.ndarray) -> Profile:
        """The capacity per metre along the first of `axes`. Only polygons have one."""
        if not self.outline:
            raise InputError("A plant of points has no continuous profile.", "plant")
        return Profile.of(self.outline, self.weights / self.outline.areas, axes)

    @cached_property
    def patches(self) -> Patches:
        """The plant as small weighted squares, or as its own points."""
        if self.outline:
            return cut_into_patches(self.outline, self.weights / self.outline.areas, self._detail)
        return Patches(self.corners, self.weights[self.weights > 0], np.zeros(len(self.corners)))

    @property
    def spread(self) -> np.ndarray:
        """The 2 × 2 covariance of where the capacity lies, east and north. [m²]"""
        offsets = self.patches.xy - self.centre
        return offsets.T * self.patches.weight @ offsets

    @cached_property
    def lags(self) -> Lags:
        """The plant's pairs of places by distance and bearing."""
        return lags_of(self.patches)

    @cached_property
    def distances(self) -> tuple[np.ndarray, np.ndarray]:
        """Metres between pairs of places, and the share ΣΣ wᵢwⱼ at each."""
        if not self.outline and len(self.centres) <= _EXACT_POINTS:
            return exact_distances(self.centres, self.weights)
        return np.append(self.lags.radii, 0), np.append(self.lags.weight.sum(axis=1), self.lags.coincident)

    @cached_property
    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """(n, 2) separations in metres between pairs of places, and the share ΣΣ wᵢwⱼ at each and its opposite."""
        if not self.outline and len(self.corners) <= _EXACT_PAIRS:
            xy, weight = self.patches.xy, self.patches.weight
            first, second = np.triu_indices(len(xy), 1)
            apart, share, coincident = xy[first] - xy[second], 2 * weight[first] * weight[second], weight @ weight
        else:
            ring, turn = np.nonzero(self.lags.weight)
            apart = self.lags.radii[ring, None] * np.column_stack([np.sin(BEARINGS), np.cos(BEARINGS)])[turn]
            share, coincident = self.lags.weight[ring, turn], self.lags.coincident
        return np.vstack([apart, np.zeros(2)]), np.append(share, coincident)

    @cached_property
    def close_pairs(self) -> tuple[np.ndarray, np.ndarray] | None:
        """As `pairs`, but exact at short distances and rough at long ones. None for points, and for a single body.

        Patches of one size cannot show the small members of a plant that is scattered or unevenly filled.
        """
        if not self.outline or len(self.outline.feature_of_part) == 1:
            return None
        weights = self.outline.part_shares(self.weights)
        outline, weights = self.outline.of_parts(weights > 0), weights[weights > 0]
        cluster, density = clusters_of(outline, np.zeros(len(weights), int)), weights / outline.areas
        if not cluster.any() and density.max() < _EVEN_DENSITY * density.min():
            return None
        totals = np.bincount(cluster, weights)
        centres = np.column_stack([np.bincount(cluster, weights * axis) / totals for axis in outline.centres.T])
        (apart, share), (near, near_share) = (
            Plant(centres, totals, None).pairs,
            cluster_pairs(outline, weights, cluster),
        )
        share[-1] -= totals @ totals  # each cluster with itself
        return np.vstack([apart, near]), np.append(share, near_share)

    def feature(self, number: int) -> Plant:
        """One feature as a plant of its own, in less detail since there may be thousands."""
        outline = self.outline.only(number) if self.outline else None
        return Plant(self.centres[number : number + 1], np.ones(1), outline, _PATCHES_OF_A_FEATURE)


def _has_area(member: Any) -> bool:
    """Whether this is a polygon or multipolygon with an area, if need be after repair."""
    members = shapes.parts(member) if hasattr(member, "geom_type") else []
    if not members or not all(isinstance(part, Polygon) for part in members):
        return False
    return bool(np.isfinite(member.area) and (member.area > 0 or shapes.repaired(member).area > 0))


def _mended(member: shapes.Geometry) -> shapes.Geometry:
    warnings.warn("An invalid polygon of the plant was repaired.", stacklevel=4)
    return shapes.repaired(member)


def _shares(capacity: Any, count: int) -> np.ndarray:
    """Capacities checked and scaled to sum to 1."""
    try:
        values = np.array(capacity, dtype=float)
    except (TypeError, ValueError):
        raise InputError("Capacities must be numbers.", "capacity") from None
    if values.shape != (count,):
        raise InputError(f"The plant has {count} features but {values.size} capacities. Give one for each.", "capacity")
    _refuse(~(np.isfinite(values) & (values >= 0)), "has a missing or negative capacity. Give it 0 or more", "capacity")
    if not values.any():
        raise InputError("Every capacity is 0. At least one must be above 0.", "capacity")
    return values / values.sum()


def _refuse(faulty: Any, problem: str, option: str) -> None:
    """Raise an InputError that names the faulty items, if there are any."""
    if np.any(faulty):
        raise InputError(f"The plant's item {listing(np.flatnonzero(faulty))} (counting from 0) {problem}.", option)
