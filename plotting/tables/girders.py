"""The tables of the equivalent girder method."""

from collections.abc import Iterator

import numpy as np

from analysis import Solution
from analysis.arrays import Array, peak
from analysis.results.workings import Girder

from ..paper.notation import RAISED, Notation, column_of, figure, signed_force
from ..paper.tables import Table
from ..structure import dof_axes
from .schedule import Column, member_names, number_column, schedule

SUBJECT = "Girder method"
DOFS = ("u1", "v1", "θ1", "u2", "v2", "θ2")


def girder_tables(
    notation: Notation, solution: Solution, girder: Girder, case: str, with_constants: bool
) -> Iterator[Table]:
    model, work = solution.model, girder.cases[case]
    yield _bar_table(notation, solution, girder, case)
    if with_constants:
        yield from _constants(notation, solution, girder)
    rows = [
        ["Load constants Dx, Dy, Dθ", *_triple(work.load_constants, 1 / model.size)],
        ["Redundants H, V, M", *_triple(work.redundants, model.size)],
    ]
    for name, values in (("Fixed-end forces", work.fixed_end_forces), ("End forces", work.end_forces)):
        for joint, end in zip(girder.ends, values.reshape(2, 3), strict=True):
            rows.append([f"{name} at joint {model.joint_name(joint)}", *_triple(end, model.size)])
    title = f"{girder.name}: LOAD CONSTANTS AND END FORCES, {case}"
    yield Table(title, ["", "x", "y", "θ"], rows, note=_units(notation), subject=SUBJECT)


def _units(notation: Notation) -> str:
    return f"In {notation.unit_names or 'the model’s units'}. x is rightwards, y up, θ counter-clockwise."


def _triple(values: Array, arm: float) -> list[str]:
    noise = 1e-9 * peak(values / (1, 1, arm)) * np.array([1, 1, arm])
    return [figure(value) if abs(value) > least else "0" for value, least in zip(values, noise, strict=True)]


def _bar_table(notation: Notation, solution: Solution, girder: Girder, case: str) -> Table:
    assert solution.reference is not None
    ours, whole = solution[case].axial[girder.bars], solution.reference[case].axial[girder.bars]
    power = int(np.floor(np.log10(girder.flexibility.max())))
    workings = {
        f"λ = L/EA\n×10{str(power).translate(RAISED)}": girder.flexibility / 10.0**power,
        **dict(zip("αβγ", girder.unit_forces.T, strict=True)),
        "SN": girder.cases[case].cut_forces,
    }
    largest = peak([ours, whole])
    columns = [
        member_names(solution.model, girder.bars, "Bar"),
        *(number_column(heading, values) for heading, values in workings.items()),
        Column("N\nthis method", [signed_force(value, largest) for value in ours]),
        Column("N\nwhole frame", [signed_force(value, largest) for value in whole]),
        Column("Difference", [figure(value, largest) for value in ours - whole]),
    ]
    note = f"N = SN + αH + βV + γM. SN is for the truss cut open at its elastic centre. {_units(notation)}"
    return schedule(f"{girder.name}: BAR FORCES, {case}", columns, note, SUBJECT)


def _constants(notation: Notation, solution: Solution, girder: Girder) -> Iterator[Table]:
    constants, name = girder.constants, solution.model.joint_name(girder.ends[0])
    coupling = constants[0, 1] if abs(constants[0, 1]) > 1e-9 * np.sqrt(constants[0, 0] * constants[1, 1]) else 0.0
    rows = [
        [f"a: elastic centre along from joint {name}", figure(girder.offsets[0, 0])],
        [f"c: elastic centre above joint {name}", figure(girder.offsets[0, 1], peak(girder.offsets) / 10)],
        *(
            [text, figure(value)]
            for text, value in zip(("Cx = Σα²λ", "Cy = Σβ²λ", "Cθ = Σγ²λ"), np.diag(constants), strict=True)
        ),
        ["Σαβλ", figure(coupling)],
    ]
    yield Table(f"{girder.name}: TRUSS CONSTANTS", ["", "Value"], rows, note=_units(notation), subject=SUBJECT)
    noise = 1e-9 * np.sqrt(np.outer(np.diag(girder.stiffness), np.diag(girder.stiffness)))
    matrix = np.where(np.abs(girder.stiffness) > noise, girder.stiffness, 0.0)
    rows = [[dof, *map(figure, row)] for dof, row in zip(DOFS, matrix, strict=True)]
    note = f"End 1 is joint {name}; end 2 is joint {solution.model.joint_name(girder.ends[1])}."
    yield Table(f"{girder.name}: ELEMENT MATRIX", ["", *DOFS], rows, note=note, subject=SUBJECT)


def whole_frame_table(notation: Notation, solution: Solution, case: str) -> Table:
    assert solution.reference is not None
    model, rows = solution.model, []
    translations, rotations = dof_axes(model)
    supports = np.flatnonzero(model.supported)
    columns = np.setdiff1d(model.members[model.beams], supports)
    for field, symbol, joints, axes, unit in (
        ("support_forces", "F", supports, translations, notation.force),
        ("support_moments", "M", supports, rotations, notation.moment),
        ("translations", "u", columns, translations, notation.small),
    ):
        ours, whole = getattr(solution[case], field), getattr(solution.reference[case], field)
        show = column_of([ours[joints], whole[joints]], unit.factor)
        for joint, axis in ((joint, axis) for joint in joints for axis in axes):
            a, b = ours[joint, axis], whole[joint, axis]
            if show(a) != "0" or show(b) != "0":
                share = f"{round(100 * (a - b) / b, 1) + 0.0:.1f}%" if abs(b) > 1e-3 * peak(whole[joints]) else ""
                name = f"{symbol}{'xyz'[axis]} {unit.name}".rstrip()
                rows.append([model.joint_name(joint), name, show(a), show(b), show(a - b), share])
    note = "The whole frame is solved by the stiffness method, with column heads that bend."
    headings = ["Joint", "Value", "This method", "Whole frame", "Difference", ""]
    return Table(f"BESIDE THE WHOLE FRAME, {case}", headings, rows, (0, 1), note, SUBJECT)
