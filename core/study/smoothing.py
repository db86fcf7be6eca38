"""A sensor smoothed over a plant, and the figures that follow from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ..errors import InputError
from ..geometry.site import Site
from ..models.catalogue import model_named
from ..models.ensemble import FEWEST_MEMBERS, band_of, draw_members
from ..models.predict import UNTIMED, Setup
from ..models.ratios import ratio_by_direction
from ..models.scene import Model, Tuning
from ..models.unified import UNIFIED, UNIFIED_MEAN
from ..models.wvm import WVM
from ..motion.schedule import Schedule
from ..options.array import PowerInputs
from ..options.models import TuningInputs, UnifiedInputs
from ..options.smoothing import SmoothInputs
from ..progress import SILENT, Progress
from ..series import metrics
from ..series.spectra import ramp_spectrum
from ..series.timeline import duration
from ..solar.array import Array
from ..solar.clearness import ClearSky
from .clouds import CloudCases, cloud_cases, load_schedule
from .fitting import TOO_COARSE, Sensing, is_weather_file
from .loading import load_network
from .network import Network
from .power import load_power, power_warnings
from .sentences import sentences
from .site import beyond_validation, load_site

# A record is too short for ramp statistics under ten minutes, or under an hour in which few clouds cross the plant.
_SHORTEST_SECONDS = 600
_LONG_ENOUGH_SECONDS = 3600
_FEWEST_CROSSINGS = 5


@dataclass(frozen=True, eq=False)
class Smoothing:
    """`index` is the plant's clear-sky index. The first reference is "the sensor" in every comparison.

    Where the clouds are not known it is the central one of `cases`, and `with_schedule` gives the others.
    """

    network: Network
    site: Site
    references: list[str]
    setup: Setup
    sensor_indices: np.ndarray
    index: np.ndarray
    array: Array
    cases: CloudCases
    band: np.ndarray | None = None  # P10 and P90 of the index
    members: int = 0  # that gave the band

    @classmethod
    def of(
        cls,
        network: Network,
        site: Site,
        references: list[str],
        schedule: Schedule,
        model: str,
        tuning: UnifiedInputs,
        progress: Progress = SILENT,
    ) -> Smoothing:
        """Smooths the `references` of a network over a site, with the model of this name."""
        positions = network.positions(references, site.frame, site.plant.centre)
        setup = Setup.of(model_named(model), site.plant, positions, schedule, tuning_of(tuning))
        indices = network.index(references)
        cases = CloudCases(schedule)
        if schedule.assumed:
            first = setup.used[0]
            lit = network.clear(references[first]).in_daylight(indices[first])
            spectrum = ramp_spectrum(lit, network.step, metrics.minute_interval(network.step, len(lit)))
            cases = cloud_cases(schedule, setup.model, site.plant, setup.scene.tuning, network.step, spectrum)
            setup = Setup.of(setup.model, site.plant, positions, cases.central, setup.scene.tuning)
        index = setup.predict(indices, network.step, progress)
        if len(setup.used) < len(references):
            references, indices = [references[i] for i in setup.used], indices[setup.used]
        return cls(network, site, references, setup, indices, index, tuning.as_a(PowerInputs).array, cases)

    @property
    def step(self) -> float:
        return self.network.step

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed or repaired on the way, and whether the record is too short."""
        warnings = [
            *self.network.assumptions(self.references[0]),
            *power_warnings(self.network, self.references[0], self.array),
            *self.site.warnings,
            *self.setup.schedule.warnings,
            # Synthetic ramps have no true times in any case, and their own warning says so.
            *(warning for warning in self.setup.warnings if warning != UNTIMED or not self.network.synthetic),
        ]
        motion = self.setup.scene.motion
        length = len(self.index) * self.step
        crossing = self.site.plant.length_along(motion.heading) / motion.speed
        if length < _SHORTEST_SECONDS or length < min(_FEWEST_CROSSINGS * crossing, _LONG_ENOUGH_SECONDS):
            warnings.append(
                f"The period of {duration(length)} is too short to trust: clouds take {duration(crossing)} to cross "
                "the plant, and ramp statistics need many to pass."
            )
        if self.band is not None and self.members < FEWEST_MEMBERS:
            warnings.append(
                f"An ensemble of {self.members} is too small for a P10–P90 band: its whole range holds the plant only "
                f"{100 * (self.members - 1) / (self.members + 1):.0f} % of the time. Ask for 50 members."
            )
        if self.band is not None and self.setup.schedule.assumed:
            warnings.append(
                "The P10–P90 band takes the assumed clouds as true, so it may hold the plant much less than 80 % of "
                "the time, above all if the sensor is far from the plant's centre."
            )
        return tuple(warnings)

    @property
    def figures(self) -> dict[str, float]:
        """The ramps over `interval_s` as shares of clear-sky output, and the plant as a filter.

        Unknown clouds have no delay, and add the range of `plant_p99`. A plant beyond the validated size adds the
        WVM's.
        """
        row = self.ramps.loc[self.interval]
        return {
            "interval_s": float(self.interval),
            **{
                name: float(row[name])
                for name in ("sensor_sigma", "sensor_p99", "plant_sigma", "plant_p99", "plant_max")
            },
            "plant_rov": float(row["rov"]),
            "plant_delay_s": self.delay,
            "plant_cutoff_hz": float(self.cutoff),
            **self.doubts,
        }

    @property
    def delay(self) -> float:
        """Seconds from the sensor to the plant's centre; NaN if the clouds are not known."""
        return np.nan if self.setup.schedule.assumed else float(self.setup.scene.mean_delay)

    @cached_property
    def by_case(self) -> pd.DataFrame:
        """The plant's ramp statistics over `interval` in each case of unknown clouds, with its speed and direction."""
        cases = self.cases
        tried = [("best", cases.gentlest), *(("median", each) for each in cases.by_speed or [cases.central])]
        tried.append(("worst", cases.harshest))
        rows = {}
        for direction, schedule in tried:
            if schedule is None:
                continue
            shown = direction if schedule.assumed.direction else "given"
            key = schedule.usual.speed, shown
            if key not in rows:
                run = self if schedule.usual == self.setup.schedule.usual else self.with_schedule(schedule)
                rows[key] = {"speed": schedule.usual.speed, "direction": shown, **run._plant_ramps()}
        return pd.DataFrame(list(rows.values()))

    def _plant_ramps(self) -> dict[str, float]:
        return metrics.ramp_statistics(self.clear.in_daylight(self.index), metrics.lag_of(self.interval, self.step))

    @cached_property
    def doubts(self) -> dict[str, float]:
        """The figures that qualify `plant_p99`: its range under unknown clouds, and the WVM's for a large plant."""
        found: dict[str, float] = {}
        if self.setup.schedule.assumed:
            p99 = self.by_case["p99"]
            found.update(plant_p99_low=float(p99.min()), plant_p99_high=float(p99.max()))
            if self.setup.schedule.assumed.speed:
                found["governing_speed_m_s"] = float(self.by_case["speed"][p99.fillna(0).idxmax()])
        if self.setup.model is not WVM and beyond_validation(self.site.plant):
            found["plant_p99_wvm"] = float(self.with_model("wvm")._plant_ramps()["p99"])
        return found

    @cached_property
    def clear(self) -> ClearSky:
        return self.network.clear(self.references[0])

    @property
    def reference(self) -> np.ndarray:
        """The first reference sensor's series, in the input's unit."""
        return self.network.values(self.references[0])

    @cached_property
    def plant(self) -> np.ndarray:
        """The plant's series in the input's unit."""
        return self.clear.restore(self.index, self.reference)

    def daylight(self) -> tuple[np.ndarray, np.ndarray]:
        """The sensor's and the plant's index where ramp statistics are taken."""
        return self.clear.in_daylight(self.sensor_indices[0]), self.clear.in_daylight(self.index)

    @cached_property
    def ramps(self) -> pd.DataFrame:
        """The sensor's and the plant's ramp statistics, with a row for each interval in seconds."""
        table = metrics.ramp_table(*self.daylight(), self.step)
        motion = self.setup.scene.motion
        return table.assign(dispersion=self.site.plant.length_along(motion.heading) / (motion.speed * table.index))

    @property
    def interval(self) -> float:
        """The ramp interval of the headline: a minute, or the nearest that the record allows. [s]"""
        return metrics.minute_interval(self.step, len(self.index))

    @cached_property
    def transfer(self) -> tuple[np.ndarray, np.ndarray]:
        """The frequencies in Hz, and the plant's complex response at each."""
        return self.setup.transfer(self.step)

    @property
    def cutoff(self) -> float:
        """The frequency at which the plant first halves a swing. [Hz]"""
        frequencies, response = self.transfer
        return metrics.cutoff_frequency(frequencies, np.abs(response))

    @cached_property
    def variability(self) -> pd.DataFrame:
        """Variability index and scores of sensor and plant, from W/m². Other quantities get a full sun of 1000."""
        scale = self.network.to_watts(self.references[0]) or 1000 / self.clear.full_sun
        clear = self.clear.values if scale == 1 else self.clear.values * scale
        intervals = metrics.usable_intervals(self.step, len(self.index), metrics.SCORE_INTERVALS)
        columns = {}
        for name, values in (("sensor", self.reference), ("plant", self.plant)):
            lit = self.clear.in_daylight(values if scale == 1 else values * scale)
            scores = {f"vs{s:g}": metrics.variability_score(lit, metrics.lag_of(s, self.step)) for s in intervals}
            columns[name] = {"vi": metrics.variability_index(lit, clear, self.step), **scores}
        return pd.DataFrame(columns)

    @property
    def headline(self) -> str:
        row = self.ramps.loc[self.interval]
        if self.step >= TOO_COARSE:
            return (
                f"A value every {duration(self.step)} is too coarse to show smoothing. Refine the record, or use data "
                "at a minute or finer."
            )
        if not np.isfinite(row["rov"]):
            return "The sensor saw no ramps in daylight, so there is nothing to smooth."
        change = 100 * (row["plant_p99"] / max(row["sensor_p99"], 1e-12) - 1)
        if abs(change) < 0.5:
            verdict = "about the same"
        elif change < 0:
            verdict = f"{-change:.0f} % smaller"
        else:
            verdict = f"{change:.0f} % larger"
        point = "a point" if self.network.synthetic else "the sensor"
        answer = (
            f"The 99th-percentile {duration(self.interval)} ramp is {100 * row['sensor_p99']:.1f} % of clear-sky "
            f"output at {point} and {100 * row['plant_p99']:.1f} % at the plant: {verdict}."
        )
        assumed = self.setup.schedule.assumed
        return sentences(answer, self.network.caveat, assumed.centrally, self._range_text(), self._size_text())

    def _range_text(self) -> str | None:
        assumed, doubts = self.setup.schedule.assumed, self.doubts
        if not assumed:
            return None
        text = (
            f"Over {assumed.spread} the plant's is {100 * doubts['plant_p99_low']:.1f} to "
            f"{100 * doubts['plant_p99_high']:.1f} %"
        )
        return f"{text}; {doubts['governing_speed_m_s']:g} m/s governs." if assumed.speed else f"{text}."

    def _size_text(self) -> str | None:
        beyond = beyond_validation(self.site.plant)
        if "plant_p99_wvm" not in self.doubts:
            return beyond
        return f"{beyond} The WVM gives {100 * self.doubts['plant_p99_wvm']:.1f} % at the plant."

    @cached_property
    def ramp_spectrum(self) -> tuple[np.ndarray, np.ndarray]:
        """How the variance of the sensor's ramps is spread over frequency."""
        return ramp_spectrum(self.daylight()[0], self.step, self.interval)

    def by_direction(self, progress: Progress = SILENT) -> tuple[np.ndarray, np.ndarray]:
        """The plant's σ of ramps over the sensor's, for clouds that move toward each bearing."""
        return ratio_by_direction(self.setup.model, self.setup.scene, self.step, self.ramp_spectrum, progress)

    def power(self) -> np.ndarray:
        """The plant's AC power, as a share of its AC capacity."""
        return load_power(self.network, self.references[0], self.array)(self.index)

    def with_band(self, members: int, seed: int, progress: Progress) -> Smoothing:
        """The same smoothing with the P10 and P90 of an ensemble of this many members."""
        if self.setup.model not in (UNIFIED, UNIFIED_MEAN):
            raise InputError("An ensemble needs the unified model. Choose it, or ask for 0 members.", "members")
        drawn = draw_members(self.own_setup, self.sensor_indices, self.step, members, seed, progress)
        return replace(self, band=band_of(drawn, 0.8), members=members)

    @property
    def own_setup(self) -> Setup:
        """The setup for `sensor_indices`, which hold only the sensors in use."""
        return replace(self.setup, used=list(range(len(self.references))))

    def plant_band(self) -> list[np.ndarray]:
        """P10 and P90 in the input's unit; nothing without an ensemble."""
        return [] if self.band is None else [self.clear.restore(edge, self.reference) for edge in self.band]

    def with_model(self, model: str) -> Smoothing:
        """The same sensors, plant and clouds under another model."""
        return self._again(model_named(model), self.setup.schedule)

    def with_schedule(self, schedule: Schedule) -> Smoothing:
        """The same sensors, plant and model under other clouds, such as one of `cases`."""
        return self._again(self.setup.model, schedule)

    def _again(self, model: Model, schedule: Schedule) -> Smoothing:
        scene = self.setup.scene
        positions = self.network.positions(self.references, self.site.frame, self.site.plant.centre)
        setup = Setup.of(model, scene.plant, positions, schedule, scene.tuning)
        return replace(self, setup=setup, index=setup.predict(self.sensor_indices, self.step), band=None)


