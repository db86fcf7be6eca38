"""The one filter behind every model. It alone knows about edges, gaps, dropouts and changes of weather."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ..progress import SILENT, Progress
from .edges import bridge_short_gaps, close_gaps
from .kernel import Kernel
from .timeline import runs

_FADE_SECONDS = 30
_NIGHT = 4 * 3600
_PIECE = 2**22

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
    size, starts = values.shape[1], np.asarray(period_starts)
    result = np.empty(size, values.dtype)
    cuts = _nights(values, step) if size > _PIECE else [0, size]
    for start, stop in zip(cuts, cuts[1:]):
        own = np.clip(starts - start, 0, stop - start)
        _filter_piece(
            values[:, start:stop],
            step,
            design,
            mirrored,
            own,
            result[start:stop],
            progress.part(start / size, stop / size),
        )
    return result


def _nights(values: np.ndarray, step: float) -> list[int]:
    """Cuts in the middle of long gaps, so that filling gaps needs a copy of one piece only."""
    gaps = runs(np.logical_and.reduce([np.isnan(channel) for channel in values]))
    middles = gaps[(gaps[:, 1] - gaps[:, 0]) * step > _NIGHT].sum(axis=1) // 2
    return sorted({0, *middles[np.unique(middles // _PIECE, return_index=True)[1]].tolist(), values.shape[1]})


def _filter_piece(
    values: np.ndarray,
    step: float,
    design: Design,
    mirrored: bool,
    period_starts: np.ndarray,
    result: np.ndarray,
    progress: Progress,
) -> None:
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


def _fade(cuts: np.ndarray, step: float) -> int:
    return int(min(max(_FADE_SECONDS / step, 1), np.diff(cuts).min() // 2))
