"""The written notes: what was analysed, what was assumed, and every warning."""

from collections.abc import Sequence

import numpy as np

from analysis import CaseResult, Kind, Model, Solution
from analysis.arrays import peak
from analysis.findings import counted

from ..job import Job, Remark, Subject
from ..paper.notation import Notation, figure
from ..paper.tables import Prose
from ..selection import Selection
from ..structure import dof_axes
from ..wording.design import NO_CODE, NOT_COVERED, OWN_ANALYSIS, code_title
from ..wording.stability import buckling_scope, order_text, second_order_notes
from .combinations import combination_notes, sum_of

METHODS = {"stiffness": "the stiffness method", "plate": "the plate analogy", "girder": "the equivalent girder method"}
PRINTED = {"QTY": " Quantity {}.", "PLY": " Plies {}; the sections and loads are analysed just as given."}
OUT_OF_PLANE = "Design takes it as held out of its plane only by the restraints drawn."


def formula(model: Model, name: str) -> str:
    """A case's name, with its sum if it is a combination."""
    return f"{name} = {sum_of(model, name)}" if name in model.combinations else name


def vehicle_text(model: Model, name: str, notation: Notation) -> str:
    vehicle, parts = model.vehicles[name], []
    if vehicle.axles:
        axles = ", ".join(map(notation.force.given, vehicle.axles))
        gaps = f", {', '.join(map(notation.distance, vehicle.gaps))} apart" if vehicle.gaps else ""
        parts.append(f"{'axles' if gaps else 'one axle'} of {axles}{gaps}, run on and off in both directions")
    if vehicle.lane:
        parts.append(f"a lane load of {notation.line_load.given(vehicle.lane)} wherever it is adverse")
    paths = len(vehicle.tracks)
    shared = f" Its {paths} paths share that equally." if paths > 1 else ""
    return f"{name} is a moving load: {'; and '.join(parts)}.{shared} No impact factor is added."


def size_text(model: Model, notation: Notation) -> str:
    extent = np.ptp(model.joints if model.normal is None else model.joints @ model.plane_axes[:2].T, axis=0)
    return " × ".join(map(notation.dimension, extent)) + (
        "" if notation.imperial else f" {notation.length_name or 'drawing units'}"
    )


def description(subject: Subject, solution: Solution, notation: Notation) -> str:
    model = subject.model
    degree = (
        f"indeterminate, with {counted(solution.redundants, 'redundant')}" if solution.redundants else "determinate"
    )
    printed = [text.format(subject.printed[key]) for key, text in PRINTED.items() if key in subject.printed]
    return (
        f"{subject.name} is a {model.kind.replace('-', ' ')}, {size_text(model, notation)} overall, of "
        f"{counted(len(model.members), 'member')} and {counted(len(model.joints), 'joint')}. "
        f"It is stable and statically {degree}.{''.join(printed)}"
    )


def assumptions(selection: Selection, notation: Notation) -> list[str]:
    model, solution = selection.model, selection.solution
    left = "The resistances of members and connections" if solution.buckling else "Strength, buckling and connections"
    scope = f"{NO_CODE} {left} are left to the designer."
    if solution.design:
        scope = f"Steel design is to {code_title(solution.design)}. {NOT_COVERED} {OWN_ANALYSIS}"
    texts = [
        (
            f"Solved by {METHODS[solution.method]}: {order_text(model)}, small displacements. "
            "Equilibrium was checked at every joint."
        ),
        *second_order_notes(model),
        scope,
        *([buckling_scope(solution)] if solution.buckling else []),
    ]
    if len(model.beams) < len(model.members):
        texts.append(
            "Bars are pin-ended and carry axial force only. Load along a bar passes to its ends; "
            + (
                "design adds the bending from such a load, unless it is only the bar's own weight."
                if solution.design
                else "its local bending is not analysed."
            )
        )
    if len(model.beams):
        texts.append(
            "Bending members are Euler-Bernoulli beams, rigidly joined unless hinged or released. "
            "Local x runs from a member's first joint to "
            "its second, y is its upward normal (towards +X if it is vertical), and z = x × y. "
            "Moments are drawn on the tension side."
        )
    if model.normal is not None:
        texts.append(OUT_OF_PLANE if solution.design else "The structure is taken as braced out of its plane.")
    if (model.kinds == Kind.TENSION).any():
        texts.append(
            "Tension-only members go slack instead of pushing. Each combination is solved from its combined loads."
        )
    if not model.has_sections:
        texts.append("No section is given, so all bars have equal EA and no displacement is reported.")
    texts += [vehicle_text(model, name, notation) for name in model.vehicles]
    return texts + combination_notes(selection)


def remark_paragraphs(remarks: Sequence[Remark]) -> list[tuple[str, str, str]]:
    roles = {"error": "fault", "warning": "warning"}
    return [
        (f"{r.number}.", f"{r.level.capitalize()} ({r.code}): {r.text}", roles.get(r.level, "text")) for r in remarks
    ]


def general_notes(job: Job, subject: Subject, selection: Selection, wide: float) -> list[Prose]:
    texts = [description(subject, selection.solution, job.notation), *assumptions(selection, job.notation)]
    blocks = [Prose("NOTES AND ASSUMPTIONS", [(f"{k}.", text, "text") for k, text in enumerate(texts, start=1)], wide)]
    if remarks := job.remarks_on(subject):
        blocks.append(Prose("WARNINGS AND MESSAGES", remark_paragraphs(remarks), wide))
    return blocks


def balance(model: Model, result: CaseResult) -> str:
    axes = dof_axes(model)[0]
    largest = max(peak(result.applied[:3]), peak(result.support_forces), 1e-3 * peak(result.axial))
    applied, resisted = (
        ", ".join(f"{'XYZ'[k]} {figure(total[k], largest)}" for k in axes)
        for total in (result.applied, result.resisted)
    )
    return f"Total applied: {applied}. Sum of reactions: {resisted}."
