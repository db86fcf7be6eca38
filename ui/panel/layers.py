"""Follows the layers that a form names, through edits, selections and removal."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...gis.reading import Snapshot
from .form import Form

_SIGNALS = (
    "layerModified",
    "dataChanged",
    "afterRollBack",
    "editingStopped",
    "crsChanged",
    "subsetStringChanged",
    "dataSourceChanged",
)


class LayerWatcher(QObject):
    changed = pyqtSignal()

    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.form = form
        self._names = [name for name in form.fields if name in form.options and form.options[name].kind == "layer"]
        self._snapshots: dict[str, Snapshot] = {}
        self._watched: dict[str, tuple[Any, list[tuple[Any, Any]]]] = {}

    def sources(self) -> dict[str, Snapshot | None]:
        """A layer's snapshot stays the same object until the layer changes."""
        for name in self._names:
            layer = self.form.layer(name)
            selected = name == "plant" and bool(self.form.values().get("selected_only"))
            if self._watched.get(name, (None,))[0] != (
                self.form.fields[name].get() if layer is not None else None,
                selected,
            ):
                self._watch(name, layer, selected)
            if layer is not None and name not in self._snapshots:
                self._snapshots[name] = Snapshot(
                    layer,
                    layer,
                    QgsProject.instance().transformContext(),
                    self.form.options[name].choices == ("table",),
                    selected,
                )
        return {name: self._snapshots.get(name) for name in self._names}

    def close(self) -> None:
        for name in self._names:
            self._watch(name, None, False)

    def _watch(self, name: str, layer: Any, selected: bool) -> None:
        for signal, slot in self._watched.pop(name, (None, []))[1]:
            with suppress(RuntimeError, TypeError):  # the layer is gone
                signal.disconnect(slot)
        self._snapshots.pop(name, None)

        def outdated(*_: Any) -> None:
            self._snapshots.pop(name, None)
            self.changed.emit()

        signals = (
            []
            if layer is None
            else [getattr(layer, signal) for signal in (*_SIGNALS, *["selectionChanged"] * selected)]
        )
        for signal in signals:
            signal.connect(outdated)
        self._watched[name] = (
            (self.form.fields[name].get() if layer is not None else None, selected),
            [(signal, outdated) for signal in signals],
        )
