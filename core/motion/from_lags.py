"""Cloud motion from the lags between pairs of sensors: Jamaly and Kleissl (2018), and Gagné et al. (2018)."""

from __future__ import annotations

from typing import Callable

import numpy as np

from .fit import Fit, difference
from .pairs import FASTEST, Pairs
from .vector import CloudMotion

_STRONG = 0.8
_WEAKEST = 0.5
_FEWEST_PAIRS = 4
_JACKKNIFE_GROUPS = 8

Solver = Callable[[Pairs], np.ndarray]  # the velocity (east, north)


def sound_pairs(pairs: Pairs, step: float) -> Pairs:
    """Those with a strong peak, or the best third where few have one, at a lag that the time step resolves."""
    distance = np.hypot(*pairs.apart.T)
    resolved = (np.abs(pairs.lag) >= step) & (distance <= FASTEST * np.abs(pairs.lag)) & (distance > 0)
    if not resolved.any():
        return pairs.take(resolved)
    ranked = np.sort(pairs.correlation[resolved])[::-1]
    enough = ranked[min(max(len(ranked) // 3, 2 * _FEWEST_PAIRS), len(ranked) - 1)]
    return pairs.take(resolved & (pairs.correlation >= np.clip(enough, _WEAKEST, _STRONG)))


def jamaly(pairs: Pairs) -> np.ndarray:
    """The direction along which the pairs' speeds vary least, and their median speed."""
    velocities = pairs.apart / pairs.lag[:, None]
    kept = np.ones(len(velocities), bool)
    for _ in range(4):
        # The variance along a direction is a quadratic form, so its least is an eigenvector.
        heading = np.linalg.eigh(np.cov(velocities[kept].T))[1][:, 0]
        speeds = velocities @ heading
        kept = _inliers(speeds - np.median(speeds[kept]))
    return heading * np.median(speeds[kept])


def gagne(pairs: Pairs) -> np.ndarray:
    """Least squares of lag on separation, which gives the slowness."""
    kept = np.ones(len(pairs.lag), bool)
    for _ in range(4):
        apart = pairs.apart[kept]
        slowness = np.linalg.lstsq(apart.T @ apart, apart.T @ pairs.lag[kept], rcond=1e-6)[0]
        kept = _inliers(pairs.lag - pairs.apart @ slowness)
    return slowness / max(slowness @ slowness, 1e-12)


def along_line(pairs: Pairs, line: np.ndarray) -> np.ndarray:
    """All that sensors in a line can show: how fast clouds pass along it."""
    return line * np.median(pairs.apart @ line / pairs.lag)


def fit_lags(pairs: Pairs, solver: Solver) -> Fit:
    """The errors are from leaving out each group of sensors in turn."""
    if len(pairs.lag) < _FEWEST_PAIRS - 1:
        return Fit(None, doubt="Too few pairs of sensors see the same clouds at a lag that the time step resolves.")
    motion = _motion(solver(pairs))
    if motion is None:
        return Fit(None, doubt="The lags between the sensors fit no motion.")
    changes = []
    for group in np.unique(np.append(pairs.first, pairs.second) % _JACKKNIFE_GROUPS):
        rest = pairs.take((pairs.first % _JACKKNIFE_GROUPS != group) & (pairs.second % _JACKKNIFE_GROUPS != group))
        other = _motion(solver(rest)) if len(rest.lag) >= _FEWEST_PAIRS - 1 else None
        if other is None:
            return Fit(motion, doubt="Too few pairs of sensors see the same clouds to check the vector.")
        changes.append(difference(other, motion))
    speed_error, toward_error = np.std(changes, axis=0) * np.sqrt(len(changes) - 1)
    expected = pairs.apart @ motion.heading / motion.speed
    misfit = np.median(np.abs(pairs.lag - expected)) / np.median(np.abs(pairs.lag))
    doubt = f"The pairs' lags miss one common motion by {100 * misfit:.0f} %." if misfit > 0.3 else ""
    return Fit(motion, (speed_error, toward_error), doubt)


def _inliers(residuals: np.ndarray) -> np.ndarray:
    size = np.abs(residuals)
    return size <= max(9 * np.median(size), np.partition(size, 2)[2])


def _motion(velocity: np.ndarray) -> CloudMotion | None:
    return CloudMotion.from_components(*velocity) if 0.05 < np.hypot(*velocity) < 10 * FASTEST else None
