import json
import re

import numpy as np
import pandas as pd
import pytest

from audited_plant import BOXES, WIRED_TO, currents, write_plant
from solarsmooth import core
from solarsmooth.core.command.cli import main
from solarsmooth.core.output.html import render
from solarsmooth.core.output.products import Plot, Table
from solarsmooth.core.solar.sun import clear_sky
from solarsmooth.core.tools.auditpositions import evidence
from solarsmooth.core.tools.auditpositions.jobs import jobs_of
from support import example, product, run_tool

TOOL = "auditpositions"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return write_plant(tmp_path_factory.mktemp("plant"))


@pytest.fixture(scope="module")
def found(files):
    return run_tool(TOOL, **files)


def moves(table):
    return table.loc[table["moved"], "fits_at"].to_dict()


def audit_of(series, files, folder, **options):
    series.to_csv(folder / "series.csv")
    return run_tool(TOOL, **{"sensors": files["sensors"], "series": folder / "series.csv", **options})


def sections(result):
    return {section.title: section for section in product(TOOL, result, "OUTPUT_REPORT").sections}


def test_hours_months_apart_show_the_swap_and_the_cycle(found):
    assert moves(found.table) == WIRED_TO
    assert found.headline.startswith("5 of 30 channels fit another one's position, in 1 ")
    assert sorted(job.kind for job in found.jobs) == ["cycle of 3", "swap"]
    assert [len(period.index) for period in found.survey.periods] == [720, 720]


def test_arrows_run_from_the_stated_to_the_fitting_position_and_a_swaps_two_are_apart(found):
    layer = product(TOOL, found)
    lines = dict(zip(layer.table["channel"], layer.geometries))
    assert set(lines) == set(WIRED_TO)
    for name, line in lines.items():
        assert np.allclose([line.coords[0], line.coords[-1]], BOXES.loc[[name, WIRED_TO[name]]])
    assert lines["B11"].centroid.distance(lines["B34"].centroid) > 0.1 * lines["B11"].length


@pytest.mark.parametrize("crs", [None, "EPSG:32633"])
def test_the_corrected_layer_keeps_its_fields_and_a_second_audit_moves_nothing(tmp_path, crs):
    offset = (400_000, 5_700_000) if crs else (0, 0)
    files = write_plant(tmp_path, *offset)
    core.run(TOOL, **files, crs=crs).save(tmp_path / "first", skip=["report.html"])
    corrected = tmp_path / "first/corrected_sensors.geojson"
    fields = pd.DataFrame([each["properties"] for each in json.loads(corrected.read_text())["features"]])
    assert list(fields["id"]) == list(BOXES.index) and list(fields["strings"].astype(int)) == list(range(100, 130))
    true_places = BOXES.loc[[WIRED_TO.get(name, name) for name in BOXES.index]].to_numpy() + offset
    assert np.allclose(fields[["x", "y"]].astype(float), true_places)
    again = core.run(TOOL, sensors=corrected, series=files["series"], crs=crs)
    assert again.figures["moved"] == 0 and again.tables["moves"].empty
    motion = core.run("cloudmotion", sensors=corrected, series=tmp_path / "hour_june.csv", quantity="other")
    assert motion.figures["toward_degrees"] == pytest.approx(70, abs=6)


