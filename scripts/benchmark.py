#!/usr/bin/env python3
"""Runs SolarSmooth and its peers side by side, each in a process of its own. Name parts to run only those.

Exits 1 if results disagree. A missed speed target is printed, not failed: it depends on the machine.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import benchmark_work as work
from desktop import run_in_desktop
from solarsmooth.core.models.catalogue import MODEL_NAMES

DISAGREEMENTS = []


def _timed(prepare, arguments, clock):
    run, seconds = prepare(*arguments), []
    while len(seconds) < 15 and sum(seconds) < 3:
        started = clock()
        result = run()
        seconds.append(clock() - started)
    return min(seconds), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6, result


def measure(prepare, *arguments, clock=time.perf_counter):
    """The best seconds of a few runs, the process's peak GB, and the result."""
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(_timed, (prepare, arguments, clock))


def show(name, ours, peer=None, wanted=None, note=""):
    """`wanted` is the least ratio of the peer's time to ours or, without a peer, the most seconds."""
    text = f"{name:44}{ours[0]:8.3f} s {ours[1]:5.2f} GB"
    if peer:
        text += f"   against {peer[0]:7.3f} s {peer[1]:5.2f} GB {peer[0] / ours[0]:7.1f}×"
    if wanted:
        met = peer[0] / ours[0] >= wanted if peer else ours[0] <= wanted
        text += f"   target {wanted:.3g}{'×' if peer else ' s'}: {'met' if met else 'MISSED'}"
    print(text, note, flush=True)


def agreeing(name, error, most):
    if not error <= most:
        DISAGREEMENTS.append(name)
    return f"  {name} {error:.1e}"


def day():
    for points, wanted in ((10_000, 100), (100, 10)):
        exact, wvm = work.exact_cam(1, points), measure(work.peer_wvm, 1, points)
        ours, cam = measure(work.smooth, 1, points, "cam"), measure(work.peer_cam, 1, points)
        note = agreeing("off exact", np.abs(ours[2] / exact - 1).max(), 1e-3) + agreeing(
            "RMS off the peer", np.std(ours[2] - cam[2]), 0.03
        )
        show(f"a day, {points:,} points, cam", ours, cam, wanted, note)
        ours = measure(work.smooth, 1, points, "wvm")
        show(
            f"a day, {points:,} points, wvm",
            ours,
            wvm,
            wanted,
            agreeing("off pvlib", np.abs(ours[2] / wvm[2] - 1).max(), 1e-3),
        )
        show(
            f"a day, {points:,} points, unified / peer wvm",
            measure(work.smooth, 1, points, "unified"),
            wvm,
            30 if points > 100 else None,
        )


def month():
    transform = measure(work.whole_record_fft, 30)
    for model in MODEL_NAMES:
        show(f"30 days, 100 points, {model} / FFT", measure(work.smooth, 30, 100, model), transform, 1)
    for name, peer in (("cam", work.peer_cam), ("wvm", work.peer_wvm)):
        show(f"30 days, 100 points, the peer's {name}", measure(peer, 30, 100))


def motion():
    for case in ("melpitz-all", "plant1-c"):
        peer = measure(work.peer_motion, case)
        for method, wanted in (("jamaly", 10), ("coherence", 2)):
            ours = measure(work.motion, case, method)
            show(
                f"motion, {case}, {method}",
                ours,
                peer,
                wanted,
                agreeing("off the peer", np.abs(ours[2] / peer[2] - 1), 0.12),
            )


def audit():
    """In CPU time. The peer needs two hours, and places one channel at a time: it is timed on those that we move."""
    ours = measure(work.audit, "ac", clock=time.process_time)
    moved = ours[2][ours[2]["moved"]]
    seconds, memory, nearer = measure(work.peer_audit, "ac", moved["fits_at"], clock=time.process_time)
    note = f"  the peer's time is scaled from {len(moved)} channels;" + agreeing("share it leaves", 1 - nearer, 0.25)
    show("audit of 221 combiners, two hours", ours, (seconds * len(ours[2]) / len(moved), memory), 10, note)
    for hours in ("a", "b", "c", "abc"):
        show(f"the same, hours {hours}", measure(work.audit, hours, clock=time.process_time), wanted=5)
    show("the same, 30 days of 9 hours", measure(work.audit_of_month, clock=time.process_time))


def year():
    with tempfile.TemporaryDirectory() as folder:
        work.write_year(Path(folder))
        reading = measure(work.pandas_reading, Path(folder))
        for name, skip in (("to the report", ["series.csv"]), ("and its series", [])):
            show(f"a year from CSV {name} / pandas", measure(work.year, Path(folder), skip), reading, 1 / 3)


def siting():
    show("fleet of 24,662", measure(work.fleet), wanted=10)
    show("siting map, 1,000 × 1,000", measure(work.siting_map), wanted=5)
    show("ranking 1,363 footprints, a day at 2 s", measure(work.ranking), wanted=60)
    show("the same, a typical year, unknown clouds", measure(work.ranking_on_typical_year), wanted=120)


def battery():
    show("sizing a battery on a year at 5 s", measure(work.battery_sizing), wanted=10)
    ours = measure(work.battery_dispatch)
    show("dispatching it", ours, wanted=1, note=agreeing("violations left", work.violations(ours[2]), 0))


def refining():
    ours, (seconds, memory, _) = measure(work.refining_a_year), measure(work.peer_refining_an_hour)
    show("refining an hourly year to 1 s", ours, wanted=10)
    hours = np.count_nonzero(work.hourly_year().ghi > 0)
    show("an hour of it by the peer's copula", (seconds, memory), note=f"  {hours * seconds / 3600:.0f} h for the year")


def study():
    ours = measure(work.weather_file_study)
    memory = "met" if ours[1] <= 2 else "MISSED"
    show("rampcompliance from an hourly year", ours, wanted=30, note=f"  target 2 GB: {memory}")


def growth():
    for name, sizes in (("samples", (10, 100)), ("features", (10_000, 100_000)), ("vertices", (50_000, 500_000))):
        small, large = (measure(work.grown, name, size) for size in sizes)
        print(
            f"ten times the {name}: {large[0] / small[0]:.1f}× the time ({large[0]:.2f} s), {large[1] / small[1]:.1f}× "
            "the memory"
        )


def qgis():
    found = run_in_desktop(Path(__file__).with_name("benchmark_panel.py").resolve())
    print(f"loading the plugin: {found.pop('load'):.0f} ms, target 50 ms")
    print(
        "A drag step with 200 polygons, in ms; target 100", pd.DataFrame(found, ["median", "worst"]).round(), sep="\n"
    )


PARTS = [day, month, motion, audit, siting, battery, refining, study, growth, qgis, year]

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
    sys.exit(f"Results disagree: {DISAGREEMENTS}" if DISAGREEMENTS else 0)
