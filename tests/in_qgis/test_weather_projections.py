"""A wind of 10 m/s along the grid's y axis, whose true bearing has a closed form."""

import numpy as np
import pyproj
import pytest
from osgeo import gdal, osr

from grid_files import grib1, grib2, motion, write_netcdf
from solarsmooth import core

SITE = (20, 50)
SPHERE = {"earth_radius": 6_371_229}
# The PROJ string, CF's mapping, and the bearing of the y axis at the site.
GRIDS = {
    "lambert": (
        "+proj=lcc +lat_1=40 +lat_2=40 +lat_0=40 +lon_0=-10 +R=6371229",
        {
            "grid_mapping_name": "lambert_conformal_conic",
            "standard_parallel": 40,
            "latitude_of_projection_origin": 40,
            "longitude_of_central_meridian": -10,
        },
        30 * np.sin(np.radians(40)),
    ),
    "polar": (
        "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=-10 +R=6371229",
        {
            "grid_mapping_name": "polar_stereographic",
            "standard_parallel": 60,
            "latitude_of_projection_origin": 90,
            "straight_vertical_longitude_from_pole": -10,
        },
        30,
    ),
    "rotated": (
        "+proj=ob_tran +o_proj=longlat +o_lat_p=40 +lon_0=10 +R=6371229",
        {
            "grid_mapping_name": "rotated_latitude_longitude",
            "grid_north_pole_latitude": 40,
            "grid_north_pole_longitude": -170,
        },
        pyproj.Geod(a=1, b=1).inv(*SITE, -170, 40)[0],
    ),
}
EAST = np.zeros((5, 7))
NORTH = 10 + np.add.outer(np.arange(-1, 4), 0.1 * np.arange(-2, 5))  # 10 in the site's cell alone
VALUES = {"r": EAST + 97, "u": EAST, "v": NORTH}


def axes_of(grid):
    """x and y, rising, with the site in the second row and third column."""
    x, y = pyproj.Proj(GRIDS[grid][0])(*SITE)
    x, y, step = (*np.degrees([x, y]), 0.25) if grid == "rotated" else (x, y, 20_000)
    return x + step * np.arange(-2, 5), y + step * np.arange(-1, 4)


def projected(grid, wind_facts, unit="m"):
    x, y = axes_of(grid)
    factor, unit = (1, "degrees") if grid == "rotated" else ({"m": 1, "km": 1e-3}[unit], unit)
    variables = {
        "level": (("level",), [850.0], {"units": "hPa"}),
        "x": (("x",), x * factor, {"units": unit}),
        "y": (("y",), y * factor, {"units": unit}),
        "crs": ((), 0.0, {**GRIDS[grid][1], **SPHERE}),
    }
    for name, values in VALUES.items():
        variables[name] = ("level", "y", "x"), values[None], {"grid_mapping": "crs", **wind_facts.get(name, {})}
    return variables


def check(path, toward, tmp_path):
    """The table, and the stored map at the site."""
    result = motion(path, SITE)
    assert result.usual.speed == pytest.approx(10)
    assert (result.usual.toward - toward + 180) % 360 - 180 == pytest.approx(0, abs=0.05)
    core.run("weathermotion", profile=path).save(tmp_path / "out")
    raster = gdal.Open(str(tmp_path / "out/cloud_speed.tif"))
    degrees = raster.GetSpatialRef().CloneGeogCS()
    degrees.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    x, y, _ = osr.CoordinateTransformation(degrees, raster.GetSpatialRef()).TransformPoint(*SITE)
    column, row = map(int, gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), x, y))
    assert raster.ReadAsArray()[[0, 2], row, column] == pytest.approx([10, result.usual.toward], abs=1e-3)
    return result


@pytest.mark.parametrize("grid", GRIDS)
def test_netcdf_winds_that_are_not_described_are_turned_with_a_warning(tmp_path, grid):
    result = check(write_netcdf(tmp_path / "w.nc", projected(grid, {})), GRIDS[grid][2], tmp_path)
    assert any(f"turned by {GRIDS[grid][2]:+.0f}°" in warning for warning in result.warnings)


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize(
    ("facts", "is_turned"),
    [
        ({"standard_name": "x_wind"}, True),
        ({"standard_name": "grid_eastward_wind"}, True),
        ({"standard_name": "eastward_wind"}, False),
        ({"standard_name": "eastward_wind", "GRIB_uvRelativeToGrid": 1}, True),
        ({"GRIB_uvRelativeToGrid": 0}, False),
    ],
)
def test_netcdf_winds_are_turned_only_if_they_follow_the_grid(tmp_path, grid, facts, is_turned):
    result = motion(write_netcdf(tmp_path / "w.nc", projected(grid, {"u": facts}, "km")), SITE)
    assert (result.usual.speed, result.usual.toward) == pytest.approx((10, GRIDS[grid][2] * is_turned), abs=0.05)
    assert not any("winds" in warning for warning in result.warnings)


def test_a_false_origin_is_in_the_unit_of_the_axes(tmp_path):
    variables = projected("lambert", {}, "km")
    variables["x"][1][:] += 5000
    variables["crs"][2]["false_easting"] = 5000
    check(write_netcdf(tmp_path / "w.nc", variables), GRIDS["lambert"][2], tmp_path)


@pytest.mark.parametrize("rows", [slice(None), slice(None, None, -1)])
def test_a_grid_known_only_by_its_cells_places(tmp_path, rows):
    longitude, latitude = pyproj.Proj(GRIDS["lambert"][0])(*np.meshgrid(*axes_of("lambert")), inverse=True)
    variables = {
        "level": (("level",), [850.0], {"units": "hPa"}),
        "longitude": (("y", "x"), longitude[rows], {"units": "degrees_east"}),
        "latitude": (("y", "x"), latitude[rows], {"units": "degrees_north"}),
        **{name: (("level", "y", "x"), values[None, rows], {}) for name, values in VALUES.items()},
    }
    check(write_netcdf(tmp_path / "w.nc", variables), GRIDS["lambert"][2], tmp_path)
    with pytest.raises(core.InputError, match="does not cover"):
        motion(tmp_path / "w.nc", (20, 55))


@pytest.mark.parametrize("along_grid", [True, False])
@pytest.mark.parametrize("grid", GRIDS)
def test_grib_winds_are_turned_by_their_flag(tmp_path, grid, along_grid):
    x, y = axes_of(grid)
    if grid == "rotated":
        messages = [
            grib1(name, 850, each, y, x, south_pole=(10, -40), along_grid=along_grid) for name, each in VALUES.items()
        ]
    else:
        transform = x[0] - 10_000, 20_000, 0, y[-1] + 10_000, 0, -20_000
        messages = [
            grib2(name, 850, each[::-1], GRIDS[grid][0], transform, along_grid) for name, each in VALUES.items()
        ]
    (tmp_path / "w.grib").write_bytes(b"".join(messages))
    check(tmp_path / "w.grib", GRIDS[grid][2] * along_grid, tmp_path)


def test_the_shared_rotated_pole(data):
    usual = motion(data / "weather/rotated_pole.grib2", SITE).usual
    assert (usual.speed, usual.toward) == pytest.approx((10, GRIDS["rotated"][2]), abs=0.2)
    with pytest.raises(core.InputError, match="does not cover"):
        motion(data / "weather/rotated_pole.grib2", (0, 0))
