"""The tools that run the models: from sensor to plant, back, and against measurements."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .common import (
    INTERVAL,
    MODEL_NAMES,
    SEED,
    THRESHOLD,
    CloudInputs,
    ModelInputs,
    PlantInputs,
    PowerInputs,
    RecordInputs,
    ReferenceInputs,
    TableInputs,
    TuningInputs,
    UnifiedInputs,
    VectorInputs,
)
from .options import REPORT, Output, Tool, option

if TYPE_CHECKING:
    from ..geometry.features import Features


class SmoothInputs(ReferenceInputs, PlantInputs, CloudInputs, ModelInputs, PowerInputs):
    members: int = option(
        "integer",
        "Ensemble members",
        "With a unified model, this many equally likely plant series give a P10–P90 band; 50 is plenty.",
        default=0,
        low=0,
        high=1000,
        advanced=True,
    )
    seed: int = SEED


SMOOTH = Tool(
    "smooth",
    "Smooth a sensor over a plant",
    "Smoothing",
    "Predicts what a whole plant sees from what one sensor measured, and how much smaller its ramps are.",
    SmoothInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Plant with its ramps",
            "plant.geojson",
            "Each feature's own ramp figures, and the whole plant's.",
            "plant",
        ),
        Output(
            "OUTPUT_AXIS",
            "layer",
            "Wind axis",
            "axis.geojson",
            "An arrow through the plant, along the cloud motion.",
            "plant",
        ),
        Output(
            "OUTPUT_BANDS",
            "layer",
            "Delay bands",
            "bands.geojson",
            "The plant cut by how long after the sensor a cloud arrives.",
            "plant",
        ),
        Output(
            "OUTPUT_SERIES",
            "table",
            "Series",
            "series.csv",
            "The sensor's and the plant's series, in the input's unit, and the plant's power.",
        ),
        REPORT,
    ),
)


class DisaggregateInputs(RecordInputs, PlantInputs, VectorInputs, TableInputs, TuningInputs):
    measured: str | None = option(
        "text", "Measured plant column", "The column with the whole plant's output. Needed if the series has several."
    )
    points: Features | None = option(
        "layer", "Points", "Where to predict. Left empty, it is the plant's centre.", choices=("point",)
    )
    point_id: str | None = option(
        "field", "Point id field", "Names the points' columns. Left empty, they are numbered.", of_layer="points"
    )
    model: str = option(
        "choice",
        "Model",
        "unified: ramps of the right size. unified-mean: least error at each instant. cam, wvm, marcos: the published "
        "models turned round. cam-threshold: the CAM, leaving weak frequencies alone.",
        choices=(*MODEL_NAMES, "cam-threshold"),
        default="unified",
    )
    threshold: float = option(
        "number",
        "CAM: spectrum threshold",
        "For cam-threshold: the magnitude, in the Fourier transform of an hour of index at 1 s, below which nothing "
        "is amplified.",
        default=THRESHOLD,
        low=0,
        advanced=True,
    )


DISAGGREGATE = Tool(
    "disaggregate",
    "Downscale a plant to a point",
    "Smoothing",
    "Predicts what one point sees from a whole plant's output, restoring the ramps that the plant smoothed away.",
    DisaggregateInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Points with their ramps",
            "points.geojson",
            "Each point's ramp figures beside the plant's.",
            "plant",
        ),
        Output(
            "OUTPUT_SERIES",
            "table",
            "Series",
            "series.csv",
            "The plant's and each point's series, in the input's unit.",
        ),
        REPORT,
    ),
)


class CompareInputs(ReferenceInputs, PlantInputs, CloudInputs, TuningInputs):
    plant: Features | None = option(  # type: ignore[assignment]
        "layer",
        "Plant",
        "The plant's blocks as polygons, or its parts as points. Left empty, it is the sensors that stand for it.",
        choices=("polygon", "point"),
    )
    measured: str | None = option(
        "text",
        "Measured plant column",
        "The column with the whole plant's output, in the series file or in the measured file.",
    )
    measured_series: str | None = option(
        "file", "Measured plant file", "Where the plant's output is not in the series file."
    )
    plant_sensors: str | None = option(
        "text",
        "Sensors that stand for the plant",
        "Without measured output: their ids with commas between, or * for all. Left empty, those on the plant.",
    )


COMPARE = Tool(
    "compare",
    "Compare models with measurements",
    "Smoothing",
    "Ranks every model by how well it predicts a plant's measured output, or the mean of sensors that stand for it.",
    CompareInputs,
    (
        Output("OUTPUT", "table", "Ranking", "ranking.csv", "A row for each model, with its errors and ranks."),
        Output(
            "OUTPUT_SENSORS",
            "layer",
            "Sensors by role",
            "sensors.geojson",
            "Which were references, and which stood for the plant.",
            "sensors",
        ),
        Output("OUTPUT_SERIES", "table", "Series", "series.csv", "The measured clear-sky index and each model's."),
        REPORT,
    ),
)


class FleetInputs(PlantInputs, ReferenceInputs, CloudInputs, UnifiedInputs):
    group: str | None = option(
        "field", "Group field", "Systems with the same value form a fleet of their own.", of_layer="plant"
    )
    feeders: Features | None = option(
        "layer",
        "Feeder areas",
        "In place of a group field: the systems inside each polygon form a fleet.",
        choices=("polygon",),
    )
    model: str = option(
        "choice",
        "Model",
        "unified: from the series' spectrum, or a typical one. wvm: Lave's exp(−d/(Aτ)).",
        choices=("unified", "wvm"),
        default="unified",
    )
    wvm_a: float | None = TuningInputs.wvm_a
    interval: float = INTERVAL


FLEET = Tool(
    "fleet",
    "Variability of a fleet",
    "Smoothing",
    "Combines many dispersed systems, given as the plant layer: how much their ramps cancel, as a whole and by group. "
    "A series is optional.",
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
)
