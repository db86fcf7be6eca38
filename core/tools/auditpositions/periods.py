"""Loads the periods to audit.

Unlike `study.loading`, it drops and mends no channel, and divides all by one clear sky: faults and gains are findings.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...errors import InputError, Note, listing
from ...geometry.features import Features, as_text
from ...geometry.frame import Frame
from ...options.series import SeriesInputs
from ...progress import Progress
from ...reading.series import read_periods
from ...series.counters import rises_of
from ...series.faults import is_flat
from ...series.matching import match_ids
from ...series.record import Record
from ...solar.clearness import ClearSky, clear_envelope
from ...study.channels import Examiner, Kind, clear_sky_column, stated_factor
from ...study.fitting import TOO_COARSE
from ...study.loading import series_sources, single_points
from ...study.network import Network
from ...study.screening import differenced
from ...study.sensors import id_field_and_rows

_FEWEST_SENSORS = 4  # with fewer, there is no cloud motion to judge by
_MOST_ALIKE = 3  # warnings that differ only in their numbers
_RISING_SHARE = 0.2  # of a counter's readings; at night it rests
_MEDIAN = "median"  # the name of the channel that stands for all


@dataclass(frozen=True, eq=False)
class Period:
    """The clear-sky `index` with a column for each sensor id, where it came from, and how it was had, in words."""

    index: pd.DataFrame
    described: str
    normalisation: str


@dataclass(frozen=True, eq=False)
class Survey:
    """A sensor layer and its periods. `xy` has each point's x and y in the `frame`, by its id, in the layer's order."""

    layer: Features
    id_field: str
    frame: Frame
    xy: pd.DataFrame
    periods: list[Period]
    warnings: tuple[str, ...]


def load_survey(inputs: SeriesInputs, progress: Progress) -> Survey:
    """Reads the series as separate periods, and names their channels by the sensor layer's ids."""
    if inputs.sensors is None:
        raise InputError("This needs the sensors' positions. Choose a sensor layer.", "sensors")
    sources, layer = series_sources(inputs), single_points(inputs.sensors, "sensors")
    frame = Frame.around(layer)
    records, left_out = read_periods(sources, inputs.read_settings(), frame.origin, progress)
    records = _within(records, inputs.start, inputs.end)
    widest = max(records, key=lambda record: record.table.shape[1])
    field, rows = id_field_and_rows(widest, list(widest.table), layer, inputs.sensor_id)
    if field is None or len(rows) < _FEWEST_SENSORS:
        raise InputError(
            f"The audit compares neighbours, so it needs {_FEWEST_SENSORS} or more channels with a point of their own. "
            f"{widest.name} has {len(rows) if field else 'none'} in {layer.name}.",
            "sensors",
        )
    ids = _ids(layer, field)
    periods, unplaced, warnings = [], [], [*layer.warnings, *left_out]
    for record in records:
        rows = match_ids(list(record.table), layer.table[field])
        own_sky = clear_sky_column(record, inputs.clear_sky) if inputs.clear_sky else None
        unplaced += [name for name in record.table if name not in rows and name != own_sky]
        warnings += record.warnings
        if record.step >= TOO_COARSE:
            warnings.append(f"{record.name} is too coarse to show clouds passing. Use data at a minute or finer.")
        if rows:
            periods.append(_period(record, {name: ids[row] for name, row in rows.items()}, frame, inputs))
    if unplaced:
        warnings.append(f"Channels without a sensor point were left out: {listing(dict.fromkeys(unplaced))}.")
    xy = pd.DataFrame(frame.to_metres(layer.vertices), ids, ["x", "y"])
    return Survey(layer, field, frame, xy, periods, (*_overlaps(periods), *_condensed(warnings)))


def _within(records: Sequence[Record], start: str | None, end: str | None) -> list[Record]:
    """The records cut to the chosen times, without those that lie outside."""
    kept = []
    for record in records:
        with suppress(InputError):
            kept.append(record.between(start, end))
    return kept or [records[0].between(start, end)]  # which then says what is wrong


def _ids(layer: Features, field: str) -> list[str]:
    """Each point's id. One that is empty or shared can have no channel, and is named by its place in the layer."""
    ids = pd.Series([as_text(value) for value in layer.table[field]])
    is_poor = (ids == "") | ids.duplicated(keep=False)
    return [f"{name} (point {row + 1})".strip() if is_poor[row] else name for row, name in enumerate(ids)]


