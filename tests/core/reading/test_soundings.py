import gzip
import hashlib
import zipfile

import pandas as pd
import pytest

from solarsmooth.core import InputError, run
from solarsmooth.core.reading.weather.soundings import read_soundings
from support import run_tool

PRESENT = "<H1>Observations for Station 10393 at {hour:02d} UTC 15 Jul 2026</H1>\n<H3>A STATION</H3>\n<PRE>"
OLD = "<H2>10393 A Station Observations at {hour:02d}Z 15 Jul 2026</H2>\n<PRE>"
COPIED = "Observations for Station 10393 at {hour:02d} UTC 15 Jul 2026\nLatitude: 52.2 Longitude: 14.1"
KNOT = 1852 / 3600


def page(heading, name="SPED", unit="m/s", hour=12):
    """The clouds are at 1,500 m, where the wind is 10 units from 250°. The level below lacks its temperatures."""
    rows = [
        ("PRES", "HGHT", "TEMP", "DWPT", "RELH", "MIXR", "DRCT", name, "THTA"),
        ("hPa", "m", "C", "C", "%", "g/kg", "deg", unit, "K"),
        ("-" * 63,),
        ("1000.0", 100, 20.0, 10.0, 52, 7.7, 200, 3.0, 293.2),
        ("925.0", 770, "", "", "", "", 230, 6.0, ""),
        ("850.0", 1500, 8.0, 7.6, 97, 7.7, 250, 10.0, 294.5),
        ("500.0", 5700, -15.0, -30.0, 27, 0.6, 270, 25.0, 314.7),
    ]
    lines = ["".join(f"{cell:>7}" for cell in row) for row in rows]
    end = (
        "</PRE><H3>Indices</H3><PRE>\n Showalter index: 1.2\n</PRE>"
        if "<" in heading
        else "Sounding Indices\nSLAT 52.2"
    )
    return "\n".join([heading.format(hour=hour), "-" * 63, *lines, end, ""])


def igra(days):
    """Each day's clouds are at 1,500 m, where the wind in m/s is the day's number, from 250°."""
    lines = []
    for day in days:
        lines.append(f"#XXM00000001 2020 03 {day:02d} 12 1100    3 ncdc-gts ncdc-gts  522000   141000")
        for pressure, height, depression, speed in (
            (100000, 100, 90, 30),
            (85000, 1500, 3, 10 * day),
            (50000, 5700, 150, 250),
        ):
            lines.append(f"10 -9999 {pressure:6d} {height:5d} {80:5d} {-9999:5d} {depression:5d} {250:5d} {speed:5d} ")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("heading", "name", "unit", "speed"),
    [
        (PRESENT, "SPED", "m/s", 10),
        (PRESENT, "SPED", "knot", 10 * KNOT),
        (PRESENT, "SKNT", "knot", 10 * KNOT),
        (OLD, "SKNT", "knot", 10 * KNOT),
        (COPIED, "SPED", "m/s", 10),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_wyomings_pages_give_their_time_and_unit(tmp_path, heading, name, unit, speed, newline):
    (tmp_path / "page.html").write_bytes(page(heading, name, unit).replace("\n", newline).encode())
    result = run_tool("weathermotion", profile=tmp_path / "page.html")
    assert (result.usual.speed, result.usual.toward) == pytest.approx((speed, 70))
    assert result.first.time == pd.Timestamp("2026-07-15 12:00Z")
    assert result.table["height"].tolist() == [1400]


def test_each_table_of_a_page_has_its_own_heading(tmp_path):
    (tmp_path / "page.html").write_text(page(OLD, hour=0) + page(OLD, hour=12))
    assert [sounding.time.hour for sounding in read_soundings(tmp_path / "page.html")] == [0, 12]


def test_a_page_without_a_table_is_named(tmp_path):
    (tmp_path / "page.html").write_text("<HTML><BODY>Unable to retrieve the data</BODY></HTML>")
    with pytest.raises(InputError, match="web page without"):
        read_soundings(tmp_path / "page.html")


def test_igra_is_the_same_packed_or_split(tmp_path):
    (tmp_path / "data.txt").write_text(igra([1, 2, 3, 4]))
    (tmp_path / "data.txt.gz").write_bytes(gzip.compress(igra([1, 2, 3, 4]).encode()))
    with zipfile.ZipFile(tmp_path / "data.txt.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("early-data.txt", igra([1, 2]))
        archive.writestr("late-data.txt", igra([3, 4]))
    plain = run_tool("weathermotion", profile=tmp_path / "data.txt").table
    assert plain["speed"].tolist() == pytest.approx([1, 2, 3, 4])
    for name in ("data.txt.gz", "data.txt.zip"):
        pd.testing.assert_frame_equal(run_tool("weathermotion", profile=tmp_path / name).table, plain)


def test_an_igra_file_cut_within_a_speed_is_refused(tmp_path):
    (tmp_path / "data.txt").write_text(igra([1])[:-3])
    with pytest.raises(InputError, match="cut short"):
        read_soundings(tmp_path / "data.txt")


def test_noaas_own_zip_equals_its_text(data):
    packed = run_tool("weathermotion", profile=data / "weather/USM00070026-data.txt.zip")
    plain = run_tool("weathermotion", profile=data / "profiles/igra2_USM00070026-data.txt")
    pd.testing.assert_frame_equal(packed.table, plain.table)


def test_a_folder_of_pages_is_read_and_named_in_the_report(tmp_path):
    (tmp_path / "pages").mkdir()
    for hour in (0, 12):
        (tmp_path / f"pages/at{hour}.html").write_text(page(PRESENT, hour=hour))
    result = run("weathermotion", profile=tmp_path / "pages")
    assert result.figures["cloudy_profiles"] == 2
    report = result.save(tmp_path / "out")["Report"].read_text()
    assert hashlib.sha256((tmp_path / "pages/at12.html").read_bytes()).hexdigest()[:12] in report
