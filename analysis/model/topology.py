"""Which member goes on from which, and the runs that they make.

A member end is numbered 2 × member + end, so `end // 2` is its member and `end ^ 1` that member's other end.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, components, dot, nearest_on_segments, norm, unit
from .model import Kind, Model

MAX_TURN = 40.0  # degrees. A sharper one is a corner, where one member carries the other.
NEARLY_STRAIGHT = 3.0  # degrees
ACROSS = 0.17  # the sine of 10°: a member that is more in line than this restrains nothing
OTHER_LAYER = 30.0  # degrees of handicap: a chord goes on in its own layer, even if a web is more in line


def tolerance_of(model: Model) -> float:
    """Never less than round-off."""
    return max(model.tolerance, 1e-9 * model.size)


def continuations(
    joints: Array,
    members: Array,
    alike: Array | None = None,
    tolerance: float = 0.0,
    *,
    max_turn: float = 0.0,
    at: Array | None = None,
) -> Array:
    """(k, 2): the member ends that go on from each other, in a plane or in space.

    Two do if their joint is within `tolerance` of the line between their far ends, or if they turn by no more than
    `max_turn` degrees. They must have the same value of `alike`, and meet at a joint where `at` is true.
    """
    joint_of = members.ravel()
    ends = np.arange(len(joint_of)) if at is None else np.flatnonzero(at[joint_of])
    pairs = ends[pairs_at_joints(joint_of[ends])]
    if alike is not None:
        pairs = pairs[alike[pairs[:, 0] // 2] == alike[pairs[:, 1] // 2]]
    before, after = joints[joint_of[pairs.T ^ 1]]
    along, off = nearest_on_segments(joints[joint_of[pairs[:, 0]]], before, after)
    goes_on = (off <= np.maximum(tolerance, 1e-9 * norm(after - before))) & (along > 0) & (along < 1)
    if max_turn:
        goes_on |= _turns(outward_directions(joints, members), pairs) <= max_turn
    return pairs[goes_on]


def straight_runs(
    joints: Array, members: Array, alike: Array | None = None, tolerance: float = 0.0, *, max_turn: float = 0.0
) -> Array:
    """A label for each member, which it shares with all its `continuations`."""
    return components(len(members), continuations(joints, members, alike, tolerance, max_turn=max_turn) // 2)


def pairs_at_joints(joints: Array) -> Array:
    """(k, 2): every two entries that name the same joint."""
    order, found = np.argsort(joints, kind="stable"), [np.zeros((0, 2), int)]
    for step in range(1, len(order)):
        together = joints[order[:-step]] == joints[order[step:]]
        if not together.any():
            break
        found.append(np.column_stack([order[:-step], order[step:]])[together])
    return np.vstack(found)


def outward_directions(joints: Array, members: Array) -> Array:
    """For each member end, the unit vector from its joint along the member."""
    return unit(joints[members[:, ::-1]] - joints[members]).reshape(-1, joints.shape[1])


def _turns(outward: Array, pairs: Array) -> Array:
    """In degrees. Rounded, so that equal turns are taken in order and not by their last digit."""
    return np.degrees(np.arccos(np.clip(-dot(outward[pairs[:, 0]], outward[pairs[:, 1]]), -1, 1))).round(4)


@dataclass(frozen=True, eq=False)
class Runs:
    """Every member in one run, such as a chord or a column, which goes on through joints, splices and kinks.

    The runs are laid end to end, with gaps between them, so that one chainage locates any point of the structure.
    A node is a joint as a point of one run.
    """

    model: Model
    order: Array  # the members, in order of chainage
    of_member: Array  # (m,): the run of each
    is_backward: Array  # (m,): drawn against the chainage

    @cached_property
    def count(self) -> int:
        return int(self.of_member.max()) + 1

    @cached_property
    def node_before(self) -> Array:
        """(m,): the node at each member's near end. The next one is at its far end."""
        return np.argsort(self.order) + self.of_member

    @cached_property
    def joint(self) -> Array:
        """Of each node."""
        ends = np.where(self.is_backward[:, None], self.model.members[:, ::-1], self.model.members)
        joints = np.zeros(len(self.order) + self.count, int)
        joints[self.node_before], joints[self.node_before + 1] = ends.T
        return joints

    @cached_property
    def member(self) -> Array:
        """Of each node: the member after it, or at a run's end the one before."""
        members = np.zeros(len(self.joint), int)
        members[self.node_before + 1] = members[self.node_before] = np.arange(len(self.order))
        return members

    @cached_property
    def of_node(self) -> Array:
        return self.of_member[self.member]

    @cached_property
    def chainage(self) -> Array:
        """Of each node."""
        steps = np.full(len(self.joint), self.model.typical_length)
        steps[self.node_before + 1] = self.model.lengths
        return np.cumsum(steps)

    @cached_property
    def ends(self) -> Array:
        """(runs, 2): the first and last node."""
        firsts = np.searchsorted(self.of_node, np.arange(self.count + 1))
        return np.column_stack([firsts[:-1], firsts[1:] - 1])

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.chainage[self.ends])[:, 0]

    @cached_property
    def is_end(self) -> Array:
        return np.isin(np.arange(len(self.joint)), self.ends)

    @cached_property
    def directions(self) -> Array:
        """(m, 3), the way that the chainage rises."""
        return self.model.directions * np.where(self.is_backward, -1.0, 1.0)[:, None]

    @cached_property
    def is_steep(self) -> Array:
        """Of each run: it stands as a column does, so that a sway imperfection acts on it."""
        chord = np.diff(self.model.joints[self.joint[self.ends]], axis=1)[:, 0]
        return np.abs(chord @ self.model.up) > 0.7 * norm(chord)

    @cached_property
    def near(self) -> float:
        """Chainages that are closer than this are one."""
        return 1e-9 * self.model.typical_length + 1e-14 * float(self.chainage[-1])

    def chainage_at(self, members: Array, distances: Array) -> Array:
        """Of points at these distances from the members' first joints."""
        lengths = self.model.lengths[members]
        along = np.where(self.is_backward[members], lengths - distances, distances)
        return self.chainage[self.node_before[members]] + along

    def distance_at(self, members: Array, chainages: Array) -> Array:
        """The reverse of `chainage_at`."""
        along = chainages - self.chainage[self.node_before[members]]
        return np.where(self.is_backward[members], self.model.lengths[members] - along, along)

    def at_nodes(self, of_members: Array) -> Array:
        """Whether something is true of a member on either side of each node."""
        found = np.zeros(len(self.joint), bool)
        found[self.node_before[of_members]] = found[self.node_before[of_members] + 1] = True
        return found

    def any(self, of_nodes: Array) -> Array:
        """For each run, whether something is true at one of its nodes."""
        return np.bincount(self.of_node, of_nodes, self.count) > 0


