"""The horizontal grid of a netCDF variable, from its coordinates and grid mapping."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from .charts import Chart, ListedCells, Projection, RotatedPole, on_sphere
from .mesh import Mesh
from .netcdf_variables import Variable

# Patterns for a coordinate's name, standard name or units.
_LONGITUDE = r"x?lon(gitude|g)?(_\d)?|degrees?_?e(ast)?"
_LATITUDE = r"x?lat(itude)?(_\d)?|degrees?_?n(orth)?"
_X = r"x\d?|rlon|grid_longitude|projection_x_coordinate"
_Y = r"y\d?|rlat|grid_latitude|projection_y_coordinate"


class Plane(NamedTuple):
    """A mesh, and the dimensions of its rows and columns; None for one that a scalar coordinate stands for."""

    mesh: Mesh
    rows: str | None
    columns: str | None


def plane_of(variable: Variable, coordinates: list[Variable], mapping: dict[str, Any]) -> Plane | None:
    """Where a variable's cells lie, or None if the file does not tell."""
    listed = _listed(_find(coordinates, _LONGITUDE), _find(coordinates, _LATITUDE))
    axes = [each for each in coordinates if len(each.sizes) <= 1]
    x, y = _find(axes, _X), _find(axes, _Y)
    if mapping.get("grid_mapping_name") == "rotated_latitude_longitude":
        x, y = x or _find(axes, _LONGITUDE), y or _find(axes, _LATITUDE)
        if not (x and y and {"grid_north_pole_longitude", "grid_north_pole_latitude"} <= set(mapping)):
            return listed
        pole = float(mapping["grid_north_pole_longitude"]) + 180, -float(mapping["grid_north_pole_latitude"])
        return _on_axes(RotatedPole(*pole, float(mapping.get("north_pole_grid_longitude", 0))), x, y)
    crs = variable.array.GetSpatialRef() if mapping else None
    if x and y and crs is not None and crs.IsProjected():
        metres = 1000 if x.units.lower().startswith("k") else 1
        crs = crs.Clone()
        crs.SetLinearUnits("metre", 1)
        for name in ("false_easting", "false_northing"):  # CF gives them in the axes' unit
            if name in mapping:
                crs.SetProjParm(name, metres * float(mapping[name]))
        projected = _on_axes(Projection(crs), x, y, metres)
        # Where the file has both and they differ, the listed places are the surer.
        return listed if listed and not projected.mesh.is_like(listed.mesh) else projected
    if listed or not (x and y) or not x.units.startswith("degree") or re.match("rlon|grid_", x.name):
        return listed
    return _on_axes(Chart(), x, y)


def _find(coordinates: list[Variable], pattern: str) -> Variable | None:
    for each in coordinates:
        is_rotated = each.text("standard_name").startswith("grid_") or each.name in ("rlon", "rlat")
        if is_rotated and pattern in (_LONGITUDE, _LATITUDE):
            continue
        if any(
            re.fullmatch(pattern, text, re.IGNORECASE) for text in (each.name, each.text("standard_name"), each.units)
        ):
            return each
    return None


def _on_axes(chart: Chart, x: Variable, y: Variable, factor: float = 1) -> Plane:
    mesh = Mesh.of(chart, factor * x.read().ravel(), factor * y.read().ravel())
    return Plane(mesh, next(iter(y.sizes), None), next(iter(x.sizes), None))


def _listed(longitude: Variable | None, latitude: Variable | None) -> Plane | None:
    """The grid that longitudes and latitudes give by themselves: as axes, or for every cell."""
    if longitude is None or latitude is None:
        return None
    dimensions = list(longitude.sizes)
    if dimensions != list(latitude.sizes):
        return _on_axes(Chart(), longitude, latitude) if max(len(dimensions), len(latitude.sizes)) == 1 else None
    if set(longitude.sizes.values()) <= {1}:  # one cell
        return _on_axes(Chart(), longitude, latitude)._replace(rows=None, columns=None)
    if len(dimensions) != 2:
        return None
    east, north = longitude.read(), latitude.read()
    if not np.isfinite(east + north).all():
        return None
    if re.fullmatch(_X, dimensions[0]):
        east, north, dimensions = east.T, north.T, dimensions[::-1]
    rows, columns = map(np.arange, east.shape)
    if min(east.shape) > 1:
        corner, along, up = (on_sphere(east[cell], north[cell]) for cell in ((0, 0), (0, 1), (1, 0)))
        if np.cross(along - corner, up - corner) @ corner < 0:  # the rows run against the y axis
            east, north, rows = east[::-1], north[::-1], rows[::-1]
    return Plane(Mesh.of(ListedCells(east, north), columns.astype(float), rows.astype(float)), *dimensions)
