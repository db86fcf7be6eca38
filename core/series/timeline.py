"""Time stamps as numbers, and their regular grid."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..limits import MOST_SAMPLES

_LONG_RECORD = 8_000_000
_TICK_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


def instants(times: pd.DatetimeIndex) -> np.ndarray:
    """The stamps as datetime64 in UTC, in whichever resolution pandas keeps them, without a copy."""
    return times.asi8.view(f"datetime64[{getattr(times, 'unit', 'ns')}]")


def nanoseconds(times: pd.DatetimeIndex) -> np.ndarray:
    return instants(times).astype("datetime64[ns]", copy=False).view(np.int64)


def epoch_seconds(times: pd.DatetimeIndex) -> np.ndarray:
    return nanoseconds(times) / 1e9


def step_of(times: pd.DatetimeIndex) -> float:
    """Of a regular grid, in seconds."""
    return (times[1] - times[0]).total_seconds()


def precision(samples: int) -> Any:
    """What is derived from a very long record is kept in single precision, so that a year fits in 2 GB."""
    return np.float32 if samples > _LONG_RECORD else np.float64


def duration(seconds: float) -> str:
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if abs(seconds) >= 2 * size or (abs(seconds) == size and unit != "days"):
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


def zone_name(times: pd.DatetimeIndex) -> str:
    """As Europe/Berlin, or UTC+02:00 for a fixed offset."""
    offset = f"{times[0]:%z}"
    return str(times.tz) if "/" in str(times.tz) else "UTC" + (f"{offset[:3]}:{offset[3:]}" if int(offset) else "")


def runs(flags: np.ndarray) -> np.ndarray:
    """(start, stop) of each run of True."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def usual_step(gaps: np.ndarray) -> float:
    """The sampling step among positive gaps between stamps, in their unit, despite jitter and missing stamps."""
    gaps = gaps[:: max(len(gaps) // 200_000, 1)]
    typical = np.quantile(gaps, 0.4, method="lower")
    if np.mean(gaps == typical) > 0.3 and np.mean(gaps % typical == 0) > 0.95:
        return float(typical)
    return float(gaps[(gaps > 0.3 * typical) & (gaps < 1.6 * typical)].mean())


@dataclass(frozen=True, eq=False)
class Timeline:
    """A grid of `size` samples `step` seconds apart. `slots` places each stamp on it; None if they are it."""

    step: float
    size: int
    slots: np.ndarray | None

    @classmethod
    def of(cls, times: pd.Index) -> Timeline:
        if not isinstance(times, pd.DatetimeIndex):
            raise InputError("The series must be indexed by time. Give it a pandas DatetimeIndex.", "series")
        if times.hasnans:
            raise InputError("The series has missing time stamps (NaT). Drop those rows.", "series")
        ticks = times.asi8
        tick = _TICK_SECONDS[getattr(times, "unit", "ns")]
        gaps = np.diff(ticks)
        if len(gaps) and 0 < gaps.min() == gaps.max():
            return cls(round(float(gaps[0] * tick), 9), len(ticks), None)
        gaps = np.diff(np.unique(ticks))
        if not len(gaps):
            raise InputError("The series needs at least two different time stamps.", "series")
        step = usual_step(gaps)
        slots = np.rint((ticks - ticks.min()) / step).astype(np.int64)
        if slots.max() >= MOST_SAMPLES:
            raise InputError(
                f"The series spans over {MOST_SAMPLES:,} steps. Check its first and last stamps.", "series"
            )
        return cls(round(step * tick, 9), int(slots.max()) + 1, slots)

    def onto_grid(self, values: np.ndarray) -> np.ndarray:
        """From (channels, stamps) to (channels, size), with NaN where there is no stamp."""
        if self.slots is None:
            return values
        gridded = np.full((len(values), self.size), np.nan)
        gridded[:, self.slots] = values
        return gridded

    def onto_stamps(self, values: np.ndarray) -> np.ndarray:
        return values if self.slots is None else values[..., self.slots]
