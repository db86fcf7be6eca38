"""A record from one or several files, or from a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np
import pandas as pd

from ..errors import InputError, Note, counted, listing
from ..progress import SILENT, Progress
from ..series.record import Provenance, Record
from ..series.roles import DHI, DNI, GHI, POA
from .body import Body, read_body
from .common_units import unify_units
from .format_clock import clock_of, standard_time, sun_warnings
from .formats import read_named
from .missing import blank_codes, fill_gaps
from .periods import meaning_in, sampling_of, to_middle
from .refined_mark import take_mark
from .regular import TooFewValues, grid_step, on_grid
from .settings import AUTO, ReadSettings
from .source import Source
from .stamps import ORDERS
from .stretches import periods_of
from .time_units import SECOND
from .typical_year import as_one_year
from .zones import given_zone, to_instants

# How a time column's title may spell out the order, as in "Date (MM/DD/YYYY)"; TT is the German day.
_ORDER_IN_TITLE = {"day-first": r"dd?\Wmm?\Wy|tt\Wmm", "month-first": r"mm?\Wdd?\Wy"}
_SAME_PLACE = 0.05  # degrees; a station's stated position changes a little over the years


@dataclass(eq=False)
class _File:
    """One file's rows, with the zone of its clock and the meaning of its stamps where those are known."""

    body: Body
    provenance: Provenance
    clock: tzinfo | None
    stamps: str | None
    one_year: bool = False


def read_record(
    sources: Sequence[Source],
    settings: ReadSettings,
    place: tuple[float, float] | None = None,
    progress: Progress = SILENT,
) -> Record:
    """Read files of one record, and join them on a regular grid of zoned times.

    Parameters
    ----------
    sources : sequence of Source
        The files or tables. They may hold different periods, different channels, or both.
    settings : ReadSettings
    place : tuple of float, optional
        Longitude and latitude. With them, the error for a missing zone suggests one from the daylight. [°]
    progress : Progress, optional

    Returns
    -------
    Record
        With a warning for everything that was repaired or assumed.
    """
    zone = given_zone(settings)
    files, order = _read_files(sources, settings, zone, progress)
    return _joined(files, order, zone, place)


def read_periods(
    sources: Sequence[Source],
    settings: ReadSettings,
    place: tuple[float, float] | None = None,
    progress: Progress = SILENT,
) -> tuple[list[Record], list[str]]:
    """As `read_record`, but with a record for each of the periods that `stretches.periods_of` tells apart.

    Returns
    -------
    records : list of Record
        In order of their starts. They may be months apart, overlap, and differ in channels and step.
    warnings : list of str
        What was left out.
    """
    zone = given_zone(settings)
    files, order = _read_files(sources, settings, zone, progress)
    bodies = [file.body for file in files]
    instants = [
        to_instants(file.body, file.body.walls[order].copy(), file.clock, file.provenance.place or place)[0]
        for file in files
    ]
    records, empty = [], []
    for period in periods_of(bodies, instants):
        try:
            records.append(_joined([replace(files[each.file], body=each.body) for each in period], order, zone, place))
        except TooFewValues:
            empty.append(f"{period[0].body.source.name} at {pd.Timestamp(period[0].times.min()):%Y-%m-%d %H:%M} UTC")
    if not records:
        raise TooFewValues(f"{_name_of(files)} has no values at two times that are near each other.", "series")
    return records, [f"Lone or empty rows far from the others were left out: {listing(empty, 3)}."] if empty else []


def _read_files(
    sources: Sequence[Source], settings: ReadSettings, zone: tzinfo | None, progress: Progress
) -> tuple[list[_File], str]:
    """The files, and the order of their dates."""
    if not sources:
        raise InputError("Choose the file with the sensors' series.", "series")
    files = [
        _read_file(source, settings, zone, progress.part(n / len(sources), (n + 1) / len(sources)))
        for n, source in enumerate(sources)
    ]
    order = _date_order([file.body for file in files], settings.date_order)
    for file in files:
        _join_typical_year(file, order)
    return files, order


