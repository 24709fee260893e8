"""From drawn lines to joints and members: gaps are closed, lines split, duplicates counted once, free ends found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, components, groups, norm

from ..messages import Log, place_text, refuse, significant
from ..units import Units
from .network import LineIndex, Network

SHORT = 0.05  # of the median length
NEAR_MISS = 0.25  # a gap this small was surely meant to be closed


@dataclass(frozen=True, eq=False)
class MemberLines:
    """The lines on member layers."""

    ends: Array  # (k, 2, 3)
    layers: Sequence[str]
    handles: Sequence[str]
    precedence: Array  # of duplicates, the highest is kept
    bending: Array

    @property
    def typical(self) -> float:
        lengths = norm(self.ends[:, 1] - self.ends[:, 0])
        return float(np.median(lengths[lengths > 1e-9 * lengths.max()])) if lengths.any() else 0.0

    def only(self, kept: Array) -> "MemberLines":
        """By a mask, or by their numbers."""
        chosen = np.arange(len(self.ends))[kept].tolist()
        layers, handles = [self.layers[line] for line in chosen], [self.handles[line] for line in chosen]
        return MemberLines(self.ends[kept], layers, handles, self.precedence[kept], self.bending[kept])

    def name(self, line: int) -> str:
        return f"{self.layers[line]} line (handle {self.handles[line]})"


def join(lines: MemberLines, crossings: Array, tolerance: float, units: Units, log: Log) -> Network | None:
    """`crossings` are further places where lines are to be joined."""
    visible = min(2e-5 * lines.typical, tolerance / 2)
    points = np.vstack([lines.ends.reshape(-1, 3), crossings])
    origin = points.min(axis=0)
    joints, joint_of = _cluster(points - origin, points, tolerance, visible, log)
    ends = joint_of[: 2 * len(lines.ends)].reshape(-1, 2)
    gaps = np.zeros(len(joints))
    np.maximum.at(gaps, joint_of, norm(points - joints[joint_of]))
    real = np.flatnonzero(ends[:, 0] != ends[:, 1])
    for short in np.flatnonzero(ends[:, 0] == ends[:, 1]).tolist():
        at = lines.ends[short, 0]
        text = f"A {lines.name(short)} at {place_text(at)} is shorter than the tolerance, and was left out."
        log.warn("short-line", text, at, [lines.handles[short]])
    if not len(real):
        return None
    tree = KDTree(joints - origin, balanced_tree=False)
    spacing = float(np.median(tree.query(tree.data[:: len(joints) // 2000 + 1], k=2)[0][:, 1]))
    index = LineIndex(joints[ends[real]] - origin, min(lines.typical, 3 * spacing))
    line, joint, along, gap = index.touching(tree, tolerance)
    line = real[line]
    between = (ends[line] != joint[:, None]).all(axis=1) & (along > 0) & (along < 1)
    line, joint, along, gap = line[between], joint[between], along[between], gap[between]
    np.maximum.at(gaps, joint, gap)
    # An end that just misses a line moves on to it, so that the chord stays straight.
    missing = (np.bincount(joint, minlength=len(joints))[joint] == 1) & (gap > 1e-6 * visible)
    start, end = joints[ends[line[missing]]].swapaxes(0, 1)
    joints[joint[missing]] = start + along[missing, None] * (end - start)
    meeting = np.argsort(joint_of[: ends.size], kind="stable")
    bounds = np.searchsorted(joint_of[meeting], np.arange(len(joints) + 1))
    for each in np.flatnonzero(gaps > visible):
        handles = [lines.handles[slot // 2] for slot in meeting[bounds[each] : bounds[each + 1]]]
        text = f"A gap of {units.of_length(gaps[each])} was closed at {place_text(joints[each])}."
        log.warn("gap-closed", text, joints[each], handles, local=True)
    line = np.concatenate([real, line, real])
    order = np.lexsort([np.concatenate([np.zeros(len(real)), along, np.ones(len(real))]), line])
    line, joint = line[order], np.concatenate([ends[real, 0], joint, ends[real, 1]])[order]
    same = line[:-1] == line[1:]
    return _without_duplicates(
        joints, np.column_stack([joint[:-1], joint[1:]])[same], line[1:][same], lines, tolerance, log
    )


def _cluster(local: Array, points: Array, tolerance: float, visible: float, log: Log) -> tuple[Array, Array]:
    order = np.lexsort(points.T)
    fresh = np.concatenate([[True], (points[order[1:]] != points[order[:-1]]).any(axis=1)])
    distinct, which = order[fresh], np.empty(len(points), int)
    which[order] = np.cumsum(fresh) - 1
    places, counts = local[distinct], np.bincount(which)
    tree = KDTree(places, balanced_tree=False)
    sample = KDTree(places[:: len(places) // 500 + 1])
    if sample.count_neighbors(tree, tolerance) > 300 * sample.n:
        raise refuse("tolerance", "The tolerance spans hundreds of line ends. Pass a smaller --tolerance.")
    pairs = tree.query_pairs(tolerance, output_type="ndarray")
    labels = components(len(places), pairs)
    same = components(len(places), pairs[norm(places[pairs[:, 0]] - places[pairs[:, 1]]) <= visible / 10])
    votes, most = np.bincount(same, counts)[same], np.zeros(labels.max() + 1)
    np.maximum.at(most, labels, votes)
    weights = np.where(votes == most[labels], counts, 0)  # where most ends lie; midway between equals
    anchor = np.zeros(len(most), int)
    anchor[labels[weights > 0]] = np.flatnonzero(weights)
    offsets = places - places[anchor[labels]]
    shift = (
        np.column_stack([np.bincount(labels, weights * axis) for axis in offsets.T])
        / np.bincount(labels, weights)[:, None]
    )
    joints = points[distinct[anchor]] + shift
    for joint in np.unique(labels[norm(offsets) > 3 * tolerance]):
        text = (
            f"Ends near {place_text(joints[joint])} form a chain, each within the tolerance of the next, "
            "far wider than it."
        )
        log.error("tolerance", f"{text} Pass a smaller --tolerance.", joints[joint], local=True)
    return joints, labels[which]


def _without_duplicates(
    joints: Array, pieces: Array, line: Array, lines: MemberLines, tolerance: float, log: Log
) -> Network:
    pieces = np.sort(pieces, axis=1)
    order = np.lexsort([-lines.precedence[line], pieces[:, 1], pieces[:, 0]])
    pieces, line = pieces[order], line[order]
    first = np.concatenate([[True], (pieces[1:] != pieces[:-1]).any(axis=1)])
    member = np.cumsum(first) - 1
    repeated = np.flatnonzero(np.bincount(member)[member] > 1)
    for each in groups(member[repeated]):
        start, end = joints[pieces[repeated[each[0]]]]
        drawn = line[repeated[each]]
        text = f"The member from {place_text(start)} to {place_text(end)} is drawn {len(each)} times"
        text += f"; it counts once, on layer {lines.layers[drawn[0]]}."
        log.warn("duplicate", text, (start + end) / 2, [lines.handles[k] for k in drawn], local=True)
    network = Network(joints, pieces[first], line[first], np.column_stack([member, line]), tolerance)
    return network.only(np.ones(len(network.members), bool))


@dataclass(frozen=True)
class FreeEnd:
    member: int
    tip: int
    root: int
    nearest: int  # the nearest other joint, its own root aside
    gap: float
    is_tail: bool
    bending: bool


def free_ends(network: Network, lines: MemberLines, supported: Array) -> list[FreeEnd]:
    member, side = np.nonzero(((network.degree == 1) & ~supported)[network.members])
    if not len(member):
        return []
    tips, roots = network.members[member, side], network.members[member, 1 - side]
    gaps, near = network.tree.query(network.joints[tips], k=3)
    slot = ((near != tips[:, None]) & (near != roots[:, None])).argmax(axis=1)
    gaps, near = gaps[np.arange(len(slot)), slot], near[np.arange(len(slot)), slot]
    pieces = network.pieces
    runs_on = np.isin(member, pieces[np.bincount(pieces[:, 1])[pieces[:, 1]] > 1, 0])
    tails = (
        runs_on & (gaps >= network.lengths[member]) & (network.degree[roots] > np.maximum(np.bincount(roots)[roots], 2))
    )
    columns = (member, tips, roots, near, gaps, tails, lines.bending[network.line[member]])
    return [FreeEnd(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def without_overshoots(network: Network, lines: MemberLines, supported_at: Array, units: Units, log: Log) -> Network:
    """Taken off before notes look for their joints, so that none lands on a stub."""
    supported = np.zeros(len(network.joints), bool)
    gaps, joints = network.tree.query(network.seen(supported_at))
    supported[joints[gaps <= network.tolerance]] = True
    kept = np.ones(len(network.members), bool)
    for end in free_ends(network, lines, supported):
        if end.is_tail and not end.bending and network.lengths[end.member] < SHORT * network.typical:
            kept[end.member] = False
            report_tail(end, network, lines, units, log)
    return network if kept.all() else network.only(kept)


def report_tail(end: FreeEnd, network: Network, lines: MemberLines, units: Units, log: Log) -> None:
    line, root = network.line[end.member], network.joints[end.root]
    text = (
        f"A {lines.name(line)} runs {units.of_length(network.lengths[end.member])} past the joint at "
        f"{place_text(root)}."
    )
    log.warn("tail", f"{text} That tail was left out.", root, [lines.handles[line]], local=True)


def report_free_end(
    end: FreeEnd, network: Network, lines: MemberLines, units: Units, log: Log, name: Callable[[int], str]
) -> None:
    line, tip = network.line[end.member], network.joints[end.tip]
    handles, subject = [lines.handles[line]], f"A {lines.name(line)}"
    if end.is_tail and not end.bending:
        text = f"{subject} runs on past joint {name(end.root)} to {place_text(tip)}, and that tail carries load."
        log.error("loose-end", f"{text} A pinned bar cannot: give it TYPE=BEAM, or trim it.", tip, handles, local=True)
        return
    members, along, gaps = network.index.around(tip, min(end.gap, network.typical))
    others = np.flatnonzero((network.members[members] != end.root).all(axis=1) | ((along > 0) & (along < 1)))
    others = others[members[others] != end.member]
    to_member = float(gaps[others[0]]) if len(others) else np.inf
    closest = min(to_member, end.gap)
    if end.bending:
        if closest < SHORT * network.typical or (
            end.gap < min(network.lengths[end.member], NEAR_MISS * network.typical)
        ):
            text = f"{subject} ends free at {place_text(tip)}, {units.of_length(closest)} from another member."
            text += " It is taken as a cantilever; snap it if they should be joined."
            log.warn("loose-end", text, tip, handles, local=True)
        return
    nearest, gap = (
        (end.nearest, end.gap) if np.isfinite(end.gap) else (end.root, float(norm(tip - network.joints[end.root])))
    )
    text = (
        f"{subject} stops at {place_text(tip)}, "
        f"{units.of_length(gap)} from joint {name(nearest)} at {place_text(network.joints[nearest])}"
    )
    if to_member < 0.99 * end.gap:
        text += f" and {units.of_length(to_member)} from a {lines.name(network.line[members[others[0]]])}"
    remedy = "Join it to the structure, support it, or delete it."
    if gap < SHORT * network.typical:
        remedy = f"Snap it to the joint, or pass --tolerance {significant(1.25 * gap, 2)}{units.length or ''}."
    # A line that just misses a structure refuses that structure too.
    missed = [network.joints[nearest]] if gap < NEAR_MISS * network.typical else []
    if not missed and to_member < NEAR_MISS * network.typical:
        start, finish = network.end_points[members[others[0]]]
        missed = [start + along[others[0]] * (finish - start)]
    log.error("loose-end", f"{text}. {remedy}", tip, handles, local=True, places=missed)
