"""Plants cut from the measured networks, and what a buyer would be told of each, beside what was measured."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import ConvexHull

import measured
from checkout import SHARED
from solarsmooth import core
from solarsmooth.core.models.accuracy import ModelError
from solarsmooth.core.models.catalogue import model_named
from solarsmooth.core.models.predict import Setup
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.options.limit import LimitInputs
from solarsmooth.core.progress import SILENT
from solarsmooth.core.series import metrics
from solarsmooth.core.series.timeline import step_of
from solarsmooth.core.study.assessment import Assessor
from solarsmooth.core.study.spread import hardest_ramp, ranges

RANGED = ("violations", "battery_mw_per_mw", "battery_mwh_per_mw")
REFERENCES = 4  # choices of reference for each plant and model
_SIZING_STEP = 5  # seconds; a battery is sized on every fifth second, which is three times as quick
_FEWEST_SENSORS = 8  # in a plant, so that the reference is a small part of its own truth
_CLOUDLESS = 0.02  # a sensor's σ of one-minute ramps under which an hour has nothing to predict


class Record(NamedTuple):
    """A network's index as (sensors, samples), and the periods of it that are judged, by name."""

    name: str
    site: str
    index: np.ndarray
    xy: np.ndarray
    step: float
    schedule: Schedule
    periods: dict

    @classmethod
    def of_case(cls, case):
        index, xy = case.index.to_numpy().T, case.sensors.loc[case.index.columns].to_numpy()
        site, step = case.name.split("-")[0], step_of(case.index.index)
        return cls(case.name, site, index, xy, step, Schedule.fixed(case.motion), {"hour": slice(None)})

    @classmethod
    def of_oahu(cls, date):
        """Each whole hour that has clouds, and the day from 8 to 17 h, under each window's own estimated motion.

        An unreliable one is used too: the tools would put another window's in its place, which is no error of a model.
        """
        day = measured.OahuDay(date)
        network, hour = day.network, day.network.record.times.hour
        index = network.index(network.channels)
        xy = network.positions(network.channels, day.site.frame, day.site.plant.centre)
        periods = {f"{start} h": slice(*np.searchsorted(hour, [start, start + 1])) for start in range(8, 17)}
        periods = {
            name: part
            for name, part in periods.items()
            if np.std(index[:, part][:, 60:] - index[:, part][:, :-60]) > _CLOUDLESS
        }
        periods["day"] = slice(*np.searchsorted(hour, [8, 17]))
        schedule = Schedule.of_table(
            day.table.assign(reliable=day.table["speed"].notna()), network.record.times, "", ""
        )
        return cls(date, "oahu", index, xy, network.step, schedule, periods)

    def plants(self):
        """The rows of the whole network, of its middle, and of strips along and across the wind."""
        turned = (self.xy - np.median(self.xy, axis=0)) @ self.schedule.usual.axes
        count = max(len(turned) // 3, _FEWEST_SENSORS)
        distances = {"middle": np.hypot(*turned.T), "along": np.abs(turned[:, 1]), "across": np.abs(turned[:, 0])}
        parts = {name: np.sort(np.argsort(far, kind="stable")[:count]) for name, far in distances.items()}
        return {"whole": np.arange(len(turned)), **parts}

    def predicted(self, members, references, model, **tuning):
        plant = core.Plant.from_points(self.xy[members])
        if model == "marcos":  # points have no area, so their convex hull's stands in
            tuning["cutoff"] = 0.02 / np.sqrt(ConvexHull(self.xy[members]).volume / 1e4)
        setup = Setup.of(model_named(model), plant, self.xy[references], self.schedule, Tuning(**tuning))
        return setup.predict(self.index[references], self.step)


@lru_cache
def records():
    """All that was measured, each hour once."""
    hours = [case for case in measured.cases() if case.name == "melpitz-all" or case.name.startswith("plant1")]
    return [*map(Record.of_case, hours), Record.of_oahu("2010-03-21"), Record.of_oahu("2010-03-24")]


def choices(members, sensors):
    """Random sets of so many `sensors` among a plant's; single ones are all different."""
    rng = np.random.default_rng(0)
    if sensors == 1:
        return rng.choice(members, (REFERENCES, 1), replace=False)
    return np.array([rng.choice(members, sensors, replace=False) for _ in range(REFERENCES)])


def ramp_figures(powers, step):
    """A row of ramps for each series: σ and the 99th percentile over 10 and 60 s, and the largest over 60 s."""
    pairs = ([metrics.ramp_statistics(power, round(seconds / step)) for seconds in (10, 60)] for power in powers)
    return [
        {
            "sigma_10": short["sigma"],
            "sigma_60": minute["sigma"],
            "p99_10": short["p99"],
            "p99_60": minute["p99"],
            "largest": minute["max"],
        }
        for short, minute in pairs
    ]


def decisions(powers, step, limit):
    """A row of violations and battery for each of several series of one length, as `rampcompliance` finds them."""
    every, rules = max(round(_SIZING_STEP / step), 1), (core.RampRule(limit),)
    thinned = [power[::every] for power in powers]
    times = pd.date_range("2020-01-01", periods=len(thinned[0]), freq=pd.Timedelta(seconds=step * every), tz="UTC")
    assessor = Assessor(LimitInputs(), times, np.ones(len(times), bool), None)
    sized = assessor.figures_of_many(((power, rules) for power in thinned), SILENT)
    return [{**row, **hardest_ramp(power, assessor, rules)} for power, row in zip(thinned, sized)]


def trials(record, runs, limit=None, references=None, **tuning):
    """A row for each plant, period, run and choice of reference, with the measured figures as `true_…`.

    A run is a model's name and a number of reference sensors. The power is the clear-sky index itself. Without a
    `limit` a minute only ramps are taken, which is quick. With the rows of `references`, all sensors are the plant.
    """
    rows, plants = [], record.plants() if references is None else {"whole": np.arange(len(record.xy))}
    for plant, members in plants.items():
        tried = [
            (model, chosen)
            for model, sensors in runs
            for chosen in (choices(members, sensors) if references is None else np.reshape(references, (-1, 1)))
        ]
        series = [record.index[members].mean(axis=0)]
        series += [record.predicted(members, chosen, model, **tuning) for model, chosen in tried]
        for period, part in record.periods.items():
            powers = [each[part] for each in series]
            figures = ramp_figures(powers, record.step)
            if limit:
                figures = [{**a, **b} for a, b in zip(figures, decisions(powers, record.step, limit))]
            about = {"site": record.site, "record": record.name, "period": period, "plant": plant}
            about.update({f"true_{name}": value for name, value in figures[0].items()})
            for (model, chosen), found, power in zip(tried, figures[1:], powers[1:]):
                error = ModelError.of(model, record.index[chosen, part], record.step)
                run = {"model": model, "sensors": len(chosen), "error": error, "rmse": measured.rmse(power, powers[0])}
                rows.append({**about, **run, **found})
    return pd.DataFrame(rows)


def errors(table, figure, by="site"):
    """The bias, the typical error, and that which is left if each plant's mean over its references were right, in %.

    Each is a sum over the rows of one group `by`, over the sum of the measured figure, and then the groups' mean. So
    an hour counts by the size of its ramps, and one without violations needs no ratio.
    """
    got, true = table[figure], table[f"true_{figure}"]
    alike = got.groupby([table[name] for name in ("record", "period", "plant")])
    count = alike.transform("size")
    # A mean of few references lies nearer to each of them than the mean of all would.
    scatter = (got - alike.transform("mean")).abs() * np.sqrt(count / (count - 1))
    parts = pd.DataFrame({"bias": got - true, "typical": (got - true).abs(), "reference": scatter})
    return 100 * parts.groupby(table[by]).sum().div(true.groupby(table[by]).sum(), axis=0).mean()


def held(table, chance=1.0):
    """For each row with a violation, modelled or measured: whether each range holds the measured figure.

    `too_small` is where the measured battery's power lies above the range. `chance` scales that part of the
    model's error.
    """
    table, rows = table[(table["violations"] > 0) | (table["true_violations"] > 0)], []
    figures = table[["ramp", "limit", *RANGED]]
    for number, row in enumerate(table.itertuples()):
        case = figures.iloc[number : number + 1]
        ends = ranges(case, case, None, 2, replace(row.error, chance=chance * row.error.chance))
        inside = {name: ends[name][0] <= getattr(row, f"true_{name}") <= ends[name][1] for name in RANGED}
        rows.append({**inside, "too_small": row.true_battery_mw_per_mw > ends["battery_mw_per_mw"][1]})
    return pd.DataFrame(rows, table.index)


def through_the_tool(every=1):
    """The figures of `rampcompliance` for Oahu's network on 24 March, from each sensor, with the measured as `true_…`.

    The measured ones are those of the sensors' mean irradiance, for a plant so small that nothing smooths it again.
    """
    folder = SHARED / "data/oahu"
    ghi = pd.read_csv(folder / "ghi_2010-03-24.csv.gz", index_col=0, parse_dates=True).iloc[::_SIZING_STEP]
    common = {"sensors": folder / "sensors.csv", "speed": 10, "toward": 257, "refine": "never"}
    with TemporaryDirectory() as scratch:
        point = Path(scratch, "point.csv")
        pd.read_csv(folder / "sensors.csv").head(1).to_csv(point, index=False)
        mean = ghi.mean(axis=1).rename(pd.read_csv(point).iloc[0, 0])
        truth = core.run("rampcompliance", series=mean, plant=point, **common).figures
    rows = [
        core.run("rampcompliance", series=ghi[name], plant=folder / "sensors.csv", **common).figures
        for name in ghi.columns[::every]
    ]
    return pd.DataFrame(rows).assign(**{f"true_{name}": truth[name] for name in RANGED})
