"""The options and outputs of `optimizelayout`."""

from __future__ import annotations

from ...options.declaring import REPORT, SERIES, Output, Tool, option
from ...options.new_plant import GAINS, NewPlantInputs


class OptimizeLayoutInputs(NewPlantInputs):
    blocks: int = option(
        "integer", "Blocks", "How many equal squares the new plant is made of.", default=36, low=1, high=400
    )


TOOL = Tool(
    "optimizelayout",
    "Best layout of a new plant",
    "Siting",
    "Finds the blocks that ramp least at several degrees of spread, and the best plain rectangle.",
    OptimizeLayoutInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Layouts",
            "layouts.geojson",
            "A feature for each degree of spread, from the compact square on, for the given wind and interval.",
            "land",
        ),
        Output(
            "OUTPUT_RECTANGLE",
            "layer",
            "Best rectangle",
            "rectangle.geojson",
            "The orientation and aspect ratio that fit and ramp least.",
            "land",
        ),
        Output(
            "OUTPUT_TABLE", "table", "Spread against ramps", "layouts.csv", "What each extra metre of distance buys."
        ),
        Output(
            "OUTPUT_RECOMMENDED",
            "layer",
            "Recommended layouts",
            "recommended.geojson",
            "For each degree of spread, the layout that holds up best across winds and intervals. The last is the one "
            "recommended.",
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
        "blocks",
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
