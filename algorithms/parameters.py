"""A tool's declared options and outputs as Processing definitions."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import (
    NULL,
    QgsProcessingContext,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

from ..core.options.declaring import Option, Output, Tool, is_empty
from ..gis import compat
from ..gis.translation import tr

_FILE_FILTERS = {"table": "CSV files (*.csv)", "report": "HTML files (*.html)"}


class _NeededFile(QgsProcessingParameterFile):
    """Not marked as optional, yet it lets an empty value by.

    QGIS stops at the first parameter that refuses its value. The algorithm's own check names all that is missing, and
    knows when another parameter stands in for this one.
    """

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        return is_left_out(value) or super().checkValueIsAcceptable(value, context)


class _NeededLayer(QgsProcessingParameterFeatureSource):
    """As `_NeededFile`."""

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        return is_left_out(value) or super().checkValueIsAcceptable(value, context)


def is_left_out(value: Any) -> bool:
    return is_empty(value) or (isinstance(value, type(NULL)) and value == NULL)


def input_parameters(tool: Tool) -> list[Any]:
    """The main ones in their order, and then the advanced ones."""
    main = [_input_parameter(name, option, tool.is_needed(name)) for name, option in tool.main_options().items()]
    advanced = [_input_parameter(name, option, option.required) for name, option in tool.advanced_options().items()]
    for parameter in advanced:
        parameter.setFlags(parameter.flags() | compat.ADVANCED)
    return main + advanced


def _input_parameter(name: str, option: Option, is_needed: bool) -> Any:
    names = name.upper(), tr(option.label)
    common = {"defaultValue": option.default, "optional": not is_needed and option.default is None}
    if is_needed and not option.required:
        common["defaultValue"] = ""  # tells a caller that it may be left out, as another can stand in for it
    if option.kind == "layer":
        source = _NeededLayer if is_needed else QgsProcessingParameterFeatureSource
        parameter = source(*names, [compat.SOURCE_TYPES[t] for t in option.choices], **common)
    elif option.kind == "field":
        parameter = QgsProcessingParameterField(*names, parentLayerParameterName=option.of_layer.upper(), **common)
    elif option.kind == "choice":
        parameter = QgsProcessingParameterEnum(*names, list(option.choices), usesStaticStrings=True, **common)
    elif option.kind in ("number", "integer"):
        types = QgsProcessingParameterNumber.Type
        # No limits: the dialog's boxes would clamp a value to them in silence. The algorithm refuses it instead.
        parameter = QgsProcessingParameterNumber(
            *names, types.Double if option.kind == "number" else types.Integer, **common
        )
    elif option.kind == "file":
        # QGIS's own filter, *.*, refuses a folder or a file whose name has no dot.
        file = _NeededFile if is_needed else QgsProcessingParameterFile
        parameter = file(*names, fileFilter="All files (*)", **common)
    else:
        plain = {"text": QgsProcessingParameterString, "switch": QgsProcessingParameterBoolean}
        parameter = plain[option.kind](*names, **common)
    parameter.setHelp(escape(tr(option.help), quote=False))
    return parameter


def output_parameter(output: Output) -> Any:
    common = {"optional": True, "createByDefault": True}
    if output.kind == "layer":
        parameter = QgsProcessingParameterFeatureSink(output.name, tr(output.label), **common)
    elif output.kind == "raster":
        parameter = QgsProcessingParameterRasterDestination(output.name, tr(output.label), **common)
    else:
        parameter = QgsProcessingParameterFileDestination(
            output.name, tr(output.label), _FILE_FILTERS[output.kind], **common
        )
    parameter.setHelp(escape(tr(output.help), quote=False))
    return parameter
