"""Finds the geometry in a plain table."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd
from shapely import wkt
from shapely.errors import ShapelyError
from shapely.geometry import Point

from ..errors import InputError, listing
from ..reading.numbers import field_numbers, mark_in
from .features import Features

_DEGREES = r"(lon|long|lng|longitude)([\W_].*)?", r"(lat|latitude)([\W_].*)?"
_METRES = r"(x|e|east|easting)([\W_]+m\W?)?", r"(y|n|north|northing)([\W_]+m\W?)?"


def features_of_table(name: str, table: pd.DataFrame) -> Features:
    """Points from longitude and latitude, or from x and y in local metres; or WKT in longitude and latitude."""
    mark, _ = mark_in(cell for cell in table.head(500).to_numpy().ravel() if isinstance(cell, str))
    for patterns in (_DEGREES, _METRES):
        x, y = (_column(table, pattern) for pattern in patterns)
        if x and y:
            # No degree has thousands, so a comma in one is a decimal mark.
            marks = {
                column: "," if patterns is _DEGREES and table[column].astype(str).str.contains(",").any() else mark
                for column in (x, y)
            }
            places = zip(
                *(field_numbers(table[column], f"{name}, column {column}", None, marks[column]) for column in (x, y))
            )
            points = [Point(place) if np.isfinite(place).all() else None for place in places]
            return Features(name, points, table, patterns is _DEGREES)
    column = _column(table, r"wkt|geom|geometry")
    if not column:
        raise InputError(
            f"{name} has no geometry. It needs columns lon and lat, x and y, or WKT; it has: {listing(table.columns)}."
        )
    try:
        geometries = [wkt.loads(text) if isinstance(text, str) and text else None for text in table[column]]
    except ShapelyError as error:
        raise InputError(f"The column {column} of {name} is not valid WKT: {error}") from None
    features = Features(name, geometries, table.drop(columns=column))
    return Features(name, geometries, features.table, bool((np.abs(features.vertices) <= (180, 90)).all()))


def _column(table: pd.DataFrame, pattern: str) -> str | None:
    return next((name for name in table.columns if re.fullmatch(pattern, name.strip(), re.IGNORECASE)), None)
