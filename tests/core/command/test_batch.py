import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from solarsmooth.core.command.cli import main
from support import on_sample, run_tool, write_epw

SITES = 5


@pytest.fixture
def start(sample, tmp_path, importable):
    files = {name: os.path.relpath(getattr(sample, name), tmp_path) for name in ("sensors", "series", "plant")}
    rows = [{"site": f"=site/{n}", **files, "speed": 5 + n, "toward": 70} for n in range(SITES)]
    pd.DataFrame([*rows[:2], {**rows[0], "site": "bad", "series": "absent.csv"}, *rows[2:]]).to_csv(
        tmp_path / "sites.csv", index=False
    )

    def run(output, *flags):
        command = [
            sys.executable,
            "-m",
            "solarsmooth.core",
            "batch",
            "--sites",
            tmp_path / "sites.csv",
            "--output",
            output,
        ]
        return subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True)

    return run


def summary(process, folder):
    process.communicate(timeout=300)
    assert process.returncode == 1
    return pd.read_csv(folder / "summary.csv")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def test_finished_sites_survive_and_a_bad_one_stops_nothing(start, sample, tmp_path):
    out = tmp_path / "out"
    first = start(out, "--workers", "1")
    (receipt,) = wait_for(lambda: list(out.glob("*/done.json")))
    written = receipt.stat().st_mtime_ns
    first.kill()
    first.communicate(timeout=60)
    table = summary(start(out), out)
    assert (table["status"][0], table["status"][2], table["status"].iloc[-1]) == ("kept", "failed", "done")
    assert receipt.stat().st_mtime_ns == written
    assert "absent.csv cannot be read" in table["message"][2]
    assert table["message"].iloc[-1] == run_tool("smooth", **on_sample(sample, speed=4 + SITES)).headline
    assert table["site"][0] == "'=site/0"
    assert not list(out.rglob(".solarsmooth*"))
    (tmp_path / "sites.csv").write_text((tmp_path / "sites.csv").read_text().replace(",5,70", ",25,70"))
    assert summary(start(out), out)["status"].tolist() == ["done", "kept", "failed", "kept", "kept", "kept"]


def test_a_cluster_that_loses_a_worker_equals_the_local_run(start, tmp_path):
    distributed = pytest.importorskip("distributed", reason="Dask is an extra of the plain environment only")
    settings = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "threads_per_worker": 1,
        "local_directory": str(tmp_path),
    }
    with distributed.LocalCluster(n_workers=2, **settings) as cluster, distributed.Client(cluster) as client:
        pids = client.run(os.getpid)
        process = start(tmp_path / "dask", "--scheduler", cluster.scheduler_address)
        wait_for(lambda: list((tmp_path / "dask").glob("*/.solarsmooth*")))
        busy = next(worker for worker, tasks in client.processing().items() if tasks)
        os.kill(pids[busy], signal.SIGKILL)
        remote = summary(process, tmp_path / "dask")
    local = summary(start(tmp_path / "local"), tmp_path / "local")
    assert remote.replace("kept", "done").equals(local)
    files = [file for file in (tmp_path / "local").glob("*/*") if file.suffix in (".csv", ".geojson")]
    assert len(files) == 4 * SITES
    assert all(file.read_bytes() == (tmp_path / "dask" / file.parent.name / file.name).read_bytes() for file in files)


@pytest.mark.parametrize(
    ("text", "cause"), [("site,sped\na,3\n", "no use for sped"), ("site,speed\na b,3\nA/b,4\n", "share the folder")]
)
def test_a_faulty_table_is_refused(tmp_path, capsys, text, cause):
    (tmp_path / "sites.csv").write_text(text)
    assert main(["batch", "--sites", str(tmp_path / "sites.csv"), "--output", str(tmp_path / "out")]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("on_dask", [False, True])
def test_a_batch_takes_a_weather_file_for_each_site(on_dask, sample, tmp_path, importable):
    common = {"tool": "rampcompliance", "plant": sample.plant, "total_capacity": 24, "speed": 10, "toward": 0}
    files = [write_epw(tmp_path / f"{seed}.epw", days=1, seed=seed) for seed in (1, 2)]
    pd.DataFrame([{"site": file.stem, "series": file.name, **common} for file in files]).to_csv(
        tmp_path / "sites.csv", index=False
    )
    command = ["batch", "--sites", str(tmp_path / "sites.csv"), "--output", str(tmp_path / "out")]
    if on_dask:
        distributed = pytest.importorskip("distributed", reason="Dask is an extra of the plain environment only")
        settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
        with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster:
            assert main([*command, "--scheduler", cluster.scheduler_address]) == 0
    else:
        assert main([*command, "--workers", "1"]) == 0
    alone = [
        run_tool("rampcompliance", series=file, plant=sample.plant, total_capacity=24, speed=10, direction=0).headline
        for file in files
    ]
    assert pd.read_csv(tmp_path / "out/summary.csv")["message"].tolist() == alone
    assert alone[0] != alone[1]
