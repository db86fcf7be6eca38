"""The dock panel: it ties the steps, the answer, the map and the project together."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget, QgsScrollArea
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from ...core.errors import Cancelled, InputError
from ...core.options.smoothing import SmoothInputs
from ...core.progress import Progress
from ...core.study.sample import MOTION
from ...core.study.session import Session, View
from ...core.tools.rampcompliance.declaration import TOOL as RAMP_COMPLIANCE
from ...gis.sample import add_sample
from ...gis.translation import tr
from ..help import open_manual
from ..map.handle import ArrowHandle
from ..map.overlay import Overlay
from ..map.picker import SensorPicker
from ..map.zoom import zoom_to
from . import state
from .answer import Answerer
from .exports import Exports
from .form import PROBLEM, SMALL, Form, Note
from .inputs import CloudStep, PlantStep, RuleStep, WeatherStep
from .layers import LayerWatcher
from .live_power import LivePower, PowerMeter
from .motion import MotionFinder
from .plant import PlantTaker
from .result import ResultSection
from .siting import SitingPage
from .step import Step
from .worker import Worker, outcome_of

_QUICK = 0.15  # seconds: a run this short is not worth a task
_SAMPLE_MEGAWATTS = 50  # what the sample's outline holds at a usual density


class Panel(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__("SolarSmooth", iface.mainWindow())
        self.setObjectName("SolarSmoothPanel")
        self.canvas, self.project = iface.mapCanvas(), QgsProject.instance()
        self.session, self.meter = Session(), PowerMeter()
        self.form = Form({**SmoothInputs.options(), **RAMP_COMPLIANCE.inputs.options()}, self)
        self.overlay = Overlay(self.canvas)
        self.worker = Worker(tr("SolarSmooth: smoothing"), self._show_busy)
        self.answerer = Answerer(self, self._show_busy, lambda: self.overlay.dragging)
        self._quick_with: Any = None
        self._restoring = self._edited = False
        self._build_steps(iface)
        self._build_pages()
        self.handle = ArrowHandle(self.overlay, self.clouds.set_vector)
        self.picker = SensorPicker(self.overlay, self.weather.pick, self.form)
        self.taker = PlantTaker(iface, self.plant, self._say)
        # Several changes in one turn of the event loop make one run.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._tidy_soon = QTimer(self, singleShot=True, interval=300)
        self._ticker = QTimer(self, interval=200)
        self._links = [
            (self._soon.timeout, self._run),
            (self._tidy_soon.timeout, self._tidy),
            (self._ticker.timeout, self._show_busy),
            (self.form.changed, self._changed),
            (self.siting.form.changed, self._note_edit),
            (self.layers.changed, self._run_soon),
            (self.answerer.changed, self._show_answer),
            (self.visibilityChanged, self._visibility_changed),
            (self.project.layersAdded, self._layers_added),
            (self.project.readProject, self._restore),
            (self.project.cleared, self._restore),
            (self.project.writeProject, self._store),
            (QApplication.instance().focusChanged, self._focus_moved),
        ]
        for signal, slot in self._links:
            signal.connect(slot)
        self._restore()

    def _build_steps(self, iface: Any) -> None:
        form = self.form
        self.plant, self.weather, self.clouds = PlantStep(form), WeatherStep(form), CloudStep(form)
        self.rule = RuleStep(form)
        self.steps: tuple[Step, ...] = (self.plant, self.weather, self.clouds, self.rule)
        for step in self.steps:
            step.header.clicked.connect(lambda _, step=step: self._make_room_for(step))
        self.layers = LayerWatcher(form)
        self.result = ResultSection(form, self.answerer, iface, self._show_busy)
        self.result.sample.clicked.connect(lambda: self.load_sample())
        self.result.sensor_sample.clicked.connect(lambda: self.load_sample(with_sensors=True))
        self.finder = MotionFinder(self.clouds, lambda: self.result.view, self._show_busy)
        self.exports = Exports(form, self.result, self._say, self._show_busy)
        self.result.place_under_answer(self.exports)

    def _build_pages(self) -> None:
        self.siting = SitingPage(self.form, self.layers, self._show_busy)
        self.siting.added.connect(lambda layers: zoom_to(self.canvas, layers))
        self.forms = {"smooth": self.form, "siting": self.siting.form}
        self.status, self.trouble = Note(SMALL), Note(PROBLEM)
        self.progress, self.cancel, self.help = QProgressBar(), QPushButton(tr("Cancel")), QPushButton(tr("Help"))
        self.progress.setMinimumWidth(30)
        self.progress.setMaximumHeight(self.fontMetrics().height())
        self.progress.setTextVisible(False)
        self.cancel.clicked.connect(self._cancel)
        self.help.clicked.connect(lambda: open_manual())
        self.pages, stack, whole, top = QTabBar(), QStackedWidget(), QWidget(), QHBoxLayout()
        self.pages.setDrawBase(False)
        self.pages.setUsesScrollButtons(False)
        for title, sections in (
            (tr("Battery"), (*(step.whole for step in self.steps), self.result)),
            (tr("Siting"), (self.siting,)),
        ):
            self.pages.addTab(title)
            stack.addWidget(_page(sections))
        self.pages.currentChanged.connect(stack.setCurrentIndex)
        self.pages.currentChanged.connect(self._turn_to)
        top.addWidget(self.pages)
        top.addStretch()
        top.addWidget(self.progress, 1)
        top.addWidget(self.cancel)
        top.addWidget(self.help)
        self.progress.hide()
        self.cancel.hide()
        outer = QVBoxLayout(whole)
        outer.setContentsMargins(2, 0, 2, 2)
        outer.setSpacing(2)
        outer.addLayout(top)
        for widget in (stack, self.status, self.trouble):
            outer.addWidget(widget, int(widget is stack))
        whole.setMinimumWidth(self.fontMetrics().averageCharWidth() * 63)
        self.setWidget(whole)

    def _workers(self) -> list[Worker]:
        parts: list[Any] = [self, self.answerer, self.finder, self.result.plots, self.exports, self.siting]
        return [part.worker for part in parts]

    def _cancel(self) -> None:
        self.answerer.cancel()
        for worker in self._workers():
            worker.cancel()

    @property
    def busy(self) -> bool:
        return self._soon.isActive() or self.answerer.is_waiting or any(worker.busy for worker in self._workers())

    def load_sample(self, with_sensors: bool = False) -> None:
        sample = outcome_of(lambda _: add_sample(self.project, with_sensors))
        if isinstance(sample, Exception):
            self._say(sample)
            return
        values = {**dict.fromkeys(self.form.fields), "series": str(sample.series), "plant": sample.plant.id()}
        if with_sensors:
            values.update(sensors=sample.sensors.id(), capacity="mw", speed=MOTION.speed, direction=MOTION.toward)
        else:
            values.update(total_capacity=_SAMPLE_MEGAWATTS)
        for step in self.steps:
            step.start_afresh()
        self.exports.offer(RAMP_COMPLIANCE, None)
        self.answerer.clear()
        self.form.set_values(values)
        self.siting.form.set_values({"land": sample.land.id()})
        zoom_to(self.canvas, [sample.sensors if with_sensors else sample.plant], always=True)

    def _layers_added(self, *_: Any) -> None:
        if self.form.layer("plant") is None:
            self._soon.start()

    def _turn_to(self, page: int) -> None:
        """The bands would muddy the siting tools' layers."""
        self.overlay.banded = page == 0
        self.overlay.update()
        self._say(None)

    def shut_down(self) -> None:
        for timer in (self._soon, self._tidy_soon, self._ticker):
            timer.stop()
        self._store()
        for signal, slot in self._links:
            signal.disconnect(slot)
        self.result.plots.shut_down()
        parts: list[Any] = [
            self.answerer,
            *self._workers(),
            *self.forms.values(),
            self.layers,
            self.siting.layers,
            self.picker,
            self.taker,
            self.handle,
            self.overlay,
        ]
        for part in parts:
            part.close()
        self.exports.shut_down()

    def _changed(self, name: str) -> None:
        if name in ("speed", "direction"):
            self.form.set_values({"motion_table": None, "estimate": False})
        if name in ("sensors", "series"):
            self.form.set_values(dict.fromkeys(("reference", "start", "end")))
        self._note_edit()
        self.finder.forget()
        self._soon.start()

    def _run_soon(self) -> None:
        self._soon.start()

    def _note_edit(self, *_: Any) -> None:
        if not self._restoring:
            self._edited = True
            self.project.setDirty(True)

    def _store(self, *_: Any) -> None:
        """Only once edited, so that merely opening the panel leaves a project's entry as it is."""
        if self._edited:
            state.store(self.project, self.forms)

    def _restore(self, *_: Any) -> None:
        for worker in self._workers():
            worker.drop()
        self.taker.close()
        self._restoring = True
        outcome = outcome_of(lambda _: state.restore(self.project, self.forms))
        self._restoring = False
        self._edited = outcome is True and any(self.form.values()[name] for name in ("series", "plant"))
        self.taker.start_afresh(has_settings=outcome is not False)
        for step in self.steps:
            step.start_afresh()
        self._show(View(), None)
        self._say(outcome)

    def _visibility_changed(self, visible: bool) -> None:
        self.overlay.setVisible(visible)
        if visible:
            self._soon.start()

    def _run(self) -> None:
        is_seen = self.isVisible() or self.result.plot.isVisible()
        if is_seen:
            self.taker.pick_lone_layer(self.siting.form.values()["land"])
        chosen = {**self.form.values(), **self.layers.sources()}
        self.answerer.follow(chosen)
        if not is_seen:
            self.worker.drop()
            return
        values = {name: chosen[name] for name in SmoothInputs.options()}
        overlays = chosen["overlays"].split(",") if chosen["overlays"] else []
        all_but_arrow, session, meter = {**chosen, "speed": None, "direction": None}, self.session, self.meter

        def work(progress: Progress) -> tuple[View, LivePower | None]:
            view, power = session.view(values, overlays, progress), None
            if view.result:
                _ = view.result.headline, view.result.warnings  # what they rest on is kept, so showing them is quick
                # A record that gives no power can still be smoothed. The answer says what it lacks.
                with suppress(InputError):
                    power = meter.read(view.result, chosen)
            return view, power

        def show(outcome: Any) -> None:
            if isinstance(outcome, Cancelled):
                outcome = InputError(tr("Cancelled. Change any field to run again."))
            view, power = (View(problems=[*outcome.problems]), None) if isinstance(outcome, InputError) else outcome
            self._quick_with = all_but_arrow if view.seconds < _QUICK else None
            self._show(view, power)

        if self._quick_with == all_but_arrow and not self.worker.busy:
            show(outcome_of(work))
        else:
            self.worker.submit(work, show)

    def _show(self, view: View, power: LivePower | None) -> None:
        self.result.show_view(view, power)
        self.overlay.show_view(view)
        if view.result and not self.form.wrong_numbers():
            self.answerer.ask((view.network, view.site))
        else:
            self.answerer.clear()
        self._show_answer()
        self.status.say("")

    def _show_answer(self) -> None:
        view, answerer = self.result.view, self.answerer
        self.form.show_problems([*view.problems, *filter(None, [answerer.problem])], self.result.problem)
        self.result.show_answer()
        for step in self.steps:
            step.show_view(view)
        self._tidy()
        self._offer_answer()

    def _offer_answer(self) -> None:
        """The buttons take a result for that of the present fields, so no change may be waiting."""
        answerer, held = self.answerer, self.exports.run
        verdict = answerer.answer.verdict if answerer.answer and answerer.is_current else None
        if verdict and not self._soon.isActive() and not (held and held.result is verdict):
            self.exports.offer(RAMP_COMPLIANCE, verdict)
        self.exports.setVisible(bool(self.result.view.result or self.exports.run))
        # While the first answer is on its way, these would give the smoothing in its place.
        for name in ("report", "add", "save"):
            self.exports.buttons[name].setEnabled(bool(self.exports.run or answerer.problem))

    def _focus_moved(self, *_: Any) -> None:
        self._tidy_soon.start()

    def _tidy(self) -> None:
        """The first two steps stay open until there is a result, and nothing folds under a pressed button."""
        if QApplication.mouseButtons() != Qt.MouseButton.NoButton and not self.overlay.dragging:
            self._tidy_soon.start()
            return
        for step in self.steps:
            step.tidy(may_fold=self.result.view.result is not None or step in (self.clouds, self.rule))

    def _make_room_for(self, opened: Step) -> None:
        for step in self.steps:
            if step is not opened and opened.is_open:
                step.fold_if_finished()

    def _say(self, outcome: Any) -> None:
        self.trouble.say(str(outcome) if isinstance(outcome, InputError) else "")
        self.status.say(outcome if isinstance(outcome, str) else "")

    def _show_busy(self) -> None:
        running = [worker for worker in self._workers() if worker.busy]
        for widget in (self.progress, self.cancel):
            widget.setVisible(bool(running))
        if running:
            self.progress.setValue(round(min(worker.percent for worker in running)))
            self._ticker.start()
        else:
            self._ticker.stop()


def _page(sections: tuple[QWidget, ...]) -> QgsScrollArea:
    """The last section takes the room that is left."""
    page, scroll = QWidget(), QgsScrollArea()
    column = QVBoxLayout(page)
    column.setContentsMargins(3, 2, 3, 0)
    column.setSpacing(2)
    for section in sections:
        column.addWidget(section, int(section is sections[-1]))
    scroll.setWidget(page)
    scroll.setWidgetResizable(True)
    scroll.setFrameShape(QFrame.Shape.NoFrame)
    return scroll
