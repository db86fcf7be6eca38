"""The unified model: clouds travel as in the CAM, and lose their likeness with distance as in the WVM."""

from __future__ import annotations

import numpy as np

from ..series.kernel import Grid
from . import cam
from .coherence import cross_spectrum, plant_with_itself, plant_with_sensors
from .scene import Model, Scene

FARTHEST_SENSOR = 5000.0
_FROZEN_SHARE = 0.15
_NUGGET = 0.02  # the share of a sensor's power that is its own noise
_FAINT = 0.01  # of √G: below it the phase of H is rounding error
_LONGEST_REACH = 2**14  # samples
_ENTRIES_AT_ONCE = 2**20


def is_frozen(scene: Scene) -> bool:
    return scene.tuning.a == scene.tuning.b == 0 and len(scene.sensors) == 1


def mean_response(scene: Scene, grid: Grid) -> np.ndarray:
    """H, or with several sensors their least-squares weights."""
    if is_frozen(scene):
        return cam.response(scene, grid)
    return fused(plant_with_sensors(scene, grid)[0], scene, grid)[0]


def response(scene: Scene, grid: Grid) -> np.ndarray:
    """√G · H/|H|: the timing of the best estimate, with the plant's whole variance."""
    if is_frozen(scene):
        return cam.response(scene, grid)
    shared, nearest = plant_with_sensors(scene, grid)
    gain = np.sqrt(np.maximum(plant_with_itself(scene, grid), (np.abs(shared) ** 2).max(axis=0)))
    # Where the sensors tell little, the CAM's phase spreads each cloud edge over the time it takes to cross the
    # plant; without it the largest ramps are too large. Where that fails too, a plain delay keeps the kernel short.
    if scene.longest_delay * scene.motion.speed < 2 * FARTHEST_SENSOR:
        shared += _FROZEN_SHARE * cam.of_each_sensor(scene, grid)
    nearest[np.abs(nearest) * scene.motion.speed > FARTHEST_SENSOR] = 0
    shared += _FAINT * gain * np.exp(-2j * np.pi * np.outer(nearest, grid.frequencies))
    weights, explained = fused(shared, scene, grid)
    return weights * (gain / np.sqrt(np.maximum(explained, 1e-30)))


def unexplained(scene: Scene, grid: Grid) -> np.ndarray:
    """G − |H|²: the plant's power that the sensors cannot tell, as a share of a point's."""
    explained = fused(plant_with_sensors(scene, grid)[0], scene, grid)[1]
    return np.maximum(plant_with_itself(scene, grid) - explained, 0)


def fused(shared: np.ndarray, scene: Scene, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """Least-squares weights that sum to 1 at 0 Hz, from each sensor's H; and the power of the weighted sum."""
    count = len(scene.sensors)
    if count == 1:
        return shared, np.abs(shared[0]) ** 2
    apart = scene.sensors[None] - scene.sensors[:, None]
    weights, power = np.empty_like(shared), np.empty(shared.shape[1])
    batch = max(_ENTRIES_AT_ONCE // count**2, 1)
    for part in (slice(start, start + batch) for start in range(0, len(power), batch)):
        matrix = cross_spectrum(grid.frequencies[part], apart, scene.motion, scene.tuning)
        solved = np.linalg.solve(matrix + _NUGGET * np.eye(count), shared.T[part, :, None]) * (1 + _NUGGET / count)
        weights[:, part] = solved[..., 0].T
        power[part] = (solved.conj() * (matrix @ solved)).sum(axis=(1, 2)).real
    return weights, power


def reach(scene: Scene, step: float) -> float:
    """The longest delay, and ten times the width of the blur that lost likeness adds to it."""
    turned = np.vstack([scene.plant.corners, scene.sensors]) @ scene.motion.axes
    length, width = np.ptp(turned, axis=0)
    blur = np.hypot(scene.tuning.a * length, scene.tuning.b * width) / (2 * np.pi * scene.motion.speed)
    return min(float(scene.longest_delay + 10 * blur + 64 * step), _LONGEST_REACH * step)


UNIFIED = Model("Unified", response, reach, FARTHEST_SENSOR)
UNIFIED_MEAN = Model("Unified mean", mean_response, reach, FARTHEST_SENSOR)
