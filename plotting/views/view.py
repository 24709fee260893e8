"""A view before it has a scale: what it draws, its caption, and the elevation or plan that it is drawn in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis import Model
from analysis.arrays import Array

from ..structure import SolvedStructure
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


@dataclass(frozen=True, eq=False)
class TrueView:
    """An elevation or a plan: a direction to look in, and the members that are seen.

    That of a whole space structure is the one exception, an isometric."""

    name: str  # such as "FRONT FACE"; empty for the elevation of a plane structure
    axes: Array  # (2, 3): rightwards and upwards on paper
    members: Array | None = None  # None for all
    kind: str = ""  # what several of them are called, such as "faces"
    others: tuple["TrueView", ...] = ()  # of the same pattern, and not drawn again
    whole: "TrueView | None" = None  # if this is one part of it
    cuts: tuple[int, ...] = ()  # of a part: a joint on the cut at its left, and on that at its right

    @property
    def short_name(self) -> str:
        """Without its coordinate, or the number of its part."""
        return (self.whole or self).name.partition(" (")[0]

    def view(
        self, structure: SolvedStructure, what: str, draw: Draw, notes: Sequence[str] = (), subject: str = ""
    ) -> View:
        title = f"{self.name}: {what}" if self.name else what
        return View(structure.model, self.axes, title, draw, notes, subject, self.members)


def whole_structure(structure: SolvedStructure) -> TrueView:
    """The elevation of a plane structure, or the isometric of a space structure."""
    return TrueView("", structure.axes)


def members_of(model: Model, true_view: TrueView) -> Array:
    return np.arange(len(model.members)) if true_view.members is None else true_view.members


def seen_ends(model: Model, true_view: TrueView) -> Array:
    """(k, 2, 2), in drawing units."""
    return (model.joints[model.members[members_of(model, true_view)]] - model.joints[0]) @ true_view.axes.T


MakeView = Callable[[TrueView], View]
