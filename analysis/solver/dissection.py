"""Nested dissection of the joints by their positions: an elimination order that keeps the factor sparse.

Each front has its own DOFs, and a border of later ones that it is coupled to. That structure is worked out for all
fronts at once, and serves every matrix with the same members.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Array, norm

LEAF = 96  # DOFs: smaller leaves save arithmetic but cost more in Python
SAMPLE = 1000  # joints
PLACED = -2  # the side of a joint that has its front


class EliminationTree(NamedTuple):
    """Fronts are numbered from the root down, a level at a time."""

    front: Array  # of each joint; −1 if it has no DOF
    along: Array  # orders the joints within a front
    parents: list[Array]  # for each level


class FrontBatch(NamedTuple):
    """Fronts of one level and one size, which follow each other."""

    first: int
    last: int  # one past it
    own: int
    border: int


@dataclass(frozen=True, eq=False)
class Dissection:
    """Fronts are in elimination order: deepest first. DOFs go by their place in `order`."""

    order: Array  # the DOFs, front by front
    starts: Array  # where each front begins in `order`, and where the last one ends
    borders: Array  # of all fronts, end to end, each in rising order
    border_starts: Array
    parents: Array  # the root is last, and its own parent
    batches: list[FrontBatch]

    @cached_property
    def own(self) -> Array:
        return np.diff(self.starts)

    @cached_property
    def panel_starts(self) -> Array:
        """In the factor's one array. A front's panel has a column for each of its own, and rows for its border too."""
        return _starts_of(self.own * (self.own + np.diff(self.border_starts)))

    @cached_property
    def place(self) -> Array:
        """Of each DOF, in `order`."""
        place = np.empty(len(self.order), int)
        place[self.order] = np.arange(len(place))
        return place

    @cached_property
    def front_at(self) -> Array:
        return np.repeat(np.arange(len(self.own)), self.own)

    @cached_property
    def _border_fronts(self) -> Array:
        return np.repeat(np.arange(len(self.own)), np.diff(self.border_starts))

    def rows_in(self, fronts: Array, dofs: Array) -> Array:
        """The row of each DOF in that front's panel."""
        rows = dofs - self.starts[fronts]
        outer = np.flatnonzero(rows >= self.own[fronts])
        fronts, size = fronts[outer], len(self.order)
        keys, wanted = np.append(self._border_fronts * size + self.borders, -1), fronts * size + dofs[outer]
        found = np.searchsorted(keys[:-1], wanted)
        if (keys[found] != wanted).any():
            raise ValueError("the matrix couples joints that no member joins")
        rows[outer] = self.own[fronts] + found - self.border_starts[fronts]
        return rows

    @cached_property
    def rows_in_parents(self) -> Array:
        """Of each of `borders`."""
        return self.rows_in(self.parents[self._border_fronts], self.borders)

    @cached_property
    def runs(self) -> list[list[tuple[int, int, int]]]:
        """For each front, the parts of its border that stay unbroken in its parent: start, stop, and the row there."""
        rows, fronts = self.rows_in_parents, self._border_fronts
        within = np.arange(len(rows)) - self.border_starts[fronts]
        firsts = np.flatnonzero(
            (within == 0) | (np.diff(rows, prepend=0) != 1) | (rows == self.own[self.parents][fronts])
        )
        stops = within[firsts] + np.diff(firsts, append=len(rows))
        runs = list(zip(within[firsts].tolist(), stops.tolist(), rows[firsts].tolist(), strict=True))
        return [runs[a:b] for a, b in pairwise(np.searchsorted(firsts, self.border_starts).tolist())]

    @cached_property
    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.parents]
        for front, parent in enumerate(self.parents[:-1].tolist()):
            children[parent].append(front)
        return children

    def depth_first(self) -> list[int]:
        """Each front straight after its children, whose numbers are then still in the cache."""
        found, waiting = [], [len(self.parents) - 1]
        while waiting:
            found.append(waiting.pop())
            waiting += self.children[found[-1]]
        return found[::-1]


