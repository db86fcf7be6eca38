"""Works out the combined variability of many dispersed systems."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Callable

import numpy as np
import pandas as pd

from ...compat import contains
from ...errors import InputError
from ...geometry.features import Features
from ...geometry.frame import Frame
from ...geometry.pair_sums import Correlation, pair_sums
from ...geometry.site import Site, with_areas
from ...models.covariance import Climate
from ...motion.schedule import Schedule
from ...progress import Progress
from ...series import metrics
from ...series.timeline import duration
from ...siting.fleet import NO_GROUP, group_totals, sums_within_groups, variance_ratio, wvm_correlation
from ...study.clouds import load_schedule
from ...study.fitting import Sensing, is_weather_file
from ...study.loading import load_network
from ...study.sentences import sentences
from ...study.site import beyond_validation, load_site
from ...study.smoothing import Smoothing, tuning_of
from .declaration import FleetInputs

WHOLE = "(all)"  # the group name of the whole fleet
_ROUNDING = 0.99  # of a record's step: an interval this long counts as one step
_ONE_SKY = 50_000  # metres: a wider fleet is unlikely to be under one kind of sky
_SCALES = (10, 60, 300, 900, 3600)  # seconds
_NOTABLE_GRAIN = 1  # metres: merging systems that are closer than this is not worth a warning


@dataclass(frozen=True, eq=False)
class Fleet:
    """A fleet's variability.

    `table` has a row for the whole at each time scale, and then the same for the groups. `shares` has each feature's
    share of the variance of ramps over `interval` seconds. `smoothing` makes the fleet's series, which is slow and so
    is done only when asked. `series` describes the input series in words. `rov_by_speed` has the whole
    fleet's ROV at each assumed speed in m/s, and `wvm_rov` the WVM's for a fleet beyond the validated size.
    """

    site: Site
    schedule: Schedule
    interval: float
    table: pd.DataFrame
    shares: np.ndarray
    feeders: Features | None
    smoothing: Callable[[Progress], Smoothing] | None
    series: str
    warnings: tuple[str, ...]
    rov_by_speed: dict[float, float]
    caveat: str
    wvm_rov: float | None

    @property
    def groups(self) -> pd.DataFrame:
        """The rows of `table` for `interval`: the whole first, and then each group."""
        return self.table[self.table["interval_s"] == self.interval]

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers, for the whole fleet and ramps over `interval_s` seconds.

        `rov` is the standard deviation of the fleet's ramps over that of one system of the same capacity, and
        `equivalent_sites` is 1 / rov². `sigma` is that standard deviation in clear-sky index, and NaN without a series.
        `systems` counts the systems, and `capacity_mw` is NaN where no capacity is given. An unknown speed adds
        `rov_low` and `rov_high`, and a fleet beyond the validated size `rov_wvm`.
        """
        whole = self.groups.iloc[0]
        names = ("capacity_mw", "interval_s", "rov", "equivalent_sites", "sigma")
        found = {"systems": int(whole["systems"]), **{name: float(whole[name]) for name in names}}
        if self.rov_by_speed:
            found.update(rov_low=min(self.rov_by_speed.values()), rov_high=max(self.rov_by_speed.values()))
        if self.wvm_rov is not None:
            found["rov_wvm"] = self.wvm_rov
        return found

    @property
    def headline(self) -> str:
        whole = self.groups.iloc[0]
        answer = (
            f"Over {duration(self.interval)}, the {whole['systems']:,} systems ramp like "
            f"{whole['equivalent_sites']:,.1f} independent ones: {100 * whole['rov']:.1f} % as hard as one system, for "
            "their size."
        )
        parts = [answer, self.caveat, self.schedule.assumed.averaged]
        if self.rov_by_speed:
            governing = max(self.rov_by_speed, key=self.rov_by_speed.__getitem__)
            low, high = 100 * min(self.rov_by_speed.values()), 100 * self.rov_by_speed[governing]
            parts.append(f"At those speeds it is {low:.1f} to {high:.1f} %; {governing:g} m/s governs.")
        wvm = None if self.wvm_rov is None else f"The WVM gives {100 * self.wvm_rov:.1f} %."
        return sentences(*parts, beyond_validation(self.site.plant, "The fleet"), wvm)


