"""Cloud motion over a record."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..errors import InputError, listing
from ..series.timeline import duration, nanoseconds
from .assumed import ASSUMED_SPEEDS, CENTRAL_SPEED, Assumed
from .table import dissenting, middles
from .vector import CloudMotion

_NARROWEST_CLASS = 0.01  # in ln(speed) and in radians
_WIDENING = 1.15  # classes grow by this factor until they are few enough
_MOST_BEARINGS = 500  # that are compared with each other to find the typical one
# A table that ends this far short of the series is warned of; sooner if it does not overlap it at all.
_FAR_SHORT = 12 * 3600  # s
_FAR_OUTSIDE = 3600  # s


@dataclass(frozen=True, eq=False)
class Schedule:
    """The cloud motion in each period of a record.

    Attributes
    ----------
    starts : tuple[int, ...]
        Where each period starts, the first at 0. It lasts until the next. [samples]
    motions : tuple[CloudMotion, ...]
        The motion in each period.
    usual : CloudMotion
        The one motion that plots and maps show.
    warnings : tuple[str, ...]
        Where a motion had to be borrowed from another time, or assumed.
    assumed : Assumed
        Which of the speed and the direction are stand-ins, never to be shown as fact. False when both are known.
    """

    starts: tuple[int, ...]
    motions: tuple[CloudMotion, ...]
    usual: CloudMotion
    warnings: tuple[str, ...] = ()
    assumed: Assumed = Assumed.NOTHING

    @classmethod
    def fixed(cls, motion: CloudMotion) -> Schedule:
        """One motion for the whole record."""
        return cls((0,), (motion,), motion)

    @classmethod
    def given(cls, speed: float | None, toward: float | None) -> Schedule:
        """One motion for the whole record, with a stand-in for a speed [m/s] or a direction [°] that is None."""
        assumed = Assumed.NOTHING
        if speed is None:
            speed, assumed = CENTRAL_SPEED, assumed | Assumed.SPEED
        if toward is None:
            toward, assumed = 0.0, assumed | Assumed.DIRECTION
        motion = CloudMotion(speed, toward)
        return cls((0,), (motion,), motion, (assumed.warning,) if assumed else (), assumed)

    def trying(self, speed: float, toward: float) -> Schedule:
        """The same unknown clouds with other stand-ins. [m/s, °]"""
        motion = CloudMotion(speed, toward)
        return replace(self, starts=(0,), motions=(motion,), usual=motion)

    @property
    def possible_speeds(self) -> tuple[float, ...]:
        """The assumed speeds from slow to fast, or the usual one alone if it is known. [m/s]"""
        return ASSUMED_SPEEDS if self.assumed.speed else (self.usual.speed,)

    @classmethod
    def of_table(cls, table: pd.DataFrame, times: pd.DatetimeIndex, name: str, option: str) -> Schedule:
        """Give each instant of a record the motion of the reliable or `dissenting` row whose middle is nearest.

        Parameters
        ----------
        table : pd.DataFrame
            A motion table. InputError is raised if it has no reliable row.
        times : pd.DatetimeIndex
            The record's regular time stamps.
        name, option : str
            The table and the option that warnings and errors name.

        Returns
        -------
        Schedule
            With a period for each row that is used.
        """
        if not table["reliable"].any():
            why = f" {table['reason'].mode()[0]}" if "reason" in table else ""
            raise InputError(f"{name} has no reliable motion.{why} Give a speed and direction instead.", option)
        is_rough = dissenting(table)
        followed = table[table["reliable"] | is_rough]
        centres, rows = np.unique(nanoseconds(middles(followed)), return_index=True)
        first, last = nanoseconds(times[[0, -1]])
        changes = centres[:-1] + np.diff(centres) // 2
        step = (last - first) / (len(times) - 1)
        starts = np.clip(np.ceil((changes - first) / step), 0, len(times)).astype(int)
        lengths = np.diff(starts, prepend=0, append=len(times))
        used = followed.iloc[rows[lengths > 0]]
        motions = tuple(map(CloudMotion, used["speed"], used["toward"]))
        starts = np.append(0, starts)[lengths > 0]
        return cls(tuple(starts.tolist()), motions, typical(used), _coverage_warnings(table, is_rough, times, name))

    def classes(self, most: int, turn: int = 360) -> list[np.ndarray]:
        """Group the periods by like speed and direction.

        Parameters
        ----------
        most : int
            The largest number of groups.
        turn : int
            360, or 180 to treat opposite directions as the same. [°]

        Returns
        -------
        list[np.ndarray]
            The numbers of the periods in each group.
        """
        keys = np.array([(np.log(motion.speed), np.radians(motion.toward % turn)) for motion in self.motions])
        width = _NARROWEST_CLASS
        keys -= keys.min(axis=0)
        while len(np.unique(keys // width, axis=0)) > most:
            width *= _WIDENING
        kind = np.unique(keys // width, axis=0, return_inverse=True)[1].ravel()
        return [np.flatnonzero(kind == number) for number in range(kind.max() + 1)]

    def mean_motion(self, periods: np.ndarray, turn: int = 360, weights: np.ndarray | None = None) -> CloudMotion:
        """The geometric mean speed and the mean bearing of one group from `classes`.

        Parameters
        ----------
        periods : np.ndarray
            The group. Bearings are averaged as plain numbers, which holds since no group spans north.
        turn : int
            360, or 180 to treat opposite directions as the same. [°]
        weights : np.ndarray | None
            Of each period; equal by default.

        Returns
        -------
        CloudMotion
            The group's motion.
        """
        keys = [(np.log(self.motions[n].speed), self.motions[n].toward % turn) for n in periods]
        log_speed, toward = np.average(keys, axis=0, weights=weights)
        return CloudMotion(np.exp(log_speed), toward)

    def coarsened(self, most: int) -> Schedule:
        """The schedule with at most `most` different motions, so that few filters need to be designed."""
        if len(set(self.motions)) <= most:
            return self
        motions = list(self.motions)
        for members in self.classes(most):
            mean = self.mean_motion(members)
            for period in members:
                motions[period] = mean
        return replace(self, motions=tuple(motions))

    def __str__(self) -> str:
        if self.assumed.speed and self.assumed.direction:
            return f"Speed and direction not known; {self.usual.speed:g} m/s assumed"
        if self.assumed.speed:
            return f"Speed not known; assumed {self.usual}"
        if self.assumed.direction:
            return f"{self.usual.speed:.1f} m/s, direction not known"
        return str(self.usual) if len(self.motions) == 1 else f"{len(self.motions):,} periods, typically {self.usual}"


def typical(rows: pd.DataFrame) -> CloudMotion:
    """One motion that stands for a table: the median speed, and the row's direction that is nearest to all others.

    Parameters
    ----------
    rows : pd.DataFrame
        With `speed` [m/s] and `toward` [°].

    Returns
    -------
    CloudMotion
        The typical motion.
    """
    bearings = np.radians(rows["toward"].to_numpy())[:: len(rows) // _MOST_BEARINGS + 1]
    nearest = np.abs(np.sin((bearings[:, None] - bearings) / 2)).sum(axis=1).argmin()
    return CloudMotion(rows["speed"].median(), np.degrees(bearings[nearest]))


def _coverage_warnings(
    table: pd.DataFrame, is_rough: np.ndarray, times: pd.DatetimeIndex, name: str
) -> tuple[str, ...]:
    """Warnings of unreliable windows within the record, and of a table that does not cover it."""
    is_inside = (table["end"] >= times[0]) & (table["start"] <= times[-1])
    inside, rough = table[is_inside], np.count_nonzero(is_rough & is_inside)
    doubted = inside.loc[~inside["reliable"], "start"].dt.tz_convert(times.tz)
    found = []
    if len(doubted):
        when = listing((f"{start:%Y-%m-%d %H:%M}" for start in doubted), 4)
        instead = "The nearest reliable window's motion was used there."
        if rough:
            instead = (
                f"In {rough:,} of them the speed is far from the nearest reliable window's, so their own rough motion "
                "was used. Any others took the nearest motion in use. The size of ramps is uncertain there."
            )
        found.append(f"{name}: {len(doubted):,} of {len(inside):,} windows are unreliable (from {when}). {instead}")
    # In one zone, as pandas 1.3 subtracts no times of different zones.
    first, last = table["start"].min().tz_convert(times.tz), table["end"].max().tz_convert(times.tz)
    beyond = max(first - times[0], times[-1] - last).total_seconds()
    if beyond > _FAR_SHORT or (inside.empty and beyond > _FAR_OUTSIDE):
        found.append(f"{name} misses the series by up to {duration(beyond)}. Its nearest motion was used there.")
    return tuple(found)
