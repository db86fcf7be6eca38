"""Drives desktop QGIS under Xvfb, for tests, screenshots and the benchmark.

Outside QGIS, `run_in_desktop(script)` starts it in a scratch profile. There this same file installs the ZIP and
calls the script's `main(plugin)`, whose return value comes back as JSON. With the variable QUIT, QGIS then
quits as it would for a user.
"""

import json
import os
import re
import runpy
import subprocess
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

# The modules, or the files, in which a deprecated call fails a test.
QGIS_SIDE = r"solarsmooth.(gis|ui|algorithms|plugin)\b"

# Variables under which the QGIS of this Python starts, with its own libraries and no others.
OWN_QGIS = {"PATH": f"{sys.base_prefix}/bin:/usr/bin:/bin", "PYTHONPATH": ""}

_OFFLINE_SETTINGS = """
[app]
askToSaveMemoryLayers=false
plugin_installer\\checkOnStart=false
[plugins]
automatically-check-for-updates=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
NewsFeed\\httpsfeedqgisorg\\lastFetchTime=4000000000
[qgis]
checkVersion=false
projOpenAtLaunch=3
"""


def run_in_desktop(script, screen="1366x768", settings="", home=None, **variables):
    from build_zip import build

    with tempfile.TemporaryDirectory() as scratch:
        home = folder = Path(home or scratch)
        (home / "profiles/default/QGIS").mkdir(parents=True)
        (home / "profiles/default/QGIS/QGIS3.ini").write_text(_OFFLINE_SETTINGS + settings)
        job = {
            "zip": str(build(home)),
            "script": str(script),
            "result": str(home / "result.json"),
            "tools": str(Path(__file__).parent),
        }
        environment = {
            **os.environ,
            **OWN_QGIS,
            "QT_QPA_PLATFORM": "xcb",
            "DESKTOP_JOB": json.dumps(job),
        }
        command = [
            "xvfb-run",
            "-a",
            "-s",
            f"-screen 0 {screen}x24",
            "timeout",
            "240",
            "qgis",
            "--nologo",
            "--profiles-path",
            folder,
        ]
        done = subprocess.run(
            [*command, "--code", __file__], env={**environment, **variables}, cwd=folder, capture_output=True, text=True
        )
        if done.returncode or not Path(job["result"]).exists():
            raise RuntimeError(f"QGIS ended with {done.returncode}:\n{done.stdout}\n{done.stderr}")
        result = json.loads(Path(job["result"]).read_text())
    if result["errors"]:
        raise RuntimeError("\n".join(result["errors"]))
    return result["value"]


def wait_until(condition, seconds=60):
    from qgis.PyQt.QtTest import QTest

    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("QGIS never reached the state waited for")
        QTest.qWait(5)


def open_sample(plugin, with_sensors=True):
    """Clicks the toolbar's first action and then the panel's offer of a sample; returns the panel."""
    from qgis.PyQt.QtWidgets import QToolBar
    from qgis.utils import iface

    iface.mainWindow().findChild(QToolBar, "SolarSmoothToolbar").actions()[0].trigger()
    panel = plugin.toolbar.panel
    settle(panel)
    click(panel.result.sensor_sample if with_sensors else panel.result.sample)
    settle(panel)
    return panel


def settle(panel):
    wait_until(lambda: not panel.busy and not panel.canvas.isDrawing(), seconds=150)


def mouse(widget, kind, at, modifiers=None):
    """Sends a Press, Move or Release of the left button. QTest's own moves carry no button."""
    from qgis.PyQt.QtCore import QEvent, QPointF, Qt
    from qgis.PyQt.QtGui import QMouseEvent
    from qgis.PyQt.QtWidgets import QApplication

    left, none = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
    event = QMouseEvent(
        getattr(QEvent.Type, "MouseMove" if kind == "Move" else f"MouseButton{kind}"),
        QPointF(*map(float, at)),
        none if kind == "Move" else left,
        none if kind == "Release" else left,
        modifiers or Qt.KeyboardModifier.NoModifier,
    )
    QApplication.sendEvent(widget, event)


def click(widget, at=None, modifiers=None):
    for kind in ("Press", "Release"):
        mouse(widget, kind, (widget.width() / 2, widget.height() / 2) if at is None else at, modifiers)


def type_into(box, text, enter=True):
    """Replaces the text of a field, by keys."""
    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtTest import QTest

    box.setFocus()
    box.selectAll()
    QTest.keyClick(box, Qt.Key.Key_Delete)
    QTest.keyClicks(box, text)
    if enter:
        QTest.keyClick(box, Qt.Key.Key_Return)


def drag(widget, start, end):
    for kind, at in (
        ("Press", start),
        ("Move", [(a + b) / 2 for a, b in zip(start, end)]),
        ("Move", end),
        ("Release", end),
    ):
        mouse(widget, kind, at)


def screenshot(path, widget=None):
    from qgis.PyQt.QtTest import QTest
    from qgis.utils import iface

    QTest.qWait(600)
    wait_until(lambda: not iface.mapCanvas().isDrawing())
    if not (widget or iface.mainWindow()).grab().save(str(path)):
        raise OSError(f"cannot write {path}")


def _drive(job):
    import faulthandler

    import pyplugin_installer
    from qgis import utils
    from qgis.core import QgsProject
    from qgis.PyQt.QtCore import QMetaObject, Qt
    from qgis.PyQt.QtWidgets import QApplication

    faulthandler.enable(sys.__stderr__)
    faulthandler.dump_traceback_later(230, file=sys.__stderr__)
    errors, value = [], None
    sys.excepthook = lambda *error: errors.append("".join(traceback.format_exception(*error)))
    warnings.filterwarnings("always", category=DeprecationWarning, module=QGIS_SIDE)
    show_warning = warnings.showwarning

    def note_warning(message, category, file, line, *rest):
        if issubclass(category, DeprecationWarning) and re.search(QGIS_SIDE, file):
            errors.append(f"{file}:{line}: {message}")
        else:
            show_warning(message, category, file, line, *rest)

    warnings.showwarning = note_warning
    try:
        utils.iface.mainWindow().setGeometry(QApplication.primaryScreen().geometry())
        pyplugin_installer.instance().installFromZipFile(job["zip"])
        utils.iface.messageBar().clearWidgets()
        sys.path.append(job["tools"])
        value = runpy.run_path(job["script"])["main"](utils.plugins["solarsmooth"])
    except BaseException:
        errors.append(traceback.format_exc())
    Path(job["result"]).write_text(json.dumps({"value": value, "errors": errors}))
    if errors or "QUIT" not in os.environ:
        os._exit(0)
    # Queued, so that QGIS does not wait for a task while Python holds the lock that the task needs.
    QgsProject.instance().setDirty(False)
    QMetaObject.invokeMethod(utils.iface.actionExit(), "trigger", Qt.ConnectionType.QueuedConnection)


if __name__ != "desktop" and "DESKTOP_JOB" in os.environ:
    from qgis.PyQt.QtCore import QTimer

    QTimer.singleShot(300, lambda: _drive(json.loads(os.environ["DESKTOP_JOB"])))
