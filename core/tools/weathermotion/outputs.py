"""The tables, raster, numbers and report of `weathermotion`."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from ...errors import listing
from ...output.products import Plot, Raster, Report, Style, Table
from ...plots import maps, sounding
from ...plots import motion as motion_plots
from ...plots.colours import LOW_TO_HIGH
from ...progress import Progress
from .numbers import WeatherMotions

_FEWEST_TO_PLOT = 3  # cloudy profiles, for the course over time and the rose


def motion_table(result: WeatherMotions, progress: Progress) -> pd.DataFrame:
    """A row for each profile, for the other tools to read."""
    return result.table


def daily_table(result: WeatherMotions, progress: Progress) -> pd.DataFrame:
    """The WVM's A for each day."""
    return result.daily


def seasonal_table(result: WeatherMotions, progress: Progress) -> pd.DataFrame:
    """The WVM's A for each season."""
    return result.seasonal


def motion_raster(result: WeatherMotions, progress: Progress) -> Raster | None:
    """The mean cloud speed, A and direction in each cell; None unless a gridded file was read."""
    found = result.motion_map
    if found is None:
        return None
    mean = found.mean(progress)
    (speeds, toward), transform, wkt = found.mesh.as_raster(np.array([mean.speed, mean.toward]))
    return Raster(
        {"speed": speeds, "wvm_a": speeds / 2, "toward": toward}, transform, wkt, Style("neutral", unit="m/s")
    )


def speed(result: WeatherMotions, progress: Progress) -> float | None:
    """The typical speed in m/s, if one was found."""
    return result.usual.speed if result.usual else None


def direction(result: WeatherMotions, progress: Progress) -> float | None:
    """The typical direction that clouds move toward, in degrees from true north, if one was found."""
    return result.usual.toward if result.usual else None


def report(result: WeatherMotions, progress: Progress) -> Report:
    """The plots that the kind and number of profiles allow, and the tables."""
    table = result.table
    sections: list[Plot | Table] = []
    if result.first:
        sections.append(
            Plot(
                "Profile",
                "The first one. Clouds are taken to lie at the most humid level, if it is over 90 %.",
                partial(sounding.draw, levels=result.first.levels),
                height=4,
            )
        )
    raster = motion_raster(result, progress)
    if raster:
        sections.append(
            Plot(
                "Cloud speed",
                "Blank where the model has no cloud. A is half the speed.",
                partial(maps.draw_raster, raster=raster, label="Cloud speed (m/s)", colours=LOW_TO_HIGH),
                height=5,
            )
        )
    if len(result.cloudy) >= _FEWEST_TO_PLOT:
        sections.append(
            Plot(
                "Over time", "The wind at the cloud layer.", partial(motion_plots.draw_course, table=table), height=4.2
            )
        )
        sections.append(
            Plot("Rose", "The share of the profiles with cloud.", partial(motion_plots.draw_rose, table=result.cloudy))
        )
    rows = {
        "From": table["start"].dt.strftime("%Y-%m-%d %H:%M"),
        "m/s": table["speed"].round(1),
        "Toward": table["toward"].round(0),
        "Finding": table["reason"],
    }
    if len(result.seasonal):
        seasons = result.seasonal.round(1).set_axis(["Season", "A (m/s)", "Days", "Of them sampled"], axis=1)
        sections.append(Table("Seasons", "A is the WVM's correlation scale, half the cloud speed.", seasons))
    sections.append(Table("Profiles", "", pd.DataFrame(rows)))
    return Report(
        "Cloud motion from weather data",
        result.headline,
        sections,
        {"Files": listing(file.name for file in result.files)},
        result.warnings,
    )


OUTPUTS = {
    "OUTPUT": motion_table,
    "OUTPUT_DAILY": daily_table,
    "OUTPUT_SEASONAL": seasonal_table,
    "OUTPUT_RASTER": motion_raster,
    "OUTPUT_REPORT": report,
    "SPEED": speed,
    "DIRECTION": direction,
}
