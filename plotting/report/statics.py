"""The method of joints and the method of sections, written out."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis import hand
from analysis.arrays import Array, norm, peak, unit
from analysis.hand.cuts import JointOrder, JointStep, SectionCut

from ..paper.labels import beside
from ..paper.notation import figure, signed_force
from ..paper.pagination import Block
from ..paper.scene import Lines, circle
from ..paper.symbols import across
from ..paper.tables import Prose, Table
from ..tables.notes import formula
from ..views.canvas import Canvas
from ..views.member_labels import draw_names
from .worksheet import WORKING_DIGITS, ReportContext, draw_named, sum_text

MOST_STEPS = 40  # joints that are written out


def joints_check(sheet: ReportContext, case: str) -> Iterator[Block]:
    model, axial = sheet.model, sheet.solution[case].axial
    order, largest = hand.method_of_joints(model, case), peak(axial)
    texts = [
        (
            f"Case {formula(model, case)}. Tension is positive. "
            "The last term of each equation is the load and the forces already found."
        )
    ]
    if order.reactions_first:
        values = ", ".join(
            f"{_reaction(sheet, order, k)} = {figure(value, largest)}" for k, value in enumerate(order.reactions)
        )
        texts.append(f"From equilibrium of the whole: {values}.")
    reached = ~np.isnan(order.axial)
    if not order.complete:
        texts.append(
            f"No order of joints with at most {len(sheet.axis_names)} unknowns each reaches every member: "
            f"{model.name_members(np.flatnonzero(~reached))} cannot be found this way."
        )
    yield sheet.text("Method of joints", *texts)
    if not order.steps:
        return

    draw = partial(draw_named, roles=np.where(reached, "bar", "ghost"), members=np.flatnonzero(reached))
    route = ", ".join(model.joint_name(step.joint) for step in order.steps[:MOST_STEPS])
    further = len(order.steps) - MOST_STEPS
    yield sheet.figure("JOINTS", draw, [f"Order: {route} …" if further > 0 else f"Order: {route}"])
    paragraphs = [line for step in order.steps[:MOST_STEPS] for line in _step(sheet, order, step, largest)]
    if further > 0:
        paragraphs.append(("", f"{further} further joints are worked in the same way.", "text"))
    paragraphs.append(("Check", _agreement(order.axial[reached], axial[reached], largest), "text"))
    yield Prose("", paragraphs, sheet.room[0])


def _reaction(sheet: ReportContext, order: JointOrder, index: int) -> str:
    joint, direction = order.held[index]
    axis = sheet.axis_names[int(np.abs(direction).argmax())] if direction.max() > 1 - 1e-9 else ""
    return f"R{axis}({sheet.model.joint_name(joint)})"


def _step(sheet: ReportContext, order: JointOrder, step: JointStep, largest: float) -> Iterator[tuple[str, str, str]]:
    unknowns = [
        *(f"N({sheet.model.member_name(m)})" for m in step.members),
        *(_reaction(sheet, order, k) for k in step.reactions),
    ]
    # Dividing by a small cosine magnifies the rounding of the known term.
    steep = int(np.linalg.svd(step.coefficients, compute_uv=False).min() < 0.1)
    mark = f"Joint {sheet.model.joint_name(step.joint)}"
    for axis, row, known in zip(sheet.axis_names, step.coefficients, step.known, strict=True):
        if terms := [f"{value:.5f} {name}" for value, name in zip(row, unknowns, strict=True) if abs(value) > 5e-6]:
            yield mark, f"ΣF{axis}:  {sum_text([*terms, figure(known, largest, WORKING_DIGITS + steep)])} = 0", "text"
            mark = ""
    yield (
        "",
        "so  "
        + ",  ".join(f"{name} = {figure(value, largest)}" for name, value in zip(unknowns, step.values, strict=True)),
        "text",
    )


def _agreement(ours: Array, program: Array, largest: float) -> str:
    if (difference := peak(ours - program)) <= 1e-7 * largest:
        return f"All {len(ours)} forces agree with the stiffness method to every figure shown."
    return (
        f"The largest difference from the program is {figure(difference)}: statics gives a member's mean force, "
        "the program that at mid-length."
    )


def sections_check(sheet: ReportContext, case: str, chosen: list[int]) -> Iterator[Block]:
    model, axial = sheet.model, sheet.solution[case].axial
    title = "Method of sections"
    if model.normal is None:
        yield sheet.text(title, "A cut through three members applies to plane trusses only.")
        return
    order = np.argsort(-np.round(np.abs(axial) / max(peak(axial), 1e-300), 9), kind="stable").tolist()
    for member in chosen or order[:1]:
        texts = [
            (
                f"Member {model.member_name(member)}{'' if chosen else ', the most loaded'}, "
                f"in case {formula(model, case)}."
            )
        ]
        if not (section := hand.method_of_sections(model, case, member)):
            texts.append("No cut through three members or fewer, with reactions known from statics, gives its force.")
            others = (hand.method_of_sections(model, case, other) for other in order[1:30] if not chosen)
            if section := next(filter(None, others), None):
                texts.append(f"The most loaded member that has such a cut is {model.member_name(section.member)}.")
        yield sheet.text(title, *texts)
        title = ""
        if section:
            yield from _section(sheet, section, axial)


def _section(sheet: ReportContext, section: SectionCut, axial: Array) -> Iterator[Block]:
    model, largest, name = sheet.model, peak(axial), f"N({sheet.model.member_name(section.member)})"

    def draw(canvas: Canvas) -> None:
        canvas.draw_members(np.where(np.isin(model.members, section.side).all(axis=1), "bar", "ghost"))
        for member in section.cut:
            near, far = canvas.points[sorted(model.members[member], key=lambda joint: joint not in section.side)]
            middle, side = (near + far) / 2, 2 * across(unit(far - near))
            canvas.items += [
                Lines(np.array([[near, middle]]), "bar"),
                Lines(np.array([[middle - side, middle + side]]), "fault"),
            ]
            canvas.reserve(middle - side, middle + side, 0.4)
        for term in section.terms[:30]:
            if (text := figure(float(norm(term.force)), largest)) != "0":
                canvas.force(
                    canvas.points[term.joint], unit(term.force), text, "reaction" if term.is_reaction else "load"
                )
        if (
            section.centre is not None
            and norm((point := canvas.at(section.centre)) - np.clip(point, canvas.low, canvas.high)) < 25
        ):
            canvas.items.append(circle(point, 1.0, "fault", "solid"))
            canvas.labels.append(beside("O", "fault", point, np.ones(2), 1.2))
        draw_names(canvas, np.array(section.cut))

    yield sheet.figure(f"FREE BODY, CUT THROUGH {model.name_members(section.cut).upper()}", draw)
    total = sum(term.effect for term in section.terms)
    effect = partial(figure, largest=peak([total, *(term.effect for term in section.terms)]), digits=WORKING_DIGITS + 1)
    force = partial(figure, largest=peak([term.force for term in section.terms]), digits=WORKING_DIGITS)
    rows = [
        [model.joint_name(t.joint), "reaction" if t.is_reaction else "load", *map(force, t.force), effect(t.effect)]
        for t in section.terms
    ]
    if section.centre is not None:
        what = "Moment about O"
        place = section.centre[np.abs(model.plane_axes[2]) < 1 - 1e-9]
        centre = ", ".join(figure(x, model.size, WORKING_DIGITS) for x in place)
        prefix = f"The other cut members meet at O ({centre}). Counter-clockwise is positive.  ΣM:"
    else:
        what = "Component"
        along = ", ".join(figure(x, 1.0, WORKING_DIGITS) for x in np.asarray(section.direction))
        prefix = f"Forces are resolved along ({along}), across the other cut members.  ΣF:"
    yield Table(
        "FORCES ON THE FREE BODY",
        ["Joint", "", *(f"F{axis}" for axis in sheet.axis_names), what],
        [*rows, ["Sum", "", "", "", effect(total)]],
        (0, 1),
        sheet.units,
    )
    equation = f"{prefix}  {sum_text([f'{figure(section.lever, digits=WORKING_DIGITS)} {name}', effect(total)])} = 0"
    result = (
        f"{name} = {signed_force(section.axial, largest)}. "
        f"The program gives {signed_force(axial[section.member], largest)}."
    )
    yield sheet.text("", equation, result)
