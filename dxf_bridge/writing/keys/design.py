"""The design of the members as a CSV table."""

from collections.abc import Iterator

from analysis import Model
from analysis.results.design import Verdict

from ...project import Result
from ..results import LENGTHS, bounded
from ..spreadsheet import csv_bytes, text_cell

COLUMNS = (
    "structure", "member", "layer", "section", "grade", "code", "design", "ratio", "case", "clause", "what", "reason",
    "length_major", "length_minor", "length_ltb", "length_unit",
)  # fmt: skip


def is_designed(run: Result) -> bool:
    return any(each.solution is not None and each.solution.design for each in run.structures)


def design_table(run: Result) -> bytes:
    """One row for each member."""
    rows = (
        (text_cell(each.name), *row, run.units.length)
        for each in run.structures
        if each.solution is not None and each.solution.design
        for row in _rows(each.model, each.solution.design)
    )
    return csv_bytes(COLUMNS, rows)


def _rows(model: Model, verdict: Verdict) -> Iterator[tuple[str, ...]]:
    """What leaves the whole design incomplete has a row with no member, so that the table never reads as a pass."""
    groups = {member: group for group in verdict.groups for member in group.members}
    for member, found in enumerate(verdict.members):
        group = groups[member]
        names = (model.member_names[member], group.layer, group.section, group.grade, verdict.code, found.status)
        words = (found.case, found.clause, found.what, found.reason)
        lengths = (_number(getattr(found, key) or None) for key in LENGTHS)
        yield *map(text_cell, names), _number(found.ratio), *map(text_cell, words), *lengths
    for omission in verdict.omissions:
        yield "", "", "", "", verdict.code, "incomplete", "", "", "", "", text_cell(omission), "", "", ""


def _number(value: float | None) -> str:
    return "" if value is None else f"{bounded(value):.12g}"
