"""Every tool runs without the clouds' speed or direction, and presents neither as fact."""

import numpy as np
import pandas as pd
import pytest
from shapely.geometry import box

from solarsmooth.core.geometry.plant import Plant
from solarsmooth.core.models.catalogue import model_named
from solarsmooth.core.models.covariance import Climate
from solarsmooth.core.models.ratios import ramp_ratio
from solarsmooth.core.models.scene import Scene, Tuning
from solarsmooth.core.motion.assumed import ASSUMED_SPEEDS, Assumed
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.motion.vector import CloudMotion
from solarsmooth.core.output.files import write_product
from solarsmooth.core.series.spectra import ramp_spectrum
from solarsmooth.core.study.clouds import cloud_cases
from solarsmooth.core.tools import TOOLS
from support import cloudy, example, on_sample, product, run_tool

UNKNOWN = {"speed": None, "direction": None}
STRIP = Plant.from_polygons([box(0, 0, 1200, 100)])


def cases_of(speed, toward):
    spectrum = ramp_spectrum(cloudy().to_numpy(), 1, 60)
    return cloud_cases(Schedule.given(speed, toward), model_named("unified"), STRIP, Tuning(), 1, spectrum), spectrum


@pytest.mark.parametrize(
    ("speed", "toward", "assumed"),
    [(5, 0, Assumed.NOTHING), (None, 0, Assumed.SPEED), (5, None, Assumed.DIRECTION), (None, None, Assumed.BOTH)],
)
def test_a_schedule_says_what_is_assumed(speed, toward, assumed):
    schedule = Schedule.given(speed, toward)
    assert schedule.assumed == assumed
    assert bool(schedule.warnings) == ("not known" in str(schedule)) == bool(assumed)
    assert ("toward" in str(schedule)) == (toward is not None)


def test_cases_keep_what_is_known():
    known = cases_of(7, 30)[0]
    assert (known.gentlest, known.harshest, known.by_speed) == (None, None, ())
    cases = cases_of(7, None)[0]
    assert {each.usual.speed for each in (cases.gentlest, cases.central, cases.harshest)} == {7} and not cases.by_speed
    assert [each.usual for each in cases_of(None, 30)[0].by_speed] == [CloudMotion(v, 30) for v in ASSUMED_SPEEDS]


def test_the_ends_of_the_range_hold_every_motion_between():
    cases, spectrum = cases_of(None, None)

    def rov(motion):
        return ramp_ratio(model_named("unified"), Scene(STRIP, STRIP.centre[None], motion), 1, spectrum)

    tried = [rov(CloudMotion(speed, toward)) for speed in ASSUMED_SPEEDS for toward in range(0, 180, 20)]
    assert rov(cases.gentlest.usual) <= 1.02 * min(tried)
    assert rov(cases.harshest.usual) >= 0.98 * max(tried)


@pytest.mark.parametrize(
    "name",
    ["smooth", "fleet", "compare", "disaggregate", "simulateclouds", "sitingmap", "optimizelayout", "placesensors"],
)
def test_a_tool_runs_and_says_so_beside_its_answer(name, sample, tmp_path):
    result = run_tool(name, **{**example(name, sample), **UNKNOWN})
    assert "speed and direction are not known" in result.headline
    assert any("assumed clouds" in warning for warning in result.warnings)
    for output in TOOLS[name].outputs:
        made = product(name, result, output.name)
        if output.kind == "report":
            write_product(made, tmp_path / output.file)
    assert ("m/s toward" in (tmp_path / "report.html").read_text()) == (name == "simulateclouds")


def test_smooth_gives_a_range_that_holds_the_true_clouds(sample):
    result = run_tool("smooth", **on_sample(sample, **UNKNOWN))
    figures, true = result.figures, run_tool("smooth", **on_sample(sample)).figures
    for p99 in (figures["plant_p99"], true["plant_p99"]):
        assert figures["plant_p99_low"] < p99 < figures["plant_p99_high"]
    assert figures["governing_speed_m_s"] == 25 and "25 m/s governs" in result.headline
    table = product("smooth", result).table
    assert (table["plant_p99_high"] == figures["plant_p99_high"]).all()
    assert table[["delay_s", "plant_delay_s"]].isna().all(axis=None)
    assert product("smooth", result, "OUTPUT_AXIS") is None and product("smooth", result, "OUTPUT_BANDS") is None
    assert "plant_p99_low" not in true


