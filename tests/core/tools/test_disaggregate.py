import numpy as np
import pandas as pd
import pytest

from measured import rmse
from support import example, on_sample, product, run_tool


def test_disaggregate_brings_back_the_sensors_ramps(sample, tmp_path):
    made = run_tool("smooth", **on_sample(sample))
    pd.DataFrame({"total": made.plant}, made.network.record.times).to_csv(tmp_path / "total.csv")
    values = on_sample(sample, series=tmp_path / "total.csv", points=sample.sensors, point_id="id")
    del values["sensors"]
    result = run_tool("disaggregate", **values)
    assert rmse(product("disaggregate", result, "OUTPUT_SERIES")["S01"], made.reference) < 0.5 * rmse(
        made.plant, made.reference
    )
    assert result.figures["point_sigma"] == pytest.approx(made.ramps.loc[60, "sensor_sigma"], rel=0.05)


def test_one_sensor_given_as_the_plant_is_said_beside_the_answer(sample):
    result = run_tool("disaggregate", **example("disaggregate", sample))
    assert "first warning" in result.headline and "not one sensor's" in result.warnings[0]
    assert result.figures["point_p99"] < 1.2 * np.nanmax(result.plant_index)


def test_oahu_has_no_night_at_noon(data, tmp_path):
    ghi = pd.read_csv(data / "oahu/ghi_2010-03-24.csv.gz", index_col=0)
    ghi.mean(axis=1).rename("ghi").to_csv(tmp_path / "mean.csv")
    values = {"series": tmp_path / "mean.csv", "plant": data / "oahu/sensors.csv", "speed": 10, "direction": 250}
    result = run_tool("disaggregate", **values)
    point = product("disaggregate", result, "OUTPUT_SERIES")["point"]
    assert ghi.to_numpy().min() < point.min() and point.max() < ghi.to_numpy().max() and result.is_physical
    assert result.figures["point_sigma"] == pytest.approx(
        ghi.div(result.clear.values, axis=0).diff(60).std().median(), rel=0.05
    )
