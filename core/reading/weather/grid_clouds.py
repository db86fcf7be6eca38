"""The cloud layer of a weather model: at one site over time, and as a mean in every cell."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...progress import Progress
from ...weather.cloud_layer import CLOUDY, CloudLayer, cloud_layer, standard_height
from ...weather.humidity import ECMWF_MIX, FREEZING, estimated_temperature, over_water
from ...weather.mean_motion import MeanMotion
from .fields import UNDATED
from .grids import Block, WeatherGrid

_SUPERSATURATED = 101.0  # %: air holds no more over water, so in freezing air a higher figure is over ice
_NOTABLE_TURN = 0.5  # degrees
# What may have to be said of a site's profiles, with how many it concerns.
_DOUBTS = {
    "no ground": "The grid has no surface, so the ground is taken at sea level in {count:,} of {all:,} profiles.",
    "disputed": "{count:,} times are given more than once with different values, as by overlapping forecasts or an "
    "ensemble. The first was used: of the shortest GRIB forecast, then by the files' names.",
    "fewer levels": "{count:,} of {all:,} profiles lack humidity or wind at levels above ground that the others have.",
    "no temperature": "This model gives humidity over ice in freezing air. It was converted to humidity over water "
    "with an estimated temperature, for the cold clouds of {count:,} profiles. Add temperature to the download.",
    "unknown saturation": "The file does not tell whether its humidity is over water or ice, which matters in "
    "{count:,} of {all:,} profiles. It was taken as over water, unless a profile's freezing air is over 101 %. If it "
    "is over ice, high and fast clouds are chosen too often.",
    "unknown winds": "The file does not say whether its winds follow the grid or true north. They were taken to "
    "follow the grid, as most models' do, and turned by {turn:+.0f}°.",
}


def site_clouds(
    grid: WeatherGrid, place: tuple[float, float] | None, ground: float | None, progress: Progress
) -> tuple[list[tuple[pd.Timestamp | None, CloudLayer]], list[str]]:
    """Find the cloud layer over a site, reading its cell alone.

    Parameters
    ----------
    grid : WeatherGrid
    place : tuple of float or None
        Longitude and latitude; None for the grid's middle. [°]
    ground : float or None
        The height of the ground above sea level, used where the files have none. [m]
    progress : Progress

    Returns
    -------
    layers : list
        Each time with its CloudLayer, whose wind is true east and north and whose humidity is over water.
    warnings : list of str
    """
    row, column, notes = grid.cell_at(place)
    rows, columns = np.array([row]), np.array([column])
    layers: list[tuple[pd.Timestamp | None, CloudLayer]] = []
    gaps = []
    doubts: Counter = Counter()
    for block, layer, found in _layers(grid, rows, columns, ground, progress):
        times = [None if time == UNDATED else pd.Timestamp(time.item(), tz="UTC") for time in block.times]
        layers += zip(times, map(CloudLayer, *(part.ravel() for part in layer)))
        gaps.append(found.pop("gaps").reshape(len(grid.levels), -1))
        doubts.update({name: int(profiles.sum()) for name, profiles in found.items()})
    lacking = np.concatenate(gaps, axis=1)
    doubts["fewer levels"] = int(lacking[~lacking.all(axis=1)].any(axis=0).sum())
    turn = np.degrees(grid.mesh.north(rows, columns)).item()
    if abs(turn) < _NOTABLE_TURN:
        del doubts["unknown winds"]
    notes += [
        text.format(count=doubts[name], all=len(layers), turn=turn) for name, text in _DOUBTS.items() if doubts[name]
    ]
    return layers, [*grid.warnings, *notes]


def mean_motion(grid: WeatherGrid, ground: float | None, progress: Progress) -> MeanMotion:
    """The mean cloud motion in every cell. `ground` is as for `site_clouds`."""
    mean = MeanMotion(grid.mesh.shape)
    rows, columns = map(np.arange, grid.mesh.shape)
    for _, layer, _ in _layers(grid, rows, columns, ground, progress):
        mean.add(layer)
    return mean


def _layers(
    grid: WeatherGrid, rows: np.ndarray, columns: np.ndarray, ground: float | None, progress: Progress
) -> Iterator[tuple[Block, CloudLayer, dict[str, np.ndarray]]]:
    """Each block with its cloud layer by time, row and column, and the profiles that each doubt concerns."""
    is_turned = any(field.quantity == "east" and field.along_grid is not False for field in grid.fields)
    north = (grid.mesh.north(rows, columns) if is_turned else np.zeros((1, 1))).astype(np.float32)
    for block in grid.blocks(rows, columns, progress):
        height, no_ground = _above_ground(block, grid.levels, ground or 0)
        humidity, doubts = _over_water(block, grid.levels, height > 0)
        wind = block.values["east"] + 1j * block.values["north"]
        for field, mask in block.sources["east"]:
            if field.along_grid is not False and north.any():
                wind = np.where(mask, wind * np.exp(-1j * north), wind)
            if field.along_grid is None:
                doubts["unknown winds"] = np.asarray(mask.any(axis=0))
        doubts["no ground"] = no_ground & (ground is None)
        doubts["disputed"] = block.disputed
        doubts["gaps"] = np.isnan(humidity + wind.real + wind.imag) & (height > 0)
        layer = cloud_layer(height, humidity, wind.real, wind.imag)
        yield block, CloudLayer(*(part.astype(float) for part in layer)), doubts


def _above_ground(block: Block, levels: np.ndarray, ground: float) -> tuple[np.ndarray, np.ndarray]:
    """Each level's height above the ground in metres, from the best that is known; and where `ground` stood in."""
    height, surface, pressure = (block.values[name] for name in ("height", "ground", "pressure"))
    standard = standard_height(levels).astype(np.float32)[:, None, None, None]
    above = height - surface
    for estimate in (standard - standard_height(pressure), standard - surface, height - ground, standard - ground):
        above = np.where(np.isnan(above), estimate, above)
    return above, (np.isnan(surface) & np.isnan(pressure))[0]


def _over_water(block: Block, levels: np.ndarray, aloft: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The humidity over water in %, and the profiles in which an assumption may have decided the cloud layer."""
    given, measured = block.values["humidity"], block.values["temperature"]
    kelvin = measured
    if np.isnan(measured).any():
        kelvin = np.where(np.isnan(measured), estimated_temperature(levels, block.values["height"]), measured)
    icy = aloft & (kelvin < FREEZING) & (given > CLOUDY)
    humidity, doubts = given, {}
    for field, mask in block.sources["humidity"]:
        if field.saturation is None:
            doubts["unknown saturation"] = (mask & icy).any(axis=0)
            mask = mask & (icy & (given > _SUPERSATURATED)).any(axis=0)
        humidity = np.where(mask, over_water(given, kelvin, field.saturation or ECMWF_MIX), humidity)
    doubts["no temperature"] = (icy & np.isnan(measured) & (humidity < given)).any(axis=0)
    return humidity, doubts
