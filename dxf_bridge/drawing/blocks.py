"""Block references: their real names, their attributes, and how much they open into."""

from typing import Any

from ezdxf.document import Drawing

from .. import limits
from ..messages import refuse
from .text import Words, mtext_words, text_words, unescaped


def require_within_limits(document: Drawing) -> None:
    """Counts without opening anything, so that a runaway array is refused at once."""
    known: dict[str, tuple[int, int]] = {}

    def measure(layout: Any, path: tuple[str, ...]) -> tuple[int, int]:
        count, depth = len(layout), 0
        for entity in layout:
            if entity.DXFTYPE == "LWPOLYLINE":
                count += len(entity)
            elif entity.DXFTYPE in ("POLYLINE", "MESH"):
                count += len(entity.vertices)
            elif entity.DXFTYPE == "INSERT" and (block := entity.block()) is not None:
                if block.name in path:
                    raise refuse("limit", f"Block {block.name} contains itself.", [entity.dxf.handle])
                if block.name not in known and len(path) < limits.BLOCK_DEPTH:
                    known[block.name] = measure(block, (*path, block.name))
                inner, below = known.get(block.name, (0, 0))
                count, depth = count + max(inner, 1) * max(entity.mcount, 1), max(depth, below + 1)
                if len(path) + depth > limits.BLOCK_DEPTH:
                    raise refuse(
                        "limit", f"Blocks are nested more than {limits.BLOCK_DEPTH} deep, at block {block.name}."
                    )
        return count, depth

    if (count := measure(document.modelspace(), ())[0]) > limits.ENTITIES:
        raise refuse(
            "limit", f"With its blocks opened the drawing has {count:,} entities; the limit is {limits.ENTITIES:,}."
        )


def real_block(block: Any) -> Any:
    """An edited dynamic block is anonymous, and points at the real one."""
    record = block.block_record
    if block.name.startswith("*") and record.has_xdata("AcDbBlockRepBTag"):
        for code, value in record.get_xdata("AcDbBlockRepBTag"):
            if (
                code == 1005
                and (real := block.doc.entitydb.get(value)) is not None
                and real.dxftype() == "BLOCK_RECORD"
            ):
                return real.block_layout
    return block


def is_attached_overlay(block: Any) -> bool:
    """Our own results, as an external reference."""
    is_attached = block is not None and (block.block.is_xref or block.block.is_xref_overlay)
    return is_attached and block.block.dxf.get("xref_path", "").lower().endswith((".overlay.dxf", ".overlay.dwg"))


def is_redrawn(block: Any, real: Any) -> bool:
    """A dynamic rotation is baked into the block's lines, while the insert still says 0."""

    def directions(layout: Any) -> set[int]:
        shapes = [part for e in layout for part in (e.virtual_entities() if e.DXFTYPE == "LWPOLYLINE" else [e])]
        return {round((e.dxf.end - e.dxf.start).angle_deg) % 180 for e in shapes if e.DXFTYPE == "LINE"}

    return block is not real and not directions(block) <= directions(real)


def attributes(insert: Any, block: Any, hidden: bool = False) -> list[tuple[str, str]]:
    """Those that are filled in. Constant ones exist only in the definition.

    `hidden` picks those of a dynamic block's other states. An attribute that is merely not displayed is not hidden.
    """
    given = {attribute.dxf.tag for attribute in insert.attribs}
    constant = [each for each in block.attdefs() if each.is_const and each.dxf.tag not in given]
    pairs = [
        (unescaped(each.dxf.get("tag", "")), " ".join(_words(each).lines))
        for each in (*insert.attribs, *constant)
        if bool(each.dxf.invisible) == hidden
    ]
    return [(tag, value) for tag, value in pairs if value]


def struck_out(insert: Any) -> str:
    return " ".join(filter(None, (_words(each).struck for each in insert.attribs)))


def _words(attribute: Any) -> Words:
    if attribute.has_embedded_mtext_entity:
        return mtext_words(attribute.virtual_mtext_entity().text)
    return text_words(attribute.dxf.text)
