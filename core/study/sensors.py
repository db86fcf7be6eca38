"""Where a record's channels were measured: at the points of a layer, or at the file's own place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError, listing
from ..geometry.features import Features
from ..geometry.frame import Frame
from ..options.series import SensorInputs
from ..series.matching import match_ids
from ..series.record import Record

_FEATURE_IDS = ("fid", "ogc_fid", "gid", "oid", "objectid", "rowid")
NO_LAYER = "There is no sensor layer"
FAR = 10.0  # km; beyond this, a place has other clouds


def kilometres_between(first: tuple[float, float], second: tuple[float, float]) -> float:
    """The distance between two places, each a longitude and latitude."""
    return float(np.hypot(*Frame(first).to_metres(np.array([second]))[0])) / 1000


def typed_place(inputs: SensorInputs) -> tuple[float, float] | None:
    """The longitude and latitude that the user typed, if any."""
    if inputs.latitude is None and inputs.longitude is None:
        return None
    if inputs.latitude is None or inputs.longitude is None:
        raise InputError(
            "Give both a latitude and a longitude.", "longitude" if inputs.longitude is None else "latitude"
        )
    if inputs.sensors is not None:
        raise InputError("Give the place either as sensors or as a latitude and longitude, not both.", "latitude")
    return inputs.longitude, inputs.latitude


def placed(record: Record, typed: tuple[float, float] | None) -> Record:
    """The record at the typed place, with a warning if the file states a distant one."""
    if typed is None:
        return record
    own, warnings = record.provenance.place, list(record.warnings)
    if own and (distance := kilometres_between(own, typed)) > FAR:
        warnings.append(f"{record.name} is for a place {distance:,.0f} km from the given one, whose sun was used.")
    return replace(record, provenance=replace(record.provenance, place=typed), warnings=tuple(warnings))


def without_layer(record: Record, plant: tuple[float, float] | None) -> tuple[tuple[float, float] | None, str]:
    """Where the sensor stands if no layer says, or None for the plant's centre; and a warning that tells it."""
    own = record.provenance.place
    if own is None or plant is None:
        return None, f"{NO_LAYER}, so the sensor is taken to stand at the centre of the plant."
    distance = kilometres_between(own, plant)
    stated = f"latitude {own[1]:g}, longitude {own[0]:g}, {distance:,.{0 if distance > FAR else 1}f} km from the plant"
    if distance <= FAR:
        return own, f"{NO_LAYER}, so the sensor stands at the place given for {record.name}: {stated}."
    # Clouds do not last so far, so a travel time would only shift the series against its own sun.
    return None, (
        f"{record.name} is for {stated}. Its sun and clouds were applied to the plant as if they had been measured at "
        "its centre. Check that this is the right file."
    )


def sensor_rows(record: Record, channels: list[str], layer: Features, field: str | None) -> dict[str, int]:
    """The layer's row for each channel that has one. A lone point holds every channel if it names none."""
    return id_field_and_rows(record, channels, layer, field)[1]


def id_field_and_rows(
    record: Record, channels: list[str], layer: Features, field: str | None
) -> tuple[str | None, dict[str, int]]:
    """The field that names the channels, or None for a lone point that names none; and the `sensor_rows`."""
    # Our own outputs come back as inputs, and their version is not the id of a channel 1.
    fields = [name for name in layer.table if name != "format_version"]
    columns: list[pd.Series] = [layer.column(field, "sensor_id")] if field else [layer.table[c] for c in fields]
    if not field and not record.has_header:
        # The columns' numbers are ours. A feature's number, or a lone point's, equals one only by chance.
        if len(layer) == 1:
            return None, dict.fromkeys(channels, 0)
        columns = [column for column in columns if str(column.name).lower() not in _FEATURE_IDS]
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
        return next(iter(best.items()))
    if len(layer) == 1:
        return None, dict.fromkeys(channels, 0)
    header = "" if record.has_header else ", which has no header"
    where = f"The field '{field}'" if field else "No field"
    raise InputError(
        f"{where} of {layer.name} holds {'none' if field else 'any'} of the channel names of {record.name}"
        f"{header} ({listing(channels)}). Give each sensor its channel's name as an id, and name that field.",
        "sensor_id",
    )
