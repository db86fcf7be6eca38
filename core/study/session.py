"""The main job for a front end that runs it again and again: only what changed is redone."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Callable, Protocol, TypeVar

from ..errors import InputError, within_memory
from ..geometry.features import Features, InputFile
from ..geometry.site import Site
from ..motion.assumed import FAST_SPEED
from ..motion.schedule import Schedule
from ..options.clouds import CloudInputs
from ..options.declaring import Inputs
from ..options.plant import PlantInputs
from ..options.recording import files_read, keep_with, record_run
from ..options.series import RecordInputs, SeriesInputs
from ..options.smoothing import SmoothInputs
from ..progress import Progress
from ..reading.checksums import checksums
from ..reading.paths import files_of
from ..series.metrics import HEADLINE_INTERVAL
from .clouds import load_schedule
from .fineness import needed_step
from .fitting import Sensing, is_weather_file
from .liveliest import is_long, liveliest_day, network_during, schedule_during
from .loading import join, load_record
from .network import Network
from .site import load_site
from .smoothing import Smoothing, sensing_of, smooth

T = TypeVar("T")


class Source(Protocol):
    """A layer that is read once; a changed layer comes as a new object."""

    def read(self) -> Features | str: ...


@dataclass
class View:
    """As much as the inputs allow, and the problems that stopped the rest."""

    network: Network | None = None
    site: Site | None = None
    result: Smoothing | None = None
    day: str | None = None  # names the one day that `result` covers, where the record is long
    overlays: list[Smoothing] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)
    seconds: float = math.inf  # that the result took once its inputs were loaded

    @contextmanager
    def noting_problems(self) -> Iterator[None]:
        try:
            with within_memory():
                yield
        except InputError as error:
            self.problems.extend(error.problems)


class Session:
    def __init__(self) -> None:
        self._kept: dict[str, tuple[Any, Any]] = {}

    def view(self, values: Mapping[str, Any], overlays: Sequence[str], progress: Progress) -> View:
        """`values` are the options of `smooth`, with a Source for each layer."""
        view, options = View(), SmoothInputs.options()
        read = {name: None if options[name].kind == "layer" else value for name, value in values.items()}
        if read.get("estimate") or read.get("motion_table"):
            read.update(speed=None, direction=None)
        for name in (name for name, value in values.items() if value and options[name].kind == "layer"):
            with view.noting_problems():
                read[name] = self._stage(name, values[name], values[name].read)
        files = {name: self._checksums(name, value) for name, value in files_read(read, options).items()}
        if read.get("plant") is not None:
            with view.noting_problems():
                view.site = self._stage("site", _key(read, PlantInputs), lambda: load_site(_inputs(read, PlantInputs)))
        if read.get("series") or read.get("series_table"):
            with view.noting_problems():
                view.network = self._network(read, view.site, progress.part(0, 0.3))
        progress(0.3)
        network, site = view.network, view.site
        if network is None or site is None or view.problems:
            return view
        with view.noting_problems():
            inputs, key = _inputs(read, SmoothInputs), (network, _key(read, CloudInputs))
            schedule = self._stage("clouds", key, lambda: load_schedule(inputs, network, progress.part(0.3, 0.6)))
            if is_long(network):
                sensing = self._liveliest(inputs, network, site, schedule, progress.part(0.6, 0.7))
                record = sensing.network.record
                view.day = f"{record.times[len(record.times) // 2]:{record.date_format}}"
            else:
                sensing = self._sensing(inputs, network, site, schedule, progress.part(0.6, 0.7))
            started = time.perf_counter()
            view.result = smooth(inputs, sensing, site, progress.part(0.7, 0.8))
            keep_with(view.result, record_run("smooth", inputs, files))
            _ = view.result.ramps, view.result.plant, view.result.doubts  # kept, so that showing them takes no time
            for model in progress.part(0.8, 1).each([name for name in overlays if name != inputs.model]):
                view.overlays.append(view.result.with_model(model))
            view.seconds = time.perf_counter() - started
        return view

    def _sensing(
        self, inputs: SmoothInputs, network: Network, site: Site, schedule: Schedule, progress: Progress
    ) -> Sensing:
        """The record is refined again only if the detail would differ, and so seldom when the arrow is moved."""
        sensing, step = sensing_of(inputs, network, site, schedule)
        by_itself = is_weather_file(network, inputs.reference)
        key = network, sensing.references, step, inputs.refine, inputs.seed, by_itself
        kept = self._stage("detail", key, lambda: sensing.at_step(step, inputs, progress, by_itself).network)
        return sensing.on(kept)

    def _liveliest(
        self, inputs: SmoothInputs, network: Network, site: Site, schedule: Schedule, progress: Progress
    ) -> Sensing:
        """The most variable day of a long record. It is found once, with detail that serves every cloud speed."""
        sensing = Sensing(network, network.references(inputs.reference, site.frame, site.plant.centre), schedule)
        step = needed_step(network.step, site.plant, [HEADLINE_INTERVAL], FAST_SPEED, quickly=True)

        def find() -> tuple[Network, int]:
            whole, references, _ = sensing.at_step(step, inputs, progress)
            day = liveliest_day(whole, references[0])
            return network_during(whole, day), day.start

        key = network, sensing.references, step, inputs.refine, inputs.seed
        day, first = self._stage("day", key, find)
        _, references, schedule = sensing.on(day)
        return Sensing(day, references, schedule_during(schedule, first, len(day.record.times)))

    def _network(self, read: dict[str, Any], site: Site | None, progress: Progress) -> Network:
        inputs, plant = _inputs(read, SeriesInputs), site.features if site else None
        record = self._stage(
            "record",
            _key(read, RecordInputs, ("start", "end")),
            lambda: load_record(inputs, inputs.sensors or plant, progress),
        )
        key = record, _key(read, SeriesInputs), plant and (plant.geographic if inputs.sensors else plant)
        return self._stage("network", key, lambda: join(record, inputs, plant))

    def _checksums(self, name: str, given: Any) -> tuple[InputFile, ...]:
        """Taken again only when the files change, as their contents are read again only then."""
        return self._stage(f"checksums of {name}", (given, _written(given)), lambda: checksums(files_of(given)))

    def _stage(self, name: str, key: Any, make: Callable[[], T]) -> T:
        """What `make` gives, kept under `name` until the key changes."""
        if name not in self._kept or self._kept[name][0] != key:
            self._kept.pop(name, None)
            self._kept[name] = key, make()
        return self._kept[name][1]


def _inputs(values: Mapping[str, Any], kind: Any) -> Any:
    """The values that belong to one class of options, checked."""
    return kind(**{name: values.get(name) for name in kind.options()})


def _key(values: Mapping[str, Any], kind: type[Inputs], but: Sequence[str] = ()) -> list[Any]:
    """What a stage depends on: its options' values, and when each of its files was last written."""
    key = []
    for name, option in kind.options().items():
        if name in but:
            continue
        value = values.get(name)
        key.append(value)
        if files_read({name: value}, {name: option}):
            key.append(_written(value))
    return key


def _written(given: Any) -> list[float]:
    """When each of these files was last written."""
    return [file.stat().st_mtime for file in files_of(given) if file.exists()]
