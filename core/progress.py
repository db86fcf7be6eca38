"""Progress and cancellation, the same for every front end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Callable, TypeVar

from .errors import Cancelled

T = TypeVar("T")


@dataclass(frozen=True)
class Progress:
    """Call with the fraction done; raises Cancelled once the user has asked to stop."""

    report: Callable[[float], object] | None = None
    cancelled: Callable[[], bool] | None = None
    start: float = 0.0
    stop: float = 1.0

    def __call__(self, fraction: float) -> None:
        if self.cancelled and self.cancelled():
            raise Cancelled
        if self.report:
            self.report(self._overall(fraction))

    def _overall(self, fraction: float) -> float:
        return self.start + (self.stop - self.start) * fraction

    def part(self, start: float, stop: float) -> Progress:
        return replace(self, start=self._overall(start), stop=self._overall(stop))

    def each(self, items: Sequence[T]) -> Iterator[T]:
        for done, item in enumerate(items):
            self(done / len(items))
            yield item


SILENT = Progress()
