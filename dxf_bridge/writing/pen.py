"""Draws a scene's items as native DXF entities, with the layers, styles and blocks that they need."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from ezdxf.document import Drawing
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS
from ezdxf.math import OCS, Vec3

from analysis.arrays import Array
from plotting.paper.scene import Circle, Dimension, Item, Lines, Shape, Symbol, Text
from plotting.paper.style import LABEL, PENS

from ..drawing.text import escaped
from .tags import STYLE, WIDTH_FACTOR, Appearance, Point, Tags


class _Plane(NamedTuple):
    normal: Array
    ocs: Array  # (3, 3): the axes that CAD gives an entity with that normal
    x_axis: tuple[float, float]  # the paper's, along the first two of them


@lru_cache(maxsize=64)
def _plane(right: Point, up: Point) -> _Plane:
    """Thousands of labels, each at its own depth, face the same way."""
    normal = np.cross(right, up) + 0.0
    ocs = OCS(Vec3(normal))
    axes = np.array([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz])
    x, y, _ = (axes @ right).tolist()
    return _Plane(normal, axes, (x, y))


@dataclass(frozen=True, eq=False)
class PaperPlane:
    """Where a scene's paper lies in the drawing."""

    origin: Array
    axes: Array  # (2, 3)
    size: float  # drawing units per paper mm

    def world(self, points: Any) -> Array:
        return self.origin + np.asarray(points) @ self.axes * self.size

    def shifted(self, x: float, y: float, depth: float = 0.0) -> "PaperPlane":
        return PaperPlane(self.world((x, y)) + depth * self.normal, self.axes, self.size)

    def local(self, x: float, y: float) -> Point:
        """In the object coordinates of an entity that faces the viewer."""
        (u, v, depth), (cos, sin) = self._local_origin, self._plane.x_axis
        return float(u + (x * cos - y * sin) * self.size), float(v + (x * sin + y * cos) * self.size), depth

    @cached_property
    def _local_origin(self) -> Point:
        return tuple((self._plane.ocs @ self.origin).tolist())

    @cached_property
    def _plane(self) -> _Plane:
        return _plane(*map(tuple, self.axes.tolist()))

    @property
    def normal(self) -> Array:
        return self._plane.normal

    @property
    def turn(self) -> float:
        x, y = self._plane.x_axis
        return math.degrees(math.atan2(y, x))

    @cached_property
    def extrusion(self) -> Point | None:
        """None for paper that lies flat, as an entity does by default."""
        return None if self.normal[2] > 1 - 1e-12 else tuple(self.normal.tolist())


def flat(size: float = 1.0, x: float = 0.0, y: float = 0.0, z: float = 0.0) -> PaperPlane:
    return PaperPlane(np.array([x, y, z]), np.eye(3)[:2], size)


DASHED = "DASHED"  # LibreCAD knows a linetype only by its standard name


