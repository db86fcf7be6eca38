"""Writing onto files that exist, and that QGIS may have open."""

import errno
import os
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing

import pytest
from qgis.core import QgsCoordinateTransformContext, QgsProcessingException, QgsProject, QgsVectorLayer

from solarsmooth.core.errors import InputError
from solarsmooth.gis.profile import new_folder
from solarsmooth.gis.storage import save_results
from solarsmooth.gis.writing import write_error
from support import on_sample, product, run_tool


@pytest.fixture
def smooth(run_algorithm, sample):
    return lambda **outputs: run_algorithm("smooth", **on_sample(sample), **outputs)


@pytest.fixture
def plant_layer(qgis_app, sample):
    return product("smooth", run_tool("smooth", **on_sample(sample)))


def table_in(path, name):
    return f"ogr:dbname='{path}' table=\"{name}\" (geom)"


def count(source):
    return len(list(QgsVectorLayer(str(source), "", "ogr").getFeatures()))


def with_one_deleted(layer):
    assert layer.startEditing()
    assert layer.deleteFeature(next(layer.getFeatures()).id())
    return layer


def crash_after_deleting_one(path, table):
    """Leaves the edit in the log, as a QGIS that is killed does."""
    script = f"PRAGMA journal_mode = WAL; DELETE FROM {table} WHERE fid = 1"
    code = f"import os, sqlite3; db = sqlite3.connect({str(path)!r}); db.executescript({script!r}); os._exit(0)"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert path.with_name(f"{path.name}-wal").stat().st_size


@pytest.mark.parametrize(
    ("name", "in_project"), [("a.gpkg", True), ("a.gpkg", False), ("a.shp", True), ("a.geojson", True)]
)
def test_a_layer_in_edit_mode_is_not_replaced(smooth, tmp_path, name, in_project):
    """A layer outside the project stands for one in another QGIS, which only SQLite's lock gives away."""
    smooth(output=tmp_path / f"first_{name}")
    for file in tmp_path.glob("first_*"):
        shutil.copyfile(file, tmp_path / file.name[len("first_") :])
    layer = with_one_deleted(QgsVectorLayer(str(tmp_path / name), "mine", "ogr"))
    if in_project:
        QgsProject.instance().addMapLayer(layer)
    with pytest.raises(QgsProcessingException, match=f"{name} is open in QGIS"):
        smooth(output=tmp_path / name, output_series=tmp_path / "series.csv")
    assert not (tmp_path / "series.csv").exists()
    assert layer.commitChanges()
    assert count(tmp_path / name) == 5
    QgsProject.instance().clear()
    del layer
    smooth(output=tmp_path / name)
    assert count(tmp_path / name) == 6


def test_a_table_in_edit_mode_is_not_replaced_but_its_package_takes_others(smooth, plant_layer, tmp_path):
    path = tmp_path / "a.gpkg"
    save_results({"plant": plant_layer}, path, None, QgsCoordinateTransformContext())
    layer = with_one_deleted(QgsProject.instance().addMapLayer(QgsVectorLayer(f"{path}|layername=plant", "p", "ogr")))
    with pytest.raises(QgsProcessingException, match="being edited"):
        smooth(output=table_in(path, "plant"))
    smooth(output=table_in(path, "other"))
    assert layer.commitChanges()
    assert (count(f"{path}|layername=plant"), count(f"{path}|layername=other")) == (5, 6)


def test_the_log_of_a_crash_does_not_reach_the_new_package(smooth, plant_layer, tmp_path):
    path = tmp_path / "a.gpkg"
    save_results({"a": plant_layer}, path, None, QgsCoordinateTransformContext())
    crash_after_deleting_one(path, "a")
    assert len(list(smooth(output=path)["OUTPUT"].getFeatures())) == 6
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_package_that_gains_a_layer_keeps_the_edits_in_its_log(plant_layer, tmp_path):
    path, context = tmp_path / "a.gpkg", QgsCoordinateTransformContext()
    save_results({"mine": plant_layer}, path, None, context)
    crash_after_deleting_one(path, "mine")
    save_results({"new": plant_layer}, path, None, context)
    assert (count(f"{path}|layername=mine"), count(f"{path}|layername=new")) == (5, 6)
    layer = with_one_deleted(QgsVectorLayer(f"{path}|layername=mine", "mine", "ogr"))
    with pytest.raises(InputError, match="is open in QGIS"):
        save_results({"third": plant_layer}, path, None, context)
    assert layer.commitChanges()
    assert count(f"{path}|layername=mine") == 4


def test_a_shapefile_loses_the_index_of_its_predecessor(smooth, tmp_path):
    path = tmp_path / "a.shp"
    earlier = smooth(output=path)["OUTPUT"]
    earlier.dataProvider().deleteFeatures([0, 1, 2, 3])
    assert earlier.dataProvider().createSpatialIndex()
    assert path.with_suffix(".qix").exists()
    smooth(output=path)
    assert not path.with_suffix(".qix").exists()
    assert count(path) == 6


def test_a_sink_is_not_filled_if_a_file_is_held_open(smooth, tmp_path, monkeypatch):
    series, real = tmp_path / "series.csv", os.replace
    series.write_text("earlier")

    def as_on_windows(*paths):
        if series in paths:
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        real(*paths)

    monkeypatch.setattr(os, "replace", as_on_windows)
    with pytest.raises(QgsProcessingException, match=r"series\.csv cannot be replaced"):
        smooth(output=table_in(tmp_path / "a.gpkg", "plant"), output_axis=tmp_path / "axis.shp", output_series=series)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"series.csv": "earlier"}


def test_files_are_put_back_if_a_sink_fails(smooth, tmp_path):
    (tmp_path / "series.csv").write_text("earlier")
    with pytest.raises(QgsProcessingException):
        smooth(output=table_in(tmp_path / "absent/a.gpkg", "plant"), output_series=tmp_path / "series.csv")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"series.csv": "earlier"}


def test_a_full_disk_is_told_from_gdals_other_problems(tmp_path):
    assert write_error("failed to execute insert : database or disk is full", tmp_path / "a").errno == errno.ENOSPC
    assert write_error("Unsupported geometry type", tmp_path / "a").errno is None


def test_folders_in_the_profile_have_ordinary_permissions(qgis_app, tmp_path):
    earlier = os.umask(0o022)
    try:
        assert stat.S_IMODE(new_folder("sample", tmp_path).stat().st_mode) == 0o755
    finally:
        os.umask(earlier)
