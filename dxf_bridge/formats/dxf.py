"""A model as a DXF drawing, which is read back and solved to find out what of the model it does not hold."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from analysis import AnalysisError, CaseResult, Model, Solution, solve
from analysis.arrays import Array, norm, peak
from analysis.findings import listed
from analysis.recovery.envelopes import Envelopes

from ..drafting.model import drafted, hinges_of
from ..drafting.notes import braced_points, braces_along, code_is_enough, design_note, detail_table
from ..drawing.document import dxf_bytes
from ..messages import Message, Refused
from ..modelling.read import read_document
from ..project import Project, Structure, linear
from ..stored import Stored


def write(project: Project) -> bytes:
    return dxf_bytes(drafted(project))


def left_out(project: Project) -> list[Message]:
    return [Message("warning", "not-held", text) for text in _differences(project)]


def _differences(project: Project) -> Iterator[str]:
    for structure in project.structures:
        model = structure.model
        if len(members := hinges_of(model).stiffened):
            yield (
                "A drawing cannot free the torsion of only some bending members at a joint: "
                f"{model.name_members(members)} drawn with RELEASE, which passes torsion."
            )
        skew = (np.abs(model.support_axes).max(axis=2) < 1 - 1e-9).any(axis=1) & ~model.fixed[:, :3].all(axis=1)
        if model.normal is None and len(joints := np.flatnonzero(skew)):
            yield (
                "A drawing cannot hold a skew support in space: "
                f"{model.name_joints(joints)} drawn along the nearest axes."
            )
    models = [structure.model for structure in project.structures]
    if any(model.code or model.case_types for model in models) and not code_is_enough(models):
        yield (
            "The code and the types of the cases alone would not make the same combinations, so these were written out "
            "one by one, without COMBO CODE= and CASE. They will not take in a case that is added later."
        )
    try:
        again = read_document(drafted(project), Stored(), project.units.length)
    except Refused as refusal:
        again = Project(messages=refusal.messages)
    if errors := [message for message in again.messages if message.level == "error"]:
        yield f"The drawing will be refused as it stands ({errors[0]})"
        return
    for structure in project.structures:
        yield from _changes(structure, again)


def _changes(structure: Structure, again: Project) -> Iterator[str]:
    model, start = structure.model, f"The drawing of {structure.name}"
    other = min((s.model for s in again.structures), key=lambda each: norm(each.joints - model.joints[0]).min())
    joints = KDTree(other.joints).query(model.joints)[1]
    number_of = {frozenset(ends): member for member, ends in enumerate(other.members.tolist())}
    members = np.array([number_of.get(frozenset(ends), -1) for ends in joints[model.members].tolist()])
    alike = len(other.members) == len(members) and -1 not in members
    if alike and (lost := list(_lost_settings(model, other, members))):
        yield f"{start} does not give back its {'; '.join(lost)}."
    try:
        known = structure.solution if model.stability.is_linear else None
        ours = known.reference or known if known is not None else solve(linear(model))
    except AnalysisError:
        return  # there is no answer to keep
    try:
        theirs = solve(linear(other)) if alike else None
    except AnalysisError:
        theirs = None
    if theirs is None or not _same_answer(ours, theirs, joints, members):
        yield f"{start} does not analyse to the same answer: its lines join, or its loads act, differently."
    elif moved := [name for name in model.vehicles if not _same_envelope(name, ours, theirs, joints, members)]:
        yield (
            f"{start} does not give the same envelope for {listed('vehicle', moved)}: a path is drawn straight from "
            "member to member, and paths move abreast. Every combination that names it differs too."
        )
    elif (
        model.limits
        and _limits(model) == _limits(other)
        and not math.isclose(_worst(ours), _worst(theirs), rel_tol=2e-3)
    ):
        yield f"{start} has other spans, so its limits on deflection and sway are judged differently."


def _worst(solution: Solution) -> float:
    return max(check.ratio or 0.0 for check in solution.limits)


def _lost_settings(model: Model, other: Model, members: Array) -> Iterator[str]:
    """What changes no case's forces."""
    sums = {
        name.upper(): ({case.upper(): factor for case, factor in factors.items()}, model.states[name])
        for name, factors in model.combinations.items()
    }
    if changed := [name for name, (factors, state) in sums.items() if not _has_sum(other, name, factors, state)]:
        yield listed("combination", changed)
    if gained := [name for name in other.combinations if name not in sums]:
        yield f"own set of combinations: it also gets {listed('combination', gained)}, from another structure"
    if _limits(model) != _limits(other):
        yield "limits on deflection and sway"
    if _stability(model) != _stability(other):
        yield "SOLVE settings, since one note serves the whole drawing"
    yield from _lost_design(model, other, members)
    if any(name and not other.section_names[k] for name, k in zip(model.section_names, members, strict=False)):
        yield "names of sections"
    grades = other.grades or ("",) * len(members)
    if any(grade and not grades[member] for grade, member in zip(model.grades, members, strict=False)):
        yield "grades"
    for key, field in (("FY", "yield_strength"), ("FU", "tensile_strength")):
        given = getattr(model, field) > 0
        if not np.allclose(getattr(other, field)[members][given], getattr(model, field)[given], rtol=1e-9, atol=0):
            yield key


