"""Makes a layer of an outline that was drawn on the map, or that comes in a file."""

from __future__ import annotations

from itertools import count
from pathlib import Path

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ..core.output.products import Style
from ..core.output.staging import staged
from .profile import new_folder
from .styles import apply_style
from .writing import write_error

FIRST_OUTLINE = "outline_1.gpkg"  # the only one in a folder of the profile


def only_layer_of(path: str) -> QgsVectorLayer | None:
    """None unless the file has just one. QGIS's own loader asks which to add even then, if the file is KML."""
    provider = QgsProviderRegistry.instance().providerMetadata("ogr")
    found = provider.querySublayers(path, Qgis.SublayerQueryFlag.ResolveGeometryType)
    if len(found) != 1:
        return None
    layer = QgsVectorLayer(found[0].uri(), Path(path).stem, "ogr")
    return layer if layer.isValid() and layer.isSpatial() else None


def add_outline(project: QgsProject, outline: QgsGeometry, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    """In a file, as QGIS does not save a scratch layer: beside the project, or in the profile if that has no folder."""
    folder = Path(project.absolutePath()) if project.absolutePath() else new_folder("outline")
    number = next(number for number in count(1) if not (folder / f"outline_{number}.gpkg").exists())
    path, draft, feature = (
        folder / f"outline_{number}.gpkg",
        QgsVectorLayer("Polygon", "outline", "memory"),
        QgsFeature(),
    )
    draft.setCrs(crs)
    feature.setGeometry(outline)
    draft.dataProvider().addFeature(feature)
    with staged() as staging:
        file = staging.path_for(path)
        failed, why, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
            draft, str(file), project.transformContext(), QgsVectorFileWriter.SaveVectorOptions()
        )
        if failed:
            raise write_error(why, file)
    names = (f"Drawn outline {number}" for number in count(1))
    layer = QgsVectorLayer(str(path), next(name for name in names if not project.mapLayersByName(name)), "ogr")
    apply_style(layer, Style("plain"))
    project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))
    return layer
