"""Finds the layouts of a new plant that ramp least."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from shapely.ops import unary_union

from ...geometry import shapes
from ...progress import Progress
from ...series.timeline import duration
from ...siting.conditions import Blend
from ...siting.gains import Gains
from ...siting.layout import Planner
from ...siting.variance import rectangle_pairs
from ...study.advice import Advice
from ...study.prospect import Prospect, load_prospect
from ...study.sentences import sentences
from .declaration import OptimizeLayoutInputs


@dataclass(frozen=True, eq=False)
class Layouts:
    """The best layout for each degree of spread, and the best plain rectangles.

    `shapes` and `table` have an entry for each layout, the compact one first and the best one last. `steady_shapes`
    and `steady_table` are the same for the layouts that hold up across winds and intervals, and end with the
    recommended one. `rectangles` has a row for each aspect ratio, and `rectangle_gains` the gains of each over a
    square. `free` is the land that can be built on.
    """

    prospect: Prospect
    free: shapes.Geometry
    steady_shapes: list[shapes.Geometry]
    steady_table: pd.DataFrame
    shapes: list[shapes.Geometry]
    table: pd.DataFrame
    rectangles: pd.DataFrame
    rectangle_gains: dict[float, Gains]
    advice: Advice

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = [*self.prospect.warnings, *self.advice.warnings]
        rectangle = "best rectangle on its own" if self.prospect.existing else "best rectangle"
        notes += self.advice.vanishing(rectangle, "a square", self.best_rectangle_gains)
        if not self.rectangles["fits"].any():
            notes.append("No plain rectangle fits on the land.")
        return tuple(notes)

    @property
    def rectangle(self) -> pd.DataFrame:
        """The one row of `rectangles` that ramps least, among those that fit if any does."""
        return self.rectangles.sort_values(["fits", "rov"], ascending=[False, True]).head(1).reset_index(drop=True)

    @property
    def best_rectangle_gains(self) -> Gains:
        """Those of `rectangle` over a square, each on its own."""
        return self.rectangle_gains[self.rectangle["aspect"][0]]

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers.

        `compact_sigma_percent` and `widest_sigma_percent` are the standard deviation of ramps over `interval_s` seconds
        in % of clear-sky output, together with any existing plants. In the widest layout the blocks lie a mean
        `widest_spread_m` from their centre. The best rectangle is `rectangle_aspect` times as long as it is wide, with
        its long side toward `rectangle_bearing_degrees`, which is NaN if the clouds' direction is not known.
        `recommended_sigma_percent` and `recommended_spread_m` are for the recommended layout, and the rest are those of
        `Advice.figures`, in which the best layout is the widest.
        """
        compact, widest, rectangle = self.table.iloc[0], self.table.iloc[-1], self.rectangle.iloc[0]
        return {
            "interval_s": float(self.prospect.interval),
            "compact_sigma_percent": float(compact["sigma_percent"]),
            "widest_sigma_percent": float(widest["sigma_percent"]),
            "widest_spread_m": float(widest["spread_m"]),
            "rectangle_aspect": float(rectangle["aspect"]),
            "rectangle_bearing_degrees": np.nan if self.prospect.assumed.direction else float(rectangle["bearing"]),
            "recommended_sigma_percent": float(self.steady_table["sigma_percent"].iloc[-1]),
            "recommended_spread_m": float(self.steady_table["spread_m"].iloc[-1]),
            **self.advice.figures,
        }

    @property
    def headline(self) -> str:
        compact, widest, rectangle = self.table.iloc[0], self.table.iloc[-1], self.rectangle.iloc[0]
        opening = "Together with the existing plants, the" if self.prospect.existing else "The"
        turned = f"its long side toward {rectangle['bearing']:.0f}°"
        if self.prospect.assumed.direction:
            turned = "at any bearing that fits"
        steady = self.steady_table.iloc[-1]
        advised = self.advice.recommendation(
            f"with a spread of {steady['spread_m']:,.0f} m", steady["sigma_percent"], widest["sigma_percent"]
        )
        if len(self.table) == len(self.steady_table) == 1:
            advised = "No wider layout ramps less."
        answer = (
            f"{opening} σ of "
            f"{duration(self.prospect.interval)} ramps is {compact['sigma_percent']:.2f} % of clear-sky output for the "
            f"compact plant, and {widest['sigma_percent']:.2f} % for the best layout, with its blocks a mean "
            f"{widest['spread_m']:,.0f} m from their centre."
        )
        answer = sentences(answer, advised, f"The best rectangle is {rectangle['aspect']:g} to 1, {turned}.")
        return self.prospect.qualified(
            answer, shapes.vertices(self.steady_shapes[-1:]), shapes.vertices(self.shapes[-1:])
        )


