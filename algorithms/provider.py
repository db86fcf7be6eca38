"""The provider: an algorithm for each of the core's tools."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core.tools import TOOLS
from .algorithm import ToolAlgorithm


class SolarSmoothProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "solarsmooth"

    def name(self) -> str:
        return "SolarSmooth"

    def icon(self) -> QIcon:
        return QIcon(str(Path(__file__).parents[1] / "ui" / "icons" / "solarsmooth.svg"))

    def loadAlgorithms(self) -> None:
        for tool in TOOLS.values():
            self.addAlgorithm(ToolAlgorithm(tool))
