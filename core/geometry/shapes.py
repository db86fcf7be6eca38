"""Helpers for shapely geometries that work alike on shapely 1.7 to 2."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, Callable

import numpy as np
from shapely.geometry import LineString, MultiLineString, MultiPoint, MultiPolygon, Point, Polygon
from shapely.ops import polygonize, unary_union

Geometry = Any
_MULTI = {"Point": MultiPoint, "LineString": MultiLineString, "Polygon": MultiPolygon}


def parts(geometry: Geometry) -> list[Geometry]:
    """The non-empty points, lines and polygons that a geometry is made of."""
    if geometry is None or geometry.is_empty:
        return []
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in parts(member)]
    return [geometry]


def rings(part: Geometry) -> list[np.ndarray]:
    """A part's (n, 2) coordinates: for a polygon its outline and then each hole."""
    lines = [part.exterior, *part.interiors] if isinstance(part, Polygon) else [part]
    return [np.asarray(line.coords, dtype=float)[:, :2] for line in lines]


def vertices(geometries: Sequence[Geometry]) -> np.ndarray:
    """The (n, 2) coordinates of all the geometries."""
    found = [ring for geometry in geometries for part in parts(geometry) for ring in rings(part)]
    return np.concatenate(found) if found else np.empty((0, 2))


def polygonal(geometry: Geometry) -> Geometry:
    """Only the polygons of a geometry, without the stray lines that clipping and repair leave."""
    return MultiPolygon([part for part in parts(geometry) if isinstance(part, Polygon)])


def repaired(polygon: Geometry) -> Geometry:
    """A valid multipolygon in place of a polygon that may cross itself.

    The edges are peeled from the outside in: what the outermost enclose is area, what the next enclose is a hole in
    it, and so on. That is the area of `make_valid`, which shapely 1.7 lacks; `buffer(0)` would lose half a bow-tie.
    """
    if polygon.is_valid:
        return polygonal(polygon)
    lines = [LineString(ring) for part in parts(polygon) for ring in rings(part) if np.ptp(ring, axis=0).any()]
    edges = unary_union(lines)  # cut at every crossing
    area = MultiPolygon()
    while faces := list(polygonize(parts(edges))):
        enclosed = unary_union(faces)
        area = area.symmetric_difference(enclosed)
        edges = edges.difference(enclosed.boundary)
    return polygonal(area)


def transformed(geometries: Sequence[Geometry], move: Callable[[np.ndarray], np.ndarray]) -> list[Geometry]:
    """Flat copies of the geometries with every (n, 2) coordinate passed through one call of `move`."""
    layout = [[(part.geom_type, rings(part)) for part in parts(geometry)] for geometry in geometries]
    flat = [ring for members in layout for _, lines in members for ring in lines]
    if not flat:
        return [None] * len(layout)
    moved = iter(np.split(move(np.concatenate(flat)), np.cumsum([len(ring) for ring in flat])[:-1]))
    return [_assemble(members, moved) for members in layout]


def _assemble(members: list[tuple[str, list[np.ndarray]]], moved: Iterator[np.ndarray]) -> Geometry:
    """Rebuild one geometry from its parts' kinds and the next of the moved coordinates."""
    built = []
    for kind, lines in members:
        first, *holes = (next(moved) for _ in lines)
        if kind == "Polygon":
            built.append(Polygon(first, holes))
        elif kind == "Point":
            built.append(Point(first[0]))
        else:
            built.append(LineString(first))
    if len(built) <= 1:
        return built[0] if built else None
    # A collection of mixed kinds stands for its largest dimension.
    kind = next(kind for kind in reversed(_MULTI) if any(part.geom_type == kind for part in built))
    return _MULTI[kind]([part for part in built if part.geom_type == kind])
