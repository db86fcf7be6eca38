"""Channels that are dead, stuck or badly scaled."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .windows import Window

GOOD, DEAD, STUCK, SCALED, UNRELATED, MISSING = "good", "dead", "stuck", "scaled", "unrelated", "missing"


def faults(window: Window) -> tuple[np.ndarray, np.ndarray]:
    """Where channels are dead, and where they are stuck, as two masks like the window's index."""
    index = window.index
    level = pd.DataFrame(index.T).mean().to_numpy()
    dead = np.abs(level) < 0.02 * np.nanmedian(level)
    spread = pd.DataFrame(index.T).std().to_numpy()
    stuck = (spread < 0.02 * np.nanmedian(spread)) & ~dead
    return dead[:, None] & np.isfinite(index), stuck[:, None] & np.isfinite(index)
