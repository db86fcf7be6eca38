"""Every model, by the name users choose it with."""

from __future__ import annotations

from ..errors import InputError, listing
from .cam import CAM
from .marcos import MARCOS
from .scene import Model
from .wvm import WVM

MODELS = {"cam": CAM, "wvm": WVM, "marcos": MARCOS}


def model_named(name: str, among: dict[str, Model] = MODELS) -> Model:
    if name not in among:
        raise InputError(f"There is no model '{name}'. Choose one of: {listing(among)}.", "model")
    return among[name]
