"""The fields of a GRIB file. GDAL is given a batch of messages at a time, so it never meets its limit on bands."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from uuid import uuid4

import numpy as np

from ...errors import InputError
from ...weather.humidity import ECMWF_MIX, LINEAR_MIX, OVER_WATER, Saturation
from .charts import Chart, Projection, RotatedPole
from .fields import GRAVITY, Field, gdal_for, succeeded
from .grib_messages import ECMWF, NCEP, Message, messages_of, number, signed
from .mesh import Mesh

_ALONG_GRID, _WESTWARD, _NORTHWARD, _SOUTH_POLE = 0x08, 0x80, 0x40, 0x80  # bits of a grid's flags
_NO_VALUE = 9999  # GDAL's, where a bitmap leaves a cell out
_FACTORS = {"geopotential": 1 / GRAVITY, "pressure": 0.01}
_CELLS_PER_MESSAGE = 1000  # that decode in the time which any message takes
# By NCEP's generating process: GFS and its analyses, CFS and GEFS; HRRR, NAM and RAP.
_NCEP_SATURATION = {**dict.fromkeys((81, 82, 96, 98, 107), LINEAR_MIX), **dict.fromkeys((83, 84, 105), OVER_WATER)}
# Keeps GDAL from moving the columns of a global grid, which its versions do differently.
_KEEP_COLUMNS = "GRIB_ADJUST_LONGITUDE_RANGE"


class _Layout(NamedTuple):
    """The octets at which a kind of grid definition has its facts. A longitude follows each point's latitude."""

    first_point: int
    flags: int
    scanning: int
    last_point: int | None = None  # only for grids in degrees
    south_pole: int | None = None


# By edition and the number of the kind of grid.
_POLAR_EDITION_1 = (1, 5)
_LAYOUTS = {
    **dict.fromkeys([(1, 0), (1, 4)], _Layout(11, 17, 28, 18)),  # longitude and latitude; Gaussian
    (1, 10): _Layout(11, 17, 28, 18, 33),  # rotated
    **dict.fromkeys([(1, 1), (1, 3), _POLAR_EDITION_1], _Layout(11, 17, 28)),  # Mercator, Lambert
    **dict.fromkeys([(2, 0), (2, 40)], _Layout(47, 55, 72, 56)),
    (2, 1): _Layout(47, 55, 72, 56, 73),
    (2, 10): _Layout(39, 47, 60),  # Mercator
    **dict.fromkeys([(2, 20), (2, 30)], _Layout(39, 47, 65)),  # polar stereographic, Lambert
}


def grib_fields(path: Path) -> list[Field]:
    """The humidity, wind, temperature and height on pressure levels, and the surface's height and pressure."""
    groups: dict[tuple, list[Message]] = defaultdict(list)
    repeats: dict[tuple, Counter] = defaultdict(Counter)  # as of an ensemble's members
    for message in messages_of(path):
        if _quantity(message):
            kind = message.parameter, message.level > 0, message.lead, message.model, message.grid
            groups[kind, repeats[kind][message.time, message.level]].append(message)
            repeats[kind][message.time, message.level] += 1
    meshes: dict[bytes, Mesh] = {}
    fields = []
    for messages in groups.values():
        first = messages[0]
        if first.grid not in meshes:
            meshes[first.grid] = _mesh(path, first)
        mesh = meshes[first.grid]
        by_time = defaultdict(list)
        for message in messages:
            by_time[message.time].append(message)
        levels = sorted({message.level for message in messages})
        fields.append(
            Field(
                _quantity(first),
                path,
                mesh,
                np.array(list(by_time), "datetime64[s]"),
                np.array(levels, float),
                partial(_fetch, path, list(by_time.values()), levels),
                along_grid=bool(number(first.grid, _LAYOUTS[_kind_of_grid(first)].flags) & _ALONG_GRID),
                saturation=_saturation(*first.model),
                lead=first.lead,
                least_cells=max(mesh.shape[0] * mesh.shape[1], _CELLS_PER_MESSAGE),
            )
        )
    return fields


def _quantity(message: Message) -> str:
    """Empty if the message is of no use."""
    if message.parameter in ("height", "geopotential"):
        return "height" if message.level else "ground"
    return message.parameter if (message.parameter == "pressure") == (message.level == 0) else ""


def _saturation(centre: int, process: int) -> Saturation | None:
    if centre == NCEP:
        return _NCEP_SATURATION.get(process)
    return ECMWF_MIX if centre == ECMWF else None


