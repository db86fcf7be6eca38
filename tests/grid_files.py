"""Small netCDF and GRIB files of invented weather. They need GDAL."""

import numpy as np
import pandas as pd
import pytest
from osgeo import gdal, gdal_array, osr
from shapely.geometry import Point

from solarsmooth.core.geometry.features import Features
from support import run_tool

LEVELS = np.array([1000, 850, 700, 250.0])
LATITUDES, LONGITUDES = np.array([41, 40.5, 40, 39.5]), np.array([-106, -105.5, -105, -104.5, -104])
SITE = (-105.4, 40.1)
AXES = ("time", "level", "lat", "lon")


def motion(profile, site=SITE, **options):
    place = Features("site", [Point(*site)], pd.DataFrame(index=[0]))
    return run_tool("weathermotion", profile=profile, location=place, **options)


def winds(result):
    """Each row's east and north."""
    table = result.table[~result.table["sampled"]]
    bearing = np.radians(table["toward"].to_numpy(float))
    return table["speed"].to_numpy(float)[:, None] * np.column_stack([np.sin(bearing), np.cos(bearing)])


def weather(hours=(0, 1, 2), latitudes=LATITUDES, longitudes=LONGITUDES):
    """Variables by name, as (dimensions, values, attributes). Clouds are at 850 hPa, in a wind that tells its cell."""
    hour, level, latitude, longitude = np.meshgrid(hours, LEVELS, latitudes, longitudes, indexing="ij")
    aloft = (850 - level) / 50
    return {
        "time": (("time",), np.array(hours, float), {"units": "hours since 2024-06-15 12:00"}),
        "level": (("level",), LEVELS, {"units": "hPa"}),
        "lat": (("lat",), np.array(latitudes, float), {"units": "degrees_north"}),
        "lon": (("lon",), np.array(longitudes, float), {"units": "degrees_east"}),
        "r": (AXES, np.where(level == 850, 97.0, 50), {"units": "%"}),
        "u": (AXES, longitude % 360 / 10 + hour % 24 + aloft, {"units": "m s**-1"}),
        "v": (AXES, latitude / 10 + aloft, {"units": "m s**-1"}),
    }


def expected(hours=(0, 1, 2), longitude=-105.5, latitude=40):
    return pytest.approx(np.array([[longitude % 360 / 10 + hour % 24, latitude / 10] for hour in hours]), abs=0.01)


def write_netcdf(path, variables, about=None, kind="NC4"):
    file = gdal.GetDriverByName("netCDF").CreateMultiDimensional(str(path), [], [f"FORMAT={kind}"])
    root, dimensions = file.GetRootGroup(), {}
    _describe(root, about or {})
    for name, (axes, values, attributes) in variables.items():
        values = np.array(values, order="C")
        for axis, size in zip(axes, values.shape):
            dimensions[axis] = dimensions.get(axis) or root.CreateDimension(axis, None, None, size)
        number = gdal.ExtendedDataType.Create(gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype))
        array = root.CreateMDArray(name, [dimensions[axis] for axis in axes], number)
        if "_FillValue" in attributes:
            array.SetNoDataValueDouble(attributes["_FillValue"])
        _describe(array, {key: value for key, value in attributes.items() if key != "_FillValue"})
        array.Write(values.tobytes())
    return path


def _describe(owner, attributes):
    for name, value in attributes.items():
        is_text = isinstance(value, str)
        kind = gdal.ExtendedDataType.CreateString() if is_text else gdal.ExtendedDataType.Create(gdal.GDT_Float64)
        owner.CreateAttribute(name, [], kind).Write(value if is_text else float(value))


