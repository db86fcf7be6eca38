"""SolarSmooth as a library. Only the names in `__all__` are public; see docs/library.md."""

from __future__ import annotations

from importlib import import_module
from typing import Any

# Loaded on first use: QGIS imports this package at start-up, when numpy and pandas may be slow or absent.
_HOMES = {
    "Array": ".solar.array",
    "CloudMotion": ".motion.vector",
    "InputError": ".errors",
    "Plant": ".geometry.plant",
    "RampRule": ".grid.rule",
    "ac_power": ".api.solar",
    "audit_positions": ".api.auditing",
    "check_ramps": ".api.grid",
    "clear_sky": ".api.solar",
    "disaggregate": ".api.smoothing",
    "dispatch": ".api.grid",
    "ensemble": ".api.smoothing",
    "estimate_motion": ".api.smoothing",
    "read_irradiance": ".api.reading",
    "read_series": ".api.reading",
    "refine": ".api.refining",
    "run": ".api.running",
    "size_battery": ".api.grid",
    "size_storage": ".api.grid",
    "smooth": ".api.smoothing",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
