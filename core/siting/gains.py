"""What a choice of place or layout gains over a plain one, under each of many conditions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .conditions import Conditions

NO_GAIN = 1.0  # %; a gain or a loss smaller than this is within the model's error
WORTH_MOVING = 0.5  # points of gain, for which the best choice for the given wind is given up


def gain_of(relative_variance: np.ndarray | float) -> np.ndarray:
    """By how many % the ramps' σ is below a plain choice's, from their variance over that choice's."""
    return 100 * (1 - np.sqrt(np.maximum(relative_variance, 0)))


@dataclass(frozen=True, eq=False)
class Gains:
    """One choice beside a plain one. A gain is the % by which its ramps' σ is smaller; a negative one is a loss.

    Attributes
    ----------
    conditions : Conditions
        The winds and intervals.
    variance, reference : ndarray
        Of the choice's ramps and of the plain choice's under each condition, as shares of a point's. [-]
    """

    conditions: Conditions
    variance: np.ndarray
    reference: np.ndarray

    @property
    def each(self) -> np.ndarray:
        """The gain under each condition. [%]"""
        return gain_of(self.variance / self.reference)

    @property
    def sigma(self) -> np.ndarray:
        """The ramps' σ under each condition. [% of clear-sky output]"""
        return 100 * self.conditions.table["point_sigma"].to_numpy() * np.sqrt(np.maximum(self.variance, 0))

    @property
    def counted(self) -> np.ndarray:
        """Which conditions have any weight. Other winds have none beside a motion table that is a climate."""
        return self.conditions.table["weight"].to_numpy() > 0

    @property
    def given(self) -> float:
        """The gain under the given wind and interval. [%]"""
        return float(self.each[0])

    @property
    def mean(self) -> float:
        """The gain of the weighted mean of variance / reference, by which a choice is recommended. [%]"""
        return float(gain_of(np.average(self.variance / self.reference, weights=self.conditions.table["weight"])))

    @property
    def worst(self) -> int:
        """The row of the counted condition with the least gain."""
        return int(np.where(self.counted, self.each, np.inf).argmin())

    @property
    def least(self) -> float:
        """The gain under that condition. [%]"""
        return float(self.each[self.worst])

    @property
    def summary(self) -> dict[str, float]:
        """The given, mean and least gains, under the names that layers and figures use."""
        return {"gain_percent": self.given, "mean_gain_percent": self.mean, "least_gain_percent": self.least}

    def holds_up_beside(self, other: Gains) -> bool:
        """Whether too little is won, on average and at worst, by taking the `other` choice instead."""
        return other.mean <= self.mean or max(other.mean - self.mean, other.least - self.least) < WORTH_MOVING
