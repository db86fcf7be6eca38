"""Welch spectra: Hann window, 50 % overlap, and 8 averages or more. Segments with gaps are left out."""

from __future__ import annotations

import numpy as np
from scipy import fft

_LONGEST_SECONDS = 4096
_MOST_SEGMENTS = 1000
_RAMP_BLOCK = 2**15
_RAMP_BAND = 0.01  # of the frequency


def segment_spectra(
    channels: list[np.ndarray], step: float, length: int | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies, and (channel, segment, frequency) transforms whose mean square is the spectral density."""
    size = len(channels[0])
    length = length or max(min(int(size / 4.5), max(int(_LONGEST_SECONDS / step), 128)), min(size, 8))
    gaps = np.flatnonzero(np.logical_or.reduce([np.isnan(values) for values in channels]))
    while True:
        starts = np.arange(0, size - length + 1, max(length // 2, 1))
        starts = starts[np.searchsorted(gaps, starts) == np.searchsorted(gaps, starts + length)]
        if len(starts) >= 3 or length < 16:
            break
        length //= 2
    if len(starts) > _MOST_SEGMENTS:
        starts = starts[np.linspace(0, len(starts) - 1, _MOST_SEGMENTS).astype(int)]
    segments = np.stack([values[starts[:, None] + np.arange(length)] for values in channels])
    if not len(starts):
        segments = np.zeros((len(channels), 1, length))
    window = np.hanning(length + 1)[:-1]
    segments = (segments - segments.mean(axis=2, keepdims=True)) * (window * np.sqrt(2 * step / (window @ window)))
    return fft.rfftfreq(length, step), fft.rfft(segments)


def power_spectrum(values: np.ndarray, step: float) -> tuple[np.ndarray, np.ndarray]:
    frequencies, (segments,) = segment_spectra([values], step)
    return frequencies, np.mean(np.abs(segments) ** 2, axis=0)


def ramp_spectrum(values: np.ndarray, step: float, seconds: float) -> tuple[np.ndarray, np.ndarray]:
    """The share of the variance of ramps over `seconds` that lies at each frequency: S(f) · 4 sin²(π f Δt)."""
    lag = max(round(seconds / step), 1)
    return spectrum_of_ramps(values[lag:] - values[:-lag], step, lag)


def spectrum_of_ramps(ramps: np.ndarray, step: float, lag: int) -> tuple[np.ndarray, np.ndarray]:
    """It is flat enough at low frequency to need no window, so every ramp counts alike. Their mean is left out."""
    length = max(min(len(ramps), max(_RAMP_BLOCK, 64 * lag)), 2)
    size = fft.next_fast_len(2 * length, True)
    power = np.zeros(size // 2 + 1)
    for change in (ramps[start : start + length] for start in range(0, len(ramps), length)):
        if not np.isnan(change).all():
            power += np.abs(fft.rfft(np.nan_to_num(change), size)) ** 2
    power[0] = 0
    band = (np.log1p(np.arange(len(power))) / _RAMP_BAND).astype(int)
    counts = np.bincount(band)
    frequencies, power = (np.bincount(band, each)[counts > 0] for each in (fft.rfftfreq(size, step), power))
    return frequencies / counts[counts > 0], power / power.sum() if power.any() else np.eye(1, len(power), 1)[0]
