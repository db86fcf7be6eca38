"""Equally likely plant series: the unified mean, plus seeded noise for what the sensors cannot tell."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from scipy import ndimage

from ..errors import InputError
from ..limits import MOST_ENSEMBLE_VALUES
from ..progress import SILENT, Progress
from ..series.filtering import filter_channels
from ..series.kernel import Kernel
from ..series.spectra import power_spectrum
from . import unified
from .misses import LocalDrift, changing, missed_power
from .predict import Setup

FEWEST_MEMBERS = 9  # whose range holds the truth 80 % of the time

_LOCAL_SECONDS = 600  # the whole width of the window in which the error's size is judged
_SENSORS_AVERAGED = 4  # at most; each costs a pass over the record
_SIZE_DOUBT = 0.3  # σ of the logarithm of the error's true size over the judged one; it gives the errors' heavy tails
_DRIFT_SECONDS = 3600  # for about so long, a place keeps reading high or low


def draw_members(
    setup: Setup, index: np.ndarray, step: float, members: int, seed: int, progress: Progress = SILENT
) -> np.ndarray:
    """Draw plant series that are equally likely, given the sensors: the mean, missed clouds, and a slow drift.

    Parameters
    ----------
    setup : Setup
        Of a unified model.
    index : ndarray (sensors, samples)
        The clear-sky index of every sensor offered, NaN in gaps. [-]
    step : float
        The record's time step. [s]
    members : int
        How many series to draw.
    seed : int
        The same seed gives the same series.
    progress : Progress
        Receives the share done, and may cancel.

    Returns
    -------
    ndarray (members, samples)
        The plant's clear-sky index, never negative. [-]

    Notes
    -----
    Derived in docs/models.md, "The ensemble".
    """
    if not 1 <= members <= MOST_ENSEMBLE_VALUES // index.shape[1]:
        raise InputError(
            f"An ensemble of {index.shape[1]:,} samples can have 1 to {MOST_ENSEMBLE_VALUES // index.shape[1]:,} "
            f"members, not {members}. Ask for fewer, or choose a shorter period.",
            "members",
        )
    mean, cloud_sigma, drift_sigma = mean_and_spread(setup, index, step, progress.part(0, 0.1))
    kernel = _noise_kernel(setup, index[setup.used], step)
    drift, size = _SlowNoise(len(mean), _DRIFT_SECONDS / step), _SlowNoise(len(mean), _LOCAL_SECONDS / step)
    rng, margin = np.random.default_rng(seed), kernel.taps.shape[1]
    drawn, noise = np.empty((members, len(mean)), np.float32), np.empty(len(mean))
    for member in progress.part(0.2, 1).each(range(members)):
        kernel.apply([rng.standard_normal(len(mean) + 2 * margin)], margin, noise, mirrored=False)
        error = cloud_sigma * noise + drift_sigma * drift.draw(rng)
        error *= np.exp(_SIZE_DOUBT * size.draw(rng) - _SIZE_DOUBT**2)  # whose mean square is 1
        drawn[member] = np.maximum(mean + error, 0)
    return drawn


def mean_and_spread(
    setup: Setup, index: np.ndarray, step: float, progress: Progress = SILENT
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """At each instant: the members' mean, and their σ from missed clouds and from drift. As for `draw_members`. [-]"""
    mean, chosen = replace(setup, model=unified.UNIFIED_MEAN).predict(index, step, progress), index[setup.used]
    return mean, _cloud_sigma(setup, chosen, step), mean * _drift_share(setup, chosen, step)


def band_of(members: np.ndarray, share: float) -> np.ndarray:
    """The edges between which the truth lies for a share of the time, if it is like one more member.

    It falls below the k-th of n members with the chance k/(n + 1). Plain quantiles ignore that, so their P10 and P90
    of 50 members hold 77 %, and of 10 members 65 %. Too few members for the share give their whole range.

    Parameters
    ----------
    members : ndarray (members, samples)
        Their order is changed in place.
    share : float
        Such as 0.8 for P10 and P90. [-]

    Returns
    -------
    ndarray (2, samples)
        The lower and the upper edge.
    """
    count = len(members)
    half = min(share * (count + 1) / max(count - 1, 1), 1) / 2
    return np.quantile(members, [0.5 - half, 0.5 + half], axis=0, overwrite_input=True)


