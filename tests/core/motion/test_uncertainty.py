import numpy as np
import pytest

import validate_motion
from solarsmooth.core.motion.estimate import estimate, interval_text
from solarsmooth.core.motion.fit import INTERVAL, difference
from solarsmooth.core.motion.methods import MOTION_METHODS
from solarsmooth.core.motion.uncertainty import widened
from validate_motion import Kind


@pytest.mark.parametrize("bias", [0, 0.5, -2, 7, 300])
def test_a_widened_interval_holds_nine_times_in_ten(bias):
    misses = bias + 1.5 * np.random.default_rng(0).standard_normal(100_000)
    reach = INTERVAL * widened(np.array([1.5]), np.array([bias]))
    assert np.mean(np.abs(misses) < reach) == pytest.approx(0.9, abs=0.005)


def test_intervals_hold_on_simulated_fields():
    """The bounds allow for the chance of 60 fields. scripts/validate_motion.py takes 1,200."""
    kinds = {
        "changing": Kind(evolution=0.2, sensors=9, step=2, minutes=30),
        "large": Kind(size=1500, sensors=9, step=2, minutes=30),
        "short": Kind(sensors=9, minutes=15),
    }
    rows = validate_motion.simulate(kinds, range(20))
    for method, row in validate_motion.held(rows[rows["reliable"]], "method").iterrows():
        assert row["count"] >= 30, method
        assert 78 <= row["speed"] <= 98, method
        assert 78 <= row["direction"] <= 98, method


@pytest.mark.parametrize("method", MOTION_METHODS)
def test_one_slanted_edge_is_not_relied_on(method):
    """Every sensor agrees on the edge's normal, whichever way the cloud slides along it."""
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 600, (16, 2))
    arrival = 1500 + xy @ [0.6, 0.8] / 8
    index = 0.65 + 0.35 * np.tanh((arrival[:, None] - np.arange(3600)) / 3) + 1e-3 * rng.standard_normal((16, 3600))
    found = estimate(index, xy, 1, method)
    assert not found.reliable
    assert "Too few cloud edges" in found.reason


def test_a_long_frozen_record_has_a_narrow_interval():
    """Beyond an hour, neighbouring frequencies are averaged."""
    index, xy, motion = Kind(evolution=0, sensors=9, minutes=180).draw(1)
    found = estimate(index, xy, 1, "coherence")
    errors = validate_motion.errors_of(found)
    assert found.reliable
    assert (errors < 0.02).all()
    assert (np.abs(difference(found.motion, motion)) < 3 * errors).all()


def test_the_interval_in_words():
    assert interval_text(1, 0.001) == "±1.6 m/s and ±0.1°"
