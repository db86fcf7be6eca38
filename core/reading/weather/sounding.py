"""One balloon's profile, whatever file it came from."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...weather.cloud_layer import CloudLayer, cloud_layer, standard_height

COLUMNS = ["height", "humidity", "speed", "from"]


class Sounding(NamedTuple):
    """One balloon's profile.

    Attributes
    ----------
    time : pandas.Timestamp or None
    levels : pandas.DataFrame
        Columns "height" [m], "humidity" [%], and the wind's "speed" [m/s] and the bearing it comes "from" [°].
    ground : float, optional
        The height of the ground on the same scale, if the file tells it. [m]
    """

    time: pd.Timestamp | None
    levels: pd.DataFrame
    ground: float | None = None

    def clouds(self, ground: float | None) -> CloudLayer:
        """Find the cloud layer and its wind.

        Parameters
        ----------
        ground : float or None
            The height of the ground. Without it, the file's is used, or else the lowest level. [m]

        Returns
        -------
        CloudLayer
            NaN if no level has a wind.
        """
        # In numpy, because a station's whole archive has tens of thousands of profiles.
        levels = self.levels.to_numpy(float).T[[self.levels.columns.get_loc(name) for name in COLUMNS]]
        height, humidity, speed, _ = levels
        levels = levels[:, np.isfinite(height) & (np.isfinite(humidity) | np.isfinite(speed))]
        height, humidity, speed, bearing = levels[:, levels[0].argsort(kind="stable")]
        windy = np.isfinite(speed + bearing)
        if not windy.any():
            return CloudLayer(*np.full(4, np.nan))
        # Humidity and wind are often reported at different levels.
        east, north = (
            np.interp(height, height[windy], (-speed * part(np.radians(bearing)))[windy], np.nan, np.nan)
            for part in (np.sin, np.cos)
        )
        floor = next(each for each in (ground, self.ground, height[0]) if each is not None)
        return cloud_layer(height - floor, humidity, east, north)


def filled_heights(height: np.ndarray, hectopascals: np.ndarray) -> np.ndarray:
    """Fill missing heights [m] from pressure by the standard atmosphere, shifted to agree with the known heights."""
    guess = standard_height(hectopascals)
    known = np.flatnonzero(np.isfinite(height + guess))
    known = known[guess[known].argsort()]
    offset = np.interp(guess, guess[known], (height - guess)[known]) if len(known) else 0
    return np.where(np.isnan(height), guess + offset, height)
