"""The gain of siting choices under other winds and ramp intervals."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..series.timeline import duration
from .canvas import ALARM, INK, SENSOR, colour_map, tidy
from .colours import LOW_TO_HIGH

_HALF_TURN = 180  # degrees


def draw(figure: Figure, conditions: pd.DataFrame, gains: dict[str, np.ndarray], given: str) -> None:
    """Draw gain against the clouds' direction: a row for each choice, a column for each interval, a curve a speed.

    Parameters
    ----------
    figure : Figure
    conditions : pandas.DataFrame
        With `interval_s`, `given_wind`, `speed` and `toward`, the last from 0 to 180°.
    gains : dict
        Each choice's gain in % under every condition, by its name.
    given : str
        What the legend calls the given wind.
    """
    intervals = np.unique(conditions["interval_s"])
    panels = figure.subplots(len(gains), len(intervals), sharex=True, sharey=True, squeeze=False)
    for row, (name, gain) in zip(panels, gains.items()):
        for axes, (_, rows) in zip(row, conditions.assign(gain=gain).groupby("interval_s")):
            tidy(axes).axhline(0, color=SENSOR, linewidth=1)
            speeds = rows.groupby("speed")
            for colour, (speed, winds) in zip(colour_map(LOW_TO_HIGH)(np.linspace(0.2, 1, len(speeds))), speeds):
                toward = np.union1d(winds["toward"], [0, _HALF_TURN])
                curve = np.interp(toward, winds["toward"], winds["gain"], period=_HALF_TURN)
                axes.plot(toward, curve, color=colour, label=f"{speed:.3g} m/s")
            axes.axhline(rows.loc[rows["given_wind"], "gain"].iloc[0], color=INK, linestyle="--", lw=1, label=given)
        row[0].set_ylabel(f"{name}\nGain (%)")
    low, high = panels[0, 0].get_ylim()
    for axes in panels.ravel():
        axes.axhspan(low, 0, color=ALARM, alpha=0.08, linewidth=0)
        axes.set(xlim=(0, _HALF_TURN), ylim=(low, high), xticks=range(0, _HALF_TURN + 1, 45))
    for top, bottom, seconds in zip(panels[0], panels[-1], intervals):
        top.set_title(f"{duration(seconds)} ramps", fontsize="medium")
        bottom.set_xlabel("Clouds toward or from (°)")
    panels[0, -1].legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small")
