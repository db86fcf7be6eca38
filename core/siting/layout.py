"""The blocks, and the rectangle, that ramp least."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage
from shapely.geometry import Polygon, box
from shapely.ops import unary_union
from shapely.prepared import prep

from ..errors import InputError
from ..geometry import shapes
from ..geometry.plant import Plant
from ..motion.vector import CloudMotion
from ..progress import Progress
from . import variance
from .exchange import best_subset
from .ground import Cells, Ground
from .new_plant import combined_pairs, merged_patches
from .variance import Correlated, Pairs

_MOST_CANDIDATES = 2000  # places for blocks in one search
_SPREADS = 5  # radii within which a layout is sought
_RADIUS_GROWTH = 1.2  # until the most compact layout has room
_WORTHWHILE = 0.999  # a wider layout is kept only if its variance is under this share of the last one's
_TOLERANCE = 1e-3  # m by which a block may overhang, so that rounding does not reject one on the boundary
_ROOM_CELLS = 201  # across the land, to find where there is most room
_ROW_KEY = 2**20  # packs a lattice step into one number, east + north × this
_ASPECTS = (1, 1.5, 2, 3, 4, 6, 8)  # of rectangles: length over width
_BEARINGS = range(0, 180, 10)  # degrees
_RECTANGLE_SPOTS = 300  # places at which a rectangle is tried, at most


@dataclass(frozen=True, eq=False)
class Planner:
    """Finds the shapes in which a new plant ramps least.

    Attributes
    ----------
    climate : Correlated
        Gives K, the correlation of two places' ramps.
    ground : Ground
        Where it may be built.
    area : float
        Of the new plant. [m²]
    count : int
        The number of equal square blocks that it is made of.
    existing : Plant | None
        The plants whose output it adds to, if any.
    share : float
        The new plant's share of the combined capacity; 1 if it stands alone. [-]
    """

    climate: Correlated
    ground: Ground
    area: float
    count: int
    existing: Plant | None
    share: float

    @property
    def side(self) -> float:
        """The side of one block. [m]"""
        return float(np.sqrt(self.area / self.count))

    @cached_property
    def free(self) -> shapes.Geometry:
        """The land that is not taken. [m]"""
        land = unary_union(self.ground.land)
        if self.ground.taken:
            return land.difference(unary_union(self.ground.taken))
        return land

    @cached_property
    def _prepared_free(self) -> shapes.Geometry:
        """The free land, prepared for many tests of whether it contains a shape."""
        return prep(self.free.buffer(_TOLERANCE))

    @cached_property
    def open_spots(self) -> np.ndarray:
        """Places to build around [m], those with most room first; on a tie, the nearest to the land's middle."""
        low, high = self.ground.bounds
        cells = Cells.covering(low, high, (high - low).max() / _ROOM_CELLS)
        room = ndimage.distance_transform_cdt(np.pad(self.ground.buildable(cells), 1))[1:-1, 1:-1]
        xy, room = cells.centres()[room > 0], room[room > 0]
        if self.free.area < self.area or not len(xy):
            raise InputError(
                f"The plant needs {self.area / 1e4:,.1f} ha, and {self.free.area / 1e4:,.1f} ha may be built on.",
                "new_capacity",
            )
        return xy[np.lexsort((np.hypot(*(xy - xy.mean(axis=0)).T), -room))]

    def blocks_within(self, radius: float) -> np.ndarray:
        """The places on a lattice where a whole block fits on free land.

        Parameters
        ----------
        radius : float
            How far to look from the most open spot. Over a large area the lattice is thinned. [m]

        Returns
        -------
        np.ndarray
            The blocks' centres as (blocks, 2). [m]
        """
        anchor, (low, high) = self.open_spots[0], self.ground.bounds
        reached = min(self.free.area, np.pi * radius**2)
        spacing = self.side * max(int(np.ceil(np.sqrt(reached / _MOST_CANDIDATES) / self.side)), 1)
        origin = anchor
        if round(np.sqrt(self.count)) % 2 == 0:
            # A compact plant with an even number of blocks a side has a corner at its middle, not a block.
            origin = anchor + self.side / 2
        first = np.rint((np.maximum(low, anchor - radius) - origin) / spacing)
        last = np.rint((np.minimum(high, anchor + radius) - origin) / spacing)
        columns, rows = (last - first + 1).astype(int)
        cells = Cells(origin + (first - 0.5) * spacing, spacing, (columns, rows))
        xy = cells.centres()[self.ground.buildable(cells)]
        xy = xy[np.hypot(*(xy - anchor).T) <= radius]
        return xy[[self._prepared_free.contains(block) for block in self.squares(xy)]] if len(xy) else xy

    def squares(self, xy: np.ndarray) -> list[Polygon]:
        """The outlines of the blocks centred at `xy`. [m]"""
        return [box(*(centre - self.side / 2), *(centre + self.side / 2)) for centre in xy]

    def layouts(self, progress: Progress) -> list[np.ndarray]:
        """The most compact layout, and then the best within ever wider circles, each ramping less than the last.

        Parameters
        ----------
        progress : Progress
            Told how far the work is, and able to cancel it.

        Returns
        -------
        list[np.ndarray]
            Each layout's block centres as (blocks, 2). InputError is raised if the blocks do not fit. [m]

        References
        ----------
        docs/methods.md, "Choosing a layout".
        """
        anchor, radius = self.open_spots[0], np.sqrt(self.area)
        widest = max(np.hypot(*(shapes.vertices(self.ground.land) - anchor).T).max(), radius)
        while len(near := self.blocks_within(radius)) < self.count:
            if radius > widest:
                raise InputError(
                    f"Only {len(near)} of the {self.count} blocks, each {self.side:.0f} m wide, fit on the land. Ask "
                    "for more, smaller blocks or less capacity.",
                    "blocks",
                )
            radius *= _RADIUS_GROWTH
        found = [near[np.argsort(np.abs(near - anchor).max(axis=1), kind="stable")[: self.count]]]
        for reach in progress.each(np.unique(np.geomspace(radius, max(widest, radius), _SPREADS)).tolist()):
            xy = self.blocks_within(reach)
            if len(xy) >= self.count:
                pull = self._covariance_with_existing(xy) * self.count * (1 - self.share) / self.share
                best = xy[best_subset(self._covariance(xy), self.count, pull)]
                if self.variance(best) < _WORTHWHILE * self.variance(found[-1]):
                    found.append(best)
        return found

    def _separations(self, xy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The few different separations of blocks on a lattice [m], and which of them each pair of blocks has."""
        steps = np.rint((xy - xy[0]) / self.side) @ [1, _ROW_KEY]
        lags, inverse = np.unique(steps[:, None] - steps, return_inverse=True)
        north = np.rint(lags / _ROW_KEY)
        return np.column_stack([lags - north * _ROW_KEY, north]) * self.side, inverse.ravel()

    def _covariance(self, xy: np.ndarray) -> np.ndarray:
        """The covariance of every pair of blocks."""
        apart, inverse = self._separations(xy)
        return variance.between_squares(self.climate, apart, self.side)[inverse].reshape(len(xy), -1)

    def _covariance_with_existing(self, xy: np.ndarray) -> np.ndarray:
        """Each block's covariance with the existing plants."""
        if self.existing is None:
            return np.zeros(len(xy))
        patches = merged_patches(self.existing, self.side)
        return np.array([self.climate.correlation(centre - patches.xy, self.side) @ patches.weight for centre in xy])

    @cached_property
    def _existing_variance(self) -> float:
        return variance.of_plant(self.climate, self.existing) if self.existing else 0

    def variance(self, xy: np.ndarray) -> float:
        """The ramp variance of the new blocks and the existing plants together.

            s² · new + 2 s (1 − s) · covariance + (1 − s)² · existing,   s being `share`

        Parameters
        ----------
        xy : np.ndarray
            The blocks' centres as (blocks, 2), on the lattice of `blocks_within`. [m]

        Returns
        -------
        float
            As a share of a point's ramp variance. [-]
        """
        new = self._covariance(xy).mean()
        between = self._covariance_with_existing(xy).mean()
        rest = 1 - self.share
        return self.share**2 * new + rest * (2 * self.share * between + rest * self._existing_variance)

    def pairs(self, xy: np.ndarray) -> Iterator[Pairs]:
        """The terms of `variance`, to be summed under any weather."""
        apart, inverse = self._separations(xy)
        new = variance.square_pairs(apart, np.bincount(inverse) / len(inverse), self.side)
        return combined_pairs(new, xy, self.side, self.existing, self.share)

    def rectangles(self) -> list[dict[str, object]]:
        """For each aspect ratio, the rectangle that ramps least on its own among those that fit on the land.

        Returns
        -------
        list[dict[str, object]]
            `aspect`; the long side's `bearing` [°]; `length` and `width` [m]; `fits`, which is False if no bearing
            does and the best is given anyway; `rov`, and the `worst_rov` of any bearing [-]; and the `shape` [m].
        """
        found = []
        for aspect in _ASPECTS:
            length, width = np.sqrt(self.area * aspect), np.sqrt(self.area / aspect)
            tried = sorted(
                (variance.of_rectangle(self.climate, length, width, bearing), bearing) for bearing in _BEARINGS
            )
            kept, bearing, shape = self._first_that_fits(length, width, tried)
            found.append(
                {
                    "aspect": float(aspect),
                    "bearing": float(bearing),
                    "length": length,
                    "width": width,
                    "fits": self._prepared_free.contains(shape),
                    "rov": kept**0.5,
                    "worst_rov": tried[-1][0] ** 0.5,
                    "shape": shape,
                }
            )
        return found

    def _first_that_fits(
        self, length: float, width: float, tried: list[tuple[float, int]]
    ) -> tuple[float, int, Polygon]:
        """The first (variance, bearing) at which a rectangle fits somewhere, with its shape; else the very first."""
        spots = self.open_spots[:: len(self.open_spots) // _RECTANGLE_SPOTS + 1]
        corners = np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)]) * (length, width) / 2

        def rectangle(bearing: int, centre: np.ndarray) -> Polygon:
            return Polygon(corners @ CloudMotion(1, bearing).axes.T + centre)

        for kept, bearing in tried:
            for spot in spots:
                shape = rectangle(bearing, spot)
                if self._prepared_free.contains(shape):
                    return kept, bearing, shape
        kept, bearing = tried[0]
        return kept, bearing, rectangle(bearing, spots[0])
