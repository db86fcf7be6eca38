"""Which files an option's value stands for, so that they can be named, checksummed and kept from being overwritten."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from .paths import files_of


def files_for(option: str, given: Any) -> list[Path]:
    """As `files_of`, but a folder of weather profiles holds other kinds of file than a folder of series."""
    if option == "profile":
        from .weather.files import weather_files  # only here, as it loads the readers of grids

        with suppress(InputError):  # the run itself says what is wrong
            found = weather_files(given)
            return [*found.grids, *found.soundings]
    return files_of(given)
