"""Motion tables: cloud motion over time, as it is stored and read back."""

from __future__ import annotations

import re
from datetime import tzinfo
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError, listing
from ..motion.table import TABLE_FORMAT
from ..series.timeline import nanoseconds
from .numbers import field_numbers
from .stamps import NO_TIME, NO_ZONE, parse_stamps
from .tables import read_table
from .units import speed_factor

_FASTEST = 150  # m/s; a row with a higher speed holds a fill value or a mistake
_BEARINGS = (-360, 720)  # degrees; likewise outside this range
_TRUE = r"t(rue)?|y(es)?|1(\.0)?"
# The titles under which each column may come. A unit may follow, as in "speed (km/h)".
_COLUMNS = {
    "start": r"start|time|timestamp|datetime|date",
    "end": r"end|stop",
    "speed": r"(cloud.?)?speed",
    "from": r"(direction|dir)?\W*_?from|wind.?dir(ection)?",
    "toward": r"(direction|dir)?\W*_?towards?|(cloud.?)?direction",
    "reliable": "reliable",
    "format_version": "format_version",
}


def read_motion_table(path: str | Path, zone: tzinfo | None) -> pd.DataFrame:
    """Read a table of cloud motion over time. Raises InputError if it cannot be understood.

    Parameters
    ----------
    path : str | Path
        A file with a time, a speed, and a direction toward or from which clouds move.
    zone : tzinfo | None
        The zone of stamps that give none.

    Returns
    -------
    pd.DataFrame
        `start` and `end` [UTC], `speed` [m/s], `toward` [° clockwise from true north] and `reliable`, in order of
        time, and `speed_error` [m/s] if the file has it. A row with an impossible speed or direction is unreliable.
    """
    name = Path(path).name
    raw = read_table(path, "motion_table")
    if raw.empty:
        raise InputError(f"{name} has no rows.", "motion_table")
    found = _known_columns(raw)
    if "format_version" in found and _numbers(found["format_version"]).max() > TABLE_FORMAT:
        raise InputError(f"{name} was written by a newer SolarSmooth. Update the plugin.", "motion_table")
    if not ({"start", "speed"} <= set(found) and {"toward", "from"} & set(found)):
        raise InputError(
            f"{name} needs the columns start (or time), speed and toward (or from); it has: {listing(raw.columns)}.",
            "motion_table",
        )
    to_metres_per_second = speed_factor(str(found["speed"].name))
    speed = _numbers(found["speed"]) * to_metres_per_second
    toward = _numbers(found["toward"]) if "toward" in found else _numbers(found["from"]) + 180
    date_and_time = [title for word in ("date", "time") for title in raw.columns if title.lower() == word]
    starts = raw[date_and_time[0]] + " " + raw[date_and_time[1]] if len(date_and_time) == 2 else found["start"]
    reliable = possible = (speed > 0) & (speed <= _FASTEST) & toward.between(*_BEARINGS)
    if "reliable" in found:
        reliable = found["reliable"].astype(str).str.fullmatch(_TRUE, case=False).fillna(False) & possible
    table = pd.DataFrame(
        {
            "start": table_times(starts, zone, name, "motion_table"),
            "end": table_times(found.get("end", starts).fillna(starts), zone, name, "motion_table"),
            "speed": speed,
            "toward": toward % 360,
            "reliable": reliable,
        }
    )
    if "speed_error" in raw:
        table["speed_error"] = (_numbers(raw["speed_error"]) * to_metres_per_second).where(possible)
    return table.sort_values("start", kind="stable", ignore_index=True)


def _known_columns(raw: pd.DataFrame) -> dict[str, pd.Series]:
    """The first column whose title fits each key of _COLUMNS. Standard errors, such as speed_error, are skipped."""
    found: dict[str, pd.Series] = {}
    for title in raw.columns:
        if "error" in title:
            continue
        for key, pattern in _COLUMNS.items():
            if re.fullmatch(rf"({pattern})([\W_].*)?", title, re.IGNORECASE):
                found.setdefault(key, raw[title])
                break
    return found


def _numbers(column: pd.Series) -> pd.Series:
    """A column's text as floats."""
    return pd.Series(field_numbers(column, f"the column {column.name}", "motion_table"))


def table_times(column: pd.Series, zone: tzinfo | str | None, name: str, option: str) -> pd.DatetimeIndex:
    """Parse a table's column of time stamps. Raises InputError if any is unreadable or ambiguous.

    Parameters
    ----------
    column : pd.Series
        The stamps as text.
    zone : tzinfo | str | None
        The zone of stamps that give none.
    name, option : str
        The file and the option that an error names.

    Returns
    -------
    pd.DatetimeIndex
        In UTC.
    """
    stamps = parse_stamps(column.to_numpy(object))
    # Stamps such as 01/02/2024 have two readings, day first and month first. Those that parse must agree.
    readings = [walls for walls in stamps.walls if (walls != NO_TIME).all()]
    if not readings or not np.array_equal(readings[0], readings[-1]):
        example = column.iloc[np.argmax(np.maximum(*stamps.walls) == NO_TIME)]
        raise InputError(
            f"{name} has unreadable or ambiguous times, such as '{example}'. Write them as 2024-06-01T10:00.", option
        )
    walls = pd.DatetimeIndex(readings[0].view("datetime64[ns]"))
    zoned = stamps.offsets != NO_ZONE
    local = walls.tz_localize(zone, ambiguous=np.ones(len(walls), bool), nonexistent="shift_forward")
    from_own_offset = readings[0] - stamps.offsets.astype(np.int64) * 60 * 10**9
    return pd.to_datetime(np.where(zoned, from_own_offset, nanoseconds(local)), utc=True)
