"""The audit: from periods of clear-sky index to a verdict on each channel's position and health."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import InputError, Note, counted, listing
from ..progress import SILENT, Progress
from . import health
from .choosing import Candidate, choose
from .evidence import Clouds, Evidence
from .refitting import refit
from .search import Search, swap_costs
from .verdicts import DOUBTFUL, UNTESTABLE, Verdicts, judge, unrelated
from .windows import cut

MOST_POSITIONS = 1500  # time and memory grow with their square, and faster
_MOST_PASSES = 3  # of estimating the motions again and searching on
_SOUND_BEFORE, _SOUND_AFTER = 0.5, 0.9  # shares of the channels that are surely in place before and after a search
_TELLING = 5.0  # nats: a window must say this much against the median swap of two channels
_ONE_AXIS = np.cos(np.radians(30))  # winds closer than this, or as close to opposite, are one for the audit
_MANY_WRONG = 0.3  # share of the tested channels
_LEVELLED = 0.002  # gains that nearly all lie this close to 1 were levelled beforehand


@dataclass(frozen=True, eq=False)
class Audit:
    """Where each channel fits.

    Attributes
    ----------
    table : pd.DataFrame
        A row for each sensor id, as in docs/library.md. `confidence` and the misfits are NaN where no window could
        judge the channel.
    windows : pd.DataFrame
        A row for each window: start, end, speed [m/s], toward [°], used and reason.
    warnings : tuple[str, ...]
        What casts doubt on the answer.
    """

    table: pd.DataFrame
    windows: pd.DataFrame
    warnings: tuple[str, ...]


def audit(periods: Sequence[pd.DataFrame], xy: pd.DataFrame, progress: Progress = SILENT) -> Audit:
    """Find the stated position at which each channel fits best, and the channels that are faulty.

    Parameters
    ----------
    periods : Sequence[pd.DataFrame]
        Clear-sky index over time, with columns among the ids of `xy`, and NaN at night and in gaps. [-]
    xy : pd.DataFrame
        The stated positions: the columns x (east) and y (north), indexed by id. [m]
    progress : Progress
        Told how far the work is, and able to cancel it.

    Returns
    -------
    Audit
        Data that shows nothing gives untestable channels and a warning, not an error.

    References
    ----------
    docs/methods.md, "Auditing positions".
    """
    ids, places = _in_order(xy)
    candidates, levels, seconds = [], [], np.zeros((3, len(ids)))
    for window in progress.part(0, 0.2).each(cut(periods, ids)):
        checked = health.check(window)
        candidates.append(Candidate.of(window, checked))
        levels.append(checked.level)
        seconds += [checked.known, checked.dead, checked.stuck]
    chosen = choose(candidates, places, progress.part(0.2, 0.35))
    found, strangers = _locate(chosen, places, progress.part(0.35, 1))

    known, dead, stuck = seconds
    gain = health.gains(np.reshape(levels, (-1, len(ids))), places[found.place])
    state = np.select(
        [known == 0, dead > stuck, stuck > 0, strangers, health.badly_scaled(gain)],
        [health.MISSING, health.DEAD, health.STUCK, health.UNRELATED, health.SCALED],
        health.GOOD,
    )
    table = pd.DataFrame(
        {
            "fits_at": ids[found.place],
            "moved": found.place != np.arange(len(ids)),
            "verdict": np.where(strangers & (found.verdict == UNTESTABLE), DOUBTFUL, found.verdict),
            "confidence": found.confidence,
            "alternatives": [", ".join(sorted(map(str, ids[row]))) for row in found.rivals],
            "distance_m": np.hypot(*(places[found.place] - places).T),
            "misfit_stated": found.misfit_stated,
            "misfit_fitted": found.misfit_fitted,
            "windows": found.windows,
            "agreeing": found.agreeing,
            "health": state,
            "gain": gain,
        },
        ids,
    ).loc[xy.index]
    return Audit(table, _windows_table(candidates), _warnings(table, candidates))


def _in_order(xy: pd.DataFrame) -> tuple[pd.Index, np.ndarray]:
    """The ids and positions [m], in an order and from an origin that depend on the layout alone."""
    if xy.index.has_duplicates:
        twice = xy.index[xy.index.duplicated()].unique()
        raise InputError(f"Several sensors are called {listing(twice)}. Give each an id of its own.", "sensors")
    if len(xy) > MOST_POSITIONS:
        raise InputError(
            f"There are {len(xy):,} sensors, and the audit takes {MOST_POSITIONS:,}. Audit the plant in parts.",
            "sensors",
        )
    places = xy[["x", "y"]].to_numpy(float)
    lost = xy.index[~np.isfinite(places).all(axis=1)]
    if len(lost):
        raise InputError(f"Sensor {listing(lost)} has no finite position. Give it x and y in metres.", "sensors")
    places = np.round(places - places.min(axis=0), 3)
    order = np.lexsort((xy.index.astype(str).to_numpy(str), *places.T))
    return xy.index[order], places[order]


def _locate(chosen: dict[Candidate, Clouds], xy: np.ndarray, progress: Progress) -> tuple[Verdicts, np.ndarray]:
    """Search for the channels' places and for the clouds in turn, since each needs the other.

    Returns
    -------
    tuple[Verdicts, np.ndarray]
        The findings, and which channels are unrelated to the others in most of their windows.
    """
    stated = place = np.arange(len(xy))
    spectra = {candidate: candidate.spectra() for candidate in chosen}
    evidence = {
        each: Evidence(spectra[each], xy, clouds).timed(stated, _SOUND_BEFORE) for each, clouds in chosen.items()
    }
    if evidence:
        place = Search(list(evidence.values()), progress.part(0, 0)).explore(place)
    estimated_at = stated
    for done in range(_MOST_PASSES):
        for candidate in list(evidence):
            if not np.array_equal(place, estimated_at):
                chosen[candidate] = candidate.clouds(xy[place]) or chosen[candidate]
            evidence[candidate] = _refitted(Evidence(spectra[candidate], xy, chosen[candidate]), candidate, place)
            if not _is_telling(evidence[candidate], place):
                candidate.reason = "The channels fit about as well at each other's positions as at their own."
                del evidence[candidate]
        if not evidence:
            return Verdicts.untested(len(xy)), np.zeros(len(xy), bool)
        search = Search(list(evidence.values()), progress.part((done + 1) / (_MOST_PASSES + 1), 1))
        estimated_at, place = place, search.descend(place)
        if np.array_equal(place, estimated_at):
            break
    for candidate in evidence:
        candidate.used = True
    found = judge(search, place)
    offered = np.sum([candidate.present for candidate in evidence], axis=0)
    return found, found.windows < offered / 2


def _refitted(evidence: Evidence, candidate: Candidate, place: np.ndarray) -> Evidence:
    """A window's evidence with its model fitted to an arrangement, and without the channels that fit nowhere."""
    occupant = np.argsort(place)
    tuned = refit(evidence.timed(occupant, _SOUND_AFTER), occupant).timed(occupant, _SOUND_AFTER)
    strangers = unrelated(tuned, place, candidate.uncorrelated)
    return Evidence(tuned.spectra.without(strangers), tuned.xy, tuned.clouds) if strangers.any() else tuned


