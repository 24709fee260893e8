"""From row forces and displacements to results, with the equilibrium check that ends every solve."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Array, dot, summed
from ..findings import Finding, MechanismError, refusal
from ..model.loads import LoadCase
from ..model.member_loads import batches, distributed_loads, equivalent_points, point_loads
from ..model.model import Kind
from ..results.case import CaseResult
from .actions import Actions, end_shares
from .assembly import System, turning_joints
from .stiffness import column_peaks, imposed_deformation, load_scale

BALANCE = 1e-8  # of the largest force
NOISE = 1e-11  # forces below this share of the largest are rounding error
STEP = 1e-4  # of a beam's length, over which the slope at its end is taken


def recover(system: System, actions: Actions, forces: Array, motion: Array, slack: Array) -> dict[str, CaseResult]:
    results = recover_forces(system, actions, forces, motion, slack)
    return dict(zip(actions.loadings, with_hinge_rotations(system, results), strict=True))


def recover_forces(system: System, actions: Actions, forces: Array, motion: Array, slack: Array) -> list[CaseResult]:
    """All but the rotations at hinges, which need the beams' final end forces."""
    model, ideal, count = system.model, system.ideal, len(system.lengths)
    forces[:count][slack] = 0.0
    loads = actions.forces
    if system.width == 6:  # a moment counts as a force, at the structure's size
        loads = loads / np.tile(np.repeat([1.0, model.size], 3), len(model.joints))[:, None]
    scales = np.maximum(column_peaks(forces), load_scale(system, loads, imposed_deformation(system, actions)))
    unbalanced = system.compatibility.T @ forces
    unbalanced -= actions.forces
    _check_unresisted_rotations(system, unbalanced, scales, list(actions.loadings))
    residuals = _check_balance(system, unbalanced, scales, list(actions.loadings))
    supports = np.flatnonzero(model.supported)
    if system.member_rows < len(forces):  # a spring's force is a reaction
        unbalanced -= system.compatibility[system.member_rows :].T @ forces[system.member_rows :]
    reactions = system.by_joint(unbalanced)[supports]
    forces[:count][np.abs(forces[:count]) <= NOISE * scales] = 0.0
    forces, motion = forces.T, motion.T  # each case is a view, not a copy
    none = np.broadcast_to(0.0, (len(model.joints), 3))
    results = []
    along = _along_members(system, list(actions.loadings.values()), forces)
    for column, (case, (share, ends)) in enumerate(zip(actions.loadings.values(), along, strict=True)):
        noise = NOISE * scales[column]
        moved, own_slack = system.by_joint(motion[column]), slack[:, column]
        if len(ideal.splices):  # a splice moves sideways with its bar, which goes slack as a whole
            moved[:, :3] = (ideal.splices_following @ moved[:, :3].ravel()).reshape(-1, 3)
            own_slack = np.isin(ideal.bar_of, ideal.bar_of[own_slack])
        at_supports = np.zeros((len(model.joints), system.width))
        at_supports[supports] = _cleaned(reactions[..., column], noise, model.size)
        axial = forces[column, :count]
        if case.lines or case.points:
            axial = axial + share * ~slack[:, column]
            axial[np.abs(axial) <= noise] = 0.0
        if len(model.beams):
            ends = _cleaned(ends, noise, model.size)
        turned, moments = (moved[:, 3:], at_supports[:, 3:]) if system.width == 6 else (none, none)
        arrays: dict[str, Any] = {
            "axial": axial, "translations": moved[:, :3], "rotations": turned, "support_forces": at_supports[:, :3],
            "support_moments": moments, "end_forces": ends, "slack": own_slack,
        }  # fmt: skip
        for array in arrays.values():
            array.flags.writeable = False
        results.append(CaseResult(system, case, residual=float(residuals[column]), **arrays))
    return results


def with_hinge_rotations(system: System, results: list[CaseResult]) -> list[CaseResult]:
    """A hinge has no rotation of its own, so it is given that of the first beam that meets it."""
    model = system.model
    joints, first = np.unique(model.members[model.beams], return_index=True)
    is_hinge = ~turning_joints(model)[joints]
    if not is_hinge.any():
        return results
    joints, (beam, end) = joints[is_hinge], np.divmod(first[is_hinge], 2)
    lengths, along = model.lengths[model.beams], system.directions[model.beams[beam]]
    places = np.outer(lengths, [0, STEP, 2 * STEP, 1, 1 - STEP, 1 - 2 * STEP])
    steps = (STEP * lengths[beam] * (1 - 2 * end))[:, None]

    def turned(result: CaseResult) -> CaseResult:
        moved = result.displacements_at(places).reshape(-1, 2, 3, 3)[beam, end]
        slope = np.array([-1.5, 2.0, -0.5]) @ moved / steps  # of the parabola through the three points
        rotations = np.array(result.rotations)
        rotations[joints] = np.cross(along, slope) * ~model.fixed[joints, 3:] + 0.0
        rotations.flags.writeable = False
        return replace(result, rotations=rotations)

    return list(map(turned, results))


