"""The report of `auditpositions`."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from ...errors import counted, listing
from ...output.products import KeyFigure, Plot, Prose, Report, Section, Table
from ...plots import audit_map, audit_series
from ...progress import Progress
from .evidence import comparison, fault, period_numbers, windows_seen
from .numbers import Findings
from .work_list import work_list

_MOST_COMPARED = 4
_MOST_PERIODS_LISTED = 12
_ONE_AXIS = 30  # degrees; winds that all lie within this angle show little more than one does
_METHOD = (
    "A cloud's shadow reaches each point at its own time, and looks most alike at points that are close. In each "
    "window with a clear cloud motion, every channel is compared with what the others imply for every position in the "
    "layer. The windows are pooled, and the channels are assigned to the positions that they fit best.",
    "The only positions tried are the layer's points. Most names must be right, since the others are the reference. "
    "Check a move in the field before you rename a channel.",
)


def report(result: Findings, progress: Progress) -> Report:
    """The map, the evidence, the winds and their limits, and the work list."""
    sections = [_map(result), *_evidence(result), *_faults(result), *_winds(result)]
    sections += [Prose("Method", _METHOD), *work_list(result)]
    return Report("Position audit", result.headline, sections, _inputs(result), result.warnings, _key_figures(result))


def _key_figures(result: Findings) -> list[KeyFigure]:
    count = result.figures
    moved = f"{count['moved']:,}", f"in {counted(len(result.jobs), 'job')} for the crew" if result.jobs else ""
    windows = counted(len(result.used_windows), "window")
    unsettled = f"{count['doubtful']:,} doubtful, {count['untestable']:,} untestable"
    return [
        KeyFigure("Mislabelled", *(moved if count["used_windows"] else ("unknown", "no usable window"))),
        KeyFigure("Confirmed", f"{count['confirmed']:,}", f"of {count['channels']:,}, by {windows}"),
        KeyFigure("Not settled", f"{count['doubtful'] + count['untestable']:,}", unsettled),
        KeyFigure("Faulty", f"{count['faulty']:,}", listing(sorted(set(result.table["health"]) - {"good"}))),
    ]


def _map(result: Findings) -> Plot:
    caption = "Each channel is at its stated position."
    if result.jobs:
        caption += " An arrow leads to the position that it fits, and the numbers are the jobs of the work list."
    draw = partial(
        audit_map.draw_findings,
        stated=result.survey.xy,
        fitting=result.fitting_xy,
        status=result.status,
        jobs=[job.channels for job in result.jobs],
    )
    return Plot("Map", caption, draw, audit_map.height_for(result.survey.xy))


def _evidence(result: Findings) -> list[Section]:
    """The longest move of each of the surest jobs against its neighbours, and every channel's misfit."""
    if not result.jobs:
        return []
    windows = windows_seen(result)
    longest = [result.table.loc[list(job.channels), "distance_m"].idxmax() for job in result.jobs[:_MOST_COMPARED]]
    compared = list(filter(None, (comparison(result, channel, windows) for channel in longest)))
    sections: list[Section] = []
    if compared:
        caption = (
            "In black is a channel from each of the first jobs. In colour are its four nearest neighbours at either "
            "position, delayed by the clouds' travel and brought to its level. Shown are the minutes in which the two "
            "positions differ most, in its clearest window. The difference is the root mean square over that window."
        )
        draw = partial(audit_series.draw_comparisons, comparisons=compared)
        sections.append(Plot("What the neighbours saw", caption, draw, 0.4 + 1.9 * len(compared)))
    caption = (
        "The misfit is the part of a channel's changes that the others do not explain. If the moves are right, they "
        "bring it down to that of the confirmed channels."
    )
    draw = partial(audit_series.draw_misfits, table=result.table)
    return [*sections, Plot("Misfit before and after", caption, draw, 2.8)]


