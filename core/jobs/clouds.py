"""Turns a tool's cloud options into motion over the record."""

from __future__ import annotations

from ..errors import InputError
from ..motion.schedule import Schedule
from ..motion.vector import CloudMotion
from ..progress import Progress
from ..tools.common import CloudInputs
from .network import Network


def load_schedule(inputs: CloudInputs, network: Network, progress: Progress) -> Schedule:
    if inputs.speed is None or inputs.direction is None:
        raise InputError("Give the clouds' speed and direction.", "speed" if inputs.speed is None else "direction")
    return Schedule.fixed(CloudMotion(inputs.speed, inputs.direction))
