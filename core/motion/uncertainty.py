"""How far a motion fitted to the cross-spectra may lie from the true one.

Throughout, `parameters` is the array (ln V, direction in radians, ln a, ln b), and errors are those of its first two.
docs/methods.md derives them under "Errors of cloud motion", and docs/validation.md measures how often they hold.
"""

from __future__ import annotations

import numpy as np
from scipy import fft, special

from .cross_spectra import CrossSpectra
from .fit import INTERVAL

_BLOCKS = 8  # of time. With more, one cloud would fall in several of them
_STUDENT = special.stdtrit(_BLOCKS - 1, 0.95) / INTERVAL  # so few blocks give only a rough variance
_FLATTEST = 0.35  # the least curvature that is believed, as a share of the model's own
_VALUES_AT_ONCE = 2**18
_NUDGE = 1e-3  # of a parameter, for second derivatives
_BAND = 8  # neighbouring frequencies that count as one independent piece of evidence

# In changing clouds some features run ahead and others behind. At one frequency the faster ones are the larger, and so
# the stronger. The clouds thus seem faster than they drift, by _EXCESS · (a · spectral slope) ** _EXCESS_POWER.
# The constants are fitted to simulated fields, the only ones whose drift is known.
_EXCESS, _EXCESS_POWER = 0.029, 1.6
_SLOPES = (1, 10)  # the range of spectral slopes in those fields
# A small network, or a few large clouds, show too low an a. So half its standard error is added, up to a limit: where
# the data says nothing of a, that error is boundless.
_HIDDEN_DECAY, _MOST_HIDDEN = 0.5, 0.15

# The least number of blocks that the evidence must be spread over, for the jackknife to mean anything.
_FEWEST_BLOCKS = 2
_FEWEST_IF_STRAIGHT = 4  # One straight edge shows only the motion at right angles to it.
_STRAIGHT = 1  # b, below which edges hardly bend across the network; round clouds have 3 to 7


def errors_of_fit(
    measured: CrossSpectra, parameters: np.ndarray, free: np.ndarray, offset: np.ndarray
) -> tuple[np.ndarray, str]:
    """Standard errors of a fit, such that 1.645 of them on each side hold the true motion nine times in ten.

    They count the chance of which clouds passed, that of where the sensors stand, and the clouds' changing shape.

    Parameters
    ----------
    measured : CrossSpectra
        The cross-spectra that were fitted.
    parameters : np.ndarray
        The fitted parameters.
    free : np.ndarray
        Which of the four were fitted. A direction that was not has an error of 0.
    offset : np.ndarray
        The ln(speed) and direction of the vector that is reported, less the fit's. The errors are that vector's.

    Returns
    -------
    errors : np.ndarray
        Of ln(speed) [-] and of the direction [rad].
    doubt : str
        A sentence if too few clouds passed for the errors to be known; otherwise "".

    References
    ----------
    docs/methods.md, "Errors of cloud motion".
    """
    _, modelled, agreement = measured.misfit(parameters)
    slopes = measured.slopes(parameters)[free]
    expected = _solvable(measured.curvature(slopes, modelled))
    gradients, curvatures, evidence = _by_block(measured, parameters, free)
    whole = curvatures.sum(axis=0)
    # A jackknife: each block is left out in turn, so the curvature is that of the others.
    by_block = _moves(gradients - gradients.mean(axis=0), whole - curvatures, expected)
    by_sensor = _moves(_by_sensor(measured, slopes, modelled - agreement).T, whole[None], expected)
    variance = np.zeros(4)
    variance[free] = _STUDENT**2 * _BLOCKS * by_block.var(axis=0) + len(by_sensor) * by_sensor.var(axis=0)
    errors, (a, b) = np.sqrt(variance), np.exp(parameters[2:])
    decay = a + min(_HIDDEN_DECAY * a * errors[2], _MOST_HIDDEN)
    excess = _EXCESS * (decay * _slope(measured, parameters, modelled)) ** _EXCESS_POWER
    # This counts n equal shares as n, and unequal ones as fewer.
    blocks = evidence.sum() ** 2 / (np.square(evidence).sum() + 1e-30)
    too_few = blocks < (_FEWEST_IF_STRAIGHT if b < _STRAIGHT else _FEWEST_BLOCKS)
    doubt = "Too few cloud edges pass to show the motion. Try a longer window." if too_few else ""
    return widened(errors[:2], np.array([excess, 0]) + offset), doubt


