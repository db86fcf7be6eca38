"""`solarsmooth batch`."""

from __future__ import annotations

import os
from itertools import chain
from pathlib import Path

import pandas as pd

from ..errors import InputError
from ..output.files import write_product
from ..output.staging import refuse_overwriting, staged
from .cluster import on_dask
from .sites import RECEIPT_FORMAT, read_sites
from .workers import on_processes


def run_batch(table: Path, output: Path, workers: int | None, scheduler: str | None) -> int:
    """Prints each site as it ends, and writes the summary. Returns the exit status: 1 if any site failed."""
    if workers is not None and workers < 1:
        raise InputError("There must be at least one worker.", "workers")
    refuse_overwriting([output / "summary.csv"], [table])
    sites = read_sites(table, output)
    kept = {site.name: result for site in sites if (result := site.kept())}
    waiting, results = [site for site in sites if site.name not in kept], {}
    fresh = on_dask(waiting, scheduler, output) if scheduler else on_processes(waiting, workers or os.cpu_count() or 1)
    for result in chain(kept.values(), fresh if waiting else ()):
        results[result.site] = result
        print(f"[{len(results)}/{len(sites)}] {result.site}: {result.status}. {result.message}", flush=True)
    summary = pd.DataFrame([results[site.name] for site in sites]).assign(
        folder=[site.folder.name for site in sites], format_version=RECEIPT_FORMAT
    )
    with staged() as staging:
        write_product(summary, staging.path_for(output / "summary.csv"))
    failed = int((summary["status"] == "failed").sum())
    print(f"{len(sites) - failed} of {len(sites)} sites are done. Summary: {output / 'summary.csv'}")
    return int(failed > 0)
