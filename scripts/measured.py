"""Measured hours and the figures taken on them, for scripts/validate.py and the tests."""

import json
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from checkout import SHARED
from solarsmooth import core
from solarsmooth.core.geometry.site import Site
from solarsmooth.core.models.covariance import Climate
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.options.smoothing import SmoothInputs
from solarsmooth.core.progress import SILENT
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.series import correlation, metrics
from solarsmooth.core.series.timeline import step_of
from solarsmooth.core.simulation.binary import BinaryField
from solarsmooth.core.simulation.field import MultiscaleField, Sky
from solarsmooth.core.siting.exchange import best_subset
from solarsmooth.core.study.clouds import estimate_table
from solarsmooth.core.study.loading import load_network
from solarsmooth.core.study.smoothing import Smoothing
from solarsmooth.core.tools import TOOLS
from solarsmooth.core.tools.correlation.declaration import CorrelationInputs


class Case(NamedTuple):
    """An hour of a network whose plant is all its sensors, with the peers' results on it."""

    name: str
    index: pd.DataFrame
    sensors: pd.DataFrame
    plant: core.Plant
    motion: core.CloudMotion
    facts: dict

    @classmethod
    def named(cls, name):
        folder = SHARED / "cases" / name
        index = pd.read_csv(folder / "index.csv.gz", index_col=0, parse_dates=True)
        sensors = pd.read_csv(folder / "sensors.csv", dtype={"id": str}).set_index("id")
        facts = json.loads((folder / "case.json").read_text())
        return cls(
            name,
            index,
            sensors,
            core.Plant.from_points(sensors),
            core.CloudMotion(facts["speed"], facts["toward"]),
            facts,
        )

    def against_peers(self, model, **tuning):
        """RMSE, and the error of ramp σ at 10 and 60 s, over those of the better of the peers' CAM and WVM."""
        truth, step = self.index.mean(axis=1), step_of(self.index.index)
        errors = []
        for reference in self.facts["references"]:
            got = core.smooth(self.index[reference], self.sensors, self.plant, self.motion, model, **tuning)
            ramps = [np.log(got.diff(round(s / step)).std() / truth.diff(round(s / step)).std()) for s in (10, 60)]
            errors.append((rmse(got, truth), np.abs(ramps).mean()))
        best = [min(self.facts["peers"][peer][key] for peer in ("cam", "wvm")) for key in ("rmse", "ramp")]
        return np.mean(errors, axis=0) / best


def cases():
    return [Case.named(folder.name) for folder in sorted((SHARED / "cases").iterdir())]


def rmse(first, second):
    return float(np.sqrt(np.nanmean((np.asarray(first) - np.asarray(second)) ** 2)))


def geometric_mean(values):
    return np.exp(np.log(values).mean(axis=0))


class OahuDay:
    """A whole day of the Oahu network, with its motion estimated in windows."""

    def __init__(self, day):
        points = read_features(SHARED / "data/oahu/sensors.csv")
        self.inputs = SmoothInputs(sensors=points, plant=points, series=str(SHARED / f"data/oahu/ghi_{day}.csv.gz"))
        self.network, self.site = load_network(self.inputs), Site.of(points)
        self.table = estimate_table(self.inputs, self.network, SILENT)[0]
        self.truth = self.network.index(self.network.channels).mean(axis=0)

    def predictions(self, model, table=None):
        schedule = Schedule.of_table(self.table if table is None else table, self.network.record.times, "", "")
        return [
            Smoothing.of(self.network, self.site, [name], schedule, model, self.inputs).index
            for name in self.network.channels
        ]

    def ramp_errors(self, model):
        """The median over references of the 99th-percentile ramp's error in %, at 10 and 60 s."""
        p99 = np.array(
            [
                [metrics.ramp_statistics(values, lag)["p99"] for lag in (10, 60)]
                for values in (self.truth, *self.predictions(model))
            ]
        )
        return 100 * np.median(p99[1:] / p99[0] - 1, axis=0)

    def hour(self, hour):
        """That window's verdict, and the unified mean's RMSE in it over the WVM's, both with the window's vector."""
        row = self.table[self.table["start"].dt.strftime("%H:%M") == f"{hour:02d}:00"]
        inside, trusted = self.network.record.times.hour == hour, row.assign(reliable=row["speed"].notna())
        if not trusted["reliable"].all():
            return row.iloc[0], np.nan
        ours, wvm = (
            np.mean([rmse(got[inside], self.truth[inside]) for got in self.predictions(model, trusted)])
            for model in ("unified-mean", "wvm")
        )
        return row.iloc[0], ours / wvm


