#!/usr/bin/env python3
"""Prints the tables of docs/validation.md, "Decisions". Name parts to print only those."""

import sys
from functools import lru_cache

import numpy as np
import pandas as pd

import measured
from measured_decisions import RANGED, Record, errors, held, records, through_the_tool, trials
from solarsmooth import core
from solarsmooth.core.models.accuracy import CHANCE_OF_AN_HOUR
from solarsmooth.core.models.catalogue import MODEL_NAMES
from solarsmooth.core.models.defaults import UNIFIED_B

FIGURES = ("p99_10", "p99_60", "largest", *RANGED)
LIMIT, LOOSE_LIMIT = 0.1, 0.3  # of the clear-sky output, in a minute
EVERY_MODEL = tuple((model, 1) for model in MODEL_NAMES)
SEVERAL_SENSORS = (("unified", 2), ("unified", 4))
DEFAULT = (("unified", 1),)
PROMISED = 0.8  # the share of measured figures that the report says its ranges hold


def show(title, table, decimals=0):
    print(f"\n{title}\n{table.round(decimals).to_string()}", flush=True)


@lru_cache
def everywhere(runs, limit=None, **tuning):
    table = pd.concat([trials(record, runs, limit, **tuning) for record in records()], ignore_index=True)
    return table.assign(length=np.where(table["period"] == "day", "day", "hour"))


def on_cases(cases, runs, limit=None):
    tables = [
        trials(Record.of_case(case), runs, limit, case.index.columns.get_indexer(case.facts["references"]))
        for case in cases
    ]
    return pd.concat(tables, ignore_index=True)


def error_table(table, rows, figures=FIGURES, by="site"):
    return pd.DataFrame(
        {
            name: pd.concat({figure: errors(part, figure, by) for figure in figures})
            for name, part in table.groupby(rows, sort=False)
        }
    )


def cases():
    table = on_cases(measured.cases(), EVERY_MODEL, LIMIT)
    show("The eight cases, % off", error_table(table, "model", by="record"))
    ours = table[table["model"] == "unified"]
    ratios = pd.DataFrame({name: ours[name] / ours[f"true_{name}"] for name in FIGURES})
    logs = np.log(ratios[ratios > 0])
    means = {
        "mean ratio": ratios.groupby(ours["record"]).mean().mean() - 1,
        "mean logarithm": logs.groupby(ours["record"]).mean().mean(),
        "median": ratios.median() - 1,
    }
    show("The bias of unified on them, in other measures, %", 100 * pd.DataFrame(means), 1)


def models():
    table = everywhere(EVERY_MODEL, LIMIT)
    show("All hours and plants, % off", error_table(table[table["length"] == "hour"], "model"))
    ours = pd.concat([table[table["model"] == "unified"], everywhere(SEVERAL_SENSORS, LIMIT)], ignore_index=True)
    show("Unified by length and sensors", error_table(ours, ["length", "sensors"]))
    ours = ours[ours["sensors"] == 1]
    show("Unified by site, in hours", error_table(ours[ours["length"] == "hour"], "site"))
    show("Unified by day", error_table(ours[ours["length"] == "day"], "record"))


def widths():
    """The decay b across the wind, which sets the bias: what each value gains, and what other sites choose."""
    rows, by_site = {}, {}
    for b in (3, 4, UNIFIED_B, 6):
        table = everywhere(DEFAULT, b=b)
        hours = table[table["length"] == "hour"]
        peers = measured.geometric_mean([case.against_peers("unified", b=b) for case in measured.cases()])
        rows[b] = {
            **error_table(hours, "model", ("sigma_10", "sigma_60", *FIGURES[:3]))["unified"].drop("reference", level=1),
            ("cases", "RMSE"): peers[0],
            ("cases", "ramp error"): peers[1],
        }
        by_site[b] = error_table(hours, "site", FIGURES[:3]).xs("typical", level=1).mean()
    show("By b: % off, and over the better peer", pd.DataFrame(rows), 3)
    typical = pd.DataFrame(by_site)
    relative = typical.div(typical[UNIFIED_B], axis=0)
    chosen = {site: relative.drop(site).mean().idxmin() for site in relative.index}
    left_out = {site: [b, typical.loc[site, UNIFIED_B], typical.loc[site, b]] for site, b in chosen.items()}
    show("A site left out: typical error of ramps, %", pd.DataFrame(left_out, ["b", "default", "with that b"]).T, 1)


