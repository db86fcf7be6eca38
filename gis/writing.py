"""Core layers to QGIS features and files."""

from __future__ import annotations

import errno
import shutil
from collections.abc import Iterator
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import pandas as pd
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsRasterLayer,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDateTime, Qt

from ..core.errors import InputError
from ..core.output.files import write_product
from ..core.output.products import Layer, Raster
from ..core.output.spreadsheets import for_excel, inert
from .compat import new_field, save_default_style
from .reading import WGS84
from .styles import apply_style

_LEAST_SPACE = 2**20  # bytes; a driver that fails may give back the little that it had written


class LayerWriter:
    """A core layer in the CRS of the input it came from."""

    def __init__(
        self, layer: Layer, crs: QgsCoordinateReferenceSystem | None, context: QgsCoordinateTransformContext
    ) -> None:
        self.layer, self.table, self.context = layer, layer.table, context
        degrees = QgsCoordinateReferenceSystem(WGS84)
        self.crs = QgsCoordinateReferenceSystem()
        if layer.features.geographic:
            self.crs = crs if crs is not None and crs.isValid() else degrees
        self.transform = QgsCoordinateTransform(degrees, self.crs, context)
        self.kinds = [_kind(self.table[name]) for name in self.table.columns]
        self.fields = QgsFields()
        for name, kind in zip(self.table.columns, self.kinds):
            self.fields.append(new_field(name, kind))
        types = {geometry.geom_type for geometry in layer.features.geometries}
        self.wkb_type = QgsWkbTypes.parseType(max(types, key=len, default=layer.style.geometry))

    def features(self, for_spreadsheet: bool = False) -> Iterator[QgsFeature]:
        table = for_excel(self.table)[0] if for_spreadsheet else self.table
        for shape, row in zip(self.layer.geometries, table.itertuples(index=False)):
            geometry = QgsGeometry()
            geometry.fromWkb(shape.wkb)
            if self.crs.isValid():
                geometry.transform(self.transform)
            if QgsWkbTypes.isMultiType(self.wkb_type):
                geometry.convertToMultiType()
            values = [_value(value, kind) for value, kind in zip(row, self.kinds)]
            feature = QgsFeature(self.fields)
            feature.setGeometry(geometry)
            feature.setAttributes([inert(value) for value in values] if for_spreadsheet else values)
            yield feature

    def write(self, path: Path, name: str) -> None:
        """Writes the layer with its style. A GeoPackage that exists gains it as a further layer."""
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix) or "GPKG"
        options.layerName, options.fileEncoding = name, "UTF-8"
        if options.driverName == "CSV" and for_excel(self.table)[1]:
            options.layerOptions = ["WRITE_BOM=YES"]
        if path.exists():
            options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
        writer = QgsVectorFileWriter.create(str(path), self.fields, self.wkb_type, self.crs, self.context, options)
        features = self.features(for_spreadsheet=options.driverName == "CSV")
        complete = not writer.errorMessage() and all(map(writer.addFeature, features)) and writer.flushBuffer()
        problem = writer.errorMessage()
        del writer  # closes the file
        if complete and options.driverName == "GeoJSON" and not self.crs.isValid():
            write_product(self.layer, path)  # GDAL's file would pass for degrees; ours says that it has no CRS
        is_package = options.driverName == "GPKG"
        written = QgsVectorLayer(f"{path}|layername={name}" if is_package else str(path), name, "ogr")
        # Some drivers report a full disk only by what they leave behind.
        if complete and options.driverName == "CSV" and len(self.table):
            complete = written.featureCount() == len(self.table) and path.read_bytes().endswith(b"\n")
        if not complete or (len(self.table) and not (written.isValid() and written.featureCount())):
            raise write_error(problem, path)
        if written.isSpatial():
            apply_style(written, self.layer.style)
            if is_package:
                save_default_style(written, name)
            else:
                written.saveNamedStyle(str(path.with_suffix(".qml")))


def write_error(problem: str, path: Path) -> OSError:
    """GDAL reports in words, or not at all. This tells a full disk from the other causes."""
    says_full = any(words in problem for words in ("disk is full", "No space left", "quota exceeded"))
    if says_full or shutil.disk_usage(path.parent).free < _LEAST_SPACE:
        return OSError(errno.ENOSPC, "the disk is full")
    return OSError(problem or "the file is incomplete")


def _kind(column: pd.Series) -> str:
    known = {"b": "Bool", "i": "LongLong", "u": "LongLong", "f": "Double", "M": "DateTime"}.get(column.dtype.kind)
    values = [] if known else column.dropna().tolist()
    for kind, python_type in (("Bool", bool), ("LongLong", Integral), ("Double", Real)):
        if values and all(isinstance(value, python_type) for value in values):
            return kind
    return known or "String"


def _value(value: Any, kind: str) -> Any:
    if pd.isna(value):
        return None
    if kind == "DateTime":
        return QDateTime.fromString(value.tz_convert("UTC").strftime("%Y-%m-%dT%H:%M:%SZ"), Qt.DateFormat.ISODate)
    return {"Bool": bool, "LongLong": int, "Double": float, "String": str}[kind](value)


def write_raster(raster: Raster, path: Path) -> None:
    """A GeoTIFF with its style beside it."""
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise InputError(f"Rasters are written as GeoTIFF. Give {path.name} the ending .tif.", "output")
    write_product(raster, path)
    layer = QgsRasterLayer(str(path), path.stem, "gdal")
    apply_style(layer, raster.style)
    layer.saveNamedStyle(str(path.with_suffix(".qml")))
