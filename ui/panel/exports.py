"""The buttons that take a result out of the panel's Battery tab."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsProject, QgsVectorFileWriter
from qgis.PyQt.QtWidgets import QApplication, QFileDialog, QMenu, QToolButton

from ...core.errors import InputError
from ...core.options.declaring import REPORT, Tool
from ...core.output.staging import is_among, refuse_overwriting, staged
from ...core.plots.canvas import new_figure
from ...core.progress import Progress
from ...core.tools.smooth.declaration import TOOL as SMOOTH
from ...gis.installation import Installation
from ...gis.profile import new_folder
from ...gis.reading import file_of
from ...gis.storage import layers_of, save_results, write_output
from ...gis.translation import tr
from .buttons import ResultButtons
from .form import Form
from .layers import LayerWatcher
from .live_plot import data_lines
from .result import ResultSection
from .runs import Request, Run


class Exports(ResultButtons):
    """Report, Add to map and Save act on the result that was offered last, or on the smoothing while there is none.

    `say` shows what was done, or the problem. The panel calls `shut_down` when it closes.
    """

    def __init__(
        self, form: Form, shown: ResultSection, say: Callable[[Any], None], on_busy: Callable[[], None]
    ) -> None:
        super().__init__(form, say, on_busy)
        self.form, self.shown, self.layers = form, shown, LayerWatcher(form)
        self._smoothing: Run | None = None
        self.menu = QMenu(self)
        for name, text, slot in (
            ("save_elsewhere", tr("Save in another folder…"), lambda: self.act(self.save_elsewhere)),
            ("plot", tr("Export this plot…"), self._ask_to_export),
            ("smoothing_report", tr("Open the smoothing's report"), lambda: self._with_smoothing(self.open_report)),
            ("smoothing_add", tr("Add the smoothing's layers to the map"), lambda: self._with_smoothing(self.add)),
            ("smoothing_save", tr("Save the smoothing"), lambda: self._with_smoothing(self.save_beside)),
            ("smoothing_file", tr("Export the smoothing's layers, series or report…"), self._ask_to_save),
            ("copy", tr("Copy the smoothing as a qgis_process command"), self.copy_command),
        ):
            action = self.menu.addAction(text)
            action.setObjectName(name)
            action.triggered.connect(lambda _, slot=slot: slot())
        other = self.add_button("other", tr("Other"), tr("The plot, the smoothing's own results and its command"))
        other.setMenu(self.menu)
        other.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        form.changed.connect(self.note_changes)
        self.layers.changed.connect(self.note_changes)

    def shut_down(self) -> None:
        self.layers.close()
        self.keeper.close()

    def request(self, tool: Tool) -> Request:
        return Request.of(tool, {**self.form.values(), **self.layers.sources()})

    def offer(self, tool: Tool, result: Any) -> None:
        """Takes the result of the fields as they are now. It stays until the next, or until the project is closed."""
        self.hold(None if result is None else Run(self.request(tool), result))

    def act(self, action: Callable[[Run], None]) -> None:
        if self.run is None:
            self._with_smoothing(action)
        else:
            action(self.run)

    def _with_smoothing(self, action: Callable[[Run], None]) -> None:
        """The tool is run anew, because the live result may be of one day only, or of earlier settings."""
        request = self.request(SMOOTH)

        def keep(run: Run) -> None:
            self._smoothing = run
            action(run)

        if self._smoothing and self._smoothing.request == request:
            action(self._smoothing)
        else:
            self.submit(request.run, keep)

    def _ask(self, title: str, kinds: dict[str, str]) -> Path | None:
        filters = {f"{label} (*{suffix})": suffix for suffix, label in kinds.items()}
        name, chosen = QFileDialog.getSaveFileName(self, title, QgsProject.instance().homePath(), ";;".join(filters))
        return Path(name if Path(name).suffix.lower() in kinds else name + filters[chosen]) if name else None

    def _ask_to_save(self) -> None:
        kinds = {".gpkg": "GeoPackage", ".csv": tr("Series"), ".html": tr("Report")}
        path = self._ask(tr("Export the smoothing"), kinds)
        if path:
            self.save(path)

    def save(self, path: Path) -> None:
        """Writes the smoothing's layers, series or report, as the file's ending says."""
        project, kind = QgsProject.instance(), path.suffix.lower()
        context = project.transformContext()
        inputs, on_map = self.request(SMOOTH).files, [file_of(layer) for layer in project.mapLayers().values()]

        def write(run: Run, progress: Progress) -> None:
            refuse_overwriting([path], inputs)
            if is_among(path, on_map):
                raise InputError(tr("{} is open in QGIS. Remove its layers, or choose another name.").format(path))
            if kind == ".gpkg":
                save_results(layers_of(SMOOTH, run.result, progress), path, run.request.crs, context)
            else:
                write_output(SMOOTH, "OUTPUT_SERIES" if kind == ".csv" else REPORT.name, run.result, path, progress)

        self._with_smoothing(
            lambda run: self.submit(lambda progress: write(run, progress), lambda _: tr("Saved {}").format(path))
        )

    def _ask_to_export(self) -> None:
        path = self._ask(tr("Export the plot"), {".png": "PNG", ".svg": "SVG", ".pdf": "PDF"})
        if path:
            self.export_plot(path)

    def export_plot(self, path: Path) -> None:
        plot = self.shown.plot
        if plot.picture is None:
            return
        picture, visible = plot.picture, plot.figure.axes[0].get_xlim()

        def write(progress: Progress) -> None:
            figure = new_figure(8, 4)
            picture.draw(figure)
            figure.axes[0].set_xlim(visible)
            for line, curve in zip(data_lines(figure), picture.curves(visible)):
                line.set_data(*curve)
            with staged() as staging:
                figure.savefig(staging.path_for(path), dpi=200)

        self.submit(write, lambda _: tr("Saved {}").format(path))

    def copy_command(self) -> None:
        known = SMOOTH.inputs.options()
        parameters = {name: value for name, value in self.form.parameters().items() if name.lower() in known}
        copied, snapshots = [], self.layers.sources()
        for name in (name for name in parameters if self.form.options[name.lower()].kind == "layer"):
            layer, selected = self.form.layer(name.lower()), name == "PLANT" and self.form.values()["selected_only"]
            parameters[name] = layer.source()
            snapshot = snapshots[name.lower()]
            # The file alone has no selection, edits, joins or CRS of the project's.
            if selected or (snapshot and snapshot.changes) or layer.providerType() != "ogr":
                parameters[name] = str(new_folder("input") / f"{name.lower()}.gpkg")
                options = QgsVectorFileWriter.SaveVectorOptions()
                options.onlySelectedFeatures, options.layerOptions = selected, ["FID=solarsmooth_fid"]
                failed, why, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
                    layer, parameters[name], QgsProject.instance().transformContext(), options
                )
                if failed:
                    self.say(InputError(why))
                    return
                copied.append(layer.name())
        parameters.update(OUTPUT="smoothed.gpkg", OUTPUT_SERIES="smoothed.csv", OUTPUT_REPORT="smoothed.html")
        arguments = [f"{name}={'true' if value is True else value}" for name, value in parameters.items()]
        installation = Installation.running()
        QApplication.clipboard().setText(installation.process_command(["run", "solarsmooth:smooth", "--", *arguments]))
        note = tr(" It reads a copy of {} as it is now.").format(", ".join(copied)) if copied else ""
        self.say(tr("The command is on the clipboard, for {}.").format(installation.terminal) + note)
