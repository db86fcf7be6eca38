"""Runs inside desktop QGIS: a user's whole visit to the panel, by mouse."""

import os
import shlex
from pathlib import Path

import numpy as np
from qgis import processing, utils
from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget, QScrollArea, QToolBar

from desktop import click, drag, open_sample, settle, wait_until

FOLDER = Path(os.environ["FOLDER"])


def headline(panel):
    """The answer in full, and the live smoothing's."""
    settle(panel)
    assert panel.answerer.is_current and panel.result.headline.text() == panel.answerer.answer.sentence
    return panel.answerer.answer.in_full, panel.result.view.result.headline


def algorithm_headline(panel):
    parameters = {**panel.form.parameters(), "OUTPUT": "memory:"}
    return tuple(processing.run(f"solarsmooth:{tool}", parameters)["HEADLINE"] for tool in ("rampcompliance", "smooth"))


def drag_arrow(panel, offset):
    drag(panel.canvas.viewport(), panel.overlay.tip(), panel.overlay.placement()[0] + offset)
    settle(panel)
    return panel.form.values()["speed"], panel.form.values()["direction"]


def the_power_plot_is_the_answers(panel):
    verdict, power = panel.answerer.answer.verdict, panel.result.plots.power
    assert np.allclose(power.plant, verdict.power * verdict.megawatts)
    assert power.broken.any() and np.array_equal(power.broken, verdict.check.broken)
    assert len(panel.result.plot.lines[2].get_xdata()) == power.broken.sum()


def arrow_on_any_canvas(panel):
    before = panel.canvas.extent()
    speed, toward = drag_arrow(panel, (66, 0))
    assert abs(speed - 6) < 0.2 and abs(toward - 90) < 1.5
    assert panel.canvas.extent() == before, "the pan tool saw the drag"
    assert abs(panel.clouds.dial.value() - 270) <= 2
    panel.canvas.setRotation(90)
    assert abs(drag_arrow(panel, (0, 100))[1] - 90) < 1.5
    panel.canvas.setRotation(0)
    crs = QgsProject.instance().crs()
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    # Degrees of longitude are drawn too long, so the screen's diagonal is north of north-east.
    assert abs(drag_arrow(panel, (70, -70))[1] - np.degrees(np.arctan(np.cos(np.radians(39.1))))) < 1.5
    QgsProject.instance().setCrs(crs)
    QTest.keyClick(panel.clouds.dial, Qt.Key.Key_PageUp)
    settle(panel)
    assert abs(panel.overlay.motion.toward - 53) <= 2


def move_a_polygon(panel):
    before, plant = headline(panel), panel.form.layer("plant")
    utils.iface.setActiveLayer(plant)
    plant.startEditing()
    utils.iface.actionMoveFeature().trigger()
    centre, matrix = panel.overlay.placement()
    for metres in ((-330, -130), (-330, -420)):
        click(panel.canvas.viewport(), centre + metres @ matrix)
    assert plant.isModified()
    assert before != headline(panel) == algorithm_headline(panel)
    assert plant.commitChanges()
    panel.form.set_values({"selected_only": True})
    settle(panel)
    assert "select" in panel.form.notes["plant"].text()
    plant.selectByIds([0, 2])
    settle(panel)
    assert len(panel.result.view.site.features) == 2
    panel.exports.copy_command()
    selected = {"command": QApplication.clipboard().text(), "headline": headline(panel)[1]}
    panel.form.set_values({"selected_only": False})
    return selected


def copy_the_command_of_a_layer_in_another_crs(panel):
    """The file does not know of the CRS that the project gives its layer."""
    plant = panel.form.layer("plant")
    own = plant.crs()
    for crs, is_copy in ((QgsCoordinateReferenceSystem("EPSG:4230"), True), (own, False)):
        plant.setCrs(crs)
        panel.exports.copy_command()
        path = dict(word.partition("=")[::2] for word in shlex.split(QApplication.clipboard().text()))["PLANT"]
        assert (path != plant.source()) == is_copy and QgsVectorLayer(path).crs() == crs
    settle(panel)


