import numpy as np
import pandas as pd
import pytest
from shapely.geometry import box

from measured import rmse
from solarsmooth import core
from solarsmooth.core.models import inverse
from support import ORIGIN, cloudy

MOTION = core.CloudMotion(11, 63)
BLOCK = core.Plant.from_polygons([box(-300, -200, 300, 500)])
SCATTERED = core.Plant.from_points([[0, 0], [900, -1500], [-1000, 1800], [1800, 1000]])


def test_downscaling_undoes_smoothing():
    plant = core.Plant.from_points([[0, 0], [100, 40], [-60, 200], [300, 10]])
    back = core.disaggregate(core.smooth(cloudy(), ORIGIN, plant, MOTION), (0, 0), plant, MOTION)
    assert rmse(back[300:-300], cloudy()[300:-300]) < 0.003


@pytest.mark.parametrize("model", [*inverse.INVERSES, "cam-threshold"])
def test_downscaling_noise_never_blows_up(model):
    noise = pd.Series(1 + 0.001 * np.random.default_rng(0).standard_normal(3600), cloudy().index)
    got = core.disaggregate(noise, (0, 0), BLOCK, core.CloudMotion(10, 0), model)
    assert got.std() < (1.1 if model == "cam-threshold" else 1.05 * inverse.MOST_GAIN) * noise.std()
    assert got.mean() == pytest.approx(1, abs=0.002)


def scattered_mean(count=3600, seed=0):
    """The mean of four sensors that each go between 0.3 and 1 under clouds of their own."""
    return sum(cloudy(count, seed=seed + 100 * n) for n in range(4)) / 4


def point_of(plant_index, model="unified"):
    return core.disaggregate(plant_index, (0, 0), SCATTERED, MOTION, model)


def linear_point_of(plant_index):
    """On a high pedestal, the bounds are too far away to bend anything."""
    return point_of(plant_index + 100) - 100


def test_the_point_stays_physical_with_its_mean_and_ramps():
    plant = scattered_mean()
    got, linear = point_of(plant), linear_point_of(plant)
    assert linear.min() < 0.05 and linear.max() > 1.25
    assert got.min() > 0.15 and got.max() < 1.2 and not got.attrs
    assert got.mean() == pytest.approx(plant.mean(), rel=0.005)
    assert got.std() == pytest.approx(linear.std(), rel=0.04)
    for lag in (10, 60):
        assert got.diff(lag).std() == pytest.approx(linear.diff(lag).std(), rel=0.08)
    assert (got.diff().abs() < 1e-6).mean() < 0.002


@pytest.mark.parametrize("model", ["unified", "unified-mean"])
@pytest.mark.parametrize("scale", [0.01, 1000])
def test_an_index_in_another_scale_gives_the_same(scale, model):
    plant = scattered_mean()
    assert (point_of(scale * plant, model) / scale).to_numpy() == pytest.approx(point_of(plant, model), abs=1e-6)


@pytest.mark.parametrize("level", [0, 0.05, 1, 1.6])
def test_a_calm_sky_is_left_alone(level):
    plant = level * (1 + 0.05 * scattered_mean())
    assert point_of(plant).to_numpy() == pytest.approx(linear_point_of(plant), abs=1e-6)


def test_gaps_stay_and_days_do_not_touch():
    plant = scattered_mean(30_000)
    plant.iloc[9000:20_000], plant.iloc[500:560], plant.iloc[700] = np.nan, np.nan, np.nan
    plant.iloc[20_000:] *= 0.3
    got = point_of(plant)
    assert got.isna().equals(plant.isna())
    for day in (slice(9000), slice(20_000, None)):
        assert got.iloc[day].to_numpy() == pytest.approx(point_of(plant.iloc[day]), abs=2e-3, nan_ok=True)


def test_a_long_record_equals_its_parts():
    plant = scattered_mean(150_000)  # longer than a piece
    part = point_of(plant.iloc[120_000:142_000]).iloc[8000:-8000]
    assert np.abs(point_of(plant)[part.index] - part).max() < 1e-6


@pytest.mark.filterwarnings("ignore:The series swings")
@pytest.mark.parametrize("model", ["unified", "unified-mean"])
def test_one_sensor_taken_for_the_plant_is_bounded_and_warned_of(model):
    got = core.disaggregate(cloudy(), (0, 0), core.Plant.from_polygons([box(-700, -700, 700, 700)]), MOTION, model)
    assert got.min() > 0.15 and got.max() < 1.2
    assert "not one sensor's" in got.attrs["warnings"][0]


@pytest.mark.filterwarnings("ignore:This model is applied")
@pytest.mark.parametrize("model", ["cam", "wvm", "marcos"])
def test_a_published_model_is_not_bent_but_warned_of(model):
    got, lifted = (core.disaggregate(cloudy() + lift, (0, 0), BLOCK, MOTION, model) for lift in (0, 100))
    linear = lifted - 100
    assert got.to_numpy() == pytest.approx(linear.clip(lower=0), abs=1e-6)
    assert f"from {linear.min():.2f} to {linear.max():.2f}" in got.attrs["warnings"][0]
    assert not lifted.attrs
