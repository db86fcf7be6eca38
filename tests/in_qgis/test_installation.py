"""Launchers and advice, on folders laid out as each build's recipe lays them out."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from checkout import ROOT
from solarsmooth.gis.dependencies import OLDEST, advice_for
from solarsmooth.gis.installation import Installation

MACOS_3_40 = {
    "numpy": "1.20.1",
    "scipy": "1.5.1",
    "pandas": "1.3.3",
    "shapely": "1.7.1",
    "pyproj": "3.2.0",
    "matplotlib": "3.3.0",
}
DEBIAN = Installation("linux", Path("/usr/bin/qgis.bin"), Path("/usr"), Path("/usr"), has_apt=True)


def lay_out(root, *files):
    """Each file is a program that prints its own path and its arguments, a line for each."""
    for name in files:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text('#!/bin/sh\nprintf "%s\\n" "$0" "$@"\n')
        (root / name).chmod(0o755)


def started_by(command):
    return subprocess.check_output(command, shell=True, text=True).splitlines()


def without(*names):
    return {name: version for name, version in MACOS_3_40.items() if name not in names}


@pytest.mark.parametrize("package", ["qgis", "qgis-ltr"])
@pytest.mark.parametrize("program", ["bin/{}-bin.exe", "apps/{}/bin/qgis_process.exe"])
def test_osgeo4w_with_two_versions_of_qgis(tmp_path, package, program):
    root = tmp_path / "Program Files (x86)/QGIS 3.40"
    for each in ("qgis", "qgis-ltr"):
        lay_out(root, f"bin/qgis_process-{each}.bat", f"bin/python-{each}.bat", f"apps/{each}/bin/qgis_process.exe")
    lay_out(root, "bin/python.exe", "apps/Python312/python.exe")
    qgis = Installation("win32", root / program.format(package), root / "apps" / package, root / "apps/Python312")
    assert qgis.process_command(["run", "A=R&D"]) == f'"{root}/bin/qgis_process-{package}.bat" run "A=R&D"'
    assert advice_for(without("scipy"), qgis).endswith(
        f'in the Command Prompt, and then restart QGIS: "{root}/bin/python-{package}.bat" -m pip install --user '
        '"scipy>=1.5" numpy==1.20.1'
    )


@pytest.mark.parametrize("app", ["QGIS.app", "QGIS-LTR.app", "Zoë's GIS & co/QGIS 4.app"])
@pytest.mark.parametrize(
    ("python", "launcher", "program"),
    [
        ("bin/python3", "bin/qgis_process", "QGIS"),
        ("bin/python3", "bin/qgis_process", "bin/qgis_process"),
        ("python", "qgis_process", "QGIS"),
        ("python", *["qgis_process.app/Contents/MacOS/qgis_process"] * 2),
    ],
)
def test_macos_bundles(tmp_path, app, python, launcher, program):
    folder = tmp_path / app / "Contents/MacOS"
    lay_out(folder, python, launcher, program, "python3.12")
    qgis = Installation("darwin", folder / program, folder, folder.parent / "Frameworks")
    assert started_by(qgis.process_command(["A=a b"])) == [str(folder / launcher), "A=a b"]
    command = advice_for(without("pandas"), qgis).partition("restart QGIS: ")[2]
    pip = [str(folder / python), "-m", "pip", "install", "--user"]
    assert started_by(command) == [*pip, "pandas>=1.3", "numpy==1.20.1"]


@pytest.mark.parametrize(
    ("platform", "program", "launcher"),
    [
        ("linux", "bin/qgis", "bin/qgis_process"),
        ("darwin", "QGIS.app/Contents/MacOS/QGIS", "QGIS.app/Contents/MacOS/bin/qgis_process"),
        ("win32", "Library/bin/qgis.exe", "Library/bin/qgis_process.exe"),
    ],
)
def test_conda_even_on_debian(tmp_path, platform, program, launcher):
    root = tmp_path / "my envs/gis"
    lay_out(root, program, launcher, "conda-meta/history")
    qgis = Installation(platform, root / program, root, root, has_apt=True)
    assert shlex.split(qgis.process_command([])) == ["conda", "run", "--prefix", str(root), str(root / launcher)]
    command = advice_for(without("numpy"), qgis).partition("restart QGIS: ")[2]
    assert shlex.split(command) == ["conda", "install", "--prefix", str(root), "-c", "conda-forge", "numpy>=1.20"]


def test_flatpak_is_reached_from_outside_its_sandbox():
    qgis = Installation("linux", Path("/app/bin/qgis"), Path("/app"), Path("/usr"), "org.qgis.qgis")
    assert qgis.process_command(["list"]) == "flatpak run --command=qgis_process org.qgis.qgis list"
    assert "--command=pip3 org.qgis.qgis install --user 'scipy>=1.5'" in advice_for(without("scipy"), qgis)


def test_linux_takes_the_program_behind_debians_wrapper_and_else_the_plain_one(tmp_path):
    python = "bin/python{}.{}".format(*sys.version_info)
    qgis = Installation("linux", tmp_path / "bin/qgis", tmp_path, tmp_path)
    assert qgis.process_command([]) == "qgis_process"
    for launcher in ("bin/qgis_process", "bin/qgis_process.bin"):
        lay_out(tmp_path, launcher, python)
        assert started_by(qgis.process_command([])) == [str(tmp_path / launcher)]
    assert started_by(qgis.install_command(["scipy"]))[0] == str(tmp_path / python)


def test_apt_serves_for_what_is_missing_but_has_nothing_newer():
    assert advice_for(without("scipy", "pandas"), DEBIAN).endswith(": sudo apt install python3-scipy python3-pandas")
    assert "pip install --user 'pandas>=1.3'" in advice_for({**MACOS_3_40, "pandas": "0.25.3"}, DEBIAN)


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("numpy", "1.9.3"),
        ("scipy", "1.4.1"),
        ("pandas", "1.2.5"),
        ("shapely", "1.6.4.post2"),
        ("pyproj", "2.6.1"),
        ("matplotlib", "3.2.0rc1"),
    ],
)
def test_a_package_that_is_too_old_is_named_with_both_versions(name, found):
    advice = advice_for({**MACOS_3_40, name: found}, DEBIAN)
    assert advice.startswith(f"SolarSmooth needs {name} {OLDEST[name]} or later, and this QGIS has {found}. Run")
    assert ("numpy==" in advice) == (name != "numpy")


@pytest.mark.parametrize("scipy", ["1.5.0", "1.16.2", "2.0.0.dev0+git1", "0+unknown", "0.0.0"])
def test_the_oldest_builds_pass_and_so_do_newer_or_unknown_versions(scipy):
    assert advice_for({**MACOS_3_40, "scipy": scipy}, DEBIAN) is None


def test_the_oldest_versions_are_those_that_pip_is_told():
    listed = re.search(r"^dependencies = \[(.*?)\]", (ROOT / "pyproject.toml").read_text(), re.M | re.S)[1]
    assert dict(re.findall(r'"(\w+)>=([\d.]+)"', listed)) == OLDEST
