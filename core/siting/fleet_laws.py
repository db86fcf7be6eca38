"""What each model asks of a fleet's pairs of places, and how it turns their sums into the variance of ramps."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..geometry.pair_sums import Correlation
from ..models import pair_laws, wvm
from ..models.covariance import Climate, Weather
from ..series.kernel import Grid

_LEAST_RATIO = 1e-12  # its logarithm is taken


class UnifiedLaws:
    """The unified model has one law for each climate, whose mean over all pairs is the variance itself."""

    def __init__(self, climates: Sequence[Climate]) -> None:
        self.laws: list[Correlation] = [climate.correlation for climate in climates]

    def variances(self, means: np.ndarray) -> np.ndarray:
        """Ramp variance over a point's as (climates, groups), from each law's mean as (laws, groups)."""
        return means

    def blend(self, means: np.ndarray, climate: int) -> np.ndarray:
        """Factors on one group's `means` whose sum is its variance. They split the variance among its members."""
        return np.eye(len(means))[climate]


class WvmLaws:
    """The WVM has the law exp(−d/(Aτ)) for each wavelet mode, and divides the mode by √VR.

    A ramp draws on many modes. With their gains g and the covariance R of their ramps, its variance is gᵀRg, as in
    the WVM's series. The laws are summed at lengths Aτ that double, and 1/VR is interpolated between them.
    The series keeps the slowest mode whole, which suits a plant. Here it has its law too, or far-apart systems would
    never be independent.
    """

    def __init__(self, climates: Sequence[Climate], step: float) -> None:
        self._climates, self._step = climates, step
        self._periods = step * wvm.window_lengths(step)
        scales = [self._scale(weather) for climate in climates for weather in climate.weathers]
        doublings = np.log2(np.array([min(scales), max(scales)]) / scales[0])
        steps = np.arange(np.floor(doublings[0]), np.ceil(doublings[1]) + len(self._periods))
        self._lengths = scales[0] * step * 2**steps
        self.laws: list[Correlation] = [partial(_lave, length) for length in self._lengths]
        self._grid = Grid.reaching(self._periods[-1], step)
        self._modes = [wvm.scaled_modes(alone, self._grid) for alone in np.eye(len(self._periods))]

    def variances(self, means: np.ndarray) -> np.ndarray:
        """As `UnifiedLaws.variances`."""
        rows = []
        for climate in self._climates:
            rows.append(sum(self._mode_variances(weather, means).sum(axis=0) for weather in climate.weathers))
        return np.array(rows)

    def blend(self, means: np.ndarray, climate: int) -> np.ndarray:
        """As `UnifiedLaws.blend`."""
        weathers = self._climates[climate].weathers
        return sum(self._mode_variances(one, means) @ self._interpolation(one) for one in weathers) / means

    def _scale(self, weather: Weather) -> float:
        """A, in m/s."""
        return self._climates[0].tuning.wvm_a or weather.motion.speed / 2

    def _interpolation(self, weather: Weather) -> np.ndarray:
        """The weight of each law in each mode's, as (modes, laws)."""
        place = np.log2(self._scale(weather) * self._periods / self._lengths[0])
        return np.maximum(1 - np.abs(place[:, None] - np.arange(len(self.laws))), 0)

    def _mode_variances(self, weather: Weather, means: np.ndarray) -> np.ndarray:
        """Each mode's part of gᵀRg."""
        gains = np.exp(self._interpolation(weather) @ np.log(np.maximum(means, _LEAST_RATIO)) / 2)
        modes = np.array([np.interp(weather.frequencies, self._grid.frequencies, mode) for mode in self._modes])
        return gains * (((modes * weather.share) @ modes.conj().T).real @ gains)


def _lave(length: float, apart: np.ndarray) -> np.ndarray:
    """The WVM's law for the correlation length Aτ in metres."""
    return pair_laws.lave(np.hypot(apart[..., 0], apart[..., 1]), 1, length)
