"""Finding wrong labels, in simulated plants and measured networks."""

import numpy as np
import pandas as pd
import pytest

import audit_trials as trials
from measured import Case
from solarsmooth import core
from solarsmooth.core.auditing import choosing
from solarsmooth.core.auditing.audit import audit
from solarsmooth.core.errors import Cancelled
from solarsmooth.core.progress import Progress
from solarsmooth.core.simulation.field import Sky

SENSORS = trials.plant(2, 4)
HOUR = trials.hour(SENSORS, 10, 70)
WRONG = {"01-1": "01-2", "01-2": "01-1", "03-0": "06-5", "06-5": "04-7", "04-7": "03-0"}
LOGGED = trials.mislabelled(HOUR, WRONG)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")


def moves(table):
    return table["fits_at"][table["moved"]].to_dict()


@pytest.fixture(scope="module")
def found():
    return core.audit_positions(LOGGED, SENSORS)


def test_a_swap_and_a_cycle_are_found_with_their_evidence(found):
    assert moves(found) == WRONG
    assert list(found.index) == list(SENSORS.index)
    assert found["verdict"].to_dict() == {name: "moved" if name in WRONG else "confirmed" for name in SENSORS.index}
    moved = found[found["moved"]]
    assert (moved["misfit_fitted"] < moved["misfit_stated"]).all()
    assert (found["confidence"] > 0.95).all()
    assert found.loc["01-1", ["distance_m", "windows", "agreeing", "alternatives"]].tolist() == [50, 1, 1, ""]
    assert (found["health"] == "good").all()
    assert found.attrs["warnings"] == ()


@pytest.mark.parametrize("kind", ["reversed", "exchanged"])
def test_whole_blocks_are_found_although_their_channels_support_each_other(kind):
    sensors = trials.plant(3, 4)
    wrong = trials.mistakes(kind, sensors, np.random.default_rng(1))
    assert moves(core.audit_positions(trials.mislabelled(trials.hour(sensors, 9, 200), wrong), sensors)) == wrong


def test_a_quarter_of_a_plant_exchanged_in_two_pieces_is_found():
    sensors = trials.plant()
    one, other = ([name for name in sensors.index if first <= int(name[:2]) < first + 4] for first in (0, 18))
    wrong = dict(zip(one + other, other + one))
    assert moves(core.audit_positions(trials.mislabelled(trials.hour(sensors, 14, 0, 9), wrong), sensors)) == wrong


@pytest.mark.parametrize(
    "change",
    [
        lambda index, sensors: (index.iloc[:, ::-1], sensors.sample(frac=1, random_state=0)),
        lambda index, sensors: (index * 1000, sensors),
        lambda index, sensors: (index / 1000, sensors),
        lambda index, sensors: (index, sensors + np.array([512_345.678, 5_700_000.1])),
        lambda index, sensors: ([index.iloc[:100], index.iloc[100:]], sensors),
        lambda index, sensors: ([index.iloc[200:], index.iloc[:201]], sensors),
        lambda index, sensors: (index.sample(frac=1, random_state=0), sensors),
    ],
    ids=["order", "large unit", "small unit", "origin", "split", "split at a shared stamp", "shuffled rows"],
)
def test_the_answer_does_not_depend_on_how_the_data_is_given(found, change):
    again = core.audit_positions(*change(LOGGED, SENSORS))
    pd.testing.assert_frame_equal(again.loc[found.index], found, atol=1e-4)


def test_periods_may_differ_in_columns_and_step_and_are_left_unchanged():
    first = LOGGED.drop(columns=["01-1", "07-7"])
    second = trials.mislabelled(trials.hour(SENSORS, 7, 160, seed=1, step=5), WRONG).drop(columns=["03-0", "07-7"])
    before = first.copy()
    table = core.audit_positions([first, second], SENSORS)
    assert moves(table) == WRONG
    assert table.loc[["01-1", "01-2", "07-7"], "windows"].tolist() == [1, 2, 0]
    assert table.loc["07-7", ["health", "verdict"]].tolist() == ["missing", "untestable"]
    pd.testing.assert_frame_equal(first, before)


def test_a_swap_with_a_dead_channel_is_found_and_vacant_positions_lure_no_other():
    index = trials.mislabelled(HOUR, {"02-1": "05-2", "05-2": "02-1"})
    index[["05-2", "00-1", "00-5", "07-2", "07-6"]] = 0.0
    assert moves(core.audit_positions(index, SENSORS)) == {"02-1": "05-2", "05-2": "02-1"}


def test_one_wind_cannot_see_across_bands_of_cloud_and_a_second_can():
    def bands(axis, seed):
        """Clouds that are alike across the wind, as if every sensor stood on one line."""
        line = SENSORS.assign(**{axis: 0.0})
        return trials.hour(line, 10, 90 if axis == "y" else 0, seed, noise=0.01, sky=Sky(size=400, evolution=0))

    across = {"01-1": "01-5", "01-5": "01-1"}
    east, north = (trials.mislabelled(bands(axis, seed), across) for seed, axis in enumerate("yx"))
    alone = core.audit_positions(east, SENSORS)
    assert not alone["moved"].any()
    assert alone.loc["01-1", "verdict"] == "untestable"
    assert "01-5" in alone.loc["01-1", "alternatives"]
    assert "a wind across" in alone.attrs["warnings"][0]
    assert moves(core.audit_positions([east, north], SENSORS)) == across


