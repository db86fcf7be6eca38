"""From a weather grid's own x and y to longitude and latitude in degrees, and back."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.spatial import cKDTree

Pair = tuple[np.ndarray, np.ndarray]


def on_sphere(longitude: Any, latitude: Any) -> np.ndarray:
    """Unit vectors, along a new last axis."""
    east, north = np.radians(longitude), np.radians(latitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


def _degrees(vectors: np.ndarray) -> Pair:
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


class Chart:
    """The plain case, where x and y are longitude and latitude.

    Attributes
    ----------
    is_angular : bool
        Whether x is in degrees, and so goes round.
    lone_step : float
        The size taken for a cell whose file does not tell it: about that of ERA5's.
    """

    is_angular = True
    lone_step = 0.25

    @property
    def wkt(self) -> str | None:
        """The CRS in Esri's WKT, or None if a GeoTIFF cannot name it."""
        from osgeo import osr

        crs = osr.SpatialReference()
        crs.SetWellKnownGeogCS("WGS84")
        return crs.ExportToWkt(["FORMAT=WKT1_ESRI"])

    def to_degrees(self, x: np.ndarray, y: np.ndarray) -> Pair:
        return x, y

    def from_degrees(self, longitude: np.ndarray, latitude: np.ndarray) -> Pair:
        return longitude, latitude


@dataclass(frozen=True)
class RotatedPole(Chart):
    """Longitude and latitude on a globe whose south pole was moved here, with x counted from `meridian`. [°]"""

    south_longitude: float
    south_latitude: float
    meridian: float = 0.0
    wkt = None

    @property
    def _axes(self) -> np.ndarray:
        """The moved globe's three axes, as rows."""
        origin = on_sphere(self.south_longitude, self.south_latitude + 90)
        pole = -on_sphere(self.south_longitude, self.south_latitude)
        return np.array([origin, np.cross(pole, origin), pole])

    def to_degrees(self, x: np.ndarray, y: np.ndarray) -> Pair:
        return _degrees(on_sphere(x - self.meridian, y) @ self._axes)

    def from_degrees(self, longitude: np.ndarray, latitude: np.ndarray) -> Pair:
        x, y = _degrees(on_sphere(longitude, latitude) @ self._axes.T)
        return x + self.meridian, y


@dataclass(frozen=True)
class Projection(Chart):
    """A map projection in metres, as GDAL's `crs`. GDAL transforms, since pyproj may not in QGIS's tasks."""

    crs: Any
    is_angular = False
    lone_step = 25_000.0

    @property
    def wkt(self) -> str:
        return self.crs.ExportToWkt(["FORMAT=WKT1_ESRI"])

    def to_degrees(self, x: np.ndarray, y: np.ndarray) -> Pair:
        return _transformed(x, y, self.crs.Clone(), self.crs.CloneGeogCS())

    def from_degrees(self, longitude: np.ndarray, latitude: np.ndarray) -> Pair:
        return _transformed(longitude, latitude, self.crs.CloneGeogCS(), self.crs.Clone())


def _transformed(x: np.ndarray, y: np.ndarray, source: Any, target: Any) -> Pair:
    """Infinite or NaN where the projection has no place for a point."""
    from osgeo import osr

    for crs in (source, target):
        crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    points = np.column_stack([x.ravel(), y.ravel()]).tolist()
    try:
        moved = np.array(osr.CoordinateTransformation(source, target).TransformPoints(points))
    except RuntimeError:
        moved = np.full((x.size, 2), np.nan)
    return moved[:, 0].reshape(x.shape), moved[:, 1].reshape(x.shape)


@dataclass(frozen=True, eq=False)
class ListedCells(Chart):
    """A grid known only by each cell's longitude and latitude. x counts its columns, and y its rows."""

    longitude: np.ndarray
    latitude: np.ndarray
    is_angular = False
    lone_step = 1.0
    wkt = None

    @cached_property
    def _vectors(self) -> np.ndarray:
        return on_sphere(self.longitude, self.latitude)

    def to_degrees(self, x: np.ndarray, y: np.ndarray) -> Pair:
        parts = [map_coordinates(self._vectors[..., axis], [y, x], order=1, mode="nearest") for axis in range(3)]
        return _degrees(np.stack(parts, axis=-1))

    def from_degrees(self, longitude: np.ndarray, latitude: np.ndarray) -> Pair:
        """The nearest cell's column and row; NaN beyond half the largest cell's diagonal."""
        sides = [np.linalg.norm(np.diff(self._vectors, axis=axis), axis=-1).max(initial=0) for axis in (0, 1)]
        reach = np.hypot(*sides) / 2
        tree = cKDTree(self._vectors.reshape(-1, 3))
        distance, nearest = tree.query(on_sphere(longitude, latitude), distance_upper_bound=reach)
        row, column = np.where(np.isfinite(distance), np.divmod(nearest, self.longitude.shape[1]), np.nan)
        return column, row
