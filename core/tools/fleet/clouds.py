"""The clouds over a fleet: from a sensor's series, or typical ones."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Callable

import numpy as np

from ...geometry.site import Site
from ...models.covariance import Climate
from ...motion.schedule import Schedule
from ...motion.vector import CloudMotion
from ...progress import Progress
from ...series import metrics
from ...study.clouds import load_schedule
from ...study.fitting import Sensing, is_weather_file
from ...study.loading import load_network
from ...study.smoothing import Smoothing, tuning_of
from .declaration import FleetInputs

_ROUNDING = 0.99  # of a record's step: an interval this long counts as one step
_SCALES = (10, 60, 300, 900, 3600)  # seconds


@dataclass(frozen=True, eq=False)
class Clouds:
    """The clouds, with their climate at each time scale in seconds. Unknown ones have the schedule's stand-in."""

    schedule: Schedule
    interval: float
    climates: dict[float, Climate]
    warnings: tuple[str, ...] = ()
    step: float = 1.0
    series: str = "None"
    smoothing: Callable[[Progress], Smoothing] | None = None
    caveat: str = ""

    @property
    def by_the_minute(self) -> Climate:
        """The climate of the time scale nearest a minute, by which `smooth` too ranks the directions."""
        return self.climates[min(self.climates, key=lambda seconds: abs(seconds - metrics.HEADLINE_INTERVAL))]

    def under(self, motion: CloudMotion) -> Climate:
        """The climate of `interval` with another stand-in for the unknown motion."""
        climate = self.climates[self.interval]
        return replace(climate, weathers=[replace(climate.weathers[0], motion=motion)])


def load_clouds(inputs: FleetInputs, site: Site, progress: Progress) -> Clouds:
    """The clouds that the options describe."""
    if inputs.has_series or inputs.motion_table or inputs.estimate:
        return _measured(inputs, site, progress)
    schedule, tuning = Schedule.given(inputs.speed, inputs.direction), tuning_of(inputs)
    scales = sorted({inputs.interval, *_SCALES})
    climates = {seconds: Climate.typical(seconds, schedule.usual, tuning) for seconds in scales}
    note = "There is no series, so the spectrum of typical broken cloud was assumed."
    return Clouds(schedule, inputs.interval, climates, (*schedule.warnings, note))


def _measured(inputs: FleetInputs, site: Site, progress: Progress) -> Clouds:
    """The clouds as the reference sensor's series shows them."""
    network = load_network(inputs, site.features, progress.part(0, 0.5))
    references = network.references(inputs.reference, site.frame, site.plant.centre)
    sensing = Sensing(network, references, load_schedule(inputs, network, progress.part(0.5, 0.75)))
    by_itself = inputs.interval < network.step * _ROUNDING or is_weather_file(network, inputs.reference)
    # As in `smooth`, a polygon's width sets the step. Of points, the spread of ramps is all that is asked.
    needed = sensing.needed_step(site.plant if site.plant.outline else np.inf, [inputs.interval])
    network, references, schedule = sensing.at_step(needed, inputs, progress.part(0.75, 1), by_itself)
    index, step = network.daylight_index(references[0]), network.step
    interval = metrics.checked_interval(inputs.interval, step, index)
    scales = sorted({interval, *metrics.usable_intervals(step, len(index) // 2, _SCALES)})
    tuning, central = tuning_of(inputs), Schedule.fixed(schedule.usual) if schedule.assumed else schedule
    return Clouds(
        schedule,
        interval,
        climates={seconds: Climate.measured(index, step, seconds, central, tuning) for seconds in scales},
        warnings=(*network.assumptions(references[0]), *schedule.warnings),
        step=step,
        series=network.described(references[0]),
        smoothing=partial(Smoothing.of, network, site, references, schedule, inputs.model, inputs),
        caveat=network.caveat,
    )
