"""The layer and report of `placesensors`."""

from __future__ import annotations

from functools import partial

import pandas as pd

from ...output.products import Layer, Plot, Report, Style, Table
from ...plots import curves, sitemap
from ...progress import Progress
from .numbers import Placement

_MOST_TICKS = 16  # on the axis that counts the sensors


def places_layer(result: Placement, progress: Progress) -> Layer:
    """The places, numbered in the order in which to install them."""
    return Layer(result.places, Style("sensors", label="number"))


def report(result: Placement, progress: Progress) -> Report:
    """A map of the places, and how the error falls with each sensor."""
    numbers = result.places.table["number"].to_numpy()
    sensors = dict(zip(map(str, numbers), result.site.frame.to_metres(result.places.vertices)))
    tick_step = len(numbers) // (_MOST_TICKS + 1) + 1
    motion = None if result.schedule.assumed else result.schedule.usual
    sections = (
        Plot(
            "Map",
            "Install them in this order: each is the best addition to those before it.",
            partial(sitemap.draw, site=result.site, sensors=sensors, motion=motion),
            height=5,
        ),
        Plot(
            "Expected error",
            "Of the model unified-mean, in this record's weather, with the cloud motion known and sensors that read "
            "within about 2 % of the plant. One faulty sensor can make the error several times larger.",
            partial(
                curves.draw,
                lines={"RMSE": (numbers, result.errors)},
                x="Sensors",
                y="RMSE (% of clear sky)",
                ylim=(0, None),
                xticks=numbers[::tick_step],
            ),
        ),
        Table("In figures", "", pd.DataFrame({"Sensors": numbers, "RMSE (% of clear sky)": result.errors.round(2)})),
    )
    return Report("Places for sensors", result.headline, sections, result.facts, result.warnings)


OUTPUTS = {"OUTPUT": places_layer, "OUTPUT_REPORT": report}
