"""The allowance for the smoothing model's own error in the ranges of `rampcompliance` and `ranksites`."""

import math

import pandas as pd
import pytest

import measured
from measured_decisions import RANGED, Record, held, trials
from solarsmooth.core.models.accuracy import ModelError
from solarsmooth.core.output.html import render
from solarsmooth.core.study.spread import ranges
from support import example, on_sample, product, run_tool

POWER, ENERGY = "battery_mw_per_mw", "battery_mwh_per_mw"


def range_of(ramp, limit):
    case = pd.DataFrame([{"ramp": ramp, "limit": limit, "violations": 100, POWER: ramp - limit, ENERGY: 0.05}])
    return ranges(case, case, None, 2, ModelError(lasting=0.06, chance=0.08, counts=0.2))


def test_the_error_moves_the_hardest_ramp_and_counts_most_near_the_limit():
    far, near = range_of(0.6, 0.1), range_of(0.6, 0.58)
    softest, hardest = 0.6 * math.exp(-0.1), 0.6 * math.exp(0.1)
    assert far[POWER] == pytest.approx((softest - 0.1, hardest - 0.1))
    assert far[ENERGY][1] == pytest.approx(0.05 * math.exp(math.hypot(0.2, 1.5 * math.log((hardest - 0.1) / 0.5))))
    assert far["violations"] == (80, 125)
    assert near[POWER] == pytest.approx((0, hardest - 0.58))
    assert near["violations"][0] == 0
    assert near["violations"][1] > 200
    assert range_of(0.6, 0.6 - 1e-9)["violations"][1] < 300


def test_known_clouds_give_a_range_that_the_report_explains(sample):
    result = run_tool("rampcompliance", **on_sample(sample))
    figures = result.figures
    for name in ("violations", POWER, ENERGY):
        assert figures[f"{name}_low"] < figures[name] < figures[f"{name}_high"]
    span = result.span(figures[f"{POWER}_low"], figures[f"{POWER}_high"])
    assert f"With the model's error the battery is {span} MW" in result.headline
    report = render(product("rampcompliance", result, "OUTPUT_REPORT"))
    assert f"The ranges allow {100 * result.model_error.ramp:.0f} %" in report


def test_a_plant_that_barely_keeps_the_limit_is_not_called_good(sample):
    hardest = 100 * run_tool("rampcompliance", **on_sample(sample)).cases["ramp"].iloc[0]
    barely, well = (run_tool("rampcompliance", **on_sample(sample, limit=hardest * by)) for by in (1.02, 1.5))
    assert barely.figures["violations"] == well.figures["violations"] == 0
    assert "Within the model's error it may need up to" in barely.headline
    assert "central clouds" not in barely.headline
    assert "may need" not in well.headline


def test_ranked_sites_have_the_range_too(sample):
    table = run_tool("ranksites", **example("ranksites", sample)).table
    assert (table[f"{POWER}_low"] < table[POWER]).all()
    assert (table[POWER] < table[f"{POWER}_high"]).all()


@pytest.mark.usefixtures("shared")
def test_the_ranges_hold_about_four_in_five_of_a_measured_plant():
    records = [Record.of_case(measured.Case.named(f"plant1-{hour}")) for hour in "abc"]
    table = pd.concat([trials(record, [("unified", 1)], 0.1) for record in records], ignore_index=True)
    assert held(table)[list(RANGED)].mean().between(0.7, 0.92).all()
    assert held(table, chance=0)[POWER].mean() < 0.7
