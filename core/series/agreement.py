"""How well a modelled plant series agrees with the measured one."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from . import metrics
from .spectra import segment_spectra


def measured_transfer(sensor: np.ndarray, plant: np.ndarray, step: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Frequencies, the transfer function from sensor to plant, and their coherence."""
    frequencies, (given, got) = segment_spectra([sensor, plant], step)
    cross = np.mean(got * given.conj(), axis=0)
    sensor_power, plant_power = (np.mean(np.abs(each) ** 2, axis=0) + 1e-30 for each in (given, got))
    return frequencies, cross / sensor_power, np.abs(cross) ** 2 / (sensor_power * plant_power)


def measured_cutoff(sensor: np.ndarray, plant: np.ndarray, step: float) -> float:
    frequencies, response, _ = measured_transfer(sensor, plant, step)
    return metrics.cutoff_frequency(frequencies[1:], ndimage.uniform_filter1d(np.abs(response[1:]), 3, mode="nearest"))


def cramer_von_mises(modelled: np.ndarray, measured: np.ndarray) -> float:
    """∫ (F − G)² dG between two samples' distributions, with G the measured one: 0 to 1/3."""
    modelled, measured = np.sort(modelled), np.sort(measured)
    ours, theirs = (np.searchsorted(sample, measured, side="right") / len(sample) for sample in (modelled, measured))
    return float(np.mean((ours - theirs) ** 2))


def agreement(
    sensor: np.ndarray, modelled: np.ndarray, measured: np.ndarray, step: float, seconds: float
) -> dict[str, float]:
    """The series have the same gaps. Errors of ramps and cut-off are in % of the measured value."""
    lag = metrics.lag_of(seconds, step)
    ours, theirs = (
        {**metrics.ramp_statistics(values, lag), "cutoff": measured_cutoff(sensor, values, step)}
        for values in (modelled, measured)
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        errors = {
            f"{name}_error": 100 * (np.float64(ours[name]) / theirs[name] - 1) for name in ("sigma", "p99", "cutoff")
        }
    return {
        "rmse": float(np.sqrt(np.nanmean((modelled - measured) ** 2))),
        **errors,
        "cvm": cramer_von_mises(*(np.abs(metrics.ramps(values, lag)) for values in (modelled, measured))),
        "sigma": ours["sigma"],
        "p99": ours["p99"],
        "cutoff_hz": ours["cutoff"],
    }
