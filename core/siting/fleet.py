"""How much the ramps of dispersed systems cancel, as a whole and in groups.

With capacity shares w and the correlation K between the ramps of two places, a fleet's ramp variance is wᵀKw times
that of a point. For polygons, K is the mean over their places, so a system's own K is below 1: its own smoothing.
The sums Kw are the costly part, so they are made once and passed on.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..geometry.chords import cluster_means
from ..geometry.clusters import clusters_of
from ..geometry.outline import Outline
from ..geometry.pair_sums import DIRECT_PLACES, Correlation, direct_sums, pair_sums
from ..geometry.plant import Plant
from ..progress import SILENT, Progress

NO_GROUP = -1
_TURNS = np.arange(0, 180, 7.5)  # degrees; the opposite wind gives the same ramps


@dataclass(frozen=True, eq=False)
class Systems:
    """The points or the single polygons of a plant that carry capacity.

    Attributes
    ----------
    xy : ndarray (n, 2)
        Their centres. [m]
    weights : ndarray (n,)
        Their shares of the capacity. [-]
    item : ndarray (n,)
        The item of the plant that each is a part of.
    outline : Outline or None
        The polygons, one to a feature; None for points. [m]
    """

    xy: np.ndarray
    weights: np.ndarray
    item: np.ndarray
    outline: Outline | None

    @classmethod
    def of(cls, plant: Plant) -> Systems:
        """A feature of several parts shares its capacity among them by area."""
        if not plant.outline:
            item = np.flatnonzero(plant.weights)
            return cls(plant.centres[item], plant.weights[item], item, None)
        weights = plant.outline.part_shares(plant.weights)
        outline = plant.outline.of_parts(weights > 0)
        return cls(outline.centres, weights[weights > 0], plant.outline.feature_of_part[weights > 0], outline)

    def turned(self, degrees: np.ndarray) -> Systems:
        """Each turned clockwise about the origin by its own angle."""
        outline = self.outline
        if outline:
            of_edge = degrees[outline.part]
            outline = replace(outline, start=_turned(outline.start, of_edge), end=_turned(outline.end, of_edge))
        return replace(self, xy=_turned(self.xy, degrees), outline=outline)

    def ranked_turns(self, group: np.ndarray, count: int, law: Correlation, progress: Progress) -> np.ndarray:
        """For each of `count` groups, clockwise turns of the wind from the gentlest ramps to the harshest. [°]"""
        laws: list[Correlation] = [partial(_under_turned_wind, law, turn) for turn in _TURNS]
        sums, _ = self.sums(group, laws, progress)
        return _TURNS[np.argsort(self.means(sums, group, count).T, kind="stable")]

    def means(self, sums: np.ndarray, group: np.ndarray, count: int) -> np.ndarray:
        """Each law's mean over each group's pairs, wᵀKw / (Σw)², from `sums`; NaN for a group without capacity."""
        share = group_totals(group, count, self.weights)
        totals = [group_totals(group, count, self.weights * row) for row in sums]
        return np.array(totals) / np.where(share > 0, share, np.nan) ** 2

    def sums(self, group: np.ndarray, laws: list[Correlation], progress: Progress = SILENT) -> tuple[np.ndarray, float]:
        """For each i, the sum of wⱼ Kᵢⱼ over the j of its own group, where Kᵢⱼ is the mean over both their areas.

        Parameters
        ----------
        group : ndarray (n,)
            Each one's group, numbered from 0, or `NO_GROUP`.
        laws : list of callable
            The correlation K as a function of separation, such as one for each time scale.
        progress : Progress
            Receives the share done, and may cancel.

        Returns
        -------
        sums : ndarray (laws, n)
            0 for one in no group. [-]
        grain : float
            The distance within which places had to count as one. [m]

        Notes
        -----
        Derived in docs/models.md, "Fleets".
        """
        sums, grain = _point_sums(self.xy, self.weights, group, laws, progress.part(0, 0.4))
        grouped = group != NO_GROUP
        if self.outline is None or not grouped.any():
            return sums, grain
        # Within a cluster of close polygons, the sum over their areas takes the place of that over their centres.
        outline, xy, weights = self.outline.of_parts(grouped), self.xy[grouped], self.weights[grouped]
        cluster = clusters_of(outline, group[grouped])
        as_points, _ = _point_sums(xy, weights, cluster, laws, progress.part(0.4, 0.5))
        means = cluster_means(outline, weights, cluster, laws, progress.part(0.5, 1))
        sums[:, grouped] += means * np.bincount(cluster, weights)[cluster] - as_points
        return sums, grain


def _turned(xy: np.ndarray, degrees: np.ndarray | float) -> np.ndarray:
    """Places turned clockwise about the origin."""
    sine, cosine, east, north = np.sin(np.radians(degrees)), np.cos(np.radians(degrees)), xy[..., 0], xy[..., 1]
    return np.stack([east * cosine + north * sine, north * cosine - east * sine], axis=-1)


def _under_turned_wind(law: Correlation, degrees: float, apart: np.ndarray) -> np.ndarray:
    return law(_turned(apart, -degrees))


def _point_sums(
    xy: np.ndarray, weights: np.ndarray, group: np.ndarray, laws: list[Correlation], progress: Progress
) -> tuple[np.ndarray, float]:
    """`Systems.sums` for points."""
    sums, grain = np.zeros((len(laws), len(group))), 0.0
    sizes = np.bincount(group[group != NO_GROUP])
    large_groups = np.flatnonzero(sizes > DIRECT_PLACES)
    # All small groups are summed pair by pair in one go; each large one needs the faster method on its own.
    in_small = (group != NO_GROUP) & ~np.isin(group, large_groups)
    sums[:, in_small] = direct_sums(xy[in_small], weights[in_small], group[in_small], laws)
    for done, number in enumerate(large_groups):
        members, part = group == number, progress.part(done / len(large_groups), (done + 1) / len(large_groups))
        sums[:, members], merged = pair_sums(xy[members], weights[members], laws, part)
        grain = max(grain, merged)
    return sums, grain


def group_totals(group: np.ndarray, count: int, values: np.ndarray | None = None) -> np.ndarray:
    """The sum of `values` in each of `count` groups, or without `values` the number of members."""
    # bincount takes no negative numbers, so NO_GROUP is moved to a first bin, which is dropped.
    return np.bincount(group + 1, values, count + 1)[1:]