@dataclass(frozen=True, eq=False)
class _Clouds:
    """The clouds over the fleet, with their climate at each time scale in seconds."""

    schedule: Schedule
    interval: float
    climates: dict[float, Climate]
    warnings: tuple[str, ...] = ()
    series: str = "None"
    smoothing: Callable[[Progress], Smoothing] | None = None
    caveat: str = ""


def run(inputs: FleetInputs, progress: Progress) -> Fleet:
    """Sums the correlation of every pair of systems at each time scale, over the whole fleet and within each group."""
    site = load_site(inputs)
    xy, weights = site.plant.centres, site.plant.weights
    notes = list(site.warnings)
    if site.plant.outline:
        notes.append("Each polygon counts as a point at its centre, so its own smoothing is left out.")

    if inputs.has_series or inputs.motion_table or inputs.estimate:
        clouds = _measured_clouds(inputs, site, progress)
    else:
        clouds = _typical_clouds(inputs)
    notes += clouds.warnings
    extent = np.ptp(xy, axis=0).max()
    if extent > _ONE_SKY:
        notes.append(
            f"The fleet spans {extent / 1000:,.0f} km, and all of it is given the same kind of sky at the same time."
        )

    scales = list(clouds.climates)
    laws = [_law(inputs.model, climate, seconds) for seconds, climate in clouds.climates.items()]
    climate = clouds.climates[clouds.interval]
    speeds = climate.each_alone() if clouds.schedule.assumed.speed else []
    other_laws = [_law(inputs.model, each, clouds.interval) for each in speeds]
    needs_wvm = inputs.model != "wvm" and beyond_validation(site.plant) is not None
    if needs_wvm:
        other_laws.append(_law("wvm", climate, clouds.interval))
    sums, grain = pair_sums(xy, weights, laws + other_laws, progress.part(0.2, 0.7))
    sums, other_rovs = sums[: len(laws)], np.sqrt(sums[len(laws) :] @ weights).tolist()
    if grain > _NOTABLE_GRAIN:
        notes.append(f"The systems are so dense that those within {grain:.0f} m of each other count as one place.")
    tables = [_group_table(site, np.zeros(len(site.owner), int), [WHOLE], sums, scales)]

    feeders, group, names = _groups(inputs, site)
    ungrouped = np.sum(group == NO_GROUP)
    if ungrouped and (inputs.feeders or inputs.group):
        notes.append(f"{ungrouped:,} systems are in no group, and count only in the whole.")
    if names:
        group_sums = sums_within_groups(xy, weights, group, laws, progress.part(0.7, 1))
        tables.append(_group_table(site, group, names, group_sums, scales))

    table = pd.concat(tables, ignore_index=True)
    point_sigma = {seconds: climate.sigma for seconds, climate in clouds.climates.items()}
    table["sigma"] = table["rov"] * table["interval_s"].map(point_sigma)
    variances = np.bincount(site.owner, weights * sums[scales.index(clouds.interval)])
    return Fleet(
        site=site,
        schedule=clouds.schedule,
        interval=clouds.interval,
        table=table,
        shares=variances / variances.sum(),
        feeders=feeders,
        smoothing=clouds.smoothing,
        series=clouds.series,
        warnings=tuple(notes),
        rov_by_speed={each.weathers[0].motion.speed: rov for each, rov in zip(speeds, other_rovs)},
        wvm_rov=other_rovs[-1] if needs_wvm else None,
        caveat=clouds.caveat,
    )


