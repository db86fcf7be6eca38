"""Which polygons lie so close together that their shapes matter to each other."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from .outline import Outline

_CLOSE = 3.0  # polygons whose centres are farther apart than this times their two radii see each other as points
_SMALLEST_RADIUS = 15.0  # metres; roofs smaller than this do so at any distance, as clouds are much larger


def clusters_of(outline: Outline, group: np.ndarray) -> np.ndarray:
    """Numbers the sets of polygons of one group that are joined by close neighbours."""
    low, high = outline.bounds(np.eye(2))
    xy, radius = outline.centres, np.hypot(*(high - low).T) / 2
    large = np.flatnonzero(radius > _SMALLEST_RADIUS)
    if not len(large):
        return np.arange(len(xy))
    # The larger of two close polygons always finds the other.
    found = cKDTree(xy).query_ball_point(xy[large], 2 * _CLOSE * radius[large])
    one, other = np.repeat(large, [len(each) for each in found]), np.concatenate(found).astype(int)
    close = (np.hypot(*(xy[one] - xy[other]).T) < _CLOSE * (radius[one] + radius[other])) & (group[one] == group[other])
    links = sparse.coo_matrix((np.ones(close.sum(), bool), (one[close], other[close])), (len(xy), len(xy)))
    return connected_components(links, directed=False)[1]
