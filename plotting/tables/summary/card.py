"""A titled box of rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis import Model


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


def direction(model: Model, axis: int, value: float) -> str:
    """Of a component along a world axis."""
    if abs(model.up[axis]) > 1 - 1e-9:
        return "up" if value * model.up[axis] > 0 else "down"
    return f"in {'+' if value > 0 else '-'}{'XYZ'[axis]}"
