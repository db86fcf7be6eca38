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

MOST_REFERENCES = 64  # fusing sensors solves a system of this size at every frequency
UNTIMED = (
    "Without the cloud motion, the sensor is treated as standing at the plant's centre: the times of single ramps do "
    "not hold."
)
_KERNELS_KEPT = 1000  # bounds the time and memory that a long motion table takes
_FEWEST_TRANSFER_SAMPLES = 4096  # gives a plotted response enough low frequencies


@dataclass(frozen=True, eq=False)
class Setup:
    """A model made ready for one plant and its sensors. Build it with `Setup.of`.

    Attributes
    ----------
    model : Model
        The smoothing model.
    scene : Scene
        The plant and the sensors in use, under the schedule's usual motion.
    schedule : Schedule
        The cloud motion in each period of the record.
    used : list of int
        Which of the sensors offered are in use.
    warnings : tuple of str
        What was left out or assumed.
    """

    model: Model
    scene: Scene
    schedule: Schedule
    used: list[int]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, model: Model, plant: Plant, sensors: np.ndarray, schedule: Schedule, tuning: Tuning) -> Setup:
        """Choose the sensors that a model can use, leaving out those too far away or too many.

        Parameters
        ----------
        model : Model
            The smoothing model.
        plant : Plant
            Where the capacity lies.
        sensors : ndarray (n, 2)
            The positions of the sensors offered. [m]
        schedule : Schedule
            The cloud motion in each period.
        tuning : Tuning
            The models' settings, such as the decay rates a and b.
        """
        used, warnings = list(range(len(sensors))), []
        distance = _distance_to(plant, sensors, model.farthest_sensor)
        far = distance > model.farthest_sensor
        if far.all():
            used, sensors = [int(distance.argmin())], np.tile(plant.centre, (len(sensors), 1))
            warnings.append(
                f"The sensor is {distance.min() / 1000:,.0f} km from the plant, too far to tell its timing. It is "
                "treated as standing at the plant's centre: the ramp statistics hold, the times of single ramps do not."
            )
        elif far.any():
            used = np.flatnonzero(~far).tolist()
            warnings.append(
                f"{far.sum()} of the sensors are over {model.farthest_sensor / 1000:g} km from the plant and were "
                "left out."
            )
        if schedule.assumed and not far.all():
            # Both a sensor's lead and the fusing of several would come from a wind that nobody measured.
            if len(used) > 1:
                warnings.append("Several sensors can be combined only with a known cloud motion, so one was used.")
            used, sensors = used[:1], np.tile(plant.centre, (len(sensors), 1))
            warnings.append(UNTIMED)
        if len(used) > MOST_REFERENCES:
            warnings.append(f"Of {len(used)} reference sensors, the {MOST_REFERENCES} most widely spread were used.")
            used = [used[i] for i in spread_out(sensors[used], MOST_REFERENCES)]
        if len(set(schedule.motions)) > _KERNELS_KEPT:
            warnings.append(f"Like cloud motions were merged into {_KERNELS_KEPT:,} at most.")
            schedule = schedule.coarsened(_KERNELS_KEPT)
        return cls(model, Scene(plant, sensors[used], schedule.usual, tuning), schedule, used, tuple(warnings))

    def scene_in(self, motion: CloudMotion, channels: tuple[int, ...]) -> Scene:
        """The scene under another motion, with only the sensors that `channels` numbers among those in use."""
        return replace(self.scene, sensors=self.scene.sensors[list(channels)], motion=motion)

    def predict(self, index: np.ndarray, step: float, progress: Progress = SILENT, floored: bool = True) -> np.ndarray:
        """Filter the sensors' record into the plant's.

        Parameters
        ----------
        index : ndarray (sensors, samples)
            The clear-sky index of every sensor offered, NaN in gaps. [-]
        step : float
            The record's time step. [s]
        progress : Progress
            Receives the share done, and may cancel.
        floored : bool
            Whether negative values are set to 0.

        Returns
        -------
        ndarray (samples,)
            The plant's clear-sky index. [-]
        """

        @lru_cache(maxsize=_KERNELS_KEPT // len(self.used) + 16)
        def kernel(motion: CloudMotion, channels: tuple[int, ...]) -> Kernel:
            scene = self.scene_in(motion, channels)
            grid = self.model.grid(scene, step)
            return Kernel.of(self.model.response(scene, grid), grid)

        def design(period: int, channels: tuple[int, ...]) -> Kernel:
            return kernel(self.schedule.motions[period], channels)

        chosen = index if len(self.used) == len(index) else index[self.used]
        result = filter_channels(chosen, step, design, self.model.mirrored, self.schedule.starts, progress)
        return np.maximum(result, 0, out=result) if floored else result

    def transfer(self, step: float) -> tuple[np.ndarray, np.ndarray]:
        """The response to the first sensor alone, under the usual motion.

        Parameters
        ----------
        step : float
            The record's time step. [s]

        Returns
        -------
        frequencies : ndarray
            [Hz]
        response : ndarray
            The complex gain. [-]
        """
        scene = replace(self.scene, sensors=self.scene.sensors[:1])
        grid = self.model.grid(scene, step)
        grid = replace(grid, size=max(grid.size, _FEWEST_TRANSFER_SAMPLES))
        return grid.frequencies, self.model.response(scene, grid)[0]


def spread_out(xy: np.ndarray, count: int) -> list[int]:
    """Choose widely spread places: the first, then again and again the one farthest from those taken.

    Parameters
    ----------
    xy : ndarray (n, 2)
        Positions, east and north. [m]
    count : int
        How many to choose, at most.

    Returns
    -------
    list of int
        Their rows, in rising order.
    """
    taken, distance = [0], np.full(len(xy), np.inf)
    while len(taken) < min(count, len(xy)):
        distance = np.minimum(distance, np.hypot(*(xy - xy[taken[-1]]).T))
        distance[taken[-1]] = -1
        taken.append(int(np.argmax(distance >= distance.max() - 1e-6)))  # of equals the first, despite rounding
    return sorted(taken)


def _distance_to(plant: Plant, sensors: np.ndarray, enough: float) -> np.ndarray:
    """Metres to the nearest part of the plant; only an upper bound where that is below `enough`."""
    bound = np.hypot(*(sensors - plant.corners[0]).T)
    return bound if (bound <= enough).all() else cKDTree(plant.patches.xy).query(sensors)[0]
