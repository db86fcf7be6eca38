#!/usr/bin/env python3
"""Prints the tables of "Bands and placed sensors" in docs/validation.md. Name parts to print only those."""

import itertools
import sys
from functools import cache
from unittest import mock

import numpy as np
import pandas as pd

import measured
import measured_bands as bands
from measured import geometric_mean, rmse
from solarsmooth import core
from solarsmooth.core.models import ensemble, misses
from solarsmooth.core.models.predict import Setup
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.models.unified import UNIFIED_MEAN
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.series.timeline import step_of

cases = cache(measured.cases)


def show(title, rows, columns, digits=2):
    print(f"\n{title}\n{pd.DataFrame.from_dict(rows, orient='index', columns=columns).round(digits).to_string()}")


def coverage():
    rows = {
        case.name: [figure for count in (1, 5) for figure in bands.members_against_truth(case, case_picks(case, count))]
        for case in [*cases(), *bands.simulated_cases()]
    }
    for kind, values in (
        ("measured", list(rows.values())[: len(cases())]),
        ("sim", list(rows.values())[len(cases()) :]),
    ):
        rows[f"{kind}, mean"] = np.mean(values, axis=0)
    figures = ("50 %", "80 %", "95 %", "plain 80 %", "σ 10 s", "σ 60 s", "P99 60 s")
    show(
        "Time in the band, and the members' ramps over the plant's",
        rows,
        [f"{n}: {f}" for n in (1, 5) for f in figures],
    )


def case_picks(case, count):
    """The case's own references one by one, or random sets of several."""
    return [[name] for name in case.facts["references"]] if count == 1 else bands.random_picks(case, count, 20)


def constants():
    """Chooses the ensemble's constants on two sites, by how near their bands come to 50, 80 and 95 %."""
    speeds, shares, doubts = (0, 5, 10, 15), (0, 0.01, 0.02, 0.03), (0, 0.3, 0.5)
    grid, normal = list(itertools.product(speeds, shares, doubts)), np.random.default_rng(0).standard_normal((2, 10**5))
    edges = {s: np.quantile(np.abs(normal[0]) * np.exp(s * normal[1] - s**2), bands.SHARES) for s in doubts}
    held = np.zeros((len(grid), len(cases()), 2, len(bands.SHARES)))
    for (row, case), (column, count), speed in itertools.product(enumerate(cases()), enumerate((1, 5)), speeds):
        with mock.patch.object(misses, "CHANGE_SPEED", speed):
            picks = case_picks(case, count)[:: 1 if count == 1 else 2]
            error, cloud, drift = np.hstack([error_and_spread(case, pick) for pick in picks])
        for share, doubt in itertools.product(shares, doubts):
            sigma = np.hypot(cloud, drift * share / misses.LOCAL_SHARE)
            held[grid.index((speed, share, doubt)), row, column] = (error < np.outer(edges[doubt], sigma)).mean(axis=1)
    miss = ((held - bands.SHARES) ** 2 / (bands.SHARES * (1 - bands.SHARES))).mean(axis=(2, 3))
    sites, rows = np.array([case.name.split("-")[0] for case in cases()]), {}
    for site in [*np.unique(sites), "none"]:
        best = miss[:, sites != site].mean(axis=1).argmin()
        tried = 100 * held[best, (sites == site) | (site == "none"), :, 1]
        rows[f"without {site}"] = [*grid[best], tried.mean(), tried.min(), tried.max()]
    show("The 80 % band on a site left out", rows, ["m/s", "share", "size doubt", "mean", "least", "most"])


def error_and_spread(case, pick):
    xy = case.sensors.loc[pick].to_numpy()
    setup = Setup.of(UNIFIED_MEAN, case.plant, xy, Schedule.fixed(case.motion), Tuning())
    mean, *sigmas = ensemble.mean_and_spread(setup, case.index[pick].to_numpy().T, step_of(case.index.index))
    return np.array([np.abs(mean - case.index.mean(axis=1).to_numpy()), *sigmas])


def mended_inputs():
    """The combiners as stated, at the audit's positions, with levelled gains, and both; with and without `misses`."""
    hours = [case for case in cases() if case.name.startswith("plant1")]
    sensors = pd.concat([case.sensors for case in hours]).groupby(level=0).first()
    fits_at = core.audit_positions([case.index for case in hours], sensors)["fits_at"]
    corrected = sensors.loc[fits_at].set_index(fits_at.index)
    rows = {}
    for case, moved, level in itertools.product(hours, (False, True), (False, True)):
        tried = case._replace(
            sensors=corrected.loc[case.sensors.index] if moved else case.sensors,
            index=bands.levelled(case.index) if level else case.index,
        )
        chance = bands.random_rmse(tried, 5)

        def figures(tried=tried, chance=chance):
            return bands.members_against_truth(tried, case_picks(tried, 1))[1], bands.placed(tried, [5])[1][0] / chance

        with mock.patch.multiple(misses, CHANGE_SPEED=0, LOCAL_SHARE=0):
            without = figures()
        rows[case.name + ", corrected" * moved + ", levelled" * level] = [*without, *figures()]
    show("Mended inputs", rows, ["band without", "placed without", "band", "placed"])


def levelling():
    """Five sensors' RMSE when they are levelled against each other, over that when they are not."""
    rows = {}
    for case in cases():
        rng, truth, errors = np.random.default_rng(0), case.index.mean(axis=1), []
        for pick in case_picks(case, 5):
            spoilt = case.index[pick] * np.exp(0.1 * rng.standard_normal(len(pick)))
            errors.append(
                [
                    rmse(core.smooth(index, case.sensors, case.plant, case.motion, "unified-mean"), truth)
                    for given in (case.index[pick], spoilt)
                    for index in (given, bands.levelled(given), bands.levelled(given, np.median))
                ]
            )
        means = np.mean(errors, axis=0).reshape(2, 3)
        rows[case.name] = (means[:, 1:] / means[:, :1]).ravel()
    rows["geometric mean"] = geometric_mean(list(rows.values()))
    show("Levelling", rows, ["to the mean", "to the median", "gains 10 % off: mean", "median"], 3)


def placing():
    rows, counts = {}, [1, 3, 5, 8]
    for case in cases():
        if case.name == "melpitz-line":
            continue
        chance, (promised, found) = bands.random_rmse(case, 5), bands.placed(case, counts)
        subsets = bands.random_picks(case, case.index.shape[1] * 2 // 3, 8)
        others = np.array([bands.placed(case, [5], among)[1][0] / chance for among in subsets])
        rows[case.name] = [found[2] / chance, np.median(others), others.max(), *found / promised]
    rows["geometric mean"] = geometric_mean(list(rows.values()))
    columns = ["over random", "among two thirds: median", "worst", *(f"over promised, {n}" for n in counts)]
    show("Placed sensors' RMSE", rows, columns)


PARTS = [coverage, constants, mended_inputs, levelling, placing]

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
