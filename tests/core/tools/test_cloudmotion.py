import re

import numpy as np
import pandas as pd
import pytest

import measured
from solarsmooth.core.command.cli import main
from support import flags, on_sample, product, run_tool


def test_the_written_table_gives_what_estimating_does(sample, tmp_path):
    assert (
        main(
            [
                "cloudmotion",
                *flags({"sensors": sample.sensors, "series": sample.series, "window": 30, "output": tmp_path}),
            ]
        )
        == 0
    )
    assert len(pd.read_csv(tmp_path / "motion.csv")) == 3
    read = run_tool("smooth", **on_sample(sample, motion_table=tmp_path / "motion.csv"))
    assert np.allclose(read.index, run_tool("smooth", **on_sample(sample, estimate=True, window=30)).index, atol=1e-5)
    assert read.setup.scene.motion.speed == pytest.approx(12, rel=0.06)


@pytest.mark.parametrize("window", [None, 30])
def test_the_headline_and_report_give_the_90_percent_interval(sample, window):
    result = run_tool("cloudmotion", sensors=sample.sensors, series=sample.series, window=window)
    reach = 1.645 * result.table[["speed_error", "toward_error"]]
    stated = re.search(r"±([\d.]+) m/s and ±([\d.]+)°", result.headline).groups()
    assert "90 % interval" in result.headline
    assert np.array(stated, float) == pytest.approx(reach.median().to_numpy(), abs=0.05)
    rows = product("cloudmotion", result, "OUTPUT_REPORT").sections[-1].rows
    assert rows.filter(like="±").to_numpy() == pytest.approx(reach.to_numpy(), abs=0.05)


def test_oahu_in_windows(shared):
    assert np.abs(measured.OahuDay("2010-03-24").ramp_errors("unified")).max() < 10


def test_unsteady_hours_are_flagged_or_predict_well(shared):
    day = measured.OahuDay("2010-03-21")
    hours = [day.hour(hour) for hour in (10, 12, 14)]
    assert [row["reliable"] for row, _ in hours] == [False, False, True]
    assert hours[-1][1] < 0.9
