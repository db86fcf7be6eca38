"""Searches for the channels' places and for the clouds' motion in turn, since each needs the other."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..progress import Progress
from .choosing import Candidate
from .evidence import Clouds, Evidence
from .refitting import refit
from .search import Search, swap_costs
from .verdicts import Verdicts, fitting_ill, judge, unrelated

_MOST_PASSES = 3  # of each kind
_BLOCK_LEFT = 0.03  # if a larger share of the channels fits ill, they may be the rim of a block that is still wrong
_SOUND_BEFORE, _SOUND_AFTER = 0.5, 0.9  # shares of the channels that are surely in place before and after a search
_TELLING = 5.0  # nats: a window must say this much against the median swap of two channels


def locate(chosen: Mapping[Candidate, Clouds], xy: np.ndarray, progress: Progress) -> tuple[Verdicts, np.ndarray]:
    """Find where the channels fit.

    Parameters
    ----------
    chosen : Mapping[Candidate, Clouds]
        The windows, with their clouds under the stated positions. Each gets its final motion, reason and `used`.
    xy : np.ndarray
        The stated positions as (channels, 2), east and north. [m]
    progress : Progress
        Told how far the work is, and able to cancel it.

    Returns
    -------
    tuple[Verdicts, np.ndarray]
        The findings, and which channels are unrelated to the others in most of their windows.
    """
    untested = Verdicts.untested(len(xy)), np.zeros(len(xy), bool)
    if not chosen:
        return untested
    place = np.arange(len(xy))
    plain = {candidate: Evidence(candidate.spectra(), xy, clouds) for candidate, clouds in chosen.items()}
    for done in range(_MOST_PASSES):
        timed = [each.timed(np.argsort(place), _SOUND_BEFORE) for each in plain.values()]
        search = Search(timed, progress.part(done / (2 * _MOST_PASSES), 1))
        before, place = place, search.explore(place)
        if np.array_equal(place, before):
            break
        plain = _estimated_again(plain, place)
        if fitting_ill(search, place).mean() < _BLOCK_LEFT:
            break

    for done in range(_MOST_PASSES, 2 * _MOST_PASSES):
        refitted = {candidate: _refitted(each, candidate, place) for candidate, each in plain.items()}
        # A window is judged only now, so that wrong labels cannot have it thrown away.
        for candidate in [candidate for candidate, each in refitted.items() if not _is_telling(each, place)]:
            candidate.reason = "The channels fit about as well at each other's positions as at their own."
            del plain[candidate], refitted[candidate]
        if not refitted:
            return untested
        search = Search(list(refitted.values()), progress.part(done / (2 * _MOST_PASSES), 1))
        before, place = place, search.descend(place)
        if np.array_equal(place, before):
            break
        plain = _estimated_again(plain, place)

    for candidate in plain:
        candidate.used = True
        if not (candidate.found and candidate.found.reliable):
            candidate.reason = "Its motion is only rough, but it tells most positions apart."
    found = judge(search, place)
    return found, found.windows < np.sum([candidate.present for candidate in plain], axis=0) / 2


def _estimated_again(evidence: Mapping[Candidate, Evidence], place: np.ndarray) -> dict[Candidate, Evidence]:
    """Each window's evidence under the motion that it shows with the channels at `place`."""
    return {
        candidate: Evidence(each.spectra, each.xy, candidate.clouds(each.xy[place]) or each.clouds)
        for candidate, each in evidence.items()
    }


def _refitted(evidence: Evidence, candidate: Candidate, place: np.ndarray) -> Evidence:
    """A window's evidence with its model fitted to an arrangement, and without the channels that fit nowhere."""
    occupant = np.argsort(place)
    fitted = refit(evidence.timed(occupant, _SOUND_AFTER), occupant).timed(occupant, _SOUND_AFTER)
    strangers = unrelated(fitted, place, candidate.uncorrelated)
    return Evidence(fitted.spectra.without(strangers), fitted.xy, fitted.clouds) if strangers.any() else fitted


def _is_telling(evidence: Evidence, place: np.ndarray) -> bool:
    """Whether a window can tell most positions apart at all."""
    present = evidence.spectra.present
    if present.sum() < 2:
        return False
    swaps = swap_costs(place, evidence.moves(np.argsort(place))[place])[np.ix_(present, present)]
    return bool(np.median(swaps[np.triu_indices(len(swaps), 1)]) > _TELLING)
