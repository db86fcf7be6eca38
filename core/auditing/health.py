"""Channels that are dead, stuck or badly scaled."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..series.metrics import lag_of
from ..series.timeline import runs
from .windows import Window

GOOD, DEAD, STUCK, SCALED, UNRELATED, MISSING = "good", "dead", "stuck", "scaled", "unrelated", "missing"

# Faults are sought in blocks of time, against what three quarters of the live channels reach in the same block.
_BLOCK = 150  # seconds,
_BLOCK_SAMPLES = 5  # or this many samples if they last longer
_FEWEST_BLOCKS = 3  # in a row: a shorter stillness may be a gap between clouds
_MOST_CHANNELS = 0.25  # the quantile that three quarters reach
_DARK = 0.02  # share of the other channels' level below which one is dead
_LIT = 0.1  # share of the window's brightest level below which a block is too dark to judge
_RAMP_SECONDS = 20
_STILL = 0.001  # σ of ramps over the level: above a file's rounding, and below a pyranometer's between clouds
_CLOUDY = 0.01  # the same, which the others must reach for stillness to be a fault
_NEAR_TOP = 0.97  # a channel that stands still at this share of its highest value may be clipping,
_CLIPPED_DEPTH = 0.6  # unless the network falls below this share of its own highest,
_HIGH_TOP = 1.2  # or the channel's highest, over its usual level, is this many times the others'

_NEIGHBOURS = 8
SCALE_TOLERANCE = 1.2  # a gain further from 1 than this factor is flagged,
_USUAL_GAINS, _SCALED_SPREADS = 0.8, 3  # if it is also so many times as far as this share of the gains
_SAME_SIZE = np.log(1.05)  # levels this close may be those of one size of combiner,
_SIZE_SHARE = 0.05  # if this share of the channels have them,
_SIZE_COUNT = 5  # and at least this many


@dataclass(frozen=True, eq=False)
class Checked:
    """A window without its faults.

    Attributes
    ----------
    index : np.ndarray
        As (channels, samples), NaN where a channel is dead or stuck. Each channel is divided by its `level` and all
        by their mean, so that neither units nor string counts matter. [-]
    level : np.ndarray
        Each channel's mean over that of the network's median at the same times; NaN without values. [-]
    known, dead, stuck : np.ndarray
        For how long each channel has values, and is dead or stuck. [s]
    """

    index: np.ndarray
    level: np.ndarray
    known: np.ndarray
    dead: np.ndarray
    stuck: np.ndarray


def check(window: Window) -> Checked:
    """Find where the channels of a window are dead or stuck, and level the rest."""
    index = window.index()
    known = np.isfinite(index)
    dead, stuck = _faults(index, window.step)
    index[dead | stuck] = np.nan
    # The median of the channels' shapes, unlike that of their values, does not jump when a large one drops out.
    mean = _mean(index)
    network = quantile(index.T / np.where(mean > 0, mean, np.nan), 0.5)
    level = mean / _positive(_mean(np.where(np.isfinite(index), network, np.nan)))
    index /= _positive(level)[:, None]
    seconds = [(mask & known).sum(axis=1) * window.step for mask in (known, dead, stuck)]
    return Checked(index, level / _positive(quantile(level, 0.5)), *seconds)


def _faults(index: np.ndarray, step: float) -> tuple[np.ndarray, np.ndarray]:
    """Where channels are dead, and where they are stuck, as two masks like the index."""
    size, samples = max(round(_BLOCK / step), _BLOCK_SAMPLES), index.shape[1]
    count = samples // size
    if count < _FEWEST_BLOCKS:
        return np.zeros(index.shape, bool), np.zeros(index.shape, bool)
    blocks = index[:, : count * size].reshape(len(index), count, size)
    level = _mean(blocks)
    # The upper quartile still shows the sun when most of the plant is off.
    bright = quantile(level.T, 1 - _MOST_CHANNELS)
    is_lit = bright > _LIT * quantile(bright, 1)
    dark = level <= _DARK * bright
    dead = _lasting(dark, dark & is_lit)

    lag = min(lag_of(_RAMP_SECONDS, step), size // 4)
    ramps = blocks[..., lag:] - blocks[..., :-lag]
    # σ leaves out the steady drift of a frozen reading that was divided by the clear sky.
    rough = np.sqrt(_mean((ramps - _mean(ramps)[..., None]) ** 2)) / _positive(np.where(dark, np.nan, level))
    still, is_cloudy = rough < _STILL, quantile(rough.T, _MOST_CHANNELS) > _CLOUDY
    top = _positive(quantile(index, 1))[:, None]
    network = quantile((np.fmin.reduce(blocks, axis=2) / top).T, 0.5)
    headroom = top[:, 0] / _positive(quantile(level / _positive(bright), 0.5))
    is_low_top = headroom < _HIGH_TOP * quantile(headroom, 0.5)
    may_clip = (level > _NEAR_TOP * top) & (network > _CLIPPED_DEPTH) & is_low_top[:, None]
    stuck = _lasting(still, still & is_cloudy & ~may_clip)
    return _widened(dead, size, samples), _widened(stuck, size, samples)


def _lasting(suspect: np.ndarray, telling: np.ndarray) -> np.ndarray:
    """The runs of suspect blocks that hold enough telling ones; both are (channels, blocks)."""
    found = np.zeros_like(suspect)
    for channel in np.flatnonzero(telling.sum(axis=1) >= _FEWEST_BLOCKS):
        for start, stop in runs(suspect[channel]):
            found[channel, start:stop] = telling[channel, start:stop].sum() >= _FEWEST_BLOCKS
    return found


def _widened(blocks: np.ndarray, size: int, samples: int) -> np.ndarray:
    """A mask of blocks as one of samples, with the blocks beside them, in which the fault starts and ends."""
    wide = blocks.copy()
    wide[:, 1:] |= blocks[:, :-1]
    wide[:, :-1] |= blocks[:, 1:]
    return wide[:, np.minimum(np.arange(samples) // size, blocks.shape[1] - 1)]


def gains(levels: np.ndarray, xy: np.ndarray) -> np.ndarray:
    """Each channel's level over the median of its nearest neighbours', as the median over the windows.

    Parameters
    ----------
    levels : np.ndarray
        As (windows, channels), NaN where unknown. [-]
    xy : np.ndarray
        Where the channels fit, as (channels, 2). [m]

    Returns
    -------
    np.ndarray
        NaN for a channel without a level. [-]
    """
    live = np.flatnonzero(np.isfinite(levels).any(axis=0))
    gain = np.full(len(xy), np.nan)
    if len(live) > 1:
        distance = np.hypot(*(xy[live, None] - xy[live]).transpose(2, 0, 1))
        np.fill_diagonal(distance, np.inf)
        nearest = live[np.argsort(distance, axis=1, kind="stable")[:, : min(_NEIGHBOURS, len(live) - 1)]]
        gain[live] = quantile((levels[:, live] / quantile(levels[:, nearest], 0.5)).T, 0.5)
    return gain


def badly_scaled(gain: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Which `gains` stand out. A level that many channels share is taken for another number of strings."""
    log, level = np.log(gain), np.log(quantile(levels.T, 0.5))
    alike = (np.abs(level[:, None] - level) < _SAME_SIZE).sum(axis=1)
    is_rare = alike < max(_SIZE_COUNT, _SIZE_SHARE * np.isfinite(log).sum())
    return (np.abs(log) > np.log(tolerance(gain))) & is_rare


