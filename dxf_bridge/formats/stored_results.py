"""Another program's results, where a file holds them, are a free check. Also our member forces with SAF's signs.

N is positive in tension. Vy, Vz and Mx are what the part before a cut exerts on the part beyond it. My and Mz are
positive with tension on the −z and the −y side, so that Vz and Vy are their slopes. The specification only pictures
these; they are the signs in the files of SCIA, which keeps it.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis import CaseResult, Finding, Model, Solution
from analysis.arrays import Array, dot, norm, peak, unit
from analysis.findings import listed
from analysis.model.axes import section_axes
from analysis.model.member_loads import distributed_loads
from analysis.solver.beams import bending_axes

from ..project import Project, StoredForces, StoredReaction


def against_stored_results(project: Project, structure: str, solution: Solution) -> list[Finding]:
    reactions = [each for each in project.stored_reactions if each.structure == structure]
    forces = [each for each in project.stored_forces if each.structure == structure]
    return [*_against_stored_reactions(reactions, solution), *_against_stored_forces(forces, solution)]


def member_axes(model: Model) -> Array:
    """Local x, y and z as we write them. SAF's z is our y."""
    x, y, z = section_axes(unit(model.runs), model.up, model.roll).swapaxes(0, 1)
    return np.stack([x, -z, y], axis=1)


def forces_along(model: Model, result: CaseResult, axes: Array) -> list[tuple[Array, Array]]:
    """For each member: places along it, and N, Vy, Vz, Mx, My, Mz there, in these axes. A bar has only N."""
    places = np.outer(model.lengths, (0, 0.5, 1))
    pulled = _pull_before(model, result, places)
    forces = np.zeros((*places.shape, 6))
    forces[..., 0] = result.axial[:, None] - (pulled - pulled[:, 1:2])
    found = list(zip(places, forces, strict=True))
    if len(beams := model.beams):
        lines, ours = result.diagrams, bending_axes(model, unit(model.runs[beams]))[0]
        turn = ours[:, 1:] @ axes[beams, 1:].swapaxes(1, 2)
        shears = np.stack([lines.shear_y, lines.shear_z], axis=-1) @ turn
        moments = np.stack([lines.moment_z, lines.moment_y], axis=-1) @ turn  # each with the shear that is its slope
        forces = np.dstack([lines.axial, shears, -lines.torque, moments[..., ::-1]])
        for k, beam in enumerate(beams):
            at, first = np.unique(lines.at[k], return_index=True)
            found[beam] = (at, forces[k, first])
    return found


def _pull_before(model: Model, result: CaseResult, places: Array) -> Array:
    """The load along each member, from its start up to each place."""
    along, total, spread = unit(model.runs), np.zeros(places.shape), distributed_loads(model, result.loads)
    first, last = (dot(w, along[spread.member])[:, None] for w in (spread.w_start, spread.w_end))
    span = (spread.end - spread.start)[:, None]
    covered = np.clip(places[spread.member] - spread.start[:, None], 0, span)
    np.add.at(total, spread.member, covered * (first + (last - first) * covered / np.where(span > 0, 2 * span, 1)))
    for point in result.loads.points:
        total[point.member] += (places[point.member] > point.at) * (along[point.member] @ point.force)
    return total


def _between(places: Array, forces: Array, at: float) -> Array:
    k = int(np.clip(np.searchsorted(places, at), 1, len(places) - 1))
    step = places[k] - places[k - 1]
    part = (at - places[k - 1]) / step
    found = forces[k - 1] + part * (forces[k] - forces[k - 1])
    found[4:] += (forces[k - 1] - forces[k])[[2, 1]] * step * part * (1 - part) / 2  # the moments' curve
    return found


def differences(stored: StoredForces, solution: Solution) -> tuple[Array, Array]:
    """Their forces, and by how much ours differ. Where a force jumps, theirs may be for either side."""
    model = solution.model
    along = forces_along(model, solution[stored.case], stored.axes)
    weights = np.repeat((1.0, 1 / model.typical_length), 3)
    gaps = []
    for sides, theirs in zip(stored.sides, stored.values, strict=True):
        options = [_between(*along[member], at) - theirs for member, at in sides]
        gaps.append(min(options, key=lambda gap: peak(gap * weights)))
    return stored.values, np.array(gaps)


def _against_stored_forces(stored: Sequence[StoredForces], solution: Solution) -> list[Finding]:
    worst, length = {"force": (0.0, ""), "moment": (0.0, "")}, solution.model.typical_length
    turned: set[str] = set()
    if not (stored := [each for each in stored if each.case in solution]):
        return []
    for each in stored:
        theirs, gaps = differences(each, solution)
        largest = np.maximum(np.abs(theirs), np.abs(theirs + gaps))
        force, moment = peak(largest[:, :3]), peak(largest[:, 3:])
        # Beside a great force, a tiny moment is only rounding; and the other way about.
        sizes = max(force, 1e-4 * moment / length), max(moment, 1e-4 * force * length)
        # The same moment about another axis is no difference of analysis, and is said apart.
        apart, in_size = norm(gaps[:, 4:]), np.abs(norm((theirs + gaps)[:, 4:]) - norm(theirs[:, 4:]))
        askew = np.flatnonzero((apart > 0.05 * sizes[1]) & (in_size < 0.1 * apart))
        turned |= {solution.model.member_name(each.sides[k][0][0]) for k in askew}
        for kind, size, part in zip(worst, sizes, (gaps[:, :3], gaps[:, 3:]), strict=True):
            if size and peak(part) / size > worst[kind][0]:
                member = each.sides[int(np.abs(part).max(axis=1).argmax())][0][0]
                worst[kind] = (peak(part) / size, f" (member {solution.model.member_name(member)}, {each.case})")
    finding = _finding("member forces", worst, "; others are second order, and a model that was edited since")
    if turned:
        text = f"In {listed('member', sorted(turned))}, the stored moments have about our size, but not our axis"
        finding = replace(finding, text=f"{finding.text} {text} or sign: check their local axes.")
    return [finding]


def _against_stored_reactions(stored: Sequence[StoredReaction], solution: Solution) -> list[Finding]:
    if not (stored := [each for each in stored if each.case in solution]):
        return []
    theirs = np.array([each.values for each in stored])
    ours = [(*solution[r.case].support_forces[r.joint], *solution[r.case].support_moments[r.joint]) for r in stored]
    worst = {
        kind: (peak((np.array(ours) - theirs)[:, columns]) / peak(theirs[:, columns]), "")
        for kind, columns in (("force", slice(3)), ("moment", slice(3, 6)))
        if theirs[:, columns].any()
    }
    return [_finding("reactions", worst)]


def _finding(what: str, worst: dict[str, tuple[float, str]], other_causes: str = "") -> Finding:
    """`worst` has the greatest difference in force and in moment, as a share of the largest, and where it is."""
    difference = max((share for share, _ in worst.values()), default=0.0)
    text = f"The {what} agree with those stored in the file."
    if difference > 1e-4:
        by = " and ".join(f"{share:.1%} of the largest {kind}{where}" for kind, (share, where) in worst.items())
        text = (
            f"The {what} differ from those stored in the file by {by}. Shear deformation, which we leave out, "
            f"is a usual cause{other_causes}."
        )
    return Finding("warning" if difference > 0.01 else "info", "stored-results", text)
