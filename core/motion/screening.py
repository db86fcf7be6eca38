"""Which sensors, and which skies, can show a cloud motion at all."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..series.metrics import lag_of

GOOD, GAPPY, FLAT, UNRELATED = "good", "too many gaps", "flat", "unrelated"
_FEWEST_SAMPLES = 30
_STEADY_RAMP = 0.003  # σ of 30 s ramps of the index
_OVERCAST = 0.4
_RELATED = 0.3
_IN_LINE = 0.12  # the network's width over its length


@dataclass(frozen=True, eq=False)
class Screened:
    """A flag for every sensor; the good ones' rows, with their index without gaps; and what is wrong with the sky."""

    flags: np.ndarray
    index: np.ndarray
    problem: str

    @property
    def rows(self) -> np.ndarray:
        return np.flatnonzero(self.flags == GOOD)


def screen(index: np.ndarray, step: float) -> Screened:
    known = np.isfinite(index)
    flags = np.full(len(index), GOOD, object)
    lit = np.flatnonzero(known.any(axis=0))
    if len(lit) < _FEWEST_SAMPLES:
        flags[:] = GAPPY
        return Screened(flags, index[:0], f"There are fewer than {_FEWEST_SAMPLES} samples in daylight.")
    flags[known.sum(axis=1) < 0.7 * len(lit)] = GAPPY
    rows, span = np.flatnonzero(flags == GOOD), np.arange(lit[0], lit[-1] + 1)
    filled = index[rows, span[0] : span[-1] + 1]
    for values in (values for values in filled if not np.isfinite(values).all()):
        values[:] = np.interp(span, span[np.isfinite(values)], values[np.isfinite(values)])
    if not len(rows):
        return Screened(flags, filled, "")
    lag = min(lag_of(30, step), len(span) // 4)
    swing = (filled[:, lag:] - filled[:, :-lag]).std(axis=1)
    usual = float(np.quantile(swing, 0.6))
    if np.quantile(filled, 0.98) < _OVERCAST:
        return Screened(flags, filled, "The sky is overcast: no cloud edges pass the sensors.")
    if usual < _STEADY_RAMP:
        sky = "clear" if filled.mean() > 0.8 else "evenly overcast"
        return Screened(flags, filled, f"The sky is {sky}: no cloud edges pass the sensors.")
    flags[rows[swing < 0.1 * usual]] = FLAT
    return Screened(flags, filled[swing >= 0.1 * usual], "")


def without_unrelated(screened: Screened, best_correlation: np.ndarray) -> Screened:
    """Flags the good sensors whose best correlation with any other is poor."""
    related = best_correlation >= max(_RELATED, 0.5 * np.median(best_correlation))
    flags = screened.flags.copy()
    flags[screened.rows[~related]] = UNRELATED
    return Screened(flags, screened.index[related], screened.problem)


def line_of(xy: np.ndarray) -> np.ndarray | None:
    """The unit vector of the line that the sensors stand in, if they do."""
    spread, axes = np.linalg.eigh(np.cov(xy.T))
    return axes[:, 1] if spread[0] <= _IN_LINE**2 * spread[1] else None
