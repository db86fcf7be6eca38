"""The options of a plant that is yet to be placed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .clouds import CloudInputs
from .common import INTERVAL
from .declaring import Output, option
from .models import UnifiedInputs
from .plant import PlantInputs
from .refining import RefineInputs
from .report import ReportInputs
from .series import ReferenceInputs

if TYPE_CHECKING:
    from ..geometry.features import Features


USUAL_DENSITY = 0.5  # MW/ha

GAINS = Output(
    "OUTPUT_GAINS",
    "table",
    "Gains under other winds",
    "gains.csv",
    "The ramps of the plain, the best and the recommended choice under each wind and interval.",
)


class NewPlantInputs(ReferenceInputs, PlantInputs, CloudInputs, UnifiedInputs, RefineInputs, ReportInputs):
    plant: Features | None = option(
        "layer",
        "Existing plants",
        "The new plant is judged together with these, and cannot stand on them.",
        choices=("polygon", "point", "line"),
    )  # type: ignore[assignment]
    total_capacity: float | None = PlantInputs.options()["total_capacity"]._replace(  # type: ignore[assignment]
        label="Existing plants' total capacity (MW AC)",
        help="Polygons share it by area and points equally, or by the capacity field.",
    )
    land: Features | None = option(
        "layer",
        "Buildable land",
        "Left empty, it is all ground within 3 km of the existing plants.",
        choices=("polygon", "line"),
    )
    exclusions: Features | None = option(
        "layer", "Exclusions", "Ground that must stay free.", choices=("polygon", "line")
    )
    new_capacity: float = option(
        "number",
        "New capacity (MW)",
        "With the density, 0.5 MW/ha unless given, it sets the new plant's area.",
        default=10.0,
        low=0.001,
        high=100_000,
    )
    interval: float = INTERVAL
