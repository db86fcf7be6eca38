"""Finds where a few sensors predict the plant best."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from shapely.geometry import Point

from ...errors import InputError
from ...geometry.features import Features
from ...geometry.frame import Frame
from ...geometry.site import Site
from ...models.covariance import Climate
from ...models.predict import spread_out
from ...motion.schedule import Schedule
from ...progress import Progress
from ...siting.placement import place_sensors
from ...study.clouds import load_schedule
from ...study.fitting import Sensing
from ...study.loading import load_network, single_points
from ...study.sentences import sentences
from ...study.site import beyond_validation, load_site
from ...study.smoothing import tuning_of
from .declaration import PlaceSensorsInputs

_MOST_CANDIDATES = 400
# A record serves if it shows the plant's one-minute ramps. One that does not is refined further than that, because a
# sensor's error lies in the fastest swings.
_WINDOW, _REFINED_WINDOW = 60.0, 10.0  # s
# From docs/validation.md, "Bands and placed sensors".
_ACCURACY = "On measured networks, an hour's error was 0.5 to 1.5 times such a figure."


@dataclass(frozen=True, eq=False)
class Placement:
    """The chosen `places`, in the order in which to install them. `facts` describes the inputs in words."""

    site: Site
    schedule: Schedule
    places: Features
    facts: dict[str, str]
    warnings: tuple[str, ...]
    caveat: str = ""

    @property
    def errors(self) -> np.ndarray:
        """The expected RMSE with one sensor, two and so on, in % of clear-sky output."""
        return 100 * self.places.table["rmse"].to_numpy()

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers.

        `rmse` is the expected error of the plant's predicted clear-sky index with all `sensors`, and `one_sensor_rmse`
        with the first alone.
        """
        rmse = self.places.table["rmse"]
        return {"sensors": len(rmse), "rmse": float(rmse.iloc[-1]), "one_sensor_rmse": float(rmse.iloc[0])}

    @property
    def headline(self) -> str:
        more = f", and {len(self.errors)} within {self.errors[-1]:.1f} %" if len(self.errors) > 1 else ""
        answer = (
            f"One well-placed sensor predicts the plant within {self.errors[0]:.1f} % of clear-sky output (RMSE){more}."
        )
        return sentences(
            answer, _ACCURACY, self.caveat, self.schedule.assumed.averaged, beyond_validation(self.site.plant)
        )


def run(inputs: PlaceSensorsInputs, progress: Progress) -> Placement:
    """Chooses among the candidate points, or without them among places all over the plant."""
    site = load_site(inputs)
    network = load_network(inputs, site.features, progress.part(0, 0.2))
    reference = network.references(inputs.reference, site.frame, site.plant.centre)[0]
    schedule = load_schedule(inputs, network, progress.part(0.2, 0.3))
    sensing = Sensing(network, [reference], schedule)
    step = sensing.needed_step(site.plant, [_WINDOW]) and sensing.needed_step(site.plant, [_REFINED_WINDOW])
    network, _, schedule = sensing.at_step(step, inputs, progress.part(0.3, 0.4))

    Frame.around(site.features, inputs.candidates)  # refuses layers that cannot share a frame
    given = single_points(inputs.candidates, "candidates") if inputs.candidates is not None else None
    xy = site.frame.to_metres(given.vertices) if given else site.plant.patches.xy
    rows = np.array(spread_out(xy, _MOST_CANDIDATES))
    if inputs.count > len(rows):
        raise InputError(f"There are only {len(rows)} possible places. Ask for fewer sensors.", "count")

    index = network.daylight_index(reference)
    climate = Climate.measured(index, network.step, network.step, schedule, tuning_of(inputs))
    level = float(np.sqrt(np.nansum(np.square(index)) / max(np.isfinite(index).sum(), 1)))
    chosen, errors = place_sensors(
        climate, network.step, level, site.plant, xy[rows], inputs.count, progress.part(0.4, 1)
    )
    table = pd.DataFrame({"number": np.arange(inputs.count) + 1, "rmse": errors})
    if given:
        places = given.take(rows[chosen]).with_fields(table)
    else:
        places = site.frame.features("Places", [Point(place) for place in xy[rows[chosen]]], table)

    facts = {
        "Series": network.described(reference),
        "Plant": site.described,
        "Clouds": str(schedule),
    }
    notes = [*network.assumptions(reference), *site.warnings, *schedule.warnings]
    if given and len(xy) > len(rows):
        notes.append(f"Of {len(xy):,} possible places, the {_MOST_CANDIDATES} most widely spread were tried.")
    return Placement(site, schedule, places, facts, tuple(notes), network.caveat)
