"""Works out the combined variability of many dispersed systems."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Callable

import numpy as np
import pandas as pd

from ...compat import contains
from ...errors import InputError, counted
from ...geometry.features import Features
from ...geometry.frame import Frame
from ...geometry.site import Site, with_areas
from ...models.covariance import Climate
from ...motion.schedule import Schedule
from ...motion.vector import CloudMotion
from ...progress import Progress
from ...series.timeline import duration
from ...siting.fleet import NO_GROUP, Systems, group_totals
from ...siting.fleet_laws import UnifiedLaws, WvmLaws
from ...study.sentences import sentences
from ...study.site import beyond_validation, load_site
from ...study.smoothing import Smoothing
from .clouds import Clouds, load_clouds
from .declaration import FleetInputs

WHOLE = "(all)"  # the group name of the whole fleet
_ONE_SKY = 50_000  # metres: a wider fleet is unlikely to be under one kind of sky
_NOTABLE_GRAIN = 1  # metres: merging systems that are closer than this is not worth a warning
_LARGE_POINT = 1.0  # MW: such a plant is some 140 m wide, and takes about a tenth off its one-minute ramps
_LEAST_VARIANCE = 1e-12  # of a point's; it is divided by


@dataclass(frozen=True, eq=False)
class Fleet:
    """A fleet's variability.

    `table` has a row for the whole at each time scale, and then the same for the groups. `shares` has each feature's
    share of the variance of ramps over `interval` seconds. `smoothing` makes the fleet's series, which is slow and so
    is done only when asked. `series` describes the input series in words. Under unknown clouds the table is
    of the central case, and `rov_range` has the whole fleet's ROV in the gentlest and the harshest. `wvm_rov` is the
    WVM's, for a fleet beyond the validated size.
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
    rov_range: tuple[float, ...]
    caveat: str
    wvm_rov: float | None

    @property
    def groups(self) -> pd.DataFrame:
        """The rows of `table` for `interval`: the whole first, and then each group."""
        return self.table[self.table["interval_s"] == self.interval]

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers, for the whole fleet and ramps over `interval_s` seconds.

        `rov` is the standard deviation of the fleet's ramps over that of a point of the same capacity, and
        `equivalent_sites` is 1 / rov². `sigma` is that standard deviation in clear-sky index, and NaN without a series.
        `systems` counts the systems, and `capacity_mw` is NaN where no capacity is given. Unknown clouds add
        `rov_low` and `rov_high`, and a fleet beyond the validated size `rov_wvm`.
        """
        whole = self.groups.iloc[0]
        names = ("capacity_mw", "interval_s", "rov", "equivalent_sites", "sigma")
        found = {"systems": int(whole["systems"]), **{name: float(whole[name]) for name in names}}
        if self.rov_range:
            found.update(rov_low=min(self.rov_range), rov_high=max(self.rov_range))
        if self.wvm_rov is not None:
            found["rov_wvm"] = self.wvm_rov
        return found

    @property
    def headline(self) -> str:
        whole = self.groups.iloc[0]
        subject = "system ramps" if whole["systems"] == 1 else f"{whole['systems']:,} systems ramp"
        answer = (
            f"Over {duration(self.interval)}, the {subject} like {whole['equivalent_sites']:,.1f} independent "
            f"points: {100 * whole['rov']:.1f} % as hard as one point of the same capacity."
        )
        assumed, spread = self.schedule.assumed, None
        if self.rov_range:
            governing = self.schedule.possible_speeds[0 if self.rov_range[0] > self.rov_range[-1] else -1]
            governs = f"; {governing:g} m/s governs" if assumed.speed else ""
            low, high = 100 * min(self.rov_range), 100 * max(self.rov_range)
            spread = f"Over {assumed.spread} it is {low:.1f} to {high:.1f} %{governs}."
        wvm = None if self.wvm_rov is None else f"The WVM gives {100 * self.wvm_rov:.1f} %."
        beyond = beyond_validation(self.site.plant, "The fleet")
        return sentences(answer, self.caveat, assumed.centrally, spread, beyond, wvm)


def run(inputs: FleetInputs, progress: Progress) -> Fleet:
    """Sums the correlation of every pair of places at each time scale, over the whole fleet and within each group."""
    site = load_site(inputs)
    feeders, group, names = _groups(inputs, site)
    clouds = load_clouds(inputs, site, progress.part(0, 0.2))
    systems, scales = Systems.of(site.plant), list(clouds.climates)
    everyone, asked = np.zeros(len(systems.item), int), scales.index(clouds.interval)

    facing, (best, worst) = _in_median_wind(systems, everyone, 1, clouds, inputs.model, progress.part(0.2, 0.4))
    climates, schedule = list(clouds.climates.values()), clouds.schedule
    if schedule.assumed:
        ends = zip((schedule.possible_speeds[0], schedule.possible_speeds[-1]), (best, worst))
        climates += [clouds.under(CloudMotion(speed, schedule.usual.toward + turn)) for speed, turn in ends]
    model = _laws(inputs.model, climates, clouds.step)
    needs_wvm = inputs.model != "wvm" and beyond_validation(site.plant) is not None
    beside = WvmLaws([climates[asked]], clouds.step) if needs_wvm else None
    sums, grain = facing.sums(everyone, model.laws + (beside.laws if beside else []), progress.part(0.4, 0.7))
    means, own = systems.means(sums, everyone, 1), slice(len(model.laws))
    variances = model.variances(means[own])
    tables = [_group_table(site, np.zeros(len(site.owner), int), [WHOLE], variances, clouds)]
    parts = systems.weights * (model.blend(means[own, 0], asked) @ sums[own])

    if names:
        member, count = group[systems.item], len(names)
        facing, _ = _in_median_wind(systems, member, count, clouds, inputs.model, progress.part(0.7, 0.85))
        model = _laws(inputs.model, climates[: len(scales)], clouds.step)
        group_sums, _ = facing.sums(member, model.laws, progress.part(0.85, 1))
        tables.append(
            _group_table(site, group, names, model.variances(systems.means(group_sums, member, count)), clouds)
        )

    notes = [*site.warnings, *clouds.warnings]
    if inputs.model == "wvm" and clouds.smoothing and beyond_validation(site.plant):
        notes.append(
            "The WVM's series keeps swings of over an hour whole, as published, while the table lets them cancel. So "
            "the series of a wide fleet ramps harder than the table says. The unified model has no such difference."
        )
    ungrouped = int(np.sum(group == NO_GROUP)) if inputs.feeders or inputs.group else 0
    return Fleet(
        site=site,
        schedule=schedule,
        interval=clouds.interval,
        table=pd.concat(tables, ignore_index=True),
        shares=np.bincount(site.owner[systems.item], parts, len(site.features)) / parts.sum(),
        feeders=feeders,
        smoothing=clouds.smoothing,
        series=clouds.series,
        warnings=(*notes, *_doubts(site, grain, ungrouped)),
        rov_range=tuple(np.sqrt(variances[len(scales) :, 0]).tolist()),
        wvm_rov=float(np.sqrt(beside.variances(means[own.stop :])[0, 0])) if beside else None,
        caveat=clouds.caveat,
    )


def _laws(model: str, climates: list[Climate], step: float) -> UnifiedLaws | WvmLaws:
    return UnifiedLaws(climates) if model == "unified" else WvmLaws(climates, step)


def _in_median_wind(
    systems: Systems, group: np.ndarray, count: int, clouds: Clouds, model: str, progress: Progress
) -> tuple[Systems, np.ndarray]:
    """The systems, each group turned so that a wind of unknown direction gives it median ramps, as in `smooth`.

    Also the clockwise turns of that wind, in degrees, which give the first group its least and its largest ramps.
    """
    if not clouds.schedule.assumed.direction or model == "wvm":  # the WVM knows no direction
        return systems, np.zeros(2)
    ranked = systems.ranked_turns(group, count, clouds.by_the_minute.correlation, progress)
    median = ranked[:, ranked.shape[1] // 2]
    return systems.turned(-median[group]), ranked[0, [0, -1]] - median[0]


def _doubts(site: Site, grain: float, ungrouped: int) -> Iterator[str]:
    """What the figures assume of the systems."""
    if site.megawatts and not site.plant.outline:
        large = site.plant.weights * site.megawatts > _LARGE_POINT
        if large.any():
            yield (
                f"A point has no area, whatever its capacity, so it smooths nothing by itself. Points of over "
                f"{_LARGE_POINT:g} MW hold {100 * site.plant.weights[large].sum():.0f} % of the capacity "
                f"({counted(int(large.sum()), 'point')}), so the ramps are overstated. Give the systems as outlines, "
                "or buffer each point to about 2 ha for each MW."
            )
    extent = np.ptp(site.plant.centres, axis=0).max()
    if extent > _ONE_SKY:
        yield f"The fleet spans {extent / 1000:,.0f} km, and all of it is given the same kind of sky at the same time."
    if grain > _NOTABLE_GRAIN:
        yield f"The systems are so dense that those within {grain:.0f} m of each other count as one place."
    if ungrouped:
        yield f"{ungrouped:,} systems are in no group, and count only in the whole."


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
    site: Site, group: np.ndarray, names: list[str], variances: np.ndarray, clouds: Clouds
) -> pd.DataFrame:
    """A row for each time scale and group, from their ramp variance over a point's."""
    facts = {
        "group": names,
        "systems": group_totals(group, len(names)),
        "capacity_mw": group_totals(group, len(names), site.plant.weights) * (site.megawatts or np.nan),
    }
    tables = []
    for (seconds, climate), ratio in zip(clouds.climates.items(), np.maximum(variances, _LEAST_VARIANCE)):
        rov = np.sqrt(ratio)
        columns = {"interval_s": float(seconds), "rov": rov, "equivalent_sites": 1 / ratio}
        tables.append(pd.DataFrame({**facts, **columns, "sigma": rov * climate.sigma}))
    return pd.concat(tables)
