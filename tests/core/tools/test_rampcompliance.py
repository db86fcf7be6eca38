import json

import numpy as np
import pandas as pd
import pytest
from shapely.geometry import box, mapping

from solarsmooth import core
from solarsmooth.core import InputError
from solarsmooth.core.geometry.features import Features
from solarsmooth.core.tools.rampcompliance.draws import seed_of_draw
from support import example, hourly_weather, on_sample, product, run_tool


@pytest.mark.parametrize("tool", ["rampcompliance", "ranksites", "sitingmap", "disaggregate"])
def test_no_verdict_without_ramps(sample, tmp_path, tool):
    table = pd.read_csv(sample.series)
    table[table.index % 600 < 20].to_csv(tmp_path / "s.csv", index=False)
    with pytest.raises(InputError, match="shows no ramps"):
        run_tool(tool, **{**example(tool, sample), "series": tmp_path / "s.csv"})


def test_compliance_in_megawatts_and_for_a_share(sample):
    whole = run_tool("rampcompliance", **on_sample(sample, capacity="mw"))
    in_mw = run_tool("rampcompliance", **on_sample(sample, capacity="mw", limit=2.401, limit_unit="MW", removed=50))
    assert whole.figures["compliance_with_battery"] == 1
    assert in_mw.figures["compliance"] == pytest.approx(whole.figures["compliance"])
    assert 1 - in_mw.figures["compliance_with_battery"] == pytest.approx(
        (1 - whole.figures["compliance"]) / 2, rel=0.05
    )
    assert in_mw.battery.power < whole.battery.power
    assert whole.curve["compliance"].iloc[[0, -1]].tolist() == [whole.figures["compliance"], 1]


def test_clipping_comes_after_smoothing(sample):
    low, high = (
        product("smooth", run_tool("smooth", **on_sample(sample, dc_ac=r, capacity="mw")), "OUTPUT_SERIES")
        for r in (0.5, 2)
    )
    assert np.allclose(high["power"], np.minimum(4 * low["power"], 1))
    assert high["power_mw"].max() == pytest.approx(24.01)


def oahu(shared, tmp_path, side=700):
    """The two measured days, and a square plant at their place."""
    ghi = pd.read_csv(shared / "records/oahu/ghi.csv.gz", index_col=0, parse_dates=True)["ghi"].resample("5s").mean()
    ghi = ghi.dropna().tz_convert("Pacific/Honolulu")
    half = side / 2 / 111_000
    plant = tmp_path / "plant.geojson"
    plant.write_text(json.dumps(mapping(box(-158.085 - half, 21.313 - half, -158.085 + half, 21.313 + half))))
    return [day for _, day in ghi.groupby(ghi.index.date)], {"plant": plant, "speed": 10, "toward": 240}


def test_missing_days_change_only_the_coverage(shared, tmp_path):
    (first, second), options = oahu(shared, tmp_path)
    apart = [core.run("rampcompliance", series=day, **options).figures for day in (first, second)]
    together = core.run("rampcompliance", series=pd.concat([first, second]), **options)
    figures = together.figures
    assert figures["violations"] == sum(day["violations"] for day in apart)
    assert figures["violations_per_day"] == pytest.approx(
        np.mean([day["violations_per_day"] for day in apart]), rel=0.03
    )
    assert figures["battery_mw_per_mw"] == pytest.approx(max(day["battery_mw_per_mw"] for day in apart), rel=0.1)
    assert figures["coverage"] == pytest.approx(20 / 46.3, abs=0.01)  # hours observed, of those of daylight
    assert any("of the daylight" in warning for warning in together.warnings)


def test_an_hour_is_reported_per_hour(sample):
    result = core.run("rampcompliance", **on_sample(sample))
    assert "an hour" in result.headline
    assert result.figures["violations_per_hour"] == pytest.approx(result.figures["violations"], rel=0.03)
    june_day = 14.85  # hours at 39° N
    assert result.figures["violations_per_day"] == pytest.approx(
        june_day * result.figures["violations_per_hour"], rel=0.01
    )


def test_the_tool_and_the_library_size_one_battery(sample):
    result = core.run("rampcompliance", **on_sample(sample, total_capacity=24))
    series, figures = result.tables["series"].set_index("time"), result.figures
    battery = core.size_battery(24 * series["power"], core.RampRule(2.4))
    assert (battery.power, battery.energy / 0.8) == pytest.approx(
        (figures["battery_mw"], figures["battery_mwh"]), rel=0.01
    )
    assert core.check_ramps(series["grid"], core.RampRule(0.1)).violations == 0
    assert np.allclose(series["grid"] + series["curtailed"], series["power"] + series["battery"])
    assert figures["c_rate_mwh"] == pytest.approx(figures["battery_mw"] / 2)


def test_steering_and_curtailing_each_save_energy(sample):
    unsteered, steered, curtailed = (
        core.run("rampcompliance", **on_sample(sample, **change)).figures
        for change in ({"control": "unsteered"}, {}, {"curtail": True})
    )
    assert unsteered["battery_mwh_per_mw"] > steered["battery_mwh_per_mw"] >= curtailed["battery_mwh_per_mw"]
    assert curtailed["energy_lost"] > steered["energy_lost"] > 0
    assert {each["compliance_with_battery"] for each in (unsteered, steered, curtailed)} == {1}


