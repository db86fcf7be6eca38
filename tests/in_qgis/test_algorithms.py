import numpy as np
import pandas as pd
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop

from measured import rmse
from solarsmooth.core.tools import TOOLS
from support import example, melpitz_line_mean, on_sample, run_tool


def as_parameters(values):
    return {key.upper(): str(value) for key, value in values.items()}


def test_every_parameter_has_help(qgis_app):
    algorithms = qgis_app.processingRegistry().providerById("solarsmooth").algorithms()
    assert {algorithm.name() for algorithm in algorithms} == set(TOOLS)
    for algorithm in algorithms:
        assert algorithm.parameterDefinition("OUTPUT")
        assert all(len(parameter.help()) > 15 for parameter in algorithm.parameterDefinitions())


@pytest.mark.parametrize("suffix", [None, ".gpkg", ".geojson", ".shp"])
def test_layers_are_styled_and_equal_the_cores(run_algorithm, sample, tmp_path, suffix):
    names = ("output", "output_axis", "output_bands")
    targets = {name: tmp_path / f"{name}{suffix}" if suffix else "TEMPORARY_OUTPUT" for name in names}
    results = run_algorithm("smooth", **on_sample(sample), **targets)
    expected = run_tool("smooth", **on_sample(sample))
    assert results["HEADLINE"] == expected.headline
    assert [f["plant_rov"] for f in results["OUTPUT"].getFeatures()] == pytest.approx(
        [expected.ramps.loc[60, "rov"]] * 6
    )
    assert next(results["OUTPUT"].getFeatures())["name"] == "North-west"
    for name in names if suffix else ():
        results[name.upper()].loadDefaultStyle()
    assert results["OUTPUT"].renderer().classAttribute() == "rov"
    assert results["OUTPUT_BANDS"].renderer().classAttribute() == "delay_s"
    assert results["OUTPUT_AXIS"].renderer().symbol().symbolLayer(0).layerType() == "ArrowLine"
    assert not list(tmp_path.glob(".solarsmooth*"))


def test_selected_features_only(run_algorithm, sample):
    plant = QgsProject.instance().addMapLayer(QgsVectorLayer(str(sample.plant), "plant", "ogr"))
    plant.selectByIds([0, 1])
    results = run_algorithm("smooth", **on_sample(sample, plant=QgsProcessingFeatureSourceDefinition(plant.id(), True)))
    assert results["OUTPUT"].featureCount() == 2
    assert results["OUTPUT"].crs() == QgsCoordinateReferenceSystem("EPSG:4326")


def test_five_background_tasks_in_a_row(qgis_app, sample, tmp_path):
    algorithm = qgis_app.processingRegistry().algorithmById("solarsmooth:smooth")
    headlines = []
    for turn in range(5):
        context, feedback, loop = QgsProcessingContext(), QgsProcessingFeedback(), QEventLoop()
        parameters = as_parameters(
            on_sample(sample, output=tmp_path / f"{turn}.gpkg", output_report=tmp_path / f"{turn}.html")
        )
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
        task.executed.connect(
            lambda ok, results, loop=loop: (headlines.append(ok and results["HEADLINE"]), loop.quit())
        )
        qgis_app.taskManager().addTask(task)
        loop.exec()
    assert headlines == [run_tool("smooth", **on_sample(sample)).headline] * 5


def test_in_a_model_one_run_feeds_the_next(qgis_app, sample, tmp_path):
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm()
    for name in ("first", "second"):
        child = QgsProcessingModelChildAlgorithm("solarsmooth:smooth")
        child.setChildId(name)
        for key, value in as_parameters(on_sample(sample, output_series=tmp_path / f"{name}.csv")).items():
            child.addParameterSources(key, [source.fromStaticValue(value)])
        if name == "second":
            child.addParameterSources("PLANT", [source.fromChildOutput("first", "OUTPUT")])
        model.addChildAlgorithm(child)
    context = QgsProcessingContext()
    results, ok = model.run({}, context, QgsProcessingFeedback())
    assert ok
    headlines = [child["HEADLINE"] for child in results["CHILD_RESULTS"].values()]
    assert headlines == [run_tool("smooth", **on_sample(sample)).headline] * 2


@pytest.mark.parametrize("percent", [10, 70, 95])
def test_cancelling_keeps_the_earlier_files(run_algorithm, sample, tmp_path, percent):
    (tmp_path / "series.csv").write_text("earlier")
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda done: done > percent and feedback.cancel())
    outputs = {
        "output": tmp_path / "plant.gpkg",
        "output_series": tmp_path / "series.csv",
        "output_report": tmp_path / "r.html",
    }
    assert run_algorithm("smooth", feedback, **on_sample(sample), **outputs) == {}
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"series.csv": "earlier"}


