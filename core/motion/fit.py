"""What each method of estimating the motion returns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .vector import CloudMotion


@dataclass(frozen=True, eq=False)
class Fit:
    """`errors` are standard errors of ln(speed) and of the direction in radians; `doubt` is a method's own."""

    motion: CloudMotion | None
    errors: np.ndarray | tuple[float, float] = (np.inf, np.inf)
    doubt: str = ""
    a: float = np.nan
    b: float = np.nan


def difference(first: CloudMotion, second: CloudMotion) -> np.ndarray:
    """In ln(speed), and in direction in radians."""
    return np.array([np.log(first.speed / second.speed), np.radians((first.toward - second.toward + 180) % 360 - 180)])
