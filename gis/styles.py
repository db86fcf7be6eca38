"""How output layers are drawn."""

from __future__ import annotations

import math
from itertools import cycle
from typing import Any

from qgis.core import (
    QgsArrowSymbolLayer,
    QgsCategorizedSymbolRenderer,
    QgsClassificationEqualInterval,
    QgsColorRampLegendNodeSettings,
    QgsExpression,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterLayer,
    QgsRendererCategory,
    QgsRendererRange,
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
from qgis.PyQt.QtGui import QColor, QPainter

from ..core.output.products import Style
from ..core.plots.colours import FINDINGS, GOOD_TO_BAD, LOW_TO_HIGH, SHADE_TO_SUN
from .compat import START_AND_END_FIELDS

_GOOD, _DOUBTFUL, _BAD = GOOD_TO_BAD
_VERDICT_COLOURS = {
    "good": _GOOD,
    "may break the limit": _DOUBTFUL,
    "breaks the limit": _BAD,
    "reliable": "#1f2933",
    "unreliable": "#c9ced4",
    "unused": "#c9ced4",
}
# No yellow or red, which stand for good and bad.
_CATEGORY_COLOURS = ("#2f8fd0", "#cc6fa7", "#1fa77f", "#3f2b87", "#8c98a4", "#8e6fd8")
_RASTER_COLOURS = {"graduated": GOOD_TO_BAD, "neutral": LOW_TO_HIGH, "shadows": SHADE_TO_SUN}


def apply_style(layer: QgsVectorLayer | QgsRasterLayer, style: Style) -> None:
    if isinstance(layer, QgsRasterLayer):
        _shade(layer, colour_ramp(_RASTER_COLOURS[style.kind]), style.unit)
        return
    renderer = _RENDERERS[style.kind](layer, style.field)
    if style.unit:
        _add_unit(renderer, style)
    layer.setRenderer(renderer)
    if style.kind == "bands":  # they tint the sensors beneath them, and do not cover them
        layer.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)
    if style.label:
        _label(layer, style)


def colour_ramp(colours: tuple[str, ...] = GOOD_TO_BAD) -> QgsGradientColorRamp:
    stops = [QgsGradientStop(i / (len(colours) - 1), QColor(colour)) for i, colour in enumerate(colours)]
    return QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops[1:-1])


def delay_colours() -> QgsGradientColorRamp:
    return colour_ramp(LOW_TO_HIGH)


def _add_unit(renderer: Any, style: Style) -> None:
    """Writes the legend's numbers in the style's unit."""
    if isinstance(renderer, QgsGraduatedSymbolRenderer):
        for number, each in enumerate(renderer.ranges()):
            low, high = style.scale * each.lowerValue(), style.scale * each.upperValue()
            # Two digits of a class's width tell its ends apart.
            decimals = max(0, 1 - math.floor(math.log10(high - low))) if high > low else 2
            ends = " to ".join(f"{round(end, decimals) + 0:g}" for end in (low, high))
            renderer.updateRangeLabel(number, f"{ends} {style.unit}")
    elif isinstance(renderer, QgsCategorizedSymbolRenderer):
        for number, category in enumerate(renderer.categories()):
            renderer.updateCategoryLabel(number, f"{category.label()} {style.unit}")


def _shade(layer: QgsRasterLayer, ramp: QgsGradientColorRamp, unit: str) -> None:
    found = layer.dataProvider().bandStatistics(1)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1)
    renderer.setClassificationMin(found.minimumValue)
    renderer.setClassificationMax(found.maximumValue)
    renderer.createShader(ramp)
    if renderer.shader():  # a raster without values has none
        legend = QgsColorRampLegendNodeSettings()
        legend.setSuffix(f" {unit}")
        renderer.shader().rasterShaderFunction().setLegendSettings(legend)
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
    renderer = QgsGraduatedSymbolRenderer(field)
    renderer.setSourceSymbol(symbol)
    renderer.setSourceColorRamp(ramp)
    renderer.setClassificationMethod(method)
    renderer.updateClasses(layer, len(values))
    return renderer


def _bands(layer: QgsVectorLayer, field: str) -> Any:
    """A class for each band. The legend gives the delays, since labels on narrow bands would crowd the sensors'."""
    spans = sorted((band["from_s"], band["to_s"]) for band in layer.getFeatures())
    ranges, ramp = [], delay_colours()
    for number, (start, stop) in enumerate(spans):
        symbol = _symbol(layer, ramp.color(number / max(len(spans) - 1, 1)).name(), "#ffffff")
        symbol.setOpacity(0.55)
        ranges.append(QgsRendererRange(start, stop, symbol, ""))
    return QgsGraduatedSymbolRenderer(field, ranges)


