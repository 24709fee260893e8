"""Where the boxes go: in columns at the right, and on shelves under the views, whichever leaves the views more."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np

from ...paper.pagination import PageStyle, Placed, Room, paginate, shifted
from ...paper.scene import Panel
from ...tables.summary.card import Card
from .boxes import MOST_STRETCH, SIDE, Boxed, boxed, least_width

MOST_SHELVES = 2
TOUCHING = PageStyle(abreast=False, align="left", gap=0.0, kept_whole=0.0)

Stack = Sequence[Boxed]  # boxes of one width, one under another


@dataclass(frozen=True, eq=False)
class Arrangement:
    """In a frame whose top left corner is at (0, 0)."""

    frame: Room
    columns: Sequence[Stack]  # at the right, from the left; each of the frame's height
    shelves: Sequence[Sequence[Stack]]  # under the views, from the top
    air: float = 0.0  # height that the views can spare, for each row of the shelves

    @cached_property
    def room(self) -> Room:
        """What is left at the top left."""
        wide, high = self.frame
        return wide - sum(stack[0].wide for stack in self.columns), high - sum(map(self._height, self.shelves))

    def _height(self, shelf: Sequence[Stack]) -> float:
        return max(sum(box.height + self.air * len(box.heights) for box in stack) for stack in shelf)

    @property
    def fits(self) -> bool:
        return min(self.room) >= 0 and _tallest(self.columns) <= self.frame[1]

    @cached_property
    def holes(self) -> float:
        """The share of the frame that is left empty in the boxes, under their rows or between far-flung columns."""
        rows = [(self.columns, self.frame[1]), *((shelf, self._height(shelf)) for shelf in self.shelves)]
        empty = sum(
            stack[0].wide * max(high - sum(box.height + len(box.heights) for box in stack), 0.0)
            for stacks, high in rows
            for stack in stacks
        )
        tables = [box for stacks, _ in rows for stack in stacks for box in stack if box.card.headings]
        empty += 2.5 * sum(max(box.wide - 1.6 * box.needs, 0.0) * box.height for box in tables)
        return empty / (self.frame[0] * self.frame[1])

    @property
    def strays(self) -> int:
        """Boxes that are not where a checker looks for them: the words at the right, and the tables together."""
        under = [box for shelf in self.shelves for stack in shelf for box in stack]
        tables = sum(bool(box.card.headings) for box in under)
        return len(under) - tables + (tables == 1)

    def placed(self) -> Placed:
        wide, high = self.room
        placed, top = _side_by_side(self.columns, wide, 0.0, self.frame[1]), -high
        for shelf in self.shelves:
            placed += _side_by_side(shelf, 0.0, top, self._height(shelf))
            top -= self._height(shelf)
        return placed


def _tallest(stacks: Sequence[Stack]) -> float:
    return max((sum(box.height for box in stack) for stack in stacks), default=0.0)


def _side_by_side(stacks: Sequence[Stack], left: float, top: float, high: float) -> Placed:
    """Spare height is shared among the rows, and the last box takes what they cannot."""
    placed: Placed = []
    for stack in stacks:
        rows, y = sum(len(box.heights) for box in stack), top
        stretch = min((high - _tallest([stack])) / max(rows, 1), MOST_STRETCH)
        for box in stack:
            own = y - top + high if box is stack[-1] else box.height + stretch * len(box.heights)
            placed.append((box.stretched(own), left, y))
            y -= own
        left += stack[0].wide
    return placed


def arrangements(frame: Room, first: list[Card], words: list[Card], tables: list[Card]) -> Iterator[Arrangement]:
    """All that fit. `first` are the result and the warnings, which head the right-hand column; notes come last."""
    box = cache(lambda card, wide: boxed(card, wide, large=card is first[0]))
    needs = {card: least_width(card) for card in (*words, *tables)}

    def stack(cards: Sequence[Card], wide: float) -> Stack:
        return [box(card, wide) for card in cards]

    found = []
    for beside, extra in product(([], tables[1:], tables[:1], tables), (0.0, 20.0, 45.0)):
        side = max([SIDE, *(needs[card] for card in beside)]) + extra
        for kept in range(len(words), -1, -1):
            column = stack([*first, *words[:-1][:kept], *beside, *words[len(words) - 1 : kept]], side)
            if side < frame[0] and _tallest([column]) <= frame[1]:
                under = [*(card for card in tables if card not in beside), *words[kept:]]
                found += [Arrangement(frame, [column], each) for each in _shelves(under, frame[0] - side, needs, stack)]
                break
    widest = max(SIDE - 20, *(needs[card] for card in tables))
    for kept in range(len(words) + 1):
        columns = [stack([*tables, *words[kept:]], widest), stack([*first, *words[:kept]], SIDE)]
        found.append(Arrangement(frame, columns, []))
    return (each for each in found if each.fits)


def _plans(cards: list[Card]) -> Iterator[list[list[list[Card]]]]:
    """Each card goes beside the last, under it, or on a new shelf."""
    if not cards:
        yield []
        return
    for plan in _plans(cards[:-1]):
        if plan:
            *above, (*before, last) = plan
            yield [*above, [*before, last, cards[-1:]]]
            yield [*above, [*before, [*last, cards[-1]]]]
        if len(plan) < MOST_SHELVES:
            yield [*plan, [cards[-1:]]]


def _shelves(
    cards: list[Card], wide: float, needs: dict[Card, float], stack: Callable[[Sequence[Card], float], Stack]
) -> Iterator[list[list[Stack]]]:
    """The ways to set these across this width. Columns of words get the spare width, until they have enough."""
    for plan in _plans(cards):
        shelves = []
        for shelf in plan:
            least = np.array([max(needs[card] for card in column) for column in shelf])
            if (spare := wide - least.sum()) < 0:
                break
            wanted = np.maximum(SIDE - least, 0.0) * [not column[0].headings for column in shelf]
            least += wanted * min(spare / max(wanted.sum(), 1e-9), 1.0)
            shelves.append([stack(*each) for each in zip(shelf, (least * wide / least.sum()).tolist(), strict=True)])
        else:
            yield shelves


def flowed(frame: Room, head: float, cards: list[Card]) -> tuple[list[Placed], float]:
    """When one sheet cannot hold them: in order, down columns and over pages, each page under a heading.

    Also gives the height that is left at the foot of the last page.
    """
    wide, high = frame[0], frame[1] - head
    count = max(int(wide // (SIDE + 20)), 1)
    narrow = [boxed(card, wide / count, card is cards[0]) for card in cards if least_width(card) <= wide / count]
    broad = [boxed(card, wide, card is cards[0]) for card in cards if least_width(card) > wide / count]
    pages: list[Placed] = []
    for number, column in enumerate(paginate(narrow, (wide / count, high), TOUCHING)):
        pages += [] if number % count else [[]]
        pages[-1] += shifted(column.placed, number % count * wide / count, 0.0)
    # The broad ones start under the longest column of the last page.
    columns = pages.pop() if pages else []
    taken = Panel([], (0.0, -_depth(columns), wide, 0.0))
    first, *others = paginate([taken, *broad], (wide, high), TOUCHING)
    pages += [columns + first.placed[1:], *(page.placed for page in others)]
    return [shifted(page, 0.0, -head) for page in pages], high - _depth(pages[-1])


def _depth(placed: Placed) -> float:
    return max((panel.height - top for panel, _, top in placed), default=0.0)