class EntityWriter:
    def __init__(self, document: Drawing) -> None:
        self.document, self.modern = document, document.dxfversion > "AC1009"
        self._known: dict[tuple[str, str, float, bool], Appearance] = {}
        if STYLE not in document.styles:
            document.styles.add(STYLE, font="arial.ttf", dxfattribs={"width": WIDTH_FACTOR})

    def layer(self, name: str, role: str, frozen: bool = False) -> str:
        if name not in self.document.layers:
            layer = self.document.layers.add(name, color=PENS[role].aci)
            if frozen:
                layer.freeze()
        return name

    def draw(self, tags: Tags, items: Iterable[Item], frame: PaperPlane, layer_of: Callable[[str], str]) -> None:
        for item in items:
            appearance = self._appearance(
                item.role, layer_of(item.role), frame, dashed=isinstance(item, (Lines, Shape))
            )
            if isinstance(item, Text):
                self._text(tags, item, frame, appearance)
            elif isinstance(item, Lines):
                self._lines(tags, frame.world(item.points), appearance)
            elif isinstance(item, Circle):
                tags.circle(appearance, frame.local(item.x, item.y), item.radius * frame.size, frame.extrusion)
            elif isinstance(item, Symbol):
                self._symbol(tags, item, frame, appearance)
            elif isinstance(item, Dimension):
                self._dimension(tags, item, frame, appearance)
            elif item.fill == "solid" and len(item.points) <= 4:
                tags.solid(appearance, [frame.local(x, y) for x, y in item.points.tolist()], frame.extrusion)
            elif item.fill != "tint":
                self._lines(tags, frame.world(np.vstack([item.points, item.points[:1]]))[None], appearance)

    def lines(self, tags: Tags, points: Array, role: str, layer: str, frame: PaperPlane) -> None:
        """Polylines that are already in the world."""
        self._lines(tags, points, self._appearance(role, layer, frame, dashed=True))

    def _appearance(self, role: str, layer: str, frame: PaperPlane, dashed: bool) -> Appearance:
        if (key := (role, layer, frame.size, dashed)) not in self._known:
            self._known[key] = Appearance(self._attributes(role, layer, frame, dashed))
        return self._known[key]

    def _attributes(self, role: str, layer: str, frame: PaperPlane, dashed: bool) -> dict[str, Any]:
        pen = PENS[role]
        appearance: dict[str, Any] = {"layer": layer}
        if layer != "0" and self.document.layers.get(layer).color != pen.aci:
            appearance["color"] = pen.aci
        if self.modern and dashed:
            appearance["lineweight"] = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * pen.weight))
        if dashed and pen.dashes:
            period = 3 * frame.size / (self.document.header.get("$LTSCALE", 1.0) or 1.0)
            if DASHED not in self.document.linetypes:
                self.document.linetypes.add(DASHED, [period, period * 2 / 3, -period / 3], description="Dashed")
            own = sum(self.document.linetypes.get(DASHED).simplified_line_pattern()) or period
            appearance["linetype"] = DASHED
            if self.modern and period != own:
                appearance["ltscale"] = period / own
        return appearance

    def _lines(self, tags: Tags, polylines: Array, appearance: Appearance) -> None:
        for points in polylines.tolist():
            if len(points) == 2:
                tags.line(appearance, *points)
            else:
                tags.polyline(appearance, points)

    def _text(self, tags: Tags, text: Text, frame: PaperPlane, appearance: Appearance) -> None:
        start, anchor = frame.local(*text.start), frame.local(text.x, text.y)
        height, angle = text.height * frame.size, text.angle + frame.turn
        align = ("left", "center", "right").index(text.align)
        tags.text(appearance, escaped(text.text), start, anchor, height, angle, align, frame.extrusion)

    def _symbol(self, tags: Tags, symbol: Symbol, frame: PaperPlane, appearance: Appearance) -> None:
        if (name := f"RESULT-{symbol.name}") not in self.document.blocks:
            self.draw(Tags(self.document.blocks.new(name)), symbol.parts, flat(), lambda _: "0")
        place = {"name": name, "insert": frame.local(symbol.x, symbol.y), "rotation": symbol.angle + frame.turn}
        size = dict.fromkeys(("xscale", "yscale", "zscale"), frame.size)
        facing = {"extrusion": frame.extrusion} if frame.extrusion else {}
        tags.other("INSERT", appearance.attributes | place | size | facing)

    def _dimension(self, tags: Tags, dimension: Dimension, frame: PaperPlane, appearance: Appearance) -> None:
        """Its picture is the scene's own, so it matches the PDF until CAD redraws it."""
        if (style := f"RESULT-{frame.size:.6g}".replace(".", "_").replace("+", "")) not in self.document.dimstyles:
            sizes = {"dimtxt": LABEL, "dimtsz": 0.9, "dimexe": 1.2, "dimexo": 0.0, "dimgap": 1.0, "dimdle": 1.0}
            sizes["dimasz"] = 0.9  # LibreCAD runs the line on by this where it thinks that arrows would not fit
            attributes = {
                "dimtad": 1,
                "dimscale": 1.0,
                "dimtih": 0,
                "dimtoh": 0,
                **{k: v * frame.size for k, v in sizes.items()},
            }
            if not any(block.name.upper().startswith("*D") for block in self.document.blocks):
                # LibreCAD sizes every dimension from the header, which is ours to set only if the drawing has none.
                for key, value in sizes.items():
                    self.document.header[f"${key.upper()}"] = value * frame.size
            self.document.dimstyles.new(style, attributes | ({"dimtxsty": STYLE} if self.modern else {}))
        picture = self.document.blocks.new_anonymous_block(type_char="D")
        self.draw(Tags(picture), (dimension.strokes, dimension.label), frame, lambda _: appearance.attributes["layer"])
        label = dimension.label
        points = frame.world([dimension.line, dimension.start, dimension.end, (label.x, label.y)]).tolist()
        places = dict(zip(("defpoint", "defpoint2", "defpoint3", "text_midpoint"), points, strict=True))
        kind = {
            "dimtype": 32 if self.modern else 0,
            "dimstyle": style,
            "geometry": picture.name,
            "angle": dimension.angle,
        }
        tags.other("DIMENSION", appearance.attributes | places | kind | {"text": label.text})
