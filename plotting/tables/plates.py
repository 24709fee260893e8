"""The tables of the plate analogy: its counts, edge forces and redundants."""

from collections.abc import Iterator

import numpy as np

from analysis import Model, Solution
from analysis.arrays import Array, peak
from analysis.findings import counted
from analysis.results.workings import PlateWorkings, Redundant

from ..job import Job
from ..paper.notation import column_of, residual, short
from ..paper.tables import Prose, Table, plain

MOST_WORKED = 4  # redundants whose sums are written out bar by bar


def plate_notes(solution: Solution, case: str) -> Iterator[Prose]:
    if not (work := solution.plates):
        return
    kinds = [unknown.kind for unknown in work.unknowns]
    cut = sum(redundant.member is not None for redundant in work.redundants)
    difference = residual(work.difference)
    texts = [
        f"{counted(len(work.plates), 'plate')} give {work.equations} equations of statics for {len(kinds)} unknowns: "
        + ", ".join(counted(kinds.count(kind), kind) for kind in ("edge shear", "joint force", "reaction"))
        + ". A support that takes only the load on it is no unknown.",
        f"Redundants: {len(work.redundants) - cut} between plates or at supports, and {cut} within plates.",
        (
            f"Largest difference from the stiffness method: {difference} of the largest force. "
            f"The limit is {short(work.limit, 2)}."
        ),
        "On each plate: plain arrows are the resolved loads, half arrows the edge shears, "
        "and R the reactions and joint "
        "forces. A bar is labelled with its whole force; on a shared edge, this plate's share follows in brackets.",
    ]
    yield plain("PLATE ANALOGY", texts, 115.0, f"Plates, {case}")


def plate_tables(job: Job, solution: Solution, case: str) -> Iterator[Table]:
    if not (work := solution.plates):
        return
    model, steps, force, subject = solution.model, work.cases[case], job.notation.force, f"Plates, {case}"
    show = column_of(steps.unknowns, least=1e-3 * peak(solution[case].axial))
    rows = [
        [
            u.kind,
            " / ".join(work.plates[p].name for p in u.plates),
            " to ".join(map(model.joint_name, u.joints)),
            _direction(u.direction),
            show(value),
        ]
        for u, value in zip(work.unknowns, steps.unknowns, strict=True)
    ]
    note = "A value is the force on the first plate, along the direction given; the second takes the opposite. "
    note += "A reaction here leaves out the load that stands directly on its support."
    yield Table(
        f"EDGE FORCES, {case}",
        ["Force", "Plates", "Joints", "Direction", force.heading("Value")],
        rows,
        (0, 1, 2, 3),
        note,
        subject,
    )
    if not (count := len(work.redundants)):
        return
    if count <= MOST_WORKED:
        yield _virtual_work(job, solution, work, case)
    coupled = count <= 2 * MOST_WORKED
    matrix, gaps, values = (
        column_of(work.matrix),
        column_of(steps.gaps),
        column_of(steps.redundants, least=peak(solution[case].axial) / 100),
    )
    rows = [
        [
            f"X{k + 1}",
            _released(model, work, redundant),
            *map(matrix, work.matrix[k] if coupled else work.matrix[k, k : k + 1]),
            gaps(steps.gaps[k]),
            values(steps.redundants[k]),
        ]
        for k, redundant in enumerate(work.redundants)
    ]
    headings = [
        "",
        "Released",
        *([f"Σn·n{k + 1}·λ" for k in range(count)] if coupled else ["Σn²·λ"]),
        "Σn·e₀",
        force.heading("X"),
    ]
    note = "Each row is Σ(Σn·nk·λ)·Xk = -Σn·e₀, where e₀ is N₀·λ with any heat, misfit, slack and support movement."
    yield Table(
        f"REDUNDANTS, {case}",
        headings,
        rows,
        (0, 1),
        note if coupled else f"{note} The equations are coupled; only their diagonal is listed.",
        subject,
        2,
    )


def _direction(direction: Array) -> str:
    if np.abs(direction).max() > 1 - 1e-9:
        return f"{'+' if direction.sum() > 0 else '-'}{'XYZ'[np.abs(direction).argmax()]}"
    return ", ".join(f"{round(part, 3) + 0.0:.3f}" for part in direction)


def _released(model: Model, work: PlateWorkings, redundant: Redundant) -> str:
    if redundant.member is not None and redundant.plate is not None:
        return f"member {model.member_name(redundant.member)} in {work.plates[redundant.plate].name}"
    unknown = work.unknowns[redundant.unknown or 0]
    return f"{unknown.kind} at {model.name_joints(unknown.joints)}, {_direction(unknown.direction)}"


def _virtual_work(job: Job, solution: Solution, work: PlateWorkings, case: str) -> Table:
    model, steps, count = solution.model, work.cases[case], len(work.redundants)
    rows = np.flatnonzero(np.abs(work.unit_forces).max(axis=1) > 1e-9)
    flexibility, released, unit_forces = work.flexibility[rows], steps.released_forces[rows], work.unit_forces[rows]
    products = [
        unit_forces[:, k] * other * flexibility for k in range(count) for other in (released, unit_forces[:, k])
    ]
    values = [flexibility, released, *unit_forces.T, *products, released + unit_forces @ steps.redundants]
    formats = [column_of(each) for each in values]
    table = [
        [
            model.member_name(row) if row < len(model.members) else "spring",
            *(show(each[i]) for show, each in zip(formats, values, strict=True)),
        ]
        for i, row in enumerate(rows)
    ]
    table.append(
        [
            "Sum",
            *[""] * (2 + count),
            *(show(each.sum()) for show, each in zip(formats[2 + count :], products, strict=False)),
            "",
        ]
    )
    marks = [str(k + 1) if count > 1 else "" for k in range(count)]
    headings = [
        "Member",
        "λ = L/EA",
        "N₀",
        *(f"n{k}" for k in marks),
        *(h for k in marks for h in (f"N₀·n{k}·λ", f"n{k}²·λ")),
        "N",
    ]
    units = job.notation.unit_names
    return Table(
        f"VIRTUAL WORK, {case}",
        headings,
        table,
        note=f"N = N₀ + ΣX·n. In {units}." if units else "N = N₀ + ΣX·n.",
        subject=f"Plates, {case}",
    )
