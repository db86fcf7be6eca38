"""What `sitingmap` and `optimizelayout` say of other winds and intervals."""

import numpy as np
import pandas as pd
import pytest

import validate_siting
from solarsmooth.core.output.files import write_product
from support import cloudy, on_sample, product, run_tool


def run(tool, sample, **changes):
    own = {"cells": 60} if tool == "sitingmap" else {"blocks": 9}
    return run_tool(tool, **on_sample(sample, **{"land": sample.land, "reference": "S01", **own, **changes}))


@pytest.fixture(scope="module")
def mapped(sample):
    return run("sitingmap", sample)


@pytest.fixture(scope="module")
def laid_out(sample):
    return run("optimizelayout", sample)


def test_the_best_place_loses_across_the_wind_and_is_warned_of(mapped):
    figures = mapped.figures
    assert figures["best_least_gain_percent"] < -5 < 10 < figures["best_gain_percent"]
    assert any("turns into a loss" in note and "toward or from 160°" in note for note in mapped.warnings)
    assert figures["recommended_mean_gain_percent"] > figures["best_mean_gain_percent"] + 0.5
    assert figures["recommended_least_gain_percent"] > figures["best_least_gain_percent"]
    price = f"{figures['recommended_sigma_percent']:.2f} % instead of {figures['sigma_percent']:.2f} %"
    assert price in mapped.headline


def test_the_gains_are_those_of_a_map_made_for_the_other_wind(sample, mapped):
    table = product("sitingmap", mapped, "OUTPUT_GAINS").set_index(["speed", "toward", "interval_s"])
    for speed, toward, seconds in [(12, 70, 60), (25, 160, 60), (3, 115, 600), (12, 25, 10)]:
        other = run("sitingmap", sample, speed=speed, direction=toward, interval=seconds)
        average, row = np.sqrt(np.nanmean(other.fitting**2)), table.loc[(speed, toward, seconds)]
        assert row["plain_sigma_percent"] == pytest.approx(average, rel=0.02)
        for name, cell in (("best", mapped.best_cell), ("recommended", mapped.recommended_cell)):
            assert row[f"{name}_gain_percent"] == pytest.approx(100 * (1 - other.sigma[cell] / average), abs=0.5)


def test_the_recommended_place_tops_the_band_of_mean_gain(mapped):
    band = list(product("sitingmap", mapped).bands.values())[2][::-1].T
    assert band[mapped.recommended_cell] == band[np.isfinite(mapped.fitting)].max()
    assert band[mapped.recommended_cell] == pytest.approx(mapped.figures["recommended_mean_gain_percent"], abs=0.2)
    (square,) = mapped.prospect.frame.project(product("sitingmap", mapped, "OUTPUT_RECOMMENDED").features)
    assert square.centroid.coords[0] == pytest.approx(mapped.recommended, abs=0.1)


def test_without_existing_plants_no_place_is_recommended(sample):
    result = run("sitingmap", sample, plant=None)
    assert "ecommended" not in result.headline and not result.warnings
    assert result.figures["best_least_gain_percent"] == 0


def test_the_recommended_layout_holds_up_better_and_fits(laid_out):
    best, steady = laid_out.table.iloc[-1], laid_out.steady_table.iloc[-1]
    assert steady["sigma_percent"] > best["sigma_percent"]
    assert steady["mean_gain_percent"] > best["mean_gain_percent"] + 0.5
    assert steady["least_gain_percent"] > best["least_gain_percent"] + 3
    assert laid_out.steady_shapes[-1].intersection(laid_out.free).area == pytest.approx(200_000)
    assert laid_out.table["gain_percent"].to_numpy() == pytest.approx(
        100 * (1 - laid_out.table["over_compact"]), abs=0.1
    )
    assert [note.split()[2] for note in laid_out.warnings] == ["layout", "rectangle"]


@pytest.mark.parametrize(("speed", "toward"), [(12, 160), (25, 25)])
def test_the_layouts_gain_what_smooth_gives_under_other_winds(sample, laid_out, speed, toward):
    table = laid_out.advice.table
    stated = table[(table["speed"] == speed) & (table["toward"] == toward)]
    compact, steady = (
        validate_siting.smoothed(sample, laid_out.prospect, shape, speed, toward, stated["interval_s"])
        for shape in (laid_out.shapes[0], laid_out.steady_shapes[-1])
    )
    assert stated["recommended_gain_percent"].to_numpy() == pytest.approx(100 * (1 - steady / compact), abs=1)


def test_one_block_has_nothing_to_spread(sample):
    result = run("optimizelayout", sample, blocks=1, plant=None)
    assert "No wider layout ramps less" in result.headline and len(result.steady_shapes) == 1


@pytest.mark.parametrize("missing", [{"speed": None, "direction": None}, {"speed": None}, {"direction": None}])
def test_unknown_clouds_give_a_range_that_holds_the_true_ones(sample, mapped, missing):
    result = run("sitingmap", sample, **missing)
    low, high = (result.figures[f"recommended_sigma_percent_{end}"] for end in ("low", "high"))
    assert low < result.figures["recommended_sigma_percent"] < high
    assert 0.99 * low < mapped.sigma[result.recommended_cell] < high
    assert f"from {low:.1f} to {high:.1f} %" in result.headline
    assert "recommended_sigma_percent_low" not in mapped.figures


def test_a_long_motion_table_is_trusted_as_a_climate(sample, tmp_path):
    index = cloudy(32 * 1440, step=60).rename("S01").rename_axis("time")
    index.to_csv(tmp_path / "index.csv")
    starts = index.index[::1440]
    motions = {"start": starts, "end": starts + pd.Timedelta(days=1), "speed": 8, "toward": 60 + np.arange(32) % 20}
    pd.DataFrame(motions).to_csv(tmp_path / "motion.csv", index=False)
    values = {"series": tmp_path / "index.csv", "quantity": "index", "refine": "never", "interval": 120}
    result = run("sitingmap", sample, **values, motion_table=tmp_path / "motion.csv")
    table = result.advice.table
    assert table.loc[table["weight"] > 0, "given_wind"].tolist() == [True, True]
    assert "on average over ramp intervals" in result.headline
    assert not any("toward or from" in note for note in result.warnings)
    write_product(product("sitingmap", result, "OUTPUT_REPORT"), tmp_path / "report.html")
    assert "trusted as the site" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_recommended_combiners_gain_more_in_other_measured_hours(shared):
    gains = validate_siting.out_of_sample(validate_siting.NETWORKS["Plant 1"], intervals=[60], sizes=[5])
    unseen = gains[gains["hour"] == "other hours"]
    assert unseen["recommended"].mean() > max(unseen["best"].mean() + 3, 8)


def test_a_price_too_small_to_show_is_not_named(mapped):
    assert "Both have the same σ" in mapped.advice.recommendation("here", 15.094, 15.088)
    assert "a σ of 0.54 % instead of 0.46 %" in mapped.advice.recommendation("here", 0.54, 0.46)
