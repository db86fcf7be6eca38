"""The unified model's cross-spectrum, C(f, Δ) = exp(−(f/V)·√((aΔx)² + (bΔy)²)) · exp(−2πi f Δx/V), and its sums."""

from __future__ import annotations

import numpy as np

from ..motion.vector import CloudMotion
from ..series.kernel import Grid
from .delays import fading_delay_spectrum
from .scene import Scene, Tuning

_PATCHES_A_WAVE = 7


def delay_and_decay(
    apart: np.ndarray, motion: CloudMotion, tuning: Tuning, side: np.ndarray | float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """τ and λ in seconds, with C = exp(−fλ − 2πi fτ), for (…, 2) separations to patches `side` metres wide."""
    turned = apart @ motion.axes
    along, across = turned[..., 0], turned[..., 1]
    spread = (tuning.a**2 + tuning.b**2) * side**2 / 12
    return along / motion.speed, np.sqrt((tuning.a * along) ** 2 + (tuning.b * across) ** 2 + spread) / motion.speed


def cross_spectrum(frequencies: np.ndarray, apart: np.ndarray, motion: CloudMotion, tuning: Tuning) -> np.ndarray:
    """C as (frequencies, …)."""
    delay, decay = delay_and_decay(apart, motion, tuning)
    return np.exp(-np.multiply.outer(frequencies, decay + 2j * np.pi * delay))


def plant_with_sensors(scene: Scene, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """H = Σ wᵢ C(f, pᵢ − r) with a row for each sensor, and the delay to the part that each knows best."""
    patches, rows, nearest = scene.plant.patches, [], []
    for sensor in scene.sensors:
        delay, decay = delay_and_decay(patches.xy - sensor, scene.motion, scene.tuning, patches.side)
        rows.append(fading_delay_spectrum(np.clip(delay, -grid.reach, grid.reach), decay, patches.weight, grid))
        nearest.append(delay[decay.argmin()])
    # A patch is a short strip along the wind, not a point; shorter waves than it are not resolved.
    return np.array(rows) * np.sinc(np.minimum(grid.frequencies * _patch_crossing(scene), 1)), np.array(nearest)


def plant_with_itself(scene: Scene, grid: Grid) -> np.ndarray:
    """G = ΣΣ wᵢwⱼ Re C(f, pᵢ − pⱼ): the share of a point's power that the plant keeps."""
    apart, share = scene.plant.pairs
    delay, decay = delay_and_decay(apart, scene.motion, scene.tuning)
    # Only the frequencies that the patches resolve are summed.
    resolved = _patch_crossing(scene) * _PATCHES_A_WAVE / (2 * grid.step)
    thinning = min(2 ** int(np.log2(max(resolved, 1))), grid.size // 64)
    summed = fading_delay_spectrum(delay, decay, share, Grid(grid.step * thinning, grid.size // thinning)).real
    power = np.pad(summed, (0, len(grid.frequencies) - len(summed)))
    return np.clip(with_short_waves(power, grid.frequencies, scene), 1e-12, 1)


def with_short_waves(power: np.ndarray, frequencies: np.ndarray, scene: Scene) -> np.ndarray:
    """Continues a polygon's G beyond what its patches resolve: the inside gives A/f², and the edges B/f³."""
    plant, tuning = scene.plant, scene.tuning
    resolved = frequencies * _patch_crossing(scene) * _PATCHES_A_WAVE
    band, beyond = (resolved > 0.5) & (resolved < 1), resolved > 0.7
    if plant.outline is None or resolved[-1] < 1 or not band.any():
        return power
    level = np.maximum(power[band], 0) * frequencies[band] ** 2
    crowding = (plant.weights**2 / plant.outline.areas).sum() * scene.motion.speed**2
    inside = 2 * np.pi * crowding * tuning.a**2 / (max(tuning.b, 1e-9) * np.hypot(tuning.a, 2 * np.pi) ** 3)
    inside = min(inside, level.mean()) if tuning.b else level.mean()
    edges = max(np.mean((level - inside) * frequencies[band]), 0)
    tail = (inside + edges / frequencies[beyond]) / frequencies[beyond] ** 2
    power[beyond] += (tail - power[beyond]) * np.minimum((resolved[beyond] - 0.7) / 0.3, 1)
    return power


def _patch_crossing(scene: Scene) -> float:
    """Seconds that a cloud takes to cross a typical patch; 0 for points."""
    patches = scene.plant.patches
    return float(np.sqrt(patches.weight @ patches.side**2) / scene.motion.speed)
