"""Binds the sheets of a set in the order of their marks, behind a cover, with bookmarks and running numbers."""

import io
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader, PdfWriter

from plotting.order import natural
from plotting.paper.rendering import pdf_bytes
from plotting.paper.sizes import SIZES
from plotting.paper.style import POINTS
from plotting.sheets.cover import IndexEntry, front_sheets, running_number

from ..version import PROGRAM
from .unsealed import SEALED


@dataclass(frozen=True)
class BoundDrawing:
    """One drawing of the set."""

    name: str
    remark: str
    title: Mapping[str, str]
    sheets: Path | None
    index: Sequence[Mapping[str, Any]]  # the fields of each structure's entry


class IndexedPages(NamedTuple):
    entry: IndexEntry
    pages: list[PageObject]


def bound_set(name: str, drawings: Sequence[BoundDrawing]) -> bytes:
    name, parts = _whole(name), _in_order([_parts(each) for each in drawings])
    pages = [page for part in parts for page in part.pages]
    sizes = [(float(page.mediabox.width) / POINTS, float(page.mediabox.height) / POINTS) for page in pages]
    title, entries = {"PROJECT": name, **_shared_title(drawings)}, [part.entry for part in parts]
    front = front_sheets(title, PROGRAM, entries, sizes[0] if sizes else SIZES["A3"], counted_in=True)
    count = len(front) + len(sizes)
    for number, sheet in enumerate(front, start=1):
        sheet.panels += running_number(number, count, sheet.size).panels
    numbers = [running_number(number, count, size) for number, size in enumerate(sizes, start=len(front) + 1)]
    made = PdfReader(io.BytesIO(pdf_bytes([*front, *numbers], name, PROGRAM)))
    writer = PdfWriter()
    writer.add_metadata({"/Title": name, "/Creator": PROGRAM, f"/{SEALED}": PROGRAM})
    for page in made.pages[: len(front)]:
        writer.add_page(page)
    writer.add_outline_item(title="Cover and index", page_number=0)
    for entry, own in parts:
        first = len(writer.pages)
        for page in own:
            stamp, added = made.pages[len(writer.pages)], writer.add_page(page)
            added.merge_page(stamp)
            added.compress_content_streams()
        if own:
            bookmark = ", ".join(filter(None, (entry.mark, entry.source)))
            if entry.result.isupper():
                bookmark += f" ({entry.result})"
            writer.add_outline_item(title=bookmark, page_number=first)
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()


def _parts(drawing: BoundDrawing) -> list[IndexedPages]:
    source = _whole(drawing.name)
    if drawing.sheets is None:
        return [IndexedPages(IndexEntry("", "NOT ANALYSED", drawing.remark, source=source), [])]
    pages = list(PdfReader(io.BytesIO(drawing.sheets.read_bytes())).pages)
    entries = [replace(IndexEntry(**fields), source=source) for fields in drawing.index]
    return [IndexedPages(entry, pages[entry.first : entry.first + entry.pages]) for entry in entries]


def _in_order(drawings: list[list[IndexedPages]]) -> list[IndexedPages]:
    """By mark. Drawings that repeat each other's marks, as unmarked ones do, follow, each kept together."""
    counts = Counter(part.entry.mark for parts in drawings for part in parts)
    marked: list[IndexedPages] = []
    others: list[IndexedPages] = []
    for parts in drawings:
        is_unique = all(part.entry.mark and counts[part.entry.mark] == 1 for part in parts)
        (marked if is_unique else others).extend(parts)
    marked.sort(key=lambda part: natural(part.entry.mark))
    others.sort(key=lambda part: natural(part.entry.source))
    return marked + others


def _shared_title(drawings: Sequence[BoundDrawing]) -> dict[str, str]:
    """What the drawings' titles do not differ in."""
    values: dict[str, set[str]] = {}
    for drawing in drawings:
        for key, value in drawing.title.items():
            values.setdefault(key, set()).add(value)
    return {key: each.pop() for key, each in values.items() if len(each) == 1}


def _whole(name: str) -> str:
    """A file name that is not UTF-8 reaches us with half characters, which a PDF's bookmarks cannot hold."""
    return name.encode(errors="replace").decode()
