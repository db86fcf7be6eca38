"""Everything that differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from functools import reduce
from operator import or_
from typing import Any

from qgis.core import (
    Qgis,
    QgsField,
    QgsMapLayerProxyModel,
    QgsProcessing,
    QgsProcessingFeatureSource,
    QgsProcessingParameterDefinition,
    QgsVectorLayer,
)
from qgis.PyQt import QtCore

_VERSION = Qgis.QGIS_VERSION_INT

if _VERSION >= 33600:
    _sources = Qgis.ProcessingSourceType
    SOURCE_TYPES = {
        "point": _sources.VectorPoint,
        "line": _sources.VectorLine,
        "polygon": _sources.VectorPolygon,
        "table": _sources.Vector,
    }
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    KEEP_INVALID_GEOMETRY = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
else:
    _sources = QgsProcessing.SourceType
    SOURCE_TYPES = {
        "point": _sources.TypeVectorPoint,
        "line": _sources.TypeVectorLine,
        "polygon": _sources.TypeVectorPolygon,
        "table": _sources.TypeVector,
    }
    ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    KEEP_INVALID_GEOMETRY = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks

START_AND_END_FIELDS = Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromFields

_filters = Qgis.LayerFilter if _VERSION >= 33400 else QgsMapLayerProxyModel.Filter
_LAYER_FILTERS = {
    "point": ("PointLayer", "NoGeometry"),
    "line": ("LineLayer",),
    "polygon": ("PolygonLayer",),
    "table": ("NoGeometry",),
}
_META_TYPES = {"String": "QString", "DateTime": "QDateTime"}


def new_field(name: str, kind: str) -> QgsField:
    """`kind` is Bool, LongLong, Double, DateTime or String."""
    if _VERSION >= 33800:
        return QgsField(name, getattr(QtCore.QMetaType.Type, _META_TYPES.get(kind, kind)))
    return QgsField(name, getattr(QtCore.QVariant, kind))


def save_default_style(layer: QgsVectorLayer, name: str) -> None:
    """Into the layer's GeoPackage, so that the layer opens with it."""
    save = getattr(layer, "saveStyleToDatabaseV2", None) or layer.saveStyleToDatabase  # deprecated in 3.44
    save(name, "", True, "")


def layer_filters(kinds: tuple[str, ...]) -> Any:
    """For a layer picker. Plain tables count as points, since they may hold coordinates."""
    flags = reduce(or_, [getattr(_filters, name) for kind in kinds for name in _LAYER_FILTERS[kind]])
    return Qgis.LayerFilters(flags) if _VERSION >= 33400 else QgsMapLayerProxyModel.Filters(flags)