def _is_telling(evidence: Evidence, place: np.ndarray) -> bool:
    """Whether a window can tell most positions apart at all."""
    present = evidence.spectra.present
    swaps = swap_costs(place, evidence.moves(np.argsort(place))[place])[np.ix_(present, present)]
    return bool(np.median(swaps[np.triu_indices(len(swaps), 1)]) > _TELLING)


def _windows_table(candidates: Sequence[Candidate]) -> pd.DataFrame:
    """A row for each window."""
    rows = []
    for each in candidates:
        motion = each.found.motion if each.found else None
        vector = (motion.speed, motion.toward) if motion else (np.nan, np.nan)
        rows.append((each.window.start, each.window.end, *vector, each.used, each.reason))
    return pd.DataFrame(rows, columns=["start", "end", "speed", "toward", "used", "reason"]).astype({"used": bool})


def _warnings(table: pd.DataFrame, candidates: Sequence[Candidate]) -> tuple[str, ...]:
    """What limits the audit."""
    motions = [each.found.motion for each in candidates if each.used and each.found and each.found.motion]
    if not any(each.used for each in candidates):
        why = pd.Series([each.reason for each in candidates] or ["There are no values."]).mode()[0]
        return (f"No position could be tested. {why} Give an hour or more of broken, moving clouds.",)
    warnings: list[str] = []
    tested = table[table["windows"] > 0]
    blind = tested.index[tested["alternatives"] != ""]
    if len(blind):
        one_wind = all(abs(one.heading @ other.heading) > _ONE_AXIS for one in motions for other in motions)
        mend = "an hour with a wind across this one" if one_wind else "more hours of broken clouds"
        warnings.append(
            f"The winds seen cannot tell the place of {counted(len(blind), 'channel')} from another: "
            f"{listing(blind)}. Add {mend}."
        )
    if (tested["moved"] | (tested["verdict"] == DOUBTFUL)).mean() > _MANY_WRONG:
        warnings.append(
            f"Over {100 * _MANY_WRONG:.0f} % of the channels do not fit where they are stated. The audit rests on most "
            "labels being right, so check the positions and the ids as a whole before you act on it."
        )
    if (tested["gain"] - 1).abs().quantile(0.9) < _LEVELLED:
        warnings.append(Note("The channels have one mean level, as after normalising, which hides a wrong scale."))
    return tuple(warnings)
