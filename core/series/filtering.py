"""The one filter behind every model. It alone knows about edges, gaps, dropouts and changes of weather."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ..progress import SILENT, Progress
from .edges import bridge_short_gaps, close_gaps
from .kernel import Kernel

_FADE_SECONDS = 30

Design = Callable[[int, tuple[int, ...]], Kernel]  # (period, channels that have values) -> a row for each


def filter_channels(
    values: np.ndarray,
    step: float,
    design: Design,
    mirrored: bool = False,
    period_starts: Sequence[int] = (0,),
    progress: Progress = SILENT,
) -> np.ndarray:
    """One series from (channels, samples), NaN where no channel has a value.

    The record is cut wherever a period starts or a channel comes or goes. Each stretch is filtered with its own
    kernel, seeing past its ends, and fades into the next.
    """
    size = values.shape[1]
    missing = ~np.isfinite(values)
    gappy = missing.any()
    cuts = np.append(period_starts, size)
    absent = missing
    if gappy:
        values = np.where(missing, np.nan, values)
        for channel in values:
            bridge_short_gaps(channel)
        absent = np.isnan(values)
        for channel in values:
            close_gaps(channel, mirrored)
        cuts = np.append(cuts, np.flatnonzero((absent[:, 1:] != absent[:, :-1]).any(axis=0)) + 1)
    cuts = np.unique(cuts)
    present = [tuple(np.flatnonzero(~absent[:, start]).tolist()) for start in cuts[:-1]]
    fades = [
        0,
        *(_fade(cuts[i - 1 : i + 2], step) if present[i - 1] and present[i] else 0 for i in range(1, len(present))),
        0,
    ]
    periods = np.searchsorted(period_starts, cuts[:-1], side="right") - 1
    result = np.empty(size)
    for i, channels in enumerate(present):
        if not channels:
            continue
        start, stop = cuts[i] - fades[i], cuts[i + 1] + fades[i + 1]
        shared = result[start : start + 2 * fades[i]]
        earlier = shared.copy()
        kernel = design(int(periods[i]), channels)
        kernel.apply(
            [values[c] for c in channels], start, result[start:stop], mirrored, progress.part(start / size, stop / size)
        )
        shared += (earlier - shared) * np.linspace(1, 0, len(shared) + 2)[1:-1]
    if gappy:
        result[missing.all(axis=0)] = np.nan
    return result


def _fade(cuts: np.ndarray, step: float) -> int:
    return int(min(max(_FADE_SECONDS / step, 1), np.diff(cuts).min() // 2))
