"""QGIS features to core Features."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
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
    QgsMapLayer,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime
from shapely import wkb
from shapely.errors import ShapelyError

from ..core.errors import InputError
from ..core.geometry import shapes
from ..core.geometry.checks import check_count
from ..core.geometry.features import Features, Origin
from ..core.geometry.site import without_pins
from ..core.reading import layers as files
from ..core.reading.checksums import checksums
from ..core.reading.layer_tables import features_of_table
from .compat import KEEP_INVALID_GEOMETRY

WGS84 = "EPSG:4326"
_GEOJSON_HEAD = 100  # bytes, within which our own files say that they have no CRS
# The files that hold part of a layer, beside the one that names it.
_COMPANIONS = {".shp": (".dbf", ".shx", ".prj", ".cpg"), ".gpkg": (".gpkg-wal",)}


def _read_features(
    name: str,
    features: Iterable[QgsFeature],
    fields: list[str],
    crs: QgsCoordinateReferenceSystem,
    context: QgsCoordinateTransformContext,
) -> Features:
    """A layer without any geometry, such as a plain CSV file, has it looked for in its columns."""
    transform = QgsCoordinateTransform(crs, QgsCoordinateReferenceSystem(WGS84), context) if crs.isValid() else None
    geometries, rows, ids = [], [], []
    for feature in features:
        ids.append(feature.id())
        try:
            geometries.append(_shape(feature.geometry(), transform))
        except QgsCsException:
            raise InputError(
                f"Feature $id {feature.id()} of {name} lies outside its CRS, {crs.authid()}. Check the layer's CRS."
            ) from None
        except (ShapelyError, ValueError) as error:
            raise InputError(
                f"Feature $id {feature.id()} of {name} has a broken geometry ({error}). Mend or remove it."
            ) from None
        rows.append([plain_value(value) for value in feature.attributes()])
    table = pd.DataFrame(rows, columns=fields, dtype=object)
    if rows and not crs.isValid() and all(geometry is None for geometry in geometries):
        return features_of_table(name, table)
    return Features(name, geometries, table, crs.isValid(), ids=ids)


class Snapshot:
    """A layer or a Processing source as it is now, unsaved edits included, that a background task may read."""

    def __init__(
        self,
        source: Any,
        layer: QgsVectorLayer | None,
        context: QgsCoordinateTransformContext,
        is_table: bool,
        selected_only: bool = False,
    ) -> None:
        self.name, self.crs, self.fields, self.context = (
            source.sourceName() or "The layer",
            QgsCoordinateReferenceSystem() if layer is not None and _is_local_output(layer) else source.sourceCrs(),
            source.fields().names(),
            context,
        )
        self.is_table, self.selection = is_table, sorted(source.selectedFeatureIds()) if selected_only else None
        self.count = source.featureCount() if self.selection is None else len(self.selection)
        self.source = QgsVectorLayerFeatureSource(source) if isinstance(source, QgsVectorLayer) else source
        # QGIS misreads text tables: it turns id 007 into 7, and stamps into bare dates around daylight saving.
        whole = (
            layer is not None
            and not (layer.isModified() or layer.subsetString())
            and self.count == layer.featureCount()
        )
        is_text = (
            layer is not None and whole and (layer.providerType() == "delimitedtext" or layer.storageType() == "CSV")
        )
        self.file = file_of(layer) if layer is not None and is_text and (is_table or not layer.isSpatial()) else ""
        self.path = Path((file_of(layer) if layer is not None else None) or "")
        self.layer_name = _address(layer).get("layerName") if layer is not None else None
        self.layer_number = (_address(layer).get("layerId") or 0) if layer is not None else 0
        self.changes = _changes(layer, self.count) if layer is not None else []
        self.name_field = _name_field(layer) if layer is not None else None
        self.unavailable = unavailable(layer) if layer is not None else None

    def read(self) -> Features | str:
        """A series table that is a text file comes as its path."""
        if self.unavailable:
            raise InputError(self.unavailable)
        if os.path.isfile(self.file):
            return self.file if self.is_table else files.read_features(self.file)
        origin = self._origin()
        return replace(self._features(), origin=origin, name_field=self.name_field)

    def _origin(self) -> Origin:
        if not self.path.is_file():
            return Origin(note="a layer that is not kept in a file, so there is no checksum.")
        suffix = self.path.suffix.lower()
        companions = [self.path.with_suffix(ending) for ending in _COMPANIONS.get(suffix, ())]
        found = checksums([self.path, *(file for file in companions if file.is_file() and file.stat().st_size)])
        notes = [f"the layer '{self.layer_name}' of this file."] if self.layer_name else []
        if self.changes:
            notes.append(f"used with {' and '.join(self.changes)}, which the checksum does not cover.")
        is_plain = suffix in (".geojson", ".json") and not (self.changes or self.is_table)
        return Origin(found, is_plain, " It was ".join(notes))

    def _features(self) -> Features:
        if not self.is_table:
            check_count(self.name, self.count)
        request = QgsFeatureRequest() if self.selection is None else QgsFeatureRequest().setFilterFids(self.selection)
        unchecked = [KEEP_INVALID_GEOMETRY] if isinstance(self.source, QgsProcessingFeatureSource) else []
        features = self.source.getFeatures(request, *unchecked)
        if self.is_table:
            rows = [[plain_value(value) for value in feature.attributes()] for feature in features]
            return Features(
                self.name,
                [],
                pd.DataFrame(rows, columns=self.fields, dtype=object).drop(columns="fid", errors="ignore"),
            )
        # A selection comes in no fixed order.
        ordered = features if self.selection is None else sorted(features, key=lambda feature: feature.id())
        if self.path.suffix.lower() not in (".kml", ".kmz"):
            return _read_features(self.name, ordered, self.fields, self.crs, self.context)
        crs = self.crs
        if not crs.isValid():
            ordered, crs = self._with_collections(ordered), QgsCoordinateReferenceSystem(WGS84)
        return without_pins(_read_features(self.name, ordered, self.fields, crs, self.context))

    def _with_collections(self, features: Iterable[QgsFeature]) -> Iterator[QgsFeature]:
        """QGIS opens KML placemarks that hold both a pin and an outline as a bare table, so GDAL gives their shapes."""
        from osgeo import ogr

        file = ogr.Open(str(self.path))
        placemarks = (file.GetLayer(self.layer_name or self.layer_number) if file else None) or []
        drawn = {mark.GetFID(): mark.geometry().ExportToIsoWkt() for mark in placemarks if mark.geometry()}
        for feature in features:
            feature.setGeometry(QgsGeometry.fromWkt(drawn.get(feature.id(), "")))
            yield feature


def unavailable(layer: QgsMapLayer) -> str | None:
    """The sentence for a layer whose data QGIS cannot reach; None for any other."""
    if layer.isValid():
        return None
    # The public source has no password in it.
    return (
        f"The layer {layer.name()} is unavailable: QGIS cannot open its source, "
        f"{file_of(layer) or layer.publicSource()}. Right-click the layer and choose Repair Data Source."
    )


def _is_local_output(layer: QgsVectorLayer) -> bool:
    """Whether we wrote the layer in local metres. GDAL gives such a GeoPackage or GeoJSON file degrees all the same."""
    provider, file = layer.dataProvider(), Path(file_of(layer) or "")
    if layer.fields().lookupField("format_version") < 0 or provider is None or layer.crs() != provider.crs():
        return False
    if file.suffix.lower() == ".geojson" and file.is_file():
        with file.open("rb") as stream:
            return b'"crs": null, "features"' in stream.read(_GEOJSON_HEAD)
    return layer.crs().description().lower().startswith("undefined")


def _name_field(layer: QgsVectorLayer) -> str | None:
    """The display field. QGIS falls back on the first field, which names nothing if it holds measurements."""
    index = layer.fields().lookupField(layer.displayField())
    if index < 0:
        return None
    field = layer.fields().at(index)
    is_guess = index == 0 and field.isNumeric() and not field.name().lower().endswith("id")
    return None if is_guess else field.name()


def _changes(layer: QgsVectorLayer, count: int) -> list[str]:
    """How the `count` features that are used differ from what the layer's file holds."""
    provider = layer.dataProvider()
    differences = {
        f"a selection of {count:,} of its {layer.featureCount():,} features": count != layer.featureCount(),
        f"the filter {layer.subsetString()}": bool(layer.subsetString()),
        "unsaved edits": layer.isModified(),
        "joined or added fields": provider is not None and layer.fields().count() > provider.fields().count(),
        f"its CRS set to {layer.crs().authid() or 'another'}": provider is not None and layer.crs() != provider.crs(),
    }
    return [difference for difference, applies in differences.items() if applies]


def _address(layer: QgsMapLayer) -> dict[str, Any]:
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


def file_of(layer: QgsMapLayer) -> str:
    return _address(layer).get("path", "")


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
