"""How alike the ramps of two places are: K(Δ) = ∫ S(f) · 4 sin²(π f Δt) · Re C(f, Δ) df, over the site's motions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..motion.schedule import Schedule
from ..motion.vector import CloudMotion
from ..series.metrics import lag_of
from ..series.spectra import spectrum_of_ramps
from .coherence import delay_and_decay
from .scene import Tuning

_MOST_CLASSES = 12
_FINEST = 0.05  # seconds
_DELAY_STEP, _DECAY_STEP = 0.025, 0.08  # in logarithm
_DELAYS, _DECAYS = 640, 225
_AT_ONCE = 2**16


@dataclass(frozen=True, eq=False)
class Weather:
    """One cloud motion, with the share of all ramp variance that it brings at each frequency."""

    motion: CloudMotion
    frequencies: np.ndarray
    share: np.ndarray

    @cached_property
    def _table(self) -> np.ndarray:
        """K over delay and decay. Each band of frequency has a width, which fades its oscillation."""
        delays, decays = (
            _FINEST * np.expm1(step * np.arange(count))
            for step, count in ((_DELAY_STEP, _DELAYS), (_DECAY_STEP, _DECAYS))
        )
        cycles = np.outer(delays, self.frequencies)
        swing = np.cos(2 * np.pi * cycles) * np.exp(-(np.minimum(0.02 * cycles, 7) ** 2)) * self.share
        table = swing @ np.exp(-np.minimum(np.outer(self.frequencies, decays), 50))
        table[-2:], table[:, -2:] = 0, 0
        return table.astype(np.float32).ravel()

    def correlation(self, apart: np.ndarray, tuning: Tuning, side: np.ndarray | float) -> np.ndarray:
        delay, decay = delay_and_decay(apart, self.motion, tuning, side)
        row = np.minimum(np.log1p(np.abs(delay, dtype=np.float32) / _FINEST) / _DELAY_STEP, _DELAYS - 2)
        column = np.minimum(np.log1p(decay.astype(np.float32) / _FINEST) / _DECAY_STEP, _DECAYS - 2)
        down, right = row % 1, column % 1
        at, table = row.astype(np.int32) * _DECAYS + column.astype(np.int32), self._table
        upper, lower = (table[corner] + (table[corner + 1] - table[corner]) * right for corner in (at, at + _DECAYS))
        return upper + (lower - upper) * down


@dataclass(frozen=True, eq=False)
class Climate:
    """The ramps of a site over one interval. `sigma` is a point's, in clear-sky index."""

    weathers: list[Weather]
    sigma: float
    tuning: Tuning

    @classmethod
    def measured(cls, index: np.ndarray, step: float, seconds: float, schedule: Schedule, tuning: Tuning) -> Climate:
        lag = lag_of(seconds, step)
        change = index[lag:] - index[:-lag]
        periods = np.split(change, np.minimum(schedule.starts[1:], len(change)).astype(int))
        energy = np.array([np.nansum(np.square(period)) for period in periods]) + 1e-30
        weathers = []
        # Opposite directions are alike, since K is even.
        for members in schedule.classes(_MOST_CLASSES, 180):
            frequencies, share = spectrum_of_ramps(np.concatenate([periods[n] for n in members]), step, lag)
            motion = schedule.mean_motion(members, 180, energy[members])
            weathers.append(Weather(motion, frequencies, share * energy[members].sum() / energy.sum()))
        return cls(weathers, float(np.sqrt(energy.sum() / max(np.isfinite(change).sum(), 1))), tuning)

    @classmethod
    def typical(cls, seconds: float, motion: CloudMotion, tuning: Tuning) -> Climate:
        """Without a series: the f^(−5/3) spectrum of broken cloud, flat for swings longer than an hour."""
        frequencies = np.geomspace(1e-5, 0.5, 1000)
        share = frequencies * np.hypot(frequencies, 1 / 3600) ** (-5 / 3) * np.sin(np.pi * frequencies * seconds) ** 2
        return cls([Weather(motion, frequencies, share / share.sum())], np.nan, tuning)

    def correlation(self, apart: np.ndarray, side: float = 0.0) -> np.ndarray:
        """K(Δ)/K(0) for (…, 2) separations in metres."""
        flat, result = apart.reshape(-1, 2), np.empty(apart.size // 2)
        for part in (slice(start, start + _AT_ONCE) for start in range(0, len(flat), _AT_ONCE)):
            result[part] = sum(weather.correlation(flat[part], self.tuning, side) for weather in self.weathers)
        return result.reshape(apart.shape[:-1])
