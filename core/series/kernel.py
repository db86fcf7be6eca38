"""From a frequency response to a finite kernel, and convolution with it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ..progress import SILENT, Progress
from .edges import extended

_SHORTEST_REACH = 128
_LONGEST_REACH = 2**17
_BATCH_SAMPLES = 2**15


@dataclass(frozen=True)
class Grid:
    """The frequencies at which models give their response: those of `size` samples `step` seconds apart."""

    step: float
    size: int

    @classmethod
    def reaching(cls, seconds: float, step: float) -> Grid:
        """Fine enough for a response that lasts `seconds` either way."""
        samples = np.clip(seconds / step, _SHORTEST_REACH, _LONGEST_REACH)
        return cls(step, 4 * 2 ** int(np.ceil(np.log2(samples) - 1e-9)))

    @property
    def reach(self) -> float:
        return self.size * self.step / 4

    @cached_property
    def frequencies(self) -> np.ndarray:
        return fft.rfftfreq(self.size, self.step)


@dataclass(frozen=True, eq=False)
class Kernel:
    """A row of taps for each channel; the first tap weighs the sample `lead` steps ahead."""

    taps: np.ndarray
    lead: int

    @classmethod
    def of(cls, response: np.ndarray, grid: Grid) -> Kernel:
        """Exact within the grid's reach; the tails beyond it fade out, and the gain at 0 Hz is kept."""
        half = grid.size // 2
        taps = np.roll(fft.irfft(response, grid.size), half, axis=1)
        fade = np.sin(np.pi / 2 * np.minimum(2 - np.abs(np.arange(-half, half)) * (2 / half), 1)) ** 2
        taps *= fade
        taps += np.outer(response[:, 0].real - taps.sum(axis=1), fade / fade.sum())
        used = np.flatnonzero(np.abs(taps).max(axis=0) > 1e-15)
        first, last = min(used[0], half), max(used[-1], half)
        return cls(taps[:, first : last + 1], half - first)

    def apply(
        self, channels: list[np.ndarray], start: int, out: np.ndarray, mirrored: bool, progress: Progress = SILENT
    ) -> None:
        """Writes the filtered channels' sum from sample `start` on into `out`, by overlap-save.

        Blocks stay in the processor's cache, so time is linear and memory constant in the record's length.
        """
        overlap = self.taps.shape[1] - 1
        size = min(2 ** int(np.ceil(np.log2(3 * overlap + 2048))), fft.next_fast_len(len(out) + overlap, True))
        hop = size - overlap
        spectra = fft.rfft(self.taps, size)
        batch = hop * max(_BATCH_SAMPLES // size, 1)
        for done in progress.each(range(0, len(out), batch)):
            count = min(batch, len(out) - done)
            first = start + done + self.lead - overlap
            total = None
            for values, spectrum in zip(channels, spectra):
                samples = extended(values, first, first + -(-count // hop) * hop + overlap, mirrored)
                blocks = fft.rfft(sliding_window_view(samples, size)[::hop])
                blocks *= spectrum
                total = blocks if total is None else total + blocks
            out[done : done + count] = fft.irfft(total, size, overwrite_x=True)[:, overlap:].ravel()[:count]
