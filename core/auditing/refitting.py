"""Fits a window's clouds to what the audit needs of them: predicting a channel from its neighbours."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..motion.vector import CloudMotion
from .evidence import Clouds, Evidence

_CHANNELS = 64  # enough for four parameters, and quick
_STEPS = np.array([0.05, 0.07, 0.25, 0.25])  # like changes of ln(speed), the direction [rad] and the two ln(decay)
_STRIDES = (4, 2, 1)  # steps at a time
_MOST_STRIDES = 3  # of each size, for each parameter


def refit(evidence: Evidence, occupant: np.ndarray) -> Evidence:
    """The same evidence, under the clouds that best predict the channels in the network's middle.

    The motion of a whole network is that of its large clouds. Neighbours are told apart by small ones, which may move
    otherwise, and combiners average over their area. The result serves the prediction, and is no measured motion.

    Parameters
    ----------
    evidence : Evidence
        With the clouds to start from.
    occupant : np.ndarray
        The channel at each position.

    Returns
    -------
    Evidence
        With the same errors of timing.
    """
    live = np.flatnonzero(evidence.spectra.present[occupant])
    from_middle = np.hypot(*(evidence.xy[live] - np.median(evidence.xy[live], axis=0)).T)
    middle = live[np.argsort(from_middle, kind="stable")[:_CHANNELS]]
    spectra, start = evidence.spectra.take(occupant[middle]), evidence.clouds

    def changed(*steps: int) -> Clouds:
        faster, turn, along, across = steps * _STEPS
        motion = CloudMotion(start.motion.speed * np.exp(faster), start.motion.toward + np.degrees(turn))
        # The decay over a metre goes as a / speed. Holding that as the speed changes keeps the parameters apart.
        return Clouds(motion, start.a * np.exp(along + faster), start.b * np.exp(across + faster), start.skew)

    @cache
    def cost(*steps: int) -> float:
        return float(Evidence(spectra, evidence.xy[middle], changed(*steps)).cost(np.arange(len(middle))).sum())

    # A search on a lattice, which unlike one by gradients does not hang on the last digits of the data.
    best = np.zeros(len(_STEPS), int)
    for stride in _STRIDES:
        for _ in range(_MOST_STRIDES):
            for change in stride * np.eye(len(_STEPS), dtype=int):
                best = min(best, best + change, best - change, key=lambda steps: cost(*steps))
    return Evidence(evidence.spectra, evidence.xy, changed(*best))
