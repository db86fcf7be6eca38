"""The level that holds the clouds."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

CLOUDY = 90.0  # % relative humidity
_FOG = 100.0  # metres above ground: saturated air below it casts no moving shadows


class CloudLayer(NamedTuple):
    """Height is above ground and the wind in m/s; all but the humidity are NaN where there is no cloud."""

    height: np.ndarray
    humidity: np.ndarray
    east: np.ndarray
    north: np.ndarray


def cloud_layer(height: np.ndarray, humidity: np.ndarray, east: np.ndarray, north: np.ndarray) -> CloudLayer:
    """The most humid level if it is over 90 %, the lowest on a tie. Levels run along the first axis."""
    usable = np.where((height >= _FOG) & np.isfinite(humidity + east + north), humidity, -1)
    highest = usable.max(axis=0)
    level = np.where(usable == highest, height, np.inf).argmin(axis=0)[None]
    height, east, north = (
        np.where(highest > CLOUDY, np.take_along_axis(each, level, 0)[0], np.nan) for each in (height, east, north)
    )
    return CloudLayer(height, np.where(highest < 0, np.nan, highest), east, north)


def standard_height(hectopascals: np.ndarray) -> np.ndarray:
    """Metres above sea level in the standard atmosphere."""
    return 44_331 * (1 - (hectopascals / 1013.25) ** 0.1903)
