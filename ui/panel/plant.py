"""Takes a layer as the plant: one that is drawn, one from a file, or the project's only polygon layer."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsGeometry, QgsProject, QgsWkbTypes
from qgis.PyQt.QtCore import QDir
from qgis.PyQt.QtWidgets import QFileDialog

from ...gis.outline import add_outline, only_layer_of
from ...gis.translation import tr
from ..map.outline import OutlineTool
from ..map.zoom import zoom_to
from .inputs import PlantStep
from .worker import outcome_of


class PlantTaker:
    """It serves the buttons of `step`. `say` shows a problem."""

    def __init__(self, iface: Any, step: PlantStep, say: Callable[[Any], None]) -> None:
        self.iface, self.step, self.form, self.say = iface, step, step.form, say
        self.canvas, self.project = iface.mapCanvas(), QgsProject.instance()
        self.outliner = OutlineTool(self.canvas, step.draw, self._add_drawn, step.hint.say)
        self._passed_over: set[str] = set()  # the layers that are never to be picked unasked
        step.open_file.clicked.connect(lambda: self._open_file())

    def close(self) -> None:
        self.outliner.close()

    def start_afresh(self, has_settings: bool) -> None:
        """For another project. If the panel was used in it, its layers have had their chance."""
        self._passed_over = set(self.project.mapLayers()) if has_settings else set()

    def pick_lone_layer(self, land: str | None) -> None:
        """A project's only polygon layer is taken, but just once, so that it can be put aside.

        `land` is the id of the siting tools' land, which is no plant.
        """
        box = self.form.fields["plant"].widget
        layers = [box.layer(row) for row in range(box.count()) if box.layer(row) is not None]
        polygons = [layer.id() for layer in _with_polygons(layers)]
        is_new = self._passed_over.isdisjoint(polygons) and land not in polygons
        if len(polygons) == 1 and is_new and self.form.layer("plant") is None:
            self.form.set_values({"plant": polygons[0]}, quietly=True)
        self._passed_over.update(polygons)

    def _add_drawn(self, outline: QgsGeometry) -> None:
        layer = outcome_of(lambda _: add_outline(self.project, outline, self.canvas.mapSettings().destinationCrs()))
        if isinstance(layer, Exception):
            self.say(layer)
        else:
            self._take(layer)

    def _open_file(self) -> None:
        """QGIS itself asks which of several layers to add, and says so if it cannot read the file."""
        folder = self.project.homePath() or QDir.homePath()
        path, _ = QFileDialog.getOpenFileName(self.step, tr("The plant's outline"), folder)
        if not path:
            return
        before = set(self.project.mapLayers())
        if only := only_layer_of(path):
            self.project.addMapLayer(only)
        else:
            self.iface.addVectorLayer(path, "", "ogr")
        added = [layer for name, layer in self.project.mapLayers().items() if name not in before and layer.isSpatial()]
        candidates = _with_polygons(added) or added
        if len(candidates) == 1:
            self._take(candidates[0])
            zoom_to(self.canvas, candidates)
        elif candidates:
            self.step.hint.say(tr("The file has several layers. Pick the plant's from the list."))

    def _take(self, layer: Any) -> None:
        self.step.hint.say("")
        self.form.set_values({"plant": layer.id(), "selected_only": False})
        self.form.fields["total_capacity"].widget.setFocus()


def _with_polygons(layers: list[Any]) -> list[Any]:
    return [layer for layer in layers if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry]
