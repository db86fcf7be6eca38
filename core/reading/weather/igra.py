"""NOAA's Integrated Global Radiosonde Archive, version 2: a header line for each launch, then a line a level."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from .sounding import COLUMNS, Sounding, filled_heights

# The characters that each value takes. Pressure is in Pa and height in m; the rest but the bearing are in tenths.
_SPANS = {
    "pressure": (9, 15),
    "height": (16, 21),
    "temperature": (22, 27),
    "humidity": (28, 33),
    "depression": (34, 39),
    "from": (40, 45),
    "speed": (46, 51),
}
_LINE_LENGTH = 51
_MISSING = [-9999, -8888]
_NO_HOUR = 99
# The Magnus formula's coefficients over water.
_MAGNUS_A = 17.625
_MAGNUS_B = 243.04  # °C


def is_igra(text: str) -> bool:
    return bool(re.match(r"#\w{11} \d{4} ", text))


def igra_soundings(text: str) -> Iterator[Sounding]:
    """Each launch of a station's file. Raises ValueError if a line is damaged."""
    for launch in re.finditer(r"^(#.*)\n([^#]+)", text, re.MULTILINE):
        values = _values(launch[2].split("\n"))
        celsius = values["temperature"] / 10
        from_dew_point = _relative_humidity(celsius, celsius - values["depression"] / 10)
        levels = (
            filled_heights(values["height"], values["pressure"] / 100),
            np.where(np.isnan(values["humidity"]), from_dew_point, values["humidity"] / 10),
            values["speed"] / 10,
            values["from"],
        )
        yield Sounding(_time(launch[1]), pd.DataFrame(np.column_stack(levels), columns=COLUMNS))


def _time(header: str) -> pd.Timestamp:
    year, month, day, hour, release = map(int, header[12:31].split())
    if hour >= 24:  # no nominal hour: take that of the release time, HHMM, or else midnight
        hour = release // 100 % _NO_HOUR % 24
    return pd.Timestamp(year, month, day, hour).tz_localize("UTC")


def _values(lines: list[str]) -> dict[str, np.ndarray]:
    filled = [line for line in lines if line.strip()]
    if any(len(line) < _LINE_LENGTH for line in filled):
        raise ValueError("a line is cut short")
    characters = np.array(filled, f"S{_LINE_LENGTH}").view("S1").reshape(-1, _LINE_LENGTH)
    numbers = np.array([characters[:, a:b].copy().view(f"S{b - a}")[:, 0].astype(float) for a, b in _SPANS.values()])
    return dict(zip(_SPANS, np.where(np.isin(numbers, _MISSING), np.nan, numbers)))


def _relative_humidity(celsius: np.ndarray, dew_point: np.ndarray) -> np.ndarray:
    """Relative humidity by the Magnus formula, in which saturation pressure goes as exp(A T / (B + T)).

    Parameters
    ----------
    celsius, dew_point : np.ndarray
        The temperature of the air and its dew point. [°C]

    Returns
    -------
    np.ndarray
        Saturation pressure at the dew point over that at the temperature. [%]
    """
    return 100 * np.exp(_MAGNUS_A * (dew_point / (_MAGNUS_B + dew_point) - celsius / (_MAGNUS_B + celsius)))