def _name_of(files: Sequence[_File]) -> str:
    first = files[0].body.source.name
    return f"{first} and {len(files) - 1} more" if len(files) > 1 else first


def _joined(files: Sequence[_File], order: str, zone: tzinfo | None, place: tuple[float, float] | None) -> Record:
    name, bodies = _name_of(files), [file.body for file in files]
    shifts = _shifts_to_middles(name, files, order)
    instants, zones = zip(
        *(
            to_instants(file.body, file.body.walls[order], file.clock, file.provenance.place or place, shift)
            for file, shift in zip(files, shifts)
        )
    )
    # The shift that all share is made on the grid, because jittered stamps are snapped to whole steps.
    for each, shift in zip(instants, shifts):
        if shift != shifts[0]:
            each += shift - shifts[0]
    warnings = [warning for body in bodies for warning in body.warnings]
    codes = sum(blank_codes(values) for body in bodies for values in body.columns.values())
    if codes:
        warnings.append(Note(f"{name}: read {counted(codes, 'code')} such as −9999 as missing."))
    warnings += unify_units(bodies, instants)
    grid, columns = on_grid(name, bodies, instants, warnings)
    if shifts[0]:
        grid += shifts[0]
    filled: dict[str, np.ndarray] = {}
    if len(grid) > 1:
        step = (grid[1] - grid[0]) / SECOND
        rows, of_gaps = _fill_gaps(name, files, columns, step)
        filled = {channel: grid[at] for channel, at in rows.items()}
        warnings += of_gaps
    if len(grid) < 2 or all(np.isnan(values).all() for values in columns.values()):
        raise TooFewValues(f"{name} has no values at two different times.", "series")
    utc = pd.DatetimeIndex(grid.view("datetime64[ns]"), name="time", copy=False).tz_localize("UTC")
    times = utc.tz_convert(zone if zone and not files[0].provenance.typical_year else zones[0])
    units = {channel: unit for body in bodies for channel, unit in body.units.items()}
    has_header = any(body.has_header for body in bodies)
    table = pd.DataFrame(columns, times, copy=False)
    record = Record(name, table, units, tuple(warnings), _provenance(name, files), has_header=has_header, filled=filled)
    return replace(record, warnings=record.warnings + sun_warnings(record))


def _read_file(source: Source, settings: ReadSettings, given: tzinfo | None, progress: Progress) -> _File:
    contents = read_named(source, settings)
    if contents is None:
        body = read_body(source, settings, progress)
        file = _File(body, Provenance(), given, meaning_in(body.clock_title))
        if file.stamps and settings.stamps == AUTO:
            body.warnings.append(
                f"{source.name}: each stamp was read as the {file.stamps} of a period, as the title "
                f"'{body.clock_title}' says. The times shown are the periods' middles."
            )
    else:
        body, provenance = contents.parts(source)
        file = _File(body, provenance, clock_of(contents, body, given), contents.stamps, contents.one_year)
        progress(1)
    file.provenance = take_mark(body, file.provenance)
    if file.provenance.refinement:
        file.stamps = "middle"
    if settings.stamps != AUTO:
        file.stamps = settings.stamps
    return file


def _fill_gaps(
    name: str, files: Sequence[_File], columns: dict[str, np.ndarray], step: float
) -> tuple[dict[str, np.ndarray], list[str]]:
    """As `fill_gaps`, but gaps in a named format's other columns, such as rain or cloud cover, only get a note."""
    others = set()
    for file in files:
        irradiance = {file.provenance.roles.get(role) for role in (GHI, DNI, DHI, POA)} - {None}
        if irradiance:
            others |= file.body.columns.keys() - irradiance
    rows, warnings = fill_gaps(name, {title: columns[title] for title in columns if title not in others}, step)
    other_rows, notes = fill_gaps(
        f"{name}, in columns other than irradiance",
        {title: columns[title] for title in columns if title in others},
        step,
    )
    return {**rows, **other_rows}, [*warnings, *map(Note, notes)]


