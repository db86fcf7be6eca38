"""What every report has: warnings under the verdict, a title, and the record of the run."""

import hashlib
import html
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from datetime import date

import pandas as pd
import pytest

from solarsmooth import core
from solarsmooth.core.command.cli import main
from solarsmooth.core.errors import Note
from solarsmooth.core.options.declaring import REPORT
from solarsmooth.core.options.recording import record_run
from solarsmooth.core.output.html import render
from solarsmooth.core.output.products import KeyFigure, Prose, Reference, References, Report
from solarsmooth.core.output.version import version
from solarsmooth.core.progress import SILENT
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.study.session import Session
from solarsmooth.core.tools import TOOLS
from support import on_sample, product

HOSTILE = """-<b>Sol & "Sombra"</b>'s $HOME `id`"""


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def page_of(result, folder):
    return result.save(folder)["Report"].read_text(encoding="utf-8")


def command_in(page):
    return html.unescape(re.search(r'<pre id="command">(.*?)</pre>', page, re.S)[1])


def words_in_a_shell(command):
    program = f"{shlex.quote(sys.executable)} -c 'import json, sys; print(json.dumps(sys.argv[1:]))' "
    return json.loads(subprocess.check_output(program + command, shell=True))


def test_warnings_stand_under_the_verdict_and_notes_after_them():
    warnings = [Note("Rows were sorted."), "The record is short.", "The record is short."]
    page = render(Report("Title", "The verdict.", [Prose("Method", ["Words."])], {}, warnings))
    places = [page.index(text) for text in ("The verdict.", "The record is short.", "Rows were sorted.", "Method")]
    assert places == sorted(places)
    assert page.count("The record is short.") == 1


def test_text_stays_text_in_every_kind_of_section():
    sections = [Prose(HOSTILE, [HOSTILE]), References([Reference(HOSTILE, "javascript:x")])]
    figures = [KeyFigure(HOSTILE, HOSTILE, HOSTILE)]
    page = render(Report(HOSTILE, HOSTILE, sections, {HOSTILE: HOSTILE}, [HOSTILE, Note(HOSTILE + ".")], figures))
    assert "<b>" not in page
    assert "href" not in page


def test_every_tool_with_a_report_takes_a_title():
    assert not [tool.name for tool in TOOLS.values() if REPORT in tool.outputs and "title" not in tool.inputs.options()]


@pytest.mark.parametrize("tool", ["smooth", "rampcompliance"])
def test_the_command_in_the_report_repeats_the_run(tool, sample, tmp_path, monkeypatch):
    home = tmp_path / "it's $a (site)"
    home.mkdir()
    lines = sample.series.read_text().splitlines(keepends=True)
    (home / "part 1.csv").write_text("".join(lines[:1800]))
    (home / "part 2.csv").write_text("".join([lines[0], *lines[1800:]]))
    (home / "plant.csv").write_text("x,y,kw\n482700,4327900,900\n483100,4328000,1500\n")
    monkeypatch.chdir(home)
    options = {"series": "part *.csv", "plant": "plant.csv", "crs": "EPSG:32630", "reference": "S02", "title": HOSTILE}
    options.update(speed=10 / 3, toward=-1e-5, capacity="kw", capacity_unit="kW", model="cam")
    page = page_of(core.run(tool, **options), tmp_path / "first")
    assert f"<h1>{html.escape(HOSTILE)}</h1>" in page
    assert all(sha256(file) in page for file in home.iterdir())
    assert f"SolarSmooth {version()}" in page
    assert re.fullmatch(r"\d+\.\d+.*", version())
    assert date.today().isoformat() in page

    monkeypatch.chdir(tmp_path)
    assert main(words_in_a_shell(command_in(page))[1:]) == 0
    for file in (tmp_path / "first").iterdir():
        if file.name != "report.html":
            assert file.read_bytes() == (tmp_path / "repeated" / file.name).read_bytes()
    assert command_in((tmp_path / "repeated/report.html").read_text(encoding="utf-8")) == command_in(page)


def test_checksums_are_those_of_the_files_as_they_were_read(sample, tmp_path):
    files = {name: tmp_path / getattr(sample, name).name for name in ("series", "plant")}
    for name, file in files.items():
        shutil.copy(getattr(sample, name), file)
    result = core.run("smooth", **on_sample(sample, **files))
    files["series"].write_text("changed")
    files["plant"].unlink()
    page = page_of(result, tmp_path / "out")
    assert sha256(sample.series) in page
    assert sha256(sample.plant) in page


def test_a_pandas_series_is_said_to_have_no_file(sample, tmp_path):
    series = pd.read_csv(sample.series, index_col="time", parse_dates=True)["S01"]
    page = page_of(core.run("smooth", series=series, plant=sample.plant, speed=12, toward=70), tmp_path)
    assert "no file and no checksum" in page
    assert "first export, as used here: series table as series.csv" in page
    assert "--series series.csv" in command_in(page)


def test_many_files_are_all_listed_but_named_by_their_folder(sample, tmp_path):
    for day in range(70):
        (tmp_path / f"{day}.csv").write_text(str(day))
    record = record_run("smooth", TOOLS["smooth"].inputs(series=str(tmp_path), plant=read_features(sample.plant)))
    page = render(Report("", "", (), {}, (), run=record))
    assert all(sha256(file) in page for file in tmp_path.iterdir())
    assert f"--series {tmp_path} " in record.command


def test_the_panels_session_records_the_file_that_it_read_last(sample, tmp_path):
    class Plant:
        def read(self):
            return read_features(sample.plant)

    series, session = tmp_path / "series.csv", Session()
    values = {"series": str(series), "plant": Plant(), "reference": "S01", "speed": 12, "direction": 70}
    for rows in (1000, 2000):
        series.write_text("\n".join(sample.series.read_text().splitlines()[:rows]))
        os.utime(series, (rows, rows))
        run = product("smooth", session.view(values, (), SILENT).result, "OUTPUT_REPORT").run
        assert {file.sha256 for source in run.sources for file in source.files} == {
            sha256(series),
            sha256(sample.plant),
        }
