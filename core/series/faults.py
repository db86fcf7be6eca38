"""Channels that are dead, or stuck for a while."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .timeline import runs

_STUCK_SECONDS = 900
_WITNESSES = 7


def is_flat(values: np.ndarray) -> bool:
    return not np.fmax.reduce(values) > np.fmin.reduce(values)


def steady_runs(values: np.ndarray, step: float) -> np.ndarray:
    """(start, stop) of each run of one value that lasts a quarter of an hour."""
    found = runs(values[1:] == values[:-1]) + np.array([0, 1])
    return found[found[:, 1] - found[:, 0] >= max(_STUCK_SECONDS / step, 10)]


def stuck_runs(table: pd.DataFrame, channel: str, neighbours: list[str], step: float) -> list[slice]:
    """Steady runs during which most other sensors moved. Holding at the very top is an inverter's clipping."""
    values = table[channel].to_numpy()
    steady = steady_runs(values, step)
    top = np.fmax.reduce(values) if len(steady) else 0
    # An index can rest at one value for long, in sun or in shade.
    if top <= 2.5:
        return []
    others = [table[name].to_numpy() for name in neighbours[: _WITNESSES + 1] if name != channel]
    found = []
    for run in (slice(start, stop) for start, stop in steady if values[start] < top):
        moved = [np.fmax.reduce(each[run]) - np.fmin.reduce(each[run]) > 0.1 * top for each in others]
        found += [run] if sum(moved) > len(moved) / 2 else []
    return found
