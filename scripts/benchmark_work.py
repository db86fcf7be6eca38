"""The benchmark's work. Each function prepares its input and returns what is timed."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import fft
from shapely.geometry import Point, Polygon, box

import measured
import measured_batteries
from checkout import SHARED
from solarsmooth import core
from solarsmooth.core.api.running import run_to_folder
from solarsmooth.core.auditing import audit as auditing
from solarsmooth.core.geometry.features import Features
from solarsmooth.core.geometry.frame import Frame
from solarsmooth.core.output.files import write_product
from solarsmooth.core.output.products import Layer, Style
from solarsmooth.core.solar.sun import clear_sky
from solarsmooth.core.study.sample import write_sample
from solarsmooth.core.tools import TOOLS

MOTION = core.CloudMotion(10, 60)
SENSOR = pd.DataFrame({"x": [500.0], "y": [500.0]}, index=["s"])
DATA = SHARED / "data"


def index_of(days):
    """The measured Melpitz hour, forward and back again and again."""
    hour = measured.Case.named("melpitz-all").index["40"].to_numpy()
    stamps = pd.date_range("2023-01-01", periods=86400 * days, freq=pd.Timedelta(seconds=1), tz="UTC")
    return pd.Series(np.resize(np.append(hour, hour[::-1]), len(stamps)), stamps, name="s")


def points_of(count):
    return np.random.default_rng(0).uniform(0, 1000, (count, 2))


def smooth(days, points, model):
    index, xy = index_of(days), points_of(points)
    return lambda: core.smooth(index, SENSOR, core.Plant.from_points(xy), MOTION, model, cutoff=0.002).to_numpy()


def exact_cam(days, points):
    """The plain sum at every frequency of the whole record, held at its ends."""
    padded = np.pad(index_of(days).to_numpy(), 6800, "edge")
    turns = -2j * np.pi * ((points_of(points) - SENSOR.to_numpy()) @ MOTION.heading / MOTION.speed) / len(padded)
    response = (
        np.exp(np.outer(np.arange(0, len(padded) // 2 + 1, 250), turns))
        @ np.exp(np.outer(turns, np.arange(250)))
        / points
    )
    return fft.irfft(fft.rfft(padded) * response.ravel()[: len(padded) // 2 + 1])[6800:-6800]


def peer_cam(days, points):
    from solarspatialtools import signalproc

    index, places = index_of(days), pd.DataFrame(points_of(points), columns=["E", "N"])
    reference = pd.Series({"E": 500.0, "N": 500.0})
    return lambda: np.real(
        signalproc.apply_filter(
            index, signalproc.get_camfilter(places, MOTION.speed, tuple(MOTION.heading), reference)
        ).to_numpy()
    ).ravel()


def peer_wvm(days, points):
    from pvlib import scaling

    index, xy = index_of(days), points_of(points)
    return lambda: np.asarray(scaling.wvm(index, xy, MOTION.speed)[0])


def whole_record_fft(days):
    values = index_of(days).to_numpy()
    return lambda: fft.irfft(fft.rfft(values))


def motion(name, method):
    """The velocity as a complex number, to be compared in size and direction at once."""
    case = measured.Case.named(name)

    def run():
        found = core.estimate_motion(case.index, case.sensors, method).motion
        return found.speed * complex(*found.heading)

    return run


def peer_motion(name):
    from solarspatialtools import cmv

    case = measured.Case.named(name)

    def run():
        speed, angle, _ = cmv.compute_cmv(case.index, case.sensors.set_axis(["E", "N"], axis=1), method="jamaly")
        return speed * np.exp(1j * angle)

    return run


def _plant_hours(hours):
    return [measured.Case.named(f"plant1-{hour}") for hour in hours], measured.Case.named("plant1-c").sensors


def audit(hours):
    cases, sensors = _plant_hours(hours)
    return lambda: auditing.audit([case.index for case in cases], sensors).table


def audit_of_month():
    """The plant's three hours, three times a day."""
    cases, sensors = _plant_hours("abc")
    day = pd.concat([case.index.iloc[:-1] for case in cases] * 3)
    times = pd.date_range("2023-06-01 08:00", periods=len(day), freq=pd.Timedelta(seconds=10), tz="UTC")
    month = pd.concat(day.set_axis(times + pd.Timedelta(days=n)) for n in range(30))
    return lambda: auditing.audit([month], sensors).table


def peer_audit(hours, fits_at):
    """One pass over some channels, given the motions. Gives the share that it puts nearer to `fits_at` than to home."""
    from solarspatialtools import field

    cases, sensors = _plant_hours(hours)
    places = sensors.loc[cases[0].index.columns.intersection(cases[1].index.columns)].set_axis(["E", "N"], axis=1)
    periods = [case.index[places.index] for case in cases]
    vectors = [case.motion.speed * case.motion.heading for case in cases]

    def run():
        found = [field.compute_predicted_position(periods, places, name, vectors)[0] for name in fits_at.index]
        fitted, stated = (np.hypot(*(found - places.loc[ids].to_numpy()).T) for ids in (fits_at, fits_at.index))
        return np.mean(fitted < stated)

    return run


def command(name, skip=(), **values):
    """A tool from its files to its outputs."""

    def run():
        with tempfile.TemporaryDirectory() as folder:
            return run_to_folder(TOOLS[name], values, Path(folder), skip=skip)[0].headline

    return run


