"""Cloud motion by fitting the unified model's cross-spectrum to those measured between the sensors.

Throughout, `parameters` is the array (ln V, direction in radians, ln a, ln b). The fit and its errors are derived in
docs/methods.md.
"""

from __future__ import annotations

import numpy as np
from scipy import fft, ndimage

from ..models.defaults import UNIFIED_A, UNIFIED_B
from .cross_spectra import MOST_VALUES, CrossSpectra
from .fit import Fit, difference
from .pairs import FASTEST, SLOWEST
from .uncertainty import error_between_scales, errors_of_fit
from .vector import CloudMotion

# The search for starting points.
_SEARCH_BEARINGS = np.arange(90) * np.pi / 45  # every 4°
_SEARCH_SPEEDS = 60  # from SLOWEST to FASTEST
_SEARCH_PAIRS = 250
_SPEED_GROUPS = 4  # each shares one set of correlation curves
_OVERSAMPLING = 8  # of those curves, so that the nearest sample will do
_PEAK_WIDTH = 9  # a peak is the best of so many speeds and bearings around it
_STARTS = 4

# The fit.
_LOWEST = np.array([np.log(SLOWEST / 2), -np.inf, np.log(0.02), np.log(0.05)])  # bounds of the parameters
_HIGHEST = np.array([np.log(3 * FASTEST), np.inf, np.log(50), np.log(100)])
_FIRST_DAMPING = 0.01
_CONVERGED = 5e-4  # a step smaller than this ends the fit,
_STEP_WEIGHTS = (1, 1, 0.03, 0.03)  # where a and b need far less precision than the vector

# The verdict.
_FROZEN = 0.1  # a, below which clouds of every size move as one
_FLEETING = 4  # a, above which clouds change faster than they travel
_RIVAL_COST = 0.97  # another start that reaches this share of the best cost is a rival,
_RIVAL_DISTANCE = 0.7  # if it ends this far away in ln(speed) and radians
_CHANCE, _CERTAIN = 2, 6  # χ² of two degrees of freedom: its mean, and about its 95th percentile


def fit_spectra(index: np.ndarray, xy: np.ndarray, step: float, line: np.ndarray | None) -> Fit:
    """Fit the clouds' speed and direction, and the unified model's a and b, to the sensors' cross-spectra.

    Parameters
    ----------
    index : np.ndarray
        Clear-sky index as (sensors, samples), without gaps. [-]
    xy : np.ndarray
        The sensors' positions as (sensors, 2), east and north. [m]
    step : float
        Time between samples. [s]
    line : np.ndarray | None
        The unit vector of the line that the sensors stand in, if they do. The direction is then held to it.

    Returns
    -------
    Fit
        With a doubt if the sensors see different clouds, two motions fit alike, or too few clouds pass.

    References
    ----------
    docs/methods.md, "Fitting cloud motion".
    """
    measured = CrossSpectra.of(index, xy, step)
    free = _free_parameters(line)
    bearings = _SEARCH_BEARINGS if line is None else np.arctan2(*line) + np.array([0, np.pi])
    tried = [_minimise(measured, start, free, rounds=4) for start in _starting_points(measured, bearings)]
    tried.sort(key=lambda found: found[0])
    cost, best = _minimise(measured, tried[0][1], free, rounds=25)
    motion = _motion_of(best)
    a, b = np.exp(best[2:])
    # Costs are negative where the model explains anything, and the lower the better.
    rivals = [_motion_of(parameters) for other_cost, parameters in tried if other_cost < _RIVAL_COST * cost]
    doubt = ""
    if a > _FLEETING or cost >= 0:
        doubt = "The sensors do not see the same clouds: these change faster than they travel."
    elif any(np.hypot(*difference(rival, motion)) > _RIVAL_DISTANCE for rival in rivals):
        doubt = "Two quite different motions fit about equally well."
    shift = np.zeros(4)
    if a > _FROZEN and not doubt:
        shift = _shift_to_large_clouds(CrossSpectra.of(index, xy, step, large=True), best, free)
    errors, too_few = errors_of_fit(measured, best, free, offset=shift[:2])
    return Fit(_motion_of(best + shift), errors, doubt or too_few, a, b if line is None else np.nan)


