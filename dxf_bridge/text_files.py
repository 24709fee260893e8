"""Reading input files, and text in whatever encoding it was saved."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from .messages import refuse

WINDOWS_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk", "cp949", "cp950")


def require_size(name: str, size: int, most: int) -> None:
    if size > most:
        raise refuse("limit", f"{name} is {size / 1e6:,.0f} MB; the limit is {most / 1e6:,.0f} MB.")


def read_bytes(path: Path, most: int) -> bytes:
    try:
        require_size(path.name, path.stat().st_size, most)
        return path.read_bytes()
    except FileNotFoundError:
        raise refuse("unreadable", f"{path} does not exist.") from None
    except (OSError, ValueError) as error:
        raise refuse("unreadable", f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None


def decode(data: bytes, page: str = "cp1252", known: Iterable[str] = ()) -> tuple[str, str | None]:
    """The text, and the code page if one had to be assumed.

    Of the Windows code pages, the one that spells most of the `known` names wins, and else `page`.
    """
    for mark, encoding in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if data.startswith(mark):
            return data.decode(encoding, "replace"), None
    if data[:2000].count(0) > len(data[:2000]) / 8:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be", "replace"), None
    try:
        return data.decode("utf-8-sig"), None
    except UnicodeDecodeError:
        words = {word for name in set(known) for word in re.findall(r"[^\W_]+", name.upper()) if not word.isascii()}
        texts = {each: data.decode(each, "replace") for each in (page, *WINDOWS_PAGES)}
        hits = {each: len(words & set(re.findall(r"[^\W_]+", text.upper()))) for each, text in texts.items()}
        best = max(texts, key=lambda each: (hits[each], "\ufffd" not in texts[each]))
        return texts[best], None if hits[best] else best


def tidy(text: str) -> str:
    """One line with single plain spaces, and nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text)
        text = "".join(c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    return " ".join(text.split())
