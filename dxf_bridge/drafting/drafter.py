"""Drafts a drawing that follows the convention: layers, blocks with prompts, notes and dimensions."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import ezdxf
import numpy as np

from analysis.arrays import Array
from plotting.paper.scene import Lines, polyline
from plotting.paper.symbols import SUPPORTS, arrow

from ..drawing.document import INSUNITS
from ..drawing.text import escaped

Point = Sequence[float] | Array
PROMPTS = {
    "CASE": "Load case, such as DEAD",
    "FIX": "Restrained directions, such as X Y RZ",
    "NAME": "Name",
    "QTY": "How many there are; only printed",
    "PLY": "Plies in each; only printed",
    "ANGLE": "Slope in degrees, if the block is not turned",
    "PROJECTED": "YES for load per projected length",
    "SPACING": "Spacing, if the load is a pressure",
    "FROM": "Load starts this far from the left end",
    "TO": "Load ends this far from the left end",
    "FLANGE": "BOTH if it also stops the member from twisting",
    "DT": "Temperature rise",
    "MISFIT": "Made too long by",
    **{
        f"{prefix}{axis}{suffix}": f"{what} {axis}"
        for axis in "XYZ"
        for prefix, suffix, what in (
            ("F", "", "Force (gravity is negative) along"),
            ("M", "", "Moment about"),
            ("D", "", "Support movement along"),
            ("K", "", "Spring stiffness along"),
            ("KR", "", "Spring moment per radian about"),
            ("W", "", "Line load along"),
            ("W", "2", "Line load at the far end, along"),
        )
    },
}
_SHAFT = arrow(np.array([0.0, 11.0]), np.array([0.0, 0.0]), "load")
_BAND = [
    polyline("load", (-5, 0), (-5, 4), (5, 4), (5, 0)),
    *(polyline("load", (x, 4), (x, 0), (x - 0.5, 1.5)) for x in (-2.5, 0, 2.5)),
]
_RING = np.array([(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 13)])
# Each block's figure in paper millimetres, its attributes, and where their values are written.
BLOCKS: dict[str, tuple[Sequence[Any], str, tuple[float, float]]] = {
    "PIN": (SUPPORTS["PIN"][2], "", (0, 0)),
    "ROLLER": (SUPPORTS["ROLLER"][2], "ANGLE", (4.5, -5)),
    "FIXED": (SUPPORTS["FIXED"][2], "", (0, 0)),
    "SUPPORT": (SUPPORTS["LINK"][2], "FIX KX KY KZ KRX KRY KRZ", (3, -5)),
    "LOAD": (_SHAFT, "CASE FX FY FZ MX MY MZ DX DY DZ", (1.2, 8.5)),
    "LINE-LOAD": (_BAND, "CASE WX WY WZ PROJECTED SPACING WX2 WY2 WZ2 FROM TO DT MISFIT", (-5, 5)),
    **{
        name: ([polyline("load", *(radius * _RING))], "", (0, 0)) for name, radius in (("HINGE", 1.2), ("RELEASE", 0.8))
    },
    **{name: ([polyline("load", (-0.4, 0), (0.4, 0))], "NAME", (1, -3.5)) for name in ("JOINT", "MEMBER")},
    "BRACED": ([polyline("load", (-1, -1), (1, 1)), polyline("load", (-1, 1), (1, -1))], "FLANGE", (1.5, 1.5)),
    "MARK": ([polyline("load", (-0.4, 0), (0.4, 0))], "NAME QTY PLY", (1, -3.5)),
}
COLOURS = {"SUPPORTS": 3, "ANALYSIS": 7, "DIMS": 8, "LEGEND": 7}
TEXT = 2.5
DIMENSIONS = {"dimtxt": TEXT, "dimtsz": 0.9, "dimasz": 0.9, "dimexe": 1.2, "dimexo": 1.0, "dimgap": 1.0}


def number(value: float) -> str:
    return f"{value + 0.0:.15g}"


def pairs_text(values: Mapping[str, object]) -> str:
    return " ".join(f"{key}={value}" for key, value in values.items())


class Drafter:
    """`size` is the drawing units in a millimetre of paper."""

    def __init__(self, length_unit: str | None, size: float) -> None:
        self.document = ezdxf.new(
            "R2010", units=next((code for code, name in INSUNITS.items() if name == length_unit), 0)
        )
        self.document.styles.get("Standard").dxf.font = "arial.ttf"
        for key, paper in DIMENSIONS.items():  # LibreCAD sizes every dimension from the header
            self.document.header[f"${key.upper()}"] = paper * size
        self.space, self.size = self.document.modelspace(), size
        self._notes: list[tuple[str, str]] = []
        self._points: list[tuple[float, ...]] = []
        self._stacked: Counter[tuple[object, ...]] = Counter()

    def layer(self, name: str) -> dict[str, Any]:
        if name not in self.document.layers:
            is_member = name not in COLOURS and not name.startswith("LOAD")
            self.document.layers.add(
                name, color=COLOURS.get(name, 7 if is_member else 1), lineweight=35 if is_member else 18
            )
        return {"layer": name}

    def member(self, layer: str, start: Point, end: Point) -> None:
        self.space.add_line(tuple(start), tuple(end), self.layer(layer))
        self._points += [(*start, 0.0)[:3], (*end, 0.0)[:3]]

    def path(self, layer: str, start: Point, end: Point) -> None:
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=4, lineweight=18)
        self.space.add_line(tuple(start), tuple(end), {"layer": layer})

    def face(self, layer: str, corners: Iterable[Point]) -> None:
        self.space.add_3dface([tuple(corner) for corner in corners], self.layer(layer))

    def note(self, text: str, layer: str = "ANALYSIS") -> None:
        """One that needs no position; they are listed under the drawing."""
        self._notes.append((text, layer))

    def text(self, text: str, at: Point, layer: str, height: float = TEXT) -> None:
        self.space.add_text(
            escaped(text), height=height * self.size, dxfattribs=self.layer(layer) | {"insert": tuple(at)}
        )

    def define(self, name: str) -> None:
        if name in self.document.blocks:
            return
        block, (parts, tags, (x, y)) = self.document.blocks.new(name), BLOCKS[name]
        for part in parts:
            if isinstance(part, Lines):
                for points in (part.points * self.size).tolist():
                    block.add_lwpolyline(points)
            elif hasattr(part, "radius"):
                block.add_circle((part.x * self.size, part.y * self.size), part.radius * self.size)
            else:
                block.add_lwpolyline((part.points * self.size).tolist(), close=True)
        for row, tag in enumerate(tags.split()):
            place = (x * self.size, (y + 3.5 * row * np.sign(y)) * self.size)
            block.add_attdef(tag, place, "", height=TEXT * self.size, dxfattribs={"prompt": PROMPTS[tag]})

    def block(
        self, name: str, at: Point, layer: str, values: Mapping[str, str] | None = None, rotation: float = 0.0
    ) -> None:
        self.define(name)
        place, values = np.array((*at, 0.0)[:3]), values or {}
        insert = self.space.add_blockref(name, tuple(place), self.layer(layer) | {"rotation": rotation})
        _, tags, (x, y) = BLOCKS[name]
        for tag in (tag for tag in tags.split() if tag in values or tag in ("FX", "FY", "FZ")):
            shown = tag in values and tag not in ("CASE", "PROJECTED")
            row = self._stacked[key := (name, *place.tolist())]
            if shown:
                self._stacked[key] += 1
            offset = np.array([x, y + 3.5 * row * np.sign(y), 0]) * self.size
            looks = {"layer": layer, "height": TEXT * self.size, "flags": int(tag in values and not shown)}
            insert.add_attrib(tag, escaped(values.get(tag, "")), tuple(place + offset), looks)

    def finish(self, heading: str = "") -> ezdxf.document.Drawing:
        """Adds the overall dimensions of a drawing in the XY plane, and the list of notes."""
        low, high, size = np.min(self._points, axis=0), np.max(self._points, axis=0), self.size
        if low[2] == high[2] == 0:
            looks = {key: paper * size for key, paper in DIMENSIONS.items()}
            self.document.dimstyles.new(
                "DRAFTED", looks | {"dimtad": 1, "dimdec": 3, "dimzin": 8, "dimdsep": ord("."), "dimtih": 0}
            )
            for axis, reach in ((0, 30), (1, 26)):
                far, base = np.where(np.arange(2) == axis, high[:2], low[:2]), low[:2] - reach * size
                if high[axis] > low[axis]:
                    start, end = (point - 22 * size * np.eye(2)[1 - axis] for point in (low[:2], far))
                    self.space.add_linear_dim(
                        tuple(base),
                        tuple(start),
                        tuple(end),
                        angle=90 * axis,
                        dimstyle="DRAFTED",
                        dxfattribs=self.layer("DIMS"),
                    ).render()
        y = low[1] - 42 * size
        if heading:
            self.text(heading, (low[0], y, low[2]), "LEGEND", 3.5)
        for text, layer in self._notes:
            self.text(text, (low[0], y := y - 5 * size, low[2]), layer)
        top = high[1] + 30 * size
        self.document.set_modelspace_vport(
            1.15 * max(top - y, (high[0] - low[0] + 60 * size) / 1.5), ((low[0] + high[0]) / 2, (top + y) / 2)
        )
        return self.document
