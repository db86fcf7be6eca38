"""Every model, by the name users choose it with."""

from __future__ import annotations

from ..errors import InputError, listing
from .cam import CAM
from .marcos import MARCOS
from .scene import Model
from .unified import UNIFIED, UNIFIED_MEAN
from .wvm import WVM

MODELS = {"unified": UNIFIED, "unified-mean": UNIFIED_MEAN, "cam": CAM, "wvm": WVM, "marcos": MARCOS}


def model_named(name: str, among: dict[str, Model] = MODELS) -> Model:
    if name not in among:
        raise InputError(f"There is no model '{name}'. Choose one of: {listing(among)}.", "model")
    return among[name]
