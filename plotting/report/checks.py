"""Which hand checks a structure gets, and the short ones: equilibrium, determinacy and zero-force members."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from analysis import Kind, hand
from analysis.arrays import peak
from analysis.findings import counted

from ..job import MANY_MEMBERS
from ..paper.notation import column_of, figure, residual
from ..paper.pagination import Block
from ..paper.tables import Prose, Table
from ..structure import dof_axes
from ..tables.girders import girder_tables, whole_frame_table
from ..tables.notes import formula
from ..tables.plates import plate_notes, plate_tables
from ..views.girders import free_body
from .displacements import step_tables, virtual_work_check
from .free_bodies import free_body_checks
from .moments import moment_checks
from .statics import joints_check, sections_check
from .worksheet import ReportContext, draw_named

SMALL_TRUSS = 12  # rows of the assembled matrix


def checks(sheet: ReportContext) -> Iterator[Block]:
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
        yield sheet.text("Other hand checks", "These are worked for a static load; this is a moving load.")
        return
    yield from _frame_checks(sheet) if len(sheet.model.beams) else _truss_checks(sheet)
    yield from method_workings(sheet)


def _scope(sheet: ReportContext) -> list[str]:
    """Which loads the checks are for, and why those."""
    model, case, asked = sheet.model, sheet.force_case, sheet.choice.case
    bends = len(model.beams) and any(sheet.solution[case].extremes[f"moment_{axis}"].value.any() for axis in "zy")
    what = "moment" if bends else "axial force"
    if case == asked:
        why = "as asked"
    else:
        kind = f"{model.states[case]} combinations" if case in model.combinations else "cases"
        static = " without a vehicle" if model.vehicles else ""
        why = f"which gives the largest {what} of the {kind}{static}" if len(sheet.solution) > 1 else "the only case"
    texts = [f"Forces are checked under {formula(model, case)}, {why}."]
    if model.stability.order == 2:
        texts.append(
            "These checks are statics on the shape as drawn, so they are worked FIRST ORDER, and the program's values "
            "in them are from a first-order solve of the same loads. Design for the second-order results: "
            "the section on stability sets the two side by side."
        )
    if asked and case != asked and sheet.solution.has(asked):
        texts.append(f"{asked} was asked for, but includes a vehicle and so has no single set of forces.")
    if len(model.beams):
        texts.append(
            "The methods of joints, sections and virtual work are for trusses, so deflection is not checked by hand."
        )
    if sheet.structure.solution.girders:
        texts.append(
            "The free bodies and moments below are those of the whole frame, by the stiffness method. They differ "
            "from the girder method's results above; the last part of this section sets the two side by side."
        )
    if model.vehicles:
        texts.append("Nothing is worked by hand under a vehicle. Its envelope may be larger than the forces below.")
    return texts


def _frame_checks(sheet: ReportContext) -> Iterator[Block]:
    yield from free_body_checks(sheet, sheet.force_case)
    yield from moment_checks(sheet, sheet.force_case)


def _truss_checks(sheet: ReportContext) -> Iterator[Block]:
    model, case = sheet.model, sheet.force_case
    yield from zero_force_check(sheet, case)
    yield from joints_check(sheet, case)
    yield from sections_check(sheet, case, sheet.chosen_members)
    yield from virtual_work_check(sheet, sheet.deflection_case, sheet.choice.joints)
    if len(model.joints) * len(sheet.axis_names) <= SMALL_TRUSS and not (model.kinds == Kind.TENSION).any():
        yield sheet.text(
            "Stiffness steps",
            f"Case {formula(model, case)}. "
            "Each member matrix is EA/L · t·tᵀ, with t = (-c, c) of its direction cosines c.",
        )
        yield from step_tables(sheet.solution, case, sheet.axis_names)


def _equilibrium(sheet: ReportContext) -> Iterator[Block]:
    model, notation, solution = sheet.model, sheet.notation, sheet.structure.solution
    names = [name for name in dict.fromkeys([*model.cases, sheet.force_case]) if name in solution]
    second = [name for name in names if solution.order_of(name) == 2]
    results = [(sheet.solution if name in second else solution)[name] for name in names]
    translations = dof_axes(model)[0]
    rotations = [0, 1, 2] if model.normal is None else np.flatnonzero(np.abs(model.normal) > 1e-9).tolist()
    largest = max(max(peak(each.applied[:3]), peak(each.support_forces), peak(each.axial) / 1000) for each in results)
    force = column_of(largest)
    moment = column_of([each.applied[3:] for each in results], notation.moment.factor, largest * model.size / 10)
    rows = [
        [name, what, *map(force, total[translations]), *map(moment, total[3:][rotations])]
        for name, result in zip(names, results, strict=True)
        for what, total in (("loads", result.applied), ("reactions", result.resisted))
    ]
    for name in second:
        total = solution[name].resisted
        rows.append(
            [name, "reactions, second order", *map(force, total[translations]), *map(moment, total[3:][rotations])]
        )
    headings = [
        *(notation.force.heading(f"ΣF{'xyz'[k]}") for k in translations),
        *(notation.moment.heading(f"ΣM{'xyz'[k]}") for k in rotations),
    ]
    worst = residual(max(solution[name].residual for name in names))
    text = f"The worst imbalance at any joint is {worst} of the largest force."
    if second:
        text += " To second order the loads move with the structure, which changes the sum of moments."
    yield sheet.text("Equilibrium", f"Moments are about joint {model.joint_name(0)}. {text}")
    yield Table("LOADS AGAINST REACTIONS", ["Case", "Sum of", *headings], rows, (0, 1), paired=True)


def determinacy_check(sheet: ReportContext) -> Prose:
    count = hand.determinacy(sheet.model)
    unknowns = count.member_unknowns + count.reactions
    return sheet.text(
        "Determinacy",
        f"Unknowns: {count.member_unknowns} member forces + {count.reactions} reactions = {unknowns}. "
        f"Equations of equilibrium at the {count.joints} joints: {count.equations}. Their rank is {count.rank}.",
        f"Mechanisms = {count.equations} - {count.rank} = {count.mechanisms}. "
        f"Redundants = {unknowns} - {count.rank} = {count.redundants}: "
        f"{count.external} external and {count.internal} internal.",
    )


def zero_force_check(sheet: ReportContext, case: str) -> Iterator[Block]:
    model, axial = sheet.model, sheet.solution[case].axial
    always = {zero.member for zero in hand.zero_force_members(model)}
    found = hand.zero_force_members(model, case)
    others = np.setdiff1d(np.flatnonzero(np.abs(axial) <= 1e-7 * peak(axial)), [zero.member for zero in found])
    texts = [
        (
            f"In case {case} the two-bar and three-bar joint rules, applied repeatedly, "
            f"find {counted(len(found), 'member')}."
        )
    ]
    texts += [f"Merely unloaded in this case, by no rule: {model.name_members(others)}."] if len(others) else []
    yield sheet.text("Zero-force members", *texts)
    if found:
        zero = np.array([each.member for each in found])
        roles = np.where(np.isin(np.arange(len(axial)), zero), "zero", "bar")
        yield sheet.figure(
            "ZERO-FORCE MEMBERS, DASHED",
            partial(draw_named, roles=roles, members=zero),
        )
        rows = [
            [
                model.member_name(z.member),
                model.joint_name(z.joint),
                z.rule,
                "every case" if z.member in always else f"case {case}",
                figure(axial[z.member], peak(axial)),
            ]
            for z in found
        ]
        yield Table("ZERO-FORCE MEMBERS", ["Member", "At joint", "Rule", "Zero in", "Program"], rows, (0, 1, 2, 3))


def method_workings(sheet: ReportContext) -> Iterator[Block]:
    solution, case, notation = sheet.structure.solution, sheet.force_case, sheet.notation
    prefix = (
        f"Case {formula(sheet.model, case)}. The plates and the other cases are drawn on the sheets at full detail."
    )
    for notes in plate_notes(solution, case):
        # Its last paragraph is the key to those drawings.
        paragraphs = [("", prefix, "text"), *notes.paragraphs[:-1]]
        yield replace(notes, title="Plate analogy", paragraphs=paragraphs, wide=sheet.room[0])
        yield from plate_tables(sheet.job, solution, case)
    if solution.girders:
        yield sheet.text("Equivalent girder method", f"Case {formula(sheet.model, case)}.")
        for girder in solution.girders:
            yield sheet.shown(free_body(notation, solution, girder, case))
            yield from girder_tables(notation, solution, girder, case, with_constants=True)
        yield whole_frame_table(notation, solution, case)
