"""A truss's displacements: one by virtual work, or all by the stiffness method, step by step on dense matrices."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, dot, unit
from ..findings import refusal
from ..methods import solve
from ..model.loads import in_space
from ..model.model import Model
from ..recovery.envelopes import displacements_of
from ..solver.factor import Cholesky, normal_matrix
from ..solver.primary_structure import PrimaryStructure, bar_weights
from .statics import TrussStatics

MOST_RELEASED = 1500  # beyond this many members the unit forces are those of least squares
MOST_JOINTS = 200


@dataclass(frozen=True, eq=False)
class VirtualWork:
    """Member arrays, and the terms whose sum is the displacement."""

    joint: int
    direction: Array
    unit_forces: Array  # n, under a unit load on the released truss
    forces: Array  # N
    lengths: Array
    rigidity: Array  # EA
    elastic: Array  # n·N·L / EA
    heat: Array  # n·α·ΔT·L
    misfit: Array  # n·ΔL
    supports: float  # the work of moving supports and of springs
    released: tuple[int, ...]  # members that the unit load does without
    by_statics: bool  # N came from statics, not from the stiffness method

    @property
    def displacement(self) -> float:
        return float(self.elastic.sum() + self.heat.sum() + self.misfit.sum() + self.supports)


def virtual_work(model: Model, case: str, joint: int, direction: Sequence[float]) -> VirtualWork:
    """The movement of a joint along a world direction. Any forces that balance the unit load will do."""
    statics = TrussStatics(model)
    system, count = statics.system, len(model.members)
    if not model.has_sections:
        raise refusal("no-section", "Virtual work needs A and E.")
    solution = solve(model)  # refuses what cannot be solved; its forces are used only if statics cannot give them
    forces, deformations, moved = statics.column(case)
    along = unit(np.array(in_space(direction)))
    push = np.zeros((len(model.joints), system.width))
    push[joint, :3] = along
    push[:, :3] = (push[:, :3].ravel() @ system.ideal.splices_following).reshape(-1, 3)
    sides = system.free.T @ np.column_stack([push.ravel(), forces])
    result = solution[case]
    if count <= MOST_RELEASED or result.slack.any():
        weights = np.ones(len(system.stiffness))
        weights[:count] = bar_weights(system.lengths) * np.where(result.slack, 1e-7, 1.0)
        primary = PrimaryStructure(system.reduced.T.toarray(), len(system.dof_joints), weights)
        both, released = primary.solve(sides, np.zeros((len(primary.released), 2))), primary.released
    else:
        geometry = Cholesky(normal_matrix(system.reduced), system.dissection)
        both, released = system.reduced @ geometry.solve(sides), np.zeros(0, int)
    unit_forces, real = both.T
    by_statics = not system.indeterminacy and not len(model.ties)
    loads = model.loadings[case]
    if not by_statics:
        motion = displacements_of(result)[:, : system.width].ravel()
        real = system.stiffness * (system.compatibility @ motion - deformations)
        real[:count][result.slack] = 0.0
    terms = unit_forces * real / system.stiffness
    supports = terms[count:].sum() + dot(push.ravel() - system.compatibility.T @ unit_forces, moved)
    n = unit_forces[:count]
    return VirtualWork(
        joint=joint, direction=along, unit_forces=n, forces=real[:count], lengths=system.lengths,
        rigidity=model.modulus * model.area, elastic=terms[:count],
        heat=n * model.expansion * loads.temperature * system.lengths, misfit=n * loads.misfit,
        supports=float(supports), released=tuple(released[released < count].tolist()), by_statics=by_statics,
    )  # fmt: skip


@dataclass(frozen=True, eq=False)
class StiffnessSteps:
    """With d axes to a joint: the plane's two, or the world's three."""

    cosines: Array  # (m, d)
    member_matrices: Array  # (m, 2d, 2d)
    assembled: Array  # (dn, dn), springs included
    freedoms: list[tuple[int, Array]]  # each one's joint and direction
    reduced: Array
    loads: Array  # on the DOFs, with the effect of temperature, misfit and moving supports
    solved: Array  # the DOFs' displacements
    displacements: Array  # (n, d)
    axial: Array


def stiffness_steps(model: Model, case: str) -> StiffnessSteps:
    statics = TrussStatics(model)
    if len(model.joints) > MOST_JOINTS or len(model.ties):
        raise refusal("limit", f"The steps are for linear trusses of up to {MOST_JOINTS} joints.")
    system, axes = statics.system, statics.axes
    count, width = len(model.members), len(axes)
    cosines = system.directions @ axes.T
    stiffness = model.modulus * model.area / system.lengths
    pulls = np.hstack([-cosines, cosines])
    matrices = stiffness[:, None, None] * pulls[:, :, None] * pulls[:, None]
    codes = (model.members[:, :, None] * width + np.arange(width)).reshape(count, -1)
    _, deformations, moved = statics.column(case)
    loads, given = statics.loads(case).ravel(), (system.by_joint(moved)[:, :3] @ axes.T).ravel()
    assembled = np.zeros((len(loads), len(loads)))
    for member in range(count):
        assembled[np.ix_(codes[member], codes[member])] += matrices[member]
        loads[codes[member]] += stiffness[member] * deformations[member] * pulls[member]
    for joint, springs in enumerate(model.springs):
        assembled[width * joint : width * (joint + 1), width * joint : width * (joint + 1)] += axes * springs @ axes.T
    directions = np.einsum("ij,njf->nif", axes, system.by_joint(system.free.toarray())[:, :3])
    signs = np.sign(directions.sum(axis=(0, 1)) + 1e-9)
    free = directions.reshape(len(loads), -1) * signs
    reduced, reduced_loads = free.T @ assembled @ free, free.T @ (loads - assembled @ given)
    solved = np.linalg.solve(reduced, reduced_loads)
    motion = free @ solved + given
    axial = stiffness * ((pulls * motion[codes]).sum(axis=1) - deformations[:count])
    freedoms = [(int(joint), directions[joint, :, k] * signs[k]) for k, joint in enumerate(system.dof_joints)]
    return StiffnessSteps(
        cosines=cosines, member_matrices=matrices, assembled=assembled, freedoms=freedoms, reduced=reduced,
        loads=reduced_loads, solved=solved, displacements=motion.reshape(-1, width), axial=axial,
    )  # fmt: skip
