"""Real QGIS: in this process for algorithms, and from the ZIP in a scratch profile for its programs."""

import os
import shutil
import subprocess
import sys
import warnings
import zipfile

import pytest

from checkout import ROOT
from desktop import OWN_QGIS, QGIS_SIDE

os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture(autouse=True)
def no_deprecated_calls():
    warnings.filterwarnings("error", category=DeprecationWarning, module=QGIS_SIDE)  # pytest undoes it after the test


@pytest.fixture(scope="session")
def qgis_app(tmp_path_factory):
    from qgis.core import QgsApplication

    from solarsmooth import classFactory

    app = QgsApplication([], True, str(tmp_path_factory.mktemp("profile")))
    app.initQgis()
    plugin = classFactory(None)
    plugin.initProcessing()
    yield app
    plugin.unload()
    app.exitQgis()


@pytest.fixture
def run_algorithm(qgis_app):
    """Runs one as Processing does; returns its results, with layers loaded."""
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingUtils, QgsProject

    contexts = []

    def run(name, feedback=None, **values):
        algorithm = qgis_app.processingRegistry().createAlgorithmById(f"solarsmooth:{name}")
        parameters = {
            key.upper(): str(v) if isinstance(v, os.PathLike) else v
            for key, v in {"output": "TEMPORARY_OUTPUT", **values}.items()
        }
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        contexts.append(context)
        assert algorithm.checkParameterValues(parameters, context) == (True, "")
        results, _ = algorithm.run(parameters, context, feedback or QgsProcessingFeedback(), catchExceptions=False)
        layers = [d.name() for d in algorithm.destinationParameterDefinitions() if d.type() != "fileDestination"]
        return {k: QgsProcessingUtils.mapLayerFromString(v, context) if k in layers else v for k, v in results.items()}

    yield run
    contexts.clear()
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def plugin_zip(tmp_path_factory):
    command = [sys.executable, ROOT / "scripts/build_zip.py", tmp_path_factory.mktemp("dist")]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


@pytest.fixture(scope="session")
def qgis_process(plugin_zip, tmp_path_factory):
    home = tmp_path_factory.mktemp("qgis")
    zipfile.ZipFile(plugin_zip).extractall(home / "profiles/default/python/plugins")
    folder = f"{sys.base_prefix}/bin"
    program = shutil.which("qgis_process.bin", path=folder) or shutil.which("qgis_process", path=folder)

    def run(*arguments, **variables):
        environment = {**os.environ, **OWN_QGIS, "QGIS_CUSTOM_CONFIG_PATH": str(home), **variables}
        return subprocess.run(
            [program, *map(str, arguments)], capture_output=True, text=True, env=environment, cwd=home, timeout=300
        )

    run("plugins", "enable", "solarsmooth").check_returncode()
    return run