def _outlined(layer: QgsVectorLayer, field: str) -> Any:
    """Coloured edges around a faint fill, so that the delay bands show whichever layer is on top."""
    symbol = _symbol(layer, _DOUBTFUL)
    symbol.setOpacity(0.85)
    symbol.symbolLayer(0).setBrushStyle(Qt.BrushStyle.Dense7Pattern)
    symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(QColor(_DOUBTFUL), 1.1))
    return _classes(layer, field, colour_ramp(), 5, symbol)


def _arrow_symbol(colour: str = "#1f2933", scale: float = 1) -> QgsSymbol:
    """On a line of three points, the arrow is an arc through them."""
    arrow = QgsArrowSymbolLayer()
    arrow.setArrowWidth(1.0 * scale)
    arrow.setArrowStartWidth(1.0 * scale)
    arrow.setHeadLength(4.5 * scale)
    arrow.setHeadThickness(2.2 * scale)
    arrow.setSubSymbol(QgsFillSymbol.createSimple({"color": colour, "outline_color": "#ffffff"}))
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


def _recommended(layer: QgsVectorLayer, field: str) -> Any:
    """Green, with a heavy edge. Of alternatives that are told apart by `field`, only the last is ticked."""
    symbol = QgsFillSymbol.createSimple({"color": "#1fa77f", "outline_color": "#1f2933", "outline_width": "0.5"})
    if not field:
        return QgsSingleSymbolRenderer(symbol)
    values = sorted(layer.uniqueValues(layer.fields().lookupField(field)), key=str)
    categories = [QgsRendererCategory(value, symbol.clone(), str(value), value == values[-1]) for value in values]
    return QgsCategorizedSymbolRenderer(QgsExpression.quotedColumnRef(field), categories)


def _sensors(layer: QgsVectorLayer, field: str) -> Any:
    look = {"name": "triangle", "color": "#d6342c", "outline_color": "#ffffff", "size": "3.6"}
    return QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look))


def _findings(layer: QgsVectorLayer, field: str) -> Any:
    """The audit's findings that occur, in the colours and shapes of its report."""
    found, categories = layer.uniqueValues(layer.fields().lookupField(field)), []
    for finding, (colour, shape) in FINDINGS.items():
        if finding in found:
            look = {
                "name": shape,
                "color": colour,
                "outline_color": "#52606d",
                "size": "4" if shape == "star" else "2.4",
            }
            categories.append(QgsRendererCategory(finding, QgsMarkerSymbol.createSimple(look), finding))
    return QgsCategorizedSymbolRenderer(QgsExpression.quotedColumnRef(field), categories)


def _keep_clear_of_arrows(settings: QgsPalLayerSettings, style: Style) -> None:
    """Names only an audit's findings, and on the side where no arrow of a swap along a row has its head."""
    finding, name = map(QgsExpression.quotedColumnRef, (style.field, style.label))
    settings.fieldName = f"CASE WHEN {finding} NOT IN ('confirmed', 'untestable', 'missing') THEN {name} END"
    settings.isExpression = True
    settings.placement = QgsPalLayerSettings.Placement.OrderedPositionsAroundPoint
    order = QgsProperty.fromValue("TL,BR,T,B,L,R,TR,BL")
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.PredefinedPositionOrder, order)


def _label(layer: QgsVectorLayer, style: Style) -> None:
    text = QgsTextFormat()
    text.setSize(8)
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.7)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = style.label, 1.5
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        settings.placement = QgsPalLayerSettings.Placement.Line
    if style.kind == "findings":
        _keep_clear_of_arrows(settings, style)
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


_RENDERERS = {
    "plain": lambda layer, field: QgsSingleSymbolRenderer(_symbol(layer, "#c5d6e6")),
    "graduated": lambda layer, field: _classes(layer, field, colour_ramp(), 5, _symbol(layer, _DOUBTFUL)),
    "neutral": lambda layer, field: _classes(layer, field, delay_colours(), 7, _symbol(layer)),
    "boundary": lambda layer, field: QgsSingleSymbolRenderer(
        QgsFillSymbol.createSimple(
            {"style": "no", "outline_color": "#1fa77f", "outline_width": "0.5", "outline_style": "dash"}
        )
    ),
    "outlined": _outlined,
    "categories": _categories,
    "timed_arrows": _timed_arrows,
    "alternatives": _alternatives,
    "recommended": _recommended,
    "bands": _bands,
    "arrow": lambda layer, field: QgsSingleSymbolRenderer(_arrow_symbol()),
    "sensors": _sensors,
    "findings": _findings,
    "moves": lambda layer, field: QgsSingleSymbolRenderer(_arrow_symbol(FINDINGS["moved"][0], 0.7)),
}
