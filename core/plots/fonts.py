"""Finds a font for names that matplotlib's own lacks the characters of, such as Chinese, Japanese and Korean ones.

Each label gets one font, as matplotlib before 3.6 cannot mix them. The system is asked for its fonts directly,
because matplotlib's stored list does not know those that were installed after its first run.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, findSystemFonts
from matplotlib.ft2font import FT2Font
from matplotlib.patheffects import Normal
from matplotlib.text import Text

# How the file names of the usual sans-serif fonts begin, on Windows, macOS and Linux. Trying these first saves
# opening hundreds of others.
_LIKELY = (
    *("msyh", "yugothr", "meiryo", "malgun", "msgothic"),
    *("pingfang", "hiragino sans", "applesdgothic", "arial unicode"),
    *("notosanscjk", "wqy"),
)
_UNUSUAL_STYLES = ("bold", "bd.", "black", "italic", "oblique", "light", "thin", "serif", "mono")
_STAND_IN = "□"


class LetteredFigure(Figure):
    """A figure that gives each label a font with its characters."""

    def draw(self, renderer: Any) -> None:
        for label in _labels(self):
            if not label.get_text().isascii():
                _choose_font(label)
        super().draw(renderer)


def _labels(artist: Artist) -> Iterator[Text]:
    """Not those of ticks, which are numbers and dates, and slow to list."""
    if isinstance(artist, Text):
        yield artist
    elif isinstance(artist, Axis):
        yield artist.label
    else:
        for child in artist.get_children():
            yield from _labels(child)


def _choose_font(label: Text) -> None:
    text, properties = label.get_text(), label.get_fontproperties().copy()
    usual = str(findfont(properties))
    if not _lacking(usual, text):
        return
    best = usual
    for font in _installed():
        if len(_lacking(font, text)) < len(_lacking(best, text)):
            best = font
            if not _lacking(best, text):
                break
    properties.set_file(best)
    label.set_fontproperties(properties)
    # Drawn as outlines, because matplotlib 3.3 cannot put a font collection (.ttc), as most of these are, in a PDF.
    label.set_path_effects(label.get_path_effects() or [Normal()])
    lacking = _lacking(best, text)
    if lacking:  # matplotlib would draw boxes too, but warn of each
        stand_in = "?" if _lacking(best, _STAND_IN) else _STAND_IN
        label.set_text("".join(stand_in if character in lacking else character for character in text))
        _say_once_that_a_font_is_missing()


def _lacking(font: str, text: str) -> set[str]:
    """The characters of the text that the font cannot draw."""
    known, characters = _code_points(font), set(text) - {"\n"}
    return {character for character in characters if not (known == ord(character)).any()}


@cache
def _code_points(font: str) -> np.ndarray:
    try:
        face = FT2Font(font)
        return np.fromiter(face.get_charmap() if face.scalable else (), np.uint32)
    except (OSError, RuntimeError, ValueError):  # damaged, or of a kind that matplotlib cannot draw
        return np.empty(0, np.uint32)


@cache
def _installed() -> list[str]:
    """The system's font files, the likeliest first."""

    def rank(font: str) -> tuple[bool, bool, str]:
        name = Path(font).name.lower()
        return not name.startswith(_LIKELY), any(style in name for style in _UNUSUAL_STYLES), name

    # macOS's LastResort claims every character, and draws a box for it.
    return sorted((font for font in findSystemFonts() if "lastresort" not in font.lower()), key=rank)


@cache
def _say_once_that_a_font_is_missing() -> None:
    logging.getLogger(__name__).warning(
        "No installed font has all the characters of a name, so plots show boxes for some. Install a font for that "
        "script, such as Noto Sans CJK for Chinese, Japanese and Korean, and start again."
    )
