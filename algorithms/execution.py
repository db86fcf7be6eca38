"""One run of an algorithm: parameters to core inputs, and core products to outputs."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

from ..core.errors import InputError, raise_together
from ..core.options.declaring import Option, Output
from ..core.output.files import write_product
from ..core.output.products import Layer, Raster, Style
from ..core.output.staging import is_among, refuse_overwriting, staged
from ..core.progress import Progress
from ..core.reading.option_files import files_for
from ..gis.reading import Snapshot, file_of, unavailable
from ..gis.storage import layers_being_edited
from ..gis.styles import apply_style
from ..gis.writing import LayerWriter, write_raster
from .values import value_of

_PROVIDER_PREFIX = re.compile(r"\w{2,}:")  # memory:, ogr:, postgres:; not C:
_DATABASE_FILE = re.compile(r"dbname='(.*?)'")
_DATABASE_TABLE = re.compile(r'table="(.*?)"')


class _Styler(QgsProcessingLayerPostProcessorInterface):
    # QGIS owns each instance but not its Python half, which would be collected before it is called.
    waiting: list[_Styler] = []  # noqa: RUF012

    def __init__(self, style: Style) -> None:
        super().__init__()
        self.style = style
        self.waiting.append(self)

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        apply_style(layer, self.style)
        self.waiting.remove(self)


def _style_when_loaded(address: str, style: Style, context: QgsProcessingContext) -> None:
    if context.willLoadLayerOnCompletion(address):
        context.layerToLoadOnCompletionDetails(address).setPostProcessor(_Styler(style))


class Execution:
    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        self.algorithm, self.tool, self.parameters = algorithm, algorithm.tool, parameters
        self.input_files: list[str] = []
        self.edited = layers_being_edited(context.project())
        self.sources: dict[str, Snapshot] = {}
        self.values: dict[str, Any] = {}
        for name, option in self.tool.inputs.options().items():
            if option.kind == "layer":
                self._open_source(name, option, context)
            else:
                self.values[name] = self._value(name.upper(), option, context)

    def run(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        progress = Progress(lambda done: feedback.setProgress(100 * done), feedback.isCanceled)
        targets = {output: self._target(output, context) for output in self.tool.outputs}
        targets = {output: target for output, target in targets.items() if target or output.kind == "number"}
        databases = [file for target in targets.values() for file in _DATABASE_FILE.findall(target)]
        refuse_overwriting([*targets.values(), *databases], self.input_files)
        for target in targets.values():
            self._refuse_if_edited(target)
        self.values.update({name: source.read() for name, source in self.sources.items()})
        raise_together(self.tool.problems_with(self.values))  # a model runs its steps without checking them
        result = self.tool.run(self.tool.inputs(**self.values), progress.part(0.05, 0.6))
        for warning in result.warnings:
            feedback.pushWarning(warning)
        results = self._deliver(result, targets, context, progress.part(0.6, 1))
        feedback.pushInfo(result.headline)
        return {**results, "HEADLINE": result.headline}

    def _refuse_if_edited(self, target: str) -> None:
        """Edits that are not saved yet would be lost, or be saved onto the wrong features."""
        database, table = _DATABASE_FILE.search(target), _DATABASE_TABLE.search(target)
        file = database[1] if database else target
        for layer in self.edited:
            is_another_table = table and layer.table and table[1].casefold() != layer.table.casefold()
            if is_among(file, [layer.file]) and not is_another_table:
                raise InputError(
                    f"{file} is open in QGIS, where its layer {layer.name} is being edited. Stop editing and "
                    "remove the layer, or choose another name.",
                    "output",
                )

    def _open_source(self, name: str, option: Option, context: QgsProcessingContext) -> None:
        value = self.parameters.get(name.upper())
        reference = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
        layer = self.algorithm.parameterAsVectorLayer({name.upper(): reference}, name.upper(), context)
        if layer is not None and unavailable(layer):
            raise QgsProcessingException(unavailable(layer))
        source = self.algorithm.parameterAsSource(self.parameters, name.upper(), context)
        if source is None:
            if value:
                raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name.upper()))
            return
        self.sources[name] = Snapshot(source, layer, context.transformContext(), option.choices == ("table",))
        if layer is not None:
            self.input_files.append(file_of(layer))

    def _value(self, name: str, option: Option, context: QgsProcessingContext) -> Any:
        value = value_of(self.algorithm, self.parameters, name, option, context)
        if option.kind == "file":
            self.input_files += map(str, files_for(name, value or []))
        return value

    def _target(self, output: Output, context: QgsProcessingContext) -> str:
        """A file's path, a provider's address, or nothing if the output is not wanted."""
        value = self.parameters.get(output.name)
        value = value.sink if isinstance(value, QgsProcessingOutputLayerDefinition) else value
        text = (
            value.valueAsString(context.expressionContext())[0] if isinstance(value, QgsProperty) else str(value or "")
        )
        if not text or (output.kind == "layer" and _PROVIDER_PREFIX.match(text)):
            return text
        if output.kind == "layer" and text == QgsProcessing.TEMPORARY_OUTPUT:
            return "memory:"
        resolve = (
            self.algorithm.parameterAsOutputLayer
            if output.kind in ("layer", "raster")
            else self.algorithm.parameterAsFileOutput
        )
        return resolve(self.parameters, output.name, context)

    def _deliver(
        self, result: Any, targets: dict[Output, str], context: QgsProcessingContext, progress: Progress
    ) -> dict[str, Any]:
        results: dict[str, Any] = {}
        sinks: dict[str, LayerWriter] = {}
        with staged() as staging:
            for number, (output, target) in enumerate(targets.items()):
                share = progress.part(number / len(targets), (number + 1) / len(targets))
                product = self.tool.product(output.name, result, share.part(0, 0.5))
                if product is None:
                    context.setLayersToLoadOnCompletion(
                        {k: v for k, v in context.layersToLoadOnCompletion().items() if k != target}
                    )
                    continue
                results[output.name] = target or product
                if isinstance(product, Layer):
                    source = self.sources.get(output.crs_of)
                    writer = LayerWriter(product, source.crs if source else None, context.transformContext())
                    if _PROVIDER_PREFIX.match(target):
                        sinks[output.name] = writer
                    else:
                        writer.write(staging.path_for(target), Path(target).stem)
                        _style_when_loaded(target, product.style, context)
                elif isinstance(product, Raster):
                    write_raster(product, staging.path_for(target))
                    _style_when_loaded(target, product.style, context)
                elif target:
                    write_product(product, staging.path_for(target), share.part(0.5, 1))
            progress(1)
            # A sink cannot be taken back, so it is filled once the files are in place. If it fails, they are undone.
            staging.commit()
            results.update({name: self._fill_sink(name, writer, context) for name, writer in sinks.items()})
        return results

    def _fill_sink(self, name: str, writer: LayerWriter, context: QgsProcessingContext) -> str:
        sink, address = self.algorithm.parameterAsSink(
            self.parameters, name, context, writer.fields, writer.wkb_type, writer.crs
        )
        if sink is None or not all(map(sink.addFeature, writer.features())):
            raise QgsProcessingException(self.algorithm.invalidSinkError(self.parameters, name))
        del sink
        if context.temporaryLayerStore().mapLayer(address):
            layer = context.temporaryLayerStore().mapLayer(address)
            layer.setCrs(writer.crs)  # QGIS 3.22 gives WGS 84 to a memory layer that has none
            apply_style(layer, writer.layer.style)
        else:
            _style_when_loaded(address, writer.layer.style, context)
        return address
