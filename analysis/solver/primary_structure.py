"""Choosing which unknowns statics solves for, and which are released as redundants."""

import numpy as np
from scipy import linalg

from ..arrays import Array


class PrimaryStructure:
    """Equations `matrix`·x = b of the given rank. Unknowns with low `weights` are released first."""

    def __init__(self, matrix: Array, rank: int, weights: Array) -> None:
        q, r, order = linalg.qr(matrix * weights, mode="economic", pivoting=True)
        pivots = np.abs(np.diag(r)[:rank]) / weights[order[: min(rank, len(r))]]
        self.is_sound = len(pivots) == rank and bool((pivots > 1e-9).all())
        self.released = np.sort(order[rank:])
        self._matrix, self._kept, self._weights = matrix, order[:rank], weights[order[:rank], None]
        self._q, self._r = q[:, :rank], r[:rank, :rank]

    def solve(self, sides: Array, redundants: Array) -> Array:
        values = np.zeros((self._matrix.shape[1], sides.shape[1]))
        values[self.released] = redundants
        if len(self._kept):
            left = self._q.T @ (sides - self._matrix[:, self.released] @ redundants)
            values[self._kept] = self._weights * linalg.solve_triangular(self._r, left)
        return values


def bar_weights(lengths: Array) -> Array:
    """Long bars, usually diagonals, are cut first; of equals, the later one."""
    return np.maximum((lengths.min() / lengths) ** 6, 0.02) * np.linspace(1.0, 0.999, len(lengths))
