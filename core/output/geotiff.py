"""Writes a raster as GeoTIFF. GDAL would, but the library and the command line run without it."""

from __future__ import annotations

import struct
import zlib
from html import escape
from pathlib import Path
from typing import Any

from .products import LAYER_FORMAT, Raster

_TYPES = {"s": 2, "H": 3, "I": 4, "d": 12}


def write_geotiff(raster: Raster, path: Path) -> None:
    """Float bands, deflated, one strip each; NaN is no data."""
    strips = [zlib.compress(band.astype("<f4").tobytes(), 3) for band in raster.bands.values()]
    (rows, columns), count = next(iter(raster.bands.values())).shape, len(strips)
    sizes, (left, width, _, top, _, height) = [len(strip) for strip in strips], raster.transform
    items = [
        f'<Item name="DESCRIPTION" sample="{n}" role="description">{escape(name)}</Item>'
        for n, name in enumerate(raster.bands)
    ]
    items += [
        f'<Item name="{name}">{escape(text)}</Item>'
        for name, text in {**raster.notes, "format_version": str(LAYER_FORMAT)}.items()
    ]
    tags: dict[int, tuple[str, Any]] = {
        256: ("I", [columns]),
        257: ("I", [rows]),
        258: ("H", [32] * count),  # bits a sample
        259: ("H", [8]),  # deflate
        262: ("H", [1]),  # grey
        273: ("I", [8 + sum(sizes[:n]) for n in range(count)]),
        277: ("H", [count]),
        278: ("I", [rows]),
        279: ("I", sizes),
        284: ("H", [2 if count > 1 else 1]),  # band after band
        **({338: ("H", [0] * (count - 1))} if count > 1 else {}),
        339: ("H", [3] * count),  # floating point
        33550: ("d", [width, -height, 0]),
        33922: ("d", [0, 0, 0, left, top, 0]),
        **_crs_tags(raster.wkt),
        42112: ("s", f"<GDALMetadata>{''.join(items)}</GDALMetadata>"),
        42113: ("s", "nan"),
    }
    body, entries = bytearray(b"".join(strips)), []
    for tag, (kind, values) in tags.items():
        packed = values.encode() + b"\0" if kind == "s" else struct.pack(f"<{len(values)}{kind}", *values)
        body += b"\0" * (len(body) % 2)
        place = packed.ljust(4, b"\0") if len(packed) <= 4 else struct.pack("<I", 8 + len(body))
        entries.append(struct.pack("<HHI", tag, _TYPES[kind], len(packed if kind == "s" else values)) + place)
        body += packed
    body += b"\0" * (len(body) % 2)
    path.write_bytes(
        struct.pack("<2sHI", b"II", 42, 8 + len(body))
        + body
        + struct.pack("<H", len(entries))
        + b"".join(entries)
        + bytes(4)
    )


def _crs_tags(wkt: str | None) -> dict[int, tuple[str, Any]]:
    """A user-defined model whose citation is the CRS in Esri's WKT, which GDAL reads."""
    if wkt is None:
        return {}
    citation = f"ESRI PE String = {wkt}|"
    keys = [1, 1, 0, 3, 1024, 0, 1, 32767, 1025, 0, 1, 1, 3073, 34737, len(citation), 0]
    return {34735: ("H", keys), 34737: ("s", citation)}
