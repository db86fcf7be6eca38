"""The audit's evidence: a channel against its neighbours, and the misfit of all."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .canvas import ALARM, BLUE, INK, SENSOR, Axes, legend, literal, tidy

_MOST_NAMED = 40


class Comparison(NamedTuple):
    """A channel's `own` clear-sky index over `times`, and what its neighbours saw at its two positions.

    The differences are the root mean square of the channel minus each of them. `period` leads the time in a label.
    """

    channel: str
    fits_at: str
    times: pd.DatetimeIndex
    own: np.ndarray
    stated: np.ndarray
    fitting: np.ndarray
    stated_difference: float
    fitting_difference: float
    period: str


class Fault(NamedTuple):
    """A faulty channel's `own` clear-sky index over `times`, and the mean of its sound neighbours'."""

    channel: str
    health: str
    times: pd.DatetimeIndex
    own: np.ndarray
    neighbours: np.ndarray
    period: str


def draw_comparisons(figure: Figure, comparisons: Sequence[Comparison]) -> None:
    """Draw a row for each channel: against its stated neighbours on the left, and its fitting ones on the right."""
    panels = figure.subplots(len(comparisons), 2, sharey="row", squeeze=False)
    for (left, right), each in zip(panels, comparisons):
        sides = (
            (left, f"{each.channel} where it is stated", each.stated, each.stated_difference, ALARM),
            (right, f"At the position of {each.fits_at}", each.fitting, each.fitting_difference, BLUE),
        )
        for axes, title, expected, difference, colour in sides:
            _draw_pair(axes, f"{title}: difference {difference:.3f}", each, expected, colour)
        right.set_ylabel("")


def draw_faults(figure: Figure, faults: Sequence[Fault]) -> None:
    """Draw each faulty channel against its neighbours, two in a row."""
    cells = figure.add_gridspec((len(faults) + 1) // 2, min(len(faults), 2))
    for number, each in enumerate(faults):
        axes = figure.add_subplot(cells[number])
        _draw_pair(axes, f"{each.channel}: {each.health}", each, each.neighbours, BLUE)


def _draw_pair(axes: Axes, title: str, channel: Comparison | Fault, neighbours: np.ndarray, colour: str) -> None:
    minutes = np.asarray((channel.times - channel.times[0]).total_seconds()) / 60
    axes.fill_between(minutes, channel.own, neighbours, color=colour, alpha=0.15, linewidth=0)
    axes.plot(minutes, neighbours, color=colour, linewidth=1.3)
    axes.plot(minutes, channel.own, color=INK, linewidth=1)
    axes.set_title(literal(title), fontsize="medium", loc="left")
    tidy(axes, y="Clear-sky index").set_xlim(0, minutes[-1])
    axes.set_xlabel(f"Minutes, {channel.period}from {channel.times[0]:%Y-%m-%d %H:%M:%S}", fontsize="small")


def draw_misfits(figure: Figure, table: pd.DataFrame) -> None:
    """Draw the misfit of an audit's moved channels at both positions, over the range of the confirmed ones."""
    axes = tidy(figure.subplots(), y="Misfit")
    moved = table[table["moved"] & (table["windows"] > 0)].sort_values(["job", "misfit_stated"])
    at, confirmed = np.arange(len(moved)), table.loc[table["verdict"] == "confirmed", "misfit_fitted"].dropna()
    if len(confirmed):
        low, high = confirmed.quantile([0.05, 0.95])
        axes.axhspan(low, high, color=SENSOR, alpha=0.25, linewidth=0, label="Nine in ten confirmed channels")
    axes.vlines(at, moved["misfit_fitted"], moved["misfit_stated"], color=SENSOR, linewidth=1)
    axes.plot(at, moved["misfit_stated"], "o", color=ALARM, markersize=5, label="Where stated")
    axes.plot(at, moved["misfit_fitted"], "s", color=BLUE, markersize=5, label="Where it fits")
    axes.set(ylim=(0, None), xlim=(-0.7, max(len(moved), 1) - 0.3), xticks=[])
    if len(moved) <= _MOST_NAMED:
        axes.set_xticks(at)
        axes.set_xticklabels([literal(name) for name in moved.index], rotation=90, fontsize="x-small")
    legend(axes)
