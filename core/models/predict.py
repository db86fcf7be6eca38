"""Runs a model over a record."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.plant import Plant
from ..motion.schedule import Schedule
from ..motion.vector import CloudMotion
from ..progress import SILENT, Progress
from ..series.filtering import filter_channels
from ..series.kernel import Kernel
from .scene import Model, Scene, Tuning

MOST_REFERENCES = 64
_KERNELS_KEPT = 1000


@dataclass(frozen=True, eq=False)
class Setup:
    """A model, with the sensors it can use (`used` numbers them among those offered) under the usual motion."""

    model: Model
    scene: Scene
    schedule: Schedule
    used: list[int]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, model: Model, plant: Plant, sensors: np.ndarray, schedule: Schedule, tuning: Tuning) -> Setup:
        used, warnings = list(range(len(sensors))), []
        distance = _distance_to(plant, sensors, model.farthest_sensor)
        far = distance > model.farthest_sensor
        if far.all():
            used, sensors = [int(distance.argmin())], np.tile(plant.centre, (len(sensors), 1))
            warnings.append(
                f"The sensor is {distance.min() / 1000:,.0f} km from the plant, too far to tell its timing. It is "
                "treated "
                "as standing at the plant's centre: the ramp statistics hold, the times of single ramps do not."
            )
        elif far.any():
            used = np.flatnonzero(~far).tolist()
            warnings.append(
                f"{far.sum()} of the sensors are over {model.farthest_sensor / 1000:g} km from the plant and were "
                "left out."
            )
        if len(used) > MOST_REFERENCES:
            warnings.append(f"Of {len(used)} reference sensors, the {MOST_REFERENCES} most widely spread were used.")
            used = [used[i] for i in spread_out(sensors[used], MOST_REFERENCES)]
        if len(set(schedule.motions)) > _KERNELS_KEPT:
            warnings.append(f"Like cloud motions were merged into {_KERNELS_KEPT:,} at most.")
            schedule = schedule.coarsened(_KERNELS_KEPT)
        return cls(model, Scene(plant, sensors[used], schedule.usual, tuning), schedule, used, tuple(warnings))

    def scene_in(self, motion: CloudMotion, channels: tuple[int, ...]) -> Scene:
        return replace(self.scene, sensors=self.scene.sensors[list(channels)], motion=motion)

    def predict(self, index: np.ndarray, step: float, progress: Progress = SILENT) -> np.ndarray:
        """The plant's clear-sky index, never negative, from the (sensors, samples) of all sensors offered."""

        @lru_cache(maxsize=_KERNELS_KEPT // len(self.used) + 16)
        def kernel(motion: CloudMotion, channels: tuple[int, ...]) -> Kernel:
            scene = self.scene_in(motion, channels)
            grid = self.model.grid(scene, step)
            return Kernel.of(self.model.response(scene, grid), grid)

        def design(period: int, channels: tuple[int, ...]) -> Kernel:
            return kernel(self.schedule.motions[period], channels)

        chosen = index if len(self.used) == len(index) else index[self.used]
        result = filter_channels(chosen, step, design, self.model.mirrored, self.schedule.starts, progress)
        return np.maximum(result, 0, out=result)

    def transfer(self, step: float) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies, and the response to the first sensor alone."""
        scene = replace(self.scene, sensors=self.scene.sensors[:1])
        grid = self.model.grid(scene, step)
        grid = replace(grid, size=max(grid.size, 4096))
        return grid.frequencies, self.model.response(scene, grid)[0]


def spread_out(xy: np.ndarray, count: int) -> list[int]:
    """The first place, then again and again the one farthest from those taken; in their own order."""
    taken, distance = [0], np.full(len(xy), np.inf)
    while len(taken) < min(count, len(xy)):
        distance = np.minimum(distance, np.hypot(*(xy - xy[taken[-1]]).T))
        distance[taken[-1]] = -1
        taken.append(int(distance.argmax()))
    return sorted(taken)


def _distance_to(plant: Plant, sensors: np.ndarray, enough: float) -> np.ndarray:
    """Metres to the nearest part of the plant; only an upper bound where that is below `enough`."""
    bound = np.hypot(*(sensors - plant.corners[0]).T)
    return bound if (bound <= enough).all() else cKDTree(plant.patches.xy).query(sensors)[0]
