"""Names the Python packages that this QGIS lacks, and how to get them. Nothing is installed."""

from __future__ import annotations

import sys
from importlib.util import find_spec

_NEEDED = ("numpy", "pandas", "scipy", "shapely", "pyproj", "matplotlib")


def _is_present(name: str) -> bool:
    try:
        return find_spec(name) is not None
    except ImportError:
        return False


def missing_packages_message(platform: str = sys.platform) -> str | None:
    missing = [name for name in _NEEDED if not _is_present(name)]
    if not missing:
        return None
    plain, packaged = " ".join(missing), " ".join(f"python3-{name}" for name in missing)
    advice = {
        "win32": f"In the OSGeo4W Shell run: python -m pip install {plain}",
        "darwin": f"In Terminal run: /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install {plain}",
    }.get(platform, f"On Debian or Ubuntu run: sudo apt install {packaged}")
    return f"SolarSmooth needs Python packages that are missing: {', '.join(missing)}. {advice} (then restart QGIS)."
