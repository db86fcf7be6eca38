"""How far a smoothed record's figures lie from a measured plant's. docs/validation.md, "Decisions", has the method."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

# Each error is the half-width, in logarithm, of the range that held the measured figure about four times in five.
# What a longer record does not remove, by model: of the hardest ramp, and of the violations and the battery's energy.
# A long record is sized by its most broken day, on which `unified` was 10 % low, give or take 4 % by sensor.
_LASTING = {
    "unified": (0.14, 0.2),
    "unified-mean": (0.3, 0.6),
    "cam": (0.2, 0.3),
    "wvm": (0.2, 0.3),
    "marcos": (0.4, 0.8),
}
_UNMEASURED = max(_LASTING.values())  # a model that is not listed counts as the worst of those that are
CHANCE_OF_AN_HOUR = 0.1  # of the hardest ramp, from one sensor and one hour of `ramping_hours`

_INTERVAL = 60  # seconds, of the ramps that say how much a record shows
_SAMPLING = 15  # seconds between those ramps; more often would only cost memory


@dataclass(frozen=True)
class ModelError:
    """The error of a model on one record. Each part is a half-width in logarithm, so 0.1 is about 10 %.

    Attributes
    ----------
    lasting : float
        Of the hardest ramp, because the site's clouds are not quite the model's. [-]
    chance : float
        Of the hardest ramp, because the sensors happened to see other clouds than the plant did. [-]
    counts : float
        Of the violations and the battery's energy, beyond what follows from the ramps' size. [-]
    """

    lasting: float
    chance: float
    counts: float

    @classmethod
    def of(cls, model: str, indices: np.ndarray, step: float, dim: np.ndarray | None = None) -> ModelError:
        """The error to expect of a model, whose chance part falls as 1/√(ramping hours × independent sensors).

        Parameters
        ----------
        model : str
            The model's name.
        indices : ndarray (sensors, samples)
            The clear-sky index of the reference sensors, NaN in gaps. [-]
        step : float
            The record's time step. [s]
        dim : ndarray of bool, optional
            Where the sun is too low for ramps to count.
        """
        every = max(int(_SAMPLING / step), 1)
        lag = max(round(_INTERVAL / (step * every)), 1)
        thinned = indices[:, ::every].astype(float)
        if dim is not None:
            thinned[:, dim[::every]] = np.nan
        ramps = thinned[:, lag:] - thinned[:, :-lag]
        # The other models only average their sensors' predictions, which smooths twice and is no gain.
        sensors = independent_sensors(ramps) if model == "unified" else 1
        evidence = ramping_hours(ramps, step * every) * sensors
        lasting, counts = _LASTING.get(model, _UNMEASURED)
        return cls(lasting, CHANCE_OF_AN_HOUR / math.sqrt(evidence), counts)

    @property
    def ramp(self) -> float:
        """The whole error of the hardest ramp. [-]"""
        return math.hypot(self.lasting, self.chance)


def ramping_hours(ramps: np.ndarray, step: float) -> float:
    """How long ramps of one size would last that had a sensor's sums of squares and fourth powers, (Σr²)²/Σr⁴.

    A clear day with one cloud counts as a few minutes, and an hour of broken cloud as about a quarter of an hour.

    Parameters
    ----------
    ramps : ndarray (sensors, samples)
        NaN where unknown. The sensor that shows most decides. [-]
    step : float
        The time between them. [s]

    Returns
    -------
    float
        At least one ramp's interval; infinite if nothing ramps, since then no cloud can have been missed. [h]
    """
    squares = np.nan_to_num(ramps) ** 2
    squares = squares[squares.any(axis=1)]
    if not len(squares):
        return math.inf
    samples = (squares.sum(axis=1) ** 2 / (squares**2).sum(axis=1)).max()
    return max(float(samples) * step, _INTERVAL) / 3600


def independent_sensors(ramps: np.ndarray) -> float:
    """How many unrelated sensors these are worth: the mean square of their ramps over that of their mean's.

    Parameters
    ----------
    ramps : ndarray (sensors, samples)
        NaN where unknown. [-]

    Returns
    -------
    float
        From 1, for sensors side by side or never working together, to their number. [-]
    """
    working = np.maximum(np.isfinite(ramps).sum(axis=0), 1)
    each = (np.nansum(ramps**2, axis=0) / working).sum()
    together = ((np.nansum(ramps, axis=0) / working) ** 2).sum()
    return float(np.clip(each / together, 1, len(ramps))) if together else 1.0
