"""A multi-scale sky with the statistics of a measured series."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..motion.vector import CloudMotion
from ..progress import Progress
from ..series import metrics
from .field import MultiscaleField, Sky

INTERVALS = (10, 60, 300)
_TRIAL_STARTS = 1200


def matched_sky(index: np.ndarray, step: float, sky: Sky, motion: CloudMotion, seed: int, progress: Progress) -> Sky:
    """The index has the measured distribution; size and roughness are those that best give the measured ramps."""
    intervals = np.array(metrics.usable_intervals(step, len(index), INTERVALS))
    wanted = np.array([metrics.ramp_sigma(index, metrics.lag_of(seconds, step)) for seconds in intervals])
    if not (wanted > 0).all():
        raise InputError("The series has no ramps to match. Choose a cloudy period.", "series")
    sky = replace(sky, levels=tuple(np.nanquantile(index, np.linspace(0.001, 0.999, 200))))
    starts = np.random.default_rng(seed).uniform(0, 1e6, (_TRIAL_STARTS, 2))

    def misfit(trial: Sky) -> float:
        values = MultiscaleField(trial, motion, seed).index(starts, np.append(0, intervals))
        return float(np.sum(np.log((values[:, 1:] - values[:, :1]).std(axis=0) / wanted) ** 2))

    trials = [
        replace(sky, size=size, slope=slope)
        for slope in (1.2, 5 / 3, 2.2, 3.0)
        for size in motion.speed * np.geomspace(10, 2000, 14)
    ]
    coarse = min(progress.each(trials), key=misfit)
    return min((replace(coarse, size=coarse.size * factor) for factor in (0.8, 0.9, 1, 1.1, 1.25)), key=misfit)
