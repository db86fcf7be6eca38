import numpy as np
import pandas as pd
import pytest
from shapely.affinity import rotate, translate
from shapely.geometry import LineString, MultiPolygon, Point, box

from solarsmooth import core
from solarsmooth.core.geometry.features import Features
from solarsmooth.core.geometry.pair_sums import pair_sums
from solarsmooth.core.models.covariance import Climate
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.options.plant import PlantInputs
from solarsmooth.core.progress import SILENT
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.series import metrics
from solarsmooth.core.study.site import load_site
from support import cloudy, on_sample, product, run_tool

CLOUDS = {"speed": 10, "direction": 70}


def points(xy, **fields):
    return Features("points", [Point(place) for place in xy], pd.DataFrame(fields, index=range(len(xy))), False)


@pytest.mark.parametrize("model", ["unified", "wvm"])
@pytest.mark.parametrize("count", [9, 1000])
def test_far_apart_and_coincident(model, count):
    for spacing, rov in ((2e6, count**-0.5), (0, 1)):
        table = run_tool("fleet", plant=points(np.outer(np.arange(count), [0, spacing])), model=model, **CLOUDS).table
        assert table["rov"].tolist() == pytest.approx([rov] * 5, rel=1e-3)


@pytest.mark.parametrize("seconds", [10, 60, 900, 3600])
def test_a_subset_of_the_uk_matches_the_exact_pair_sum(data, seconds):
    site = load_site(
        PlantInputs(plant=read_features(data / "fleet/uk_rooftops.csv").take(np.arange(0, 24000, 12)), capacity="kwp")
    )
    xy, weights, climate = (
        site.plant.centres,
        site.plant.weights,
        Climate.typical(seconds, core.CloudMotion(10, 70), Tuning()),
    )
    (sums,), _ = pair_sums(xy, weights, [climate.correlation])
    exact = climate.correlation(xy[:, None] - xy) @ weights
    assert weights @ sums == pytest.approx(weights @ exact, rel=0.005)
    assert np.abs(sums - exact) @ weights < 0.02 * (weights @ exact)


def test_groups_feeders_and_shares():
    layer = points([(0, 0), (0, 0), (0, 1e6), (1e6, 1e6)], feeder=["a", "a", "b", "b"], kw=[1, 1, 1, 1])
    areas = Features("areas", [box(-1, -1, 1, 1), box(-1, 5e5, 2e6, 2e6)], pd.DataFrame(index=[0, 1]), False)
    for grouping in ({"group": "feeder"}, {"feeders": areas}):
        result = run_tool("fleet", plant=layer, **grouping, **CLOUDS)
        assert result.groups["equivalent_sites"].tolist() == pytest.approx([16 / 6, 1, 2], rel=1e-3)
        assert result.shares.tolist() == pytest.approx([1 / 3, 1 / 3, 1 / 6, 1 / 6], rel=1e-3)


def test_the_fleet_series_has_the_tables_ramps(sample):
    result = run_tool("fleet", **on_sample(sample, plant=sample.sensors))
    index = product("fleet", result, "OUTPUT_SERIES")["plant_index"].to_numpy()
    assert metrics.ramp_sigma(index, 60) == pytest.approx(result.groups["sigma"].iloc[0], rel=0.03)


def polygons(shapes, **fields):
    return Features("polygons", shapes, pd.DataFrame(fields, index=range(len(shapes))), False)


def tiles(count, side):
    return [box(x, y, x + side, y + side) for x, y in side * np.indices((count, count)).reshape(2, -1).T]


SHAPES = {
    "square": box(0, 0, 1400, 1400),
    "strip": box(0, 0, 3000, 40),
    "parts": MultiPolygon([box(0, 0, 300, 300), box(2000, 0, 2100, 500), box(0, 900, 50, 950)]),
    "closed line": LineString([(0, 0), (900, 0), (900, 200), (0, 600), (0, 0)]),
}


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    """Four hours of clear-sky index, and a motion table that changes halfway."""
    folder = tmp_path_factory.mktemp("fleet")
    index = cloudy(4 * 3600)
    index.rename_axis("time").to_csv(folder / "index.csv")
    starts = index.index[[0, 7200]]
    motions = {"start": starts, "end": starts + pd.Timedelta(hours=2), "speed": [6, 16], "toward": [20, 100]}
    pd.DataFrame(motions).to_csv(folder / "motion.csv", index=False)
    return {"series": folder / "index.csv", "quantity": "index"}