def nearest_fit(index: np.ndarray, xy: np.ndarray, step: float, guess: CloudMotion) -> CloudMotion:
    """A quick fit of the cross-spectra that starts from a given motion, in order to check it.

    Parameters
    ----------
    index : np.ndarray
        Clear-sky index as (sensors, samples), without gaps. [-]
    xy : np.ndarray
        The sensors' positions as (sensors, 2), east and north. [m]
    step : float
        Time between samples. [s]
    guess : CloudMotion
        The motion to start from.

    Returns
    -------
    CloudMotion
        The nearest motion that fits; close to `guess` if the data supports that.
    """
    return _motion_of(_quick_fit(index, xy, step, guess, _free_parameters(None))[1])


def check_motion(
    index: np.ndarray, xy: np.ndarray, step: float, line: np.ndarray | None, motion: CloudMotion
) -> tuple[CloudMotion, np.ndarray, str]:
    """Judge a motion that another method found, by how far it lies from the nearest one that fits the cross-spectra.

    Parameters
    ----------
    index, xy, step, line
        As for `fit_spectra`.
    motion : CloudMotion
        The motion to judge.

    Returns
    -------
    nearest : CloudMotion
        The cross-spectra's motion.
    errors : np.ndarray
        Standard errors of `motion`, in ln(speed) [-] and direction [rad].
    doubt : str
        A sentence if too few clouds passed for the errors to be known; otherwise "".
    """
    free = _free_parameters(line)
    measured, best = _quick_fit(index, xy, step, motion, free)
    nearest = _motion_of(best)
    errors, doubt = errors_of_fit(measured, best, free, offset=difference(motion, nearest))
    return nearest, errors, doubt


