"""The audit: from periods of clear-sky index to a verdict on each channel's position."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from ..motion.estimate import estimate
from ..motion.screening import screen
from ..progress import SILENT, Progress
from . import health
from .evidence import Evidence, Spectra
from .windows import cut

_MOST_WINDOWS = 6
_TEMPER = 4.0
_MOVE = 5.0


@dataclass(frozen=True, eq=False)
class Audit:
    """Where each channel fits.

    Attributes
    ----------
    table : pd.DataFrame
        A row for each sensor id. `confidence` and the misfits are NaN where no window could judge the channel.
    windows : pd.DataFrame
        A row for each window: start, end, speed [m/s], toward [°], used and reason.
    warnings : tuple[str, ...]
        What casts doubt on the answer.
    """

    table: pd.DataFrame
    windows: pd.DataFrame
    warnings: tuple[str, ...]


def audit(periods: Sequence[pd.DataFrame], xy: pd.DataFrame, progress: Progress = SILENT) -> Audit:
    """Find the stated position at which each channel fits best."""
    ids, places = xy.index, xy[["x", "y"]].to_numpy(float)
    places = places - places.mean(axis=0)
    count = len(ids)
    state, levels, rows, kept = np.full(count, health.MISSING, object), [], [], []
    for window in cut(periods, ids):
        progress(0)
        dead, stuck = health.faults(window)
        state[(state == health.MISSING) & np.isfinite(window.index).any(axis=1)] = health.GOOD
        state[dead.any(axis=1)], state[stuck.any(axis=1)] = health.DEAD, health.STUCK
        window.index[dead | stuck] = np.nan
        level = pd.DataFrame(window.index.T).mean().to_numpy()
        levels.append(level / np.nanmedian(level))
        index = window.index / level[:, None]
        screened = screen(index, window.step)
        row = {
            "start": window.start,
            "end": window.end,
            "speed": np.nan,
            "toward": np.nan,
            "used": False,
            "reason": screened.problem,
        }
        rows.append(row)
        if not screened.problem and len(kept) == _MOST_WINDOWS:
            row["reason"] = "Enough windows were used."
        elif not screened.problem:
            kept.append((row, index, window.step, Spectra.of(screened.index, screened.flags == "good", window.step)))

    place = np.arange(count)
    evidence: list[Evidence] = []
    for _ in progress.each(range(2)):
        evidence = []
        for row, index, step, spectra in kept:
            found = estimate(index, places[place], step, "coherence")
            row.update(reason=found.reason, used=found.motion is not None and np.isfinite(found.b))
            if found.motion and row["used"]:
                row.update(speed=found.motion.speed, toward=found.motion.toward)
                evidence.append(Evidence(spectra, places, found.motion, found.a, found.b))
        for noise in (1.0, 1.0, 0.3, 0.1, 0.03, 0.03) if evidence else ():
            costs = sum(each.costs(np.argsort(place), np.full(count, noise))[0] for each in evidence)[place]
            place = linear_sum_assignment(costs / _TEMPER - _MOVE * np.eye(count))[1]

    moved, occupant, noise = place != np.arange(count), np.argsort(place), np.full(count, 0.03)
    fitted = [each.costs(occupant, noise) for each in evidence]
    stated = [each.costs(np.arange(count), noise)[1] for each in evidence]
    costs = sum((each[0] for each in fitted), np.zeros((count, count))) / _TEMPER
    swaps = (costs + costs.T)[place]
    swaps[np.arange(count), place] = np.inf
    windows = sum((each.spectra.present.astype(int) for each in evidence), np.zeros(count, int))
    rivals = swaps < 3
    confidence = 1 / (1 + np.exp(-np.clip(swaps + 2 * _MOVE * np.where(moved, -1, 1)[:, None], -50, 50)).sum(axis=1))
    level = pd.DataFrame(levels, columns=range(count), dtype=float).median().to_numpy()
    state[(state == health.GOOD) & (np.abs(level - 1) > 0.3)] = health.SCALED
    table = pd.DataFrame(
        {
            "fits_at": ids[place],
            "moved": moved,
            "verdict": np.select([moved, rivals.any(axis=1) | (windows == 0)], ["moved", "untestable"], "confirmed"),
            "confidence": np.where(windows > 0, confidence, np.nan),
            "alternatives": [", ".join(map(str, ids[row])) if seen else "" for row, seen in zip(rivals, windows)],
            "distance_m": np.hypot(*(places[place] - places).T),
            "misfit_stated": pd.DataFrame(stated, columns=range(count), dtype=float).mean().to_numpy(),
            "misfit_fitted": pd.DataFrame([each[1][place] for each in fitted], columns=range(count), dtype=float)
            .mean()
            .to_numpy(),
            "windows": windows,
            "agreeing": np.where(moved, sum(each[0][place, np.arange(count)] > 0 for each in fitted), windows),
            "health": state,
            "gain": level,
        },
        ids,
    )
    warnings = () if evidence else ("No window has moving clouds, so no position could be tested.",)
    return Audit(table, pd.DataFrame(rows, columns=["start", "end", "speed", "toward", "used", "reason"]), warnings)
