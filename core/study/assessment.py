"""Holds power series against ramp rules and sizes their batteries, as a tool's options ask."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..grid.battery import Battery
from ..grid.checking import Check, check
from ..grid.rule import RampRule
from ..grid.sizing import size_battery, size_many
from ..options.limit import LimitInputs
from ..progress import Progress
from ..series import metrics
from ..series.timeline import duration, nanoseconds, runs, step_of
from ..solar.days import daylight_hours
from .network import Network
from .ramp_limit import StatedLimit

Rules = tuple[RampRule, ...]

_FEWEST_DAYS = 90  # of observed daylight: a season
_NOTABLE_FILLING = 0.02  # of the covered daylight
_GOOD_COVERAGE = 0.95


@dataclass(frozen=True, eq=False)
class Assessor:
    """The clock and the battery's terms that all the cases of one study share.

    Attributes
    ----------
    inputs : LimitInputs
    times : DatetimeIndex
        The regular stamps of every power series.
    daylight : ndarray of bool, optional
        Where the sun is up, if that is known.
    place : (float, float), optional
        Longitude and latitude, which give the length of a day that the record cuts short. [°]
    removed : float
        The share of the time in violation that a battery must remove. [-]
    """

    inputs: LimitInputs
    times: pd.DatetimeIndex
    daylight: np.ndarray | None
    place: tuple[float, float] | None
    removed: float = 1.0

    def __post_init__(self) -> None:
        if self.inputs.lowest_charge >= self.inputs.highest_charge:
            raise InputError("The lowest charge must be below the highest.", "lowest_charge")

    @property
    def step(self) -> float:
        return step_of(self.times)

    @property
    def first_second(self) -> float:
        """The first stamp on the local clock, to which blocks are aligned. [s]"""
        return float(nanoseconds(self.times[:1].tz_localize(None))[0] / 1e9)

    @property
    def usable_share(self) -> float:
        """Of a battery's nameplate energy."""
        return (self.inputs.highest_charge - self.inputs.lowest_charge) / 100

    def require_ramps(self, power: np.ndarray, limits: tuple[StatedLimit, ...]) -> None:
        """Raises an InputError unless the record can show a violation of every limit."""
        producing = np.where(power > 0, power, np.nan)
        for limit in limits:
            try:
                metrics.checked_interval(limit.window, self.step, producing)
            except InputError as error:
                if limit is limits[0]:
                    raise
                raise InputError(f"The further limit of {limit} cannot be judged. {error}", "other_limits") from error

    def check(self, power: np.ndarray, rules: Rules) -> Check:
        return check(power, self.step, rules, self.first_second, self.daylight, self._day_hours)

    def battery(self, power: np.ndarray, rules: Rules, progress: Progress) -> Battery:
        return size_battery(power, self.step, rules, progress=progress, **self._terms)

    def figures(self, found: Check, battery: Battery) -> dict[str, float]:
        """One case's violations and battery for each MW of capacity, under the names of the output columns."""
        return {**violation_figures(found), **self._battery_figures(battery)}

    def figures_of_many(self, cases: Iterable[tuple[np.ndarray, Rules]], progress: Progress) -> list[dict[str, float]]:
        """The `figures` of each (power, rules). The cases are taken one at a time, as each may be a year long."""
        violations = []

        def checked_cases() -> Iterator[tuple[np.ndarray, Rules]]:
            for power, rules in cases:
                violations.append(violation_figures(self.check(power, rules)))
                yield power, rules

        batteries = size_many(checked_cases(), self.step, progress=progress, **self._terms)
        return [{**counts, **self._battery_figures(battery)} for counts, battery in zip(violations, batteries)]

    @cached_property
    def _day_hours(self) -> float | None:
        """Only for a record of under a day; a longer one shows the length of its days itself."""
        if self.place is None or self.daylight is None or self.times[-1] - self.times[0] > pd.Timedelta(days=1):
            return None
        return daylight_hours(self.times[0], self.place)

    @property
    def _terms(self) -> dict[str, Any]:
        return {
            "efficiency": self.inputs.efficiency / 100,
            "curtail": self.inputs.curtail,
            "removed": self.removed,
            "steered": self.inputs.control == "steered",
            "first_second": self.first_second,
        }

    def _battery_figures(self, battery: Battery) -> dict[str, float]:
        nameplate = battery.energy / self.usable_share
        return {
            "battery_mw_per_mw": battery.power,
            "battery_mwh_per_mw": nameplate,
            "c_rate_mwh_per_mw": max(nameplate, battery.power / self.inputs.c_rate),
        }


def violation_figures(found: Check) -> dict[str, float]:
    """The part of `Assessor.figures` that needs no battery."""
    return {"violations": found.violations, "violations_per_day": found.per_day, "compliance": found.compliance}


def observed_text(found: Check) -> str:
    """How much daylight a verdict rests on, as '55 min' or '364 days'."""
    if found.observed_days < 1.5:
        return duration(3600 * found.observed_hours)
    if found.observed_days < 10:
        return f"{found.observed_days:.2g} days"
    return f"{found.observed_days:,.0f} days"


def record_warnings(found: Check) -> list[str]:
    """What undermines a verdict in the record itself: its shortness and its gaps."""
    warnings = []
    if found.observed_days < _FEWEST_DAYS:
        warnings.append(
            f"The record holds only {observed_text(found)} of daylight. A battery is sized by the worst ramps, so a "
            "longer record will ask for a larger one: use a season or more."
        )
    if found.coverage < _GOOD_COVERAGE:
        warnings.append(
            f"The record covers {100 * found.coverage:.0f} % of the daylight from its start to its end. The rest "
            "counts neither as compliant nor as in violation, and may hold worse ramps."
        )
    return warnings


def filling_warnings(network: Network, channel: str, limits: tuple[StatedLimit, ...]) -> list[str]:
    """Where the reader drew straight lines across gaps so long that whole ramps may be missing."""
    measured = network.synthetic.source if network.synthetic else network
    rows, window = measured.record.filled_rows(channel), min(limit.window for limit in limits)
    if not len(rows):
        return []
    filled = np.zeros(len(measured.record.times), bool)
    filled[rows] = True
    lengths = np.diff(runs(filled))[:, 0]
    filled[rows] = np.repeat((lengths + 1) * measured.step > window, lengths)
    covered = np.isfinite(measured.daylight_index(channel))
    share = filled[covered].mean() if covered.any() else 0.0
    if share < _NOTABLE_FILLING:
        return []
    return [
        f"{100 * share:.0f} % of the covered daylight was not measured, but interpolated between readings over "
        f"{duration(window)} apart. Ramps are missing there, so the violations may be too few by about that share, and "
        "the battery too small."
    ]


def control_warnings(limits: tuple[StatedLimit, ...], found: Check) -> list[str]:
    """Where the control is stricter than the limits, so that the battery is larger than they demand."""
    if not found.violations or all(limit.kind != "block" for limit in limits):
        return []
    return [
        "The battery holds the power to a steady rate at every instant, which is stricter than a limit between "
        "averages. Its size is safe, but a controller written for that limit may need much less."
    ]
