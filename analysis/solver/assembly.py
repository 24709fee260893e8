"""The structure as one sparse compatibility matrix. This module alone numbers the DOFs.

A rotation that nothing resists, such as a straight chord's about its own axis, moves no joint and changes no force. It
is restrained, and a load that turns it is refused after the solve.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..arrays import Array, Sparse, groups, norm, some, sparse_rows
from ..model.idealise import IdealGeometry, idealise
from ..model.model import Kind, Model
from ..recovery.solved import IdealisedStructure
from .beams import BeamRows, beam_rows, bending_axes
from .dissection import Dissection, dissect

IN_LINE = 1e-12  # the square of the angle within which two members have one axis
UNRESISTED = 1e-11


@dataclass(frozen=True, eq=False)
class System(IdealisedStructure):
    """Rows are deformations: each member's elongation, then the beams' other rows, then the springs.

    Columns are world displacements, `width` to a joint. The transpose is the equilibrium matrix.
    """

    width: int
    bending: BeamRows
    compatibility: Sparse
    stiffness: Array  # of each row
    free: Sparse  # world displacements per DOF
    dof_joints: Array  # the joint of each DOF
    unresisted_rotations: Sparse  # world displacements per unit of each; it is restrained, and must take nothing

    @property
    def member_rows(self) -> int:
        return len(self.lengths) + len(self.bending.beam)

    @cached_property
    def reduced(self) -> Sparse:
        """Deformations per DOF."""
        return self.compatibility @ self.free

    @cached_property
    def dissection(self) -> Dissection:
        return dissect(self.ideal.joints, self.model.members, self.dof_joints)

    def by_joint(self, vector: Array) -> Array:
        return vector.reshape(len(self.model.joints), self.width, *vector.shape[1:])


def assemble(model: Model) -> System:
    ideal = idealise(model)
    spans = ideal.joints[model.members[:, 1]] - ideal.joints[model.members[:, 0]]
    lengths = norm(spans)
    directions = spans / lengths[:, None]
    width = 6 if len(model.beams) or any(some(case.moments) for case in model.cases.values()) else 3
    size = width * len(model.joints)
    axes, rigidity = bending_axes(model, directions[model.beams])
    bending = beam_rows(model, axes, lengths[model.beams], rigidity)
    sprung, axis = spring_rows(model)
    turned, about = _rotational_spring_rows(model)
    arm = model.typical_length  # makes a turn a length, like every other row
    blocks = (
        (np.stack([-directions, directions], axis=1), model.members),
        (bending.terms, model.members[model.beams[bending.beam]]),
        (np.eye(3)[axis][:, None], sprung[:, None]),
        (arm * np.eye(6)[3 + about][:, None], turned[:, None]),
    )
    springs = (model.springs[sprung, axis], model.rotational_springs[turned, about] / arm**2)
    stiffness = np.concatenate([model.modulus * model.area / lengths, bending.stiffness, *springs])
    compatibility = sparse.vstack([sparse_rows(terms, width * joints, size) for terms, joints in blocks], format="csr")
    compatibility.eliminate_zeros()
    free, dof_joints, bends_nothing = _free_dofs(model, ideal, width, directions)
    spinning = (
        bends_nothing[unresisted(compatibility @ free[:, bends_nothing])] if len(bends_nothing) else bends_nothing
    )
    unresisted_rotations, kept = free[:, spinning], np.delete(np.arange(len(dof_joints)), spinning)
    free, dof_joints = free[:, kept], dof_joints[kept]
    indeterminacy = len(stiffness) - len(dof_joints)
    return System(
        model, ideal, lengths, directions, axes, rigidity, indeterminacy, width=width, bending=bending,
        compatibility=compatibility, stiffness=stiffness, free=free,
        dof_joints=dof_joints, unresisted_rotations=unresisted_rotations,
    )  # fmt: skip


def spring_rows(model: Model) -> tuple[Array, Array]:
    """The joint and world axis of each spring. One across a plane structure does nothing, and is no redundant."""
    acting = np.ones(3, bool) if model.normal is None else np.abs(model.normal) < 1 - 1e-9
    joint, axis = np.nonzero(model.springs * acting)
    return joint, axis


def _rotational_spring_rows(model: Model) -> tuple[Array, Array]:
    """Those that can act: where a beam turns the joint, and in a plane structure about its normal."""
    acting = np.ones(3, bool) if model.normal is None else np.abs(model.normal) > 1e-9
    joint, axis = np.nonzero(
        (model.rotational_springs > 0) & acting & ~model.fixed[:, 3:] & turning_joints(model)[:, None]
    )
    return joint, axis


def turning_joints(model: Model) -> Array:
    """Which joints have a rotation: those that some beam passes a moment to."""
    pinned = model.ball_ends if model.normal is None else model.released
    turning = np.zeros(len(model.joints), bool)
    turning[model.members[model.beams][~pinned[model.beams]]] = True
    return turning


def _free_dofs(model: Model, ideal: IdealGeometry, width: int, directions: Array) -> tuple[Sparse, Array, Array]:
    """Supports are eliminated: each joint keeps a basis of the directions that nothing restrains.

    Returns the DOFs, the joint of each, and those that are rotations which bend no member.
    """
    count = len(model.joints)
    restrained: Array = np.zeros((count, width // 3, 3, 3))  # sums of d dᵀ over the restrained directions d
    supports = np.flatnonzero(model.supported)
    axes = model.support_axes[supports] * model.fixed[supports, :3, None]
    restrained[supports, 0] = axes.transpose(0, 2, 1) @ axes
    along = ideal.splice_directions
    restrained[ideal.splices, 0] += np.eye(3) - along[:, :, None] * along[:, None]
    restrained[ideal.flat, 0] += ideal.flat_normals[:, :, None] * ideal.flat_normals[:, None]
    if width == 6:
        restrained[:, 1] = np.eye(3) * (model.fixed[:, 3:] | ~turning_joints(model)[:, None])[:, None]
    if model.normal is not None:
        across = np.outer(model.normal, model.normal)
        restrained[:, 0] += across
        restrained[:, 1:] += np.eye(3) - across
    restrained = restrained.reshape(-1, 3, 3)
    bases, keep = np.tile(np.eye(3), (len(restrained), 1, 1)), np.ones((len(restrained), 3), bool)
    bound = np.flatnonzero(np.einsum("nii->n", restrained))
    values, vectors = np.linalg.eigh(restrained[bound])
    bases[bound], keep[bound] = vectors.transpose(0, 2, 1), values < 1e-9
    bends_nothing = np.zeros(keep.shape, bool)
    if width == 6 and model.normal is None:
        bases[1::2], keep[1::2], bends_nothing[1::2] = rotation_bases(
            model, directions, restrained[1::2], bases[1::2], keep[1::2]
        )
    if width == 6:
        bases[1::2] /= model.typical_length  # so that every DOF is a length, whatever the units
    triple = np.nonzero(keep)[0]
    free = sparse_rows(bases[keep][:, None], 3 * triple[:, None], count * width).T.tocsr()
    free.eliminate_zeros()
    return free, triple // (width // 3), np.flatnonzero(bends_nothing[keep])


def rotation_bases(
    model: Model, directions: Array, restrained: Array, bases: Array, free: Array
) -> tuple[Array, Array, Array]:
    """Turns each joint's three rotations so that those which bend no member stand apart.

    `restrained` is the sum of d dᵀ over each joint's restrained axes.
    Returns the bases, which of them are free, and which bend nothing.
    """
    member, end = np.nonzero(~model.released & (model.kinds == Kind.BEAM)[:, None])
    bending = np.zeros(restrained.shape)
    np.add.at(bending, model.members[member, end], np.eye(3) - directions[member, :, None] * directions[member, None])
    resisted = np.linalg.eigvalsh(bending + restrained)
    joints = np.flatnonzero(resisted[:, 0] < IN_LINE)
    # Within the free axes, sort by how much each bends; the restrained ones are pushed to the end.
    within = bases[joints] * free[joints, :, None]
    matrix = within @ bending[joints] @ within.swapaxes(1, 2) + 1e3 * np.eye(3) * ~free[joints, :, None]
    values, vectors = np.linalg.eigh(matrix)
    bases, free, bends_nothing = bases.copy(), free.copy(), np.zeros(free.shape, bool)
    bases[joints] = vectors.swapaxes(1, 2) @ bases[joints]
    free[joints], bends_nothing[joints] = values < 999, values < IN_LINE
    return bases, free, bends_nothing


def unresisted(twists: Sparse) -> Array:
    """Columns to restrain, so that the rest cannot turn without twisting some member."""
    largest = np.abs(twists).max(axis=1).toarray().ravel()
    rows = sparse.diags_array(1 / largest[largest > 1e-6]) @ twists[np.flatnonzero(largest > 1e-6)]
    matrix = (rows.T @ rows).tocsr()
    restrained = [
        part[_dependent(matrix[part][:, part])] for part in groups(connected_components(matrix, directed=False)[1])
    ]
    return np.sort(np.concatenate(restrained))


def _dependent(matrix: Sparse) -> Array:
    """One column for each null vector: where that vector is largest."""
    count, block = matrix.shape[0], 8
    factor = splu((matrix + 1e-13 * sparse.eye_array(count)).tocsc())
    while True:
        shapes = np.random.default_rng(0).standard_normal((count, min(block, count)))
        for _ in range(3):
            shapes = linalg.qr(factor.solve(shapes), mode="economic")[0]
        values, mixes = np.linalg.eigh(shapes.T @ (matrix @ shapes))
        null = shapes @ mixes[:, values < UNRESISTED]
        if null.shape[1] < block:
            break
        block *= 4
    return linalg.qr(null.T, mode="r", pivoting=True)[1][: null.shape[1]] if null.size else np.zeros(0, int)
