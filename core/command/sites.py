"""The table of sites, and running one of them so that it is done only once."""

from __future__ import annotations

import json
import re
import shutil
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..api.running import run_to_folder
from ..errors import InputError, listing
from ..options.declaring import Option
from ..output.staging import STAGING_PREFIX, staged
from ..reading.option_files import files_for
from ..reading.tables import read_table
from ..tools import TOOLS

RECEIPT_FORMAT = 1
_RECEIPT = "done.json"
_OWN_COLUMNS = ("site", "tool", "crs", "skip")


class SiteResult(NamedTuple):
    site: str
    status: str  # done, kept or failed
    message: str
    warnings: str = ""


@dataclass(frozen=True)
class BatchSite:
    """A row of the table. Its paths are relative to `home`."""

    name: str
    cells: dict[str, str]
    home: Path
    folder: Path

    def run(self) -> SiteResult:
        try:
            return self.kept() or self._run()
        except InputError as error:
            return SiteResult(self.name, "failed", " ".join(map(_with_column, error.problems)))
        except Exception as error:  # one site's fault must not stop the others
            return SiteResult(self.name, "failed", f"SolarSmooth failed: {error!r}")

    def kept(self) -> SiteResult | None:
        """The earlier result, if its inputs are unchanged and its files are still there."""
        try:
            receipt = json.loads((self.folder / _RECEIPT).read_text(encoding="utf-8"))
            is_whole = receipt["inputs"] == self._fingerprint() and all(
                (self.folder / file).is_file() for file in receipt["files"]
            )
            return SiteResult(self.name, "kept", receipt["headline"], receipt["warnings"]) if is_whole else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def _run(self) -> SiteResult:
        inputs, values = self._fingerprint(), self._values()
        (self.folder / _RECEIPT).unlink(missing_ok=True)
        for unfinished in self.folder.glob(f"{STAGING_PREFIX}*"):
            shutil.rmtree(unfinished, ignore_errors=True)
        outcome, written = run_to_folder(
            TOOLS[self.cells["tool"]], values, self.folder, self.cells.get("crs"), self.cells.get("skip", "").split()
        )
        files = [path.name for path in written.values()]
        receipt = {
            "format_version": RECEIPT_FORMAT,
            "inputs": inputs,
            "files": files,
            "headline": outcome.headline,
            "warnings": " ".join(outcome.warnings),
        }
        with staged() as staging:
            staging.path_for(self.folder / _RECEIPT).write_text(json.dumps(receipt, indent=1), encoding="utf-8")
        return SiteResult(self.name, "done", outcome.headline, " ".join(outcome.warnings))

    def _options(self) -> dict[str, Option]:
        if self.cells["tool"] not in TOOLS:
            raise InputError(f"There is no tool '{self.cells['tool']}'. Choose one of: {listing(TOOLS, 20)}.", "tool")
        return TOOLS[self.cells["tool"]].inputs.options()

    def _values(self) -> dict[str, Any]:
        options = self._options()
        foreign = [name for name in self.cells if name not in options and name not in _OWN_COLUMNS]
        if foreign:
            raise InputError(f"{self.cells['tool']} has no option {listing(foreign)}. Leave those cells empty.")
        return {name: self._value(name, options[name], text) for name, text in self.cells.items() if name in options}

    def _value(self, name: str, option: Option, text: str) -> Any:
        if option.kind == "layer":
            return str(self.home / text)
        if option.kind == "file":
            return ";".join(str(self.home / part.strip()) for part in text.split(";"))
        try:
            if option.kind == "switch":
                return {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}[text.lower()]
            return {"number": float, "integer": int}.get(option.kind, str)(text)
        except (ValueError, KeyError):
            raise InputError(f"'{option.label}' cannot be '{text}'.", name) from None

    def input_files(self) -> list[Path]:
        """The files that the row names, present or not."""
        options = self._options()
        given = {name: value for name, value in self._values().items() if options[name].kind in ("layer", "file")}
        return list(dict.fromkeys(file for name, value in given.items() for file in files_for(name, value)))

    def _fingerprint(self) -> list[Any]:
        files = self.input_files()
        return [
            self.cells,
            [[file.name, file.stat().st_size, file.stat().st_mtime_ns] for file in files if file.exists()],
        ]


def _with_column(problem: InputError) -> str:
    return f"{problem} [{problem.option}]" if problem.option else str(problem)


def read_sites(path: Path, output: Path) -> list[BatchSite]:
    table = read_table(path, "sites")
    known = {name: name for name in _OWN_COLUMNS}
    for tool in TOOLS.values():
        known.update(
            {flag: name for name, option in tool.inputs.options().items() for flag in (name, option.alias) if flag}
        )
    columns = [name.lower().strip("-").replace("-", "_") for name in table.columns]
    unknown = [name for name in columns if name not in known]
    if unknown or "site" not in columns or table.empty:
        found = f" It has no use for {listing(unknown)}." if unknown else ""
        raise InputError(
            f"{path.name} needs a row for each site, a column 'site', and the tool's options as columns.{found}",
            "sites",
        )
    sites = []
    for number, row in enumerate(table.itertuples(index=False), 1):
        cells = {"tool": "smooth", **{known[name]: cell for name, cell in zip(columns, row) if isinstance(cell, str)}}
        name = cells.get("site", f"row {number}")
        sites.append(
            BatchSite(name, cells, path.resolve().parent, output.resolve() / re.sub(r"[^\w-]+", "_", name)[:100])
        )
    clashes = [name for name, count in Counter(site.folder.name.casefold() for site in sites).items() if count > 1]
    if clashes:
        raise InputError(
            f"Sites of {path.name} would share the folder {listing(clashes)}. Give each a name of its own.", "sites"
        )
    return sites
