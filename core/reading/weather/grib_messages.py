"""The headers of a GRIB file's messages, in editions 1 and 2.

GDAL decodes the values, but it does not say how winds are resolved, gives every message the first one's grid, and
names parameters differently from version to version. Octets are counted from 1, as in WMO's Manual on Codes.
"""

from __future__ import annotations

import mmap
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ...errors import InputError
from .fields import cut_short

START = re.compile(rb"GRIB...[\x01\x02]", re.DOTALL)
ECMWF, NCEP = 98, 7  # as centres
_END = b"7777"
_INDICATOR_BYTES = {1: 8, 2: 16}  # the length of section 0, by edition
_SURFACE, _ISOBARIC = 1, 100  # kinds of level
_EARLIER_BITMAP = 254
_LONGEST_HEADER = 1024  # bytes that are kept of a section
_WMO_PARAMETERS = {
    52: "humidity",
    33: "east",
    34: "north",
    11: "temperature",
    7: "height",
    6: "geopotential",
    1: "pressure",
}
_WMO_TABLES = (1, 2, 3, 200, 253)  # the last two are JMA's and ALADIN's, which keep these numbers
_ECMWF_TABLE = 128
_ECMWF_PARAMETERS = {
    157: "humidity",
    131: "east",
    132: "north",
    130: "temperature",
    156: "height",
    129: "geopotential",
    134: "pressure",
}
# Edition 2, by category and number in the discipline of meteorology.
_PARAMETERS = {
    (1, 1): "humidity",
    (2, 2): "east",
    (2, 3): "north",
    (0, 0): "temperature",
    (3, 5): "height",
    (3, 6): "height",
    (3, 4): "geopotential",
    (3, 0): "pressure",
}
_PLAIN_PRODUCTS = (0, 1, 8, 11)  # templates of a forecast or an ensemble's member, at an instant or over a period
_ENSEMBLE_PRODUCTS = (2, 12)  # of which only the mean is weather
_TIME_UNITS = {0: 60, 1: 3600, 2: 86_400, 10: 10_800, 11: 21_600, 12: 43_200}  # s
_OWN_TIME_UNITS = {1: {13: 900, 14: 1800, 254: 1}, 2: {13: 1}}  # by edition
_LONG_LEAD = 10  # edition 1's time range whose lead fills two octets


class Message(NamedTuple):
    """One parameter at one time and level.

    Attributes
    ----------
    level : float
        0 at the surface. [hPa]
    time : datetime
        That it is valid for, in UTC; the start, for a mean over a period.
    lead : int
        From the forecast's start. [s]
    model : tuple of int
        The centre, and its number for the generating process.
    grid : bytes
        The section that defines the grid.
    spans : tuple
        The start and length in the file of the whole message, or in edition 2 of each of its sections.
    """

    edition: int
    parameter: str
    level: float
    time: datetime
    lead: int
    model: tuple[int, int]
    grid: bytes
    spans: tuple[tuple[int, int], ...]

    def standalone(self, file: BinaryIO) -> bytes:
        """A whole message with this field alone. In edition 2 several, such as u and v, may share one."""
        body = b""
        for start, length in self.spans:
            file.seek(start)
            body += file.read(length)
        if self.edition == 1:
            return body
        return b"GRIB\0\0\0\2" + (_INDICATOR_BYTES[2] + len(body) + len(_END)).to_bytes(8, "big") + body + _END


def number(section: bytes, octet: int, size: int = 1) -> int:
    return int.from_bytes(section[octet - 1 : octet - 1 + size], "big")


def signed(section: bytes, octet: int, size: int = 1) -> int:
    """GRIB keeps the sign in the first bit."""
    sign, magnitude = divmod(number(section, octet, size), 1 << (8 * size - 1))
    return -magnitude if sign else magnitude


