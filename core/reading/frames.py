"""Tables that are not text: a DataFrame, or a Parquet file."""

from __future__ import annotations

import io
from typing import IO, Any

import pandas as pd

from ..compat import csv_text
from ..errors import InputError
from ..limits import MOST_SAMPLES, MOST_VALUES

PARQUET_START = b"PAR1"
_CELLS_AT_ONCE = 20_000


def with_time_column(table: pd.DataFrame) -> pd.DataFrame:
    """The table with titles of text, and its index as columns if that holds times or has a name."""
    index = table.index
    table = table.copy(deep=False)
    table.columns = [str(title) for title in table.columns]
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    table.index = pd.RangeIndex(len(table))
    for level in reversed(range(index.nlevels)):
        values = index.get_level_values(level)
        title = values.name if isinstance(values.name, str) else "time"
        is_time = isinstance(values, pd.DatetimeIndex)
        if title in table.columns:
            if is_time and not values.equals(pd.Index(table[title].squeeze())):
                table.insert(0, title, values, allow_duplicates=True)
        elif is_time or (values.name and not any(dtype.kind == "M" for dtype in table.dtypes)) or index.nlevels > 1:
            table.insert(0, title, values)
    return table


def read_parquet(name: str, file: IO[bytes], option: str | None) -> pd.DataFrame:
    """A Parquet file's table. One that is past the limits is refused before it is read."""
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        raise InputError(f"Reading {name} needs the package pyarrow. Install it, or save as CSV.", option) from None
    try:
        stored = parquet.ParquetFile(file)
        rows, channels = stored.metadata.num_rows, stored.metadata.num_columns - 1
        table = stored.read().to_pandas() if rows <= MOST_SAMPLES and rows * channels <= MOST_VALUES else None
    except (ArrowException, OSError, ValueError) as error:
        raise InputError(f"{name} is not a readable Parquet file ({error}). Fetch it again.", option) from None
    if table is None:
        raise InputError(
            f"{name} has {rows:,} rows of {channels:,} channels. The limits are {MOST_SAMPLES:,} rows and "
            f"{MOST_VALUES:,} values. Split it by period or by channel.",
            option,
        )
    return with_time_column(table)


class CsvBytes(io.RawIOBase):
    """A table as CSV in UTF-8, written only as far as it is read."""

    def __init__(self, table: pd.DataFrame) -> None:
        rows = _CELLS_AT_ONCE // max(table.shape[1], 1) + 1
        self._pieces = (
            csv_text(table.iloc[start : start + rows], header=start == 0)
            for start in range(0, max(len(table), 1), rows)
        )
        self._piece = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._piece.readinto(buffer):
            return count
        self._piece = io.BytesIO(next(self._pieces, "").encode(errors="replace"))
        return self._piece.readinto(buffer)
