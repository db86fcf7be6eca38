"""Radiosonde files: telling their formats apart, and reading the plain tables, of which Wyoming's CSV is one."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np
import pandas as pd

from ...errors import InputError, listing
from ..motion_table import table_times
from ..numbers import field_numbers
from ..source import Source, sources_of
from ..tables import table_in
from ..units import height_factor, speed_factor
from .igra import igra_soundings, is_igra
from .sounding import Sounding, filled_heights
from .wyoming import is_wyoming, wyoming_soundings

_COLUMNS = {
    "time": r"time|date|valid",
    "height": r"(geopotential.)?height|hght|alt|gph|z\b",
    "pressure": r"pres|p\b",
    "humidity": r"rel(ative)?.?h|rh|humidity(?! wrt)",
    "speed": r"(wind.?)?(speed|spd)|wspd|ws\b|sknt",
    "from": r"(wind.?)?(dir|from)|wdir|wd\b|drct",
    "toward": r"toward",
    "east": r"u\b|u_|ugrd|uwnd",
    "north": r"v\b|v_|vgrd|vwnd",
}
_MISSING_CODE = -999  # in a plain table, this or any lower value
_LARGEST_FRACTION = 1.5  # humidity that stays within this is a fraction, not a percentage
_LARGEST_HECTOPASCALS = 2000  # pressures beyond this are in Pa
_PAUSE_BETWEEN_LAUNCHES = 1800e9  # ns


def read_soundings(path: Path) -> list[Sounding]:
    """Read a radiosonde file, whose format is told from its text.

    Parameters
    ----------
    path : Path
        It may be packed as ZIP or gzip.

    Returns
    -------
    list of Sounding
        One for each launch that reports humidity.
    """
    found = [
        sounding
        for source in sources_of(path, "profile")
        for sounding in _soundings_in(source)
        if np.isfinite(sounding.levels["humidity"].to_numpy()).any()
    ]
    if not found:
        raise InputError(f"{path.name} holds no profile with humidity.", "profile")
    return found


def _soundings_in(source: Source) -> list[Sounding]:
    with source.open() as stream:
        text = stream.read()
    try:
        if is_igra(text):
            return list(igra_soundings(text))
        if is_wyoming(text):
            return list(wyoming_soundings(text))
    except (ValueError, KeyError) as error:
        raise source.error(f" is a damaged radiosonde file ({error}). Fetch it again.") from None
    if text.lstrip().startswith("<"):
        raise source.error(" is a web page without a sounding's table. From Wyoming's site, save 'Text: List' or CSV.")
    return _table(source)


def _table(source: Source) -> list[Sounding]:
    table = table_in(source)
    names = {
        key: name
        for key, pattern in _COLUMNS.items()
        for name in table.columns[::-1]
        if re.match(pattern, name, re.IGNORECASE)
    }
    levels = pd.DataFrame(
        {
            key: field_numbers(table[name], f"{source.name}, column {name}", "profile")
            for key, name in names.items()
            if key != "time"
        }
    )
    levels = levels.where(levels > _MISSING_CODE)
    if {"east", "north"} <= set(levels) and "speed" not in levels:
        names["speed"] = names["east"]
        levels = levels.assign(
            speed=np.hypot(levels["east"], levels["north"]),
            toward=np.degrees(np.arctan2(levels["east"], levels["north"])),
        )
    if "toward" in levels and "from" not in levels:
        levels["from"] = levels["toward"] + 180
    if not ({"humidity", "speed", "from"} <= set(levels) and {"height", "pressure"} & set(levels)):
        raise InputError(
            f"{source.name} needs columns of height (or pressure), relative humidity, wind speed and wind direction; "
            f"it has: {listing(table.columns, 12)}.",
            "profile",
        )
    levels["speed"] *= speed_factor(names["speed"])
    if "height" in levels:
        levels["height"] *= height_factor(names["height"])
    if levels["humidity"].max() <= _LARGEST_FRACTION:
        levels["humidity"] *= 100
    ground = 0.0 if re.search(r"agl|ground", names.get("height", ""), re.IGNORECASE) else None
    if "time" not in names:
        return [_sounding(None, levels, ground)]
    times = table_times(table[names["time"]], "UTC", source.name, "profile")
    nanoseconds = times.tz_convert(None).to_numpy("datetime64[ns]").view("int64")
    # A balloon's own rows may each have their time; a new profile starts only after a pause.
    order = np.argsort(nanoseconds, kind="stable")
    launch = np.cumsum(np.diff(nanoseconds[order], prepend=0) >= _PAUSE_BETWEEN_LAUNCHES)
    return [_sounding(times[order[launch == n][0]], levels.iloc[order[launch == n]], ground) for n in np.unique(launch)]


def _sounding(time: pd.Timestamp | None, levels: pd.DataFrame, ground: float | None) -> Sounding:
    height, pressure = levels.reindex(columns=["height", "pressure"]).to_numpy(float).T
    if np.any(pressure > _LARGEST_HECTOPASCALS):
        pressure = pressure / 100
    return Sounding(time, levels.assign(height=filled_heights(height, pressure)), ground)
