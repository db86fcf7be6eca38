"""The layer, series and report of `disaggregate`."""

from __future__ import annotations

from functools import partial

import pandas as pd

from ...output.products import Layer, Plot, Report, Style
from ...plots import ramps, series, spectrum, transfer
from ...progress import Progress
from .numbers import Downscaling


def points_layer(result: Downscaling, progress: Progress) -> Layer:
    """The points with their ramp statistics."""
    return Layer(
        result.points.with_fields(result.ramps), Style("graduated", "p99", "column", unit="% of clear sky", scale=100)
    )


def series_table(result: Downscaling, progress: Progress) -> pd.DataFrame:
    """The plant's series and each point's, in the input's unit."""
    network = result.network
    return pd.DataFrame({"time": network.record.times, "plant": network.values(result.channel), **result.restored()})


def report(result: Downscaling, progress: Progress) -> Report:
    """Plots of the first point beside the plant."""
    network, label = result.network, result.setup.model.label
    first, index = next(iter(result.indices.items()))
    point, measured = f"{first} ({label})", network.values(result.channel)
    values = {point: result.clear.restore(index, measured), "Plant": measured}
    indices = {point: result.clear.in_daylight(index), "Plant": result.clear.in_daylight(result.plant_index)}
    sections = (
        Plot(
            "Series",
            "The plant's output, and what one point would have seen.",
            partial(series.draw, times=network.record.times, lines=values, unit=network.unit(result.channel)),
        ),
        Plot(
            "Ramp distribution",
            "How often a ramp of each size is exceeded.",
            partial(ramps.draw, lines=indices, step=network.step, intervals=(10, result.interval)),
        ),
        Plot(
            "Transfer function",
            "How much each frequency is amplified. The gain is capped, so noise does not blow up. The unified models "
            "then bend the result to stay between shade and sun.",
            partial(transfer.draw, responses={label: result.setup.transfer(network.step)}),
            height=4.6,
        ),
        Plot(
            "Power spectra",
            "How the index's variance is spread over frequency.",
            partial(spectrum.draw, lines=indices, step=network.step),
        ),
    )
    facts = {
        "Series": network.described(result.channel),
        "Plant": result.site.described,
        "Clouds": str(result.setup.schedule),
        "Model": label,
    }
    return Report("From plant to point", result.headline, sections, facts, result.warnings)


OUTPUTS = {"OUTPUT": points_layer, "OUTPUT_SERIES": series_table, "OUTPUT_REPORT": report}
