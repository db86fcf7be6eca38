"""The options and outputs of `auditpositions`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...options.declaring import REPORT, SERIES, Output, Tool, option
from ...options.report import ReportInputs
from ...options.series import RecordInputs, SensorInputs

if TYPE_CHECKING:
    from ...geometry.features import Features


class AuditInputs(RecordInputs, ReportInputs):
    series: str | None = option(
        "file",
        "Combiner or sensor files",
        "Current, power, irradiance or clear-sky index, with a channel for each point, under passing clouds. For "
        "several files give their folder, or a pattern with *. They may be months apart: other winds show more.",
    )
    sensors: Features | None = option(
        "layer", "Sensors", "A point for each combiner or sensor, where the plans say that it is.", choices=("point",)
    )
    sensor_id: str | None = SensorInputs.sensor_id


TOOL = Tool(
    "auditpositions",
    "Find mislabelled combiners",
    "Operation",
    "Checks by passing clouds that each combiner or sensor is where its name says, and flags faulty channels.",
    AuditInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Moves",
            "moves.geojson",
            "An arrow for each mislabelled channel, from its stated position to the one that it fits.",
            "sensors",
        ),
        Output(
            "OUTPUT_SENSORS",
            "layer",
            "Corrected sensors",
            "corrected_sensors.geojson",
            "Your layer with each point where its channel fits, to give to the other tools.",
            "sensors",
        ),
        Output("OUTPUT_TABLE", "table", "Channel table", "channels.csv", "A row for each channel, with its evidence."),
        REPORT,
    ),
    main=("series", "sensors", "sensor_id", "utc_offset"),
    needs=(SERIES, ("sensors",)),
)
