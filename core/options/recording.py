"""The record that closes every report: the files that a run read, and the command that repeats it."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from ..geometry.features import Features, InputFile
from ..output.products import Report, RunRecord, Source
from ..output.version import version
from ..reading.checksums import checksums
from ..reading.option_files import files_for
from .declaring import SEVERAL_FILES, Inputs, Option
from .shell import quoted

_MOST_FILES_IN_COMMAND = 10  # for more, the command has the folder or the pattern that was given
_KEPT_AS = "_run_record"


def files_read(values: Mapping[str, Any], options: Mapping[str, Option]) -> dict[str, Any]:
    """Those of the values that name files which the tool itself will open. Layers come to it already read."""
    return {
        name: value
        for name, value in values.items()
        if options[name].kind in ("file", "layer") and not isinstance(value, Features) and value
    }


def record_run(tool: str, inputs: Inputs, files: Mapping[str, tuple[InputFile, ...]] | None = None) -> RunRecord:
    """Describe a run that is about to start.

    Parameters
    ----------
    tool : str
        The tool's name.
    inputs : Inputs
    files : mapping, optional
        The checksums for each option of `files_read`, from a caller that keeps them between runs.

    Returns
    -------
    RunRecord
    """
    options, given = inputs.options(), inputs.given()
    if files is None:
        files = {name: checksums(files_for(name, value)) for name, value in files_read(given, options).items()}
    sources, exports, crs = [], [], None
    arguments: list[list[str]] = []
    for name, value in given.items():
        option = options[name]
        # The command takes a table as a file.
        flag = "series" if name == "series_table" else name
        if name in files:
            sources.append(Source(option.label, files[name]))
            paths = _paths(value, files[name])
            arguments.append(_flag(flag, paths if flag in SEVERAL_FILES else [";".join(paths)]))
        elif isinstance(value, Features):
            origin = value.origin
            sources.append(Source(option.label, origin.files, f"{value.name}: {origin.note}" if origin.note else ""))
            if origin.is_plain_file:
                path, crs = origin.files[0].path, origin.crs or crs
            else:
                path = f"{flag}.csv" if option.choices == ("table",) else f"{flag}.geojson"
                exports.append(f"{option.label.lower()} as {path}")
            arguments.append(_flag(flag, [path]))
        else:
            arguments.append(_flag(flag, _values(option, value)))
    if crs:
        arguments.append(_flag("crs", [crs]))
    words = ["solarsmooth", tool, *(word for argument in arguments for word in argument), "--output", "repeated"]
    return RunRecord(
        title=getattr(inputs, "title", None),
        sources=sources,
        version=version(),
        started=datetime.now().astimezone(),
        command=" ".join(map(quoted, words)),
        exports=exports,
    )


def keep_with(result: Any, record: RunRecord) -> None:
    """Let a result carry the record of its run, without every tool's frozen result having to declare it."""
    vars(result)[_KEPT_AS] = record


def with_record(product: Any, result: Any) -> Any:
    """A report with the record of the run that made `result`. Any other product is returned as it is."""
    return replace(product, run=vars(result).get(_KEPT_AS)) if isinstance(product, Report) else product


def _paths(given: Any, files: tuple[InputFile, ...]) -> list[str]:
    """Absolute paths, so that the command works from any folder."""
    is_one_name = isinstance(given, str) and not re.search('[;"]', given)
    if is_one_name and len(files) > _MOST_FILES_IN_COMMAND:
        return [os.path.abspath(os.path.expanduser(given))]
    return [file.path for file in files]


def _values(option: Option, value: Any) -> list[str]:
    if option.kind == "switch":
        return []
    if option.kind == "number":
        return [repr(float(value)).removesuffix(".0")]  # every digit, so that the figures are the same
    return [str(value)]


def _flag(name: str, values: list[str]) -> list[str]:
    flag = f"--{name.replace('_', '-')}"
    if values and values[0].startswith("-"):  # it would pass for a flag
        return [f"{flag}={values[0]}"]
    return [flag, *values]
