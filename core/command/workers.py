"""Runs sites on local processes, and yields each site's result as it ends."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from .sites import BatchSite, SiteResult

_DIED = "Its worker died, perhaps for lack of memory."


def on_processes(sites: Sequence[BatchSite], count: int) -> Iterator[SiteResult]:
    """Each worker is a pool of its own, so that one that dies takes only its own site with it."""
    waiting = list(sites)[::-1]
    running: dict[Future[SiteResult], tuple[ProcessPoolExecutor, BatchSite]] = {}
    idle: list[ProcessPoolExecutor] = []
    try:
        while waiting or running:
            while waiting and len(running) < count:
                pool, site = (
                    idle.pop() if idle else ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _serve_parent),
                    waiting.pop(),
                )
                running[pool.submit(site.run)] = pool, site
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                pool, site = running.pop(future)
                if isinstance(future.exception(), BrokenProcessPool):
                    yield SiteResult(site.name, "failed", _DIED)
                else:
                    idle.append(pool)
                    yield future.result()
    finally:
        for pool in idle:
            pool.shutdown()
        for child in multiprocessing.active_children() if running else ():
            child.terminate()


def _serve_parent() -> None:
    """A worker leaves Ctrl-C to the command, and ends with it however that ends."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
