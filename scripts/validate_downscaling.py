#!/usr/bin/env python3
"""Prints the table of "From plant to point" in docs/validation.md: the network's mean downscaled to its sensors."""

import numpy as np
import pandas as pd

import measured
from solarsmooth.core.models.inverse import INVERSES, PointEstimate
from solarsmooth.core.models.predict import Setup
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.series.timeline import step_of

# Some channel nearly always has a dropout or a spike, which this leaves out of the sensors' range.
TAIL = 0.01  # %


def figures(points, sensors, network, step, clear):
    """The estimates `points` against their `sensors`, and against the range of the whole `network`."""

    def ramps(values, seconds):
        return values[:, round(seconds / step) :] - values[:, : -round(seconds / step)]

    def ratio(statistic):
        return np.mean(statistic(points) / statistic(sensors))

    low, high = np.nanpercentile(network, [TAIL, 100 - TAIL])
    return {
        "lowest": np.nanmin(points * clear),
        "highest": np.nanmax(points * clear),
        "% outside": 100 * np.mean((points < low) | (points > high)),
        "mean": np.nanmean(points) / np.nanmean(network),
        "σ": ratio(lambda values: np.nanstd(values, axis=1)),
        "10 s σ": ratio(lambda values: np.nanstd(ramps(values, 10), axis=1)),
        "60 s σ": ratio(lambda values: np.nanstd(ramps(values, 60), axis=1)),
        "60 s P99": ratio(lambda values: np.nanpercentile(np.abs(ramps(values, 60)), 99, axis=1)),
        "RMSE": np.mean([measured.rmse(*pair) for pair in zip(points, sensors)]),
    }


def rows(name, network, chosen, xy, plant, schedule, step, clear=1.0):
    total = network.mean(axis=0)
    setups = [Setup.of(INVERSES["unified"], plant, place[None], schedule, Tuning()) for place in xy[chosen]]
    linear = np.array([setup.predict(total[None], step) for setup in setups])
    bounded = np.array([PointEstimate.of("unified", setup, total, step).index for setup in setups])
    return {
        (name, "sensors"): {"lowest": np.nanmin(network * clear), "highest": np.nanmax(network * clear)},
        (name, "linear"): figures(linear, network[chosen], network, step, clear),
        (name, "bounded"): figures(bounded, network[chosen], network, step, clear),
    }


def main():
    table = {}
    for date in ("2010-03-24", "2010-03-21"):
        day = measured.OahuDay(date)
        network, names = day.network, day.network.channels
        schedule = Schedule.of_table(day.table, network.record.times, "", "")
        xy, clear = network.positions(names, day.site.frame), network.clear(names[0]).values
        table.update(rows(date, network.index(names), slice(None), xy, day.site.plant, schedule, network.step, clear))
    for name in ("melpitz-all", "plant1-a", "plant1-b", "plant1-c"):
        case = measured.Case.named(name)
        chosen = case.index.columns.get_indexer(case.facts["references"])
        xy, step = case.sensors.loc[case.index.columns].to_numpy(), step_of(case.index.index)
        table.update(rows(name, case.index.to_numpy().T, chosen, xy, case.plant, Schedule.fixed(case.motion), step))
    print(pd.DataFrame.from_dict(table, orient="index").loc[list(table)].round(3).to_string())


if __name__ == "__main__":
    main()
