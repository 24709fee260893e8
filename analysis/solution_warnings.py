"""What a solved structure is still warned of: its idealisation, buckling, large displacements and loads left out."""

import numpy as np

from .arrays import Array, first_greatest, norm
from .findings import Finding, listed
from .model.member_loads import equivalent_points
from .model.model import Kind, Model
from .recovery.solved import IdealisedStructure
from .results.case import CaseResult
from .results.extremes import largest_movement
from .results.solution import Solution


def idealisation_findings(structure: IdealisedStructure) -> list[Finding]:
    model, ideal = structure.model, structure.ideal
    findings = []
    if len(ideal.splices):
        text = f"Two bars meet in line at {model.name_joints(ideal.splices)}: they act as one spliced bar."
        findings.append(Finding("info", "splice", text, tuple(ideal.splices.tolist())))
    if len(ideal.flat):
        joints = model.name_joints(ideal.flat)
        text = f"All bars at {joints} lie in one plane; each such joint is taken as restrained across it."
        findings.append(Finding("warning", "flat-joint", text, tuple(ideal.flat.tolist())))
    if len(ideal.kinks):
        text = (
            f"Two bars meet almost in line at {model.name_joints(ideal.kinks)}. As a pin this passes no force along "
            "them; if it is a splice, straighten it."
        )
        findings.append(Finding("warning", "kink", text, tuple(ideal.kinks.tolist())))
    if not model.has_sections and structure.indeterminacy:
        text = "No section is given and the structure is indeterminate: the forces assume equal EA in all bars."
        findings.append(Finding("warning", "equal-ea", text))
    return findings


def solution_warnings(solution: Solution) -> list[Finding]:
    findings = [*_large_displacements(solution), *_past_the_euler_load(solution), *_left_uncombined(solution.model)]
    if solution.model.limits and solution.reference is not None:
        text = f"The limits are judged on the stiffness method's movements, not on the {solution.method} method's."
        findings.append(Finding("info", "limits-by-stiffness", text))
    return findings


def euler_loads(solution: Solution) -> Array:
    """π²EI/L² with the least I given, over the whole length of a spliced bar; zero where there is no I."""
    model, ideal = solution.model, solution.ideal
    inertia = np.column_stack([model.inertia_y, model.inertia_z])
    least = np.where(inertia.min(axis=1) > 0, inertia.min(axis=1), inertia.max(axis=1))
    lengths = np.bincount(ideal.bar_of, model.lengths)[ideal.bar_of]
    return np.pi**2 * model.modulus * least / lengths**2 if model.has_sections else np.zeros(len(lengths))


def _past_the_euler_load(solution: Solution) -> list[Finding]:
    """Only what must buckle: a bending member is given the benefit of fully fixed ends."""
    model = solution.model
    if not solution.enveloped or not (model.inertia_y.any() or model.inertia_z.any()):
        return []
    fixed_ends = np.where(model.kinds == Kind.BEAM, 2 - model.released.sum(axis=1), 0)
    critical = euler_loads(solution) * np.array([1.0, 2.046, 4.0])[fixed_ends]
    names = solution.enveloped
    forces = solution.bounds(lambda result: result.axial, names)
    ratios = np.divide(-forces.least, critical, out=np.zeros(len(critical)), where=critical > 0)
    if not len(members := np.flatnonzero(ratios > 1)):
        return []
    worst = first_greatest(ratios)
    text = (
        f"Past the Euler load, and so would buckle: {model.name_members(members)}. The worst is member "
        f"{model.member_name(worst)}, at {ratios[worst]:.3g} times it in {names[forces.least_case[worst]]}. "
        "Give a larger section, or TYPE=TENSION if it may go slack."
    )
    return [Finding("warning", "euler-load", text, members=(worst, *members[members != worst].tolist()))]


def _left_uncombined(model: Model) -> list[Finding]:
    if not model.combinations or not (left := model.left_out_of(model.combinations)):
        return []
    text = f"No combination holds {listed('case', left)}, so the envelopes leave that load out. Add it to a COMBO."
    return [Finding("warning", "not-combined", text)]


def _large_displacements(solution: Solution) -> list[Finding]:
    model = solution.model
    if not model.has_sections or not solution.enveloped:
        return []
    size = float(np.ptp(model.joints if model.normal is None else model.joints @ model.plane_axes.T, axis=0).max())
    if not model.vehicles and _most_movement(solution) <= size / 50:
        return []
    travel, place, worst = largest_movement(solution, [*solution, *solution.enveloped])
    if travel <= size / 25:
        return []
    joint = int(norm(model.joints - place).argmin())
    text = (
        f"Case {worst} moves the structure by {travel / size:.1%} of its size near joint {model.joint_name(joint)}: "
        "a near-mechanism or a wrong unit. Small-displacement results do not hold."
    )
    return [Finding("warning", "large-displacement", text, (joint,))]


def _most_movement(solution: Solution) -> float:
    """More than any point moves without a vehicle. It costs far less than following the beams."""
    results, factors = solution._terms(list(solution))
    most = np.array([norm(result.translations).max() + _most_bending(solution, result) for result in results])
    return float((np.abs(factors) @ most).max())


def _most_bending(solution: Solution, result: CaseResult) -> float:
    """As if each beam had its end moments and all its loads' moment along its whole length."""
    model, beams = solution.model, solution.model.beams
    if not len(beams):
        return 0.0
    loads, lengths = equivalent_points(model, result.loads), model.lengths[beams]
    forces, couples = (
        np.bincount(loads.member, norm(each), len(model.members))[beams] for each in (loads.force, loads.moment)
    )
    moments = norm(result.end_forces[beams, :, 3:]).max(axis=1) + forces * lengths / 4 + couples
    flexibility = lengths**2 / solution._structure.rigidity.min(axis=1)
    if result._p_delta and ((np.abs(result.axial[beams]) + forces) * flexibility).max() > np.pi**2 / 2:
        return 1e300  # over half its Euler load, so that P-δ may more than double it
    return float((moments * flexibility / 4 + forces * lengths / (model.modulus * model.area)[beams]).max())