def _has_sum(model: Model, name: str, factors: dict[str, float], state: str) -> bool:
    found = model.combinations.get(name, {})
    return model.states.get(name) == state and all(
        math.isclose(found.get(case, 0.0), factors.get(case, 0.0)) for case in {*found, *factors}
    )


def _stability(model: Model) -> tuple[int, int, int, dict[str, str]]:
    asked = model.stability
    return asked.order, asked.buckling, asked.modes, {case.upper(): f"{f:.9g}" for case, f in asked.mass.items()}


def _limits(model: Model) -> set[tuple[str, str, str]]:
    return {
        (limit.kind, f"{limit.ratio:.10g} {limit.length:.10g}", case.upper())
        for limit in model.limits
        for case in limit.cases or model.of_state("SLS")
    }


def _same_answer(ours: Solution, theirs: Solution, joints: Array, members: Array) -> bool:
    """In each case. A combination follows from its factors, unless it holds a case that ties cannot carry alone."""
    names = [name for name in ours.model.cases if name in ours]
    if len(names) < len(ours.model.cases):
        names = list(ours)
    if any(name.upper() not in theirs for name in names):
        return False
    return all(
        peak(other.axial[members] - result.axial) <= 1e-6 * max(peak(result.axial), peak(result.support_forces))
        and peak(other.translations[joints] - result.translations) <= 1e-6 * peak(result.translations)
        and peak(other.support_forces[joints] - result.support_forces) <= 1e-6 * _force(ours.model, result)
        and peak(other.support_moments[joints] - result.support_moments)
        <= 1e-6 * _force(ours.model, result) * ours.model.size
        for result, other in ((ours[name], theirs[name.upper()]) for name in names)
    )


def _force(model: Model, result: CaseResult) -> float:
    """Beside which a difference is rounding."""
    return max(peak(result.axial), peak(result.support_forces), peak(result.end_forces) / max(model.size, 1.0))


def _same_envelope(vehicle: str, ours: Solution, theirs: Solution, joints: Array, members: Array) -> bool:
    if not theirs.has(vehicle.upper()):
        return False
    first, second = ours.envelopes_over([vehicle]), theirs.envelopes_over([vehicle.upper()])
    found = _extremes(second, joints, members, ours.model.size)
    expected = _extremes(first, slice(None), slice(None), ours.model.size)
    return peak(found - expected) <= 1e-3 * peak(expected)  # the steps along a path need not be the same


def _extremes(envelopes: Envelopes, joints: Array | slice, members: Array | slice, size: float) -> Array:
    """As forces. Moments are taken without their sign, which turns with the member."""
    axial, reactions = envelopes.members["axial"], envelopes.reactions
    moments = [np.abs(envelopes.members[name].largest[members]) / size for name in ("moment_y", "moment_z")]
    supports = [each[joints, :3].ravel() for each in (reactions.least, reactions.greatest)]
    return np.concatenate([axial.least[members], axial.greatest[members], *moments, *supports])


def _lost_design(model: Model, other: Model, members: Array) -> Iterator[str]:
    """`other` was read from the drawing, and `members` are its numbers for those of the model."""
    if list(design_note([model])) != list(design_note([other])):
        yield "DESIGN settings, since one note serves the whole drawing"
    if model.design is None or other.design is None:
        return
    if model.design.choices:
        yield "choices of section (CHOOSE)"
    if not np.allclose(detail_table(other)[members], detail_table(model), rtol=1e-9, atol=0):
        yield "buckling lengths and other details of the design"
    in_place = all(
        _same_places(braced_points(model, both), braced_points(other, both), 1e-6 * model.size)
        for both in (False, True)
    )
    if not in_place or _along(model, members) != _along(other, np.arange(len(members))):
        yield "braces"


def _along(model: Model, numbers: Array) -> set[tuple[frozenset[int], str, bool]]:
    return {
        (frozenset(numbers[list(brace.members)].tolist()), f"{brace.spacing:.9g}", brace.both_flanges)
        for brace in braces_along(model)
    }


def _same_places(first: Array, second: Array, within: float) -> bool:
    return all((KDTree(a).query(b)[0] <= within).all() for a, b in ((first, second), (second, first)))
