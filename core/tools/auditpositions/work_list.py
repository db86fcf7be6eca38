"""What the field crew is to check, in words and tables."""

from __future__ import annotations

from typing import Any

import pandas as pd

from ...errors import listing
from ...output.products import Table
from .numbers import FAULTS, Findings

_TICK_BOX = "\N{BALLOT BOX}"
_MOST_NAMED = 3
_FAULTS = {
    "dead": ("Reads nothing, at least at times", "Fuses, disconnect and current sensor"),
    "stuck": ("Holds its value under passing clouds, at least at times", "Sensor and its link to the logger"),
    "scaled": ("Reads {gain:.2f} times its neighbours", "Number of strings, their fuses, and the sensor's scale"),
    "unrelated": ("Changes, but not with the clouds here", "What the channel is wired to, and its clock"),
    "missing": ("Has no values", "Link to the logger, and the export"),
}


def note_on(row: Any) -> str:
    """The findings on a row of the audit's table, in a sentence or two; nothing for a sound, confirmed channel."""
    notes = []
    if row.moved:
        notes.append(f"Moved {row.distance_m:,.0f} m, to the stated position of {row.fits_at}.")
    elif row.verdict == "doubtful":
        notes.append("Fits ill here, but surely nowhere else.")
    if row.alternatives:
        notes.append(f"The winds seen cannot tell this position from that of {_few(row.alternatives)}.")
    if row.health != "good":
        notes.append(f"{_FAULTS[row.health][0].format(gain=row.gain)}.")
    if row.verdict == "untestable" and not notes:
        notes.append("No window could test it.")
    return " ".join(notes)


def work_list(result: Findings) -> list[Table]:
    """The moves, the faulty channels and the doubtful ones, of those that there are. It starts a page in print."""
    parts = [part for part in (_moves(result), _faults(result), _doubts(result)) if len(part[2])]
    return [
        Table(f"Work list: {title}", caption, rows.assign(Done=_TICK_BOX), is_checklist=True, starts_page=number == 0)
        for number, (title, caption, rows) in enumerate(parts)
    ]


def _moves(result: Findings) -> tuple[str, str, pd.DataFrame]:
    rows = result.table.loc[[name for job in result.jobs for name in job.channels]]
    titles = [
        "" if name != job.channels[0] else f"{number}: {job.kind}".replace(" ", "\N{NO-BREAK SPACE}")
        for number, job in enumerate(result.jobs, 1)
        for name in job.channels
    ]
    table = pd.DataFrame(
        {
            "Job": titles,
            "Go to box": rows["fits_at"].to_numpy(),
            **_places(result, rows["fits_at"]),
            "It is logged as": rows.index,
            "Off by": [f"{metres:,.0f}\N{NO-BREAK SPACE}m" for metres in rows["distance_m"]],
            "Sure": _percent(rows["confidence"]),
            "Windows for it": [_votes(row) for row in rows.itertuples()],
            "Or else box": [_few(names) for names in rows["alternatives"]],
        }
    )
    caption = (
        "The surest job is first. Boxes are named as on the plans. At each, shade a string or have the box switched "
        "off, and watch which channel falls. Then rename the channels of the whole job together."
    )
    return "mislabelled channels", caption, table if rows["alternatives"].any() else table.drop(columns="Or else box")


def _faults(result: Findings) -> tuple[str, str, pd.DataFrame]:
    rows = pd.concat([result.table[result.table["health"] == fault] for fault in FAULTS])
    table = pd.DataFrame(
        {
            "Channel": rows.index,
            **({"Go to box": rows["fits_at"].to_numpy()} if rows["moved"].any() else {}),
            **_places(result, rows["fits_at"]),
            "Fault": rows["health"].to_numpy(),
            "What it does": [_FAULTS[row.health][0].format(gain=row.gain) for row in rows.itertuples()],
            "Check": [_FAULTS[fault][1] for fault in rows["health"]],
        }
    )
    return "faulty channels", "A channel without a signal may be mislabelled too: audit it again once mended.", table


def _doubts(result: Findings) -> tuple[str, str, pd.DataFrame]:
    rows = result.table[result.status == "doubtful"].sort_values("confidence", kind="stable")
    table = pd.DataFrame(
        {
            "Channel": rows.index,
            **_places(result, rows["fits_at"]),
            "Sure of this box": _percent(rows["confidence"]),
            "Or else box": [_few(names) for names in rows["alternatives"]],
        }
    )
    caption = (
        "These fit ill where they are stated, but surely nowhere else. Check the name, and the point on the plans."
    )
    return "doubtful channels", caption, table


def _places(result: Findings, names: pd.Series) -> dict[str, Any]:
    """Columns with where these boxes are: for a GPS receiver, or else in the layer's own metres."""
    x, y = result.survey.layer.vertices[result.table.index.get_indexer(names)].T
    if result.survey.layer.geographic:
        return {"Latitude, longitude": [f"{north:.5f},\N{NO-BREAK SPACE}{east:.5f}" for east, north in zip(x, y)]}
    return {"x, y (m)": [f"{round(east)},\N{NO-BREAK SPACE}{round(north)}" for east, north in zip(x, y)]}


def _votes(row: Any) -> str:
    """A channel without a signal is moved only because another has taken its place."""
    return f"{row.agreeing} of {row.windows}" if row.windows else "by elimination"


def _percent(confidence: pd.Series) -> list[str]:
    """Rounded down, and never 100: only the visit makes it certain."""
    return [f"{min(int(100 * share), 99)}\N{NO-BREAK SPACE}%" if share >= 0 else "–" for share in confidence]


def _few(names: str) -> str:
    return listing(names.split(", "), _MOST_NAMED)
