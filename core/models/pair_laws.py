"""Published laws for the correlation of two places d metres apart, over a time scale in seconds."""

from __future__ import annotations

import numpy as np


def lave(distance: np.ndarray, seconds: float, a: float) -> np.ndarray:
    """Lave and Kleissl (2013), for wavelet modes."""
    return np.exp(-distance / (a * seconds))


def hoff(distance: np.ndarray, seconds: float, speed: float) -> np.ndarray:
    """Hoff and Perez, for ramps."""
    return 1 / (1 + distance / (speed * seconds))


def perez(distance: np.ndarray, seconds: float, speed: float) -> np.ndarray:
    """For ramps. The coefficients 0.2 and 1.5 are unconfirmed: we have no legible copy of their source."""
    return np.exp(distance * np.log(0.2) / (1.5 * speed * seconds))
