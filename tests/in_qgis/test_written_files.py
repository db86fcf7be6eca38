"""What other programs make of the CSV and GeoJSON files that QGIS writes for us."""

import codecs
import json
import resource

import pandas as pd
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsVectorLayer
from shapely.geometry import MultiPolygon, Polygon, box, shape

from solarsmooth.core.geometry.features import Features
from solarsmooth.core.output.files import write_product
from solarsmooth.core.output.products import Layer, Style
from solarsmooth.gis.writing import LayerWriter


def write(path, crs=None, **fields):
    holed = Polygon(box(0, 0, 3, 3, ccw=False).exterior, [box(1, 1, 2, 2, ccw=True).exterior])
    shapes = [MultiPolygon([holed, box(5, 5, 6, 6, ccw=False)])]
    layer = Layer(Features("a", shapes, pd.DataFrame([fields]), True), Style("plain"))
    LayerWriter(layer, crs, QgsCoordinateTransformContext()).write(path, "a")
    return layer


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32631"])
def test_rings_follow_rfc_7946(qgis_app, tmp_path, crs):
    write(tmp_path / "a.geojson", QgsCoordinateReferenceSystem(crs), name="a")
    parts = shape(json.loads((tmp_path / "a.geojson").read_text())["features"][0]["geometry"]).geoms
    assert [[ring.is_ccw for ring in (part.exterior, *part.interiors)] for part in parts] == [[True, False], [True]]


@pytest.mark.parametrize(("name", "marked", "reason"), [("South", False, "2 deg"), ("Süd 北京", True, "2°")])
def test_csv_files_are_marked_like_the_cores_and_read_back(qgis_app, tmp_path, name, marked, reason):
    write_product(write(tmp_path / "layer.csv", name=name, reason="2°").table, tmp_path / "table.csv")
    for file in (tmp_path / "layer.csv", tmp_path / "table.csv"):
        assert file.read_bytes().startswith(codecs.BOM_UTF8) == marked
        assert pd.read_csv(file)["name"].tolist() == [name]
        for source, provider in ((str(file), "ogr"), (f"{file.as_uri()}?type=csv&geomType=none", "delimitedtext")):
            layer = QgsVectorLayer(source, "a", provider)
            assert [(row["name"], row["reason"]) for row in layer.getFeatures()] == [(name, reason)]


@pytest.mark.parametrize("missing", [2, 100])
def test_a_csv_file_that_is_cut_short_is_noticed(qgis_app, tmp_path, missing):
    """GDAL does not report that the last rows found no room."""
    layer = Layer(Features("a", [box(0, 0, 1, 1)] * 50, pd.DataFrame({"n": ["x" * 20] * 50}), True), Style("plain"))
    writer = LayerWriter(layer, None, QgsCoordinateTransformContext())
    writer.write(tmp_path / "whole.csv", "a")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, ((tmp_path / "whole.csv").stat().st_size - missing, limits[1]))
    try:
        with pytest.raises(OSError, match="incomplete"):
            writer.write(tmp_path / "cut.csv", "a")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
