"""Pairs of sensors, and the lag at which each pair is most alike."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import fft

SLOWEST = 1.0  # m/s
FASTEST = 70.0
_MOST_PAIRS = 25_000
_VALUES_AT_ONCE = 2**18


@dataclass(frozen=True, eq=False)
class Pairs:
    """`apart` runs from the first sensor to the second, which sees the same `lag` seconds later."""

    first: np.ndarray
    second: np.ndarray
    apart: np.ndarray
    lag: np.ndarray
    correlation: np.ndarray

    def take(self, rows: np.ndarray) -> Pairs:
        return Pairs(*(column[rows] for column in vars(self).values()))

    def best_of_each(self, count: int) -> np.ndarray:
        best = np.zeros(count)
        for sensor in (self.first, self.second):
            np.maximum.at(best, sensor, self.correlation)
        return best


def choose_pairs(xy: np.ndarray, most: int, favour_near: bool = True) -> tuple[np.ndarray, np.ndarray]:
    """All pairs, or else each sensor with its nearest and a seeded choice of the rest."""
    first, second = np.triu_indices(len(xy), 1)
    if len(first) <= most:
        return first, second
    distance = np.hypot(*(xy[:, None] - xy).transpose(2, 0, 1))
    np.fill_diagonal(distance, np.inf)
    nearest = distance.argmin(axis=1)
    urgency = np.random.default_rng(0).random(len(first)) * (distance[first, second] if favour_near else 1)
    urgency[(nearest[first] == second) | (nearest[second] == first)] = -1
    chosen = np.sort(np.argpartition(urgency, most)[:most])
    return first[chosen], second[chosen]


def peak_lags(index: np.ndarray, xy: np.ndarray, step: float, most: int = _MOST_PAIRS) -> Pairs:
    """The peak of each pair's cross-correlation, placed between samples by a parabola."""
    first, second = choose_pairs(xy, most)
    apart, samples = xy[second] - xy[first], index.shape[1]
    reach = int(np.clip(np.hypot(*apart.T).max() / SLOWEST / step, 3, samples // 4))
    size = fft.next_fast_len(samples + reach, True)
    frequencies = fft.rfftfreq(size, step)
    centred = index - index.mean(axis=1, keepdims=True)
    spectra = fft.rfft((centred * taper(samples)).astype(np.float32), size)
    spectra /= np.linalg.norm(spectra, axis=1, keepdims=True) * np.float32(np.sqrt(2 / size)) + 1e-30
    shifted = (spectra.conj() * np.exp(-2j * np.pi * frequencies * reach * step)).astype(np.complex64)
    lag, peak = np.empty((2, len(first)))
    batch = max(_VALUES_AT_ONCE // size, 1)
    for part in (slice(start, start + batch) for start in range(0, len(first), batch)):
        curves = fft.irfft(shifted[first[part]] * spectra[second[part]], size, overwrite_x=True)
        at = curves[:, 1 : 2 * reach].argmax(axis=1) + 1
        before, top, after = (curves[np.arange(len(at)), at + shift] for shift in (-1, 0, 1))
        between = np.clip((after - before) / np.maximum(2 * (2 * top - before - after), 1e-12), -0.5, 0.5)
        lag[part], peak[part] = (at - reach + between) * step, top
    return Pairs(first, second, apart, lag, peak)


def taper(samples: int) -> np.ndarray:
    """1, but for a twentieth at each end."""
    return (
        np.sin(
            np.pi
            / 2
            * np.minimum(20 * np.minimum(np.arange(samples) + 0.5, np.arange(samples)[::-1] + 0.5) / samples, 1)
        )
        ** 2
    )
