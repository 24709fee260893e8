"""Sparse Cholesky factorisation, multifrontal, on dense LAPACK blocks.

scipy has no sparse Cholesky, and the libraries that do are GPL or have no Windows wheels.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from threadpoolctl import ThreadpoolController

from ..arrays import Array, Sparse
from .dissection import Dissection

RUN = 24  # rows: shorter runs are not worth a slice each
LARGE = 300  # rows of a front that is worth a second thread
_ALLOWED: ContextVar[int | None] = ContextVar("threads", default=None)  # what BLAS had: one, in the workers of a set


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Most blocks are small: BLAS threads cost more to wake than they save, and fight other workers."""
    pools = _thread_pools()
    token = _ALLOWED.set(_ALLOWED.get() or min((pool.num_threads for pool in pools.lib_controllers), default=1))
    try:
        with pools.limit(limits=1):
            yield
    finally:
        _ALLOWED.reset(token)


def normal_matrix(rows: Sparse, weights: Array | None = None) -> Sparse:
    """rowsᵀ · diag(weights) · rows."""
    scaled = rows.copy()
    if weights is not None:
        scaled.data *= np.repeat(weights, np.diff(rows.indptr))
    return rows.T.tocsr() @ scaled


class Cholesky:
    """Raises `numpy.linalg.LinAlgError` if the matrix is not positive definite.

    Panels are stored by rows. Transposed, they are what LAPACK calls upper, so it works on them in place.
    The block on the diagonal is kept as its inverse, so that a batch of fronts is solved by two products.
    """

    def __init__(self, matrix: Sparse, dissection: Dissection) -> None:
        self._shape = shape = dissection
        values = np.zeros(shape.panel_starts[-1])
        self._batches: list[tuple[int, int, Array, Array]] = []
        self._panels: list[Array] = []
        for first, last, own, border in shape.batches:
            count, panel_starts, border_starts = last - first, shape.panel_starts, shape.border_starts
            panels = values[panel_starts[first] : panel_starts[last]].reshape(count, own + border, own)
            borders = shape.borders[border_starts[first] : border_starts[last]].reshape(count, border)
            self._panels += list(panels)
            if own:
                self._batches.append((shape.starts[first], shape.starts[last], panels, borders))
        fronts = shape.depth_first()
        updates: dict[int, Array] = {}
        top = next((first for first, _, own, border in shape.batches if own + border > LARGE), len(fronts))
        entries = _entries_of(matrix, shape)
        self._eliminate([front for front in fronts if front < top], entries, updates)
        if top < len(fronts):
            with _thread_pools().limit(limits=min(_ALLOWED.get() or 1, 2)):
                self._eliminate([front for front in fronts if front >= top], entries, updates)

    def _eliminate(self, fronts: list[int], entries: list[tuple[Array, Array]], updates: dict[int, Array]) -> None:
        """Each front takes its children's updates, and leaves one of its own."""
        shape, border_starts = self._shape, self._shape.border_starts.tolist()
        for front in fronts:
            panel = self._panels[front]
            own, border = panel.shape[1], len(panel) - panel.shape[1]
            rest = np.zeros((border, border))
            for number, child in enumerate(shape.children[front]):
                update, runs = updates.pop(child), shape.runs[child]
                if len(runs) > 3 + len(update) // RUN:
                    rows = shape.rows_in_parents[border_starts[child] : border_starts[child + 1]]
                    _add_by_index(panel, rest, rows, update)
                else:
                    _add_by_runs(panel, rest, runs, update, is_empty=number == 0)
            places, values = entries[front]
            panel.reshape(-1)[places] += values
            if own:
                diagonal, below = panel[:own].T, panel[own:].T
                if lapack.dpotrf(diagonal, clean=0, overwrite_a=1)[1]:
                    raise np.linalg.LinAlgError("not positive definite")
                lapack.dtrtri(diagonal, overwrite_c=1)
                if border:
                    blas.dtrmm(1.0, diagonal, below, trans_a=1, overwrite_b=1)
                    blas.dsyrk(-1.0, below, beta=1.0, c=rest.T, trans=1, overwrite_c=1)
            updates[front] = rest

    def solve(self, loads: Array) -> Array:
        """For (n, c) right-hand sides."""
        return self._backward(self.forward(loads))

    def forward(self, loads: Array) -> Array:
        """The first half of a solve. With `backward`, it makes an eigenproblem a plain symmetric one."""
        x = np.ascontiguousarray(loads.take(self._shape.order, axis=0), float)
        columns = x.shape[1]
        for start, stop, panels, borders in self._batches if x.size else ():
            own = panels.shape[2]
            blocks = x[start:stop].reshape(-1, own, columns)
            blocks[:] = _times(panels[:, :own], blocks)
            places = borders[..., None] * columns + np.arange(columns)
            np.subtract.at(x.reshape(-1), places.ravel(), _times(panels[:, own:], blocks).ravel())
        return x

    def backward(self, halfway: Array) -> Array:
        return self._backward(np.array(halfway, float, order="C"))

    def _backward(self, x: Array) -> Array:
        for start, stop, panels, borders in reversed(self._batches) if x.size else ():
            own = panels.shape[2]
            blocks = x[start:stop].reshape(-1, own, x.shape[1])
            blocks -= _times(panels[:, own:].swapaxes(1, 2), x.take(borders, axis=0))
            blocks[:] = _times(panels[:, :own].swapaxes(1, 2), blocks)
        return x.take(self._shape.place, axis=0)


