"""The ramp variance of shapes, as a share of a point's: ΣΣ wᵢ wⱼ K(pᵢ − pⱼ).

K is the correlation of two places' ramps, and w are shares of capacity. The root of this variance is the ROV. The
formulas are derived in docs/methods.md.
"""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np
from scipy import ndimage, signal

from ..geometry.patches import Patches
from ..geometry.plant import Plant
from ..motion.vector import CloudMotion
from .ground import Cells

_RECTANGLE_NODES = 32  # of the integral, on each side of zero
_FINEST_MESH = 1200  # cells across the map, at most, for the near part of a plant
_CELLS_A_SIDE = 9  # of the new square, where that limit allows
_COARSE = 50  # cells across the map for the far part,
_FAR_PATCHES = 20  # which is merged into about so many patches across


class Correlated(Protocol):
    """Whatever gives K: a `Climate`, or a `Blend` of many."""

    def correlation(self, apart: np.ndarray, side: float = 0.0) -> np.ndarray:
        """K at separations (…, 2), with a square patch of this side at one end. [m]"""


class Pairs(NamedTuple):
    """Part of a shape, without the weather: under any K it adds Σ share · K(apart, side) to the shape's variance."""

    apart: np.ndarray  # (…, 2) [m]
    share: np.ndarray
    side: float = 0.0  # [m]

    def scaled(self, factor: float) -> Pairs:
        """The same separations, counting `factor` times as much."""
        return self._replace(share=factor * self.share)


def of_plant(climate: Correlated, plant: Plant) -> float:
    """The variance of a plant's ramps, ΣΣ wᵢ wⱼ K(pᵢ − pⱼ).

    Parameters
    ----------
    climate : Correlated
        Gives K, the correlation of two places' ramps.
    plant : Plant
        Its places p and their shares of capacity w.

    Returns
    -------
    float
        As a share of a point's ramp variance. [-]
    """
    apart, share = plant.pairs
    return float(share @ climate.correlation(apart))


def of_rectangle(climate: Correlated, length: float, width: float, bearing: float) -> float:
    """The variance of a uniform rectangle's ramps.

        ∫∫ (1 − |u|) (1 − |v|) K(u · length, v · width) du dv,   u and v from −1 to 1

    The nodes of the integral crowd toward zero separation, where K changes fastest.

    Parameters
    ----------
    climate : Correlated
        Gives K, the correlation of two places' ramps.
    length, width : float
        The sides. [m]
    bearing : float
        Of the side `length`, clockwise from true north. [°]

    Returns
    -------
    float
        As a share of a point's ramp variance. [-]

    References
    ----------
    docs/methods.md, "Ramp variance of a shape".
    """
    apart, share, _ = rectangle_pairs(length, width, bearing)
    return float((share * climate.correlation(apart)).sum())


def rectangle_pairs(length: float, width: float, bearing: float) -> Pairs:
    """The nodes and weights of the integral in `of_rectangle`."""
    t = (np.arange(-_RECTANGLE_NODES, _RECTANGLE_NODES) + 0.5) / _RECTANGLE_NODES
    # With u = t·|t|, the weight (1 − |u|) du is proportional to |t|·(1 − t²) dt.
    nodes, weights = t * np.abs(t), np.abs(t) * (1 - t * t)
    apart = np.stack(np.meshgrid(nodes * length, nodes * width), axis=-1) @ CloudMotion(1, bearing).axes.T
    return Pairs(apart, np.outer(weights, weights) / weights.sum() ** 2)


def between_squares(climate: Correlated, apart: np.ndarray, side: float) -> np.ndarray:
    """The covariance of the ramps of two equal squares, each taken as 3 × 3 smaller ones.

    Parameters
    ----------
    climate : Correlated
        Gives K, the correlation of two places' ramps.
    apart : np.ndarray
        Separations of their centres as (…, 2), east and north. [m]
    side : float
        Of each square. [m]

    Returns
    -------
    np.ndarray
        As a share of a point's ramp variance. [-]

    References
    ----------
    docs/methods.md, "Ramp variance of a shape".
    """
    offsets, shares, third = _thirds(side)
    return np.sum(
        [share * climate.correlation(apart + offset, third) for offset, share in zip(offsets, shares)], axis=0
    )


