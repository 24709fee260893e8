"""The call that the annotated drawing still makes."""

from collections.abc import Iterable
from typing import NamedTuple

from .pagination import TOP_LEFT, Block, Page, Placed, Room, paginate, shifted

GAP = 7.0


class _Flowed(NamedTuple):
    page: Page

    def placed(self, left: float, top: float, spread: bool) -> Placed:
        return shifted(self.page.placed, left, top)


def flow(blocks: Iterable[Block], room: Room) -> list[_Flowed]:
    return [_Flowed(page) for page in paginate(blocks, room, TOP_LEFT)]


from .pagination import Block  # noqa: E402  # SHIM
