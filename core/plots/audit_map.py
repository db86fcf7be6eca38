"""The audit's maps: what was found where, and which positions the winds cannot tell apart."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .canvas import ALARM, BLUE, INK, PLANT, SENSOR, Axes, literal, tidy
from .colours import FINDINGS
from .sitemap import map_axes

_MARKERS = {"circle": "o", "diamond": "D", "square": "s", "triangle": "^", "star": "*"}
_MOST_NAMED = 20
_MOST_NUMBERED = 60
_NUMBER_ROOM = 0.04  # of the map's width
_NUMBER_OFFSET = 4  # points
_LABEL_BEARINGS = np.array([10, 190, 340, 160])  # degrees; the speeds stand at the one farthest from any arrow
_BOW = 0.32  # matplotlib's measure, for the same curve as the arrows' layer has


def height_for(xy: pd.DataFrame) -> float:
    """The height of a figure that these points fill. [inches]"""
    width, height = np.ptp(xy.to_numpy(), axis=0)
    return float(np.clip(1 + 7 * height / max(width, 1), 3.4, 7))


def draw_findings(
    figure: Figure, stated: pd.DataFrame, fitting: pd.DataFrame, status: pd.Series, jobs: Sequence[Sequence[str]]
) -> None:
    """Draw each channel at its stated position, and an arrow for each move.

    Parameters
    ----------
    figure : Figure
    stated, fitting : pandas.DataFrame
        Columns x and y, by channel. [m]
    status : pandas.Series
        Each channel's key in `FINDINGS`.
    jobs : sequence of sequence of str
        The moved channels in groups, which are numbered from 1.
    """
    axes, size = map_axes(figure), np.clip(9000 / len(stated), 8, 60)
    for finding, (colour, shape) in FINDINGS.items():
        xy = stated[status == finding].to_numpy()
        if len(xy):
            look = {"marker": _MARKERS[shape], "color": colour, "edgecolor": "#52606d", "linewidth": 0.5}
            axes.scatter(*xy.T, s=size * (2.5 if shape == "star" else 1), label=finding, **look)
    arrow = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={_BOW}", "color": ALARM, "shrinkA": 2, "shrinkB": 3}
    moves = [(stated.loc[list(channels)].to_numpy(), fitting.loc[list(channels)].to_numpy()) for channels in jobs]
    for tails, heads in moves:
        for tail, head in zip(tails, heads):
            axes.annotate("", head, tail, arrowprops={**arrow, "mutation_scale": 10, "linewidth": 1.1})
    _number_jobs(axes, moves[:_MOST_NUMBERED], _NUMBER_ROOM * np.ptp(stated.to_numpy(), axis=0).max())
    if len(stated) <= _MOST_NAMED:
        for name, xy in zip(stated.index, stated.to_numpy()):
            axes.annotate(literal(name), xy, (0, -14), textcoords="offset points", size="small", ha="center")
        axes.margins(0.1)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handletextpad=0.2)


def _number_jobs(axes: Axes, moves: Sequence[tuple[np.ndarray, np.ndarray]], room: float) -> None:
    """Number each job just outside the middle of an arrow: the longest that is `room` from the other numbers. [m]"""
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": ALARM, "linewidth": 0.6}
    look = {"size": "x-small", "ha": "center", "va": "center", "bbox": box, "zorder": 6}
    taken = np.empty((0, 2))
    for number, (tails, heads) in enumerate(moves, 1):
        to_right = (heads - tails)[:, ::-1] * [1, -1]
        middles, lengths = (tails + heads + _BOW * to_right) / 2, np.hypot(*to_right.T)
        clearance = np.linalg.norm(middles[:, None] - taken, axis=2).min(axis=1, initial=room)
        best = np.lexsort((lengths, clearance))[-1]
        taken = np.vstack([taken, middles[best]])
        beside = _NUMBER_OFFSET * to_right[best] / (lengths[best] or 1)
        axes.annotate(str(number), middles[best], tuple(beside), textcoords="offset points", **look)


def draw_winds(figure: Figure, windows: pd.DataFrame, xy: pd.DataFrame, links: Sequence[tuple[str, str]]) -> None:
    """Draw an arrow for each window's speed and direction; and if there are `links`, a map that joins those ids."""
    cells = figure.add_gridspec(1, 2, width_ratios=(2, 3)) if links else figure.add_gridspec(1, 1)
    rose: Axes = figure.add_subplot(cells[0], projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    bearings = np.radians(windows["toward"].to_numpy(float))
    for bearing, speed in zip(bearings, windows["speed"]):
        arrow = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}
        rose.annotate("", (bearing, speed), (bearing, 0), arrowprops=arrow)
    rose.set_ylim(0, 1.1 * windows["speed"].max())
    rose.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    rose.yaxis.set_major_locator(MaxNLocator(3, prune="lower"))
    rose.yaxis.set_major_formatter("{x:g} m/s")
    rose.set_rlabel_position(
        _LABEL_BEARINGS[np.cos(np.radians(_LABEL_BEARINGS)[:, None] - bearings).max(axis=1).argmin()]
    )
    rose.tick_params(labelsize="small")
    rose.grid(True, alpha=0.3)
    if not links:
        return
    axes = tidy(figure.add_subplot(cells[1]), "East (m)", "North (m)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.scatter(*xy.to_numpy().T, s=6, color=SENSOR, linewidth=0)
    ends = np.stack([xy.loc[list(names)].to_numpy() for names in zip(*links)], axis=1)
    axes.add_collection(LineCollection(list(ends), color=PLANT, linewidth=1.5))
    axes.scatter(*ends.reshape(-1, 2).T, s=10, color=INK, linewidth=0, zorder=3)
