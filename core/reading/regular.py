"""Rows in any order, with jitter and repeats, onto one regular grid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..errors import InputError, Note
from ..limits import MOST_CHANNELS, MOST_SAMPLES, MOST_VALUES
from ..series.timeline import duration, usual_step
from .body import Body
from .time_units import MILLISECOND, SECOND

_ROUND_COUNTS = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)
_ROUND_FRACTIONS = (10, 20, 50, 100, 125, 200, 250, 500)  # milliseconds
_ROUND_MILLISECONDS = [*_ROUND_FRACTIONS, *(n * unit for unit in (1000, 60_000) for n in _ROUND_COUNTS)]
_ROUND_STEPS = np.array(_ROUND_MILLISECONDS, np.int64) * MILLISECOND  # numpy 1 defaults to 32 bits on Windows
_SHORTEST_STEP = 1000  # ns
_STAMPS_AT_ONCE = 2**20  # bounds the memory of a check
_STAMPS_FOR_STEP = 2_000_000
_STAMPS_FOR_PHASE = 5000
_SLIGHT_SHIFTS_A_STEP = 50  # a stamp moved by a fiftieth of a step or less is not reported
MOST_STEP_RATIO = 1.5  # between the files of one record
_NEARLY_ROUND = 0.15  # relative distance from a round step
_CLEARLY_BETTER = 0.1  # in how closely stamps keep to a step, from 0 to 1
_NEARLY_ON_THE_STEP = 0.27  # of a step: jittered stamps this close to whole steps are taken to mean them
# Beyond both of these, different values at one time are a misread file and not a few repeats.
TOLERATED_CLASH_SHARE = 0.3
TOLERATED_CLASHES = 5


class TooFewValues(InputError):
    """Rows that make no series, as they have no values at two different times."""


def on_grid(
    name: str, bodies: Sequence[Body], instants: Sequence[np.ndarray], warnings: list[str]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Move every row to the nearest step of one regular grid. Values that share a step are averaged.

    Parameters
    ----------
    name : str
        The record's name, for messages.
    bodies : sequence of Body
    instants : sequence of numpy.ndarray
        The times of each body's rows. [ns since 1970 UTC]
    warnings : list of str
        What was moved, sorted or averaged is added to it.

    Returns
    -------
    grid : numpy.ndarray
        [ns since 1970 UTC]
    columns : dict of str to numpy.ndarray
        Each channel on the grid, NaN where it has no row.
    """
    first, times = bodies[0], instants[0]
    if len(bodies) == 1 and first.ids is None and _is_regular(times):
        return times, first.columns
    step, origin = _grid(name, bodies, instants)
    slots = [np.floor_divide(times - origin + step // 2, step) for times in instants]
    low, high = min(each.min() for each in slots), max(each.max() for each in slots)
    channels = list(dict.fromkeys(channel for body in bodies for channel in body.id_names or body.columns))
    size, origin = int(high - low + 1), origin + int(low) * step
    if size > MOST_SAMPLES or size * len(channels) > MOST_VALUES or len(channels) > MOST_CHANNELS:
        raise InputError(
            f"{name} runs from {pd.Timestamp(origin):%Y-%m-%d} to {pd.Timestamp(origin + (size - 1) * step):%Y-%m-%d}: "
            f"{size:,} steps of {duration(step / SECOND)} in {len(channels):,} channels. The limits are "
            f"{MOST_SAMPLES:,} steps, {MOST_CHANNELS:,} channels and {MOST_VALUES:,} values. Look for a stray time "
            "stamp, or split the record.",
            "series",
        )
    parts: dict[str, list[tuple[np.ndarray, np.ndarray]]] = {channel: [] for channel in channels}
    moved = rows = 0
    for body, times, at in zip(bodies, instants, slots):
        at -= low
        moved += int(np.sum(np.abs(times - origin - at * step) > step // _SLIGHT_SHIFTS_A_STEP))
        rows += len(at)
        if body.ids is None:
            for channel, values in body.columns.items():
                parts[channel].append((at, values))
            if (at[1:] < at[:-1]).any():
                warnings.append(Note(f"{body.source.name}: its rows were not in order of time, and were sorted."))
        else:
            (values,) = body.columns.values()
            for code, own in pd.Series(body.ids).groupby(body.ids).indices.items():
                if code >= 0:
                    parts[body.id_names[code]].append((at[own], values[own]))
    if moved:
        warnings.append(
            f"{name}: {moved:,} of {rows:,} time stamps were moved to the nearest step of {duration(step / SECOND)}."
        )
    return origin + step * np.arange(size, dtype=np.int64), _merged(name, parts, size, warnings)


def grid_step(name: str, bodies: Sequence[Body], times: Sequence[np.ndarray]) -> int:
    """The step that `on_grid` finds for these times. [ns]"""
    if len(bodies) == 1 and _is_regular(times[0]):
        return int(times[0][1] - times[0][0])
    return _grid(name, bodies, times)[0]


def _is_regular(times: np.ndarray) -> bool:
    step = times[1] - times[0] if len(times) > 1 else 0
    return step > 0 and all(
        (np.diff(times[start : start + _STAMPS_AT_ONCE + 1]) == step).all()
        for start in range(0, len(times), _STAMPS_AT_ONCE)
    )


def _grid(name: str, bodies: Sequence[Body], instants: Sequence[np.ndarray]) -> tuple[int, int]:
    """The step, and an instant on the grid."""
    series = [np.unique(_of_one_sensor(body, times)[:_STAMPS_FOR_STEP]) for body, times in zip(bodies, instants)]
    steps = [usual_step(np.diff(times)) for times in series if len(times) > 1]
    if not steps and len(joined := np.unique(np.concatenate(series))) > 1:
        steps = [usual_step(np.diff(joined))]
    if not steps:
        raise TooFewValues(f"{name} needs at least two different time stamps.", "series")
    if max(steps) > MOST_STEP_RATIO * min(steps):
        raise InputError(
            f"The files of {name} have different time steps: {duration(min(steps) / SECOND)} and "
            f"{duration(max(steps) / SECOND)}. Read them apart.",
            "series",
        )
    times = max(series, key=len)[:_STAMPS_FOR_PHASE]
    step = _best_step(times, float(np.median(steps)))
    return step, _origin(times, step)


def _of_one_sensor(body: Body, times: np.ndarray) -> np.ndarray:
    """All times of a wide file; of a long one, those of the sensor with the most rows."""
    if body.ids is None:
        return times
    return times[body.ids == np.bincount(body.ids + 1).argmax() - 1]


def _phase(times: np.ndarray, step: int) -> complex:
    """The stamps' circular mean within a step. Its size is 1 if all keep to the step, and its angle says where."""
    return np.exp(2j * np.pi * (times % step) / step).mean()


def _best_step(times: np.ndarray, usual: float) -> int:
    """A round step near the `usual` one, unless the stamps clearly keep to the usual one better. [ns]"""
    rounded = _ROUND_STEPS[np.abs(np.log(_ROUND_STEPS / usual)).argmin()]
    own = max(int(round(usual, -6)), _SHORTEST_STEP)  # to whole milliseconds
    is_near = abs(rounded / usual - 1) < _NEARLY_ROUND
    if is_near and abs(_phase(times, rounded)) > abs(_phase(times, own)) - _CLEARLY_BETTER:
        return int(rounded)
    return own


def _origin(times: np.ndarray, step: int) -> int:
    """The grid's offset from whole steps: the one that most stamps share, or else their mean. [ns]"""
    offsets, counts = np.unique(times % step, return_counts=True)
    if counts.max() > counts.sum() / 2:
        return int(offsets[counts.argmax()])
    turn = np.angle(_phase(times, step)) / (2 * np.pi)
    return 0 if abs(turn) < _NEARLY_ON_THE_STEP else int(round(turn * step, -6))


def _merged(
    name: str, parts: dict[str, list[tuple[np.ndarray, np.ndarray]]], size: int, warnings: list[str]
) -> dict[str, np.ndarray]:
    """Each channel as one column of `size` steps, from its pieces of (positions on the grid, values)."""
    columns, repeats, clashes, values_read = {}, 0, 0, 0
    for channel in list(parts):
        pieces = parts.pop(channel)
        at, values = pieces[0] if len(pieces) == 1 else map(np.concatenate, zip(*pieces))
        known = ~np.isnan(values)
        if not known.all():
            at, values = at[known], values[known]
        column = columns[channel] = np.full(size, np.nan)
        column[at] = values
        spare = len(at) - int(np.sum(~np.isnan(column)))
        if spare:
            differing = int(np.sum(column[at] != values))
            repeats, clashes = max(repeats, spare), max(clashes, differing)
            values_read = max(values_read, len(at))
            if differing:
                counts = np.bincount(at, minlength=size)
                np.divide(np.bincount(at, values, size), counts, out=column, where=counts > 1)
    if clashes > max(TOLERATED_CLASH_SHARE * values_read, TOLERATED_CLASHES):
        raise InputError(
            f"{name} has many different values at the same time. If its stamps lost their seconds, export it again; if "
            "it has a row for each sensor, name its id column.",
            "id_column",
        )
    if clashes:
        warnings.append(
            f"{name}: {clashes:,} repeated times had different values, which were averaged. If the clock follows "
            "daylight saving, give its time zone by name."
        )
    elif repeats:
        warnings.append(Note(f"{name}: {repeats:,} repeated rows were counted once."))
    return columns