def simulated_errors(motion, seed, evolution):
    """The default method's errors in % and degrees, on an hour of 25 sensors over 600 m."""
    xy = np.random.default_rng(seed).uniform(0, 600, (25, 2))
    index = MultiscaleField(replace(Sky(size=400), evolution=evolution), motion, seed).index(xy, np.arange(3600.0))
    stamps = pd.date_range("2024-06-15 10:00Z", periods=3600, freq=pd.Timedelta(seconds=1))
    found = core.estimate_motion(pd.DataFrame(index.T, stamps), pd.DataFrame(xy, columns=["x", "y"])).motion
    return 100 * (found.speed / motion.speed - 1), (found.toward - motion.toward + 180) % 360 - 180


def binary_a(size, speed, seed=0):
    """A fitted on Lave's 3 × 3 sensors 50 m apart, over ten such networks and 200 km of clouds."""
    grid, seconds = 50.0 * np.indices((3, 3)).reshape(2, -1).T, np.arange(0, 200_000 / speed)
    sky, motion = Sky(size=size, cover=0.7, shaded=0, clear=1), core.CloudMotion(speed, 270)
    index = np.hstack(
        [
            BinaryField(sky, motion, seed + n, 200, seconds[-1]).index(grid, seconds[: len(seconds) // 10])
            for n in range(10)
        ]
    )
    pairs, widths = np.triu_indices(9, 1), 2 ** np.arange(9)
    modes = correlation.pair_correlations(lambda window: index[:, window], index.shape, pairs, [], widths, SILENT)
    return correlation.fit_a(np.hypot(*(grid[pairs[0]] - grid[pairs[1]]).T), widths.astype(float), modes)


def zero_crossings():
    """The virtual network of Oahu's central sensor on 24 March."""
    inputs = CorrelationInputs(
        sensors=read_features(SHARED / "data/oahu/sensors.csv"),
        series=str(SHARED / "data/oahu/ghi_2010-03-24.csv.gz"),
        estimate=True,
    )
    return TOOLS["correlation"].run(inputs, SILENT).crossings.set_index("interval_s")["zero_crossing_m"]


def siting_advice(case, subsets=200):
    """Subsets of five sensors as plants; the advice comes from the central sensor alone.

    The rank correlation of predicted and measured 60 s ramp σ, and the share of subsets that the optimiser's beats.
    """
    index = case.index.loc[:, case.index.std() > 0.1 * case.index.std().median()]
    xy, rng = case.sensors.loc[index.columns].to_numpy(), np.random.default_rng(0)
    step, central = step_of(index.index), np.hypot(*(xy - xy.mean(axis=0)).T).argmin()
    minute = Climate.measured(index.iloc[:, central].to_numpy(), step, 60, Schedule.fixed(case.motion), Tuning())
    predicted, actual = minute.correlation(xy[:, None] - xy), index.diff(round(60 / step)).cov().to_numpy()
    picks = [rng.choice(len(xy), 5, replace=False) for _ in range(subsets)]
    expected, found = ([matrix[np.ix_(pick, pick)].sum() for pick in picks] for matrix in (predicted, actual))
    best = best_subset(predicted, 5)
    return stats.spearmanr(expected, found)[0], np.mean(np.array(found) > actual[np.ix_(best, best)].sum())
