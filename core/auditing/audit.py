"""The audit: from periods of clear-sky index to a verdict on each channel's position and health."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import InputError, Note, counted, listing
from ..motion.screening import FLAT
from ..progress import SILENT, Progress
from . import health
from .choosing import Candidate, choose
from .locating import locate
from .verdicts import DOUBTFUL, UNTESTABLE
from .windows import cut

MOST_POSITIONS = 1500  # time and memory grow with their square, and faster
_SMALLEST_NETWORK = 1.0  # m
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
    found, strangers = locate(chosen, places, progress.part(0.35, 1))

    known, dead, stuck = seconds
    level_table = np.reshape(levels, (-1, len(ids)))
    gain = health.gains(level_table, places[found.place])
    # A reading that is frozen but for its noise never stands quite still, yet it is flat under most clouds.
    flat = sum(each.flags == FLAT for each in candidates) > sum(each.present for each in candidates if each.activity)
    state = np.select(
        [known == 0, dead > stuck, (stuck > 0) | flat, strangers, health.badly_scaled(gain, level_table)],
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
    if len(xy) > 1 and np.ptp(places, axis=0).max() < _SMALLEST_NETWORK:
        raise InputError(
            "The sensors lie within a metre of each other. Give x and y in metres, not degrees.", "sensors"
        )
    places = np.round(places - places.min(axis=0), 3)
    order = np.lexsort((xy.index.astype(str).to_numpy(str), *places.T))
    return xy.index[order], places[order]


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
    doubtful = table.index[table["verdict"] == DOUBTFUL]
    if len(doubtful):
        warnings.append(
            f"No sure place was found for {counted(len(doubtful), 'channel')}: {listing(doubtful)}. Where several lie "
            "together, the channels between them may be wrong as a block."
        )
    if (tested["moved"] | (tested["verdict"] == DOUBTFUL)).mean() > _MANY_WRONG:
        warnings.append(
            f"Over {100 * _MANY_WRONG:.0f} % of the channels do not fit where they are stated. The audit rests on most "
            "labels being right, so check the positions and the ids as a whole before you act on it."
        )
    if (tested["gain"] - 1).abs().quantile(0.9) < _LEVELLED:
        warnings.append(Note("The channels have one mean level, as after normalising, which hides a wrong scale."))
    tolerance = health.tolerance(table["gain"].to_numpy())
    if tolerance > health.SCALE_TOLERANCE:
        warnings.append(
            Note(f"The channels' levels differ widely, so only a scale wrong by over {tolerance:.2g} times is flagged.")
        )
    return tuple(warnings)
