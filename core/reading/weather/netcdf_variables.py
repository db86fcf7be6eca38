"""The variables of a netCDF file, through GDAL's multidimensional API, which has no limit on their size."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .fields import cut_short, gdal_for, succeeded

STARTS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_SHOW_ALL = ["SHOW_ALL=YES"]
_UNWRITTEN_SHORT = -32767  # the library's own fill value
_TYPE_BYTES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 6: 8}  # of the classic format
_STREAMING = 0xFFFFFFFF  # in place of the number of records


@dataclass(frozen=True, eq=False)
class Variable:
    """A numeric variable of an open file. `sizes` has its dimensions by name, in the file's order."""

    name: str
    sizes: dict[str, int]
    attributes: dict[str, Any]
    array: Any

    @classmethod
    def of(cls, array: Any) -> Variable:
        sizes = {dimension.GetName(): dimension.GetSize() for dimension in array.GetDimensions()}
        return cls(array.GetName(), sizes, attributes_of(array), array)

    def text(self, attribute: str) -> str:
        return str(self.attributes.get(attribute) or "").strip()

    @property
    def units(self) -> str:
        return self.text("units") or self.array.GetUnit()

    def read(self, window: dict[str, slice] | None = None) -> np.ndarray:
        """The unpacked values in a slice of some dimensions and the whole of the others; NaN for fill values."""
        parts = [(window or {}).get(name, slice(0, size)) for name, size in self.sizes.items()]
        starts, counts = [part.start for part in parts], [part.stop - part.start for part in parts]
        if 0 in counts:
            return np.empty(counts)
        stored = succeeded(self.array.ReadAsArray(starts, counts) if parts else self.array.ReadAsArray())
        declared = [self.attributes.get(name, ()) for name in ("_FillValue", "missing_value")]
        fills: list[Any] = [fill for each in declared for fill in np.ravel(each) if isinstance(fill, np.number)]
        if not fills and stored.dtype == np.int16:
            fills = [_UNWRITTEN_SHORT]
        values = stored.astype(float)
        if stored.dtype.kind == "i" and self.text("_Unsigned").lower() == "true":
            values %= 2 ** (8 * stored.itemsize)
        values[np.isin(stored, np.array(fills, stored.dtype if stored.dtype.kind == "f" else float))] = np.nan
        return values * float(self.attributes.get("scale_factor", 1)) + float(self.attributes.get("add_offset", 0))


def attributes_of(owner: Any) -> dict[str, Any]:
    return {attribute.GetName(): attribute.Read() for attribute in owner.GetAttributes(_SHOW_ALL) or ()}


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    """The file's root group."""
    with gdal_for(path, "netCDF") as gdal:
        dataset = succeeded(gdal.OpenEx(str(path), gdal.OF_MULTIDIM_RASTER, allowed_drivers=["netCDF"]))
        yield succeeded(dataset.GetRootGroup())


def variables_of(root: Any) -> dict[str, Variable]:
    from osgeo import gdal

    arrays = [root.OpenMDArray(name) for name in root.GetMDArrayNames(_SHOW_ALL) or ()]
    numeric = [each for each in arrays if each is not None and each.GetDataType().GetClass() == gdal.GEDTC_NUMERIC]
    return {array.GetName(): Variable.of(array) for array in numeric}


def mapping_of(root: Any, variable: Variable) -> dict[str, Any]:
    """The attributes of a variable's grid mapping, which may be of any type."""
    name = variable.text("grid_mapping")
    return attributes_of(root.OpenMDArray(name)) if name in root.GetMDArrayNames(_SHOW_ALL) else {}


def check_whole(path: Path) -> None:
    """Refuse a classic file that is shorter than its header says. The netCDF library reads the lost part as zeros."""
    with path.open("rb") as file:
        start = file.read(4)
        try:
            if start in STARTS[:2] and _classic_length(file, offset_bytes=4 * start[3]) > path.stat().st_size:
                raise cut_short(path)
        except (KeyError, IndexError, EOFError):
            raise cut_short(path) from None


def _classic_length(file: BinaryIO, offset_bytes: int) -> int:
    """Where the last variable ends, by the header that follows the first four bytes."""

    def integer(size: int = 4) -> int:
        octets = file.read(size)
        if len(octets) < size:
            raise EOFError
        return int.from_bytes(octets, "big")

    def skip(size: int) -> None:
        file.seek(size + -size % 4, 1)

    def named_items() -> Iterator[None]:
        integer()  # the list's tag
        for _ in range(integer()):
            skip(integer())
            yield

    def skip_attributes() -> None:
        for _ in named_items():
            skip(_TYPE_BYTES[integer()] * integer())

    records = integer() % _STREAMING
    lengths = [integer() for _ in named_items()]  # 0 for the dimension of records
    skip_attributes()
    ends, record_ends, record_bytes = [0], [], 0
    for _ in named_items():
        shape = [lengths[integer()] for _ in range(integer())]
        skip_attributes()
        size = _TYPE_BYTES[integer()] * math.prod(filter(None, shape))
        integer()  # the size again, but capped
        end = integer(offset_bytes) + size
        if 0 in shape:
            record_ends.append(end)
            record_bytes += size + -size % 4
        else:
            ends.append(end)
    if records and len(record_ends) > 1:  # a lone variable's records are not padded, and hold no profile
        ends.append(max(record_ends) + (records - 1) * record_bytes)
    return max(ends)