def tolerance(gain: np.ndarray) -> float:
    """The factor by which a gain may differ from 1: SCALE_TOLERANCE, or more if the channels differ widely."""
    return float(np.fmax(SCALE_TOLERANCE, np.exp(_SCALED_SPREADS * quantile(np.abs(np.log(gain)), _USUAL_GAINS))))


def quantile(values: np.ndarray, share: float) -> np.ndarray:
    """A quantile along the last axis, without NaN. Unlike numpy's it is quick, and silent where all are NaN."""
    if not values.shape[-1]:
        return np.full(values.shape[:-1], np.nan)
    ordered, at = np.sort(values), share * np.maximum(np.isfinite(values).sum(axis=-1, keepdims=True) - 1, 0)
    below, above = (np.take_along_axis(ordered, side(at).astype(int), -1) for side in (np.floor, np.ceil))
    return (below + (above - below) * (at % 1))[..., 0]


def _mean(values: np.ndarray) -> np.ndarray:
    """The mean along the last axis, without NaN; NaN where all are."""
    return np.nansum(values, axis=-1) / _positive(np.isfinite(values).sum(axis=-1))


def _positive(values: np.ndarray) -> np.ndarray:
    """The values, with NaN for those that cannot be divided by."""
    return np.where(values > 0, values, np.nan)
