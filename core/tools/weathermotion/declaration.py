"""The options and outputs of `weathermotion`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...options.clouds import VECTOR
from ...options.common import SEED
from ...options.declaring import REPORT, Inputs, Output, Tool, option
from ...options.report import ReportInputs
from ...options.series import RecordInputs

if TYPE_CHECKING:
    from ...geometry.features import Features


class _ProfileInputs(Inputs):
    profile: str = option(
        "file",
        "Weather profile",
        "A radiosonde (Wyoming CSV or HTML, IGRA 2), a table of height, humidity and wind, or GRIB or netCDF on "
        "pressure levels. For several files give their folder.",
        required=True,
    )
    location: Features | None = option(
        "layer",
        "Location",
        "The site: which cell of a gridded file to read, and where the sun is for a series.",
        choices=("point", "polygon", "line"),
    )
    ground: float | None = option(
        "number",
        "Ground elevation (m)",
        "For a table that does not start at the ground, or a grid without its surface.",
        low=-500,
        high=9000,
        advanced=True,
    )


class WeatherMotionInputs(_ProfileInputs, RecordInputs, ReportInputs):
    reference: str | None = option(
        "text", "Reference sensor", "The series' channel whose variance weights the daily and seasonal A."
    )
    seed: int = SEED


TOOL = Tool(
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
    main=("profile", "location", "series", "utc_offset", "reference"),
)
