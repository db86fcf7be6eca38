"""Finds the likeliest arrangement of the channels over the stated positions.

Channel i is stated at position i. `place` gives each channel's position, and its argsort each position's occupant.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csgraph

from ..progress import Progress
from .evidence import NOISE, Evidence

# What a move costs before any evidence, in nats. If one channel in twenty is swapped, half of them with one of some
# six neighbours, the odds against one such swap are about e⁶, which its two channels share.
_MOVE = 3.0
_FARTHER = 0.8  # more for each factor e in distance, since there are more places far away
# Noise, and the weight of the prior: broad predictions are faint, so it is made fainter too.
_BROADLY = ((100, 0.03), (100, 0.03), (100, 0.03), (30, 0.08), (10, 0.15), (3, 0.25), (1, 0.3), (0.3, 0.3))
_MOST_ROUNDS = 8
_ADJACENT = 4  # nearest positions


class Search:
    """The evidence of several windows, pooled with the belief that most labels are right.

    Parameters
    ----------
    evidence : Sequence[Evidence]
        Of one window or more.
    progress : Progress
        Only asked whether to go on.
    """

    def __init__(self, evidence: Sequence[Evidence], progress: Progress) -> None:
        self.evidence, self._progress = evidence, progress
        xy = evidence[0].xy
        self.stated = np.arange(len(xy))
        distance = np.hypot(*(xy[:, None] - xy).transpose(2, 0, 1))
        nearest = np.sort(distance, axis=1)
        spacing = np.maximum(nearest[:, 1], np.median(nearest[:, 1]) + 1e-3)
        self.prior = _MOVE + _FARTHER * np.log(np.maximum(distance / np.sqrt(np.outer(spacing, spacing)), 1))
        np.fill_diagonal(self.prior, 0)
        self._adjacent = distance <= nearest[:, [min(_ADJACENT, len(xy) - 1)]]
        # Any channel is better predicted amid others than at an edge. That must not lure it to a vacant position, so
        # the absent channel, which would take its place, pays the difference.
        self.vacancy = np.zeros(distance.shape)
        for each in evidence:
            expected, absent = each.expected_cost(self.stated), ~each.spectra.present
            self.vacancy[absent] += np.maximum(expected - expected[absent, None], 0)

    def cost(self, place: np.ndarray) -> float:
        """The cost of a whole arrangement."""
        self._progress(0)
        occupant = np.argsort(place)
        seen = sum(each.cost(occupant).sum(dtype=float) for each in self.evidence)
        return float(seen + (self.prior + self.vacancy)[self.stated, place].sum())

    def moves(self, place: np.ndarray) -> np.ndarray:
        """What the windows say against each channel's moving to each position, as (channels, positions)."""
        return self._seen(place, NOISE) + self.vacancy - self.vacancy[self.stated, place][:, None]

    def descend(self, place: np.ndarray) -> np.ndarray:
        """Move channels for as long as that lowers the cost."""
        for _ in range(_MOST_ROUNDS):
            costs = self.moves(place) + self.prior
            better = self._best_of(place, linear_sum_assignment(costs)[1])
            if np.array_equal(better, place):
                better = self._best_of(place, swapped(place, costs))
            if np.array_equal(better, place):
                break
            place = better
        return place

    def explore(self, place: np.ndarray) -> np.ndarray:
        """Like `descend`, but also out of arrangements in which wrong neighbours support each other.

        A block that is wrong as a whole fits itself. So the channels are first placed by predictions that draw on much
        of the plant, and then by ever more local ones.
        """
        broad = place
        for noise, weight in _BROADLY:
            broad = linear_sum_assignment(self._seen(broad, noise) + weight * (self.prior + self.vacancy))[1]
        return self.descend(self._best_of(self.descend(place), self.descend(broad)))

    def _seen(self, place: np.ndarray, noise: float) -> np.ndarray:
        """The windows' own part of `moves`."""
        self._progress(0)
        return np.sum([each.moves(np.argsort(place), noise) for each in self.evidence], axis=0)[place]

    def _best_of(self, place: np.ndarray, proposed: np.ndarray) -> np.ndarray:
        """Take from a proposed arrangement the cycles of moves, alone or with those beside them, that pay."""
        if np.array_equal(place, proposed):
            return place
        cost = self.cost(place)
        for together in (False, True):
            for channels in groups(place, proposed, self._adjacent if together else None):
                trial = place.copy()
                trial[channels] = proposed[channels]
                trial_cost = self.cost(trial)
                if trial_cost < cost:
                    place, cost = trial, trial_cost
        return place


def groups(place: np.ndarray, other: np.ndarray, adjacent: np.ndarray | None = None) -> list[np.ndarray]:
    """The channels of each cycle by which two arrangements differ; cycles at `adjacent` positions are joined."""
    differing = np.flatnonzero(place != other)
    if not len(differing):
        return []
    linked = place[differing, None] == other[differing]
    if adjacent is not None:
        linked |= adjacent[np.ix_(place[differing], place[differing])]
    count, labels = csgraph.connected_components(linked, directed=False)
    return [differing[labels == label] for label in range(count)]


def swap_costs(place: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """From costs as (channels, positions), what it costs each pair of channels to change places."""
    one_way = costs[:, place] - costs[np.arange(len(place)), place][:, None]
    return one_way + one_way.T


def swapped(place: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """The arrangement after every swap that pays and is the best for both of its channels."""
    swaps, channels = swap_costs(place, costs), np.arange(len(place))
    partner = swaps.argmin(axis=1)
    return np.where((partner[partner] == channels) & (swaps[channels, partner] < 0), place[partner], place)
