"""The winds and ramp intervals that a choice of place or layout has to hold up under.

The method is in docs/methods.md, "Choosing for many winds".
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ..models.covariance import Climate
from ..models.scene import Tuning
from ..motion.assumed import ASSUMED_SPEEDS
from ..motion.schedule import Schedule
from ..motion.vector import CloudMotion
from ..series.metrics import lag_of
from .variance import Pairs

_USUAL_INTERVALS = (10, 60, 600)  # s; the span that ramp rules cover
_LIKE_INTERVALS = 1.5  # an interval within this factor of another adds nothing
_FEWEST_STEPS = 2  # in an interval; ramps from one sample to the next are mostly aliased
_FEWEST_RAMPS = 4  # that the record must hold end to end
_GIVEN_INTERVAL_WEIGHT = 0.5  # it is the rule that the user has to meet

# Weather systems pass every few days, so a month of motions has seen several. One vector has seen one, but may well
# be the prevailing wind, and so keeps some weight.
CLIMATE_DAYS = 30
_LEAST_TRUST = 0.25
_DAY = 86_400  # s

_HALF_TURN = 180  # degrees; clouds that move the opposite way give the same ramps
_DIRECTIONS = 12  # over half a turn

# K is tabulated at distances 4 % apart, up to 1,200 km, and at bearings 2.5° apart.
_RADIUS_STEP, _RADII, _BEARINGS = 0.04, 350, 72
_AT_ONCE = 2**16  # separations, which bounds the memory


@dataclass(frozen=True, eq=False)
class Conditions:
    """The given wind and a spread of others, each with several ramp intervals.

    Attributes
    ----------
    table : pd.DataFrame
        A row for each condition, the given wind and interval first: `interval_s`; `given_wind`; another wind's
        `speed` [m/s] and `toward` [°], which are NaN for the given one; `weight`, which sums to 1; and `point_sigma`,
        the σ of a point's ramps in clear-sky index.
    climates : list of (Climate, int)
        Each stands for so many consecutive rows, in which its wind is turned evenly through half a turn.
    days : int
        On how many days a motion is known; 1 for a single vector.
    """

    table: pd.DataFrame
    climates: list[tuple[Climate, int]]
    days: int
    _by_side: dict[float, np.ndarray] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def around(cls, index: np.ndarray, step: float, seconds: float, schedule: Schedule, tuning: Tuning) -> Conditions:
        """The conditions for a record. Every wind is taken to bring the record's own ramps at a point.

        Parameters
        ----------
        index : ndarray
            One sensor's clear-sky index, NaN in gaps and at night. [-]
        step : float
            The record's time step. [s]
        seconds : float
            The given ramp interval. [s]
        schedule : Schedule
            The given cloud motion. The more days it covers, the less the other winds weigh.
        tuning : Tuning
            The models' settings.
        """
        days, usual = len(np.unique(np.array(schedule.starts) * step // _DAY)), schedule.usual
        trust = float(np.clip(days / CLIMATE_DAYS, _LEAST_TRUST, 1))
        # The given speed takes the place of the assumed one that is most like it.
        speeds = np.array(ASSUMED_SPEEDS)
        speeds[np.abs(np.log(speeds / usual.speed)).argmin()] = usual.speed
        directions = (usual.toward + np.arange(_DIRECTIONS) * _HALF_TURN / _DIRECTIONS) % _HALF_TURN
        others = _other_intervals(index, step, seconds)
        shares = {seconds: _GIVEN_INTERVAL_WEIGHT if others else 1}
        shares.update({other: (1 - _GIVEN_INTERVAL_WEIGHT) / len(others) for other in others})
        rows, climates = [], []
        for interval, share in shares.items():
            given = whole = Climate.measured(index, step, interval, schedule, tuning)
            if len(schedule.motions) > 1 or schedule.assumed:
                whole = Climate.measured(index, step, interval, Schedule.fixed(usual), tuning)
            rows.append((interval, True, np.nan, np.nan, share * trust, given.sigma))
            climates.append((given, 1))
            weight = share * (1 - trust) / (len(speeds) * _DIRECTIONS)
            for speed in speeds:
                rows += [(interval, False, speed, toward, weight, given.sigma) for toward in directions]
                weather = replace(whole.weathers[0], motion=CloudMotion(speed, usual.toward))
                climates.append((replace(whole, weathers=[weather]), _DIRECTIONS))
        columns = ["interval_s", "given_wind", "speed", "toward", "weight", "point_sigma"]
        return cls(pd.DataFrame(rows, columns=columns).astype({"interval_s": float}), climates, days)

    @property
    def given(self) -> Climate:
        """The climate of the given wind and interval."""
        return self.climates[0][0]

    def variances(self, shape: Iterable[Pairs]) -> np.ndarray:
        """A shape's ramp variance under each condition, as a share of a point's. [-]"""
        binned: dict[float, np.ndarray] = defaultdict(lambda: np.zeros(_RADII * _BEARINGS, np.float32))
        for apart, share, side in shape:
            nodes, parts = _nodes_around(apart)
            binned[side] += np.bincount(nodes.ravel(), (parts * share.ravel()).ravel(), _RADII * _BEARINGS)
        return np.sum([self.correlations(side) @ shares for side, shares in binned.items()], axis=0, dtype=float)

    def correlations(self, side: float) -> np.ndarray:
        """K as (conditions, nodes of the polar table), for a square patch of this `side` [m] at one end."""
        if side not in self._by_side:
            bearings = np.arange(_BEARINGS) * np.pi / _BEARINGS
            radii = np.expm1(_RADIUS_STEP * np.arange(_RADII))
            rings = radii[:, None, None] * np.column_stack([np.sin(bearings), np.cos(bearings)])
            tables = []
            for climate, turns in self.climates:
                table = climate.correlation(rings, side).astype(np.float32)
                tables += [np.roll(table, turn * _BEARINGS // turns, axis=1).ravel() for turn in range(turns)]
            self._by_side[side] = np.array(tables)
        return self._by_side[side]


@dataclass(frozen=True, eq=False)
class Blend:
    """All conditions as one K, under which a shape's variance is Σ weight · variance / `reference`.

    Variance is linear in K. So whatever finds the best shape for one climate finds, given this instead, the shape
    with the least mean variance relative to a plain choice whose variance under each condition is `reference`.
    """

    conditions: Conditions
    reference: np.ndarray
    _by_side: dict[float, np.ndarray] = field(default_factory=dict, init=False, repr=False)

    def correlation(self, apart: np.ndarray, side: float = 0.0) -> np.ndarray:
        """As `Climate.correlation`, but it is not 1 at no separation."""
        if side not in self._by_side:
            weights = self.conditions.table["weight"].to_numpy() / self.reference
            self._by_side[side] = weights.astype(np.float32) @ self.conditions.correlations(side)
        flat, result = apart.reshape(-1, 2), np.empty(apart.size // 2)
        for start in range(0, len(flat), _AT_ONCE):
            nodes, parts = _nodes_around(flat[start : start + _AT_ONCE])
            result[start : start + _AT_ONCE] = (self._by_side[side][nodes] * parts).sum(axis=0)
        return result.reshape(apart.shape[:-1])


def _nodes_around(apart: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The four nodes of the polar table around each separation, and their bilinear weights, both as (4, n)."""
    east, north = apart.reshape(-1, 2).T.astype(np.float32)
    ring = np.minimum(np.log1p(np.hypot(east, north)) / _RADIUS_STEP, _RADII - 2)
    turn = np.arctan2(east, north) * (_BEARINGS / np.pi) + 2 * _BEARINGS
    outward, onward = ring - np.floor(ring), turn - np.floor(turn)
    inner, first = ring.astype(np.int32) * _BEARINGS, turn.astype(np.int32) % _BEARINGS
    outer, second = inner + _BEARINGS, (first + 1) % _BEARINGS
    nodes = [inner + first, inner + second, outer + first, outer + second]
    parts = [(1 - outward) * (1 - onward), (1 - outward) * onward, outward * (1 - onward), outward * onward]
    return np.array(nodes), np.array(parts)


def _other_intervals(index: np.ndarray, step: float, given: float) -> list[float]:
    """The usual intervals in whole steps, less those that are like the given one or that the record cannot show."""
    kept = [given]
    for usual in _USUAL_INTERVALS:
        lag = max(lag_of(usual, step), _FEWEST_STEPS)
        is_new = all(max(lag * step / other, other / (lag * step)) > _LIKE_INTERVALS for other in kept)
        if is_new and np.isfinite(index[lag:] - index[:-lag]).sum() >= _FEWEST_RAMPS * lag:
            kept.append(lag * step)
    return kept[1:]
