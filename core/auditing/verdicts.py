"""How sure the place of each channel is."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .evidence import Evidence
from .health import quantile
from .search import Search, groups, swap_costs, swapped

CONFIRMED, MOVED, DOUBTFUL, UNTESTABLE = "confirmed", "moved", "doubtful", "untestable"
_TOLD_APART = np.log(20)  # the odds at which the windows tell two places apart
_SURE = np.log(4)  # the odds that a cycle of moves needs against the stated places
_ILL_FITTING = 4.0  # times the misfit expected at a position; sound channels of the measured networks reach about this
_UNEXPLAINED = 0.8  # a channel is unrelated if it leaves this share of its power unexplained at every position
_POLISHING_ROUNDS = 4
_LARGEST_EXPONENT = 50


@dataclass(frozen=True, eq=False)
class Verdicts:
    """The audit's findings on positions, with a value for each channel. docs/library.md describes them.

    Attributes
    ----------
    rivals : np.ndarray
        As (channels, positions): those that the windows cannot tell from a channel's `place`.
    """

    place: np.ndarray
    verdict: np.ndarray
    confidence: np.ndarray
    rivals: np.ndarray
    misfit_stated: np.ndarray
    misfit_fitted: np.ndarray
    windows: np.ndarray
    agreeing: np.ndarray

    @classmethod
    def untested(cls, count: int) -> Verdicts:
        """The findings without any window."""
        unknown, none, verdict = np.full(count, np.nan), np.zeros(count, int), np.full(count, UNTESTABLE, object)
        return cls(np.arange(count), verdict, unknown, np.zeros((count, count), bool), unknown, unknown, none, none)


def judge(search: Search, place: np.ndarray) -> Verdicts:
    """Keep the moves that are sure, and weigh each channel's place against every other.

    Parameters
    ----------
    search : Search
        The pooled evidence.
    place : np.ndarray
        Each channel's position in the likeliest arrangement.

    Returns
    -------
    Verdicts
        Moves that are likely but not sure are undone, and their channels are doubtful.
    """
    stated = search.stated
    place, moves = _polished(search, place)
    odds_of_cycle = np.full(len(place), np.inf)
    likeliest, place = place, place.copy()
    for cycle in groups(likeliest, stated):
        odds_of_cycle[cycle] = (moves + search.prior)[cycle, cycle].sum() - search.prior[cycle, likeliest[cycle]].sum()
        if odds_of_cycle[cycle[0]] < _SURE:
            place[cycle] = cycle
    unsure = place != likeliest
    occupant, moved = np.argsort(place), place != stated
    each_moves = [each.moves(occupant)[place] for each in search.evidence]
    moves = search.moves(place) if unsure.any() else moves

    # Each swap with another channel is a rival to the arrangement, and so is undoing a longer cycle.
    odds = swap_costs(place, moves + search.prior)
    is_longer = likeliest[likeliest] != stated
    np.fill_diagonal(odds, np.where(is_longer, np.where(unsure, -odds_of_cycle, odds_of_cycle), np.inf))
    against = np.exp(-np.clip(odds, -_LARGEST_EXPONENT, _LARGEST_EXPONENT)).sum(axis=1)
    # The close calls are mostly those where the model fits ill. Trials bear out the root of their odds, not the odds.
    confidence = 1 / (1 + np.sqrt(against))
    rivals = (swap_costs(place, np.sum(each_moves, axis=0)) < _TOLD_APART)[:, occupant]
    rivals[stated, place] = False

    present = np.array([each.spectra.present for each in search.evidence])
    windows = present.sum(axis=0)
    ill_fitting = fitting_ill(search, place)
    verdict = np.select(
        [moved, ill_fitting | unsure | (confidence < 0.5) & (windows > 0), (windows == 0) | rivals.any(axis=1)],
        [MOVED, DOUBTFUL, UNTESTABLE],
        CONFIRMED,
    ).astype(object)
    confidence = np.where(ill_fitting, np.minimum(confidence, 0.5), confidence)
    favouring = [
        np.where(moved, each[stated, stated] > 0, (swap_costs(place, each) >= 0).all(axis=1)) for each in each_moves
    ]
    return Verdicts(
        place,
        verdict,
        np.where((windows > 0) | moved, confidence, np.nan),
        rivals & (windows > 0)[:, None],
        _misfits(search, stated),
        _misfits(search, place),
        windows,
        (present & favouring).sum(axis=0),
    )


def fitting_ill(search: Search, place: np.ndarray) -> np.ndarray:
    """Which channels fit far worse than their places lead one to expect, in most windows."""
    excess = [excess_misfit(each, np.argsort(place))[place] for each in search.evidence]
    return quantile(np.transpose(excess), 0.5) > _ILL_FITTING


def excess_misfit(evidence: Evidence, occupant: np.ndarray) -> np.ndarray:
    """At each position, the misfit over the one expected there; 1 at the median, and NaN without a signal. [-]"""
    excess = evidence.misfit(evidence.cost(occupant) - evidence.expected_cost(occupant))
    excess[~evidence.spectra.present[occupant]] = np.nan
    return excess / np.nanmedian(excess)


def unrelated(evidence: Evidence, place: np.ndarray, uncorrelated: np.ndarray) -> np.ndarray:
    """Which channels fit at no position, and either should where they are or are `uncorrelated` with all others."""
    occupant = np.argsort(place)
    suspect = (excess_misfit(evidence, occupant) > _ILL_FITTING) | uncorrelated[occupant]
    if suspect.any():
        suspect &= evidence.misfit(evidence.cost(occupant) + evidence.moves(occupant).min(axis=1)) > _UNEXPLAINED
    return suspect[place]


def _polished(search: Search, place: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The arrangement after the swaps that pay by the pair's own fit, and its `moves`.

    The search's cost also counts how well a channel predicts its neighbours, which one with a late clock does better
    a little way downwind.
    """
    moves = search.moves(place)
    for _ in range(_POLISHING_ROUNDS):
        better = swapped(place, moves + search.prior)
        if np.array_equal(better, place):
            break
        place, moves = better, search.moves(better)
    return place, moves


def _misfits(search: Search, place: np.ndarray) -> np.ndarray:
    """Each channel's misfit in an arrangement, as the median over the windows that have it. [-]"""
    occupant = np.argsort(place)
    misfits = [np.where(e.spectra.present, e.misfit(e.cost(occupant))[place], np.nan) for e in search.evidence]
    return quantile(np.array(misfits, float).T, 0.5)
