"""Makes the checkout importable as `solarsmooth`, whatever its folder is called."""

import importlib.util
import sys
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent
spec = importlib.util.spec_from_file_location(
    "solarsmooth", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
)
sys.modules["solarsmooth"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["solarsmooth"])

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the measured data in ../shared is absent")
    return folder


@pytest.fixture(scope="session")
def data(shared):
    return shared / "data"


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    from solarsmooth.core.simulation.sample import write_sample

    return write_sample(tmp_path_factory.mktemp("sample"))
