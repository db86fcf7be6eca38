"""A radiosonde's humidity and wind over height."""

from __future__ import annotations

import pandas as pd
from matplotlib.figure import Figure

from ..weather.cloud_layer import CLOUDY
from .canvas import BLUE, SENSOR, tidy

_HIGHEST = 12_000  # m


def draw(figure: Figure, levels: pd.DataFrame) -> None:
    """Draw a Sounding's `levels`, with a line at the humidity that counts as cloud."""
    panels, low = figure.subplots(1, 3, sharey=True), levels[levels["height"] < _HIGHEST].sort_values("height")
    for axes, name, label in zip(
        panels, ("humidity", "speed", "from"), ("Relative humidity (%)", "Wind speed (m/s)", "Wind toward (°)")
    ):
        known = low.dropna(subset=[name])
        values, marks = known[name], "-"
        if name == "from":
            values, marks = (values + 180) % 360, "."  # shown as "toward", in dots because bearings wrap round
        tidy(axes, label).plot(values.to_numpy(), known["height"].to_numpy(), marks, color=BLUE, markersize=3)
    panels[0].axvline(CLOUDY, color=SENSOR, linestyle="--")
    panels[0].set(ylabel="Height (m)", xlim=(0, 105))
    panels[2].set(xlim=(0, 360), xticks=range(0, 361, 90))