def _times(panels: Array, blocks: Array) -> Array:
    """Each panel times its block. For two or three columns, BLAS is quicker with one at a time."""
    if blocks.shape[2] not in (2, 3):
        return panels @ blocks
    columns = np.ascontiguousarray(blocks.swapaxes(1, 2))[..., None]
    return (panels[:, None] @ columns)[..., 0].swapaxes(1, 2)


def _entries_of(matrix: Sparse, shape: Dissection) -> list[tuple[Array, Array]]:
    """The lower triangle, for each front: the places in its panel, and the values."""
    matrix = sparse.csr_array(matrix)[shape.order]
    columns, rows = np.repeat(np.arange(len(shape.order)), np.diff(matrix.indptr)), shape.place[matrix.indices]
    lower = np.flatnonzero((rows >= columns) & (matrix.data != 0))
    rows, columns, values = rows[lower], columns[lower], matrix.data[lower]
    fronts = shape.front_at[columns]
    places = shape.rows_in(fronts, rows) * shape.own[fronts] + columns - shape.starts[fronts]
    return [(places[a:b], values[a:b]) for a, b in pairwise(np.searchsorted(columns, shape.starts).tolist())]


def _add_by_index(panel: Array, rest: Array, rows: Array, update: Array) -> None:
    """Adds a child's update to its parent's front. Both are zero above the diagonal."""
    own = panel.shape[1]
    split = rows.searchsorted(own)
    outer = rows[split:] - own
    np.add.at(panel.reshape(-1), (rows[:, None] * own + rows[:split]).ravel(), update[:, :split].ravel())
    np.add.at(rest.reshape(-1), (outer[:, None] * len(rest) + outer).ravel(), update[split:, split:].ravel())


def _add_by_runs(panel: Array, rest: Array, runs: list[tuple[int, int, int]], update: Array, is_empty: bool) -> None:
    """The same by slices, which are far quicker if there are few. Copying is quicker still."""
    own = panel.shape[1]
    for index, (a, b, column) in enumerate(runs):
        target, shift = (panel, 0) if column < own else (rest, own)
        columns, source = target[:, column - shift : column - shift + b - a], update[:, a:b]
        for c, d, row in runs[index:]:
            part = columns[row - shift : row - shift + d - c]
            if is_empty:
                part[:] = source[c:d]
            else:
                part += source[c:d]
