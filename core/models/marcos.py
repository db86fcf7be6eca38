"""The first-order low-pass of Marcos et al. (2011)."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..series.kernel import Grid
from .scene import Model, Scene, averaged


def cutoff(scene: Scene) -> float:
    """0.02/√S Hz with S in hectares. Ranalli et al. (2020) print 0.2, but compute with 0.02."""
    if scene.tuning.cutoff:
        return scene.tuning.cutoff
    if not scene.plant.area:
        raise InputError(
            "The Marcos model takes its cut-off from the plant's area, and points have none. "
            "Use polygons, or give a cut-off frequency.",
            "cutoff",
        )
    return 0.02 / np.sqrt(scene.plant.area / 1e4)


def response(scene: Scene, grid: Grid) -> np.ndarray:
    """H(f) = 1/(1 + i f/f꜀)."""
    return averaged(1 / (1 + 1j * grid.frequencies / cutoff(scene)), scene)


MARCOS = Model("Marcos", response, lambda scene, step: 16 / (2 * np.pi * cutoff(scene)))
