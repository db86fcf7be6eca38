"""Where sensors tell most of a plant."""

from __future__ import annotations

import numpy as np

from ..geometry.plant import Plant
from ..models.coherence import delay_and_decay
from ..models.covariance import Climate, Weather
from ..models.misses import LocalDrift, changing
from ..progress import SILENT, Progress

_BAND = 0.2  # the width of a band, in logarithm of frequency
_PATCHES = 300  # a plant of more is merged to about so many
_DIRECTIONS = 18  # that are tried where the direction is unknown; the time taken grows with them
_NOISE = 0.002  # a sensor's own noise, as a share of its power; a second sensor at one place thus adds little
_LARGEST_DECAY = 30  # keeps exp() clear of slow, subnormal floats


def place_sensors(
    climate: Climate,
    step: float,
    level: float,
    plant: Plant,
    candidates: np.ndarray,
    count: int,
    progress: Progress = SILENT,
) -> tuple[list[int], list[float]]:
    """Choose, one after another, the places where a sensor most reduces the error of the plant's estimated index.

    At each frequency, adding a sensor is one step of a pivoted Cholesky factorisation. The error counts clouds that
    change as they go and places that read high or low; without them the sensors would all stand in one line.

    Parameters
    ----------
    climate : Climate
        The site's ramps over one `step`.
    step : float
        Time between samples. [s]
    level : float
        The root mean square of the clear-sky index. [-]
    plant : Plant
        The plant to be estimated.
    candidates : np.ndarray
        Possible places as (places, 2), east and north. [m]
    count : int
        The number of sensors, at most that of the candidates.
    progress : Progress
        Told how far the work is, and able to cancel it.

    Returns
    -------
    chosen : list[int]
        Rows of `candidates`, in the order to install them.
    errors : list[float]
        The expected RMSE of the plant's clear-sky index after each. [-]

    References
    ----------
    docs/methods.md, "Placing sensors".
    """
    patches = plant.patches
    if len(patches.xy) > _PATCHES:
        if plant.area:
            patches = patches.merged(np.sqrt(plant.area / _PATCHES))
        else:
            patches = patches.merged(np.ptp(patches.xy, axis=0).max() / np.sqrt(_PATCHES))
    bands = [
        (weather, *_index_spectrum(weather, climate.sigma, step)) for weather in climate.directed_weathers(_DIRECTIONS)
    ]

    def coherence(apart: np.ndarray, side: np.ndarray | float = 0.0) -> np.ndarray:
        """The cross-spectrum C at separations in metres, with a row for every band of every weather."""
        rows = []
        for weather, frequencies, _ in bands:
            delay, decay = (
                np.multiply.outer(frequencies, each).astype(np.float32)
                for each in delay_and_decay(apart, weather.motion, changing(climate.tuning, weather.motion), side)
            )
            rows.append(
                np.exp(-np.minimum(decay, _LARGEST_DECAY))
                * (np.cos(2 * np.pi * delay) - 1j * np.sin(2 * np.pi * delay))
            )
        return np.concatenate(rows)

    power = np.concatenate([band_power for _, _, band_power in bands])
    weights = patches.weight.astype(np.complex64)
    # In each band: every candidate's cross-spectrum with the plant, the plant's power, and every candidate's own.
    # Each holds only the part that the sensors chosen so far do not explain.
    with_plant = np.array(
        [coherence(patches.xy - place, patches.side) @ weights for place in progress.each(list(candidates))], complex
    ).T
    # Between two patches the spreads of both add, which acts as one patch √2 times as wide.
    unexplained = sum(
        w * (coherence(patches.xy - place, 2**0.5 * patches.side) @ weights).real
        for w, place in zip(patches.weight, patches.xy)
    )
    own_power = np.full(with_plant.shape, 1 + _NOISE)
    drift = LocalDrift(plant, candidates)
    errors: list[float] = []
    factors: list[np.ndarray] = []
    chosen: list[int] = []
    for _ in range(count):
        drifting = level**2 * np.array([drift.variance([*chosen, row]) for row in range(len(candidates))])
        gain = power @ (np.abs(with_plant) ** 2 / own_power) - drifting
        gain[chosen] = -np.inf
        best = int(gain.argmax())
        # Take what the new sensor explains out of all three.
        column = coherence(candidates[best] - candidates).astype(complex)
        column[:, best] += _NOISE
        column -= sum(factor * factor[:, [best]].conj() for factor in factors)
        factors.append(column / np.sqrt(own_power[:, [best]]))
        explained = with_plant[:, [best]] / np.sqrt(own_power[:, [best]])
        unexplained = unexplained - np.abs(explained[:, 0]) ** 2
        with_plant = with_plant - explained * factors[-1]
        own_power = np.maximum(own_power - np.abs(factors[-1]) ** 2, 1e-9)
        chosen.append(best)
        errors.append(float(np.sqrt(power @ np.maximum(unexplained, 0) + drifting[best])))
    return chosen, errors


def _index_spectrum(weather: Weather, sigma: float, step: float) -> tuple[np.ndarray, np.ndarray]:
    """The variance of the index in wide bands of frequency: that of its ramps over 4 sin²(π f Δt).

    Parameters
    ----------
    weather : Weather
        The share of the ramps' variance at each frequency.
    sigma : float
        The standard deviation of the index's ramps over one step. [-]
    step : float
        Δt. [s]

    Returns
    -------
    tuple[np.ndarray, np.ndarray]
        Each band's power-weighted mean frequency [Hz], and its variance [-].
    """
    frequencies, share = weather.frequencies[1:], weather.share[1:]
    power = sigma**2 * share / (2 * np.sin(np.pi * frequencies * step)) ** 2 + 1e-30
    band = np.unique(np.log(frequencies) // _BAND, return_inverse=True)[1]
    return np.bincount(band, power * frequencies) / np.bincount(band, power), np.bincount(band, power)
