"""Whether what restrains the end of a strut out of the plane is stiff enough to.

A strut in compression pushes its end further out, by P/h for each unit that it moves. Where a truss's webs meet,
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
from ..restraints.finder import Restraints

MARGIN = 2.0  # a brace needs twice the stiffness that would restrain a straight member (AISC 360, Appendix 6)


class LateralFlexibility(NamedTuple):
    """Of a run at one of its nodes, across the plane."""

    flexibility: float
    node: int
    unbraced_number: int  # a number for the length between its restraints, which rises with chainage
    critical: float  # that length's buckling load
    spacing: float  # of braces, if that gives the length; else infinite


class StrutEnd(NamedTuple):
    members: Array  # of the runs that end at one joint: the last member of each
    heights: Array  # from the joint to the next restraint of each
    carrier: LateralFlexibility


class StrutEnds:
    def __init__(self, restraints: Restraints, rigidities: Array, given: Array) -> None:
        """For each member: its EI across the plane, and the length that is given for that axis, or zero."""
        self.restraints, self.runs, self.places = restraints, restraints.runs, restraints.flexural[1].at
        runs = self.runs
        self._rigidity = np.full(runs.count, np.inf)
        np.minimum.at(self._rigidity, runs.of_member, np.where(rigidities > 0, rigidities, np.inf))
        self._longest = np.minimum(restraints.flexural[1].spacing, np.where(given > 0, given, np.inf))
        self._nodes_at = {int(runs.joint[nodes[0]]): nodes for nodes in groups(runs.joint)}
        self._is_restrained, self._known = np.isin(runs.chainage, self.places), dict[int, LateralFlexibility | None]()
        is_end = restraints.is_carried & ~restraints.can_topple[runs.member] & (given[runs.member] == 0)
        ends, self.strut_ends = np.flatnonzero(is_end), []
        for nodes in (ends[each] for each in groups(runs.joint[ends])):
            if carrier := self._carrier(runs.joint[nodes[0]]):
                self.strut_ends.append(StrutEnd(runs.member[nodes], np.array(list(map(self._height, nodes))), carrier))

    def unrestrained(self, results: Sequence[CaseResult]) -> Array:
        """The members of the struts that are not restrained, in any of these results."""
        if not self.strut_ends:
            return np.zeros(0, int)
        runs, axial = self.runs, np.array([result.axial for result in results]).T
        pushes = np.maximum(-(self._inverse_heights @ axial), 0.0)
        # Dunkerley's sum: the struts on one length, and its own compression, each use a share of its stiffness.
        own = np.minimum(-(self._bearing @ axial), 0.9)  # past 1, it fails anyway
        sway_shares = self._shares @ pushes
        fails = (np.maximum(own + sway_shares, np.minimum(own, 0.0) + MARGIN * sway_shares) > 1) & (pushes > 0)
        pressed = ((self._inverse_heights.T @ fails > 0) & (axial < 0)).any(axis=1)
        return np.flatnonzero(np.isin(runs.of_member, runs.of_member[pressed]))

    @cached_property
    def _bearing(self) -> Sparse:
        """(struts, m): from the axial forces, the mean of N/Ncr at the struts that share each one's length."""
        members = self.runs.member[[strut.carrier.node for strut in self.strut_ends]]
        parts = [1 / strut.carrier.critical for strut in self.strut_ends]
        each = sparse.csr_array((parts, members, np.arange(len(parts) + 1)), self._inverse_heights.shape)
        sharing = self._shares.sign()
        return sparse.diags_array(1 / np.maximum(sharing.sum(axis=1), 1)) @ sharing @ each

    @cached_property
    def _inverse_heights(self) -> Sparse:
        """(struts, m): one over the height of each member that ends there."""
        members, heights = (np.concatenate(each) for each in list(zip(*self.strut_ends, strict=True))[:2])
        starts = np.cumsum([0, *(len(strut.members) for strut in self.strut_ends)])
        return sparse.csr_array((1 / heights, members, starts), (len(self.strut_ends), len(self.runs.of_member)))

    @cached_property
    def _shares(self) -> Sparse:
        """(struts, struts): the flexibility with which each counts on the length that another stands on."""
        flexibility, nodes, unbraced_number, _, spacing = map(
            np.array, zip(*(p.carrier for p in self.strut_ends), strict=True)
        )
        order, places = np.argsort(nodes), self.runs.chainage[nodes]
        first, after = (np.searchsorted(unbraced_number[order], unbraced_number, side) for side in ("left", "right"))
        # Between braces at a spacing, the worst for a strut is to stand half-way.
        near, far = (np.searchsorted(places[order], places + side * spacing / 2) for side in (-1, 1))
        one, other = ranges(np.maximum(first, near), np.minimum(after, far))
        other = order[other]
        weights = np.cos(np.pi * (places[one] - places[other]) / spacing[one]) ** 2
        return sparse.csr_array((weights * flexibility[other], (one, other)), (len(nodes), len(nodes)))

    def _restraints_around(self, node: int) -> tuple[Array, Array]:
        """The places of its run's restraints before it and after it, the nearest first."""
        runs, here = self.runs, self.runs.chainage[node]
        start, end = runs.chainage[runs.ends[runs.of_node[node]]]
        cuts = np.searchsorted(self.places, np.array([start, here, here, end]) + runs.near * np.array([-1, -1, 1, 1]))
        return self.places[cuts[0] : cuts[1]][::-1], self.places[cuts[2] : cuts[3]]

    def _height(self, node: int) -> float:
        nearest = np.concatenate([each[:1] for each in self._restraints_around(node)])
        return float(np.abs(nearest - self.runs.chainage[node]).min(initial=self.runs.lengths[self.runs.of_node[node]]))

    def _carrier(self, joint: int) -> LateralFlexibility | None:
        """The stiffest of the runs that restrain a joint; None if it is rigid."""
        if joint not in self._known:
            self._known[joint] = None  # two runs may each restrain the other's end
            restraints, nodes = self.restraints, self._nodes_at[joint]
            members = self.runs.member[nodes]
            can_carry = ~restraints.is_carried[nodes] & ~restraints.can_topple[members]
            can_carry &= self.runs.model.kinds[members] != Kind.TENSION
            if not self._is_restrained[nodes[can_carry]].any():
                self._known[joint] = min(map(self._flexibility, nodes[can_carry].tolist()), default=None)
        return self._known[joint]

    def _flexibility_at(self, place: float) -> float:
        node = int(np.searchsorted(self.runs.chainage, place))
        is_carried = self.runs.chainage[node] == place and self.restraints.is_carried[node]
        carrier = self._carrier(self.runs.joint[node]) if is_carried else None
        return carrier.flexibility if carrier else 0.0

    def _flexibility(self, node: int) -> LateralFlexibility:
        """As a simple span between its restraints, or as an overhang. The flexibility of those restraints is added."""
        here, rigidity = self.runs.chainage[node], self._rigidity[self.runs.of_node[node]]
        before, after = self._restraints_around(node)
        if len(before) and len(after):
            a, b = here - before[0], after[0] - here
            length, bending = a + b, (a * b) ** 2 / (3 * (a + b))
            moved = (b**2 * self._flexibility_at(before[0]) + a**2 * self._flexibility_at(after[0])) / length**2
        elif not len(before) and not len(after):  # only a spacing or a given length restrains it
            length = 2 * self.runs.lengths[self.runs.of_node[node]]
            bending, moved = length**3 / 24, 0.0
        else:
            behind = before if len(before) else after
            a, back = abs(here - behind[0]), np.ptp(behind[:2])
            length, bending = 2 * a + back, a**2 * (a + back) / 3
            moved = self._flexibility_at(behind[0]) * ((1 + a / back) ** 2 if back else 1.0)
        if (spacing := self._longest[self.runs.member[node]]) < length:
            length, bending, moved = spacing, spacing**3 / 48, 0.0
        else:
            spacing = np.inf
        unbraced_number = int(np.searchsorted(self.places, here)) + len(self.places) * int(self.runs.of_node[node])
        return LateralFlexibility(
            float(bending / rigidity + moved), node, unbraced_number, float(np.pi**2 * rigidity / length**2), spacing
        )
