#!/usr/bin/env python3
"""Prints the tables of docs/validation.md on the 90 % interval of cloud motion.

validate_motion.py [simulated] [halves] [FIELDS]

FIELDS is the number of simulated fields of each kind.
"""

import sys
from typing import NamedTuple

import numpy as np
import pandas as pd

import measured
from solarsmooth.core.motion.estimate import estimate
from solarsmooth.core.motion.fit import INTERVAL, difference
from solarsmooth.core.motion.methods import MOTION_METHODS
from solarsmooth.core.motion.vector import CloudMotion
from solarsmooth.core.series.timeline import step_of
from solarsmooth.core.simulation.binary import BinaryField
from solarsmooth.core.simulation.field import MultiscaleField, Sky
from solarsmooth.core.study.clouds import sensor_places

FIRST_SEED = 100_000  # the constants of core/motion/uncertainty.py were chosen on seeds below this


class Kind(NamedTuple):
    """A sky, and a network that watches it. Lengths are in metres."""

    size: float = 400
    evolution: float = 0.08
    cover: float = 0.45
    binary: bool = False
    sensors: int = 16
    extent: tuple = (600, 600)
    step: float = 1
    minutes: float = 60
    noise: float = 0

    def draw(self, seed):
        """The index and positions of randomly placed sensors, and the true motion, of 3 to 30 m/s."""
        rng = np.random.default_rng(seed)
        motion = CloudMotion(np.exp(rng.uniform(np.log(3), np.log(30))), rng.uniform(0, 360))
        xy = rng.uniform(-0.5, 0.5, (self.sensors, 2)) * self.extent
        seconds, sky = (
            np.arange(0, 60.0 * self.minutes, self.step),
            Sky(self.size, self.cover, evolution=self.evolution),
        )
        if self.binary:
            index = BinaryField(sky, motion, seed, max(self.extent), seconds[-1]).index(xy, seconds)
        else:
            index = MultiscaleField(sky, motion, seed).index(xy, seconds)
        return index + self.noise * rng.standard_normal(index.shape), xy, motion


KINDS = {
    "Frozen": Kind(evolution=0),
    "Evolving": Kind(),
    "Evolving fast (0.25)": Kind(evolution=0.25),
    "Clouds of 3 km": Kind(size=3000),
    "Cover of 12 %, 1.2 km": Kind(size=1200, cover=0.12),
    "5 sensors over 200 m": Kind(sensors=5, extent=(200, 200)),
    "12 over 1,000 × 250 m": Kind(sensors=12, extent=(1000, 250)),
    "10 s steps, 25 sensors": Kind(step=10, sensors=25),
    "10 minutes": Kind(minutes=10),
    "Noise of 0.03, 800 m": Kind(noise=0.03, size=800),
    "Binary, 800 m": Kind(binary=True, size=800),
    "Binary, 1.5 km, 20 minutes": Kind(binary=True, size=1500, minutes=20),
}


def errors_of(found):
    """An estimate's standard errors in ln(speed) and radians."""
    return np.array([found.speed_error / found.motion.speed, np.radians(found.toward_error)])


def judged(miss, errors):
    """A miss and its standard errors, both in ln(speed) and radians, as a row of a table."""
    ratio = np.abs(miss) / (INTERVAL * errors)
    return {"speed": ratio[0], "direction": ratio[1], "degrees": abs(np.degrees(miss[1]))}


def simulate(kinds, seeds, methods=MOTION_METHODS):
    """A row for each vector found. `speed` and `direction` are its miss over the half-width of its interval."""
    rows = []
    for number, (name, kind) in enumerate(kinds.items()):
        for seed in seeds:
            index, xy, motion = kind.draw(FIRST_SEED + 1000 * number + seed)
            for method in methods:
                found = estimate(index, xy, kind.step, method)
                if found.motion and np.isfinite(found.toward_error):
                    row = judged(difference(found.motion, motion), errors_of(found))
                    rows.append({"kind": name, "method": method, "reliable": found.reliable, **row})
    return pd.DataFrame(rows)