@pytest.mark.parametrize("quantity", ["current", "irradiance"])
def test_faulty_channels_reach_the_audit_as_they_are(tmp_path, quantity):
    """In the morning, when dividing by clear sky would set a stuck channel moving."""
    place = (15.0, 51.0)
    series = pd.concat([currents(start=f"2024-06-15 0{hour}:00+00:00", wired_to={}) for hour in (6, 7, 8)])
    series = series.mul(clear_sky(series.index, place) / 180, axis=0)
    series = series.assign(B00=0.0, B12=400.0, B22=np.nan, B33=series["B33"] / 2).drop(columns="B44").round(1)
    points = BOXES.assign(lon=place[0] + BOXES["x"] / 70_000, lat=place[1] + BOXES["y"] / 111_200)
    points[["lon", "lat"]].to_csv(tmp_path / "boxes.csv")
    series = series.add_suffix(" [W/m2]") if quantity == "irradiance" else series / 5
    result = audit_of(series, {"sensors": tmp_path / "boxes.csv"}, tmp_path)
    faults = {"B00": "dead", "B12": "stuck", "B22": "missing", "B33": "scaled", "B44": "missing"}
    assert result.table.loc[result.table["health"] != "good", "health"].to_dict() == faults
    assert result.table.loc["B33", "gain"] == pytest.approx(0.5, abs=0.03) and not moves(result.table)
    assert ("Solis" if quantity == "irradiance" else "envelope") in result.survey.periods[0].normalisation
    assert result.headline.endswith("Faulty channels: 1 dead, 1 stuck, 1 badly scaled and 2 without values.")
    listed = sections(result)["Work list: faulty channels"].rows
    assert dict(zip(listed["Channel"], listed["Fault"])) == faults
    shown = evidence.fault(result, "B33")
    assert np.mean(shown.own) == pytest.approx(np.mean(shown.neighbours) / 2, rel=0.05)


def test_a_dead_channel_gives_way_to_the_one_that_fits_its_place(files, tmp_path):
    result = audit_of(currents().assign(B34=0.0), files, tmp_path)
    page = render(product(TOOL, result, "OUTPUT_REPORT"))
    assert moves(result.table) == WIRED_TO and "by elimination" in page and 'alt="Faulty channels"' in page


def test_a_stuck_channel_is_shown_while_it_is_stuck(files, tmp_path):
    later = currents(160, "2024-11-02 11:00+00:00")
    later.iloc[200:400, 0] = later.iloc[200, 0]
    result = audit_of(pd.concat([currents(), later]), files, tmp_path)
    assert result.table.loc["B00", "health"] == "stuck" and evidence.fault(result, "B00").times[0].month == 11


def test_hours_with_the_same_stamps_are_separate_weather(files, tmp_path):
    for toward in (70, 160):
        currents(toward).to_csv(tmp_path / f"{toward:03d}.csv")
    result = run_tool(TOOL, sensors=files["sensors"], series=tmp_path)
    assert moves(result.table) == WIRED_TO and any("cover the same times" in each for each in result.warnings)
    for seen in evidence.windows_seen(result):
        assert seen.motion.toward == pytest.approx((70, 160)[seen.period - 1], abs=10)


def test_a_period_is_chosen_across_the_files(files):
    (period,) = run_tool(TOOL, **files, start="2024-11-01T00:00").survey.periods
    assert period.index.index[0].month == 11
    with pytest.raises(core.InputError, match="holds no data"):
        run_tool(TOOL, **files, start="2025-01-01T00:00")


def test_meter_readings_are_refused_until_they_are_named(files, tmp_path):
    readings = currents().clip(lower=0).cumsum()
    with pytest.raises(core.InputError, match="counter"):
        audit_of(readings, files, tmp_path)
    result = audit_of(readings, files, tmp_path, quantity="counter")
    assert result.table.loc["B11", "fits_at"] == "B34"


def test_the_sample_has_no_mislabels_and_says_so(sample, tmp_path):
    result = core.run(TOOL, **example(TOOL, sample))
    assert result.headline == "Nothing is mislabelled: all 12 channels fit their stated positions."
    result.save(tmp_path)
    before, after = (json.loads(file.read_text()) for file in (sample.sensors, tmp_path / "corrected_sensors.geojson"))
    assert [each["geometry"] for each in after["features"]] == [each["geometry"] for each in before["features"]]
    assert json.loads((tmp_path / "moves.geojson").read_text())["features"] == []
    assert "Work list" not in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_two_exchanged_ids_of_the_sample_are_found(sample, tmp_path):
    text = sample.sensors.read_text()
    (tmp_path / "swapped.geojson").write_text(text.replace("S05", "?").replace("S08", "S05").replace("?", "S08"))
    result = run_tool(TOOL, sensors=tmp_path / "swapped.geojson", series=sample.series)
    assert moves(result.table) == {"S05": "S08", "S08": "S05"}