def floor():
    """The ramp error over the better peer's, if each case's σ were scaled by the best factor for that case."""
    all_cases, rows = measured.cases(), {}
    table = on_cases(all_cases, DEFAULT)
    for case in all_cases:
        part = table[table["record"] == case.name]
        logs = np.log(part[["sigma_10", "sigma_60"]].to_numpy() / part[["true_sigma_10", "true_sigma_60"]].to_numpy())
        peer = min(case.facts["peers"][name]["ramp"] for name in ("cam", "wvm"))
        rows[case.name] = [np.abs(logs).mean() / peer, np.abs(logs - np.median(logs, axis=0)).mean() / peer]
    rows["geometric mean"] = measured.geometric_mean(list(rows.values()))
    show("Ramp error over the better peer's", pd.DataFrame(rows, ["unified", "scaled in hindsight"]).T, 2)


def positions():
    """Whether the plant's mislabelled combiners cause the bias."""
    stated = [case for case in measured.cases() if case.name.startswith("plant1")]
    sensors = pd.concat([case.sensors for case in stated]).groupby(level=0).first()
    fits_at = core.audit_positions([case.index for case in stated], sensors)["fits_at"]
    moved = sensors.loc[fits_at].set_index(fits_at.index)
    corrected = [case._replace(sensors=moved) for case in stated]
    tables = [
        on_cases(each, DEFAULT).assign(places=name) for name, each in (("stated", stated), ("audited", corrected))
    ]
    show("Plant 1, % off", error_table(pd.concat(tables, ignore_index=True), "places", FIGURES[:3], "record"), 1)


def coverage():
    tables = [everywhere(EVERY_MODEL, LIMIT), everywhere(SEVERAL_SENSORS, LIMIT), everywhere(DEFAULT, LOOSE_LIMIT)]
    table = pd.concat(tables, ignore_index=True)
    table["allowed"] = [error.ramp for error in table["error"]]
    inside = held(table)

    def shares(rows, by):
        """Each site counts alike."""
        part = inside.join(rows[["allowed"]], how="inner").astype(float)
        keys = [table.loc[part.index, name].rename(None) for name in (*by, "site")]
        return 100 * part.groupby(keys).mean().groupby(level=list(range(len(by)))).mean()

    usual, ours = table["limit"] == LIMIT, table["model"] == "unified"
    one, hour = table["sensors"] == 1, table["length"] == "hour"
    show("% held, by model", shares(table[usual & one], ["model"]))
    show("Unified by site", shares(table[usual & one & ours & hour], ["site"]))
    show("Unified by length and sensors", shares(table[usual & ours], ["length", "sensors"]))
    show("Unified by limit", shares(table[ours & one], ["limit"]))

    ours = table[ours & one]
    scales = np.arange(0.4, 1.7, 0.2)
    power = pd.DataFrame(
        {scale: held(ours, scale)["battery_mw_per_mw"].groupby(ours["site"]).mean() for scale in scales}
    )
    chosen = {site: (power.drop(site).mean() - PROMISED).abs().idxmin() for site in power.index}
    rows = {site: [CHANCE_OF_AN_HOUR * scale, power.loc[site, scale]] for site, scale in chosen.items()}
    show("A site left out", pd.DataFrame(rows, ["chance error chosen", "power held"]).T, 2)


def tool():
    """The whole tool, with its transposition and clipping, which the other parts leave out."""
    found = through_the_tool()
    ratios = {name: found[name] / found[f"true_{name}"] for name in RANGED}
    rows = {
        name: [
            100 * (ratio.mean() - 1),
            found[f"true_{name}"].between(found[f"{name}_low"], found[f"{name}_high"]).sum(),
        ]
        for name, ratio in ratios.items()
    }
    show(f"rampcompliance on Oahu, 24 March, from {len(found)} sensors", pd.DataFrame(rows, ["bias %", "held"]).T)


PARTS = [cases, models, widths, floor, positions, coverage, tool]

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
