"""The cloud advection model (Ranalli and Peerlings 2021): a frozen cloud field slides over the plant."""

from __future__ import annotations

import numpy as np

from ..series.kernel import Grid
from .delays import delay_spectrum
from .scene import Model, Scene, averaged


def of_each_sensor(scene: Scene, grid: Grid) -> np.ndarray:
    """H(f) = Σ wᵢ exp(−2πi f (xᵢ − xᵣ)/V), with x along the motion."""
    speed, count = scene.motion.speed, len(grid.frequencies)
    along, weights = scene.plant.along(scene.motion.axes, spacing=speed * grid.step / 3)
    rows = [
        delay_spectrum(np.clip((along - sensor) / speed, -grid.reach, grid.reach), weights, grid, count, 16)
        for sensor in scene.sensors @ scene.motion.heading
    ]
    return np.array(rows)


def response(scene: Scene, grid: Grid) -> np.ndarray:
    return averaged(of_each_sensor(scene, grid), scene)


CAM = Model("CAM", response, lambda scene, step: scene.longest_delay + 64 * step, farthest_sensor=50_000)
