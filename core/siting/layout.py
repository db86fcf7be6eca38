"""The blocks, and the rectangle, that ramp least."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from scipy import ndimage
from shapely.geometry import Polygon, box
from shapely.ops import unary_union
from shapely.prepared import prep

from ..errors import InputError
from ..geometry import shapes
from ..geometry.plant import Plant
from ..models.covariance import Climate
from ..motion.vector import CloudMotion
from ..progress import Progress
from . import variance
from .ground import Cells, Ground

_MOST_CANDIDATES = 2000
_RESTARTS = 6
_SPREADS = 5
_ASPECTS = (1, 1.5, 2, 3, 4, 6, 8)


def best_subset(covariance: np.ndarray, count: int, pull: np.ndarray | float = 0.0) -> np.ndarray:
    """The `count` places whose sum has the least variance, plus twice their `pull`: by exchanges from seeded starts."""
    rng, own = np.random.default_rng(0), np.diag(covariance)

    def cost(chosen: np.ndarray) -> float:
        return float(covariance[np.ix_(chosen, chosen)].sum() + 2 * np.broadcast_to(pull, own.shape)[chosen].sum())

    def improved(chosen: np.ndarray) -> np.ndarray:
        while True:
            field = covariance[chosen].sum(axis=0) + pull
            gain = (2 * field + own) - (2 * field - own)[chosen, None] - 2 * covariance[chosen]
            gain[:, chosen] = 0
            leaving, joining = np.unravel_index(gain.argmin(), gain.shape)
            if gain[leaving, joining] > -1e-9:
                return chosen
            chosen[leaving] = joining

    return np.sort(min((improved(rng.choice(len(own), count, replace=False)) for _ in range(_RESTARTS)), key=cost))


@dataclass(frozen=True, eq=False)
class Planner:
    """A new plant of `area` m² in `count` square blocks, which is `share` of the capacity beside the `existing`."""

    climate: Climate
    ground: Ground
    area: float
    count: int
    existing: Plant | None
    share: float

    @property
    def side(self) -> float:
        return float(np.sqrt(self.area / self.count))

    @cached_property
    def free(self) -> shapes.Geometry:
        return (
            unary_union(self.ground.land).difference(unary_union(self.ground.taken))
            if self.ground.taken
            else unary_union(self.ground.land)
        )

    @cached_property
    def _holder(self) -> shapes.Geometry:
        return prep(self.free.buffer(1e-3))

    @cached_property
    def open_spots(self) -> np.ndarray:
        """Places to build around, those with the most room first; on a tie, the one nearest the land's middle."""
        low, high = self.ground.bounds
        cells = Cells.covering(low, high, (high - low).max() / 201)
        room = ndimage.distance_transform_cdt(np.pad(self.ground.buildable(cells), 1))[1:-1, 1:-1]
        xy, room = cells.centres()[room > 0], room[room > 0]
        if self.free.area < self.area or not len(xy):
            raise InputError(
                f"The plant needs {self.area / 1e4:,.1f} ha, and {self.free.area / 1e4:,.1f} ha may be built on.",
                "new_capacity",
            )
        return xy[np.lexsort((np.hypot(*(xy - xy.mean(axis=0)).T), -room))]

    def blocks_within(self, radius: float) -> np.ndarray:
        """The centres of whole blocks on free ground; over a wide reach, a lattice of them."""
        anchor, (low, high) = self.open_spots[0], self.ground.bounds
        reached = min(self.free.area, np.pi * radius**2)
        spacing = self.side * max(int(np.ceil(np.sqrt(reached / _MOST_CANDIDATES) / self.side)), 1)
        origin = anchor + self.side / 2 * (round(np.sqrt(self.count)) % 2 == 0)
        first, last = (
            np.rint((edge - origin) / spacing)
            for edge in (np.maximum(low, anchor - radius), np.minimum(high, anchor + radius))
        )
        columns, rows = (last - first + 1).astype(int)
        cells = Cells(origin + (first - 0.5) * spacing, spacing, (columns, rows))
        xy = cells.centres()[self.ground.buildable(cells)]
        xy = xy[np.hypot(*(xy - anchor).T) <= radius]
        return xy[[self._holder.contains(block) for block in self.squares(xy)]] if len(xy) else xy

    def squares(self, xy: np.ndarray) -> list[Polygon]:
        return [box(*(centre - self.side / 2), *(centre + self.side / 2)) for centre in xy]

    def layouts(self, progress: Progress) -> list[np.ndarray]:
        """The blocks' centres: the most compact, and then the best within ever wider reaches."""
        anchor, radius = self.open_spots[0], np.sqrt(self.area)
        widest = max(np.hypot(*(shapes.vertices(self.ground.land) - anchor).T).max(), radius)
        while len(near := self.blocks_within(radius)) < self.count:
            if radius > widest:
                raise InputError(
                    f"Only {len(near)} of the {self.count} blocks, each {self.side:.0f} m wide, fit on the land. Ask "
                    "for more, smaller blocks or less capacity.",
                    "blocks",
                )
            radius *= 1.2
        found = [near[np.argsort(np.abs(near - anchor).max(axis=1), kind="stable")[: self.count]]]
        for reach in progress.each(np.unique(np.geomspace(radius, max(widest, radius), _SPREADS)).tolist()):
            xy = self.blocks_within(reach)
            if len(xy) >= self.count:
                best = xy[
                    best_subset(
                        self._covariance(xy), self.count, self._pull(xy) * self.count * (1 - self.share) / self.share
                    )
                ]
                found += [best] if self.variance(best) < 0.999 * self.variance(found[-1]) else []
        return found

    def _covariance(self, xy: np.ndarray) -> np.ndarray:
        """Blocks stand on a lattice, so each separation is computed once."""
        steps = np.rint((xy - xy[0]) / self.side) @ [1, 2**20]
        lags, inverse = np.unique(steps[:, None] - steps, return_inverse=True)
        north = np.rint(lags / 2**20)
        apart = np.column_stack([lags - north * 2**20, north]) * self.side
        return variance.between_squares(self.climate, apart, self.side)[inverse].reshape(len(xy), -1)

    def _pull(self, xy: np.ndarray) -> np.ndarray:
        """Each block's covariance with the existing plants."""
        if self.existing is None:
            return np.zeros(len(xy))
        patches = self.existing.patches.merged(max(self.side / 2, np.sqrt(self.existing.area / 400)))
        return np.array([self.climate.correlation(centre - patches.xy, self.side) @ patches.weight for centre in xy])

    @cached_property
    def _existing_variance(self) -> float:
        return variance.of_plant(self.climate, self.existing) if self.existing else 0

    def _together(self, own: float, pull: float) -> float:
        rest = self._existing_variance
        return self.share**2 * own + (1 - self.share) * (2 * self.share * pull + (1 - self.share) * rest)

    def variance(self, xy: np.ndarray) -> float:
        """Of the blocks together with the existing plants, as a share of a point's."""
        return self._together(self._covariance(xy).mean(), self._pull(xy).mean())

    def rectangles(self) -> list[dict[str, object]]:
        """For each aspect ratio, the bearing of the long side that ramps least on its own and, if any does, fits."""
        spots, found = self.open_spots[:: len(self.open_spots) // 300 + 1], []
        for aspect in _ASPECTS:
            length, width = np.sqrt(self.area * aspect), np.sqrt(self.area / aspect)
            corners = np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)]) * (length, width) / 2
            tried = sorted(
                (variance.of_rectangle(self.climate, length, width, bearing), bearing) for bearing in range(0, 180, 10)
            )
            options = (
                (kept, bearing, Polygon(corners @ CloudMotion(1, bearing).axes.T + spot))
                for kept, bearing in tried
                for spot in spots
            )
            first = next(options)
            kept, bearing, shape = next(
                (option for option in chain([first], options) if self._holder.contains(option[2])), first
            )
            found.append(
                {
                    "aspect": float(aspect),
                    "bearing": float(bearing),
                    "length": length,
                    "width": width,
                    "fits": self._holder.contains(shape),
                    "rov": kept**0.5,
                    "worst_rov": tried[-1][0] ** 0.5,
                    "shape": shape,
                }
            )
        return found
