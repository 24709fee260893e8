"""Whether what holds the end of a post out of the plane is stiff enough to.

A post in compression pushes its end further out, by P/h for each unit that it moves. Where a truss's webs meet,
their pulls and pushes mostly cancel. What is left has only the sideways bending of a chord or a beam to stop it.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Array, Sparse, groups, ranges
from ...model.model import Kind
from ...results.case import CaseResult
from ..restraints import Holds

LEANS = "its end leans on a member that is too soft sideways to hold it. Say what holds that joint, with BRACED"
MARGIN = 2.0  # a brace needs twice the stiffness that would hold a straight member (AISC 360, Appendix 6)


class Give(NamedTuple):
    """Of a run at one of its nodes, across the plane."""

    flexibility: float
    node: int
    stretch: int  # a number for the length between its holds, which rises along the tape
    critical: float  # that length's buckling load
    spacing: float  # of braces, if that gives the length; else infinite


class Post(NamedTuple):
    members: Array  # of the runs that end at one joint: the last member of each
    heights: Array  # from the joint to the next hold of each
    carrier: Give


class Posts:
    def __init__(self, holds: Holds, rigidities: Array, given: Array) -> None:
        """For each member: its EI across the plane, and the length that is given for that way, or zero."""
        self.holds, self.runs, self.places = holds, holds.runs, holds.across[1].at
        runs = self.runs
        self._rigidity = np.full(runs.count, np.inf)
        np.minimum.at(self._rigidity, runs.of_member, np.where(rigidities > 0, rigidities, np.inf))
        self._longest = np.minimum(holds.across[1].spacing, np.where(given > 0, given, np.inf))
        self._nodes_at = {int(runs.joint[nodes[0]]): nodes for nodes in groups(runs.joint)}
        self._is_held, self._known = np.isin(runs.chainage, self.places), dict[int, Give | None]()
        is_end = holds.is_carried & ~holds.is_loose[runs.member] & (given[runs.member] == 0)
        ends, self.posts = np.flatnonzero(is_end), []
        for nodes in (ends[each] for each in groups(runs.joint[ends])):
            if carrier := self._carrier(runs.joint[nodes[0]]):
                self.posts.append(Post(runs.member[nodes], np.array(list(map(self._height, nodes))), carrier))

    def unheld(self, results: Sequence[CaseResult]) -> Array:
        """The members of the posts that are not held, in any of these results."""
        if not self.posts:
            return np.zeros(0, int)
        runs, axial = self.runs, np.array([result.axial for result in results]).T
        pushes = np.maximum(-(self._leaning @ axial), 0.0)
        # Dunkerley's sum: the posts on one length, and its own compression, each use a share of its stiffness.
        own = np.minimum(-(self._bearing @ axial), 0.9)  # past 1, it fails anyway
        leaning = self._shares @ pushes
        fails = (np.maximum(own + leaning, np.minimum(own, 0.0) + MARGIN * leaning) > 1) & (pushes > 0)
        pressed = ((self._leaning.T @ fails > 0) & (axial < 0)).any(axis=1)
        return np.flatnonzero(np.isin(runs.of_member, runs.of_member[pressed]))

    @cached_property
    def _bearing(self) -> Sparse:
        """(posts, m): from the axial forces, the mean of N/Ncr at the posts that share each one's length."""
        members = self.runs.member[[post.carrier.node for post in self.posts]]
        parts = [1 / post.carrier.critical for post in self.posts]
        each = sparse.csr_array((parts, members, np.arange(len(parts) + 1)), self._leaning.shape)
        sharing = self._shares.sign()
        return sparse.diags_array(1 / np.maximum(sharing.sum(axis=1), 1)) @ sharing @ each

    @cached_property
    def _leaning(self) -> Sparse:
        """(posts, m): one over the height of each member that ends there."""
        members, heights = (np.concatenate(each) for each in list(zip(*self.posts, strict=True))[:2])
        starts = np.cumsum([0, *(len(post.members) for post in self.posts)])
        return sparse.csr_array((1 / heights, members, starts), (len(self.posts), len(self.runs.of_member)))

    @cached_property
    def _shares(self) -> Sparse:
        """(posts, posts): the flexibility with which each counts on the length that another stands on."""
        flexibility, nodes, stretch, _, spacing = map(np.array, zip(*(p.carrier for p in self.posts), strict=True))
        order, places = np.argsort(nodes), self.runs.chainage[nodes]
        first, after = (np.searchsorted(stretch[order], stretch, side) for side in ("left", "right"))
        # Between braces at a spacing, the worst for a post is to stand half-way.
        near, far = (np.searchsorted(places[order], places + way * spacing / 2) for way in (-1, 1))
        one, other = ranges(np.maximum(first, near), np.minimum(after, far))
        other = order[other]
        weights = np.cos(np.pi * (places[one] - places[other]) / spacing[one]) ** 2
        return sparse.csr_array((weights * flexibility[other], (one, other)), (len(nodes), len(nodes)))

    def _holds_around(self, node: int) -> tuple[Array, Array]:
        """The places of its run's holds before it and after it, the nearest first."""
        runs, here = self.runs, self.runs.chainage[node]
        start, end = runs.chainage[runs.ends[runs.of_node[node]]]
        cuts = np.searchsorted(self.places, np.array([start, here, here, end]) + runs.near * np.array([-1, -1, 1, 1]))
        return self.places[cuts[0] : cuts[1]][::-1], self.places[cuts[2] : cuts[3]]

    def _height(self, node: int) -> float:
        nearest = np.concatenate([each[:1] for each in self._holds_around(node)])
        return float(np.abs(nearest - self.runs.chainage[node]).min(initial=self.runs.lengths[self.runs.of_node[node]]))

    def _carrier(self, joint: int) -> Give | None:
        """The stiffest of the runs that hold a joint; None if it is firm."""
        if joint not in self._known:
            self._known[joint] = None  # two runs may each hold the other's end
            holds, nodes = self.holds, self._nodes_at[joint]
            members = self.runs.member[nodes]
            can_carry = ~holds.is_carried[nodes] & ~holds.is_loose[members]
            can_carry &= self.runs.model.kinds[members] != Kind.TENSION
            if not self._is_held[nodes[can_carry]].any():
                self._known[joint] = min(map(self._give, nodes[can_carry].tolist()), default=None)
        return self._known[joint]

    def _give_of_hold(self, place: float) -> float:
        node = int(np.searchsorted(self.runs.chainage, place))
        is_carried = self.runs.chainage[node] == place and self.holds.is_carried[node]
        carrier = self._carrier(self.runs.joint[node]) if is_carried else None
        return carrier.flexibility if carrier else 0.0

    def _give(self, node: int) -> Give:
        """As a simple span between its holds, or as an overhang. What those holds give is added."""
        here, rigidity = self.runs.chainage[node], self._rigidity[self.runs.of_node[node]]
        before, after = self._holds_around(node)
        if len(before) and len(after):
            a, b = here - before[0], after[0] - here
            length, bending = a + b, (a * b) ** 2 / (3 * (a + b))
            moved = (b**2 * self._give_of_hold(before[0]) + a**2 * self._give_of_hold(after[0])) / length**2
        elif not len(before) and not len(after):  # only a spacing or a given length holds it
            length = 2 * self.runs.lengths[self.runs.of_node[node]]
            bending, moved = length**3 / 24, 0.0
        else:
            behind = before if len(before) else after
            a, back = abs(here - behind[0]), np.ptp(behind[:2])
            length, bending = 2 * a + back, a**2 * (a + back) / 3
            moved = self._give_of_hold(behind[0]) * ((1 + a / back) ** 2 if back else 1.0)
        if (spacing := self._longest[self.runs.member[node]]) < length:
            length, bending, moved = spacing, spacing**3 / 48, 0.0
        else:
            spacing = np.inf
        stretch = int(np.searchsorted(self.places, here)) + len(self.places) * int(self.runs.of_node[node])
        return Give(float(bending / rigidity + moved), node, stretch, float(np.pi**2 * rigidity / length**2), spacing)
