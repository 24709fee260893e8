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
from ..wording import axis_text
from .schedule import Column, number_column, schedule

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
    yield _edge_forces(job, solution, work, case)
    if 0 < len(work.redundants) <= MOST_WORKED:
        yield _virtual_work(job, solution, work, case)
    if work.redundants:
        yield _redundants(job, solution, work, case)


def _edge_forces(job: Job, solution: Solution, work: PlateWorkings, case: str) -> Table:
    unknowns, values = work.unknowns, work.cases[case].unknowns
    columns = [
        Column("Force", [each.kind for each in unknowns], left=True),
        Column("Plates", [" / ".join(work.plates[p].name for p in each.plates) for each in unknowns], left=True),
        Column("Joints", [" to ".join(map(solution.model.joint_name, each.joints)) for each in unknowns], left=True),
        Column("Direction", [_direction(each.direction) for each in unknowns], left=True),
        number_column(job.notation.force.heading("Value"), values, 1e-3 * peak(solution[case].axial)),
    ]
    note = "A value is the force on the first plate, along the direction given; the second takes the opposite. "
    note += "A reaction here leaves out the load that stands directly on its support."
    return schedule(f"EDGE FORCES, {case}", columns, note, f"Plates, {case}")


def _redundants(job: Job, solution: Solution, work: PlateWorkings, case: str) -> Table:
    steps, count, show = work.cases[case], len(work.redundants), column_of(work.matrix)
    note = "Each row is Σ(Σn·nk·λ)·Xk = -Σn·e₀, where e₀ is N₀·λ with any heat, misfit, slack and support movement."
    flexibilities = {f"Σn·n{k + 1}·λ": work.matrix[:, k] for k in range(count)}
    if count > 2 * MOST_WORKED:
        flexibilities = {"Σn²·λ": np.diag(work.matrix)}
        note += " The equations are coupled; only their diagonal is listed."
    columns = [
        Column("", [f"X{k + 1}" for k in range(count)], left=True),
        Column("Released", [_released(solution.model, work, each) for each in work.redundants], left=True),
        *(Column(heading, list(map(show, values))) for heading, values in flexibilities.items()),
        number_column("Σn·e₀", steps.gaps),
        number_column(job.notation.force.heading("X"), steps.redundants, peak(solution[case].axial) / 100),
    ]
    return schedule(f"REDUNDANTS, {case}", columns, note, f"Plates, {case}", keys=2)


def _direction(direction: Array) -> str:
    if np.abs(direction).max() > 1 - 1e-9:
        return axis_text(direction)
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
    marks = [str(k + 1) if count > 1 else "" for k in range(count)]
    units = dict(zip((f"n{mark}" for mark in marks), unit_forces.T, strict=True))
    products: dict[str, Array] = {}
    for name, n in units.items():
        products |= {f"N₀·{name}·λ": n * released * flexibility, f"{name}²·λ": n * n * flexibility}
    final = released + unit_forces @ steps.redundants
    names = [model.member_name(row) if row < len(model.members) else "spring" for row in rows]
    columns = [Column("Member", [*names, "Sum"], left=True)]
    for heading, values in {"λ = L/EA": flexibility, "N₀": released, **units, **products, "N": final}.items():
        show = column_of(values)
        columns.append(Column(heading, [*map(show, values), show(values.sum()) if heading in products else ""]))
    note = "N = N₀ + ΣX·n." + (f" In {job.notation.unit_names}." if job.notation.unit_names else "")
    return schedule(f"VIRTUAL WORK, {case}", columns, note, f"Plates, {case}")
