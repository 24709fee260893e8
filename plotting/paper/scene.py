"""Plain shapes and real text in paper millimetres, each with a role. Both writers draw these and nothing else."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from analysis.arrays import Array

from .metrics import width
from .style import LABEL

Box = tuple[float, float, float, float]  # left, bottom, right, top
Align = Literal["left", "center", "right"]
BEHIND = {"left": 0.0, "center": 0.5, "right": 1.0}  # the part of a text that comes before its point
TEXT_REACH = 0.85  # from the middle of the capitals to past accents and descenders, in capital heights


@dataclass(frozen=True, eq=False)
class Lines:
    """(k, p, 2): k open polylines of p points."""

    points: Array
    role: str
    thinned: float = 1.0  # of the role's line weight, where lines lie too close for it


@dataclass(frozen=True, eq=False)
class Shape:
    """A closed outline. A `tint` is a light fill behind other things, which the DXF leaves out."""

    points: Array
    role: str
    fill: Literal["none", "solid", "tint", "paper"] = "none"


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    radius: float
    role: str
    fill: Literal["none", "solid", "paper"] = "none"


@dataclass(frozen=True)
class Text:
    """`y` is at the middle of the capitals. `masked` text blanks the lines that cross it."""

    text: str
    x: float
    y: float
    role: str = "text"
    height: float = LABEL
    align: Align = "left"
    angle: float = 0.0
    bold: bool = False
    masked: bool = False
    anchor: int | None = None  # the member it labels

    @property
    def start(self) -> tuple[float, float]:
        """Of its base line."""
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        back, down = width(self.text, self.height) * BEHIND[self.align], self.height / 2
        return self.x - back * cos + down * sin, self.y - back * sin - down * cos

    def corners(self, reach: float = TEXT_REACH) -> Array:
        return np.array(self.outline(reach))

    def outline(self, reach: float = TEXT_REACH) -> list[tuple[float, float]]:
        length, half = width(self.text, self.height), reach * self.height
        start = -length * BEHIND[self.align]
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        level = ((start, -half), (start + length, -half), (start + length, half), (start, half))
        return [(u * cos - v * sin + self.x, u * sin + v * cos + self.y) for u, v in level]


@dataclass(frozen=True, eq=False)
class Symbol:
    """A named figure, which the DXF holds as a block. `parts` are about its own origin."""

    name: str
    x: float
    y: float
    angle: float
    role: str
    parts: tuple[Lines | Shape | Circle, ...]


@dataclass(frozen=True, eq=False)
class Dimension:
    start: tuple[float, float]
    end: tuple[float, float]
    line: tuple[float, float]  # a point on the dimension line
    angle: float
    strokes: Lines
    label: Text
    role: str = "dimension"


Item = Lines | Shape | Circle | Text | Symbol | Dimension


@dataclass(frozen=True, eq=False)
class Projection:
    """paper = scale · axes · (world − origin)"""

    origin: Array
    axes: Array  # (2, 3)
    scale: float  # paper mm per drawing unit


@dataclass(frozen=True, eq=False)
class Panel:
    """A view, a table or a block of notes, in coordinates of its own."""

    items: list[Item]
    box: Box
    subject: str = ""  # for the title block
    projection: Projection | None = None  # if it shows the drawing's own geometry
    window: Box | None = None  # around that geometry
    keep_with_next: bool = False  # a heading, which should not end a page

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    @property
    def height(self) -> float:
        return self.box[3] - self.box[1]

    def fits(self, room: tuple[float, float]) -> bool:
        return self.width <= room[0] + 1e-6 and self.height <= room[1] + 1e-6


@dataclass(eq=False)
class Sheet:
    size: tuple[float, float]
    panels: list[tuple[Panel, float, float]] = field(default_factory=list)  # each with its shift


def plain(point: Iterable[float]) -> Iterable[float]:
    """Python's own numbers, which are several times as quick as numpy's when taken one at a time."""
    return point.tolist() if isinstance(point, np.ndarray) else point


def placed(points: Array, x: float, y: float, angle: float) -> Array:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return points @ np.array([[cos, sin], [-sin, cos]]) + (x, y)


def polyline(role: str, *points: Iterable[float]) -> Lines:
    return Lines(np.array([points], dtype=float), role)


def circle(centre: Array, radius: float, role: str, fill: Literal["none", "solid", "paper"] = "none") -> Circle:
    return Circle(centre[0], centre[1], radius, role, fill)


def rectangle(box: Box) -> Array:
    left, bottom, right, top = box
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])


def opened(items: Iterable[Item]) -> Iterable[Lines | Shape | Circle | Text]:
    """With symbols and dimensions replaced by their parts."""
    for item in items:
        if isinstance(item, Dimension):
            yield from (item.strokes, item.label)
        elif not isinstance(item, Symbol):
            yield item
        else:
            for part in item.parts:
                if isinstance(part, Circle):
                    x, y = placed(np.array([part.x, part.y]), item.x, item.y, item.angle)
                    yield Circle(x, y, part.radius, item.role, part.fill)
                elif isinstance(part, Shape):
                    yield Shape(placed(part.points, item.x, item.y, item.angle), item.role, part.fill)
                else:
                    yield Lines(placed(part.points, item.x, item.y, item.angle), item.role)


def bounds(items: Iterable[Item]) -> Box:
    arrays: list[Array] = []
    points: list[tuple[float, float]] = []
    for item in opened(items):
        if isinstance(item, Text):
            points += item.outline()
        elif isinstance(item, Circle):
            points += [(item.x - item.radius, item.y - item.radius), (item.x + item.radius, item.y + item.radius)]
        else:
            arrays.append(item.points.reshape(-1, 2))
    every = np.concatenate([*arrays, np.array(points).reshape(-1, 2)])
    (left, bottom), (right, top) = every.min(axis=0), every.max(axis=0)
    return float(left), float(bottom), float(right), float(top)
