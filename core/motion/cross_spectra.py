"""The cross-spectra measured between sensors, and how well the unified model fits them.

Throughout, `parameters` is the array (ln V, direction in radians, ln a, ln b). See docs/methods.md.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

from .pairs import choose_pairs, taper
from .vector import CloudMotion

_HIGHEST_FREQUENCY = 0.35  # cycles a sample, short of the Nyquist frequency's 0.5
_MOST_FREQUENCIES = 450
MOST_VALUES = 160_000  # pairs × frequencies
_RESOLUTION = 3600  # seconds: a longer record's neighbouring frequencies are averaged,
_FEWEST_TO_AVERAGE = 2000  # if it has more samples than this
_WHITENING_WIDTH = 21  # frequencies over which the sensors' mean power is smoothed
_LARGE_CLOUDS = 0.003  # Hz: the swings below it make most of a plant's variance
_FAINTEST_EXPONENT = -20  # keeps exp() clear of slow, subnormal floats


@dataclass(frozen=True, eq=False)
class CrossSpectra:
    """The whitened cross-spectra measured between pairs of sensors.

    Attributes
    ----------
    first, second : np.ndarray
        The rows of each pair's sensors.
    apart : np.ndarray
        From the first sensor to the second, as (pairs, 2). [m]
    frequencies : np.ndarray
        [Hz]
    weight : np.ndarray
        The weight of each frequency in the fit. [-]
    cross : np.ndarray
        As (pairs, frequencies). Its expected value is `weight` times the model's C. [-]
    spectra : np.ndarray
        The whitened spectra whose products sum to `cross`, as (sensors, frequencies, neighbours averaged). [-]
    power : np.ndarray
        The mean power of the sensors' ramps at each frequency, before whitening. [-]
    xy : np.ndarray
        The sensors' positions as (sensors, 2), east and north. [m]
    """

    first: np.ndarray
    second: np.ndarray
    apart: np.ndarray
    frequencies: np.ndarray
    weight: np.ndarray
    cross: np.ndarray
    spectra: np.ndarray
    power: np.ndarray
    xy: np.ndarray

    @classmethod
    def of(
        cls, index: np.ndarray, xy: np.ndarray, step: float, most: int = MOST_VALUES, large: bool = False
    ) -> CrossSpectra:
        """Measure the cross-spectra of the sensors' one-step ramps.

        Parameters
        ----------
        index : np.ndarray
            Clear-sky index as (sensors, samples), without gaps. [-]
        xy : np.ndarray
            The sensors' positions as (sensors, 2), east and north. [m]
        step : float
            Time between samples. [s]
        most : int
            The largest number of pairs × frequencies to keep.
        large : bool
            Whether to weigh low frequencies, and so large clouds, most. Otherwise all weigh alike.

        Returns
        -------
        CrossSpectra
            For all pairs, or a seeded choice of them.
        """
        ramps = np.diff(index)
        samples = ramps.shape[1]
        band = max(round(samples * step / _RESOLUTION), 1) if samples > _FEWEST_TO_AVERAGE else 1
        count = min(int(_HIGHEST_FREQUENCY * samples) // band, _MOST_FREQUENCIES)
        spectra = fft.rfft((ramps * taper(samples)).astype(np.float32))[:, 1 : count * band + 1]
        # Whiten, so that every frequency has a like say.
        power = np.mean(np.abs(spectra) ** 2, axis=0)
        power = ndimage.uniform_filter1d(power, _WHITENING_WIDTH * band, mode="reflect") + 1e-9 * power.mean()
        spectra /= np.sqrt(power)
        spectra = spectra.reshape(len(index), count, band)
        frequencies = (np.arange(count) * band + (band + 1) / 2) / (samples * step)
        if large:
            emphasis = (1 / (1 + frequencies / _LARGE_CLOUDS) ** 2).astype(np.float32)
        else:
            emphasis = np.ones(count, np.float32)
        # Scale each sensor to unit power, so that its calibration does not matter.
        own_power = np.mean(np.abs(spectra) ** 2, axis=2)
        spectra /= np.sqrt(own_power @ emphasis / emphasis.sum() + 1e-20)[:, None, None]
        first, second = choose_pairs(xy, most // count, favour_near=not large)
        cross = sum(spectra[second, :, i] * spectra[first, :, i].conj() for i in range(band)) * (emphasis / band)
        weight = np.mean(np.abs(spectra) ** 2, axis=(0, 2)) * emphasis
        spectra *= np.sqrt(emphasis / band)[:, None]
        apart = xy[second] - xy[first]
        return cls(first, second, apart, frequencies.astype(np.float32), weight, cross, spectra, power[::band], xy)

    def exponents(self, parameters: np.ndarray) -> np.ndarray:
        """Each pair's exponent z in the model C = exp(−f z).

            z = (√((a Δx)² + (b Δy)²) + 2πi Δx) / V,   Δx along the motion and Δy across it

        Parameters
        ----------
        parameters : np.ndarray
            (ln V, direction, ln a, ln b), with V in m/s and the direction in radians.

        Returns
        -------
        np.ndarray
            Complex, one for each pair. [s]
        """
        speed, a, b = np.exp(parameters[[0, 2, 3]])
        along, across = (self.apart @ CloudMotion(speed, np.degrees(parameters[1])).axes).T
        return (np.hypot(a * along, b * across) + 2j * np.pi * along) / speed

    def size(self, exponent: np.ndarray) -> np.ndarray:
        """The model's |C| for the pairs' exponents z, as (pairs, frequencies). [-]"""
        return np.exp(np.maximum(np.outer(-exponent.real.astype(np.float32), self.frequencies), _FAINTEST_EXPONENT))

    def misfit(self, parameters: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The cost that the fit minimises, Σ (weight · |C|² − 2 Re(cross · conj C)).

        This is the weighted squared error of the model C, less that of C = 0.

        Parameters
        ----------
        parameters : np.ndarray
            (ln V, direction, ln a, ln b), with V in m/s and the direction in radians.

        Returns
        -------
        cost : float
            Negative if the model is better than no correlation at all. [-]
        modelled : np.ndarray
            weight · |C|², as (pairs, frequencies). [-]
        agreement : np.ndarray
            cross · conj C, likewise. [-]
        """
        exponent = self.exponents(parameters).astype(np.complex64)
        size, phase = self.size(exponent), np.outer(exponent.imag, self.frequencies)
        conjugate_model = np.empty(size.shape, np.complex64)
        conjugate_model.real, conjugate_model.imag = size * np.cos(phase), size * np.sin(phase)
        modelled, agreement = size * size * self.weight, self.cross * conjugate_model
        return float(modelled.sum(dtype=float) - 2 * agreement.real.sum(dtype=float)), modelled, agreement

    def slopes(self, parameters: np.ndarray) -> np.ndarray:
        """The derivatives dz/d(parameter) by forward differences, as (parameters, pairs). [s]"""
        here = self.exponents(parameters)
        nudged = np.array([self.exponents(parameters + 1e-6 * unit) for unit in np.eye(4)])
        return (nudged - here) * 1e6

    def curvature(self, slopes: np.ndarray, modelled: np.ndarray) -> np.ndarray:
        """The Gauss–Newton matrix of the misfit, Re Σ weight · |C|² · f² · conj(dz) · dzᵀ."""
        return ((slopes.conj() * (modelled @ self.frequencies**2)) @ slopes.T).real
