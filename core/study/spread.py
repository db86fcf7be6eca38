"""The range of the violations and the battery: over the unknown clouds, and beyond that for synthetic detail."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from ..grid.ramps import ramps_of
from .assessment import Assessor, Rules
from .synthetic import Synthetic

_POWER, _ENERGY, _TO_BUY = "battery_mw_per_mw", "battery_mwh_per_mw", "c_rate_mwh_per_mw"


def hardest_ramp(power: np.ndarray, assessor: Assessor, rules: Rules) -> dict[str, float]:
    """The `ramp` that passes its `limit` by most, or comes nearest to it, in shares of the capacity."""
    found = []
    for rule in rules:
        ramps = ramps_of(power, assessor.step, rule, assessor.first_second)
        for changes, limit in ((ramps.rise, rule.up), (ramps.fall, rule.fall)):
            found.append({"ramp": float(np.fmax.reduce(changes, initial=0)), "limit": limit})
    return max(found, key=lambda each: each["ramp"] - each["limit"])


def ranges(
    clouds: pd.DataFrame, draws: pd.DataFrame, synthetic: Synthetic | None, c_rate: float
) -> dict[str, tuple[float, float]]:
    """The lowest and highest violations, battery power, energy, and energy to buy, by their columns' names.

    The clouds' cases give the ends. Under synthetic detail each end moves outward by the factor exp(√(s² + e²)), where
    s is the standard deviation of the figure's logarithm over the draws and e is the measured error of refining. For
    power the factor is applied to the hardest ramp, as a small battery is the small difference of a ramp and its
    limit. The range holds every draw, and neither a ramp nor a battery can exceed the plant's capacity.

    Parameters
    ----------
    clouds, draws : DataFrame
        Rows of `Assessor.figures` for each case of clouds and each draw; with `hardest_ramp` under synthetic detail.
    synthetic : Synthetic or None
    c_rate : float
        [1/h]
    """
    if synthetic is None:
        return {name: (clouds[name].min(), clouds[name].max()) for name in ("violations", _POWER, _ENERGY, _TO_BUY)}

    def factor(values: pd.Series, error: float) -> float:
        logs = np.log(values[values > 0])
        return math.exp(math.hypot(logs.std() if len(logs) > 1 else 0, error))

    def widened(name: str, low: float, high: float) -> tuple[float, float]:
        return max(min(low, draws[name].min()), 0), max(high, draws[name].max())

    def scaled(name: str, error: float) -> tuple[float, float]:
        by = factor(draws[name], error)
        return widened(name, clouds[name].min() / by, clouds[name].max() * by)

    ramp, by = clouds["ramp"], factor(draws["ramp"], synthetic.error)
    # A plant that keeps the limit has some room, which the error must use up before a battery is needed.
    needed = clouds[_POWER].where(clouds["violations"] > 0, ramp - clouds["limit"])
    softest, hardest = ramp / by, np.minimum(ramp * by, 1)
    power = widened(_POWER, (needed + softest - ramp).min(), min((needed + hardest - ramp).max(), 1))
    # Energy, like the count of violations, hangs on how ramps follow each other, and has that larger error.
    energy = scaled(_ENERGY, synthetic.violation_error)
    fewest, most = scaled("violations", synthetic.violation_error)
    return {
        "violations": (math.floor(fewest), max(math.ceil(most), 1 if power[1] else 0)),
        _POWER: power,
        _ENERGY: energy,
        _TO_BUY: (max(energy[0], power[0] / c_rate), max(energy[1], power[1] / c_rate)),
    }
