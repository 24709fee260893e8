"""Measured text. The font comes with the package, so sizes are the same on every machine."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

from fontTools.ttLib import TTFont

# Made by tools/fonts.py. Neither has kerning, and a letter is as wide in one as in the other.
FONT = Path(__file__).with_name("fonts") / "DejaVuSansCondensed-Unkerned.ttf"
BOLD_FONT = FONT.with_name("DejaVuSansCondensed-Thickened.ttf")
CAPITAL = 0.729  # of the em
STAND_IN = "□"


@cache
def _advances() -> dict[str, float]:
    """The width of each character that the font has, in ems."""
    with TTFont(FONT, lazy=True) as font:
        widths, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {chr(code): widths[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def printable(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text
    return "".join(c if c.isprintable() and c in _advances() else STAND_IN for c in text)


def missing_glyphs(texts: Iterable[str]) -> list[str]:
    return sorted(c for c in set("".join(texts)) if not c.isascii() and c not in _advances())


def is_right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in text)


@lru_cache(maxsize=20_000)
def _ems(text: str) -> float:
    advances = _advances()
    return sum(advances.get(character, advances[STAND_IN]) for character in text)


def width(text: str, height: float) -> float:
    return _ems(text) * height / CAPITAL


def wrap(text: str, height: float, room: float) -> list[str]:
    """Lines no wider than `room`; a word that is wider is broken."""
    if width(text, height) <= room:
        return [text]
    lines = [""]
    for word in text.split(" "):
        if width(longer := f"{lines[-1]} {word}".lstrip(), height) <= room:
            lines[-1] = longer
            continue
        if lines[-1]:
            lines.append("")
        if width(word, height) <= room:
            lines[-1] = word
            continue
        for character in word:
            if lines[-1] and width(lines[-1] + character, height) > room:
                lines.append("")
            lines[-1] += character
    return lines
