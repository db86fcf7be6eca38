"""Sums of delayed copies, Σ wᵢ exp(−2πi f τᵢ), for any number of delays at the cost of one FFT."""

from __future__ import annotations

import numpy as np
from scipy import fft

from ..series.kernel import Grid

_DECAY_STEP = 0.3
_FADED = 12  # exp(−12) counts as nothing


def delay_spectrum(delays: np.ndarray, weights: np.ndarray, grid: Grid, count: int, oversampling: int) -> np.ndarray:
    """The sum at the grid's first `count` frequencies.

    Each delay is spread over four nodes of a finer time grid by cubic Lagrange weights. The error is at most
    2.3 / oversampling⁴ at the highest frequency and falls with the fourth power of frequency.
    """
    nodes = oversampling * 2 ** int(np.ceil(np.log2(max(2 * (count - 1), 2))))
    place = delays * (nodes / (grid.size * grid.step))
    node = np.floor(place)
    shares = np.concatenate(_lagrange(place - node, weights))
    slots = (node.astype(np.int64) + np.arange(-1, 3)[:, None]).ravel() % nodes
    return fft.rfft(np.bincount(slots, shares, nodes))[:count]


def fading_delay_spectrum(delays: np.ndarray, decays: np.ndarray, weights: np.ndarray, grid: Grid) -> np.ndarray:
    """Σ wᵢ exp(−f λᵢ) exp(−2πi f τᵢ) for decays λ in seconds, to about 1e-4 of the terms' sizes.

    Decays are spread over logarithmic nodes as delays are over time, and each node is one sum of delays,
    taken only up to the frequency at which it has faded.
    """
    frequencies = grid.frequencies
    place = np.log1p(decays * frequencies[-1]) / _DECAY_STEP
    order = np.argsort(place)
    delays, place = delays[order], place[order]
    below = place.astype(int)
    shares = _lagrange(place - below, weights[order])
    total = np.zeros(len(frequencies), complex)
    for node in range(below[0] - 1, below[-1] + 3):
        ends = np.searchsorted(below, np.arange(node - 2, node + 3))
        if ends[0] == ends[-1]:
            continue
        decay = np.expm1(node * _DECAY_STEP) / frequencies[-1]
        count = int(min(_FADED / max(decay * frequencies[1], 1e-9) + 2, len(frequencies)))
        own = np.concatenate([shares[3 - i][ends[i] : ends[i + 1]] for i in range(4)])
        oversampling = 8 if decay * frequencies[count - 1] < _FADED / 2 else 3
        spectrum = delay_spectrum(delays[ends[0] : ends[-1]], own, grid, count, oversampling)
        total[:count] += spectrum * np.exp(-decay * frequencies[:count])
    return total


def _lagrange(t: np.ndarray, weights: np.ndarray) -> list[np.ndarray]:
    """The weights' shares for nodes −1, 0, 1 and 2, of places t between 0 and 1."""
    outer, inner = weights * t * (t - 1) / 6, weights * (t + 1) * (t - 2) / 2
    return [outer * (2 - t), inner * (t - 1), -inner * t, outer * (t + 1)]
