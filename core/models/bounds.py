"""Keeps the estimate of a point between shade and sun, without losing its mean or its swings.

A linear inverse gives a point the right variance, but spreads it evenly about the plant's index, while a real point
goes between two states: diffuse light alone, and sun with the light of bright clouds. The bounds come from the plant's
own record nearby, so they need no sun and follow its level. docs/models.md derives them, in "From plant to point".
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..series.timeline import runs

# Diffuse light comes from the whole sky, so it differs little over a plant, and so does the glow of bright clouds.
_DARKER = 0.8  # a point's shade may be this share of the plant's darkest
_DIFFUSE = 0.2  # or this share of its brightest: a plant that is never all in shade does not show the diffuse light
_BRIGHTER = 1.15  # a cloud's edge may lift a point so far above the plant's brightest
# A plant that is never all in sun does not show the sun's level, which the point's variance then has to tell.
_TWO_STATE = 0.5  # a point has about this share of the variance of jumps between the bounds themselves

_SKY_SECONDS = 1800  # the plant's darkest and brightest are taken over this long, in which many clouds pass
_LOCAL_SECONDS = 300  # the mean and the swings are kept over about this long
_ACTIVE_SECONDS = 30  # the mean is mended only where the point swings, to within about this long
_KNEE = 0.1  # of the range between the bounds: values are bent only this near to one
_ROUNDS = 6
_MOST_BOOST = 2.0  # of the swings, to make up for the bending
_PIECE = 2**17  # samples worked on at once, which bounds the memory
_NEGLIGIBLE = 1e-6  # of the plant's level; it keeps calm spells from dividing by 0


@dataclass(frozen=True, eq=False)
class Bounds:
    """A point's `floor` and `ceiling` at each sample. Between `low_knee` and `high_knee` it is left alone. [-]"""

    floor: np.ndarray
    low_knee: np.ndarray
    high_knee: np.ndarray
    ceiling: np.ndarray

    @classmethod
    def of(cls, point: np.ndarray, plant: np.ndarray, step: float) -> Bounds:
        """The bounds of a linear estimate, from the plant's index. Both are NaN in gaps, and `step` is in seconds."""
        known = np.isfinite(plant)
        cover = np.maximum(_local(known.astype(float), step), _NEGLIGIBLE)

        def mean(values: np.ndarray) -> np.ndarray:
            return _local(np.where(known, values, 0), step) / cover

        width = _samples(_SKY_SECONDS, step) + 2 * _samples(_LOCAL_SECONDS, step) - 2
        darkest = mean(ndimage.minimum_filter1d(np.where(known, np.maximum(plant, 0), np.inf), width))
        brightest = mean(ndimage.maximum_filter1d(np.where(known, plant, 0), width))
        floor = np.maximum(np.minimum(_DARKER * darkest, _DIFFUSE * brightest), 0)
        # Between two bounds, a variance is at most (ceiling − mean) · (mean − floor), which two states reach.
        level = mean(plant)
        variance = mean(point**2) - mean(point) ** 2
        needed = level + _ratio(variance, _TWO_STATE * (level - floor))
        # The plant is taken to miss full sun by no more than it misses full shade.
        highest = brightest + darkest - floor
        ceiling = np.maximum(_BRIGHTER * brightest, np.minimum(needed, highest))
        knee = _KNEE * (ceiling - floor)
        return cls(floor, np.minimum(darkest, floor + knee), np.maximum(brightest, ceiling - knee), ceiling)

    def under(self, most: np.ndarray | None, piece: slice) -> Bounds:
        """The same under this piece of a hard limit, if there is one. Values may lie flat against it."""
        if most is None:
            return self
        levels = self.floor, self.low_knee, self.high_knee, self.ceiling
        return Bounds(*(np.fmin(each, most[piece]) for each in levels))

    def bent(self, values: np.ndarray) -> np.ndarray:
        """The values, of which those beyond a knee approach the bound and never reach it, so that none go flat."""
        over, under = np.maximum(values - self.high_knee, 0), np.maximum(self.low_knee - values, 0)
        lowered = _ratio(over**2, over + self.ceiling - self.high_knee)
        return np.maximum(values - lowered + _ratio(under**2, under + self.low_knee - self.floor), 0)


