"""Takes the cloud motion from radiosondes and weather models."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import timedelta, timezone, tzinfo
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pandas as pd

from ...geometry.frame import Frame
from ...motion.schedule import typical
from ...motion.table import middles, with_version
from ...motion.vector import CloudMotion
from ...progress import Progress
from ...reading.weather.files import weather_files
from ...reading.weather.grid_clouds import mean_motion, site_clouds
from ...reading.weather.grids import WeatherGrid
from ...reading.weather.soundings import Sounding, read_soundings
from ...study.loading import load_output
from ...weather import climate
from ...weather.cloud_layer import CLOUDY, CloudLayer
from ...weather.mean_motion import MeanMotion
from .declaration import WeatherMotionInputs

_CALM = 0.1  # m/s: a slower layer has no direction to speak of
_UNDATED = pd.Timestamp("2000-01-01", tz="UTC")  # given to a profile that has no time
_LONGEST_PERIOD = pd.Timedelta(hours=12)  # that one profile stands for
_DEGREES_PER_HOUR = 15  # of longitude


class MotionMap:
    """The mean motion in every cell of a grid. The whole grid is read only if this is asked for, and then once."""

    def __init__(self, grid: WeatherGrid, ground: float | None) -> None:
        self.mesh = grid.mesh
        self._read = partial(mean_motion, grid, ground)
        self._mean: MeanMotion | None = None

    def mean(self, progress: Progress) -> MeanMotion:
        if self._mean is None:
            self._mean = self._read(progress)
        return self._mean


@dataclass(frozen=True, eq=False)
class WeatherMotions:
    """The cloud motion of each profile, as a row of the motion `table`.

    `first` is the first sounding, if any were read. `motion_map` exists only for gridded files.
    """

    files: list[Path]
    table: pd.DataFrame
    first: Sounding | None
    motion_map: MotionMap | None
    warnings: tuple[str, ...]

    @property
    def cloudy(self) -> pd.DataFrame:
        """The rows of the profiles that have a moving cloud layer, without the days that were filled in."""
        return self.table[self.table["reliable"] & ~self.table["sampled"]]

    @property
    def usual(self) -> CloudMotion | None:
        """The typical motion of the cloudy profiles, if there are any."""
        return typical(self.cloudy) if len(self.cloudy) else None

    @cached_property
    def daily(self) -> pd.DataFrame:
        """The WVM's A for each day."""
        return climate.daily(self.table)

    @cached_property
    def seasonal(self) -> pd.DataFrame:
        """The WVM's A for each season."""
        return climate.seasonal(self.daily)

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers.

        `speed_m_s` and `toward_degrees`, clockwise from true north, are the typical motion of the `cloudy_profiles`,
        and NaN if there are none. `sampled_days` counts the days without cloud that took another day's motion.
        """
        usual = self.usual
        return {
            "speed_m_s": float(usual.speed) if usual else np.nan,
            "toward_degrees": float(usual.toward) if usual else np.nan,
            "cloudy_profiles": len(self.cloudy),
            "sampled_days": int(self.table["sampled"].sum()),
        }

    @property
    def headline(self) -> str:
        if self.usual is None:
            return f"No cloud motion was found. {self.table['reason'][0]}"
        if len(self.table) == 1:
            return f"Clouds move at {self.usual}. {self.table['reason'][0]}"
        return f"Clouds typically move at {self.usual}; {len(self.cloudy):,} profiles have a cloud layer."


def run(inputs: WeatherMotionInputs, progress: Progress) -> WeatherMotions:
    """Finds the cloud layer of every profile in the files, and makes a motion table of its wind."""
    files = weather_files(inputs.profile)
    place = Frame.around(inputs.location).origin if inputs.location else None
    rows, notes = [], list(files.warnings)
    motion_map = None
    if files.grids:
        grid = WeatherGrid.of(files.grids, progress.part(0, 0.2))
        layers, doubts = site_clouds(grid, place, inputs.ground, progress.part(0.2, 1))
        rows += [_row(time, layer) for time, layer in layers]
        notes += doubts
        motion_map = MotionMap(grid, inputs.ground)
    soundings = [sounding for file in progress.each(files.soundings) for sounding in read_soundings(file)]
    rows += [_row(sounding.time, sounding.clouds(inputs.ground)) for sounding in soundings]
    if any(row["time"] is _UNDATED for row in rows):
        notes.append(f"A profile without a time is dated {_UNDATED:%Y-%m-%d}.")

    index = None
    zone = timezone(timedelta(hours=round(place[0] / _DEGREES_PER_HOUR) if place else 0))
    if inputs.has_series:
        network, channel = load_output(inputs, inputs.reference, inputs.location, "reference")
        index = pd.Series(network.daylight_index(channel), network.record.times)
        zone = network.record.times.tz
        notes += network.assumptions(channel)
    elif len(rows) > 1:
        notes.append("There is no series, so every profile weighs the same in the daily and seasonal A.")

    table = _with_periods(pd.DataFrame(rows), zone)
    table = climate.with_sampled_days(table, _wanted_days(table, index), inputs.seed)
    sampled = table["sampled"].sum()
    if sampled:
        notes.append(f"{sampled:,} days without modelled cloud were sampled from the 90 days around them.")
    if index is not None:
        table = table.assign(variance=[index[start:end].var() for start, end in zip(table["start"], table["end"])])
    first = soundings[0] if soundings else None
    return WeatherMotions(
        files.grids + files.soundings, with_version(table), first, motion_map, tuple(dict.fromkeys(notes))
    )


def _row(time: pd.Timestamp | None, layer: CloudLayer) -> dict[str, object]:
    """One profile's row of the motion table."""
    speed = float(np.hypot(layer.east, layer.north))
    height, humidity = float(layer.height), float(layer.humidity)
    return {
        "time": _UNDATED if time is None else time,
        "speed": speed,
        "toward": float(np.degrees(np.arctan2(layer.east, layer.north))) % 360,
        "reliable": speed > _CALM,
        "reason": _reason(speed, height, humidity),
        "wvm_a": speed / 2,
        "height": height,
        "humidity": humidity,
        "sampled": False,
        "variance": np.nan,
    }


