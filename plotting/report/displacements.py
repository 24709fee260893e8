"""A truss's displacements by hand: by virtual work, and by the steps of the stiffness method."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from analysis import Solution, hand
from analysis.arrays import Array, norm, peak

from ..paper.notation import column_of, figure
from ..paper.pagination import Block
from ..paper.tables import Table
from ..selection import first_largest
from ..tables.notes import formula
from ..tables.schedule import Column, number_column, schedule
from ..views.canvas import Canvas
from ..views.supports import draw_supports
from ..wording import axis_text
from .worksheet import WORKING_DIGITS, ReportContext


def virtual_work_check(sheet: ReportContext, case: str, chosen: Sequence[tuple[str, str]]) -> Iterator[Block]:
    model, displacements, title = sheet.model, sheet.solution[case].translations, "Virtual work"
    if not model.has_sections:
        yield sheet.text(title, "No section is given, so there is no displacement to check.")
        return
    picks = [
        (joint, axis) for name, axis in chosen for joint in range(len(displacements)) if model.joint_name(joint) == name
    ]
    for joint, letter in picks or [(first_largest(norm(displacements)), "")]:
        axis = "XYZ".index(letter) if letter else int(np.abs(displacements[joint]).argmax())
        direction = np.eye(3)[axis] * (np.sign(displacements[joint, axis]) or 1.0)
        work = hand.virtual_work(model, case, joint, direction.tolist())
        yield sheet.text(
            title,
            f"Joint {model.joint_name(joint)} along {axis_text(direction)}, in case {formula(model, case)}. "
            "n is the force under a unit load there.",
            "N is from statics."
            if work.by_statics
            else "N is from the stiffness method. n is from statics, on the truss with its redundants released.",
        )
        title = ""

        def draw(canvas: Canvas, joint: int = joint, direction: Array = direction, n: Array = work.unit_forces) -> None:
            canvas.draw_members(np.where(np.abs(n) > 1e-9, "bar", "ghost"))
            draw_supports(canvas)
            if (seen := canvas.direction(direction)) is not None:
                canvas.force(canvas.points[joint], seen, "unit load", "load", joint)

        yield sheet.figure("UNIT LOAD", draw, ["Grey members carry none of it, and are left out of the table."])
        used = np.flatnonzero(np.abs(work.unit_forces) > 1e-9)
        terms = {
            "n·N·L/EA": work.elastic,
            **{k: v for k, v in (("n·α·ΔT·L", work.heat), ("n·ΔL", work.misfit)) if v.any()},
        }
        small, largest = sheet.notation.small, peak(displacements)
        terms = {small.heading(key): each * small.factor for key, each in terms.items()}
        values = {"n": work.unit_forces, "N": work.forces, "L": work.lengths, "EA": work.rigidity, **terms}
        formats = {
            key: partial(figure, largest=peak(each[used]), digits=WORKING_DIGITS) for key, each in values.items()
        }
        most = max(max(peak(each), abs(each.sum())) for each in terms.values())
        formats |= dict.fromkeys(terms, partial(figure, largest=most, digits=WORKING_DIGITS + 1))
        rows = [[model.member_name(m), *(formats[key](each[m]) for key, each in values.items())] for m in used]
        rows.append(["Sum", "", "", "", "", *(formats[key](each.sum()) for key, each in terms.items())])
        yield Table("VIRTUAL WORK", ["Member", *values], rows, note=sheet.units)
        extra = ""
        if abs(work.supports) > 1e-7 * largest:
            extra = f"Moving supports and springs add {small(work.supports, largest)}. "
        second = ""
        if sheet.solved.order_of(case) == 2:
            second = f" To second order it is {small(sheet.solved[case].translations[joint] @ direction, largest)}."
        yield sheet.text(
            "",
            (
                f"{extra}The displacement is {small(work.displacement, largest)}. "
                f"The program gives {small(displacements[joint] @ direction, largest)}.{second}"
            ),
        )


def step_tables(solution: Solution, case: str, axes: Sequence[str]) -> Iterator[Table]:
    model, steps = solution.model, hand.stiffness_steps(solution.model, case)
    dofs = [[f"{model.joint_name(joint)}{axis}" for axis in axes] for joint in range(len(model.joints))]
    stiffness = model.modulus * model.area / model.lengths
    members = [model.member_name(member) for member in range(len(stiffness))]
    yield _table(
        "DIRECTION COSINES",
        members,
        {"L": model.lengths, "EA/L": stiffness, **{f"c{a}": steps.cosines[:, k] for k, a in enumerate(axes)}},
    )
    for name, (start, end), matrix in zip(members, model.members, steps.member_matrices, strict=True):
        yield _matrix(f"MEMBER {name}", dofs[start] + dofs[end], matrix)
    yield _matrix("ASSEMBLED MATRIX", [name for joint in dofs for name in joint], steps.assembled)
    free = [
        model.joint_name(joint)
        + (axes[int(direction.argmax())] if direction.max() > 1 - 1e-9 else " along its support")
        for joint, direction in steps.freedoms
    ]
    if free:
        yield _matrix("REDUCED MATRIX K", free, steps.reduced)
        yield _table(
            "K·u = F" if model.has_sections else "K·u = F, WITH EA = 1", free, {"F": steps.loads, "u": steps.solved}
        )
    yield _table("N = EA/L · EXTENSION", members, {"N": steps.axial, "Program": solution[case].axial})


def _table(title: str, names: list[str], columns: dict[str, Array]) -> Table:
    return schedule(title, [Column("", names, left=True), *(number_column(*each) for each in columns.items())])


def _matrix(title: str, names: list[str], matrix: Array) -> Table:
    show = column_of(np.asarray(matrix))
    return Table(title, ["", *names], [[name, *map(show, row)] for name, row in zip(names, matrix, strict=True)])
