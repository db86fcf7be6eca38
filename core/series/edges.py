"""What the filter assumes beyond a record's ends and inside its gaps."""

from __future__ import annotations

import numpy as np

from .timeline import runs

SHORT_GAP = 5  # samples
_GAP_FADE = 600


def continuation(inward: np.ndarray, count: int, mirrored: bool) -> np.ndarray:
    """`count` values beyond an edge, nearest first, from the samples that run inward from it.

    Unless mirrored, the edge value holds: on measured hours that predicts better than a mirror or a mean.
    """
    known = inward[: count if mirrored else 1]
    if not mirrored:
        return np.repeat(known, count)
    return known if len(known) == count else np.resize(np.concatenate([known, known[::-1]]), count)


def extended(values: np.ndarray, start: int, stop: int, mirrored: bool) -> np.ndarray:
    """values[start:stop], where start and stop may lie outside the record."""
    if start >= 0 and stop <= len(values):
        return values[start:stop]
    before = continuation(values, max(-start, 0), mirrored)[::-1][: stop - start]
    after = continuation(values[::-1], max(stop - len(values), 0), mirrored)[max(start - len(values), 0) :]
    return np.concatenate([before, values[max(start, 0) : max(stop, 0)], after])


def short_gaps(missing: np.ndarray, longest: int = SHORT_GAP) -> np.ndarray:
    """The positions inside gaps of at most `longest` samples with a value on both sides."""
    start, stop = runs(missing).T
    short = (stop - start <= longest) & (start > 0) & (stop < len(missing))
    length = (stop - start)[short]
    return np.repeat(start[short] - (np.cumsum(length) - length), length) + np.arange(length.sum())


def bridge_short_gaps(values: np.ndarray, longest: int = SHORT_GAP) -> int:
    """Interpolates short gaps in place, and counts the samples filled."""
    inside = short_gaps(np.isnan(values), longest)
    if len(inside):
        beside = np.setdiff1d(np.concatenate([inside - 1, inside + 1]), inside)
        values[inside] = np.interp(inside, beside, values[beside])
    return len(inside)


def close_gaps(values: np.ndarray, mirrored: bool) -> None:
    """Fills every gap in place, continuing the run on each side as if the record ended there."""
    gaps = runs(np.isnan(values))
    limits = np.concatenate([[0], gaps.ravel(), [len(values)]])
    for number, (start, stop) in enumerate(gaps):
        left, right, count = values[limits[2 * number] : start], values[stop : limits[2 * number + 3]], stop - start
        sides = [continuation(left[::-1], count, mirrored)] if len(left) else []
        sides += [continuation(right, count, mirrored)[::-1]] if len(right) else []
        if sides:
            fade = np.clip((np.arange(count) - (count - 1) / 2) / min(count, _GAP_FADE) + 0.5, 0, 1)
            values[start:stop] = sides[0] + (sides[-1] - sides[0]) * fade
