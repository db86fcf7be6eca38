"""The options and outputs of `fleet`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...options.clouds import CloudInputs
from ...options.common import INTERVAL
from ...options.declaring import REPORT, Output, Tool, option
from ...options.models import TuningInputs, UnifiedInputs
from ...options.plant import PlantInputs
from ...options.refining import RefineInputs
from ...options.report import ReportInputs
from ...options.series import ReferenceInputs

if TYPE_CHECKING:
    from ...geometry.features import Features


class FleetInputs(PlantInputs, ReferenceInputs, CloudInputs, UnifiedInputs, RefineInputs, ReportInputs):
    group: str | None = option(
        "field", "Group field", "Systems with the same value form a fleet of their own.", of_layer="plant"
    )
    feeders: Features | None = option(
        "layer",
        "Feeder areas",
        "In place of a group field: the systems inside each polygon form a fleet.",
        choices=("polygon", "line"),
    )
    model: str = option(
        "choice",
        "Smoothing model",
        "unified: from the series' spectrum, or a typical one. wvm: Lave's exp(−d/(Aτ)) for each wavelet mode.",
        choices=("unified", "wvm"),
        default="unified",
    )
    wvm_a: float | None = TuningInputs.wvm_a
    interval: float = INTERVAL


TOOL = Tool(
    "fleet",
    "Variability of a fleet",
    "Smoothing",
    "Combines many dispersed systems, given as the plant layer: how much their ramps cancel, as a whole and by group. "
    "Polygons also smooth by themselves; points do not. A series is optional.",
    FleetInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Systems with their share",
            "systems.geojson",
            "Each system's share of the capacity and of the fleet's ramp variance.",
            "plant",
        ),
        Output(
            "OUTPUT_FEEDERS",
            "layer",
            "Feeders with their ramps",
            "feeders.geojson",
            "Each feeder area's own figures.",
            "feeders",
        ),
        Output(
            "OUTPUT_TABLE",
            "table",
            "Variability by group",
            "fleet.csv",
            "A row for the whole and for each group, at each time scale.",
        ),
        Output(
            "OUTPUT_SERIES",
            "table",
            "Series",
            "series.csv",
            "The sensor's and the fleet's series, in the input's unit.",
        ),
        REPORT,
    ),
    main=("plant", "capacity", "group", "feeders", "series", "utc_offset", "speed", "direction", "interval"),
)
