"""Packs a few views into one room: each takes the highest free place."""

from dataclasses import dataclass, field

from .pagination import SPACE, Placed, Room
from .scene import Box, Panel


@dataclass(eq=False)
class Bin:
    """A room whose top left corner is at (0, 0), so that y is negative inside it."""

    room: Room
    placed: Placed = field(default_factory=list)

    def __post_init__(self) -> None:
        # The largest empty rectangles, which overlap. Each panel takes its space to the right and below with it.
        self.free: list[Box] = [(0.0, -self.room[1] - SPACE, self.room[0] + SPACE, 0.0)]

    def add(self, panel: Panel) -> bool:
        """False if there is no place for it."""
        wide, high = panel.width + SPACE, panel.height + SPACE
        fitting = [box for box in self.free if box[2] - box[0] >= wide - 1e-6 and box[3] - box[1] >= high - 1e-6]
        if not fitting:
            return False
        left, _, _, top = min(fitting, key=lambda box: (-round(box[3], 3), box[0]))
        self.placed.append((panel, left - panel.box[0], top - panel.box[3]))
        self._take((left, top - high, left + wide, top))
        return True

    def _take(self, used: Box) -> None:
        pieces = list(dict.fromkeys(piece for box in self.free for piece in _around(box, used)))
        self.free = [box for box in pieces if not any(other != box and _inside(box, other) for other in pieces)]


def _around(box: Box, used: Box) -> list[Box]:
    left, bottom, right, top = box
    if used[0] >= right or used[2] <= left or used[1] >= top or used[3] <= bottom:
        return [box]
    sides = [
        (left, bottom, used[0], top),
        (used[2], bottom, right, top),
        (left, used[3], right, top),
        (left, bottom, right, used[1]),
    ]
    return [side for side in sides if side[2] - side[0] > SPACE and side[3] - side[1] > SPACE]


def _inside(box: Box, other: Box) -> bool:
    return box[0] >= other[0] and box[1] >= other[1] and box[2] <= other[2] and box[3] <= other[3]


from .pagination import SPACE  # noqa: E402, F401  # SHIM
from .pagination import Placed  # noqa: E402, F401  # SHIM
from .pagination import Room  # noqa: E402, F401  # SHIM
from .pagination import shifted  # noqa: E402, F401  # SHIM
from .pagination import paginate as pack  # noqa: E402, F401  # SHIM
