import numpy as np
import pytest

from solarsmooth.core.models.covariance import Climate
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.motion.vector import CloudMotion
from solarsmooth.core.siting import variance
from solarsmooth.core.siting.conditions import Blend, Conditions
from solarsmooth.core.siting.gains import Gains
from support import cloudy

WIND = CloudMotion(12, 250)


def around(index=None, step=1, seconds=60, schedule=None):
    index = cloudy().to_numpy() if index is None else index
    return Conditions.around(index, step, seconds, schedule or Schedule.fixed(WIND), Tuning())


def test_each_condition_is_the_climate_of_its_own_wind_and_interval():
    conditions = around()
    found = conditions.variances([variance.rectangle_pairs(900, 150, 35)])
    for row in conditions.table.iloc[::5].itertuples():
        wind = WIND if row.given_wind else CloudMotion(row.speed, row.toward)
        climate = Climate.measured(cloudy().to_numpy(), 1, row.interval_s, Schedule.fixed(wind), Tuning())
        assert found[row.Index] == pytest.approx(variance.of_rectangle(climate, 900, 150, 35), rel=0.005)
        assert row.point_sigma == pytest.approx(climate.sigma)


def test_a_blend_gives_the_mean_variance_over_the_reference():
    conditions = around()
    square, strip = (conditions.variances([variance.rectangle_pairs(*sides, 20)]) for sides in [(300, 300), (900, 100)])
    blended = variance.of_rectangle(Blend(conditions, square), 900, 100, 20)
    assert Gains(conditions, strip, square).mean == pytest.approx(100 * (1 - blended**0.5), abs=0.01)


@pytest.mark.parametrize(("days", "trust"), [(1, 0.25), (15, 0.5), (30, 1), (40, 1)])
def test_the_given_winds_weigh_more_the_more_days_they_cover(days, trust):
    starts = tuple(range(0, days * 1440, 720))
    schedule = Schedule(starts, (WIND,) * len(starts), WIND)
    table = around(cloudy(days * 1440).to_numpy(), 60, 600, schedule).table
    assert table["weight"].sum() == pytest.approx(1)
    assert table.loc[table["given_wind"], "weight"].sum() == pytest.approx(trust)
    assert table.loc[table["interval_s"] == 600, "weight"].sum() == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("count", "step", "seconds", "intervals"),
    [
        (3600, 1, 60, [60, 10, 600]),
        (3600, 1, 50, [50, 10, 600]),
        (3600, 1, 2, [2, 10, 60, 600]),
        (900, 1, 60, [60, 10]),
        (360, 10, 60, [60, 20, 600]),
        (30, 1, 10, [10]),
    ],
)
def test_only_intervals_that_the_record_shows_are_tried(count, step, seconds, intervals):
    table = around(cloudy(count).to_numpy(), step, seconds).table
    assert table["interval_s"].unique().tolist() == intervals
    assert table["weight"].sum() == pytest.approx(1)


@pytest.mark.parametrize(("most", "last", "kept"), [(0.1, 0.1, True), (1, 1, False), (0.1, 5, False), (-1, 5, True)])
def test_a_choice_is_given_up_only_for_a_worthwhile_gain(most, last, kept):
    conditions = around()
    plain, gains = np.ones(len(conditions.table)), np.full(len(conditions.table), 10.0)
    gains[-1] = 0
    other = gains + np.append(np.full(len(gains) - 1, most), last)
    first, second = (Gains(conditions, (1 - each / 100) ** 2, plain) for each in (gains, other))
    assert first.holds_up_beside(second) == kept


def test_a_sky_without_ramps_gives_finite_gains():
    conditions = around(np.ones(3600))
    square, strip = (conditions.variances([variance.rectangle_pairs(*sides, 0)]) for sides in [(300, 300), (900, 100)])
    assert np.isfinite(Gains(conditions, strip, square).each).all()
