"""A folded-plate roof of 40 plates and 3,000 bars, with many coupled redundants."""

import numpy as np

import analysis
from grid import AREA, MODULUS


def folded_roof(slopes=20, panels=38):
    """Each slope is a plate, and so is each of the triangles that close the two gables."""
    number = np.arange((slopes + 1) * (panels + 1)).reshape(slopes + 1, -1)
    fold, station = np.indices(number.shape).reshape(2, -1)
    joints = np.column_stack([1.0 * station, 3.0 * fold, 2.0 * (fold % 2)])
    pairs = [
        (number[:, :-1], number[:, 1:]),
        (number[:-1], number[1:]),
        (number[:-1, :-1], number[1:, 1:]),
        (number[:-1, 2:-1], number[1:, 1:-2]),
        (number[:-2:2, [0, -1]], number[2::2, [0, -1]]),
    ]
    members = np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])
    fixed, forces = np.zeros(joints.shape, bool), np.zeros(joints.shape)
    fixed[number[[0, -1]], 2] = fixed[number[::2, [0, -1]], 2] = fixed[0] = fixed[panels, 1] = True
    forces[:, 2] = -3.0
    return analysis.truss(joints, members, AREA, MODULUS, fixed, {"ROOF": forces})
