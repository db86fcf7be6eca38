"""Follows the layers that a form names, through edits, selections and removal."""

from __future__ import annotations

from typing import Any, Callable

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


class _Watch:
    """One layer, and its snapshot while that is current."""

    def __init__(self, layer: Any, selected_only: bool, on_change: Callable[[], None]) -> None:
        self.layer, self.selected_only, self.on_change = layer, selected_only, on_change
        self.snapshot: Snapshot | None = None
        self._signals = (*_SIGNALS, *["selectionChanged"] * selected_only)
        for name in self._signals:
            getattr(layer, name).connect(self._outdate)
        layer.willBeDeleted.connect(self._forget)

    def _forget(self) -> None:
        """Touching a signal of a deleted layer crashes QGIS, and its connections end with it anyway."""
        self.layer = None

    def _outdate(self, *_: Any) -> None:
        self.snapshot = None
        self.on_change()

    def stop(self) -> None:
        layer, self.layer, self.snapshot = self.layer, None, None
        if layer is not None:
            layer.willBeDeleted.disconnect(self._forget)
            for name in self._signals:
                getattr(layer, name).disconnect(self._outdate)


class LayerWatcher(QObject):
    changed = pyqtSignal()

    def __init__(self, form: Form) -> None:
        super().__init__(form)
        self.form = form
        self._watches: dict[str, _Watch] = {}

    def sources(self) -> dict[str, Snapshot | None]:
        """A layer's snapshot stays the same object until the layer changes."""
        return {name: self._snapshot(name) for name, option in self.form.options.items() if option.kind == "layer"}

    def close(self) -> None:
        while self._watches:
            self._watches.popitem()[1].stop()

    def _snapshot(self, name: str) -> Snapshot | None:
        layer, watch = self.form.layer(name), self._watches.get(name)
        selected_only = name == "plant" and bool(self.form.values().get("selected_only"))
        if watch and (watch.layer is not layer or watch.selected_only != selected_only):
            self._watches.pop(name).stop()
        if layer is None:
            return None
        if name not in self._watches:
            self._watches[name] = _Watch(layer, selected_only, self.changed.emit)
        watch, is_table = self._watches[name], self.form.options[name].choices == ("table",)
        if watch.snapshot is None:
            watch.snapshot = Snapshot(layer, layer, QgsProject.instance().transformContext(), is_table, selected_only)
        return watch.snapshot
