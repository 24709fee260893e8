"""Which checks a structure gets, and in what order."""

from collections.abc import Iterator

import numpy as np

from analysis import Kind
from analysis.arrays import peak

from ..job import MANY_MEMBERS
from ..paper.notation import column_of, residual
from ..paper.pagination import Block
from ..paper.tables import Table
from ..tables.notes import formula
from ..tables.schedule import world_axes
from .counts import determinacy_check, zero_force_check
from .frames.bodies import free_body_checks
from .frames.moments import moment_checks
from .joints import joints_check
from .methods import method_workings
from .sections import sections_check
from .steps import step_tables
from .work import virtual_work_check
from .worksheet import Choice, Worksheet

__all__ = ["Choice", "checks"]

SMALL_TRUSS = 12  # rows of the assembled matrix


def checks(sheet: Worksheet) -> Iterator[Block]:
    if not sheet.solution:
        yield sheet.text("Equilibrium", "Equilibrium was checked at every joint, under each unit load.")
    else:
        yield sheet.text("", *_scope(sheet))
        yield from _equilibrium(sheet)
    if len(sheet.model.members) > MANY_MEMBERS:
        yield sheet.text("Hand checks", f"These are worked for structures of up to {MANY_MEMBERS:,} members.")
        return
    yield determinacy_check(sheet)
    if not sheet.solution:
        yield sheet.text("Other hand checks", "These are worked for a load that stands still; this one moves.")
        return
    yield from _frame_checks(sheet) if len(sheet.model.beams) else _truss_checks(sheet)
    yield from method_workings(sheet)


def _scope(sheet: Worksheet) -> list[str]:
    """Which loads the checks are for, and why those."""
    model, case, asked = sheet.model, sheet.force_case, sheet.choice.case
    bends = len(model.beams) and any(sheet.solution[case].extremes[f"moment_{axis}"].value.any() for axis in "zy")
    what = "moment" if bends else "axial force"
    if case == asked:
        why = "as asked"
    else:
        kind = f"{model.states[case]} combinations" if case in model.combinations else "cases"
        still = " that hold no vehicle" if model.vehicles else ""
        why = f"which gives the largest {what} of the {kind}{still}" if len(sheet.solution) > 1 else "the only case"
    texts = [f"Forces are checked under {formula(model, case)}, {why}."]
    if model.stability.order == 2:
        texts.append(
            "These checks are statics on the shape as drawn, so they are worked FIRST ORDER, and the program's values "
            "in them are from a first-order solve of the same loads. Design for the second-order results: "
            "the section on stability sets the two side by side."
        )
    if asked and case != asked and sheet.solution.has(asked):
        texts.append(f"{asked} was asked for, but holds a vehicle and so has no single set of forces.")
    if len(model.beams):
        texts.append(
            "The methods of joints, sections and virtual work are for trusses, so deflection is not checked by hand."
        )
    if sheet.selection.solution.girders:
        texts.append(
            "The free bodies and moments below are those of the whole frame, by the stiffness method. They differ "
            "from the girder method's results above; the last part of this section sets the two side by side."
        )
    if model.vehicles:
        texts.append("Nothing is worked by hand under a vehicle. Its envelope may be larger than the forces below.")
    return texts


def _frame_checks(sheet: Worksheet) -> Iterator[Block]:
    yield from free_body_checks(sheet, sheet.force_case)
    yield from moment_checks(sheet, sheet.force_case)


def _truss_checks(sheet: Worksheet) -> Iterator[Block]:
    model, case = sheet.model, sheet.force_case
    yield from zero_force_check(sheet, case)
    yield from joints_check(sheet, case)
    yield from sections_check(sheet, case, sheet.chosen_members)
    yield from virtual_work_check(sheet, sheet.movement_case, sheet.choice.joints)
    if len(model.joints) * len(sheet.axis_names) <= SMALL_TRUSS and not (model.kinds == Kind.TENSION).any():
        yield sheet.text(
            "Stiffness steps",
            f"Case {formula(model, case)}. "
            "Each member matrix is EA/L · t·tᵀ, with t = (-c, c) of its direction cosines c.",
        )
        yield from step_tables(sheet.solution, case, sheet.axis_names)


def _equilibrium(sheet: Worksheet) -> Iterator[Block]:
    model, notation, solution = sheet.model, sheet.notation, sheet.selection.solution
    names = [name for name in dict.fromkeys([*model.cases, sheet.force_case]) if name in solution]
    second = [name for name in names if solution.order_of(name) == 2]
    results = [(sheet.solution if name in second else solution)[name] for name in names]
    moves = world_axes(model)[0]
    turns = [0, 1, 2] if model.normal is None else np.flatnonzero(np.abs(model.normal) > 1e-9).tolist()
    largest = max(max(peak(each.applied[:3]), peak(each.support_forces), peak(each.axial) / 1000) for each in results)
    force = column_of(largest)
    moment = column_of([each.applied[3:] for each in results], notation.moment.factor, largest * model.size / 10)
    rows = [
        [name, what, *map(force, total[moves]), *map(moment, total[3:][turns])]
        for name, result in zip(names, results, strict=True)
        for what, total in (("loads", result.applied), ("reactions", result.resisted))
    ]
    for name in second:
        total = solution[name].resisted
        rows.append([name, "reactions, second order", *map(force, total[moves]), *map(moment, total[3:][turns])])
    headings = [
        *(notation.force.heading(f"ΣF{'xyz'[k]}") for k in moves),
        *(notation.moment.heading(f"ΣM{'xyz'[k]}") for k in turns),
    ]
    worst = residual(max(solution[name].residual for name in names))
    text = f"The worst imbalance at any joint is {worst} of the largest force."
    if second:
        text += " To second order the loads move with the structure, which changes the sum of moments."
    yield sheet.text("Equilibrium", f"Moments are about joint {model.joint_name(0)}. {text}")
    yield Table("LOADS AGAINST REACTIONS", ["Case", "Sum of", *headings], rows, (0, 1), paired=True)
