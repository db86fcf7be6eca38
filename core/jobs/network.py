"""Loads the sensors and their series, for every job that has them."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable

import numpy as np
import pandas as pd

from ..errors import InputError, listing
from ..geometry import shapes
from ..geometry.features import Features
from ..geometry.frame import Frame
from ..geometry.site import with_geometry
from ..series.clearness import ClearSky, clear_envelope
from ..series.matching import match_ids
from ..series.reading import read_series
from ..series.record import Record
from ..series.sun import clear_sky
from ..tools.common import RecordInputs, SeriesInputs

_IRRADIANCE_UNIT = re.compile(r"w\W*m(\^?-?2|²|⁻²)|w/sqm", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Network:
    """A record whose `channels` stand at `points` (a row each); without a sensor layer, at the plant's centre."""

    record: Record
    channels: list[str]
    points: Features | None
    place: tuple[float, float] | None
    inputs: SeriesInputs
    warnings: tuple[str, ...]

    @property
    def step(self) -> float:
        return self.record.step

    def values(self, channel: str) -> np.ndarray:
        return self.record.table[channel].to_numpy()

    def positions(self, channels: list[str], frame: Frame, fallback: np.ndarray | None = None) -> np.ndarray:
        if self.points is None:
            if fallback is None:
                raise InputError("This needs the sensors' positions. Choose a sensor layer.", "sensors")
            return np.tile(fallback, (len(channels), 1))
        return frame.to_metres(self.points.vertices[[self.channels.index(name) for name in channels]])

    def named(self, text: str, option: str) -> list[str]:
        """The channels in a comma-separated list of ids, or all of them for *."""
        if text.strip() == "*":
            return self.channels
        names = [text] if match_ids([text], self.channels) else [name.strip() for name in re.split("[,;]", text)]
        rows = match_ids([name for name in names if name], self.channels)
        for name in names:
            if name and name not in rows:
                known = match_ids([name], self.record.table.columns)
                cause = (
                    "has no point in the sensor layer, or no usable values"
                    if known
                    else f"is not a channel of {self.record.name}"
                )
                raise InputError(f"Sensor '{name}' {cause}. Choose from: {listing(self.channels, 20)}.", option)
        if not rows:
            raise InputError(f"'{text}' names no sensor. Choose from: {listing(self.channels, 20)}.", option)
        return [self.channels[row] for row in rows.values()]

    def references(self, text: str | None, frame: Frame, centre: np.ndarray) -> list[str]:
        """Those named, or else the sensor nearest `centre`."""
        if text:
            return self.named(text, "reference")
        if self.points is None and len(self.channels) > 1:
            raise InputError(
                f"{self.record.name} has several channels. Name the reference: {listing(self.channels, 20)}.",
                "reference",
            )
        return [self.channels[np.hypot(*(self.positions(self.channels, frame, centre) - centre).T).argmin()]]

    def quantity(self, channel: str) -> str:
        """irradiance, index or other."""
        if self.inputs.quantity != "auto":
            return self.inputs.quantity
        unit = self.record.units.get(channel)
        if unit and _IRRADIANCE_UNIT.fullmatch(unit) and (self.place or self.inputs.clear_sky):
            return "irradiance"
        if unit:
            return "other"
        if self.inputs.clear_sky:
            return "irradiance"
        values = self.values(channel)
        sample = values[:: len(values) // 100_000 + 1]
        high = np.nanpercentile(values if np.isnan(sample).all() else sample, 99)
        return "index" if high <= 2.5 else "irradiance" if self.place and high < 2000 else "other"

    def unit(self, channel: str) -> str:
        usual = {"irradiance": "W/m²", "index": "clear-sky index", "other": "input's unit"}
        return self.record.units.get(channel) or usual[self.quantity(channel)]

    def normalisation(self, channel: str) -> str:
        """How the clear-sky index was had, in words."""
        if self.inputs.clear_sky:
            return f"divided by the column {self.inputs.clear_sky}"
        return {
            "irradiance": "taken as W/m² and divided by Simplified Solis clear sky",
            "index": "taken as a clear-sky index already",
            "other": "divided by its own clear envelope",
        }[self.quantity(channel)]

    def clear(self, channel: str) -> ClearSky:
        quantity = self.quantity(channel)
        if quantity == "index":
            return ClearSky(np.broadcast_to(1.0, len(self.record.times)), 1.0)
        if quantity == "irradiance" or self.inputs.clear_sky:
            return self._shared_clear_sky
        return clear_envelope(self.values(channel), self.step)

    @cached_property
    def _shared_clear_sky(self) -> ClearSky:
        if self.inputs.clear_sky:
            values = self.values(_clear_sky_column(self.record, self.inputs.clear_sky))
            return ClearSky(values, float(np.nanmax(values)))
        if self.place is None:
            raise InputError(
                "Clear sky needs a position on Earth, and the layers have no CRS. Assign one, name a clear-sky "
                "column, or set what the series measures to 'other'.",
                "quantity",
            )
        return ClearSky(clear_sky(self.record.times, self.place), 1000.0)

    def index(self, channels: list[str]) -> np.ndarray:
        """The clear-sky index, as (channels, samples)."""
        rows = [self.clear(name).index_of(self.values(name)) for name in channels]
        if all(np.isnan(row).all() for row in rows):
            raise InputError(
                f"{self.record.name} has no daylight values from {self.record}. Check its time zone and the "
                "sensors' position.",
                "series",
            )
        return rows[0][None] if len(rows) == 1 else np.array(rows)

    def index_reader(self, channels: list[str]) -> Callable[[slice], np.ndarray]:
        """Gives the index of one window at a time, so that a long record's is never held whole."""
        skies = [self.clear(name) for name in channels]
        return lambda window: np.array(
            [sky.during(window).index_of(self.values(name)[window]) for sky, name in zip(skies, channels)]
        )

    def assumptions(self, channel: str) -> tuple[str, ...]:
        """The warnings, with what was assumed of this channel."""
        if self.inputs.quantity != "auto" or self.quantity(channel) == "irradiance":
            return self.warnings
        return (
            *self.warnings,
            f"Channel {channel} does not look like W/m² at a known place, so it was {self.normalisation(channel)}.",
        )


def load_network(inputs: SeriesInputs, near: Features | None = None) -> Network:
    """`near` gives the sun's position where there is no sensor layer."""
    return join(load_record(inputs, inputs.sensors or near), inputs, near)


def load_record(inputs: RecordInputs, near: Features | None) -> Record:
    if not inputs.series:
        raise InputError("Choose the file with the sensors' series.", "series")
    return Record(str(inputs.series), read_series(inputs.series, inputs.utc_offset))


def load_output(inputs: RecordInputs, column: str | None, near: Features, **changes: object) -> tuple[Network, str]:
    """A record of a whole plant's output, and the channel that holds it."""
    network = replace(
        found := load_network(inputs.as_a(SeriesInputs, sensors=None, **changes), near), warnings=found.record.warnings
    )
    if not column and len(network.channels) > 1:
        raise InputError(
            f"{network.record.name} has several channels. Name the plant's: {listing(network.channels, 20)}.",
            "measured",
        )
    return network, network.named(column, "measured")[0] if column else network.channels[0]


def join(whole: Record, inputs: SeriesInputs, near: Features | None) -> Network:
    record = whole.between(inputs.start, inputs.end)
    clear = _clear_sky_column(record, inputs.clear_sky) if inputs.clear_sky else None
    channels = [name for name in record.table.columns if name != clear and record.table[name].notna().any()]
    if not channels:
        raise InputError(f"{record.name} has no values from {record}.", "series")
    warnings = list(record.warnings)
    if inputs.sensors is None:
        warnings.append("There is no sensor layer, so the sensor is taken to stand at the centre of the plant.")
        return Network(record, channels, None, Frame.around(near).origin if near else None, inputs, tuple(warnings))
    if near is not None:
        Frame.around(near, inputs.sensors)
    layer = single_points(inputs.sensors, "sensors")
    rows = _match(channels, layer, inputs.sensor_id, record.name)
    warnings += layer.warnings
    if len(layer) > 1 and len(rows) < len(channels):
        warnings.append(
            f"Channels without a sensor point were left out: {listing(c for c in channels if c not in rows)}."
        )
    points = layer.take(list(rows.values()))
    return Network(record, list(rows), points, Frame.around(points).origin, inputs, tuple(warnings))


def _clear_sky_column(record: Record, name: str) -> str:
    found = match_ids([name], record.table.columns)
    if not found:
        raise InputError(
            f"{record.name} has no column '{name}'. It has: {listing(record.table.columns, 20)}.", "clear_sky"
        )
    return record.table.columns[found[name]]


def single_points(layer: Features, option: str) -> Features:
    layer = with_geometry(layer, option)
    kinds = [[part.geom_type for part in shapes.parts(geometry)] for geometry in layer.geometries]
    faulty = [row for row, kind in enumerate(kinds) if kind != ["Point"]]
    if faulty:
        raise InputError(f"Each feature must be one point, unlike {layer.numbers(faulty)} of {layer.name}.", option)
    return layer


def _match(channels: list[str], layer: Features, field: str | None, series_name: str) -> dict[str, int]:
    """The layer's row for each channel that has one. A lone point holds every channel if it names none."""
    columns: list[pd.Series] = [layer.column(field, "sensor_id")] if field else [layer.table[c] for c in layer.table]
    matches, refusal = {}, None
    for column in columns:
        try:
            matches[column.name] = match_ids(channels, column)
        except InputError as error:
            refusal = refusal or InputError(f"{layer.name}, field '{column.name}': {error}", "sensor_id")
    most = max(map(len, matches.values()), default=0)
    best = {name: rows for name, rows in matches.items() if len(rows) == most}
    if most and len({tuple(rows.items()) for rows in best.values()}) > 1:
        raise InputError(
            f"The fields {listing(best)} of {layer.name} all match the channels. Name the id field.", "sensor_id"
        )
    if refusal and most < min(len(channels), len(layer)):
        raise refusal
    if most:
        return next(iter(best.values()))
    if len(layer) == 1:
        return dict.fromkeys(channels, 0)
    where = f"The field '{field}'" if field else "No field"
    raise InputError(
        f"{where} of {layer.name} holds {'none' if field else 'any'} of the channel names of {series_name} "
        f"({listing(channels)}). Give each sensor its channel's name as an id.",
        "sensor_id",
    )
