"""Faults of a layer's geometry that are worth naming."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..limits import MOST_FEATURES
from . import shapes
from .features import Features
from .patches import expand

_MOST_TESTED = 5000
_PAIRS_AT_ONCE = 2**21


def check_count(name: str, count: int) -> None:
    if count > MOST_FEATURES:
        raise InputError(f"{name} has {count:,} features; the limit is {MOST_FEATURES:,}. Select fewer, or merge them.")


def check_coordinates(layer: Features) -> None:
    xy = layer.vertices
    if not np.isfinite(xy).all():
        raise InputError(f"{layer.name} has coordinates that are not finite. Check its CRS.")
    x, y = np.abs(xy).max(axis=0)
    if layer.geographic and (x > 360 or y > 90):
        if x <= 90 and y <= 180:
            raise InputError(
                f"{layer.name} has a latitude of {y:g}: latitude and longitude look swapped. Longitude, x, comes first."
            )
        raise InputError(
            f"{layer.name} has coordinates up to {max(x, y):,.0f}, which are not degrees. Give the layer its CRS."
        )
    if not layer.geographic and x <= 180 and y <= 180 and 0 < np.ptp(xy, axis=0).max() < 0.5:
        raise InputError(
            f"{layer.name} has no CRS, and its coordinates look like degrees rather than metres. Give it its CRS, such "
            "as EPSG:4326."
        )


def check_not_swapped(first: Features, second: Features) -> None:
    """Two layers far apart that would meet with one's axes exchanged."""
    here, there = np.median(first.vertices, axis=0), np.median(second.vertices, axis=0)
    if first.geographic and np.abs(here - there).max() > max(1, 20 * np.abs(here - there[::-1]).max()):
        raise InputError(
            f"{first.name} and {second.name} are far apart, but would meet if latitude and longitude were swapped in "
            "one of them. Longitude, x, comes first."
        )


def overlapping(
    polygons: Sequence[shapes.Geometry], low: np.ndarray, high: np.ndarray, most: int = 20
) -> list[tuple[int, int]]:
    """Some pairs that share over 1 % of the smaller one, given each polygon's lower left and upper right corner."""
    order = np.argsort(low[:, 0])
    low, high = low[order], high[order]
    counts = np.maximum(np.searchsorted(low[:, 0], high[:, 0]) - np.arange(len(order)) - 1, 0)
    found, tested = [], 0
    for rows in np.array_split(np.arange(len(order)), min(counts.sum() // _PAIRS_AT_ONCE + 1, len(order))):
        owner, offset = expand(counts[rows])
        first, second = rows[owner], rows[owner] + offset + 1
        near = (low[first, 1] < high[second, 1]) & (low[second, 1] < high[first, 1])
        first, second = first[near], second[near]
        common = (np.minimum(high[first], high[second]) - np.maximum(low[first], low[second])).prod(axis=1)
        share = common / np.minimum(*((high[each] - low[each]).prod(axis=1) for each in (first, second)))
        for pair in np.argsort(-share)[: np.count_nonzero(share > 0.005)]:
            one, other = sorted(order[[first[pair], second[pair]]].tolist())
            if polygons[one].intersection(polygons[other]).area > 0.01 * min(polygons[one].area, polygons[other].area):
                found.append((one, other))
            tested += 1
            if len(found) == most or tested == _MOST_TESTED:
                return sorted(found)
    return sorted(found)
