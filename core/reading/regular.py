"""Rows in any order, with jitter and repeats, onto one regular grid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..errors import InputError
from ..limits import MOST_CHANNELS, MOST_SAMPLES, MOST_VALUES
from ..series.timeline import duration, usual_step
from .body import Body

_ROUND_COUNTS = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)
_ROUND_MILLISECONDS = [
    10,
    20,
    50,
    100,
    125,
    200,
    250,
    500,
    *(n * unit for unit in (1000, 60_000) for n in _ROUND_COUNTS),
]
_ROUND_STEPS = np.array(_ROUND_MILLISECONDS, np.int64) * 10**6  # numpy 1 defaults to 32 bits on Windows


def on_grid(
    name: str, bodies: Sequence[Body], instants: Sequence[np.ndarray], warnings: list[str]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The grid in nanoseconds, and each channel on it. Where rows share a time, their values are averaged."""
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
            f"{size:,} steps of {duration(step / 1e9)} in {len(channels):,} channels. The limits are {MOST_SAMPLES:,} "
            f"steps, {MOST_CHANNELS:,} channels and {MOST_VALUES:,} values. Look for a stray time stamp, or split the "
            "record.",
            "series",
        )
    parts: dict[str, list[tuple[np.ndarray, np.ndarray]]] = {channel: [] for channel in channels}
    moved = rows = 0
    for body, times, at in zip(bodies, instants, slots):
        at -= low
        moved, rows = moved + int(np.sum(np.abs(times - origin - at * step) > step // 50)), rows + len(at)
        if body.ids is None:
            for channel, values in body.columns.items():
                parts[channel].append((at, values))
            warnings += [f"{body.source.name}: its rows were not in order of time, and were sorted."] * bool(
                (at[1:] < at[:-1]).any()
            )
        else:
            (values,) = body.columns.values()
            for code, own in pd.Series(body.ids).groupby(body.ids).indices.items():
                if code >= 0:
                    parts[body.id_names[code]].append((at[own], values[own]))
    warnings += [
        f"{name}: {moved:,} of {rows:,} time stamps were moved to the nearest step of {duration(step / 1e9)}."
    ] * bool(moved)
    return origin + step * np.arange(size, dtype=np.int64), _merged(name, parts, size, warnings)


def _is_regular(times: np.ndarray) -> bool:
    step = times[1] - times[0] if len(times) > 1 else 0
    return step > 0 and all(
        (np.diff(times[start : start + 2**20 + 1]) == step).all() for start in range(0, len(times), 2**20)
    )


def _grid(name: str, bodies: Sequence[Body], instants: Sequence[np.ndarray]) -> tuple[int, int]:
    """The step, and an instant on the grid."""
    series = [
        times if body.ids is None else times[body.ids == np.bincount(body.ids + 1).argmax() - 1]
        for body, times in zip(bodies, instants)
    ]
    series = [np.unique(times[:2_000_000]) for times in series]
    steps = [usual_step(np.diff(times)) for times in series if len(times) > 1]
    if not steps and len(joined := np.unique(np.concatenate(series))) > 1:
        steps = [usual_step(np.diff(joined))]
    if not steps:
        raise InputError(f"{name} needs at least two different time stamps.", "series")
    if max(steps) > 1.5 * min(steps):
        raise InputError(
            f"The files of {name} have different time steps: {duration(min(steps) / 1e9)} and "
            f"{duration(max(steps) / 1e9)}. Read them apart.",
            "series",
        )
    times, step = max(series, key=len), float(np.median(steps))
    rounded = _ROUND_STEPS[np.abs(np.log(_ROUND_STEPS / step)).argmin()]

    def phase(size: int) -> complex:
        return np.exp(2j * np.pi * (times[:5000] % size) / size).mean()

    own = max(int(round(step, -6)), 1000)
    # A round step is taken unless the stamps keep to another one better.
    size = int(rounded) if abs(rounded / step - 1) < 0.15 and abs(phase(rounded)) > abs(phase(own)) - 0.1 else own
    offsets, counts = np.unique(times[:5000] % size, return_counts=True)
    if counts.max() > 0.5 * counts.sum():
        return size, int(offsets[counts.argmax()])
    turn = np.angle(phase(size)) / (2 * np.pi)
    return size, 0 if abs(turn) < 0.27 else int(round(turn * size, -6))


def _merged(
    name: str, parts: dict[str, list[tuple[np.ndarray, np.ndarray]]], size: int, warnings: list[str]
) -> dict[str, np.ndarray]:
    columns, repeats, clashes, values_read = {}, 0, 0, 0
    for channel in list(parts):
        pieces = parts.pop(channel)
        at, values = pieces[0] if len(pieces) == 1 else map(np.concatenate, zip(*pieces))
        known = ~np.isnan(values)
        at, values = (at, values) if known.all() else (at[known], values[known])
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
    if clashes > max(0.3 * values_read, 5):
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
        warnings.append(f"{name}: {repeats:,} repeated rows were counted once.")
    return columns
