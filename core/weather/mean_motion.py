"""The mean cloud motion in each cell of a weather model's grid."""

from __future__ import annotations

import numpy as np

from .cloud_layer import CloudLayer


class MeanMotion:
    """Averages cloud layers over time, in each cell over the times that have cloud there.

    Parameters
    ----------
    shape : tuple of int
        The grid's rows and columns.
    """

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._count = np.zeros(shape)
        self._speed_sum = np.zeros(shape)
        self._east_sum = np.zeros(shape)
        self._north_sum = np.zeros(shape)

    def add(self, layer: CloudLayer) -> None:
        """Counts in the cloud layer of some times, which run along the first axis."""
        self._count += np.isfinite(layer.east).sum(axis=0)
        self._speed_sum += np.nansum(np.hypot(layer.east, layer.north), axis=0)
        self._east_sum += np.nansum(layer.east, axis=0)
        self._north_sum += np.nansum(layer.north, axis=0)

    @property
    def speed(self) -> np.ndarray:
        """The mean of the speeds in m/s, so opposite winds do not cancel. NaN where there was never cloud."""
        return self._mean(self._speed_sum)

    @property
    def toward(self) -> np.ndarray:
        """Where the mean wind blows toward, in degrees clockwise from north. NaN where there was never cloud."""
        return np.degrees(np.arctan2(self._mean(self._east_sum), self._mean(self._north_sum))) % 360

    def _mean(self, total: np.ndarray) -> np.ndarray:
        return total / np.where(self._count > 0, self._count, np.nan)
