"""Estimates what single points saw from the output of a whole plant."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from shapely.geometry import Point

from ...errors import InputError
from ...geometry.features import Features
from ...geometry.frame import Frame
from ...geometry.site import Site
from ...models.catalogue import model_named
from ...models.inverse import PointEstimate, inverse_model, unphysical
from ...models.predict import Setup
from ...options.clouds import CloudInputs
from ...progress import Progress
from ...series import metrics
from ...series.spectra import ramp_spectrum
from ...series.timeline import duration
from ...solar.clearness import ClearSky
from ...study.clouds import cloud_cases, load_schedule
from ...study.fitting import as_measured
from ...study.loading import load_output, single_points
from ...study.network import Network
from ...study.sentences import sentences
from ...study.site import beyond_validation, load_site
from ...study.smoothing import tuning_of
from .declaration import DisaggregateInputs
from .inverters import clipping_limit, clipping_warnings, outage_warnings

_MOST_POINTS = 500
_RESERVED_NAMES = {"time", "plant"}  # the other columns of the series that is written


@dataclass(frozen=True, eq=False)
class Downscaling:
    """A plant's output and the points' series that were estimated from it.

    `indices` has each point's clear-sky index by its name. `setup` is the model as set up for the first point.
    Under unknown clouds, `p99_by_case` has a point's 99th-percentile ramp in each case that was tried, with
    that case's speed in m/s. Unless it `is_physical`, the first warning says why not.
    """

    network: Network
    channel: str
    site: Site
    points: Features
    setup: Setup
    plant_index: np.ndarray
    indices: dict[str, np.ndarray]
    warnings: tuple[str, ...]
    p99_by_case: list[tuple[float, float]]
    is_physical: bool

    @cached_property
    def clear(self) -> ClearSky:
        return self.network.clear(self.channel)

    @property
    def interval(self) -> float:
        """The seconds over which ramps are taken."""
        return float(metrics.minute_interval(self.network.step, len(self.plant_index)))

    @cached_property
    def ramps(self) -> pd.DataFrame:
        """A row for each point, with its ramp statistics beside the plant's, in clear-sky index."""
        lag = metrics.lag_of(self.interval, self.network.step)

        def statistics(index: np.ndarray) -> dict[str, float]:
            return metrics.ramp_statistics(self.clear.in_daylight(index), lag)

        table = pd.DataFrame([statistics(index) for index in self.indices.values()])
        for name, value in statistics(self.plant_index).items():
            table[f"plant_{name}"] = value
        return table.assign(column=list(self.indices), interval_s=self.interval, model=self.setup.model.label)

    @property
    def figures(self) -> dict[str, float | str]:
        """The key numbers.

        `plant_sigma` and `plant_p99` are the standard deviation and the 99th percentile of the plant's ramps over
        `interval_s` seconds, in clear-sky index. `point_sigma` and `point_p99` are the same for a point, as the median
        over all `points`. `model` is the model's label. Unknown clouds add `point_p99_low` and `point_p99_high`.
        """
        found: dict[str, float | str] = {
            "model": self.setup.model.label,
            "points": len(self.indices),
            "interval_s": self.interval,
            "plant_sigma": float(self.ramps["plant_sigma"][0]),
            "plant_p99": float(self.ramps["plant_p99"][0]),
            "point_sigma": float(self.ramps["sigma"].median()),
            "point_p99": float(self.ramps["p99"].median()),
        }
        if self.p99_by_case:
            found.update(point_p99_low=min(self.p99_by_case)[0], point_p99_high=max(self.p99_by_case)[0])
        return found

    @property
    def headline(self) -> str:
        where = "the point" if len(self.ramps) == 1 else "the median point"
        answer = (
            f"The 99th-percentile {duration(self.interval)} ramp is {100 * self.ramps['plant_p99'][0]:.1f} % "
            f"of clear-sky output at the plant and {100 * self.ramps['p99'].median():.1f} % at {where}."
        )
        assumed, spread = self.setup.schedule.assumed, None
        if self.p99_by_case:
            (low, _), (high, speed) = min(self.p99_by_case), max(self.p99_by_case)
            governs = f"; {speed:g} m/s governs" if assumed.speed else ""
            spread = f"Over {assumed.spread} a point's is {100 * low:.1f} to {100 * high:.1f} %{governs}."
        doubt = None if self.is_physical else "The model asks for more than shade and sun allow: see the first warning."
        return sentences(answer, doubt, assumed.centrally, spread, beyond_validation(self.site.plant))

    def restored(self) -> dict[str, np.ndarray]:
        """Each point's series in the unit of the plant's output."""
        measured = self.network.values(self.channel)
        return {name: self.clear.restore(index, measured) for name, index in self.indices.items()}


