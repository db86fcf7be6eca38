"""Cloud motion over a record."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .vector import CloudMotion


@dataclass(frozen=True, eq=False)
class Schedule:
    """`motions[i]` holds from sample `starts[i]` to the next start. `usual` is the one that plots and maps show."""

    starts: tuple[int, ...]
    motions: tuple[CloudMotion, ...]
    usual: CloudMotion
    warnings: tuple[str, ...] = ()

    @classmethod
    def fixed(cls, motion: CloudMotion) -> Schedule:
        return cls((0,), (motion,), motion)

    def shares(self, samples: int) -> np.ndarray:
        return np.diff([*self.starts, samples]) / samples

    def __str__(self) -> str:
        return str(self.usual) if len(self.motions) == 1 else f"{len(self.motions):,} periods, typically {self.usual}"
