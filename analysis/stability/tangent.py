"""The tangent stiffness: elastic plus geometric, for one set of axial forces or for many at once.

Each beam's internal DOFs are condensed out, which leaves a matrix on the joints like the linear one. numpy is slow on
a stack of small matrices, so here a beam's row and column come first, and each entry is one long array:
(beams, planes, sets). Vectors have a column for each set, or any number of columns if there is one set.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, Sparse
from ..findings import refusal
from ..solver.factor import Cholesky
from .members import Members
from .terms import Terms, terms_for


class GeometricStiffness(NamedTuple):
    """Across the members only."""

    beams: Array  # (t + 1, t + 1, b, 1, sets): the same in both planes
    bars: Array  # (bars × planes, sets)


def geometric_stiffness(members: Members, terms: Terms, axial: Array) -> GeometricStiffness:
    """`axial` is a profile for each member, (m, places), or several sets of them."""
    per_length = axial.reshape(-1, *axial.shape[-2:]).T / members.system.lengths[:, None]
    products = np.einsum("pi,pj,p->ijp", terms.slopes, terms.slopes, terms.weights)
    beams = np.tensordot(products, per_length[:, members.model.beams], 1)[:, :, :, None]
    bars = np.repeat(np.tensordot(terms.weights, per_length[:, members.bars], 1), members.planes, axis=0)
    return GeometricStiffness(beams, bars)


class Tangent:
    """Raises `numpy.linalg.LinAlgError` if a beam is unstable between its joints; `factor` does if the whole is."""

    def __init__(self, members: Members, terms: Terms, axial: Array | None = None, slack: Array | None = None) -> None:
        """`axial` is as for `geometric_stiffness`; None for no force."""
        self.members, self.terms = members, terms
        self._slack, self._is_unloaded = slack if slack is not None and slack.any() else None, axial is None
        axial = np.zeros((len(members.model.members), len(terms.places))) if axial is None else axial
        geometric, self._bars = geometric_stiffness(members, terms, axial)
        # A row for each internal DOF: its stiffness to the internal DOFs, then to the three that the joints move.
        internal = self._internal(geometric[1:])
        count = len(internal)
        rows = np.empty((count, count + 3, *members.stiffness.shape, geometric.shape[-1]))
        rows[:, :count], rows[:, count:] = self._internal(internal.swapaxes(0, 1)[1:]), internal[:, :3]
        rows[np.arange(count), np.arange(count)] += members.stiffness[..., None]
        _eliminate(rows)
        self._upper, self._coupling = rows[:, :count], rows[:, count:]
        self._condensed = geometric[:3, :3] - np.einsum("ki...,kj...->ij...", self._coupling, self._coupling)
        self._factors: dict[int, Cholesky] = {}

    def factor(self, which: int = 0) -> Cholesky:
        """Of the condensed matrix, for one of the sets."""
        members = self.members
        if members.solver.factor is None:
            text = (
                "The members' stiffnesses differ too much for a stability or vibration analysis. "
                "Give a member that stands for something rigid a smaller section."
            )
            raise refusal("not-converged", text)
        if self._is_unloaded and self._slack is None:
            return members.solver.factor
        if which not in self._factors:
            geometric = _block_diagonal(self._condensed[..., which], self._bars[:, which])
            matrix = members.elastic_stiffness(self._slack) + members.free_ends.T @ (geometric @ members.free_ends)
            self._factors[which] = Cholesky(matrix, members.dissection)
        return self._factors[which]

    def proved_stable(self) -> "Tangent":
        """Only a stable structure can be factored."""
        self.factor()
        return self

    def geometric_forces(self, ends: Array) -> Array:
        """What the axial forces put on the rows of `Members.ends`, when those move."""
        on_beams = np.einsum("ij...,j...->i...", self._condensed, self._by_term(ends))
        return np.vstack([_by_row(on_beams), self._bars * ends[self.members.beam_rows :]])

    def condense(self, loads: Array) -> tuple[Array, Array]:
        """Loads (b, planes, t, c) on the bending terms, after forward substitution; and their forces on `ends`."""
        reduced = np.array(self._internal(np.moveaxis(loads, 2, 0)), order="C")
        for k in range(len(reduced)):
            reduced[k] -= np.einsum("k...,k...->...", self._upper[:k, k], reduced[:k])
            reduced[k] /= self._upper[k, k]
        on_beams = np.einsum("ki...,k...->i...", self._coupling, reduced)
        return reduced, np.vstack([_by_row(on_beams), np.zeros((len(self._bars), loads.shape[3]))])

    def expand(self, ends: Array, reduced: Array) -> Array:
        """(b, planes, t + 1, c): every term of every beam, once the joints have moved. `reduced` is from `condense`."""
        at_ends = self._by_term(ends)
        found = reduced - np.einsum("ki...,i...->k...", self._coupling, at_ends)
        for k in reversed(range(len(found))):
            found[k] -= np.einsum("k...,k...->...", self._upper[k, k + 1 :], found[k + 1 :])
            found[k] /= self._upper[k, k]
        whole = np.zeros((self.terms.count + 1, *found.shape[1:]))
        whole[-len(found) :] = self._internal(found) if self.members.has_releases else found
        whole[:3] += at_ends
        return np.moveaxis(whole, 0, 2)

    @property
    def size(self) -> int:
        """The DOFs of the joints, and the beams' internal ones."""
        return len(self.members.system.owner) + len(self._upper) * self.members.stiffness.size

    def forward(self, on_freedoms: Array, on_terms: Array) -> Array:
        """The first half of a solve with one set, for loads on the freedoms and on the beams' bending terms."""
        reduced, on_ends = self.condense(on_terms)
        joints = self.factor().forward(on_freedoms - self.members.free_ends.T @ on_ends)
        return np.vstack([joints, reduced.reshape(-1, joints.shape[1])])

    def backward(self, halfway: Array) -> tuple[Array, Array, Array]:
        """The second half: the freedoms, the rows of `ends`, and every term of every beam."""
        count = len(self.members.system.owner)
        freedoms = self.factor().backward(halfway[:count])
        ends = self.members.free_ends @ freedoms
        reduced = halfway[count:].reshape(len(self._upper), *self.members.stiffness.shape, halfway.shape[1])
        return freedoms, ends, self.expand(ends, reduced)

    def _internal(self, rows: Array) -> Array:
        """Of a row for each bending term, what leaves the joints still. Only a release frees any of the cubic."""
        if not self.members.has_releases:
            return rows[2:]
        return np.concatenate([np.einsum("bij,j...bpc->i...bpc", self.members.released_cubic, rows[:2]), rows[2:]])

    def _by_term(self, ends: Array) -> Array:
        on_beams = ends[: self.members.beam_rows].reshape(*self.members.stiffness.shape, 3, ends.shape[1])
        return np.ascontiguousarray(np.moveaxis(on_beams, 2, 0))


def factor_under(members: Members, axial: Array, slack: Array | None = None) -> Cholesky | None:
    """The factor with one constant axial force in each member; None if the structure is not stable so."""
    terms = terms_for(members.model, members.model.loading(""), 1.2 * members.waves(axial[:, None]))
    try:
        return Tangent(members, terms, np.outer(axial, np.ones(len(terms.places))), slack).factor()
    except np.linalg.LinAlgError:
        return None


def _by_row(by_term: Array) -> Array:
    return np.moveaxis(by_term, 0, 2).reshape(-1, by_term.shape[-1])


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
    blocks = np.moveaxis(beams, (0, 1), (2, 3))
    beam_rows = blocks.size // 3
    rows = np.arange(beam_rows + len(bars))
    columns = np.concatenate([np.repeat(rows[:beam_rows].reshape(-1, 3), 3, axis=0).ravel(), rows[beam_rows:]])
    starts = np.append(0, np.cumsum(np.where(rows < beam_rows, 3, 1)))
    return sparse.csr_array((np.concatenate([blocks.ravel(), bars]), columns, starts), (len(rows), len(rows)))
