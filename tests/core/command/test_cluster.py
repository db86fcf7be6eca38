"""A scheduler and its workers as separate programs on loopback, each with or without what it needs."""

import json
import os
import shutil
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest

from checkout import ROOT
from solarsmooth.core.command import cluster
from solarsmooth.core.command.cli import main

distributed = pytest.importorskip("distributed", reason="Dask is an extra of the plain environment only")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Programs:
    def __init__(self, folder):
        self.folder, self.started = folder, []
        (folder / "package").mkdir()
        (folder / "package/solarsmooth").symlink_to(ROOT)

    def start(self, module, arguments, package, before=()):
        command = [*before, sys.executable, "-m", f"distributed.cli.{module}", *arguments, *LOOPBACK]
        environment = {**os.environ, "PYTHONPATH": str(self.folder / package)}
        self.started.append(subprocess.Popen(command, cwd=self.folder, env=environment, stderr=subprocess.DEVNULL))
        return self.started[-1]

    def scheduler(self, package="package"):
        file = self.folder / "scheduler.json"
        self.start("dask_scheduler", ["--port", "0", "--scheduler-file", file], package)
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def worker(self, package="package", blind_to=None):
        """`blind_to` is a folder that is empty for this worker alone, as on a machine where it is not shared."""
        before = ()
        if blind_to:
            before = ("unshare", "--mount", "sh", "-c", 'mount -t tmpfs none "$0" && exec "$@"', blind_to)
            if not shutil.which("unshare") or subprocess.run([*before, "true"]).returncode:
                pytest.skip("Hiding a folder from one process needs the right to mount")
        with distributed.Client(self.address) as client:
            count = len(client.nthreads())
            process = self.start("dask_worker", [self.address, "--no-nanny", "--nthreads", "1"], package, before)
            client.wait_for_workers(count + 1, timeout=120)
        return process

    def batch(self):
        flags = ["--sites", self.folder / "in/sites.csv", "--output", self.folder / "out", "--scheduler", self.address]
        return main(["batch", *map(str, flags)])

    def statuses(self):
        return pd.read_csv(self.folder / "out/summary.csv")["status"].tolist()


@pytest.fixture
def programs(sample, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "out").mkdir()
    files = {name: shutil.copy(getattr(sample, name), tmp_path / "in") for name in ("sensors", "series", "plant")}
    rows = [{"site": name, **files, "speed": 10, "toward": 70} for name in "ab"]
    pd.DataFrame(rows).to_csv(tmp_path / "in/sites.csv", index=False)
    programs = Programs(tmp_path)
    yield programs
    for process in programs.started:
        process.kill()
        process.wait()


def test_a_scheduler_without_the_package_is_named(programs, capsys):
    programs.scheduler(package="nothing")
    assert programs.batch() == 2
    assert f"The scheduler at {programs.address} cannot load SolarSmooth" in capsys.readouterr().err


def test_unfit_workers_are_named_and_a_fit_one_does_it_all(programs, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE", 3)
    programs.scheduler()
    assert programs.batch() == 2
    assert "Start one with: dask worker" in capsys.readouterr().err
    monkeypatch.undo()

    shutil.copytree(ROOT / "core", tmp_path / "other/solarsmooth/core")
    with (tmp_path / "other/solarsmooth/core/limits.py").open("a") as file:
        file.write("MOST_SAMPLES = 1\n")
    programs.worker(package="nothing")
    programs.worker(package="other")
    programs.worker(blind_to=tmp_path / "in")
    programs.worker(blind_to=tmp_path / "out")
    assert programs.batch() == 2
    said = capsys.readouterr().err
    for cause in ("cannot load SolarSmooth", "another SolarSmooth", "does not see the same", "cannot write into"):
        assert cause in said
    assert not list((tmp_path / "out").iterdir())

    programs.worker()
    assert programs.batch() == 0
    assert programs.statuses() == ["done", "done"]
    assert len(list((tmp_path / "out").glob("*/report.html"))) == 2


@pytest.mark.parametrize(("lost", "cause"), [(1, "no fit worker left"), (0, "The cluster failed")])
def test_losing_the_last_worker_or_the_scheduler_ends_the_batch(programs, tmp_path, capsys, monkeypatch, lost, cause):
    monkeypatch.setattr(cluster, "PATIENCE", 3)
    programs.scheduler()
    programs.worker()

    def kill_during_the_second_site():
        wait_for((tmp_path / "out/b").exists)
        programs.started[lost].kill()

    killer = threading.Thread(target=kill_during_the_second_site)
    killer.start()
    assert programs.batch() == 1
    killer.join()
    assert programs.statuses() == ["done", "failed"]
    assert cause in capsys.readouterr().out
