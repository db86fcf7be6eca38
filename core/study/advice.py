"""Puts the gains of a best and a recommended choice into words, figures and sections, for the siting tools."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ..output.products import Plot, Section, Table
from ..plots import gains as gains_plot
from ..series.timeline import duration
from ..siting.conditions import CLIMATE_DAYS
from ..siting.gains import NO_GAIN, WORTH_MOVING, Gains
from .prospect import Prospect

_HALF_TURN = 180  # degrees
_ROW_HEIGHT, _LABELS_HEIGHT = 2.1, 0.6  # inches


@dataclass(frozen=True, eq=False)
class Advice:
    """The `best` choice for the given wind and interval, and the one `recommended` for all, which may be the same.

    `noun` is what is chosen, such as "place", and `plain` names the choice that gains are measured from.
    """

    prospect: Prospect
    noun: str
    plain: str
    best: Gains
    recommended: Gains

    @property
    def differs(self) -> bool:
        """Whether another choice than the best is recommended."""
        return self.recommended is not self.best

    @property
    def given(self) -> str:
        """The given clouds, in words."""
        if self.prospect.assumed:
            return "the assumed clouds"
        return "the given wind" if self.prospect.conditions.days == 1 else "the given winds"

    @property
    def _varied(self) -> str:
        """What the conditions that count differ in."""
        table = self.prospect.conditions.table[self.best.counted]
        varied = ["winds"] if not table["given_wind"].all() else []
        if table["interval_s"].nunique() > 1:
            varied.append("ramp intervals")
        return " and ".join(varied) or "the given winds"

    def _sigma_range(self, gains: Gains) -> tuple[float, float]:
        """The least and the largest σ at the given interval, over the winds that unknown clouds may be. [%]"""
        table, assumed, usual = self.prospect.conditions.table, self.prospect.assumed, self.prospect.usual
        possible = ~table["given_wind"] & (table["interval_s"] == self.prospect.interval)
        if not assumed.speed:
            possible &= table["speed"] == usual.speed
        if not assumed.direction:
            possible &= table["toward"] == usual.toward % _HALF_TURN
        return float(gains.sigma[possible].min()), float(gains.sigma[possible].max())

    @property
    def figures(self) -> dict[str, float]:
        """Both choices' gains in %, and under unknown clouds the range of their σ in % of clear-sky output."""
        figures = {}
        for name, gains in (("best", self.best), ("recommended", self.recommended)):
            figures.update({f"{name}_{key}": value for key, value in gains.summary.items()})
            if self.prospect.assumed:
                low, high = self._sigma_range(gains)
                figures.update({f"{name}_sigma_percent_low": low, f"{name}_sigma_percent_high": high})
        return figures

    def recommendation(self, which: str, sigma: float, best_sigma: float) -> str:
        """The headline's sentences. `which` describes the recommended choice, whose σ is `sigma`. [%]"""
        best, chosen = self.best, self.recommended
        gain = f"it ramps {_less(chosen.mean)} than {self.plain} (at worst {_less(chosen.least)})"
        if self.differs:
            price = f"The price is a σ of {sigma:.2f} % instead of {best_sigma:.2f} % under {self.given}."
            if f"{sigma:.2f}" == f"{best_sigma:.2f}":
                price = f"Both have the same σ under {self.given}."
            said = (
                f"The recommended {self.noun}, {which}, does best on average over {self._varied}: {gain}, and the best "
                f"{self.noun} {_less(best.mean)} (at worst {_less(best.least)}). {price}"
            )
        else:
            said = f"The best {self.noun} is also the one recommended: on average over {self._varied} {gain}."
        if self.prospect.assumed:
            low, high = self._sigma_range(chosen)
            whose = f"The recommended {self.noun}'s" if self.differs else "Its"
            said += f" {whose} σ may be from {low:.1f} to {high:.1f} %, depending on the clouds."
        return said

    @property
    def warnings(self) -> list[str]:
        """Where the best choice's gain vanishes, and where even the recommended one loses."""
        notes = self.vanishing(f"best {self.noun}", self.plain, self.best)
        if self.differs and not notes:
            notes.append(
                f"The best {self.noun} is fitted to one ramp interval and {self.given}. It ramps "
                f"{_less(self.best.given)} than {self.plain} there, but {_less(self.best.least)} "
                f"{self._worst(self.best)}."
            )
        if self.differs and self.recommended.least <= -NO_GAIN:
            notes.append(
                f"The recommended {self.noun} does not gain under all conditions either. It ramps "
                f"{_less(self.recommended.least)} than {self.plain} {self._worst(self.recommended)}."
            )
        return notes

    def vanishing(self, choice: str, plain: str, gains: Gains) -> list[str]:
        """The warning for a choice that has a gain and can lose it, or that can lose outright; else none."""
        loses = gains.least <= -NO_GAIN
        if not loses and not gains.least < NO_GAIN <= gains.given:
            return []
        others = gains.each[gains.counted][1:]
        worst = f"At worst it ramps {_less(gains.least)}" if loses else "It is least"
        return [
            f"The {choice} ramps {_less(gains.given)} than {plain} for {duration(self.prospect.interval)} ramps under "
            f"{self.given}. That gain vanishes{' or turns into a loss' if loses else ''} in "
            f"{np.sum(others < NO_GAIN)} of {len(others)} cases with other {self._varied}. {worst} "
            f"{self._worst(gains)}."
        ]

    def _worst(self, gains: Gains) -> str:
        """The condition with the least gain, in words."""
        row = self.prospect.conditions.table.iloc[gains.worst]
        wind = (
            self.given if row["given_wind"] else f"clouds toward or from {row['toward']:.0f}° at {row['speed']:.3g} m/s"
        )
        return f"for {duration(row['interval_s'])} ramps under {wind}"

    @property
    def table(self) -> pd.DataFrame:
        """A row for each condition, with the σ of the plain, the best and the recommended choice, and the gains."""
        plain = Gains(self.best.conditions, self.best.reference, self.best.reference)
        return self.prospect.conditions.table.drop(columns="point_sigma").assign(
            plain_sigma_percent=plain.sigma,
            best_sigma_percent=self.best.sigma,
            recommended_sigma_percent=self.recommended.sigma,
            best_gain_percent=self.best.each,
            recommended_gain_percent=self.recommended.each,
        )

    @property
    def criterion(self) -> str:
        """Exactly how the recommended choice is found."""
        conditions = self.prospect.conditions
        table = conditions.table
        shares = table.groupby("interval_s")["weight"].sum()
        intervals = ", ".join(f"{duration(seconds)} {100 * share:.0f} %" for seconds, share in shares.items())
        trust = 100 * table.loc[table["given_wind"], "weight"].sum()
        if self.best.counted.all():
            winds = (
                f"Of the weight, {trust:.0f} % goes to {self.given} and the rest evenly to "
                f"{table['toward'].nunique()} directions at {table['speed'].nunique()} speeds. A motion table of "
                f"{CLIMATE_DAYS} days or more would get all of it."
            )
        else:
            winds = (
                f"The motions cover {conditions.days:,} days and are trusted as the site's climate, so the other winds "
                "are shown but do not count. Seasons that they miss may differ."
            )
        return (
            f"The recommended {self.noun} has the least weighted mean of its ramps' variance over that of "
            f"{self.plain}, unless the best {self.noun} comes within {WORTH_MOVING:g} points of its mean and least "
            f"gains. The intervals weigh: {intervals}. {winds}"
        )

    def sections(self) -> tuple[Section, ...]:
        """The gains as a table and as curves."""
        choices = {"Best": self.best, "Recommended": self.recommended} if self.differs else {"Best": self.best}
        table = self.prospect.conditions.table
        rows = []
        for (seconds, is_other), group in table.groupby(["interval_s", ~table["given_wind"]]):
            spans = {name: _span(gains.each[group.index]) for name, gains in choices.items()}
            rows.append({"Ramps": duration(seconds), "Under": "other winds" if is_other else self.given, **spans})
        means = {name: _span(np.array([gains.mean])) for name, gains in choices.items()}
        rows.append({"Ramps": "All", "Under": "the weighted mean", **means})
        meaning = f"A gain is the % by which the ramps' σ is below that of {self.plain}. A negative one is a loss."
        return (
            Table("Does the gain hold up?", f"{meaning} {self.criterion}", pd.DataFrame(rows)),
            self.plot("Gain under other winds and intervals", choices),
        )

    def plot(self, title: str, choices: dict[str, Gains]) -> Plot:
        """The curves of these choices' gains, by name."""
        curves = {name: gains.each for name, gains in choices.items()}
        given = self.given.removeprefix("the ").capitalize()
        return Plot(
            title,
            "Clouds that move the opposite way give the same ramps. Below zero the choice is a loss.",
            partial(gains_plot.draw, conditions=self.prospect.conditions.table, gains=curves, given=given),
            height=_ROW_HEIGHT * len(curves) + _LABELS_HEIGHT,
        )


def _less(gain: float) -> str:
    """A gain as the words before "than"."""
    return f"{abs(gain):.1f} % {'more' if round(gain, 1) < 0 else 'less'}"


def _span(gains: np.ndarray) -> str:
    ends = [gains[0]] if len(gains) == 1 else [gains.min(), gains.max()]
    return " to ".join(f"{round(end, 1) + 0:+.1f}".replace("-", "−") for end in ends) + " %"
