"""The tools that find, describe or simulate the clouds."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .common import (
    SEED,
    CloudInputs,
    EstimateInputs,
    PlantInputs,
    RecordInputs,
    ReferenceInputs,
    SeriesInputs,
    UnifiedInputs,
    VectorInputs,
)
from .options import REPORT, Inputs, Output, Tool, option

if TYPE_CHECKING:
    from ..geometry.features import Features

VECTOR = (Output("SPEED", "number", "Cloud speed (m/s)"), Output("DIRECTION", "number", "Cloud direction (° toward)"))


class CloudMotionInputs(SeriesInputs, EstimateInputs):
    pass


CLOUD_MOTION = Tool(
    "cloudmotion",
    "Cloud motion from sensors",
    "Clouds",
    "Finds how fast and which way clouds move over a sensor network, and says whether to rely on it.",
    CloudMotionInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Cloud motion arrows",
            "arrows.geojson",
            "An arrow for each window, as long as a minute's travel. It follows QGIS's temporal controller.",
            "sensors",
        ),
        Output(
            "OUTPUT_SENSORS",
            "layer",
            "Sensors by quality",
            "sensors.geojson",
            "Which sensors were used, and why the others were not.",
            "sensors",
        ),
        Output(
            "OUTPUT_TABLE", "table", "Motion table", "motion.csv", "A row for each window, for the other tools to read."
        ),
        REPORT,
        *VECTOR,
    ),
)


class _ProfileInputs(Inputs):
    profile: str = option(
        "file",
        "Weather profile",
        "A radiosonde (Wyoming CSV or HTML, IGRA 2), a table of height, humidity and wind, or GRIB2 or netCDF on "
        "pressure levels. For several files give their folder.",
        required=True,
    )
    location: Features | None = option(
        "layer",
        "Location",
        "The site: which cell of a gridded file to read, and where the sun is for a series.",
        choices=("point", "polygon"),
    )
    ground: float | None = option(
        "number",
        "Ground elevation (m)",
        "For a table that does not start at the ground, or a grid without its surface.",
        low=-500,
        high=9000,
        advanced=True,
    )


class WeatherMotionInputs(_ProfileInputs, RecordInputs):
    reference: str | None = option(
        "text", "Reference sensor", "The series' channel whose variance weights the daily and seasonal A."
    )
    seed: int = SEED


WEATHER_MOTION = Tool(
    "weathermotion",
    "Cloud motion from weather data",
    "Clouds",
    "Takes the wind at the most humid level of a radiosonde or a weather model as the cloud motion. A series is "
    "optional.",
    WeatherMotionInputs,
    (
        Output("OUTPUT", "table", "Motion table", "motion.csv", "A row for each profile, for the other tools to read."),
        Output("OUTPUT_DAILY", "table", "Daily A", "daily.csv", "The WVM's A for each day."),
        Output("OUTPUT_SEASONAL", "table", "Seasonal A", "seasonal.csv", "The WVM's A for each season."),
        Output(
            "OUTPUT_RASTER",
            "raster",
            "Cloud speed and A",
            "cloud_speed.tif",
            "From a gridded file: mean cloud speed, A and direction.",
        ),
        REPORT,
        *VECTOR,
    ),
)


class CorrelationInputs(ReferenceInputs, CloudInputs, UnifiedInputs):
    pass


CORRELATION = Tool(
    "correlation",
    "Correlation between sensors",
    "Clouds",
    "Shows how alike ramps are over distance, beside the published laws, and fits the WVM's A. One sensor and a cloud "
    "speed give a virtual network.",
    CorrelationInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Pairs of sensors",
            "pairs.geojson",
            "A line for each pair, with its correlations. With one sensor, a line to each zero crossing.",
            "sensors",
        ),
        Output(
            "OUTPUT_TABLE",
            "table",
            "Zero crossings",
            "crossings.csv",
            "The virtual network's distance of no correlation, at each time scale.",
        ),
        REPORT,
        Output("WVM_A", "number", "Fitted A (m/s)"),
    ),
)


class SimulateCloudsInputs(ReferenceInputs, PlantInputs, VectorInputs):
    plant: Features | None = option("layer", "Plant", "Its true mean is written too.", choices=("polygon", "point"))  # type: ignore[assignment]
    field: str = option(
        "choice",
        "Cloud field",
        "multiscale: soft edges and slow change, matched to the series if one is given. binary: Lave's frozen, sharp "
        "clouds.",
        choices=("multiscale", "binary"),
        default="multiscale",
    )
    cloud_size: float = option(
        "number", "Cloud size (m)", "About how wide one cloud is.", default=800.0, low=10, high=100_000
    )
    cover: float = option("number", "Cloud cover", "The share of the sky, from 0 to 1.", default=0.45, low=0, high=1)
    shaded: float = option(
        "number", "Index in shade", "The clear-sky index under a cloud.", default=0.3, low=0, high=1, advanced=True
    )
    softness: float = option(
        "number",
        "Edge softness",
        "For multiscale: how wide the clouds' edges are.",
        default=0.25,
        low=0.01,
        high=5,
        advanced=True,
    )
    evolution: float = option(
        "number",
        "Evolution",
        "For multiscale: how fast clouds change as they travel; 0 is frozen.",
        default=0.08,
        low=0,
        high=1,
        advanced=True,
    )
    begins: str = option(
        "text",
        "Simulation start",
        "With its zone, as 2024-06-15T10:00+02:00. noon: around local noon of 21 March 2024.",
        default="noon",
    )
    minutes: float = option("number", "Duration (minutes)", "How long to simulate.", default=60.0, low=1, high=44_640)
    step: float = option(
        "number", "Time step (s)", "Seconds between samples.", default=1.0, low=0.1, high=3600, advanced=True
    )
    seed: int = SEED


SIMULATE_CLOUDS = Tool(
    "simulateclouds",
    "Simulate clouds",
    "Clouds",
    "Carries a seeded cloud field over your sensors and plant. Every output is marked as simulated.",
    SimulateCloudsInputs,
    (
        Output(
            "OUTPUT",
            "table",
            "Simulated sensor series",
            "simulated_series.csv",
            "A column for each sensor, in W/m² or, without a CRS, as clear-sky index.",
        ),
        Output("OUTPUT_PLANT", "table", "Simulated plant mean", "simulated_plant.csv", "The true mean over the plant."),
        Output(
            "OUTPUT_RASTER",
            "raster",
            "Simulated shadows",
            "simulated_shadows.tif",
            "The clear-sky index on the ground at the start.",
        ),
        REPORT,
    ),
)
