"""What SolarSmooth keeps in the user's profile, and when it may be removed.

Only folders under `unsaved` are ever removed, and only those that no saved project can point to. The folders beside
`unsaved`, which include all that version 0.1 wrote, stay.
"""

from __future__ import annotations

import json
import shutil
import time
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QLockFile

from ..core.output.staging import unique_folder
from ..core.output.version import version

_PINNED = ".used-by-a-project"
_LOCK = ".lock"
_AS_WRITTEN = ".as-written.json"
_GRACE = 24 * 3600  # s that a folder left by a crash stays


def home() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath()).resolve() / "solarsmooth"


def new_folder(purpose: str, parent: Path | None = None) -> Path:
    """In the user's profile, where it outlasts QGIS's temporary files."""
    parent = parent or home()
    parent.mkdir(parents=True, exist_ok=True)
    return unique_folder(parent, f"{purpose}-")


def written_once(purpose: str, write: Callable[[Path], Sequence[Path]]) -> Sequence[Path]:
    """The files that `write` puts in a folder. They are written again, elsewhere, only if edited or out of date."""
    for note in home().glob(f"{purpose}-*/{_AS_WRITTEN}"):
        try:
            noted = json.loads(note.read_text(encoding="utf-8"))
            found = [note.with_name(name) for name in noted["files"]]
            if noted == _described(found):
                return found
        except (OSError, ValueError, KeyError, TypeError):
            continue
    folder = new_folder(purpose)
    files = write(folder)
    (folder / _AS_WRITTEN).write_text(json.dumps(_described(files)), encoding="utf-8")
    return files


def _described(files: Sequence[Path]) -> dict[str, object]:
    return {
        "version": version(),
        "files": {file.name: [file.stat().st_size, file.stat().st_mtime_ns] for file in files},
    }


class Scratch:
    """This QGIS's folders of unsaved results. Each is locked, so that another QGIS leaves it alone."""

    def __init__(self) -> None:
        self.root = home() / "unsaved"
        self._locks: dict[Path, QLockFile] = {}

    def new_folder(self, purpose: str) -> Path:
        folder = new_folder(purpose, self.root)
        self._locks[folder] = _lock_of(folder)
        self._locks[folder].tryLock(0)
        return folder

    def pin(self, folders: Collection[Path]) -> set[Path]:
        """Marks those that are unsaved results as never to be removed. Returns the ones not marked before."""
        fresh = {each for each in folders if each.parent == self.root and each.is_dir() and not _is_pinned(each)}
        for folder in fresh:
            (folder / _PINNED).touch()
        return fresh

    def unpin(self, folder: Path) -> None:
        (folder / _PINNED).unlink(missing_ok=True)

    def release(self, but: Collection[Path] = ()) -> None:
        """Removes this QGIS's folders, except the pinned ones and those named."""
        for folder in [folder for folder in self._locks if folder not in but]:
            self._locks.pop(folder).unlock()
            _remove_unless_pinned(folder)

    def sweep(self) -> None:
        """Removes what a QGIS that is no longer running left behind."""
        for folder in self.root.glob("*-*"):
            if folder.is_dir() and not _is_pinned(folder) and time.time() - folder.stat().st_mtime > _GRACE:
                lock = _lock_of(folder)
                if lock.tryLock(0):
                    lock.unlock()
                    _remove_unless_pinned(folder)


def _lock_of(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder / _LOCK))
    lock.setStaleLockTime(0)  # a lock then ends with its process, not with age
    return lock


def _is_pinned(folder: Path) -> bool:
    return (folder / _PINNED).exists()


def _remove_unless_pinned(folder: Path) -> None:
    if not _is_pinned(folder):
        shutil.rmtree(folder, ignore_errors=True)
