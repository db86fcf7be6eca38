"""Sums of delayed copies, Σ wᵢ exp(−2πi f τᵢ), for any number of delays at the cost of one FFT."""

from __future__ import annotations

import numpy as np
from scipy import fft

from ..series.kernel import Grid


def delay_spectrum(delays: np.ndarray, weights: np.ndarray, grid: Grid, count: int, oversampling: int) -> np.ndarray:
    """The sum at the grid's first `count` frequencies.

    Each delay is spread over four nodes of a finer time grid by cubic Lagrange weights. The error is at most
    2.3 / oversampling⁴ at the highest frequency and falls with the fourth power of frequency.
    """
    nodes = oversampling * 2 ** int(np.ceil(np.log2(max(2 * (count - 1), 2))))
    place = delays * (nodes / (grid.size * grid.step))
    node = np.floor(place)
    t = place - node
    outer, inner = weights * t * (t - 1) / 6, weights * (t + 1) * (t - 2) / 2
    shares = np.concatenate([outer * (2 - t), inner * (t - 1), -inner * t, outer * (t + 1)])
    slots = (node.astype(np.int64) + np.arange(-1, 3)[:, None]).ravel() % nodes
    return fft.rfft(np.bincount(slots, shares, nodes))[:count]
