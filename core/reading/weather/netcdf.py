"""The fields of a netCDF file: which variable is which, and along which dimensions its times and levels run."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...weather.humidity import ECMWF_MIX, LINEAR_MIX, OVER_ICE, OVER_WATER, Saturation
from ..units import speed_factor
from .calendars import decode_times, is_time
from .fields import GRAVITY, SURFACE, UNDATED, Field, succeeded
from .netcdf_mesh import Plane, plane_of
from .netcdf_variables import Variable, attributes_of, check_whole, mapping_of, opened, variables_of

_NAMES = {
    "humidity": r"r|rh|rhum|hur|relhum|relative_humidity",
    "east": r"u|ua|uwnd|ugrd|(grid_)?eastward_wind|x_wind|u[-_]component_of_wind",
    "north": r"v|va|vwnd|vgrd|(grid_)?northward_wind|y_wind|v[-_]component_of_wind",
    "temperature": r"t|ta|air|tmp|temp|(air_)?temperature",
    "ground": r"orog|phis|hsurf|surface_(altitude|geopotential)|(hgt|geopotential(_height)?)(_at)?_surface",
    "height": r"z|zg|gh|h|hgt|geopotential(_height)?",
    "pressure": r"sp|ps|surface_(air_)?pressure|pres(sure)?_surface",
}
_LEVEL_SUFFIX = r"(_isobaric|_(?P<level>\d+)mb)?"  # as THREDDS and wgrib2 name variables
_HECTOPASCALS = {
    "pa": 0.01,
    "pascal": 0.01,
    "kpa": 10,
    **dict.fromkeys(("hpa", "hectopascal", "mb", "mbar", "millibar"), 1),
}
# Dimensions along which the same weather is given again. Any other is a vertical one that is not pressure.
_VERSIONS = r"expver|number|ens.*|member.*|realization|step|.*time.*|forecast_period"
# Words in a file's description that tell which model it is from.
_SOURCES = {
    r"ecmw?f|era-?5|era.interim|ifs|european centre": ECMWF_MIX,
    r"gfs|gdas|gefs|cfs(r|v2)?|global (ensemble )?forecast system|merra-?2?": LINEAR_MIX,
    r"nam|hrrr|rap|rapid refresh|north american mesoscale": OVER_WATER,
}
_DESCRIPTIONS = r"title|source|institution|history|grib_centre.*|.*generating_process.*|originating.*|model.*"


def netcdf_fields(path: Path) -> list[Field]:
    """The humidity, wind, temperature and height on pressure levels, and the surface's height and pressure."""
    check_whole(path)
    fields: list[Field] = []
    planes: dict[tuple, Plane | None] = {}
    with opened(path) as root:
        variables, about = variables_of(root), attributes_of(root)
        for variable in variables.values():
            quantity, named_level = _quantity(variable)
            if not quantity or variable.name in variable.sizes or 0 in variable.sizes.values():
                continue
            coordinates = _coordinates(variable, variables)
            level = _level(variable, coordinates) if quantity not in SURFACE else None
            if level is None and not named_level:
                is_surface = variable.text("GRIB_typeOfLevel") in ("", "surface")
                quantity = "ground" if quantity == "height" and is_surface else quantity
                if quantity not in SURFACE:
                    continue
            key = variable.text("grid_mapping"), *(each.name for each in coordinates)
            if key not in planes:
                planes[key] = plane_of(variable, coordinates, mapping_of(root, variable))
            plane = planes[key]
            if plane is None:
                if quantity in SURFACE:
                    continue
                raise InputError(
                    f"{path.name} does not say where the cells of '{variable.name}' lie. It needs a grid with "
                    "longitudes and latitudes, or x and y with a grid mapping.",
                    "profile",
                )
            levels = level.read().ravel() * _hectopascals(level) if level else np.array([named_level])
            facts = _along_grid(variable), _saturation(variable, about)
            axes = next(iter(level.sizes), None) if level else None, plane.rows, plane.columns
            for times, time_axis, fixed in _versions(path, variable, _time(coordinates), axes):
                fetch = partial(_fetch, path, variable.name, (time_axis, *axes), fixed, _factor(quantity, variable))
                fields.append(Field(quantity, path, plane.mesh, times, np.round(levels, 3), fetch, *facts))
    return fields


def _quantity(variable: Variable) -> tuple[str, float]:
    """What a variable holds, or nothing; and the level in its name in hPa, or 0."""
    for name in (variable.name, variable.text("standard_name")):
        for quantity, pattern in _NAMES.items():
            if found := re.fullmatch(f"({pattern}){_LEVEL_SUFFIX}", name, re.IGNORECASE):
                return quantity, float(found["level"] or 0)
    return "", 0.0


def _coordinates(variable: Variable, variables: dict[str, Variable]) -> list[Variable]:
    """The variables that may label this one's values: first its axes and those that it names."""
    named = [*variable.sizes, *variable.text("coordinates").split()]
    fitting = [
        each
        for each in variables.values()
        if set(each.sizes) <= set(variable.sizes) and not (_quantity(each)[0] and each.name not in named)
    ]
    return sorted(fitting, key=lambda each: (each.name not in variable.sizes, each.name not in named))


