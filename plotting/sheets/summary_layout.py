"""Where the summary's boxes go: in columns at the right and in bands under the views, or else before the views."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product

import numpy as np

from ..paper.pagination import PageStyle, Placed, Room, paginate, shifted
from ..paper.scene import Box, Panel
from ..tables.summary.cards import MOST_STRETCH, TEXT_WIDTH, Card, CardBox, boxed, least_width
from ..views.fitting import PlacedViews
from .title_block import SUMMARY_HEAD

MOST_BANDS = 2
TOUCHING = PageStyle(abreast=False, align="left", gap=0.0, kept_whole=0.0)
INSET = 2.5  # mm between the views and the boxes
LEAST_ROOM = (110.0, 60.0)
SummaryPage = tuple[float, Placed]  # with the width that it leaves for its heading

BoxStack = Sequence[CardBox]  # boxes of one width, one under another


@dataclass(frozen=True, eq=False)
class BoxArrangement:
    """In a frame whose top left corner is at (0, 0)."""

    frame: Room
    columns: Sequence[BoxStack]  # at the right, from the left; each of the frame's height
    bands: Sequence[Sequence[BoxStack]]  # under the views, from the top
    padding: float = 0.0  # height that the views can spare, for each row of the bands

    @cached_property
    def room(self) -> Room:
        """What is left at the top left."""
        wide, high = self.frame
        return wide - sum(stack[0].wide for stack in self.columns), high - sum(map(self._height, self.bands))

    def _height(self, band: Sequence[BoxStack]) -> float:
        return max(sum(box.height + self.padding * len(box.heights) for box in stack) for stack in band)

    @property
    def fits(self) -> bool:
        return min(self.room) >= 0 and _tallest(self.columns) <= self.frame[1]

    @cached_property
    def empty_share(self) -> float:
        """The share of the frame that is left empty in the boxes, under their rows or between far-flung columns."""
        rows = [(self.columns, self.frame[1]), *((band, self._height(band)) for band in self.bands)]
        empty = sum(
            stack[0].wide * max(high - sum(box.height + len(box.heights) for box in stack), 0.0)
            for stacks, high in rows
            for stack in stacks
        )
        tables = [box for stacks, _ in rows for stack in stacks for box in stack if box.card.headings]
        empty += 2.5 * sum(max(box.wide - 1.6 * box.least_width, 0.0) * box.height for box in tables)
        return empty / (self.frame[0] * self.frame[1])

    @property
    def misplaced(self) -> int:
        """Boxes that are not where a checker looks for them: the words at the right, and the tables together."""
        under = [box for band in self.bands for stack in band for box in stack]
        tables = sum(bool(box.card.headings) for box in under)
        return len(under) - tables + (tables == 1)

    def placed(self) -> Placed:
        wide, high = self.room
        placed, top = _side_by_side(self.columns, wide, 0.0, self.frame[1]), -high
        for band in self.bands:
            placed += _side_by_side(band, 0.0, top, self._height(band))
            top -= self._height(band)
        return placed


def _tallest(stacks: Sequence[BoxStack]) -> float:
    return max((sum(box.height for box in stack) for stack in stacks), default=0.0)


def _side_by_side(stacks: Sequence[BoxStack], left: float, top: float, high: float) -> Placed:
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


def arrangements(frame: Room, first: list[Card], words: list[Card], tables: list[Card]) -> Iterator[BoxArrangement]:
    """All that fit. `first` are the result and the warnings, which head the right-hand column; notes come last."""
    box = cache(lambda card, wide: boxed(card, wide, large=card is first[0]))
    least_widths = {card: least_width(card) for card in (*words, *tables)}

    def stack(cards: Sequence[Card], wide: float) -> BoxStack:
        return [box(card, wide) for card in cards]

    found = []
    for beside, extra in product(([], tables[1:], tables[:1], tables), (0.0, 20.0, 45.0)):
        side = max([TEXT_WIDTH, *(least_widths[card] for card in beside)]) + extra
        for kept in range(len(words), -1, -1):
            column = stack([*first, *words[:-1][:kept], *beside, *words[len(words) - 1 : kept]], side)
            if side < frame[0] and _tallest([column]) <= frame[1]:
                under = [*(card for card in tables if card not in beside), *words[kept:]]
                found += [
                    BoxArrangement(frame, [column], each)
                    for each in _bands(under, frame[0] - side, least_widths, stack)
                ]
                break
    widest = max(TEXT_WIDTH - 20, *(least_widths[card] for card in tables))
    for kept in range(len(words) + 1):
        columns = [stack([*tables, *words[kept:]], widest), stack([*first, *words[:kept]], TEXT_WIDTH)]
        found.append(BoxArrangement(frame, columns, []))
    return (each for each in found if each.fits)


def _plans(cards: list[Card]) -> Iterator[list[list[list[Card]]]]:
    """Each card goes beside the last, under it, or on a new band."""
    if not cards:
        yield []
        return
    for plan in _plans(cards[:-1]):
        if plan:
            *above, (*before, last) = plan
            yield [*above, [*before, last, cards[-1:]]]
            yield [*above, [*before, [*last, cards[-1]]]]
        if len(plan) < MOST_BANDS:
            yield [*plan, [cards[-1:]]]


def _bands(
    cards: list[Card], wide: float, least_widths: dict[Card, float], stack: Callable[[Sequence[Card], float], BoxStack]
) -> Iterator[list[list[BoxStack]]]:
    """The ways to set these across this width. Columns of words get the spare width, until they have enough."""
    for plan in _plans(cards):
        bands = []
        for band in plan:
            least = np.array([max(least_widths[card] for card in column) for column in band])
            if (spare := wide - least.sum()) < 0:
                break
            wanted = np.maximum(TEXT_WIDTH - least, 0.0) * [not column[0].headings for column in band]
            least += wanted * min(spare / max(wanted.sum(), 1e-9), 1.0)
            bands.append([stack(*each) for each in zip(band, (least * wide / least.sum()).tolist(), strict=True)])
        else:
            yield bands


def paginated_boxes(frame: Room, head: float, cards: list[Card]) -> tuple[list[Placed], float]:
    """When one sheet cannot hold them: in order, down columns and over pages, each page under a heading.

    Also gives the height that is left at the foot of the last page.
    """
    wide, high = frame[0], frame[1] - head
    count = max(int(wide // (TEXT_WIDTH + 20)), 1)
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


def is_enough(room: Room) -> bool:
    return room[0] >= LEAST_ROOM[0] and room[1] >= LEAST_ROOM[1]


@dataclass(frozen=True, eq=False)
class SummaryLayout:
    """The boxes, and the space that they leave for the views. The frame's top left corner is at (0, 0)."""

    boxes: BoxArrangement | list[SummaryPage]  # around the views, or before them
    space: Room
    top: float = -SUMMARY_HEAD  # of that space
    overleaf: bool = False  # the views have a page to themselves

    @classmethod
    def among(cls, boxes: BoxArrangement) -> "SummaryLayout":
        return cls(boxes, (boxes.room[0], boxes.room[1] - SUMMARY_HEAD))

    @classmethod
    def after(cls, pages: list[SummaryPage], frame: Room, free: float) -> "SummaryLayout":
        """`free` is the height that is left at the foot of the last page."""
        if free > 0.55 * frame[1]:
            return cls(pages, (frame[0], free), top=free - frame[1])
        return cls(pages, (frame[0], frame[1] - SUMMARY_HEAD), overleaf=True)

    @property
    def room(self) -> Room:
        return self.space[0] - 2 * INSET, self.space[1] - 2 * INSET

    @property
    def waste(self) -> float:
        """Its empty space and misplaced boxes, as a share of the frame."""
        return 0.0 if isinstance(self.boxes, list) else min(self.boxes.empty_share + 0.02 * self.boxes.misplaced, 0.9)

    def with_padding(self) -> list["SummaryLayout"]:
        """Itself, and the same with its tables spread."""
        if isinstance(self.boxes, list):
            return [self]
        return [self.among(replace(self.boxes, padding=padding)) for padding in (0.0, 0.5, 1.0)]

    def spare(self, views: PlacedViews) -> float:
        """The lesser of the width and the height that the views leave."""
        left, bottom, right, top = _extent(views)
        return min(self.room[0] - (right - left), self.room[1] - (top - bottom))

    def fits(self, views: PlacedViews) -> bool:
        return self.spare(views) >= -1e-6

    def emptiness(self, views: PlacedViews, frame: Room) -> float:
        """As a share of the frame. A hole in a box looks worse than space around the views, and so does a tight fit."""
        (wide, high), is_tight = self.room, self.spare(views) < 2 * INSET
        return wide * high / (frame[0] * frame[1]) + 2.5 * self.waste + (0.03 if is_tight else 0.0)

    def pages(self, views: PlacedViews) -> list[SummaryPage]:
        (left, bottom, right, top), (wide, high) = _extent(views), self.room
        centred = shifted(views.placed, INSET + (wide - left - right) / 2, self.top - INSET - (high + top + bottom) / 2)
        pages = self.boxes if isinstance(self.boxes, list) else [(self.space[0], self.boxes.placed())]
        if self.overleaf:
            return [*pages, (self.space[0], centred)] if centred else pages
        *before, (heading, last) = pages
        return [*before, (heading, last + centred)]


def _extent(views: PlacedViews) -> Box:
    boxes = np.array([np.add(panel.box, (x, y, x, y)) for panel, x, y in views.placed] or [np.zeros(4)])
    (left, bottom, _, _), (_, _, right, top) = boxes.min(axis=0).tolist(), boxes.max(axis=0).tolist()
    return left, bottom, right, top
