import configparser
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

import translations
from desktop import run_in_desktop
from solarsmooth.core.output.version import version
from support import on_sample


def test_the_zip_follows_the_plugin_repositorys_rules(plugin_zip):
    archive = zipfile.ZipFile(plugin_zip)
    names = archive.namelist()
    assert Path(plugin_zip).stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"solarsmooth"}
    assert not [name for name in names if re.search(r"/\.|__pycache__|\.pyc|/tests/|__MACOSX", name)]
    assert not any(info.external_attr >> 16 & 0o111 for info in archive.infolist())
    assert b"GNU GENERAL PUBLIC LICENSE" in archive.read("solarsmooth/LICENSE")
    parser = configparser.ConfigParser()
    parser.read_string(archive.read("solarsmooth/metadata.txt").decode())
    metadata = dict(parser["general"])  # a bare % raises here, as it does on upload
    required = "name description about version qgisminimumversion author email homepage repository tracker"
    assert all(metadata[key] for key in required.split())
    assert metadata["version"] == version()
    listed = {file.text for file in ElementTree.fromstring(archive.read("solarsmooth/resources.qrc")).iter("file")}
    assert metadata["icon"] in listed
    assert {f"solarsmooth/{name}" for name in listed} == {name for name in names if name.endswith(".svg")}


def hide(folder, *packages):
    (folder / "sitecustomize.py").write_text(f"import sys\nsys.modules.update(dict.fromkeys({packages!r}))\n")
    return str(folder)


@pytest.mark.parametrize("package", ["pandas", "scipy", "shapely", "matplotlib"])
def test_an_algorithm_names_a_missing_package(qgis_process, sample, tmp_path, package):
    arguments = [f"{key.upper()}={value}" for key, value in on_sample(sample, output=tmp_path / "p.gpkg").items()]
    done = qgis_process("run", "solarsmooth:smooth", "--", *arguments, PYTHONPATH=hide(tmp_path, package))
    assert f"sudo apt install python3-{package}" in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ('__version__ = "1.1.5"', "needs pandas 1.3 or later, and this QGIS has 1.1.5."),
        ('raise ValueError("numpy.dtype size changed")', "does not load: pandas (numpy.dtype size changed)."),
    ],
)
def test_an_algorithm_names_a_package_that_is_old_or_broken(qgis_process, sample, tmp_path, source, said):
    (tmp_path / "pandas.py").write_text(source)
    arguments = [f"{key.upper()}={value}" for key, value in on_sample(sample, output=tmp_path / "p.gpkg").items()]
    done = qgis_process("run", "solarsmooth:smooth", "--", *arguments, PYTHONPATH=str(tmp_path))
    assert said in done.stdout + done.stderr


def test_the_plugin_loads_without_its_packages_and_imports_none_at_start(tmp_path):
    script = Path(__file__).parent / "sessions/without_packages.py"
    found = run_in_desktop(script, PYTHONPATH=hide(tmp_path, "shapely"))
    assert "python3-shapely" in found["message"]
    assert not {"pandas", "scipy"} & set(found["imported"])


def test_translations_are_collected_and_kept(tmp_path):
    file = tmp_path / "solarsmooth_de.ts"
    translations.update(file)
    file.write_text(
        re.sub(
            r"(Load sample</source>\s*)<translation[^>]*>", r"\1<translation>Beispiel</translation>", file.read_text()
        )
    )
    translations.update(file)
    texts = {
        message.findtext("source"): message.findtext("translation")
        for message in ElementTree.parse(file).iter("message")
    }
    assert (texts["Load sample"], texts["Cloud speed (m/s)"]) == ("Beispiel", "")
