"""A site plan: the plant on its coordinates, with a scale and north."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..geometry import shapes, wind
from ..geometry.frame import Frame
from ..geometry.site import Site
from ..motion.vector import CloudMotion
from .canvas import INK, PLANT, Axes, tidy
from .sitemap import add_polygons, add_sensors

_MOST_DRAWN = 5000  # polygons; more are drawn as dots
_WIDTH_OVER_HEIGHT = 2.4
_MARGIN = 1.2  # of the map over what it shows
_LEAST_HALF_HEIGHT = 50.0  # m
_FARTHEST_SENSOR = 3  # map heights from the plant's middle; a sensor beyond would shrink the plant to a dot


def draw(
    figure: Figure, site: Site, sensors: Mapping[str, np.ndarray] | None = None, motion: CloudMotion | None = None
) -> None:
    """Draw the plant with latitude and longitude, or with metres if its layer has no CRS.

    Parameters
    ----------
    figure : Figure
    site : Site
    sensors : mapping of str to numpy.ndarray, optional
        Positions by name, east and north [m]. Those far from the plant are left off.
    motion : CloudMotion, optional
        Drawn as an arrow across the plant.
    """
    axes, shown = tidy(figure.subplots()), [site.plant.corners]
    if site.plant.outline and len(site.shapes) <= _MOST_DRAWN:
        add_polygons(axes, site.shapes, facecolor="#f8d9ad", edgecolor=PLANT, linewidth=0.9)
    else:
        axes.scatter(*site.plant.centres.T, color=PLANT, s=np.clip(4000 / len(site.plant.centres), 2, 50))
    middle, half = _view(site.plant.corners)
    near = {name: xy for name, xy in (sensors or {}).items() if math.dist(xy, middle) < _FARTHEST_SENSOR * 2 * half[1]}
    if near:
        add_sensors(axes, near)
        shown += near.values()
    if motion:
        tail, head = shapes.vertices([wind.wind_axis(site, motion)])
        axes.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": INK, "mutation_scale": 18})
        axes.set_title(f"Clouds: {motion}", fontsize="medium", loc="left")
        shown += [tail, head]
    middle, half = _view(np.vstack(shown))
    _add_coordinates(axes, site.frame, middle, half)
    axes.set(xlim=(middle[0] - half[0], middle[0] + half[0]), ylim=(middle[1] - half[1], middle[1] + half[1]))
    axes.set_aspect("equal")
    for spine in axes.spines.values():
        spine.set_visible(True)
    _add_scale(axes, 2 * half[0])
    north = {"arrowstyle": "-|>", "color": INK, "mutation_scale": 16}
    axes.annotate("N", (0.96, 0.96), (0.96, 0.76), "axes fraction", arrowprops=north, ha="center", weight="bold")


def place_text(longitude: float, latitude: float) -> str:
    """As '37.67012° N, 121.70031° W'."""
    return f"{_degrees(latitude, 'NS', 5)}, {_degrees(longitude, 'EW', 5)}"


def _view(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The middle, and half the width and height, of a map that holds the points. [m]"""
    width, height = np.ptp(points, axis=0)
    half_height = max(_MARGIN * max(height, width / _WIDTH_OVER_HEIGHT) / 2, _LEAST_HALF_HEIGHT)
    return (points.min(axis=0) + points.max(axis=0)) / 2, half_height * np.array([_WIDTH_OVER_HEIGHT, 1])


def _add_coordinates(axes: Axes, frame: Frame, middle: np.ndarray, half: np.ndarray) -> None:
    """Tick round degrees where they cross the map's middle lines; over a plant the graticule is straight."""
    if frame.origin is None:
        axes.set(xlabel="East (m, local)", ylabel="North (m, local)")
        axes.ticklabel_format(useOffset=False, style="plain")
        return
    for number, (axis, letters) in enumerate(((axes.xaxis, "EW"), (axes.yaxis, "NS"))):
        reach = half * np.eye(2)[number]
        ends = np.array([middle - reach, middle + reach])
        low, high = frame.from_metres(ends)[:, number]
        if high < low:  # across the antimeridian
            high += 360
        ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
        decimals = max(math.ceil(-math.log10(1.01 * (ticks[1] - ticks[0]))), 0)
        ticks = ticks[(ticks >= low) & (ticks <= high)]
        axis.set_ticks(np.interp(ticks, (low, high), ends[:, number]))
        axis.set_ticklabels([_degrees((tick + 180) % 360 - 180, letters, decimals) for tick in ticks])


def _degrees(angle: float, letters: str, decimals: int) -> str:
    return f"{abs(angle):.{decimals}f}° {letters[0] if angle >= 0 else letters[1]}"


def _add_scale(axes: Axes, width: float) -> None:
    """A bar of a round length, up to a fifth of the map's `width` in metres."""
    decade = 10 ** math.floor(math.log10(width / 5))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= width / 5)
    left, right = 0.03, 0.03 + length / width
    axes.plot((left, right), (0.05, 0.05), color=INK, linewidth=3, solid_capstyle="butt", transform=axes.transAxes)
    label = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    axes.text((left + right) / 2, 0.075, label, ha="center", transform=axes.transAxes)
