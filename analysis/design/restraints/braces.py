"""Where the design's braces are on the runs."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...arrays import Array, dot
from ...model.settings import Design
from ...model.topology import Runs


class Braced(NamedTuple):
    at: Array  # places on the tape
    member: Array
    node: Array  # −1 between joints
    holds_both: Array  # flanges
    spacing: Array  # (m,): of any braces; infinite if there are none
    both_spacing: Array  # (m,): of those on both flanges
    skips_splices: bool  # some joint of a braced member was taken for a bare splice


def braced_places(design: Design, runs: Runs) -> Braced:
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
    at, member, node, holds_both = (np.concatenate(column) for column in zip(*parts, strict=True))
    return Braced(at, member, node, holds_both, spacing, both_spacing, skips)


def _real_joints(runs: Runs) -> Array:
    """All but bare splices, which only show that a member was drawn in pieces."""
    model, before = runs.model, runs.member[np.maximum(np.arange(len(runs.joint)) - 1, 0)]
    is_kinked = dot(runs.directions[before], runs.directions[runs.member]) < np.cos(np.radians(0.5))
    is_loaded = np.any([case.forces.any(axis=1) for case in model.cases.values()], axis=0)
    is_met = np.bincount(model.members.ravel(), minlength=len(model.joints)) > 2
    return runs.is_end | is_kinked | (is_met | is_loaded | model.supported)[runs.joint]
