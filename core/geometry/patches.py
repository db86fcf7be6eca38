"""A plant as small weighted patches, for the integrals over its area that have no closed form."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .outline import Outline

_LINES_PER_CELL = 3  # scan lines across a patch
_FEWEST_LINES = 8  # across a part, however small
_EDGE_CELLS_PER_PATCH = 20  # bounds the cells along the perimeter, for plants of many slivers


@dataclass(frozen=True, eq=False)
class Patches:
    """A plant as small squares.

    Attributes
    ----------
    xy : ndarray (n, 2)
        Positions, east and north. [m]
    weight : ndarray (n,)
        Shares of the capacity. [-]
    side : ndarray (n,)
        The side of a square with each patch's spread; 0 for a point. [m]
    """

    xy: np.ndarray
    weight: np.ndarray
    side: np.ndarray

    def merged(self, cell: float) -> Patches:
        """One patch for each grid cell of `cell` metres, with the same share, centre and spread as those in it."""
        corner = self.xy.min(axis=0)
        # Regular patches lie on the cells' very edges, where rounding must not choose their side.
        column, row = ((self.xy - corner) / cell + 1e-6).astype(np.int64).T
        _, group = np.unique(column * (row.max() + 1) + row, return_inverse=True)
        weight = np.bincount(group, self.weight)
        xy = np.column_stack([np.bincount(group, self.weight * axis) for axis in self.xy.T]) / weight[:, None]
        # A square of side s has a mean squared radius of s²/6.
        spread = self.side**2 + 6 * ((self.xy - xy[group]) ** 2).sum(axis=1)
        return Patches(xy, weight, np.sqrt(np.bincount(group, self.weight * spread) / weight))


def cut_into_patches(outline: Outline, density: np.ndarray, count: int) -> Patches:
    """Cut polygons into patches. Every part has its own scan lines and exact share, so no sliver is missed.

    Parameters
    ----------
    outline : Outline
        The plant's polygons. [m]
    density : ndarray
        Each feature's share of the capacity over its area. [1/m²]
    count : int
        About how many patches to make.

    Returns
    -------
    Patches
        Their weights sum to 1.
    """
    perimeter = np.hypot(*(outline.end - outline.start).T).sum()
    cell = max(np.sqrt(outline.areas.sum() / count), perimeter / (_EDGE_CELLS_PER_PATCH * count))
    part, y, thickness, west, east = _spans(outline, cell / _LINES_PER_CELL)
    # Cut each span where it passes from one column of cells to the next.
    origin = west.min()
    first = (west - origin) // cell
    span, offset = expand(((east - origin) // cell - first + 1).astype(int))
    left = origin + (first[span] + offset) * cell
    west, east = np.maximum(west[span], left), np.minimum(east[span], left + cell)
    part, width = part[span], np.maximum(east - west, 0)
    # Share each part's capacity among its pieces by their width.
    share = outline.part_areas * density[outline.feature_of_part]
    weight = width * (share / np.maximum(np.bincount(part, width, len(share)), 1e-300))[part]
    kept = weight > 0
    side = np.sqrt((width**2 + thickness[span] ** 2) / 2)
    xy = np.column_stack([(west + east) / 2, y[span]])
    return Patches(xy[kept], weight[kept] / weight.sum(), side[kept]).merged(cell)


def _spans(outline: Outline, spacing: float) -> tuple[np.ndarray, ...]:
    """Where horizontal lines are inside: each span's part, y, thickness, and west and east ends."""
    (x0, y0), (x1, y1), part = outline.start.T, outline.end.T, outline.part
    bottom = np.minimum.reduceat(y0, outline.first_edges)
    height = np.maximum.reduceat(y0, outline.first_edges) - bottom
    thickness = height / np.maximum(np.ceil(height / spacing), _FEWEST_LINES)
    line0, line1 = (np.ceil((y - bottom[part]) / thickness[part] - 0.5).astype(int) for y in (y0, y1))
    edge, offset = expand(np.abs(line1 - line0))
    line, part = np.minimum(line0, line1)[edge] + offset, part[edge]
    y = bottom[part] + (line + 0.5) * thickness[part]
    x = x0[edge] + (x1 - x0)[edge] * np.clip((y - y0[edge]) / (y1 - y0)[edge], 0, 1)
    # From west to east, a line's crossings enter and leave the part in turn.
    entering, leaving = np.lexsort((x, line, part)).reshape(-1, 2).T
    return part[entering], y[entering], thickness[part[entering]], x[entering], x[leaving]


def expand(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Number the items of consecutive runs: counts [2, 1] give owners [0, 0, 1] and offsets [0, 1, 0]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