def test_a_clear_sky_confirms_nothing(files, tmp_path):
    clear = 180 + 0 * currents() + np.random.default_rng(0).normal(0, 0.05, currents().shape)
    result = audit_of(clear, files, tmp_path)
    assert result.headline.startswith("No position could be checked") and "clear" in result.headline
    assert result.figures["untestable"] == 30 and product(TOOL, result).table.empty
    assert "Mislabelled<strong>unknown" in render(product(TOOL, result, "OUTPUT_REPORT"))


def test_the_evidence_favours_the_fitting_position(found):
    for channel in WIRED_TO:
        compared = evidence.comparison(found, channel, evidence.windows_seen(found))
        assert compared.fitting_difference < 0.5 * compared.stated_difference


def test_the_work_list_sends_the_crew_to_the_box_that_feeds_each_channel(found):
    parts = sections(found)
    listed = parts["Work list: mislabelled channels"].rows
    assert dict(zip(listed["It is logged as"], listed["Go to box"])) == WIRED_TO
    assert np.allclose(listed["x, y (m)"].str.split(",", expand=True).astype(float), BOXES.loc[listed["Go to box"]])
    page = render(product(TOOL, found, "OUTPUT_REPORT"))
    assert page.count("<img") == sum(isinstance(part, Plot) for part in parts.values()) == 4


def test_a_long_work_list_is_not_cut_short(found):
    report = product(TOOL, found, "OUTPUT_REPORT")
    listed = sections(found)["Work list: mislabelled channels"]
    long = Table(listed.title, "", pd.concat([listed.rows] * 20), is_checklist=listed.is_checklist)
    assert render(type(report)("", "", [long], {}, [])).count("\N{BALLOT BOX}") == 100


def test_jobs_are_whole_cycles_and_chains_with_the_surest_first():
    fits_at = {"a": "b", "b": "a", "d": "e", "c": "d", "e": "e", "f": "g", "g": "h", "h": "f"}
    table = pd.DataFrame({"fits_at": fits_at, "distance_m": 50.0})
    table = table.assign(moved=table["fits_at"] != table.index, confidence=pd.Series(0.99, table.index))
    table.loc[["a", "c"], "confidence"] = 0.7, 0.9
    jobs = [("".join(job.channels), job.kind) for job in jobs_of(table)]
    assert jobs == [("fgh", "cycle of 3"), ("cd", "chain of 2"), ("ab", "swap")]


def test_too_few_points_are_refused(files, tmp_path):
    with pytest.raises(core.InputError, match="4 or more") as raised:
        audit_of(currents().iloc[:, :3], files, tmp_path)
    assert raised.value.option == "sensors"


def test_a_batch_row(files, tmp_path, importable):
    row = f"site,tool,sensors,series,skip\nfarm,{TOOL},{files['sensors']},{files['series']},report.html\n"
    (tmp_path / "sites.csv").write_text(row)
    assert main(["batch", "--sites", str(tmp_path / "sites.csv"), "--output", str(tmp_path), "--workers", "1"]) == 0
    assert moves(pd.read_csv(tmp_path / "farm/channels.csv", index_col="channel")) == WIRED_TO


def test_the_real_plants_three_hours_and_its_corrected_layer(shared, tmp_path):
    series = str(shared / "cases/plant1-*/index.csv.gz")
    first = core.run(TOOL, sensors=shared / "cases/plant1-c/sensors.csv", series=series)
    assert 15 <= first.figures["moved"] <= 30 and first.figures["used_windows"] >= 2
    first.save(tmp_path, skip=["report.html"])
    assert core.run(TOOL, sensors=tmp_path / "corrected_sensors.geojson", series=series).figures["moved"] == 0


def test_the_real_plants_empty_combiners_are_listed(data):
    series = data / "plant/combiner_current.csv"
    result = run_tool(TOOL, sensors=data / "plant/combiners.csv", series=series, utc_offset=0)
    empty = pd.read_csv(series).isna().all()
    assert set(result.table.index[result.table["health"] == "missing"]) == set(empty.index[empty])
    assert re.search(r"16 without values", result.headline)
