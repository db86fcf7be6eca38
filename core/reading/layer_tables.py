"""Finds the geometry in a plain table."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from shapely import wkt
from shapely.errors import ShapelyError
from shapely.geometry import Point

from ..errors import InputError, listing
from ..geometry.features import Features
from .numbers import field_numbers, mark_in, to_numbers

_DEGREES = r"(lon|long|lng|longitude)([\W_].*)?", r"(lat|latitude)([\W_].*)?"
_METRES = r"(x|e|east|easting)([\W_]+m\W?)?", r"(y|n|north|northing)([\W_]+m\W?)?"
_TOTAL = re.compile(
    r"((grand |sub-?)?total[es]?|totaal|sum|summe|somme|suma|soma|gesamt(summe)?"
    r"|average|avg|mean|mittel(wert)?|moyenne)\W*(\(.*\))?",
    re.IGNORECASE,
)
# A row with such a name is a feature if it is near the others, but not at their mean. Shares of their spread:
_AT_THE_MEAN = 0.01
_NEARBY_SPREADS = 3
_NEARBY_DEGREES = 0.01  # for others that all stand at one place
_ROWS_FOR_MARK = 500
_LONGEST_IN_DEGREES = 8  # WKT with a longer outline is in metres, since no site is degrees wide


def features_of_table(name: str, table: pd.DataFrame) -> Features:
    """Make features from the rows of a table.

    Parameters
    ----------
    name : str
        What messages call the table.
    table : pandas.DataFrame
        With columns of longitude and latitude [°], of x and y [m], or of WKT in either.

    Returns
    -------
    Features
        A row without coordinates has no geometry.
    """
    mark, _ = mark_in(cell for cell in table.head(_ROWS_FOR_MARK).to_numpy().ravel() if isinstance(cell, str))
    for patterns in (_DEGREES, _METRES):
        x, y = (_column(table, pattern) for pattern in patterns)
        if x and y:
            places = np.column_stack([_coordinates(name, table, title, mark, patterns is _DEGREES) for title in (x, y)])
            points = [Point(place) if np.isfinite(place).all() else None for place in places]
            return _without_totals(Features(name, points, table, patterns is _DEGREES), places)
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
    is_small = all(shape is None or shape.length < _LONGEST_IN_DEGREES for shape in geometries)
    in_degrees = is_small and bool((np.abs(features.vertices) <= (180, 90)).all())
    return Features(name, geometries, features.table, in_degrees)


def coordinate_columns(table: pd.DataFrame) -> list[str]:
    """The columns that repeat a point's place, as longitude and latitude or as x and y."""
    pairs = [[_column(table, pattern) for pattern in patterns] for patterns in (_DEGREES, _METRES)]
    return [name for x, y in pairs if x and y for name in (x, y)]


def _without_totals(features: Features, places: np.ndarray) -> Features:
    """Leave out rows such as "Total". A sensor of that name, with a place of its own among the others, stays."""
    cells = features.table.to_numpy(object)
    labels = {row: cell for row, own in enumerate(cells) for cell in own if _TOTAL.fullmatch(str(cell).strip())}
    others = np.delete(places, list(labels), axis=0)
    others = others[np.isfinite(others).all(axis=1)]
    if not labels or not len(others):
        return features
    middle, spread = others.mean(axis=0), np.ptp(others, axis=0).max()
    totals = {}
    for row, label in labels.items():
        off = np.abs(places[row] - middle).max()
        is_sum = np.allclose(places[row], others.sum(axis=0))
        if is_sum or not _AT_THE_MEAN * spread < off <= max(_NEARBY_SPREADS * spread, _NEARBY_DEGREES):
            totals[row] = f"'{label}'"
    if not totals:
        return features
    warning = f"{features.name}: rows that sum up the others were left out: {listing(totals.values())}."
    return replace(features.take([row for row in range(len(features)) if row not in totals]), warnings=(warning,))


def _coordinates(name: str, table: pd.DataFrame, column: str, mark: str | None, in_degrees: bool) -> np.ndarray:
    if not in_degrees:
        return field_numbers(table[column], f"{name}, column {column}", None, mark)
    if _column(table, r"(lat|lon)\w*[\W_]+min\w*\W*"):
        raise InputError(f"{name} has degrees and minutes apart. Write them as decimal degrees.")
    # No degree has thousands, so a comma in one is a decimal mark.
    values = to_numbers(table[column], "," if table[column].astype(str).str.contains(",").any() else ".")
    counts_down = re.search(r"[\W_](w|s|west|south)\W*$", column, re.IGNORECASE) and not (values < 0).any()
    return -values if counts_down else values


def _column(table: pd.DataFrame, pattern: str) -> str | None:
    return next((name for name in table.columns if re.fullmatch(pattern, name.strip(), re.IGNORECASE)), None)
