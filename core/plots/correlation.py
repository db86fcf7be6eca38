"""Correlation against distance."""

from __future__ import annotations

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from ..models import pair_laws
from ..series.correlation import VIRTUAL_DISTANCES
from ..series.timeline import duration
from .canvas import COLOURS, PLANT, SENSOR, colour_map, legend, tidy
from .colours import LOW_TO_HIGH


def draw_ramps(
    figure: Figure,
    distance: np.ndarray,
    angle: np.ndarray,
    measured: dict[float, np.ndarray],
    at: np.ndarray,
    laws: dict[float, dict[str, np.ndarray]],
) -> None:
    """Draw the correlation of ramps between pairs of sensors, with a panel for each ramp interval.

    Parameters
    ----------
    figure : Figure
    distance, angle : numpy.ndarray
        Each pair's separation [m], and its angle to the wind [°], NaN if that is unknown.
    measured : dict
        By interval [s], each pair's correlation.
    at : numpy.ndarray
        The distances at which the laws are given. [m]
    laws : dict
        By interval and then by name, a law's correlation at those distances.
    """
    panels = figure.subplots(1, len(measured), sharey=True, squeeze=False)[0]
    for axes, (seconds, values) in zip(panels, measured.items()):
        look = (
            {"c": angle, "cmap": colour_map(LOW_TO_HIGH), "vmin": 0, "vmax": 90}
            if np.isfinite(angle).all()
            else {"color": SENSOR}
        )
        dots = axes.scatter(distance, values, s=np.clip(2000 / len(distance), 3, 14), linewidth=0, **look)
        for colour, (name, curve) in zip(COLOURS[1:], laws[seconds].items()):
            axes.plot(at, curve, color=colour, linewidth=1.3, label=name)
        tidy(axes, "Distance (m)").set(title=f"{duration(seconds)} ramps", ylim=(-0.6, 1.03))
    panels[0].set_ylabel("Correlation")
    if "c" in look:
        figure.colorbar(dots, ax=panels, label="Angle to the wind (°)", ticks=(0, 45, 90))
    panels[-1].legend(loc="lower left", frameon=False, fontsize="x-small")


def draw_modes(figure: Figure, distance: np.ndarray, scales: np.ndarray, measured: np.ndarray, a: float) -> None:
    """Draw the correlation of wavelet modes against distance over time scale, with Lave's law.

    Parameters
    ----------
    figure : Figure
    distance, scales : numpy.ndarray
        Each pair's separation [m], and each mode's time scale [s].
    measured : numpy.ndarray
        Correlations, by scale and pair.
    a : float
        The law's fitted coefficient. [m/s]
    """
    axes = tidy(figure.subplots(), "Distance over time scale, d/τ (m/s)", "Correlation")
    speeds = distance / scales[:, None]
    dots = axes.scatter(
        speeds, measured, c=np.broadcast_to(scales[:, None], speeds.shape), s=4, linewidth=0, norm=LogNorm()
    )
    at = np.geomspace(speeds[speeds > 0].min(), speeds.max(), 200)
    axes.semilogx(at, pair_laws.lave(at, 1, a), color=PLANT, label=f"Lave, fitted A = {a:.1f} m/s")
    figure.colorbar(dots, ax=axes, label="Time scale τ (s)")
    legend(axes)


def draw_virtual(figure: Figure, curves: dict[float, np.ndarray]) -> None:
    """Draw correlation at VIRTUAL_DISTANCES downwind, with a curve for each ramp interval in seconds."""
    axes = tidy(figure.subplots(), "Distance downwind (m)", "Correlation")
    for colour, (seconds, curve) in zip(COLOURS[1:], curves.items()):
        axes.semilogx(VIRTUAL_DISTANCES[1:], curve[1:], color=colour, label=duration(seconds))
    axes.axhline(0, color=SENSOR, linewidth=1)
    legend(axes)
