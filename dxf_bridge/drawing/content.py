"""What model space holds once its blocks are opened: plain data in world coordinates."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ..messages import Place


@dataclass(frozen=True, eq=False)
class DrawnEntity:
    """An entity other than a line. `kind` says what it is, in a drafter's word."""

    kind: str
    layer: str
    handle: str
    points: tuple[Place, ...]
    words: tuple[str, ...] = ()  # its lines of text
    first_line: int = 0  # of a closed polyline: where its sides are among the lines
    struck: str = ""  # text that was struck out


@dataclass(frozen=True, eq=False)
class BlockReference:
    name: str
    layer: str
    handle: str
    at: Place
    attributes: list[tuple[str, str]]
    axes: tuple[Place, Place]
    is_note: bool  # if not, it was opened
    redrawn: bool  # a dynamic block whose lines have turned
    struck: str = ""  # what was struck out in its attributes


@dataclass(eq=False)
class Content:
    ends: list[Place] = field(default_factory=list)  # two for each line
    line_layers: list[str] = field(default_factory=list)
    line_handles: list[str] = field(default_factory=list)
    curves: list[DrawnEntity] = field(default_factory=list)  # start, middle, end
    marks: list[DrawnEntity] = field(default_factory=list)  # POINT and CIRCLE
    texts: list[DrawnEntity] = field(default_factory=list)
    faces: list[DrawnEntity] = field(default_factory=list)  # 3DFACE, closed POLYLINE, and each face of a mesh
    leaders: list[DrawnEntity] = field(default_factory=list)  # head first
    solids: list[DrawnEntity] = field(default_factory=list)  # may be arrowheads
    others: list[DrawnEntity] = field(default_factory=list)
    blocks: list[BlockReference] = field(default_factory=list)

    @cached_property
    def lines(self) -> Array:
        """(k, 2, 3)"""
        return np.array(self.ends, dtype=float).reshape(-1, 2, 3)

    @property
    def items(self) -> list[DrawnEntity]:
        return [*self.curves, *self.marks, *self.texts, *self.faces, *self.leaders, *self.solids, *self.others]

    def lines_on(self, layers: set[str]) -> Array:
        return np.flatnonzero([layer in layers for layer in self.line_layers])


def sides_of(faces: list[DrawnEntity]) -> list[int]:
    return [face.first_line + k for face in faces if face.kind == "POLYLINE" for k in range(len(face.points))]


class LostEntity(NamedTuple):
    kind: str
    handle: str
    layer: str | None  # None if the library could not read even that
    through: frozenset[str] | None  # the layers of the inserts that show it; None if model space does not