def run(inputs: DisaggregateInputs, progress: Progress) -> Downscaling:
    """Applies the inverse of a smoothing model to the plant's output, once for each point."""
    site = load_site(inputs)
    network, channel = load_output(inputs, inputs.measured, site.features)
    network = as_measured(network)
    schedule = load_schedule(inputs.as_a(CloudInputs), network, progress.part(0, 0.1))
    points, names = _points(inputs, site)
    index = network.index([channel])
    metrics.require_ramps(index[0], metrics.minute_interval(network.step, len(index[0])), network.step)
    model = inverse_model(inputs.model, index[0], network.step, inputs.threshold)
    tuning, step, p99_by_case = tuning_of(inputs), network.step, []
    clear, limit = network.clear(channel), clipping_limit(network, channel, site.megawatts)
    most = None if limit is None else clear.index_of(np.fmax(network.values(channel), limit))
    if schedule.assumed:
        interval = metrics.minute_interval(step, len(index[0]))
        spectrum = ramp_spectrum(clear.in_daylight(index[0]), step, interval)
        cases = cloud_cases(schedule, model_named(inputs.model), site.plant, tuning, step, spectrum)
        schedule = cases.central
        for case in filter(None, (cases.gentlest, cases.central, cases.harshest)):
            setup = Setup.of(model, site.plant, site.plant.centre[None], case, tuning)
            point = PointEstimate.of(inputs.model, setup, index[0], step, most).index
            p99 = metrics.ramp_statistics(clear.in_daylight(point), metrics.lag_of(interval, step))["p99"]
            p99_by_case.append((float(p99), case.usual.speed))
    setups = [Setup.of(model, site.plant, xy[None], schedule, tuning) for xy in site.frame.to_metres(points.vertices)]
    estimates = [
        PointEstimate.of(inputs.model, setup, index[0], step, most) for setup in progress.part(0.1, 1).each(setups)
    ]
    indices = {name: estimate.index for name, estimate in zip(names, estimates)}
    doubt = unphysical(estimates, clips=limit is not None)
    # The models speak of sensors, and say the same for many points.
    notes = dict.fromkeys(note.replace("sensor", "point") for setup in setups for note in setup.warnings)
    of_series = (
        *network.assumptions(channel),
        *clipping_warnings(network, channel, limit, indices.values()),
        *outage_warnings(network, channel, index[0]),
    )
    warnings = (*of_series, *site.warnings, *points.warnings, *schedule.warnings, *notes)
    if doubt:
        warnings = (doubt, *warnings)
    return Downscaling(network, channel, site, points, setups[0], index[0], indices, warnings, p99_by_case, not doubt)


def _points(inputs: DisaggregateInputs, site: Site) -> tuple[Features, list[str]]:
    """The points to estimate and their names. Without a layer of points it is the plant's centre."""
    if inputs.points is None:
        return site.frame.features("Centre", [Point(site.plant.centre)], pd.DataFrame(index=[0])), ["point"]
    Frame.around(site.features, inputs.points)  # refuses layers that cannot share a frame
    points = single_points(inputs.points, "points")
    if len(points) > _MOST_POINTS:
        raise InputError(f"{points.name} has {len(points):,} points. Select {_MOST_POINTS} at most.", "points")
    if not inputs.point_id:
        if len(points) > 1:
            return points, [f"point_{row + 1}" for row in points.table.index]
        return points, ["point"]
    names = [str(name) for name in points.column(inputs.point_id, "point_id")]
    if len(set(names)) < len(names) or _RESERVED_NAMES.intersection(names):
        raise InputError(f"The field '{inputs.point_id}' repeats a value, or holds 'time' or 'plant'.", "point_id")
    return points, names
