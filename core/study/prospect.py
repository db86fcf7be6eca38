"""Loads the land, the existing plants and the cloud climate, for the tools that place a new plant."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from shapely.geometry import box

from ..errors import InputError
from ..geometry import shapes
from ..geometry.features import Features
from ..geometry.frame import Frame
from ..geometry.plant import Plant
from ..geometry.site import Site, with_areas
from ..models.covariance import Climate
from ..motion.assumed import Assumed
from ..motion.vector import CloudMotion
from ..options.new_plant import USUAL_DENSITY, NewPlantInputs
from ..progress import Progress
from ..series import metrics
from ..siting.conditions import Conditions
from ..siting.ground import Ground
from .clouds import load_schedule
from .fineness import width_of
from .fitting import Sensing
from .loading import load_network
from .sentences import sentences
from .site import beyond_validation, load_site
from .smoothing import tuning_of

_AROUND = 3000  # metres around the existing plants that count as land, when no land is given
_SQUARE_METRES_PER_HECTARE = 1e4


@dataclass(frozen=True, eq=False)
class Prospect:
    """Everything that is known about a new plant before it is placed.

    It covers `area` m², and has `share` of the capacity that it and the `existing` plants have together. `conditions`
    are the given clouds, whose typical motion is `usual`, with ramps over `interval` seconds, and others around them.
    `facts` describes the inputs in words, and `caveat` is the network's.
    """

    frame: Frame
    ground: Ground
    existing: Site | None
    area: float
    share: float
    conditions: Conditions
    usual: CloudMotion
    interval: float
    facts: dict[str, str]
    warnings: tuple[str, ...]
    assumed: Assumed
    caveat: str = ""

    @property
    def climate(self) -> Climate:
        """That of the given clouds and interval."""
        return self.conditions.given

    @property
    def side(self) -> float:
        """The side in metres of the new plant as one square."""
        return self.area**0.5

    @property
    def existing_plant(self) -> Plant | None:
        """The geometry of the existing plants, if there are any."""
        return self.existing.plant if self.existing else None

    def qualified(self, answer: str, *choices: np.ndarray) -> str:
        """A headline with what undermines it, for the choices that it names, each as its corners in metres."""
        subject = "The new plant"
        if self.existing:
            subject = "With the existing plants, the site"
            choices = tuple(np.vstack([corners, self.existing.plant.corners]) for corners in choices)
        beyond = (beyond_validation(Plant.from_points(corners), subject) for corners in choices)
        return sentences(answer, self.caveat, self.assumed.averaged, next(filter(None, beyond), None))

    def sigma(self, variance: np.ndarray | float) -> np.ndarray:
        """The ramps' standard deviation in % of clear-sky output, from their variance as a share of a point's."""
        return 100 * self.climate.sigma * np.sqrt(np.maximum(variance, 0))


def load_prospect(inputs: NewPlantInputs, progress: Progress) -> Prospect:
    """Reads the layers and the series, and sizes the new plant from its capacity and density."""
    layer = inputs.land or inputs.plant
    if layer is None:
        raise InputError("Choose the buildable land, or existing plants to build around.", "land")
    frame = Frame.around(layer, inputs.plant, inputs.exclusions)
    density = inputs.density or USUAL_DENSITY
    # With a total for the existing plants, the density sizes only the new one.
    built_as = inputs.as_a(NewPlantInputs, density=None if inputs.total_capacity else density)
    existing = load_site(built_as, frame) if inputs.plant else None
    if existing and not existing.megawatts:
        raise InputError("Existing plants given as points need a total capacity or a capacity field.", "capacity")
    notes = list(existing.warnings) if existing else []

    if inputs.land is not None:
        land, found = _polygons(inputs.land, frame, "land")
        notes += found
    else:
        corners = frame.to_metres(layer.vertices)
        south_west, north_east = corners.min(axis=0) - _AROUND, corners.max(axis=0) + _AROUND
        land = [box(*south_west, *north_east)]
    taken: list[shapes.Geometry] = []
    if inputs.exclusions is not None and len(inputs.exclusions):
        taken, found = _polygons(inputs.exclusions, frame, "exclusions")
        notes += found
    if existing and existing.plant.outline:
        taken = taken + existing.shapes

    network = load_network(inputs, layer, progress.part(0, 0.4))
    centre = existing.plant.centre if existing else np.zeros(2)
    reference = network.references(inputs.reference, frame, centre)[0]
    schedule = load_schedule(inputs, network, progress.part(0.4, 0.7))
    area = inputs.new_capacity / density * _SQUARE_METRES_PER_HECTARE
    sensing = Sensing(network, [reference], schedule)
    width = min(area**0.5, width_of(existing.plant)) if existing else area**0.5
    step = sensing.needed_step(width, [inputs.interval])
    network, _, schedule = sensing.at_step(step, inputs, progress.part(0.7, 1))
    index = network.daylight_index(reference)
    interval = metrics.checked_interval(inputs.interval, network.step, index)

    built = existing.megawatts if existing and existing.megawatts else 0
    facts = {
        "Series": network.described(reference),
        "Clouds": str(schedule),
        "New plant": f"{inputs.new_capacity:g} MW on {area / _SQUARE_METRES_PER_HECTARE:,.1f} ha",
        "Existing plants": existing.described if existing else "None",
    }
    return Prospect(
        frame=frame,
        ground=Ground(land, taken),
        existing=existing,
        area=area,
        share=inputs.new_capacity / (inputs.new_capacity + built),
        conditions=Conditions.around(index, network.step, interval, schedule, tuning_of(inputs)),
        usual=schedule.usual,
        interval=interval,
        facts=facts,
        warnings=(*network.assumptions(reference), *schedule.warnings, *notes),
        assumed=schedule.assumed,
        caveat=network.caveat,
    )


def _polygons(layer: Features, frame: Frame, option: str) -> tuple[list[shapes.Geometry], list[str]]:
    """A layer's polygons in metres, checked and repaired as a plant's are, and the warnings about them."""
    try:
        site = Site.of(with_areas(layer, option), frame=frame)
    except InputError as error:
        raise InputError(str(error), option) from None
    if site.plant.outline is None:
        raise InputError(f"{layer.name} must hold polygons. Buffer its points first.", option)
    # Overlaps matter for a plant's capacity, but not for land.
    return site.shapes, [note for note in site.warnings if "overlap" not in note]
