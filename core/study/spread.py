"""The range of the violations and the battery: over unknown clouds, the model's error and synthetic detail."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from ..grid.ramps import ramps_of
from ..models.accuracy import ModelError
from .assessment import Assessor, Rules
from .synthetic import Synthetic

_POWER, _ENERGY, _TO_BUY = "battery_mw_per_mw", "battery_mwh_per_mw", "c_rate_mwh_per_mw"
_EXACT = ModelError(0, 0, 0)
# Violations and energy go as these powers of the hardest ramp's excess over the limit; see docs/validation.md.
_VIOLATIONS_EXPONENT, _ENERGY_EXPONENT = 0.75, 1.5
_LEAST_EXCESS = 0.05  # of the limit, so that a ramp that barely passes it does not multiply the range without bound
_NOTHING = 1e-9  # stands for 0 under a logarithm


def hardest_ramp(power: np.ndarray, assessor: Assessor, rules: Rules) -> dict[str, float]:
    """The `ramp` that passes its `limit` by most, or comes nearest to it, in shares of the capacity."""
    found = []
    for rule in rules:
        ramps = ramps_of(power, assessor.step, rule, assessor.first_second)
        for changes, limit in ((ramps.rise, rule.up), (ramps.fall, rule.fall)):
            found.append({"ramp": float(np.fmax.reduce(changes, initial=0)), "limit": limit})
    return max(found, key=lambda each: each["ramp"] - each["limit"])


def ranges(
    clouds: pd.DataFrame,
    draws: pd.DataFrame,
    synthetic: Synthetic | None,
    c_rate: float,
    model: ModelError = _EXACT,
) -> dict[str, tuple[float, float]]:
    """The lowest and highest violations, battery power, energy, and energy to buy, by their columns' names.

    The clouds' cases give the ends, and each moves outward by the factor exp(√(m² + s² + e²)), where m is the smoothing
    model's error. Under synthetic detail s is the standard deviation of the figure's logarithm over the draws and e is
    the measured error of refining. For power the factor is applied to the hardest ramp, as a small battery is the small
    difference of a ramp and its limit. For the same reason the model's error in violations and energy grows with the
    share by which its error in the ramp moves that difference. The range holds every draw, and neither a ramp nor a
    battery can exceed the plant's capacity.

    Parameters
    ----------
    clouds, draws : DataFrame
        Rows of `Assessor.figures` with `hardest_ramp`, for each case of clouds and each draw.
    synthetic : Synthetic or None
    c_rate : float
        [1/h]
    model : ModelError
    """
    ramp, limit = clouds["ramp"].to_numpy(), clouds["limit"].to_numpy()

    def of_refining(name: str) -> float:
        if synthetic is None:
            return 0.0
        logs = np.log(draws.loc[draws[name] > 0, name])
        # Energy, like the count of violations, hangs on how ramps follow each other, and has that larger error.
        error = synthetic.error if name == "ramp" else synthetic.violation_error
        return math.hypot(logs.std() if len(logs) > 1 else 0, error)

    def moved_ramps(error: float) -> tuple[np.ndarray, np.ndarray]:
        return ramp / math.exp(error), np.clip(ramp * math.exp(error), ramp, np.maximum(ramp, 1))

    def widened(name: str, low: float, high: float) -> tuple[float, float]:
        drawn = draws[name].to_numpy()
        return max(min(low, drawn.min()), 0), max(high, drawn.max())

    def scaled(name: str, exponent: float) -> tuple[float, float]:
        values, own = clouds[name].to_numpy(), math.hypot(model.counts, of_refining(name))
        down, up = (
            np.exp(np.hypot(own, exponent * np.log(_excess_ratio(moved, ramp, limit))))
            for moved in moved_ramps(model.ramp)
        )
        return widened(name, (values / down).min(), (values * up).max())

    # A plant that keeps the limit has some room, which the error must use up before a battery is needed.
    needed = np.where(clouds["violations"] > 0, clouds[_POWER], ramp - limit)
    softest, hardest = moved_ramps(math.hypot(model.ramp, of_refining("ramp")))
    power = widened(_POWER, (needed + softest - ramp).min(), min((needed + hardest - ramp).max(), 1))
    energy = scaled(_ENERGY, _ENERGY_EXPONENT)
    fewest, most = scaled("violations", _VIOLATIONS_EXPONENT)
    return {
        "violations": (math.floor(fewest), max(math.ceil(most), 1 if power[1] else 0)),
        _POWER: power,
        _ENERGY: energy,
        _TO_BUY: (max(energy[0], power[0] / c_rate), max(energy[1], power[1] / c_rate)),
    }


def _excess_ratio(moved: np.ndarray, ramp: np.ndarray, limit: np.ndarray) -> np.ndarray:
    """The `moved` ramps' excess over the limit, as a multiple of the ramps' own; 1 where these have none."""
    excess = np.maximum(ramp - limit, _LEAST_EXCESS * limit)
    return np.where(ramp > limit, np.maximum(1 + (moved - ramp) / excess, _NOTHING), 1)
