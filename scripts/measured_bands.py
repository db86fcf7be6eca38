"""The ensemble's bands and placed sensors against the truth, for scripts/validate_bands.py and the tests."""

import numpy as np
import pandas as pd

from measured import Case, rmse
from solarsmooth import core
from solarsmooth.core.models.covariance import Climate
from solarsmooth.core.models.ensemble import band_of
from solarsmooth.core.models.scene import Tuning
from solarsmooth.core.motion.schedule import Schedule
from solarsmooth.core.series.timeline import step_of
from solarsmooth.core.simulation.field import MultiscaleField, Sky
from solarsmooth.core.siting.placement import place_sensors

SHARES = np.array([0.5, 0.8, 0.95])


def simulated_case(size, side, speed, seed):
    """Two hours at 5 s of 40 faultless sensors in a square of this `side`, under clouds of this `size`. [m, m/s]"""
    xy, motion = np.random.default_rng(seed).uniform(0, side, (40, 2)), core.CloudMotion(speed, 50 * seed)
    seconds, names = np.arange(0, 7200.0, 5), [f"S{n}" for n in range(len(xy))]
    stamps = pd.Timestamp("2024-06-15 10:00Z") + pd.to_timedelta(seconds, "s")
    index = pd.DataFrame(MultiscaleField(Sky(size=size), motion, seed).index(xy, seconds).T, stamps, names)
    sensors, name = pd.DataFrame(xy, names, ["x", "y"]), f"clouds {size} m, plant {side} m, {speed} m/s"
    return Case(name, index, sensors, core.Plant.from_points(sensors), motion, {"references": names[:12]})


def simulated_cases():
    fields = [(400, 600, 8), (400, 1200, 20), (800, 600, 15), (800, 1500, 10), (1500, 800, 5), (2000, 500, 12)]
    return [simulated_case(*field, seed) for seed, field in enumerate(fields, 11)]


def alive(case):
    """The channels that are not flat."""
    return case.index.columns[case.index.std() > 0.1 * case.index.std().median()]


def random_picks(case, count, picks):
    rng = np.random.default_rng(0)
    return [list(rng.choice(alive(case), count, replace=False)) for _ in range(picks)]


def members_against_truth(case, picks):
    """Means over these sets of references, each with 50 members.

    The time in the 50, 80 and 95 % bands and between the plain P10 and P90; then the members' ramps over the plant's:
    σ at 10 and 60 s, and the 99th percentile at 60 s.
    """
    truth, step, rows = case.index.mean(axis=1).to_numpy(), step_of(case.index.index), []

    def ramp_sizes(values):
        short, minute = (values[..., lag:] - values[..., :-lag] for lag in (round(10 / step), round(60 / step)))
        return np.array([short.std(), minute.std(), np.quantile(np.abs(minute), 0.99, axis=-1).mean()])

    for seed, pick in enumerate(picks):
        members = core.ensemble(case.index[pick], case.sensors, case.plant, case.motion, seed=seed).to_numpy().T
        ramps, members = ramp_sizes(members) / ramp_sizes(truth), np.sort(members, axis=0)
        edges = [*(band_of(members, share) for share in SHARES), np.quantile(members, [0.1, 0.9], axis=0)]
        rows.append([*(np.mean((low <= truth) & (truth <= high)) for low, high in edges), *ramps])
    return np.mean(rows, axis=0)


def fused_rmse(case, pick):
    got = core.smooth(case.index[pick], case.sensors, case.plant, case.motion, "unified-mean")
    return rmse(got, case.index.mean(axis=1))


def random_rmse(case, count):
    """The median over 40 random choices of so many sensors."""
    return np.median([fused_rmse(case, pick) for pick in random_picks(case, count, 40)])


def placed(case, counts, among=None):
    """The promised and the measured RMSE with so many placed sensors. The advice rests on the central one's record."""
    names = pd.Index(alive(case) if among is None else among)
    xy, step = case.sensors.loc[names].to_numpy(), step_of(case.index.index)
    central = case.index[names[np.hypot(*(xy - xy.mean(axis=0)).T).argmin()]].to_numpy()
    climate = Climate.measured(central, step, step, Schedule.fixed(case.motion), Tuning())
    chosen, promised = place_sensors(climate, step, np.sqrt(np.mean(central**2)), case.plant, xy, max(counts))
    return np.array([[promised[count - 1], fused_rmse(case, names[chosen[:count]])] for count in counts]).T


def levelled(index, centre=np.mean):
    """Each channel divided by its gain against the others, which keeps the gains' `centre`.

    A gain is the median ratio to the channels' median in the calmest quarter of the time, so that passing shade is not
    taken for one.
    """
    around = index.rolling(round(120 / step_of(index.index)), center=True, min_periods=1)
    unrest = ((around.max() - around.min()) / around.mean()).mean(axis=1)
    calm = index[unrest <= unrest.quantile(0.25)]
    gains = calm.div(calm.median(axis=1), axis=0).median()
    return index / (gains / centre(gains))