def dissect(points: Array, members: Array, dof_joints: Array) -> Dissection:
    if len(points) > 4 * SAMPLE:
        points = _best_turned(points, members, dof_joints)
    dofs = np.bincount(dof_joints, minlength=len(points))
    is_free, leaf = dofs > 0, LEAF // max(dofs.max(), 3)
    first, second = members.T
    is_coupled = is_free[first] & is_free[second]
    first, second = first[is_coupled], second[is_coupled]
    return fronts_of(_tree(points, np.flatnonzero(is_free), first, second, leaf), first, second, dof_joints)


def _best_turned(points: Array, members: Array, dof_joints: Array) -> Array:
    """In many lattices, slanted cuts meet fewer joints, which can halve the work. A sample from the middle tells."""
    one, other, _ = np.argsort(-points.std(axis=0))
    turned = points.copy()
    turned[:, one] = (points[:, one] + points[:, other]) * np.sqrt(0.5)
    turned[:, other] = (points[:, one] - points[:, other]) * np.sqrt(0.5)
    turned = np.round(turned / np.ptp(turned), 9)  # so that joints on one slant stay level with each other
    # A building's joints, counted in bays and storeys, lie on planes across the four diagonals of a cube.
    counted = np.column_stack([np.unique(each, return_inverse=True)[1] for each in points.T])
    diagonal = counted @ np.array([[1.0, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1]])
    sample = np.argpartition(norm(points - points.mean(axis=0)), SAMPLE)[:SAMPLE]
    number = np.full(len(points), -1)
    number[sample] = np.arange(SAMPLE)
    within, sampled = number[members], number[dof_joints]
    within, sampled = within[(within[:, 0] >= 0) & (within[:, 1] >= 0)], sampled[sampled >= 0]
    return min(points, turned, diagonal, key=lambda each: dissect(each[sample], within, sampled).panel_starts[-1])


def _tree(points: Array, joints: Array, first: Array, second: Array, leaf: int) -> EliminationTree:
    """Each round cuts every part in two, across its widest axis. The joints that the cut passes through are a front."""
    coordinates = np.ascontiguousarray(points.T)
    ranks = np.array([np.unique(each, return_inverse=True)[1] for each in coordinates])
    front, along = np.full(len(points), -1), np.zeros(len(points), int)
    parents, part, numbered = [np.array([-1])], np.zeros(len(joints), int), 0
    while True:
        is_cut = np.bincount(part, minlength=len(parents[-1])) > leaf
        in_leaf = ~is_cut[part]
        front[joints[in_leaf]] = numbered + part[in_leaf]
        if not is_cut.any():
            return EliminationTree(front, along, parents)
        joints, part = joints[~in_leaf], (np.cumsum(is_cut) - 1)[part[~in_leaf]]
        joints, is_beyond, next_widest = _halved(coordinates, ranks, joints, part)
        side = np.full(len(points), PLACED, np.int32)
        side[joints] = 2 * part + is_beyond
        on_cut = _on_the_cuts(side, joints, first, second)
        own = numbered + np.flatnonzero(is_cut)
        front[joints[on_cut]] = own[part[on_cut]]
        # In order along the cut, each child's share of a front is a few unbroken runs.
        along[joints[on_cut]] = ranks[next_widest[part[on_cut]], joints[on_cut]]
        numbered += len(is_cut)
        parents.append(np.repeat(own, 2))
        joints = joints[~on_cut]
        part = side[joints].astype(int)