@contextmanager
def _decoded(path: Path, messages: list[Message]) -> Iterator[Any]:
    """GDAL's dataset with a band for each message, north up."""
    name = f"/vsimem/{uuid4().hex}.grib"
    with gdal_for(path, "GRIB") as gdal, path.open("rb") as file:
        gdal.FileFromMemBuffer(name, b"".join(message.standalone(file) for message in messages))
        gdal.SetThreadLocalConfigOption(_KEEP_COLUMNS, "NO")
        try:
            dataset = succeeded(gdal.OpenEx(name, gdal.OF_RASTER, allowed_drivers=["GRIB"]))
            if dataset.RasterCount != len(messages):
                raise RuntimeError(f"It finds {dataset.RasterCount:,} of {len(messages):,} messages.")
            yield dataset
        except RuntimeError as error:
            raise RuntimeError((str(error) or gdal.GetLastErrorMsg()).replace(name, path.name)) from None
        finally:
            gdal.SetThreadLocalConfigOption(_KEEP_COLUMNS, None)
            gdal.Unlink(name)


def _fetch(
    path: Path, by_time: list[list[Message]], levels: list[float], times: np.ndarray, rows: slice, columns: slice
) -> np.ndarray:
    messages = [message for time in times for message in by_time[time]]
    height, width = rows.stop - rows.start, columns.stop - columns.start
    with _decoded(path, messages) as dataset:
        bands = succeeded(dataset.ReadAsArray(columns.start, rows.start, width, height)).reshape(-1, height, width)
    values = np.full((len(times), len(levels), height, width), np.nan)
    steps = np.repeat(np.arange(len(times)), [len(by_time[time]) for time in times])
    values[steps, np.searchsorted(levels, [message.level for message in messages])] = bands
    values[values == _NO_VALUE] = np.nan
    return values * _FACTORS.get(messages[0].parameter, 1)


def _kind_of_grid(message: Message) -> tuple[int, int]:
    return message.edition, number(message.grid, 6) if message.edition == 1 else number(message.grid, 13, 2)


def _point(message: Message, octet: int) -> tuple[float, float]:
    """The longitude and latitude that a grid definition has at an octet, in degrees."""
    size, unit = (3, 1e-3) if message.edition == 1 else (4, 1e-6)
    return signed(message.grid, octet + size, size) * unit, signed(message.grid, octet, size) * unit


def _is_supported(message: Message) -> bool:
    """Not so for spherical harmonics, triangles, rows of different lengths, twisted poles and odd units of angle."""
    grid, layout = message.grid, _LAYOUTS.get(_kind_of_grid(message))
    if not grid or layout is None:
        return False
    is_reduced = number(grid, 7, 2) == 0xFFFF if message.edition == 1 else number(grid, 11) > 0
    is_twisted = layout.south_pole and signed(grid, layout.south_pole + (6 if message.edition == 1 else 8), 4)
    has_own_unit = message.edition == 2 and layout.last_point and number(grid, 43, 4) not in (0, 10**6, 0xFFFFFFFF)
    return not (is_reduced or is_twisted or has_own_unit)


def _mesh(path: Path, message: Message) -> Mesh:
    if not _is_supported(message):
        raise InputError(
            f"{path.name} has a kind of grid that is not supported. Regrid it to longitude and latitude.", "profile"
        )
    layout = _LAYOUTS[_kind_of_grid(message)]
    first, scanning = _point(message, layout.first_point), number(message.grid, layout.scanning)
    with _decoded(path, [message]) as dataset:
        rows, columns = dataset.RasterYSize, dataset.RasterXSize
        if layout.last_point:
            last = _point(message, layout.last_point)
            west, east = (last[0], first[0]) if scanning & _WESTWARD else (first[0], last[0])
            x = west + np.linspace(0, (east - west) % 360 or 360, columns)
            y = np.linspace(max(first[1], last[1]), min(first[1], last[1]), rows)
            return Mesh.of(RotatedPole(*_point(message, layout.south_pole)) if layout.south_pole else Chart(), x, y)
        crs = succeeded(dataset.GetSpatialRef()).Clone()
        if _kind_of_grid(message) == _POLAR_EDITION_1:  # always true at 60°, in the hemisphere that a flag names
            crs.SetProjParm("latitude_of_origin", -60 if number(message.grid, 27) & _SOUTH_POLE else 60)
        chart = Projection(crs)
        _, width, _, _, _, height = np.abs(dataset.GetGeoTransform())
        first_x, first_y = chart.from_degrees(np.array([first[0]]), np.array([first[1]]))
    left = first_x - (width * (columns - 1) if scanning & _WESTWARD else 0)
    top = first_y + (height * (rows - 1) if scanning & _NORTHWARD else 0)
    return Mesh.of(chart, left + width * np.arange(columns), top - height * np.arange(rows))