def _reason(speed: float, height: float, humidity: float) -> str:
    """Says where the cloud layer is, or why the profile gives no motion."""
    if speed > _CALM:
        return f"The cloud layer is {height:,.0f} m above ground, at {humidity:.0f} % humidity."
    if np.isnan(humidity):
        return "No level above 100 m has both humidity and wind."
    if humidity > CLOUDY:
        return "The cloud layer is calm."
    return f"No level is over {CLOUDY:.0f} % humidity; the highest is {humidity:.0f} %."


def _with_periods(table: pd.DataFrame, zone: tzinfo) -> pd.DataFrame:
    """Replaces each profile's time by a start and an end in `zone`, as far apart as the profiles usually are."""
    table = table.sort_values("time", ignore_index=True)
    time = table.pop("time")
    period = _LONGEST_PERIOD
    if time.nunique() > 1:
        period = min(time.drop_duplicates().diff().median(), _LONGEST_PERIOD)
    time = time.dt.tz_convert(zone)
    return pd.concat([pd.DataFrame({"start": time - period / 2, "end": time + period / 2}), table], axis=1)


def _wanted_days(table: pd.DataFrame, index: pd.Series | None) -> pd.DatetimeIndex:
    """The days that need a motion: those that the profiles span, and those of the series."""
    days = _days_spanned(middles(table))
    if index is None:
        return days
    return days.union(_days_spanned(index.index))


def _days_spanned(times: pd.DatetimeIndex) -> pd.DatetimeIndex:
    first, last = times[[0, -1]].tz_localize(None).normalize()
    return pd.date_range(first, last)
