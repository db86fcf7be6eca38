"""Reads layers without QGIS: GeoJSON, or CSV with coordinates or WKT."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from shapely.errors import ShapelyError
from shapely.geometry import shape

from ..errors import InputError
from ..geometry import shapes
from ..geometry.checks import check_count
from ..geometry.features import Features, Origin
from ..limits import MOST_LAYER_BYTES
from .checksums import checksums
from .layer_tables import features_of_table
from .source import Source
from .tables import read_table


def read_features(path: str | Path, crs: str | None = None) -> Features:
    """Read a layer from GeoJSON, or from a table with coordinates or WKT.

    Parameters
    ----------
    path : str or Path
    crs : str, optional
        Such as "EPSG:32633", for a file that names none and is not in longitude and latitude. Without it such
        coordinates are taken as local metres.

    Returns
    -------
    Features
        In longitude and latitude, or in local metres.
    """
    file = Path(path)
    if file.suffix.lower() in (".gpkg", ".shp", ".kml", ".kmz", ".fgb", ".dxf"):
        raise InputError(f"Without QGIS, layers are read from GeoJSON or CSV. Export {file.name} as GeoJSON.")
    origin = Origin(checksums([file]), is_plain_file=True, note="", crs=crs)
    if file.suffix.lower() in (".geojson", ".json"):
        features, crs = _read_geojson(file, crs)
    else:
        table = read_table(file)
        features = features_of_table(file.name, table)
        features = replace(features, warnings=(*table.attrs["warnings"], *features.warnings))
        if features.geographic:
            crs = None
    return replace(_to_degrees(features, crs) if crs else features, origin=origin)


def _read_geojson(file: Path, crs: str | None) -> tuple[Features, str | None]:
    """The features as they are written, and the CRS to transform them from, if any."""
    source = Source.of_file(file, None)
    if source.size > MOST_LAYER_BYTES:
        raise source.error(f" is over the limit of {MOST_LAYER_BYTES // 10**6} MB. Simplify it, or split it.")
    with source.open() as stream:
        text = stream.read()
    check_count(file.name, text.count('"Feature"'))
    try:
        document = json.loads(text)
        members = document["features"] if document["type"] == "FeatureCollection" else [document]
        members = [m if m["type"] == "Feature" else {"geometry": m} for m in members]
        named = document["crs"]["properties"]["name"] if document.get("crs") else None
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"{file} is not valid GeoJSON ({error}). Export the layer again.") from None
    rows = [_attributes(member) for member in members]
    geometries = [_geometry(member, number, file) for number, member in enumerate(members, 1)]
    local = "crs" in document and document["crs"] is None
    features = Features(file.name, geometries, pd.DataFrame(rows, index=range(len(rows))), not local)
    if named:
        return features, named
    if crs and (local or np.abs(features.vertices).max(initial=0) > 360):  # these cannot be degrees
        return features, crs
    return features, None


def _attributes(member: dict[str, Any]) -> dict[str, Any]:
    """A feature's properties, with its own id as one more unless a property has that name."""
    own_id = {"id": member["id"]} if "id" in member else {}
    return {**own_id, **(member.get("properties") or {})}


def _geometry(member: dict[str, Any], number: int, file: Path) -> shapes.Geometry:
    try:
        return shape(member["geometry"]) if member.get("geometry") else None
    except AssertionError:  # shapely 1.7's only word on this
        raise InputError(f"Feature {number} of {file} has points without 2 or 3 coordinates. Mend it.") from None
    except (ShapelyError, ValueError, KeyError, TypeError, IndexError, AttributeError) as error:
        raise InputError(f"Feature {number} of {file} has a broken geometry ({error}). Mend or remove it.") from None


def _to_degrees(features: Features, crs: str) -> Features:
    # Only the command line comes here: a Transformer crashes QGIS 3.40 in a background task.
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        transformer = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except ProjError:
        raise InputError(f"The CRS '{crs}' of {features.name} is unknown. Give a code such as EPSG:32633.") from None
    moved = shapes.transformed(features.geometries, lambda xy: np.column_stack(transformer.transform(*xy.T.tolist())))
    return replace(features, geometries=moved, geographic=True)