def _quick_fit(
    index: np.ndarray, xy: np.ndarray, step: float, guess: CloudMotion, free: np.ndarray
) -> tuple[CrossSpectra, np.ndarray]:
    """The cross-spectra of fewer pairs, and the parameters that fit them nearest to `guess`."""
    start = np.array([np.log(guess.speed), np.radians(guess.toward), np.log(UNIFIED_A), np.log(UNIFIED_B)])
    measured = CrossSpectra.of(index, xy, step, MOST_VALUES // 3)
    return measured, _minimise(measured, start, free, rounds=10)[1]


def _free_parameters(line: np.ndarray | None) -> np.ndarray:
    """Which parameters the sensors can show. A line shows neither the direction nor b, the decay across it."""
    return np.array([True, line is None, True, line is None])


def _shift_to_large_clouds(measured: CrossSpectra, best: np.ndarray, free: np.ndarray) -> np.ndarray:
    """How far to move a fitted vector toward that of the large clouds, where they differ by more than chance.

    Small clouds fix the vector most sharply, but large ones matter most to a plant.

    Parameters
    ----------
    measured : CrossSpectra
        Cross-spectra weighted toward large clouds.
    best : np.ndarray
        The parameters fitted to clouds of all sizes.
    free : np.ndarray
        Which of the four parameters may change.

    Returns
    -------
    np.ndarray
        The change of the parameters.

    References
    ----------
    docs/methods.md, "Fitting cloud motion".
    """
    large = _minimise(measured, best, free, rounds=15)[1]
    large_errors = error_between_scales(measured, large)
    chi_square = np.sum(((large - best)[:2] / large_errors) ** 2)
    significant = np.clip((chi_square - _CHANCE) / (_CERTAIN - _CHANCE), 0, 1)
    evolving = np.clip(np.exp(min(best[2], large[2])) / _FROZEN - 1, 0, 1)
    return significant * evolving * (large - best)


def _motion_of(parameters: np.ndarray) -> CloudMotion:
    """The speed and direction among the parameters."""
    return CloudMotion(np.exp(parameters[0]), np.degrees(parameters[1]))


def _starting_points(measured: CrossSpectra, bearings: np.ndarray) -> list[np.ndarray]:
    """Parameters to start the fit from, so that no first guess is needed.

    Each speed and bearing is scored by the sum of the pairs' correlations at the lags that it implies.

    Parameters
    ----------
    measured : CrossSpectra
        The cross-spectra to fit.
    bearings : np.ndarray
        The directions to try. [rad]

    Returns
    -------
    list[np.ndarray]
        The parameters at the highest peaks of that score, best first.
    """
    pairs = np.arange(len(measured.apart))[:: len(measured.apart) // _SEARCH_PAIRS + 1]
    apart, frequencies = measured.apart[pairs], measured.frequencies
    spacing, size = frequencies[1] - frequencies[0], _OVERSAMPLING * fft.next_fast_len(len(frequencies))
    speeds = np.geomspace(SLOWEST, FASTEST, _SEARCH_SPEEDS)
    along = (apart @ np.array([np.sin(bearings), np.cos(bearings)])).astype(np.float32)
    score = np.zeros((len(speeds), len(bearings)))
    for rows in np.array_split(np.arange(len(speeds)), _SPEED_GROUPS):
        # Far pairs keep only their slow swings, and so have peaks wide enough for the grid.
        fading = np.exp(-np.outer(np.hypot(*apart.T) / speeds[rows].mean(), frequencies).astype(np.float32))
        curves = fft.irfft(np.pad(measured.cross[pairs] * fading, ((0, 0), (1, 0))), size).ravel()
        for row in rows:
            # Read each pair's correlation curve at the lag that this speed and each bearing imply.
            at = np.rint(along * np.float32(spacing * size / speeds[row])).astype(np.int32) % size
            score[row] = curves[at + (size * np.arange(len(pairs)))[:, None]].sum(axis=0)
        score[rows] /= np.sqrt(np.sum(fading**2 * measured.weight)) + 1e-20
    around = (_PEAK_WIDTH, _PEAK_WIDTH if len(bearings) > 2 else 1)
    peaks = np.argwhere(score >= ndimage.maximum_filter(score, around, mode=("nearest", "wrap")))
    peaks = peaks[np.argsort(-score[tuple(peaks.T)])[:_STARTS]]
    return [np.array([np.log(speeds[i]), bearings[j], np.log(2 * UNIFIED_A), np.log(UNIFIED_B)]) for i, j in peaks]


def _minimise(
    measured: CrossSpectra, parameters: np.ndarray, free: np.ndarray, rounds: int
) -> tuple[float, np.ndarray]:
    """Lower the misfit by Levenberg–Marquardt steps.

    The Jacobian is a factor for each pair times one for each frequency, so it is never formed.

    Parameters
    ----------
    measured : CrossSpectra
        The cross-spectra to fit.
    parameters : np.ndarray
        Where to start.
    free : np.ndarray
        Which of the four parameters may change.
    rounds : int
        The most steps to try.

    Returns
    -------
    tuple[float, np.ndarray]
        The lowest cost found, and its parameters.
    """
    cost, modelled, agreement = measured.misfit(parameters)
    damping = _FIRST_DAMPING
    for _ in range(rounds):
        slopes = measured.slopes(parameters)[free]
        curvature = measured.curvature(slopes, modelled)
        downhill = (slopes.conj() @ ((modelled - agreement) @ measured.frequencies)).real
        change = np.zeros(4)
        # The small terms keep the matrix solvable where a parameter has no effect.
        damped = curvature + np.diag(damping * np.diag(curvature) + 1e-6 * np.trace(curvature) + 1e-20)
        change[free] = np.clip(np.linalg.solve(damped, downhill), -1, 1)
        trial = np.clip(parameters + change, _LOWEST, _HIGHEST)
        found = measured.misfit(trial)
        if found[0] >= cost:
            damping *= 10
        else:
            parameters = trial
            cost, modelled, agreement = found
            damping /= 3
        if np.abs(change * _STEP_WEIGHTS).max() < _CONVERGED:
            break
    return cost, parameters
