"""Wall-clock times from the columns of a named format, as datetime64 with NaT where a row has none."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..time_units import SECOND
from .text import Text, numbers

_FIRST_YEAR, _LAST_YEAR = 1700, 2250  # within what nanoseconds since 1970 can count
_CENTURY_TURN = 70  # two-digit years mean 1970 to 2069, as in plain files
_DATE_AND_TIME = r"^\s*(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:[ T]+(\d\d?)[:h](\d\d)(?::(\d\d))?\s*([AP]M)?)?"


def from_parts(
    year: np.ndarray, month: np.ndarray, day: np.ndarray, hour: np.ndarray | float = 0, minute: np.ndarray | float = 0
) -> np.ndarray:
    """Times from their numbers. The hour may be 24."""
    valid = (year >= _FIRST_YEAR) & (year <= _LAST_YEAR) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    minutes = 60 * hour + minute + np.zeros(len(year))
    valid &= (minutes >= 0) & (minutes < 25 * 60)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(np.int64)
    valid &= days.astype("datetime64[M]") == months
    seconds = np.round(np.where(valid, 60 * minutes, 0)).astype(np.int64)
    return np.where(valid, days.astype("datetime64[ns]") + seconds * SECOND, np.datetime64("NaT", "ns"))


def from_columns(table: pd.DataFrame, *titles: str) -> np.ndarray:
    """Times from columns of year, month, day and perhaps hour and minute, which are taken out of the table."""
    return from_parts(*(numbers(table.pop(title)) for title in titles))


def from_digits(date: np.ndarray, hhmm: np.ndarray) -> np.ndarray:
    """Times from numbers such as 20240601 and 1230."""
    with np.errstate(invalid="ignore"):  # numpy 1.20 warns of dividing a missing stamp
        return from_parts(date // 10_000, date // 100 % 100, date % 100, hhmm // 100, hhmm % 100)


def from_day_of_year(year: int, day: np.ndarray, hour: np.ndarray, minute: np.ndarray) -> np.ndarray:
    """Times from days that count from 1 on 1 January."""
    ones = np.ones(len(day))
    days = np.where((day >= 1) & (day <= 366), day - 1, np.nan)
    return from_parts(year * ones, ones, ones, hour, minute) + pd.to_timedelta(days, unit="D").to_numpy()


def from_run_of_digits(column: pd.Series) -> np.ndarray:
    """Times from stamps such as 202406011230, 20240601:1230 and 2024060112:30."""
    digits = numbers(column if column.dtype.kind in "iuf" else column.astype(str).str.replace(":", "", regex=False))
    with np.errstate(invalid="ignore"):
        return from_digits(digits // 10_000, digits % 10_000)


def from_text(text: Text, stamps: pd.Series, usual: str | None = None) -> np.ndarray:
    """Times from stamps such as 01/02/1990 13:00, whose date a spreadsheet may have written in another order.

    The order that gives most rows a date is taken. Among equals it is the user's, then the format's `usual` one, and
    then the one in which the rows follow each other more closely.
    """
    parts = stamps.astype(str).str.extract(_DATE_AND_TIME)
    first, second, third, hour, minute, seconds = (parts[at].astype(float).to_numpy() for at in range(6))
    with np.errstate(invalid="ignore"):
        hour = np.where(parts[6].notna(), hour % 12 + 12 * parts[6].isin(["PM"]).to_numpy(), hour)
    clock = np.nan_to_num(hour), np.nan_to_num(minute) + np.nan_to_num(seconds) / 60
    if (first > 31).any():
        return from_parts(first, second, third, *clock)
    year = np.where(third < 100, third + np.where(third < _CENTURY_TURN, 2000, 1900), third)
    readings = {
        "day-first": from_parts(year, second, first, *clock),
        "month-first": from_parts(year, first, second, *clock),
    }

    def doubt(order: str) -> tuple[int, bool, bool, int]:
        untimed = np.isnat(readings[order])
        known = readings[order][~untimed].view(np.int64)
        return untimed.sum(), order != text.settings.date_order, order != usual, np.ptp(known) if len(known) else 0

    chosen, other = sorted(readings, key=doubt)
    differ = (readings[chosen].view(np.int64) != readings[other].view(np.int64)).any()
    if differ and doubt(chosen) == doubt(other):
        raise text.source.error(" has ambiguous dates. Say whether they are day-first or month-first.", "date_order")
    return readings[chosen]


def from_date_and_time(text: Text, dates: pd.Series, clock: pd.Series, usual: str) -> np.ndarray:
    """Times from a column of dates and one of times of day."""
    days = dates.astype(str).str.replace(r"[ T].*", "", regex=True)
    # A workbook holds 24:00 as the first day of its calendar.
    hours = clock.astype(str).str.replace(r"^1900-01-01T00", "24", regex=True)
    return from_text(text, (days + " " + hours).where(clock.notna(), ""), usual)


def from_true_solar_time(solar: np.ndarray, ahead: np.ndarray) -> tuple[np.ndarray, str]:
    """UTC on a regular grid for times of a sundial, whose hours are not quite equal, and a warning that says so.

    Parameters
    ----------
    solar : numpy.ndarray
        True solar times at a regular step.
    ahead : numpy.ndarray
        How far each is ahead of UTC. [s]
    """
    known = ~np.isnat(solar) & np.isfinite(ahead)
    if len(np.unique(solar[known])) < 2:
        raise ValueError("it has fewer than two times")
    step = float(np.median(np.diff(np.unique(solar[known])).astype(np.int64))) / SECOND
    middle = round((ahead[known].min() + ahead[known].max()) / 2)
    steady = np.where(known, middle + np.round((ahead - middle) / step) * step, 0)
    moved = np.abs(steady - ahead)[known].max() / 60
    note = f"its true solar time was turned into regular steps of UTC, which moved stamps by up to {moved:.1f} min."
    return solar - steady.astype(np.int64) * SECOND, note