class _SlowNoise:
    """Gaussian noise of unit variance, which blends independent draws that are `spacing` samples apart."""

    def __init__(self, samples: int, spacing: float) -> None:
        position = np.arange(samples) / max(spacing, 1)
        self._before = position.astype(np.int32)
        angle = (np.pi / 2 * (position - self._before)).astype(np.float32)
        self._fading, self._rising = np.cos(angle), np.sin(angle)

    def draw(self, rng: np.random.Generator) -> np.ndarray:
        draws = rng.standard_normal(self._before[-1] + 2).astype(np.float32)
        return draws[self._before] * self._fading + draws[1:][self._before] * self._rising


def _noise_kernel(setup: Setup, index: np.ndarray, step: float) -> Kernel:
    """The filter that gives white noise the spectrum of the missed clouds, and keeps its variance."""
    scene = setup.scene
    grid = unified.UNIFIED.grid(scene, step)
    most_complete = index[np.isnan(index).sum(axis=1).argmin()]
    frequencies, power = power_spectrum(most_complete, step)
    power = np.interp(grid.frequencies, frequencies, power)
    error_power = missed_power(scene, grid, scene.tuning) * power
    # The model takes slow swings for clouds so large that no sensor misses them. But they are also chance runs of small
    # clouds, so measured errors have as much power there as at their peak.
    peak = error_power.argmax()
    error_power[:peak] = error_power[peak]
    # What changing clouds add to that goes into slow swings: it widens the band, and leaves the model's ramps.
    added = missed_power(scene, grid, changing(scene.tuning, scene.motion)) @ power - error_power.sum()
    slow = np.exp(-grid.frequencies * _DRIFT_SECONDS)
    error_power += max(added, 0) * slow / (slow.sum() - 0.5)  # 0 Hz is half a band
    # The tiny floor leaves a filter to normalise where there is no error at all.
    kernel = Kernel.of(np.sqrt(error_power + 1e-20)[None], grid)
    return replace(kernel, taps=kernel.taps / np.linalg.norm(kernel.taps))


def _drift_share(setup: Setup, index: np.ndarray, step: float) -> np.ndarray:
    """σ of the error that does not come from clouds, as a share of the index. It grows when sensors drop out."""

    drift = LocalDrift(setup.scene.plant, setup.scene.sensors)

    @lru_cache(maxsize=256)
    def scaled_mean(channels: tuple[int, ...]) -> Kernel:
        share = np.sqrt(drift.variance(channels))
        return Kernel(np.full((len(channels), 1), share / len(channels)), 0)

    ones = np.where(np.isnan(index), index, 1)
    return filter_channels(ones, step, lambda period, channels: scaled_mean(channels))


def _cloud_sigma(setup: Setup, index: np.ndarray, step: float) -> np.ndarray:
    """σ of the missed clouds around each instant: the sensors' own swings, passed through the gain that is missed."""

    @lru_cache(maxsize=256)
    def shared_kernel(period: int, channels: tuple[int, ...]) -> Kernel:
        scene = setup.scene_in(setup.schedule.motions[period], channels)
        grid = unified.UNIFIED.grid(scene, step)
        missed = missed_power(scene, grid, changing(scene.tuning, scene.motion))
        return Kernel.of(np.sqrt(missed)[None], grid)

    def of_one_sensor(row: int, period: int, channels: tuple[int, ...]) -> Kernel:
        kernel = shared_kernel(period, channels)
        taps = np.zeros((len(channels), kernel.taps.shape[1]))
        taps[row % len(channels)] = kernel.taps[0]
        return replace(kernel, taps=taps)

    swings = [
        filter_channels(index, step, partial(of_one_sensor, row), period_starts=setup.schedule.starts)
        for row in range(min(len(index), _SENSORS_AVERAGED))
    ]
    power, known = np.mean(np.square(swings), axis=0), ~np.isnan(swings[0])
    width = max(round(_LOCAL_SECONDS / step / 2), 1)
    sums = np.array([np.where(known, power, 0), known])
    # Two moving averages make a triangular window. Dividing by the averaged `known` leaves the gaps out.
    for _ in range(2):
        sums = ndimage.uniform_filter1d(sums, width)
    return np.sqrt(np.maximum(sums[0], 0) / np.maximum(sums[1], 1e-6))
