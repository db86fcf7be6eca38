#!/usr/bin/env python3
"""Prints the tables of docs/validation.md on whether siting advice holds under other winds and ramp intervals."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import measured
from solarsmooth.core.geometry import shapes
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.progress import SILENT
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.series.timeline import step_of
from solarsmooth.core.siting.conditions import Blend, Conditions
from solarsmooth.core.siting.exchange import best_subset
from solarsmooth.core.siting.gains import Gains, gain_of
from solarsmooth.core.siting.variance import Pairs
from solarsmooth.core.study.loading import load_network
from solarsmooth.core.study.sample import write_sample
from solarsmooth.core.tools import TOOLS

INTERVALS = (20, 60, 300)  # s; the combiners' step is 10 s, and an hour holds too few longer ramps
SIZES = (3, 5, 8)  # sensors in a subset
NETWORKS = {
    "Plant 1": ("plant1-a", "plant1-b", "plant1-c"),
    "Oahu": ("oahu-0324-10h", "oahu-0324-12h", "oahu-0324-14h"),
    "Melpitz": ("melpitz-all",),
}


def correlations(index, seconds):
    """Measured, between the sensors' ramps. Covariances would reward picking a channel that merely reads low."""
    return index.diff(round(seconds / step_of(index.index))).corr()


def of_average_subset(matrix, size):
    """The mean variance of all subsets of this size, exactly."""
    count = len(matrix)
    own, between = np.trace(matrix) / count, (matrix.sum() - np.trace(matrix)) / (count * (count - 1))
    return (own + (size - 1) * between) / size


def choose(case, names, seconds, size):
    """The best and the recommended subset of these sensors, from the central one's series and the hour's wind."""
    xy = case.sensors.loc[names].to_numpy()
    central, apart = np.hypot(*(xy - xy.mean(axis=0)).T).argmin(), xy[:, None] - xy
    index = case.index[names[central]].to_numpy()
    conditions = Conditions.around(index, step_of(case.index.index), seconds, Schedule.fixed(case.motion), Tuning())
    same = np.eye(len(xy))
    shares = (same / len(xy) + (1 - same) * (size - 1) / (len(xy) * (len(xy) - 1))) / size
    average = conditions.variances([Pairs(apart, shares)])
    picks = [best_subset(each.correlation(apart), size) for each in (conditions.given, Blend(conditions, average))]
    best, steady = (
        Gains(
            conditions, conditions.variances([Pairs(apart[np.ix_(pick, pick)], np.full(size**2, size**-2.0))]), average
        )
        for pick in picks
    )
    return picks[0], picks[0] if best.holds_up_beside(steady) else picks[1]


def out_of_sample(case_names, more_hours=(), intervals=INTERVALS, sizes=SIZES):
    """The measured gain in % over an average subset, for each choice made on one hour and judged on every hour."""
    cases = [measured.Case.named(name) for name in case_names]
    hours = {**{case.name: case.index for case in cases}, **dict(more_hours)}
    alive = [set(index.columns[index.std() > 0.1 * index.std().median()]) for index in hours.values()]
    names = sorted(set.intersection(*alive))
    truth = {
        (hour, seconds): correlations(index[names], seconds).to_numpy()
        for hour, index in hours.items()
        for seconds in INTERVALS
    }
    rows = []
    for case in cases:
        for fitted in intervals:
            for size in sizes:
                picks = choose(case, names, fitted, size)
                for (hour, seconds), matrix in truth.items():
                    gains = [gain_of(matrix[np.ix_(p, p)].mean() / of_average_subset(matrix, size)) for p in picks]
                    when = "other day" if hour not in case_names else "own hour" if hour == case.name else "other hours"
                    rows.append((when, "own" if seconds == fitted else "other", *gains))
    return pd.DataFrame(rows, columns=["hour", "interval", "best", "recommended"])


def oahu_21_march():
    """The three hours that have no steady motion, which serve only to judge."""
    folder = measured.SHARED / "data/oahu"
    points = read_features(folder / "sensors.csv")
    inputs = TOOLS["smooth"].inputs(sensors=points, plant=points, series=str(folder / "ghi_2010-03-21.csv.gz"))
    network = load_network(inputs)
    index = pd.DataFrame(network.index(network.channels).T, network.record.times, network.channels)
    return {f"21 March {hour} h": index[index.index.hour == hour] for hour in (10, 12, 14)}


def run(tool, **values):
    return TOOLS[tool].run(TOOLS[tool].inputs(**values), SILENT)


def on_sample(sample):
    layers = {name: read_features(getattr(sample, name)) for name in ("sensors", "plant")}
    return {**layers, "series": str(sample.series), "reference": "S01"}


def smoothed(sample, prospect, new, speed, toward, intervals):
    """The σ in % that `smooth` gives for the existing plant with a new shape, at each interval."""
    polygons = [*prospect.existing.shapes, *shapes.parts(new)]
    plant = prospect.frame.features("both", polygons, pd.DataFrame(index=range(len(polygons))))
    values = {**on_sample(sample), "plant": plant, "speed": speed, "direction": toward}
    index = pd.Series(run("smooth", **values).index)
    return np.array([100 * np.sqrt((index.diff(round(seconds)) ** 2).mean()) for seconds in intervals])  # 1 s steps


def beside_smooth(sample, every=3):
    """The gains that `optimizelayout` states under other winds, and those of running `smooth` on its layouts."""
    result = run("optimizelayout", **on_sample(sample), land=read_features(sample.land), speed=12, direction=70)
    table, rows = result.advice.table, []
    winds = table[table["toward"].isin(table["toward"].dropna().unique()[::every])]
    for (speed, toward), stated in winds.groupby(["speed", "toward"]):
        compact, *chosen = (
            smoothed(sample, result.prospect, shape, speed, toward, stated["interval_s"])
            for shape in (result.shapes[0], result.shapes[-1], result.steady_shapes[-1])
        )
        for name, sigma in zip(("best", "recommended"), chosen):
            rows += zip(
                stated["speed"], stated["interval_s"], stated[f"{name}_gain_percent"], 100 * (1 - sigma / compact)
            )
    return pd.DataFrame(rows, columns=["speed", "interval", "stated", "smooth"])


def main():
    for network, names in NETWORKS.items():
        gains = out_of_sample(names, oahu_21_march() if network == "Oahu" else ())
        groups = gains.groupby(["hour", "interval"], sort=False)
        table = groups.agg({"best": ["size", "mean", "min"], "recommended": ["mean", "min"]})
        print(f"\n{network}: measured gain over an average subset (%)\n{table.round(1).to_string()}")
    with tempfile.TemporaryDirectory() as folder:
        gains = beside_smooth(write_sample(Path(folder)))
    gains["difference"] = (gains["stated"] - gains["smooth"]).abs()
    table = gains.groupby("speed").agg({"stated": ["size", "min", "max"], "difference": ["median", "max"]})
    print(f"\nStated gains beside those of smooth (points)\n{table.round(2).to_string()}")


if __name__ == "__main__":
    main()