def _period(record: Record, ids: dict[str, str], frame: Frame, inputs: SeriesInputs) -> Period:
    """The channels that are the keys of `ids` as clear-sky index, under its values."""
    if inputs.quantity == "counter":
        record = differenced(record, list(ids), may_have_none=False)
    factors = {name: stated_factor(record, name) for name in ids}
    values = pd.DataFrame({ids[name]: record.table[name] * (factors[name] or 1.0) for name in ids})
    alive = [name for name in values if not is_flat(values[name].to_numpy())] or list(values)
    has_any = values[alive].notna().any(axis=1)
    median = values.loc[has_any, alive].median(axis=1).reindex(values.index)
    if inputs.quantity == "auto" and _is_counter(median.to_numpy(), record.step):
        raise InputError(
            f"The channels of {record.name} only rise, like cumulative counters. Set what the series measures to "
            "'counter' to use their increments, or to 'other' if this is a clear morning.",
            "quantity",
        )
    unit = "W/m²" if any(factors.values()) else next(filter(None, map(record.units.get, ids)), "")
    clear, normalisation = _common_clear_sky(record, median, unit, frame.origin, inputs)
    index = pd.DataFrame({name: clear.index_of(values[name].to_numpy()) for name in values}, values.index)
    return Period(index, f"{record.name}: {record}", normalisation)


def _is_counter(values: np.ndarray, step: float) -> bool:
    """Whether a series rises often and never falls. A clear morning may do so too, but shows no position either."""
    return rises_of(values, step * len(values)) > _RISING_SHARE * len(values)


def _common_clear_sky(
    record: Record, median: pd.Series, unit: str, place: tuple[float, float] | None, inputs: SeriesInputs
) -> tuple[ClearSky, str]:
    """The clear sky of the channels' median, and how it was had. One for all leaves their gains as they are."""
    if median.isna().all():
        return ClearSky(median.to_numpy(), 1.0), "empty"
    table, units = median.to_frame(_MEDIAN), {_MEDIAN: unit} if unit else {}
    if inputs.clear_sky:
        column = clear_sky_column(record, inputs.clear_sky)
        table[column], units[column] = record.table[column], record.units.get(column, "")
    record = replace(record, table=table, units=units, filled={})
    meaning = Examiner(record, place, inputs).channel(_MEDIAN)
    # Amperes can pass for W/m² by their size, and would then look like an overcast sky.
    is_irradiance = (unit or inputs.quantity == "irradiance") and meaning.kind in (Kind.HORIZONTAL, Kind.PLANE)
    if not meaning.refusal and (meaning.kind is Kind.INDEX or inputs.clear_sky or is_irradiance):
        network = Network(record, [_MEDIAN], None, place, inputs, (), {_MEDIAN: meaning})
        return network.clear(_MEDIAN), network.normalisation(_MEDIAN)
    return clear_envelope(median.to_numpy(), record.step), "divided by the clear envelope of the channels' median"


def _overlaps(periods: Sequence[Period]) -> list[str]:
    """A warning if periods share times, as files with anonymised dates do. They are in order of their starts."""
    times = [period.index.index for period in periods]
    if not any(later[0] < earlier[-1] for earlier, later in zip(times, times[1:])):
        return []
    return [
        "Some files cover the same times with different values or steps, and were taken as separate weather. If they "
        "are copies of one record, give only one, or its evidence counts more than once."
    ]


def _condensed(warnings: Iterable[str]) -> list[str]:
    """The warnings without repeats, and with only the first few of those that every period has its own of."""
    alike: dict[str, list[str]] = defaultdict(list)
    for warning in dict.fromkeys(warnings):
        alike[re.sub(r"\d[\d,]*", "", warning)].append(warning)
    kept = []
    for group in alike.values():
        kept += group[:_MOST_ALIKE]
        if len(group) > _MOST_ALIKE:
            kept[-1] = (Note if isinstance(group[0], Note) else str)(
                f"{kept[-1]} Likewise in {len(group) - _MOST_ALIKE:,} more."
            )
    return kept
