import pytest
from hypothesis import settings

from checkout import ROOT, SHARED

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("the measured data in ../shared is absent")
    return SHARED


@pytest.fixture(scope="session")
def data(shared):
    return shared / "data"


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    from solarsmooth.core.study.sample import write_sample

    return write_sample(tmp_path_factory.mktemp("sample"))


@pytest.fixture
def importable(tmp_path, monkeypatch):
    """Workers are new processes, which must find the package by its name."""
    (tmp_path / "path").mkdir()
    (tmp_path / "path/solarsmooth").symlink_to(ROOT)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "path"))
    monkeypatch.syspath_prepend(tmp_path / "path")
