"""From a frequency response to a finite kernel, and convolution with it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..progress import SILENT, Progress
from .edges import extended

_SHORTEST_REACH = 128  # samples
_LONGEST_REACH = 2**17  # samples
_BATCH_SAMPLES = 2**15  # transformed at once: few enough to stay in the processor's cache
_LEAST_BLOCK = 2048  # samples; shorter FFTs spend their time on overhead
_NEGLIGIBLE_TAP = 1e-15


@dataclass(frozen=True)
class Grid:
    """The frequencies at which models give their response: those of a real FFT.

    Attributes
    ----------
    step : float
        Time between samples. [s]
    size : int
        The length of the FFT. [samples]
    """

    step: float
    size: int

    @classmethod
    def reaching(cls, seconds: float, step: float) -> Grid:
        """A grid fine enough for an impulse response of a given length.

        Parameters
        ----------
        seconds : float
            How long the response lasts, before and after its centre. [s]
        step : float
            Time between samples. [s]

        Returns
        -------
        Grid
            Its size is a power of two, four times its reach.
        """
        samples = np.clip(seconds / step, _SHORTEST_REACH, _LONGEST_REACH)
        return cls(step, 4 * 2 ** int(np.ceil(np.log2(samples) - 1e-9)))

    @property
    def reach(self) -> float:
        """The longest delay, either way, that a kernel on this grid holds without fading. [s]"""
        return self.size * self.step / 4

    @cached_property
    def frequencies(self) -> np.ndarray:
        """From 0 to the Nyquist frequency. [Hz]"""
        return fft.rfftfreq(self.size, self.step)


@dataclass(frozen=True, eq=False)
class Kernel:
    """A finite impulse response for each channel.

    Attributes
    ----------
    taps : np.ndarray
        The weights, as (channels, taps). [-]
    lead : int
        How far ahead the sample lies that the first tap weighs. [samples]
    """

    taps: np.ndarray
    lead: int

    @classmethod
    def of(cls, response: np.ndarray, grid: Grid) -> Kernel:
        """The kernel that has a given frequency response.

        Parameters
        ----------
        response : np.ndarray
            Complex gain as (channels, frequencies). [-]
        grid : Grid
            The frequencies of the response.

        Returns
        -------
        Kernel
            Exact within the grid's reach. The tails beyond it fade out, and the gain at 0 Hz is kept.
        """
        half = grid.size // 2
        taps = np.roll(fft.irfft(response, grid.size), half, axis=1)
        # 1 within the grid's reach, which is half of `half`, and falling as sin² to 0 at the ends.
        distance_in_reaches = np.abs(np.arange(-half, half)) * (2 / half)
        fade = np.sin(np.pi / 2 * np.minimum(2 - distance_in_reaches, 1)) ** 2
        taps *= fade
        # Give back what the fade took, so that a constant series keeps its level.
        taps += np.outer(response[:, 0].real - taps.sum(axis=1), fade / fade.sum())
        used = np.flatnonzero(np.abs(taps).max(axis=0) > _NEGLIGIBLE_TAP)
        first, last = used.min(initial=half), used.max(initial=half)
        return cls(taps[:, first : last + 1], half - first)

    def apply(
        self, channels: list[np.ndarray], start: int, out: np.ndarray, mirrored: bool, progress: Progress = SILENT
    ) -> None:
        """Convolve each channel with its taps and write the sum into `out`, by the overlap-save method.

        Blocks stay in the processor's cache, so time is linear and memory constant in the record's length.

        Parameters
        ----------
        channels : list[np.ndarray]
            One series without gaps for each row of taps.
        start : int
            The position in the channels of the first sample of `out`. [samples]
        out : np.ndarray
            Receives the result, in the channels' unit.
        mirrored : bool
            Whether the series is reflected at an edge, as the WVM does. Otherwise the edge value holds.
        progress : Progress
            Told how far the work is, and able to cancel it.
        """
        overlap = self.taps.shape[1] - 1
        size = min(2 ** int(np.ceil(np.log2(3 * overlap + _LEAST_BLOCK))), fft.next_fast_len(len(out) + overlap, True))
        hop = size - overlap
        spectra = fft.rfft(self.taps, size)
        batch = hop * max(_BATCH_SAMPLES // size, 1)
        for done in progress.each(range(0, len(out), batch)):
            count = min(batch, len(out) - done)
            first = start + done + self.lead - overlap
            block_count = math.ceil(count / hop)
            total = None
            for values, spectrum in zip(channels, spectra):
                samples = extended(values, first, first + block_count * hop + overlap, mirrored)
                blocks = fft.rfft(sliding_window_view(samples, size)[::hop])
                blocks *= spectrum
                total = blocks if total is None else total + blocks
            out[done : done + count] = fft.irfft(total, size, overwrite_x=True)[:, overlap:].ravel()[:count]
