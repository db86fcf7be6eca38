"""Cloud motion over a record."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import InputError, listing
from ..series.timeline import duration, nanoseconds
from .table import middles
from .vector import CloudMotion


@dataclass(frozen=True, eq=False)
class Schedule:
    """`motions[i]` holds from sample `starts[i]` to the next start. `usual` is the one that plots and maps show."""

    starts: tuple[int, ...]
    motions: tuple[CloudMotion, ...]
    usual: CloudMotion
    warnings: tuple[str, ...] = ()

    @classmethod
    def fixed(cls, motion: CloudMotion) -> Schedule:
        return cls((0,), (motion,), motion)

    @classmethod
    def of_table(cls, table: pd.DataFrame, times: pd.DatetimeIndex, name: str, option: str) -> Schedule:
        """Each instant takes the reliable row whose middle is nearest."""
        reliable = table[table["reliable"]]
        if reliable.empty:
            why = f" {table['reason'].mode()[0]}" if "reason" in table else ""
            raise InputError(f"{name} has no reliable motion.{why} Give a speed and direction instead.", option)
        centres, rows = np.unique(middles(reliable), return_index=True)
        first, last = nanoseconds(times[[0, -1]])
        changes = centres[:-1] + np.diff(centres) // 2
        starts = np.clip(np.ceil((changes - first) / ((last - first) / (len(times) - 1))), 0, len(times)).astype(int)
        lengths = np.diff(starts, prepend=0, append=len(times))
        used = reliable.iloc[rows[lengths > 0]]
        motions = tuple(map(CloudMotion, used["speed"], used["toward"]))
        starts = np.append(0, starts)[lengths > 0]
        return cls(tuple(starts.tolist()), motions, typical(used), _caveats(table, times, name))

    def shares(self, samples: int) -> np.ndarray:
        return np.diff([*self.starts, samples]) / samples

    def __str__(self) -> str:
        return str(self.usual) if len(self.motions) == 1 else f"{len(self.motions):,} periods, typically {self.usual}"


def typical(rows: pd.DataFrame) -> CloudMotion:
    """The median speed, in the direction that is nearest to the most rows."""
    bearings = np.radians(rows["toward"].to_numpy())[:: len(rows) // 500 + 1]
    nearest = np.abs(np.sin((bearings[:, None] - bearings) / 2)).sum(axis=1).argmin()
    return CloudMotion(rows["speed"].median(), np.degrees(bearings[nearest]))


def _caveats(table: pd.DataFrame, times: pd.DatetimeIndex, name: str) -> tuple[str, ...]:
    inside = table[(table["end"] >= times[0]) & (table["start"] <= times[-1])]
    doubted, found = inside.loc[~inside["reliable"], "start"].dt.tz_convert(times.tz), []
    if len(doubted):
        when = listing((f"{start:%Y-%m-%d %H:%M}" for start in doubted), 4)
        found.append(
            f"{name}: {len(doubted):,} of {len(inside):,} windows are unreliable (from {when}). The nearest reliable "
            "window's motion was used there."
        )
    beyond = max(table["start"].min() - times[0], times[-1] - table["end"].max()).total_seconds()
    if beyond > 12 * 3600 or (inside.empty and beyond > 3600):
        found.append(f"{name} misses the series by up to {duration(beyond)}. Its nearest motion was used there.")
    return tuple(found)
