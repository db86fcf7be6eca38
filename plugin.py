"""The plugin as QGIS loads and unloads it."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .algorithms.provider import SolarSmoothProvider


class SolarSmoothPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: SolarSmoothProvider | None = None
        self.toolbar: Any = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = SolarSmoothProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        # Imported here so that qgis_process loads no widgets.
        from .ui.toolbar import Toolbar

        self.initProcessing()
        self.toolbar = Toolbar(self.iface)

    def unload(self) -> None:
        if self.toolbar is not None:
            self.toolbar.remove()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("solarsmooth")
        self.provider = self.toolbar = None
