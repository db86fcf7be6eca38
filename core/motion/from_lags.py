"""Cloud motion from the lags between pairs of sensors: Jamaly and Kleissl (2018), and Gagné et al. (2018)."""

from __future__ import annotations

from typing import Callable

import numpy as np

from .fit import Fit
from .pairs import FASTEST, Pairs
from .vector import CloudMotion

_STRONG = 0.8  # a pair with this peak correlation is always used,
_WEAKEST = 0.5  # and one below this never
_FEWEST_PAIRS = 4
_OUTLIER_ROUNDS = 4  # of fitting and then dropping outliers
_OUTLIER = 9  # times the median absolute residual: about 6 σ of normal errors
_LARGEST_MISFIT = 0.3  # the lags' median residual over their median size
_STANDSTILL = 0.05  # m/s; a slower solution has no direction to speak of
_ABSURD_SPEED = 10 * FASTEST

Solver = Callable[[Pairs], np.ndarray]  # the velocity (east, north)


def sound_pairs(pairs: Pairs, step: float) -> Pairs:
    """The pairs whose lag is fit to estimate motion from.

    The lag must be at least one step and imply a possible speed. The peak correlation must reach 0.8; where few do,
    the best third are kept, down to 0.5.

    Parameters
    ----------
    pairs : Pairs
        Separations [m] and lags [s] of pairs of sensors.
    step : float
        Time between samples. [s]

    Returns
    -------
    Pairs
        Those that pass.
    """
    distance = np.hypot(*pairs.apart.T)
    resolved = (np.abs(pairs.lag) >= step) & (distance <= FASTEST * np.abs(pairs.lag)) & (distance > 0)
    if not resolved.any():
        return pairs.take(resolved)
    ranked = np.sort(pairs.correlation[resolved])[::-1]
    wanted = max(len(ranked) // 3, 2 * _FEWEST_PAIRS)
    enough = ranked[min(wanted, len(ranked) - 1)]
    return pairs.take(resolved & (pairs.correlation >= np.clip(enough, _WEAKEST, _STRONG)))


def jamaly(pairs: Pairs) -> np.ndarray:
    """Cloud velocity by Jamaly and Kleissl's method.

    The direction is the unit vector v that minimises var(Δ · v / lag) over pairs Δ apart, and the speed is the
    median of Δ · v / lag. Outlying pairs are dropped and the fit repeated.

    Parameters
    ----------
    pairs : Pairs
        Separations [m] and lags [s] of pairs of sensors.

    Returns
    -------
    np.ndarray
        The clouds' velocity (east, north). [m/s]

    References
    ----------
    Jamaly and Kleissl (2018), "Robust cloud motion estimation by spatio-temporal correlation analysis of irradiance
    data", Solar Energy 159, 306–317, as given in Eq. 13 of Ranalli and Peerlings (2021), J. Renewable Sustainable
    Energy 13, 033704, doi:10.1063/5.0050428.
    """
    velocities = pairs.apart / pairs.lag[:, None]
    kept = np.ones(len(velocities), bool)
    for _ in range(_OUTLIER_ROUNDS):
        # The variance along a direction is a quadratic form, so its least is an eigenvector.
        heading = np.linalg.eigh(np.cov(velocities[kept].T))[1][:, 0]
        speeds = velocities @ heading
        kept = _inliers(speeds - np.median(speeds[kept]))
    return heading * np.median(speeds[kept])


def gagne(pairs: Pairs) -> np.ndarray:
    """Cloud velocity by least squares of lag = Δ · s over pairs Δ apart.

    The slowness s points along the motion and has the length 1/V, so the velocity is s / |s|². Outlying pairs are
    dropped and the fit repeated.

    Parameters
    ----------
    pairs : Pairs
        Separations [m] and lags [s] of pairs of sensors.

    Returns
    -------
    np.ndarray
        The clouds' velocity (east, north). [m/s]

    References
    ----------
    After Gagné et al. (2018), "Directional Solar Variability Analysis", IEEE Electrical Power and Energy Conference.
    """
    kept = np.ones(len(pairs.lag), bool)
    for _ in range(_OUTLIER_ROUNDS):
        apart = pairs.apart[kept]
        slowness = np.linalg.lstsq(apart.T @ apart, apart.T @ pairs.lag[kept], rcond=1e-6)[0]
        kept = _inliers(pairs.lag - pairs.apart @ slowness)
    return slowness / max(slowness @ slowness, 1e-12)


def along_line(pairs: Pairs, line: np.ndarray) -> np.ndarray:
    """The median velocity at which clouds pass along a line of sensors, which is all that such a line can show.

    Parameters
    ----------
    pairs : Pairs
        Separations [m] and lags [s] of pairs of sensors.
    line : np.ndarray
        The line's unit vector (east, north).

    Returns
    -------
    np.ndarray
        The apparent velocity (east, north). [m/s]
    """
    return line * np.median(pairs.apart @ line / pairs.lag)


def fit_lags(pairs: Pairs, solver: Solver) -> Fit:
    """Fit a motion to the pairs' lags.

    Parameters
    ----------
    pairs : Pairs
        Separations [m] and lags [s] of pairs of sensors.
    solver : Solver
        Gives the velocity from pairs: `jamaly`, `gagne` or `along_line`.

    Returns
    -------
    Fit
        Without errors, which lags alone cannot give. It has a doubt if the pairs are too few or
        their lags do not fit one motion.
    """
    if len(pairs.lag) < _FEWEST_PAIRS - 1:
        return Fit(None, doubt="Too few pairs of sensors see the same clouds at a lag that the time step resolves.")
    motion = _plausible_motion(solver(pairs))
    if motion is None:
        return Fit(None, doubt="The lags between the sensors fit no motion.")
    expected = pairs.apart @ motion.heading / motion.speed
    misfit = np.median(np.abs(pairs.lag - expected)) / np.median(np.abs(pairs.lag))
    doubt = f"The pairs' lags miss one common motion by {100 * misfit:.0f} %." if misfit > _LARGEST_MISFIT else ""
    return Fit(motion, doubt=doubt)


def _inliers(residuals: np.ndarray) -> np.ndarray:
    """Which residuals are not outliers. The three smallest always pass, so that a fit remains possible."""
    size = np.abs(residuals)
    return size <= max(_OUTLIER * np.median(size), np.partition(size, 2)[2])


def _plausible_motion(velocity: np.ndarray) -> CloudMotion | None:
    """A velocity in m/s as a motion, or None if it is next to zero or absurdly fast."""
    return CloudMotion.from_components(*velocity) if _STANDSTILL < np.hypot(*velocity) < _ABSURD_SPEED else None
