import gzip
import json
import resource
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checkout import ROOT
from solarsmooth.core import InputError, read_series
from solarsmooth.core.reading import rows
from support import COMMAND, times

CLEAN = pd.DataFrame(
    np.random.default_rng(0).uniform(0, 1300, (40, 3)).round(2),
    times(40, 10, "2024-06-15 23:57+02:00"),
    ["40", "S 2", "Süd"],
)
WALLS = CLEAN.index.tz_localize(None)
DAYS = (WALLS - pd.Timestamp(0)).total_seconds() / 86400
CLOCKS = {
    "iso": {"time": [stamp.isoformat() for stamp in CLEAN.index]},
    "zulu": {"time": CLEAN.index.tz_convert("UTC").strftime("%Y-%m-%dT%H:%M:%S.000Z")},
    "naive": {"Timestamp": WALLS.strftime("%Y/%m/%d %H:%M:%S")},
    "day-first": {"Zeit": WALLS.strftime("%d.%m.%Y %H:%M:%S")},
    "month-first": {"when": WALLS.strftime("%m/%d/%y %I:%M:%S %p")},
    "month name": {"time": WALLS.strftime("%d-%b-%Y %H:%M:%S")},
    "apart": {"Date": WALLS.strftime("%Y-%m-%d"), "Time": WALLS.strftime("%H:%M:%S")},
    "parts": {name: getattr(WALLS, name.lower()) for name in ("Year", "Month", "Day", "Hour", "Minute", "Second")},
    "compact": {"TIMESTAMP": WALLS.strftime("%Y%m%d%H%M%S")},
    "epoch": {"epoch": np.rint(DAYS * 86400 - 7200).astype(int)},
    "epoch ms": {"t": np.rint(DAYS * 86400 - 7200).astype(int) * 1000},
    "excel": {"Date": np.round(DAYS + 25569, 6)},
    "matlab": {"datenum": DAYS + 719529},
}


def read(tmp_path, text, *offset, **options):
    (tmp_path / "s.csv").write_text(text, encoding="utf-8")
    return read_series(tmp_path / "s.csv", *offset, **options)


def assert_clean(table, expected=CLEAN):
    assert list(table.columns) == list(expected.columns)
    assert table.index.tz_convert("UTC").tolist() == expected.index.tz_convert("UTC").tolist()
    assert np.allclose(table, expected, equal_nan=True)


@settings(max_examples=150)
@given(
    clock=st.sampled_from(list(CLOCKS)),
    marks=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", "|.", ",,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    extras=st.sets(
        st.sampled_from(["title", "units", "comments", "blank", "text", "shuffled", "repeated", "gzip", "record"])
    ),
)
def test_round_trip(tmp_path_factory, clock, marks, encoding, ending, extras):
    table = pd.concat(
        [pd.DataFrame({k: list(v) for k, v in CLOCKS[clock].items()}), CLEAN.reset_index(drop=True)], axis=1
    )
    table = table.assign(
        **{"status": "ok"} if "text" in extras else {}, **{"RECORD": range(40)} if "record" in extras else {}
    )
    table = pd.concat([table, table[5:8]]) if "repeated" in extras else table
    table = table.sample(frac=1, random_state=0) if "shuffled" in extras else table
    lines = table.to_csv(sep=marks[0], decimal=marks[1], index=False).splitlines()
    for extra, at, line in (
        ("blank", 20, ""),
        ("comments", 10, "# wiped the domes, all of them; at last, at noon, by hand, with care, again"),
        ("units", 1, marks[0].join("W/m²" if name in CLEAN else "" for name in table)),
        ("title", 0, f"Exported{marks[0]}2024-07-01 08:00:00"),
    ):
        lines[at:at] = [line] if extra in extras else []
    raw, path = ending.join(lines).encode(encoding), tmp_path_factory.getbasetemp() / "round.csv"
    path.write_bytes(gzip.compress(raw) if "gzip" in extras else raw)
    found = read_series(path, 2)
    assert_clean(found)
    assert found.attrs["units"] == (dict.fromkeys(CLEAN, "W/m²") if "units" in extras else {})


@pytest.mark.parametrize("by", ["time", "id"])
@pytest.mark.parametrize("names", [["time", "sensor", "value"], ["time", "where", "ghi"]])
def test_long_files(tmp_path, by, names):
    long = CLEAN.rename_axis("time").reset_index().melt("time", var_name="id").sort_values(by, kind="stable")
    assert_clean(read(tmp_path, long.to_csv(index=False, header=names)))


def test_several_files_by_period_and_by_channel(tmp_path):
    for name, part in {"b": CLEAN.iloc[18:, :2], "a": CLEAN.iloc[:20, :2], "c": CLEAN.iloc[:, 2:]}.items():
        part.to_csv(tmp_path / f"{name}.csv")
    for given_as in (tmp_path, tmp_path / "*.csv", sorted(tmp_path.iterdir())):
        assert_clean(read_series(given_as))


