"""The files that programs keep beside a dataset, and that would corrupt another dataset of the same name."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path

from ..errors import InputError

_SQLITE_LOGS = ("-wal", "-journal")
# After the whole name: SQLite's logs and shared memory; GDAL's statistics, overviews and mask.
_AFTER_THE_NAME = (*_SQLITE_LOGS, "-shm", ".aux.xml", ".ovr", ".ovr.aux.xml", ".msk")
# In place of the ending: a shapefile's indexes, CRS and encoding; GDAL's note of a GML file's fields.
_FOR_THE_ENDING = {".shp": (".qix", ".sbn", ".sbx", ".idm", ".ind", ".prj", ".qpj", ".cpg"), ".gml": (".gfs",)}


def side_files(dataset: Path) -> list[Path]:
    """Those that exist now. They describe the present content, so they must go when it is replaced."""
    files = [dataset.with_name(dataset.name + ending) for ending in _AFTER_THE_NAME]
    files += [dataset.with_suffix(ending) for ending in _FOR_THE_ENDING.get(dataset.suffix.lower(), ())]
    return [file for file in files if file.is_file()]


def settle_database(file: Path) -> None:
    """Refuse a GeoPackage that a program is working in, and complete one that a crash left with a log.

    Linux and macOS would let the file be replaced, and that program's edits would then go to a file without a name.
    A log shows only that somebody was writing. SQLite's lock shows whether they still are, and taking it moves
    the edits in the log into the file.
    """
    if not file.is_file() or not any(file.with_name(file.name + log).exists() for log in _SQLITE_LOGS):
        return
    try:
        with closing(sqlite3.connect(file, timeout=0, isolation_level=None)) as database:
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            database.execute("BEGIN EXCLUSIVE")
    except sqlite3.DatabaseError as error:
        if "locked" in str(error):  # any other error is of a damaged file, which may be replaced
            raise InputError(
                f"{file} is open in QGIS or another program, which may be editing it. Save your edits and close it "
                "there (in QGIS, remove its layers), or choose another name. No file was changed.",
                "output",
            ) from None
