"""Fits a record to the job: refines it where it is too coarse for the plant, or says what it misses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..geometry.plant import Plant
from ..motion.schedule import Schedule
from ..options.refining import RefineInputs
from ..progress import Progress
from ..series.timeline import duration
from .fineness import needed_step
from .network import Network
from .refining import as_asked

TOO_COARSE = 600  # s; from this step on, a record shows nothing of a plant's smoothing

# Version 0.1.0 read these formats as plain tables, given a reference or a sensor layer. Such runs keep their rows.
_READ_AS_TABLES = ("TMY3", "SAM CSV", "NSRDB", "NASA POWER", "KNMI", "PVsyst", "Solargis", "SolarAnywhere", "SURFRAD")


class Sensing(NamedTuple):
    """A network, the `references` in it that a tool starts from, and the clouds over its record."""

    network: Network
    references: list[str]
    schedule: Schedule

    def needed_step(self, plant: Plant | float, windows: Sequence[float], quickly: bool = False) -> float | None:
        """That of `fineness.needed_step` under the fastest clouds that will be tried. [s]"""
        return needed_step(self.network.step, plant, windows, self.schedule.possible_speeds[-1], quickly)

    def at_step(self, step: float | None, inputs: RefineInputs, progress: Progress, by_itself: bool = True) -> Sensing:
        """The same after `refining.as_asked`. Only the first reference is refined, as drawn detail has no likeness."""
        first = self.references[0]
        network = as_asked(self.network, first, step, inputs, progress, by_itself)
        if network.step < self.network.step and len(self.references) > 1:
            alone = f"Of the references, only {first} was refined and used."
            network = replace(network, warnings=(*network.warnings, alone))
        return self.on(network)

    def on(self, network: Network) -> Sensing:
        """The same clouds over a network that `at_step` gave."""
        if network.step == self.network.step:
            return self._replace(network=network)
        starts = tuple(round(start * self.network.step / network.step) for start in self.schedule.starts)
        return Sensing(network, network.channels, replace(self.schedule, starts=starts))


def is_weather_file(network: Network, reference: str | None) -> bool:
    """Whether `smooth` and `fleet` refine this record unasked, given the reference that the user named."""
    named_format = network.record.provenance.format
    if named_format in _READ_AS_TABLES:
        return not reference and network.points is None
    return named_format is not None


def as_measured(network: Network) -> Network:
    """For the tools that study real clouds, and so never refine: the network, with a warning if it shows none."""
    if network.step < TOO_COARSE:
        return network
    warning = (
        f"{network.record.name}: a value every {duration(network.step)} is too coarse to show smoothing. This tool "
        "needs measured detail, so use data at a minute or finer."
    )
    return replace(network, warnings=(warning, *network.warnings))
