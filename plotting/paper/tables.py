"""Tables and blocks of notes, which can run on over several columns or sheets."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, Self

import numpy as np

from .metrics import width, wrap
from .scene import Item, Lines, Panel, Shape, Text, rectangle
from .style import HEADING, LABEL, PITCH, SMALL

WIDEST_CELL, PAD, LINE = 55.0, 1.5, 3.5
GUTTER = 3.0  # mm between the columns of one table


class Flowable(ABC):
    """Rows that can be cut into pieces, each with a title of its own."""

    fewest_rows: ClassVar[int] = 1  # in a column, or on either side of a page break
    most_columns: ClassVar[int] = 1
    wide: float  # of one column

    @cached_property
    @abstractmethod
    def heights(self) -> list[float]:
        """Of the rows."""

    @abstractmethod
    def panel(self, first: int, last: int) -> Panel: ...

    def in_columns(self, cuts: Sequence[int]) -> Panel:
        return self.panel(*cuts)

    def narrowed(self, room: float) -> Sequence[Self]:
        """As one or more parts that are no wider than this."""
        return [self]

    def across(self, columns: int) -> float:
        return columns * (self.wide + GUTTER) - GUTTER

    def surround(self, first: int, columns: int) -> float:
        """The height of all but the rows."""
        return self.panel(first, first).height

    def stays_with_next(self, row: int) -> bool:
        return False

    def cuts(self, first: int, wide: float, high: float) -> list[int]:
        """Where each column starts, and where the last ends: as many rows as fit, in columns of even length."""
        rest, count = self.heights[first:], len(self.heights)
        columns = int((wide + GUTTER + 1e-6) / (self.wide + GUTTER))
        columns = min(columns, self.most_columns, max(len(rest) // self.fewest_rows, 1))
        if columns < 1 or high <= 0:
            return [first]
        body = sum(rest) / columns - 1e-6
        while True:
            most = high - self.surround(first, columns)
            cuts = self._filled(first, columns, min(body, most), count)
            if 1 < len(cuts) <= columns:  # in fewer columns the note takes more lines
                columns = len(cuts) - 1
            elif cuts[-1] == count or body >= most:
                break
            else:
                body += min(rest) / 2
        if 0 < count - cuts[-1] < self.fewest_rows < len(rest) and len(cuts) > 1:  # too few would be left over
            fewer = self._filled(first, columns, most, count - self.fewest_rows)
            return fewer if len(fewer) == len(cuts) else cuts
        return cuts

    def _filled(self, first: int, columns: int, body: float, end: int) -> list[int]:
        cuts = [first]
        for _ in range(columns):
            last, left = cuts[-1], body + 1e-5
            while last < end and (left := left - self.heights[last]) >= 0:
                last += 1
            if last == cuts[-1]:
                break
            if cuts[-1] + 1 < last < len(self.heights) and self.stays_with_next(last - 1):
                last -= 1
            cuts.append(last)
        return cuts


@dataclass(frozen=True, eq=False)
class Table(Flowable):
    """A heading may hold a line break. Columns are right-aligned, except those in `left`."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    left: Sequence[int] = (0,)
    note: str = ""
    subject: str = "Schedules"
    keys: int = 1  # columns that repeat when the table is too wide
    paired: bool = False  # whether its rows come in twos, which are not parted

    fewest_rows = 4
    most_columns = 99

    @cached_property
    def _cells(self) -> list[list[list[str]]]:
        head = [
            [line for part in heading.split("\n") for line in wrap(part, SMALL, WIDEST_CELL)]
            for heading in self.headings
        ]
        return [head, *([wrap(cell, SMALL, WIDEST_CELL) for cell in row] for row in self.rows)]

    @cached_property
    def widths(self) -> list[float]:
        return [
            max(width(line, SMALL) for cell in column for line in cell) + 2 * PAD + 0.5
            for column in zip(*self._cells, strict=True)
        ]

    @cached_property
    def heights(self) -> list[float]:
        """Of the rows after the headings."""
        return [LINE * max(map(len, row)) + 0.4 for row in self._cells[1:]]

    def narrowed(self, room: float) -> list["Table"]:
        if sum(self.widths) <= room or len(self.headings) <= self.keys + 1:
            return [self]
        parts: list[list[int]] = []
        for column in range(self.keys, len(self.headings)):
            if not parts or sum(self.widths[k] for k in (*parts[-1], column)) > room:
                parts.append(list(range(self.keys)))
            parts[-1].append(column)
        return [
            replace(
                self,
                title=f"{self.title} ({number} of {len(parts)})",
                headings=[self.headings[k] for k in part],
                rows=[[row[k] for k in part] for row in self.rows],
                left=[i for i, k in enumerate(part) if k in self.left],
            )
            for number, part in enumerate(parts, start=1)
        ]

    @cached_property
    def wide(self) -> float:  # type: ignore[override]  # it is never set
        """Of one column of rows."""
        return max(sum(self.widths), min(width(self.title, LABEL) + 1, 70.0), 55.0 if self.note else 0.0)

    def stays_with_next(self, row: int) -> bool:
        return self.paired and row % 2 == 0

    def surround(self, first: int, columns: int) -> float:
        """The height of the title, the headings and the note."""
        title, note = self._words(first, columns)
        return len(title) * LABEL * PITCH + LINE * (max(map(len, self._cells[0])) + len(note)) + 2.0

    def _words(self, first: int, columns: int) -> tuple[list[str], list[str]]:
        wide = self.across(columns)
        return wrap(_title(self.title, first), LABEL, wide), wrap(self.note, SMALL, wide) if self.note else []

    def panel(self, first: int, last: int) -> Panel:
        return self.in_columns([first, last])

    def in_columns(self, cuts: Sequence[int]) -> Panel:
        """The rows between each cut and the next, side by side under one title and over one note."""
        title, note = self._words(cuts[0], len(cuts) - 1)
        items: list[Item] = [Text(line, 0, -2.2 - k * LABEL * PITCH, bold=True) for k, line in enumerate(title)]
        y = top = -len(title) * LABEL * PITCH - 0.6
        for column, (first, last) in enumerate(pairwise(cuts)):
            grid, bottom = self._grid(first, last, column * (self.wide + GUTTER), top)
            items += grid
            y = min(y, bottom)
        items += [Text(line, 0, y - 2.6 - k * LINE, height=SMALL) for k, line in enumerate(note)]
        return Panel(items, (0, y - len(note) * LINE - 1, self.across(len(cuts) - 1), 0), self.subject)

    def _grid(self, first: int, last: int, left: float, y: float) -> tuple[list[Item], float]:
        """Also returns the level of its foot."""
        edges = left + np.concatenate([[0], np.cumsum(self.widths)]) * self.wide / sum(self.widths)
        right = left + self.wide
        items: list[Item] = []
        levels = [y]
        for index, row in enumerate([self._cells[0], *self._cells[1 + first : 1 + last]]):
            for column, cell in enumerate(row):
                x = edges[column] + PAD if column in self.left else edges[column + 1] - PAD
                items += [
                    Text(
                        line,
                        x,
                        y - 0.2 - LINE * (k + 0.5),
                        height=SMALL,
                        align="left" if column in self.left else "right",
                        bold=not index,
                    )
                    for k, line in enumerate(cell)
                    if line
                ]
            levels.append(y := y - LINE * max(map(len, row)) - 0.4)
        rules = [[(left, level), (right, level)] for level in levels[2:-1]] + [
            [(x, levels[0]), (x, y)] for x in edges[1:-1]
        ]
        items = [
            Shape(rectangle((left, levels[1], right, levels[0])), "shade", "tint"),
            Lines(np.array(rules).reshape(-1, 2, 2), "hairline"),
            Shape(rectangle((left, y, right, levels[0])), "rule"),
            Lines(np.array([[(left, levels[1]), (right, levels[1])]]), "rule"),
            *items,
        ]
        return items, y


