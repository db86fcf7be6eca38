"""The toolbar and the Plugins menu."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction

from ..core.tools import TOOLS
from ..gis.dependencies import packages_problem
from ..gis.translation import tr
from .help import open_manual
from .icon import icon

_MENU = "&SolarSmooth"


class Toolbar:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.panel: Any = None
        self.bar = iface.addToolBar("SolarSmooth")
        self.bar.setObjectName("SolarSmoothToolbar")
        for name, text, slot in (
            ("solarsmooth", tr("SolarSmooth panel"), self.open_panel),
            ("run", tr("Ramp limit and battery size…"), self.open_algorithm),
            ("sample", tr("Load sample"), lambda: self.open_panel().load_sample()),
        ):
            action = self.bar.addAction(icon(name), text)
            action.triggered.connect(lambda _, slot=slot: self._if_able(slot))
            iface.addPluginToMenu(_MENU, action)
        # The manual needs none of the packages, and so opens even where one is missing.
        self.help = QAction(icon("solarsmooth"), tr("SolarSmooth manual"), self.bar)
        self.help.triggered.connect(lambda: open_manual())
        iface.addPluginToMenu(_MENU, self.help)
        iface.pluginHelpMenu().addAction(self.help)

    def remove(self) -> None:
        if self.panel is not None:
            self.panel.shut_down()
            self.iface.removeDockWidget(self.panel)
        self.iface.pluginHelpMenu().removeAction(self.help)
        for action in (*self.bar.actions(), self.help):
            self.iface.removePluginMenu(_MENU, action)
        self.iface.mainWindow().removeToolBar(self.bar)
        for widget in filter(None, (self.panel, self.bar)):
            widget.setParent(None)
            widget.deleteLater()

    def _if_able(self, slot: Any) -> None:
        problem = packages_problem()
        if problem:
            self.iface.messageBar().pushCritical("SolarSmooth", escape(problem, quote=False))
        else:
            slot()

    def open_panel(self) -> Any:
        if self.panel is None:
            # Imported on first use: it brings pandas and matplotlib, which QGIS's start must not wait for.
            from .panel.dock import Panel

            self.panel = Panel(self.iface)
            self.iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel, [], True)
        self.panel.setUserVisible(True)
        return self.panel

    def open_algorithm(self) -> None:
        """Opens the ramp-limit tool's dialog, with what the panel holds."""
        from qgis import processing

        tool = TOOLS["rampcompliance"]
        in_panel = self.panel.form.parameters() if self.panel else {}
        values = {name: value for name, value in in_panel.items() if name.lower() in tool.inputs.options()}
        processing.execAlgorithmDialog(f"solarsmooth:{tool.name}", values)
