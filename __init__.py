"""SolarSmooth: a QGIS plugin and, through `solarsmooth.core`, a library that needs no QGIS."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS's entry point."""
    from .plugin import SolarSmoothPlugin

    return SolarSmoothPlugin(iface)
