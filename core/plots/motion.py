"""Cloud motion: the lags behind it, its rose, and its course over time."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..motion.fit import INTERVAL
from ..motion.pairs import Pairs
from ..motion.table import middles
from ..motion.vector import CloudMotion
from .canvas import BLUE, PLANT, SENSOR, Axes, colour_map, legend, tidy
from .colours import LOW_TO_HIGH
from .series import day_numbers, time_axis

_SECTORS = 24
_MOST_PAIRS = 3000
_FEW_WINDOWS = 200  # with more, the markers are smaller


def draw_lags(figure: Figure, pairs: Pairs, motion: CloudMotion) -> None:
    """Draw each pair's lag against its separation along the motion, with the line that the motion predicts."""
    axes = tidy(figure.subplots(), "Distance along the motion (m)", "Lag (s)")
    shown = pairs.take(np.arange(len(pairs.lag))[:: len(pairs.lag) // _MOST_PAIRS + 1])
    along = shown.apart @ motion.heading
    dots = axes.scatter(np.abs(along), shown.lag * np.sign(along), c=shown.correlation, s=14, label="Pairs of sensors")
    farthest = np.abs(along).max(initial=1)
    axes.plot([0, farthest], [0, farthest / motion.speed], color=PLANT, label=str(motion))
    figure.colorbar(dots, ax=axes, label="Peak correlation")
    legend(axes)


def draw_rose(figure: Figure, table: pd.DataFrame) -> None:
    """Draw the share of a motion table's rows that move toward each sector, stacked by speed."""
    axes: Axes = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    speeds = MaxNLocator(5, integer=True).tick_values(
        np.floor(table["speed"].min()), np.floor(table["speed"].max()) + 1
    )
    width = 360 / _SECTORS
    counts = np.histogram2d(
        (table["toward"] + width / 2) % 360, table["speed"], (np.arange(_SECTORS + 1) * width, speeds)
    )[0]
    shares = 100 * counts / len(table)
    for i, colour in enumerate(colour_map(LOW_TO_HIGH)(np.linspace(0.1, 0.9, len(speeds) - 1))):
        label = f"{speeds[i]:g}–{speeds[i + 1]:g} m/s"
        axes.bar(
            np.radians(np.arange(_SECTORS) * width),
            shares[:, i],
            np.radians(0.9 * width),
            shares[:, :i].sum(axis=1),
            color=colour,
            label=label,
        )
    axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.yaxis.set_major_locator(MaxNLocator(3))
    axes.yaxis.set_major_formatter("{x:g} %")
    axes.set_rlabel_position(shares.sum(axis=1).argmax() * width + 160)
    axes.grid(True, alpha=0.3)
    axes.legend(loc="center left", bbox_to_anchor=(1.15, 0.5), frameon=False, title="Toward, by speed")


def draw_course(figure: Figure, table: pd.DataFrame) -> None:
    """Draw a motion table's speed and direction over time, with 90 % intervals on the reliable rows."""
    panels = figure.subplots(2, sharex=True)
    middle = day_numbers(middles(table))
    reliable = table["reliable"].to_numpy(bool)
    for axes, name, label in zip(panels, ("speed", "toward"), ("Speed (m/s)", "Toward (°)")):
        values, errors = table[name].to_numpy(), INTERVAL * table.get(f"{name}_error", 0 * table[name]).to_numpy()
        size = 5 if len(table) < _FEW_WINDOWS else 2
        axes.errorbar(
            middle[reliable], values[reliable], errors[reliable], fmt="o", color=BLUE, markersize=size, label="Reliable"
        )
        axes.plot(middle[~reliable], values[~reliable], "x", color=SENSOR, markersize=size, label="Unreliable")
        tidy(axes, y=label)
    panels[0].set_ylim(0, 1.6 * table.loc[reliable, "speed"].max() if reliable.any() else None)
    panels[1].set(ylim=(-10, 370), yticks=range(0, 361, 90))
    time_axis(panels[1], pd.DatetimeIndex([table["start"].min(), table["end"].max()]))
    legend(panels[0])
