"""The options and outputs of `sitingmap`."""

from __future__ import annotations

from ...options.declaring import REPORT, SERIES, Output, Tool, option
from ...options.new_plant import GAINS, NewPlantInputs


class SitingMapInputs(NewPlantInputs):
    cells: int = option(
        "integer", "Cells across", "The raster's size along its longer side.", default=300, low=10, high=3000
    )


TOOL = Tool(
    "sitingmap",
    "Map of where to build",
    "Siting",
    "Maps how hard the existing plants and a new square one would ramp together, for every place of the new one.",
    SitingMapInputs,
    (
        Output(
            "OUTPUT",
            "raster",
            "Siting map",
            "siting.tif",
            "Band 1: σ of the combined ramps in % of clear-sky output. Band 2: the share of the new plant on "
            "buildable land. Band 3: the mean gain in % over an average place, across winds and intervals.",
        ),
        Output(
            "OUTPUT_BEST",
            "layer",
            "Best place",
            "best.geojson",
            "The new plant where it fits and ramps least, for the given wind and interval.",
            "land",
        ),
        Output(
            "OUTPUT_RECOMMENDED",
            "layer",
            "Recommended place",
            "recommended.geojson",
            "The new plant where it holds up best across winds and intervals.",
            "land",
        ),
        GAINS,
        REPORT,
    ),
    main=(
        "land",
        "exclusions",
        "new_capacity",
        "density",
        "plant",
        "total_capacity",
        "series",
        "utc_offset",
        "speed",
        "direction",
        "interval",
    ),
    needs=(SERIES, ("land", "plant")),
)
