import numpy as np
import pytest

from solarsmooth.core.weather import humidity


def ice_over_water(kelvin):
    """The ratio of the saturation pressures, by Murphy and Koop (2005) over ice and Bolton (1980) over water."""
    ice = np.exp(9.550426 - 5723.265 / kelvin + 3.53068 * np.log(kelvin) - 0.00728332 * kelvin)
    return ice / (611.2 * np.exp(17.67 * (kelvin - 273.15) / (kelvin - 29.65)))


@pytest.mark.parametrize(
    ("saturation", "celsius", "ice"),
    [
        (humidity.ECMWF_MIX, 5, 0),
        (humidity.ECMWF_MIX, -11.5, 0.75),
        (humidity.ECMWF_MIX, -40, 1),
        (humidity.LINEAR_MIX, -10, 0.5),
        (humidity.OVER_ICE, -10, 1),
        (humidity.OVER_WATER, -40, 0),
    ],
)
def test_each_convention_has_its_share_of_ice(saturation, celsius, ice):
    kelvin = np.array(273.15 + celsius)
    expected = 100 * (1 - ice + ice * ice_over_water(kelvin))
    assert humidity.over_water(np.array(100.0), kelvin, saturation) == pytest.approx(expected, abs=1)


def test_thickness_tells_the_temperature_of_isothermal_air():
    levels = np.arange(300.0, 1001, 50)
    height = 287.05 * 255 / 9.80665 * np.log(1000 / levels)
    assert humidity.estimated_temperature(levels, height)[1:-1] == pytest.approx(255, abs=0.5)


def test_without_heights_the_standard_atmosphere_stands_in():
    found = humidity.estimated_temperature(np.array([100, 500, 1013.25]), np.full(3, np.nan))
    assert found == pytest.approx([216.65, 251.9, 288.15], abs=0.1)
