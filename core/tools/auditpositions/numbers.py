"""Audits the sensors' positions, and words the findings."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ...auditing.audit import Audit, audit
from ...errors import counted
from ...options.series import SeriesInputs
from ...progress import Progress
from .declaration import AuditInputs
from .jobs import Job, jobs_of
from .periods import Survey, load_survey

FAULTS = ("dead", "stuck", "scaled", "unrelated", "missing")


@dataclass(frozen=True, eq=False)
class Findings:
    """The audit of a survey."""

    survey: Survey
    audit: Audit

    @cached_property
    def jobs(self) -> list[Job]:
        return jobs_of(self.audit.table)

    @cached_property
    def table(self) -> pd.DataFrame:
        """The audit's table in the layer's order, with each moved channel's `job`, numbered from 1."""
        numbers = {name: number for number, job in enumerate(self.jobs, 1) for name in job.channels}
        table = self.audit.table.loc[self.survey.xy.index]
        return table.assign(job=pd.Series([numbers.get(name) for name in table.index], table.index, object))

    @cached_property
    def status(self) -> pd.Series:
        """One word for each channel, as maps show it: moved, or else its fault, or else its verdict."""
        return self.table["verdict"].where(self.table["moved"] | (self.table["health"] == "good"), self.table["health"])

    @cached_property
    def fitting_xy(self) -> pd.DataFrame:
        """Where each channel fits, as the survey's `xy`. [m]"""
        return self.survey.xy.loc[self.table["fits_at"]].set_index(self.table.index)

    @cached_property
    def used_windows(self) -> pd.DataFrame:
        return self.audit.windows[self.audit.windows["used"].astype(bool)]

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers.

        Of the `channels`, each is `confirmed`, `moved`, `doubtful` or `untestable`, and may be `faulty` too. The moves
        make up so many `jobs`, and rest on the `used_windows` among all `windows`.
        """
        verdicts = Counter(self.table["verdict"])
        return {
            "channels": len(self.table),
            **{verdict: verdicts[verdict] for verdict in ("confirmed", "moved", "doubtful", "untestable")},
            "faulty": int((self.table["health"] != "good").sum()),
            "jobs": len(self.jobs),
            "windows": len(self.audit.windows),
            "used_windows": len(self.used_windows),
        }

    @property
    def headline(self) -> str:
        return " ".join(filter(None, (self._positions(), self._faults())))

    def _positions(self) -> str:
        count = self.figures
        if not count["used_windows"]:
            reasons = self.audit.windows["reason"].mode()
            why = f" {reasons[0]}" if len(reasons) else ""
            return f"No position could be checked, as no window of the record shows a usable cloud motion.{why}"
        others = {verdict: count[verdict] for verdict in ("confirmed", "doubtful", "untestable") if count[verdict]}
        rest = _joined([f"{number:,} {'is' if number == 1 else 'are'} {verdict}" for verdict, number in others.items()])
        if count["moved"]:
            fit = "fits" if count["moved"] == 1 else "fit"
            kinds = Counter(job.kind.split(" of ")[0] for job in self.jobs)
            jobs = _joined([counted(number, kind) for kind, number in kinds.most_common()])
            found = f"{count['moved']:,} of {count['channels']:,} channels {fit} another one's position, in {jobs}."
            return f"{found} Of the others, {rest}." if rest else found
        if count["confirmed"] == count["channels"]:
            return f"Nothing is mislabelled: all {count['channels']:,} channels fit their stated positions."
        return f"No channel was found to be mislabelled. Of the {count['channels']:,}, {rest}."

    def _faults(self) -> str:
        health = Counter(self.table["health"])
        words = {"scaled": "badly scaled", "unrelated": "unrelated to the clouds", "missing": "without values"}
        faults = [f"{health[fault]:,} {words.get(fault, fault)}" for fault in FAULTS if health[fault]]
        return f"Faulty channels: {_joined(faults)}." if faults else ""

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.audit.warnings, *self.survey.warnings)


def _joined(parts: list[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)


def run(inputs: AuditInputs, progress: Progress) -> Findings:
    """Loads the periods and audits them together."""
    survey = load_survey(inputs.as_a(SeriesInputs), progress.part(0, 0.3))
    return Findings(survey, audit([period.index for period in survey.periods], survey.xy, progress.part(0.3, 1)))
