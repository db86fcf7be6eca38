import numpy as np
import pytest

from measured import rmse
from solarsmooth import core
from support import on_sample, run_tool


def test_a_table_blends_its_windows_and_names_the_unreliable(sample, tmp_path):
    (tmp_path / "motion.csv").write_text(
        "start,end,speed,toward,reliable,format_version\n"
        "2024-06-15T12:00+02:00,2024-06-15T12:20+02:00,12,70,True,1\n"
        "2024-06-15T12:20+02:00,2024-06-15T12:40+02:00,1,1,False,1\n"
        "2024-06-15T12:40+02:00,2024-06-15T13:00+02:00,6,160,True,1\n"
    )
    blended = run_tool("smooth", **on_sample(sample, speed=None, motion_table=tmp_path / "motion.csv"))
    first, last = (run_tool("smooth", **on_sample(sample, speed=v, direction=d)).index for v, d in ((12, 70), (6, 160)))
    assert rmse(blended.index[:1750], first[:1750]) + rmse(blended.index[1850:], last[1850:]) < 1e-9
    assert np.abs(np.diff(blended.index)).max() <= 1.1 * max(np.abs(np.diff(first)).max(), np.abs(np.diff(last)).max())
    assert any("1 of 3 windows are unreliable" in warning for warning in blended.warnings)


@pytest.mark.parametrize(
    ("row", "kept"),
    [
        ("4,200,1", True),
        ("65,200,5", True),
        ("4,200,3", False),  # too rough to rule anything out
        ("14,200,0.1", False),  # near enough
        ("0.5,200,0.01", False),  # too slow to be believed
        ("4,9999,1", False),
        ("4,200,", False),
    ],
)
def test_an_unreliable_window_keeps_a_speed_that_rules_out_its_neighbours(sample, tmp_path, row, kept):
    (tmp_path / "motion.csv").write_text(
        "start,end,reliable,speed,toward,speed_error\n"
        f"2024-06-15T12:00+02:00,2024-06-15T12:30+02:00,False,{row}\n"
        "2024-06-15T12:30+02:00,2024-06-15T13:00+02:00,True,22,70,1\n"
        "2024-06-15T15:00+02:00,2024-06-15T15:30+02:00,True,4,70,1\n"
    )
    result = run_tool("smooth", **on_sample(sample, speed=None, motion_table=tmp_path / "motion.csv"))
    assert result.setup.schedule.motions[0].toward == (200 if kept else 70)
    assert any("their own rough motion" in warning for warning in result.warnings) == kept


def test_a_slow_morning_does_not_get_the_afternoons_fast_clouds(data, tmp_path):
    files = {"sensors": data / "oahu/sensors.csv", "series": data / "oahu/ghi_2010-03-21.csv.gz"}
    core.run("cloudmotion", **files).save(tmp_path, skip=["report.html"])
    estimated, stored = (
        run_tool("smooth", **files, plant=files["sensors"], reference="DH4", **motion).setup.schedule
        for motion in ({"estimate": True}, {"motion_table": tmp_path / "motion.csv"})
    )
    assert estimated.motions[0].speed < 6 and estimated.motions[-1].speed > 18
    assert stored.starts == estimated.starts
