import numpy as np
import pandas as pd
import pytest

from grid_files import AXES, LEVELS, LONGITUDES, expected, motion, weather, winds, write_netcdf
from solarsmooth.core import InputError
from solarsmooth.core.motion.table import middles


@pytest.fixture
def read(tmp_path):
    def run(variables, *site, about=None, **options):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.nc"
        return motion(write_netcdf(path, variables, about), *site, **options)

    return run


def changed(variables, change):
    return {**variables, **{name: change(*variables[name]) for name in "ruv"}}


def warns(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize("name", ["era5_ice.nc", "era5_one_cell.nc", "era5_year.nc", "noleap.nc"])
def test_the_shared_files(data, name):
    result = motion(data / "weather" / name, (-105, 40.25))
    assert np.allclose(winds(result), [3.55, 4.025], atol=1e-4)
    assert len(result.table) == (8760 if "year" in name else 2)
    assert f"{middles(result.table)[0].tz_convert('UTC'):%F}" == "2024-06-15"


def test_thredds_winds_are_turned_as_the_grib_s_are(data):
    netcdf, grib = (
        motion(data / name, (-124, 47)) for name in ("weather/nam_thredds.nc", "profiles/nam.t00z.awp21100.tm00.grib2")
    )
    assert netcdf.usual.toward == pytest.approx(73, abs=0.5)
    assert winds(netcdf) == pytest.approx(winds(grib), abs=0.01)
    assert warns(netcdf, "does not say whether its winds")
    assert not grib.warnings


def test_more_times_and_levels_than_gdal_has_bands(read):
    hours = range(8200)
    assert winds(read(weather(hours, [40], [-105.5, -105]))) == expected(hours)


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 2, 1, 0), (1, 0, 3, 2), (2, 3, 0, 1)])
def test_dimensions_in_any_order(read, order):
    variables = changed(
        weather(), lambda axes, values, facts: ([axes[n] for n in order], values.transpose(order), facts)
    )
    assert winds(read(variables)) == expected()


@pytest.mark.parametrize(
    ("longitudes", "site", "cell"),
    [
        (LONGITUDES + 360, -105.4, -105.5),
        (LONGITUDES[::-1], -105.4, -105.5),
        (np.arange(0, 360, 10), -2, 0),
        (np.arange(0, 361, 10), 177, 180),
        ([358, 359, 0, 1], -0.9, 359),
        ([178, 179, -180, -179], -179.2, -179),
        ([178, 179, 180, 181], 178.9, 179),
    ],
)
def test_longitudes_from_either_origin_and_across_either_seam(read, longitudes, site, cell):
    result = read(weather(latitudes=[39, 40, 41], longitudes=longitudes), (site, 40.2))
    assert winds(result) == expected(longitude=cell)


def test_old_era5_is_packed_and_keeps_its_last_hours_in_a_second_experiment(read):
    def packed(axes, values, facts):
        short = np.stack([np.round((values - 40) / 0.002)] * 2, axis=1).astype(np.int16)
        short[:2, 1] = short[2:, 0] = -32767
        packing = {"scale_factor": 0.002, "add_offset": 40, "_FillValue": -32767}
        return ("time", "expver", *axes[1:]), short, {**facts, **packing}

    variables = changed(weather(), packed)
    variables["level"] = (("level",), LEVELS.astype(np.int32), {"units": "millibars"})
    result = read(variables)
    assert winds(result) == expected()
    assert not warns(result, "more than once")


def test_a_missing_value_is_no_wind(read):
    variables = weather()
    variables["u"][1][1, 1] = variables["u"][2]["missing_value"] = -99
    result = read(variables)
    assert result.table["reliable"].tolist() == [True, False, True]
    assert warns(result, "1 of 3 profiles lack humidity or wind")


def test_scalar_coordinates_and_pascals(read):
    variables = changed(
        weather(), lambda axes, values, facts: ((), values[1, 1, 2, 1], {**facts, "coordinates": " ".join(AXES)})
    )
    for name, index in zip(AXES, (1, 1, 2, 1)):
        variables[name] = (), variables[name][1][index], variables[name][2]
    variables["level"] = (), 85_000.0, {"units": "Pa"}
    result = read(variables)
    assert winds(result) == expected([1])
    assert result.table["height"][0] == pytest.approx(1457, abs=2)
    assert middles(result.table)[0] == pd.Timestamp("2024-06-15 13:00Z")


