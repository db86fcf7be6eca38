"""Runs sites on those workers of a Dask cluster that have this SolarSmooth and see the batch's files."""

from __future__ import annotations

import asyncio
import hashlib
import os
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, listing
from ..output.staging import STAGING_PREFIX
from .sites import BatchSite, SiteResult

PATIENCE = 30.0  # s: for the scheduler to answer, and for a worker to join where there is none
_POLL = 0.1  # s
_MOST_TRIES = 3  # a site that is lost with its worker so often is probably what kills them
_INSTALL = "Install the same SolarSmooth there as here, and restart it."


class Needs(NamedTuple):
    """What a worker must have in common with the client.

    Attributes
    ----------
    code : str
        From `code_digest`.
    sizes : dict
        The size of each input file, by its path. [bytes]
    marker : str
        A folder that the client has just made in the output folder. A worker that has a folder of its own at that path
        would otherwise report results that nobody finds.
    """

    code: str
    sizes: dict[str, int]
    marker: str


def code_digest() -> str:
    """Tells builds apart, also where they carry one version number. Their figures must not be mixed in one batch."""
    sources = sorted(file.read_text(encoding="utf-8") for file in Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256("".join(sources).encode()).hexdigest()


def what_is_lacking(needs: Needs) -> str | None:
    """Runs on a worker, and says why it is unfit, if it is."""
    if code_digest() != needs.code:
        return f"It has another SolarSmooth. {_INSTALL}"
    unseen = [path for path, size in needs.sizes.items() if not os.path.isfile(path) or os.path.getsize(path) != size]
    if unseen:
        return f"It does not see the same {listing(unseen, 3)}. Share the inputs with it at the same path."
    output = os.path.dirname(needs.marker)
    if not os.path.isdir(needs.marker) or not os.access(output, os.W_OK):
        return f"It cannot write into the same {output}. Share that folder with it at the same path."
    return None


class _Workers:
    """The cluster's workers. Each is examined when it is first seen, as they may join at any time."""

    def __init__(self, client: Any, needs: Needs) -> None:
        self._client, self._needs = client, needs
        self.faults: dict[str, str | None] = {}

    def fit(self) -> dict[str, int]:
        """The threads of each fit worker that is there now, by its address."""
        present = self._client.nthreads()
        new = [address for address in present if address not in self.faults]
        answers = self._client.run(what_is_lacking, self._needs, workers=new, on_error="return") if new else {}
        for address, answer in answers.items():
            fault = f"It cannot load SolarSmooth ({answer}). {_INSTALL}" if isinstance(answer, Exception) else answer
            self.faults[address] = fault
            if fault:
                _warn(f"The worker {address} is not used. {fault}")
        return {address: threads for address, threads in present.items() if self.faults.get(address, "") is None}

    def await_fit(self, give_up_on_unfit: bool = False) -> dict[str, int]:
        """As `fit`, but waits a while if there is none."""
        deadline, has_warned = time.monotonic() + PATIENCE, False
        while not (fit := self.fit()) and time.monotonic() < deadline and not (give_up_on_unfit and self.faults):
            if not has_warned:
                _warn(f"The cluster has no fit worker. Waiting up to {PATIENCE:.0f} s for one.")
                has_warned = True
            time.sleep(_POLL)
        return fit


def on_dask(sites: Sequence[BatchSite], scheduler: str, output: Path) -> Iterator[SiteResult]:
    """Yields each site's result as it ends. Raises InputError, before any site runs, if the cluster cannot serve."""
    with _connect(scheduler) as client, _marker_in(output) as marker:
        try:
            # The scheduler unpacks each task, and so needs the package although it runs no site.
            client.run_on_scheduler(code_digest)
        except Exception as error:  # whatever its import raised there
            raise InputError(
                f"The scheduler at {scheduler} cannot load SolarSmooth ({error}). {_INSTALL}", "scheduler"
            ) from None
        sizes = {str(file): file.stat().st_size for site in sites for file in _present_inputs(site)}
        workers = _Workers(client, Needs(code_digest(), sizes, marker))
        if not workers.await_fit(give_up_on_unfit=True):
            cause = next(iter(workers.faults.values()), None)
            advice = f"Of the first: {cause}" if cause else f"Start one with: dask worker {scheduler}"
            raise InputError(f"The scheduler at {scheduler} has no worker that can run this. {advice}", "scheduler")
        unfinished, cause = {site.name for site in sites}, "The cluster has no fit worker left."
        try:
            for result in _dispatch(client, workers, sites):
                unfinished.remove(result.site)
                yield result
        except Exception as error:  # whatever the cluster raises, the summary of the finished sites is written
            cause = f"The cluster failed: {error!r}."
        yield from (SiteResult(name, "failed", f"{cause} Run the batch again.") for name in sorted(unfinished))


def _dispatch(client: Any, workers: _Workers, sites: Sequence[BatchSite]) -> Iterator[SiteResult]:
    """Ties each site to one fit worker, and gives it to another if that is lost. Ends early if none is left."""
    waiting = list(sites)[::-1]
    running: dict[Any, tuple[str, BatchSite]] = {}
    tries: Counter[str] = Counter()
    while waiting or running:
        fit = workers.fit() if running else workers.await_fit()
        if not fit and not running:
            return
        for future, (address, site) in list(running.items()):
            if address not in fit:
                future.cancel()
                del running[future]
                if tries[site.name] < _MOST_TRIES:
                    waiting.append(site)
                else:
                    yield SiteResult(
                        site.name, "failed", f"{_MOST_TRIES} workers died on it, perhaps for lack of memory."
                    )
            elif future.done():
                try:
                    result = future.result(timeout=PATIENCE)
                except asyncio.TimeoutError:  # its worker is just being lost, which the next round finds
                    continue
                del running[future]
                yield result
        idle = Counter(fit) - Counter(address for address, _ in running.values())
        for address in list(idle.elements())[: len(waiting)]:
            site = waiting.pop()
            tries[site.name] += 1
            running[client.submit(site.run, pure=False, workers=[address])] = address, site
        time.sleep(_POLL)


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A scheduler needs Dask. Install it: pip install 'dask[distributed]'.", "scheduler") from None
    try:
        return Client(scheduler, timeout=PATIENCE)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}: {error}", "scheduler") from None


def _marker_in(output: Path) -> tempfile.TemporaryDirectory[str]:
    try:
        output.mkdir(parents=True, exist_ok=True)
        return tempfile.TemporaryDirectory(prefix=STAGING_PREFIX, dir=output.resolve())
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}. Choose another folder.", "output") from None


def _present_inputs(site: BatchSite) -> list[Path]:
    """A faulty row or a missing file is that site's failure, which its run reports, and no fault of a worker."""
    try:
        return [file for file in site.input_files() if file.is_file()]
    except InputError:
        return []


def _warn(text: str) -> None:
    print(f"solarsmooth: warning: {text}", file=sys.stderr, flush=True)