def _faults(result: Findings) -> list[Section]:
    """A few faulty channels against their neighbours: one of each kind, before a second of any."""
    health = result.table.loc[~result.table["health"].isin(["good", "missing"]), "health"]
    first = health.groupby(health).cumcount().sort_values(kind="stable").index[:_MOST_COMPARED]
    faults = list(filter(None, (fault(result, channel) for channel in first)))
    if not faults:
        return []
    caption = (
        "In black is the channel, in the hour in which it is least like its four nearest sound neighbours, in blue."
    )
    if len(health) > len(faults):
        caption += f" These are {len(faults)} of {len(health):,}."
    draw = partial(audit_series.draw_faults, faults=faults)
    return [Plot("Faulty channels", caption, draw, 0.3 + 1.9 * ((len(faults) + 1) // 2))]


def _winds(result: Findings) -> list[Section]:
    sections: list[Section] = []
    if len(result.used_windows):
        alike = {name: names.split(", ") for name, names in result.table["alternatives"].items() if names}
        links = [
            (result.table.loc[name, "fits_at"], other)
            for name, others in alike.items()
            for other in others
            if other in result.table.index
        ]
        draw = partial(audit_map.draw_winds, windows=result.used_windows, xy=result.survey.xy, links=links)
        caption = f"{_spread_of_winds(result.used_windows)} {_blind_spots(len(alike))}"
        sections.append(Plot("The winds seen, and where they cannot tell", caption, draw, 4.0 if links else 2.6))
    if len(result.audit.windows):
        sections.append(Table("Windows", "Those that were used come first.", _window_rows(result)))
    return sections


def _spread_of_winds(windows: pd.DataFrame) -> str:
    """Whether the winds lie along one axis. A wind and its opposite have the same blind direction."""
    axes = np.sort(windows["toward"].to_numpy(float) % 180)
    gaps = np.diff(axes, append=axes[0] + 180)
    spread, blind = 180 - gaps.max(), (axes[gaps.argmax()] + gaps.max() / 2) % 180
    if spread > _ONE_AXIS:
        return f"The clouds' tracks span {spread:.0f}°, so the positions were tested from more than one side."
    return (
        f"The clouds all moved along one line, so a swap across it is the hardest to see. Add a day on which they move "
        f"toward about {blind:.0f}° or {blind + 180:.0f}°."
    )


def _blind_spots(channels: int) -> str:
    if not channels:
        return "No tested channel has a second possible position."
    return f"Lines join the positions that these winds cannot tell apart, for {counted(channels, 'channel')}."


def _window_rows(result: Findings) -> pd.DataFrame:
    windows = result.audit.windows
    used = windows["used"].astype(bool)
    rows = pd.DataFrame(
        {
            "Period": period_numbers(result),
            "From": [f"{start:%d %b %Y, %H:%M}".replace(" ", "\N{NO-BREAK SPACE}") for start in windows["start"]],
            "To": [f"{end:%H:%M}" for end in windows["end"]],
            "m/s": windows["speed"].astype(float).round(1),
            "Toward\N{NO-BREAK SPACE}(°)": windows["toward"].astype(float).round(),
            "Verdict": np.where(used, "Used. ", "Not used. ") + windows["reason"].astype(object),
        }
    )
    return pd.concat([rows[used], rows[~used]]).iloc[:, 0 if len(result.survey.periods) > 1 else 1 :]


def _inputs(result: Findings) -> dict[str, str]:
    periods = result.survey.periods
    facts = {f"Period {number}": period.described for number, period in enumerate(periods[:_MOST_PERIODS_LISTED], 1)}
    if len(periods) > _MOST_PERIODS_LISTED:
        facts["Further periods"] = f"{len(periods) - _MOST_PERIODS_LISTED:,}, up to {periods[-1].described}"
    return {
        **({"Series": periods[0].described} if len(periods) == 1 else facts),
        "Values": "; ".join(dict.fromkeys(period.normalisation for period in periods)),
        "Sensors": f"{result.survey.layer.name}: {len(result.table):,} points, named by {result.survey.id_field}",
    }