def load_smoothing(inputs: SmoothInputs, progress: Progress) -> Smoothing:
    """Reads the plant, the series and the clouds that the options name, and smooths the series over the plant."""
    site = load_site(inputs)
    network = load_network(inputs, site.features, progress.part(0, 0.3))
    schedule = load_schedule(inputs, network, progress.part(0.3, 0.6))
    sensing, step = sensing_of(inputs, network, site, schedule)
    sensing = sensing.at_step(step, inputs, progress.part(0.6, 0.7), is_weather_file(network, inputs.reference))
    return smooth(inputs, sensing, site, progress.part(0.7, 1))


def sensing_of(inputs: SmoothInputs, network: Network, site: Site, schedule: Schedule) -> tuple[Sensing, float | None]:
    """The references that the options name, and the step that they need if the record's is too coarse. [s]"""
    sensing = Sensing(network, network.references(inputs.reference, site.frame, site.plant.centre), schedule)
    return sensing, sensing.needed_step(site.plant, [metrics.HEADLINE_INTERVAL])


def smooth(inputs: SmoothInputs, sensing: Sensing, site: Site, progress: Progress) -> Smoothing:
    """The smoothing that the options ask for, of sensors and a site that are already loaded."""
    network, references, schedule = sensing
    result = Smoothing.of(network, site, references, schedule, inputs.model, inputs, progress.part(0, 0.7))
    if inputs.members:
        return result.with_band(inputs.members, inputs.seed, progress.part(0.7, 1))
    return result


def tuning_of(given: UnifiedInputs) -> Tuning:
    """The models' settings; those that a tool does not offer take their defaults."""
    inputs = given.as_a(TuningInputs)
    return Tuning(inputs.wvm_a, inputs.cutoff, inputs.unified_a, inputs.unified_b)
