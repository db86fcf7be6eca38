"""The library's audit of a network's positions."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from ..auditing.audit import audit
from ..errors import InputError, listing
from .arguments import channels_of, sensor_rows, warned


def audit_positions(index: pd.DataFrame | Sequence[pd.DataFrame], sensors: pd.DataFrame) -> pd.DataFrame:
    """Find channels that are logged under another's name, and those that are dead, stuck or badly scaled.

    Parameters
    ----------
    index : DataFrame or list of DataFrame
        Clear-sky index over time, with a column for each channel. The periods of a list may differ in their columns
        and steps. [-]
    sensors : DataFrame
        The stated positions: the columns x (east) and y (north), indexed by sensor id. [m]

    Returns
    -------
    DataFrame
        A row for each sensor. `fits_at` is the id at whose stated position the channel fits, and `moved` says whether
        that is another's. docs/library.md describes the evidence in the other columns.
    """
    periods = [index] if isinstance(index, pd.DataFrame) else index
    if not isinstance(periods, (list, tuple)) or not periods or not all(isinstance(p, pd.DataFrame) for p in periods):
        raise InputError("The index must be a DataFrame with a column for each channel, or a list of them.", "series")
    # A list of days may well hold one without values. If that is all there is, its error is the answer.
    periods = [period for period in periods if period.notna().to_numpy().any()] or periods
    found = audit([_named_by_id(period, sensors) for period in periods], sensors)
    found.table.attrs["warnings"] = ()
    return warned(found.table, found.warnings)


def _named_by_id(period: pd.DataFrame, sensors: pd.DataFrame) -> pd.DataFrame:
    """The period as numbers, with its columns named exactly as the sensors are."""
    if period.columns.has_duplicates:
        twice = period.columns[period.columns.duplicated()].unique()
        raise InputError(f"Several columns are called {listing(twice)}. Keep one of each.", "series")
    rows = sensor_rows(period, sensors)
    channels_of(period)
    return pd.DataFrame(period.astype(float).to_numpy(), period.index, sensors.index[rows])
