"""A channel beside what its neighbours saw: a plain check, apart from the audit's own model, for a reader to judge."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...motion.vector import CloudMotion
from ...plots.audit_series import Comparison, Fault
from ...series.timeline import step_of
from .numbers import Findings

_NEIGHBOURS = 4
_SAME_PLACE = 0.5  # m
_MOST_WINDOWS = 12  # that are searched for the clearest
_SHOWN_SAMPLES = 60  # so that a lag of one step can be seen,
_SHOWN_SECONDS = 300  # or this long, if that is more
_FAULT_SECONDS = 3600
_STILL = 0.02  # of the neighbours' change in the same step
_LEAST_COVERAGE = 0.7


class Seen(NamedTuple):
    """A window's clear-sky index, the number of its period from 1, and its clouds' motion."""

    index: pd.DataFrame
    period: int
    motion: CloudMotion


def period_numbers(result: Findings) -> pd.Series:
    """The period of each of the audit's windows, from 1. Periods that share their stamps take such windows in turn."""
    spans = [(period.index.index[0], period.index.index[-1]) for period in result.survey.periods]
    reached: dict[int, pd.Timestamp] = {}
    numbers, windows = [], result.audit.windows
    for start, end in zip(windows["start"], windows["end"]):
        middle = start + (end - start) / 2
        holding = [number for number, (first, last) in enumerate(spans) if first < end and start <= last]
        number = next((number for number in holding if reached.get(number, start) <= middle), holding[0])
        reached[number] = end
        numbers.append(number + 1)
    return pd.Series(numbers, windows.index, int)


def windows_seen(result: Findings) -> list[Seen]:
    """Some of the windows that the audit used, spread over them all."""
    used, numbers = result.used_windows, period_numbers(result)
    seen = []
    for row in used.iloc[:: max(len(used) - 1, 0) // _MOST_WINDOWS + 1].itertuples():
        index = result.survey.periods[numbers[row.Index] - 1].index
        inside = (index.index >= row.start) & (index.index < row.end)
        seen.append(Seen(index[inside], numbers[row.Index], CloudMotion(row.speed, row.toward)))
    return seen


def comparison(result: Findings, channel: str, windows: list[Seen]) -> Comparison | None:
    """A moved channel in the window that tells its two places apart best; None if no window has it and neighbours."""
    found = list(_comparisons(result, channel, windows))
    return max(found, key=lambda each: each.stated_difference - each.fitting_difference, default=None)


def _comparisons(result: Findings, channel: str, windows: list[Seen]) -> Iterator[Comparison]:
    places = result.survey.xy.loc[channel].to_numpy(), result.fitting_xy.loc[channel].to_numpy()
    for window in windows:
        covered = window.index.columns[window.index.notna().mean() >= _LEAST_COVERAGE]
        sound = [name for name in covered if name != channel and result.table.loc[name, "health"] == "good"]
        if channel not in covered or len(sound) < 2:
            continue
        own = window.index[channel].to_numpy(float)
        stated, fitting = (_expected(window, result.fitting_xy.loc[sound], place) for place in places)
        if not np.isfinite(own + stated + fitting).any():
            continue
        length = min(max(_SHOWN_SAMPLES, round(_SHOWN_SECONDS / step_of(window.index.index))), len(own))
        # Each is brought to the channel's own slow level, so that only the clouds' timing and shape differ.
        stated, fitting = (each + _running_mean(own - each, length) for each in (stated, fitting))
        shown = _most_different(stated, fitting, length)
        yield Comparison(
            channel,
            result.table.loc[channel, "fits_at"],
            window.index.index[shown],
            own[shown],
            stated[shown],
            fitting[shown],
            _root_mean_square(own - stated),
            _root_mean_square(own - fitting),
            _period_label(result, window.period),
        )


def fault(result: Findings, channel: str) -> Fault | None:
    """A faulty channel in the hour in which it is least like its neighbours; None if it has no values beside theirs."""
    sound = result.fitting_xy[result.table["health"] == "good"]
    nearest = np.hypot(*(sound - result.fitting_xy.loc[channel]).to_numpy().T).argsort()
    found, worst, health = None, -1.0, result.table.loc[channel, "health"]
    for number, period in enumerate(result.survey.periods, 1):
        live = [name for name in sound.index[nearest] if name in period.index]
        if channel not in period.index or not live:
            continue
        index = period.index.loc[:, [channel, *live[:_NEIGHBOURS]]]
        own, others = index[channel], index.iloc[:, 1:].mean(axis=1)
        length = min(max(_SHOWN_SAMPLES, round(_FAULT_SECONDS / step_of(index.index))), len(index))
        unlike = (own - others) ** 2
        if health == "stuck":  # a sound hour of broken cloud may differ more, so only the channel's still moments count
            unlike *= own.diff().abs() <= _STILL * others.diff().abs()
        apart = unlike.fillna(0).rolling(length).mean().to_numpy()
        if unlike.notna().any() and np.nanmax(apart) > worst:
            worst, stop = np.nanmax(apart), int(np.nanargmax(apart)) + 1
            shown = slice(stop - length, stop)
            label = _period_label(result, number)
            found = Fault(channel, health, index.index[shown], own.to_numpy()[shown], others.to_numpy()[shown], label)
    return found


def _period_label(result: Findings, number: int) -> str:
    return f"period {number}, " if len(result.survey.periods) > 1 else ""


def _expected(window: Seen, others: pd.DataFrame, place: np.ndarray) -> np.ndarray:
    """What the channels around a place saw, each delayed by the clouds' travel to it, and weighted by 1/distance²."""
    apart = place - others.to_numpy()
    distance = np.hypot(*apart.T)
    # The channel that fits at the place itself is left out, as the channel in question is at its own.
    nearest = [row for row in np.argsort(distance) if distance[row] > _SAME_PLACE][:_NEIGHBOURS]
    seconds = np.arange(len(window.index)) * step_of(window.index.index)
    total, weights = np.zeros(len(seconds)), np.zeros(len(seconds))
    for row in nearest:
        delay = apart[row] @ window.motion.heading / window.motion.speed
        values = np.interp(seconds - delay, seconds, window.index[others.index[row]], np.nan, np.nan)
        total += np.nan_to_num(values) / distance[row] ** 2
        weights += np.isfinite(values) / distance[row] ** 2
    return total / np.where(weights > 0, weights, np.nan)


def _root_mean_square(values: np.ndarray) -> float:
    return float(np.sqrt(np.nanmean(values**2)))


def _running_mean(values: np.ndarray, length: int) -> np.ndarray:
    return pd.Series(values).rolling(length, min_periods=1, center=True).mean().to_numpy()


def _most_different(first: np.ndarray, second: np.ndarray, length: int) -> slice:
    """The samples in which two places saw the most different clouds. The channel has no say in the choice."""
    start = int(np.convolve(np.nan_to_num(first - second) ** 2, np.hanning(length), "valid").argmax())
    return slice(start, start + length)
