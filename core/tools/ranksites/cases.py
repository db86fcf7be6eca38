"""The figures of many sites under one record: in full where that is affordable, and otherwise from a ladder."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...geometry.plant import Plant
from ...models.predict import Setup
from ...models.ratios import ramp_ratio
from ...models.scene import Model, Scene, Tuning
from ...motion.schedule import Schedule
from ...progress import Progress
from ...series import metrics
from ...study.assessment import Assessor, Rules, violation_figures
from ...study.power import PowerModel
from ...study.ramp_limit import StatedLimit, rules_of
from ...study.spread import hardest_ramp
from . import ladder

# Sizing a battery costs fifty times as much as counting violations, so it is the first to be read off the ladder.
_ALWAYS_IN_FULL = 36  # cases
_MOST_SIZED = 2_000_000  # cases × samples
_MOST_COUNTED = 100_000_000  # cases × samples
_BATTERY_COLUMNS = ["battery_mw_per_mw", "battery_mwh_per_mw", "c_rate_mwh_per_mw"]


@dataclass(frozen=True, eq=False)
class Case:
    """One site under one cloud motion. `megawatts` is None unless a limit in MW needs it."""

    plant: Plant
    schedule: Schedule
    megawatts: float | None


@dataclass(frozen=True, eq=False)
class Weather:
    """All that the sites share: the sensor's index and its ramps' spectrum, the model, the array and the limits."""

    index: np.ndarray
    dim: np.ndarray
    spectrum: tuple[np.ndarray, np.ndarray]
    model: Model
    tuning: Tuning
    power_of: PowerModel
    limits: tuple[StatedLimit, ...]
    assessor: Assessor

    def figures(self, cases: list[Case], progress: Progress) -> tuple[pd.DataFrame, str | None]:
        """A row of figures for each case, and which of them were read off the ladder, in words."""
        work = len(cases) * self.index.size
        if len(cases) <= _ALWAYS_IN_FULL or work <= _MOST_SIZED:
            return self._in_full(cases, [[case.megawatts] for case in cases], progress), None
        if work > _MOST_COUNTED:
            return self._from_ladder(cases, progress), "ramps, violations and batteries"
        counted = pd.DataFrame([self._counts(case) for case in progress.part(0, 0.6).each(cases)])
        batteries = self._from_ladder(cases, progress.part(0.6, 1))[_BATTERY_COLUMNS]
        batteries.loc[counted["violations"] == 0] = 0.0
        return pd.concat([counted, batteries], axis=1), "batteries"

    def _power(self, case: Case) -> np.ndarray:
        setup = Setup.of(self.model, case.plant, case.plant.centre[None], case.schedule, self.tuning)
        return self.power_of(setup.predict(self.index, self.assessor.step))

    def _ramps(self, power: np.ndarray, rules: Rules) -> dict[str, float]:
        lag = metrics.lag_of(self.limits[0].window, self.assessor.step)
        statistics = metrics.ramp_statistics(np.where(self.dim, np.nan, power), lag)
        return {"sigma": statistics["sigma"], "p99": statistics["p99"], **hardest_ramp(power, self.assessor, rules)}

    def _counts(self, case: Case) -> dict[str, float]:
        power, rules = self._power(case), rules_of(self.limits, case.megawatts)
        return {**self._ramps(power, rules), **violation_figures(self.assessor.check(power, rules))}

    def _in_full(
        self, cases: list[Case], capacities: Sequence[Sequence[float | None]], progress: Progress
    ) -> pd.DataFrame:
        """A row for each case at each of its capacities."""
        ramps = []

        def powers() -> Iterator[tuple[np.ndarray, Rules]]:
            for case, each in zip(cases, capacities):
                power = self._power(case)
                for megawatts in each:
                    rules = rules_of(self.limits, megawatts)
                    ramps.append(self._ramps(power, rules))
                    yield power, rules

        figures = pd.DataFrame(self.assessor.figures_of_many(powers(), progress))
        return pd.concat([pd.DataFrame(ramps), figures], axis=1)

    def _ratio(self, case: Case) -> float:
        """The plant's σ of ramps over the sensor's, from the spectrum alone."""
        scene = Scene(case.plant, case.plant.centre[None], case.schedule.usual, self.tuning)
        return ramp_ratio(self.model, scene, self.assessor.step, self.spectrum)

    def _from_ladder(self, cases: list[Case], progress: Progress) -> pd.DataFrame:
        ratios = np.array([self._ratio(case) for case in progress.part(0, 0.4).each(cases)])
        megawatts = np.array([case.megawatts or 1.0 for case in cases])
        rungs, levels = ladder.rungs(ratios), ladder.capacity_levels(megawatts)
        figures = self._in_full([cases[rung] for rung in rungs], [levels.tolist()] * len(rungs), progress.part(0.4, 1))
        return ladder.read_off(figures, ratios[rungs], levels, ratios, megawatts)
