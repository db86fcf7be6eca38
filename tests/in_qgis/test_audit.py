"""The position audit's layers in QGIS."""

import numpy as np
import pandas as pd
import pytest
from qgis.core import QgsExpression, QgsExpressionContext, QgsVectorLayer

from audited_plant import BOXES, WIRED_TO, write_plant

EAST, NORTH = 400_000, 5_700_000


def boxes_layer(file, crs):
    return QgsVectorLayer(f"{file.as_uri()}?xField=x&yField=y&crs={crs}", "boxes", "delimitedtext")


def label_of(layer, feature):
    context = QgsExpressionContext()
    context.setFeature(feature)
    return QgsExpression(layer.labeling().settings().fieldName).evaluate(context)


def test_the_layers_are_styled_and_in_the_users_crs(run_algorithm, tmp_path):
    files = write_plant(tmp_path, EAST, NORTH)
    sensors = boxes_layer(files["sensors"], "EPSG:32633")
    results = run_algorithm("auditpositions", sensors=sensors, series=files["series"], output_sensors="memory:")
    moves, corrected = results["OUTPUT"], results["OUTPUT_SENSORS"]
    assert moves.crs() == corrected.crs() == sensors.crs()
    assert {each["channel"]: each["fits_at"] for each in moves.getFeatures()} == WIRED_TO
    assert moves.renderer().symbol().symbolLayer(0).layerType() == "ArrowLine"
    assert [category.label() for category in corrected.renderer().categories()] == ["moved", "confirmed"]
    assert corrected.fields().names()[:4] == sensors.fields().names()
    for feature in corrected.getFeatures():
        point, true = feature.geometry().asPoint(), BOXES.loc[WIRED_TO.get(feature["id"], feature["id"])]
        assert np.allclose([point.x() - EAST, point.y() - NORTH], true, atol=0.001)
    assert {label_of(corrected, feature) or None for feature in corrected.getFeatures()} == {*WIRED_TO, None}


@pytest.mark.parametrize("crs", ["EPSG:32633", ""])
@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_the_corrected_layer_goes_straight_back_in(run_algorithm, tmp_path, suffix, crs):
    files, corrected = write_plant(tmp_path, EAST, NORTH), tmp_path / f"corrected{suffix}"
    sensors = boxes_layer(files["sensors"], crs) if crs else files["sensors"]
    run_algorithm("auditpositions", sensors=sensors, series=files["series"], output_sensors=corrected)
    again = run_algorithm("auditpositions", sensors=corrected, series=files["series"], output=tmp_path / f"no{suffix}")
    assert again["HEADLINE"].startswith("Nothing is mislabelled")
    assert again["OUTPUT"].isValid() and again["OUTPUT"].featureCount() == 0


def test_through_qgis_process(qgis_process, tmp_path):
    files = write_plant(tmp_path)
    values = {"SENSORS": files["sensors"], "OUTPUT": tmp_path / "moves.gpkg", "OUTPUT_TABLE": tmp_path / "channels.csv"}
    hours = [f"SERIES={file}" for file in tmp_path.glob("hour_*.csv")]
    done = qgis_process("run", "solarsmooth:auditpositions", "--", *(f"{k}={v}" for k, v in values.items()), *hours)
    assert done.returncode == 0, done.stderr
    channels = pd.read_csv(tmp_path / "channels.csv", index_col="channel")
    assert channels.query("moved")["fits_at"].to_dict() == WIRED_TO
    assert (channels["windows"] == 2).all()
