"""The layers, table, numbers and report of `cloudmotion`."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
from shapely.geometry import Point

from ...geometry import wind
from ...motion.fit import INTERVAL
from ...motion.vector import CloudMotion
from ...output.products import Layer, Plot, Report, Style, Table
from ...plots import motion as plots
from ...progress import Progress
from ...study.clouds import sensor_places
from .numbers import Motions

_ARROW_SECONDS = 60  # an arrow is as long as the clouds travel in this time


def arrows_layer(result: Motions, progress: Progress) -> Layer:
    """An arrow at the middle of the sensors for each window in which a motion was found."""
    frame, xy = sensor_places(result.network)
    rows = result.table[result.table["speed"].notna()].drop(columns="format_version")
    lines = [
        wind.arrow(xy.mean(axis=0), motion, _ARROW_SECONDS * motion.speed)
        for motion in map(CloudMotion, rows["speed"], rows["toward"])
    ]
    rows = rows.assign(verdict=np.where(rows["reliable"], "reliable", "unreliable"))
    return Layer(frame.features("Cloud motion", lines, rows.reset_index(drop=True)), Style("timed_arrows", "verdict"))


def sensors_layer(result: Motions, progress: Progress) -> Layer:
    """The sensors with their quality."""
    frame, xy = sensor_places(result.network)
    return Layer(
        frame.features("Sensors", [Point(place) for place in xy], result.quality),
        Style("categories", "quality", "channel"),
    )


def motion_table(result: Motions, progress: Progress) -> pd.DataFrame:
    """A row for each window, for the other tools to read."""
    return result.table


def speed(result: Motions, progress: Progress) -> float | None:
    """The typical speed in m/s, if one was found."""
    return result.usual.speed if result.usual else None


def direction(result: Motions, progress: Progress) -> float | None:
    """The typical direction that clouds move toward, in degrees from true north, if one was found."""
    return result.usual.toward if result.usual else None


def _window_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The motion table for reading."""
    return pd.DataFrame(
        {
            "From": table["start"].dt.strftime("%Y-%m-%d %H:%M"),
            "m/s": table["speed"].round(1),
            "±": (INTERVAL * table["speed_error"]).clip(upper=table["speed"]).round(1),
            "Toward": table["toward"].round(0),
            "±\N{NO-BREAK SPACE}°": (INTERVAL * table["toward_error"]).clip(upper=180).round(1),
            "a": table["a"].round(2),
            "b": table["b"].round(1),
            "Verdict": np.where(table["reliable"], "Reliable. ", "Unreliable. ") + table["reason"],
        }
    )


def report(result: Motions, progress: Progress) -> Report:
    """The evidence of the surest window, the motion over time, and every window's figures."""
    sections: list[Plot | Table] = []
    # False sorts first: a reliable window, else one with any motion, and of those the surest direction.
    best = min(result.estimates, key=lambda found: (not found.reliable, found.motion is None, found.toward_error))
    if best.motion and best.pairs and len(best.pairs.lag):
        which = "" if len(result.table) == 1 else " This is the window with the surest vector."
        caption = f"Under a steady motion the pairs lie on the line.{which}"
        sections.append(
            Plot("Lag against distance", caption, partial(plots.draw_lags, pairs=best.pairs, motion=best.motion))
        )
    if len(result.table) > 1:
        sections.append(
            Plot("Over time", "Bars are 90 % intervals.", partial(plots.draw_course, table=result.table), height=4.2)
        )
    if result.usual:
        sections.append(
            Plot("Rose", "The share of the reliable windows.", partial(plots.draw_rose, table=result.reliable))
        )
    caption = "± is the 90 % interval of a reliable vector. a and b are the unified model's, as fitted here."
    sections.append(Table("Windows", caption, _window_rows(result.table)))
    facts = {
        "Series": result.network.described(),
        "Sensors": f"{len(result.network.channels):,}",
        "Method": result.method,
    }
    return Report("Cloud motion", result.headline, sections, facts, result.warnings)


OUTPUTS = {
    "OUTPUT": arrows_layer,
    "OUTPUT_SENSORS": sensors_layer,
    "OUTPUT_TABLE": motion_table,
    "OUTPUT_REPORT": report,
    "SPEED": speed,
    "DIRECTION": direction,
}
