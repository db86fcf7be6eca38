"""The tools. Each is a folder with its `declaration`, its `numbers` and its `outputs`."""

from __future__ import annotations

from importlib import import_module

from ..options.declaring import Tool

# In the order in which menus and --help list them.
_NAMES = (
    "smooth",
    "disaggregate",
    "compare",
    "fleet",
    "cloudmotion",
    "weathermotion",
    "correlation",
    "simulateclouds",
    "refine",
    "rampcompliance",
    "ranksites",
    "sitingmap",
    "optimizelayout",
    "placesensors",
    "auditpositions",
)

TOOLS: dict[str, Tool] = {name: import_module(f".{name}.declaration", __name__).TOOL for name in _NAMES}
