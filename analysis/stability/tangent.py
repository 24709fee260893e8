"""The tangent stiffness: elastic plus geometric, for one set of axial forces or for many at once.

Each beam's internal DOFs are condensed out, which leaves a matrix on the joints like the linear one. numpy is slow on
a stack of small matrices, so here a beam's row and column come first, and each entry is one long array:
(beams, planes, sets). Vectors have a column for each set, or any number of columns if there is one set.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, Sparse, sparse_rows
from ..findings import refusal
from ..solver.factor import Cholesky
from .elements import Elements
from .shape_functions import ShapeFunctions, basis_for


class GeometricStiffness(NamedTuple):
    """Across the members only."""

    beams: Array  # (t + 1, t + 1, b, 1, sets): the same in both planes
    bars: Array  # (bars × planes, sets)


def geometric_stiffness(elements: Elements, basis: ShapeFunctions, axial: Array) -> GeometricStiffness:
    """`axial` is a profile for each member, (m, Gauss points), or several sets of them."""
    per_length = axial.reshape(-1, *axial.shape[-2:]).T / elements.system.lengths[:, None]
    products = np.einsum("pi,pj,p->ijp", basis.slopes, basis.slopes, basis.weights)
    beams = np.tensordot(products, per_length[:, elements.model.beams], 1)[:, :, :, None]
    bars = np.repeat(np.tensordot(basis.weights, per_length[:, elements.model.bars], 1), elements.planes, axis=0)
    return GeometricStiffness(beams, bars)


class TangentStiffness:
    """Raises `numpy.linalg.LinAlgError` if a beam is unstable between its joints; `factor` does if the whole is."""

    def __init__(
        self, elements: Elements, basis: ShapeFunctions, axial: Array | None = None, slack: Array | None = None
    ) -> None:
        """`axial` is as for `geometric_stiffness`; None for no force."""
        self.elements, self.basis = elements, basis
        self._slack, self._is_unloaded = slack if slack is not None and slack.any() else None, axial is None
        axial = np.zeros((len(elements.model.members), len(basis.gauss_points))) if axial is None else axial
        geometric, self._bars = geometric_stiffness(elements, basis, axial)
        # A row for each internal DOF: its stiffness to the internal DOFs, then to the three that the joints move.
        internal = self._internal(geometric[1:])
        count = len(internal)
        rows = np.empty((count, count + 3, *elements.stiffness.shape, geometric.shape[-1]))
        rows[:, :count], rows[:, count:] = self._internal(internal.swapaxes(0, 1)[1:]), internal[:, :3]
        rows[np.arange(count), np.arange(count)] += elements.stiffness[..., None]
        _eliminate(rows)
        self._upper, self._coupling = rows[:, :count], rows[:, count:]
        self._condensed = geometric[:3, :3] - np.einsum("ki...,kj...->ij...", self._coupling, self._coupling)
        self._factors: dict[int, Cholesky] = {}

    def factor(self, which: int = 0) -> Cholesky:
        """Of the condensed matrix, for one of the sets."""
        elements = self.elements
        if elements.solver.factor is None:
            text = (
                "The members' stiffnesses differ too much for a stability or vibration analysis. "
                "Give a member that stands for something rigid a smaller section."
            )
            raise refusal("not-converged", text)
        if self._is_unloaded and self._slack is None:
            return elements.solver.factor
        if which not in self._factors:
            geometric = _block_diagonal(self._condensed[..., which], self._bars[:, which])
            matrix = elements.elastic_stiffness(self._slack) + elements.free_ends.T @ (geometric @ elements.free_ends)
            self._factors[which] = Cholesky(matrix, elements.dissection)
        return self._factors[which]

    def proved_stable(self) -> "TangentStiffness":
        """Only a stable structure can be factored."""
        self.factor()
        return self

    def geometric_forces(self, ends: Array) -> Array:
        """What the axial forces put on the rows of `Elements.ends`, when those move."""
        on_beams = np.einsum("ij...,j...->i...", self._condensed, self._by_function(ends))
        return np.vstack([_by_row(on_beams), self._bars * ends[self.elements.beam_rows :]])

    def condense(self, loads: Array) -> tuple[Array, Array]:
        """Loads (b, planes, t, c) on the bending DOFs, after forward substitution; and their forces on `ends`."""
        reduced = np.array(self._internal(np.moveaxis(loads, 2, 0)), order="C")
        for k in range(len(reduced)):
            reduced[k] -= np.einsum("k...,k...->...", self._upper[:k, k], reduced[:k])
            reduced[k] /= self._upper[k, k]
        on_beams = np.einsum("ki...,k...->i...", self._coupling, reduced)
        return reduced, np.vstack([_by_row(on_beams), np.zeros((len(self._bars), loads.shape[3]))])

    def expand(self, ends: Array, reduced: Array) -> Array:
        """(b, planes, t + 1, c): each shape function's amplitude, from the joints and the loads of `condense`."""
        at_ends = self._by_function(ends)
        found = reduced - np.einsum("ki...,i...->k...", self._coupling, at_ends)
        for k in reversed(range(len(found))):
            found[k] -= np.einsum("k...,k...->...", self._upper[k, k + 1 :], found[k + 1 :])
            found[k] /= self._upper[k, k]
        whole = np.zeros((self.basis.count + 1, *found.shape[1:]))
        whole[-len(found) :] = self._internal(found) if self.elements.has_releases else found
        whole[:3] += at_ends
        return np.moveaxis(whole, 0, 2)

    @property
    def size(self) -> int:
        """The DOFs of the joints, and the beams' internal ones."""
        return len(self.elements.system.dof_joints) + len(self._upper) * self.elements.stiffness.size

    def forward(self, on_dofs: Array, on_bending: Array) -> Array:
        """The first half of a solve with one set, for loads on the joints' DOFs and on the beams' bending."""
        reduced, on_ends = self.condense(on_bending)
        joints = self.factor().forward(on_dofs - self.elements.free_ends.T @ on_ends)
        return np.vstack([joints, reduced.reshape(-1, joints.shape[1])])

    def backward(self, halfway: Array) -> tuple[Array, Array, Array]:
        """The second half: the DOFs, the rows of `ends`, and the amplitude of every shape function of every beam."""
        count = len(self.elements.system.dof_joints)
        dofs = self.factor().backward(halfway[:count])
        ends = self.elements.free_ends @ dofs
        reduced = halfway[count:].reshape(len(self._upper), *self.elements.stiffness.shape, halfway.shape[1])
        return dofs, ends, self.expand(ends, reduced)

    def _internal(self, rows: Array) -> Array:
        """Of a row for each bending DOF, what leaves the joints still. Only a release frees any of the cubic."""
        if not self.elements.has_releases:
            return rows[2:]
        return np.concatenate([np.einsum("bij,j...bpc->i...bpc", self.elements.released_cubic, rows[:2]), rows[2:]])

    def _by_function(self, ends: Array) -> Array:
        on_beams = ends[: self.elements.beam_rows].reshape(*self.elements.stiffness.shape, 3, ends.shape[1])
        return np.ascontiguousarray(np.moveaxis(on_beams, 2, 0))


