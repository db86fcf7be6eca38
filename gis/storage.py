"""Where layers' files are, and saving results so that a project finds them again."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsProject,
    QgsVectorLayer,
)

from ..core.output.products import Layer
from ..core.output.staging import refuse_overwriting, staged
from .styles import apply_style
from .writing import LayerWriter


def new_folder(purpose: str) -> Path:
    """In the user's profile, where it outlasts QGIS's temporary files."""
    home = Path(QgsApplication.qgisSettingsDirPath()) / "solarsmooth"
    home.mkdir(parents=True, exist_ok=True)
    return Path(tempfile.mkdtemp(prefix=f"{purpose}-", dir=home))


def save_package(
    layers: Mapping[str, Layer],
    path: Path,
    crs: QgsCoordinateReferenceSystem | None,
    context: QgsCoordinateTransformContext,
    in_use: Sequence[str] = (),
) -> None:
    """An existing GeoPackage keeps its other layers. `in_use` are files that must not be touched."""
    refuse_overwriting([path], in_use)
    with staged() as staging:
        draft = staging.path_for(path)
        if path.exists():
            shutil.copyfile(path, draft)
        for name, layer in layers.items():
            LayerWriter(layer, crs, context).write(draft, name)


def add_group(title: str, layers: Mapping[str, Layer], path: Path) -> None:
    """Adds a GeoPackage's layers to the project, the first on top."""
    project = QgsProject.instance()
    group = project.layerTreeRoot().insertGroup(0, title)
    for name, product in layers.items():
        layer = QgsVectorLayer(f"{path}|layername={name}", name, "ogr")
        apply_style(layer, product.style)
        group.addLayer(project.addMapLayer(layer, False)).setExpanded(False)
