"""A drawing of ours, or a model, as DWG. It is read back and compared before it is given out."""

from collections.abc import Iterator
from itertools import zip_longest
from math import isclose
from typing import Any

from ezdxf.document import Drawing
from ezdxf.math import Vec3

from ...drafting.model import drafted
from ...drawing.document import dxf_bytes, open_document
from ...messages import Log, Refused, refuse
from ...project import Project
from ..dxf import left_out as left_out
from .child import LibraryFailed, to_dwg_and_back
from .object_map import ObjectMap
from .sections import DamagedDwg

OLDEST = "AC1024"  # R2010: the library writes no R2007, and older files are not Unicode
# What places an entity, what it says, and whether it shows.
COMPARED = (
    "layer", "color", "invisible", "extrusion", "start", "end", "center", "radius", "start_angle", "end_angle",
    "location", "insert", "tag", "height", "char_height", "halign", "valign", "attachment_point",
    "name", "xscale", "yscale", "zscale", "vtx0", "vtx1", "vtx2", "vtx3", "defpoint", "defpoint2", "defpoint3",
    "elevation",
)  # fmt: skip


def dwg_of_dxf(data: bytes) -> bytes:
    return dwg_bytes(open_document(data, Log()))


def dwg_bytes(document: Drawing) -> bytes:
    _make_convertible(document)
    try:
        # DXF spells a caret with a space after it. The library adds that space, but never takes it away.
        made = to_dwg_and_back(dxf_bytes(document).replace(b"^ ", b"^"))
        ObjectMap(made.dwg)
        again = open_document(made.dxf, Log())
    except LibraryFailed as error:
        raise _not_written(f"the DWG library {error}") from None
    except (DamagedDwg, Refused) as error:
        raise _not_written(f"it could not be read back ({error})") from None
    if difference := first_difference(document, again):
        raise _not_written(f"it read back differently, at {difference}")
    return made.dwg


def _not_written(why: str) -> Refused:
    return refuse("unwritable", f"No DWG was written: {why}.")


def _make_convertible(document: Drawing) -> None:
    """The library is stricter than CAD about two things that ezdxf leaves."""
    document.dxfversion = max(document.dxfversion, OLDEST)
    if document.header.get("$DIMSTYLE", "") not in document.dimstyles:
        document.header["$DIMSTYLE"] = "Standard"
    for block in document.blocks:
        for entity in block.query("INSERT POLYLINE"):
            for part in entity.all_sub_entities():  # type: ignore[attr-defined]
                part.dxf.owner = entity.dxf.handle


def first_difference(ours: Drawing, theirs: Drawing) -> str | None:
    if ours.units != theirs.units:
        return "its unit of length"
    for layer in ours.layers:
        if layer.dxf.name not in theirs.layers or _look(layer) != _look(theirs.layers.get(layer.dxf.name)):
            return f"layer {layer.dxf.name}"
    for block in ours.blocks:
        other = theirs.blocks.get(block.name)
        for mine, read in zip_longest(block, () if other is None else other):
            if mine is None or read is None or not _alike(list(_facts(mine)), list(_facts(read))):
                return f"a {(read if mine is None else mine).dxftype()} in {block.name}"
    return None


def _look(layer: Any) -> tuple[object, ...]:
    return layer.is_off(), layer.is_frozen(), layer.color


def _facts(entity: Any) -> Iterator[Any]:
    kind, dxf = entity.dxftype(), entity.dxf
    yield kind
    for name in filter(dxf.is_supported, COMPARED):
        if (kind, name) == ("VERTEX", "color"):  # it is drawn in that of its polyline
            continue
        value = dxf.get_default(name) or 0
        yield from value.xyz if isinstance(value, Vec3) else [value]
    if kind == "MTEXT":  # it has two ways to say how it is turned
        yield entity.text.replace("^ ", "^")
        yield from entity.get_text_direction().normalize().xyz
    elif dxf.is_supported("rotation"):
        yield from Vec3.from_deg_angle(dxf.get_default("rotation") or 0).xyz
    if kind != "MTEXT" and dxf.is_supported("text"):
        yield dxf.get("text", "").replace("^ ", "^")
    if kind == "LWPOLYLINE":
        yield entity.closed
        yield from (float(value) for point in entity.get_points() for value in point)
    elif kind == "LEADER":
        yield from (value for point in entity.vertices for value in Vec3(point).xyz)
    elif kind in ("INSERT", "POLYLINE"):
        for part in entity.attribs if kind == "INSERT" else entity.vertices:
            yield from _facts(part)


def _alike(ours: list[Any], theirs: list[Any]) -> bool:
    """Angles go through radians, so they come back rounded."""
    return len(ours) == len(theirs) and all(
        a == b or (str not in (type(a), type(b)) and isclose(a, b, rel_tol=1e-12, abs_tol=1e-9))
        for a, b in zip(ours, theirs, strict=True)
    )


def write(project: Project) -> bytes:
    return dwg_bytes(drafted(project))
