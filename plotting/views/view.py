"""A view before it has a scale: what it draws, from which direction, and its caption."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from analysis import Model
from analysis.arrays import Array

from .canvas import Canvas

Draw = Callable[[Canvas], None]


@dataclass(frozen=True, eq=False)
class View:
    model: Model
    axes: Array
    title: str
    draw: Draw
    notes: Sequence[str] = ()
    subject: str = ""
    members: Array | None = None
    wanted: float = 24.0  # mm that a member needs for its label
    elsewhere: str = "schedules"  # where labels that find no room can be read
    in_place: bool = True  # it shows the drawing's own geometry, so a viewport can show it too
    shortened: bool = False  # tall columns are broken, to leave the room to what they carry
    headroom: float = 0.0  # mm of a standard sheet's height that it leaves to the tables that go with it
    # What has been drawn of it, at each scale. A copy with another caption shares these.
    drawings: dict[Any, Any] = field(default_factory=dict, repr=False)