def test_errors_name_the_parameter(run_algorithm, sample):
    with pytest.raises(QgsProcessingException, match=r"'S99' is not a channel.*\[REFERENCE\]"):
        run_algorithm("smooth", **on_sample(sample, reference="S99"))
    for clash in ({"output": sample.plant}, {"output_series": sample.series}):
        with pytest.raises(QgsProcessingException, match="also an input"):
            run_algorithm("smooth", **on_sample(sample), **clash)


@pytest.mark.parametrize(("model", "lowest", "highest"), [("cam", 0, 21), ("wvm", 26.8, 27.8)])
def test_melpitz_from_the_zip_through_qgis_process(qgis_process, data, tmp_path, model, lowest, highest):
    folder = data / "melpitz"
    values = {"sensors": folder / "sensors.geojson", "series": folder / "ghi.csv", "plant": folder / "line.geojson"}
    values.update(
        reference=40, speed=20, direction=0, model=model, output=tmp_path / "p.gpkg", output_series=tmp_path / "s.csv"
    )
    done = qgis_process("run", "solarsmooth:smooth", "--", *(f"{k}={v}" for k, v in as_parameters(values).items()))
    assert done.returncode == 0, done.stderr
    series = pd.read_csv(tmp_path / "s.csv")
    assert lowest < rmse(series["plant"], melpitz_line_mean(data)) <= highest
    assert np.allclose(series["reference"], pd.read_csv(folder / "ghi.csv")["40"])


@pytest.mark.parametrize("name", TOOLS)
def test_every_algorithm_writes_every_output(run_algorithm, sample, tmp_path, name):
    tool, values = TOOLS[name], example(name, sample)
    targets = {o.name: tmp_path / o.file.replace(".geojson", ".gpkg") for o in tool.outputs if o.file}
    if name == "weathermotion":
        del targets["OUTPUT_RASTER"]  # only a gridded file has one
    results = run_algorithm(name, **values, **{key.lower(): path for key, path in targets.items()})
    assert results["HEADLINE"] == run_tool(name, **values).headline
    assert all(path.stat().st_size > 50 for path in targets.values())
    assert all(results[o.name].isValid() for o in tool.outputs if o.kind in ("layer", "raster") and o.name in targets)


def test_arrows_follow_the_temporal_controller(run_algorithm, sample):
    results = run_algorithm("cloudmotion", sensors=sample.sensors, series=sample.series, window=30)
    assert results["OUTPUT"].temporalProperties().isActive()
    starts = [feature["start"].toUTC().toString("hh:mm") for feature in results["OUTPUT"].getFeatures()]
    assert starts == ["10:00", "10:15", "10:30"]
    assert results["SPEED"] == pytest.approx(12, rel=0.06)


@pytest.mark.parametrize(("name", "value"), [("speed", 200), ("speed", 0), ("total_capacity", -1), ("members", -3)])
def test_a_value_out_of_range_is_refused(qgis_app, sample, name, value):
    algorithm = qgis_app.processingRegistry().createAlgorithmById("solarsmooth:smooth")
    parameters, context = as_parameters(on_sample(sample, **{name: value})), QgsProcessingContext()
    is_valid, message = algorithm.checkParameterValues(parameters, context)
    assert not is_valid and f"not {value}. [{name.upper()}]" in message
    definition = algorithm.parameterDefinition(name.upper())
    assert definition.minimum() < value < definition.maximum(), "the dialog's box would clamp it"


@pytest.mark.parametrize(("name", "value"), [("DIRECTION", "70,5"), ("DIRECTION", [70, 80]), ("MEMBERS", "many")])
def test_what_is_no_number_is_refused_and_not_read_as_zero(qgis_app, sample, name, value):
    algorithm = qgis_app.processingRegistry().createAlgorithmById("solarsmooth:smooth")
    parameters, context = {**as_parameters(on_sample(sample)), name: value}, QgsProcessingContext()
    is_valid, message = algorithm.checkParameterValues(parameters, context)
    assert not is_valid and "must be a number" in message and f"[{name}]" in message
    with pytest.raises(QgsProcessingException, match="must be a number"):  # as in a model, which checks nothing
        algorithm.run(parameters, context, QgsProcessingFeedback(), catchExceptions=False)


def test_unknown_clouds_give_a_range_and_no_arrow(run_algorithm, sample):
    values = on_sample(sample, speed=None, direction=None, total_capacity=20)
    results = run_algorithm("smooth", **values, output_axis="TEMPORARY_OUTPUT")
    assert "m/s governs" in results["HEADLINE"] and not results.get("OUTPUT_AXIS")
    assert sum(feature["share_mw"] for feature in results["OUTPUT"].getFeatures()) == pytest.approx(20)
