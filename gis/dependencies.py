"""Names the Python packages that this QGIS lacks or has too old, and how to get them. Nothing is installed."""

from __future__ import annotations

import re
from collections.abc import Mapping
from importlib import import_module

from .installation import Installation

OLDEST = {"numpy": "1.20", "scipy": "1.5", "pandas": "1.3", "shapely": "1.7", "pyproj": "3.2", "matplotlib": "3.3"}


def packages_problem() -> str | None:
    """It imports the packages, since what is recorded of them on disk may be stale. So it is not for QGIS's start."""
    versions, failures = {}, []
    for name in OLDEST:
        try:
            versions[name] = str(import_module(name).__version__)
        except Exception as error:  # a package built for another numpy raises whatever it runs into
            if not (isinstance(error, ModuleNotFoundError) and error.name == name):
                versions[name] = ""
                failures.append(f"{name} ({error})")
    # What is missing or too old comes first, since it may be why another package fails.
    advice = advice_for(versions, Installation.running())
    if advice or not failures:
        return advice
    return (
        f"SolarSmooth needs a Python package that is there but does not load: {failures[0]}. Uninstall any numpy or "
        "other package that pip has put in front of QGIS's own, or install QGIS again."
    )


def advice_for(versions: Mapping[str, str], installation: Installation) -> str | None:
    """`versions` are those of the packages that are there. One that cannot be read counts as new enough."""
    missing = [name for name in OLDEST if name not in versions]
    too_old = [name for name, version in versions.items() if (0, 0) < _release(version) < _release(OLDEST[name])]
    if not (missing or too_old):
        return None
    sentences = [
        f"SolarSmooth needs {name} {OLDEST[name]} or later, and this QGIS has {versions[name]}." for name in too_old
    ]
    if missing:
        sentences.append(f"SolarSmooth needs Python packages that are missing: {', '.join(missing)}.")
    if installation.uses_apt and not too_old:
        command = " ".join(["sudo apt install", *(f"python3-{name}" for name in missing)])
    else:
        requirements = [f"{name}>={OLDEST[name]}" for name in (*missing, *too_old)]
        # GDAL and the rest of QGIS are built for their numpy, which the newest pandas or scipy would replace.
        if "numpy" not in too_old and _release(versions.get("numpy", "")) > (0, 0):
            requirements.append(f"numpy=={versions['numpy']}")
        command = installation.install_command(requirements)
    # The command comes last, so that nothing else is copied with it.
    return f"{' '.join(sentences)} Run this in {installation.terminal}, and then restart QGIS: {command}"


def _release(version: str) -> tuple[int, int]:
    """(1, 20) for 1.20.1 or 1.20rc1, and (0, 0) for a build that does not know its version."""
    numbers = re.match(r"(\d+)\.(\d+)", version)
    return (int(numbers[1]), int(numbers[2])) if numbers else (0, 0)
