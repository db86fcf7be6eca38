#!/usr/bin/env python3
"""Prints the tables "Auditing positions" of docs/validation.md: labels made wrong on purpose, and real mistakes."""

import time

import numpy as np
import pandas as pd

import audit_trials as trials
from measured import Case, OahuDay
from solarsmooth.core.auditing.audit import audit
from solarsmooth.core.simulation.field import Sky

KINDS = ("near", "far", "cycles", "reversed", "exchanged")
FIRST_SEED = 200  # the constants were chosen on trials with lower seeds
CONFIDENCES = [0, 0.6, 0.9, 0.99, 1]


def real_mistakes():
    """Plant 1's hours under the labels that all three together give, after printing what each alone finds."""
    hours = {name: Case.named(f"plant1-{name}").index for name in "abc"}
    sensors = Case.named("plant1-c").sensors
    pooled = audit(list(hours.values()), sensors).table
    print(f"Plant 1, three hours: {pooled['verdict'].value_counts().to_dict()}")
    for name, hour in hours.items():
        alone = audit([hour], sensors).table
        same = alone["moved"] & (alone["fits_at"] == pooled["fits_at"])
        print(f"  hour {name}: {same.sum()} moves the same, {(alone['moved'] & ~same).sum()} others;", end=" ")
        print(alone["verdict"].value_counts().to_dict(), alone["health"].value_counts().to_dict())
    return {name: hour.rename(columns=pooled["fits_at"]) for name, hour in hours.items()}, sensors


def networks():
    """The name, periods and sensors of each."""
    hours, sensors = real_mistakes()
    for name, hour in hours.items():
        yield f"Plant 1, hour {name}", [hour], sensors
    yield "Plant 1, three hours", list(hours.values()), sensors
    melpitz = Case.named("melpitz-all")
    yield "Melpitz", [melpitz.index], melpitz.sensors
    oahu = [Case.named(f"oahu-0324-{hour}h") for hour in (10, 12, 14)]
    yield "Oahu, one hour", [oahu[1].index], oahu[1].sensors
    yield "Oahu, three hours", [case.index for case in oahu], oahu[0].sensors
    network = OahuDay("2010-03-21").network
    day = pd.DataFrame(network.index(network.channels).T, network.record.times, network.channels)
    yield "Oahu, unsteady day", [day], oahu[0].sensors
    grid, large = trials.plant(), trials.plant(5, 10, (65.0, 30.0))
    yield "Simulated, 12 m/s", [trials.hour(grid, 12, 110, FIRST_SEED)], grid
    yield "Simulated, 1.5 m/s", [trials.hour(grid, 1.5, 200, FIRST_SEED, sky=Sky(evolution=0.6))], grid
    yield "Simulated, 22 m/s, skewed", [trials.hour(grid, 22, 10, FIRST_SEED, skew=1.5)], grid
    two = [trials.hour(large, *wind, FIRST_SEED + n, skew=1.5) for n, wind in enumerate([(22, 10), (9, 250)])]
    yield "Simulated, 400, two winds, skewed", two, large


def trial(periods, sensors, kind, seed):
    """The audit's table for the channels that have values, with whether each label is `wrong` and its place `right`."""
    wrong = trials.mistakes(kind, sensors, np.random.default_rng(seed))
    started = time.process_time()
    table = audit([trials.mislabelled(period, wrong) for period in periods], sensors).table
    return table.assign(
        kind=kind,
        seconds=time.process_time() - started,
        wrong=table.index.isin(list(wrong)),
        right=table["fits_at"] == [wrong.get(name, name) for name in table.index],
    )[table["health"] != "missing"]


def summary(table):
    wrong, sound = table[table["wrong"]], table[~table["wrong"]]
    return {
        "found": f"{wrong['right'].sum()} of {len(wrong)}",
        "%": round(100 * wrong["right"].mean(), 1),
        "sound moved": f"{sound['moved'].sum()} of {len(sound)}",
        "moved %": round(100 * sound["moved"].mean(), 2),
        "wrongly confirmed": (wrong["verdict"] == "confirmed").sum(),
        "untestable %": round(100 * (table["verdict"] == "untestable").mean()),
        "CPU s": round(table["seconds"].median(), 1),
    }


def main():
    tables = {}
    for name, periods, sensors in networks():
        # A small network has one mistake or two in a trial, and no blocks.
        kinds = KINDS if len(sensors) > 100 else KINDS[:3] * 2
        tables[name] = pd.concat(trial(periods, sensors, kind, FIRST_SEED + n) for n, kind in enumerate(kinds))
    whole = pd.concat(tables.values())
    print(pd.DataFrame({name: summary(table) for name, table in {**tables, "All": whole}.items()}).T.to_string())
    print(pd.DataFrame({kind: summary(whole[whole["kind"] == kind]) for kind in KINDS}).T.to_string())
    for moved, table in whole.groupby("moved"):
        bins = table.groupby(pd.cut(table["confidence"], CONFIDENCES, include_lowest=True), observed=True)
        print("Moved" if moved else "Not moved")
        print(bins.agg(channels=("right", "size"), stated=("confidence", "mean"), right=("right", "mean")).round(4))


if __name__ == "__main__":
    main()