def factor_under(elements: Elements, axial: Array, slack: Array | None = None) -> Cholesky | None:
    """The factor with one constant axial force in each member; None if the structure is not stable so."""
    basis = basis_for(elements.model, elements.model.loading(""), 1.2 * elements.stability_parameter(axial[:, None]))
    try:
        return TangentStiffness(elements, basis, np.outer(axial, np.ones(len(basis.gauss_points))), slack).factor()
    except np.linalg.LinAlgError:
        return None


def _by_row(by_function: Array) -> Array:
    return np.moveaxis(by_function, 0, 2).reshape(-1, by_function.shape[-1])


def _eliminate(rows: Array) -> None:
    """Cholesky's method, in place. The columns past the square are carried along."""
    for term in range(len(rows)):
        row = rows[term, term:]
        if term:
            row -= np.einsum("k...,kj...->j...", rows[:term, term], rows[:term, term:])
        if not (row[0] > 0).all():
            raise np.linalg.LinAlgError("a beam buckles between its joints")
        row /= np.sqrt(row[0])


def _block_diagonal(beams: Array, bars: Array) -> Sparse:
    """On the rows of `ends`, from (3, 3, b, planes) for the beams, and one number for each bar and plane."""
    rows = np.moveaxis(beams, (0, 1), (2, 3)).reshape(-1, 1, 3)
    own = np.arange(len(rows) + len(bars))[:, None]
    on_beams = sparse_rows(rows, own[: len(rows)] // 3 * 3, len(own))
    return sparse.vstack([on_beams, sparse_rows(bars[:, None, None], own[len(rows) :], len(own))], format="csr")
