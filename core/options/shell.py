"""Commands as text that a person can paste into a POSIX shell, or into the Command Prompt of Windows."""

from __future__ import annotations

import re
import shlex
import sys

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:\\/=+-]+")


def quoted(word: str, platform: str | None = None) -> str:
    """One argument for the shell of `platform`, which is named as in `sys.platform` and by default is this one."""
    if (platform or sys.platform) != "win32":
        return shlex.quote(word)
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # The prompt replaces %NAME% even between quotation marks, and only outside them can a caret prevent that.
    return "^%".join(part and _in_quotation_marks(part) for part in word.split("%")) or '""'


def _in_quotation_marks(text: str) -> str:
    # Backslashes are special only before a quotation mark, which the closing one is too.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", text).replace('"', '""') + '"'
