"""The motion table: a DataFrame of cloud motion over time, with a row for each period.

Every such table has the columns `start` and `end` (times with a zone), `speed` (m/s), `toward` (degrees clockwise
from true north) and `reliable`.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..series.timeline import nanoseconds
from .pairs import FASTEST, SLOWEST

TABLE_FORMAT = 1  # the version of the stored table; a reader refuses a later one
# A rough speed rules out another that is this many times larger or smaller, and this many standard errors away.
_FAR_FACTOR, _FAR_ERRORS = 2.0, 3.0


def with_version(table: pd.DataFrame) -> pd.DataFrame:
    """A copy of a motion table with the column `format_version`, ready to be stored."""
    return table.assign(format_version=TABLE_FORMAT)


def middles(table: pd.DataFrame) -> pd.DatetimeIndex:
    """The time halfway between each row's `start` and `end`, in the table's zone."""
    return pd.DatetimeIndex(table["start"] + (table["end"] - table["start"]) / 2)


def dissenting(table: pd.DataFrame) -> np.ndarray:
    """Which unreliable rows have a rough speed that still rules out the nearest reliable row's, as a mask.

    A morning of 4 m/s ± 30 % is better served by its own motion than by the afternoon's 22 m/s.
    """
    reliable = table["reliable"].to_numpy(bool)
    if "speed_error" not in table or not reliable.any():
        return np.zeros(len(table), bool)
    times, speed = nanoseconds(middles(table)), table["speed"].where(table["speed"].between(SLOWEST, FASTEST))
    centres, rows = np.unique(times[reliable], return_index=True)
    nearest = rows[np.searchsorted(centres[:-1] + np.diff(centres) // 2, times)]
    apart = np.abs(np.log(speed / table["speed"].to_numpy()[reliable][nearest]))
    is_far = (apart > np.log(_FAR_FACTOR)) & (apart > _FAR_ERRORS * table["speed_error"] / speed)
    return is_far.to_numpy() & ~reliable
