"""The report of rampcompliance, for an hour, a day and a season."""

import numpy as np
import pandas as pd
import pytest

from solarsmooth.core.output.html import render
from solarsmooth.core.output.products import Plot
from solarsmooth.core.plots.canvas import new_figure
from solarsmooth.core.solar.sun import clear_sky
from support import cloudy, on_sample, product, run_tool


def report_of(**values):
    result = run_tool("rampcompliance", **values)
    return result, product("rampcompliance", result, "OUTPUT_REPORT")


def section(report, start):
    (found,) = [each for each in report.sections if each.title.startswith(start)]
    return found


def drawn(plot):
    figure = new_figure(9, plot.height)
    plot.draw(figure)
    return figure.axes


def test_an_hour_is_drawn_in_megawatts_and_without_a_single_cell(sample):
    result, report = report_of(**on_sample(sample, total_capacity=24))
    assert not [each for each in report.sections if each.title.startswith("Violations by")]
    power, flow, charge = drawn(section(report, "Power and battery"))
    assert power.lines[0].get_ydata().max() == pytest.approx(24 * result.power.max())
    assert np.abs(flow.lines[0].get_ydata()).max() == pytest.approx(result.figures["battery_mw"], rel=0.02)
    held, lowest, highest = (np.array(line.get_ydata()) for line in charge.lines)
    assert (lowest[0], highest[0]) == pytest.approx(np.array([0.1, 0.9]) * result.figures["battery_mwh"])
    assert lowest[0] - 1e-9 <= held.min() < held.max() <= highest[0] + 1e-9
    assert np.ptp(drawn(section(report, "The largest violation"))[0].get_xlim()) * 1440 == pytest.approx(15, abs=0.1)
    for title, x in (("Battery against compliance", 100), ("Battery against the limit", 10)):
        curve, chosen = drawn(section(report, title))[0].lines
        assert chosen.get_xydata()[0] == pytest.approx([x, result.figures["battery_mw"]])
        assert np.isclose(curve.get_xydata(), chosen.get_xydata(), rtol=0.02).all(axis=1).any()
    page = render(report)
    order = ("The record holds only", "39.09", "no more than 10 % of the capacity (2.4 MW)", "<h2>Method", "SHA-256")
    assert [page.index(text) for text in order] == sorted(page.index(text) for text in order)


def test_unknown_clouds_give_a_range_and_no_arrow(sample):
    result, report = report_of(**on_sample(sample, speed=None, direction=None, total_capacity=24))
    low, high = map(float, report.key_figures[0].detail.removesuffix(" MW").split(" to "))
    assert (low, high) == pytest.approx((result.figures["battery_mw_low"], result.figures["battery_mw_high"]), rel=0.01)
    assert list(section(report, "How far").rows["Cloud speed (m/s)"]) == [3, 10, 25]
    assert not drawn(section(report, "The site"))[0].get_title("left")


def test_without_violations_or_capacity(sample):
    _, report = report_of(**on_sample(sample, limit=300))
    assert report.key_figures[0].value == "None needed"
    assert [each.title for each in report.sections if isinstance(each, Plot)] == [
        "The site",
        "The power on 2024-06-15",
        "Clipping that hourly models miss",
    ]
    assert "For each MW" in section(report, "The power").caption


@pytest.mark.parametrize(("days", "title"), [(1, "hour"), (3, "day and hour"), (50, "month and hour")])
def test_the_worst_day_and_the_pattern_of_violations(days, title, sample, tmp_path):
    times = pd.date_range("2024-05-01 00:00+00:00", periods=days * 1440, freq="min")
    index, first = np.ones(len(times)), days // 2 * 1440 + 600
    index[first : first + 240] = cloudy(2400).to_numpy()[::10]
    pd.DataFrame({"time": times, "ghi": index * clear_sky(times, (-3.2, 39.1))}).to_csv(tmp_path / "s.csv", index=False)
    _, report = report_of(series=tmp_path / "s.csv", plant=sample.plant, speed=15, direction=90, refine="never")
    assert section(report, "Violations by").title == f"Violations by {title}"
    assert section(report, "The worst day" if days > 1 else "Power and").title.endswith(f"{times[first]:%Y-%m-%d}")
    assert render(report).count("<img") == 7


def test_beyond_the_validated_size_the_wvm_stands_beside_each_key_figure(sample, tmp_path):
    (tmp_path / "plant.csv").write_text(
        'wkt\n"POLYGON((-3.23 39.08, -3.17 39.08, -3.17 39.12, -3.23 39.12, -3.23 39.08))"'
    )
    result, report = report_of(**on_sample(sample, plant=tmp_path / "plant.csv", total_capacity=900, limit=5))
    size, rest = report.key_figures[0].detail.split("; ")[-1].split(" ", 1)
    assert (float(size), rest) == (pytest.approx(result.figures["wvm_battery_mw"], rel=0.01), "MW by the WVM")