@dataclass(frozen=True, eq=False)
class Prose(Flowable):
    """Paragraphs, each with a mark in front (a number, or nothing) and a role."""

    title: str
    paragraphs: Sequence[tuple[str, str, str]]
    wide: float
    subject: str = "Notes"

    @cached_property
    def _indent(self) -> float:
        return max((width(mark, LABEL) + 2 for mark, _, _ in self.paragraphs if mark), default=0.0)

    @cached_property
    def _lines(self) -> list[list[str]]:
        return [
            wrap(text if len(text) < 1500 else text[:1500] + "…", LABEL, self.wide - self._indent)
            for _, text, _ in self.paragraphs
        ]

    @cached_property
    def heights(self) -> list[float]:
        return [len(lines) * LABEL * PITCH + 0.8 for lines in self._lines]

    def narrowed(self, room: float) -> list["Prose"]:
        return [replace(self, wide=min(self.wide, room))]

    def panel(self, first: int, last: int) -> Panel:
        items: list[Item] = []
        y = 0.0
        for line in wrap(_title(self.title, first), HEADING, self.wide) if self.title else ():
            items.append(Text(line, 0, y - 3, height=HEADING, bold=True))
            y -= HEADING * PITCH + 0.8
        for (mark, _, role), lines in zip(self.paragraphs[first:last], self._lines[first:last], strict=True):
            if mark:
                items.append(Text(mark, 0, y - 2.2, role))
            items += [Text(line, self._indent, y - 2.2 - k * LABEL * PITCH, role) for k, line in enumerate(lines)]
            y -= len(lines) * LABEL * PITCH + 0.8
        return Panel(items, (0, y, self.wide, 0), self.subject)


def _title(title: str, first_row: int) -> str:
    return f"{title}, continued" if first_row else title


def plain(title: str, texts: Sequence[str], wide: float, subject: str = "Notes") -> Prose:
    return Prose(title, [("", text, "text") for text in texts], wide, subject)
