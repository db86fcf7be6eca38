"""Bringing layers into view."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsMapLayer
from qgis.gui import QgsMapCanvas

_MARGIN = 1.25  # the map shows so many times the layers' width


def zoom_to(canvas: QgsMapCanvas, layers: Sequence[QgsMapLayer], always: bool = False) -> None:
    """Unless they are in view already."""
    extent, *others = (canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()) for layer in layers)
    for other in others:
        extent.combineExtentWith(other)
    if always or not canvas.extent().contains(extent):
        canvas.setExtent(extent.scaled(_MARGIN))
        canvas.refresh()
