"""Radiosonde files: Wyoming's CSV and HTML, IGRA 2, and plain tables."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError, listing
from ...weather.cloud_layer import CloudLayer, cloud_layer, standard_height
from ..motion_table import table_times
from ..numbers import field_numbers
from ..source import Source
from ..tables import read_table
from ..units import height_factor, speed_factor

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
_IGRA_MISSING = [-9999, -8888]
_IGRA_NO_HOUR = 99
_WYOMING_WIDTH = 7  # characters a column
_MISSING_CODE = -999  # in a plain table, this or any lower value
_LARGEST_FRACTION = 1.5  # humidity that stays within this is a fraction, not a percentage
_LARGEST_HECTOPASCALS = 2000  # pressures beyond this are in Pa
_PAUSE_BETWEEN_LAUNCHES = 1800e9  # ns
# The Magnus formula's coefficients over water.
_MAGNUS_A = 17.625
_MAGNUS_B = 243.04  # °C


class Sounding(NamedTuple):
    """One balloon's profile.

    Attributes
    ----------
    time : pandas.Timestamp or None
    levels : pandas.DataFrame
        Columns "height" [m], "humidity" [%], and the wind's "speed" [m/s] and the bearing it comes "from" [°].
    ground : float, optional
        The height of the ground on the same scale, if the file tells it. [m]
    """

    time: pd.Timestamp | None
    levels: pd.DataFrame
    ground: float | None = None

    def clouds(self, ground: float | None) -> CloudLayer:
        """Find the cloud layer and its wind.

        Parameters
        ----------
        ground : float or None
            The height of the ground. Without it, the file's is used, or else the lowest level. [m]

        Returns
        -------
        CloudLayer
            NaN if no level has a wind.
        """
        levels = (
            self.levels.dropna(subset=["height"]).dropna(subset=["humidity", "speed"], how="all").sort_values("height")
        )
        windy = levels.dropna(subset=["speed", "from"])
        if windy.empty:
            return CloudLayer(*np.full(4, np.nan))
        height, bearing = levels["height"].to_numpy(), np.radians(windy["from"])
        # Humidity and wind are often reported at different levels.
        east, north = (
            np.interp(height, windy["height"], -windy["speed"] * part(bearing), np.nan, np.nan)
            for part in (np.sin, np.cos)
        )
        floor = next(each for each in (ground, self.ground, height[0]) if each is not None)
        return cloud_layer(height - floor, levels["humidity"].to_numpy(), east, north)


def read_soundings(path: Path) -> list[Sounding]:
    """Read a radiosonde file, whose format is told from its text.

    Parameters
    ----------
    path : Path

    Returns
    -------
    list of Sounding
        One for each launch that reports humidity.
    """
    with Source.of_file(path, "profile").open() as stream:
        text = stream.read()
    try:
        if re.match(r"#\w{11} \d{4} ", text):
            found = _igra(text)
        elif "<pre>" in text[:5000].lower():
            found = _wyoming(text)
        else:
            found = _table(path)
    except InputError:
        raise
    except (ValueError, KeyError) as error:
        raise InputError(f"{path.name} is a damaged radiosonde file ({error}). Fetch it again.", "profile") from None
    found = [sounding for sounding in found if sounding.levels["humidity"].notna().any()]
    if not found:
        raise InputError(f"{path.name} holds no profile with humidity.", "profile")
    return found


def _fixed_width(lines: list[str], spans: dict[str, tuple[int, int]]) -> pd.DataFrame:
    return pd.DataFrame(
        {name: [float(line[a:b].strip() or "nan") for line in lines] for name, (a, b) in spans.items()}, dtype=float
    )


def _relative_humidity(celsius: pd.Series, dew_point: pd.Series) -> pd.Series:
    """Relative humidity by the Magnus formula, in which saturation pressure goes as exp(A T / (B + T)).

    Parameters
    ----------
    celsius, dew_point : pandas.Series
        The temperature of the air and its dew point. [°C]

    Returns
    -------
    pandas.Series
        Saturation pressure at the dew point over that at the temperature. [%]
    """
    return 100 * np.exp(_MAGNUS_A * (dew_point / (_MAGNUS_B + dew_point) - celsius / (_MAGNUS_B + celsius)))


def _igra(text: str) -> list[Sounding]:
    spans = {
        "pressure": (9, 15),
        "height": (16, 21),
        "temperature": (22, 27),
        "humidity": (28, 33),
        "depression": (34, 39),
        "from": (40, 45),
        "speed": (46, 51),
    }
    found = []
    for record in text.split("#")[1:]:
        header, *lines = record.strip("\n").split("\n")
        year, month, day, hour, release = map(int, header[12:30].split())
        levels = _fixed_width(lines, spans).replace(_IGRA_MISSING, np.nan)
        # IGRA gives tenths of °C, % and m/s, and pressure in Pa.
        celsius, dew_point = levels["temperature"] / 10, (levels["temperature"] - levels["depression"]) / 10
        levels = levels.assign(
            humidity=(levels["humidity"] / 10).fillna(_relative_humidity(celsius, dew_point)),
            speed=levels["speed"] / 10,
            pressure=levels["pressure"] / 100,
        )
        if hour >= 24:  # no nominal hour: take that of the release time, HHMM, or else midnight
            hour = release // 100 % _IGRA_NO_HOUR % 24
        time = pd.Timestamp(year, month, day, hour).tz_localize("UTC")
        found.append(Sounding(time, _with_heights(levels)))
    return found


def _wyoming(text: str) -> list[Sounding]:
    found = []
    for title, body in re.findall(r"<h2>(.*?)</h2>\s*<pre>(.*?)</pre>", text, re.IGNORECASE | re.DOTALL):
        names, units, *lines = [line for line in body.split("\n") if line.strip(" -")]
        spans = {name: (_WYOMING_WIDTH * at, _WYOMING_WIDTH * (at + 1)) for at, name in enumerate(names.split())}
        speed = "SKNT" if "SKNT" in spans else "SPED"
        levels = _fixed_width(
            lines,
            {
                new: spans[old]
                for new, old in {"height": "HGHT", "humidity": "RELH", "from": "DRCT", "speed": speed}.items()
            },
        )
        stamp = re.search(r"(\d\d)Z (\d\d \w{3} \d{4})", title)
        time = table_times(pd.Series([f"{stamp[2]} {stamp[1]}:00Z"]), "UTC", "", "profile")[0] if stamp else None
        found.append(Sounding(time, levels.assign(speed=levels["speed"] * speed_factor(units))))
    return found


def _table(path: Path) -> list[Sounding]:
    table = read_table(path, "profile")
    names = {
        key: name
        for key, pattern in _COLUMNS.items()
        for name in table.columns[::-1]
        if re.match(pattern, name, re.IGNORECASE)
    }
    levels = pd.DataFrame(
        {
            key: field_numbers(table[name], f"{path.name}, column {name}", "profile")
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
            f"{path.name} needs columns of height (or pressure), relative humidity, wind speed and wind direction; it "
            f"has: {listing(table.columns, 12)}.",
            "profile",
        )
    levels["speed"] *= speed_factor(names["speed"])
    if "height" in levels:
        levels["height"] *= height_factor(names["height"])
    if levels["humidity"].max() <= _LARGEST_FRACTION:
        levels["humidity"] *= 100
    ground = 0.0 if re.search(r"agl|ground", names.get("height", ""), re.IGNORECASE) else None
    if "time" not in names:
        return [Sounding(None, _with_heights(levels), ground)]
    times = table_times(table[names["time"]], "UTC", path.name, "profile")
    # A balloon's own rows may each have their time; a new profile starts only after a pause.
    order = times.argsort(kind="stable")
    launch = np.cumsum(np.diff(times[order].astype("datetime64[ns, UTC]").asi8, prepend=0) >= _PAUSE_BETWEEN_LAUNCHES)
    return [
        Sounding(times[order[launch == n][0]], _with_heights(levels.iloc[order[launch == n]]), ground)
        for n in np.unique(launch)
    ]


def _with_heights(levels: pd.DataFrame) -> pd.DataFrame:
    """Fill missing heights from pressure by the standard atmosphere, shifted to agree with the known heights."""
    if "pressure" not in levels:
        return levels
    guess = standard_height(levels["pressure"] / (100 if levels["pressure"].max() > _LARGEST_HECTOPASCALS else 1))
    height = levels.get("height", guess)
    known = pd.DataFrame({"guess": guess, "offset": height - guess}).dropna().sort_values("guess")
    offset = np.interp(guess, known["guess"], known["offset"]) if len(known) else 0
    return levels.assign(height=height.fillna(guess + offset))
