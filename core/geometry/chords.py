"""The mean of a correlation over all pairs of places in polygons, by integrating along straight lines.

Any two places lie on one line. So ∬ K(p − q) dp dq is the integral, over all bearings and all lines of each, of
∬ K(x₁ − x₂) |x₁ − x₂| dx₁ dx₂ along the line. For two chords that is a sum of four values of Ψ, where Ψ″(r) = r K(r).
Unlike a sum over patches, it holds however short the correlation is beside the polygons, and whatever their shape.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..progress import SILENT, Progress
from .outline import Outline
from .pair_sums import Correlation
from .patches import expand

_CHORD_PAIRS = 1_500_000  # shared among the clusters; it sets the time taken
_FEWEST_LINES, _MOST_LINES = 2**6, 2**16  # through one cluster
_POOLED_EFFORT = 0.125  # the share of those lines that is enough where no polygon needs a figure of its own
_BEARINGS_PER_LINE = 8  # a cluster has this many bearings for each line of one bearing, since thin shapes need them
_MOST_TURNED_EDGES = 2**23  # of one cluster, over all its bearings
_AT_ONCE = 2**17  # edges or pairs of chords, which bounds the memory
_TRUSTED_CHORDS = 30  # a polygon with so few is given half its own mean and half its cluster's
_STAGGER = (5**0.5 - 1) / 2  # multiples of the golden ratio spread evenly, so the lines' errors cancel

# Ψ is tabulated at the distances _FINEST · (exp(_LOG_STEP · n) − 1), on _TURNS bearings over half a turn.
_FINEST = 0.01  # metres
_LOG_STEP = 0.03
_TURNS = 90


class _Chords(NamedTuple):
    """Where lines lie inside polygons, sorted by line. `width` is the metres × radians that a line stands for."""

    line: np.ndarray
    part: np.ndarray
    turn: np.ndarray
    enters: np.ndarray
    leaves: np.ndarray
    width: np.ndarray


class _Pairs(NamedTuple):
    """Pairs of chords: their two polygons, and the `terms` of Ψ that, times `share`, are their part of the integral."""

    parts: np.ndarray
    is_one_chord: np.ndarray
    share: np.ndarray
    terms: sparse.csr_matrix


def cluster_means(
    outline: Outline,
    weights: np.ndarray,
    cluster: np.ndarray,
    correlations: Sequence[Correlation],
    progress: Progress = SILENT,
) -> np.ndarray:
    """For each polygon, the mean correlation of its places with the capacity of its cluster, itself included.

    Parameters
    ----------
    outline : Outline
        The polygons, one part to a feature. [m]
    weights : ndarray (polygons,)
        Each one's capacity, above 0 and in any unit.
    cluster : ndarray of int
        Each polygon's cluster, numbered from 0 with none left out. Its members should lie close together.
    correlations : sequence of callable
        Each gives K for (..., 2) separations in metres. It must be even, and 1 at no separation.
    progress : Progress
        Receives the share done, and may cancel.

    Returns
    -------
    ndarray (correlations, polygons)
        [-]
    """
    radii, count = _radii(outline, cluster), len(weights)
    table = _twice_integrated([*correlations, lambda apart: np.ones(apart.shape[:-1])], radii)
    sums, hits = np.zeros((count, table.shape[1])), np.zeros(count)
    for pairs in _pairs_of_chords(outline, weights, cluster, len(radii), 1.0, progress):
        hits += np.bincount(pairs.parts[pairs.is_one_chord, 0], minlength=count)
        # Half of each pair goes to either polygon.
        size = len(pairs.share)
        owners = (np.repeat(pairs.share / 2, 2), pairs.parts.ravel(), 2 * np.arange(size + 1))
        sums += sparse.csc_matrix(owners, (count, size)) @ (pairs.terms @ table)
    return _means(sums, hits, weights, cluster).T


def cluster_pairs(outline: Outline, weights: np.ndarray, cluster: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of places that lie in one cluster. The arguments are those of `cluster_means`.

    Returns
    -------
    apart : ndarray (n, 2)
        Separations, east and north. [m]
    share : ndarray (n,)
        ΣΣ wᵢwⱼ at each and its opposite, in the weights' unit squared.
    """
    radii = _radii(outline, cluster)
    batches = _pairs_of_chords(outline, weights, cluster, len(radii), _POOLED_EFFORT, SILENT)
    factors = np.sum([pairs.terms.T @ pairs.share for pairs in batches], axis=0).reshape(_TURNS, -1)
    # A ring of separations adds to Ψ at every distance beyond it.
    beyond, moment = (np.cumsum(values[:, :0:-1], axis=1)[:, ::-1] for values in (factors, factors * radii))
    middles, apart = _rings(radii)
    share = ((moment - beyond * middles) * middles * np.diff(radii)).ravel()
    total = np.sum(np.bincount(cluster, weights) ** 2)
    return apart.reshape(-1, 2)[share > 0], share[share > 0] * total / share[share > 0].sum()


