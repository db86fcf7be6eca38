"""Runs any tool on files, for the library and the command line."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, listing, raise_together, within_memory
from ..geometry.features import Features
from ..options.declaring import Option, Output, Tool
from ..output.files import write_product
from ..output.products import HeadedTable, Layer
from ..output.staging import refuse_overwriting, staged
from ..progress import SILENT
from ..reading.frames import with_time_column
from ..reading.layers import read_features
from ..reading.option_files import files_for
from ..tools import TOOLS


def run(tool: str, **options: Any) -> Result:
    """Runs a tool by name, and writes nothing.

    Parameters
    ----------
    tool : str
        One of the commands that `solarsmooth --help` lists, such as "rampcompliance".
    **options
        The command's flags, with _ for -. Layers and files are paths. `series` may also be a pandas Series or
        DataFrame that is indexed by time, or has a column of times.

    Returns
    -------
    Result
        With `.headline`, `.figures`, `.tables`, `.warnings` and `.save(folder)`.
    """
    if tool not in TOOLS:
        raise InputError(f"There is no tool '{tool}'. Choose one of: {listing(TOOLS, 20)}.", "tool")
    crs = options.pop("crs", None)
    return _run(TOOLS[tool], _by_option_name(TOOLS[tool], options), crs)


def run_to_folder(
    tool: Tool, values: dict[str, Any], folder: Path, crs: str | None = None, skip: Collection[str] = ()
) -> tuple[Result, dict[str, Path]]:
    """Runs a tool and saves its outputs. Returns the result, and each file that was written by its label."""
    # Checked before the work as well, so that a clash is not found at the end of a long run.
    refuse_overwriting([folder / output.file for output in _file_outputs(tool, skip)], _input_files(tool, values))
    result = _run(tool, values, crs)
    return result, result.save(folder, skip)


class Result:
    """What a tool found.

    Attributes
    ----------
    headline : str
        The answer in a sentence or two.
    warnings : tuple of str
        What was assumed or repaired, and what undermines the answer.
    """

    def __init__(self, tool: Tool, found: Any, input_files: list[Path]) -> None:
        self._tool, self._found, self._input_files = tool, found, input_files
        self.headline: str = found.headline
        self.warnings: tuple[str, ...] = tuple(found.warnings)

    @property
    def figures(self) -> dict[str, Any]:
        """The tool's key numbers by name; docs/library.md lists them."""
        return dict(self._found.figures)

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """Each table, and each layer's attributes, under its file's name without the ending, such as "series"."""
        return _Tables(self._tool, self._found)

    @property
    def numbers(self) -> dict[str, float]:
        """The outputs that are single numbers, by their labels."""
        outputs = [output for output in self._tool.outputs if output.kind == "number"]
        numbers = {output.label: self._tool.product(output.name, self._found, SILENT) for output in outputs}
        return {label: number for label, number in numbers.items() if number is not None}

    def save(self, folder: str | os.PathLike[str], skip: Collection[str] = ()) -> dict[str, Path]:
        """Writes the files that the command writes, all of them or none.

        Parameters
        ----------
        folder : path
            It is made if need be.
        skip : collection of str
            The names of files not to write, such as "series.csv".

        Returns
        -------
        dict
            The path of each file, by the output's label.
        """
        targets = {output: Path(folder, output.file) for output in _file_outputs(self._tool, skip)}
        refuse_overwriting(targets.values(), self._input_files)
        written = {}
        with within_memory(), staged() as staging:
            for output, target in targets.items():
                product = self._tool.product(output.name, self._found, SILENT)
                if product is not None:
                    write_product(product, staging.path_for(target))
                    written[output.label] = target
                del product  # frees a long series before the next output is made
        return written

    def __repr__(self) -> str:
        return "\n".join([self.headline, *(f"Warning: {warning}" for warning in self.warnings)])


class _Tables(Mapping[str, pd.DataFrame]):
    """A result's tables. Each is made when it is first asked for, because a year's series is large."""

    def __init__(self, tool: Tool, found: Any) -> None:
        self._tool, self._found = tool, found
        self._made: dict[str, pd.DataFrame | None] = {}
        # Where a layer and a table share a name, the table is meant.
        self._outputs = {
            Path(output.file).stem: output.name
            for kind in ("layer", "table")
            for output in tool.outputs
            if output.kind == kind
        }

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._made:
            product = self._tool.product(self._outputs[name], self._found, SILENT)
            self._made[name] = product.table if isinstance(product, (Layer, HeadedTable)) else product
        if self._made[name] is None:
            raise KeyError(name)
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._outputs if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


@within_memory()
def _run(tool: Tool, values: dict[str, Any], crs: str | None) -> Result:
    raise_together(tool.problems_with(values))
    layers = {
        name: read_features(values[name], crs)
        for name, option in tool.inputs.options().items()
        if option.kind == "layer" and _is_path(values.get(name))
    }
    found = tool.run(tool.inputs(**{**values, **layers}), SILENT)
    return Result(tool, found, _input_files(tool, values))


def _by_option_name(tool: Tool, given: dict[str, Any]) -> dict[str, Any]:
    """A caller's keywords as the tool's options: aliases resolved, paths as text, and a pandas series as a table."""
    options = tool.inputs.options()
    aliases = {option.alias: name for name, option in options.items() if option.alias}
    values = {aliases.get(keyword, keyword): value for keyword, value in given.items()}
    unknown = [name for name in values if name not in options]
    if unknown:
        raise InputError(f"{tool.name} has no option {listing(unknown)}. Its options are: {listing(options, 100)}.")
    if isinstance(values.get("series"), (pd.Series, pd.DataFrame)):
        values["series_table"] = _as_table(values.pop("series"))
    return {name: _checked_source(name, options[name], value) for name, value in values.items()}


def _checked_source(name: str, option: Option, value: Any) -> Any:
    if option.kind not in ("layer", "file") or value is None or isinstance(value, Features):
        return value
    if isinstance(value, (str, os.PathLike)):
        return os.fspath(value)
    if option.kind == "file" and isinstance(value, (list, tuple)):
        return [_checked_source(name, option, item) for item in value]
    raise InputError(f"'{option.label}' must be the path of a file, not a {type(value).__name__}.", name)


def _as_table(series: pd.Series | pd.DataFrame) -> Features:
    """As a table layer, so that it is read and checked like any file."""
    if isinstance(series, pd.Series):
        series = series.to_frame("ghi" if series.name is None else series.name)
    table = with_time_column(series)
    return Features("The given series", [None] * len(table), table)


def _is_path(value: Any) -> bool:
    return bool(value) and not isinstance(value, Features)


def _input_files(tool: Tool, values: dict[str, Any]) -> list[Path]:
    names = [name for name, option in tool.inputs.options().items() if option.kind in ("layer", "file")]
    return [file.absolute() for name in names if _is_path(values.get(name)) for file in files_for(name, values[name])]


def _file_outputs(tool: Tool, skip: Collection[str]) -> list[Output]:
    return [output for output in tool.outputs if output.file and output.file not in skip]