def write_year(folder):
    write_sample(folder)
    index, rng = index_of(1).to_numpy(), np.random.default_rng(0)
    for day in pd.date_range("2023-01-01", periods=365, tz="UTC"):
        stamps = pd.date_range(day, periods=86400, freq=pd.Timedelta(seconds=1))
        ghi = (np.roll(index, rng.integers(7200)) * clear_sky(stamps, (-3.2, 39.1))).round(1)
        text = np.datetime_as_string(stamps.tz_localize(None).to_numpy(), "s").tolist()
        with (folder / "year.csv").open("a") as file:
            if day.day_of_year == 1:
                file.write("time,S01\n")
            file.write("".join(map("{}+00:00,{}\n".format, text, ghi.tolist())))
    hours = pd.date_range("2023-01-01", periods=8760, freq=pd.Timedelta(hours=1), tz="UTC")
    table = {
        "start": hours,
        "speed": rng.lognormal(2.2, 0.45, 8760).round(1),
        "toward": rng.uniform(0, 360, 8760).round(),
    }
    write_product(pd.DataFrame(table), folder / "motion.csv")


def year(folder, skip):
    layers = {name: folder / f"{name}.geojson" for name in ("sensors", "plant")}
    return command("smooth", skip, **layers, series=str(folder / "year.csv"), motion_table=str(folder / "motion.csv"))


def pandas_reading(folder):
    """The quickest way that we know; parse_dates takes several times as long."""
    return lambda: len(pd.to_datetime(pd.read_csv(folder / "year.csv")["time"], format="ISO8601", utc=True))


def fleet():
    series = {"series": str(DATA / "melpitz/ghi.csv"), "reference": "40"}
    return command(
        "fleet",
        plant=DATA / "fleet/uk_rooftops.csv",
        capacity="kwp",
        capacity_unit="kW",
        **series,
        speed=10,
        direction=60,
    )


def _scratch_layer(features):
    """Kept until the process ends."""
    file = _SCRATCH.setdefault(features.name, tempfile.TemporaryDirectory())
    write_product(Layer(features, Style("plain")), Path(file.name) / "layer.geojson")
    return Path(file.name) / "layer.geojson"


_SCRATCH = {}


def siting_map():
    land = _scratch_layer(
        Frame((12.93, 51.53)).features("land", [box(-5000, -5000, 5000, 5000)], pd.DataFrame(index=[0]))
    )
    plant = _scratch_layer(Frame((12.93, 51.53)).features("plant", [Point(0, 0).buffer(500)], pd.DataFrame(index=[0])))
    return command(
        "sitingmap",
        land=land,
        plant=plant,
        series=str(DATA / "melpitz/ghi.csv"),
        reference="40",
        speed=20,
        direction=0,
        cells=1000,
    )


def ranking():
    sensor = _scratch_layer(Features("sensor", [Point(-121.7, 37.68)], pd.DataFrame(index=[0])))
    values = {"series": str(DATA / "livermore/ghi.csv"), "utc_offset": -8, "speed": 10, "direction": 60}
    return command("ranksites", sensors=sensor, plant=DATA / "footprints/india_solar_farms.geojson", **values)


def hourly_year():
    return core.read_irradiance(DATA / "resource/NLD_Amsterdam062400_IWEC.epw")


def refining_a_year():
    ghi = hourly_year().ghi
    return lambda: len(core.refine(ghi, 52.3, 4.77, step=1))


def peer_refining_an_hour():
    """The copula draws each hour of daylight by itself, so a year takes that many times as long."""
    from solarspatialtools.synthirrad import copula

    hour, here = index_of(1).index[:3600], np.zeros(1)
    return lambda: len(copula.downscale(hour, here, here, MOTION.speed, 0.0, 0.6, copula.DEFAULT_PARAMS, seed=0))


def weather_file_study():
    """50 MW on a square kilometre, from a typical year under unknown clouds, with every output."""
    outline = Frame((4.77, 52.3)).features("outline", [box(-500, -500, 500, 500)], pd.DataFrame(index=[0]))
    series = str(DATA / "resource/NLD_Amsterdam062400_IWEC.epw")
    return command("rampcompliance", series=series, plant=_scratch_layer(outline), total_capacity=50)


def battery_sizing():
    power = measured_batteries.year_of_power()
    return lambda: core.size_battery(power, measured_batteries.RULE)


def battery_dispatch():
    power = measured_batteries.year_of_power()
    battery = core.size_battery(power, measured_batteries.RULE)
    return lambda: core.dispatch(power, measured_batteries.RULE, battery)["grid"]


def violations(power):
    return core.check_ramps(power, measured_batteries.RULE).violations


def ranking_on_typical_year():
    weather = DATA / "resource/nsrdb_psm3_tmy_phoenix.csv"
    return command("ranksites", series=str(weather), plant=DATA / "footprints/india_solar_farms.geojson")


def grown(what, size):
    index, turn = (
        index_of(size if what == "samples" else 1),
        np.linspace(0, 2 * np.pi, size if what == "vertices" else 50),
    )
    radius = 500 + 30 * np.sin(40 * turn)
    polygons = [Polygon(np.column_stack([radius * np.cos(turn), radius * np.sin(turn)]))]
    if what == "features":
        polygons = [
            box(x, y, x + 8, y + 4) for x, y in 10.0 * np.column_stack(np.divmod(np.arange(size), int(size**0.5)))
        ]
    return lambda: len(core.smooth(index, SENSOR, core.Plant.from_polygons(polygons), MOTION))
