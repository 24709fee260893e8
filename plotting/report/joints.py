"""The method of joints, written out."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis import hand
from analysis.arrays import Array, peak
from analysis.hand.joints import JointOrder, JointStep

from ..paper.notation import figure
from ..paper.pagination import Block
from ..paper.tables import Prose
from ..tables.notes import formula
from .worksheet import WORKING, Worksheet, draw_named, sum_text

MOST_STEPS = 40  # joints that are written out


def joints_check(sheet: Worksheet, case: str) -> Iterator[Block]:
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


def _reaction(sheet: Worksheet, order: JointOrder, index: int) -> str:
    joint, way = order.held[index]
    axis = sheet.axis_names[int(np.abs(way).argmax())] if way.max() > 1 - 1e-9 else ""
    return f"R{axis}({sheet.model.joint_name(joint)})"


def _step(sheet: Worksheet, order: JointOrder, step: JointStep, largest: float) -> Iterator[tuple[str, str, str]]:
    unknowns = [
        *(f"N({sheet.model.member_name(m)})" for m in step.members),
        *(_reaction(sheet, order, k) for k in step.reactions),
    ]
    # Dividing by a small cosine magnifies the rounding of the known term.
    steep = int(np.linalg.svd(step.coefficients, compute_uv=False).min() < 0.1)
    mark = f"Joint {sheet.model.joint_name(step.joint)}"
    for axis, row, known in zip(sheet.axis_names, step.coefficients, step.known, strict=True):
        if terms := [f"{value:.5f} {name}" for value, name in zip(row, unknowns, strict=True) if abs(value) > 5e-6]:
            yield mark, f"ΣF{axis}:  {sum_text([*terms, figure(known, largest, WORKING + steep)])} = 0", "text"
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
