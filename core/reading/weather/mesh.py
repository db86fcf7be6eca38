"""Where the cells of a weather model lie."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .charts import Chart, Pair, on_sphere

_EARTH_RADIUS = 6371.0  # km
_NUDGE = 0.01  # of a cell: the step along the grid's y axis whose bearing is measured
_SAME_PLACE = 0.5  # km: GRIB edition 1 rounds to a thousandth of a degree, and models differ on the Earth's radius
_EVEN = 0.25  # of a cell: how far a centre may lie from where even spacing puts it, as on a Gaussian grid
_MOST_PIXELS = 2000  # along a side of a resampled map


@dataclass(frozen=True, eq=False)
class Mesh:
    """The cells' centres, with `x` rising and `y` falling as in a raster, whatever their order in the file.

    `file_rows` and `file_columns` say where the file keeps each row and column.
    """

    chart: Chart
    x: np.ndarray
    y: np.ndarray
    file_rows: np.ndarray
    file_columns: np.ndarray

    @classmethod
    def of(cls, chart: Chart, x: np.ndarray, y: np.ndarray) -> Mesh:
        """From the axes in the file's order. Longitudes may run from 0 or from −180, and across either seam."""
        x, columns = np.unique(np.round((x + 180) % 360 - 180, 6) if chart.is_angular else x, return_index=True)
        gaps = np.diff(x, prepend=x[-1] - 360)
        if chart.is_angular and gaps.max() > 1.5 * gaps[0]:  # the grid lies across 180°, and starts after its gap
            first = gaps.argmax()
            x, columns = np.concatenate([x[first:], x[:first] + 360]), np.roll(columns, -first)
        rows = np.argsort(-y)
        return cls(chart, x, y[rows], rows, columns)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.y), len(self.x)

    @property
    def _steps(self) -> tuple[float, float]:
        """A cell's mean width and height. Those of a lone row or column are taken to be square."""
        width, height = (np.ptp(axis) / max(len(axis) - 1, 1) for axis in (self.x, self.y))
        return float(width or height or self.chart.lone_step), float(height or width or self.chart.lone_step)

    def degrees(self, rows: np.ndarray, columns: np.ndarray) -> Pair:
        """The longitude and latitude of the cells in these rows and columns."""
        x, y = np.meshgrid(self.x[columns], self.y[rows])
        return self.chart.to_degrees(x, y)

    @cached_property
    def _landmarks(self) -> np.ndarray:
        rows, columns = (np.array([0, size // 2, size - 1]) for size in self.shape)
        return on_sphere(*self.degrees(rows, columns))

    def is_like(self, other: Mesh) -> bool:
        """Whether both have the same cells."""
        apart = _EARTH_RADIUS * np.linalg.norm(self._landmarks - other._landmarks, axis=-1)
        return self.shape == other.shape and bool(apart.max() < _SAME_PLACE)

    def cell_at(self, longitude: float, latitude: float) -> tuple[int, int, float]:
        """The row and column nearest to a place, and 0 if that cell holds it, or else the km to the cell's centre."""
        row, column, inside = (each.item() for each in self._cells(np.array([longitude]), np.array([latitude])))
        if inside:
            return row, column, 0.0
        centres = on_sphere(*self.degrees(*map(np.arange, self.shape)))
        angles = np.arccos(np.clip(centres @ on_sphere(longitude, latitude), -1, 1))
        row, column = np.unravel_index(np.nanargmin(angles), self.shape)
        return int(row), int(column), float(_EARTH_RADIUS * angles[row, column])

    def _cells(self, longitude: np.ndarray, latitude: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The row and column of each place, and whether the grid holds it at all."""
        x, y = self.chart.from_degrees(longitude, latitude)
        width, height = self._steps
        left = self.x[0] - width / 2
        if self.chart.is_angular:
            x = left + (x - left) % 360
        inside = (x >= left) & (x <= self.x[-1] + width / 2)
        inside &= (y <= self.y[0] + height / 2) & (y >= self.y[-1] - height / 2)
        rows = np.searchsorted(-(self.y[1:] + self.y[:-1]) / 2, -y, side="right")
        return rows, np.searchsorted((self.x[1:] + self.x[:-1]) / 2, x, side="right"), inside

    def north(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """The true bearing of the y axis in the cells of these rows and columns, in radians."""
        x, y = np.meshgrid(self.x[columns], self.y[rows])
        below, above = (self.chart.to_degrees(x, y + side * _NUDGE * self._steps[1]) for side in (-1, 1))
        east = (above[0] - below[0] + 180) % 360 - 180
        return np.arctan2(east * np.cos(np.radians(above[1] + below[1]) / 2), above[1] - below[1])

    def as_raster(self, values: np.ndarray) -> tuple[np.ndarray, tuple[float, ...], str | None]:
        """Bands by row and column, with a geotransform and a CRS.

        Where a GeoTIFF cannot describe the grid, pixels of longitude and latitude take their nearest cell's values.
        """
        width, height = self._steps
        is_even = all(
            np.abs(axis - np.linspace(axis[0], axis[-1], len(axis))).max() <= _EVEN * step
            for axis, step in ((self.x, width), (self.y, height))
        )
        wkt = self.chart.wkt
        if wkt and is_even:
            return values, (self.x[0] - width / 2, width, 0, self.y[0] + height / 2, 0, -height), wkt
        longitude, latitude = self.degrees(*map(np.arange, self.shape))
        middle = longitude[self.shape[0] // 2, self.shape[1] // 2]
        longitude = middle + (longitude - middle + 180) % 360 - 180
        # About two pixels to a cell, so that none is lost.
        x, y = (
            np.linspace(start, stop, min(2 * max(self.shape) - 1, _MOST_PIXELS) if start != stop else 1)
            for start, stop in ((longitude.min(), longitude.max()), (latitude.max(), latitude.min()))
        )
        rows, columns, inside = self._cells(*np.meshgrid(x, y))
        pixels = Mesh(Chart(), x, y, np.arange(len(y)), np.arange(len(x)))
        return pixels.as_raster(np.where(inside | (inside.size == 1), values[:, rows, columns], np.nan))
