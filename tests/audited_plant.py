"""A small simulated plant whose channels a test can mislabel."""

from functools import cache

import numpy as np
import pandas as pd

from solarsmooth.core.motion.vector import CloudMotion
from solarsmooth.core.simulation.field import MultiscaleField, Sky
from support import times

STEP = 5
BOXES = pd.DataFrame(
    [(f"B{row}{column}", 70.0 * column, 60.0 * row) for row in range(5) for column in range(6)],
    columns=["id", "x", "y"],
).set_index("id")
# The box that each mislabelled channel is really wired to: a swap, and a cycle of three.
WIRED_TO = {"B11": "B34", "B34": "B11", "B03": "B25", "B25": "B41", "B41": "B03"}


@cache
def _index(toward):
    field = MultiscaleField(Sky(size=400, softness=0.55, shaded=0.25), CloudMotion(10, toward), seed=toward)
    return field.index(BOXES.to_numpy(), np.arange(0.0, 3600, STEP)).T


def currents(toward=70, start="2024-06-15 10:00+00:00", wired_to=WIRED_TO):
    """An hour of every channel in amperes, under clouds that move toward this bearing."""
    true = pd.DataFrame(180 * _index(toward), times(3600 // STEP, STEP, start).rename("time"), BOXES.index)
    true += np.random.default_rng(toward).normal(0, 0.3, true.shape)
    return pd.DataFrame({name: true[wired_to.get(name, name)] for name in true}).round(2)


def write_plant(folder, east=0, north=0):
    """The boxes with a field of the user's own, and two hours that lie months apart; as a tool's options."""
    BOXES.assign(x=BOXES["x"] + east, y=BOXES["y"] + north, strings=range(100, 130)).to_csv(folder / "boxes.csv")
    currents().to_csv(folder / "hour_june.csv")
    currents(160, "2024-11-02 11:00+00:00").to_csv(folder / "hour_november.csv")
    return {"sensors": folder / "boxes.csv", "series": folder / "hour_*.csv"}