def test_a_workbook(tmp_path):
    CLEAN.tz_localize(None).to_excel(tmp_path / "s.xlsx", startrow=2, index_label="time")
    assert_clean(read_series(tmp_path / "s.xlsx", timezone="Europe/Berlin"))


def test_blocks_join_up_and_a_late_decimal_comma_is_found(tmp_path, monkeypatch):
    monkeypatch.setattr(rows, "_BLOCK_CHARACTERS", 500)
    night = pd.DataFrame({"a": [0] * 500 + ["1.234,5", "7,125"]}, times(502))
    assert read(tmp_path, night.to_csv(sep=";"))["a"].tolist() == [0] * 500 + [1234.5, 7.125]


def test_year_day_and_hhmm_through_midnight(tmp_path):
    table = read(tmp_path, "Year,DOY,HHMM,a\n2024,366,2358,1\n2024,366,2359,2\n2024,366,2400,3\n2025,1,1,4\n", -7)
    assert table.index.tolist() == times(4, 60, "2024-12-31 23:58-07:00").tolist()


def test_daylight_saving(tmp_path):
    stamps = times(240, 60, "2024-10-26 23:00Z").tz_convert("Europe/Berlin")
    autumn = pd.DataFrame({"a": np.arange(240.0)}, stamps)
    for table, zone in ((autumn, {}), (autumn.tz_localize(None), {"timezone": "Europe/Berlin"})):
        for ordered in (table, table[::-1]):
            assert_clean(read(tmp_path, ordered.to_csv(), **zone), autumn)
    with pytest.raises(InputError, match="skips for daylight saving"):
        read(tmp_path, "time,a\n2024-03-31 01:30,1\n2024-03-31 02:30,2\n", timezone="Europe/Berlin")


def test_jitter_codes_and_gaps(tmp_path):
    line = pd.DataFrame({"a": np.arange(300.0)}, times(300))
    messy = line.astype(object)
    messy.iloc[[10, 20, 30, 40, 50, 60], 0] = [-7999, -9999, -99999, "NAN", "err", 9999]
    messy.index += pd.to_timedelta(np.random.default_rng(0).uniform(-0.3, 0.3, 300).round(3), "s")
    table = read(tmp_path, messy.drop(messy.index[[70, 71, *range(100, 120)]]).to_csv())
    line.iloc[100:120] = np.nan
    assert_clean(table, line)
    said = " ".join(table.attrs["warnings"])
    assert all(
        part in said for part in ("4 codes", "'err' in line 52", "8 missing values in gaps", "20 missing", "were moved")
    )


@pytest.mark.parametrize(
    ("text", "cause", "option"),
    [
        ("time,a\n01/02/2024 10:00Z,1\n01/02/2024 10:01Z,2\n", "ambiguous", "date_order"),
        ("time,a\n2024-02-01 10:00,1\n2024-02-01 10:01,2\n", "without a zone", "utc_offset"),
        ("time;a\n2024-02-01 10:00Z;1,234\n2024-02-01 10:01Z;987\n", "decimal or thousands", "decimal"),
        ("time;a\n2024-02-01 10:00Z;1.234\n2024-02-01 10:01Z;987\n", "decimal or thousands", "decimal"),
        ("time,a\n2024-02-01 10:00Z,1,5\n2024-02-01 10:01Z,2,5\n", "more cells", "series"),
        (
            "time,a\n" + "".join(f"2024-02-01 10:0{n // 30}Z,{n}\n" for n in range(90)),
            "lost their seconds",
            "id_column",
        ),
        ("time,a\n2024-02-01 10:00Z,1\n2024-02-01 10:01,2\n", "no zone and the others", "series"),
        ("time,a\n13/02/2024 10:00Z,1\n02/13/2024 10:01Z,2\n", "mixes day-first", "series"),
        (
            "time,id,x,y\n" + "".join(f"2024-02-01 10:0{n // 2}Z,s{n % 2},1,2\n" for n in range(8)),
            "value column",
            "value_column",
        ),
        (
            "time,a,b\n2024-02-01 10:00Z,1,2\n2024-02-01 10:01Z,1,2\ntime,b,a\n2024-02-01 10:02Z,2,1\n2024-02-01 "
            "10:03Z,2,1\n",
            "other columns",
            "series",
        ),
        (
            "time,a\n1970-01-01 00:00:00Z,1\n" + "".join(f"2024-02-01 10:00:0{n}Z,1\n" for n in range(9)),
            "stray time stamp",
            "series",
        ),
        (
            "time," + ",".join(f"c{n}" for n in range(6000)) + ("\n2024-02-01 10:00Z" + ",1" * 6000) * 2,
            "limit is 5,000",
            "series",
        ),
        ("", "empty", "series"),
        ("a,b\n1,2\n3,4\n", "no rows with a date", "series"),
        ("time,a\n2024-02-01 10:00Z,1\n", "two different", "series"),
        ("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text table", "series"),
    ],
    ids=lambda value: value[:20],
)
def test_doubt_is_named_with_its_option(tmp_path, text, cause, option):
    with pytest.raises(InputError, match=cause) as raised:
        read(tmp_path, text)
    assert raised.value.option == option
    assert "s.csv" in str(raised.value)