def test_sensors_at_one_place_are_alternatives():
    sensors = pd.concat([SENSORS, SENSORS.loc[["02-2"]].rename({"02-2": "twin"})])
    table = core.audit_positions(trials.hour(sensors, 10, 70), sensors)
    assert not table["moved"].any()
    assert table.loc["twin", ["verdict", "alternatives"]].tolist() == ["untestable", "02-2"]


def test_late_clocks_under_fast_clouds_move_nothing():
    assert not core.audit_positions(trials.hour(SENSORS, 22, 0, skew=1.5), SENSORS)["moved"].any()


def test_the_motion_is_estimated_again_with_the_positions_corrected():
    wrong = trials.mistakes("far", SENSORS, np.random.default_rng(0), share=0.3)
    result = audit([trials.mislabelled(HOUR, wrong)], SENSORS)
    assert moves(result.table) == wrong
    sound = audit([HOUR], SENSORS).windows
    np.testing.assert_allclose(result.windows[["speed", "toward"]], sound[["speed", "toward"]], rtol=0.01)


NOISE = np.random.default_rng(0).normal(0, 0.02, HOUR.shape)


@pytest.mark.parametrize(
    "index",
    [
        HOUR * 0 + 1,
        HOUR * 0,
        HOUR * 0 + 1 + NOISE,
        HOUR * 0 + HOUR[["00-0"]].to_numpy() + NOISE,
        HOUR * 0 + HOUR[["00-0"]].to_numpy(),
        HOUR.iloc[:20],
        HOUR.iloc[:, :3],
        HOUR.iloc[:, :1],
    ],
    ids=["clear", "night", "noise", "all at once", "copies", "short", "three channels", "one channel"],
)
def test_without_a_usable_window_nothing_is_confirmed(index):
    with pytest.warns(UserWarning, match="No position could be tested"):
        table = core.audit_positions(index, SENSORS)
    assert (table["verdict"] == "untestable").all()
    assert (table["fits_at"] == table.index).all()
    assert table["confidence"].isna().all()


def test_labels_that_are_all_wrong_are_not_confirmed_in_silence():
    shuffled = HOUR.set_axis(np.random.default_rng(0).permutation(HOUR.columns), axis=1)
    table = core.audit_positions(shuffled, SENSORS)
    assert any("No position could" in each or "as a whole" in each for each in table.attrs["warnings"])


def test_a_long_record_is_capped_and_its_one_other_wind_is_used():
    sensors = trials.plant(1, 3)
    hours = [trials.hour(sensors, 10, 0 if day == 5 else 90, seed=day) for day in range(9)]
    windows = audit([pd.concat(hours)], sensors).windows
    assert list(windows["start"]) == [hour.index[0] for hour in hours]
    assert windows["used"].sum() == choosing.MOST_USED
    assert windows["used"][5]


def test_a_period_without_values_is_passed_over():
    assert moves(core.audit_positions([LOGGED, HOUR * np.nan, HOUR.iloc[:0]], SENSORS)) == WRONG


def test_progress_only_advances_and_can_cancel():
    seen = []
    audit([LOGGED], SENSORS, Progress(seen.append))
    assert seen == sorted(seen)
    assert 0.5 < seen[-1] <= 1
    with pytest.raises(Cancelled):
        audit([LOGGED], SENSORS, Progress(seen.append, lambda: seen[-1] < 0.9 and seen[-1] > 0.3))


@pytest.mark.parametrize(
    ("index", "sensors", "message"),
    [
        (HOUR["00-0"], SENSORS, "must be a DataFrame"),
        ([], SENSORS, "must be a DataFrame"),
        (HOUR.reset_index(drop=True), SENSORS, "indexed by time"),
        (HOUR.assign(**{"00-0": "text"}), SENSORS, "not numbers"),
        (HOUR * np.nan, SENSORS, "no values"),
        (HOUR.rename(columns={"00-0": "00-1"}), SENSORS, "Several columns are called 00-1"),
        (HOUR.rename(columns={"00-0": "other"}), SENSORS, "No sensor is called other"),
        (HOUR, SENSORS[["x"]], "columns x and y"),
        (HOUR, SENSORS.assign(x=np.nan), "no finite position"),
        (HOUR, SENSORS * 1e-5, "metres"),
    ],
)
def test_bad_input_is_named(index, sensors, message):
    with pytest.raises(core.InputError, match=message):
        core.audit_positions(index, sensors)


@pytest.mark.parametrize("name", ["melpitz-all", "oahu-0324-12h"])
def test_swaps_in_measured_networks_are_found(shared, name):
    case = Case.named(name)
    wrong = trials.mistakes("near", case.sensors, np.random.default_rng(0))
    assert moves(core.audit_positions(trials.mislabelled(case.index, wrong), case.sensors)) == wrong


def test_a_used_window_with_a_rough_motion_does_not_read_as_refused(shared):
    case = Case.named("plant1-c")
    windows = audit([case.index], case.sensors).windows
    assert windows["used"].item() and windows["reason"].item().startswith("Its motion is only rough")


def test_separate_hours_of_a_real_plant_agree_on_its_mistakes(shared):
    first, second = (Case.named(f"plant1-{hour}") for hour in "ac")
    one, other = (core.audit_positions(case.index, second.sensors) for case in (first, second))
    assert moves(one) == moves(other)
    assert 15 < len(moves(one)) < 30
    # These two repeat one value for the first twelve minutes.
    assert list(one.index[one["health"] == "stuck"]) == ["CMB-25-01", "CMB-25-03"]
