"""The binary cloud field of Lave and Kleissl (2013)."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..errors import InputError
from ..motion.vector import CloudMotion
from .field import Sky

_MOST_CELLS = 50_000_000


class BinaryField:
    """Cells of one cloud's size are cloudy by chance; a spline through them, cut at a half, gives the edges.

    The field is frozen, and covers the places within `reach` metres of the origin for `duration` seconds.
    """

    def __init__(self, sky: Sky, motion: CloudMotion, seed: int, reach: float, duration: float) -> None:
        self.sky, self.motion = sky, motion
        across = 2 * int(reach / sky.size + 4)
        shape = across + int(motion.speed * duration / sky.size), across
        if shape[0] * shape[1] > _MOST_CELLS:
            raise InputError(
                "The clouds are too small for so long a run over so large a site. Make them larger.", "cloud_size"
            )
        rng = np.random.default_rng(seed)
        self._origin = across / 2 + rng.random(2)
        self._spline = ndimage.spline_filter((rng.random(shape) < sky.cover).astype(float), mode="mirror")

    def index(self, xy: np.ndarray, seconds: np.ndarray) -> np.ndarray:
        """The clear-sky index, as (places, times)."""
        along, across = (xy @ self.motion.axes).T[..., None]
        rows, columns = np.broadcast_arrays(self.motion.speed * seconds - along, across)
        at = np.array([rows, columns]) / self.sky.size + self._origin[:, None, None]
        return np.where(
            ndimage.map_coordinates(self._spline, at, prefilter=False, mode="mirror") > 0.5,
            self.sky.shaded,
            self.sky.clear,
        )
