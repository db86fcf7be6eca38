"""ROV from the sensor's spectrum: of each feature on its own, and under each direction of the clouds."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.plant import Plant
from ..motion.vector import CloudMotion
from ..progress import Progress
from .scene import Model, Scene

_MOST_SINGLY = 2000


def ramp_ratio(model: Model, scene: Scene, step: float, spectrum: tuple[np.ndarray, np.ndarray]) -> float:
    """ROV without filtering the record: the gain's root mean square over the sensor's ramp spectrum."""
    grid = model.grid(scene, step)
    frequencies, share = spectrum
    return float(np.sqrt(share @ np.interp(frequencies, grid.frequencies, np.abs(model.response(scene, grid)[0]) ** 2)))


def feature_ratios(
    model: Model, scene: Scene, step: float, spectrum: tuple[np.ndarray, np.ndarray], progress: Progress
) -> np.ndarray:
    """The ROV of each of the plant's items, with the sensor at its centre. A point smooths nothing."""
    plant = scene.plant
    if plant.outline is None:
        return np.ones(len(plant.centres))
    examples, kind = _alike(plant, scene.motion.axes)
    tuning = replace(scene.tuning, cutoff=None)
    own = [Scene(plant.feature(n), plant.centres[n : n + 1], scene.motion, tuning) for n in examples]
    return np.array([ramp_ratio(model, each, step, spectrum) for each in progress.each(own)])[kind]


def _alike(plant: Plant, axes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Among very many features, one stands for all of like area, length and width."""
    outline, count = plant.outline, len(plant.centres)
    if outline is None or count <= _MOST_SINGLY:
        return np.arange(count), np.arange(count)
    low, high = outline.bounds(axes)
    sizes = np.column_stack([np.sqrt(outline.areas), high - low])
    _, examples, kind = np.unique(np.round(np.log(sizes + 10) / 0.1), axis=0, return_index=True, return_inverse=True)
    return examples, kind.ravel()


def ratio_by_direction(
    model: Model, scene: Scene, step: float, spectrum: tuple[np.ndarray, np.ndarray], progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Bearings from 0 to 360°, and the ROV for clouds of the same speed moving toward each."""
    bearings = np.arange(0, 181, 7.5)
    # Every model's gain is the same with the wind reversed.
    scenes = [
        replace(scene, sensors=scene.sensors[:1], motion=CloudMotion(scene.motion.speed, b)) for b in bearings[:-1]
    ]
    ratios = [ramp_ratio(model, each, step, spectrum) for each in progress.each(scenes)]
    return np.append(bearings[:-1], bearings + 180), np.array([*ratios, *ratios, ratios[0]])
