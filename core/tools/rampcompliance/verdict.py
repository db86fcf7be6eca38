"""What `rampcompliance` found, in figures and in words."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...errors import counted
from ...grid.battery import Battery
from ...grid.checking import Check
from ...grid.dispatch import Flows, dispatch
from ...grid.sizing import compliance_curve
from ...models.accuracy import ModelError
from ...progress import Progress
from ...study.assessment import Assessor, Rules, control_warnings, filling_warnings, observed_text, record_warnings
from ...study.ramp_limit import StatedLimit, limits_text, rules_of
from ...study.sentences import sentences
from ...study.site import beyond_validation
from ...study.smoothing import Smoothing
from ...study.spread import ranges
from ...study.synthetic import Synthetic
from .clipping import Clipping
from .declaration import RampComplianceInputs

# The rows of `Verdict.cases`.
CENTRAL, GENTLEST, HARSHEST, WVM = "central", "gentlest", "harshest", "wvm"

_LIMIT_FACTORS = (0.5, 1.0, 1.5, 2.0, 3.0)  # of the stated limits, for the battery against the limit
_FEWER_FACTORS = (0.5, 1.0, 2.0)  # for a long record, on which each takes seconds
_LONG_RECORD = 2_000_000  # samples
_NEGLIGIBLE = 1e-3  # of the top of a range
_DAYS_A_YEAR = 365.25
_SIZES = ("battery_mw", "battery_mwh", "c_rate_mwh")


@dataclass(frozen=True, eq=False)
class Verdict:
    """A plant's violations, and its battery. Powers are shares of the AC capacity, and energies those × hours.

    Attributes
    ----------
    power, check, battery
        The plant's power, its violations and its battery in the central case.
    cases : DataFrame
        A row of `Assessor.figures`, with its cloud `speed`, for the central case; for the gentlest and harshest
        clouds where the clouds are assumed; and for the WVM where the plant is beyond the validated size.
    draws : DataFrame
        The same figures under the central clouds for each draw of synthetic detail, the central case's first.
    clipping : Clipping or None
        In the central case, where the record can show it.
    """

    inputs: RampComplianceInputs
    smoothing: Smoothing
    assessor: Assessor
    limits: tuple[StatedLimit, ...]
    power: np.ndarray
    check: Check
    battery: Battery
    cases: pd.DataFrame
    draws: pd.DataFrame
    clipping: Clipping | None

    @property
    def times(self) -> pd.DatetimeIndex:
        return self.assessor.times

    @property
    def megawatts(self) -> float | None:
        return self.smoothing.site.megawatts

    @property
    def synthetic(self) -> Synthetic | None:
        return self.smoothing.network.synthetic

    @property
    def date_format(self) -> str:
        return self.smoothing.network.record.date_format

    @property
    def rules(self) -> Rules:
        return rules_of(self.limits, self.megawatts)

    @cached_property
    def model_error(self) -> ModelError:
        smoothing = self.smoothing
        return ModelError.of(self.inputs.model, smoothing.sensor_indices, smoothing.step, smoothing.clear.dim)

    @cached_property
    def flows(self) -> Flows:
        """The grid's and the battery's power, the charge and the curtailment over the record."""
        return dispatch(self.power, self.assessor.step, self.rules, self.battery)

    @cached_property
    def events(self) -> pd.DataFrame:
        """A row for each violation, the largest change first."""
        found = self.check.events.sort_values("change", key=np.abs, ascending=False, ignore_index=True)
        return pd.DataFrame(
            {
                "start": self.times[found["at"].to_numpy(int)],
                "duration_s": found["samples"] * self.assessor.step,
                "change_percent": 100 * found["change"],
                "change_mw": found["change"] * (self.megawatts or np.nan),
                "limit": [str(self.limits[number]) for number in found["rule"]],
            }
        )

    @cached_property
    def curve(self) -> pd.DataFrame:
        """What batteries from none to the full one achieve."""
        assessor = self.assessor
        curve = compliance_curve(
            self.power, assessor.step, self.rules, self.battery, assessor.first_second, assessor.daylight
        )
        return pd.DataFrame(
            {
                "mw_per_mw": curve["power"],
                "mwh_per_mw": curve["energy"] / assessor.usable_share,
                "compliance": curve["compliance"],
                "violations": curve["violations"],
            }
        )

    def by_limit(self, progress: Progress) -> pd.DataFrame:
        """The central case under stricter and looser limits, indexed by the first limit's figure for rises."""
        factors = _FEWER_FACTORS if len(self.power) > _LONG_RECORD else _LIMIT_FACTORS
        others = [factor for factor in factors if factor != 1]
        scaled = (tuple(limit.scaled(factor) for limit in self.limits) for factor in others)
        rows = self.assessor.figures_of_many(
            ((self.power, rules_of(each, self.megawatts)) for each in scaled), progress
        )
        rows.append(self.assessor.figures(self.check, self.battery))
        return pd.DataFrame(rows, index=self.limits[0].up * np.array([*others, 1.0])).sort_index()

    @cached_property
    def figures(self) -> dict[str, float]:
        """The figures of docs/outputs.md. Those in MW and MWh are NaN without a capacity."""
        check, capacity, step = self.check, self.megawatts or np.nan, self.assessor.step
        central, clouds = self.cases.loc[CENTRAL], self.cases.drop(index=WVM, errors="ignore")
        spread = ranges(clouds, self.draws, self.synthetic, self.inputs.c_rate, self.model_error)
        figures = {
            "violations": check.violations,
            "violations_per_day": check.per_day,
            "compliance": check.compliance,
            "compliance_with_battery": self.assessor.check(self.flows.grid, self.rules).compliance,
            "violations_per_hour": check.per_hour,
            "violations_low": int(spread["violations"][0]),
            "violations_high": int(spread["violations"][1]),
            "coverage": check.coverage,
            "observed_days": check.observed_days,
            "cycles_per_year": self.flows.cycles(step, self.battery) * _DAYS_A_YEAR / check.observed_days,
            "energy_lost": self.flows.share_lost(step, self.battery),
            "governing_speed": self.governing_speed,
        }
        for size in _SIZES:
            column = f"{size}_per_mw"
            for ending, value in (
                ("", central[column]),
                ("_low", spread[column][0]),
                ("_high", spread[column][1]),
            ):
                figures[column + ending] = float(value)
                figures[size + ending] = float(value * capacity)
        if self.synthetic:
            figures["refined_from_s"], figures["refined_to_s"] = self.synthetic.source.step, step
        if self.clipping:
            figures.update(self.clipping.figures)
        if WVM in self.cases.index:
            wvm = self.cases.loc[WVM]
            figures["wvm_violations"] = int(wvm["violations"])
            figures["wvm_battery_mw_per_mw"] = float(wvm["battery_mw_per_mw"])
            figures["wvm_battery_mw"] = float(wvm["battery_mw_per_mw"] * capacity)
        return figures

    @property
    def governing_speed(self) -> float:
        """The cloud speed of the case that needs the most battery power. [m/s]"""
        spread = self.cases.drop(index=WVM, errors="ignore")
        return float(spread.loc[spread["battery_mw_per_mw"].idxmax(), "speed"])

    @property
    def warnings(self) -> tuple[str, ...]:
        return (
            *record_warnings(self.check),
            *filling_warnings(self.smoothing.network, self.smoothing.references[0], self.limits),
            *control_warnings(self.limits, self.check),
            *self.smoothing.warnings,
        )

    @property
    def headline(self) -> str:
        if self.synthetic:
            basis = self._basis_sentence(self.synthetic)
            return sentences(*self._estimate_sentences(), self._loss_sentence(), basis, self._size_sentence())
        return sentences(
            self._violations_sentence(),
            self._battery_sentence(),
            self.smoothing.network.caveat,
            self._loss_sentence(),
            self._range_sentence(),
            self._size_sentence(),
        )

    def amount(self, per_mw: float, unit: str) -> str:
        """A size for each MW of capacity as the plant's own, such as '9.1 MW'; per MW where the capacity is unknown."""
        if self.megawatts:
            return f"{rounded(per_mw * self.megawatts)} {unit}"
        return f"{rounded(per_mw)} {unit} per MW"

    def span(self, low: float, high: float) -> str:
        """Two sizes for each MW as the plant's own, without a unit. One that is nothing beside the other is 0."""
        scale = self.megawatts or 1
        return f"{rounded(low * scale if low > _NEGLIGIBLE * high else 0)} to {rounded(high * scale)}"

    @property
    def rate(self) -> str:
        """The violations a day, or an hour for less than a day's daylight."""
        check = self.check
        return f"{check.per_day:,.1f} a day" if check.observed_days >= 0.9 else f"{check.per_hour:,.1f} an hour"

    def _estimate_sentences(self) -> list[str]:
        """Under synthetic detail: the battery with its one range, and then the violations as a rate, not a count."""
        figures, limits, check = self.figures, limits_text(self.limits), self.check
        low, high = figures["battery_mw_per_mw_low"], figures["battery_mw_per_mw_high"]
        span = f"{self.span(low, high)} {'MW' if self.megawatts else 'MW per MW'}"
        if not check.violations:
            verdict = f"The plant is expected to keep a limit of {limits} without a battery"
            if high:
                return [f"{verdict}, but may need up to {self.amount(high, 'MW')}."]
            return [f"{verdict}."]
        share = np.floor(1000 * check.compliance) / 10
        alone = f"Unaided, the plant complies {share:.1f} % of the time, with a violation rate of {self.rate}."
        if not self.battery.power:
            return [f"Against a limit of {limits}, curtailing the rises is enough: the battery is {span}.", alone]
        goal = f"To keep a limit of {limits}"
        if self.inputs.removed < 100:
            goal = f"To remove {self.inputs.removed:g} % of the time in violation of a limit of {limits}"
        helped = ", with the inverters curtailing rises" if self.inputs.curtail else ""
        power, to_buy = (
            self.amount(figures["battery_mw_per_mw"], "MW"),
            self.amount(figures["c_rate_mwh_per_mw"], "MWh"),
        )
        return [
            f"{goal}, the plant needs a battery of about {power} ({to_buy} of {self.inputs.c_rate:g}C cells){helped}.",
            f"The range is {span}.",
            alone,
        ]

    def _basis_sentence(self, synthetic: Synthetic) -> str:
        assumed = self.smoothing.setup.schedule.assumed
        clouds = ""
        if assumed.speed:
            clouds = f", and on an assumed cloud speed of {self.smoothing.setup.schedule.usual.speed:g} m/s"
        elif assumed:
            clouds = ", and on an assumed cloud direction"
        return (
            f"This rests on {observed_text(self.check)} of daylight with synthetic detail under {synthetic.origin}"
            f"{clouds}."
        )

    def _violations_sentence(self) -> str:
        check, limits, observed = self.check, limits_text(self.limits), observed_text(self.check)
        if not check.violations:
            clouds = " under the central clouds" if self.cases["violations"].get(HARSHEST) else ""
            return (
                f"In {observed} of daylight the plant never breaks the limit of {limits}{clouds}, and needs no battery."
            )
        # Rounded down, so that a plant with violations never complies "100.0 %" of the time.
        share = np.floor(1000 * check.compliance) / 10
        return (
            f"Against a limit of {limits}, the plant has {counted(check.violations, 'violation')} in {observed} of "
            f"daylight ({self.rate}) and complies {share:.1f} % of the time."
        )

    def _battery_sentence(self) -> str:
        if not self.check.violations:
            return ""
        central = self.cases.loc[CENTRAL]
        power, energy, to_buy = (central[f"{size}_per_mw"] for size in _SIZES)
        removed = "it" if self.check.violations == 1 else "them all"
        if self.inputs.removed < 100:
            removed = f"{self.inputs.removed:g} % of the time in violation"
        if not power:
            return f"Curtailing the rises removes {removed}, without a battery."
        helped = ", with the inverters curtailing rises," if self.inputs.curtail else ""
        sentence = f"A battery of {self.amount(power, 'MW')} and {self.amount(energy, 'MWh')}{helped} removes {removed}"
        if to_buy > energy:
            return f"{sentence}; with {self.inputs.c_rate:g}C cells, that power takes {self.amount(to_buy, 'MWh')}."
        return f"{sentence}."

    def _loss_sentence(self) -> str:
        """The sizing does not weigh what curtailing loses, so the verdict must show it."""
        if not (self.inputs.curtail and self.check.violations):
            return ""
        return f"That loses {100 * self.figures['energy_lost']:.1f} % of the plant's energy in this record."

    def _range_sentence(self) -> str:
        low, high = self.figures["battery_mw_per_mw_low"], self.figures["battery_mw_per_mw_high"]
        span = f"{self.span(low, high)} {'MW' if self.megawatts else 'MW per MW'}"
        if HARSHEST not in self.cases.index:
            if self.smoothing.network.shortfall:
                return ""  # a range would seem to cover what the coarse record hides
            if not self.check.violations:
                return f"Within the model's error it may need up to {self.amount(high, 'MW')}." if high else ""
            return f"With the model's error the battery is {span}." if high else ""
        gentle, harsh = self.cases.loc[[GENTLEST, HARSHEST], "speed"]
        span += " with the model's error"
        if gentle == harsh:
            unknown = "The clouds' direction is unknown: over all directions"
            return f"{unknown} the battery is {span}." if high else f"{unknown} no battery is needed."
        unknown = f"The cloud speed is assumed: from {gentle:g} to {harsh:g} m/s"
        if not high:
            return f"{unknown} no battery is needed."
        return f"{unknown} the battery is {span}, and {self.governing_speed:g} m/s governs."

    def _size_sentence(self) -> str:
        beyond = beyond_validation(self.smoothing.site.plant) or ""
        if WVM not in self.cases.index:
            return beyond
        wvm = self.cases.loc[WVM]
        if not wvm["violations"]:
            return f"{beyond} The published WVM finds no violation."
        return (
            f"{beyond} The published WVM finds {counted(int(wvm['violations']), 'violation')} and a battery of "
            f"{self.amount(wvm['battery_mw_per_mw'], 'MW')}."
        )


def rounded(value: float) -> str:
    """To three figures, without an exponent."""
    if value >= 100:
        return f"{value:,.0f}"
    return np.format_float_positional(value, 3, fractional=False, trim="-")