def grib2(name, level, values, crs, transform, along_grid=False, centre=7, process=84, hour=0, lead=0):
    """A message written by GDAL, which never sets the flag for winds along the grid."""
    rows, columns = values.shape
    source = gdal.GetDriverByName("MEM").Create("", columns, rows, 1, gdal.GDT_Float32)
    reference = osr.SpatialReference()
    reference.SetFromUserInput(crs)
    source.SetSpatialRef(reference)
    source.SetGeoTransform(transform)
    source.GetRasterBand(1).WriteArray(values)
    code = {"r": "1 1", "u": "2 2", "v": "2 3", "t": "0 0", "sp": "3 0"}[name]
    surface = f"{100 if level else 1} 0 {level * 100} 255 0 0"
    options = [
        f"IDS=CENTER={centre} REF_TIME=2024-06-15T{hour:02}:00:00Z",
        "PDS_PDTN=0",
        f"PDS_TEMPLATE_ASSEMBLED_VALUES={code} 2 0 {process} 0 0 1 {lead} {surface}",
        "DATA_ENCODING=IEEE_FLOATING_POINT",
        "INPUT_UNIT=K",
    ]
    gdal.GetDriverByName("GRIB").CreateCopy("/vsimem/test.grib2", source, options=options)
    file = gdal.VSIFOpenL("/vsimem/test.grib2", "rb")
    message = bytearray(gdal.VSIFReadL(1, 10**6, file))
    gdal.VSIFCloseL(file)
    gdal.Unlink("/vsimem/test.grib2")
    at = 16
    while message[at + 4] != 3:
        at += int.from_bytes(message[at : at + 4], "big")
    flags = at + (54 if reference.IsGeographic() else 46)
    message[flags] = message[flags] & ~8 | 8 * along_grid
    return bytes(message)


def _octets(value, size):
    return (abs(round(float(value))) | int(value < 0) << (8 * size - 1)).to_bytes(size, "big")


def grib1(name, level, values, latitudes, longitudes, time="2024-06-15", south_pole=None, along_grid=False):
    """A message of ECMWF's in edition 1, which GDAL cannot write. Values are from 0 to 655, in hundredths."""
    time = pd.Timestamp(time)
    code = {"r": 157, "u": 131, "v": 132}[name]
    product = bytes([0, 0, 28, 128, 98, 1, 255, 128, code, 100, *_octets(level, 2), time.year - 2000, time.month])
    product += bytes([time.day, time.hour, 0, 1, 0, 0, 0, 0, 0, 0, 21, 0, 0, 2])
    first, last = (_octets(latitudes[at] * 1000, 3) + _octets(longitudes[at] * 1000, 3) for at in (0, -1))
    steps = [_octets(1000 * (np.ptp(axis[:2]) or 0.25), 2) for axis in (longitudes, latitudes)]
    grid = bytes([0, 255, 10 if south_pole else 0]) + _octets(len(longitudes), 2) + _octets(len(latitudes), 2)
    grid += first + bytes([128 + 8 * along_grid]) + last + b"".join(steps)
    grid += bytes([64 * bool(latitudes[-1] > latitudes[0])]) + bytes(4)
    if south_pole:
        grid += _octets(south_pole[1] * 1000, 3) + _octets(south_pole[0] * 1000, 3) + bytes(4)
    packed = np.round(100 * np.broadcast_to(values, (len(latitudes), len(longitudes)))).astype(">u2").tobytes()
    data = bytes([8, 0, 0, 0, 0, 0, 0, 16]) + packed + bytes(1)
    body = product + _octets(len(grid) + 3, 3) + grid + _octets(len(data) + 3, 3) + data
    return b"GRIB" + _octets(len(body) + 12, 3) + b"\1" + body + b"7777"


def weather_as_grib1(hours=(0, 1, 2), latitudes=LATITUDES, longitudes=LONGITUDES, names="ruv"):
    """The levels of `weather` from 850 hPa up."""
    variables, start = weather(hours, latitudes, longitudes), pd.Timestamp("2024-06-15 12:00")
    return b"".join(
        grib1(
            name,
            LEVELS[level],
            variables[name][1][step, level],
            latitudes,
            longitudes,
            start + pd.Timedelta(hours=hour),
        )
        for step, hour in enumerate(hours)
        for level in (1, 2, 3)
        for name in names
    )
