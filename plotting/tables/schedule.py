"""What the schedules share: columns, a value with the case that governs it, and the titles of envelopes."""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from analysis import Model
from analysis.arrays import Array
from analysis.recovery.envelopes import MinMax

from ..order import natural
from ..paper.notation import Notation, Unit, column_of
from ..paper.tables import Table
from ..selection import Envelope
from ..structure import SolvedStructure

GOVERNED = "Governed by"


class Column(NamedTuple):
    heading: str
    cells: Sequence[str]
    left: bool = False  # words are aligned to the left, and numbers to the right


def schedule(title: str, columns: Sequence[Column], note: str = "", subject: str = "Schedules", keys: int = 1) -> Table:
    rows = list(zip(*(column.cells for column in columns), strict=True))
    left = [k for k, column in enumerate(columns) if column.left]
    return Table(title, [column.heading for column in columns], rows, left, note, subject, keys)


def filled_columns(headings: Sequence[str], rows: Sequence[Sequence[str]], left: Container[int]) -> list[Column]:
    """Those that have something in them."""
    columns = [Column(heading, [row[k] for row in rows], k in left) for k, heading in enumerate(headings)]
    return [column for column in columns if any(column.cells)]


def envelope_schedule(envelope: Envelope, what: str, columns: list[Column], note: str = "", keys: int = 1) -> Table:
    if envelope.title in envelope.solution.model.vehicles:  # nothing else could govern
        columns = [column for column in columns if column.heading != GOVERNED]
    return schedule(envelope.caption(what), columns, f"{envelope.scope} {note}".strip(), envelope.heading, keys)


def governed(values: Column, cases: Array, names: Sequence[str], by: str = GOVERNED, nil: str = "") -> list[Column]:
    """The values, and beside each that is not `nil` the case that gives it."""
    cells = ["" if text == nil else names[case] for text, case in zip(values.cells, cases.tolist(), strict=True)]
    return [values, Column(by, cells, left=True)]


def range_columns(
    envelope: Envelope, bounds: MinMax, at: Array | tuple[Array, int], symbol: str, unit: Unit, size: float
) -> list[Column]:
    """The least and the greatest of the values that `at` indexes, to the decimals that suit `size`."""
    show, columns = column_of(size, unit.factor), []
    for word, values, cases in (
        ("Min", bounds.least, bounds.least_case),
        ("Max", bounds.greatest, bounds.greatest_case),
    ):
        column = Column(unit.heading(f"{word} {symbol}"), list(map(show, values[at])))
        columns += governed(column, cases[at], envelope.names, nil="0")
    return columns


def number_column(heading: str, values: Array, least: float = 0.0) -> Column:
    """To the same decimals. `least` is a size that they are seen beside."""
    return Column(heading, list(map(column_of(values, least=least), values)))


def member_names(model: Model, members: Iterable[int], heading: str = "Member") -> Column:
    return Column(heading, list(map(model.member_name, members)), left=True)


def joint_names(model: Model, joints: Iterable[int]) -> Column:
    return Column("Joint", list(map(model.joint_name, joints)), left=True)


def length_heading(title: str, notation: Notation) -> str:
    """Feet and inches carry their own marks."""
    return title if notation.imperial else notation.length.heading(title)


def scheduled_members(structure: SolvedStructure) -> Array:
    """In the order of their names."""
    return np.array(sorted(structure.scheduled.tolist(), key=lambda m: natural(structure.model.member_name(m))), int)
