"""Every candidate as a plant of its own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ...errors import InputError, counted
from ...geometry.plant import Plant
from ...geometry.site import Site
from ...models.accuracy import ModelError
from ...models.catalogue import model_named
from ...motion.schedule import Schedule
from ...progress import Progress
from ...series.spectra import ramp_spectrum
from ...series.timeline import duration
from ...study.assessment import Assessor, control_warnings, filling_warnings, observed_text, record_warnings
from ...study.clouds import cloud_cases, load_schedule
from ...study.descriptions import array_text
from ...study.fineness import width_of
from ...study.fitting import Sensing
from ...study.loading import load_network
from ...study.power import load_power
from ...study.ramp_limit import StatedLimit, limits_text, rules_of, stated_limits
from ...study.site import beyond_validation, load_site
from ...study.smoothing import tuning_of
from ...study.spread import ranges
from ...study.synthetic import Synthetic
from .cases import Case, Weather
from .declaration import RankSitesInputs
from .ranking import RANKED_BY, Ranking

_MOST_MOTIONS = 6
_FEW_SITES = 50  # up to so many, every direction of unknown clouds is tried on each
_RANGED = ("violations_per_day", "battery_mw_per_mw", "battery_mwh_per_mw")


def run(inputs: RankSitesInputs, progress: Progress) -> Ranking:
    """Smooths the sensor's record over each feature alone, and ranks the features."""
    limits, site = stated_limits(inputs), _named_sites(inputs)
    network = load_network(inputs, site.features, progress.part(0, 0.05))
    reference, *unused = network.references(inputs.reference, site.frame, site.plant.centre)
    schedule = load_schedule(inputs, network, progress.part(0.05, 0.07)).coarsened(_MOST_MOTIONS)
    plants = [_alone(site, number) for number in progress.part(0.07, 0.1).each(range(len(site.features)))]
    # Every site gets the same draw of detail, so that chance does not decide the order.
    sensing = Sensing(network, [reference], schedule)
    step, step_warnings = _common_step(sensing, plants, limits)
    network, _, schedule = sensing.at_step(step, inputs, progress.part(0.1, 0.15))
    index, sky = network.index([reference]), network.clear(reference)
    power_of = load_power(network, reference, inputs.array)
    assessor = Assessor(inputs, network.record.times, power_of.daylight, network.place)
    at_sensor = power_of(index[0])
    assessor.require_ramps(at_sensor, limits)
    record = assessor.check(at_sensor, rules_of(limits, site.megawatts))
    spectrum = ramp_spectrum(sky.in_daylight(index[0]), network.step, limits[0].window)
    model = model_named(inputs.model)
    weather = Weather(index, sky.dim, spectrum, model, tuning_of(inputs), power_of, limits, assessor)

    capacities = _capacities(site, limits)
    cases = _cases(plants, capacities, schedule, weather, progress.part(0.15, 0.3))
    figures, read_off = weather.figures(cases, progress.part(0.3, 1))
    by_site = figures.groupby(np.arange(len(cases)) // (len(cases) // len(plants)))
    error = ModelError.of(inputs.model, index, network.step, sky.dim)
    ends = [_ranges(rows, network.synthetic, error, inputs.c_rate, record.observed_days) for _, rows in by_site]
    table = _table(site, plants, by_site.head(1).reset_index(drop=True), pd.DataFrame(ends), inputs.rank_by)

    facts = {
        "Series": network.described(reference),
        "Observed": f"{observed_text(record)} of daylight, {100 * record.coverage:.0f} % of that in the period",
        "Clear-sky index": f"The series was {network.normalisation(reference)}",
        "Sites": site.described,
        "Clouds": str(schedule),
        "Model": weather.model.label,
        "Array": array_text(inputs.array),
        "Limit": limits_text(limits),
    }
    warnings = [*record_warnings(record), *network.assumptions(reference), *site.warnings, *schedule.warnings]
    warnings += [*filling_warnings(network, reference, limits), *control_warnings(limits, record), *power_of.warnings]
    if unused:
        warnings.append(f"Of the references, only {reference} was used. The tool for ramp limits combines several.")
    if not network.shortfall:
        warnings += step_warnings
    warnings.append("Every site is given the record's own clouds and sun, so only size and shape set them apart.")
    if beyond := int(table["beyond_validation"].sum()):
        warnings.append(
            f"The models were not tested on plants as long as {counted(beyond, 'site')} here (see beyond_validation). "
            "Check those one by one in the tool for ramp limits, which gives the WVM's figure too."
        )
    if read_off:
        warnings.append(
            f"With so many sites, a dozen were run in full, and the others' {read_off} were read off between them by "
            "how much each smooths. Size the chosen site's battery in the tool for ramp limits."
        )
    return Ranking(
        inputs, site, site.features.with_fields(table), facts, tuple(warnings), bool(schedule.assumed), network.caveat
    )


def _named_sites(inputs: RankSitesInputs) -> Site:
    """The candidates, named by the chosen field if there is one."""
    if not inputs.name_field:
        return load_site(inputs)
    field = str(inputs.plant.column(inputs.name_field, "name_field").name)
    return load_site(inputs.as_a(RankSitesInputs, plant=replace(inputs.plant, name_field=field)))


def _alone(site: Site, number: int) -> Plant:
    """One feature in a frame of its own, so that north is true north wherever it lies."""
    plant = Site.of(site.features.take([number])).plant
    return plant.feature(0) if plant.outline else plant


def _common_step(
    sensing: Sensing, plants: list[Plant], limits: tuple[StatedLimit, ...]
) -> tuple[float | None, list[str]]:
    """The step that the narrowest site needs, or among many sites a coarser one with a warning of what that costs."""
    windows, widths = [limit.window for limit in limits], [width_of(plant) for plant in plants]
    step = sensing.needed_step(min(widths), windows, quickly=len(plants) > _FEW_SITES)
    used = step or sensing.network.step
    narrow = sum((sensing.needed_step(width, windows) or used) < used for width in widths)
    if not narrow:
        return step, []
    return step, [
        f"A step of {duration(used)} serves all sites, but is coarse for the {counted(narrow, 'narrowest site')}: "
        "their batteries' power may be some per cent too low."
    ]


def _ranges(
    cases: pd.DataFrame, synthetic: Synthetic | None, error: ModelError, c_rate: float, days: float
) -> dict[str, float]:
    """One site's low and high figures, as `rampcompliance` finds them but from one draw, over so many `days`."""
    ends = ranges(cases, cases.iloc[:1], synthetic, c_rate, error)
    fewest, most = ends["violations"]
    ends["violations_per_day"] = fewest / days, most / days
    return {f"{name}_{end}": value for name in _RANGED for end, value in zip(("low", "high"), ends[name])}


def _capacities(site: Site, limits: tuple[StatedLimit, ...]) -> list[float | None]:
    """Each feature's capacity where a limit in MW needs it, and otherwise None."""
    if site.capacity is None or all(limit.unit == "%" for limit in limits):
        return [None] * len(site.features)
    if not site.capacity.all():
        empty = site.features.numbers(np.flatnonzero(site.capacity == 0))
        raise InputError(f"A limit in MW needs each site's capacity, and that of {empty} is 0.", "capacity")
    return site.capacity.tolist()


def _cases(
    plants: list[Plant], capacities: list[float | None], schedule: Schedule, weather: Weather, progress: Progress
) -> list[Case]:
    """For each site in turn its central case and, where the clouds are assumed, its gentlest and its harshest."""
    cases, roughly = [], len(plants) > _FEW_SITES
    for plant, megawatts in zip(progress.each(plants), capacities):
        clouds = cloud_cases(
            schedule, weather.model, plant, weather.tuning, weather.assessor.step, weather.spectrum, roughly
        )
        cases += [Case(plant, each, megawatts) for each in (clouds.central, clouds.gentlest, clouds.harshest) if each]
    return cases


def _table(site: Site, plants: list[Plant], central: pd.DataFrame, ends: pd.DataFrame, rank_by: str) -> pd.DataFrame:
    """A row for each site, in the layer's order, from the figures of its central case and the ends of their ranges."""
    table = pd.DataFrame(
        {
            "feature": site.features.table.index + 1,
            "area_ha": [plant.area / 1e4 for plant in plants],
            "capacity_mw": np.nan if site.capacity is None else site.capacity,
            **{name: central[name] for name in ("sigma", "p99", "violations_per_day")},
            "in_violation": 1 - central["compliance"],
            **{name: central[name] for name in ("battery_mw_per_mw", "battery_mwh_per_mw", "c_rate_mwh_per_mw")},
        }
    ).join(ends)
    table["beyond_validation"] = [bool(beyond_validation(plant)) for plant in plants]
    table["site_name"] = site.features.names
    table.insert(0, "rank", np.argsort(table.sort_values(RANKED_BY[rank_by]).index) + 1)
    return table
