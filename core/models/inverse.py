"""From plant to point: each model's response turned round, with its gain capped and our own models kept physical."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, listing
from ..series.kernel import Grid
from ..series.spectra import power_spectrum
from ..series.timeline import runs
from . import cam, unified, wvm
from .bounds import bounded, excess
from .catalogue import MODEL_NAMES, model_named
from .coherence import plant_with_itself
from .predict import Setup
from .scene import Model, Scene

MOST_GAIN = 12.0  # more would mostly amplify the record's noise
_RINGING_FACTOR = 8  # the CAM's response has zeros, so its reciprocal rings for longer than it lasts itself
_PAPER_SAMPLES = 3600  # the threshold's paper transforms an hour at 1 s
_KEEPS_SWINGS = {"unified": True, "unified-mean": False}  # our own models, which are bounded
_LEAST_KEPT = 0.9  # of a point's swings about the plant; measured plants keep 0.98 or more
_FAINT_SWING = 0.01  # of the plant's mean: smaller swings, or a smaller excess, are not worth a warning
_OFF = 0.005  # of the plant's mean index: no cloud is so dark
_RESTARTING = 0.15  # of the same: next to an outage, output this low is still part of it
_ROUGH_CAUSES = (
    "Check that the series is the whole plant's output and not one sensor's or one inverter's, that all of the outline "
    "was running, and that the cloud speed is not too low."
)


def _capped_reciprocal(response: np.ndarray) -> np.ndarray:
    """1/H where that is under MOST_GAIN; elsewhere conj(H) · MOST_GAIN², which falls to 0 with H."""
    return response.conj() / np.maximum(np.abs(response), 1 / MOST_GAIN) ** 2


def _least_squares_inverse(scene: Scene, grid: Grid) -> np.ndarray:
    """conj(H)/G, the least-squares estimate of the point from the plant."""
    shared = unified.mean_response(scene, grid)
    plant_power = np.maximum(plant_with_itself(scene, grid), np.abs(shared) ** 2)
    return shared.conj() / np.maximum(plant_power, MOST_GAIN**-2)


def _wvm_inverse(scene: Scene, grid: Grid) -> np.ndarray:
    """Each wavelet mode times √VR: Eq. 6 of Ranalli and Peerlings (2021b), solved for the point."""
    return wvm.scaled_modes(1 / np.maximum(wvm.mode_gains(scene, grid.step), 1 / MOST_GAIN), grid)[None]


def _cam_inverse_reach(scene: Scene, step: float) -> float:
    """Seconds that the CAM's reciprocal lasts."""
    return _RINGING_FACTOR * cam.CAM.reach(scene, step)


def _reciprocal_model(model: Model) -> Model:
    """The model with its response replaced by the capped reciprocal."""
    return replace(model, response=lambda scene, grid: _capped_reciprocal(model.response(scene, grid)))


# Every model in the catalogue is inverted by its reciprocal, unless it has a better inverse below.
INVERSES = {
    **{name: _reciprocal_model(model_named(name)) for name in MODEL_NAMES},
    "unified-mean": replace(unified.UNIFIED_MEAN, response=_least_squares_inverse),
    "cam": replace(_reciprocal_model(cam.CAM), reach=_cam_inverse_reach),
    "wvm": replace(wvm.WVM, response=_wvm_inverse),
}


def inverse_model(name: str, index: np.ndarray, step: float, threshold: float) -> Model:
    """The model that takes a plant's clear-sky index back to a point's.

    Parameters
    ----------
    name : str
        A model's name, or `cam-threshold`: the CAM's inverse, with a gain of 1 where the plant's spectrum is weak.
    index : ndarray
        The plant's clear-sky index; used by `cam-threshold` only. [-]
    step : float
        The record's time step. [s]
    threshold : float
        For `cam-threshold`, the magnitude in the Fourier transform of an hour at 1 s below which it is weak. [-]

    Returns
    -------
    Model
        The point takes the sensor's place in its scene.

    Notes
    -----
    Derived in docs/models.md, "From plant to point".

    References
    ----------
    Ranalli and Peerlings (2021b), 48th IEEE PVSC, Eqs. 3 and 6, and the threshold.
    """
    if name in INVERSES:
        return INVERSES[name]
    if name != "cam-threshold":
        raise InputError(
            f"There is no model '{name}'. Choose one of: {listing([*INVERSES, 'cam-threshold'])}.", "model"
        )
    plain = INVERSES["cam"]
    if not threshold >= 0:
        raise InputError(f"The threshold must be 0 or more, not {threshold}.", "threshold")
    frequencies, power = power_spectrum(index, step)
    # The threshold is on |FFT| of N samples at 1 s, which is √(N·S/2) for the one-sided density S of any record.
    magnitude = np.sqrt(power * _PAPER_SAMPLES / 2)
    magnitude[0] = magnitude.max()  # the density has its mean removed, but 0 Hz is not weak

    def response(scene: Scene, grid: Grid) -> np.ndarray:
        weak = np.interp(grid.frequencies, frequencies, magnitude) < threshold
        return np.where(weak, 1, plain.response(scene, grid))

    return replace(plain, label="CAM with threshold", response=response)


