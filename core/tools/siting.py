"""The tools that turn smoothing into decisions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .common import INTERVAL, CloudInputs, ModelInputs, PlantInputs, PowerInputs, ReferenceInputs, UnifiedInputs
from .options import REPORT, Inputs, Output, Tool, option

if TYPE_CHECKING:
    from ..geometry.features import Features

USUAL_DENSITY = 0.5  # MW/ha


class LimitInputs(Inputs):
    limit: float = option(
        "number",
        "Ramp limit",
        "The most that power may rise or fall within the ramp interval.",
        default=10.0,
        low=0.001,
    )
    limit_down: float | None = option("number", "Limit for falls", "Where it differs from that for rises.", low=0.001)
    limit_unit: str = option(
        "choice",
        "Limit unit",
        "percent: of the AC capacity. MW: needs a capacity field or a density.",
        choices=("percent", "MW"),
        default="percent",
    )
    interval: float = INTERVAL
    efficiency: float = option(
        "number", "Battery efficiency (%)", "Over a round trip.", default=90.0, low=10, high=100, advanced=True
    )
    lowest_charge: float = option(
        "number",
        "Lowest charge (%)",
        "The state of charge that the battery stays above.",
        default=10.0,
        low=0,
        high=99,
        advanced=True,
    )
    highest_charge: float = option(
        "number",
        "Highest charge (%)",
        "The state of charge that the battery stays below.",
        default=90.0,
        low=1,
        high=100,
        advanced=True,
    )


class RampComplianceInputs(ReferenceInputs, PlantInputs, CloudInputs, ModelInputs, PowerInputs, LimitInputs):
    removed: float = option(
        "number",
        "Violations to remove (%)",
        "The share of the time in violation that the battery must remove.",
        default=100.0,
        low=1,
        high=100,
    )


RAMP_COMPLIANCE = Tool(
    "rampcompliance",
    "Ramp limit and battery size",
    "Siting",
    "Counts how often the plant breaks a grid's ramp limit, and sizes the battery that prevents it.",
    RampComplianceInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Plant with its compliance",
            "plant.geojson",
            "The whole plant's violations and battery, on every feature.",
            "plant",
        ),
        Output("OUTPUT_TABLE", "table", "Violations", "violations.csv", "Every violation, the worst first."),
        Output("OUTPUT_CURVE", "table", "Battery against compliance", "battery.csv", "What smaller batteries achieve."),
        Output(
            "OUTPUT_SERIES",
            "table",
            "Series",
            "series.csv",
            "The plant's, the grid's and the battery's power, as shares of the capacity.",
        ),
        REPORT,
    ),
)


class RankSitesInputs(ReferenceInputs, PlantInputs, CloudInputs, ModelInputs, PowerInputs, LimitInputs):
    rank_by: str = option(
        "choice",
        "Rank by",
        "ramps: their σ. violations: the time in violation. storage: battery energy per MW.",
        choices=("ramps", "violations", "storage"),
        default="ramps",
    )


RANK_SITES = Tool(
    "ranksites",
    "Rank candidate sites",
    "Siting",
    "Runs every feature of the plant layer as a plant of its own under the sensor's weather, and ranks them.",
    RankSitesInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Ranked sites",
            "sites.geojson",
            "Each candidate's ramps, violations and storage per MW.",
            "plant",
        ),
        Output("OUTPUT_TABLE", "table", "Ranking", "ranking.csv", "The same, the best first."),
        REPORT,
    ),
)


class NewPlantInputs(ReferenceInputs, PlantInputs, CloudInputs, UnifiedInputs):
    plant: Features | None = option(
        "layer",
        "Existing plants",
        "The new plant is judged together with these, and cannot stand on them.",
        choices=("polygon", "point"),
    )  # type: ignore[assignment]
    land: Features | None = option(
        "layer",
        "Buildable land",
        "Left empty, it is all ground within 3 km of the existing plants.",
        choices=("polygon",),
    )
    exclusions: Features | None = option("layer", "Exclusions", "Ground that must stay free.", choices=("polygon",))
    new_capacity: float = option(
        "number",
        "New capacity (MW)",
        "With the density, 0.5 MW/ha unless given, it sets the new plant's area.",
        default=10.0,
        low=0.001,
        high=100_000,
    )
    interval: float = INTERVAL


class SitingMapInputs(NewPlantInputs):
    cells: int = option(
        "integer", "Cells across", "The raster's size along its longer side.", default=300, low=10, high=3000
    )


SITING_MAP = Tool(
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
            "buildable land.",
        ),
        Output(
            "OUTPUT_BEST", "layer", "Best place", "best.geojson", "The new plant where it fits and ramps least.", "land"
        ),
        REPORT,
    ),
)


class OptimizeLayoutInputs(NewPlantInputs):
    blocks: int = option(
        "integer", "Blocks", "How many equal squares the new plant is made of.", default=36, low=1, high=400
    )


OPTIMIZE_LAYOUT = Tool(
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
            "A feature for each degree of spread, from the compact square on.",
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
        REPORT,
    ),
)


class PlaceSensorsInputs(ReferenceInputs, PlantInputs, CloudInputs, UnifiedInputs):
    count: int = option(
        "integer", "Sensors to place", "The error is given for every number up to this.", default=5, low=1, high=64
    )
    candidates: Features | None = option(
        "layer", "Possible places", "Left empty, anywhere on the plant.", choices=("point",)
    )


PLACE_SENSORS = Tool(
    "placesensors",
    "Best places for sensors",
    "Siting",
    "Finds where a few sensors predict the plant best, and the error to expect with each number of them.",
    PlaceSensorsInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Sensor places",
            "places.geojson",
            "In the order to install them, with the error expected after each.",
            "plant",
        ),
        REPORT,
    ),
)
