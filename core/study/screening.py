"""The last check on a record: what its channels are, and which of their values cannot be."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError, counted, listing
from ..options.series import RecordInputs
from ..reading.missing import fill_gaps, longest_filled
from ..series import roles
from ..series.counters import increments, rises_of
from ..series.faults import coarse_rows, held_for
from ..series.record import Record
from ..series.timeline import duration, runs
from ..solar.possible import Screen
from .channels import Channel, Examiner, Kind, stated_factor

_FULL_DAYLIGHT = np.sin(np.radians(10))
_DARKEST_DAY = 1.5  # W/m²; even sunshine written in kW/m² is less
_DIM = 50.0  # W/m²
_LONGEST_DARKNESS = 3600  # seconds
_SUNLIT = 100.0  # W/m²


def screened(
    record: Record,
    names: list[str],
    place: tuple[float, float] | None,
    inputs: RecordInputs,
    is_output: bool = False,
) -> tuple[Record, dict[str, Channel]]:
    """The record without the impossible values of these channels, with a warning that counts them, and what each is."""
    if inputs.quantity == "counter":
        record = differenced(record, names, is_output)
    examiner = Examiner(record, place, inputs, is_output)
    channels = {name: examiner.channel(name) for name in names}
    screen = Screen.of(record.times[0].timestamp(), record.step, len(record.times), place)
    mended, warnings = {}, _step_warnings(record, channels)
    impossible: dict[str, int] = {}
    dark: dict[str, int] = {}
    for name, channel in channels.items():
        role = _limits_of(channel)
        if role is None or channel.to_watts is None or channel.refusal:
            continue
        values, filled = record.table[name].to_numpy(), record.filled_rows(name)
        wrong = screen.impossible(values, role, channel.to_watts)
        unlit = wrong[:0]
        # A plant can trip and read 0, so only what is known to be a pyranometer is held to this.
        is_sensor = channel.role in (roles.GHI, roles.POA) or stated_factor(record, name)
        if is_sensor and role in (roles.GHI, roles.POA) and inputs.quantity == "auto":
            unlit = _dark_by_day(values, channel.to_watts, screen, record.step)
        for counts, rows in ((impossible, wrong), (dark, unlit)):
            if count := len(np.setdiff1d(rows, filled, assume_unique=True)):
                counts[name] = count
        if name in impossible or name in dark:
            mended[name] = values.copy()
            # A gap beside a wrong value was bridged from that value, so the gaps are opened and filled anew.
            mended[name][np.concatenate([wrong, unlit, filled])] = np.nan
    filling = " Short gaps were filled." if longest_filled(record.step) else ""
    if impossible:
        warnings.append(
            f"{record.name}: {counted(sum(impossible.values()), 'physically impossible value')} of "
            f"{listing(impossible)}, beyond BSRN's limits or negative in daylight, counted as missing.{filling}"
        )
    if dark:
        warnings.append(
            f"{record.name}: {counted(sum(dark.values()), 'value')} of {listing(dark)} under {_DARKEST_DAY} W/m² in "
            f"full daylight counted as missing: an outage, a covered sensor or another unit.{filling} "
            "To keep such values, say that the series measures irradiance."
        )
    if mended:
        fill_gaps(record.name, mended, record.step)
        record = with_columns(record, mended)
    return replace(record, warnings=(*record.warnings, *warnings)), channels


def _dark_by_day(values: np.ndarray, to_watts: float, screen: Screen, step: float) -> np.ndarray:
    """The rows in which a sensor that otherwise sees the sun reads next to nothing while the sun is well up.

    A thunderstorm or an eclipse can be as dark, but it is brief and fades in and out, so it is kept.
    """
    if not np.fmax.reduce(values) * to_watts > _SUNLIT:
        return np.zeros(0, int)
    is_day = np.repeat(screen.sun.lowest > _FULL_DAYLIGHT, screen.block)[: len(values)]
    outages = [np.zeros(0, int)]
    for start, stop in runs(is_day & (values < _DARKEST_DAY / to_watts)):
        is_abrupt = np.fmax.reduce(values[max(start - 1, 0) : stop + 1]) * to_watts > _DIM
        if is_abrupt or (stop - start) * step > _LONGEST_DARKNESS:
            outages.append(np.arange(start, stop))
    rows = np.concatenate(outages)
    return rows[values[rows] >= 0]  # negative ones are counted as impossible


def _step_warnings(record: Record, channels: dict[str, Channel]) -> list[str]:
    """Warnings of irradiance that was measured less often than the record's step, and so shows the wrong ramps."""
    held, coarse = {}, {}
    for name, channel in channels.items():
        if channel.to_watts is None:
            continue
        values = record.table[name].to_numpy()
        if (samples := held_for(values)) > 1:
            held[name] = samples
        rows = coarse_rows(record.filled_rows(name))
        if (values[rows] * channel.to_watts > _SUNLIT).any():
            coarse[name] = rows
    warnings = []
    if held:
        warnings.append(
            f"{record.name} has a row every {duration(record.step)}, but the values of {listing(held)} change only "
            f"every {duration(max(held.values()) * record.step)}. Ramps over shorter times are not real."
        )
    if coarse:
        first = record.times[min(rows[0] for rows in coarse.values())]
        warnings.append(
            f"{record.name}: from {first:%Y-%m-%d %H:%M}, a stretch of {listing(coarse)} has a longer step than "
            f"{duration(record.step)} and was interpolated. Its ramps are too small, and an energy for each step is "
            "read too high. Choose a period with one step."
        )
    return warnings


def with_columns(record: Record, changed: dict[str, np.ndarray]) -> Record:
    """The record with some channels replaced. The others are not copied."""
    columns = {name: changed.get(name, record.table[name].to_numpy()) for name in record.table}
    return replace(record, table=pd.DataFrame(columns, record.times, copy=False))


def _limits_of(channel: Channel) -> str | None:
    """The role whose physical limits hold for a channel, if any do."""
    if channel.role in (roles.DNI, roles.DHI, roles.POA):
        return channel.role
    if channel.kind is Kind.PLANE:
        return roles.POA
    return roles.GHI if channel.role in (None, roles.GHI) else None


def differenced(record: Record, names: list[str], may_have_none: bool) -> Record:
    """The record with the increments of each counter in place of its readings."""
    span = record.step * len(record.times)
    gains = {
        name: increments(record.table[name].to_numpy())
        for name in names
        if rises_of(record.table[name].to_numpy(), span)
    }
    if not gains:
        if may_have_none:
            return record
        raise InputError(f"No channel of {record.name} only rises, so none is a counter. Choose 'auto'.", "quantity")
    table = with_columns(record, gains).table.iloc[1:]
    stamped = "at the step's end, to keep to the other channels' times"
    if len(gains) == len(names):
        table.index = table.index - pd.Timedelta(seconds=record.step / 2)
        stamped = "at the step's middle"
    warning = f"{record.name}: of {listing(gains)}, the gain in each step was used, stamped {stamped}."
    filled = {name: times for name, times in record.filled.items() if name not in gains}
    return replace(record, table=table, filled=filled, warnings=(*record.warnings, warning))
