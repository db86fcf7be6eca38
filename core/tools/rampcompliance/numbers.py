"""A plant against a ramp limit, and the battery that holds it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...options.refining import RefineInputs
from ...options.smoothing import SmoothInputs
from ...progress import Progress
from ...study.assessment import Assessor, Rules
from ...study.clouds import load_schedule
from ...study.fitting import Sensing
from ...study.loading import load_network
from ...study.power import load_power
from ...study.ramp_limit import StatedLimit, rules_of, stated_limits
from ...study.refining import will_refine
from ...study.site import beyond_validation, load_site
from ...study.smoothing import Smoothing, smooth
from ...study.spread import hardest_ramp
from .clipping import Clipping
from .declaration import RampComplianceInputs
from .draws import Draw, Draws, seed_of_draw
from .verdict import CENTRAL, GENTLEST, HARSHEST, WVM, Verdict


def run(inputs: RampComplianceInputs, progress: Progress) -> Verdict:
    """Smooths the record over the plant, turns it into power, counts the violations and sizes the battery."""
    limits = stated_limits(inputs)
    (smoothing, power_of, power), other_draws = _central_draw(inputs, limits, progress.part(0, 0.5))
    rules = rules_of(limits, smoothing.site.megawatts)
    assessor = _assessor(inputs, Draw(smoothing, power_of, power))
    assessor.require_ramps(power, limits)
    found = assessor.check(power, rules)
    battery = assessor.battery(power, rules, progress.part(0.5, 0.7))
    speeds, ramps = {CENTRAL: smoothing.setup.schedule.usual.speed}, []

    def case(power: np.ndarray) -> tuple[np.ndarray, Rules]:
        ramps.append(hardest_ramp(power, assessor, rules))
        return power, rules

    def other_cases() -> Iterator[tuple[np.ndarray, Rules]]:
        while other_draws:
            yield case(other_draws.pop())
        for name, other in _other_smoothings(smoothing, inputs.model):
            speeds[name] = other.setup.schedule.usual.speed
            yield case(power_of(other.index))

    case(power)
    drawn = len(other_draws) + 1
    rows = [assessor.figures(found, battery), *assessor.figures_of_many(other_cases(), progress.part(0.7, 1))]
    rows = [{**row, **ramp} for row, ramp in zip(rows, ramps)]
    cases = pd.DataFrame([rows[0], *rows[drawn:]], index=list(speeds)).assign(speed=list(speeds.values()))
    draws, clipping = pd.DataFrame(rows[:drawn]), Clipping.of(smoothing, power_of)
    return Verdict(inputs, smoothing, assessor, limits, power, found, battery, cases, draws, clipping)


def _central_draw(
    inputs: RampComplianceInputs, limits: tuple[StatedLimit, ...], progress: Progress
) -> tuple[Draw, list[np.ndarray]]:
    """The plant under the central clouds, and if the record had to be refined, its power in the other draws."""
    site = load_site(inputs)
    rules = rules_of(limits, site.megawatts)
    network = load_network(inputs, site.features, progress.part(0, 0.2))
    references = network.references(inputs.reference, site.frame, site.plant.centre)
    measured = Sensing(network, references, load_schedule(inputs, network, progress.part(0.2, 0.4)))
    step = measured.needed_step(site.plant, [limit.window for limit in limits])
    unmoving = Progress(cancelled=progress.cancelled)

    def draw(number: int, progress: Progress = unmoving) -> Draw:
        seed = seed_of_draw(inputs.seed, number)
        sensing = measured.at_step(step, inputs.as_a(RefineInputs, seed=seed), progress.part(0, 0.5))
        smoothing = smooth(inputs.as_a(SmoothInputs), sensing, site, progress.part(0.5, 1))
        power_of = load_power(smoothing.network, smoothing.references[0], inputs.array)
        return Draw(smoothing, power_of, power_of(smoothing.index))

    if step is None or not will_refine(network, references[0], step, inputs):
        return draw(0, progress.part(0.4, 1)), []
    draws = Draws(draw, round(len(network.record.times) * network.step / step))
    return draws.median(rules, progress.part(0.4, 1))


def _assessor(inputs: RampComplianceInputs, drawn: Draw) -> Assessor:
    network = drawn.smoothing.network
    return Assessor(inputs, network.record.times, drawn.power_of.daylight, network.place, inputs.removed / 100)


def _other_smoothings(central: Smoothing, model: str) -> Iterator[tuple[str, Smoothing]]:
    """The same plant under the clouds that bound the answer, and under the WVM where our own model is unproven."""
    for name, schedule in ((GENTLEST, central.cases.gentlest), (HARSHEST, central.cases.harshest)):
        if schedule is not None:
            yield name, central.with_schedule(schedule)
    if beyond_validation(central.site.plant) and model != "wvm":
        yield WVM, central.with_model("wvm")
