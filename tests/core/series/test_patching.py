import numpy as np
import pytest

from solarsmooth.core.series.patching import patched
from support import cloudy, on_sample, run_tool


def test_a_gap_gets_the_image_of_what_came_before_tilted_to_its_far_side():
    index = np.array([np.nan, 1, 1, 3, 1, np.nan, np.nan, 4, np.nan])
    assert patched(index, 1) == pytest.approx([np.nan, 1, 1, 3, 1, 4, 3, 4, np.nan], nan_ok=True)
    assert np.isnan(index).sum() == 4


def test_a_night_is_neither_patched_nor_mirrored():
    index = np.array([9, 9, np.nan, np.nan, np.nan, 1, np.nan, np.nan, 4])
    assert patched(index, 1800) == pytest.approx([9, 9, np.nan, np.nan, np.nan, 1, 2, 3, 4], nan_ok=True)


@pytest.mark.parametrize(("every", "gap"), [(40, 10), (120, 30), (600, 20)])
def test_gaps_leave_the_siting_tools_figures_as_they_are(sample, tmp_path, every, gap):
    whole = cloudy(6 * 3600).rename("S01").rename_axis("time")
    found = []
    for name, index in (("whole", whole), ("gappy", whole[np.arange(len(whole)) % every >= gap])):
        index.to_csv(tmp_path / f"{name}.csv")
        values = on_sample(sample, series=tmp_path / f"{name}.csv", quantity="index")
        mapped = run_tool("sitingmap", **values, land=sample.land, cells=40).figures
        found.append([mapped["sigma_percent"], run_tool("placesensors", **values, count=1).figures["rmse"]])
    assert found[1] == pytest.approx(found[0], rel=0.06)


@pytest.mark.parametrize(("every", "gap"), [(40, 10), (120, 30)])
def test_gaps_leave_a_fleets_table_as_it_is(sample, tmp_path, every, gap):
    whole = cloudy(6 * 3600).rename("S01").rename_axis("time")
    found = []
    for name, index in (("whole", whole), ("gappy", whole[np.arange(len(whole)) % every >= gap])):
        index.to_csv(tmp_path / f"{name}.csv")
        values = on_sample(sample, series=tmp_path / f"{name}.csv", quantity="index", speed=3)
        found.append(run_tool("fleet", **values).table["sigma"].to_numpy()[:2])
    assert found[1] == pytest.approx(found[0], rel=0.06)
