"""Dragging the arrow's handle. It filters the canvas's events, so it works whichever map tool is active."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np
from qgis.PyQt.QtCore import QEvent, QObject, Qt
from qgis.PyQt.QtWidgets import QApplication

from .overlay import HANDLE_RADIUS, Overlay

_MOUSE = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseMove, QEvent.Type.MouseButtonRelease)


class ArrowHandle(QObject):
    def __init__(self, overlay: Overlay, moved: Callable[[float, float], None]) -> None:
        super().__init__()
        self.overlay, self.moved = overlay, moved
        self._hovering = False
        overlay.canvas.viewport().installEventFilter(self)

    def close(self) -> None:
        self._hover(False)
        self.overlay.canvas.viewport().removeEventFilter(self)

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        kind, overlay = event.type(), self.overlay
        if kind == QEvent.Type.Leave:
            self._hover(False)
        if kind not in _MOUSE or not overlay.isVisible():
            return False
        mouse = np.array([event.pos().x(), event.pos().y()], float)
        if overlay.dragging:
            overlay.dragging = kind != QEvent.Type.MouseButtonRelease
            motion = overlay.motion_for(mouse) if kind == QEvent.Type.MouseMove else None
            if motion:
                overlay.motion = motion
                overlay.update()
                self.moved(motion.speed, motion.toward)
            return True
        tip = overlay.tip()
        self._hover(tip is not None and np.hypot(*(mouse - tip)) <= HANDLE_RADIUS + 4)
        overlay.dragging = (
            self._hovering and kind == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton
        )
        return overlay.dragging

    def _hover(self, hovering: bool) -> None:
        if hovering and not self._hovering:
            QApplication.setOverrideCursor(Qt.CursorShape.SizeAllCursor)
        elif self._hovering and not hovering:
            QApplication.restoreOverrideCursor()
        self._hovering = bool(hovering)