def _halved(coordinates: Array, ranks: Array, joints: Array, part: Array) -> tuple[Array, Array, Array]:
    """The joints in order along each part, whether each is in its far half, and each part's second widest axis."""
    sizes = np.bincount(part)
    starts, places = np.cumsum(sizes) - sizes, coordinates.take(joints, axis=1)
    extents = np.maximum.reduceat(places, starts, axis=1) - np.minimum.reduceat(places, starts, axis=1)
    widest, next_widest = np.argsort(-extents, axis=0, kind="stable")[:2]
    rank = ranks[widest[part], joints]
    order = np.argsort(part * ranks.shape[1] + rank, kind="stable")
    rank, middle = rank[order], (starts + sizes // 2)[part]
    is_beyond = rank >= rank[middle]
    is_even = np.abs(np.bincount(part, is_beyond) / sizes - 0.5) < 0.25  # if not, many joints are level
    return joints[order], np.where(is_even[part], is_beyond, np.arange(len(joints)) >= middle), next_widest


def _on_the_cuts(side: Array, joints: Array, first: Array, second: Array) -> Array:
    """For each of `joints`: a member of it crosses the cut, and its side of the cut has the fewer such joints."""
    crossing = np.flatnonzero(side[first] ^ side[second] == 1)  # the two sides of one part differ in the last bit
    is_end = np.zeros(len(side), bool)
    is_end[first[crossing]] = is_end[second[crossing]] = True
    near, far = np.bincount(side[is_end], minlength=(side.max() | 1) + 1).reshape(-1, 2).T
    return is_end[joints] & np.column_stack([near <= far, near > far]).ravel()[side[joints]]


def fronts_of(tree: EliminationTree, first: Array, second: Array, dof_joints: Array) -> Dissection:
    parents, count = np.concatenate(tree.parents), len(tree.front)
    dofs, depth = (
        np.bincount(dof_joints, minlength=count),
        np.repeat(range(len(tree.parents)), list(map(len, tree.parents))),
    )
    fronts, joints = _border_joints(tree, parents, first, second)
    own = np.bincount(tree.front[dof_joints], minlength=len(parents))
    border = np.bincount(fronts, dofs[joints], len(parents)).astype(int)
    in_order = np.lexsort([border, own, -depth])
    number = np.argsort(in_order)
    by_rank = np.argsort(number[tree.front] * count + tree.along, kind="stable")
    rank, before = np.argsort(by_rank), _starts_of(dofs[by_rank])
    ranks = np.sort(number[fronts] * count + rank[joints]) % count
    sizes = dofs[by_rank][ranks]
    borders = np.repeat(before[ranks] - _starts_of(sizes)[:-1], sizes) + np.arange(sizes.sum())
    kinds = np.column_stack([own, border, depth])[in_order]
    changes = [0, *(np.flatnonzero(np.diff(kinds, axis=0).any(axis=1)) + 1).tolist(), len(kinds)]
    return Dissection(
        order=np.argsort(rank[dof_joints], kind="stable"), starts=_starts_of(own[in_order]), borders=borders,
        border_starts=_starts_of(border[in_order]), parents=number[np.maximum(parents, 0)][in_order],
        batches=[FrontBatch(a, b, *kinds[a, :2].tolist()) for a, b in pairwise(changes)],
    )  # fmt: skip


def _border_joints(tree: EliminationTree, parents: Array, first: Array, second: Array) -> tuple[Array, Array]:
    """Pairs of a front and a joint higher in the tree that its members reach, or those of its children."""
    count, one, other = len(tree.front), tree.front[first], tree.front[second]
    direct = np.sort((np.maximum(one, other) * count + np.where(one > other, second, first))[one != other])
    levels = np.searchsorted(direct, _starts_of(np.array(list(map(len, tree.parents)))) * count)
    found, handed_up = [], np.zeros(0, int)
    for start, stop in reversed(list(pairwise(levels))):
        keys = np.sort(np.concatenate([direct[start:stop], handed_up]))
        fronts, joints = np.divmod(keys[np.diff(keys, prepend=-1) > 0], count)
        found.append((fronts, joints))
        handed_up = (parents[fronts] * count + joints)[tree.front[joints] != parents[fronts]]
    fronts, joints = np.hstack(found)
    return fronts, joints


def _starts_of(sizes: Array) -> Array:
    return np.concatenate([[0], np.cumsum(sizes)])
