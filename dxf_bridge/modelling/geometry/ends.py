"""Free ends: tails that are left out, and loose ends that are refused."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, norm

from ...messages import Log, place_text
from ...units import Units, significant
from .joining import MemberLines
from .network import Network

SHORT = 0.05  # of the median length
NEAR_MISS = 0.25  # a gap this small was surely meant to be closed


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
