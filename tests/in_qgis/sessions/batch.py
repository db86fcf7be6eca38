"""Runs inside desktop QGIS: two rows of Processing's batch dialog."""

import os
from pathlib import Path


def main(plugin):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.tools.dataobjects import createContext
    from qgis.core import QgsApplication, QgsProject

    from desktop import wait_until
    from solarsmooth.gis.sample import add_sample

    sample, folder = add_sample(QgsProject.instance()), Path(os.environ["FOLDER"])
    dialog = BatchAlgorithmDialog(QgsApplication.processingRegistry().algorithmById("solarsmooth:smooth"))
    table = dialog.mainWidget()
    table.addRow()
    for row, speed in enumerate((5, 20)):
        values = {"SENSORS": sample.sensors.id(), "SERIES": str(sample.series), "PLANT": sample.plant.id()}
        for name, value in {**values, "SPEED": speed, "DIRECTION": 70}.items():
            table.wrappers[row][table.parameter_to_column[name]].setParameterValue(value, createContext())
        for name, suffix in (("OUTPUT", "gpkg"), ("OUTPUT_SERIES", "csv")):
            cell = table.tblParameters.cellWidget(row + 1, table.parameter_to_column[name])
            cell.setValue(str(folder / f"{speed}.{suffix}"))
    dialog.runAlgorithm()
    wait_until((folder / "20.csv").exists)
    return QgsProject.instance().crs().authid()
