"""Joints and members before any note is applied: how they are searched, numbered and oriented."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import KDTree

from analysis.arrays import Array, Sparse, best_plane, components, dot, groups, nearest_on_segments, norm, peak, unit


def touching_groups(lines: Array, reach: float) -> Array:
    """A label for each line; those where one ends on another share theirs."""
    step = float(np.median(norm(lines[:, 1] - lines[:, 0])))
    line, end, _, _ = LineIndex(lines, step).touching(KDTree(lines.reshape(-1, 3)), reach)
    return components(len(lines), np.column_stack([line, end // 2]))


def among(things: Array, ordered: Array) -> Array:
    """As `np.isin`, but without going through all of `ordered`."""
    return np.searchsorted(ordered, things, "right") > np.searchsorted(ordered, things)


class LineIndex:
    """Long lines are sampled in short steps, so a search radius stays small."""

    def __init__(self, lines: Array, step: float) -> None:
        self.lines = lines
        lengths = norm(lines[:, 1] - lines[:, 0])
        self._step = max(step, lengths.sum() / (2_000_000 + len(lines)), 1e-300)
        pieces = np.maximum(np.ceil(lengths / self._step - 1e-6), 1).astype(int)
        self._line = np.repeat(np.arange(len(lines)), pieces)
        part = (np.arange(len(self._line)) - (np.cumsum(pieces) - pieces)[self._line] + 0.5) / pieces[self._line]
        start, end = lines[self._line].swapaxes(0, 1)
        self._tree = KDTree(start + part[:, None] * (end - start), balanced_tree=False)

    def touching(self, points: KDTree, reach: float) -> tuple[Array, Array, Array, Array]:
        """Each line and point within `reach` of each other, with the fraction along the line and the distance."""
        near = self._tree.sparse_distance_matrix(points, 0.501 * self._step + reach, output_type="ndarray")
        line, point = self._line[near["i"]], near["j"]
        along, gap = nearest_on_segments(points.data[point], self.lines[line, 0], self.lines[line, 1])
        close = np.flatnonzero(gap <= reach)
        close = close[np.unique(line[close] * points.n + point[close], return_index=True)[1]]
        return line[close], point[close], along[close], gap[close]

    def crossings(self, reach: float) -> tuple[Array, Array]:
        """(k, 2) lines that pass within `reach` of each other away from their ends, and (k, 3) where."""
        near = self._line[self._tree.query_pairs(1.001 * self._step + reach, output_type="ndarray")]
        pairs = np.unique(np.sort(near[near[:, 0] != near[:, 1]], axis=1), axis=0)
        crossing, places = _crossings(self.lines[pairs], reach)
        return pairs[crossing], places[crossing]

    def around(self, point: Array, reach: float = 0.0) -> tuple[Array, Array, Array]:
        """Lines within `reach` or twice the least distance, nearest first, with fractions and distances."""
        radius = max(reach, 2 * self._tree.query(point)[0]) + 0.501 * self._step
        line = np.unique(self._line[self._tree.query_ball_point(point, radius)])
        along, gap = nearest_on_segments(point, self.lines[line, 0], self.lines[line, 1])
        order = np.argsort(gap, kind="stable")
        return line[order], along[order], gap[order]

    def nearest(self, point: Array) -> tuple[int, float]:
        line = np.unique(
            self._line[self._tree.query_ball_point(point, self._tree.query(point)[0] + 0.501 * self._step)]
        )
        gap = nearest_on_segments(point, self.lines[line, 0], self.lines[line, 1])[1]
        return int(line[gap.argmin()]), float(gap.min())

    def crossing_near(self, point: Array, reach: float, tolerance: float) -> Array | None:
        """The nearest place within `reach` where two lines cross, away from their ends."""
        line, _, gap = self.around(point, reach)
        pairs = np.array(list(combinations(line[gap <= reach][:12], 2)), dtype=int).reshape(-1, 2)
        crossing, places = _crossings(self.lines[pairs], tolerance)
        gaps = np.where(crossing, norm(places - point), np.inf)
        return places[gaps.argmin()] if (gaps <= reach).any() else None


def _crossings(both: Array, reach: float) -> tuple[Array, Array]:
    """For (k, 2, 2, 3) pairs of lines: whether they cross, and the place on the first that is nearest the other."""
    one, other = both.swapaxes(0, 1)
    u, v = unit(one[:, 1] - one[:, 0]), unit(other[:, 1] - other[:, 0])
    normal = np.cross(u, v)
    sines = np.maximum(norm(normal), 1e-3)
    places = one[:, 0] + u * (dot(np.cross(other[:, 0] - one[:, 0], v), normal) / sines**2)[:, None]
    on_both = nearest_on_segments(places[:, None], both[:, :, 0], both[:, :, 1])[1].max(axis=1) <= reach
    crossing = on_both & (sines > 1e-3) & (norm(both - places[:, None, None]).min(axis=(1, 2)) > reach)
    return crossing, places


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
