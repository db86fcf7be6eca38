"""The plugin as QGIS loads and unloads it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTranslator

from .algorithms.provider import SolarSmoothProvider


class SolarSmoothPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: SolarSmoothProvider | None = None
        self.toolbar: Any = None
        self.translator = QTranslator()

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = SolarSmoothProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        # Imported here so that qgis_process loads no widgets.
        from .ui.toolbar import Toolbar

        locale = QgsApplication.locale()
        if self.translator.load(f"solarsmooth_{locale}", str(Path(__file__).parent / "i18n")):
            QgsApplication.installTranslator(self.translator)
        self.initProcessing()
        self.toolbar = Toolbar(self.iface)

    def unload(self) -> None:
        if self.toolbar is not None:
            self.toolbar.remove()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("solarsmooth")
        QgsApplication.removeTranslator(self.translator)
        self.provider = self.toolbar = None
