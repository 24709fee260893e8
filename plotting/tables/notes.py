"""The written notes: what was analysed, what was assumed, and every warning."""

from collections.abc import Sequence

import numpy as np

from analysis import CaseResult, Kind, Model
from analysis.arrays import peak
from analysis.findings import counted

from ..job import Remark
from ..paper.notation import Notation, figure
from ..paper.tables import Prose
from ..structure import SolvedStructure, dof_axes
from ..wording import paragraph
from ..wording.design import NO_CODE, NOT_COVERED, OWN_ANALYSIS, code_title, strength_text
from ..wording.stability import buckling_scope, order_text, second_order_notes
from .combinations import combination_notes, sum_of

METHODS = {"stiffness": "the stiffness method", "plate": "the plate analogy", "girder": "the equivalent girder method"}
PRINTED = {"QTY": " QuantityFormat {}.", "PLY": " Plies {}."}
OUT_OF_PLANE = "Design takes it as restrained out of its plane only where drawn."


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


def description(structure: SolvedStructure) -> str:
    subject, model, solution, notation = structure.subject, structure.model, structure.solution, structure.notation
    degree = (
        f"indeterminate, with {counted(solution.redundants, 'redundant')}" if solution.redundants else "determinate"
    )
    printed = [text.format(subject.printed[key]) for key, text in PRINTED.items() if key in subject.printed]
    return (
        f"{subject.name} is a {model.kind.replace('-', ' ')}, {size_text(model, notation)} overall, of "
        f"{counted(len(model.members), 'member')} and {counted(len(model.joints), 'joint')}. "
        f"It is stable and statically {degree}.{''.join(printed)}"
    )


def assumptions(structure: SolvedStructure) -> list[str]:
    """Those that a checker must know of, as the summary gives them."""
    model, solution = structure.model, structure.solution
    plane = OUT_OF_PLANE if solution.design else "Taken as braced out of its plane."
    texts = [
        paragraph(f"Solved by {METHODS[solution.method]}: {order_text(model)}.", "" if model.normal is None else plane),
        *second_order_notes(model),
        *([buckling_scope(solution)] if solution.buckling else []),
    ]
    joints = []
    if len(model.beams):
        groups = sorted({model.layers[beam] for beam in model.beams}) if model.layers else []
        mixed = len(model.beams) < len(model.members) and 0 < len(groups) <= 4
        which = f" ({', '.join(groups)})" if mixed else ""
        joints.append(f"Bending members{which} are rigidly joined unless hinged or released.")
    if len(model.beams) < len(model.members):
        joints.append(f"Bars are pin-ended{'' if solution.design else '; their own bending is not analysed'}.")
    texts.append(" ".join(joints))
    if (model.kinds == Kind.TENSION).any():
        texts.append("Tension-only members go slack, so cases do not add up: each combination is solved on its own.")
    if not model.has_sections:
        texts.append("No section is given, so all bars have equal EA.")
    elif model.cases and not any(case.self_weight for case in model.cases.values()):
        texts.append("Self weight is not added to the loads listed.")
    if structure.selection.spans:
        texts.append(
            "Deflection is from the line through a span's ends, without creep. "
            "A beam is also measured square to itself, and a loaded bar's sag is included."
        )
    if "PLY" in structure.subject.printed:
        texts.append("Plies are only printed: sections and loads are analysed just as given.")
    return texts


def all_assumptions(structure: SolvedStructure) -> list[str]:
    """For the report and the full sheets."""
    model, solution = structure.model, structure.solution
    texts = [*assumptions(structure), "Displacements are taken as small. Equilibrium was checked at every joint."]
    if len(model.beams) < len(model.members):
        design = "; design adds the bending from such a load, unless it is only the bar's own weight"
        texts.append(f"Load along a bar passes to its ends{design if solution.design else ''}.")
    if len(model.beams):
        texts.append(
            "Bending members are Euler-Bernoulli beams. Local x runs from a member's first joint to its second, y is "
            "its upward normal (towards +X if it is vertical), and z = x × y. Moments are drawn on the tension side."
        )
    if solution.design:
        return [*texts, f"Steel design is to {code_title(solution.design)}. {NOT_COVERED} {OWN_ANALYSIS}"]
    return [*texts, f"{NO_CODE} {strength_text(solution)}"]


def remark_paragraphs(remarks: Sequence[Remark]) -> list[tuple[str, str, str]]:
    roles = {"error": "fault", "warning": "warning"}
    return [
        (f"{r.number}.", f"{r.level.capitalize()} ({r.code}): {r.text}", roles.get(r.level, "text")) for r in remarks
    ]


def general_notes(structure: SolvedStructure, wide: float) -> list[Prose]:
    model, texts = structure.model, [description(structure), *all_assumptions(structure)]
    texts += [vehicle_text(model, name, structure.notation) for name in model.vehicles]
    texts += combination_notes(structure.selection)
    return [
        Prose("NOTES AND ASSUMPTIONS", [(f"{k}.", text, "text") for k, text in enumerate(texts, start=1)], wide),
        Prose("WARNINGS AND MESSAGES", remark_paragraphs(structure.job.remarks_on(structure.subject)), wide),
    ]


def balance(model: Model, result: CaseResult) -> str:
    axes = dof_axes(model)[0]
    largest = max(peak(result.applied[:3]), peak(result.support_forces), 1e-3 * peak(result.axial))
    applied, resisted = (
        ", ".join(f"{'XYZ'[k]} {figure(total[k], largest)}" for k in axes)
        for total in (result.applied, result.resisted)
    )
    return f"Total applied: {applied}. Sum of reactions: {resisted}."
