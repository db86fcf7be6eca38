"""A plant's capacity projected onto the wind axis."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .outline import Outline

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True, eq=False)
class Profile:
    """Capacity share per metre: linear from `opening` to `closing` between one knot and the next."""

    knots: np.ndarray
    opening: np.ndarray
    closing: np.ndarray

    @classmethod
    def of(cls, outline: Outline, density: np.ndarray, axes: np.ndarray) -> Profile:
        """The exact chord length, weighted by each feature's share per m²: upper edges less lower ones."""
        (x0, y0), (x1, y1) = (outline.start @ axes).T, (outline.end @ axes).T
        base = y0[outline.first_edges][outline.part]
        weight = density[outline.feature]
        y0, y1 = (y0 - base) * weight, (y1 - base) * weight
        # An edge square to the wind is a jump; its huge slope would only add rounding error.
        slanted = np.abs(x1 - x0) > 1e-9 * np.ptp(x0)
        slope = np.where(slanted, (y1 - y0) / np.where(slanted, x1 - x0, 1), 0)
        knots, at = np.unique(np.concatenate([x0, x1]), return_inverse=True)
        jumps = np.bincount(at, np.concatenate([-y0, y1]) * np.tile(slanted, 2))[:-1]
        rises = np.cumsum(np.bincount(at, np.concatenate([-slope, slope])))[:-1] * np.diff(knots)
        closing = np.cumsum(jumps + rises)
        return cls(knots, np.maximum(closing - rises, 0), np.maximum(closing, 0))

    def quadrature(self, spacing: float) -> tuple[np.ndarray, np.ndarray]:
        """Positions and weights that integrate the profile against anything smooth over `spacing` metres."""
        cuts = np.union1d(self.knots, np.arange(self.knots[0], self.knots[-1], spacing))
        piece = np.clip(np.searchsorted(self.knots, cuts[:-1], side="right") - 1, 0, len(self.opening) - 1)[:, None]
        half = np.diff(cuts)[:, None] / 2
        position = cuts[:-1, None] + half * (1 + _GAUSS_NODES)
        fraction = (position - self.knots[piece]) / np.diff(self.knots)[piece]
        weight = (self.opening[piece] + (self.closing - self.opening)[piece] * fraction) * half * _GAUSS_WEIGHTS
        return position.ravel(), weight.ravel() / weight.sum()
