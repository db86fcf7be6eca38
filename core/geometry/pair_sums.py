"""Σⱼ wⱼ ρ(pᵢ − pⱼ) for every place i, for any number of places."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np
from scipy import signal
from scipy.spatial import cKDTree

from ..progress import SILENT, Progress
from .lags import nearer_than, neighbour_count
from .patches import expand

Correlation = Callable[[np.ndarray], np.ndarray]  # of (…, 2) separations; even, and 1 at none

DIRECT_PLACES = 700
_MESH_CELLS = 400
_CELLS_IN_REACH = 6
_MOST_NEIGHBOURS = 4_000_000
_PAIRS_AT_ONCE = 2**21


def pair_sums(
    xy: np.ndarray, weights: np.ndarray, correlations: Sequence[Correlation], progress: Progress = SILENT
) -> tuple[np.ndarray, float]:
    """A row of sums for each correlation, and the metres within which places had to count as one.

    Near pairs are summed directly, and far ones by FFT on a mesh.
    """
    cell = np.ptp(xy, axis=0).max() / _MESH_CELLS + 1e-3
    reach, grain = _CELLS_IN_REACH * cell, 1e-3
    while True:
        _, owner = np.unique(((xy - xy.min(axis=0)) // grain) @ [1, 1j], return_inverse=True)
        places = np.column_stack([np.bincount(owner, axis) for axis in xy.T]) / np.bincount(owner)[:, None]
        if neighbour_count(places, reach) <= _MOST_NEIGHBOURS:
            break
        grain = max(1.5 * grain, reach / 300)
    weights = np.bincount(owner, weights)
    if len(places) <= DIRECT_PLACES:
        return direct_sums(places, weights, np.zeros(len(places), int), correlations)[:, owner], grain
    first, second = cKDTree(places).query_pairs(reach, output_type="ndarray").T
    apart = places[first] - places[second]
    near, mesh, rows = nearer_than(np.hypot(*apart.T), reach), _Mesh(places, cell), []
    for correlation in progress.each(correlations):
        far = mesh.convolved(
            weights, correlation(mesh.lags) * (1 - nearer_than(np.linalg.norm(mesh.lags, axis=-1), reach))
        )
        rows.append(weights + far + _gathered(correlation(apart) * near, first, second, weights))
    return np.array(rows)[:, owner], grain


def direct_sums(
    xy: np.ndarray, weights: np.ndarray, group: np.ndarray, correlations: Sequence[Correlation]
) -> np.ndarray:
    """Exactly, and only over the places of the same group."""
    order = np.argsort(group, kind="stable")
    later = np.searchsorted(group[order], group[order], side="right") - np.arange(len(order)) - 1
    sums = np.tile(weights.astype(float), (len(correlations), 1))
    for rows in np.array_split(np.arange(len(order)), later.sum() // _PAIRS_AT_ONCE + 1):
        owner, offset = expand(later[rows])
        first, second = order[rows[owner]], order[rows[owner] + offset + 1]
        for row, correlation in zip(sums, correlations):
            row += _gathered(correlation(xy[first] - xy[second]), first, second, weights)
    return sums


def _gathered(values: np.ndarray, first: np.ndarray, second: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return np.bincount(first, values * weights[second], len(weights)) + np.bincount(
        second, values * weights[first], len(weights)
    )


class _Mesh:
    """Each place is shared among the four nodes around it."""

    def __init__(self, xy: np.ndarray, cell: float) -> None:
        corner, part = np.divmod((xy - xy.min(axis=0)) / cell, 1)
        self.shape = tuple(corner.max(axis=0).astype(int) + 2)
        steps = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])[:, None]
        self.nodes = ((corner + steps) @ [self.shape[1], 1]).astype(int)
        self.shares = np.where(steps, part, 1 - part).prod(axis=2)
        self.lags = cell * np.stack(
            np.meshgrid(*(np.arange(1 - size, size) for size in self.shape), indexing="ij"), axis=-1
        )

    def convolved(self, weights: np.ndarray, kernel: np.ndarray) -> np.ndarray:
        mesh = np.bincount(self.nodes.ravel(), (self.shares * weights).ravel(), np.prod(self.shape)).reshape(self.shape)
        return (signal.fftconvolve(kernel, mesh, "valid").ravel()[self.nodes] * self.shares).sum(axis=0)
