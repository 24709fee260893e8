"""Walks model space, opening blocks, and sorts what it finds into the visible and the hidden."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from ezdxf.document import Drawing
from ezdxf.math import X_AXIS, Y_AXIS, Matrix44, Vec3
from ezdxf.path import from_hatch

from .. import limits
from ..messages import Log, Place, Refused, refuse
from ..notes.grammar import kind_of_block
from ..notes.kinds import BY_WHOLE_NAME, KEYS, PICKS
from ..notes.vocabulary import Vocabulary, is_our_layer
from ..text_files import tidy
from .blocks import attributes, is_attached_overlay, is_redrawn, real_block, struck_out
from .content import BlockReference, Content, DrawnEntity
from .shapes import curve_points, mesh_faces, polyline_parts, straight_pieces
from .text import Words, mtext_words, text_anchor, text_words, unescaped

NO_WORDS = Words([], "")
ANYWHERE = ("PIN", "ROLLER", "FIXED", "SUPPORT", "LOAD")  # blocks of exactly these names count on any layer


class _LayerState(NamedTuple):
    name: str  # its one spelling
    off: bool
    frozen: bool


@dataclass(frozen=True)
class _Within:
    """What an entity takes from the inserts around it."""

    matrix: Matrix44 | None = None
    layer: str = "0"
    handle: str = ""
    hidden: bool = False


class Survey:
    """What is `shown`, what is `hidden` (off, frozen or invisible), and the layers."""

    def __init__(self, document: Drawing, vocabulary: Vocabulary, flatten: bool) -> None:
        self.shown, self.hidden, self.log = Content(), Content(), Log()
        self._vocabulary, self._flatten = vocabulary, flatten
        self._table = {layer.dxf.name.upper(): layer for layer in document.layers}
        self._states: dict[str, _LayerState] = {}
        self._walk(document.modelspace(), _Within())
        _require_finite(self.shown)
        # Those in the table, and any others that entities are on.
        states = [*(self._state(layer.dxf.name) for layer in self._table.values()), *self._states.values()]
        self.layers = [name for name in dict.fromkeys(state.name for state in states) if not is_our_layer(name)]

    def _state(self, raw: str) -> _LayerState:
        if raw not in self._states:
            if (layer := self._table.get(raw.upper())) is not None:
                self._states[raw] = _LayerState(tidy(unescaped(layer.dxf.name)), layer.is_off(), layer.is_frozen())
            else:
                self._states[raw] = self._states.setdefault(
                    raw.upper(), _LayerState(tidy(unescaped(raw)), False, False)
                )
        return self._states[raw]

    def _walk(self, entities: Iterable[Any], within: _Within) -> None:
        for entity in entities:
            kind = entity.dxftype()
            try:
                drawn = entity.dxf.is_supported("invisible")
                raw = entity.dxf.layer if drawn else entity.graphic_properties().get("layer", "0")
                layer, off, frozen = self._state(raw := within.layer if raw == "0" else raw)
                if is_our_layer(layer):
                    continue
                unseen = within.hidden or frozen or bool(drawn and entity.dxf.invisible)
                content, handle = self.hidden if unseen or off else self.shown, within.handle or entity.dxf.handle
                if kind == "LINE":
                    self._add_line(content, self._world(within, entity.dxf.start, entity.dxf.end), layer, handle)
                elif kind == "INSERT":
                    self._open(entity, content, _Within(within.matrix, raw, handle, unseen))
                else:
                    self._add(entity, content, within, layer, handle)
            except (Refused, MemoryError):
                raise
            except Exception as error:  # ezdxf meets bad geometry only when asked for it
                text = (
                    f"The {kind} with handle {entity.dxf.handle} is damaged ({type(error).__name__}). "
                    "Audit the file in CAD."
                )
                raise refuse("unreadable", text, [entity.dxf.handle]) from None

    def _world(self, within: _Within, *points: Any) -> tuple[Place, ...]:
        moved = within.matrix.transform_vertices(points) if within.matrix else points
        return tuple([(p.x, p.y, 0.0 if self._flatten else p.z) for p in moved])

    @staticmethod
    def _add_line(content: Content, ends: tuple[Place, ...], layer: str, handle: str) -> None:
        content.ends += ends
        content.line_layers.append(layer)
        content.line_handles.append(handle)

    def _add(self, entity: Any, content: Content, within: _Within, layer: str, handle: str) -> None:
        kind, dxf = entity.dxftype(), entity.dxf

        def item(points: Iterable[Any], words: Words = NO_WORDS, kind: str = kind) -> DrawnEntity:
            places = self._world(within, *points)
            return DrawnEntity(kind, layer, handle, places, tuple(words.lines), len(content.line_layers), words.struck)

        if kind == "LWPOLYLINE" or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
            corners, bulges, widths = polyline_parts(entity)
            if entity.is_closed and corners:
                corners.append(corners[0])
            if len(corners) > 3 and corners[0].isclose(corners[-1], rel_tol=1e-14):
                content.faces.append(item(corners[:-1], kind="curved POLYLINE" if any(bulges) else "POLYLINE"))
            for (start, end), bulge, (first, last) in zip(pairwise(corners), bulges, widths, strict=False):
                if abs(bulge) > 1e-9:
                    content.curves.append(item([start, start.lerp(end), end], kind="curved piece of a polyline"))
                    continue
                self._add_line(content, self._world(within, start, end), layer, handle)
                if bool(first) != bool(last):  # tapered to a point
                    content.solids.append(item([end, start] if first else [start, end], kind="taper"))
        elif kind in ("POLYLINE", "MESH"):
            content.faces += [item(corners, kind="mesh") for corners in mesh_faces(entity)]
        elif kind == "SPLINE" and (corners := straight_pieces(entity)):
            for start, end in pairwise(corners):
                self._add_line(content, self._world(within, start, end), layer, handle)
        elif kind in ("ARC", "ELLIPSE", "SPLINE", "HELIX"):
            if points := curve_points(entity):
                content.curves.append(item([points[0], points[len(points) // 2], points[-1]]))
        elif kind == "POINT":
            content.marks.append(item([dxf.location]))
        elif kind == "CIRCLE":
            content.marks.append(item([entity.ocs().to_wcs(dxf.center)]))
        elif kind == "TEXT":
            if any(words := text_words(dxf.text)):
                content.texts.append(item([text_anchor(entity)], words))
        elif kind == "MTEXT":
            if any(words := mtext_words(entity.all_columns_raw_content() if entity.has_columns else entity.text)):
                content.texts.append(item([dxf.insert], words))
        elif kind == "3DFACE":
            content.faces.append(item(dict.fromkeys(entity.wcs_vertices())))
        elif kind in ("SOLID", "TRACE"):
            content.solids.append(item(dict.fromkeys(entity.wcs_vertices())))
        elif kind == "HATCH" and self._vocabulary.is_load_layer(layer):  # a filled arrowhead
            content.solids += [
                item(dict.fromkeys(p.round(9) for p in path.control_vertices()))
                for path in from_hatch(entity)
                if len(path)
            ]
        elif kind == "LEADER" and len(entity.vertices) > 1:
            content.leaders.append(item(map(Vec3, entity.vertices)))
        elif kind in ("MULTILEADER", "MLEADER"):
            context = entity.context
            label = mtext_words(context.mtext.default_content) if context.mtext else NO_WORDS
            for leader in context.leaders:
                content.leaders += [
                    item([*line.vertices, leader.last_leader_point], label) for line in leader.lines if line.vertices
                ]
        else:
            content.others.append(item([]))

    def _open(self, insert: Any, content: Content, within: _Within) -> None:
        block, layer = insert.block(), self._state(within.layer).name
        at = self._world(within, insert.ocs().to_wcs(insert.dxf.insert))[0]
        if block is None or block.block.is_xref or block.block.is_xref_overlay:
            if content is self.shown and not is_attached_overlay(block):
                what = (
                    "has no definition"
                    if block is None
                    else "is an external reference; bind it if it holds members or notes"
                )
                self.log.warn("not-read", f"Block {insert.dxf.name} was not read: it {what}.", at, [within.handle])
            return
        real = real_block(block)
        name, words = unescaped(real.name), self._vocabulary
        named, pairs = kind_of_block(name, words), attributes(insert, block)
        if named in BY_WHOLE_NAME and named not in ("RELEASE", "BRACED") and not _has_a_key(named, pairs):
            named = None
        is_note = words.ours(name) in ANYWHERE or bool(named and words.is_note_layer(layer))
        if (
            not is_note
            and insert.has_extension_dict
            and "ACAD_FILTER" in insert.get_extension_dict()
            and content is self.shown
        ):
            self.log.warn(
                "not-read", f"Block {name} is clipped; the clip was not read, so all of it counts.", at, [within.handle]
            )
        if is_note and content is self.shown and (unseen := attributes(insert, block, hidden=True)):
            text = f"Block {name}: left out as part of a hidden state: {', '.join(map('='.join, unseen))}."
            self.log.warn("hidden", text, at, [within.handle], local=True)
        redrawn = named in ("ROLLER", "SUPPORT") and is_redrawn(block, real)
        for cell in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = cell.matrix44() * within.matrix if within.matrix else cell.matrix44()
            if named or pairs:
                at = self._world(within, cell.ocs().to_wcs(cell.dxf.insert))[0]
                x, y = matrix.transform_direction(X_AXIS), matrix.transform_direction(Y_AXIS)
                content.blocks.append(
                    BlockReference(
                        name=name,
                        layer=layer,
                        handle=within.handle,
                        at=at,
                        attributes=pairs,
                        axes=(y.xyz, x.cross(y).xyz),
                        is_note=is_note,
                        redrawn=redrawn,
                        struck=struck_out(insert),
                    )
                )
            if not is_note:
                self._walk((e for e in block if e.DXFTYPE != "ATTDEF"), replace(within, matrix=matrix))


def _require_finite(shown: Content) -> None:
    wrong = np.flatnonzero(~(np.abs(shown.lines) < limits.COORDINATE).all(axis=(1, 2)))
    found = [(shown.line_layers[line], shown.line_handles[line]) for line in wrong]
    places: list[tuple[DrawnEntity | BlockReference, tuple[Place, ...]]] = [
        *((item, item.points) for item in shown.items),
        *((block, (block.at, *block.axes)) for block in shown.blocks),
    ]
    found += [
        (it.layer, it.handle) for it, points in places if not all(abs(v) < limits.COORDINATE for p in points for v in p)
    ]
    if found:
        text = (
            f"An entity on layer {found[0][0]} (handle {found[0][1]}) has a coordinate that is not finite, "
            "or beyond 1e15."
        )
        raise refuse("not-finite", f"{text} Delete or redraw it.", [handle for _, handle in found[:100]])


def _has_a_key(kind: str, pairs: Iterable[tuple[str, str]]) -> bool:
    return any(tag.upper() in {*KEYS[kind]} - {"NAME", "CASE", *PICKS} for tag, _ in pairs)