def _pairs_of_chords(
    outline: Outline, weights: np.ndarray, cluster: np.ndarray, distances: int, effort: float, progress: Progress
) -> Iterator[_Pairs]:
    """Every pair of chords on one line, in batches, for a table of Ψ with so many distances."""
    low, high = _cluster_bounds(outline, cluster)
    bearings, lines = _effort(outline, weights, cluster, high - low, effort)
    density, done = weights / outline.areas, 0
    for chords, views in _chords(outline, cluster, bearings, lines):
        for first, second in _on_one_line(chords.line):
            parts = np.column_stack([chords.part[first], chords.part[second]])
            share = chords.width[first] * density[parts].prod(axis=1) * np.where(first == second, 1, 2)
            yield _Pairs(parts, first == second, share, _along_line(chords, first, second, distances))
        done += views
        progress(done / bearings.sum())


def _means(sums: np.ndarray, hits: np.ndarray, weights: np.ndarray, cluster: np.ndarray) -> np.ndarray:
    """The sums over their last column, that of K = 1, so that whatever the lines miss cancels."""

    def by_cluster(values: np.ndarray) -> np.ndarray:
        return np.column_stack([np.bincount(cluster, column) for column in values.T])[cluster]

    totals = by_cluster(sums)
    common = np.divide(totals[:, :-1], totals[:, -1:], out=np.ones_like(totals[:, :-1]), where=totals[:, -1:] > 0)
    own = np.divide(sums[:, :-1], sums[:, -1:], out=common.copy(), where=sums[:, -1:] > 0)
    excess = (own - common) * (hits / (hits + _TRUSTED_CHORDS))[:, None]
    # The cluster's mean rests on all its chords, so its members' must add up to it.
    return common + excess - by_cluster(excess * weights[:, None]) / by_cluster(weights[:, None])


