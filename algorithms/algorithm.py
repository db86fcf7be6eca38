"""Any of the core's tools as a Processing algorithm."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
)

from ..core.errors import Cancelled, InputError, within_memory
from ..core.options.declaring import Option, Tool
from ..gis.dependencies import packages_problem
from ..gis.translation import tr
from .parameters import input_parameters, is_left_out, output_parameter
from .values import value_of, with_lists_joined


class ToolAlgorithm(QgsProcessingAlgorithm):
    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool
        self.execution: Any = None

    def createInstance(self) -> ToolAlgorithm:
        return ToolAlgorithm(self.tool)

    def name(self) -> str:
        return self.tool.name

    def displayName(self) -> str:
        return tr(self.tool.title)

    def group(self) -> str:
        return tr(self.tool.group)

    def groupId(self) -> str:
        return self.tool.group.lower().replace(" ", "")

    def shortHelpString(self) -> str:
        inputs = [f"<b>{escape(tr(o.label))}</b>: {escape(tr(o.help))}" for o in self.tool.main_options().values()]
        closing = tr("For an advanced parameter, rest the mouse on it, or press Help.")
        return "\n".join([escape(tr(self.tool.summary)), *inputs, escape(closing)])

    def helpUrl(self) -> str:
        # Imported late, so that QGIS's start does not wait for it.
        from ..gis.manual import page_file, tool_page

        return page_file(tool_page(self.tool.name)).as_uri()

    def initAlgorithm(self, config: dict[str, Any] | None = None) -> None:
        for parameter in input_parameters(self.tool):
            self.addParameter(parameter)
        for output in self.tool.outputs:
            if output.kind == "number":
                self.addOutput(QgsProcessingOutputNumber(output.name, output.label))
            else:
                self.addParameter(output_parameter(output))
        self.addOutput(QgsProcessingOutputString("HEADLINE", "Headline"))

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        """Names every input that is missing or out of range, a line for each."""
        parameters = with_lists_joined(self.tool, parameters)
        values = {
            name: self._value_to_check(name.upper(), option, parameters, context)
            for name, option in self.tool.inputs.options().items()
        }
        problems = self.tool.problems_with(values)
        if problems:
            return False, self._described(problems)
        return super().checkParameterValues(parameters, context)

    def _value_to_check(
        self, name: str, option: Option, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> Any:
        value = parameters.get(name)
        if is_left_out(value):
            return None
        return value if option.kind == "layer" else value_of(self, parameters, name, option, context)

    def _described(self, problems: Iterable[InputError]) -> str:
        lines = []
        for problem in problems:
            at_fault = (problem.option or "").upper()
            lines.append(f"{problem} [{at_fault}]" if self.parameterDefinition(at_fault) else str(problem))
        return "\n".join(lines)

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """Runs in the main thread, the only one that may touch the project's layers."""
        problem = packages_problem()
        if problem:
            raise QgsProcessingException(problem)
        # Imported late: it brings numpy and pandas, which QGIS's start must not wait for.
        from .execution import Execution

        self.execution = Execution(self, with_lists_joined(self.tool, parameters), context)
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        execution, self.execution = self.execution, None
        try:
            with within_memory():
                return execution.run(context, feedback or QgsProcessingFeedback())
        except Cancelled:
            return {}
        except InputError as error:
            raise QgsProcessingException(self._described(error.problems)) from None
