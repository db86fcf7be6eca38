"""How the running QGIS was installed, and so how a terminal reaches its Python and its qgis_process."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsApplication

from ..core.options.shell import quoted


@dataclass(frozen=True)
class Installation:
    """`sys.executable` is of no use here: inside QGIS it is QGIS itself, or the first Python on the PATH."""

    platform: str  # as `sys.platform`
    program: Path  # QGIS or qgis_process, whichever is running
    qgis_prefix: Path
    python_prefix: Path
    flatpak_id: str = ""
    has_apt: bool = False

    @classmethod
    def running(cls) -> Installation:
        return cls(
            sys.platform,
            Path(QgsApplication.applicationFilePath()),
            Path(QgsApplication.prefixPath()),
            Path(sys.prefix),
            os.environ.get("FLATPAK_ID", ""),
            Path("/etc/debian_version").exists(),
        )

    @property
    def is_conda(self) -> bool:
        return (self.python_prefix / "conda-meta").is_dir()

    @property
    def terminal(self) -> str:
        """Where its commands are to be pasted. PowerShell would not start a program whose path is quoted."""
        if self.is_conda:
            return "the Anaconda Prompt" if self.platform == "win32" else "a terminal with conda"
        return {"win32": "the Command Prompt", "darwin": "Terminal"}.get(self.platform, "a terminal")

    def process_command(self, arguments: Iterable[str]) -> str:
        """The command that runs this QGIS's qgis_process."""
        if self.flatpak_id:
            return self._joined("flatpak", "run", "--command=qgis_process", self.flatpak_id, *arguments)
        # conda's QGIS finds its libraries and data only through the variables of its environment.
        environment = ("conda", "run", "--prefix", self.python_prefix) if self.is_conda else ()
        return self._joined(*environment, self._qgis_process(), *arguments)

    def install_command(self, requirements: Sequence[str]) -> str:
        """The command that gives this QGIS's Python the packages, which are written like "pandas>=1.3"."""
        if self.flatpak_id:
            pip = ("flatpak", "run", "--devel", "--command=pip3", self.flatpak_id)
            return self._joined(*pip, "install", "--user", *requirements)
        if self.is_conda:
            return self._joined("conda", "install", "--prefix", self.python_prefix, "-c", "conda-forge", *requirements)
        # Into the user's own folder, which needs no administrator and leaves a signed macOS bundle as it is.
        return self._joined(self._python(), "-m", "pip", "install", "--user", *requirements)

    @property
    def uses_apt(self) -> bool:
        """Whether its Python is that of Debian, Ubuntu or one of their kin."""
        return self.has_apt and self.python_prefix == Path("/usr") and not self.flatpak_id

    def _qgis_process(self) -> Path | str:
        beside = self._folder()
        places = (
            self._osgeo4w_launcher("qgis_process"),
            beside / "qgis_process.exe",
            beside / "qgis_process.bin",  # Debian 12's wrapper around it fails on an option of its own
            beside / "qgis_process",
            beside / "bin/qgis_process",  # the older macOS bundles
            beside / "qgis_process.app/Contents/MacOS/qgis_process",
        )
        return next((place for place in places if place.is_file()), "qgis_process")

    def _python(self) -> Path | str:
        in_bundle = (self._folder() / "python", self._folder() / "bin/python3") if self.platform == "darwin" else ()
        places = (
            self._osgeo4w_launcher("python"),
            *in_bundle,  # the newer bundles' python is a script, without which their python3.x finds no library
            self.python_prefix / "python.exe",
            self.python_prefix / "bin/python{}.{}".format(*sys.version_info),
        )
        return next((place for place in places if place.is_file()), "python" if self.platform == "win32" else "python3")

    def _osgeo4w_launcher(self, name: str) -> Path:
        """OSGeo4W and the standalone installer keep each QGIS in apps/PACKAGE, and its launchers in bin."""
        return self.qgis_prefix.parent.parent / "bin" / f"{name}-{self.qgis_prefix.name}.bat"

    def _folder(self) -> Path:
        """That of QGIS's programs. On macOS qgis_process may be a bundle of its own inside QGIS's."""
        bundles = [folder for folder in self.program.parents if folder.suffix == ".app"]
        return bundles[-1] / "Contents/MacOS" if bundles and self.platform == "darwin" else self.program.parent

    def _joined(self, *words: Path | str) -> str:
        return " ".join(quoted(str(word), self.platform) for word in words)
