"""Several draws of a coarse record's synthetic detail, so that the answer does not hang on one seed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Callable, NamedTuple

import numpy as np

from ...grid.ramps import excess_fall
from ...grid.rule import rates
from ...options.refining import RefineInputs
from ...progress import Progress
from ...study.assessment import Rules
from ...study.power import PowerModel
from ...study.smoothing import Smoothing

# One draw of a long record already holds many hard days, so its figures vary less from seed to seed.
_MOST_DRAWS, _FEWEST_DRAWS = 9, 3
_SAMPLES_DRAWN = 3_000_000  # in all the draws together, unless that allows too few
_SAMPLES_KEPT = 4_000_000  # a longer draw is made again rather than kept, to spare memory


def seed_of_draw(seed: int, number: int) -> int:
    """Each study's seed has a block of seeds for its draws, so that nearby seeds share none."""
    return (seed * _MOST_DRAWS + number) % int(RefineInputs.options()["seed"].high + 1)


class Draw(NamedTuple):
    """A smoothing, its power model, and its power as a share of the AC capacity."""

    smoothing: Smoothing
    power_of: PowerModel
    power: np.ndarray


@dataclass(frozen=True, eq=False)
class Draws:
    """Makes the draws of one study. `draw` takes a draw's number, from 0, and each has this many `samples`."""

    draw: Callable[[int], Draw]
    samples: int

    @property
    def count(self) -> int:
        """Odd, so that one draw is the median."""
        return int(np.clip(_SAMPLES_DRAWN // self.samples, _FEWEST_DRAWS, _MOST_DRAWS)) | 1

    def median(self, rules: Rules, progress: Progress) -> tuple[Draw, list[np.ndarray]]:
        """The draw whose ramps ask for the median battery power, and the power of each of the others."""
        draw = lru_cache(self.count if self.samples <= _SAMPLES_KEPT else 0)(self.draw)

        def judged(number: int) -> tuple[np.ndarray, float]:
            drawn = draw(number)
            return drawn.power, _largest_excess(drawn.power, drawn.smoothing.step, rules)

        powers, excesses = zip(*map(judged, progress.each(range(self.count))))
        chosen = int(np.argsort(excesses, kind="stable")[self.count // 2])
        return draw(chosen), [power for number, power in enumerate(powers) if number != chosen]


def _largest_excess(power: np.ndarray, step: float, rules: Rules) -> float:
    """How far the power ever runs ahead of the rules' rate: a battery's power, without the cost of sizing it."""
    rise, fall = rates(rules, step)
    sides = ((power, fall), (-power, rise))
    return max(float(np.fmax.reduce(excess_fall(side, rate), initial=0)) for side, rate in sides)
