"""The call that the annotated drawing still makes."""

from collections.abc import Iterable
from typing import NamedTuple

from .pagination import Block, Page, PageStyle, Placed, Room, paginate, shifted

GAP = 7.0


class _Flowed(NamedTuple):
    page: Page

    def placed(self, left: float, top: float, spread: bool) -> Placed:
        return shifted(self.page.placed, left, top)


def flow(blocks: Iterable[Block], room: Room) -> list[_Flowed]:
    return [_Flowed(page) for page in paginate(blocks, room, PageStyle(abreast=True, align="left"))]


from .pagination import Block  # noqa: E402  # SHIM
