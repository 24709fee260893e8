"""The call that the views still make."""

from .pagination import Placed, Room, on_one_page
from .scene import Panel


class Bin:
    def __init__(self, room: Room) -> None:
        self.room = room
        self.placed: Placed = []

    def add(self, panel: Panel) -> bool:
        placed = on_one_page([*(each for each, _, _ in self.placed), panel], self.room)
        self.placed = placed or self.placed
        return bool(placed)


from .pagination import SPACE  # noqa: E402, F401  # SHIM
from .pagination import Placed  # noqa: E402, F401  # SHIM
from .pagination import Room  # noqa: E402, F401  # SHIM
from .pagination import shifted  # noqa: E402, F401  # SHIM
from .pagination import paginate as pack  # noqa: E402, F401  # SHIM
