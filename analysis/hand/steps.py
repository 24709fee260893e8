"""The stiffness method for a small truss, step by step, on dense matrices."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..findings import refusal
from ..model.model import Kind, Model
from .statics import TrussStatics

MOST_JOINTS = 200


@dataclass(frozen=True, eq=False)
class StiffnessSteps:
    """With d axes to a joint: the plane's two, or the world's three."""

    cosines: Array  # (m, d)
    member_matrices: Array  # (m, 2d, 2d)
    assembled: Array  # (dn, dn), springs included
    freedoms: list[tuple[int, Array]]  # each one's joint and direction
    reduced: Array
    loads: Array  # on the freedoms, with the effect of heat, misfit and moving supports
    solved: Array  # the freedoms' displacements
    displacements: Array  # (n, d)
    axial: Array


def stiffness_steps(model: Model, case: str) -> StiffnessSteps:
    statics = TrussStatics(model)
    if len(model.joints) > MOST_JOINTS or (model.kinds == Kind.TENSION).any():
        raise refusal("limit", f"The steps are for linear trusses of up to {MOST_JOINTS} joints.")
    system, axes = statics.system, statics.axes
    count, width = len(model.members), len(axes)
    cosines = system.directions @ axes.T
    stiffness = model.modulus * model.area / system.lengths
    pulls = np.hstack([-cosines, cosines])
    matrices = stiffness[:, None, None] * pulls[:, :, None] * pulls[:, None]
    codes = (model.members[:, :, None] * width + np.arange(width)).reshape(count, -1)
    _, stretch, moved = statics.column(case)
    loads, given = statics.loads(case).ravel(), (system.by_joint(moved)[:, :3] @ axes.T).ravel()
    assembled = np.zeros((len(loads), len(loads)))
    for member in range(count):
        assembled[np.ix_(codes[member], codes[member])] += matrices[member]
        loads[codes[member]] += stiffness[member] * stretch[member] * pulls[member]
    for joint, springs in enumerate(model.springs):
        assembled[width * joint : width * (joint + 1), width * joint : width * (joint + 1)] += axes * springs @ axes.T
    ways = np.einsum("ij,njf->nif", axes, system.by_joint(system.free.toarray())[:, :3])
    signs = np.sign(ways.sum(axis=(0, 1)) + 1e-9)
    free = ways.reshape(len(loads), -1) * signs
    reduced, reduced_loads = free.T @ assembled @ free, free.T @ (loads - assembled @ given)
    solved = np.linalg.solve(reduced, reduced_loads)
    motion = free @ solved + given
    axial = stiffness * ((pulls * motion[codes]).sum(axis=1) - stretch[:count])
    freedoms = [(int(joint), ways[joint, :, k] * signs[k]) for k, joint in enumerate(system.owner)]
    return StiffnessSteps(
        cosines, matrices, assembled, freedoms, reduced, reduced_loads, solved, motion.reshape(-1, width), axial
    )
