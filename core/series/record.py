"""A series file as it was understood."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import datetime

import pandas as pd

from ..errors import InputError
from .timeline import duration, step_of, zone_name


@dataclass(frozen=True, eq=False)
class Record:
    """Float channels on a regular, zoned index; `units` has those that the file states."""

    name: str
    table: pd.DataFrame
    units: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def times(self) -> pd.DatetimeIndex:
        return self.table.index

    @property
    def step(self) -> float:
        return step_of(self.times)

    def between(self, start: str | None, end: str | None) -> Record:
        if not start and not end:
            return self
        table = self.table.loc[self._moment(start, "start") : self._moment(end, "end")]
        if len(table) < 2:
            raise InputError(f"The period chosen holds no data. {self.name} covers {self}.", "start")
        return replace(self, table=table)

    def _moment(self, text: str | None, option: str) -> pd.Timestamp | None:
        if not text:
            return None
        try:
            moment = pd.Timestamp(datetime.fromisoformat(text.strip().replace("Z", "+00:00")))
        except ValueError:
            raise InputError(f"'{text}' is not a time. Write it as 2024-06-01T10:00.", option) from None
        if moment.tz is None:
            return moment.tz_localize(self.times.tz, ambiguous=option == "start", nonexistent="shift_forward")
        return moment.tz_convert(self.times.tz)

    def __str__(self) -> str:
        first, last = self.times[0], self.times[-1]
        until = f"{last:%H:%M:%S}" if first.date() == last.date() else f"{last:%Y-%m-%d %H:%M:%S}"
        return f"{first:%Y-%m-%d %H:%M:%S} to {until} ({zone_name(self.times)}), every {duration(self.step)}"