def square_pairs(apart: np.ndarray, share: np.ndarray, side: float) -> Pairs:
    """The terms of Σ share · `between_squares`, for separations as (n, 2)."""
    offsets, shares, third = _thirds(side)
    return Pairs(apart[:, None] + offsets, np.outer(share, shares), third)


def _thirds(side: float) -> Pairs:
    """The pairs within one square that is cut into 3 × 3."""
    # Along each axis, the 3 × 3 pairs of thirds are −2 to 2 thirds apart, in these shares.
    steps, weights = np.arange(-2, 3) * side / 3, np.array([1, 2, 3, 2, 1]) / 9
    return Pairs(np.array([(x, y) for x in steps for y in steps]), np.outer(weights, weights).ravel(), side / 3)


def with_plant(climate: Correlated, plant: Plant, cells: Cells, side: float) -> np.ndarray:
    """A map of the covariance between a plant's ramps and those of a new square centred on each cell.

    Parameters
    ----------
    climate : Correlated
        Gives K, the correlation of two places' ramps.
    plant : Plant
        The existing plant or plants.
    cells : Cells
        The map.
    side : float
        Of the new square. [m]

    Returns
    -------
    np.ndarray
        As (east, north), in shares of a point's ramp variance. [-]

    References
    ----------
    docs/methods.md, "Ramp variance of a shape".
    """
    extent = np.array(cells.shape) * cells.size
    patches, middle = plant.patches, cells.corner + extent / 2
    is_near = (np.abs(patches.xy - middle) < extent / 2 + extent.max() / 2 + side).all(axis=1)
    near = Patches(patches.xy[is_near], patches.weight[is_near], patches.side[is_near])
    far = Patches(patches.xy[~is_near], patches.weight[~is_near], patches.side[~is_near])
    total = _covariance_by_convolution(climate, near, cells, side) if len(near.xy) else np.zeros(cells.shape)
    if len(far.xy):
        # What lies far outside changes slowly over the map.
        far = far.merged(np.ptp(far.xy, axis=0).max() / _FAR_PATCHES + 1)
        size = extent.max() / _COARSE
        coarse = Cells.covering(cells.corner - size, cells.corner + extent + size, size)
        covariance = climate.correlation(coarse.centres()[:, :, None] - far.xy, side) @ far.weight
        total += _resampled(covariance, coarse, cells)
    return total


def _covariance_by_convolution(climate: Correlated, patches: Patches, cells: Cells, side: float) -> np.ndarray:
    """`with_plant` for patches near the map: their capacity on a fine mesh, convolved with K."""
    extent = np.array(cells.shape) * cells.size
    size = max(side / _CELLS_A_SIDE, extent.max() / _FINEST_MESH, np.ptp(patches.xy, axis=0).max() / _FINEST_MESH)
    if size < side:
        size = side / max(int(side / size), 1)  # so that the square is a whole number of cells
    width = max(round(side / size), 1)
    mesh = Cells.covering(cells.corner - size, cells.corner + extent + size, size)
    source = Cells.covering(patches.xy.min(axis=0) - size / 2, patches.xy.max(axis=0) + size / 2, size)
    edges = [corner + size * np.arange(count + 1) for corner, count in zip(source.corner, source.shape)]
    capacity = np.histogramdd(patches.xy, edges, weights=patches.weight)[0]
    # Blurring the plant by the square is the same as averaging the result over the square.
    weights = signal.fftconvolve(capacity, np.full((width, width), width**-2.0))
    # K is needed at every separation of a mesh cell from a weight, starting with the most south-westerly.
    first = mesh.corner - (source.corner - size * (width - 1) / 2) - size * (np.array(weights.shape) - 1)
    lags = Cells(first - size / 2, size, (mesh.shape[0] + weights.shape[0] - 1, mesh.shape[1] + weights.shape[1] - 1))
    return _resampled(signal.fftconvolve(climate.correlation(lags.centres(), size), weights, "valid"), mesh, cells)


def _resampled(values: np.ndarray, known: Cells, wanted: Cells) -> np.ndarray:
    """Values on the `known` cells, interpolated bilinearly to the centres of the `wanted` ones."""
    at = (wanted.centres() - known.corner) / known.size - 0.5
    return ndimage.map_coordinates(values, np.moveaxis(at, -1, 0), order=1, mode="nearest")