def widened(error: np.ndarray, bias: np.ndarray) -> np.ndarray:
    """The standard error whose 90 % interval holds nine times in ten, for an estimate that also has a known bias.

    Parameters
    ----------
    error, bias : np.ndarray
        The estimate's standard deviation and its mean error, in one unit.

    Returns
    -------
    np.ndarray
        `error` where there is no bias, and (|bias| + 1.282 error) / 1.645 where it is large.
    """
    # The squared miss, in standard deviations, is a non-central χ². Beyond a bias of 4, its far tail is empty.
    counted = np.minimum(np.abs(bias), 4 * error)
    reach = error * np.sqrt(special.chndtrix(0.9, 1, (counted / (error + 1e-12)) ** 2))
    return (reach + np.abs(bias) - counted) / INTERVAL


def error_between_scales(measured: CrossSpectra, parameters: np.ndarray) -> np.ndarray:
    """How much bands of frequency, and sensors, disagree about a fit: sandwich standard errors.

    This tells whether large and small clouds moved differently in this very record. It is too small as an error of the
    motion, since one cloud's edge is in every band and passes every sensor.

    Parameters
    ----------
    measured : CrossSpectra
        The cross-spectra that were fitted.
    parameters : np.ndarray
        The fitted parameters.

    Returns
    -------
    np.ndarray
        Of ln(speed) [-] and of the direction [rad].
    """
    _, modelled, agreement = measured.misfit(parameters)
    slopes, residual = measured.slopes(parameters), modelled - agreement
    by_frequency = (slopes.conj() @ residual).real * measured.frequencies
    by_band = np.add.reduceat(by_frequency, np.arange(0, residual.shape[1], _BAND), axis=1)
    gradients = np.hstack([by_band, _by_sensor(measured, slopes, residual)])
    moves = np.linalg.solve(_solvable(measured.curvature(slopes, modelled)), gradients)
    return np.linalg.norm(moves[:2], axis=1) + 1e-9


def _solvable(curvature: np.ndarray) -> np.ndarray:
    """A Gauss–Newton matrix that can be inverted even where a parameter has no effect."""
    return curvature + (1e-9 * np.trace(curvature) + 1e-20) * np.eye(len(curvature))


def _by_sensor(measured: CrossSpectra, slopes: np.ndarray, residual: np.ndarray) -> np.ndarray:
    """The part of the downhill gradient that each sensor's pairs make, as (parameters, sensors)."""
    by_pair = (slopes.conj() * (residual @ measured.frequencies)).real
    sensors = np.append(measured.first, measured.second)
    return np.array([np.bincount(sensors, np.tile(gradient, 2)) for gradient in by_pair])


