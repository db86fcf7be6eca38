"""The layers, tables and report of `fleet`."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from ...output.products import Layer, Plot, Report, Style, Table
from ...plots import curves, maps
from ...progress import Progress
from ...series.timeline import duration
from ...study.descriptions import series_table
from .numbers import Fleet


def systems_layer(result: Fleet, progress: Progress) -> Layer:
    """The systems with their share of the capacity and of the ramp variance."""
    share = np.bincount(result.site.owner, result.site.plant.weights)
    fields = {
        "share": share,
        "variance_share": result.shares,
        "relative_share": result.shares / np.where(share > 0, share, np.nan),
        "interval_s": float(result.interval),
    }
    return Layer(
        result.site.features.with_fields(pd.DataFrame(fields)),
        Style("graduated", "relative_share", unit="× its share of capacity"),
    )


def feeders_layer(result: Fleet, progress: Progress) -> Layer | None:
    """The feeder areas with their own figures, if any were given."""
    if not result.feeders:
        return None
    return Layer(
        result.feeders.with_fields(result.groups.iloc[1:]),
        Style("graduated", "rov", unit="% of a point's ramps", scale=100),
    )


def groups_table(result: Fleet, progress: Progress) -> pd.DataFrame:
    """A row for the whole and for each group, at each time scale."""
    return result.table


def fleet_series(result: Fleet, progress: Progress) -> pd.DataFrame | None:
    """The sensor's and the fleet's series, if a series was given."""
    if result.smoothing is None:
        return None
    return series_table(result.smoothing(progress), progress)


def _report_rows(table: pd.DataFrame, heading: str, labels: pd.Series) -> pd.DataFrame:
    """Rows of the fleet's table for reading, without the columns that are unknown."""
    shown = {
        heading: labels,
        "Systems": table["systems"],
        "MW": table["capacity_mw"].round(2),
        "ROV": table["rov"].round(3),
        "Equivalent sites": table["equivalent_sites"].round(1),
        "Ramp σ (% of clear sky)": (100 * table["sigma"]).round(2),
    }
    return pd.DataFrame(shown).dropna(axis=1, how="all")


def report(result: Fleet, progress: Progress) -> Report:
    """The whole fleet by time scale, a map of the shares, and the groups."""
    site = result.site
    # The whole comes first. It is not picked by name, since a group could have the same one.
    whole = result.table.head(result.table["interval_s"].nunique())
    line = {"Fleet": (whole["interval_s"].to_numpy(), whole["equivalent_sites"].to_numpy())}
    sections: list[Plot | Table] = [
        Table(
            "By time scale",
            "ROV is the σ of the fleet's ramps over that of a point, and counts each polygon's own smoothing. The "
            "equivalent number of independent sites, each a point, is the variability reduction, 1/ROV².",
            _report_rows(whole, "Interval", whole["interval_s"].map(duration)),
        ),
        Plot(
            "Variability reduction",
            "Slow swings cancel least.",
            partial(
                curves.draw,
                lines=line,
                x="Time scale (s)",
                y="Equivalent independent sites",
                xscale="log",
                ylim=(0, None),
            ),
        ),
        Plot(
            "Shares",
            f"Each system's share of the variance of {duration(result.interval)} ramps.",
            partial(
                maps.draw_values,
                xy=site.plant.centres,
                values=100 * result.shares[site.owner],
                label="% of the variance",
            ),
            height=5.5,
        ),
    ]
    groups = result.groups.iloc[1:].sort_values("systems", ascending=False)
    if len(groups):
        rows = _report_rows(groups, "Group", groups["group"])
        sections.append(Table("By group", f"Over {duration(result.interval)}.", rows))
    return Report(
        "Variability of the fleet",
        result.headline,
        sections,
        {"Systems": site.described, "Series": result.series, "Clouds": str(result.schedule)},
        result.warnings,
    )


OUTPUTS = {
    "OUTPUT": systems_layer,
    "OUTPUT_FEEDERS": feeders_layer,
    "OUTPUT_TABLE": groups_table,
    "OUTPUT_SERIES": fleet_series,
    "OUTPUT_REPORT": report,
}