def test_options_settle_the_doubt(tmp_path):
    text = "time;a\n01/02/2024 10:00Z;1,234\n01/02/2024 10:01Z;987\n"
    for order, decimal, month, value in (("day-first", "comma", 2, 1.234), ("month-first", "point", 1, 1234)):
        table = read(tmp_path, text, date_order=order, decimal=decimal)
        assert (table.index[0].month, table["a"].iloc[0]) == (month, value)


@pytest.mark.parametrize("oversized", ["series", "plant"])
def test_past_the_limits_is_refused_under_a_memory_cap(sample, tmp_path, oversized):
    files = {
        "series": sample.series,
        "plant": sample.plant,
        oversized: tmp_path / f"big.{'csv.gz' if oversized == 'series' else 'geojson'}",
    }
    if oversized == "series":
        files["series"].write_bytes(gzip.compress(b"2024-02-01 10:00:00Z,1\n" * 400_000) * 500)
    else:
        point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}}
        files["plant"].write_text(json.dumps({"type": "FeatureCollection", "features": [point] * 260_000}))
    arguments = ["smooth", "--series", files["series"], "--plant", files["plant"], "--output", tmp_path / "out"]
    done = subprocess.run(
        [sys.executable, "-c", COMMAND, *arguments],
        cwd=ROOT / "scripts",
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2),
    )
    assert (done.returncode, "limit" in done.stderr) == (2, True), done.stderr
    assert not (tmp_path / "out").exists()


def rows_of(header, line, count=200):
    return "\n".join([header, *(line(stamp, n) for n, stamp in enumerate(times(count, 1, "2024-06-15 13:00")))]).strip()


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("YYYY,MM,DD,HH,MM,SS,a", "%Y,%m,%d,%H,%M,%S"),
        ("date,hour,minute,second,a", "%Y-%m-%d,%H,%M,%S"),
        ("year,month,day,time,a", "%Y,%m,%d,%H:%M:%S"),
        ("date,time,a", "%Y-%m-%d,%H%M%S"),
        ("time,ampm,a", "%Y-%m-%d %I:%M:%S,%p"),
        ("time,a\nserial,1234", "%Y-%m-%d %H:%M:%S:000 CST"),
        ('"#","Date Time",a', "7,%m/%d/%y %I:%M:%S %p"),
        ("", "%Y,%m,%d,%H,%M,%S"),
    ],
)
def test_more_clocks(tmp_path, header, stamp):
    table = read(tmp_path, rows_of(header, lambda time, n: f"{time:{stamp}},{n}.5"), 0)
    assert_clean(
        table, pd.DataFrame({"a" if header else "1": np.arange(200) + 0.5}, times(200, 1, "2024-06-15 13:00Z"))
    )


@pytest.mark.parametrize(
    ("title", "hours"), [("time (UTC+5.5)", 5.5), ("time (UTC – 8)", -8), ("MST", -7), ("time (CET/CEST)", None)]
)
def test_zones_in_titles(tmp_path, title, hours):
    text = rows_of(f"{title},a", lambda time, n: f"{time},{n}")
    if hours is None:
        with pytest.raises(InputError, match="without a zone"):
            read(tmp_path, text)
    else:
        assert read(tmp_path, text).index[0].utcoffset() == pd.Timedelta(hours=hours)


def test_sensors_that_take_turns_are_kept_apart(tmp_path):
    table = read(tmp_path, rows_of("time,mast,ghi", lambda time, n: f"{time},P{n % 2},{500 + 400 * (n % 2)}"), 0)
    assert table.agg(["min", "max"]).to_dict("list") == {"P0": [500, 500], "P1": [900, 900]}


@pytest.mark.parametrize(
    ("header", "line", "cause"),
    [
        ("time;a", lambda time, n: f"{time};{300 + n:,}".replace(",", "."), "decimal or thousands"),
        ("time,sensor,poa,valid", lambda time, n: f"{time},s{n % 2},{n},1", "value column"),
        ("Period,a,b", lambda time, n: f"{time},1,2,0", "more cells"),
        ("date,time,a", lambda time, n: f"{time:%Y-%m-%d},{43200 + n},{n}", "different"),
    ],
)
def test_late_doubt_is_named_too(tmp_path, header, line, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, rows_of(header, line, 900), 0)