@pytest.mark.parametrize("missing", [UNKNOWN, {"speed": None}, {"direction": None}])
def test_a_sensor_off_the_plant_gets_no_invented_lead(sample, missing):
    known = run_tool("smooth", **on_sample(sample))
    places = known.network.positions(known.network.channels, known.site.frame) - known.site.plant.centre
    farthest = known.network.channels[np.abs(places @ known.setup.scene.motion.heading).argmax()]

    def lead(**changes):
        result = run_tool("smooth", **on_sample(sample, reference=farthest, **changes))
        sensor, plant = (np.diff(index) for index in (result.sensor_indices[0], result.index))
        lags = np.arange(-200, 201)
        weights = np.array([max(sensor @ np.roll(plant, -lag), 0) for lag in lags]) ** 4
        return abs(lags @ weights / weights.sum()) * result.step

    # A few seconds remain, since the plant is not symmetric about its centre.
    assert lead(**missing) < lead() / 4


def test_an_unknown_climate_is_the_mean_over_speeds_and_directions():
    apart = np.array([[30, 0], [0, 300], [300, 0], [212.13, 212.13], [900, -500]])
    unknown = Climate.typical(60, CloudMotion(10, 0), Tuning()).spread_over(Schedule.given(None, None))
    turned = np.array([apart @ CloudMotion(1, toward).axes for toward in range(0, 360, 2)])
    each = [Climate.typical(60, CloudMotion(speed, 0), Tuning()).correlation(turned) for speed in ASSUMED_SPEEDS]
    assert unknown.correlation(apart) == pytest.approx(np.mean(each, axis=(0, 1)), abs=0.002)


def test_no_bearing_is_recommended_for_an_invented_wind(sample):
    result = run_tool("optimizelayout", **{**example("optimizelayout", sample), **UNKNOWN})
    assert result.rectangles["worst_rov"].to_numpy() == pytest.approx(result.rectangles["rov"].to_numpy(), rel=1e-6)
    assert np.isnan(result.figures["rectangle_bearing_degrees"])


def test_a_fleets_range_is_that_of_its_speeds(sample):
    figures = run_tool("fleet", plant=sample.plant, direction=70).figures
    slow, fast = (run_tool("fleet", plant=sample.plant, speed=speed, direction=70).figures["rov"] for speed in (3, 25))
    assert (figures["rov_low"], figures["rov_high"]) == pytest.approx((slow, fast), rel=1e-4)
    assert slow < figures["rov"] < fast


def test_one_sensors_correlation_is_drawn_as_rings(sample, tmp_path):
    pd.read_csv(sample.series, comment="#").iloc[:, :2].to_csv(tmp_path / "one.csv", index=False)
    result = run_tool("correlation", series=tmp_path / "one.csv")
    assert "From 3 to 25 m/s" in result.headline
    rings = product("correlation", result).features.geometries
    assert len(rings) and all(ring.is_ring for ring in rings)


def test_pairs_have_no_angle_to_an_unknown_wind(sample):
    result = run_tool("correlation", sensors=sample.sensors, series=sample.series, speed=12)
    assert result.pairs.table["angle"].isna().all() and "direction is not known" in result.headline
    assert product("correlation", result, "OUTPUT_REPORT").sections


@pytest.mark.parametrize(("clouds", "warned"), [({}, False), (UNKNOWN, True), ({"direction": None}, True)])
def test_a_band_under_assumed_clouds_is_warned_of(sample, clouds, warned):
    result = run_tool("smooth", **on_sample(sample, members=10, **clouds))
    assert any("band takes the assumed clouds as true" in note for note in result.warnings) == warned
