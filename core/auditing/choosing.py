"""Chooses the few windows of a record that tell most about positions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..models.defaults import UNIFIED_A, UNIFIED_B
from ..motion.estimate import Estimate, estimate
from ..motion.screening import GOOD, UNRELATED, Screened, screen
from ..progress import Progress
from . import health
from .evidence import Clouds
from .spectra import Spectra
from .windows import Window

MOST_USED = 6
_MOST_TRIED = 24  # windows whose motion is estimated
_FEWEST_CHANNELS = 5
_UNRELIABLE_WORTH = 0.5  # of a window with an unreliable motion, which wrong labels alone can cause
_SAME_AXIS = 3  # a chosen window makes another worth 1 / (2 + this) if their winds share an axis, and 1 / 2 if across


@dataclass(eq=False)
class Candidate:
    """A window, and what the audit has made of it so far.

    Attributes
    ----------
    window : Window
        Its samples.
    activity : float
        The sum of the usual channel's steps in index; 0 if the window is of no use. [-]
    flags : np.ndarray
        For each channel, "good" or why it has no signal.
    reason : str
        A sentence on why it is used or not.
    found : Estimate | None
        Its motion under the latest arrangement of the channels.
    used : bool
        Whether its evidence counts.
    """

    window: Window
    activity: float
    flags: np.ndarray
    reason: str
    found: Estimate | None = None
    used: bool = False

    @classmethod
    def of(cls, window: Window, checked: health.Checked) -> Candidate:
        """A window before its motion is known."""
        screened = screen(checked.index, window.step)
        if screened.problem:
            return cls(window, 0.0, screened.flags, screened.problem)
        if len(screened.rows) < _FEWEST_CHANNELS:
            return cls(window, 0.0, screened.flags, f"Fewer than {_FEWEST_CHANNELS} channels have a signal.")
        activity = float(np.median(np.abs(np.diff(screened.index)).sum(axis=1)))
        return cls(window, activity, screened.flags, "Other windows have more clouds.")

    @property
    def present(self) -> np.ndarray:
        """Which channels have a signal."""
        return self.flags == GOOD

    @property
    def uncorrelated(self) -> np.ndarray:
        """Which channels the estimate of the motion found to correlate with no other."""
        mask = np.zeros_like(self.present)
        if self.found:
            mask[self.present] = self.found.flags == UNRELATED
        return mask

    def spectra(self) -> Spectra:
        """The spectra of its channels."""
        return Spectra.of(self._screened().index, self.present, self.window.step)

    def clouds(self, xy: np.ndarray) -> Clouds | None:
        """Estimate the motion with the channels at `xy` [m]; None if the window shows none."""
        found = self.found = estimate(self._screened().index, xy[self.present], self.window.step, "coherence")
        self.reason = found.reason
        if found.motion is None:
            return None
        # A line of sensors shows no decay across itself.
        return Clouds(
            found.motion, *np.where(np.isfinite([found.a, found.b]), [found.a, found.b], [UNIFIED_A, UNIFIED_B])
        )

    def _screened(self) -> Screened:
        return screen(health.check(self.window).index, self.window.step)


def choose(candidates: Sequence[Candidate], xy: np.ndarray, progress: Progress) -> dict[Candidate, Clouds]:
    """Choose windows with many clouds, whose winds differ and which between them hold every channel.

    Parameters
    ----------
    candidates : Sequence[Candidate]
        All windows. Those that are tried get their motion and reason.
    xy : np.ndarray
        The stated positions as (channels, 2), east and north. [m]
    progress : Progress
        Told how far the work is, and able to cancel it.

    Returns
    -------
    dict[Candidate, Clouds]
        At most MOST_USED, each with its clouds.
    """
    tried = {each: each.clouds(xy) for each in progress.each(_cloudiest(candidates))}
    left = {each: clouds for each, clouds in tried.items() if clouds}
    chosen: dict[Candidate, Clouds] = {}

    def worth(candidate: Candidate) -> float:
        seen = np.ones(len(xy))
        for other, clouds in chosen.items():
            seen += other.present * (1 + _SAME_AXIS * (clouds.motion.heading @ left[candidate].motion.heading) ** 2)
        trust = 1 if candidate.found and candidate.found.reliable else _UNRELIABLE_WORTH
        return trust * np.sqrt(candidate.activity) * np.sum(candidate.present / seen)

    while left and len(chosen) < MOST_USED:
        best = max(left, key=worth)
        chosen[best] = left.pop(best)
    for each in left:
        each.reason = "Other windows with like winds tell more."
    return chosen


def _cloudiest(candidates: Sequence[Candidate]) -> list[Candidate]:
    """The windows whose motion is worth estimating: each day's cloudiest first, since a day has about one wind."""
    usable = sorted((each for each in candidates if each.activity), key=lambda each: -each.activity)
    days = pd.Series([(each.window.start.date(), each.window.columns.tobytes()) for each in usable], dtype=object)
    worth = np.array([each.activity for each in usable]) / (1 + days.groupby(days).cumcount().to_numpy())
    return [usable[n] for n in np.argsort(-worth, kind="stable")[:_MOST_TRIED]]