def test_further_limits_hold_at_once(sample):
    options = on_sample(sample, total_capacity=24)
    both = core.run("rampcompliance", **options, other_limits="0.1/0.2 MW in 1 s; 15 per 5 min block")
    rules = [core.RampRule(0.1), core.RampRule(0.1 / 24, 0.2 / 24, 1), core.RampRule(0.15, window=300, kind="block")]
    series = both.tables["series"].set_index("time")
    assert both.figures["violations"] == core.check_ramps(series["power"], rules).violations
    assert both.tables["violations"]["limit"].nunique() > 1
    assert core.check_ramps(series["grid"], rules).violations == 0


@pytest.mark.parametrize("text", ["2 percent quickly", "0 in 1 s", "2,5 in 1 s", "5 MW in 1 s"])
def test_a_limit_that_cannot_be_understood_is_refused(sample, text):
    with pytest.raises(InputError, match="limit"):
        core.run("rampcompliance", **on_sample(sample), other_limits=text)


def test_unknown_clouds_give_a_range_that_holds_the_known_ones(sample):
    unknown = core.run("rampcompliance", **on_sample(sample, speed=None, direction=None, total_capacity=24))
    figures = unknown.figures
    assert f"{figures['governing_speed']:g} m/s governs" in unknown.headline
    assert figures["battery_mw_low"] < figures["battery_mw"] < figures["battery_mw_high"]
    for toward in (0, 70):
        known = core.run("rampcompliance", **on_sample(sample, direction=toward, total_capacity=24)).figures
        assert figures["battery_mw_low"] < known["battery_mw_low"] < known["battery_mw"]
        assert known["battery_mw"] < known["battery_mw_high"] < figures["battery_mw_high"]


def test_a_huge_plant_gets_the_wvms_figure_beside_its_verdict(shared, tmp_path):
    (_, day), options = oahu(shared, tmp_path, side=3200)
    result = core.run("rampcompliance", series=day, total_capacity=500, **options)
    wvm = core.run("rampcompliance", series=day, total_capacity=500, model="wvm", **options).figures
    assert "beyond" in result.headline and "WVM" in result.headline
    assert (result.figures["wvm_violations"], result.figures["wvm_battery_mw"]) == (
        wvm["violations"],
        wvm["battery_mw"],
    )


def test_only_the_share_fields_sum_to_the_plant(sample):
    result = core.run("rampcompliance", **on_sample(sample, total_capacity=24))
    layer = result.tables["plant"]
    assert layer["share_battery_mw"].sum() == pytest.approx(result.figures["battery_mw"])
    assert set(layer["plant_battery_mw"]) == set(layer["battery_mw"]) == {result.figures["battery_mw"]}


def test_the_verdict_gives_what_curtailing_loses(sample):
    result = core.run("rampcompliance", **on_sample(sample, curtail=True))
    assert f"loses {100 * result.figures['energy_lost']:.1f} % of the plant's energy" in result.headline
    assert "loses" not in core.run("rampcompliance", **on_sample(sample)).headline


def test_one_violation_is_spoken_of_as_one(sample):
    index = pd.Series(np.repeat([1, 0.3], 360), pd.date_range("2024-06-01 11:00Z", periods=720, freq="5s"), name="k")
    result = core.run("rampcompliance", series=index, quantity="index", plant=sample.plant, speed=20, toward=0)
    assert "has 1 violation in" in result.headline
    assert "removes it" in result.headline


@pytest.mark.parametrize("tool", ["rampcompliance", "ranksites"])
@pytest.mark.parametrize("kind", ["change", "block"])
def test_a_battery_for_block_averages_is_said_to_be_on_the_safe_side(sample, tool, kind):
    warnings = core.run(tool, **on_sample(sample, limit_kind=kind)).warnings
    assert any("may need much less" in warning for warning in warnings) == (kind == "block")


def test_a_further_limit_that_cannot_be_judged_is_named(sample):
    with pytest.raises(InputError, match="further limit of 50 % in 9 h") as refusal:
        core.run("rampcompliance", **on_sample(sample, other_limits="50 % in 9 h"))
    assert refusal.value.option == "other_limits"


def test_a_points_flicker_at_dusk_is_not_a_large_plants():
    stamps = pd.date_range("2024-01-10 13:00Z", "2024-01-10 18:00Z", freq="5s")
    flicker = np.where(np.arange(len(stamps)) // 12 % 2, 1.2, 0.3)
    ghi = core.clear_sky(stamps, 39.1, -3.2)["ghi"] * flicker
    plant = Features("plant", [box(-3.2, 39.1, -3.175, 39.12)], pd.DataFrame(index=[0]))
    power = core.run("smooth", series=ghi, plant=plant, speed=3, toward=60, tilt=50).tables["series"]["power"]
    assert power.diff(12).abs()[720:].max() < 0.02


@pytest.mark.parametrize("tool", ["rampcompliance", "ranksites"])
@pytest.mark.parametrize(("step", "said"), [(60, ["20 %"]), (10, [])])
def test_interpolated_time_is_warned_of_where_it_hides_ramps(sample, tmp_path, tool, step, said):
    ghi = hourly_weather(1, step=step)["ghi"].between_time("10:00", "14:00").copy()
    ghi.iloc[2::5] = np.nan
    ghi.to_csv(tmp_path / "holes.csv")
    plant = Features("plot", [box(-3.2, 39.1, -3.19, 39.11)], pd.DataFrame(index=[0]))
    result = run_tool(tool, series=tmp_path / "holes.csv", plant=plant, speed=10, direction=70)
    assert [warning[:4] for warning in result.warnings if "interpolated between readings" in warning] == said


def test_nearby_seeds_share_no_draw():
    seeds = [seed_of_draw(seed, number) for seed in (0, 1, 2, 2**31 - 1) for number in range(9)]
    assert len(set(seeds)) == len(seeds) and seeds[0] == 0 and max(seeds) < 2**31
