import math

import numpy as np
import pytest

from solarsmooth.core.models.accuracy import ModelError, independent_sensors, ramping_hours


def clouds(hours, sensors=1, seed=0):
    """Unrelated sensors at 1 s whose one-minute ramps are Gaussian."""
    return np.random.default_rng(seed).standard_normal((sensors, hours * 3600)).cumsum(axis=1) / 100


def test_ramping_hours_in_closed_form():
    even = np.tile([0.3, -0.3], (1, 1800))
    assert ramping_hours(even, 1) == pytest.approx(1)
    assert ramping_hours(np.hstack([even, 0 * even, np.nan * even]), 1) == pytest.approx(1)
    # A Gaussian's fourth moment is three times its squared variance.
    assert ramping_hours(np.random.default_rng(0).standard_normal((1, 108_000)), 1) == pytest.approx(10, rel=0.03)
    assert ramping_hours(np.eye(1, 100), 1) == pytest.approx(1 / 60)


def test_sensors_count_only_as_far_as_they_differ():
    ramps = np.diff(clouds(3, sensors=4))
    assert independent_sensors(ramps) == pytest.approx(4, rel=0.05)
    assert independent_sensors(ramps[[0, 0, 1, 1]]) == pytest.approx(2, rel=0.05)
    in_turn = ramps[:2].copy()
    in_turn[0, :5000] = in_turn[1, 5000:] = np.nan
    assert independent_sensors(in_turn) == pytest.approx(1)


def test_chance_falls_with_cloudy_hours_and_with_fused_sensors():
    short, long, several = (ModelError.of("unified", index, 1) for index in (clouds(12), clouds(48), clouds(48, 4)))
    assert short.chance == pytest.approx(0.1 / math.sqrt(12 / 3), rel=0.1)
    assert long.chance == pytest.approx(short.chance / 2, rel=0.1)
    assert several.chance == pytest.approx(long.chance / 2, rel=0.1)
    assert short.ramp > long.ramp > several.ramp > several.lasting == short.lasting
    assert ModelError.of("wvm", clouds(48, 4), 1).chance == pytest.approx(long.chance, rel=0.1)


def test_clear_hours_a_low_sun_and_the_step_add_nothing():
    index = clouds(12)
    chance = ModelError.of("unified", index, 1).chance
    assert ModelError.of("unified", np.pad(index, ((0, 0), (0, 10**5)), "edge"), 1).chance == pytest.approx(
        chance, 0.01
    )
    dim = np.arange(24 * 3600) >= 12 * 3600
    assert ModelError.of("unified", np.hstack([index, clouds(12, seed=1)]), 1, dim).chance == pytest.approx(chance)
    for step in (2, 10, 60):
        assert ModelError.of("unified", index[:, ::step], step).chance == pytest.approx(chance, rel=0.1)


def test_a_record_without_ramps_and_an_unmeasured_model():
    assert ModelError.of("unified", np.ones((2, 600)), 1).chance == 0
    assert ModelError.of("unified", np.full((1, 600), np.nan), 1).chance == 0
    assert ModelError.of("boxcar", clouds(1), 1) == ModelError.of("marcos", clouds(1), 1)