def _by_block(measured: CrossSpectra, parameters: np.ndarray, free: np.ndarray) -> tuple[np.ndarray, ...]:
    """The parts of the misfit's downhill gradient and of its curvature that each block of time makes.

    The curvature is the measured one. The model's own (Gauss–Newton) expects round clouds, and so does not know that a
    straight edge says nothing of the motion along it.

    Returns
    -------
    gradients : np.ndarray
        As (blocks, free parameters).
    curvatures : np.ndarray
        As (blocks, free parameters, free parameters).
    evidence : np.ndarray
        How much each block agrees with the fit; 0 if it does not. [Hz²]
    """
    here = measured.slopes(parameters)
    bends = np.array([measured.slopes(parameters + _NUDGE * unit) - here for unit in np.eye(4)[free]]) / _NUDGE
    slopes, bends = here[free].conj(), bends[:, free].conj()
    modelled, agreement = _moments_by_block(measured, parameters)
    residual = modelled[0] - agreement[0]
    curvatures = (
        2 * (slopes.real[:, None] * slopes.real) @ modelled[1]
        - ((slopes[:, None] * slopes) @ agreement[1]).real
        - (bends @ residual).real
    )
    evidence = np.maximum(agreement[1].real.sum(axis=0), 0)
    return (slopes @ residual).real.T, (curvatures + curvatures.swapaxes(0, 1)).T / 2, evidence


def _moments_by_block(measured: CrossSpectra, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Σ f · term and Σ f² · term over frequency for both terms of the misfit, shared out among the blocks of time.

    By Parseval's theorem such a sum is also one over time, of the first sensor's series times a filtered series.
    Each sensor's delay is taken off first, so that a cloud lies in the same block for all of them.

    Returns
    -------
    modelled, agreement : np.ndarray
        Of the terms that `CrossSpectra.misfit` names so, each as (2, pairs, blocks).
    """
    size, frequencies = measured.size(measured.exponents(parameters))[:, :, None], measured.frequencies[:, None]
    heading = np.array([np.sin(parameters[1]), np.cos(parameters[1])])
    delays = (measured.xy - measured.xy.mean(axis=0)) @ heading / np.exp(parameters[0])
    spectra = measured.spectra * np.exp(2j * np.pi * delays[:, None, None] * frequencies).astype(np.complex64)
    length = _BLOCKS * fft.next_fast_len(spectra[0].size // _BLOCKS + 1)

    def in_time(values: np.ndarray) -> np.ndarray:
        return fft.ifft(values.reshape(len(values), -1), length, norm="ortho").reshape(len(values), _BLOCKS, -1)

    series = in_time(spectra).conj()
    moments = np.empty((2, 2, len(size), _BLOCKS), complex)
    batch = max(_VALUES_AT_ONCE // length, 1)
    for start in range(0, len(size), batch):
        part = slice(start, start + batch)
        first, second = measured.first[part], measured.second[part]
        terms = (spectra[first] * size[part] ** 2, spectra[second] * size[part])
        of_first = series[first]
        for moment, term in zip(moments, terms):
            moment[:, part] = [(in_time(term * frequencies**power) * of_first).sum(axis=2) for power in (1, 2)]
    return moments[0].real, moments[1]


def _moves(gradients: np.ndarray, curvatures: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """The Newton step of each gradient under its curvature, as (gradients, parameters).

    Where the misfit is nearly flat one step overshoots without bound, so in no direction may a curvature fall below a
    share of the `expected` one.
    """
    sizes, axes = np.linalg.eigh(expected)
    scaling = axes / np.sqrt(np.abs(sizes))
    shares, directions = np.linalg.eigh(scaling.T @ curvatures @ scaling)
    directions = scaling @ directions
    inverses = (directions / np.maximum(shares, _FLATTEST)[:, None]) @ directions.swapaxes(1, 2)
    return (inverses @ gradients[:, :, None])[:, :, 0]


def _slope(measured: CrossSpectra, parameters: np.ndarray, modelled: np.ndarray) -> float:
    """The power of frequency by which the index's spectrum falls, over the frequencies that fix the speed."""
    frequencies = measured.frequencies.astype(float)
    say = np.abs(measured.exponents(parameters).imag) ** 2 @ modelled * frequencies**2 + 1e-30
    (variance, covariance), _ = np.cov(np.log(frequencies), np.log(measured.power + 1e-30), aweights=say, ddof=0)
    # Ramps have the index's spectrum times f².
    return float(np.clip(2 - covariance / (variance + 1e-12), *_SLOPES))
