"""Files are read as separate periods, joined only where they belong together."""

import numpy as np
import pandas as pd
import pytest

from solarsmooth.core import InputError
from solarsmooth.core.reading.series import read_periods
from solarsmooth.core.reading.settings import ReadSettings
from solarsmooth.core.reading.source import sources_of
from support import times


def hour(start="2024-06-15 10:00", columns="ab", step=10, seed=0):
    stamps = times(3600 // step, step, f"{start}+02:00").rename("time")
    values = np.random.default_rng(seed).uniform(1, 9, (len(stamps), len(columns))).round(3)
    return pd.DataFrame(values, stamps, list(columns))


def long(table):
    return table.reset_index().melt("time", var_name="sensor").set_index("time")


def read(folder, *tables):
    for number, table in enumerate(tables):
        table.to_csv(folder / f"{number}.csv")
    return read_periods(sources_of(str(folder), "series"), ReadSettings())


JUNE, YEARS_ON, NEXT = hour(), hour("2054-11-01 09:00", seed=1), hour("2024-06-15 11:00", seed=2)
OTHER, COARSER, MORE = hour(seed=3), hour("2024-06-15 11:00", step=60), hour(columns="cd", seed=4)


@pytest.mark.parametrize(
    ("files", "periods"),
    [
        pytest.param([YEARS_ON, JUNE], [JUNE, YEARS_ON], id="far apart"),
        pytest.param([pd.concat([YEARS_ON, JUNE])], [JUNE, YEARS_ON], id="far apart in one file"),
        pytest.param([long(pd.concat([JUNE, YEARS_ON]))], [JUNE, YEARS_ON], id="far apart in a long file"),
        pytest.param([JUNE, NEXT], [pd.concat([JUNE, NEXT])], id="by the hour"),
        pytest.param([JUNE, MORE, YEARS_ON], [JUNE.join(MORE), YEARS_ON], id="by the inverter"),
        pytest.param([JUNE, JUNE], [JUNE], id="a copy"),
        pytest.param([JUNE, OTHER], [JUNE, OTHER], id="the same stamps"),
        pytest.param([long(JUNE), OTHER], [JUNE, OTHER], id="the same stamps, long and wide"),
        pytest.param([JUNE, COARSER], [JUNE, COARSER], id="another step"),
    ],
)
def test_periods(tmp_path, files, periods):
    records, left_out = read(tmp_path, *files)
    assert len(records) == len(periods) and not left_out
    for record, expected in zip(records, periods):
        assert list(record.table) == list(expected) and (record.times == expected.index).all()
        assert np.allclose(record.table, expected)


def test_a_stray_row_is_left_out_and_named(tmp_path):
    (record,), (warning,) = read(tmp_path, pd.concat([hour("2001-01-01 02:00").head(1), JUNE]))
    assert len(record.times) == len(JUNE) and "0.csv at 2001-01-01 00:00 UTC" in warning


def test_one_row_is_no_period(tmp_path):
    with pytest.raises(InputError, match="no values at two times"):
        read(tmp_path, JUNE.head(1))
