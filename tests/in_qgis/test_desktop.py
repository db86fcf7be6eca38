"""Desktop QGIS under Xvfb, with the plugin installed from its ZIP. The scripts in sessions/ run inside it."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd

from desktop import OWN_QGIS, run_in_desktop
from solarsmooth.core.tools.rampcompliance.verdict import rounded
from support import on_sample, run_tool

SESSIONS = Path(__file__).parent / "sessions"


def test_batch_mode(sample, tmp_path):
    assert run_in_desktop(SESSIONS / "batch.py", FOLDER=str(tmp_path)) == "EPSG:32630"
    for speed in (5, 20):
        expected = run_tool("smooth", **on_sample(sample, speed=speed)).plant
        assert np.allclose(pd.read_csv(tmp_path / f"{speed}.csv")["plant"], expected, atol=0.01)


def test_a_whole_visit_to_the_panel(tmp_path):
    home = tmp_path / "Zoë's R&D, 100% $HOME"  # it holds the sample, and so is in the command
    copied = run_in_desktop(SESSIONS / "panel.py", home=home, FOLDER=str(tmp_path))
    environment = {**os.environ, **OWN_QGIS, "QGIS_CUSTOM_CONFIG_PATH": str(home)}
    done = subprocess.run(copied["command"], shell=True, capture_output=True, text=True, env=environment, cwd=home)
    assert copied["headline"] in done.stdout, done.stderr
    assert len(list(tmp_path.glob("*.svg"))) == 7
    assert len(pd.read_csv(tmp_path / "saved.csv")) > 1500
    assert (tmp_path / "saved.gpkg").stat().st_size > 50_000


def test_an_outline_is_opened_or_drawn_in_an_empty_project(tmp_path):
    (tmp_path / "site.kml").write_text(
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>'
        "5,0,0 5.01,0,0 5.01,0.01,0 5,0.01,0 5,0,0"
        "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
    )
    hectares = run_in_desktop(SESSIONS / "first_steps.py", FOLDER=str(tmp_path))
    assert np.isclose(hectares, 1113.2 * 1105.7 / 1e4, rtol=0.001)  # 0.01° each way at the equator


def test_mishaps_in_the_panel_are_safe():
    assert "needs a battery" in run_in_desktop(SESSIONS / "mishaps.py", QUIT="1")


def test_the_panels_clouds_can_be_unknown():
    assert "MW (range " in run_in_desktop(SESSIONS / "unknown_clouds.py")


def test_from_an_outline_and_a_weather_file_to_a_saved_report_in_german(sample, tmp_path):
    lines = sample.weather.read_text().splitlines()
    weeks = [*lines[:8], *lines[8 + 24 * 120 : 8 + 24 * 134]]
    (tmp_path / "weeks.epw").write_text("\n".join(weeks))
    ring = json.loads(sample.outline.read_text())["features"][0]["geometry"]["coordinates"][0]
    (tmp_path / "site.kml").write_text(
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>'
        + " ".join(f"{x},{y},0" for x, y in ring)
        + "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
    )
    shutil.copy(Path(__file__).parents[1] / "compatibility/format1/sample/profile.csv", tmp_path)
    german = "[locale]\noverrideFlag=true\nuserLocale=en_US\nglobalLocale=de_DE\n"
    sentence = run_in_desktop(SESSIONS / "outline.py", settings=german, FOLDER=str(tmp_path))
    expected = run_tool("rampcompliance", plant=sample.outline, series=tmp_path / "weeks.epw", total_capacity=48.5)
    low, power, high = (rounded(expected.figures[f"battery_mw{end}"]) for end in ("_low", "", "_high"))
    assert f"about {power} MW (range {low} to {high})" in sentence
    (report,) = tmp_path.glob("site results/*/report.html")
    assert f"{power} MW" in report.read_text(encoding="utf-8")