def _measured_clouds(inputs: FleetInputs, site: Site, progress: Progress) -> _Clouds:
    """The clouds as the reference sensor's series shows them."""
    network = load_network(inputs, site.features, progress.part(0, 0.1))
    references = network.references(inputs.reference, site.frame, site.plant.centre)
    sensing = Sensing(network, references, load_schedule(inputs, network, progress.part(0.1, 0.15)))
    by_itself = inputs.interval < network.step * _ROUNDING or is_weather_file(network, inputs.reference)
    # No plant's width sets the step: the spread of ramps over the interval is all that is asked.
    needed = sensing.needed_step(np.inf, [inputs.interval])
    network, references, schedule = sensing.at_step(needed, inputs, progress.part(0.15, 0.2), by_itself)
    index, step = network.daylight_index(references[0]), network.step
    interval = metrics.checked_interval(inputs.interval, step, index)
    scales = sorted({interval, *metrics.usable_intervals(step, len(index) // 2, _SCALES)})
    tuning = tuning_of(inputs)
    return _Clouds(
        schedule,
        interval,
        climates={seconds: Climate.measured(index, step, seconds, schedule, tuning) for seconds in scales},
        warnings=(*network.assumptions(references[0]), *schedule.warnings),
        series=network.described(references[0]),
        smoothing=partial(Smoothing.of, network, site, references, schedule, inputs.model, inputs),
        caveat=network.caveat,
    )


def _typical_clouds(inputs: FleetInputs) -> _Clouds:
    """Typical broken cloud at the given speed and direction, for when there is no series."""
    schedule, tuning = Schedule.given(inputs.speed, inputs.direction), tuning_of(inputs)
    scales = sorted({inputs.interval, *_SCALES})
    climates = {seconds: Climate.typical(seconds, schedule.usual, tuning).spread_over(schedule) for seconds in scales}
    notes = list(schedule.warnings)
    if inputs.model == "unified":  # the WVM's law does not depend on the spectrum
        notes.append("There is no series, so the spectrum of typical broken cloud was assumed.")
    return _Clouds(schedule, inputs.interval, climates, tuple(notes))


def _law(model: str, climate: Climate, seconds: float) -> Correlation:
    """The model's correlation as a function of separation, at one time scale."""
    if model == "unified":
        return climate.correlation
    return partial(wvm_correlation, climate, seconds)


def _groups(inputs: FleetInputs, site: Site) -> tuple[Features | None, np.ndarray, list[str]]:
    """The feeder areas if there are any, each system's group number, and the groups' names."""
    if inputs.group and inputs.feeders:
        raise InputError("Give either a group field or feeder areas, not both.", "feeders")
    if inputs.group:
        codes, values = pd.factorize(site.features.column(inputs.group, "group"))  # an empty value gets NO_GROUP
        return None, codes[site.owner], [str(value) for value in values]
    group = np.full(len(site.owner), NO_GROUP)
    if not inputs.feeders:
        return None, group, []
    Frame.around(site.features, inputs.feeders)  # refuses layers that cannot share a frame
    feeders = with_areas(inputs.feeders, "feeders")
    # Backwards, so that where areas overlap the first one gets the system.
    for number, polygon in reversed(list(enumerate(site.frame.project(feeders)))):
        group[contains(polygon, site.plant.centres)] = number
    return feeders, group, [f"feeder {row + 1}" for row in feeders.table.index]


def _group_table(
    site: Site, group: np.ndarray, names: list[str], sums: np.ndarray, scales: list[float]
) -> pd.DataFrame:
    """A row for each time scale and group."""
    weights, count = site.plant.weights, len(names)
    facts = {
        "group": names,
        "systems": group_totals(group, count),
        "capacity_mw": group_totals(group, count, weights) * (site.megawatts or np.nan),
    }
    tables = []
    for seconds, sums_at_scale in zip(scales, sums):
        ratio = variance_ratio(weights, sums_at_scale, group, count)
        columns = {"interval_s": float(seconds), "rov": np.sqrt(ratio), "equivalent_sites": 1 / ratio}
        tables.append(pd.DataFrame({**facts, **columns}))
    return pd.concat(tables)
