"""The layers, table and report of `optimizelayout`."""

from __future__ import annotations

import math
from functools import partial

import numpy as np
import pandas as pd

from ...geometry import shapes
from ...output.products import Layer, Plot, Report, Style, Table
from ...plots import curves, maps
from ...progress import Progress
from ...series.timeline import duration
from .numbers import Layouts

_PANELS_IN_ROW = 3  # as `maps.draw_layouts` arranges them
_ROW_HEIGHT = 3  # inches


def layouts_layer(result: Layouts, progress: Progress) -> Layer:
    """A feature for each layout."""
    return Layer(
        result.prospect.frame.features("Layouts", result.shapes, result.table), Style("alternatives", "layout")
    )


def recommended_layer(result: Layouts, progress: Progress) -> Layer:
    """A feature for each layout that holds up. Only the last, the recommended one, is shown at first."""
    features = result.prospect.frame.features("Recommended layouts", result.steady_shapes, result.steady_table)
    return Layer(features, Style("recommended", "layout"))


def gains_table(result: Layouts, progress: Progress) -> pd.DataFrame:
    """A row for each wind and interval."""
    return result.advice.table


def layouts_table(result: Layouts, progress: Progress) -> pd.DataFrame:
    """A row for each layout."""
    return result.table


def rectangle_layer(result: Layouts, progress: Progress) -> Layer:
    """The best plain rectangle."""
    best = result.rectangle
    return Layer(
        result.prospect.frame.features("Best rectangle", list(best["shape"]), best.drop(columns="shape")),
        Style("boundary"),
    )


def _gains(table: pd.DataFrame) -> dict[str, pd.Series]:
    # Adding zero turns −0.0 into 0.0.
    return {
        "Mean gain (%)": table["mean_gain_percent"].round(1) + 0,
        "Least gain (%)": table["least_gain_percent"].round(1) + 0,
    }


def _layout_sections(
    result: Layouts, title: str, caption: str, drawn: list[shapes.Geometry], table: pd.DataFrame
) -> tuple[Plot, Table]:
    """One series of layouts, as maps and in figures."""
    panels = {f"{row.layout}: {row.sigma_percent:.2f} %": shape for row, shape in zip(table.itertuples(), drawn)}
    figures = {
        "Layout": table["layout"],
        "Spread (m)": table["spread_m"].round(0),
        "Ramp σ (%)": table["sigma_percent"].round(2),
        "Over compact": table["over_compact"].round(2),
        "Points gained per 100 m": table["gain_per_100_m"].round(2),
        **_gains(table),
    }
    if table is result.steady_table:
        del figures["Points gained per 100 m"]  # these were not spread to lower that σ
    return (
        Plot(
            title,
            caption,
            partial(maps.draw_layouts, free=result.free, layouts=panels),
            height=_ROW_HEIGHT * math.ceil(len(panels) / _PANELS_IN_ROW),
        ),
        Table(
            f"{title} in figures",
            "The mean and the least gain are over the compact plant, across winds and intervals.",
            pd.DataFrame(figures),
        ),
    )


def report(result: Layouts, progress: Progress) -> Report:
    """The layouts, what their spread buys, how their gain holds up, and the plain rectangles."""
    shown, prospect, advice = result.rectangles, result.prospect, result.advice
    tables = {"Best": result.table, "Recommended": result.steady_table}
    lines = {
        name: (table["spread_m"].to_numpy(), table["mean_gain_percent"].to_numpy()) for name, table in tables.items()
    }
    lines[f"Best, under {advice.given} alone"] = (lines["Best"][0], result.table["gain_percent"].to_numpy())
    rectangles = {
        "Aspect": shown["aspect"],
        "Length (m)": shown["length"].round(0),
        "Long side toward (°)": shown["bearing"],
        "Ramp σ (%)": prospect.sigma(shown["rov"] ** 2).round(2),
        "At the worst bearing": prospect.sigma(shown["worst_rov"] ** 2).round(2),
        **_gains(shown),
        "Fits": np.where(shown["fits"], "yes", "no"),
    }
    turned = "Each on its own, at its best bearing."
    if prospect.assumed.direction:
        del rectangles["Long side toward (°)"], rectangles["At the worst bearing"]
        turned = "Each on its own. No bearing is better than another while the clouds' direction is not known."
    turned += " Gains are over the square, across winds and intervals."
    together = ", together with the existing plants" if prospect.existing else ""
    sigma = (
        f"With the σ of their {duration(prospect.interval)} ramps under {advice.given}{together}. Grey is free land."
    )
    spread = "Spread is the blocks' mean distance from their centre. The first two curves are mean gains."
    if prospect.existing:
        spread += (
            " The compact plant stands where the land has most room, so part of a gain may come from a better place, "
            "which the map of where to build finds without spreading."
        )
    sections = (
        *_layout_sections(
            result,
            "Recommended layouts",
            f"Each holds up best for its spread, and the last is the one recommended. {sigma}",
            result.steady_shapes,
            result.steady_table,
        ),
        *_layout_sections(
            result,
            "Best layouts",
            f"Each is fitted to {advice.given} and interval. {sigma}",
            result.shapes,
            result.table,
        ),
        Plot(
            "What spread buys",
            spread,
            partial(curves.draw, lines=lines, x="Spread (m)", y="Gain over the compact plant (%)", xlim=(0, None)),
        ),
        *advice.sections(),
        Table("Plain rectangles", turned, pd.DataFrame(rectangles)),
        advice.plot("The best rectangle's gain over a square", {"Rectangle": result.best_rectangle_gains}),
    )
    return Report("Layout of the new plant", result.headline, sections, prospect.facts, result.warnings)


OUTPUTS = {
    "OUTPUT": layouts_layer,
    "OUTPUT_RECTANGLE": rectangle_layer,
    "OUTPUT_TABLE": layouts_table,
    "OUTPUT_RECOMMENDED": recommended_layer,
    "OUTPUT_GAINS": gains_table,
    "OUTPUT_REPORT": report,
}
