"""The layers and the table of `auditpositions`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from shapely.geometry import LineString

from ...output.products import Layer, Style
from ...progress import Progress
from ...reading.layer_tables import coordinate_columns
from .numbers import Findings
from .report import report
from .work_list import note_on

_BOW = 0.16  # of an arrow's length. All bow to their right, so the two of a swap do not hide each other
_ARROW_FIELDS = ["channel", "fits_at", "job", "distance_m", "confidence", "windows", "agreeing", "alternatives"]


def channel_table(result: Findings, progress: Progress) -> pd.DataFrame:
    """A row for each point of the sensor layer, in its order."""
    return result.table.rename_axis("channel").reset_index()


def moves_layer(result: Findings, progress: Progress) -> Layer:
    """An arrow from each moved channel's stated position to the one that it fits, in the work list's order."""
    names = [name for job in result.jobs for name in job.channels]
    lines = []
    for tail, head in zip(result.survey.xy.loc[names].to_numpy(), result.fitting_xy.loc[names].to_numpy()):
        east, north = head - tail
        lines.append(LineString([tail, (tail + head) / 2 + _BOW * np.array([north, -east]), head]))
    rows = result.table.loc[names].rename_axis("channel").reset_index()[_ARROW_FIELDS].astype({"job": int})
    return Layer(result.survey.frame.features("Moves", lines, rows), Style("moves"))


def corrected_layer(result: Findings, progress: Progress) -> Layer:
    """The user's layer, with each point at the position that its channel fits.

    The new fields hold words only. The next tool could take one with `fits_at`, or numbers, for the id field.
    """
    layer, field = result.survey.layer, result.survey.id_field
    places = result.table.index.get_indexer(result.table["fits_at"])
    table = layer.table.drop(columns=["format_version"], errors="ignore")
    for column in coordinate_columns(table):
        table[column] = table[column].to_numpy()[places]
    moved = replace(layer, geometries=[layer.geometries[row] for row in places], table=table)
    notes = [note_on(row) for row in result.table.itertuples()]
    features = moved.with_fields(pd.DataFrame({"audit": result.status.to_numpy(), "audit_note": notes}))
    label = features.table.columns[table.columns.get_loc(field)]  # it may have got a prefix
    return Layer(features, Style("findings", "audit", label))


OUTPUTS = {
    "OUTPUT": moves_layer,
    "OUTPUT_SENSORS": corrected_layer,
    "OUTPUT_TABLE": channel_table,
    "OUTPUT_REPORT": report,
}
