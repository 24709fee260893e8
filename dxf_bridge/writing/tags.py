"""Lines, text, circles and solids, written directly as the tags of a DXF file: a group code, then its value.

Results run to tens of thousands of these. To make an ezdxf entity of each, and then to save it, took ten times as long.
They are there once the drawing is saved; until then it cannot be searched for them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ezdxf.entities import DXFGraphic

Point = tuple[float, float, float]
STYLE = "RESULT-TEXT"
WIDTH_FACTOR = 0.85  # at which Arial is no wider than the lettering that was measured
CODES = {"layer": 8, "linetype": 6, "color": 62, "lineweight": 370, "ltscale": 48}


@dataclass(eq=False)
class Appearance:
    attributes: dict[str, Any]  # by ezdxf's names for them
    tags: str = field(init=False)

    def __post_init__(self) -> None:
        given = self.attributes
        self.tags = "".join(f"{code:3}\n{given[name]}\n" for name, code in CODES.items() if name in given)

    def only(self, *names: str) -> "Appearance":
        return Appearance({name: value for name, value in self.attributes.items() if name in names})


class _RawTags(DXFGraphic):
    """Keeps the place of a run of entities among those of a layout or block. It is on the layer of the first."""

    DXFTYPE = "DXF_BRIDGE_TAGS"

    def __init__(self) -> None:
        super().__init__()
        self.tags: list[str] = []

    def export_dxf(self, tagwriter: Any) -> None:
        tagwriter.write_str("".join(self.tags))


class Tags:
    """Adds entities at the end of one layout or block."""

    def __init__(self, layout: Any) -> None:
        document = layout.doc
        self.layout, self._next_handle = layout, document.entitydb.next_handle
        self._modern = document.dxfversion > "AC1009"
        self._has_handles = self._modern or bool(document.header.get("$HANDLING", 0))
        self._owner, self._space = layout.block_record_handle, " 67\n1\n" if layout.is_any_paperspace else ""
        self._run: list[str] | None = None

    def other(self, kind: str, attributes: dict[str, Any]) -> None:
        """Any other kind of entity is left to ezdxf."""
        self.layout.new_entity(kind, attributes)
        self._run = None

    def line(self, appearance: Appearance, start: Point, end: Point) -> None:
        self._add("LINE", appearance, f"{self._part('AcDbLine')}{_point(0, start)}{_point(1, end)}")

    def polyline(self, appearance: Appearance, points: Sequence[Point]) -> None:
        if self._modern and len(levels := {z for _, _, z in points}) == 1:
            level = f" 38\n{z}\n" if (z := levels.pop()) else ""
            corners = "".join([f" 10\n{x}\n 20\n{y}\n" for x, y, _ in points])
            self._add("LWPOLYLINE", appearance, f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n0\n{level}{corners}")
            return
        whole = self._add(
            "POLYLINE", appearance, f"{self._part('AcDb3dPolyline')} 66\n1\n{_point(0, (0.0, 0.0, 0.0))} 70\n8\n"
        )
        of_corners, parts = (
            appearance.only("layer", "linetype"),
            self._part("AcDbVertex") + self._part("AcDb3dPolylineVertex"),
        )
        for x, y, z in points:
            self._add("VERTEX", of_corners, f"{parts} 10\n{x}\n 20\n{y}\n 30\n{z}\n 70\n32\n")
        self._add("SEQEND", appearance.only("layer"), "", whole)

    def circle(self, appearance: Appearance, centre: Point, radius: float, extrusion: Point | None) -> None:
        self._add(
            "CIRCLE", appearance, f"{self._part('AcDbCircle')}{_point(0, centre)} 40\n{radius}\n{_facing(extrusion)}"
        )

    def solid(self, appearance: Appearance, corners: Sequence[Point], extrusion: Point | None) -> None:
        """Three or four corners, in order around it. DXF has the last two the other way about."""
        points = "".join(map(_point, range(4), (corners[0], corners[1], corners[-1], corners[2])))
        self._add("SOLID", appearance, f"{self._part('AcDbTrace')}{points}{_facing(extrusion)}")

    def text(
        self,
        appearance: Appearance,
        words: str,
        start: Point,
        anchor: Point,
        height: float,
        angle: float,
        align: int,
        extrusion: Point | None,
    ) -> None:
        """`start` is on its base line. `anchor` is at half its height: at the left (0), middle (1) or right (2)."""
        part, turned = self._part("AcDbText"), f" 50\n{angle}\n" if angle else ""
        aligned = f" 72\n{align}\n" if align else ""
        self._add(
            "TEXT",
            appearance,
            f"{part}{_point(0, start)} 40\n{height}\n  1\n{words}\n{turned}  7\n{STYLE}\n 41\n{WIDTH_FACTOR}\n"
            f"{aligned}{_point(1, anchor)}{_facing(extrusion)}{part} 73\n2\n",
        )

    def _part(self, name: str) -> str:
        """Since R13, each part of an entity is headed by its name."""
        return f"100\n{name}\n" if self._modern else ""

    def _add(self, kind: str, appearance: Appearance, rest: str, owner: str = "") -> str:
        """Returns its handle."""
        if self._run is None:
            self.layout.add_entity(raw := _RawTags.new(dxfattribs={"layer": appearance.attributes["layer"]}))
            self._run = raw.tags
        handle = self._next_handle()
        if self._modern:
            head = f"  5\n{handle}\n330\n{owner or self._owner}\n100\nAcDbEntity\n"
        else:
            head = f"  5\n{handle}\n" if self._has_handles else ""
        self._run.append(f"  0\n{kind}\n{head}{self._space}{appearance.tags}{rest}")
        return handle


def _point(number: int, point: Point) -> str:
    x, y, z = point
    return f" 1{number}\n{x}\n 2{number}\n{y}\n 3{number}\n{z}\n"


def _facing(extrusion: Point | None) -> str:
    return "210\n{}\n220\n{}\n230\n{}\n".format(*extrusion) if extrusion else ""
