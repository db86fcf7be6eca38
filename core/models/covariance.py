"""How alike the ramps of two places are: K(Δ) = ∫ S(f) · 4 sin²(π f Δt) · Re C(f, Δ) df, over the site's motions."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..motion.schedule import Schedule
from ..motion.vector import CloudMotion
from ..series.metrics import lag_of
from ..series.patching import patched
from ..series.spectra import spectrum_of_ramps
from .coherence import delay_and_decay
from .scene import Tuning

_MOST_CLASSES = 12  # of cloud motion; each costs one table
_HALF_TURN = 180  # degrees
_AT_ONCE = 2**16  # separations, which bounds the memory

# K is tabulated at times of _FINEST · (exp(step · n) − 1) seconds, which reach to days.
_FINEST = 0.05  # seconds
_DELAY_STEP, _DECAY_STEP = 0.025, 0.08
_DELAYS, _DECAYS = 640, 225
_BAND_BLUR = 0.02  # of the frequency; twice the spacing of the spectrum's bands, so that their sum does not alias
_NEGLIGIBLE_EXPONENT = 50  # exponents are capped, since numbers near underflow are slow
_NEGLIGIBLE_BLUR = 7  # about the root of that

# The mean of K over all directions is tabulated at distances that are 2 % apart, from under a metre to 1,200 km.
_RADII = np.expm1(0.02 * np.arange(700))  # metres
_BEARINGS = np.radians(np.arange(0.5, _HALF_TURN))

_SPECTRAL_SLOPE = -5 / 3  # Kolmogorov's, taken as typical of broken cloud
_FLAT_BELOW = 1 / 3600  # Hz


@dataclass(frozen=True, eq=False)
class Weather:
    """One cloud motion, with the share of all ramp variance that it brings at each frequency.

    Attributes
    ----------
    motion : CloudMotion
        The clouds' speed V and direction. [m/s, degrees]
    frequencies : ndarray
        [Hz]
    share : ndarray
        Sums to 1 over all the weathers of a climate. [-]
    """

    motion: CloudMotion
    frequencies: np.ndarray
    share: np.ndarray

    @cached_property
    def _table(self) -> np.ndarray:
        """K over delay and decay. Each band of frequency has a width, which fades its oscillation."""
        delays = _FINEST * np.expm1(_DELAY_STEP * np.arange(_DELAYS))
        decays = _FINEST * np.expm1(_DECAY_STEP * np.arange(_DECAYS))
        cycles = np.outer(delays, self.frequencies)
        swing = (
            np.cos(2 * np.pi * cycles) * np.exp(-(np.minimum(_BAND_BLUR * cycles, _NEGLIGIBLE_BLUR) ** 2)) * self.share
        )
        table = swing @ np.exp(-np.minimum(np.outer(self.frequencies, decays), _NEGLIGIBLE_EXPONENT))
        # Places beyond the table are looked up at its edge, and are uncorrelated.
        table[-2:], table[:, -2:] = 0, 0
        return table.astype(np.float32).ravel()

    def correlation(self, apart: np.ndarray, tuning: Tuning, side: np.ndarray | float) -> np.ndarray:
        """This weather's part of the correlation of ramps, Σ share(f) · exp(−fλ) · cos(2π fτ).

        Parameters
        ----------
        apart : ndarray (..., 2)
            Separations Δ, east and north. [m]
        tuning : Tuning
            The models' settings, such as the decay rates a and b.
        side : float
            The side of a square patch at one end; 0 for a point. [m]

        Returns
        -------
        ndarray
            At no separation, the sum of `share`. [-]

        Notes
        -----
        Derived in docs/models.md, "Correlation of ramps".
        """
        delay, decay = delay_and_decay(apart, self.motion, tuning, side)
        row = np.minimum(np.log1p(np.abs(delay, dtype=np.float32) / _FINEST) / _DELAY_STEP, _DELAYS - 2)
        column = np.minimum(np.log1p(decay.astype(np.float32) / _FINEST) / _DECAY_STEP, _DECAYS - 2)
        # Bilinear interpolation in the flattened table.
        down, right = row % 1, column % 1
        table = self._table
        above = row.astype(np.int32) * _DECAYS + column.astype(np.int32)
        below = above + _DECAYS
        upper = table[above] + (table[above + 1] - table[above]) * right
        lower = table[below] + (table[below + 1] - table[below]) * right
        return upper + (lower - upper) * down


@dataclass(frozen=True, eq=False)
class Climate:
    """The ramps of a site over one interval, under all its cloud motions.

    Attributes
    ----------
    weathers : list of Weather
        One for each class of motion.
    sigma : float
        The root mean square of a point's ramps, in clear-sky index; NaN without a record. [-]
    tuning : Tuning
        The models' settings, such as the decay rates a and b.
    any_direction : bool
        Whether the direction is unknown. The weathers' own are then stand-ins, and K is the mean over all.
    """

    weathers: list[Weather]
    sigma: float
    tuning: Tuning
    any_direction: bool = False
    _by_distance: dict[float, np.ndarray] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def measured(cls, index: np.ndarray, step: float, seconds: float, schedule: Schedule, tuning: Tuning) -> Climate:
        """The climate of a record: each class of cloud motion gets the ramp spectrum of its own periods.

        The spectrum is that of the `patched` record, since leaving ramps out chops the others into pieces, which
        spreads their power over all frequencies. The σ is that of the measured ramps alone.

        Parameters
        ----------
        index : ndarray
            One sensor's clear-sky index. [-]
        step : float
            The record's time step. [s]
        seconds : float
            The ramps' interval Δt. [s]
        schedule : Schedule
            The cloud motion in each period of the record.
        tuning : Tuning
            The models' settings, such as the decay rates a and b.
        """
        lag, whole = lag_of(seconds, step), patched(index, step)
        change = whole[lag:] - whole[:-lag]
        periods = np.split(change, np.minimum(schedule.starts[1:], len(change)).astype(int))
        energy = np.array([np.nansum(np.square(period)) for period in periods]) + 1e-30
        weathers = []
        # Opposite directions are alike, since K is even.
        for members in schedule.classes(_MOST_CLASSES, _HALF_TURN):
            frequencies, share = spectrum_of_ramps(np.concatenate([periods[n] for n in members]), step, lag)
            motion = schedule.mean_motion(members, _HALF_TURN, energy[members])
            weathers.append(Weather(motion, frequencies, share * energy[members].sum() / energy.sum()))
        seen = change if whole is index else index[lag:] - index[:-lag]
        sigma = float(np.sqrt((np.nansum(np.square(seen)) + 1e-30) / max(np.isfinite(seen).sum(), 1)))
        return cls(weathers, sigma, tuning).spread_over(schedule)

    @classmethod
    def typical(cls, seconds: float, motion: CloudMotion, tuning: Tuning) -> Climate:
        """Without a series: the f^(−5/3) spectrum of broken cloud, flat for swings longer than an hour.

        Parameters
        ----------
        seconds : float
            The ramps' interval Δt. [s]
        motion : CloudMotion
            The clouds' speed V and direction. [m/s, degrees]
        tuning : Tuning
            The models' settings, such as the decay rates a and b.
        """
        frequencies = np.geomspace(1e-5, 0.5, 1000)
        spectrum = np.hypot(frequencies, _FLAT_BELOW) ** _SPECTRAL_SLOPE
        # On a logarithmic grid, a band's width is proportional to its frequency.
        share = frequencies * spectrum * np.sin(np.pi * frequencies * seconds) ** 2
        return cls([Weather(motion, frequencies, share / share.sum())], np.nan, tuning)

    def spread_over(self, schedule: Schedule) -> Climate:
        """This climate of one motion, shared equally among the speeds and directions that a schedule does not know."""
        if not schedule.assumed:
            return self
        one, speeds = self.weathers[0], schedule.possible_speeds
        weathers = [
            Weather(CloudMotion(speed, one.motion.toward), one.frequencies, one.share / len(speeds)) for speed in speeds
        ]
        return replace(self, weathers=weathers, any_direction=schedule.assumed.direction)

    def directed_weathers(self, total: int) -> list[Weather]:
        """The weathers, or if the direction is unknown each of them in even directions over half a turn.

        Each weather's directions fall between the others', so that together they are `total` evenly spaced ones.
        """
        if not self.any_direction:
            return self.weathers
        count = total // len(self.weathers)
        bearings = np.linspace(0, _HALF_TURN, count * len(self.weathers), endpoint=False).reshape(count, -1)
        return [
            Weather(CloudMotion(one.motion.speed, toward), one.frequencies, one.share / count)
            for one, own in zip(self.weathers, bearings.T)
            for toward in own
        ]

    def correlation(self, apart: np.ndarray, side: float = 0.0) -> np.ndarray:
        """The correlation of the ramps at two places, K(Δ)/K(0).

        Parameters
        ----------
        apart : ndarray (..., 2)
            Separations Δ, east and north. [m]
        side : float
            The side of a square patch at one end; 0 for a point. [m]

        Returns
        -------
        ndarray
            From −1 to 1. [-]
        """
        if not self.any_direction:
            return self._summed(apart, side)
        if side not in self._by_distance:
            rings = _RADII[:, None, None] * np.column_stack([np.sin(_BEARINGS), np.cos(_BEARINGS)])
            self._by_distance[side] = self._summed(rings, side).mean(axis=1)
        return np.interp(np.hypot(apart[..., 0], apart[..., 1]), _RADII, self._by_distance[side])

    def _summed(self, apart: np.ndarray, side: float) -> np.ndarray:
        flat, result = apart.reshape(-1, 2), np.empty(apart.size // 2)
        for start in range(0, len(flat), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            result[part] = sum(weather.correlation(flat[part], self.tuning, side) for weather in self.weathers)
        return result.reshape(apart.shape[:-1])
