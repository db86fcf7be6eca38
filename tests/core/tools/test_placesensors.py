import numpy as np
import pytest

import measured
import measured_bands
from measured import rmse
from solarsmooth import core
from solarsmooth.core.models.covariance import Climate
from solarsmooth.core.models.misses import LOCAL_SHARE
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.siting.placement import place_sensors
from support import run_tool


def test_placed_sensors_have_the_error_expected(shared):
    case = measured.Case.named("oahu-0324-12h")
    points = read_features(shared / "cases" / case.name / "sensors.csv")
    layers = {
        "sensors": points,
        "plant": points,
        "candidates": points,
        "series": shared / "cases" / case.name / "index.csv.gz",
    }
    places = run_tool("placesensors", **layers, speed=case.motion.speed, direction=case.motion.toward).places.table
    for count in (1, 3, 5):
        got = core.smooth(case.index[places["id"][:count]], case.sensors, case.plant, case.motion, "unified-mean")
        assert places["rmse"].iloc[count - 1] == pytest.approx(rmse(got, case.index.mean(axis=1)), rel=0.3)


@pytest.mark.parametrize("name", ["melpitz-all", "oahu-0324-12h", "plant1-a", "plant1-b", "plant1-c"])
def test_placed_sensors_beat_random_ones_and_err_as_the_headline_says(shared, name):
    case = measured.Case.named(name)
    promised, found = measured_bands.placed(case, [1, 3, 5])
    assert found[-1] < 0.9 * measured_bands.random_rmse(case, 5)
    assert found / promised == pytest.approx(1, abs=0.5)


def test_without_clouds_the_error_is_that_of_sampling_places_that_read_high_or_low():
    xy = np.column_stack([5000.0 * np.arange(8), np.zeros(8)])
    climate = Climate.measured(np.full(600, 0.9), 1, 1, Schedule.fixed(core.CloudMotion(10, 0)), Tuning())
    chosen, errors = place_sensors(climate, 1, 0.9, core.Plant.from_points(xy), xy, 8)
    assert sorted(chosen) == list(range(8))
    assert errors == pytest.approx(0.9 * LOCAL_SHARE * np.sqrt(1 / np.arange(1, 9) - 1 / 8), abs=1e-6)
