"""Stand-ins for a record's gaps, for taking its spectrum."""

from __future__ import annotations

import numpy as np

from .edges import continuation
from .timeline import runs

_LONGEST_PATCHED = 3600  # s; longer gaps, such as nights, are too few to distort a spectrum


def patched(index: np.ndarray, step: float) -> np.ndarray:
    """The record with stand-ins in its gaps that keep its spectrum.

    A gap gets the mirror image of what came before it, tilted to meet the value after it. A straight line would keep
    the slow swings but lose the fast ones.

    Parameters
    ----------
    index : ndarray
        One sensor's clear-sky index, NaN in gaps and at night. [-]
    step : float
        Time between samples. [s]

    Returns
    -------
    ndarray
        Still NaN at the ends and in gaps of over an hour; `index` itself if it has no others. [-]
    """
    whole, since = index, 0
    for start, stop in runs(np.isnan(index)):
        if start == 0 or stop == len(index) or (stop - start) * step > _LONGEST_PATCHED:
            since = stop
            continue
        if whole is index:
            whole = index.copy()
        # The image runs from the last value before the gap to the first after it.
        image = continuation(whole[since:start][::-1], stop - start + 2, mirrored=True)
        whole[start:stop] = (image + np.linspace(0, index[stop] - image[-1], len(image)))[1:-1]
    return whole
