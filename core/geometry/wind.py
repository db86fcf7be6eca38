"""Shapes that show the wind on the map: its arrow, and bands of equal delay."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator
from shapely.geometry import LineString, MultiPoint, Polygon
from shapely.ops import unary_union

from ..motion.vector import CloudMotion
from . import shapes
from .site import Site

_MOST_MERGED_FEATURES = 2000


def arrow(centre: np.ndarray, motion: CloudMotion, length: float) -> LineString:
    return LineString([centre - motion.heading * length / 2, centre + motion.heading * length / 2])


def wind_axis(site: Site, motion: CloudMotion) -> LineString:
    """Through the plant's centre, a little longer than the plant."""
    along = (site.plant.corners - site.plant.centre) @ motion.heading
    length = max(1.25 * np.ptp(along), 0.3 * np.ptp(site.plant.corners, axis=0).max(), 100)
    return arrow(site.plant.centre + motion.heading * (along.max() + along.min()) / 2, motion, length)


def footprint(site: Site) -> shapes.Geometry:
    """The ground that bands are drawn on: the polygons, or a hull around points or very many polygons."""
    if site.plant.outline and len(site.shapes) <= _MOST_MERGED_FEATURES:
        return unary_union(site.shapes)
    return MultiPoint(site.plant.corners).convex_hull.buffer(max(0.02 * np.ptp(site.plant.corners, axis=0).max(), 5), 4)


def delay_strips(corners: np.ndarray, sensor: np.ndarray, motion: CloudMotion) -> tuple[np.ndarray, np.ndarray]:
    """Round delays in seconds, and the (n, 4, 2) rectangles between them that cover the corners."""
    along, across = ((corners - sensor) @ motion.axes).T
    first, last = along.min() / motion.speed, along.max() / motion.speed
    delays = np.round(MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(first - 1e-3, last + 1e-3), 6) + 0.0
    left, right = across.min() - 1, across.max() + 1
    edges = delays * motion.speed
    rectangles = np.array([[(a, left), (b, left), (b, right), (a, right)] for a, b in zip(edges, edges[1:])])
    return delays, rectangles @ motion.axes.T + sensor


def delay_bands(site: Site, sensor: np.ndarray, motion: CloudMotion) -> tuple[list[shapes.Geometry], pd.DataFrame]:
    """The plant cut into bands by how long after the sensor a cloud reaches them, with each band's capacity share."""
    ground = footprint(site)
    delays, rectangles = delay_strips(shapes.vertices([ground]), sensor, motion)
    bands = [shapes.polygonal(ground.intersection(Polygon(corners))) for corners in rectangles]
    along, weights = site.plant.along(motion.axes, (delays[1] - delays[0]) * motion.speed / 200)
    share, _ = np.histogram((along - sensor @ motion.heading) / motion.speed, delays, weights=weights)
    table = pd.DataFrame(
        {"from_s": delays[:-1], "to_s": delays[1:], "delay_s": delays[:-1] + np.diff(delays) / 2, "share": share}
    )
    shown = [row for row, band in enumerate(bands) if band.area > 1e-6 * ground.area]
    return [bands[row] for row in shown], table.iloc[shown].reset_index(drop=True)
