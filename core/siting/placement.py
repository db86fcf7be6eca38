"""Where sensors tell most of a plant."""

from __future__ import annotations

import numpy as np

from ..geometry.plant import Plant
from ..models.coherence import delay_and_decay
from ..models.covariance import Climate, Weather
from ..progress import SILENT, Progress

_BAND = 0.2  # in logarithm of frequency
_PATCHES = 300
_NOISE = 0.002  # of a sensor's power


def place_sensors(
    climate: Climate, step: float, plant: Plant, candidates: np.ndarray, count: int, progress: Progress = SILENT
) -> tuple[list[int], list[float]]:
    """Candidates in the order to install them, and the RMSE of the plant's index expected after each.

    `climate` is of ramps over one `step`. Each sensor is the one that most reduces the error left by those before
    it, which at each frequency is a step of a pivoted Cholesky factorisation.
    """
    patches = plant.patches
    if len(patches.xy) > _PATCHES:
        patches = patches.merged(
            np.sqrt(plant.area / _PATCHES) if plant.area else np.ptp(patches.xy, axis=0).max() / np.sqrt(_PATCHES)
        )
    bands = [(weather, *_index_spectrum(weather, climate.sigma, step)) for weather in climate.weathers]

    def coherence(apart: np.ndarray, side: np.ndarray | float = 0.0) -> np.ndarray:
        """C as (every band of every weather, …)."""
        rows = []
        for weather, frequencies, _ in bands:
            delay, decay = (
                np.multiply.outer(frequencies, each).astype(np.float32)
                for each in delay_and_decay(apart, weather.motion, climate.tuning, side)
            )
            rows.append(np.exp(-np.minimum(decay, 30)) * (np.cos(2 * np.pi * delay) - 1j * np.sin(2 * np.pi * delay)))
        return np.concatenate(rows)

    power, weights = np.concatenate([power for *_, power in bands]), patches.weight.astype(np.complex64)
    shared = np.array(
        [coherence(patches.xy - place, patches.side) @ weights for place in progress.each(list(candidates))], complex
    ).T
    left = sum(
        w * (coherence(patches.xy - place, 2**0.5 * patches.side) @ weights).real
        for w, place in zip(patches.weight, patches.xy)
    )
    own, errors = np.full(shared.shape, 1 + _NOISE), []
    factors: list[np.ndarray] = []
    chosen: list[int] = []
    for _ in range(count):
        gain = power @ (np.abs(shared) ** 2 / own)
        gain[chosen] = -1
        best = int(gain.argmax())
        column = coherence(candidates[best] - candidates).astype(complex)
        column[:, best] += _NOISE
        column -= sum(factor * factor[:, [best]].conj() for factor in factors)
        factors.append(column / np.sqrt(own[:, [best]]))
        explained = shared[:, [best]] / np.sqrt(own[:, [best]])
        left, shared = left - np.abs(explained[:, 0]) ** 2, shared - explained * factors[-1]
        own = np.maximum(own - np.abs(factors[-1]) ** 2, 1e-9)
        chosen.append(best)
        errors.append(float(np.sqrt(power @ np.maximum(left, 0))))
    return chosen, errors


def _index_spectrum(weather: Weather, sigma: float, step: float) -> tuple[np.ndarray, np.ndarray]:
    """The index's own variance in wide bands, from that of its ramps."""
    frequencies, share = weather.frequencies[1:], weather.share[1:]
    power = sigma**2 * share / (2 * np.sin(np.pi * frequencies * step)) ** 2 + 1e-30
    band = np.unique(np.log(frequencies) // _BAND, return_inverse=True)[1]
    return np.bincount(band, power * frequencies) / np.bincount(band, power), np.bincount(band, power)
