import numpy as np
import pandas as pd
import pytest
from shapely.geometry import box

import measured
import measured_bands
from solarsmooth import core
from solarsmooth.core.models.ensemble import band_of
from solarsmooth.core.models.misses import LOCAL_SHARE, missed_power
from solarsmooth.core.models.scene import Scene, Tuning
from solarsmooth.core.series.kernel import Grid
from support import ORIGIN, cloudy, on_sample, run_tool, times

MOTION = core.CloudMotion(11, 63)
BLOCK = core.Plant.from_polygons([box(-300, -200, 300, 500)])


def test_the_ensemble_is_seeded_and_has_the_unified_ramps():
    first, again, other = (core.ensemble(cloudy(), ORIGIN, BLOCK, MOTION, 30, seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)
    assert first.diff(60).std().mean() == pytest.approx(
        core.smooth(cloudy(), ORIGIN, BLOCK, MOTION).diff(60).std(), rel=0.06
    )


def test_the_missed_power_of_a_point_downwind_has_its_closed_form():
    scene, grid = Scene(core.Plant.from_points([(0, 300)]), np.zeros((1, 2)), core.CloudMotion(5, 0)), Grid(1, 2048)
    assumed, actual = (np.exp(-a * 60 * grid.frequencies) for a in (Tuning().a, 2))
    assert missed_power(scene, grid, Tuning(a=2)) == pytest.approx(1 - 2 * assumed * actual + assumed**2, abs=0.005)


def test_a_sensor_that_is_the_plant_leaves_no_doubt():
    members = core.ensemble(cloudy(), ORIGIN, core.Plant.from_points([(0, 0)]), MOTION, 5)
    assert members.sub(cloudy(), axis=0).abs().max().max() < 0.001


def test_under_a_steady_sky_the_drift_remains_and_grows_when_sensors_drop_out():
    sensors = pd.DataFrame({"x": [-2000, 2000, 0, 0], "y": [0, 0, -2000, 2000]}, index=list("abcd"))
    index = pd.DataFrame(0.5, times(300, 60), sensors.index)
    index.iloc[100:, 1:] = np.nan
    index.iloc[200:] = np.nan
    members = core.ensemble(index, sensors, core.Plant.from_points([(0, 0)]), MOTION, 1000).to_numpy()
    # Places so far apart drift independently: the plant's one variance, and 1/n of it for the mean of n sensors.
    assert members[:90].std() == pytest.approx(0.5 * LOCAL_SHARE * np.sqrt(1 + 1 / 4), rel=0.05)
    assert members[110:200].std() == pytest.approx(0.5 * LOCAL_SHARE * np.sqrt(2), rel=0.05)
    assert np.abs(np.diff(members[:90], axis=0)).mean() < 0.0005
    assert np.isnan(members[200:]).all()


@pytest.mark.parametrize("count", [9, 20, 50])
def test_a_band_holds_one_more_member_as_often_as_it_says(count):
    draws = np.random.default_rng(0).standard_normal((count + 1, 20_000))
    low, high = band_of(draws[1:], 0.8)
    assert np.mean((low < draws[0]) & (draws[0] < high)) == pytest.approx(0.8, abs=0.01)


def test_too_few_members_for_the_band_are_warned_of(sample):
    few, enough = (" ".join(run_tool("smooth", **on_sample(sample, members=count)).warnings) for count in (3, 9))
    assert "only 50 % of the time" in few
    assert "P10" not in enough


def test_the_bands_hold_a_simulated_plant():
    case = measured_bands.simulated_case(800, 1000, 10, seed=1)
    figures = measured_bands.members_against_truth(case, measured_bands.random_picks(case, 3, 8))
    assert figures[:3] == pytest.approx(measured_bands.SHARES, abs=0.06)
    assert figures[4:] == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("name", ["oahu-0324-12h", "plant1-a", "plant1-b", "plant1-c"])
@pytest.mark.parametrize("count", [1, 5])
def test_the_band_holds_the_measurements(shared, name, count):
    case = measured.Case.named(name)
    figures = measured_bands.members_against_truth(case, measured_bands.random_picks(case, count, 12))
    assert figures[1] == pytest.approx(0.8, abs=0.09)
