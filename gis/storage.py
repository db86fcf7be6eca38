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
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ..core.output.products import Layer, Raster
from ..core.output.staging import refuse_overwriting, staged
from .styles import apply_style
from .writing import LayerWriter, write_raster


def new_folder(purpose: str) -> Path:
    """In the user's profile, where it outlasts QGIS's temporary files."""
    home = Path(QgsApplication.qgisSettingsDirPath()) / "solarsmooth"
    home.mkdir(parents=True, exist_ok=True)
    return Path(tempfile.mkdtemp(prefix=f"{purpose}-", dir=home))


def save_results(
    layers: Mapping[str, Layer | Raster],
    path: Path,
    crs: QgsCoordinateReferenceSystem | None,
    context: QgsCoordinateTransformContext,
    in_use: Sequence[str] = (),
) -> None:
    """Into a GeoPackage, which keeps its other layers; a raster goes beside it. `in_use` must not be touched."""
    refuse_overwriting([path], in_use)
    with staged() as staging:
        draft = staging.path_for(path)
        if path.exists():
            shutil.copyfile(path, draft)
        for name, layer in layers.items():
            if isinstance(layer, Raster):
                write_raster(layer, draft.with_suffix(".tif"))
            else:
                LayerWriter(layer, crs, context).write(draft, name)


def add_group(title: str, layers: Mapping[str, Layer | Raster], path: Path) -> list[QgsMapLayer]:
    """Adds saved results to the project, the first on top."""
    project = QgsProject.instance()
    group = project.layerTreeRoot().insertGroup(0, title)
    for name, product in layers.items():
        layer = (
            QgsRasterLayer(str(path.with_suffix(".tif")), name, "gdal")
            if isinstance(product, Raster)
            else QgsVectorLayer(f"{path}|layername={name}", name, "ogr")
        )
        apply_style(layer, product.style)
        group.addLayer(project.addMapLayer(layer, False)).setExpanded(False)
    return [node.layer() for node in group.findLayers()]
