"""Relative humidity on one footing, over liquid water, whatever a weather model takes as saturation in cold air."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .cloud_layer import standard_height

FREEZING = 273.16  # K, water's triple point
# Tetens' formula with the constants of ECMWF's IFS: saturation pressure goes as exp(a (T − FREEZING) / (T − b)).
_WATER_A, _WATER_B = 17.502, 32.19
_ICE_A, _ICE_B = 22.587, -0.7
# The standard atmosphere.
_SEA_LEVEL = 288.15  # K
_LAPSE_RATE = 0.0065  # K/m
_TROPOPAUSE = 216.65  # K
_METRES_PER_KELVIN = 29.27  # of thickness for each e-fold of pressure: the gas constant of air over gravity
_LARGEST_DEPARTURE = 60  # K from the standard atmosphere; heights that imply more are not believed


class Saturation(NamedTuple):
    """What a model's 100 % means below freezing.

    Attributes
    ----------
    all_ice : float
        At and below this temperature saturation is over ice. [K]
    power : int
        From there up to freezing, water's share rises from 0 to 1 as this power of the way.
    """

    all_ice: float
    power: int


OVER_WATER = Saturation(-np.inf, 0)  # radiosondes; NCEP's NAM, RAP and HRRR
ECMWF_MIX = Saturation(FREEZING - 23, 2)  # ERA5 and the IFS
LINEAR_MIX = Saturation(FREEZING - 20, 1)  # NCEP's GFS, GEFS and CFS; NASA's MERRA-2
OVER_ICE = Saturation(FREEZING - 0.01, 1)  # CMIP's and CORDEX's `hur`


def over_water(humidity: np.ndarray, kelvin: np.ndarray, saturation: Saturation) -> np.ndarray:
    """Convert a model's relative humidity to that over liquid water, which radiosondes report.

    Parameters
    ----------
    humidity : np.ndarray
        As the model gives it. [%]
    kelvin : np.ndarray
        The air's temperature. [K]
    saturation : Saturation
        The model's convention.

    Returns
    -------
    np.ndarray
        The same above freezing, and less below: saturation over ice at −40 °C is 68 %. [%]

    References
    ----------
    ECMWF's definition of its parameter 157, relative humidity.
    """
    if saturation == OVER_WATER:
        return humidity
    water = np.clip((kelvin - saturation.all_ice) / (FREEZING - saturation.all_ice), 0, 1) ** saturation.power
    ice_over_water = np.exp((kelvin - FREEZING) * (_ICE_A / (kelvin - _ICE_B) - _WATER_A / (kelvin - _WATER_B)))
    return humidity * (water + (1 - water) * ice_over_water)


def estimated_temperature(hectopascals: np.ndarray, height: np.ndarray) -> np.ndarray:
    """The temperature of pressure levels from the thickness of the air between them, by the hypsometric equation.

    Parameters
    ----------
    hectopascals : np.ndarray
        The levels, in order. [hPa]
    height : np.ndarray
        Their heights above sea level, with the levels along the first axis; NaN where unknown. [m]

    Returns
    -------
    np.ndarray
        That of the standard atmosphere where heights are unknown. [K]
    """
    standard = standard_height(hectopascals).reshape(-1, *[1] * (height.ndim - 1)).astype(height.dtype)
    usual = _SEA_LEVEL - _LAPSE_RATE * standard
    departure = np.full_like(height, np.nan)
    if len(hectopascals) > 1:
        departure = np.gradient(height - standard, -np.log(hectopascals), axis=0) / _METRES_PER_KELVIN
    return np.where(np.abs(departure) < _LARGEST_DEPARTURE, usual + departure, np.maximum(usual, _TROPOPAUSE))
