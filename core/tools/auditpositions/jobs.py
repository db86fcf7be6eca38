"""Groups the moves into jobs for the field crew: the boxes whose names were mixed up with each other."""

from __future__ import annotations

from typing import NamedTuple

import pandas as pd


class Job(NamedTuple):
    """Moved `channels`, each of which fits where the next is stated to be, and the lowest `confidence` among them.

    In a closed job the last fits where the first is stated. An open one ends at the place of a channel that stays,
    such as a dead one.
    """

    channels: tuple[str, ...]
    is_closed: bool
    confidence: float

    @property
    def kind(self) -> str:
        count = len(self.channels)
        if self.is_closed:
            return "swap" if count == 2 else f"cycle of {count}"
        return "single move" if count == 1 else f"chain of {count}"


def jobs_of(table: pd.DataFrame) -> list[Job]:
    """The jobs in an audit's table, the surest first; among equally sure ones, that with the longest move."""
    targets = table.loc[table["moved"], "fits_at"].to_dict()
    taken = set(targets.values())
    jobs = []
    # A chain must be followed from its start, which is a place that no channel moves to.
    for first in sorted(targets, key=lambda name: name in taken):
        channels, name = [], first
        while name in targets:
            channels.append(name)
            name = targets.pop(name)
        if channels:
            jobs.append(Job(tuple(channels), name == first, float(table.loc[channels, "confidence"].min())))
    return sorted(jobs, key=lambda job: (-round(job.confidence, 2), -table.loc[list(job.channels), "distance_m"].max()))
