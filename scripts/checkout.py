"""Importing this makes the checkout importable as `solarsmooth`, whatever its folder is called."""

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

if "solarsmooth" not in sys.modules:
    spec = importlib.util.spec_from_file_location(
        "solarsmooth", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
    )
    sys.modules["solarsmooth"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["solarsmooth"])
