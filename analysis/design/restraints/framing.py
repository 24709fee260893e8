"""What meets a run at each of its nodes, the two axes across it, and where its braces are."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ...arrays import Array, dot, leads_nowhere, norm
from ...model.model import Kind
from ...model.settings import Design
from ...model.topology import ACROSS, Runs, pairs_at_joints


@dataclass(frozen=True, eq=False)
class CrossAxes:
    """Two directions across each member, which go on smoothly along its run. In a plane, axis 0 lies in it."""

    vectors: Array  # (m, 2, 3)
    local: Array  # (m, 2): which of the analysis's y and z each is
    signs: Array  # (m, 2): +1 where it points as that axis does


def cross_axes_of(runs: Runs, local_axes: Array) -> CrossAxes:
    """`local_axes` (m, 2, 3) are the analysis's y and z."""
    order, back = runs.order, np.argsort(runs.order)
    own, goes_on = local_axes[order], np.diff(runs.of_member[order]) == 0
    swaps = goes_on & (np.abs(dot(own[1:, 0], own[:-1, 1])) > np.abs(dot(own[1:, 0], own[:-1, 0])))
    local = (np.cumsum([0, *swaps])[:, None] + np.arange(2)) % 2
    axes = np.take_along_axis(own, local[..., None], axis=1)
    flips = np.where(goes_on[:, None] & (dot(axes[1:], axes[:-1]) < 0), -1.0, 1.0)
    signs = np.cumprod(np.vstack([np.ones(2), flips]), axis=0)
    return CrossAxes((axes * signs[..., None])[back], local[back], signs[back])


@dataclass(frozen=True, eq=False)
class Framing:
    """A row for each member that meets a node from another run, node by node. One that leads nowhere has none."""

    runs: Runs
    node: Array
    member: Array
    end: Array  # of that member
    away: Array  # (k, 3): its direction from the joint

    @cached_property
    def other(self) -> Array:
        """The node that a row's joint is on the other member's run."""
        return self.runs.node_before[self.member] + (self.end ^ self.runs.is_backward[self.member])

    @cached_property
    def is_chord(self) -> Array:
        """Of each run: others end on it, between its own ends."""
        runs = self.runs
        return runs.any(self.any(runs.is_end[self.other]) & ~runs.is_end)

    def any(self, rows: Array) -> Array:
        """For each node."""
        return np.bincount(self.node[rows], minlength=len(self.runs.joint)) > 0

    @cached_property
    def is_across(self) -> Array:
        """Whether a row's member meets the run at an angle, or at a corner."""
        runs = self.runs
        return norm(np.cross(self.away, runs.directions[runs.member[self.node]])) > ACROSS

    @cached_property
    def is_junction(self) -> Array:
        """Of each node. Tension-only members count only where they pull both ways."""
        runs = self.runs
        is_tie, along = runs.model.kinds[self.member] == Kind.TENSION, runs.directions[runs.member[self.node]]
        ties = np.flatnonzero(is_tie & self.is_across)
        pulls = np.cross(self.away[ties], along[ties])
        one, other = pairs_at_joints(self.node[ties]).T
        opposed = ties[one[dot(pulls[one], pulls[other]) < 0]]
        return self.any(~is_tie & (self.is_across | runs.is_end[self.node])) | self.any(opposed)

    @cached_property
    def is_tip(self) -> Array:
        """A run's end with no support and no other member."""
        runs = self.runs
        return runs.is_end & ~runs.model.supported[runs.joint] & ~self.any(np.arange(len(self.node)))

    @cached_property
    def is_rigid(self) -> Array:
        """Whether a row's member and the run pass moments to each other."""
        model = self.runs.model
        return (
            (model.kinds[self.member] == Kind.BEAM)
            & ~model.released[self.member, self.end]
            & passes_moment(self.runs)[self.node]
        )

    def leads_to_ground(self, run: int) -> Array:
        """For each node of a run, whether what meets it reaches a support by some other way than this run."""
        first, last = self.runs.ends[run]
        rows, known = self.rows_of(run), dict.fromkeys(self.runs.joint[first : last + 1].tolist(), False)
        beyond = self.runs.model.members[self.member[rows], 1 - self.end[rows]].tolist()
        is_grounded = [self._reaches_ground(joint, known) for joint in beyond]
        return np.bincount(self.node[rows] - first, is_grounded, last + 1 - first) > 0

    def rows_of(self, run: int) -> slice:
        return slice(*np.searchsorted(self.node, self.runs.ends[run] + (0, 1)))

    def _reaches_ground(self, start: int, known: dict[int, bool]) -> bool:
        """Never through a joint that is `known` not to. All that it passes are added there.

        Joints nearer to a support are tried first, so that the search seldom goes far.
        """
        if start in known:
            return known[start]
        (neighbours, steps), seen, found = self._paths_to_ground, {start}, False
        waiting = [(steps[start], start)]
        while waiting and not found:
            left, joint = heappop(waiting)
            found = left == 0 or any(known.get(other) for other in neighbours[joint])
            for other in neighbours[joint]:
                if other not in seen and other not in known:
                    seen.add(other)
                    heappush(waiting, (steps[other], other))
        known |= dict.fromkeys(seen, found)
        return found

    @cached_property
    def _paths_to_ground(self) -> tuple[list[list[int]], list[float]]:
        """For each joint: its neighbours, and how many members lie between it and the nearest support."""
        model, count = self.runs.model, len(self.runs.model.joints)
        graph = sparse.csr_array((np.ones(len(model.members)), model.members.T.astype(np.int32)), (count, count))
        steps = dijkstra(graph, False, np.flatnonzero(model.supported), unweighted=True, min_only=True)
        return (graph + graph.T).tolil().rows.tolist(), steps.tolist()


