import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from shapely.geometry import MultiPoint, Polygon, box

from solarsmooth.core import InputError
from solarsmooth.core.geometry import shapes
from solarsmooth.core.geometry.features import Features
from solarsmooth.core.geometry.site import Site
from solarsmooth.core.options.plant import PlantInputs
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.study.site import load_site
from support import on_sample, run_tool


def said(result):
    return " ".join(result.warnings)


def test_faults_of_a_layer_are_named():
    bow_tie = Polygon([(0, 0), (100, 100), (100, 0), (0, 100)])
    layer = Features(
        "site",
        [box(200, 0, 300, 100), None, bow_tie, box(250, 0, 400, 100)],
        pd.DataFrame({"mw": ["1,5", 1, 2, 3]}),
        False,
    )
    site = load_site(PlantInputs(plant=layer, capacity="mw"))
    assert site.capacity.tolist() == [1.5, 2, 3]
    assert all(part in said(site) for part in ("feature 2 left out", "repaired (feature 3)", "counts twice: 1 and 4"))
    points = Features("roofs", [MultiPoint([(0, 0), (9, 0)]), MultiPoint([(5, 5)])], pd.DataFrame(index=[0, 1]), False)
    assert Site.of(points).plant.weights.tolist() == [0.25, 0.25, 0.5]


def test_swapped_axes_and_missing_crs_are_named(sample):
    sensors = read_features(sample.sensors)
    for change, cause in (
        ({"geometries": shapes.transformed(sensors.geometries, lambda xy: xy[:, ::-1])}, "swapped"),
        ({"geometries": shapes.transformed(sensors.geometries, lambda xy: xy * 1e5)}, "not degrees"),
        ({"geographic": False}, "CRS"),
    ):
        with pytest.raises(InputError, match=cause):
            run_tool("smooth", **on_sample(sample, sensors=replace(sensors, **change)))


def test_a_sensor_list_from_a_spreadsheet(sample, tmp_path):
    members = json.loads(sample.sensors.read_text())["features"]
    lines = ["Meßstellen;;", "", "Name;Latitude (°N);Longitude (°E)"]
    lines += [
        " {} ;{};{}".format(m["properties"]["id"].lower(), *m["geometry"]["coordinates"][::-1]).replace(".", ",")
        for m in members
    ]
    (tmp_path / "sensors.csv").write_text("\r\n".join(lines), encoding="cp1252")
    assert np.allclose(
        run_tool("smooth", **on_sample(sample, sensors=tmp_path / "sensors.csv")).plant,
        run_tool("smooth", **on_sample(sample)).plant,
    )


def test_tables_of_places(tmp_path):
    for text, vertex, geographic in (
        ("Sensors,2024\n#,lat (N),lon (W)\n#1,39.1,3.2", [-3.2, 39.1], True),
        ('WKT\n"POLYGON((1 2,120 0,120 80,1 2))"', [1, 2], False),
    ):
        (tmp_path / "t.csv").write_text(text)
        layer = read_features(tmp_path / "t.csv")
        assert (layer.vertices[0].tolist(), layer.geographic) == (vertex, geographic)


def test_points_with_four_coordinates_are_refused(tmp_path):
    ring = [[0, 0, 5, 1], [1, 0, 5, 1], [1, 1, 5, 1], [0, 0, 5, 1]]
    feature = {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    (tmp_path / "a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    with pytest.raises(InputError, match="Feature 1 of"):
        read_features(tmp_path / "a.geojson")
