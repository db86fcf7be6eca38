"""A zoomable plot that redraws only its curves while the arrow is dragged."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Any, Callable, NamedTuple

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QPalette

from ...core.compat import qt_backend, set_auto_layout
from ...core.plots.canvas import BLUE
from ...core.plots.fonts import LetteredFigure

FigureCanvasQTAgg: Any = import_module(qt_backend()).FigureCanvasQTAgg
_KEYS = {"+": (0.7, 0), "=": (0.7, 0), "-": (1 / 0.7, 0), "left": (1, -0.2), "right": (1, 0.2)}


class Picture(NamedTuple):
    """While `frame` stays the same, only `curves` (given the visible x range) are drawn anew."""

    frame: Any
    draw: Callable[[Figure], object]
    curves: Callable[[tuple[float, float]], Sequence[tuple[Any, Any]]]
    selectable: bool = False


def data_lines(figure: Figure) -> list[Any]:
    """Without the rules that only mark a place."""
    return [line for axes in figure.axes for line in axes.lines if line.get_transform() is axes.transData]


class LivePlot(FigureCanvasQTAgg):
    """The wheel or + and − zoom; the right button or the arrow keys pan; a double click or 0 shows all."""

    span_selected = pyqtSignal(float, float)

    def __init__(self) -> None:
        super().__init__(LetteredFigure())
        self.picture: Picture | None = None
        self.lines: list[Any] = []
        self._background: Any = None
        self._home = (0.0, 1.0)
        self._pressed: Any = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(130)
        handlers: tuple[tuple[Any, Any], ...] = (
            ("draw", self._drawn),
            ("resize", self._resized),
            ("scroll", lambda event: self._move(0.8**event.step, 0, event.x)),
            ("key_press", self._on_key),
            ("button_press", self._press),
            ("motion_notify", self._drag),
            ("button_release", self._release),
        )
        for name, handler in handlers:
            self.mpl_connect(name + "_event", handler)

    def sizeHint(self) -> QSize:
        return QSize(360, 150)

    def _resized(self, event: Any) -> None:
        # Pixels to inches and back can fall just short, and the column that is then cut off shows stray memory.
        self.figure.set_size_inches((np.round(self.figure.bbox.size) + 0.01) / self.figure.dpi, forward=False)
        set_auto_layout(self.figure, True)
        self._background = None

    def present(self, picture: Picture | None) -> None:
        earlier, self.picture = self.picture, picture
        if picture and earlier and picture.frame == earlier.frame and self._background is not None and self._refill():
            self._paint()
            return
        with rc_context(self._look()):
            set_auto_layout(self.figure, True)  # first, or matplotlib 3.3 keeps the cleared axes in its layout
            self.figure.clear()
            self.figure.set_facecolor(self._look()["axes.facecolor"])
            if picture:
                picture.draw(self.figure)
            self.lines = data_lines(self.figure)
            for line in self.lines:
                line.set_animated(True)
            self._home = self.figure.axes[0].get_xlim() if picture else (0, 1)
            self.draw()

    def _look(self) -> dict[Any, Any]:
        # QGIS's own dark themes are style sheets, which leave the palette light.
        is_dark = (
            QgsApplication.themeName() in ("Night Mapping", "Blend of Gray")
            or self.palette().color(QPalette.ColorRole.Window).lightness() < 128
        )
        ink, paper = ("#e4e7eb", "#323232") if is_dark else ("#1f2933", "#ffffff")
        inked = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
        return {
            "font.size": 7.5,
            "legend.columnspacing": 1,
            "legend.handlelength": 1.2,
            "axes.facecolor": paper,
            **dict.fromkeys(inked, ink),
        }

    def _refill(self) -> bool:
        """Whether the new curves fit the axes."""
        curves = self.picture.curves(self.figure.axes[0].get_xlim()) if self.picture else []
        for line, (x, y) in zip(self.lines, curves):
            line.set_data(x, y)
        return not any((np.asarray(y) > line.axes.get_ylim()[1]).any() for line, (_, y) in zip(self.lines, curves))

    def _drawn(self, event: Any) -> None:
        self._background = self.copy_from_bbox(self.figure.bbox)
        set_auto_layout(self.figure, False)
        for line in self.lines:
            self.figure.draw_artist(line)

    def _paint(self, *more: Any) -> None:
        if self._background is None:
            return
        self.restore_region(self._background)
        for artist in (*self.lines, *more):
            self.figure.draw_artist(artist)
        self.update()

    def _x_at(self, pixel: float) -> float:
        return float(self.figure.axes[0].transData.inverted().transform((pixel, 0))[0])

    def _move(self, zoom: float, shift: float, about: float | None = None) -> None:
        """In pixels, so that logarithmic axes move evenly too."""
        if self.picture:
            left, right = self.figure.axes[0].bbox.intervalx
            about = (left + right) / 2 if about is None else about
            low, high = (self._x_at(about + (edge - about) * zoom + shift * (right - left)) for edge in (left, right))
            low, high = max(low, self._home[0]), min(high, self._home[1])
            if high - low > 1e-9 * abs(high):
                self._show_range(low, high)

    def _show_range(self, low: float, high: float) -> None:
        self.figure.axes[0].set_xlim(low, high)
        self._refill()
        self.draw_idle()

    def _on_key(self, event: Any) -> None:
        key = (event.key or "").removeprefix("shift+")
        if key in _KEYS:
            self._move(*_KEYS[key])
        elif key in ("0", "home") and self.picture:
            self._show_range(*self._home)

    def _press(self, event: Any) -> None:
        self._pressed = event if event.inaxes and not event.dblclick else None
        if event.dblclick and self.picture:
            self._show_range(*self._home)

    def _is_selecting(self) -> bool:
        return bool(self._pressed and self._pressed.button == 1 and self.picture and self.picture.selectable)

    def _drag(self, event: Any) -> None:
        if self._is_selecting():
            span = self.figure.axes[0].axvspan(
                self._x_at(self._pressed.x), self._x_at(event.x), color=BLUE, alpha=0.25, animated=True
            )
            self._paint(span)
            span.remove()
        elif self._pressed:
            self._move(1, (self._pressed.x - event.x) / self.figure.axes[0].bbox.width)
            self._pressed.x = event.x

    def _release(self, event: Any) -> None:
        if self._is_selecting():
            self._paint()
            if abs(event.x - self._pressed.x) > 5:
                self.span_selected.emit(*sorted(map(self._x_at, (self._pressed.x, event.x))))
        self._pressed = None
