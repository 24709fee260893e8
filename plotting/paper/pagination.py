"""Places views, tables and text on pages, in reading order.

A page is a column of rows, a row is a line of stacks, and a stack is a few pieces one under another. Each block goes
to the first opening after the last piece. A table is cut into as many columns as fit there, and runs on over pages.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise, product
from math import inf
from typing import Literal, NamedTuple

from .scene import Box, Panel
from .tables import Flowable, Prose, Table

Room = tuple[float, float]  # width and height, in mm
Placed = list[tuple[Panel, float, float]]  # each with its shift, in a room whose top left corner is at (0, 0)
Block = Panel | Flowable | list[Panel]  # a list stands side by side as far as it can

SPACE = 5.0  # mm between panels on a sheet
WIDEST_GAP = 24.0  # mm between rows that are spread
MOST_CARRIED = 100.0  # mm of figures and tables that move to a new page to stay with what follows
FEW_LINES = 30.0  # mm of words, which always move
MOST_INTRODUCTION = 70.0  # mm: a taller piece may end a page
TOLERANCE = 1e-6


@dataclass(frozen=True)
class PageStyle:
    abreast: bool  # whether a block may stand beside the one before it
    align: Literal["spread", "centre", "left"]  # evenly over the page; from the top, with views centred; or top left
    gap: float = SPACE
    kept_whole: float = inf  # mm: a shorter table takes a new page rather than being split; 0 parts lists too
    column_rows: int = 1  # a table takes a further column only if each has this many rows


SHEET = PageStyle(abreast=True, align="spread")
TIGHT_SHEET = replace(SHEET, kept_whole=0.0)
TOP_LEFT = PageStyle(abreast=True, align="left")
DOCUMENT = PageStyle(abreast=False, align="centre", gap=3.5, kept_whole=40.0, column_rows=6)


def paginate(blocks: Iterable[Block], room: Room, style: PageStyle = DOCUMENT) -> list["Page"]:
    """Counting the pages is cheap: no table is drawn until a page is asked what is `placed` on it."""
    paginator = _Paginator(room, style)
    shown = [block for block in blocks if (block.heights if isinstance(block, Flowable) else block)]
    for before, block, after in zip([None, *shown], shown, [*shown[1:], None], strict=False):
        if isinstance(block, Flowable):
            for part in block.narrowed(room[0]):
                paginator.add_flowable(part, not style.abreast and _introduces(before, block, after))
        elif isinstance(block, Panel):
            paginator.add(_piece_of(block))
        else:
            paginator.add_together(block)
    return [page for page in paginator.pages if page.rows]


def on_one_page(panels: list[Panel], room: Room) -> Placed:
    """Each as high as it can go, and then as far left, so that short ones fill in beside a tall one.

    Empty if they do not fit."""
    placed: Placed = []
    taken: list[Box] = []  # measured downwards, and with the space after each
    for panel in panels:
        for y, x in sorted(product({0.0, *(box[3] for box in taken)}, {0.0, *(box[2] for box in taken)})):
            right, foot = x + panel.width + SPACE, y + panel.height + SPACE
            is_clear = all(x >= c or y >= d or right <= a or foot <= b for a, b, c, d in taken)
            if is_clear and panel.fits((room[0] - x, room[1] - y)):
                taken.append((x, y, right, foot))
                placed.append((panel, x - panel.box[0], -y - panel.box[3]))
                break
        else:
            return []
    return placed


def shifted(placed: Placed, x: float, y: float) -> Placed:
    return [(panel, x + u, y + v) for panel, u, v in placed]


def _introduces(before: Block | None, block: Flowable, after: Block | None) -> bool:
    """In a document, words stay with the figure or table that they introduce, and a table with its sums."""
    if isinstance(block, Table):
        return isinstance(after, Prose) and not after.title
    if not isinstance(block, Prose) or after is None or _is_heading(after):
        return False
    return _is_heading(before) or (bool(block.title) and not isinstance(after, Prose))


def _is_heading(block: Block | None) -> bool:
    return isinstance(block, Panel) and block.keep_with_next and not block.window


class _Piece(NamedTuple):
    """Known by its size, and drawn only when its place is settled."""

    wide: float
    high: float
    draw: Callable[[], Panel]
    keep_with_next: bool


_Stack = list[_Piece]
_Row = list[_Stack]


def _piece_of(panel: Panel) -> _Piece:
    return _Piece(panel.width, panel.height, lambda: panel, panel.keep_with_next)


def _width(stack: _Stack) -> float:
    return max(piece.wide for piece in stack)


@dataclass(eq=False)
class Page:
    room: Room
    style: PageStyle
    rows: list[_Row] = field(default_factory=list)

    def height(self, *stacks: _Stack) -> float:
        """Of the tallest."""
        gap = self.style.gap
        return max(sum(piece.high + gap for piece in stack) for stack in stacks) - gap

    def below(self, rows: list[_Row]) -> float:
        """The height that is free under these rows."""
        return self.room[1] - sum(self.height(*row) + self.style.gap for row in rows)

    def beside(self, stacks: _Row) -> float:
        """The width that is free to the right of these stacks."""
        return self.room[0] - sum(_width(stack) + self.style.gap for stack in stacks)

    @cached_property
    def placed(self) -> Placed:
        placed: Placed = []
        top, between, gap = 0.0, 0.0, self.style.gap
        if self.style.align == "spread":
            spare = max(self.below(self.rows) + gap, 0.0)
            between = min(spare / (len(self.rows) + 1), WIDEST_GAP)
            top = -min((spare - between * (len(self.rows) - 1)) / 2, 2 * WIDEST_GAP)
        for above, row in pairwise([[], *self.rows]):
            stacks = [[piece.draw() for piece in stack] for stack in row]
            ground, high = max(map(_to_ground, stacks)), self.height(*row)
            for stack, panels, x in zip(row, stacks, self._left_edges(row, stacks, above), strict=True):
                y = top - (min(ground - own, high - self.height(stack)) if (own := _to_ground(panels)) else 0.0)
                for panel in panels:
                    placed.append((panel, x - panel.box[0], y - panel.box[3]))
                    y -= panel.height + gap
            top -= high + gap + between
        return placed

    def _left_edges(self, row: _Row, stacks: list[list[Panel]], above: _Row) -> Iterable[float]:
        """Spare width is shared out, or else left at the right."""
        gap, align, left = self.style.gap, self.style.align, 0.0
        is_shared = align == "spread" or (align == "centre" and all(map(_to_ground, stacks)))
        cells = self._cells(row, above if align == "spread" else []) if is_shared else [_width(s) + gap for s in row]
        for panels, cell in zip(stacks, cells, strict=True):
            yield left + _indent(panels, cell - gap)
            left += cell

    def _cells(self, row: _Row, above: _Row) -> list[float]:
        """The width given to each stack. Views of a size stand in the columns of the row above."""
        widths, gap = list(map(_width, row)), self.style.gap
        whole, is_alike = self.room[0] + gap, all(0.7 < _width(stack) / widths[0] < 1.4 for stack in above)
        for columns in (len(above) if is_alike else 0, len(row)):
            if columns >= len(row) and (max(widths) + gap) * columns <= whole:
                return [whole / columns] * len(row)
        return [wide + gap + max(self.beside(row) + gap, 0.0) / len(row) for wide in widths]


def _indent(panels: list[Panel], cell: float) -> float:
    """From the left of its cell. A lone view is centred on its structure, whatever its labels add to one side."""
    first, spare = panels[0], max(cell - max(panel.width for panel in panels), 0.0)
    if len(panels) > 1 or not first.window:
        return spare / 2
    return min(max((cell - first.window[0] - first.window[2]) / 2 + first.box[0], 0.0), spare)


def _to_ground(panels: list[Panel]) -> float:
    """From the top of a lone view to the foot of its structure, so that those in a row stand level; else 0."""
    return panels[0].box[3] - panels[0].window[1] if len(panels) == 1 and panels[0].window else 0.0


class _Paginator:
    def __init__(self, room: Room, style: PageStyle) -> None:
        self.room, self.style = room, style
        self.pages = [Page(room, style)]

    @property
    def page(self) -> Page:
        return self.pages[-1]

    @property
    def free(self) -> float:
        """The height for a new row."""
        return self.page.below(self.page.rows)

    def add(self, piece: _Piece) -> None:
        if not (self.style.abreast and self.page.rows and self._join_last_row(piece)):
            self._add_row([[piece]])

    def _join_last_row(self, piece: _Piece) -> bool:
        """Under its last stack if there is a hole there; or else at its end, where short stacks close up for it."""
        page, (*above, row) = self.page, self.page.rows
        wide, high = self._hole(deepened=False)
        if piece.wide <= wide and piece.high <= high:
            row[-1].append(piece)
            return True
        closer: _Row = []
        for stack in row:
            closer += [closer.pop() + stack if closer and page.height(closer[-1] + stack) <= piece.high else stack]
        if piece.wide <= page.beside(closer) and piece.high <= page.below(above):
            row[:] = [*closer, [piece]]
            return True
        wide, high = self._hole(deepened=True)
        if piece.wide <= wide and self.free < piece.high <= high:
            row[-1].append(piece)
            return True
        return False

    def _hole(self, deepened: bool) -> Room:
        """Under the last stack: down to the foot of its row, or of the page."""
        page, (*above, row) = self.page, self.page.rows
        high = page.below(above) if deepened else page.height(*row)
        return page.beside(row[:-1]), high - page.height(row[-1]) - self.style.gap

    def _add_row(self, row: _Row) -> None:
        if not self._fit([row]) and not (self._turn_page() and self._fit([row])) and self.page.rows:
            self.pages.append(Page(self.room, self.style))
        self.page.rows.append(row)

    def _fit(self, rows: list[_Row]) -> bool:
        return self.page.below([*self.page.rows, *rows]) + self.style.gap >= -TOLERANCE

    def _carried(self) -> list[_Row]:
        """The last rows, if they should not end this page."""
        page, rows, kept = self.page, self.page.rows, len(self.page.rows)
        while kept and all(piece.keep_with_next for stack in rows[kept - 1] for piece in stack):
            if page.height(*rows[kept - 1]) > FEW_LINES and self.room[1] - page.below(rows[kept - 1 :]) > MOST_CARRIED:
                break
            kept -= 1
        return rows[kept:]

    def _turn_page(self) -> bool:
        """False if all of this page would be carried over, so that nothing is gained."""
        rows, carried = self.page.rows, self._carried()
        if kept := len(rows) - len(carried):
            self.pages.append(Page(self.room, self.style, carried))
            del rows[kept:]
        return kept > 0

    def add_together(self, panels: list[Panel]) -> None:
        """In rows of their own, unless they all fit in the last row, or would be split over pages in any case."""
        page, style = self.page, self.style
        wide, high = sum(panel.width + style.gap for panel in panels) - style.gap, max(each.height for each in panels)
        in_last_row = page.rows and wide <= page.beside(page.rows[-1]) and high <= page.below(page.rows[:-1])
        if not style.abreast or (style.kept_whole and len(panels) > 1 and not in_last_row):
            apart = paginate(panels, (self.room[0], page.below(self._carried())), replace(style, abreast=True))
            if len(apart) == 1 and not self._fit(apart[0].rows):
                self._turn_page()
            if len(apart) == 1 or self._fit(apart[0].rows) or not style.abreast:
                for row in (row for each in apart for row in each.rows):
                    self._add_row(row)
                return
        for panel in panels:
            self.add(_piece_of(panel))

    def add_flowable(self, block: Flowable, keep_with_next: bool) -> None:
        first, count = 0, len(block.heights)

        def piece(cuts: list[int]) -> _Piece:
            columns, body = len(cuts) - 1, max(sum(block.heights[a:b]) for a, b in pairwise(cuts))
            high = body + block.surround(cuts[0], columns)
            keep = keep_with_next and cuts[-1] == count and high < MOST_INTRODUCTION
            return _Piece(block.across(columns), high, partial(block.in_columns, cuts), keep)

        if self.style.abreast and self.page.rows and (cuts := self._cuts_in_last_row(block)):
            self.add(piece(cuts))
            first = cuts[-1]
        while first < count:
            widest = block.across(max((count - first) // self.style.column_rows, 1))
            cuts = block.cuts(first, min(self.room[0], widest), self.free)
            if cuts[-1] < count and self._is_better_overleaf(block, cuts) and self._turn_page():
                continue
            if cuts[-1] == first:  # no room for one row, even on a new page
                cuts = [first, first + 1]
            self._add_row([[piece(cuts)]])
            first = cuts[-1]

    def _cuts_in_last_row(self, block: Flowable) -> list[int]:
        """If it ends there, or if much of it fits there and it would not end under that row either. Else none."""
        page, count, (*above, row) = self.page, len(block.heights), self.page.rows
        wide, high, free = page.beside(row), page.height(*row), page.below(above)
        cuts = block.cuts(0, wide, min(free, 1.3 * high + 10))
        if cuts[-1] < count:  # it takes the height under the row too, if that is no room to speak of
            cuts = block.cuts(0, wide, free if free - high < 40 else high)
        if cuts[-1] == count:
            return cuts
        ends_under = block.cuts(0, self.room[0], self.free)[-1] == count
        if (in_hole := block.cuts(0, *self._hole(deepened=not ends_under)))[-1] == count:
            return in_hole
        return cuts if cuts[-1] >= 5 * block.fewest_rows and not ends_under else []

    def _is_better_overleaf(self, block: Flowable, cuts: list[int]) -> bool:
        """Than split at these cuts: if too few rows would stay here, or if it is kept whole."""
        if len(cuts) < 2 or cuts[1] - cuts[0] < block.fewest_rows:
            return True
        is_short = not cuts[0] and sum(block.heights) < self.style.kept_whole
        return is_short and block.cuts(0, *self.room)[-1] == len(block.heights)
