"""The values that a run gives to an algorithm's parameters, other than layers."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext

from ..core.options.declaring import Option, Tool


def with_lists_joined(tool: Tool, parameters: dict[str, Any]) -> dict[str, Any]:
    """The parameters, with each list as text between semicolons, which is how several files are named.

    A script may give a list, and qgis_process makes one of a repeated parameter. QGIS would read it as left out.
    """
    typed = {name.upper() for name, option in tool.inputs.options().items() if option.kind != "layer"}
    return {
        name: ";".join(map(str, value)) if name in typed and isinstance(value, (list, tuple)) else value
        for name, value in parameters.items()
    }


def value_of(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    name: str,
    option: Option,
    context: QgsProcessingContext,
) -> Any:
    """A parameter's value. What is no number stays text, for the option to refuse: QGIS would read "70,5" as 0."""
    text = algorithm.parameterAsString(parameters, name, context)
    if text and option.kind == "switch":
        return algorithm.parameterAsBoolean(parameters, name, context)
    if option.kind not in ("number", "integer"):
        return text
    try:
        number = float(text)
    except ValueError:
        return text
    # QGIS rounds for a whole number too, and a model's expression may rely on that.
    return math.floor(number + 0.5) if option.kind == "integer" and math.isfinite(number) else number
