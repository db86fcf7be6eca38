"""Sorts the rows of several files into periods, each of which fits one regular grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..series.timeline import usual_step
from .body import Body
from .regular import MOST_STEP_RATIO, TOLERATED_CLASH_SHARE, TOLERATED_CLASHES
from .time_units import SECOND

_LONGEST_PAUSE = 3 * 3600 * SECOND  # within one period; a night without rows is longer
_LONGEST_PAUSE_IN_STEPS = 10  # so that a coarse record is not cut between its rows
_CHANNELS_COMPARED = 7


@dataclass(frozen=True, eq=False)
class Stretch:
    """Rows that follow each other without a long pause.

    Attributes
    ----------
    file : int
        The number of the file that they are from.
    body : Body
        These rows alone.
    times : numpy.ndarray
        Of each row. [ns since 1970 UTC]
    step : float or None
        The file's usual step; None if it has one stamp only. [ns]
    """

    file: int
    body: Body
    times: np.ndarray
    step: float | None

    @property
    def channels(self) -> list[str]:
        return list(self.body.id_names or self.body.columns)

    def readings(self, channel: str) -> tuple[np.ndarray, np.ndarray]:
        """A channel's times and values, in order of time and without the missing ones."""
        if self.body.ids is None:
            values, own = self.body.columns[channel], True
        else:
            (values,), own = self.body.columns.values(), self.body.ids == self.body.id_names.index(channel)
        rows = np.flatnonzero(own & ~np.isnan(values))
        rows = rows[np.argsort(self.times[rows], kind="stable")]
        return self.times[rows], values[rows]


def periods_of(bodies: Sequence[Body], instants: Sequence[np.ndarray]) -> list[list[Stretch]]:
    """Cut files at their long pauses, and gather the stretches that belong together.

    Stretches belong together if they overlap or nearly touch, have the same step, and do not give one channel different
    values at the same times. So files by the hour or by the inverter are joined, and a file given twice counts once.

    Parameters
    ----------
    bodies : sequence of Body
    instants : sequence of numpy.ndarray
        The times of each body's rows. [ns since 1970 UTC]

    Returns
    -------
    list of list of Stretch
        The periods, in order of their starts.
    """
    stretches = [each for file, (body, times) in enumerate(zip(bodies, instants)) for each in _cut(file, body, times)]
    periods: list[list[Stretch]] = []
    open_periods: list[tuple[list[Stretch], int]] = []  # each with its last time
    for stretch in sorted(stretches, key=lambda each: each.times.min()):
        start, end = stretch.times.min(), stretch.times.max()
        open_periods = [(period, last) for period, last in open_periods if start - last <= _pause(stretch.step)]
        for number, (period, last) in enumerate(open_periods):
            if all(_go_together(stretch, other) for other in period):
                period.append(stretch)
                open_periods[number] = period, max(last, end)
                break
        else:
            periods.append([stretch])
            open_periods.append((periods[-1], end))
    return periods


def _pause(step: float | None) -> float:
    """The longest pause within a period. [ns]"""
    return max(_LONGEST_PAUSE, _LONGEST_PAUSE_IN_STEPS * (step or 0))


def _cut(file: int, body: Body, times: np.ndarray) -> list[Stretch]:
    stamps = np.unique(times)
    gaps = np.diff(stamps)
    step = usual_step(gaps) if len(gaps) else None
    restarts = stamps[1:][gaps > _pause(step)]
    if not len(restarts):
        return [Stretch(file, body, times, step)]
    numbers = np.searchsorted(restarts, times, side="right")
    parts = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])
    return [Stretch(file, _rows_of(body, rows), times[rows], step) for rows in parts]


def _rows_of(body: Body, rows: np.ndarray) -> Body:
    return replace(
        body,
        walls={order: walls[rows] for order, walls in body.walls.items()},
        offsets=None if body.offsets is None else body.offsets[rows],
        columns={channel: values[rows] for channel, values in body.columns.items()},
        units=dict(body.units),
        warnings=list(body.warnings),
        ids=None if body.ids is None else body.ids[rows],
        id_names=list(body.id_names),
    )


def _go_together(first: Stretch, second: Stretch) -> bool:
    if first.step and second.step and max(first.step, second.step) > MOST_STEP_RATIO * min(first.step, second.step):
        return False
    if first.times.min() > second.times.max() or second.times.min() > first.times.max():
        return True
    theirs = set(second.channels)
    shared = [channel for channel in first.channels if channel in theirs]
    spread = shared[:: len(shared) // _CHANNELS_COMPARED + 1]
    return not any(_clash(first.readings(channel), second.readings(channel), first.step or 0) for channel in spread)


def _clash(first: tuple[np.ndarray, np.ndarray], second: tuple[np.ndarray, np.ndarray], step: float) -> bool:
    """Whether two series differ in many of the steps that they share."""
    (times, values), (other_times, other_values) = first, second
    if not len(times) or not len(other_times):
        return False
    nearest = np.searchsorted(other_times, times - int(step // 2)).clip(max=len(other_times) - 1)
    shared = np.abs(other_times[nearest] - times) <= step / 2
    differing = np.sum(shared & (other_values[nearest] != values))
    return bool(differing > max(TOLERATED_CLASH_SHARE * shared.sum(), TOLERATED_CLASHES))
