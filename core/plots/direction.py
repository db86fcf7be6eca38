"""Smoothing against the clouds' direction."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from .canvas import BLUE, PLANT, legend, tidy


def draw(figure: Figure, bearings: np.ndarray, ratios: np.ndarray, now: tuple[float, float]) -> None:
    axes = tidy(figure.subplots(), "Clouds toward (° from true north)", "Ramp σ over the sensor's")
    axes.plot(bearings, ratios, color=PLANT, label="At this speed")
    axes.plot(*now, "o", color=BLUE, label="Now")
    axes.set(xlim=(0, 360), xticks=range(0, 361, 90), ylim=(0, 1.05))
    legend(axes)
