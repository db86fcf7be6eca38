"""Fills in the clouds' motion from the sensors, or from a weather profile."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QFileDialog

from ...core.errors import Cancelled
from ...core.options.clouds import EstimateInputs
from ...core.progress import Progress
from ...core.study.clouds import estimate_table
from ...core.study.session import View
from ...core.tools.cloudmotion.numbers import Motions
from ...core.tools.weathermotion.declaration import TOOL as WEATHER_MOTION
from ...gis.translation import tr
from .inputs import CloudStep
from .worker import Worker


class MotionFinder:
    """Works the buttons of the clouds' step. `shown` gives the panel's present view."""

    def __init__(self, step: CloudStep, shown: Callable[[], View], on_busy: Callable[[], None]) -> None:
        self.step, self.shown = step, shown
        self.worker = Worker(tr("SolarSmooth: cloud motion"), on_busy)
        step.estimate.clicked.connect(lambda: self.from_sensors())
        step.profile.clicked.connect(lambda: self._ask_for_profile())

    def forget(self) -> None:
        self.step.verdict.say("")
        self.worker.drop()

    def from_sensors(self) -> None:
        network, values = self.shown().network, self.step.form.values()
        if network is None:
            return

        def work(progress: Progress) -> tuple[Any, str]:
            inputs = EstimateInputs(method=values["method"], window=values["window"])
            found = Motions(network, inputs.method, *estimate_table(inputs, network, progress))
            return found.usual, found.headline

        self.worker.submit(work, self._show)

    def _ask_for_profile(self) -> None:
        title = tr("A radiosonde, or a weather model's GRIB or netCDF file")
        path, _ = QFileDialog.getOpenFileName(self.step, title, QgsProject.instance().homePath())
        if path:
            self.from_profile(path)

    def from_profile(self, path: str) -> None:
        site = self.shown().site

        def work(progress: Progress) -> tuple[Any, str]:
            inputs = WEATHER_MOTION.inputs(profile=path, location=site.features if site else None)
            found = WEATHER_MOTION.run(inputs, progress)
            return found.usual, " ".join([found.headline, *found.warnings])

        self.worker.submit(work, self._show)

    def _show(self, outcome: Any) -> None:
        if isinstance(outcome, Exception):
            self.step.verdict.say("" if isinstance(outcome, Cancelled) else str(outcome))
            return
        motion, text = outcome
        if motion:
            self.step.set_vector(motion.speed, motion.toward)
        self.step.verdict.say(text)
