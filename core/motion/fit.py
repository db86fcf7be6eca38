"""What each method of estimating the motion returns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .vector import CloudMotion

INTERVAL = 1.645  # standard errors on each side of an estimate that make its 90 % interval


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of one method of estimating cloud motion.

    Attributes
    ----------
    motion : CloudMotion | None
        None if no vector fits.
    errors : np.ndarray | tuple[float, float]
        Standard errors of ln(speed) [-] and of the direction [rad].
    doubt : str
        The method's own reason not to rely on the vector, or "".
    a, b : float
        The unified model's decay along and across the motion, if the method fits them. [-]
    """

    motion: CloudMotion | None
    errors: np.ndarray | tuple[float, float] = (np.inf, np.inf)
    doubt: str = ""
    a: float = np.nan
    b: float = np.nan


def difference(first: CloudMotion, second: CloudMotion) -> np.ndarray:
    """How one cloud motion differs from another, in terms that do not depend on the speed's scale.

    Parameters
    ----------
    first, second : CloudMotion
        The motions.

    Returns
    -------
    np.ndarray
        ln(first speed / second speed) [-], and the turn from the second direction to the first, −π to π [rad].
    """
    turn = (first.toward - second.toward + 180) % 360 - 180
    return np.array([np.log(first.speed / second.speed), np.radians(turn)])