def held(rows, by):
    """For each group: its count, the percentages that the interval holds, and the worst miss in direction."""
    groups = rows.assign(speed=100.0 * (rows["speed"] <= 1), direction=100.0 * (rows["direction"] <= 1))
    return groups.groupby(by, sort=False).agg(
        count=("speed", "size"), speed=("speed", "mean"), direction=("direction", "mean"), worst=("degrees", "max")
    )


def show(title, table):
    print(f"\n{title}\n{table.round(2).to_string()}")


def simulated(fields):
    rows = simulate(KINDS, range(fields))
    reliable = rows[rows["reliable"]]
    for method in MOTION_METHODS:
        show(
            f"{method}: reliable vectors of {fields} fields",
            held(reliable[reliable["method"] == method], "kind").round(),
        )
    show("All reliable vectors", held(reliable, "method"))
    show("Reliable, and over 19° off", (reliable["degrees"] > 19).groupby(reliable["method"]).sum())
    show("All vectors, reliable or not", held(rows, "method"))


def measured_hours():
    """The site, index, positions and step of every measured hour. No two overlap."""
    for name in ("melpitz-all", "plant1-a", "plant1-b", "plant1-c"):
        case = measured.Case.named(name)
        xy = case.sensors.loc[case.index.columns].to_numpy()
        yield name.split("-")[0], case.index.to_numpy().T, xy, step_of(case.index.index)
    for day in ("2010-03-21", "2010-03-24"):
        network = measured.OahuDay(day).network
        index, xy = network.index(network.channels), sensor_places(network)[1]
        for hour in range(8, 17):
            yield "oahu", index[:, network.record.times.hour == hour], xy, 1.0


def splits(index, xy):
    """Ways to halve an hour, each with its two (index, positions)."""
    for seed in range(4):
        order = np.random.default_rng(seed).permutation(len(xy))
        yield "sensors", [(index[order[half::2]], xy[order[half::2]]) for half in (0, 1)]
    # The ramps are joined, not the values, so that a join is no cloud edge.
    for count in (4, 6):
        parts = np.array_split(np.diff(index), count, axis=1)
        joined = [np.nanmean(index) + np.nancumsum(np.hstack(parts[half::2]), axis=1) for half in (0, 1)]
        yield "alternating", [(half, xy) for half in joined]
    yield "half-hours", [(half, xy) for half in np.array_split(index, 2, axis=1)]


def halves():
    rows = []
    for site, index, xy, step in measured_hours():
        for split, parts in splits(index, xy):
            for method in MOTION_METHODS:
                first, second = (estimate(*part, step, method) for part in parts)
                if first.reliable and second.reliable:
                    row = judged(difference(first.motion, second.motion), np.hypot(errors_of(first), errors_of(second)))
                    rows.append({"method": method, "site": site, "split": split, **row})
    table = pd.DataFrame(rows)
    show("Halves that are both reliable", held(table, ["method", "split"]).sort_index())
    show("All splits", held(table, "method"))
    default = table[table["method"] == "coherence"]
    show("coherence, by site", held(default, "site"))
    sites, ratios = default["site"], default[["speed", "direction"]]
    factors = pd.DataFrame({site: ratios[sites != site].quantile(0.9) for site in sites.unique()}).T
    show("The factor on the errors that the other two sites ask for", factors)
    scaled = default.assign(**{name: ratios[name] / sites.map(factors[name]) for name in ratios})
    show("With that factor, on the site left out", held(scaled, "site"))


if __name__ == "__main__":
    parts = [word for word in sys.argv[1:] if not word.isdigit()] or ["simulated", "halves"]
    if "simulated" in parts:
        simulated(next((int(word) for word in sys.argv[1:] if word.isdigit()), 100))
    if "halves" in parts:
        halves()
