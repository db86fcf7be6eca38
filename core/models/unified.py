"""The unified model: clouds travel as in the CAM, and lose their likeness with distance as in the WVM."""

from __future__ import annotations

import numpy as np

from ..series.kernel import Grid
from . import cam
from .coherence import cross_spectrum, plant_with_itself, plant_with_sensors
from .scene import MARGIN_STEPS, Model, Scene

FARTHEST_SENSOR = 5000.0  # metres
_FROZEN_SHARE = 0.15  # the weight of the CAM in the phase of `response`
_BLUR_WIDTHS = 10  # how far the blur's slow tail is followed
_NUGGET = 0.02  # the share of a sensor's power that is its own noise
_FAINT = 0.01  # of √G: below it the phase of H is rounding error
_LONGEST_REACH = 2**14  # samples
_ENTRIES_AT_ONCE = 2**20  # of the sensors' matrices, which bounds the memory


def is_frozen(scene: Scene) -> bool:
    """Whether the model is simply the CAM: one sensor, and clouds that never change."""
    return scene.tuning.a == scene.tuning.b == 0 and len(scene.sensors) == 1


def mean_response(scene: Scene, grid: Grid) -> np.ndarray:
    """The response of `unified-mean`, which has the least squared error: H, or the sensors' `fused` weights.

    Parameters
    ----------
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.
    grid : Grid
        The frequencies to evaluate. [Hz]

    Returns
    -------
    ndarray (sensors, frequencies)
        The complex gain from each sensor to the plant. [-]

    Notes
    -----
    Derived in docs/models.md, "The unified model".
    """
    if is_frozen(scene):
        return cam.response(scene, grid)
    shared, _ = plant_with_sensors(scene, grid)
    weights, _ = fused(shared, scene, grid)
    return weights


def response(scene: Scene, grid: Grid) -> np.ndarray:
    """The response of `unified`, √G · H/|H|: the timing of the best estimate, with the plant's whole variance.

    Parameters
    ----------
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.
    grid : Grid
        The frequencies to evaluate. [Hz]

    Returns
    -------
    ndarray (sensors, frequencies)
        The complex gain from each sensor to the plant. [-]

    Notes
    -----
    Derived in docs/models.md, "The unified model".
    """
    if is_frozen(scene):
        return cam.response(scene, grid)
    shared, nearest = plant_with_sensors(scene, grid)
    # G is at least |H|² in theory, but the two are approximated separately.
    gain = np.sqrt(np.maximum(plant_with_itself(scene, grid), (np.abs(shared) ** 2).max(axis=0)))
    # Where the sensors tell little, the CAM's phase spreads each cloud edge over the time it takes to cross the
    # plant; without it the largest ramps are too large. Where that fails too, a plain delay keeps the kernel short.
    if scene.longest_delay * scene.motion.speed < 2 * FARTHEST_SENSOR:
        shared += _FROZEN_SHARE * cam.of_each_sensor(scene, grid)
    nearest[np.abs(nearest) * scene.motion.speed > FARTHEST_SENSOR] = 0
    shared += _FAINT * gain * np.exp(-2j * np.pi * np.outer(nearest, grid.frequencies))
    weights, explained = fused(shared, scene, grid)
    return weights * (gain / np.sqrt(np.maximum(explained, 1e-30)))


def fused(shared: np.ndarray, scene: Scene, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """Least-squares weights of n sensors, W = (1 + ε/n) (M + εI)⁻¹ H, which sum to 1 at 0 Hz.

    M holds the sensors' cross-spectra with each other, and ε is each one's own noise. One sensor keeps W = H.

    Parameters
    ----------
    shared : ndarray (sensors, frequencies)
        H, the plant's cross-spectrum with each sensor. [-]
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.
    grid : Grid
        The frequencies to evaluate. [Hz]

    Returns
    -------
    weights : ndarray (sensors, frequencies)
        W, complex. [-]
    power : ndarray (frequencies,)
        WᴴMW, the power of the weighted sum as a share of a point's. [-]

    Notes
    -----
    Derived in docs/models.md, "Several sensors".
    """
    count = len(scene.sensors)
    if count == 1:
        return shared, np.abs(shared[0]) ** 2
    apart = scene.sensors[None] - scene.sensors[:, None]
    weights, power = np.empty_like(shared), np.empty(shared.shape[1])
    batch = max(_ENTRIES_AT_ONCE // count**2, 1)
    restore_mean = 1 + _NUGGET / count  # the nugget alone would make the weights sum to less than 1 at 0 Hz
    for start in range(0, len(power), batch):
        part = slice(start, start + batch)
        matrix = cross_spectrum(grid.frequencies[part], apart, scene.motion, scene.tuning)
        solved = np.linalg.solve(matrix + _NUGGET * np.eye(count), shared.T[part, :, None]) * restore_mean
        weights[:, part] = solved[..., 0].T
        power[part] = (solved.conj() * (matrix @ solved)).sum(axis=(1, 2)).real
    return weights, power


def reach(scene: Scene, step: float) -> float:
    """How long the response lasts: the longest delay, and the blur that the loss of coherence adds to it.

    Parameters
    ----------
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.
    step : float
        The record's time step. [s]

    Returns
    -------
    float
        [s]
    """
    turned = np.vstack([scene.plant.corners, scene.sensors]) @ scene.motion.axes
    length, width = np.ptp(turned, axis=0)
    # exp(−|f|λ) is the transform of a Lorentzian of half-width λ/2π.
    blur = np.hypot(scene.tuning.a * length, scene.tuning.b * width) / (2 * np.pi * scene.motion.speed)
    return min(float(scene.longest_delay + _BLUR_WIDTHS * blur + MARGIN_STEPS * step), _LONGEST_REACH * step)


UNIFIED = Model("Unified", response, reach, FARTHEST_SENSOR)
UNIFIED_MEAN = Model("Unified mean", mean_response, reach, FARTHEST_SENSOR)
