import numpy as np
import pandas as pd
import pytest
from shapely.geometry import box

from solarsmooth.core import InputError
from solarsmooth.core.geometry.features import Features
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.tools.ranksites import cases
from support import on_sample, run_tool


def test_a_ranked_site_equals_its_own_run(sample):
    table = run_tool("ranksites", **on_sample(sample, rank_by="storage")).table
    assert table["battery_mwh_per_mw"].is_monotonic_increasing
    first = read_features(sample.plant).take([table["feature"][0] - 1])
    alone = run_tool("rampcompliance", **on_sample(sample, plant=first, sensors=None, reference="S01"))
    assert 1 - table["in_violation"][0] == pytest.approx(alone.figures["compliance"], abs=0.005)
    assert table["battery_mwh_per_mw"][0] == pytest.approx(alone.figures["battery_mwh_per_mw"], rel=0.05)


@pytest.mark.parametrize(
    ("limit", "also"),
    [({}, []), ({"limit": 1, "limit_unit": "MW", "density": 0.5}, ["_MOST_COUNTED"])],
)
def test_sites_read_off_the_ladder_are_near_their_own_runs(sample, monkeypatch, limit, also):
    sides = np.geomspace(150, 900, 24) / 111_000
    plots = [box(-3.2, 39.1, -3.2 + side * (1 + number % 3 / 2), 39.1 + side) for number, side in enumerate(sides)]
    options = on_sample(sample, plant=Features("plots", plots, pd.DataFrame(index=range(24))), **limit)
    in_full = run_tool("ranksites", **options).sites.table
    for name in ("_ALWAYS_IN_FULL", "_MOST_SIZED", *also):
        monkeypatch.setattr(cases, name, 0)
    result = run_tool("ranksites", **options)
    assert any("read off" in warning for warning in result.warnings)
    for column, tolerance in (("sigma", 0.01), ("battery_mw_per_mw", 0.05)):
        # Not every site: a battery's size jumps where a plant only just breaks the limit.
        assert (result.sites.table[column] - in_full[column]).abs().quantile(0.9) < tolerance


def test_unknown_clouds_give_each_site_a_range(sample):
    result = run_tool("ranksites", **on_sample(sample, speed=None, direction=None))
    table = result.table
    assert "assumed" in result.headline
    assert (table["battery_mw_per_mw_low"] < table["battery_mw_per_mw"]).all()
    assert (table["battery_mw_per_mw"] < table["battery_mw_per_mw_high"]).all()


def test_a_weather_file_is_refined_once_for_all_sites(sample):
    plots = [box(-3.2, 39.1, -3.2 + side, 39.1 + side) for side in (0.004, 0.016, 0.008)]
    plant = Features("plots", plots, pd.DataFrame(index=range(3)))
    options = {
        "series": sample.weather,
        "plant": plant,
        "speed": 10,
        "direction": 70,
        "start": "2023-04-01",
        "end": "2023-04-10",
    }
    result = run_tool("ranksites", **options)
    table = result.table
    assert "synthetic" in result.headline
    assert table["feature"].tolist() == [2, 3, 1]
    assert (table["battery_mw_per_mw"] < table["battery_mw_per_mw_high"]).all()
    with pytest.raises(InputError, match=r"interval|coarse"):
        run_tool("ranksites", **options, refine="never")


@pytest.mark.parametrize(
    ("fields", "chosen", "winner"),
    [
        ({"name": ["Small", "Large"], "code": ["s", "l"]}, "CODE", "l"),
        ({"Name": ["Small", "Large"]}, None, "Large"),
        ({"name": ["Farm", "Farm"], "fid": [70, 30]}, None, "Farm (fid 30)"),
        ({"name": ["Small", None], "id": ["a", "b"]}, None, "id b"),
        ({"fid": [7, 7]}, None, "feature 2"),
    ],
)
def test_the_winner_has_a_name_that_finds_it(sample, fields, chosen, winner):
    plots = [box(-3.2, 39.1, -3.2 + side, 39.1 + side) for side in (0.002, 0.01)]
    plant = Features("plots", plots, pd.DataFrame(fields))
    result = run_tool("ranksites", **on_sample(sample, plant=plant, name_field=chosen))
    assert f"{winner} ranks first" in result.headline
    assert result.table.loc[0, ["site_name", "feature"]].tolist() == [winner, 2]
    assert tuple(result.extents.iloc[0]) == plots[1].bounds


def test_a_site_that_just_keeps_the_limit_on_synthetic_detail_may_still_need_a_battery(sample):
    plant = Features("plot", [box(-3.2, 39.1, -3.19, 39.11)], pd.DataFrame(index=[0]))
    options = {"series": sample.weather, "plant": plant, "speed": 10, "direction": 70}
    options.update(start="2023-04-01", end="2023-04-05")
    limit = next(
        limit
        for limit in range(30, 100, 10)
        if not run_tool("ranksites", **options, limit=limit).figures["in_violation"]
    )
    site = run_tool("ranksites", **options, limit=limit).table.iloc[0]
    assert site["battery_mw_per_mw"] == 0
    assert 0 < site["battery_mw_per_mw_high"] < 0.25
    assert site["violations_per_day_high"] > 0


@pytest.mark.parametrize(("step", "told"), [(6, "narrowest site"), (12, "synthetic")])
def test_many_narrow_sites_are_refined_or_warned_at_any_step(sample, tmp_path, step, told):
    series = pd.read_csv(sample.series, index_col=0)[["S01"]].iloc[::step]
    series.to_csv(tmp_path / "coarse.csv")
    plots = [box(-3.2, 39.1, -3.2 + side, 39.1 + side) for side in np.linspace(0.0005, 0.001, 51)]
    plant = Features("plots", plots, pd.DataFrame(index=range(51)))
    result = run_tool("ranksites", **on_sample(sample, plant=plant, series=tmp_path / "coarse.csv", sensors=None))
    assert any(told in warning for warning in result.warnings)


def test_references_that_are_left_out_are_warned_of(sample):
    one, two = (run_tool("ranksites", **on_sample(sample, reference=names)) for names in ("S02", "S02,S01"))
    assert two.figures == one.figures
    assert [warning[:37] for warning in two.warnings if warning not in one.warnings] == [
        "Of the references, only S02 was used."
    ]
