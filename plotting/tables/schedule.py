"""What the schedules share: columns, a value with the case that governs it, and the titles of envelopes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from analysis import Model
from analysis.arrays import Array
from analysis.recovery.envelopes import MinMax

from ..figures import Figures
from ..job import Job
from ..order import natural
from ..paper.notation import Notation, Unit, column_of
from ..paper.tables import Table
from ..selection import CASES, Envelope, Selection

GOVERNED = "Governed by"


class Scheduled(Protocol):
    """As much of a solved structure as a schedule needs."""

    job: Job
    model: Model
    selection: Selection

    @property
    def figures(self) -> Figures: ...
    @property
    def labelled(self) -> Array | None: ...
    @property
    def large_note(self) -> list[str]: ...


class Column(NamedTuple):
    heading: str
    cells: Sequence[str]
    left: bool = False  # words are aligned to the left, and numbers to the right


def schedule(title: str, columns: Sequence[Column], note: str = "", subject: str = "Schedules", keys: int = 1) -> Table:
    rows = list(zip(*(column.cells for column in columns), strict=True))
    left = [k for k, column in enumerate(columns) if column.left]
    return Table(title, [column.heading for column in columns], rows, left, note, subject, keys)


def envelope_schedule(envelope: Envelope, what: str, columns: list[Column], note: str = "", keys: int = 1) -> Table:
    name = "" if envelope.title == CASES else f"{envelope.title} "
    if envelope.title in envelope.solution.model.vehicles:  # nothing else could govern
        columns = [column for column in columns if column.heading != GOVERNED]
    subject = f"{name}envelope" if name else "Envelope"
    return schedule(f"{name}ENVELOPE: {what}", columns, f"{envelope.scope} {note}".strip(), subject, keys)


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


def scheduled_members(structure: Scheduled) -> Array:
    """In the order of their names."""
    members = range(len(structure.model.members)) if structure.labelled is None else structure.labelled.tolist()
    return np.array(sorted(members, key=lambda member: natural(structure.model.member_name(member))), int)


def dof_axes(model: Model) -> tuple[list[int], list[int]]:
    """The axes of a structure's translations, and of its rotations."""
    rotates = len(model.beams) or any(case.moments.any() for case in model.cases.values())
    if model.normal is None:
        return [0, 1, 2], [0, 1, 2] if rotates else []
    normal = np.abs(model.normal)
    return np.flatnonzero(normal < 1 - 1e-9).tolist(), np.flatnonzero(normal > 1e-9).tolist() if rotates else []


def one_by_one(envelope: Envelope) -> list[Envelope]:
    """Each on its own if it is of one or two plain cases; else none."""
    if envelope.title != CASES or envelope.moves or len(envelope.names) > 2:
        return []
    return [Envelope(name, envelope.solution, envelope.solution.envelopes_over([name])) for name in envelope.names]
