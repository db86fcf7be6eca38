"""One period's cloud motion from a sensor network, with a verdict on it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..errors import InputError, listing
from . import from_lags
from .fit import INTERVAL, Fit, difference
from .from_spectra import check_motion, fit_spectra, nearest_fit
from .methods import MOTION_METHODS
from .pairs import FASTEST, SLOWEST, Pairs, peak_lags
from .screening import GOOD, line_of, screen, without_unrelated
from .vector import CloudMotion

_FEWEST_SENSORS = 4
# A vector with a larger standard error than these is not relied on.
_SPEED_TOLERANCE = 0.15  # share of the speed
_TOWARD_TOLERANCE = np.radians(10)
_DIFFERENT = 0.36  # two vectors this far apart in ln(speed) and radians (some 40 % or 20°) are not the same motion
_DIAGNOSTIC_PAIRS = 1500  # `coherence` needs lags only to screen sensors and for plots, so fewer pairs do
_LEAST_ACTIVITY = 0.1  # half of a period with less than this share of the squared ramps is too calm to check


@dataclass(frozen=True, eq=False)
class Estimate:
    """One period's cloud motion, and the evidence for it.

    Attributes
    ----------
    motion : CloudMotion | None
        None if no vector could be fitted.
    reliable : bool
        Whether the vector passed every check.
    reason : str
        A sentence on why it is reliable or not.
    speed_error : float
        Standard error of the speed: 1.645 of them on each side are the 90 % interval. [m/s]
    toward_error : float
        Standard error of the direction, likewise. [°]
    a, b : float
        The unified model's decay along and across the motion; NaN unless the method is `coherence`. [-]
    flags : np.ndarray
        For each sensor, "good" or why it was left out.
    correlation : np.ndarray
        Each sensor's best peak correlation with another. [-]
    pairs : Pairs | None
        The lags that passed quality control.
    """

    motion: CloudMotion | None
    reliable: bool
    reason: str
    speed_error: float
    toward_error: float
    a: float
    b: float
    flags: np.ndarray = field(repr=False)
    correlation: np.ndarray = field(repr=False)
    pairs: Pairs | None = field(repr=False)


def estimate(index: np.ndarray, xy: np.ndarray, step: float, method: str) -> Estimate:
    """Estimate one period's cloud motion from a sensor network, and judge whether it can be relied on.

    Parameters
    ----------
    index : np.ndarray
        Clear-sky index as (sensors, samples), NaN in gaps. [-]
    xy : np.ndarray
        The sensors' positions as (sensors, 2), east and north. [m]
    step : float
        Time between samples. [s]
    method : str
        "coherence", "jamaly" or "gagne".

    Returns
    -------
    Estimate
        Data that shows no motion gives an unreliable estimate with its reason, not an error.

    References
    ----------
    docs/methods.md, "Fitting cloud motion".
    """
    if method not in MOTION_METHODS:
        raise InputError(f"There is no method '{method}'. Choose one of: {listing(MOTION_METHODS)}.", "method")
    screened, correlation = screen(index, step), np.full(len(index), np.nan)

    def refused(reason: str) -> Estimate:
        return Estimate(None, False, reason, np.nan, np.nan, np.nan, np.nan, screened.flags, correlation, None)

    if screened.problem:
        return refused(screened.problem)
    rows = screened.rows
    if _count_places(xy[rows]) < 2:
        return refused(_too_few_sensors(_count_places(xy[rows])))

    # Sensors that correlate with no other are left out.
    if method == "coherence":
        pairs = peak_lags(screened.index, xy[rows], step, most=max(_DIAGNOSTIC_PAIRS, 2 * len(rows)))
    else:
        pairs = peak_lags(screened.index, xy[rows], step)
    correlation[rows] = pairs.best_of_each(len(rows))
    screened = without_unrelated(screened, correlation[rows])
    places, used = xy[screened.rows], screened.flags[rows] == GOOD
    if _count_places(places) < 2:
        unrelated = "The sensors are unrelated: no two of them see the same clouds."
        return refused(_too_few_sensors(len(rows)) if len(rows) < _FEWEST_SENSORS else unrelated)
    pairs = from_lags.sound_pairs(pairs.take(used[pairs.first] & used[pairs.second]), step)

    line = line_of(places)
    if method == "coherence":
        fit = fit_spectra(screened.index, places, step, line)
    else:
        fit = _fit_from_lags(pairs, method, screened.index, places, step)

    doubt = _reason_to_doubt(fit, places, line, step)
    if fit.motion and not doubt and method == "coherence":
        doubt = _halves_disagree(screened.index, places, step, fit.motion)
    speed_error = fit.errors[0] * fit.motion.speed if fit.motion else np.nan
    toward_error = np.degrees(fit.errors[1]) if fit.motion and line is None else np.nan
    reason = doubt or f"{len(places)} sensors agree within {interval_text(speed_error, toward_error)} (90 % interval)."
    return Estimate(
        fit.motion, not doubt, reason, speed_error, toward_error, fit.a, fit.b, screened.flags, correlation, pairs
    )


def interval_text(speed_error: float, toward_error: float) -> str:
    """The 90 % interval of standard errors in m/s and degrees, in words. It is never given as ±0."""
    speed, toward = np.maximum(INTERVAL * np.array([speed_error, toward_error]), 0.1)
    return f"±{speed:.1f} m/s and ±{toward:.1f}°"


def _fit_from_lags(pairs: Pairs, method: str, index: np.ndarray, xy: np.ndarray, step: float) -> Fit:
    """The fit of a lag method, with its errors and a check from the cross-spectra."""
    line = line_of(xy)
    solver = from_lags.jamaly if method == "jamaly" else from_lags.gagne
    fit = from_lags.fit_lags(pairs, solver if line is None else partial(from_lags.along_line, line=line))
    if fit.motion is None:
        return fit
    # A few long cloud edges can agree on a wrong direction, which the lags alone cannot show.
    from_spectra, errors, too_few = check_motion(index, xy, step, line, fit.motion)
    doubt = fit.doubt
    if not doubt and np.hypot(*difference(from_spectra, fit.motion)) > _DIFFERENT:
        doubt = "The lags follow the clouds' slanted edges, not their motion. Try coherence."
    return Fit(fit.motion, errors, doubt or too_few)


def _halves_disagree(index: np.ndarray, xy: np.ndarray, step: float, motion: CloudMotion) -> str:
    """A reason for doubt if either half of the period alone shows another motion; otherwise ""."""
    halves = np.array_split(index, 2, axis=1)
    activity = np.array([np.square(np.diff(half)).sum() for half in halves])
    for half, name, share in zip(halves, ("first", "second"), activity / activity.sum()):
        own = nearest_fit(half, xy, step, motion) if share > _LEAST_ACTIVITY else motion
        if np.hypot(*difference(own, motion)) > _DIFFERENT:
            return f"No steady motion: the period's {name} half alone gives {own}."
    return ""


def _count_places(xy: np.ndarray) -> int:
    """The number of different positions."""
    return len(np.unique(xy, axis=0))


def _too_few_sensors(count: int) -> str:
    """The reason given when only `count` sensors are usable."""
    return f"Too few sensors: {count} usable at different places, where {_FEWEST_SENSORS} are needed."


def _reason_to_doubt(fit: Fit, places: np.ndarray, line: np.ndarray | None, step: float) -> str:
    """The first check that a fit fails, as a sentence for the user; "" if it passes all."""
    count = _count_places(places)
    if count < _FEWEST_SENSORS:
        return _too_few_sensors(count)
    if line is not None:
        return "The sensors are collinear, so they show only how fast clouds pass along their line."
    if fit.motion is None or fit.doubt:
        return fit.doubt
    crossing_time = np.ptp(places @ fit.motion.heading) / fit.motion.speed
    if fit.motion.speed > FASTEST or crossing_time < step / 2:
        return "The sensors see each cloud at the same instant: they are too close together for the time step."
    if fit.motion.speed < SLOWEST:
        return f"The clouds move at under {SLOWEST:g} m/s, or change in place."
    if not (fit.errors[0] <= _SPEED_TOLERANCE and fit.errors[1] <= _TOWARD_TOLERANCE):
        return (
            f"No steady motion: the vector is uncertain by ±{min(100 * INTERVAL * fit.errors[0], 100):.0f} % and "
            f"±{min(INTERVAL * np.degrees(fit.errors[1]), 180):.0f}° (90 % interval)."
        )
    return ""
