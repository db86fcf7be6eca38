import math
from types import SimpleNamespace

import pandas as pd
import pytest

from solarsmooth.core.errors import InputError
from solarsmooth.core.output.html import render
from solarsmooth.core.study.spread import ranges
from support import hourly_weather, product, run_tool, write_epw


@pytest.fixture
def epw(tmp_path):
    return write_epw(tmp_path / "site.epw", days=2)


@pytest.fixture
def minutes(tmp_path):
    hourly_weather(days=1, step=60)["ghi"].to_csv(tmp_path / "minutes.csv")
    return tmp_path / "minutes.csv"


def test_a_weather_file_and_an_outline_give_a_battery(sample, epw):
    result = run_tool("rampcompliance", series=epw, plant=sample.plant, total_capacity=24)
    figures = result.figures
    assert result.headline.startswith("To keep a limit of 10 % in 1 min, the plant needs a battery of about")
    assert "synthetic detail under 1 h means" in result.headline
    assert [warning for warning in result.warnings if "sensor" in warning and "four or more" not in warning] == []
    powers = 24 * pd.concat([result.cases, result.draws])["battery_mw_per_mw"]
    assert 0 <= figures["battery_mw_low"] <= powers.min() < powers.max() <= figures["battery_mw_high"] <= 24
    ramps = result.draws["ramp"]
    assert ramps.min() < ramps[0] < ramps.max()
    report = render(product("rampcompliance", result, "OUTPUT_REPORT"))
    assert "(synthetic)" in report
    assert "its hardest ramp is the median" in report
    assert "as measured" not in report


def test_the_seed_decides_the_detail(sample, epw):
    values = {"series": epw, "plant": sample.plant, "speed": 10, "direction": 0}
    first, again, other = (run_tool("smooth", **values, seed=seed).figures for seed in (1, 1, 2))
    assert first == again != other


def test_the_range_adds_errors_in_quadrature_and_stops_at_the_capacity():
    def rows(*ramps):
        table = pd.DataFrame({"ramp": ramps, "limit": 0.1, "battery_mwh_per_mw": 0.05})
        return table.assign(battery_mw_per_mw=(table["ramp"] - 0.1).clip(0), violations=100 * (table["ramp"] > 0.1))

    synthetic = SimpleNamespace(error=0.04, violation_error=0.2)
    found = ranges(rows(0.3, 0.99), rows(0.5 * math.exp(-0.03), 0.5, 0.5 * math.exp(0.03)), synthetic, 2)
    assert found["battery_mw_per_mw"] == pytest.approx((0.3 * math.exp(-0.05) - 0.1, 0.9))
    assert found["violations"] == (81, 123)
    near_miss = ranges(rows(0.099), rows(0.099), synthetic, 2)
    assert near_miss["battery_mw_per_mw"] == pytest.approx((0, 0.099 * math.exp(0.04) - 0.1))
    assert near_miss["violations"] == (0, 1)


def test_told_not_to_refine_it_warns_or_refuses(sample, minutes, epw):
    result = run_tool("rampcompliance", series=minutes, plant=sample.plant, speed=10, direction=0, refine="never")
    assert len(result.power) == 1440
    assert "too small" in result.headline
    with pytest.raises(InputError, match="have this one refined"):
        run_tool("rampcompliance", series=epw, plant=sample.plant, refine="never")


@pytest.mark.parametrize("tool", ["sitingmap", "optimizelayout", "placesensors", "fleet", "smooth"])
def test_a_weather_file_is_refined_and_the_headline_says_so(tool, sample, epw):
    land = {"land": sample.land} if tool in ("sitingmap", "optimizelayout") else {}
    result = run_tool(tool, series=epw, plant=sample.plant, speed=10, direction=0, **land)
    assert "synthetic detail" in result.headline
    assert not any("too coarse" in warning for warning in result.warnings)


@pytest.mark.parametrize("tool", ["smooth", "fleet"])
def test_a_plain_table_keeps_its_rows_and_is_told_the_mend(tool, sample, minutes):
    values = {"series": minutes, "plant": sample.plant, "speed": 10, "direction": 0}
    kept = run_tool(tool, **values)
    assert len(product(tool, kept, "OUTPUT_SERIES")) == 1440
    assert any("% too small" in warning and "--refine always" in warning for warning in kept.warnings)
    assert len(product(tool, run_tool(tool, **values, refine="always"), "OUTPUT_SERIES")) >= 6 * 1440


def test_a_fleet_is_refined_for_ramps_shorter_than_the_step(sample, minutes):
    assert run_tool("fleet", series=minutes, plant=sample.plant, interval=10).figures["interval_s"] == 10


def test_a_typical_year_shows_no_year(data, sample):
    values = {"series": data / "resource/NLD_Amsterdam062400_IWEC.epw", "start": "1990-06-10", "end": "1990-06-13"}
    result = run_tool("rampcompliance", **values, plant=sample.plant, speed=10, direction=0)
    report = product("rampcompliance", result, "OUTPUT_REPORT")
    shown = [report.headline, *report.inputs.values()]
    for section in report.sections:
        shown += [str(getattr(section, part, "")) for part in ("title", "caption", "rows", "table")]
    assert "10 June" in " ".join(shown)
    assert "1990" not in " ".join(shown)


def test_an_hourly_outage_is_not_said_to_be_filled(sample, tmp_path):
    ghi = hourly_weather(days=2)["ghi"]
    brightest, second = ghi.nlargest(2).index
    ghi[brightest], ghi[second] = 0, math.nan
    ghi.to_csv(tmp_path / "hours.csv")
    said = " ".join(
        run_tool("smooth", series=tmp_path / "hours.csv", plant=sample.plant, speed=10, direction=0).warnings
    )
    assert "full daylight counted as missing" in said
    assert "1 missing value stayed missing" in said
    assert "were filled" not in said
    assert "a 700 m plant's large one-minute ramps are about 98 % too small" in said


def test_the_headline_battery_is_the_middle_one_of_the_draws(sample):
    week = {"start": "2023-05-08", "end": "2023-05-15", "speed": 10, "direction": 60, "control": "unsteered"}
    powers = run_tool("rampcompliance", series=sample.weather, plant=sample.outline, **week).draws["battery_mw_per_mw"]
    assert powers.min() < powers.iloc[0] < powers.max()
    assert powers.iloc[0] == pytest.approx(powers.median(), rel=0.05)  # the draw is chosen before sizing
