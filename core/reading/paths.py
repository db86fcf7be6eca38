"""One record's files, however they were named."""

from __future__ import annotations

import glob
import os
import re
from pathlib import Path
from typing import Any

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".gz", ".xlsx")


def files_of(given: Any) -> list[Path]:
    """From a path, a folder, a pattern with *, a list, or paths in quotes or between semicolons."""
    if isinstance(given, (list, tuple)):
        return list(dict.fromkeys(file for item in given for file in files_of(item)))
    text = os.path.expanduser(given)
    if os.path.isdir(text):
        inside = [
            file for file in Path(text).iterdir() if file.suffix.lower() in _SUFFIXES and file.name[0] not in ".~"
        ]
        return sorted(inside) or [Path(text)]
    if not os.path.exists(text) and ('"' in text or ";" in text):
        return files_of(
            re.findall(r'"([^"]+)"', text) or [part.strip(' "') for part in text.split(";") if part.strip(' "')]
        )
    return [Path(text)] if os.path.exists(text) else sorted(map(Path, glob.glob(text))) or [Path(text)]