def bounded(
    point: np.ndarray, plant: np.ndarray, step: float, keep_swings: bool, most: np.ndarray | None = None
) -> np.ndarray:
    """A linear estimate of a point, bent into its bounds with the same local mean.

    Parameters
    ----------
    point : ndarray
        The estimate, which may be negative. [-]
    plant : ndarray
        The plant's clear-sky index, NaN in gaps. [-]
    step : float
        The record's time step. [s]
    keep_swings : bool
        Whether the point's swings about the plant are enlarged by as much as the bending takes from them.
    most : ndarray, optional
        The index at which the inverters clip, if they do. [-]

    Returns
    -------
    ndarray
        Each value depends only on the record within about an hour of it. [-]
    """
    result = point.copy()
    for read, inner in _pieces(plant, step):
        own, whole = point[read].astype(float), plant[read].astype(float)
        bounds = Bounds.of(own, whole, step).under(most, read)
        result[read][inner] = _bounded_piece(own, whole, bounds, step, keep_swings)[inner]
    return result


def excess(point: np.ndarray, plant: np.ndarray, step: float, most: np.ndarray | None = None) -> np.ndarray:
    """How far a linear estimate is above its ceiling (+) or below its floor (−). The arguments are `bounded`'s. [-]"""
    result = np.full_like(point, np.nan)
    for read, inner in _pieces(plant, step):
        bounds = Bounds.of(point[read].astype(float), plant[read].astype(float), step).under(most, read)
        result[read][inner] = (point[read] - np.clip(point[read], bounds.floor, bounds.ceiling))[inner]
    return result


def _bounded_piece(point: np.ndarray, plant: np.ndarray, bounds: Bounds, step: float, keep_swings: bool) -> np.ndarray:
    """Bends, measures the mean and the swings that this cost, adds them to what is bent, and so again."""
    known = np.isfinite(plant)

    def local(values: np.ndarray, seconds: float = _LOCAL_SECONDS) -> np.ndarray:
        return _local(np.where(known, values, 0), step, seconds)

    swing, calm = point - plant, _NEGLIGIBLE * np.nanmax(plant)
    wanted, activity = local(swing**2) + calm**2, local(np.abs(swing), _ACTIVE_SECONDS)
    usual_activity = local(activity) + calm
    # Bending takes most where the plant itself is bright or dark, which would narrow the point's slow swings.
    departure = plant - _ratio(local(plant), local(np.ones(len(plant))))
    usual_leverage = local(activity * departure**2) + calm**3
    boost, shift, stretch, result = np.ones(len(plant)), np.zeros(len(plant)), np.zeros(len(plant)), bounds.bent(point)
    for _ in range(_ROUNDS):
        if keep_swings:
            shortfall = _ratio(np.maximum(wanted, 0), local((result - plant) ** 2) + calm**2)
            boost = np.clip(boost * np.sqrt(shortfall), 1, _MOST_BOOST)
            stretch += _ratio(local((point - result) * departure), usual_leverage)
        shift += _ratio(local(point - result), usual_activity)
        result = bounds.bent(plant + boost * swing + (shift + stretch * departure) * activity)
    return result


def _pieces(plant: np.ndarray, step: float) -> Iterator[tuple[slice, slice]]:
    """Stretches to read, and within each the part whose result is the same as if all had been read."""
    margin = _samples(_SKY_SECONDS, step) + (_ROUNDS + 4) * _samples(_LOCAL_SECONDS, step)
    spells = runs(np.isfinite(plant))
    if not len(spells):
        return
    nights = np.flatnonzero(spells[1:, 0] - spells[:-1, 1] > margin)
    length = max(_PIECE, 4 * margin)
    for first, last in zip(spells[np.append(0, nights + 1), 0], spells[np.append(nights, -1), 1]):
        for start in range(first, last, length):
            read = slice(max(start - margin, first), min(start + length + margin, last))
            yield read, slice(start - read.start, start - read.start + length)


def _samples(seconds: float, step: float) -> int:
    """The odd number of samples, three at least, that last about so long."""
    return 2 * max(int(seconds / step / 2), 1) + 1


def _local(values: np.ndarray, step: float, seconds: float = _LOCAL_SECONDS) -> np.ndarray:
    """The mean under a triangle that reaches `seconds` either way, with zeros beyond the ends."""
    width = _samples(seconds, step)
    once = ndimage.uniform_filter1d(np.pad(values, width), width)
    return ndimage.uniform_filter1d(once, width)[width:-width]


def _ratio(numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
    """The quotient, and 0 where the denominator is not positive."""
    return np.divide(numerator, denominator, out=np.zeros(len(numerator)), where=denominator > 0)
