"""GRIB's messages, and the same weather split over several files."""

import numpy as np
import pandas as pd
import pytest
from osgeo import gdal

from grid_files import (
    LATITUDES,
    LONGITUDES,
    expected,
    grib1,
    grib2,
    motion,
    weather,
    weather_as_grib1,
    winds,
    write_netcdf,
)
from solarsmooth import core
from solarsmooth.core.command.cli import main
from solarsmooth.core.reading.weather import grids

ONES = np.ones((2, 2))
AROUND_SITE = "EPSG:4326", (-106, 1, 0, 41, 0, -1)


def saved(path, content):
    path.write_bytes(content)
    return path


def forecast(east, **facts):
    return b"".join(grib2(name, 850, value * ONES, *AROUND_SITE, **facts) for name, value in zip("ruv", (97, east, 0)))


@pytest.fixture
def folder(tmp_path):
    """Hours 0 to 5 of `weather`: split by time and variable, overlapping, in both formats, among stray files."""
    folder = tmp_path / "era5"
    folder.mkdir()
    write_netcdf(folder / "z_early.nc", weather([0, 1, 2]))
    late = weather([2, 3], LATITUDES[::-1], LONGITUDES + 360)
    for name in "ruv":
        write_netcdf(folder / f"{name}.nc", {key: each for key, each in late.items() if key == name or len(key) > 1})
    saved(folder / "humidity", weather_as_grib1([4, 5], names="r"))
    saved(folder / "wind.grib", weather_as_grib1([5, 4], names="uv"))
    for name in ("wind.grib.idx", "r.nc.aux.xml", "._wind.grib"):
        saved(folder / name, b"1:0:d=2024061512:GRIB\0\0\0\2")
    saved(folder / "README.txt", b"GRIB and netCDF files of June")
    return folder


def test_the_shared_edition_1(data):
    assert np.allclose(winds(motion(data / "weather/era5_edition1.grib", (-105, 40.25))), [3.55, 4], atol=0.01)


@pytest.mark.parametrize(
    ("latitudes", "longitudes", "cell"),
    [
        (LATITUDES, LONGITUDES, -105.5),
        (LATITUDES[::-1], LONGITUDES + 360, -105.5),
        (LATITUDES, np.arange(1, 360, 4), 253),
        ([40], LONGITUDES, -105.5),
        ([40], [-105.5], -105.5),
    ],
)
def test_edition_1(tmp_path, latitudes, longitudes, cell):
    path = saved(tmp_path / "w.grib", weather_as_grib1(latitudes=latitudes, longitudes=longitudes))
    assert winds(motion(path)) == expected(longitude=cell)


def test_more_messages_than_gdal_has_bands(tmp_path):
    times = pd.date_range("2024-06-15", periods=1100, freq=pd.Timedelta(hours=1))
    messages = []
    for time in times:
        for name, value in zip("ruv", (97, time.hour + 1, 0)):
            message = grib1(name, 850, value, [40], [-105.5], time)
            messages += [message[:18] + level.to_bytes(2, "big") + message[20:] for level in range(850, 860)]
    result = motion(saved(tmp_path / "w.grib", b"".join(messages)))
    assert result.table["speed"].tolist() == pytest.approx(list(times.hour + 1))


@pytest.mark.parametrize("lost", [1, 40, 100])
def test_a_grib_that_is_cut_short_is_refused(tmp_path, lost):
    with pytest.raises(core.InputError, match="cut short"):
        motion(saved(tmp_path / "w.grib", weather_as_grib1()[:-lost]))


def test_the_shortest_forecast_is_used(tmp_path):
    saved(tmp_path / "a.grib2", forecast(20, hour=0, lead=6) + forecast(9, hour=0, lead=9))
    saved(tmp_path / "b.grib2", forecast(5, hour=6))
    result = motion(tmp_path)
    assert result.table["speed"].tolist() == [5, 9]
    assert any(warning.startswith("1 times are given more than once") for warning in result.warnings)


@pytest.mark.parametrize(("centre", "process", "speed"), [(98, 1, 5), (7, 96, 5), (7, 84, 45)])
def test_humidity_is_over_ice_in_the_ifs_and_gfs_but_not_in_the_nam(tmp_path, centre, process, speed):
    levels = {850: (97, 5, 0, 280), 250: (100, 45, 0, 225)}
    messages = [
        grib2(name, level, value * ONES, *AROUND_SITE, centre=centre, process=process)
        for level, values in levels.items()
        for name, value in zip("ruvt", values)
    ]
    result = motion(saved(tmp_path / "w.grib2", b"".join(messages)), ground=0)
    assert result.usual.speed == speed
    assert not result.warnings


def test_a_folder_gives_what_one_file_does(folder, tmp_path, monkeypatch):
    whole = motion(write_netcdf(tmp_path / "whole.nc", weather(range(6))))
    assert winds(whole) == expected(range(6))
    monkeypatch.setattr(grids, "_VALUES_AT_ONCE", 16_000)  # so that blocks of time end within files
    for given in (folder, f"{folder}/*.nc*;{folder}/wind*;{folder}/humidity"):
        split = motion(given)
        pd.testing.assert_frame_equal(split.table, whole.table, atol=0.01)
        assert not any("more than once" in warning or "not read" in warning for warning in split.warnings)


def test_a_folder_from_every_front_end(folder, tmp_path, run_algorithm, qgis_process):
    core.run("weathermotion", profile=folder).save(tmp_path / "library")
    assert main(["weathermotion", "--profile", str(folder), "--output", str(tmp_path / "command")]) == 0
    run_algorithm("weathermotion", profile=folder, output=tmp_path / "processing.csv")
    done = qgis_process("run", "solarsmooth:weathermotion", "--", f"PROFILE={folder}", f"OUTPUT={tmp_path}/program.csv")
    assert done.returncode == 0, done.stderr
    for name in ("library/motion.csv", "command/motion.csv", "processing.csv", "program.csv"):
        assert pd.read_csv(tmp_path / name)["speed"].tolist() == pytest.approx(np.hypot(25.5 + np.arange(6), 4))


def test_what_a_folder_lacks_is_said(folder):
    saved(folder / "v.nc", b"<html>Your request has failed</html>")
    result = motion(folder)
    assert winds(result) == expected([0, 1, 2, 4, 5])
    assert "were not read: v.nc" in result.warnings[0]
    assert "1 times lack humidity, u or v, and were left out: 2024-06-15T15:00" in result.warnings[1]


def test_the_surface_may_be_in_a_file_of_its_own(tmp_path):
    variables = weather()
    variables["r"][1][:, 0] = 100
    write_netcdf(tmp_path / "levels.nc", variables)
    assert winds(motion(tmp_path))[0, 1] == pytest.approx(1)
    surface = {name: each for name, each in weather([-5000]).items() if name in ("time", "lat", "lon")}
    surface["z"] = ("time", "lat", "lon"), np.full((1, 4, 5), 500 * 9.80665), {"units": "m**2 s**-2"}
    write_netcdf(tmp_path / "surface.nc", surface)
    result = motion(tmp_path)
    assert winds(result) == expected()
    assert result.table["height"].tolist() == pytest.approx([957] * 3, abs=2)


def test_different_grids_are_refused(folder):
    write_netcdf(folder / "other.nc", weather([7], LATITUDES + 0.5))
    with pytest.raises(core.InputError, match="different grids"):
        motion(folder)


def test_an_old_gdal_is_named(folder, monkeypatch):
    monkeypatch.delattr(gdal, "OF_MULTIDIM_RASTER")
    with pytest.raises(core.InputError, match=r"needs GDAL 3\.1"):
        motion(folder)
