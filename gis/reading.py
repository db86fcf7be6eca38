"""QGIS features to core Features."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pandas as pd
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime
from shapely import wkb
from shapely.errors import ShapelyError

from ..core.errors import InputError
from ..core.geometry import shapes
from ..core.geometry.features import Features
from ..core.geometry.tables import features_of_table

WGS84 = "EPSG:4326"


def read_features(
    name: str,
    features: Iterable[QgsFeature],
    fields: list[str],
    crs: QgsCoordinateReferenceSystem,
    context: QgsCoordinateTransformContext,
) -> Features:
    """A layer without any geometry, such as a plain CSV file, has it looked for in its columns."""
    transform = QgsCoordinateTransform(crs, QgsCoordinateReferenceSystem(WGS84), context) if crs.isValid() else None
    geometries, rows = [], []
    for number, feature in enumerate(features, 1):
        try:
            geometries.append(_shape(feature.geometry(), transform))
        except QgsCsException:
            raise InputError(
                f"Feature {number} of {name} lies outside its CRS, {crs.authid()}. Check the layer's CRS."
            ) from None
        except (ShapelyError, ValueError) as error:
            raise InputError(
                f"Feature {number} of {name} has a broken geometry ({error}). Mend or remove it."
            ) from None
        rows.append([plain_value(value) for value in feature.attributes()])
    table = pd.DataFrame(rows, columns=fields, dtype=object)
    if rows and not crs.isValid() and all(geometry is None for geometry in geometries):
        return features_of_table(name, table)
    return Features(name, geometries, table, crs.isValid())


class Snapshot:
    """A project layer as it is now, unsaved edits included, that a background task may read."""

    def __init__(self, layer: QgsVectorLayer, selected_only: bool = False) -> None:
        self.name, self.crs, self.fields = layer.name(), layer.crs(), layer.fields().names()
        self.context = QgsProject.instance().transformContext()
        self.selection = sorted(layer.selectedFeatureIds()) if selected_only else None
        self.source = QgsVectorLayerFeatureSource(layer)

    def read(self) -> Features:
        request = QgsFeatureRequest() if self.selection is None else QgsFeatureRequest().setFilterFids(self.selection)
        features = self.source.getFeatures(request)
        # A selection comes in no fixed order.
        ordered = features if self.selection is None else sorted(features, key=lambda feature: feature.id())
        return read_features(self.name, ordered, self.fields, self.crs, self.context)


def plain_value(value: Any) -> Any:
    if isinstance(value, (str, int, float)):
        return value
    if value is None or (hasattr(value, "isNull") and value.isNull()):
        return None
    if isinstance(value, (QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODateWithMs).replace(".000", "")
    return value.toString(Qt.DateFormat.ISODate) if isinstance(value, QDate) else str(value)


def _shape(geometry: QgsGeometry, transform: QgsCoordinateTransform | None) -> shapes.Geometry:
    if geometry.isEmpty():
        return None
    flat = QgsGeometry(geometry.constGet().segmentize())
    flat.get().dropZValue()
    flat.get().dropMValue()
    if transform:
        flat.transform(transform)
    return wkb.loads(bytes(flat.asWkb()))
