"""Options that several tools share, so that each has one name and one explanation everywhere."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .options import Inputs, option

if TYPE_CHECKING:
    from ..geometry.features import Features

MODEL_NAMES = ("unified", "unified-mean", "cam", "wvm", "marcos")
MOTION_METHODS = ("coherence", "jamaly", "gagne")
THRESHOLD = 0.4  # of Ranalli and Peerlings' downscaling paper
UNIFIED_A, UNIFIED_B = 0.5, 5.0  # fitted in docs/validation.md


SEED = option(
    "integer", "Seed", "The same seed gives the same random draws.", default=0, low=0, high=2**31 - 1, advanced=True
)


INTERVAL = option(
    "number", "Ramp interval (s)", "The time over which a ramp is taken.", default=60.0, low=0.1, high=86_400
)


class SensorInputs(Inputs):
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


class RecordInputs(Inputs):
    series: str | None = option(
        "file",
        "Series file",
        "Measurements over time: CSV, TSV, TOA5, gzip or xlsx, wide or long. For several files give their folder, or "
        "a pattern with *.",
    )
    series_table: Features | str | None = option(
        "layer", "Series table", "A table layer, in place of the series file.", choices=("table",), advanced=True
    )
    utc_offset: float | None = option(
        "number", "UTC offset (hours)", "For time stamps without a zone: -8 means UTC−8 all year.", low=-14, high=14
    )
    timezone: str | None = option(
        "text",
        "Time zone",
        "For time stamps without a zone that follow daylight saving: a name such as Europe/Berlin.",
        advanced=True,
    )
    date_order: str = option(
        "choice",
        "Date order",
        "For dates such as 01/02/2024. auto: whichever alone fits.",
        choices=("auto", "day-first", "month-first"),
        default="auto",
        advanced=True,
    )
    decimal: str = option(
        "choice",
        "Decimal mark",
        "For numbers such as 1,234. auto: as the other numbers show.",
        choices=("auto", "point", "comma"),
        default="auto",
        advanced=True,
    )
    encoding: str | None = option(
        "text", "Encoding", "For a file in neither Unicode nor Windows-1252, as cp1251.", advanced=True
    )
    time_column: str | None = option(
        "text", "Time column", "Which one to use, where the file has several.", advanced=True
    )
    id_column: str | None = option(
        "text",
        "Id column",
        "In a long file, with a row for each sensor and time: the column that names the sensor.",
        advanced=True,
    )
    value_column: str | None = option(
        "text", "Value column", "In a long file: the column with the measurement.", advanced=True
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

    @property
    def has_series(self) -> bool:
        return bool(self.series) or self.series_table is not None


class SeriesInputs(SensorInputs, RecordInputs):
    pass


class ReferenceInputs(SeriesInputs):
    reference: str | None = option(
        "text",
        "Reference sensor",
        "The id of the sensor to start from; several with commas between, or * for all. Left empty, it is the one "
        "nearest the plant's centre.",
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
        "Each feature's AC capacity. Left empty, polygons count by area and points equally.",
        of_layer="plant",
    )
    capacity_unit: str = option(
        "choice", "Capacity unit", "The unit of the capacity field.", choices=("MW", "kW"), default="MW", advanced=True
    )
    density: float | None = option(
        "number",
        "Density (MW/ha)",
        "Gives polygons their capacity where there is no capacity field; 0.5 is usual.",
        low=0.001,
        high=10,
    )


class VectorInputs(Inputs):
    speed: float | None = option("number", "Cloud speed (m/s)", "How fast the clouds' shadows move.", low=0.1, high=150)
    direction: float | None = option(
        "number",
        "Cloud direction (° toward)",
        "Where the clouds move toward, clockwise from true north. A west wind moves them toward 90°.",
        low=-360,
        high=720,
        alias="toward",
    )


class EstimateInputs(Inputs):
    method: str = option(
        "choice",
        "Motion method",
        "coherence: fits the sensors' cross-spectra. jamaly and gagne: from the lags between pairs of sensors.",
        choices=MOTION_METHODS,
        default="coherence",
        advanced=True,
    )
    window: float | None = option(
        "number",
        "Motion window (minutes)",
        "Estimate in windows of this length, each half over the last. Left empty, a record of up to two hours is one "
        "period, and a longer one has windows of an hour.",
        low=2,
        advanced=True,
    )


class TableInputs(Inputs):
    motion_table: str | None = option(
        "file",
        "Motion table",
        "Cloud motion over time, in place of one speed and direction: a CSV file with the columns start, end, speed "
        "and toward.",
    )


class CloudInputs(VectorInputs, TableInputs, EstimateInputs):
    estimate: bool = option(
        "switch",
        "Estimate the motion from my sensors",
        "In place of a speed and direction. It needs four or more sensors, not in a line.",
        default=False,
    )


class UnifiedInputs(Inputs):
    unified_a: float = option(
        "number",
        "Unified: a",
        "How fast clouds change as they travel; 0 is frozen.",
        default=UNIFIED_A,
        low=0,
        high=100,
        advanced=True,
    )
    unified_b: float = option(
        "number",
        "Unified: b",
        "How narrow clouds are across the wind; 0 is endless fronts.",
        default=UNIFIED_B,
        low=0,
        high=100,
        advanced=True,
    )


class TuningInputs(UnifiedInputs):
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
        "unified: ramps of the right size. unified-mean: least error at each instant, with ramps too small. cam: "
        "cloud advection. wvm: wavelet variability. marcos: a low-pass filter by area.",
        choices=MODEL_NAMES,
        default="unified",
    )


class PowerInputs(Inputs):
    mount: str = option(
        "choice",
        "Mount",
        "fixed: at a tilt. tracker: about a level north–south axis, with backtracking.",
        choices=("fixed", "tracker"),
        default="fixed",
        advanced=True,
    )
    tilt: float = option(
        "number", "Tilt (°)", "Of a fixed mount, from level.", default=25.0, low=0, high=90, advanced=True
    )
    azimuth: float | None = option(
        "number",
        "Azimuth (°)",
        "Where a fixed mount faces, clockwise from north. Left empty, the equator.",
        low=0,
        high=360,
        advanced=True,
    )
    ground_cover: float = option(
        "number",
        "Ground cover ratio",
        "Of a tracker: row width over row spacing.",
        default=0.35,
        low=0.01,
        high=1,
        advanced=True,
    )
    dc_ac: float = option(
        "number",
        "DC/AC ratio",
        "Module power over inverter power. What passes the inverters' is clipped.",
        default=1.3,
        low=0.1,
        high=5,
        advanced=True,
    )
    losses: float = option(
        "number",
        "Losses (%)",
        "All losses between the modules' rating and the grid, heat included.",
        default=14.0,
        low=0,
        high=90,
        advanced=True,
    )