def find_runs(model: Model, max_turn: float = MAX_TURN) -> Runs:
    """Runs that turn by up to `max_turn` degrees at a joint. Unlike `straight_runs`, they never branch."""
    partner = _partners(model, max_turn)
    joints, count = model.members.ravel(), len(model.members)
    # A ring is opened where it is best restrained.
    starts = np.lexsort([-np.bincount(joints)[joints], ~model.supported[joints], np.array(partner) >= 0])
    run, is_backward, order, number = [-1] * count, [False] * count, [], 0
    for end in starts.tolist():
        if run[end // 2] >= 0:
            continue
        while end >= 0 and run[end // 2] < 0:
            order.append(end // 2)
            run[end // 2], is_backward[end // 2] = number, bool(end % 2)
            end = partner[end ^ 1]
        number += 1
    return Runs(model, order=np.array(order), of_member=np.array(run), is_backward=np.array(is_backward))


def _partners(model: Model, max_turn: float) -> list[int]:
    """For each member end, the one end that goes on from it, or −1. The straightest pairs are taken first."""
    joints, outward = model.members.ravel(), outward_directions(model.joints, model.members)
    pairs = continuations(model.joints, model.members, model.kinds == Kind.TENSION, max_turn=max_turn)
    turns = _turns(outward, pairs)
    layers = np.unique(model.layers, return_inverse=True)[1] if model.layers else np.zeros(len(model.members))
    ranks = turns + OTHER_LAYER * (layers[pairs[:, 0] // 2] != layers[pairs[:, 1] // 2])
    order = np.argsort(ranks, kind="stable")
    partner, passing = [-1] * len(joints), defaultdict[int, list[list[int]]](list)
    for (one, other), turn in zip(pairs[order].tolist(), turns[order].tolist(), strict=True):
        if partner[one] >= 0 or partner[other] >= 0:
            continue
        through = passing[joints[one]]
        if turn <= NEARLY_STRAIGHT or not any(_are_webs_of(outward[[one, other]], outward[each]) for each in through):
            partner[one], partner[other] = other, one
            through.append([one, other])
    return partner


def _are_webs_of(kinked: Array, chord: Array) -> bool:
    """Each is two directions from a joint. Two flat diagonals on a chord are no run; an arch under a purlin is."""
    along, normal = unit(chord[0] - chord[1]), unit(np.cross(*kinked))
    return bool(abs(along @ normal) < ACROSS and abs(along @ unit(kinked[0] - kinked[1])) > 0.6)
