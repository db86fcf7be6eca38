"""What all plots share."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from .fonts import LetteredFigure

# Mid tones, legible on light and dark backgrounds and to colour-blind readers. The sensor is always first.
COLOURS = ("#8c98a4", "#e8890c", "#2f8fd0", "#1fa77f", "#cc6fa7", "#8e6fd8", "#b5a100")
SENSOR, PLANT, BLUE = COLOURS[:3]
INK, ALARM = "#1f2933", "#d6342c"

_VALUES_AT_ONCE = 2**20  # bounds the memory for a long series

Axes = Any


def colour_map(colours: tuple[str, ...]) -> LinearSegmentedColormap:
    """One of the scales of colours.py, for matplotlib."""
    return LinearSegmentedColormap.from_list("scale", colours)


def new_figure(width: float, height: float) -> Figure:
    """An empty figure of this size in inches. It needs no pyplot, so it is safe in a background task."""
    figure = LetteredFigure((width, height), constrained_layout=True)
    FigureCanvasAgg(figure)
    return figure


def tidy(axes: Axes, x: str = "", y: str = "") -> Axes:
    """Label the axes, give them the look that all plots share, and return them."""
    axes.set(xlabel=literal(x), ylabel=literal(y))
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)
    axes.grid(True, alpha=0.25, color=SENSOR)
    axes.set_axisbelow(True)
    return axes


def literal(text: object) -> str:
    """A user's text, kept from being read as mathematics or as a hidden label."""
    shown = str(text).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown


def legend(axes: Axes) -> None:
    """Add a legend in a row above the axes, where it hides nothing."""
    axes.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncol=6, frameon=False, borderaxespad=0.1, borderpad=0, fontsize="small"
    )


def extremes(values: np.ndarray, bins: int = 1200) -> np.ndarray:
    """Thin a long series for drawing, keeping its peaks and gaps.

    Parameters
    ----------
    values : numpy.ndarray
    bins : int, optional
        About the width of the plot in pixels.

    Returns
    -------
    numpy.ndarray
        The positions of the lowest and highest value in each bin, in order.
    """
    width = math.ceil(len(values) / bins)
    if width <= 2:
        return np.arange(len(values))
    picks = []
    stride = width * max(_VALUES_AT_ONCE // width, 1)  # whole bins
    for start in range(0, len(values), stride):
        part = values[start : start + stride]
        blocks = np.append(part, np.full(-len(part) % width, np.nan)).reshape(-1, width)
        gaps, offsets = np.isnan(blocks), start + width * np.arange(len(blocks))
        picks += [
            offsets + np.where(gaps, np.inf, blocks).argmin(axis=1),
            offsets + np.where(gaps, -np.inf, blocks).argmax(axis=1),
        ]
    return np.unique(np.concatenate(picks))


def log_picks(count: int, most: int = 400) -> np.ndarray:
    """Positions 1 to count − 1, thinned evenly on a logarithmic axis."""
    return np.unique(np.geomspace(1, max(count - 1, 1), most).round().astype(int))[: count - 1]


def mark_time_scales(axes: Axes) -> None:
    """Periods along the top of a frequency axis."""
    periods = {3600: "1 h", 600: "10 min", 60: "1 min", 10: "10 s", 2: "2 s"}
    low, high = axes.get_xlim()
    for seconds, name in periods.items():
        if low < 1 / seconds < 0.9 * high:
            axes.axvline(1 / seconds, color=SENSOR, linestyle=":", linewidth=1)
            axes.text(
                1 / seconds,
                0.99,
                f" {name}",
                transform=axes.get_xaxis_transform(),
                va="top",
                color=SENSOR,
                fontsize="small",
            )
