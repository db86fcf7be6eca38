"""Imports run one way, down the list of docs/architecture.md."""

import ast
import subprocess
import sys

import pytest

from checkout import ROOT
from solarsmooth.core.tools import TOOLS

SCIENCE = [
    "geometry",
    "series",
    "solar",
    "refining",
    "models",
    "motion",
    "auditing",
    "weather",
    "simulation",
    "grid",
    "siting",
]
LAYERS = (
    ("plugin",),
    ("ui",),
    ("algorithms",),
    ("gis",),
    ("core.__main__", "core.command"),
    ("core.api",),
    ("core.tools",),
    ("core.study",),
    ("core.options",),
    ("core.output",),
    ("core.plots",),
    ("core.reading",),
    tuple(f"core.{name}" for name in SCIENCE),
    ("core.compat", "core.errors", "core.limits", "core.progress"),
)
SOURCES = [path for folder in ("core", "gis", "algorithms", "ui") for path in sorted((ROOT / folder).rglob("*.py"))]


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


def depth(module):
    found = [n for n, layer in enumerate(LAYERS) for name in layer if f"{module}.".startswith(f"{name}.")]
    assert found, f"{module} is in no layer"
    return found[0]


def imports(path):
    """(is ours, dotted name) of all that a file imports, also inside functions and for types."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((False, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = module_of(path).split(".")[: -node.level] if node.level else []
            for alias in node.names:
                yield bool(node.level), ".".join(filter(None, [*package, node.module, alias.name]))


def test_imports_run_down_the_layers():
    upward = [
        f"{module_of(path)} imports {name}"
        for path in SOURCES
        for ours, name in imports(path)
        if ours and depth(name) < depth(module_of(path))
    ]
    assert not upward


def test_the_core_needs_no_qgis_and_nothing_imports_the_package_by_name():
    for path in SOURCES:
        barred = {"solarsmooth", "qgis", "PyQt5", "PyQt6"} if module_of(path).startswith("core") else {"solarsmooth"}
        assert not barred & {name.split(".")[0] for ours, name in imports(path) if not ours}, path


@pytest.mark.parametrize("tool", TOOLS)
def test_a_tool_stands_alone_and_its_numbers_draw_nothing(tool):
    folder = ROOT / "core/tools" / tool
    for path in folder.rglob("*.py"):
        others = [name for _, name in imports(path) if name.startswith("core.tools.") and name.split(".")[2] != tool]
        assert not others, path
    assert not [name for _, name in imports(folder / "numbers.py") if name.startswith(("core.output", "core.plots"))]


def test_every_tool_folder_is_listed():
    assert {path.parent.name for path in (ROOT / "core/tools").glob("*/declaration.py")} == set(TOOLS)


def test_declarations_load_nothing_heavy():
    program = "import checkout, sys, solarsmooth.core.tools; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT / "scripts", text=True).split()
    assert not {"numpy", "pandas", "scipy", "shapely", "pyproj", "matplotlib"} & set(loaded)
