"""Networks with labels that are wrong on purpose, for scripts/validate_audit.py and the tests."""

import numpy as np
import pandas as pd
from scipy import ndimage

import checkout  # noqa: F401
from solarsmooth.core import CloudMotion
from solarsmooth.core.simulation.field import MultiscaleField, Sky

BLOCK = 8  # combiners of an inverter, in two rows


def plant(across=5, up=6, pitch=(50.0, 40.0)):
    """Combiners in blocks of four by two, with roads between, named by block and number."""
    rows = {
        f"{column * up + row:02}-{n}": (pitch[0] * (4.3 * column + n % 4), pitch[1] * (2.3 * row + n // 4))
        for column in range(across)
        for row in range(up)
        for n in range(BLOCK)
    }
    return pd.DataFrame(rows, ["x", "y"]).T


def hour(sensors, speed, toward, seed=0, step=10, noise=0.003, skew=0.0, sky=None, minutes=60):
    """Simulated combiners: each is the mean of four points, with its own gain, noise and `skew` of timing in s."""
    rng, fine = np.random.default_rng(seed), 2
    field = MultiscaleField(sky or Sky(size=400, evolution=0.15), CloudMotion(speed, toward), seed)
    seconds = np.arange(60 * minutes * fine // step) * step / fine
    xy = sensors[["x", "y"]].to_numpy()
    corners = np.array([[-12, -10], [12, -10], [-12, 10], [12, 10]])
    index = field.index((xy[:, None] + corners).reshape(-1, 2), seconds).reshape(len(xy), 4, -1).mean(axis=1)
    late = skew * np.random.default_rng(0).standard_normal(len(xy))  # the same in every hour
    index = np.array([ndimage.shift(row, by * fine / step, mode="nearest") for row, by in zip(index, late)])
    index = index.reshape(len(xy), -1, fine).mean(axis=2)
    index = index * rng.normal(1, 0.02, (len(xy), 1)) + rng.normal(0, noise, index.shape)
    start = pd.Timestamp("2024-06-01 10:00", tz="UTC") + pd.Timedelta(days=seed)
    return pd.DataFrame(index.T, start + pd.to_timedelta(seconds[::fine], "s"), sensors.index)


def mistakes(kind, sensors, rng, share=0.08):
    """For each wrong label, the id whose signal it bears. Blocks are the ids that are alike up to their last dash."""
    if kind in ("reversed", "exchanged"):
        blocks = [list(ids) for _, ids in sensors.index.to_series().groupby(lambda name: name.rsplit("-", 1)[0])]
        usual = np.median([len(block) for block in blocks])
        one, two, *_ = rng.permutation([block for block in blocks if len(block) == usual]).tolist()
        sources = one[::-1] + two[::-1] if kind == "reversed" else two + one
        return {label: source for label, source in zip(one + two, sources) if label != source}
    free, wrong = sensors[["x", "y"]], {}
    while len(wrong) < max(share * len(sensors), 2):
        order = rng.permutation(len(free))
        if kind != "far":
            order = np.argsort(np.hypot(*(free - free.iloc[order[0]]).to_numpy().T), kind="stable")
            order[1:5] = rng.permutation(order[1:5])
        cycle = list(free.index[order[: rng.integers(3, 6) if kind == "cycles" else 2]])
        wrong.update(zip(cycle, cycle[1:] + cycle[:1]))
        free = free.drop(cycle)
    return wrong


def mislabelled(period, wrong):
    """The period as it would be logged with those mistakes."""
    return period.rename(columns={source: label for label, source in wrong.items()})
