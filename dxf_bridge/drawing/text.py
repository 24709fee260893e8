"""The plain words in TEXT, MTEXT and names."""

import re
from typing import Any, NamedTuple

from ezdxf.lldxf.encoding import decode_mif_to_unicode, has_mif_encoding
from ezdxf.math import Vec3
from ezdxf.tools.text import MTextParser, TokenType

from ..text_files import tidy

SPECIALS = {"c": "Ø", "d": "°", "p": "±", "%": "%", "u": "", "o": "", "k": ""}


def unescaped(text: str) -> str:
    if "\\" in text:
        text = re.sub(r"\\[Uu]\+([0-9A-Fa-f]{4})", lambda found: chr(int(found[1], 16)), text)
        text = re.sub("[\ud800-\udbff][\udc00-\udfff]", _one_character, text)
        if has_mif_encoding(text):
            text = decode_mif_to_unicode(text)
    if not text.isascii():  # bytes that the declared code page lacks
        text = re.sub("[\udc80-\udcff]", lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), text)
    return text


def _one_character(pair: re.Match[str]) -> str:
    """One beyond U+FFFF is written as two codes."""
    return pair[0].encode("utf-16", "surrogatepass").decode("utf-16")


class Words(NamedTuple):
    lines: list[str]
    struck: str  # what was struck out, and so is not among the lines


def text_words(text: str) -> Words:
    """Of TEXT and attributes. CAD stores a typed caret as '^ '; other programs store it bare, as in N/mm^2."""
    text = re.sub(r"\^[IJM]", " ", unescaped(text)).replace("^ ", "^")
    kept: list[str] = []
    struck: list[str] = []
    striking = False
    for index, part in enumerate(re.split(r"(?i)%%(\d{3}|[cdpuok%])", text)):
        if index % 2:  # a code
            striking ^= part.lower() == "k"
            part = SPECIALS[part.lower()] if len(part) == 1 else chr(int(part))
        (struck if striking else kept).append(part)
    line = tidy("".join(kept))
    return Words([line] if line else [], tidy("".join(struck)))


def mtext_words(text: str) -> Words:
    """A stacked 1½ must not become 11/2, nor a raised 2 run into its number."""
    # The parser takes a caret and the next letter for a control code, unless a space follows the caret.
    text = re.sub(r"(\\S[^;\\^]*)\^(?! )", r"\1^ ", unescaped(text))
    text = re.sub(r"\^(?=-?\d)", "^ ", text)
    kept: list[str] = []
    struck: list[str] = []
    for token in MTextParser(text):
        parts = struck if token.ctx.strike_through else kept
        if token.type == TokenType.WORD:
            parts.append(token.data)
        elif token.type == TokenType.STACK:
            upper, lower, divider = (part.strip() for part in token.data)
            parts.append(
                f" {upper}/{lower}" if upper and lower else f"^{upper}" if upper and divider == "^" else upper + lower
            )
        elif token.type in (TokenType.NEW_PARAGRAPH, TokenType.NEW_COLUMN):
            kept.append("\n")
            struck.append(" ")
        elif token.type in (TokenType.SPACE, TokenType.NBSP, TokenType.TABULATOR):
            kept.append(" ")
            struck.append(" ")
    return Words([line for part in "".join(kept).split("\n") if (line := tidy(part))], tidy("".join(struck)))


def text_anchor(entity: Any) -> Vec3:
    """Where a TEXT or an attribute stands: justified text is placed by its second point."""
    dxf = entity.dxf
    aligned = (dxf.halign or dxf.valign) and dxf.halign not in (3, 5) and dxf.hasattr("align_point")
    return Vec3(entity.ocs().to_wcs(dxf.align_point if aligned else dxf.insert))


def escaped(text: str) -> str:
    """So that CAD shows a TEXT as it was typed."""
    text = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", text).replace("^", "^ ")
    text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text)
    return re.sub("%{2,}", lambda run: "%%%" * len(run[0]), text)
