"""Chains: members that go on from each other through joints, splices and kinks, as a chord or a column does.

The chains are laid end to end on a tape, with gaps between them, so that one number says where any place is.
A node is a joint as a place on one chain.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Array, dot, norm, unit
from ...model.model import Kind, Model

MOST_TURN = 40.0  # degrees. A sharper one is a corner, where one member carries the other.
STRAIGHT = 3.0
ACROSS = 0.17  # the sine of 10°: a member that is more in line than this holds nothing
OTHER_LAYER = 30.0  # a chord goes on in its own layer, even if a web is more in line


@dataclass(frozen=True, eq=False)
class Chains:
    model: Model
    order: Array  # the members, along the tape
    chain: Array  # (m,)
    is_backward: Array  # (m,): drawn against the tape

    @cached_property
    def count(self) -> int:
        return int(self.chain.max()) + 1

    @cached_property
    def node_before(self) -> Array:
        """(m,): the node at each member's near end. The next one is at its far end."""
        return np.argsort(self.order) + self.chain

    @cached_property
    def joint(self) -> Array:
        """Of each node."""
        ends = np.where(self.is_backward[:, None], self.model.members[:, ::-1], self.model.members)
        joints = np.zeros(len(self.order) + self.count, int)
        joints[self.node_before], joints[self.node_before + 1] = ends.T
        return joints

    @cached_property
    def member(self) -> Array:
        """Of each node: the member after it, or at a chain's end the one before."""
        members = np.zeros(len(self.joint), int)
        members[self.node_before + 1] = members[self.node_before] = np.arange(len(self.order))
        return members

    @cached_property
    def of_node(self) -> Array:
        return self.chain[self.member]

    @cached_property
    def at(self) -> Array:
        """Each node's place on the tape."""
        steps = np.full(len(self.joint), self.model.typical_length)
        steps[self.node_before + 1] = self.model.lengths
        return np.cumsum(steps)

    @cached_property
    def ends(self) -> Array:
        """(chains, 2): the first and last node."""
        firsts = np.searchsorted(self.of_node, np.arange(self.count + 1))
        return np.column_stack([firsts[:-1], firsts[1:] - 1])

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.at[self.ends])[:, 0]

    @cached_property
    def is_end(self) -> Array:
        return np.isin(np.arange(len(self.joint)), self.ends)

    @cached_property
    def directions(self) -> Array:
        """(m, 3), along the tape."""
        return unit(self.model.runs) * np.where(self.is_backward, -1.0, 1.0)[:, None]

    @cached_property
    def is_steep(self) -> Array:
        """Of each chain: it stands as a column does, so that a sway imperfection acts on it."""
        run = np.diff(self.model.joints[self.joint[self.ends]], axis=1)[:, 0]
        return np.abs(run @ self.model.up) > 0.7 * norm(run)

    @cached_property
    def near(self) -> float:
        """Places on the tape that are closer than this are one."""
        return 1e-9 * self.model.typical_length + 1e-14 * float(self.at[-1])

    def place(self, members: Array, distances: Array) -> Array:
        """On the tape, from distances from the members' first joints."""
        lengths = self.model.lengths[members]
        return self.at[self.node_before[members]] + np.where(self.is_backward[members], lengths - distances, distances)

    def at_nodes(self, of_members: Array) -> Array:
        """Whether something is true of a member on either side of each node."""
        found = np.zeros(len(self.joint), bool)
        found[self.node_before[of_members]] = found[self.node_before[of_members] + 1] = True
        return found

    def any(self, of_nodes: Array) -> Array:
        """For each chain, whether something is true at one of its nodes."""
        return np.bincount(self.of_node, of_nodes, self.count) > 0


def find_chains(model: Model) -> Chains:
    partner = _partners(model)
    joints, count = model.members.ravel(), len(model.members)
    # A ring is opened where it is best held.
    best = np.lexsort([-np.bincount(joints)[joints], ~model.supported[joints], np.array(partner) >= 0])
    chain, is_backward, order, number = [-1] * count, [False] * count, [], 0
    for end in best.tolist():
        if chain[end // 2] >= 0:
            continue
        while end >= 0 and chain[end // 2] < 0:
            order.append(end // 2)
            chain[end // 2], is_backward[end // 2] = number, bool(end % 2)
            end = partner[end ^ 1]
        number += 1
    return Chains(model, np.array(order), np.array(chain), np.array(is_backward))


def _partners(model: Model) -> list[int]:
    """For each member end (2 × member + end), the end that goes on from it, or −1."""
    joints = model.members.ravel()
    outward = np.repeat(unit(model.runs), 2, axis=0) * np.tile([1.0, -1.0], len(model.members))[:, None]
    pairs = pairs_at_joints(joints)
    is_tie = model.kinds[pairs // 2] == Kind.TENSION
    turns = np.degrees(np.arccos(np.clip(-dot(outward[pairs[:, 0]], outward[pairs[:, 1]]), -1, 1))).round(4)
    possible = (turns <= MOST_TURN) & (is_tie[:, 0] == is_tie[:, 1])
    pairs, turns = pairs[possible], turns[possible]
    layers = np.unique(model.layers, return_inverse=True)[1] if model.layers else np.zeros(len(model.members))
    ranks = turns + OTHER_LAYER * (layers[pairs[:, 0] // 2] != layers[pairs[:, 1] // 2])
    order = np.argsort(ranks, kind="stable")
    partner, passing = [-1] * len(joints), defaultdict[int, list[tuple[int, int]]](list)
    for (one, other), turn in zip(pairs[order].tolist(), turns[order].tolist(), strict=True):
        if partner[one] >= 0 or partner[other] >= 0:
            continue
        through = passing[joints[one]]
        if turn <= STRAIGHT or not any(_are_webs_of(outward[[one, other]], outward[list(each)]) for each in through):
            partner[one], partner[other] = other, one
            through.append((one, other))
    return partner


def _are_webs_of(kinked: Array, chord: Array) -> bool:
    """Each is two ways out of a joint. Two flat diagonals on a chord are not one member; an arch under a purlin is."""
    along, normal = unit(chord[0] - chord[1]), unit(np.cross(*kinked))
    return bool(abs(along @ normal) < ACROSS and abs(along @ unit(kinked[0] - kinked[1])) > 0.6)


def pairs_at_joints(joints: Array) -> Array:
    """(k, 2): every two entries that name the same joint."""
    order, found = np.argsort(joints, kind="stable"), [np.zeros((0, 2), int)]
    for step in range(1, len(order)):
        together = joints[order[:-step]] == joints[order[step:]]
        if not together.any():
            break
        found.append(np.column_stack([order[:-step], order[step:]])[together])
    return np.vstack(found)
