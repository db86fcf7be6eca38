"""Which files hold the weather that a user means."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError, listing
from ..paths import files_of, is_hidden, is_notes
from .fields import Field
from .grib import grib_fields
from .grib_messages import START
from .netcdf import netcdf_fields
from .netcdf_variables import STARTS

_SIDECARS = (".idx", ".inv", ".xml", ".ovr", ".qml", ".prj", ".gbx9", ".ncx4", ".ctl", ".md5", ".sha256", ".log")
_LONGEST_PREAMBLE = 1024  # bytes of a bulletin's heading before the first GRIB message


class WeatherFiles(NamedTuple):
    grids: list[Path]
    soundings: list[Path]
    warnings: list[str]


def weather_files(given: Any) -> WeatherFiles:
    """Sort the files, named as for `files_of`, by what they start with. A folder with grids stands for those alone."""
    grids, soundings, warnings = WeatherFiles([], [], [])
    for item in given if isinstance(given, (list, tuple)) else [given]:
        folder = Path(os.path.expanduser(item))
        inside = sorted(filter(_may_hold_weather, folder.iterdir())) if folder.is_dir() else []
        if found := [file for file in inside if _is_gridded(file)]:
            grids += found
            if unread := [file.name for file in inside if file not in found and not is_notes(file)]:
                warnings.append(f"These are not GRIB or netCDF files, and were not read: {listing(unread)}.")
            continue
        files = files_of(item)
        if files == [folder] and folder.is_dir():
            files = [file for file in inside if file.suffix.lower() in (".htm", ".html")]
            if not files:
                raise InputError(f"The folder {folder.name} holds no radiosonde, GRIB or netCDF file.", "profile")
        for file in list(filter(_may_hold_weather, files)) or files:
            (grids if _is_gridded(file) else soundings).append(file)
    return WeatherFiles(list(dict.fromkeys(grids)), list(dict.fromkeys(soundings)), warnings)


def fields_of(path: Path) -> list[Field]:
    """The fields of a GRIB or netCDF file."""
    return netcdf_fields(path) if _start(path).startswith(STARTS) else grib_fields(path)


def _may_hold_weather(file: Path) -> bool:
    return not is_hidden(file.name) and file.suffix.lower() not in _SIDECARS


def _is_gridded(path: Path) -> bool:
    start = _start(path) if path.is_file() else b""
    return start.startswith(STARTS) or (bool(START.search(start)) and not start.startswith(b"PK"))


def _start(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_LONGEST_PREAMBLE)
    except OSError as error:
        raise InputError(f"{path.name} cannot be opened: {error.strerror}.", "profile") from None
