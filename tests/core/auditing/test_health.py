"""Dead, stuck, badly scaled and unrelated channels."""

import numpy as np
import pytest

import audit_trials as trials
from solarsmooth import core
from solarsmooth.core.auditing.health import quantile

SENSORS = trials.plant(2, 4)
HOUR = trials.hour(SENSORS, 10, 70)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")


def unhealthy(table):
    return table["health"][table["health"] != "good"].to_dict()


def test_each_fault_is_named_and_moves_nothing():
    index, part = HOUR.copy(), HOUR.index[100:220]
    index["00-1"] = 0.0
    index.loc[part, "01-2"] = 0.0
    index["02-3"] = 0.7
    index.loc[part, "03-4"] = index.loc[part[0], "03-4"]
    index.loc[part, "03-6"] = 0.6 / np.linspace(1, 1.1, len(part))  # a frozen reading over a rising clear sky
    index["04-5"] *= 0.6
    index["05-6"] *= 10
    index["06-1"] = trials.hour(SENSORS, 10, 70, seed=1)["06-1"].to_numpy()
    index["06-4"] = np.random.default_rng(0).normal(0.8, 0.003, len(index))
    index["07-0"] = np.nan
    table = core.audit_positions(index, SENSORS)
    assert unhealthy(table) == {
        "00-1": "dead",
        "01-2": "dead",
        "02-3": "stuck",
        "03-4": "stuck",
        "03-6": "stuck",
        "04-5": "scaled",
        "05-6": "scaled",
        "06-1": "unrelated",
        "06-4": "stuck",
        "07-0": "missing",
    }
    assert not table["moved"].any()
    assert table.loc[["04-5", "05-6"], "gain"].tolist() == pytest.approx([0.6, 10], rel=0.06)
    verdicts = table.loc[["00-1", "02-3", "04-5", "06-1"], "verdict"]
    assert verdicts.tolist() == ["untestable", "untestable", "confirmed", "doubtful"]


def test_a_fault_is_found_in_a_window_that_is_not_used():
    clear = trials.hour(SENSORS, 10, 70, seed=1) * 0 + 1
    clear["02-2"] = 0.0
    assert unhealthy(core.audit_positions([HOUR, clear], SENSORS)) == {"02-2": "dead"}


def test_clipping_gaps_and_string_counts_are_no_faults():
    rng = np.random.default_rng(0)
    index = HOUR.copy()
    index.iloc[:, :24] = index.iloc[:, :24].clip(upper=0.8)
    index = index.mask(rng.random(index.shape) < 0.03) * rng.choice([8, 12, 12, 12, 16], len(SENSORS))
    index.iloc[150:170] = np.nan
    index.iloc[200:280, [3, 30]] = np.nan
    wrong = {"01-1": "05-2", "05-2": "01-1"}
    table = core.audit_positions(trials.mislabelled(index, wrong), SENSORS)
    assert unhealthy(table) == {}
    assert table["fits_at"][table["moved"]].to_dict() == wrong


def test_normalised_channels_are_said_to_hide_a_wrong_scale():
    assert "wrong scale" in core.audit_positions(HOUR / HOUR.mean(), SENSORS).attrs["warnings"][-1]


@pytest.mark.parametrize("share", [0, 0.25, 0.5, 1])
def test_the_quick_quantile_is_numpys(share):
    values = np.random.default_rng(0).random((6, 9))
    values[values < 0.3] = np.nan
    np.testing.assert_allclose(quantile(values, share), np.nanquantile(values, share, axis=1))
