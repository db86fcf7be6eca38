"""Seeded two-dimensional cloud fields that drift with the wind."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..motion.vector import CloudMotion

_WAVES = 768
_BLOCK = 256


@dataclass(frozen=True)
class Sky:
    """Clouds of about `size` metres over `cover` of the sky, with the clear-sky index `shaded` under them.

    `softness` is the width of their edges and `evolution` how fast they change as they travel; 0 is frozen.
    """

    size: float = 800.0
    cover: float = 0.45
    shaded: float = 0.3
    clear: float = 1.03
    softness: float = 0.25
    evolution: float = 0.08


class MultiscaleField:
    """A Gaussian field with a von Kármán spectrum, cut softly at the level that gives the cover.

    It is a sum of plane waves rather than a raster, so it can be read exactly at any place and time.
    """

    def __init__(self, sky: Sky, motion: CloudMotion, seed: int) -> None:
        rng = np.random.default_rng(seed)
        # Wavenumbers in units of the cloud size, evenly spread in logarithm so that every scale has its waves.
        scale = np.exp(np.log(0.05) + np.log(800) * (np.arange(_WAVES) + rng.random(_WAVES)) / _WAVES)
        bearing = rng.uniform(0, 2 * np.pi) + np.arange(_WAVES) * np.pi * (3 - np.sqrt(5))
        power = scale**2 / (1 + scale**2) ** (11 / 6)
        wavenumber = 2 * scale / sky.size
        self.sky = sky
        self._amplitudes = np.sqrt(2 * power / power.sum()) * np.exp(2j * np.pi * rng.random(_WAVES))
        self._wavevectors = wavenumber * np.array([np.sin(bearing), np.cos(bearing)])
        drift = motion.heading @ self._wavevectors + sky.evolution * wavenumber * rng.standard_normal(_WAVES)
        self._frequencies = motion.speed * drift

    def index(self, xy: np.ndarray, seconds: np.ndarray) -> np.ndarray:
        """The clear-sky index, as (places, times)."""
        result = np.empty((len(xy), len(seconds)))
        places = (self._amplitudes * np.exp(1j * xy @ self._wavevectors)).astype(np.complex64)
        places = np.hstack([places.real, places.imag])
        for start in range(0, len(seconds), _BLOCK):
            phase = (np.outer(self._frequencies, seconds[start : start + _BLOCK]) % (2 * np.pi)).astype(np.float32)
            result[:, start : start + _BLOCK] = places @ np.vstack([np.cos(phase), np.sin(phase)])
        sky = self.sky
        level = special.ndtri(1 - sky.cover) * np.hypot(1, sky.softness)
        return sky.clear - (sky.clear - sky.shaded) * special.ndtr((result - level) / sky.softness)
