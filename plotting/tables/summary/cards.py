"""A card, which is a titled list of rows; and its drawing as a ruled box of a given width."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...paper.metrics import width, wrap
from ...paper.scene import Item, Panel, Shape, Text, polyline, rectangle
from ...paper.style import HEADING, LABEL, SMALL
from ...paper.tables import Flowable

LINE, PAD, ROW_PADDING = 3.45, 1.4, 0.35  # mm: the pitch of lines, beside a cell, and above and below a row
TITLE_BAR = 5.6  # the height of a title
TEXT_WIDTH, NARROWEST = 104.0, 70.0  # widths of a column of words: the usual one holds a whole checksum
WIDEST_NAME = 48.0  # in a table, a longer cell is wrapped
MOST_STRETCH = 1.8  # added to a row, to fill a box
WITH_UNIT = re.compile(
    r"(?<=\d) (?=(?:[mc]?m|in|ft|k?N|kips?|lbf?|k?Pa|psf)\b)|(?<=joint) "
    r"| (?=[≤≥])|(?<=[≤≥]) |(?<=\b[LH]) (?==)|(?<=\b[LH] =) "
)


@dataclass(frozen=True)
class CardRow:
    """In a short row the last cell runs on across the card. A cell may hold a line break."""

    cells: Sequence[str]
    role: str = "text"
    bold: bool = False
    ruled: bool = False  # with a line above it
    tiled: bool = False  # its cells are a list, set in as many columns as there is room for


@dataclass(frozen=True, eq=False)
class Card:
    title: str
    rows: Sequence[CardRow]
    aside: str = ""  # at the right of the title
    headings: Sequence[str] = ()  # with these it is a table, and its columns are ruled
    words: int = 99  # columns at the left that hold words; the rest hold numbers
    role: str = "text"  # of the title
    named: Sequence[str] = ()  # the cases and combinations that it gives as governing
    wider: "Card | None" = None  # the same in fewer lines, for where there is room


def text_row(text: str, role: str = "text", ruled: bool = False) -> CardRow:
    return CardRow([text], role, ruled=ruled)


def natural_widths(card: Card) -> list[float]:
    """A cell that runs on across the card has no say."""
    rows = [card.headings, *(row.cells for row in card.rows if not row.tiled)]
    count = max(map(len, rows))
    rows = [cells if len(cells) == count else cells[:-1] for cells in rows]
    widths = [max(_cell_width(cells[k]) for cells in rows if k < len(cells)) for k in range(count)]
    return [min(each, WIDEST_NAME) if card.headings else each for each in widths]


@lru_cache(maxsize=2048)
def _cell_width(cell: str) -> float:
    return max(width(line, SMALL) for line in cell.split("\n")) + 2 * PAD + 0.01


def _lines(cell: str, wide: float) -> list[str]:
    """A number stays with its unit."""
    if _cell_width(cell) <= wide:
        return cell.replace("\N{NO-BREAK SPACE}", " ").split("\n")
    parts = WITH_UNIT.sub("\N{NO-BREAK SPACE}", cell).split("\n")
    lines = (line for part in parts for line in wrap(part, SMALL, max(wide - 2 * PAD, 2.0)))
    return [line.replace("\N{NO-BREAK SPACE}", " ") for line in lines]


def boxed(card: Card, wide: float, large: bool = False) -> "CardBox":
    return CardBox(card.wider if card.wider and least_width(card.wider) <= wide else card, wide, large)


def least_width(card: Card) -> float:
    """At which a table needs no more wrapping. Words can be set narrower, so long as none is broken."""
    if card.headings:
        return max(sum(natural_widths(card)), NARROWEST)
    words = [word for row in card.rows if len(row.cells) == 1 for word in row.cells[0].split()]
    return min(max([NARROWEST, *map(_cell_width, words)]), TEXT_WIDTH)


@dataclass(frozen=True, eq=False)
class CardBox(Flowable):
    card: Card
    wide: float
    large: bool = False  # the result: its title is larger, and its third column holds verdicts

    fewest_rows = 3

    @cached_property
    def least_width(self) -> float:
        return least_width(self.card)

    @cached_property
    def widths(self) -> list[float]:
        widths = np.array(natural_widths(self.card))
        if len(widths) < 2:
            return [self.wide]
        spare = self.wide - widths.sum()
        if self.card.headings and spare > -1e-6:
            return list(widths + spare / len(widths))
        if not self.card.headings:  # the second column holds the sentences, and the others keep out of its way
            widths = np.minimum(widths, self.wide * (0.36 if len(widths) == 2 else 0.16))
            widths[1] += self.wide - widths.sum()
            return list(widths)
        order = np.sort(widths)  # only the widest columns give way
        caps = (self.wide - np.cumsum(order) + order) / np.arange(len(order), 0, -1)
        return list(np.minimum(widths, caps[np.argmax(caps < order)]))

    def _widths_in(self, row: CardRow) -> list[float]:
        if row.tiled:
            count = min(max(int(self.wide // (max(map(_cell_width, row.cells)) + 2)), 1), len(row.cells))
            return [self.wide / count] * count
        before = self.widths[: len(row.cells) - 1]
        return [*before, self.wide - sum(before)]

    def _wrapped(self, row: CardRow) -> list[list[str]]:
        cells, widths = row.cells, self._widths_in(row)
        if row.tiled:
            each = -(-len(cells) // len(widths))
            cells = ["\n".join(cells[k * each : (k + 1) * each]) for k in range(len(widths))]
        return [_lines(cell, wide + 1e-6) for cell, wide in zip(cells, widths, strict=True)]

    @cached_property
    def lines(self) -> list[list[list[str]]]:
        return [self._wrapped(row) for row in self.card.rows]

    @cached_property
    def heights(self) -> list[float]:
        rows = self.card.rows
        firsts = [not k or row.ruled for k, row in enumerate(rows)]
        return [
            LINE * max(map(len, cells)) + ROW_PADDING * (first + last)
            for cells, first, last in zip(self.lines, firsts, [*firsts[1:], True], strict=False)
        ]

    @property
    def bar(self) -> float:
        return TITLE_BAR + 2.4 if self.large else TITLE_BAR

    @cached_property
    def head(self) -> float:
        """The height of the title and the headings."""
        headings = self.card.headings
        return self.bar + (
            LINE * max(map(len, self._wrapped(CardRow(headings)))) + 2 * ROW_PADDING if headings else 0.0
        )

    @cached_property
    def height(self) -> float:
        return self.head + sum(self.heights)

    def stays_with_next(self, row: int) -> bool:
        return self.card.rows[row].bold  # a case's own heading

    def panel(self, first: int, last: int) -> Panel:
        return self.stretched(self.head + sum(self.heights[first:last]), first, last)

    def stretched(self, high: float, first: int = 0, last: int | None = None) -> Panel:
        """These rows, spread over a box of this height as far as looks well."""
        card, chosen = self.card, range(len(self.card.rows))[first:last]
        stretch = min((high - self.head - sum(self.heights[first:last])) / max(len(chosen), 1), MOST_STRETCH)
        items, y = self._title(continued=first > 0), -self.head
        if card.headings:
            items += self._row(
                CardRow(card.headings, bold=True), self._wrapped(CardRow(card.headings)), -self.bar, y, ROW_PADDING
            )
            items.append(polyline("rule", (0, y), (self.wide, y)))
        for k in chosen:
            row, bottom = card.rows[k], y - self.heights[k] - stretch
            if row.ruled and k > first:
                items.append(polyline("hairline", (0, y), (self.wide, y)))
            items += self._row(row, self.lines[k], y, bottom, stretch / 2 + ROW_PADDING * (row.ruled or not k))
            y = bottom
        box = (0.0, -high, self.wide, 0.0)
        return Panel([*items, Shape(rectangle(box), "rule")], box)

    def _title(self, continued: bool) -> list[Item]:
        card, middle = self.card, -self.bar / 2
        title = f"{card.title}, continued" if continued else card.title
        sizes = (HEADING, LABEL) if self.large else (LABEL,)
        size = next((each for each in sizes if width(title, each) <= self.wide - 2 * PAD), SMALL)
        items: list[Item] = [
            Shape(rectangle((0, -self.bar, self.wide, 0)), "shade", "tint"),
            polyline("rule", (0, -self.bar), (self.wide, -self.bar)),
            Text(title, PAD, middle, card.role, size, bold=True),
        ]
        if card.aside:
            aside = wrap(card.aside, SMALL, max(self.wide - width(title, size) - 4 * PAD - 3, 2.0))
            text = aside[0] + ("…" if len(aside) > 1 else "")
            items.append(Text(text, self.wide - PAD, middle, height=SMALL, align="right"))
        return items

    def _row(self, row: CardRow, cells: list[list[str]], top: float, bottom: float, padding: float) -> list[Item]:
        edges = np.cumsum([0.0, *self._widths_in(row)]).tolist()
        items: list[Item] = []
        for column, lines in enumerate(cells):
            is_verdict = self.large and column == 2
            right = is_verdict or (column >= self.card.words and not row.tiled)
            x = edges[column + 1] - PAD if right else edges[column] + PAD
            items += [
                Text(
                    line, x, top - padding - LINE * (k + 0.5), row.role, SMALL, "right" if right else "left",
                    bold=row.bold or is_verdict,
                )
                for k, line in enumerate(lines)
                if line
            ]  # fmt: skip
            if column and self.card.headings and not row.tiled:
                items.append(polyline("hairline", (edges[column], top), (edges[column], bottom)))
        return items