def _join_typical_year(file: _File, order: str) -> None:
    """Put the rows of a typical year into one year of standard time. Any other file stays as it is."""
    body = file.body
    walls = as_one_year(body.walls[order], file.one_year)
    if walls is not None:
        body.walls[order] = walls
        file.clock = file.clock and standard_time(file.clock, walls[0])
        year = pd.Timestamp(walls[len(walls) // 2]).year
        body.warnings.append(Note(f"{body.source.name} is a typical year. Its months were joined, and dated {year}."))
    # Of the formats that hold one year, EPW alone is also used for real ones.
    is_typical = (
        file.provenance.typical_year or walls is not None or (file.one_year and file.provenance.format != "EPW")
    )
    file.provenance = replace(file.provenance, typical_year=is_typical)


def _shifts_to_middles(name: str, files: Sequence[_File], order: str) -> list[int]:
    """For each file, how far its periods' middles are after its stamps. [ns]"""
    if not any(file.stamps in ("start", "end") for file in files):
        return [0] * len(files)
    step = grid_step(name, [file.body for file in files], [file.body.walls[order] for file in files])
    return [to_middle(file.stamps, step) for file in files]


def _provenance(name: str, files: Sequence[_File]) -> Provenance:
    """What the files say together. Files that have a channel in common must be of one place."""
    placed = [file for file in files if file.provenance.place]
    for file in placed[1:]:
        apart = np.abs(np.subtract(file.provenance.place or (), placed[0].provenance.place or ())).max()
        if apart > _SAME_PLACE and file.body.columns.keys() & placed[0].body.columns.keys():
            raise InputError(
                f"The files of {name} are from different places: {placed[0].body.source.name} and "
                f"{file.body.source.name}. Read them apart.",
                "series",
            )
    first = (placed or files)[0]
    roles = {role: channel for file in reversed(files) for role, channel in file.provenance.roles.items()}
    refinement = max(filter(None, (file.provenance.refinement for file in files)), default=None)
    return replace(first.provenance, roles=roles, sampling=sampling_of(first.stamps), refinement=refinement)


def _date_order(bodies: Sequence[Body], given: str) -> str:
    """The one of ORDERS that fits every file. If both do, the user or the header must say which."""
    fitting = [order for order in ORDERS if all(order in body.walls for body in bodies)]
    first = next(filter(_order_matters, bodies), None)
    if first is None:
        return ORDERS[0]
    if given == AUTO:
        stated = [order for order in fitting if re.search(_ORDER_IN_TITLE[order], first.clock_title, re.IGNORECASE)]
        chosen, wanted = stated or fitting, "in one order"
    else:
        chosen, wanted = [order for order in fitting if order == given], given
    if not chosen:
        raise first.source.error(f" has dates that are not {wanted}.", "date_order")
    if len(chosen) > 1 and re.match(r"\D*\d\d?\. ?\d\d?\.", first.example):
        first.warnings.append(
            f"{first.source.name}: dates such as '{first.example}' were read as day-first, as dotted dates usually "
            "are. If they are not, give the date order."
        )
    elif len(chosen) > 1:
        raise first.source.error(
            f": dates such as '{first.example}' are ambiguous. Say whether the date order is day-first or month-first.",
            "date_order",
        )
    if not re.match(r"\D*\d\d?\D+\d\d?\D+\d{4}", first.example):
        if re.search(r"\byy\W?mm", first.clock_title, re.IGNORECASE):
            raise first.source.error(" has two-digit years first. Write them in full, as 2024-06-01.")
        first.warnings.append(
            f"{first.source.name}: in '{first.example}' the last two digits of the date were read as the year."
        )
    return chosen[0]


def _order_matters(body: Body) -> bool:
    return len(body.walls) == 1 or not np.array_equal(body.walls[ORDERS[0]], body.walls[ORDERS[1]])
