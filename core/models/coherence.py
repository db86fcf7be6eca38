"""The unified model's cross-spectrum, C(f, Δ) = exp(−(f/V)·√((aΔx)² + (bΔy)²)) · exp(−2πi f Δx/V), and its sums."""

from __future__ import annotations

import numpy as np

from ..motion.vector import CloudMotion
from ..series.kernel import Grid
from .delays import fading_delay_spectrum
from .scene import Scene, Tuning

_PATCHES_PER_WAVE = 7  # the patches resolve a wave that is at least this many of them long
# As shares of the highest frequency that the patches resolve: where the fit of G's tail starts, where the tail
# starts to replace the sum over patches, and how long that takes.
_FIT_FROM = 0.5
_BLEND_FROM = 0.7
_BLEND_WIDTH = 0.3
_TAIL_NODES = 8  # in an octave, at which the tail of a scattered plant is summed
_FADED = 16  # exp(−16) counts as nothing
_SMALLEST_GRID = 64  # samples
_LEAST_POWER = 1e-12  # G is divided by, so it must stay above 0


def delay_and_decay(
    apart: np.ndarray, motion: CloudMotion, tuning: Tuning, side: np.ndarray | float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """The two times that set the cross-spectrum of two places, C = exp(−fλ − 2πi fτ).

    Parameters
    ----------
    apart : ndarray (..., 2)
        Separations Δ, east and north. [m]
    motion : CloudMotion
        The clouds' speed V and direction. [m/s, degrees]
    tuning : Tuning
        The models' settings, such as the decay rates a and b.
    side : ndarray or float
        The side of the square patch at the far end of each separation; 0 for a point. [m]

    Returns
    -------
    delay : ndarray
        τ = Δx/V, with x along the wind. [s]
    decay : ndarray
        λ = √((aΔx)² + (bΔy)²)/V. Coherence is 1/e for swings of this period. [s]

    Notes
    -----
    Derived in docs/models.md, "The unified model".
    """
    turned = apart @ motion.axes
    along, across = turned[..., 0], turned[..., 1]
    # The mean of (aΔx)² + (bΔy)² over a square about its centre: a uniform width s has the variance s²/12.
    spread = (tuning.a**2 + tuning.b**2) * side**2 / 12
    delay = along / motion.speed
    decay = np.sqrt((tuning.a * along) ** 2 + (tuning.b * across) ** 2 + spread) / motion.speed
    return delay, decay


def cross_spectrum(frequencies: np.ndarray, apart: np.ndarray, motion: CloudMotion, tuning: Tuning) -> np.ndarray:
    """The cross-spectrum C(f, Δ) of two points, over the power spectrum of one.

    Parameters
    ----------
    frequencies : ndarray
        [Hz]
    apart : ndarray (..., 2)
        Separations Δ, east and north. [m]
    motion : CloudMotion
        The clouds' speed V and direction. [m/s, degrees]
    tuning : Tuning
        The models' settings, such as the decay rates a and b.

    Returns
    -------
    ndarray (frequencies, ...)
        Complex, and 1 at no separation. [-]
    """
    delay, decay = delay_and_decay(apart, motion, tuning)
    return np.exp(-np.multiply.outer(frequencies, decay + 2j * np.pi * delay))


def plant_with_sensors(scene: Scene, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """The plant's cross-spectrum with each sensor r, H(f) = Σ wᵢ C(f, pᵢ − r).

    Parameters
    ----------
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.
    grid : Grid
        The frequencies to evaluate. [Hz]

    Returns
    -------
    shared : ndarray (sensors, frequencies)
        H, complex. [-]
    nearest : ndarray (sensors,)
        The delay from each sensor to the patch most coherent with it. [s]

    Notes
    -----
    Derived in docs/models.md, "The unified model".
    """
    patches, rows, nearest = scene.plant.patches, [], []
    for sensor in scene.sensors:
        delay, decay = delay_and_decay(patches.xy - sensor, scene.motion, scene.tuning, patches.side)
        rows.append(fading_delay_spectrum(np.clip(delay, -grid.reach, grid.reach), decay, patches.weight, grid))
        nearest.append(delay[decay.argmin()])
    # A patch is a short strip along the wind, not a point; shorter waves than it are not resolved.
    strip_gain = np.sinc(np.minimum(grid.frequencies * _patch_crossing(scene), 1))
    return np.array(rows) * strip_gain, np.array(nearest)


def plant_with_itself(scene: Scene, grid: Grid) -> np.ndarray:
    """The plant's power spectrum over a point's, G(f) = ΣΣ wᵢwⱼ Re C(f, pᵢ − pⱼ).

    Parameters
    ----------
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.
    grid : Grid
        The frequencies to evaluate. [Hz]

    Returns
    -------
    ndarray (frequencies,)
        G, above 0 and at most 1. [-]

    Notes
    -----
    Derived in docs/models.md, "The unified model".
    """
    apart, share = scene.plant.pairs
    delay, decay = delay_and_decay(apart, scene.motion, scene.tuning)
    # Only the frequencies that the patches resolve are summed: a longer step gives the same grid, ending sooner.
    nyquist_over_resolved = _patch_crossing(scene) * _PATCHES_PER_WAVE / (2 * grid.step)
    thinning = min(2 ** int(np.log2(max(nyquist_over_resolved, 1))), grid.size // _SMALLEST_GRID)
    summed = fading_delay_spectrum(delay, decay, share, Grid(grid.step * thinning, grid.size // thinning)).real
    power = np.pad(summed, (0, len(grid.frequencies) - len(summed)))
    return np.clip(with_short_waves(power, grid.frequencies, scene), _LEAST_POWER, 1)


def with_short_waves(power: np.ndarray, frequencies: np.ndarray, scene: Scene) -> np.ndarray:
    """Continue a polygon's G beyond what its patches resolve, as T₂/f² + T₃/f³.

    T₂ comes from the plant's inside and is known (`tail_coefficient`). T₃ comes from its edges, and is fitted to the
    last octave that is resolved. A plant of points needs no tail, since its sum is exact. A scattered or unevenly
    filled plant has members too small for that law, so its tail is summed over its `close_pairs`.

    Parameters
    ----------
    power : ndarray
        G as summed over the patches. It is changed in place. [-]
    frequencies : ndarray
        In rising order. [Hz]
    scene : Scene
        The plant, the sensors, the cloud motion and the models' settings.

    Returns
    -------
    ndarray
        `power`, with its tail. [-]

    Notes
    -----
    Derived in docs/models.md, "The tail of G".
    """
    if scene.plant.outline is None:
        return power
    relative = frequencies * _patch_crossing(scene) * _PATCHES_PER_WAVE  # 1 at the highest resolved frequency
    fitted = (relative > _FIT_FROM) & (relative < 1)
    if relative[-1] < 1 or not fitted.any():
        return power

    beyond = relative > _BLEND_FROM
    if scene.plant.close_pairs is None:
        tail = _fitted_tail(power[fitted], frequencies[fitted], frequencies[beyond], scene)
    else:
        tail = _summed_tail(*scene.plant.close_pairs, frequencies[beyond], scene)
    tail_share = np.minimum((relative[beyond] - _BLEND_FROM) / _BLEND_WIDTH, 1)
    power[beyond] += (tail - power[beyond]) * tail_share
    return power


def _fitted_tail(power: np.ndarray, resolved: np.ndarray, frequencies: np.ndarray, scene: Scene) -> np.ndarray:
    """T₂/f² + T₃/f³ at `frequencies`, from G at the last that are `resolved`."""
    level = np.maximum(power, 0) * resolved**2  # G·f² = T₂ + T₃/f
    if scene.tuning.b and scene.plant.outline:
        inverse_area = (scene.plant.weights**2 / scene.plant.outline.areas).sum()
        inside = min(tail_coefficient(inverse_area, scene.motion.speed, scene.tuning), level.mean())
    else:
        # Clouds of endless width have no such limit. G then falls as the CAM's does, with 1/f².
        inside = level.mean()
    edges = max(np.mean((level - inside) * resolved), 0)
    return (inside + edges / frequencies) / frequencies**2


def _summed_tail(apart: np.ndarray, share: np.ndarray, frequencies: np.ndarray, scene: Scene) -> np.ndarray:
    """G summed over these pairs of places at a few frequencies, and interpolated between them."""
    count = int(_TAIL_NODES * np.log2(frequencies[-1] / frequencies[0])) + 2
    nodes = np.geomspace(frequencies[0], frequencies[-1], count)
    delay, decay = (times.astype(np.float32) for times in delay_and_decay(apart, scene.motion, scene.tuning))
    power = []
    for frequency in nodes.tolist():
        alive = decay * frequency < _FADED
        delay, decay, share = delay[alive], decay[alive], share[alive]
        power.append(share @ (np.exp(-frequency * decay) * np.cos(2 * np.pi * frequency * delay)))
    return np.exp(np.interp(np.log(frequencies), np.log(nodes), np.log(np.maximum(power, _LEAST_POWER))))


def tail_coefficient(inverse_area: float, speed: float, tuning: Tuning) -> float:
    """The limit of G·f² for waves much shorter than the plant, T₂ = 2π a² V² R(0) / (b (a² + 4π²)^(3/2)).

    Parameters
    ----------
    inverse_area : float
        R(0) = Σ w²/area over the features, which is 1/area for an evenly filled plant. [1/m²]
    speed : float
        The cloud speed V. [m/s]
    tuning : Tuning
        The models' settings, such as the decay rates a and b.

    Returns
    -------
    float
        [Hz²]

    Notes
    -----
    Derived in docs/models.md, "The tail of G".
    """
    crossing_rate_squared = inverse_area * speed**2
    return 2 * np.pi * crossing_rate_squared * tuning.a**2 / (max(tuning.b, 1e-9) * np.hypot(tuning.a, 2 * np.pi) ** 3)


def _patch_crossing(scene: Scene) -> float:
    """Seconds that a cloud takes to cross a typical patch; 0 for points."""
    patches = scene.plant.patches
    return float(np.sqrt(patches.weight @ patches.side**2) / scene.motion.speed)