def _cluster_bounds(outline: Outline, cluster: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The south-west and north-east corners of each cluster."""
    order = np.argsort(cluster, kind="stable")
    first = np.searchsorted(cluster[order], np.arange(cluster.max() + 1))
    low, high = outline.bounds(np.eye(2))
    return np.minimum.reduceat(low[order], first), np.maximum.reduceat(high[order], first)


def _effort(
    outline: Outline, weights: np.ndarray, cluster: np.ndarray, size: np.ndarray, effort: float
) -> tuple[np.ndarray, np.ndarray]:
    """The number of bearings through each cluster, and of lines on each. Half the work goes by capacity."""
    of_edge = cluster[outline.part]
    # By Crofton's formula, a line has as many chords as the perimeter is longer than that of the convex hull.
    chords = np.maximum(np.bincount(of_edge, np.hypot(*(outline.end - outline.start).T)) / (2 * size.sum(axis=1)), 1)
    share = (np.bincount(cluster, weights) / weights.sum() + 1 / len(size)) / 2
    total = np.maximum(
        effort * np.minimum(_CHORD_PAIRS * share / (chords * (chords + 1) / 2), _MOST_LINES), _FEWEST_LINES
    )
    wanted = np.sqrt(total * _BEARINGS_PER_LINE / np.minimum(chords, _BEARINGS_PER_LINE))
    bearings = np.minimum(wanted, np.maximum(_MOST_TURNED_EDGES / np.bincount(of_edge), _BEARINGS_PER_LINE))
    return bearings.astype(int), np.ceil(total / bearings).astype(int)


def _chords(
    outline: Outline, cluster: np.ndarray, bearings: np.ndarray, lines: np.ndarray
) -> Iterator[tuple[_Chords, int]]:
    """The chords in batches, each with its number of views. A view is one cluster along one bearing."""
    by_cluster = np.argsort(cluster[outline.part], kind="stable")
    edges, areas = np.bincount(cluster[outline.part]), np.bincount(cluster, outline.areas)
    first_edge = np.cumsum(edges) - edges
    viewed, number = expand(bearings)
    angles = np.pi * (number + (viewed * _STAGGER + 0.5) % 1) / bearings[viewed]
    work = np.cumsum((edges + 2 * lines)[viewed]) // _AT_ONCE
    for views in np.split(np.arange(len(viewed)), np.flatnonzero(np.diff(work)) + 1):
        own = viewed[views]
        view, offset = expand(edges[own])
        edge = by_cluster[first_edge[own][view] + offset]
        east, north = np.sin(angles[views])[view], np.cos(angles[views])[view]
        (x0, y0), (x1, y1) = (
            (xy[:, 0] * east + xy[:, 1] * north, xy[:, 1] * east - xy[:, 0] * north)
            for xy in (outline.start[edge], outline.end[edge])
        )
        # Across the bearing, y is counted in lines from the view's first.
        starts = np.flatnonzero(offset == 0)
        bottom = np.minimum.reduceat(y0, starts)
        spacing = (np.maximum.reduceat(y0, starts) - bottom) / lines[own]
        shift = (views * _STAGGER + 0.5) % 1
        y0, y1 = ((y - bottom[view]) / spacing[view] - shift[view] for y in (y0, y1))
        line0, line1 = np.ceil(y0).astype(int), np.ceil(y1).astype(int)
        cut, offset = expand(np.abs(line1 - line0))
        if not len(cut):
            continue
        line = np.minimum(line0, line1)[cut] + offset
        x = x0[cut] + (x1 - x0)[cut] * (line - y0[cut]) / (y1 - y0)[cut]
        view, part = view[cut], outline.part[edge[cut]]
        line += view * (lines.max() + 1)
        # Along a line, its crossings enter and leave a polygon in turn.
        entering, leaving = np.lexsort((x, line * len(cluster) + part)).reshape(-1, 2).T
        view = view[entering]
        # The lines' width is that which gives the true area: rises and falls on different bearings must cancel.
        lengths = np.bincount(view, x[leaving] - x[entering], len(views))
        width = areas[own] / np.maximum(lengths, _FINEST) * np.pi / bearings[own]
        turn = np.minimum(angles[views] * _TURNS / np.pi, _TURNS - 1).astype(int)
        yield _Chords(line[entering], part[entering], turn[view], x[entering], x[leaving], width[view]), len(views)


def _on_one_line(line: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Every pair of chords of the same line once, and each chord with itself, in batches."""
    onward = np.searchsorted(line, line, side="right") - np.arange(len(line))
    for rows in np.array_split(np.arange(len(line)), onward.sum() // _AT_ONCE + 1):
        owner, offset = expand(onward[rows])
        yield rows[owner], rows[owner] + offset


def _radii(outline: Outline, cluster: np.ndarray) -> np.ndarray:
    """The distances at which Ψ is tabulated, which reach across the largest cluster."""
    low, high = _cluster_bounds(outline, cluster)
    count = int(np.log1p(np.hypot(*(high - low).T).max() / _FINEST) / _LOG_STEP) + 3
    return _FINEST * np.expm1(_LOG_STEP * np.arange(count))


def _rings(radii: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The middles between the radii, and the separations there as (bearings, middles, 2)."""
    middles, bearings = (radii[1:] + radii[:-1]) / 2, (np.arange(_TURNS) + 0.5) * np.pi / _TURNS
    return middles, middles[:, None] * np.column_stack([np.sin(bearings), np.cos(bearings)])[:, None]


def _twice_integrated(correlations: Sequence[Correlation], radii: np.ndarray) -> np.ndarray:
    """Ψ(r) = ∫₀ʳ (r − s) s K(s) ds, as (bearings × radii, correlations)."""
    (middles, apart), steps = _rings(radii), np.diff(radii)
    columns = []
    for correlation in correlations:
        rings = correlation(apart) * middles * steps
        inside = radii[1:] * np.cumsum(rings, axis=1) - np.cumsum(rings * middles, axis=1)
        columns.append(np.pad(inside, ((0, 0), (1, 0))).ravel())
    return np.column_stack(columns)


def _along_line(chords: _Chords, first: np.ndarray, second: np.ndarray, distances: int) -> sparse.csr_matrix:
    """∬ K(x₁ − x₂) |x₁ − x₂| dx₁ dx₂ over each pair of chords, as factors on the table of Ψ."""
    a, b, c, d = chords.enters[first], chords.leaves[first], chords.enters[second], chords.leaves[second]
    apart = np.abs(np.column_stack([d - a, c - b, c - a, d - b])) / _FINEST + 1
    ring = (np.log(apart) / _LOG_STEP).astype(np.int32)
    outward = (apart * np.exp(-_LOG_STEP * ring) - 1) / np.expm1(_LOG_STEP)
    ring += (chords.turn[first] * distances).astype(np.int32)[:, None]
    signs = np.array([1, 1, -1, -1])
    shares, cells = np.hstack([signs * (1 - outward), signs * outward]), np.hstack([ring, ring + 1])
    rows = np.arange(0, shares.size + 1, shares.shape[1])
    return sparse.csr_matrix((shares.ravel(), cells.ravel(), rows), (len(first), _TURNS * distances))
