"""Member ends that free single rotations, as IFC and SAF give them, turned into our hinges."""

import numpy as np

from analysis.arrays import Array


def hinged_ends(freed: Array, axes: Array, normal: Array | None) -> tuple[Array, Array, Array]:
    """Which ends are hinged, which of those still pass torsion, and which members have an end that we cannot model.

    `freed` is (m, 2, 3): the rotations about each member's `axes`. A hinge frees both bending moments.
    """
    twist_free: Array = freed[..., 0]
    bending_free: Array = np.asarray(freed[..., 1:].all(axis=2))
    # Torsion freed at a rigid end comes to the same as a ball joint at the other, if that one is hinged.
    only_twist = (twist_free & ~bending_free).any(axis=1, keepdims=True)
    if normal is not None:
        turning = np.abs(axes @ normal)[:, None] > 1e-6
        released = (freed & turning).any(axis=2)
        unclear = released & (~freed & turning).any(axis=2)
    else:
        released = bending_free
        unclear = (freed[..., 1] != freed[..., 2]) | (only_twist & ~released.any(axis=1, keepdims=True))
    return released, released & bending_free & ~twist_free & ~only_twist, unclear.any(axis=1)
