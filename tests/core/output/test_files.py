"""What other programs make of our CSV and GeoJSON files."""

import codecs
import csv
import json

import pandas as pd
import pytest
from shapely.geometry import GeometryCollection, LinearRing, MultiPolygon, Point, Polygon, box, shape

from solarsmooth import core
from solarsmooth.core.geometry.features import Features
from solarsmooth.core.output.files import write_product
from solarsmooth.core.output.products import Layer, Style
from solarsmooth.core.reading.tables import read_table
from support import example, on_sample


def windings(file):
    """For each polygon in a GeoJSON file, whether each of its rings runs counter-clockwise."""
    shapes = [shape(feature["geometry"]) for feature in json.loads(file.read_text())["features"]]
    parts = [part for each in shapes for part in getattr(each, "geoms", [each]) if isinstance(part, Polygon)]
    return [[ring.is_ccw for ring in (part.exterior, *part.interiors)] for part in parts]


@pytest.mark.parametrize("outer", [True, False])
@pytest.mark.parametrize("inner", [True, False])
def test_rings_follow_rfc_7946(tmp_path, outer, inner):
    holed = Polygon(LinearRing(box(0, 0, 3, 3, outer).exterior), [box(1, 1, 2, 2, inner).exterior])
    shapes = [holed, MultiPolygon([holed, box(5, 5, 6, 6, inner)]), GeometryCollection([holed, Point(9, 9)])]
    layer = Layer(Features("a", shapes, pd.DataFrame({"n": range(3)}), True), Style("plain"))
    write_product(layer, tmp_path / "a.geojson")
    assert windings(tmp_path / "a.geojson") == [[True, False], [True, False], [True], [True, False]]
    written = [shape(feature["geometry"]) for feature in json.loads((tmp_path / "a.geojson").read_text())["features"]]
    assert [each.area for each in written] == [8, 9, 8]


def test_the_samples_rings_follow_it_too(sample):
    assert windings(sample.plant) == [[True]] * 6
    assert windings(sample.land) + windings(sample.outline) == [[True, False], [True]]


@pytest.mark.parametrize("tool", ["cloudmotion", "weathermotion"])
def test_our_own_words_need_no_mark(sample, tmp_path, tool):
    result = core.run(tool, **example(tool, sample))
    assert not all(table.to_csv().isascii() for table in result.tables.values())
    result.save(tmp_path, skip=["report.html"])
    for file in tmp_path.glob("*.csv"):
        if file.name == "seasonal.csv":  # its labels stay as they were released
            assert file.read_bytes().startswith(b"season,") and "–" in file.read_text(encoding="utf-8")
        else:
            assert file.read_bytes().isascii()
    with (tmp_path / "motion.csv").open(encoding="utf-8") as file:
        assert next(csv.reader(file))[0] == result.tables["motion"].columns[0]


@pytest.mark.parametrize(
    ("site", "message", "written"),
    [
        ("South", "σ falls at 70°, 5–9 W/m²", 'site,message\nSouth,"sigma falls at 70 deg, 5-9 W/m2"\n'),
        ("South", "−5°", "site,message\nSouth,'-5 deg\n"),
        ("Tilt 25°", "at 70°", "\ufeffsite,message\nTilt 25°,at 70°\n"),
        ("South", "北京.csv at 70°", "\ufeffsite,message\nSouth,北京.csv at 70°\n"),
    ],
)
def test_a_file_is_ascii_or_marked(tmp_path, site, message, written):
    write_product(pd.DataFrame({"site": [site], "message": [message]}), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes() == written.encode()
    assert pd.read_csv(tmp_path / "a.csv")["site"].tolist() == [site]
    assert read_table(tmp_path / "a.csv", "sites")["site"].tolist() == [site]


def test_a_marked_series_is_read_back(sample, tmp_path):
    series = pd.read_csv(sample.series, parse_dates=["time"]).assign(**{"温度 °C": 20.0})
    write_product(series, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes().startswith(codecs.BOM_UTF8 + b"time,")
    marked = core.run("smooth", **on_sample(sample, series=tmp_path / "a.csv"))
    assert marked.headline == core.run("smooth", **on_sample(sample)).headline
