"""The channels' spectra in one window."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft, ndimage

from ..motion.pairs import taper

_LOWEST_CYCLES = 2  # in a window; slower swings are the sun's and the whole sky's
_HIGHEST_FREQUENCY = 0.4  # cycles a sample, short of the Nyquist frequency's 0.5
_MOST_FREQUENCIES = 600
_BANDS = 6
_BAND_GROWTH = 1.5  # the bands' edges grow by this power, since coherence changes fastest at low frequencies
_EVENING_SECONDS = 60  # σ of the time over which the network's ramps are evened out,
_CALM = 0.1  # down to this share of their mean square


@dataclass(frozen=True, eq=False)
class Spectra:
    """Whitened spectra of the channels' ramps.

    Attributes
    ----------
    values : np.ndarray
        Complex, as (channels, frequencies), with a mean square of 1; 0 for an absent channel. [-]
    frequencies : np.ndarray
        [Hz]
    bands : list[slice]
        Runs of frequencies that share one coherence.
    present : np.ndarray
        Which channels have a signal.
    """

    values: np.ndarray
    frequencies: np.ndarray
    bands: list[slice]
    present: np.ndarray

    @classmethod
    def of(cls, index: np.ndarray, present: np.ndarray, step: float) -> Spectra:
        """Measure the spectra.

        Parameters
        ----------
        index : np.ndarray
            Clear-sky index of the channels that are present, as (those, samples), without gaps. [-]
        present : np.ndarray
            Which they are among all.
        step : float
            Time between samples. [s]

        Returns
        -------
        Spectra
            In which every frequency, every cloudy minute and every channel has a like say.
        """
        ramps = np.diff(index)
        samples = ramps.shape[1]
        activity = ndimage.gaussian_filter1d(np.mean(ramps**2, axis=0), max(_EVENING_SECONDS / step, 2))
        ramps *= taper(samples) / np.sqrt(activity + _CALM * activity.mean())
        cycles = _LOWEST_CYCLES + np.arange(min(int(_HIGHEST_FREQUENCY * samples), _MOST_FREQUENCIES))
        found = fft.rfft(ramps)[:, cycles]
        found /= np.sqrt(np.mean(np.abs(found) ** 2, axis=0)) + 1e-30
        found /= np.sqrt(np.mean(np.abs(found) ** 2, axis=1, keepdims=True)) + 1e-30
        values = np.zeros((len(present), len(cycles)), np.complex64)
        values[present] = found
        edges = np.unique(np.rint(np.linspace(0, 1, _BANDS + 1) ** _BAND_GROWTH * len(cycles)).astype(int))
        return cls(values, cycles / (samples * step), [slice(*pair) for pair in zip(edges, edges[1:])], present)

    def take(self, channels: np.ndarray) -> Spectra:
        """The spectra of some channels."""
        return replace(self, values=self.values[channels], present=self.present[channels])

    def without(self, channels: np.ndarray) -> Spectra:
        """The same, with the channels of a mask absent."""
        return replace(self, values=self.values * ~channels[:, None], present=self.present & ~channels)