def test_forecast_steps_are_dated_by_their_valid_time(read):
    variables = changed(
        weather(range(6)),
        lambda axes, values, facts: (("time", "step", *axes[1:]), values.reshape(2, 3, *values.shape[1:]), facts),
    )
    units = variables["time"][2]
    variables["time"] = ("time",), [0.0, 3], units
    variables["valid_time"] = ("time", "step"), np.arange(6.0).reshape(2, 3), units
    result = read(variables)
    assert winds(result) == expected(range(6))
    assert middles(result.table).tz_convert("UTC").hour.tolist() == list(range(12, 18))


def test_days_that_the_real_calendar_lacks_are_counted(read):
    variables = weather()
    variables["time"] = ("time",), [57.5, 59.5, 60.5], {"units": "days since 2023-01-01", "calendar": "360_day"}
    result = read(variables)
    assert middles(result.table).strftime("%m-%d").tolist() == ["02-28", "03-01"]
    assert warns(result, "1 times were left out")


def test_one_cell_serves_a_site_nearby_and_no_other(read):
    cell = weather(latitudes=[40], longitudes=[-105.5])
    assert not warns(read(cell), "outside")
    near = read(cell, (-105.5, 40.2))
    assert winds(near) == expected()
    assert warns(near, "22 km away")
    with pytest.raises(InputError, match=r"does not cover .* 111 km away"):
        read(cell, (-105.5, 41))


def test_one_row_or_column(read):
    assert winds(read(weather(latitudes=[40]))) == expected()
    assert winds(read(weather(longitudes=[-105.5]))) == expected()
    with pytest.raises(InputError, match="does not cover"):
        read(weather(latitudes=[41]))


@pytest.mark.parametrize(
    ("name", "about", "level", "is_doubted"),
    [
        ("r", {}, 850, False),
        ("rh", {"institution": "European Centre for Medium-Range Weather Forecasts"}, 850, False),
        ("RH", {"Title": "MERRA2 inst3_3d_asm_Np"}, 850, False),
        ("hur", {}, 850, False),
        ("rh", {"title": "NAM CONUS 12 km"}, 250, False),
        ("rh", {"title": "Vietnam"}, 250, True),
    ],
)
def test_cirrus_wins_only_if_it_is_the_more_humid_over_water(read, name, about, level, is_doubted):
    variables = weather()
    variables[name] = variables.pop("r")
    variables[name][1][:, 3] = 100
    result = read(variables, about=about)
    assert winds(result)[0, 1] == pytest.approx(4 + (850 - level) / 50)
    assert warns(result, "over water or ice") == is_doubted


def test_supersaturation_gives_an_unknown_model_away(read):
    variables = weather()
    variables["rh"] = variables.pop("r")
    variables["rh"][1][:, 3] = 104
    assert winds(read(variables)) == expected()


@pytest.mark.parametrize(("kelvin", "humidity"), [(280, 97), (233.15, 97 * 12.84 / 18.91)])  # Pa over ice and water
def test_the_file_s_temperature_is_used(read, kelvin, humidity):
    variables = weather()
    variables["t"] = AXES, np.full_like(variables["r"][1], kelvin), {"units": "K"}
    result = read(variables)
    assert result.table["humidity"][0] == pytest.approx(humidity, abs=0.5)
    assert not warns(result, "estimated temperature")


def test_a_classic_file_that_is_cut_short_is_refused(tmp_path):
    path = write_netcdf(tmp_path / "w.nc", weather(), kind="NC")
    assert winds(motion(path)) == expected()
    whole = path.read_bytes()
    for length in (len(whole) - 8, 60):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError, match="cut short"):
            motion(path)


def test_what_is_lacking_is_named(read):
    variables = weather()
    with pytest.raises(InputError, match="lacks v"):
        read({name: each for name, each in variables.items() if name != "v"})
    with pytest.raises(InputError, match="on pressure levels"):
        read({**variables, "level": (("level",), LEVELS, {"units": "m"})})
    with pytest.raises(InputError, match="on pressure levels"):
        read({**variables, "level": (("level",), LEVELS, {"units": "hPa", "formula_terms": "a: a b: b ps: ps"})})
    with pytest.raises(InputError, match="no fixed length"):
        read({**variables, "time": (("time",), [0.0, 1, 2], {"units": "months since 2000-01-01"})})
