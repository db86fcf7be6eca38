"""Writes products as CSV, GeoJSON, GeoTIFF and HTML."""

from __future__ import annotations

import codecs
import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from shapely.geometry import mapping

from ..compat import csv_text
from ..progress import SILENT, Progress
from ..series.timeline import instants
from .geotiff import write_geotiff
from .html import render
from .products import HeadedTable, Layer, Raster, Report
from .series_csv import is_series, number_rows, offset_text, series_rows
from .spreadsheets import for_excel, inert, text_columns

_ROWS_AT_ONCE = 30_000


def write_product(product: Any, path: Path, progress: Progress = SILENT) -> None:
    """Write a product in the format of its kind, whatever the suffix of `path`.

    Parameters
    ----------
    product : Report, Layer, Raster, HeadedTable or pandas.DataFrame
        Written as HTML, GeoJSON, GeoTIFF or CSV.
    path : Path
    progress : Progress, optional
    """
    if isinstance(product, Report):
        path.write_text(render(product, progress), encoding="utf-8")
    elif isinstance(product, Layer):
        _write_geojson(product, path)
    elif isinstance(product, Raster):
        write_geotiff(product, path)
    elif isinstance(product, HeadedTable):
        _write_headed(product, path, progress)
    else:
        _write_csv(product, path, progress)


def iso_times(times: pd.DatetimeIndex) -> list[str]:
    """ISO 8601 with offset, and with fractions of a second only if any stamp has them."""
    wall = instants(times.tz_localize(None))
    minutes = ((wall - instants(times)) / np.timedelta64(1, "m")).astype(int)
    offsets = {m: offset_text(m) for m in np.unique(minutes).tolist()}
    unit: Any = "s" if (wall == wall.astype("datetime64[s]")).all() else "us"
    return [stamp + offsets[m] for stamp, m in zip(np.datetime_as_string(wall, unit).tolist(), minutes.tolist())]


def with_text_times(table: pd.DataFrame) -> pd.DataFrame:
    """A copy of the table with its columns of zoned times as ISO 8601 text."""
    zoned = [name for name in table.columns if isinstance(table[name].dtype, pd.DatetimeTZDtype)]
    return table.assign(**{name: iso_times(pd.DatetimeIndex(table[name])) for name in zoned})


def _write_csv(table: pd.DataFrame, path: Path, progress: Progress) -> None:
    table, needs_mark = for_excel(table)
    texts = text_columns(table)
    with path.open("wb") as file:
        if needs_mark:
            file.write(codecs.BOM_UTF8)
        file.write(csv_text(table.head(0).rename(columns=inert)).encode())
        for start in progress.each(range(0, len(table), _ROWS_AT_ONCE)):
            rows = table.iloc[start : start + _ROWS_AT_ONCE]
            if is_series(rows):
                file.write(series_rows(rows))
            else:
                rows = with_text_times(rows.assign(**{name: rows[name].map(inert) for name in texts}))
                file.write(csv_text(rows, header=False, float_format="%.9g").encode())


def _write_headed(product: HeadedTable, path: Path, progress: Progress) -> None:
    with path.open("wb") as file:
        file.write("\n".join([*product.lines, ",".join(product.table.columns), ""]).encode())
        for start in progress.each(range(0, len(product.table), _ROWS_AT_ONCE)):
            file.write(number_rows(product.table.iloc[start : start + _ROWS_AT_ONCE]))


def _write_geojson(layer: Layer, path: Path) -> None:
    table = with_text_times(layer.table).replace([np.inf, -np.inf], np.nan).astype(object)
    rows = table.where(table.notna(), None).to_dict("records")
    members = [
        {"type": "Feature", "properties": row, "geometry": mapping(geometry)}
        for row, geometry in zip(rows, layer.geometries)
    ]
    document: dict[str, Any] = {"type": "FeatureCollection"}
    if not layer.features.geographic:
        document["crs"] = None  # the 2008 GeoJSON specification's way to say that coordinates are not on Earth
    document["features"] = members
    path.write_text(json.dumps(document, default=str), encoding="utf-8")
