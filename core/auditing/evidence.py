"""How well each channel's signal fits at each position, by one window's clouds.

The signal at a position is predicted from the channels at the others, with the unified model's cross-spectra. A
channel's cost is the logarithm of what that leaves unexplained. Throughout, `occupant` gives the channel at each
position, and results are in the order of the positions. docs/methods.md, "Auditing positions", has the equations.
"""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from scipy import special
from scipy.linalg import lapack

from ..motion.vector import CloudMotion
from .spectra import Spectra

NOISE = 0.04  # share of a sound channel's power that no other sees
# Neighbouring frequencies are not independent and the model is not exact, so the plain likelihood is far too sure.
# This divides it.
_TEMPERATURE = 6.0
_ABSENT = 1e4  # the noise that makes a position without a signal count for nothing
_FLOOR = 0.003  # no prediction is taken to leave less than this share of the power
_FAINTEST_EXPONENT = 20  # keeps exp() clear of slow, subnormal floats
_ANY_SKEW = 1e3  # seconds
_RETIMING_ROUNDS = 2
_RETIMING_SHARE = 0.7  # of a channel's lag behind its neighbours; with all of it, two would overshoot each other


@dataclass(frozen=True)
class Clouds:
    """What predicts one channel from the others.

    Attributes
    ----------
    motion : CloudMotion
        The clouds' velocity.
    a, b : float
        The unified model's decay along and across the motion. [-]
    skew : float
        σ of the channels' own errors of timing, as from a logger that polls them in turn. [s]
    """

    motion: CloudMotion
    a: float
    b: float
    skew: float = 0.0


