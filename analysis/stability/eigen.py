"""The largest eigenvalues of a symmetric operator, with none skipped."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import LinearOperator, eigsh

from ..arrays import Array, peak

Operator = Callable[[Array], Array]  # on columns
DENSE = 300  # unknowns, up to which all the eigenvalues cost less than a few
NOTHING = 1e-11  # of the largest in size


class Spectrum(NamedTuple):
    values: Array  # the positive ones, largest first
    vectors: Array
    scale: float  # about the largest in size, of either sign
    is_exact: bool  # if not, a value that is small beside `scale` may be wrong


def largest(operator: Operator, size: int, count: int, dense: int = DENSE) -> Spectrum:
    """Raises `scipy.sparse.linalg.ArpackNoConvergence` rather than return a value that has not converged."""
    if size <= max(dense, 4 * count):
        matrix = operator(np.eye(size)) if size else np.zeros((0, 0))
        values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
        return _positive(values, vectors, count, peak(values), True)
    random = np.random.default_rng(0)
    trial, scale = random.standard_normal((size, 1)), 0.0
    for _ in range(3):
        trial = operator(trial / np.linalg.norm(trial))
        if not (scale := float(np.linalg.norm(trial))):
            return Spectrum(np.zeros(0), np.zeros((size, 0)), 0.0, True)
    values, vectors = _lanczos(operator, np.zeros((size, 0)), count, scale, 1e-8, random)
    # One run can miss a repeated value. So look again, clear of all that was found, until nothing larger is left.
    while True:
        enough = max(np.sort(values)[-count], NOTHING * scale) * (1 + 1e-6)
        if _lanczos(operator, vectors, 1, scale, 1e-3, random)[0][0] < enough * (1 - 5e-3):
            break
        more, shapes = _lanczos(operator, vectors, min(count, 3), scale, 1e-8, random)
        if not (new := more > enough).any():
            break
        values, vectors = np.append(values, more[new]), np.hstack([vectors, shapes[:, new]])
    return _positive(values, vectors, count, max(scale, peak(values)), False)


def _lanczos(
    operator: Operator, found: Array, count: int, scale: float, tolerance: float, random: np.random.Generator
) -> tuple[Array, Array]:
    size, lift = len(found), 1e-3  # so that a value of zero can converge too

    def times(vector: Array) -> Array:
        column = vector.reshape(-1, 1)
        product = operator(column - found @ (found.T @ column)) / scale
        return product - found @ (found.T @ product) + lift * column

    values, vectors = eigsh(
        LinearOperator((size, size), times, dtype=float), count, which="LA", v0=random.standard_normal(size),
        ncv=min(max(2 * count + 8, 16), size), maxiter=60, tol=tolerance,
    )  # fmt: skip
    return (values - lift) * scale, linalg.qr(vectors, mode="economic")[0]


def _positive(values: Array, vectors: Array, count: int, scale: float, is_exact: bool) -> Spectrum:
    order = np.argsort(-values, kind="stable")[:count]
    order = order[values[order] > NOTHING * scale]
    return Spectrum(values[order], vectors[:, order], scale, is_exact)
