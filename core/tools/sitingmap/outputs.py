"""The raster, layers, table and report of `sitingmap`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from shapely.geometry import box

from ...geometry.features import Features
from ...output.products import Layer, Plot, Raster, Report, Section, Style, Table
from ...plots import maps
from ...plots.colours import GOOD_TO_BAD
from ...progress import Progress
from ...series.timeline import duration
from ...siting import variance
from ...siting.gains import Gains
from .numbers import SitingMap

_MEAN_GAIN = "mean gain over an average place (%)"
_MAP_HEIGHT = 5  # inches


def sigma_raster(result: SitingMap, progress: Progress) -> Raster:
    """The combined ramps, how much of the new plant is on buildable land, and the mean gain."""
    cells = result.cells
    left, bottom = cells.corner
    top = bottom + cells.size * cells.shape[1]
    # The maps are indexed (east, north), and a raster's rows run from north to south.
    bands = {
        "ramp sigma (% of clear sky)": result.sigma.T[::-1],
        "share on buildable land": result.room.T[::-1],
        _MEAN_GAIN: result.mean_gain.T[::-1],
    }
    style = Style("graduated", unit="% of clear sky")
    return Raster(bands, (left, cells.size, 0, top, 0, -cells.size), result.prospect.frame.wkt, style)


def best_layer(result: SitingMap, progress: Progress) -> Layer:
    """The new plant as a square at its best place."""
    return Layer(_square(result, "Best place", result.best_cell, result.advice.best), Style("plain"))


def recommended_layer(result: SitingMap, progress: Progress) -> Layer:
    """The new plant as a square at the recommended place."""
    square = _square(result, "Recommended place", result.recommended_cell, result.advice.recommended)
    return Layer(square, Style("recommended"))


def _square(result: SitingMap, name: str, cell: tuple[int, ...], gains: Gains) -> Features:
    prospect, centre = result.prospect, result.cells.centre_of(cell)
    table = pd.DataFrame(
        {"sigma_percent": [result.sigma[cell]], "interval_s": float(prospect.interval), **gains.summary}
    )
    return prospect.frame.features(name, [box(*(centre - prospect.side / 2), *(centre + prospect.side / 2))], table)


def gains_table(result: SitingMap, progress: Progress) -> pd.DataFrame:
    """A row for each wind and interval."""
    return result.advice.table


def report(result: SitingMap, progress: Progress) -> Report:
    """The maps, the ramps with and without the new plant, and how its gain holds up."""
    prospect, advice, raster = result.prospect, result.advice, sigma_raster(result, progress)
    marks = {"Best": result.best, "Recommended": result.recommended} if advice.differs else {"Best": result.best}
    draw = partial(maps.draw_raster, outlines=prospect.existing.shapes if prospect.existing else (), marks=marks)
    sections: list[Section] = [
        Plot(
            "Map",
            f"For {duration(prospect.interval)} ramps under {advice.given}. Each cell is for a square plant "
            "centred on it, even where it would not fit. The best and the worst place are among those where it does. "
            "Existing plants are outlined.",
            partial(draw, raster=raster, label="Combined ramp σ (% of clear sky)"),
            height=_MAP_HEIGHT,
        )
    ]
    facts = {
        "One point": f"{prospect.sigma(1.0):.2f} %",
        "With the new plant at its best": f"{result.sigma[result.best_cell]:.2f} %",
    }
    if prospect.existing:
        alone = prospect.sigma(variance.of_plant(prospect.climate, prospect.existing.plant))
        facts = {
            "The existing plants alone": f"{alone:.2f} %",
            **facts,
            "At the recommended place": f"{result.sigma[result.recommended_cell]:.2f} %",
            "At an average place where it fits": f"{advice.table['plain_sigma_percent'][0]:.2f} %",
        }
    sections.append(Table.of_facts("Ramp σ", facts))
    if prospect.existing:
        # The large losses right beside the existing plants would take up the whole scale.
        fitting = np.where(np.isnan(result.fitting), np.nan, result.mean_gain)
        gain = replace(raster, bands={_MEAN_GAIN: fitting.T[::-1]})
        shown = partial(draw, raster=gain, label="Mean gain over an average place (%)", colours=GOOD_TO_BAD[::-1])
        caption = (
            "The weighted mean over all conditions, where the plant fits. It is band 3 of the raster. Pale is good."
        )
        sections += [*advice.sections(), Plot("Map of the mean gain", caption, shown, height=_MAP_HEIGHT)]
    return Report("Where to build", result.headline, sections, prospect.facts, result.warnings)


OUTPUTS = {
    "OUTPUT": sigma_raster,
    "OUTPUT_BEST": best_layer,
    "OUTPUT_RECOMMENDED": recommended_layer,
    "OUTPUT_GAINS": gains_table,
    "OUTPUT_REPORT": report,
}
