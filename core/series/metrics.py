"""Ramp and variability metrics. NaN samples are left out."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..errors import InputError

INTERVALS = (1, 5, 10, 30, 60, 300)
SCORE_INTERVALS = (5, 30, 60)


def lag_of(seconds: float, step: float) -> int:
    return max(round(seconds / step), 1)


def usable_intervals(step: float, samples: int, wanted: tuple[float, ...] = INTERVALS) -> list[float]:
    """The wanted intervals as whole numbers of steps, as far as the record holds them."""
    lags = {lag_of(seconds, step) for seconds in wanted}
    return [round(lag * step, 6) for lag in sorted(lags) if lag == 1 or lag <= samples / 2]


def checked_interval(seconds: float, step: float, index: np.ndarray) -> float:
    """A user's interval as a whole number of steps, if the index has ramps over it."""
    samples = len(index)
    if not 0.99 * step <= seconds <= samples * step / 2:
        raise InputError(
            f"The interval must be from the series' step, {step:g} s, to half its length, {samples * step / 2:g} s.",
            "interval",
        )
    require_ramps(index, seconds, step)
    return round(lag_of(seconds, step) * step, 6)


def require_ramps(values: np.ndarray, seconds: float, step: float) -> None:
    if len(ramps(values, lag_of(seconds, step))) < 2:
        raise InputError(
            f"The series has no daylight values {seconds:g} s apart, so it shows no ramps. Check its gaps and its "
            "zone.",
            "series",
        )


def minute_interval(step: float, samples: int) -> float:
    """The interval of headline figures: a minute, or the nearest that the record allows."""
    return min(usable_intervals(step, samples), key=lambda seconds: abs(seconds - 60))


def ramps(values: np.ndarray, lag: int) -> np.ndarray:
    change = values[lag:] - values[:-lag]
    return change[~np.isnan(change)]


def ramp_sigma(values: np.ndarray, lag: int) -> float:
    change = ramps(values, lag)
    return float(change.std(ddof=1)) if len(change) > 1 else np.nan


def ramp_statistics(values: np.ndarray, lag: int) -> dict[str, float]:
    """σ of the ramps, and percentiles of their size."""
    change = ramps(values, lag)
    if len(change) < 2:
        return dict.fromkeys(("sigma", "p95", "p99", "max"), np.nan)
    sigma = float(change.std(ddof=1))
    p95, p99, largest = np.percentile(np.abs(change, out=change), [95, 99, 100], overwrite_input=True)
    return {"sigma": sigma, "p95": p95, "p99": p99, "max": largest}


def ramp_table(sensor: np.ndarray, plant: np.ndarray, step: float) -> pd.DataFrame:
    """A row for each interval in seconds: both series' ramp statistics, and ROV."""
    rows = {
        seconds: {
            f"{name}_{statistic}": value
            for name, values in (("sensor", sensor), ("plant", plant))
            for statistic, value in ramp_statistics(values, lag_of(seconds, step)).items()
        }
        for seconds in usable_intervals(step, len(plant))
    }
    table = pd.DataFrame.from_dict(rows, orient="index")
    return table.assign(rov=table["plant_sigma"] / table["sensor_sigma"].where(table["sensor_sigma"] > 1e-12))


def variability_index(irradiance: np.ndarray, clear: np.ndarray, step: float) -> float:
    """The length of the irradiance curve over that of clear sky, with time in minutes (Stein et al. 2012)."""
    measured = ideal = 0.0
    for start in range(0, len(clear) - 1, 2**20):
        change, clear_change = (np.diff(values[start : start + 2**20 + 1]) for values in (irradiance, clear))
        known = ~np.isnan(change + clear_change)
        measured += np.hypot(change[known], step / 60).sum()
        ideal += np.hypot(clear_change[known], step / 60).sum()
    return measured / ideal if ideal else np.nan


def variability_score(irradiance: np.ndarray, lag: int) -> float:
    """100 · max(RR · P(|ramp| > RR)) of means over `lag` samples, RR in 1000 W/m² (Lave et al. 2015)."""
    starts = np.arange(0, len(irradiance), lag)
    means = np.add.reduceat(irradiance, starts) / np.diff(starts, append=len(irradiance))
    size = np.sort(np.abs(ramps(means, 1))) / 1000
    return float(100 * np.max(size * (1 - np.arange(1, len(size) + 1) / len(size)))) if len(size) else np.nan


def cutoff_frequency(frequencies: np.ndarray, gain: np.ndarray) -> float:
    """Where the gain first falls to half; NaN if it never does."""
    below = np.flatnonzero(gain <= 0.5)
    if not len(below):
        return np.nan
    pair = [below[0], max(below[0] - 1, 0)]
    return float(np.interp(0.5, gain[pair], frequencies[pair]))