def pick_sensors_and_period(panel):
    network = panel.result.view.network
    places = panel.overlay.pixels(network.points.vertices, True)
    click(panel.weather.header)
    click(panel.weather.pick)
    click(panel.canvas.viewport(), places[1], Qt.KeyboardModifier.ShiftModifier)
    click(panel.canvas.viewport(), places[5], Qt.KeyboardModifier.ShiftModifier)
    click(panel.weather.pick)
    settle(panel)
    assert panel.result.view.result.references == panel.weather.references.checkedItems() == ["S02", "S06"]
    box = panel.weather.references
    QTest.keyClick(box, Qt.Key.Key_Down)
    for key in (Qt.Key.Key_End, Qt.Key.Key_Space, Qt.Key.Key_Return):
        QTest.keyClick(box.view(), key)
    settle(panel)
    assert box.currentText() == ", ".join(panel.result.view.result.references) == "S02, S06, S12"
    click(panel.weather.header)
    panel.result.plots.choose("series")
    QTest.qWait(100)
    plot = panel.result.plot
    drag(plot, (0.3 * plot.width(), 50), (0.8 * plot.width(), 50))
    settle(panel)
    assert 1500 < len(panel.result.view.result.index) < 2600
    whole = np.ptp(plot.figure.axes[0].get_xlim())
    QTest.keyClick(plot, Qt.Key.Key_Plus)
    assert abs(np.ptp(plot.figure.axes[0].get_xlim()) / whole - 0.7) < 0.01


def every_plot(panel):
    panel.form.set_values({"overlays": "cam,wvm"})
    line_counts = {"power": 3, "battery": 2, "series": 4, "ramps": 4, "direction": 2, "profile": 1, "transfer": 6}
    for name, lines in line_counts.items():
        panel.result.plots.choose(name)
        settle(panel)
        wait_until(lambda: len(panel.result.plot.lines[0].get_xdata()) > 5)
        assert len(panel.result.plot.lines) == lines
        panel.exports.export_plot(FOLDER / f"{name}.svg")
        settle(panel)


def siting(panel):
    panel.pages.setCurrentIndex(1)
    page, extent = panel.siting, panel.canvas.extent()
    for row in range(page.choice.count()):
        page.choice.setCurrentIndex(row)
        click(page.start)
        settle(panel)
        parameters = {**panel.form.parameters(), **page.form.parameters(), "OUTPUT": "TEMPORARY_OUTPUT"}
        assert page.headline.text() == processing.run(f"solarsmooth:{page.tool.name}", parameters)["HEADLINE"]
        added = QgsProject.instance().layerTreeRoot().children()[0]
        assert page.tool.title in added.name() and all(node.layer().isValid() for node in added.children())
        assert page.buttons.run.report.stat().st_size > 10_000
    page.form.set_values({"tool": "optimizelayout", "new_capacity": 9000})
    click(page.start)
    settle(panel)
    assert "may be built on" in page.form.notes["new_capacity"].text()
    panel.pages.setCurrentIndex(0)
    panel.canvas.setExtent(extent)


def main(plugin):
    project, window = QgsProject.instance(), utils.iface.mainWindow()
    panel = open_sample(plugin)
    assert window.findChild(QDockWidget, "SolarSmoothPanel") is panel
    assert headline(panel) == algorithm_headline(panel)
    assert window.height() <= 768 and not panel.findChild(QScrollArea).verticalScrollBar().isVisible()
    the_power_plot_is_the_answers(panel)
    arrow_on_any_canvas(panel)
    siting(panel)
    click(panel.clouds.header)
    click(panel.clouds.estimate)
    settle(panel)
    assert abs(panel.clouds.speed.value() - 12) < 0.7 and "sensors agree" in panel.clouds.verdict.text()
    selected = move_a_polygon(panel)
    copy_the_command_of_a_layer_in_another_crs(panel)
    pick_sensors_and_period(panel)
    every_plot(panel)
    panel.exports.findChild(QAction, "smoothing_add").trigger()
    settle(panel)
    for name in ("saved.gpkg", "saved.csv"):
        panel.exports.save(FOLDER / name)
        settle(panel)
    values, shown = panel.form.values(), headline(panel)
    assert shown == algorithm_headline(panel)
    assert project.write(str(FOLDER / "site.qgz"))
    project.clear()
    settle(panel)
    assert "Give its outline and a weather file" in panel.result.headline.text()
    assert project.read(str(FOLDER / "site.qgz"))
    assert (headline(panel), panel.form.values()) == (shown, values)
    assert panel.siting.form.values()["new_capacity"] == 9000
    added = [node.layer() for node in project.layerTreeRoot().children()[0].children()]
    assert [layer.renderer().type() for layer in added] == ["singleSymbol", "graduatedSymbol", "graduatedSymbol"]
    assert abs(next(added[-1].getFeatures())["plant_rov"] - panel.result.view.result.ramps.loc[60, "rov"]) < 1e-9
    utils.unloadPlugin("solarsmooth")
    QTest.qWait(50)
    assert window.findChild(QDockWidget, "SolarSmoothPanel") is window.findChild(QToolBar, "SolarSmoothToolbar") is None
    return selected
