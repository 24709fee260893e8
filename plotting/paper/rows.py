"""The call that a test of the standard sheets still makes."""

from collections.abc import Iterable

from .pagination import SHEET, TIGHT_SHEET, Block, Page, Room, paginate
from .scene import Panel


def piece_of(panel: Panel) -> Panel:
    return panel


class Rows:
    def __init__(self, room: Room, blocks: Iterable[Block], tidy: bool) -> None:
        self.pages = paginate(blocks, room, SHEET if tidy else TIGHT_SHEET)

    def spread(self) -> list[Page]:
        return self.pages
