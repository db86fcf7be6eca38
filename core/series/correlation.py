"""Correlation between sensors: of ramps, of wavelet modes, and in Perez's virtual network."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Callable

import numpy as np
from scipy import fft, ndimage, optimize

from ..progress import Progress

_VALUES_AT_ONCE = 2**22
VIRTUAL_DISTANCES = np.append(0, np.geomspace(10, 100_000, 400))


def _swings(index: np.ndarray, lags: Sequence[int], widths: Sequence[int]) -> Iterator[np.ndarray]:
    """Ramps over each lag; then each mode, the difference of moving averages over a width and twice it."""
    for lag in lags:
        yield index[:, lag:] - index[:, :-lag]
    missing, filled = np.isnan(index), np.nan_to_num(index)
    for width in widths:
        mode = ndimage.uniform_filter1d(filled, width) - ndimage.uniform_filter1d(filled, 2 * width)
        yield np.where(ndimage.maximum_filter1d(missing, 2 * width + 1), np.nan, mode)


def pair_correlations(
    index_of: Callable[[slice], np.ndarray],
    shape: tuple[int, int],
    pairs: tuple[np.ndarray, np.ndarray],
    lags: Sequence[int],
    widths: Sequence[int],
    progress: Progress,
) -> np.ndarray:
    """A row for each lag and then each width, a column for each pair, from (sensors, samples) read in windows."""
    (sensors, samples), (first, second) = shape, pairs
    length = max(_VALUES_AT_ONCE // sensors, 8 * max([*lags, *widths]))
    sums = np.zeros((len(lags) + len(widths), 3, len(first)))
    for start in progress.each(range(0, samples, length)):
        for row, swing in zip(sums, _swings(index_of(slice(start, start + length)), lags, widths)):
            known, swing = np.isfinite(swing).astype(float), np.nan_to_num(swing)
            squares = np.square(swing) @ known.T
            row += (swing @ swing.T)[first, second], squares[first, second], squares[second, first]
    with np.errstate(invalid="ignore"):
        return sums[:, 0] / np.sqrt(sums[:, 1] * sums[:, 2])


def fit_a(distances: np.ndarray, scales: np.ndarray, correlations: np.ndarray) -> float:
    """A in m/s, by least squares of exp(−d/(Aτ)) on the modes' (scales, pairs) correlations."""
    speeds = distances / scales[:, None]
    if not np.isfinite(correlations[speeds > 0]).any():
        return np.nan
    best = optimize.minimize_scalar(
        lambda log_a: np.nansum((np.exp(-speeds / np.exp(log_a)) - correlations) ** 2), bounds=(-4, 7), method="bounded"
    )
    return float(np.exp(best.x))


def virtual_network(days: Sequence[tuple[np.ndarray, float]], step: float, lag: int) -> np.ndarray:
    """Ramp correlation at VIRTUAL_DISTANCES, from each day's index and cloud speed (Perez et al. 2012).

    A station d downwind is the same series d/V later. Days are weighted by their ramps' variance.
    """
    total, weight = np.zeros((2, len(VIRTUAL_DISTANCES)))
    for index, speed in days:
        change = index[lag:] - index[:-lag]
        known = np.isfinite(change)
        if known.sum() < 3 * lag or not np.nanvar(change):
            continue
        size = fft.next_fast_len(2 * len(change), True)
        centred = np.nan_to_num(change - np.nanmean(change))
        products, counts = (
            fft.irfft(np.abs(fft.rfft(each, size)) ** 2, size)[: len(change)] for each in (centred, known.astype(float))
        )
        covariance = np.where(counts > 0.3 * counts[0], products / np.maximum(counts, 1), np.nan)
        at_distances = np.interp(VIRTUAL_DISTANCES / speed / step, np.arange(len(change)), covariance, right=np.nan)
        total += np.nan_to_num(at_distances)
        weight += covariance[0] * np.isfinite(at_distances)
    with np.errstate(invalid="ignore"):
        return total / weight


def zero_crossing(correlation: np.ndarray) -> float:
    """Metres at which the virtual network's correlation first falls to 0."""
    below = np.flatnonzero(correlation <= 0)
    return (
        float(np.interp(0, correlation[[below[0], below[0] - 1]], VIRTUAL_DISTANCES[[below[0], below[0] - 1]]))
        if len(below)
        else np.nan
    )