def sigmas(result):
    """The σ of the whole fleet's ramps at 10 and 60 s: of its table, and of its series."""
    index = result.smoothing(SILENT).index
    return result.table["sigma"][:2].to_numpy(), np.array([metrics.ramp_sigma(index, lag) for lag in (10, 60)])


@pytest.mark.parametrize("model", ["unified", "wvm"])
@pytest.mark.parametrize("clouds", ["known", "changing", "unknown"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_fleet_of_one_equals_smooth(record, shape, clouds, model):
    table = {"motion_table": record["series"].with_name("motion.csv")}
    values = {"plant": polygons([SHAPES[shape]]), "model": model, **record}
    values.update({"known": CLOUDS, "changing": table, "unknown": {}}[clouds])
    fleet, smooth = run_tool("fleet", **values), run_tool("smooth", **values)
    assert np.array_equal(fleet.smoothing(SILENT).index, smooth.index)
    assert fleet.table["sigma"][:2].tolist() == pytest.approx(smooth.ramps["plant_sigma"][[10, 60]].tolist(), rel=0.05)
    assert fleet.figures["equivalent_sites"] == pytest.approx(smooth.figures["plant_rov"] ** -2, rel=0.1)


@pytest.mark.parametrize("model", ["unified", "wvm"])
@pytest.mark.parametrize("count", [2, 10])
def test_a_polygon_cut_into_pieces_equals_the_whole(count, model):
    whole, cut = (run_tool("fleet", plant=polygons(tiles(n, 1400 / n)), model=model, **CLOUDS) for n in (1, count))
    assert cut.table["rov"].tolist() == pytest.approx(whole.table["rov"].tolist(), rel=0.01)
    assert cut.shares == pytest.approx(cut.shares[::-1], abs=0.1 / count**2)


def test_far_apart_polygons_keep_their_own_smoothing():
    sides, capacity = [20, 300, 2000], np.array([1, 2, 3])
    shapes = [box(0, n * 1e6, side, n * 1e6 + side) for n, side in enumerate(sides)]
    alone = np.array([run_tool("fleet", plant=polygons([shape]), **CLOUDS).figures["rov"] for shape in shapes])
    result = run_tool(
        "fleet", plant=polygons(shapes, kw=capacity, name=list("abc")), capacity="kw", group="name", **CLOUDS
    )
    variances = (alone * capacity / capacity.sum()) ** 2
    assert result.groups["rov"].tolist() == pytest.approx([variances.sum() ** 0.5, *alone], rel=0.005)
    assert result.shares == pytest.approx(variances / variances.sum(), rel=0.01)


def test_each_group_gets_its_own_median_wind():
    strip = SHAPES["strip"]
    layer = polygons(
        [strip, translate(rotate(strip, 45), 1e5), box(0, 1e5, 9, 1e5 + 9)], name=list("abc"), kw=[1, 1, 0]
    )
    rovs = run_tool("fleet", plant=layer, group="name", capacity="kw").groups["rov"].tolist()
    alone = run_tool("fleet", plant=polygons([strip])).figures
    assert rovs[1:3] == pytest.approx([alone["rov"]] * 2, rel=0.02) and np.isnan(rovs[3])
    assert alone["rov_low"] < alone["rov"] < alone["rov_high"]


def test_a_large_point_is_said_to_have_no_area():
    for megawatts, is_warned in ((0.01, False), (100, True)):
        result = run_tool("fleet", plant=points([(0, 0)], mw=[megawatts]), capacity="mw", **CLOUDS)
        assert result.figures["rov"] == pytest.approx(1)
        assert any("has no area" in warning for warning in result.warnings) == is_warned


@pytest.mark.parametrize("places", [[(2100, 0)], [(5000, 0), (0, 9000), (-30_000, 100)]])
def test_table_and_series_agree_for_roofs_beside_a_large_plant(record, places):
    shapes = [box(0, 0, 2000, 2000), *(box(x, y, x + 15, y + 15) for x, y in places)]
    layer = polygons(shapes, kw=np.ones(len(shapes)))
    table, series = sigmas(run_tool("fleet", plant=layer, capacity="kw", speed=3, direction=70, **record))
    assert series == pytest.approx(table, rel=0.015)
