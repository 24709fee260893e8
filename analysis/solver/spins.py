"""Rotations that nothing resists, such as a straight chord's spin about its own axis.

They move no joint and change no force, so they are held. A load that turns one is refused after the solve.
"""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..arrays import Array, Sparse, groups
from ..model.model import Kind, Model

IN_LINE = 1e-12  # the square of the angle within which two members have one axis
UNRESISTED = 1e-11


def rotation_bases(
    model: Model, directions: Array, held: Array, bases: Array, free: Array
) -> tuple[Array, Array, Array]:
    """Turns each joint's three rotations so that those which bend no member stand apart.

    `held` is the sum of d dᵀ over each joint's held axes. Returns the bases, which are free, and which bend nothing.
    """
    member, end = np.nonzero(~model.released & (model.kinds == Kind.BEAM)[:, None])
    bending = np.zeros(held.shape)
    np.add.at(bending, model.members[member, end], np.eye(3) - directions[member, :, None] * directions[member, None])
    resisted = np.linalg.eigvalsh(bending + held)
    joints = np.flatnonzero(resisted[:, 0] < IN_LINE)
    # Within the free axes, sort by how much each bends; the held ones are pushed to the end.
    within = bases[joints] * free[joints, :, None]
    matrix = within @ bending[joints] @ within.swapaxes(1, 2) + 1e3 * np.eye(3) * ~free[joints, :, None]
    values, vectors = np.linalg.eigh(matrix)
    bases, free, may_spin = bases.copy(), free.copy(), np.zeros(free.shape, bool)
    bases[joints] = vectors.swapaxes(1, 2) @ bases[joints]
    free[joints], may_spin[joints] = values < 999, values < IN_LINE
    return bases, free, may_spin


def unresisted(twists: Sparse) -> Array:
    """Columns to hold, so that the rest cannot turn without twisting some member."""
    largest = np.abs(twists).max(axis=1).toarray().ravel()
    rows = sparse.diags_array(1 / largest[largest > 1e-6]) @ twists[np.flatnonzero(largest > 1e-6)]
    matrix = (rows.T @ rows).tocsr()
    held = [part[_dependent(matrix[part][:, part])] for part in groups(connected_components(matrix, directed=False)[1])]
    return np.sort(np.concatenate(held))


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
