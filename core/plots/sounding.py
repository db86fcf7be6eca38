"""A radiosonde's humidity and wind over height."""

from __future__ import annotations

import pandas as pd
from matplotlib.figure import Figure

from ..weather.cloud_layer import CLOUDY
from .canvas import BLUE, SENSOR, tidy

_HIGHEST = 12_000


def draw(figure: Figure, levels: pd.DataFrame) -> None:
    panels, low = figure.subplots(1, 3, sharey=True), levels[levels["height"] < _HIGHEST].sort_values("height")
    for axes, name, label in zip(
        panels, ("humidity", "speed", "from"), ("Relative humidity (%)", "Wind speed (m/s)", "Wind toward (°)")
    ):
        known = low.dropna(subset=name)
        values = (known[name] + 180) % 360 if name == "from" else known[name]
        tidy(axes, label).plot(
            values.to_numpy(), known["height"].to_numpy(), "." if name == "from" else "-", color=BLUE, markersize=3
        )
    panels[0].axvline(CLOUDY, color=SENSOR, linestyle="--")
    panels[0].set(ylabel="Height (m)", xlim=(0, 105))
    panels[2].set(xlim=(0, 360), xticks=range(0, 361, 90))