def _hectopascals(variable: Variable) -> float:
    """The factor from a variable's unit to hPa; 0 if it is no pressure."""
    return _HECTOPASCALS.get(variable.units.lower().removesuffix("s"), 0)


def _level(variable: Variable, coordinates: list[Variable]) -> Variable | None:
    """The pressure axis, or a scalar in its place. A reference pressure is none, nor levels that follow the ground."""
    named = [*variable.sizes, *variable.text("coordinates").split()]
    for each in coordinates:
        is_level = each.name in named or re.search("lev|isobaric|^pressure$", each.name)
        if is_level and len(each.sizes) <= 1 and _hectopascals(each) and not each.text("formula_terms"):
            return each
    return None


def _time(coordinates: list[Variable]) -> Variable | None:
    """The time that values are valid for, rather than that at which their forecast started."""

    def rank(each: Variable) -> tuple[bool, bool]:
        return each.name != "valid_time", "ref" in each.name + each.text("standard_name")

    return min((each for each in coordinates if is_time(each.units)), key=rank, default=None)


def _versions(
    path: Path, variable: Variable, time: Variable | None, axes: tuple[str | None, ...]
) -> Iterator[tuple[np.ndarray, str | None, dict[str, slice]]]:
    """For each step along the dimensions that are left over: the times, their dimension, and that step as slices."""
    time_axis = max(time.sizes, key=time.sizes.__getitem__, default=None) if time else None
    others = {name: size for name, size in variable.sizes.items() if name not in (time_axis, *axes)}
    if any(size > 1 and not re.fullmatch(_VERSIONS, name, re.IGNORECASE) for name, size in others.items()):
        return
    if time is None and any(size > 1 and "time" in name.lower() for name, size in others.items()):
        raise InputError(f"The times of {path.name} have no units such as 'hours since 1900-01-01'.", "profile")
    for steps in itertools.product(*map(range, others.values())):
        fixed = {name: slice(step, step + 1) for name, step in zip(others, steps)}
        try:
            times = decode_times(time.read(fixed).ravel(), time.units, time.text("calendar")) if time else None
        except ValueError as error:
            raise InputError(
                f"The times of {path.name} cannot be read: {error}. Give it times in days or hours since a date.",
                "profile",
            ) from None
        yield np.array([UNDATED]) if times is None else times, time_axis, fixed


def _fetch(
    path: Path,
    name: str,
    axes: tuple[str | None, ...],
    fixed: dict[str, slice],
    factor: float,
    times: np.ndarray,
    rows: slice,
    columns: slice,
) -> np.ndarray:
    """`axes` names the dimensions of time, level, row and column, with None for those that the variable lacks."""
    span = slice(int(times.min()), int(times.max()) + 1)
    window = {axis: part for axis, part in zip(axes, (span, None, rows, columns)) if axis and part}
    with opened(path) as root:
        variable = Variable.of(succeeded(root.OpenMDArray(name)))
        values = variable.read({**fixed, **window})
    stored = list(variable.sizes)
    shape = [values.shape[stored.index(axis)] if axis else 1 for axis in axes]
    order = [stored.index(axis) for axis in (*axes, *fixed) if axis]
    return values.transpose(order).reshape(shape)[times - span.start] * factor


def _factor(quantity: str, variable: Variable) -> float:
    """From a variable's unit to %, m, hPa or m/s."""
    units = variable.units
    if quantity == "humidity":
        return 100 if units.lower() in ("1", "0-1", "(0 - 1)", "fraction") else 1
    if quantity in ("height", "ground"):
        if re.search("[2²]|kg", units):  # m²/s² or J/kg is geopotential
            return 1 / GRAVITY
        return {"dam": 10, "km": 1000}.get(units, 1)
    if quantity == "pressure":
        return _hectopascals(variable) or _HECTOPASCALS["pa"]
    return 1 if quantity == "temperature" else speed_factor(units)


def _along_grid(wind: Variable) -> bool | None:
    if "GRIB_uvRelativeToGrid" in wind.attributes:
        return bool(float(wind.attributes["GRIB_uvRelativeToGrid"]))
    if any(name.lower().startswith("grib") for name in wind.attributes):
        return None  # converters from GRIB call any u eastward
    words = f"{wind.text('standard_name') or wind.text('long_name')} {wind.name}".lower()
    if re.search(r"\b[xy][_ ]wind|grid", words):
        return True
    return False if re.search(r"eastward|northward|zonal|meridional|earth|\b[uv]a$", words) else None


def _saturation(humidity: Variable, about: dict[str, Any]) -> Saturation | None:
    """What humidity is relative to, by the model that the file names or else by the variable's name."""
    if humidity.name == "hur":  # a regional model's description also names the model that drives it
        return OVER_ICE
    facts = {**about, **humidity.attributes}
    words = " ".join(str(text) for name, text in facts.items() if re.fullmatch(_DESCRIPTIONS, name, re.IGNORECASE))
    for pattern, saturation in _SOURCES.items():
        if re.search(f"(?<![a-z])({pattern})(?![a-z])", words, re.IGNORECASE):
            return saturation
    # `r` is ECMWF's name, which its software also gives to other centres' humidity.
    return ECMWF_MIX if humidity.name == "r" and "GRIB_centre" not in facts else None