def outages(plant: np.ndarray) -> np.ndarray:
    """Where a plant's clear-sky index shows that it was off, or on its way down or up, as a mask."""
    found, known = np.zeros(len(plant), bool), plant[np.isfinite(plant)]
    level = known.mean() if len(known) else 0.0
    off = plant < _OFF * level
    if off.any():
        for start, stop in runs(plant < _RESTARTING * level).tolist():
            found[start:stop] = off[start:stop].any()
    return found


@dataclass(frozen=True, eq=False)
class PointEstimate:
    """A point's clear-sky index, and how physical the model's own result was.

    Attributes
    ----------
    index : ndarray
        Never negative, and NaN in gaps. [-]
    kept : float
        For a bounded model, the share of the point's swings about the plant that fits between the bounds. [-]
    outside, dark : float
        For a published model, the shares of the time beyond the bounds, and below 0. [-]
    lowest, highest : float
        For a published model, its extremes before negative values were set to 0. [-]
    """

    index: np.ndarray
    kept: float = 1.0
    outside: float = 0.0
    dark: float = 0.0
    lowest: float = np.nan
    highest: float = np.nan

    @classmethod
    def of(
        cls, name: str, setup: Setup, plant: np.ndarray, step: float, most: np.ndarray | None = None
    ) -> PointEstimate:
        """Applies the `inverse_model` of this name, as set up for one point, to a plant's index at `step` seconds.

        `most` is the index at which the inverters clip, if they do. An outage hits every point alike, so it is neither
        sharpened nor taken for the depth of the shade.
        """
        off = outages(plant)
        if not off.any():
            return cls._while_running(name, setup, plant, step, most)
        estimate = cls._while_running(name, setup, np.where(off, np.nan, plant), step, most)
        return replace(estimate, index=np.where(off, np.maximum(plant, 0), estimate.index))

    @classmethod
    def _while_running(
        cls, name: str, setup: Setup, plant: np.ndarray, step: float, most: np.ndarray | None
    ) -> PointEstimate:
        linear = setup.predict(plant[None], step, floored=False)
        known = np.isfinite(linear)
        if not known.any():
            return cls(linear)
        faint = _FAINT_SWING * abs(plant[known].mean())
        if name not in _KEEPS_SWINGS:
            values, beyond = linear[known], np.abs(excess(linear, plant, step, most)[known]) > faint
            shares = float(beyond.mean()), float(np.mean(values < -faint))
            return cls(np.maximum(linear, 0), 1.0, *shares, float(values.min()), float(values.max()))
        full = bounded(linear, plant, step, keep_swings=True)
        wanted, left = (float(np.std((values - plant)[known])) for values in (linear, full))
        # What the inverters cut off is no sign of too rough a series, so `left` is measured without their limit.
        is_done = _KEEPS_SWINGS[name] and most is None
        index = full if is_done else bounded(linear, plant, step, _KEEPS_SWINGS[name], most)
        return cls(index, left / wanted if wanted > faint else 1.0)


def unphysical(estimates: Sequence[PointEstimate], clips: bool = False) -> str | None:
    """The warning for the worst of these points, if the model asked for more than shade, sun and inverters allow."""
    kept = min(estimate.kept for estimate in estimates)
    if kept < _LEAST_KEPT:
        return (
            "The series swings faster than so large a plant can: a point would have to be darker than shade and "
            f"brighter than sun, and only {100 * kept:.0f} % of its swings fit between them. Do not use these ramps. "
            f"{_ROUGH_CAUSES}"
        )
    worst = max(estimates, key=lambda estimate: estimate.outside)
    if not worst.outside:
        return None
    which = "the point" if len(estimates) == 1 else "the worst point"
    dark = f" It is negative for {100 * worst.dark:.2g} % of the time, and is given as 0 there." if worst.dark else ""
    bright = "above what sun and inverters allow" if clips else "brighter than sun"
    return (
        f"This model is applied as published, and its result is not physical: {which} is darker than shade or "
        f"{bright} for {100 * worst.outside:.2g} % of the time, with a clear-sky index from "
        f"{worst.lowest:.2f} to {worst.highest:.2f}.{dark} Its largest ramps are overstated; the unified model keeps "
        "within the bounds."
    )
