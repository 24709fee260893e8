"""Opening a DWG: whole, with a list of what the library could not read, or not at all."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from ezdxf.document import Drawing

from ...drawing.content import LostEntity
from ...drawing.document import COUNTED, open_document
from ...drawing.text import unescaped
from ...messages import Log, Refused, refuse
from ...text_files import tidy
from .child import Converted, LibraryFailed, LibraryNotRun, from_dwg
from .object_map import MODEL, R2007, MapEntry, ObjectMap
from .sections import DamagedDwg

VERSIONS = (b"AC1012", b"AC1014", b"AC1015", b"AC1018", b"AC1021", b"AC1024", b"AC1027", b"AC1032")  # R13 to R2018
ESSENTIAL = (*COUNTED, "ATTRIB", "ATTDEF", "VERTEX")  # the library knows these, so it drops only a damaged one
REMEDY = "Copy or save it again, or run RECOVER on it in CAD."


def open_dwg(data: bytes, log: Log) -> tuple[Drawing, bytes, list[LostEntity]]:
    """The drawing, the DXF that it was made from, and what it lacks."""
    _require_known_version(data)
    try:
        object_map = None if data.startswith(R2007) else ObjectMap(data)  # before the library can trip over any damage
        converted = from_dwg(data)
        document = _opened(converted.dxf)
        lost = list(_lost(document, converted, object_map))
    except DamagedDwg as error:
        remedy = REMEDY if str(error).startswith(("damaged", "cut")) else "Save it as DXF in CAD."
        raise refuse("unreadable", f"The DWG file is {error}. {remedy}") from None
    except LibraryNotRun as error:
        raise refuse("unwritable", f"The file was not read: the DWG library {error}.") from None
    except LibraryFailed as error:
        text = f"The file was not read: the DWG library {error}. It may be damaged or cut short."
        raise refuse("unreadable", f"{text} Run RECOVER on it in CAD, or save it as DXF.") from None
    _require_essentials(lost)
    _repair_header(document)
    if object_map is None:
        log.warn(
            "not-read",
            "A DWG in the format of 2007 cannot be tested for damage, nor its entities counted, so some may be "
            "missing. Save it as 2010 or later.",
        )
    return document, converted.dxf, lost


def _require_known_version(data: bytes) -> None:
    if data[:6] not in VERSIONS:
        name = re.sub(rb"[^\w.]", b"", data[:6]).decode()
        text = f"This DWG is of version {name}; R13 to R2018 (AC1012 to AC1032) can be read."
        raise refuse("unreadable", f"{text} In CAD, save it as a 2018 DWG or as DXF.")


def _opened(dxf: bytes) -> Drawing:
    try:
        return open_document(dxf, Log())
    except Refused as refusal:
        raise LibraryFailed(f"made an invalid drawing of it ({refusal.messages[0].text.rstrip('.')})") from None


def _repair_header(document: Drawing) -> None:
    """The library garbles some settings that CAD needs to show the results drawing."""
    header = document.header
    header["$EXTNAMES"], header["$CELWEIGHT"] = 1, -1  # long names are allowed; new lines are by layer
    for layout in document.layouts:  # on paper of no size, LibreCAD prints nothing
        if not any(layout.dxf.limmax):
            layout.dxf.limmax = (420, 297)


def _lost(document: Drawing, converted: Converted, object_map: ObjectMap | None) -> Iterator[LostEntity]:
    block_of = {entity.dxf.handle: block for block in document.blocks for entity in block}
    handles = {
        *block_of,
        *(part.dxf.handle for block in document.blocks for entity in block for part in _parts(entity)),
    }
    met = {
        handle: MapEntry(handle, kind, block) for handle, kind, block, _ in converted.entities if handle not in handles
    }
    layers = {handle: tidy(unescaped(layer)) for handle, _, _, layer in converted.entities}
    counted = (
        {entry.handle: entry for entry in object_map.entities_beyond(handles, converted.classes)} if object_map else {}
    )
    shown = _shown_blocks(document)
    for handle, kind, owner in (met | counted).values():
        if owner in block_of:  # an attribute of an insert, or a vertex of a polyline
            owner = block_of[owner].block_record_handle
        yield LostEntity(kind, handle, layers.get(handle), shown.get(owner))


def _parts(entity: Any) -> list[Any]:
    """Those that are entities of their own in a DWG."""
    if entity.DXFTYPE == "MTEXT" and entity.has_columns:
        return entity.columns.linked_columns
    return entity.attribs if entity.DXFTYPE == "INSERT" else entity.vertices if entity.DXFTYPE == "POLYLINE" else []


def _shown_blocks(document: Drawing) -> dict[str, frozenset[str]]:
    """By handle, model space and each block that it shows, with the layers of the inserts on the way there."""
    space = document.modelspace()
    through: dict[str, frozenset[str]] = {MODEL: frozenset(), space.block_record_handle: frozenset()}
    waiting: list[Any] = [space]
    while waiting:
        outer = waiting.pop()
        inserted = defaultdict(set)
        for insert in outer.query("INSERT"):
            inserted[insert.dxf.name].add(tidy(unescaped(insert.dxf.layer)))
        for name, layers in inserted.items():
            if (block := document.blocks.get(name)) is not None:
                before = through.get(block.block_record_handle, frozenset())
                if (now := before | layers | through[outer.block_record_handle]) != before:
                    through[block.block_record_handle] = now
                    waiting.append(block)
    return through


def _require_essentials(lost: list[LostEntity]) -> None:
    if missing := [each for each in lost if each.kind in ESSENTIAL and each.through is not None]:
        kinds = ", ".join(f"{count} × {kind}" for kind, count in Counter(each.kind for each in missing).items())
        text = f"The DWG library could not read {kinds} (the first has handle {missing[0].handle})."
        remedy = "The file may be damaged: run AUDIT on it in CAD, or save it as DXF."
        raise refuse("unreadable", f"{text} {remedy}", [each.handle for each in missing[:100]])