def _check_unresisted_rotations(system: System, unbalanced: Array, scales: Array, names: list[str]) -> None:
    turned = np.abs(system.unresisted_rotations.T @ unbalanced) > BALANCE * scales
    if not turned.any():
        return
    model = system.model
    joints = np.unique(system.unresisted_rotations[:, np.flatnonzero(turned.any(axis=1))].nonzero()[0] // system.width)
    text = (
        f"The structure is a mechanism: case {names[turned.any(axis=0).argmax()]} turns {model.name_joints(joints)}, "
        "where a bending member is free to spin. Restrain that rotation at a support."
    )
    error = MechanismError(Finding("error", "mechanism", text, tuple(joints.tolist())))
    error.mechanisms, error.redundants = int(turned.any(axis=1).sum()), system.indeterminacy
    error.shape = np.zeros(model.joints.shape)
    raise error


def _check_balance(system: System, unbalanced: Array, scales: Array, names: list[str]) -> Array:
    model, ideal = system.model, system.ideal
    restrained = np.concatenate([ideal.splices, ideal.flat])  # these restraints must take nothing
    left = system.free.T @ unbalanced
    if len(restrained):
        left = np.vstack([left, *system.by_joint(unbalanced)[restrained, :3].swapaxes(0, 1)])
    residuals = column_peaks(left) / np.maximum(scales, 1e-300)
    for column, name in enumerate(names):
        if not residuals[column] <= BALANCE:
            joint = np.concatenate([system.dof_joints, np.tile(restrained, 3)])[np.abs(left[:, column]).argmax()]
            text = (
                f"Case {name} fails the equilibrium check at joint {model.joint_name(joint)}, "
                f"by {residuals[column]:.1e} "
                "of the largest force. The structure is nearly a mechanism there, or its stiffnesses differ too much."
            )
            raise refusal("equilibrium", text, [joint])
    return residuals


def _cleaned(values: Array, noise: float, size: float) -> Array:
    limits = np.array([noise] * 3 + [noise * size] * 3)[: values.shape[-1]]
    return np.where(np.abs(values) <= limits, 0.0, values)


def _along_members(system: System, cases: Sequence[LoadCase], forces: Array) -> Iterator[tuple[Array, Array]]:
    """Each case's `mid_length_share` and end forces, worked out for several at a time."""
    for part in batches(system.model, cases):
        yield from zip(
            mid_length_share(system, *cases[part]), _end_forces(system, cases[part], forces[part]), strict=True
        )


def mid_length_share(system: System, *cases: LoadCase) -> Array:
    """(cases, m). A row force is the mean along the member; uneven loads along its axis make mid-length differ."""
    model, count = system.model, len(system.lengths)
    if not any(case.lines or case.points for case in cases):
        return np.broadcast_to(0.0, (len(cases), count))
    distributed, points = distributed_loads(model, *cases), point_loads(*cases)
    # An even load over the whole length, such as self weight, leaves the mean at mid-length.
    is_even = (distributed.start == 0) & (distributed.end == model.lengths[distributed.member])
    distributed = distributed.only(~is_even | (distributed.w_start != distributed.w_end).any(axis=1))
    lengths, along = model.lengths[distributed.member], system.directions[distributed.member]
    at, lumps = distributed.gauss_forces(np.column_stack([lengths, lengths / 2]))
    push = dot(lumps, along[:, None, None])
    share = dot(push[:, 0], 1 - at[:, 0] / lengths[:, None]) - push[:, 1].sum(axis=1)
    part = points.at / model.lengths[points.member]
    push = np.where(model.kinds[points.member] == Kind.BEAM, dot(points.force, system.directions[points.member]), 0.0)
    shares = np.concatenate([share, push * (1 - part - (part < 0.5))])
    own = np.concatenate([distributed.case * count + distributed.member, points.case * count + points.member])
    return summed(own, shares, len(cases) * count).reshape(len(cases), count)


def _end_forces(system: System, cases: Sequence[LoadCase], forces: Array) -> Array:
    """(cases, m, 2, 6), from a row of `forces` for each."""
    model, rows, count = system.model, system.bending, len(system.lengths)
    if not len(model.beams):
        return np.broadcast_to(0.0, (len(cases), count, 2, 6))
    bending = rows.terms * forces[:, count : system.member_rows, None, None]
    own = np.arange(len(cases))[:, None] * count + model.beams[rows.beam]
    ends = summed(own.ravel(), bending.reshape(-1, 2, 6), len(cases) * count)
    loads = equivalent_points(model, *cases)
    ends -= summed(loads.case * count + loads.member, end_shares(system, loads), len(ends))
    ends, pull = ends.reshape(len(cases), count, 2, 6), forces[:, :count, None] * system.directions
    ends[:, :, 0, :3] -= pull
    ends[:, :, 1, :3] += pull
    ends[:, model.kinds != Kind.BEAM] = 0.0
    return ends
