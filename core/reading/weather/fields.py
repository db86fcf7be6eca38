"""What the readers of GRIB and netCDF give: fields that are found, but not yet read."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np

from ...errors import InputError
from ...weather.humidity import FREEZING, Saturation
from .mesh import Mesh

GRAVITY = 9.80665  # m/s², standard; geopotential over this is height
UNDATED = np.datetime64("1678-01-01", "s")  # the time of a field that has none
SURFACE = ("ground", "pressure")  # the quantities that have no levels
# Each quantity's possible values. Others are a file's undeclared way to say that there is none.
_POSSIBLE = {
    "humidity": (-20, 300),  # %
    "east": (-250, 250),  # m/s
    "north": (-250, 250),
    "temperature": (120, 350),  # K
    "height": (-2000, 100_000),  # m above sea level
    "ground": (-600, 9000),
    "pressure": (250, 1150),  # hPa, at the surface
}
_HOTTEST_CELSIUS = 80


@dataclass(frozen=True, eq=False)
class Field:
    """One quantity of one file, at some times and levels.

    Attributes
    ----------
    quantity : str
        A key of `_POSSIBLE`, in the unit given there.
    times : np.ndarray of datetime64[s]
        UTC. NaT for a time that cannot be used.
    levels : np.ndarray
        A single 0 at the surface. [hPa]
    fetch : callable
        From the numbers of some times, and slices of the file's rows and columns, to values by time, level, row and
        column.
    along_grid : bool or None
        Whether winds follow the grid's axes and not true east and north; None if the file does not say.
    saturation : Saturation or None
        What humidity is relative to; None if the file's source is not known.
    lead : float
        How far ahead a forecast looks. [s]
    least_cells : int
        Reading even one cell takes as long as this many.
    """

    quantity: str
    file: Path
    mesh: Mesh
    times: np.ndarray
    levels: np.ndarray
    fetch: Callable[[np.ndarray, slice, slice], np.ndarray]
    along_grid: bool | None = None
    saturation: Saturation | None = None
    lead: float = 0.0
    least_cells: int = 1

    def read(self, times: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Values by level, time, row and column of the mesh; NaN where there are none."""
        rows, columns = self.mesh.file_rows[rows], self.mesh.file_columns[columns]
        window = (slice(int(each.min()), int(each.max()) + 1) for each in (rows, columns))
        values = self.fetch(times, *window)[:, :, rows[:, None] - rows.min(), columns - columns.min()]
        if self.quantity == "temperature":  # GDAL gives some GRIB in °C, and netCDF's units are spelt in many ways
            values = np.where(values < _HOTTEST_CELSIUS, values + FREEZING, values)
        low, high = _POSSIBLE[self.quantity]
        return np.where((values >= low) & (values <= high), values, np.nan).astype(np.float32).swapaxes(0, 1)


@contextmanager
def gdal_for(path: Path, driver: str) -> Iterator[Any]:
    """GDAL, for reading a file. Its failures become an InputError, whether or not it is set to raise them."""
    try:
        from osgeo import gdal
    except ImportError:
        raise InputError(
            f"Reading {path.name} needs GDAL. Run this in QGIS, or install GDAL's Python package.", "profile"
        ) from None
    if gdal.GetDriverByName(driver) is None or not hasattr(gdal, "OF_MULTIDIM_RASTER"):
        raise InputError(
            f"Reading {path.name} needs GDAL 3.1 or later with its {driver} driver, which this GDAL "
            f"{gdal.__version__} is not. Use a newer QGIS.",
            "profile",
        )
    gdal.ErrorReset()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield gdal
    except RuntimeError as error:
        raise InputError(
            f"GDAL {gdal.__version__} cannot read {path.name} as {driver}. Fetch it again; if it is whole, use a newer "
            f"QGIS or another format. {str(error) or gdal.GetLastErrorMsg()}".strip(),
            "profile",
        ) from None
    finally:
        gdal.PopErrorHandler()


def succeeded(result: Any) -> Any:
    """What a call within `gdal_for` gave, unless that is None for a failure."""
    if result is None:
        raise RuntimeError
    return result


def cut_short(path: Path) -> InputError:
    return InputError(f"{path.name} is cut short or damaged. Fetch it again.", "profile")
