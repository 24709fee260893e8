"""How the joints' movements turn and bend each member: what geometric stiffness and mass act on."""

from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Array, Sparse, dot, sparse_rows, summed
from ..model.axes import section_axes
from ..model.loads import LoadCase
from ..model.member_loads import (
    as_points,
    distributed_loads,
    equivalent_points,
    point_loads,
)
from ..model.model import Kind
from ..results.case import CaseResult
from ..results.modes import ModeShape
from ..solver.dissection import Dissection, dissect
from ..solver.factor import normal_matrix
from ..solver.recovery import mid_length_share
from ..solver.stiffness import StiffnessSolver
from .shape_functions import ShapeFunctions

SLACK = 1e-9  # of its stiffness, which a slack member keeps so that a splice in it stays restrained


class Elements:
    """`ends` gives each beam's first three shape functions in each plane, and then each bar's chord in each plane."""

    def __init__(self, solver: StiffnessSolver) -> None:
        self.solver, self.system, self.model = solver, solver.system, solver.system.model
        system, model = self.system, self.model
        self.planes = 2 if model.normal is None else 1

        self.axes = section_axes(system.directions, model.up, model.roll)
        if model.normal is not None:
            self.axes[:, 1], self.axes[:, 2] = np.cross(model.normal, system.directions), model.normal
        self.axes[model.beams] = system.beam_axes
        # EI/L³, which every shape function of a beam has.
        self.stiffness = system.rigidity[:, : self.planes] / system.lengths[model.beams, None] ** 3
        self.beam_rows = 3 * self.planes * len(model.beams)
        self.has_releases = bool(model.released[model.beams].any())
        self.from_chords = self._from_chords()
        self.from_rows = self._from_rows()
        self.ends: Sparse = (self.from_chords @ self.chords + self.from_rows @ system.compatibility).tocsr()
        self.free_ends: Sparse = self.ends @ system.free

    @cached_property
    def to_dofs(self) -> Sparse:
        """What the solver's row forces, and below them forces on the rows of `ends`, put on the DOFs."""
        return sparse.vstack([self.system.reduced, self.free_ends]).T.tocsr()

    @cached_property
    def following(self) -> Sparse:
        """The joints' translations per world displacement. Splices and flat joints go with what carries them."""
        ideal, count = self.system.ideal, len(self.model.joints)
        translations = sparse.kron(sparse.eye_array(count), sparse.eye_array(3, self.system.width), format="csr")
        return ideal.following @ translations if ideal.has_followers else translations

    @cached_property
    def chords(self) -> Sparse:
        """For each member and plane, how far its end moves across it more than its start."""
        across = self.axes[:, 1 : 1 + self.planes]
        values = np.stack([-across, across], axis=2).reshape(-1, 2, 3)
        ends = np.repeat(self.model.members, self.planes, axis=0)
        return sparse_rows(values, 3 * ends, self.model.joints.size) @ self.following

    def _from_chords(self) -> Sparse:
        order = np.concatenate([self.model.beams, self.model.bars])[:, None] * self.planes + np.arange(self.planes)
        rows = np.concatenate(
            [np.arange(0, self.beam_rows, 3), self.beam_rows + np.arange(self.planes * len(self.model.bars))]
        )
        shape = (self.beam_rows + self.planes * len(self.model.bars), order.size)
        return sparse.csr_array((np.ones(order.size), (rows, order.ravel())), shape)

    @cached_property
    def _cubic(self) -> tuple[Array, Array]:
        """The solver's rows that bend a beam, and each one's deformation per functions 1 and 2."""
        rows = self.system.bending
        chosen = np.flatnonzero(rows.slopes.any(axis=1))
        first, second = (rows.slopes[chosen] / self.system.lengths[self.model.beams[rows.beam[chosen]], None]).T
        return chosen, np.column_stack([(second - first) / 2, (first + second) / np.sqrt(12)])

    def _from_rows(self) -> Sparse:
        rows, (chosen, rates) = self.system.bending, self._cubic
        positions = 3 * (self.planes * rows.beam[chosen] + rows.plane[chosen])[:, None] + np.array([1, 2])
        values, columns = rates / dot(rates, rates)[:, None], np.repeat(len(self.model.members) + chosen, 2)
        shape = (self.from_chords.shape[0], len(self.system.stiffness))
        return sparse.csr_array((values.ravel(), (positions.ravel(), columns)), shape)

    @cached_property
    def released_cubic(self) -> Array:
        """(b, 2, 2): keeps the part of functions 1 and 2 that leaves the joints still, which only a release allows."""
        rows, (chosen, rates) = self.system.bending, self._cubic
        kept = np.tile(np.eye(2), (len(self.model.beams), 1, 1))
        first = rows.plane[chosen] == 0
        outer = rates[:, :, None] * rates[:, None] / dot(rates, rates)[:, None, None]
        np.subtract.at(kept, rows.beam[chosen[first]], outer[first])
        return kept

    @cached_property
    def dissection(self) -> Dissection:
        """The linear solve's ordering, unless joints that follow others tie further ones together."""
        system, count = self.system, len(self.model.joints)
        if not system.ideal.has_followers:
            return self.solver.dissection
        row, column = self.chords.nonzero()
        met = sparse.csr_array(
            (np.ones(len(row)), (row // self.planes, column // system.width)), (len(system.lengths), count)
        )
        pairs = np.column_stack(sparse.triu(met.T @ met, 1).nonzero())
        return dissect(system.ideal.joints, np.vstack([self.model.members, pairs]), system.dof_joints)

    @cached_property
    def _all_taut(self) -> Sparse:
        return normal_matrix(self.system.reduced, self.system.stiffness)

    def elastic_stiffness(self, slack: Array | None) -> Sparse:
        if slack is None:
            return self._all_taut
        stiffness = self.system.stiffness.copy()
        stiffness[np.flatnonzero(slack)] *= SLACK
        return normal_matrix(self.system.reduced, stiffness)

    def mean_axial(self, *results: CaseResult) -> Array:
        """(results, m)"""
        shares = mid_length_share(self.system, *(result.loads for result in results))
        return np.array([result.axial - share * ~result.slack for result, share in zip(results, shares, strict=True)])

    def axial_variation(self, basis: ShapeFunctions, *cases: LoadCase) -> Array:
        """(cases, m, Gauss points): each member's axial force about its mean, from the loads along it."""
        model, directions = self.model, self.system.directions
        spread = distributed_loads(model, *cases)
        along = directions[spread.member]
        spread = spread.only((dot(spread.w_start, along) != 0) | (dot(spread.w_end, along) != 0)).merged()
        loads = as_points(spread, point_loads(*cases), basis.rule)
        pushes = dot(loads.force, directions[loads.member]) * (model.kinds[loads.member] != Kind.TENSION)
        profiles = -basis.density(model, loads, pushes, len(cases)) @ basis.accumulated
        return profiles.reshape(len(cases), len(model.members), -1)

    def span_loads(self, basis: ShapeFunctions, *cases: LoadCase) -> Array:
        """(b, planes, t, cases): the work of the loads between joints on each bending DOF."""
        model, loads = self.model, equivalent_points(self.model, *cases, rule=basis.rule)
        lengths, across = self.model.lengths[loads.member], self.axes[loads.member, 1 : 1 + self.planes]
        work = dot(loads.force[:, None], across)[..., None] * basis.values_at(loads.at / lengths)[:, None, 1:]
        if len(some := np.flatnonzero(loads.moment.any(axis=1))):
            about = np.cross(self.axes[loads.member[some], :1], across[some])
            turns = dot(loads.moment[some, None], about) / lengths[some, None]
            work[some] += turns[..., None] * basis.slopes_at(loads.at[some] / lengths[some])[:, None, 1:]
        found = summed(loads.member * len(cases) + loads.case, work, len(model.members) * len(cases))
        return np.moveaxis(found.reshape(-1, len(cases), self.planes, basis.count)[model.beams], 1, 3)

    def stability_parameters(self, axial: Array) -> Array:
        """L√(N/EI) of each beam. Tension counts too: it bends a beam as sharply, near its ends."""
        sizes = np.abs(axial[self.model.beams]).max(axis=1, initial=0.0)
        return np.sqrt(sizes / self.system.lengths[self.model.beams] / self.stiffness.min(axis=1))

    def stability_parameter(self, axial: Array) -> float:
        """The largest of any beam."""
        return float(self.stability_parameters(axial).max(initial=0.0))

    def shape(self, basis: ShapeFunctions, dofs: Array, amplitudes: Array) -> ModeShape:
        beams = self.model.beams
        offsets = amplitudes[:, :, 1:] @ basis.series[:, 1:].T
        bows = offsets.swapaxes(1, 2) @ self.axes[beams, 1 : 1 + self.planes]
        return ModeShape(self.model, (self.following @ (self.system.free @ dofs)).reshape(-1, 3), beams, bows)
