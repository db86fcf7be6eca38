"""Time stamps as numbers, and their regular grid."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..limits import MOST_SAMPLES

ISO_DATE = "%Y-%m-%d"

_LONG_RECORD = 8_000_000  # samples
_GAPS_EXAMINED = 200_000
_TYPICAL_QUANTILE = 0.4  # below the median, since missing stamps only lengthen gaps
_LEAST_TYPICAL = 0.3  # a clock is exact if over this share of its gaps are the typical one,
_LEAST_MULTIPLES = 0.95  # and over this share are whole multiples of it
_JITTER = (0.3, 1.6)  # otherwise gaps in this range of the typical one count as single steps
_TICK_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}


def instants(times: pd.DatetimeIndex) -> np.ndarray:
    """The stamps as datetime64 in UTC, in whichever resolution pandas keeps them, without a copy."""
    return times.asi8.view(f"datetime64[{getattr(times, 'unit', 'ns')}]")


def nanoseconds(times: pd.DatetimeIndex) -> np.ndarray:
    """The stamps as whole nanoseconds since 1970-01-01 UTC."""
    return instants(times).astype("datetime64[ns]", copy=False).view(np.int64)


def epoch_seconds(times: pd.DatetimeIndex) -> np.ndarray:
    """The stamps as seconds since 1970-01-01 UTC."""
    return nanoseconds(times) / 1e9


def step_of(times: pd.DatetimeIndex) -> float:
    """The time between the stamps of a regular grid. [s]"""
    return (times[1] - times[0]).total_seconds()


def precision(samples: int) -> Any:
    """The float type for a record of so many samples: single if it is very long, so that a year fits in 2 GB."""
    return np.float32 if samples > _LONG_RECORD else np.float64


def duration(seconds: float) -> str:
    """A number of seconds as text in a fitting unit, such as "90 s", "5 min" or "3 days"."""
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if abs(seconds) >= 2 * size or (abs(seconds) == size and unit != "days"):
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


def zone_name(times: pd.DatetimeIndex) -> str:
    """The name of the stamps' zone, such as Europe/Berlin, or UTC+02:00 for a fixed offset."""
    if "/" in str(times.tz):
        return str(times.tz)
    offset = f"{times[0]:%z}"
    if int(offset) == 0:
        return "UTC"
    return f"UTC{offset[:3]}:{offset[3:]}"


def runs(flags: np.ndarray) -> np.ndarray:
    """A row of (start, stop) positions for each run of True; `stop` is one past its end."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def usual_step(gaps: np.ndarray) -> float:
    """The sampling step of a logger, despite jitter and missing stamps.

    Parameters
    ----------
    gaps : np.ndarray
        The positive differences between consecutive stamps, in any unit.

    Returns
    -------
    float
        In the unit of `gaps`.
    """
    gaps = gaps[:: max(len(gaps) // _GAPS_EXAMINED, 1)]
    typical = np.sort(gaps)[int(_TYPICAL_QUANTILE * (len(gaps) - 1))]  # a gap that occurs, never one between two
    if np.mean(gaps == typical) > _LEAST_TYPICAL and np.mean(gaps % typical == 0) > _LEAST_MULTIPLES:
        return float(typical)
    shortest, longest = _JITTER
    single_steps = (gaps > shortest * typical) & (gaps < longest * typical)
    return float(gaps[single_steps].mean())


@dataclass(frozen=True, eq=False)
class Timeline:
    """The regular grid that a series' time stamps lie on.

    Attributes
    ----------
    step : float
        Time between samples. [s]
    size : int
        The number of samples from the first stamp to the last.
    slots : np.ndarray | None
        Each stamp's position on the grid; None if the stamps are the grid already.
    """

    step: float
    size: int
    slots: np.ndarray | None

    @classmethod
    def of(cls, times: pd.Index) -> Timeline:
        """Find the grid of some time stamps. Raises InputError if they have none.

        Parameters
        ----------
        times : pd.Index
            A DatetimeIndex, which may be out of order, jittered or incomplete.

        Returns
        -------
        Timeline
            The grid, starting at the earliest stamp.
        """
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
        """Spread values from (channels, stamps) to (channels, size), with NaN where there is no stamp."""
        if self.slots is None:
            return values
        gridded = np.full((len(values), self.size), np.nan)
        gridded[:, self.slots] = values
        return gridded

    def onto_stamps(self, values: np.ndarray) -> np.ndarray:
        """Pick the values at the original stamps from values on the grid: the reverse of `onto_grid`."""
        return values if self.slots is None else values[..., self.slots]
