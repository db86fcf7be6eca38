"""What holds the code to its oldest Python and libraries, also where it cannot be run on them."""

import ast
import importlib
import inspect
import re

from checkout import ROOT

LIBRARIES = {"numpy", "scipy", "pandas", "shapely", "pyproj", "matplotlib"}
SOURCES = [path for folder in ("core", "gis", "algorithms", "ui") for path in sorted((ROOT / folder).rglob("*.py"))]


def library_names(tree):
    """What each name that a file imports from the libraries stands for."""
    names = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names.update({alias.asname or alias.name: alias.name for alias in node.names})
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.update({alias.asname or alias.name: f"{node.module}.{alias.name}" for alias in node.names})
    return {name: dotted for name, dotted in names.items() if dotted.split(".")[0] in LIBRARIES}


def look_up(dotted):
    parent, _, name = dotted.rpartition(".")
    owner = look_up(parent) if parent else None
    return getattr(owner, name) if hasattr(owner, name) else importlib.import_module(dotted)


def takes(function, keyword):
    try:
        parameters = inspect.signature(function).parameters
    except ValueError:  # written in C
        return True
    return keyword in parameters or any(each.kind is each.VAR_KEYWORD for each in parameters.values())


def unknown_to_the_libraries(source):
    """The functions, classes and keywords that a file uses and the installed libraries lack."""
    tree = ast.parse(source)
    names = library_names(tree)
    uses = [(dotted, []) for dotted in names.values()]
    for node in ast.walk(tree):
        named, keywords = (node.func, node.keywords) if isinstance(node, ast.Call) else (node, [])
        found = isinstance(named, (ast.Name, ast.Attribute)) and re.fullmatch(r"(\w+)([\w.]*)", ast.unparse(named))
        if found and found[1] in names:
            uses.append((names[found[1]] + found[2], [each.arg for each in keywords if each.arg]))
    unknown = set()
    for dotted, keywords in uses:
        try:
            used = look_up(dotted)
            unknown.update(f"{dotted}({keyword}=)" for keyword in keywords if not takes(used, keyword))
        except ImportError:
            unknown.add(dotted)
    return unknown


def test_an_unknown_name_or_keyword_is_found():
    source = "import numpy as np\nfrom scipy import absent\nnp.linalg.gone(1)\nnp.quantile(x, 0.5, axis=0, way=1)"
    assert unknown_to_the_libraries(source) == {"scipy.absent", "numpy.linalg.gone", "numpy.quantile(way=)"}


def test_every_file_parses_and_names_only_what_the_libraries_have():
    """This reaches the code for QGIS too, which the oldest environment cannot import."""
    unknown = {
        str(path.relative_to(ROOT)): names
        for path in [*SOURCES, ROOT / "plugin.py"]
        if path != ROOT / "core/compat.py" and (names := unknown_to_the_libraries(path.read_text(encoding="utf-8")))
    }
    assert not unknown


def test_the_declared_floors_are_the_ones_tested():
    declared = re.findall(r'"(\w+)>=(\d+\.\d+)"', (ROOT / "pyproject.toml").read_text())
    tested = re.findall(r"(?m)^(\w+)==(\d+\.\d+)", (ROOT / "tests/requirements-oldest.txt").read_text())
    assert dict(declared) == dict(tested)
    assert set(dict(tested)) == LIBRARIES
