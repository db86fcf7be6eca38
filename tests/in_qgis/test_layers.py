import numpy as np
import pandas as pd
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingException,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from support import on_sample, run_tool


def reprojected(path, crs):
    request = QgsFeatureRequest().setDestinationCrs(QgsCoordinateReferenceSystem(crs), QgsCoordinateTransformContext())
    source = QgsVectorLayer(str(path))
    layer = source.materialize(request)
    layer.setCrs(QgsCoordinateReferenceSystem(crs))
    return layer


def drawn(kind, *texts):
    layer = QgsVectorLayer(f"{kind}?crs=EPSG:32630", "drawn", "memory")
    for text in texts:
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromWkt(text))
        assert layer.dataProvider().addFeature(feature)
    return layer


@pytest.fixture
def plant_series(run_algorithm, sample, tmp_path):
    def run(**changes):
        run_algorithm("smooth", **on_sample(sample, **changes), output_series=tmp_path / "out.csv")
        return pd.read_csv(tmp_path / "out.csv")["plant"]

    return run


@pytest.mark.parametrize(
    "crs", ["EPSG:4326", "EPSG:3857", "EPSG:32630", "EPSG:3035", "PROJ:+proj=utm +zone=29 +datum=WGS84 +units=us-ft"]
)
def test_one_site_in_five_crss(plant_series, sample, crs):
    layers = {name: reprojected(getattr(sample, name), crs) for name in ("sensors", "plant")}
    assert np.allclose(plant_series(**layers), run_tool("smooth", **on_sample(sample)).plant, rtol=1e-3)


def test_curves_z_and_m(run_algorithm, sample):
    circle = "CurvePolygonZM(CircularStringZM(482500 4328000 5 1, 482900 4328000 9 2, 482500 4328000 5 1))"
    results = run_algorithm("smooth", **on_sample(sample, plant=drawn("CurvePolygonZM", circle)))
    assert next(results["OUTPUT"].getFeatures())["area_ha"] == pytest.approx(np.pi * 4, rel=0.002)


def test_a_series_from_a_table_layer(plant_series, sample, tmp_path):
    text = QgsVectorLayer(f"{sample.series.as_uri()}?type=csv&geomType=none", "series", "delimitedtext")
    QgsVectorFileWriter.writeAsVectorFormatV3(
        text, str(tmp_path / "t.gpkg"), QgsCoordinateTransformContext(), QgsVectorFileWriter.SaveVectorOptions()
    )
    for table in (text, QgsVectorLayer(str(tmp_path / "t.gpkg"))):
        assert np.allclose(plant_series(series=None, series_table=table, utc_offset=2), plant_series())


def test_plain_csv_layers_and_local_metres(run_algorithm, data):
    points = data / "plant/combiners.csv"
    values = {
        "sensors": points,
        "plant": points,
        "series": data / "plant/combiner_current.csv",
        "speed": 18,
        "direction": 35,
    }
    with pytest.raises(QgsProcessingException, match=r"without a zone.*\[UTC_OFFSET\]"):
        run_algorithm("smooth", **values)
    results = run_algorithm("smooth", **values, utc_offset=0)
    assert results["HEADLINE"] == run_tool("smooth", **values, utc_offset=0).headline
    assert not results["OUTPUT"].crs().isValid()
