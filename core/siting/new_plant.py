"""A new square plant at every cell of a map: how it ramps together with the existing plants, and whether it fits."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from ..geometry.patches import Patches
from ..geometry.plant import Plant
from . import variance
from .ground import Cells
from .variance import Correlated, Pairs

_EXISTING_PATCHES = 400  # the existing plants are merged to about so many, or fewer
_PAIRS_AT_ONCE = 2**17  # bounds the memory
_PARTS_A_SIDE = 7  # of a square plant, for its covariance with the existing ones
_MANY_PLACES = 100  # from so many on, their mean needs only one part of each


def combined_variance(
    climate: Correlated, cells: Cells, side: float, existing: Plant | None, share: float
) -> np.ndarray:
    """The ramp variance of the existing plants together with a new one, for each place of the new one.

    This is the variance of a weighted sum, s² V_new + (1 − s)² V_existing + 2 s (1 − s) C. Only the covariance C
    depends on where the new plant stands.

    Parameters
    ----------
    climate : Correlated
        How alike the ramps of two places are.
    cells : Cells
        The map. The new plant is centred on each cell in turn.
    side : float
        The side of the new, square plant. [m]
    existing : Plant or None
        The existing plants.
    share : float
        The new plant's share s of the combined capacity, 1 without existing plants. [unitless]

    Returns
    -------
    numpy.ndarray
        For each cell, as a share of the ramp variance at one point. [unitless]
    """
    total = np.full(cells.shape, share**2 * variance.of_rectangle(climate, side, side, 0))
    if existing is not None:
        own = variance.of_plant(climate, existing)
        covariance = variance.with_plant(climate, existing, cells, side)
        total += (1 - share) * ((1 - share) * own + 2 * share * covariance)
    return total


def merged_patches(existing: Plant, side: float) -> Patches:
    """The existing plants, in as much detail as their covariance with a new square of this side [m] needs."""
    return existing.patches.merged(max(side / 2, np.sqrt(existing.area / _EXISTING_PATCHES)))


def combined_pairs(new: Pairs, xy: np.ndarray, side: float, existing: Plant | None, share: float) -> Iterator[Pairs]:
    """The three terms of `combined_variance`, to be summed under any weather.

    Parameters
    ----------
    new : Pairs
        Those within the new plant.
    xy : numpy.ndarray
        As (n, 2): the centres of its equal parts. [m]
    side : float
        Of the square at each of those. [m]
    existing : Plant or None
        The existing plants.
    share : float
        The new plant's share of the combined capacity, 1 without existing plants. [unitless]
    """
    yield new.scaled(share**2)
    if existing is None:
        return
    yield Pairs(*existing.pairs).scaled((1 - share) ** 2)
    patches = merged_patches(existing, side)
    weight = 2 * share * (1 - share) * patches.weight / len(xy)
    for some in np.array_split(xy, min(len(xy) * len(weight) // _PAIRS_AT_ONCE + 1, len(xy))):
        yield Pairs(some[:, None] - patches.xy, np.tile(weight, (len(some), 1)), side)


def square_plant_pairs(centres: np.ndarray, side: float, existing: Plant | None, share: float) -> Iterator[Pairs]:
    """`combined_pairs` for a square plant of this side, as the mean over its standing at each of `centres`. [m]"""
    parts = ((np.indices((_PARTS_A_SIDE, _PARTS_A_SIDE)).reshape(2, -1).T + 0.5) / _PARTS_A_SIDE - 0.5) * side
    if len(centres) < _MANY_PLACES:
        xy = (centres[:, None] + parts).reshape(-1, 2)
    else:
        xy = centres + np.resize(parts, centres.shape)  # each place stands for one part, in turn
    return combined_pairs(variance.rectangle_pairs(side, side, 0), xy, side / _PARTS_A_SIDE, existing, share)


def buildable_share(free: np.ndarray, cells: Cells, side: float) -> np.ndarray:
    """How much of a square plant lies on buildable land, for each place of its centre.

    Parameters
    ----------
    free : numpy.ndarray of bool
        Which cells are buildable. What lies off the map is not.
    cells : Cells
        The map.
    side : float
        The side of the plant, which is rounded up to an odd number of cells. [m]

    Returns
    -------
    numpy.ndarray
        From 0 to 1 for each cell. [unitless]
    """
    cells_each_way = int(np.ceil(side / cells.size / 2))
    return ndimage.uniform_filter(free.astype(float), 2 * cells_each_way + 1, mode="constant")
