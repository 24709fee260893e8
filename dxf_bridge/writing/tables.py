"""The CSV tables: one row for each member, joint or support in each case, and the envelopes."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np

from analysis import CaseResult, Model, Solution
from analysis.arrays import Array
from analysis.recovery.envelopes import Envelopes, MinMax
from analysis.recovery.segments import MEMBER_FORCES

from ..project import Result, Structure
from .spreadsheet import csv_bytes, text_cell

HEADINGS = {
    "members": ("member", "start", "end", "layer", "section", "length", "axial", "state", "stress"),
    "joints": ("joint", "x", "y", "z", "ux", "uy", "uz", "rx", "ry", "rz"),
    "reactions": ("joint", "x", "y", "z", "fx", "fy", "fz", "mx", "my", "mz"),
    "envelopes": ("result", "id", "quantity", "least", "least_case", "greatest", "greatest_case"),
}
FIRST_VALUE = {"members": "axial", "joints": "ux", "reactions": "fx", "envelopes": "least"}
BENDING = ("shear_y", "shear_z", "torque", "moment_y", "moment_z", "deflection")


def result_table(run: Result, table: str) -> bytes:
    """With the girder method, each value is given again for the whole frame, in further columns."""
    return _table(run, table, any(each.solution is not None and each.solution.girders for each in run.structures))


def first_lines(table: str) -> list[str]:
    """Without the whole frame's columns, and with them."""
    return [_table(Result(Path(), ()), table, beside).decode("utf-8-sig").strip() for beside in (False, True)]


def _table(run: Result, table: str, whole_frame: bool) -> bytes:
    peaks = [f"max_{name}{at}" for name in ("axial", *BENDING) for at in ("", "_at")] if table == "members" else []
    headings = ("envelope" if table == "envelopes" else "case", *HEADINGS[table], *peaks)
    first = headings.index(FIRST_VALUE[table])
    units = (run.units.length, run.units.force)

    def rows(structure: Structure, solution: Solution) -> Iterator[tuple[Any, ...]]:
        name, own = text_cell(structure.name), _rows(solution, table)
        if not whole_frame:
            return ((name, *row, *units) for row in own)
        pairs = zip(own, _rows(solution.reference or solution, table), strict=True)
        return ((name, *row, *units, *beside[first:]) for row, beside in pairs)

    further = [f"whole_frame_{name}" for name in headings[first:]] if whole_frame else []
    return csv_bytes(
        ("structure", *headings, "length_unit", "force_unit", *further),
        (row for each in run.structures if each.solution is not None for row in rows(each, each.solution)),
    )


def _rows(solution: Solution, table: str) -> Iterator[tuple[Any, ...]]:
    if table == "envelopes":
        for title, envelopes in solution.envelopes.items():
            yield from ((text_cell(title), *row) for row in _envelope_rows(solution.model, envelopes))
        return
    columns = {"members": _members, "joints": _joints, "reactions": _reactions}[table]
    for case, result in solution.items():
        yield from zip(repeat(text_cell(case)), *columns(solution.model, result), strict=False)


def _envelope_rows(model: Model, envelopes: Envelopes) -> Iterator[tuple[Any, ...]]:
    """One for each quantity of each member, support and joint. A bar has only its axial force."""
    cases = np.array(_texts(envelopes.cases), dtype=object)
    members, joints = (np.array(_texts(names), dtype=object) for names in (model.member_names, model.joint_names))

    def rows(result: str, ids: Array, quantity: str, bounds: MinMax, chosen: Any) -> Iterator[tuple[Any, ...]]:
        return zip(
            repeat(result), ids, repeat(quantity), _numbers(bounds.least[chosen]), cases[bounds.least_case[chosen]],
            _numbers(bounds.greatest[chosen]), cases[bounds.greatest_case[chosen]], strict=False,
        )  # fmt: skip

    for force in MEMBER_FORCES:
        chosen = slice(None) if force == "axial" else model.beams
        yield from rows("member", members[chosen], force, envelopes.members[force], chosen)
    for axis, quantity in enumerate(HEADINGS["reactions"][-6:]):
        yield from rows("reaction", joints[model.supported], quantity, envelopes.reactions, (model.supported, axis))
    for axis, quantity in enumerate(HEADINGS["joints"][-6:] if model.has_sections else ()):
        if axis < 3 or len(model.beams):
            yield from rows("displacement", joints, quantity, envelopes.displacements, (slice(None), axis))


def _numbers(values: Array) -> list[str]:
    return [f"{value:.12g}" for value in (values + 0.0).tolist()]


def _texts(names: Sequence[str]) -> list[str]:
    return list(map(text_cell, names))


def _members(model: Model, result: CaseResult) -> Iterator[Iterable[Any]]:
    joints = _texts(model.joint_names)
    yield _texts(model.member_names)
    yield from ([joints[joint] for joint in end] for end in model.members.T.tolist())
    yield from (_texts(model.layers), _texts(model.section_names), _numbers(model.lengths), _numbers(result.axial))
    yield np.select([result.slack, result.axial > 0, result.axial < 0], ["slack", "T", "C"], "zero").tolist()
    yield repeat("") if result.stress is None else _numbers(result.stress)
    for name in ("axial", *BENDING):
        for part in ("value", "at"):
            column = np.full(len(model.members), "", dtype=object)
            if len(model.beams):
                column[model.beams] = _numbers(getattr(result.extremes[name], part))
            yield column.tolist()


def _joints(model: Model, result: CaseResult) -> Iterator[Iterable[Any]]:
    yield _texts(model.joint_names)
    yield from map(_numbers, model.joints.T)
    yield from (
        _numbers(axis) if model.has_sections else repeat("") for axis in (*result.translations.T, *result.rotations.T)
    )


def _reactions(model: Model, result: CaseResult) -> Iterator[Iterable[Any]]:
    held = np.flatnonzero(model.supported)
    yield _texts([model.joint_names[joint] for joint in held])
    yield from map(_numbers, np.hstack([model.joints, result.support_forces, result.support_moments])[held].T)
