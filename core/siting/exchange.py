"""The search for the few places that ramp least together."""

from __future__ import annotations

import numpy as np

_RESTARTS = 6  # of the exchange search


def best_subset(covariance: np.ndarray, count: int, pull: np.ndarray | float = 0.0) -> np.ndarray:
    """Choose the places that minimise ΣΣ covariance + 2 Σ pull.

    From each of several seeded starts, one place is exchanged for another while that lowers the cost. The result is
    a local minimum, and not always the lowest.

    Parameters
    ----------
    covariance : np.ndarray
        Between the places' ramps, as (places, places). [-]
    count : int
        How many to choose.
    pull : np.ndarray | float
        Each place's covariance with what is already built, on the same scale. [-]

    Returns
    -------
    np.ndarray
        The rows chosen, in rising order.

    References
    ----------
    docs/methods.md, "Choosing a layout".
    """
    rng, own = np.random.default_rng(0), np.diag(covariance)

    def cost(chosen: np.ndarray) -> float:
        return float(covariance[np.ix_(chosen, chosen)].sum() + 2 * np.broadcast_to(pull, own.shape)[chosen].sum())

    def improved(chosen: np.ndarray) -> np.ndarray:
        while True:
            with_chosen = covariance[chosen].sum(axis=0) + pull
            # The change in cost if the chosen place of each row gives way to the place of each column.
            change = (2 * with_chosen + own) - (2 * with_chosen - own)[chosen, None] - 2 * covariance[chosen]
            change[:, chosen] = 0
            leaving, joining = np.unravel_index(change.argmin(), change.shape)
            if change[leaving, joining] > -1e-9:
                return chosen
            chosen[leaving] = joining

    results = [improved(rng.choice(len(own), count, replace=False)) for _ in range(_RESTARTS)]
    return np.sort(min(results, key=cost))
