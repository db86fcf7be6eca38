"""Ramp variance of shapes, as a share of a point's: wᵀKw."""

from __future__ import annotations

import numpy as np
from scipy import ndimage, signal

from ..geometry.patches import Patches
from ..geometry.plant import Plant
from ..models.covariance import Climate
from ..motion.vector import CloudMotion
from .ground import Cells

_FINEST_MESH = 1200
_COARSE = 50


def of_plant(climate: Climate, plant: Plant) -> float:
    apart, share = plant.pairs
    return float(share @ climate.correlation(apart))


def of_rectangle(climate: Climate, length: float, width: float, bearing: float) -> float:
    """By its autocorrelation, a pyramid, on nodes that crowd toward no distance."""
    t = (np.arange(-32, 32) + 0.5) / 32
    nodes, weights = t * np.abs(t), np.abs(t) * (1 - t * t)
    apart = np.stack(np.meshgrid(nodes * length, nodes * width), axis=-1) @ CloudMotion(1, bearing).axes.T
    return float(weights @ climate.correlation(apart) @ weights / weights.sum() ** 2)


def between_squares(climate: Climate, apart: np.ndarray, side: float) -> np.ndarray:
    """The covariance of two squares, each as 3 × 3 smaller ones."""
    steps, weights = np.arange(-2, 3) * side / 3, np.array([1, 2, 3, 2, 1]) / 9
    return np.sum(
        [
            wx * wy * climate.correlation(apart + np.array([x, y]), side / 3)
            for x, wx in zip(steps, weights)
            for y, wy in zip(steps, weights)
        ],
        axis=0,
    )


def with_plant(climate: Climate, plant: Plant, cells: Cells, side: float) -> np.ndarray:
    """The covariance with the plant of a square of `side` metres centred on each cell: one convolution."""
    extent = np.array(cells.shape) * cells.size
    patches, middle = plant.patches, cells.corner + extent / 2
    is_near = (np.abs(patches.xy - middle) < extent / 2 + extent.max() / 2 + side).all(axis=1)
    near, far = (Patches(patches.xy[rows], patches.weight[rows], patches.side[rows]) for rows in (is_near, ~is_near))
    total = _on_mesh(climate, near, cells, side) if len(near.xy) else np.zeros(cells.shape)
    if len(far.xy):
        # What lies far outside changes slowly over the map.
        far = far.merged(np.ptp(far.xy, axis=0).max() / 20 + 1)
        coarse = Cells.covering(
            cells.corner - extent.max() / _COARSE,
            cells.corner + extent + extent.max() / _COARSE,
            extent.max() / _COARSE,
        )
        total += _resampled(
            climate.correlation(coarse.centres()[:, :, None] - far.xy, side) @ far.weight, coarse, cells
        )
    return total


def _on_mesh(climate: Climate, patches: Patches, cells: Cells, side: float) -> np.ndarray:
    extent = np.array(cells.shape) * cells.size
    size = max(side / 9, extent.max() / _FINEST_MESH, np.ptp(patches.xy, axis=0).max() / _FINEST_MESH)
    size = side / max(int(side / size), 1) if size < side else size
    width = max(round(side / size), 1)
    mesh = Cells.covering(cells.corner - size, cells.corner + extent + size, size)
    source = Cells.covering(patches.xy.min(axis=0) - size / 2, patches.xy.max(axis=0) + size / 2, size)
    edges = [corner + size * np.arange(count + 1) for corner, count in zip(source.corner, source.shape)]
    weights = signal.fftconvolve(
        np.histogramdd(patches.xy, edges, weights=patches.weight)[0], np.full((width, width), width**-2.0)
    )
    first = mesh.corner - (source.corner - size * (width - 1) / 2) - size * (np.array(weights.shape) - 1)
    lags = Cells(first - size / 2, size, (mesh.shape[0] + weights.shape[0] - 1, mesh.shape[1] + weights.shape[1] - 1))
    return _resampled(signal.fftconvolve(climate.correlation(lags.centres(), size), weights, "valid"), mesh, cells)


def _resampled(values: np.ndarray, known: Cells, wanted: Cells) -> np.ndarray:
    at = (wanted.centres() - known.corner) / known.size - 0.5
    return ndimage.map_coordinates(values, np.moveaxis(at, -1, 0), order=1, mode="nearest")
