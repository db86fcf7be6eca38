"""Reads a series and joins it to its sensors, for every job that has them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError, listing
from ..geometry import shapes
from ..geometry.features import Features
from ..geometry.frame import Frame
from ..geometry.site import with_geometry
from ..options.series import RecordInputs, SeriesInputs
from ..progress import SILENT, Progress
from ..reading.series import read_record
from ..reading.source import Source, sources_of
from ..series.faults import is_flat, stuck_runs
from ..series.record import Record
from ..series.roles import DHI, DNI
from .channels import clear_sky_column, role_in, stated_factor
from .choosing import best_irradiance
from .network import Network
from .screening import screened, with_columns
from .sensors import FAR, kilometres_between, placed, sensor_rows, typed_place, without_layer
from .synthetic import as_marked


def load_network(inputs: SeriesInputs, near: Features | None = None, progress: Progress = SILENT) -> Network:
    """The series joined to its sensors. The layer `near` places the sun where there is no sensor layer."""
    return join(load_record(inputs, inputs.sensors or near, progress), inputs, near)


def load_record(inputs: RecordInputs, near: Features | None, progress: Progress = SILENT) -> Record:
    sources = series_sources(inputs)
    place = Frame.around(near).origin if near and len(near.vertices) else None
    return read_record(sources, inputs.read_settings(), place, progress)


def series_sources(inputs: RecordInputs) -> list[Source]:
    """The files or the table that hold the series."""
    table = inputs.series_table
    if inputs.series and table is not None:
        raise InputError("Give the series either as a file or as a table, not both.", "series")
    if isinstance(table, Features):
        return [Source.of_table(table.name, table.table, "series_table")]
    return sources_of(inputs.series or table or [], "series", inputs.encoding)


def load_output(
    inputs: RecordInputs, column: str | None, near: Features | None, option: str = "measured", **changes: object
) -> tuple[Network, str]:
    """A record without sensor points, and the one channel of it that is meant."""
    own = inputs.as_a(SeriesInputs, sensors=None, **changes)
    network = join(load_record(own, near), own, near, is_output=option == "measured")
    # This needs no sensor layer, so the warning that there is none is dropped, unless it tells of a file from afar.
    if network.stated_position or not network.record.provenance.place:
        network = replace(network, warnings=network.record.warnings)
    if not column and option == "reference" and len(best := best_irradiance(network.record, network.channels)) == 1:
        return network, best[0]
    if not column and len(network.channels) > 1:
        raise InputError(
            f"{network.record.name} has several channels. Name one: {listing(network.channels, 20)}.", option
        )
    return network, network.named(column, option)[0] if column else network.channels[0]


def join(whole: Record, inputs: SeriesInputs, near: Features | None, is_output: bool = False) -> Network:
    """Cuts the record to the chosen period, checks it, and gives each usable channel its point in the sensor layer."""
    record = placed(whole.between(inputs.start, inputs.end), typed_place(inputs))
    clear = clear_sky_column(record, inputs.clear_sky) if inputs.clear_sky else None
    channels = [name for name in record.table.columns if name != clear and record.table[name].notna().any()]
    if not channels:
        raise InputError(f"{record.name} has no values from {record}.", "series")
    if inputs.sensors is None:
        plant = Frame.around(near).origin if near else None
        place = record.provenance.place or plant
        position, warning = without_layer(record, plant)
        record, meanings = screened(record, channels, place, inputs, is_output)
        return as_marked(
            Network(record, channels, None, place, inputs, (*record.warnings, warning), meanings, position)
        )
    if near is not None:
        Frame.around(near, inputs.sensors)
    layer = single_points(inputs.sensors, "sensors")
    rows = sensor_rows(record, channels, layer, inputs.sensor_id)
    warnings = list(layer.warnings)
    if len(layer) > 1 and len(rows) < len(channels):
        warnings.append(
            f"Channels without a sensor point were left out: {listing(c for c in channels if c not in rows)}."
        )
    if len(layer) > 1:
        record, rows = _without_faults(record, rows, warnings)
    own = record.provenance.place
    place = Frame.around(layer.take(list(rows.values()))).origin or own
    if own and place and (distance := kilometres_between(own, place)) > FAR:
        warnings.append(f"{record.name} is for a place {distance:,.0f} km from {layer.name}. Check both.")
    # A station's beam and diffuse need no point of their own.
    components = [name for name in channels if name not in rows and role_in(record, name) in (DNI, DHI)]
    record, meanings = screened(record, [*rows, *components], place, inputs)
    if len(layer) > 1:
        refused = [name for name in rows if meanings[name].refusal]
        if 0 < len(refused) < len(rows) / 2:
            warnings.append(f"Channels that are not plausible beside the others were left out: {listing(refused)}.")
            rows = {name: row for name, row in rows.items() if name not in refused}
        spare = sorted(set(range(len(layer))) - set(rows.values()))
        if spare:
            warnings.append(f"{layer.name}: no usable channel for {layer.numbers(spare)}.")
    points = layer.take(list(rows.values()))
    return as_marked(Network(record, list(rows), points, place, inputs, (*record.warnings, *warnings), meanings))


def _without_faults(record: Record, rows: dict[str, int], warnings: list[str]) -> tuple[Record, dict[str, int]]:
    """Among sensors that see the same sky, one that never moves is dead, and one that rests is stuck."""
    alive = [name for name in rows if not is_flat(record.table[name].to_numpy())] or list(rows)
    if len(alive) < len(rows):
        warnings.append(
            f"Dead channels, which never change, were left out: {listing(c for c in rows if c not in alive)}."
        )
    mended: dict[str, np.ndarray] = {}
    for name in alive:
        if stuck := stuck_runs(record.table, name, alive, record.step, stated_factor(record, name) or 1.0):
            mended[name] = record.table[name].to_numpy(copy=True)
            for run in stuck:
                mended[name][run] = np.nan
    if mended:
        warnings.append(f"Channels that were stuck for a while count as missing there: {listing(mended)}.")
        record = with_columns(record, mended)
    return record, {name: rows[name] for name in alive}


def single_points(layer: Features, option: str) -> Features:
    """The layer without its empty features, or an InputError unless each of the others is one point."""
    layer = with_geometry(layer, option)
    kinds = [[part.geom_type for part in shapes.parts(geometry)] for geometry in layer.geometries]
    faulty = [row for row, kind in enumerate(kinds) if kind != ["Point"]]
    if faulty:
        raise InputError(f"Each feature must be one point, unlike {layer.numbers(faulty)} of {layer.name}.", option)
    return layer
