#!/usr/bin/env python3
"""Prints the tables of docs/validation.md. Name parts to print only those."""

import sys

import numpy as np
import pandas as pd

import measured
import measured_batteries
from measured import geometric_mean
from solarsmooth import core


def show(title, rows, columns):
    print(f"\n{title}\n{pd.DataFrame.from_dict(rows, orient='index', columns=columns).round(3).to_string()}")


def models():
    rows = {c.name: [*c.against_peers("unified"), c.against_peers("unified-mean")[0]] for c in measured.cases()}
    rows["geometric mean"] = geometric_mean(list(rows.values()))
    show("Over the better peer", rows, ["unified RMSE", "unified ramp error", "mean RMSE"])


def defaults():
    cases = measured.cases()
    grid = [(a, b) for a in (0.25, 0.5, 1, 2) for b in (3, 4, 5, 7)]
    ratios = np.array([[case.against_peers("unified", a=a, b=b) for case in cases] for a, b in grid])
    sites = np.array([case.name.split("-")[0] for case in cases])

    def fitted(among):
        """RMSE decides, with a tenth of the weight on the ramps."""
        return (np.log(ratios[:, among]).mean(axis=1) @ [1, 0.1]).argmin()

    rows, held_out = {}, np.empty((len(cases), 2))
    for site in np.unique(sites):
        best = fitted(sites != site)
        held_out[sites == site] = ratios[best, sites == site]
        rows[f"without {site}, on it"] = [*grid[best], *geometric_mean(held_out[sites == site])]
    rows["all held out"] = [np.nan, np.nan, *geometric_mean(held_out)]
    best = fitted(sites != "")
    rows["fitted on all"] = [*grid[best], *geometric_mean(ratios[best])]
    show("Leave one site out", rows, ["a", "b", "RMSE", "ramp error"])


def motion():
    case = measured.Case.named("melpitz-all")
    found = {m: core.estimate_motion(case.index, case.sensors, m).motion for m in ("coherence", "jamaly", "gagne")}
    show("Melpitz", {method: [m.speed, m.toward] for method, m in found.items()}, ["m/s", "toward"])
    motions = [core.CloudMotion(speed, toward + speed) for speed in (3, 5, 10, 20, 30) for toward in range(0, 360, 45)]
    rows = {}
    for evolution in (0, 0.08):
        errors = np.abs([measured.simulated_errors(m, seed, evolution) for seed, m in enumerate(motions)])
        rows[f"evolution {evolution}"] = [
            *np.median(errors, axis=0),
            *errors.max(axis=0),
            (errors <= 3).all(axis=1).sum(),
        ]
    show(f"{len(motions)} simulated fields", rows, ["median %", "median °", "worst %", "worst °", "within 3 % and 3°"])


def oahu():
    steady, unsteady = measured.OahuDay("2010-03-24"), measured.OahuDay("2010-03-21")
    show("24 March: P99 ramp, % off", {m: steady.ramp_errors(m) for m in ("unified", "cam", "wvm")}, ["10 s", "60 s"])
    rows = {
        f"{hour}:00": [*row[["speed", "toward", "reliable"]], ratio, row["reason"]]
        for hour in (10, 12, 14)
        for row, ratio in [unsteady.hour(hour)]
    }
    show("21 March", rows, ["m/s", "toward", "reliable", "RMSE over WVM's", "reason"])
    show("21 March: P99 ramp, % off", {"unified": unsteady.ramp_errors("unified")}, ["10 s", "60 s"])


def correlation():
    speeds = np.array([5, 10, 15, 20, 25])
    rows = {f"{size} m": [measured.binary_a(size, speed) for speed in speeds] for size in (400, 1000, 2000, 3000)}
    show(
        "A on binary fields",
        {name: [*a, speeds @ a / (speeds @ speeds)] for name, a in rows.items()},
        [*speeds, "slope"],
    )
    show(
        "Virtual network on Oahu", {f"{s:g} s": [metres] for s, metres in measured.zero_crossings().items()}, ["metres"]
    )


def siting():
    rows = {case.name: measured.siting_advice(case) for case in measured.cases() if case.name != "melpitz-line"}
    show("Siting advice", rows, ["rank correlation", "optimiser beats"])


def batteries():
    plants = [("oahu", 350), ("oahu", 700), ("oahu", 1400), ("long_island", 350), ("long_island", 1400)]
    powers = {f"{record}, {side} m": measured_batteries.plant_power(record, side) for record, side in plants}
    controls = ("unsteered", "steered", "curtailing")
    show(
        "Batteries against 10 % a minute",
        {name: measured_batteries.sizes(power) for name, power in powers.items()},
        [f"{control} {figure}" for control in controls for figure in ("MW/MW", "h", "% lost")],
    )
    show(
        "Long Island, 350 m: sized on these days, run on the others",
        measured_batteries.held_out(powers["long_island, 350 m"]),
        ["MW/MW", "h", "violations without", "with", "compliance"],
    )


PARTS = [models, defaults, motion, oahu, correlation, siting, batteries]

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
