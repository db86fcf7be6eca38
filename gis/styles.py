"""How output layers are drawn."""

from __future__ import annotations

from itertools import cycle
from typing import Any

from qgis.core import (
    QgsArrowSymbolLayer,
    QgsCategorizedSymbolRenderer,
    QgsClassificationEqualInterval,
    QgsExpression,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRasterLayer,
    QgsRendererCategory,
    QgsSimpleLineSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..core.output.products import Style
from .compat import START_AND_END_FIELDS

_CALM_TO_RAMPY = ("#fff3d6", "#f5a623", "#b3341f")
_VERDICT_COLOURS = {"good": "#1fa77f", "reliable": "#1f2933", "unreliable": "#c9ced4", "unused": "#c9ced4"}
_CATEGORY_COLOURS = ("#e8890c", "#2f8fd0", "#cc6fa7", "#8e6fd8", "#b5a100", "#d6342c")
_SHADE_TO_SUN = ("#3e4c59", "#fffbe8")
_EARLY_TO_LATE = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")


def apply_style(layer: QgsVectorLayer | QgsRasterLayer, style: Style) -> None:
    if isinstance(layer, QgsRasterLayer):
        _shade(layer, colour_ramp(_SHADE_TO_SUN if style.kind == "shadows" else _CALM_TO_RAMPY))
        return
    layer.setRenderer(_RENDERERS[style.kind](layer, style.field))
    if style.label:
        _label(layer, style.label)


def colour_ramp(colours: tuple[str, ...] = _CALM_TO_RAMPY) -> QgsGradientColorRamp:
    stops = [QgsGradientStop(i / (len(colours) - 1), QColor(colour)) for i, colour in enumerate(colours)]
    return QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops[1:-1])


def delay_colours() -> QgsGradientColorRamp:
    return colour_ramp(_EARLY_TO_LATE)


def _shade(layer: QgsRasterLayer, ramp: QgsGradientColorRamp) -> None:
    found = layer.dataProvider().bandStatistics(1)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1)
    renderer.setClassificationMin(found.minimumValue)
    renderer.setClassificationMax(found.maximumValue)
    renderer.createShader(ramp)
    renderer.setOpacity(0.8)
    layer.setRenderer(renderer)


def _symbol(layer: QgsVectorLayer, colour: str = "#2f8fd0", outline: str = "#3e4c59") -> QgsSymbol:
    if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
        return QgsMarkerSymbol.createSimple({"color": colour, "outline_color": outline, "size": "2.8"})
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        return QgsLineSymbol.createSimple({"color": colour, "width": "0.4"})
    return QgsFillSymbol.createSimple({"color": colour, "outline_color": outline, "outline_width": "0.3"})


def _classes(layer: QgsVectorLayer, field: str, ramp: QgsGradientColorRamp, count: int, symbol: QgsSymbol) -> Any:
    values = layer.uniqueValues(layer.fields().lookupField(field), count)
    if len(values) < 2:
        return QgsSingleSymbolRenderer(symbol)
    method = QgsClassificationEqualInterval()
    method.setLabelPrecision(3)
    method.setLabelTrimTrailingZeroes(True)
    renderer = QgsGraduatedSymbolRenderer(field)
    renderer.setSourceSymbol(symbol)
    renderer.setSourceColorRamp(ramp)
    renderer.setClassificationMethod(method)
    renderer.updateClasses(layer, len(values))
    return renderer


def _bands(layer: QgsVectorLayer, field: str) -> Any:
    symbol = _symbol(layer, outline="#ffffff")
    symbol.setOpacity(0.55)
    return _classes(layer, field, delay_colours(), 12, symbol)


def _outlined(layer: QgsVectorLayer, field: str) -> Any:
    """Coloured edges around a faint fill, so that the delay bands show whichever layer is on top."""
    symbol = _symbol(layer, _CALM_TO_RAMPY[1])
    symbol.setOpacity(0.85)
    symbol.symbolLayer(0).setBrushStyle(Qt.BrushStyle.Dense7Pattern)
    symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(QColor(_CALM_TO_RAMPY[1]), 1.1))
    return _classes(layer, field, colour_ramp(_CALM_TO_RAMPY[1:]), 5, symbol)


def _arrow_symbol() -> QgsSymbol:
    arrow = QgsArrowSymbolLayer()
    arrow.setArrowWidth(1.0)
    arrow.setArrowStartWidth(1.0)
    arrow.setHeadLength(4.5)
    arrow.setHeadThickness(2.2)
    arrow.setSubSymbol(QgsFillSymbol.createSimple({"color": "#1f2933", "outline_color": "#ffffff"}))
    symbol = QgsLineSymbol()
    symbol.changeSymbolLayer(0, arrow)
    return symbol


def _timed_arrows(layer: QgsVectorLayer, field: str) -> Any:
    times = layer.temporalProperties()
    times.setMode(START_AND_END_FIELDS)
    times.setStartField("start")
    times.setEndField("end")
    times.setIsActive(True)
    return _categories(layer, field, _arrow_symbol())


def _categories(layer: QgsVectorLayer, field: str, symbol: QgsSymbol | None = None) -> Any:
    """The usual verdicts have colours of their own; other values take the rest in turn."""
    values, spare = sorted(layer.uniqueValues(layer.fields().lookupField(field), 50), key=str), cycle(_CATEGORY_COLOURS)
    categories = []
    for value in values:
        own = (symbol or _symbol(layer)).clone()
        own.setColor(QColor(_VERDICT_COLOURS.get(str(value)) or next(spare)))
        categories.append(QgsRendererCategory(value, own, str(value)))
    return QgsCategorizedSymbolRenderer(QgsExpression.quotedColumnRef(field), categories)


def _alternatives(layer: QgsVectorLayer, field: str) -> Any:
    """They overlap, so only the first and the last are ticked in the legend."""
    renderer = _categories(layer, field)
    for number in range(1, len(renderer.categories()) - 1):
        renderer.updateCategoryRenderState(number, False)
    return renderer


def _sensors(layer: QgsVectorLayer, field: str) -> Any:
    look = {"name": "triangle", "color": "#d6342c", "outline_color": "#ffffff", "size": "3.6"}
    return QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look))


def _label(layer: QgsVectorLayer, field: str) -> None:
    text = QgsTextFormat()
    text.setSize(8)
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.7)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = field, 1.5
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        settings.placement = QgsPalLayerSettings.Placement.Line
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


_RENDERERS = {
    "plain": lambda layer, field: QgsSingleSymbolRenderer(_symbol(layer, "#c5d6e6")),
    "graduated": lambda layer, field: _classes(layer, field, colour_ramp(), 5, _symbol(layer, _CALM_TO_RAMPY[1])),
    "delay": lambda layer, field: _classes(layer, field, delay_colours(), 7, _symbol(layer)),
    "boundary": lambda layer, field: QgsSingleSymbolRenderer(
        QgsFillSymbol.createSimple(
            {"style": "no", "outline_color": "#1fa77f", "outline_width": "0.5", "outline_style": "dash"}
        )
    ),
    "outlined": _outlined,
    "categories": _categories,
    "timed_arrows": _timed_arrows,
    "alternatives": _alternatives,
    "bands": _bands,
    "arrow": lambda layer, field: QgsSingleSymbolRenderer(_arrow_symbol()),
    "sensors": _sensors,
}