def passes_moment(runs: Runs) -> Array:
    """Of each node: a beam of the run is not released there."""
    model = runs.model
    is_rigid = ~model.released & (model.kinds == Kind.BEAM)[:, None]
    near, far = np.where(runs.is_backward[:, None], is_rigid[:, ::-1], is_rigid).T
    found = np.zeros(len(runs.joint), bool)
    found[runs.node_before[near]] = found[runs.node_before[far] + 1] = True
    return found


def framing_of(runs: Runs) -> Framing:
    model = runs.model
    near = runs.node_before[:, None] + (np.arange(2) ^ runs.is_backward[:, None])  # the node of each member end
    pairs = pairs_at_joints(model.members.ravel())
    own, other = np.vstack([pairs, pairs[:, ::-1]]).T
    node, keep = near.ravel()[own], near.ravel()[own] != near.ravel()[other]
    rows = np.unique(node[keep] * near.size + other[keep])
    rows = rows[~leads_nowhere(model.members, model.supported)[rows % near.size]]
    member, end = np.divmod(rows % near.size, 2)
    away = model.runs[member] / model.lengths[member, None] * (1 - 2 * end)[:, None]
    return Framing(runs, rows // near.size, member, end, away)


class BracePoints(NamedTuple):
    at: Array  # chainages
    member: Array
    node: Array  # −1 between joints
    on_both_flanges: Array
    spacing: Array  # (m,): of any braces; infinite if there are none
    both_spacing: Array  # (m,): of those on both flanges
    skips_splices: bool  # some joint of a braced member was taken for a bare splice


def find_brace_points(design: Design, runs: Runs) -> BracePoints:
    model = runs.model
    spacing, both_spacing = np.full((2, len(model.members)), np.inf)
    is_real, skips = _real_joints(runs), False
    parts = [(np.zeros(0), np.zeros(0, int), np.zeros(0, int), np.zeros(0, bool))]
    nodes_at: dict[int, list[int]] = defaultdict(list)
    for number, joint in enumerate(runs.joint.tolist()):
        nodes_at[joint].append(number)
    for brace in design.braces:
        members, joints = np.array(brace.members, int), list(brace.joints)
        if brace.spacing:
            for each in (spacing, both_spacing) if brace.both_flanges else (spacing,):
                each[members] = np.minimum(each[members], brace.spacing)
        elif brace.at:
            places = runs.chainage_at(members, np.array(brace.at))
            nearest = runs.node_before[members] + (np.array(brace.at) > model.lengths[members] / 2) * 1
            nearest = np.where(runs.is_backward[members], 2 * runs.node_before[members] + 1 - nearest, nearest)
            between = np.abs(places - runs.chainage[nearest]) > 1e-6 * model.lengths[members]
            joints += runs.joint[nearest[~between]].tolist()
            none = np.full(between.sum(), -1)
            parts.append((places[between], members[between], none, np.full(len(none), brace.both_flanges)))
        elif len(members):
            before = runs.node_before[np.unique(members)]
            own, sides = np.unique(np.concatenate([before, before + 1]), return_counts=True)
            # Where the picked members stop, so does the bracing: that is a joint even on a straight line.
            counts = is_real[own] | (sides == 1)
            joints += runs.joint[own[counts]].tolist()
            skips |= not counts.all()
        nodes = np.array(sorted({node for joint in joints for node in nodes_at[joint]}), int)
        parts.append((runs.chainage[nodes], runs.member[nodes], nodes, np.full(len(nodes), brace.both_flanges)))
    at, member, node, on_both_flanges = (np.concatenate(column) for column in zip(*parts, strict=True))
    return BracePoints(at, member, node, on_both_flanges, spacing, both_spacing, skips)


def _real_joints(runs: Runs) -> Array:
    """All but bare splices, which only show that a member was drawn in pieces."""
    model, before = runs.model, runs.member[np.maximum(np.arange(len(runs.joint)) - 1, 0)]
    is_kinked = dot(runs.directions[before], runs.directions[runs.member]) < np.cos(np.radians(0.5))
    is_loaded = np.any([case.forces.any(axis=1) for case in model.cases.values()], axis=0)
    is_met = np.bincount(model.members.ravel(), minlength=len(model.joints)) > 2
    return runs.is_end | is_kinked | (is_met | is_loaded | model.supported)[runs.joint]