def run(inputs: OptimizeLayoutInputs, progress: Progress) -> Layouts:
    """Places the new plant's blocks at several degrees of spread, and tries plain rectangles too."""
    prospect = load_prospect(inputs, progress.part(0, 0.3))
    planner = Planner(
        prospect.climate, prospect.ground, prospect.area, inputs.blocks, prospect.existing_plant, prospect.share
    )
    conditions, layouts = prospect.conditions, planner.layouts(progress.part(0.3, 0.6))
    compact = conditions.variances(planner.pairs(layouts[0]))
    steady = replace(planner, climate=Blend(conditions, compact)).layouts(progress.part(0.6, 0.9))
    gains, steady_gains = (
        [Gains(conditions, conditions.variances(planner.pairs(xy)), compact) for xy in each]
        for each in (layouts, steady)
    )
    if gains[-1].holds_up_beside(steady_gains[-1]):
        # The best layout takes the place of those that are as wide.
        kept = [n for n, xy in enumerate(steady[:-1]) if _spread(xy) < _spread(layouts[-1])]
        steady, steady_gains = [*(steady[n] for n in kept), layouts[-1]], [*(steady_gains[n] for n in kept), gains[-1]]
    rectangles, rectangle_gains = _rectangles(prospect, planner)
    return Layouts(
        prospect,
        planner.free,
        [unary_union(planner.squares(xy)) for xy in steady],
        _table(prospect, planner, steady, steady_gains),
        [unary_union(planner.squares(xy)) for xy in layouts],
        _table(prospect, planner, layouts, gains),
        rectangles,
        rectangle_gains,
        Advice(prospect, "layout", "the compact plant", gains[-1], steady_gains[-1]),
    )


def _rectangles(prospect: Prospect, planner: Planner) -> tuple[pd.DataFrame, dict[float, Gains]]:
    """The best rectangle of each aspect ratio, and its gains over the first, which is the square."""
    table, conditions = pd.DataFrame(planner.rectangles()), prospect.conditions
    variances = [
        conditions.variances([rectangle_pairs(row.length, row.width, row.bearing)]) for row in table.itertuples()
    ]
    gains = [Gains(conditions, each, variances[0]) for each in variances]
    return table.join(pd.DataFrame([each.summary for each in gains])), dict(zip(table["aspect"], gains))


def _table(prospect: Prospect, planner: Planner, layouts: list[np.ndarray], gains: list[Gains]) -> pd.DataFrame:
    """A row for each layout, with its σ under the given wind and interval."""
    sigma = prospect.sigma(np.array([planner.variance(xy) for xy in layouts]))
    spread = np.array([_spread(xy) for xy in layouts])
    # Each layout is set against the one before it, so the first has no gain.
    farther = np.diff(spread, prepend=np.nan)
    table = pd.DataFrame(
        {
            "layout": ["compact", *(f"spread {n}" for n in range(1, len(layouts)))],
            "spread_m": spread,
            "sigma_percent": sigma,
            "over_compact": sigma / max(sigma[0], 1e-12),
            "gain_per_100_m": -100 * np.diff(sigma, prepend=np.nan) / np.where(farther > 0, farther, np.nan),
            "interval_s": float(prospect.interval),
        }
    )
    return table.join(pd.DataFrame([each.summary for each in gains]))


def _spread(xy: np.ndarray) -> float:
    """The blocks' mean distance from their centre, in metres."""
    east, north = (xy - xy.mean(axis=0)).T
    return float(np.hypot(east, north).mean())
