"""Cuts periods into windows of about an hour, in each of which the clouds keep one motion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..series.timeline import Timeline, runs

_WINDOW = 3600  # seconds,
_WINDOW_SAMPLES = 120  # or this many samples if they last longer
_LONGEST_GAP = 300  # seconds: a longer gap in every channel ends a window


@dataclass(frozen=True, eq=False)
class Window:
    """A stretch of a period.

    Attributes
    ----------
    start : pd.Timestamp
        The first stamp.
    step : float
        Time between samples. [s]
    values : np.ndarray
        A view of the period's clear-sky index, as (its columns, samples). [-]
    columns : np.ndarray
        For each channel, its row in `values`; -1 if the period lacks it.
    """

    start: pd.Timestamp
    step: float
    values: np.ndarray
    columns: np.ndarray

    @property
    def end(self) -> pd.Timestamp:
        """One step after the last stamp."""
        return self.start + pd.Timedelta(seconds=self.step * self.values.shape[1])

    def index(self) -> np.ndarray:
        """A copy of the clear-sky index as (channels, samples), NaN where a channel has no value. [-]"""
        index = np.ascontiguousarray(self.values[self.columns], float)
        index[np.isinf(index) | (self.columns < 0)[:, None]] = np.nan
        return index


def cut(periods: Sequence[pd.DataFrame], ids: pd.Index) -> list[Window]:
    """Cut periods at nights and long gaps, and what lies between into equal windows.

    Parameters
    ----------
    periods : Sequence[pd.DataFrame]
        Clear-sky index over time, with columns among `ids`. [-]
    ids : pd.Index
        The channels, in the order of each window's rows.

    Returns
    -------
    list[Window]
        They do not overlap, so that no cloud counts twice.
    """
    windows = []
    for period in _joined([period for period in periods if period.index.nunique() > 1]):
        timeline = Timeline.of(period.index)
        values, columns = timeline.onto_grid(period.to_numpy().T), period.columns.get_indexer(ids)
        length, first = max(_WINDOW / timeline.step, _WINDOW_SAMPLES), period.index.min()
        for start, stop in _stretches(np.isfinite(values).any(axis=0), timeline.step):
            edges = np.linspace(start, stop, max(round((stop - start) / length), 1) + 1).round().astype(int)
            for left, right in zip(edges, edges[1:]):
                begins = first + pd.Timedelta(seconds=left * timeline.step)
                windows.append(Window(begins, timeline.step, values[:, left:right], columns))
    return windows


def _stretches(known: np.ndarray, step: float) -> np.ndarray:
    """A row of (start, stop) for each run of known samples, bridging short gaps."""
    bridged = known.copy()
    for start, stop in runs(~known):
        if start > 0 and stop < len(known) and (stop - start) * step <= _LONGEST_GAP:
            bridged[start:stop] = True
    return runs(bridged)


def _joined(periods: Sequence[pd.DataFrame]) -> list[pd.DataFrame]:
    """Join each period to one that it continues, so that it does not matter where a record was split."""
    chains: list[list[pd.DataFrame]] = []
    for period in periods:
        # The latest first: anonymised hours may all bear the same stamps.
        before = next((chain for chain in reversed(chains) if _continues(chain[-1], period)), None)
        after = next((chain for chain in reversed(chains) if _continues(period, chain[0])), None)
        if before is not None:
            before.append(period)
        elif after is not None:
            after.insert(0, period)
        else:
            chains.append([period])
    return [chain[0] if len(chain) == 1 else pd.concat(chain) for chain in chains]


def _continues(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    """Whether the second period starts where the first ends, on the same clock."""
    if str(first.index.tz) != str(second.index.tz):
        return False
    gap = (second.index.min() - first.index.max()).total_seconds()
    return 0 <= gap <= _LONGEST_GAP and Timeline.of(first.index).step == Timeline.of(second.index).step
