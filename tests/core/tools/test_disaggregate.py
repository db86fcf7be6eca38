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


@pytest.fixture(scope="module")
def output(sample):
    """The sample plant's output in kW, with its highest value at 10 MW."""
    made = run_tool("smooth", **on_sample(sample))
    return pd.Series(10_000 * made.plant / made.plant.max(), made.network.record.times)


def downscaled(sample, folder, series, title="P [kW]", **options):
    series.rename(title).to_csv(folder / "output.csv")
    values = on_sample(sample, series=folder / "output.csv", **options)
    del values["sensors"]
    result = run_tool("disaggregate", **values)
    return result, product("disaggregate", result, "OUTPUT_SERIES")["point"].to_numpy()


@pytest.mark.parametrize(("title", "kilowatts"), [("P [kW]", 1), ("P [MW]", 1000), ("P [kWac]", 1)])
@pytest.mark.parametrize("model", ["unified", "unified-mean"])
def test_a_point_keeps_within_the_inverters_capacity(sample, output, tmp_path, title, kilowatts, model):
    clipped = output.clip(upper=9000) / kilowatts
    result, point = downscaled(sample, tmp_path, clipped, title, total_capacity=9, model=model)
    assert point.max() == pytest.approx(9000 / kilowatts) and result.is_physical
    assert point.mean() == pytest.approx(clipped.mean(), rel=0.02)
    assert result.figures["point_sigma"] > result.figures["plant_sigma"]
    assert any("clip at the AC capacity" in warning for warning in result.warnings)


@pytest.mark.parametrize("capacity", [None, 5])
def test_a_point_above_an_unknown_limit_is_warned_of(sample, output, tmp_path, capacity):
    result, point = downscaled(sample, tmp_path, output.clip(upper=9000), total_capacity=capacity)
    said = f"A point reaches {100 * (point.max() / 9000 - 1):.0f} % above"
    assert any(warning.startswith(said) for warning in result.warnings)


def test_a_published_model_passes_the_capacity_with_a_warning(sample, output, tmp_path):
    result, point = downscaled(sample, tmp_path, output.clip(upper=9000), total_capacity=9, model="wvm")
    assert point.max() > 9000 and "sun and inverters" in result.warnings[0]


def test_an_outage_is_not_taken_for_the_depth_of_the_shade(sample, output, tmp_path):
    off = np.zeros(len(output), bool)
    off[300::600] = off[1000:1120] = True
    _, sound = downscaled(sample, tmp_path, output)
    result, point = downscaled(sample, tmp_path, output.mask(off, 0))
    assert not point[off].any() and point[~off].min() == pytest.approx(sound.min(), rel=0.1)
    assert any("taken as an outage" in warning for warning in result.warnings)
