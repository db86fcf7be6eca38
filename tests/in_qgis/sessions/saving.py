"""Runs inside desktop QGIS: results are named, saved with their project, and moved with it."""

import os
from pathlib import Path

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QPushButton
from qgis.utils import iface

from desktop import click, open_sample, settle, wait_until

FOLDER = Path(os.environ["FOLDER"])


def run(panel, **values):
    panel.siting.form.set_values(values)
    settle(panel)
    click(panel.siting.start)
    settle(panel)
    QTest.qWait(500)  # QGIS marks the project as changed a moment after a layer is added
    return panel.siting.buttons.run


def click_ranked_row(panel):
    table, canvas = panel.siting.ranking, panel.canvas
    cell = table.visualItemRect(table.item(1, 0)).center()
    click(table.viewport(), (cell.x(), cell.y()))
    plant = panel.form.layer("plant")
    site = next(each for each in plant.getFeatures() if each["name"] == table.item(1, 0).text())
    box = canvas.mapSettings().layerExtentToOutputExtent(plant, site.geometry().boundingBox())
    assert canvas.extent().contains(box) and canvas.extent().center().distance(box.center()) < 10


def main(plugin):
    project, panel = QgsProject.instance(), open_sample(plugin)
    root, buttons, keeper = project.layerTreeRoot(), panel.siting.buttons, panel.exports.keeper
    profile = Path(QgsApplication.qgisSettingsDirPath()) / "solarsmooth"
    panel.exports.menu.findChild(QObject, "smoothing_add").trigger()
    settle(panel)
    assert [node.isVisible() for node in root.children()[0].children()] == [False, False, True]

    panel.pages.setCurrentIndex(1)
    dropped = run(panel, tool="placesensors", count=1).folder
    root.removeChildNode(root.children()[0])
    run(panel, tool="ranksites")
    assert not dropped.exists()
    click_ranked_row(panel)
    panel.siting.form.set_values({"rank_by": "storage"})
    assert buttons.buttons["report"].isEnabled() and "earlier settings" in buttons.earlier.text()
    run(panel)
    assert not buttons.earlier.text()
    assert [group.name().split(":")[0] for group in root.children()[:2]] == ["Rank by storage", "Rank by ramps"]

    # The offer is declined, so that this project goes on pointing into the profile.
    assert project.write(str(FOLDER / "declined.qgz")) and keeper.offer
    run(panel, tool="sitingmap", cells=20)
    (FOLDER / "first").mkdir()
    project.setFileName(str(FOLDER / "first/farm.qgz"))
    iface.actionSaveProject().trigger()
    click(keeper.offer.findChild(QPushButton))
    wait_until(lambda: not keeper.worker.busy)
    assert not keeper.unsaved() and not keeper.offer and not project.isDirty()
    assert not list(profile.glob("unsaved/sitingmap-*"))

    run(panel)
    for said in ("Saved in", "saved already"):
        click(buttons.buttons["save"])
        settle(panel)
        assert said in panel.siting.status.text()
    iface.actionSaveProject().trigger()
    assert not keeper.offer
    styles = {name: layer.renderer().type() for name, layer in project.mapLayers().items()}
    project.clear()
    (FOLDER / "first").rename(FOLDER / "moved")
    for name in ("declined.qgz", "moved/farm.qgz"):
        assert project.read(str(FOLDER / name))
        assert all(layer.isValid() for layer in project.mapLayers().values())
    assert styles == {name: layer.renderer().type() for name, layer in project.mapLayers().items()}
    assert sum("moved/farm results" in layer.source() for layer in project.mapLayers().values()) == 11

    panel.load_sample()
    panel.form.set_values({"start": "2023-05-01T00:00", "end": "2023-05-05T00:00"})
    settle(panel)
    assert panel.result.view.day
    panel.exports.save(FOLDER / "days.csv")
    settle(panel)
    panel.load_sample(with_sensors=True)
    run(panel, tool="placesensors", count=1)  # on the map, unsaved, when QGIS quits
    return str(profile)
