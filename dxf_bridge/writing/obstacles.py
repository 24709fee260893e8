"""Roughly where the user's own entities lie, so that results keep clear of them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.document import Drawing
from ezdxf.math import Vec3

from analysis.arrays import Array

from .. import limits
from ..drawing.text import mtext_words, text_anchor

LETTER = 0.85  # average width of a letter, in heights; the user's fonts may not be here to measure


@dataclass(frozen=True, eq=False)
class Obstacles:
    patches: Array  # (k, 4, 3): around text and symbols
    lines: Array  # (k, 2, 3)


def obstacles_in(document: Drawing) -> Obstacles:
    patches, lines = _Measurer(document).gather(document.modelspace())
    return Obstacles(_finite(np.array(patches).reshape(-1, 4, 3)), _finite(np.array(lines).reshape(-1, 2, 3)))


class _Measurer:
    def __init__(self, document: Drawing) -> None:
        self._hidden = {layer.dxf.name.upper() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        self._boxes: dict[str, Array | None] = {}

    def gather(self, entities: Any) -> tuple[list[Any], list[Any]]:
        patches: list[Any] = []
        lines: list[Any] = []
        for entity in entities:
            kind, dxf = entity.dxftype(), entity.dxf
            if not dxf.is_supported("invisible") or dxf.invisible or dxf.layer.upper() in self._hidden:
                continue
            try:
                if kind == "LINE":
                    lines.append((dxf.start.xyz, dxf.end.xyz))
                elif kind == "LWPOLYLINE":
                    points = [point.xyz for point in entity.vertices_in_wcs()]
                    lines += pairwise(points + points[:1] if entity.closed else points)
                elif kind in ("TEXT", "MTEXT"):
                    patches.append(_text_corners(entity))
                elif kind == "DIMENSION" and (block := entity.get_geometry_block()) is not None:
                    texts, strokes = self.gather(e for e in block if e.dxftype() != "DIMENSION")
                    patches += texts
                    lines += strokes
                elif kind == "INSERT":
                    patches += [
                        _text_corners(each) for each in entity.attribs if each.dxf.text and not each.is_invisible
                    ]
                    if (box := self._box(entity.block())) is not None:
                        patches.append([point.xyz for point in entity.matrix44().transform_vertices(map(Vec3, box))])
            except (ArithmeticError, AttributeError, TypeError, ValueError):
                continue  # what cannot be measured is not kept clear of; the analysis has reported what matters
        return patches, lines

    def _box(self, block: Any) -> Array | None:
        """Around a symbol. A block with many lines is more likely the truss itself."""
        if block is not None and block.name not in self._boxes:
            self._boxes[block.name] = None
            patches, lines = self.gather(block) if len(block) < 16 else ([], [])
            if points := [point for shape in (*patches, *lines) for point in shape]:
                (left, bottom, z), (right, top, _) = np.min(points, axis=0), np.max(points, axis=0)
                self._boxes[block.name] = np.array(
                    [(left, bottom, z), (right, bottom, z), (right, top, z), (left, top, z)]
                )
        return None if block is None else self._boxes[block.name]


def _finite(shapes: Array) -> Array:
    return shapes[(np.abs(shapes) < limits.COORDINATE).all(axis=(1, 2))]


def _text_corners(entity: Any) -> list[tuple[float, float, float]]:
    dxf = entity.dxf
    if entity.dxftype() == "MTEXT":
        lines, size = mtext_words(entity.text).lines or [""], dxf.char_height
        wide, high = LETTER * size * max(map(len, lines)), size * (1.67 * len(lines) - 0.67)
        row, column = divmod(dxf.attachment_point - 1, 3)
        left, bottom, axes = -wide * column / 2, high * (row / 2 - 1), entity.ucs()
        corner, along, up = dxf.insert, axes.ux, axes.uy
    else:
        wide, high, ocs = LETTER * dxf.height * dxf.width * len(dxf.text), dxf.height, entity.ocs()
        left, bottom = (
            -wide * {1: 0.5, 2: 1.0, 4: 0.5}.get(dxf.halign, 0.0),
            -high * {2: 0.5, 3: 1.0}.get(dxf.valign, 0.0),
        )
        corner = text_anchor(entity)
        along, up = (ocs.to_wcs(Vec3.from_deg_angle(dxf.rotation + turn)) for turn in (0, 90))
    return [
        (corner + along * (left + x * wide) + up * (bottom + y * high)).xyz for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))
    ]
