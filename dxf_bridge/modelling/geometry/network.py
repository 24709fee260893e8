"""Joints and members before any note is applied; how each structure among them is numbered and oriented."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import KDTree

from analysis.arrays import Array, Sparse, best_plane, components, groups, norm, peak, unit

from .nearby import LineIndex


@dataclass(frozen=True, eq=False)
class Network:
    joints: Array
    members: Array  # (m, 2)
    line: Array  # the drawn line that each member is a piece of
    pieces: Array  # (k, 2) member and line: every line that covers a member, duplicates too
    tolerance: float
    insertions: tuple[Array, ...] = ()  # where `split` has made joints

    @cached_property
    def end_points(self) -> Array:
        """(m, 2, 3)"""
        return self.joints[self.members]

    @cached_property
    def lengths(self) -> Array:
        return norm(self.joints[self.members[:, 1]] - self.joints[self.members[:, 0]])

    @cached_property
    def typical(self) -> float:
        return float(np.median(self.lengths))

    @cached_property
    def degree(self) -> Array:
        return np.bincount(self.members.ravel(), minlength=len(self.joints))

    @cached_property
    def group(self) -> Array:
        """Which structure each joint belongs to."""
        return components(len(self.joints), self.members)

    @cached_property
    def member_group(self) -> Array:
        return self.group[self.members[:, 0]]

    @cached_property
    def tree(self) -> KDTree:
        return KDTree(self.joints, balanced_tree=False)

    @cached_property
    def index(self) -> LineIndex:
        return LineIndex(self.end_points, self.typical)

    @cached_property
    def level(self) -> float | None:
        """The Z of a drawing that is flat."""
        return float(self.joints[0, 2]) if np.ptp(self.joints[:, 2]) <= 2 * self.tolerance else None

    @cached_property
    def inserted(self) -> set[int]:
        return {int(self.tree.query(place)[1]) for place in self.insertions}

    def ends_at(self, joints: Array) -> Array:
        """The member ends at these joints, each as twice its member, plus 1 for the far end."""
        return np.sort(self._ends_by_joint[joints].indices).astype(int)

    @cached_property
    def _ends_by_joint(self) -> Sparse:
        ends = np.arange(self.members.size)
        return sparse.csr_array((np.ones(len(ends), bool), (self.members.ravel(), ends)), (len(self.joints), len(ends)))

    def seen(self, point: object) -> Array:
        """Where a note counts as being: in a flat drawing its elevation does not matter."""
        place = np.array(point, dtype=float)
        if self.level is not None:
            place[..., 2] = self.level
        return place

    def only(self, kept: Array) -> "Network":
        """These members, with joints and members in order of position so that drawing order changes nothing."""
        chosen = np.flatnonzero(kept)
        used = np.unique(self.members[chosen])
        points = self.joints[used]
        used = used[np.lexsort([*points.T[::-1], *(_ranks(axis, self.tolerance) for axis in points.T[::-1])])]
        number = np.zeros(len(self.joints), int)
        number[used] = np.arange(len(used))
        members = np.sort(number[self.members[chosen]], axis=1)
        order = np.lexsort(members.T[::-1])
        renumbered = np.full(len(self.members), -1)
        renumbered[chosen[order]] = np.arange(len(order))
        pieces = np.column_stack([renumbered[self.pieces[:, 0]], self.pieces[:, 1]])
        return Network(
            self.joints[used], members[order], self.line[chosen[order]], pieces[pieces[:, 0] >= 0], self.tolerance
        )

    def split(self, cuts: dict[int, list[float]]) -> "Network":
        """With joints at these fractions, in order, of these members."""
        joints, members, line, added = [self.joints], self.members.tolist(), self.line.tolist(), {}
        count = len(self.joints)
        for member, alongs in cuts.items():
            start, end = members[member]
            joints.append(self.joints[start] + np.outer(alongs, self.joints[end] - self.joints[start]))
            members[member], *more = pairwise([start, *range(count, count + len(alongs)), end])
            added[member] = range(len(members), len(members) + len(more))
            members += more
            line += [line[member]] * len(more)
            count += len(more)
        covered = [(piece, drawn) for member, drawn in self.pieces.tolist() for piece in added.get(member, ())]
        points, pieces = np.vstack(joints), np.vstack([self.pieces, covered])
        longer = Network(points, np.array(members), np.array(line), pieces, self.tolerance)
        insertions = (*self.insertions, *points[len(self.joints) :])
        return replace(longer.only(np.ones(len(members), bool)), insertions=insertions)


def _ranks(values: Array, tolerance: float) -> Array:
    order = np.argsort(values, kind="stable")
    ranks = np.zeros(len(values), int)
    ranks[order[1:]] = np.cumsum(np.diff(values[order]) > tolerance)
    return ranks


class Numbering:
    """Of the joints, or of the members. `parts` has those of each structure, in order; a tail is in none."""

    def __init__(self, count: int, parts: list[Array]) -> None:
        self.parts = parts
        self.structure, self.own = np.full(count, -1), np.zeros(count, int)
        for number, part in enumerate(parts):
            self.structure[part], self.own[part] = number, np.arange(len(part))

    def split(self, things: ArrayLike) -> Iterator[tuple[int, Array, Array]]:
        """Each structure that has some of these things, with its own numbers for them, and which of them they are."""
        numbers = np.asarray(things, dtype=int)
        for which in groups(self.structure[numbers]):
            if (structure := int(self.structure[numbers[which[0]]])) >= 0:
                yield structure, self.own[numbers[which]], which


@dataclass(frozen=True, eq=False)
class Orientation:
    up: Array
    normal: Array | None


def orient(points: Array, tolerance: float, up: str | None) -> Orientation:
    axes = np.eye(3)
    offsets = points - np.median(points, axis=0)
    level = peak(offsets[:, 2]) <= tolerance
    vertical = "XYZ".index(up) if up else 1 if level else 2
    # A world plane is preferred, which also decides for a structure that is one straight line.
    for normal in (2, 1, 0):
        if normal != vertical and peak(offsets[:, normal]) <= tolerance:
            return Orientation(axes[vertical], axes[normal])
    plan = offsets * (1 - axes[vertical])
    centre, principal = best_plane(plan)
    across = unit(np.cross(principal[0], axes[vertical]))
    return Orientation(axes[vertical], across if peak((plan - centre) @ across) <= tolerance else None)


def furthest_off_level(points: Array) -> Array:
    return points[np.abs(points[:, 2] - np.median(points[:, 2])).argmax()]
