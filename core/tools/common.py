"""Options that several tools share, so that each has one name and one explanation everywhere."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .options import Inputs, option

if TYPE_CHECKING:
    from ..geometry.features import Features

MODEL_NAMES = ("cam", "wvm", "marcos")


class SeriesInputs(Inputs):
    sensors: Features | None = option(
        "layer",
        "Sensors",
        "A point for each sensor. Without it the sensor is taken to stand at the centre of the plant.",
        choices=("point",),
    )
    sensor_id: str | None = option(
        "field",
        "Sensor id field",
        "The field that holds the names of the series' channels. Left empty, it is the field whose values match them.",
        of_layer="sensors",
    )
    series: str | None = option("file", "Series file", "Measurements over time, with a column for each sensor.")
    utc_offset: float | None = option(
        "number", "UTC offset (hours)", "For time stamps without a zone: -8 means UTC−8 all year.", low=-14, high=14
    )
    quantity: str = option(
        "choice",
        "What the series measures",
        "irradiance: W/m², divided by clear sky. index: clear-sky index already. other: current, power or the like, "
        "divided by its own clear envelope. auto: decided from its unit and size; the report says which.",
        choices=("auto", "irradiance", "index", "other"),
        default="auto",
        advanced=True,
    )
    clear_sky: str | None = option(
        "text",
        "Clear-sky column",
        "A column of the series with your own clear-sky values. Left empty, they are modelled.",
        advanced=True,
    )
    start: str | None = option(
        "text",
        "Period start",
        "Use the series from this time on, as 2024-06-01T10:00, in the series' zone.",
        advanced=True,
    )
    end: str | None = option("text", "Period end", "Use the series up to and including this time.", advanced=True)


class ReferenceInputs(SeriesInputs):
    reference: str | None = option(
        "text",
        "Reference sensor",
        "The id of the sensor to start from. Left empty, it is the one nearest the plant's centre.",
    )


class PlantInputs(Inputs):
    plant: Features = option(
        "layer",
        "Plant",
        "The plant's blocks as polygons, or its parts as points.",
        choices=("polygon", "point"),
        required=True,
    )
    capacity: str | None = option(
        "field",
        "Capacity field",
        "Each feature's capacity in MW. Left empty, polygons count by area and points equally.",
        of_layer="plant",
    )


class CloudInputs(Inputs):
    speed: float | None = option("number", "Cloud speed (m/s)", "How fast the clouds' shadows move.", low=0.1, high=150)
    direction: float | None = option(
        "number",
        "Cloud direction (° toward)",
        "Where the clouds move toward, clockwise from true north. A west wind moves them toward 90°.",
        low=-360,
        high=720,
        alias="toward",
    )


class TuningInputs(Inputs):
    wvm_a: float | None = option(
        "number",
        "WVM: A (m/s)",
        "The WVM's correlation scale. Left empty, half the cloud speed.",
        low=0.001,
        advanced=True,
    )
    cutoff: float | None = option(
        "number",
        "Marcos: cut-off (Hz)",
        "Left empty, 0.02/√(area in hectares). A plant of points needs it.",
        low=1e-6,
        advanced=True,
    )


class ModelInputs(TuningInputs):
    model: str = option(
        "choice",
        "Model",
        "cam: cloud advection. wvm: wavelet variability. marcos: a low-pass filter by area.",
        choices=MODEL_NAMES,
        default="cam",
    )
