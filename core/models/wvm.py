"""The wavelet variability model (Lave and Kleissl 2013), with the scales and centring of pvlib.scaling.wvm."""

from __future__ import annotations

import numpy as np
from scipy import fft

from ..series.kernel import Grid
from .scene import Model, Scene, averaged


def window_lengths(step: float) -> np.ndarray:
    """1, 2, 4… samples, up to about 4,096 seconds."""
    return 2 ** np.arange(int(np.clip(13 - np.ceil(np.log2(step)), 1, 19)))


def mode_gains(scene: Scene, step: float) -> np.ndarray:
    """1/√VR for each mode, with 1/VR = ΣΣ wᵢwⱼ exp(−dᵢⱼ/(Aτ)). The last, smooth mode is kept whole."""
    distance, share = scene.plant.distances
    lengths = (scene.tuning.wvm_a or scene.motion.speed / 2) * step * window_lengths(step)[:-1]
    return np.append(np.sqrt(np.exp(np.maximum(-distance / lengths[:, None], -50)) @ share), 1.0)


def scaled_modes(gains: np.ndarray, grid: Grid) -> np.ndarray:
    """The response that scales each mode, a difference of centred moving averages, by its gain."""
    taps = np.zeros(grid.size)
    middle = grid.size // 2
    for length, weight in zip(window_lengths(grid.step), np.diff(gains, prepend=0)):
        taps[middle - length // 2 :][:length] += weight / length
    return fft.rfft(np.roll(taps, -middle))


def response(scene: Scene, grid: Grid) -> np.ndarray:
    return averaged(scaled_modes(mode_gains(scene, grid.step), grid), scene)


WVM = Model("WVM", response, lambda scene, step: step * window_lengths(step)[-1] / 2, mirrored=True)