def messages_of(path: Path) -> Iterator[Message]:
    """The messages that hold humidity, wind, temperature, height or pressure, on a pressure level or the surface."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        end = 0
        while (start := data.find(b"GRIB", end)) >= 0:
            head = data[start : start + _INDICATOR_BYTES[2]]
            if len(head) < _INDICATOR_BYTES[2]:
                raise cut_short(path)
            if not START.match(head):  # text between the messages
                end = start + 1
                continue
            edition = number(head, 8)
            end = start + (number(head, 5, 3) if edition == 1 else number(head, 9, 8))
            if end <= start or data[end - len(_END) : end] != _END:
                raise cut_short(path)
            try:
                if edition == 1:
                    yield from _edition_1(data, start, end)
                elif number(head, 7) == 0:
                    yield from _edition_2(data, start, end)
            except (KeyError, ValueError, OverflowError):
                raise InputError(
                    f"{path.name} has a GRIB message whose header cannot be read, at byte {start:,}. Fetch it again, "
                    "or convert it to netCDF.",
                    "profile",
                ) from None


def _lead(edition: int, unit: int, count: int) -> int:
    return count and count * (_TIME_UNITS.get(unit) or _OWN_TIME_UNITS[edition][unit])


def _edition_1(data: mmap.mmap, start: int, end: int) -> Iterator[Message]:
    at = start + _INDICATOR_BYTES[1]
    product = data[at : at + number(data[at : at + 3], 1, 3)]
    table, centre, process, _, sections, code, kind = product[3:10]
    if table == _ECMWF_TABLE and ECMWF in (centre, number(product, 26)):
        parameter = _ECMWF_PARAMETERS.get(code)
    else:
        parameter = _WMO_PARAMETERS.get(code) if table in _WMO_TABLES else None
    if parameter is None or kind not in (_SURFACE, _ISOBARIC):
        return
    at += len(product)
    has_grid = sections & 0x80
    grid = data[at : at + number(data[at : at + 3], 1, 3)] if has_grid else b""
    year, month, day, hour, minute, unit = product[12:18]
    lead = _lead(1, unit, number(product, 19, 2 if number(product, 21) == _LONG_LEAD else 1))
    time = datetime(100 * (number(product, 25) - 1) + year, month, day, hour, minute) + timedelta(seconds=lead)
    level = number(product, 11, 2) if kind == _ISOBARIC else 0
    yield Message(1, parameter, level, time, lead, (centre, process), grid, ((start, end - start),))


def _edition_2(data: mmap.mmap, start: int, end: int) -> Iterator[Message]:
    # Each section starts with four octets of length and one of its number, and holds until it is given again.
    spans: dict[int, tuple[int, int]] = {}
    at = start + _INDICATOR_BYTES[2]
    while at < end - len(_END):
        head = data[at : at + 6]
        length, section = number(head, 1, 4), number(head, 5)
        if length < 5:
            raise ValueError
        if not (section == 6 and number(head, 6) == _EARLIER_BITMAP):
            spans[section] = at, length
        at += length
        if section == 7:
            origin, grid, product = (
                data[spans[n][0] : spans[n][0] + min(spans[n][1], _LONGEST_HEADER)] for n in (1, 3, 4)
            )
            yield from _product(origin, grid, product, tuple(spans[n] for n in (1, 3, 4, 5, 6, 7)))


def _product(origin: bytes, grid: bytes, product: bytes, spans: tuple[tuple[int, int], ...]) -> Iterator[Message]:
    template, kind = number(product, 8, 2), number(product, 23)
    is_weather = template in _PLAIN_PRODUCTS or (template in _ENSEMBLE_PRODUCTS and number(product, 35) == 0)
    parameter = _PARAMETERS.get((number(product, 10), number(product, 11)))
    is_layer = number(product, 29) == _ISOBARIC
    if parameter is None or not is_weather or is_layer or kind not in (_SURFACE, _ISOBARIC):
        return
    level = number(product, 25, 4) / 10 ** signed(product, 24) / 100 if kind == _ISOBARIC else 0
    lead = _lead(2, number(product, 18), signed(product, 19, 4))
    month, day, hour, minute, second = origin[14:19]
    time = datetime(number(origin, 13, 2), month, day, hour, minute, second) + timedelta(seconds=lead)
    yield Message(2, parameter, level, time, lead, (number(origin, 6, 2), number(product, 14)), grid, spans)
