"""Writes a result as a folder, copies such a folder, and points a project's layers at the copy."""

from __future__ import annotations

import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsDataProvider,
    QgsMapLayer,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ..core.options.declaring import REPORT, Tool
from ..core.output.files import write_product
from ..core.output.products import Layer, Raster
from ..core.output.side_files import settle_database
from ..core.output.staging import staged
from ..core.progress import Progress
from .reading import file_of
from .writing import LayerWriter, write_raster

PACKAGE = "results.gpkg"
_LONGEST_NAME = 80  # characters; Windows allows 260 for a whole path
_FORBIDDEN_IN_NAMES = re.compile(r'[<>"/\\|?*\x00-\x1f]')


def layers_of(tool: Tool, result: Any, progress: Progress) -> dict[str, Layer | Raster]:
    """By label, with the main output last, so that it is drawn lowest."""
    outputs = [output for output in tool.outputs if output.kind in ("layer", "raster")]
    products = {output.label: tool.product(output.name, result, progress) for output in (*outputs[1:], *outputs[:1])}
    return {label: layer for label, layer in products.items() if layer is not None}


def write_output(tool: Tool, name: str, result: Any, path: Path, progress: Progress) -> Path:
    """One table or report, whole or not at all."""
    with staged() as staging:
        write_product(tool.product(name, result, progress.part(0, 0.2)), staging.path_for(path), progress.part(0.2, 1))
    return path


def save_results(
    layers: Mapping[str, Layer | Raster],
    path: Path,
    crs: QgsCoordinateReferenceSystem | None,
    context: QgsCoordinateTransformContext,
) -> None:
    """Into a GeoPackage, which keeps its other layers; a raster goes beside it."""
    with staged() as staging:
        draft = staging.path_for(path)
        if path.exists():
            settle_database(path.resolve())  # or the copy would lack the edits that are still in the log
            shutil.copyfile(path, draft)
        _write_layers(layers, draft, crs, context)


def _write_layers(
    layers: Mapping[str, Layer | Raster],
    draft: Path,
    crs: QgsCoordinateReferenceSystem | None,
    context: QgsCoordinateTransformContext,
) -> None:
    for name, layer in layers.items():
        if isinstance(layer, Raster):
            write_raster(layer, draft.with_suffix(".tif"))
        else:
            LayerWriter(layer, crs, context).write(draft, name)


def write_folder(
    tool: Tool,
    result: Any,
    folder: Path,
    crs: QgsCoordinateReferenceSystem | None,
    context: QgsCoordinateTransformContext,
    progress: Progress,
) -> dict[str, Layer | Raster]:
    """Writes the report, the tables and the layers, all or none. Returns the layers."""
    layers = layers_of(tool, result, progress.part(0, 0.1))
    outputs = [output for output in tool.outputs if output.kind in ("table", "report")]
    with staged() as staging:
        _write_layers(layers, staging.path_for(folder / PACKAGE), crs, context)
        for number, output in enumerate(outputs):
            part = progress.part(0.1, 1).part(number / len(outputs), (number + 1) / len(outputs))
            product = tool.product(output.name, result, part.part(0, 0.2))
            if product is not None:
                write_product(product, staging.path_for(folder / output.file), part.part(0.2, 1))
    return layers


def report_in(folder: Path) -> Path:
    return folder / REPORT.file


def free_folder(parent: Path, title: str) -> Path:
    """A folder that does not exist yet, named as nearly like the title as every system allows."""
    name = _FORBIDDEN_IN_NAMES.sub("-", title.replace(": ", " - ").replace(":", "."))[:_LONGEST_NAME].strip(". ")
    name = name or "Result"
    folder, number = parent / name, 1
    while folder.exists():
        number += 1
        folder = parent / f"{name} ({number})"
    return folder


def copy_folder(source: Path, target: Path) -> None:
    """All or nothing. SQLite's log comes along, as it may hold a user's edits; its shared memory must not."""
    with staged() as staging:
        for file in source.iterdir():
            if file.is_file() and not file.name.startswith(".") and not file.name.endswith("-shm"):
                shutil.copyfile(file, staging.path_for(target / file.name))


def layers_by_folder(project: QgsProject) -> dict[Path, list[QgsMapLayer]]:
    """The project's layers that are kept in files."""
    found: dict[Path, list[QgsMapLayer]] = {}
    for layer in project.mapLayers().values():
        if file := file_of(layer):
            found.setdefault(Path(file).parent.resolve(), []).append(layer)
    return found


class EditedLayer(NamedTuple):
    name: str
    file: str
    table: str  # empty if the layer's source names none


def layers_being_edited(project: QgsProject | None) -> list[EditedLayer]:
    """As plain values, which a background task may read."""
    found = []
    for layer in project.mapLayers().values() if project else ():
        if isinstance(layer, QgsVectorLayer) and layer.isEditable():
            address = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
            found.append(EditedLayer(layer.name(), file_of(layer), address.get("layerName") or ""))
    return found


def point_at(layer: QgsMapLayer, folder: Path) -> None:
    """Makes a layer read the file of the same name in another folder. Its id, style and filter stay."""
    registry, provider = QgsProviderRegistry.instance(), layer.providerType()
    address = registry.decodeUri(provider, layer.source())
    address["path"] = str(folder / Path(address["path"]).name)
    layer.setDataSource(
        registry.encodeUri(provider, address), layer.name(), provider, QgsDataProvider.ProviderOptions()
    )
