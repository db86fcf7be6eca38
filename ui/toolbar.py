"""The toolbar and the Plugins menu."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject

from ..gis.dependencies import missing_packages_message
from .resources import icon

_MENU = "&SolarSmooth"


class Toolbar(QObject):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self.iface = iface
        self.bar = iface.addToolBar("SolarSmooth")
        self.bar.setObjectName("SolarSmoothToolbar")
        for name, text, slot in (
            ("run", self.tr("Smooth a sensor over a plant…"), self.open_algorithm),
            ("sample", self.tr("Load sample"), self.load_sample),
        ):
            action = self.bar.addAction(icon(name), text)
            action.triggered.connect(lambda _, slot=slot: self._if_able(slot))
            iface.addPluginToMenu(_MENU, action)

    def remove(self) -> None:
        for action in self.bar.actions():
            self.iface.removePluginMenu(_MENU, action)
        self.iface.mainWindow().removeToolBar(self.bar)
        self.bar.setParent(None)
        self.bar.deleteLater()

    def _if_able(self, slot: Any) -> None:
        missing = missing_packages_message()
        if missing:
            self.iface.messageBar().pushCritical("SolarSmooth", missing)
        else:
            slot()

    def open_algorithm(self, parameters: dict[str, Any] | None = None) -> None:
        from qgis import processing

        processing.execAlgorithmDialog("solarsmooth:smooth", parameters or {})

    def load_sample(self) -> None:
        from ..core.simulation.sample import MOTION
        from ..gis.sample import add_sample

        sample = add_sample(QgsProject.instance())
        self.iface.setActiveLayer(sample.sensors)
        self.iface.zoomToActiveLayer()
        layers = {"SENSORS": sample.sensors, "SERIES": str(sample.series), "PLANT": sample.plant}
        self.open_algorithm({**layers, "SPEED": MOTION.speed, "DIRECTION": MOTION.toward})