class Evidence:
    """One window's evidence on where the channels are. Costs are in nats: e to the minus cost is a likelihood.

    Parameters
    ----------
    spectra : Spectra
        The channels' spectra.
    xy : np.ndarray
        The positions as (positions, 2), east and north, one for each channel. [m]
    clouds : Clouds
        The model of this window.
    """

    def __init__(self, spectra: Spectra, xy: np.ndarray, clouds: Clouds) -> None:
        self.spectra, self.xy, self.clouds = spectra, xy, clouds
        along, across = (xy @ clouds.motion.axes).T / clouds.motion.speed
        apart = np.hypot(clouds.a * (along[:, None] - along), clouds.b * (across[:, None] - across))
        self._centres = np.array([spectra.frequencies[band].mean() for band in spectra.bands])
        self._counts = np.array([band.stop - band.start for band in spectra.bands], np.float32)
        self._coherence = np.exp(-np.minimum(apart * self._centres[:, None, None], _FAINTEST_EXPONENT))
        # Taking each position's delay out of its spectrum leaves cross-spectra that are real.
        self._advance = np.exp(2j * np.pi * np.outer(along, spectra.frequencies)).astype(np.complex64)
        self._kept: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}

    def cost(self, occupant: np.ndarray) -> np.ndarray:
        """Each occupant's cost where it is, predicted from all the others; 0 for one that is absent."""
        values, skews = self._retimed(occupant)
        return np.where(self.spectra.present[occupant], self._skewed(*self._left_out(values, occupant), skews)[0], 0)

    def misfit(self, cost: np.ndarray) -> np.ndarray:
        """A cost as the share of a channel's power that is unexplained, a geometric mean over frequencies. [-]"""
        return np.exp(cost * _TEMPERATURE / self._counts.sum())

    def expected_cost(self, occupant: np.ndarray) -> np.ndarray:
        """The cost that the model expects of the right channel at each position: higher where others are far."""
        return self._counts @ np.log(self._weights(occupant, NOISE)[1]) / _TEMPERATURE

    def moves(self, occupant: np.ndarray, noise: float = NOISE) -> np.ndarray:
        """What it would cost each occupant to move to each position.

        Both positions are predicted without the occupant of either, so that a channel never predicts itself.

        Parameters
        ----------
        occupant : np.ndarray
            The channel at each position.
        noise : float
            How little the occupants are trusted, as noise over their power. Much noise spreads each prediction over
            many channels, so that a few wrong ones cannot sway it. [-]

        Returns
        -------
        np.ndarray
            As (from, to); 0 on the diagonal, and for an occupant that is absent.
        """
        values, skews = self._retimed(occupant)
        shape = (len(self._counts), len(occupant), len(occupant))
        left, agreement = np.empty((2, *shape), np.float32), np.empty((2, *shape), np.complex64)
        for n, (band, weights) in enumerate(zip(self.spectra.bands, self._weights(occupant, noise)[0])):
            # Rows are the position p that is predicted, and columns the position q that is left out beside it.
            signal, advance = values[:, band], self._advance[:, band]
            aligned = signal * advance
            error = aligned - _times(weights, aligned)
            # Without q, the error at p is own · error[p] + other · error[q].
            own = 1 / (1 - weights * weights.T)
            other = own * weights
            errors = _products(error, error).real
            error_power, power = np.diag(errors), np.sum(np.abs(signal) ** 2, axis=1)
            staying = own**2 * error_power[:, None] + 2 * own * other * errors + other**2 * error_power
            with_signal = _products(aligned, error)
            stay = power[:, None] - own * np.diag(with_signal)[:, None].conj() - other * with_signal.conj()
            move = (
                _products(signal, signal)
                - own * _products(error * advance.conj(), signal)
                - other * _products(advance.conj(), signal * error.conj())
            )
            left[0, n], agreement[0, n] = staying, stay
            # The prediction is the same, so only the power of the signal and their agreement change.
            left[1, n], agreement[1, n] = staying + power - power[:, None] + 2 * (stay.real - move.real), move
        costs = self._skewed(left[1], agreement[1], skews)[0].T - self._skewed(left[0], agreement[0], skews[:, None])[0]
        costs[~self.spectra.present[occupant]] = 0
        np.fill_diagonal(costs, 0)
        return costs

    def timed(self, occupant: np.ndarray, share: float) -> Evidence:
        """The same evidence, allowing for errors of timing as large as these occupants show.

        Parameters
        ----------
        occupant : np.ndarray
            The channel at each position.
        share : float
            The quantile of the errors' sizes that gives their σ. The rest may be those of misplaced channels.
        """
        timed = copy(self)
        timed.clouds = replace(self.clouds, skew=_ANY_SKEW)
        skews = timed._skewed(*self._left_out(self.spectra.values[occupant], occupant))[1][
            self.spectra.present[occupant]
        ]
        timed.clouds = replace(self.clouds, skew=np.quantile(np.abs(skews), share) / special.ndtri((1 + share) / 2))
        return timed

    def _retimed(self, occupant: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The occupants' spectra with most of their errors of timing taken out, and what was taken out [s].

        Otherwise a late channel would spoil its neighbours' predictions, and the search would gain by moving it away.
        """
        values, skews = self.spectra.values[occupant], np.zeros(len(occupant), np.float32)
        turning = (2 * np.pi * self.spectra.frequencies).astype(np.float32)
        for _ in range(_RETIMING_ROUNDS if self.clouds.skew else 0):
            skews += _RETIMING_SHARE * self._skewed(*self._left_out(values, occupant), skews)[1]
            phase = np.outer(skews, turning)
            values = self.spectra.values[occupant] * (np.cos(phase) + np.complex64(1j) * np.sin(phase))
        return values, skews

    def _left_out(self, values: np.ndarray, occupant: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each band and position, Σ |signal − prediction|² and Σ prediction · conj(signal)."""
        aligned, weights = values * self._advance, self._weights(occupant, NOISE)[0]
        predicted = np.hstack([_times(each, aligned[:, band]) for band, each in zip(self.spectra.bands, weights)])
        starts = [band.start for band in self.spectra.bands]
        left = np.add.reduceat(np.abs(aligned - predicted) ** 2, starts, axis=1)
        return left.T, np.add.reduceat(predicted * aligned.conj(), starts, axis=1).T

    def _skewed(
        self, left: np.ndarray, agreement: np.ndarray, already: float | np.ndarray = 0.0
    ) -> tuple[np.ndarray, np.ndarray]:
        """The cost, once each signal is shifted by its likeliest error of timing; and that shift [s].

        Parameters
        ----------
        left, agreement : np.ndarray
            Σ |signal − prediction|² and Σ prediction · conj(signal), with the bands first. [-]
        already : float | np.ndarray
            By how much each signal has been shifted before. [s]
        """
        by_band = (-1,) + (1,) * (left.ndim - 1)
        counts, turning = self._counts.reshape(by_band), (2 * np.pi * self._centres).astype(np.float32).reshape(by_band)
        left = np.maximum(left, 0) + _FLOOR * counts
        shift, penalty = np.zeros(left.shape[1:], np.float32), 0.0
        if self.clouds.skew:
            # One Newton step on the cost, which is close to a parabola for shifts well under a period.
            weight, stiffness = 2 / _TEMPERATURE * counts * turning / left, float(self.clouds.skew) ** -2
            curvature = np.sum(weight * turning * np.abs(agreement), axis=0) + stiffness
            shift = (np.sum(weight * agreement.imag, axis=0) - stiffness * already) / curvature
            phase, penalty = turning * shift, stiffness / 2 * (already + shift) ** 2
            gained = 2 * (agreement.real * (np.cos(phase) - 1) + agreement.imag * np.sin(phase))
            left = np.maximum(left - gained, _FLOOR * counts)
        return np.sum(counts * np.log(left / counts), axis=0) / _TEMPERATURE + penalty, shift

    def _weights(self, occupant: np.ndarray, noise: float) -> tuple[np.ndarray, np.ndarray]:
        """Kriging weights as (bands, predicted, from), with none on the position itself; and the variance left."""
        nugget = np.where(self.spectra.present[occupant], noise, _ABSENT)
        key = nugget.tobytes()
        if key not in self._kept:
            weights, variance = np.empty(self._coherence.shape, np.float32), np.empty(self._coherence.shape[:2])
            for band, coherence in enumerate(self._coherence):
                upper = lapack.dpotri(lapack.dpotrf(coherence + np.diag(nugget))[0])[0]
                diagonal = np.diag(upper)
                weights[band], variance[band] = -(upper + upper.T) / diagonal[:, None], 1 / diagonal - nugget + NOISE
                np.fill_diagonal(weights[band], 0)
            weights[np.abs(weights) < 1e-12] = 0  # their products would be subnormal, and slow
            self._kept = {**dict(list(self._kept.items())[-2:]), key: (weights, variance)}
        return self._kept[key]


def _times(weights: np.ndarray, spectra: np.ndarray) -> np.ndarray:
    """A real matrix times a complex one, at half the work of making both complex."""
    return (weights @ np.ascontiguousarray(spectra).view(np.float32)).view(np.complex64)


def _products(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Σ first[p] · conj(second[q]) over the frequencies, as (p, q)."""
    return first @ second.conj().T
