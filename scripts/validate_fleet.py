#!/usr/bin/env python3
"""Prints the table of "Fleets" in docs/validation.md: the σ of ramps in `fleet`'s table beside that of its series."""

import numpy as np
import pandas as pd
from shapely.geometry import MultiPolygon, box

from checkout import SHARED
from solarsmooth.core.geometry.frame import Frame
from solarsmooth.core.progress import SILENT
from solarsmooth.core.reading.layers import read_features
from solarsmooth.core.series import metrics
from solarsmooth.core.tools import TOOLS

SENSORS = read_features(SHARED / "data/oahu/sensors.csv")
RECORD = {"sensors": SENSORS, "series": str(SHARED / "data/oahu/ghi_2010-03-24.csv.gz"), "reference": "DH4"}
KNOWN = {"speed": 10, "direction": 250}
CLOUDS = {"known": KNOWN, "changing": {"estimate": True}, "unknown": {}, "WVM": {**KNOWN, "model": "wvm"}}


def at_oahu(*shapes):
    """Polygons in metres about the network's centre, of equal capacity."""
    return Frame.around(SENSORS).features("plant", list(shapes), pd.DataFrame({"kw": np.ones(len(shapes))}))


def tiles(count):
    side = 1400 / count
    return [box(x, y, x + side, y + side) for x, y in side * np.indices((count, count)).reshape(2, -1).T - 700]


def compared(plant, **values):
    """The table's one-minute σ in %, and the % by which the series' σ exceeds the table's at 10 and 60 s."""
    tool = TOOLS["fleet"]
    result = tool.run(tool.inputs(plant=plant, **values), SILENT)
    table, index = result.table["sigma"].to_numpy(), result.smoothing(SILENT).daylight()[1]
    errors = [100 * (metrics.ramp_sigma(index, lag) / sigma - 1) for lag, sigma in zip((10, 60), table)]
    return f"{100 * table[1]:.2f} ({errors[0]:+.1f}, {errors[1]:+.1f})"


def main():
    plants = {
        "1,400 m square": at_oahu(*tiles(1)),
        "cut into 4": at_oahu(*tiles(2)),
        "cut into 100": at_oahu(*tiles(10)),
        "5,000 × 20 m": at_oahu(box(-2500, 0, 2500, 20)),
        "three parts": at_oahu(MultiPolygon([box(0, 0, 300, 300), box(3000, 0, 3100, 500), box(0, 900, 50, 950)])),
        "2 km and 20 m": at_oahu(box(0, 0, 2000, 2000), box(2100, 0, 2120, 20)),
    }
    rows = {
        name: {clouds: compared(plant, capacity="kw", **RECORD, **values) for clouds, values in CLOUDS.items()}
        for name, plant in plants.items()
    }
    wide = {"India": ("footprints/india_solar_farms.geojson", None), "UK": ("fleet/uk_rooftops.csv", "kwp")}
    for name, (path, capacity) in wide.items():
        plant = read_features(SHARED / "data" / path)
        rows[name] = {
            clouds: compared(plant, capacity=capacity, **RECORD, **CLOUDS[clouds]) for clouds in ("known", "WVM")
        }
    print(pd.DataFrame.from_dict(rows, orient="index").to_string())
    print("A 5 km square at 3 m/s:", compared(at_oahu(box(-2500, -2500, 2500, 2500)), **RECORD, speed=3, direction=250))


if __name__ == "__main__":
    main()
