"""Deflection between lateral supports: the bow of a column or post, and a beam or a truss in plan.

Each is measured from the line through the joints that hold it, so that the drift of a storey is no part of it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..arrays import Array, dot, groups, members_at_joints, norm, perpendiculars, unit
from ..model.loads import LoadCase
from ..model.member_loads import equivalent_points
from ..model.model import Kind
from ..model.topology import ACROSS, find_runs, straight_runs
from .columns import load_bearing_members, upright
from .measurements import Measurements, Points, measured


class LateralSupports:
    """What may hold each joint in a given direction."""

    def __init__(self, points: Points) -> None:
        model = self.model = points.model
        self.points, self.upright = points, upright(model)
        self.on_beam = np.isin(np.arange(len(model.joints)), model.members[model.beams])
        self._load_bearing = load_bearing_members(model)
        self._extents: dict[tuple[float, ...], tuple[float, float]] = {}

    def fixed(self, joints: Array, direction: Array) -> Array:
        """Whether a support or a spring acts that way."""
        model = self.model
        fixed = model.fixed[joints, :3] & (np.abs(model.support_axes[joints] @ direction) > ACROSS)
        return fixed.any(axis=1) | ((model.springs[joints] > 0) @ direction**2 > ACROSS**2)

    def meeting(self, joints: Array, run: Array) -> tuple[Array, Array]:
        """The other members at these joints, but for those that lead nowhere; and at which of them each is."""
        lists = [self._meeting[joint] for joint in joints.tolist()]
        members = np.array([member for each in lists for member in each], int)
        at = np.repeat(np.arange(len(joints)), list(map(len, lists)))
        counts = self._load_bearing[members] & ~np.isin(members, run)
        return members[counts], at[counts]

    def extent(self, along: Array, side: Array) -> tuple[float, float]:
        """How far along a line in plan the first and the last of all the supports are that act across it."""
        if (key := tuple(along.round(9))) not in self._extents:
            supports = np.flatnonzero(self.model.supported)
            places = self.model.joints[supports[self.fixed(supports, side)]] @ along
            self._extents[key] = (places.min(), places.max()) if len(places) else (-np.inf, np.inf)
        return self._extents[key]

    @cached_property
    def _meeting(self) -> list[list[int]]:
        return members_at_joints(len(self.model.joints), self.model.members)


def in_plan_measurements(points: Points) -> Iterator[Measurements]:
    """Of each chord or beam of a space structure that goes through joints. A chord stands for its truss."""
    if points.model.normal is not None:
        return
    supports, runs = LateralSupports(points), find_runs(points.model)
    for nodes in groups(runs.of_node):
        if len(nodes) > 2 and not runs.is_steep[runs.of_node[nodes[0]]]:
            yield from _in_plan(supports, runs.member[nodes[:-1]], runs.joint[nodes])


def _in_plan(supports: LateralSupports, run: Array, joints: Array) -> Iterator[Measurements]:
    points, model = supports.points, supports.model
    side = unit(np.cross(model.up, model.joints[joints[-1]] - model.joints[joints[0]]))
    along = np.cross(side, model.up)
    if (np.diff(model.joints[joints] @ along) <= points.tolerance).any():
        return
    others, at = supports.meeting(joints, run)
    across, lengthwise, rise = np.abs(model.directions[others] @ np.array([side, along, model.up]).T).T
    holds, fixed = across > ACROSS, supports.fixed(joints, side)
    far_ends = model.members[others].sum(axis=1) - joints[at]
    anchors = holds & ((rise > ACROSS) | supports.fixed(far_ends, side))  # a braced bay, or a strut to a support
    held, anchored = (fixed | (np.bincount(at, each, len(joints)) > 0) for each in (holds, anchors))
    # Bars that all lie in one vertical plane do not tell how far their joint moves across it.
    is_known = held | supports.on_beam[joints]
    if np.count_nonzero(is_known) < 2:
        return
    joints, held, anchored, fixed = joints[is_known], held[is_known], anchored[is_known], fixed[is_known]
    # The webs of a truss hold its chord, but go along with it.
    is_chord = np.count_nonzero(holds & (lengthwise > ACROSS)) > 1
    cuts = [held, anchored, fixed] if is_chord or np.count_nonzero(fixed) > 1 else [held]
    line = _Line(points, run, joints, along)
    for first, last in _parts(cuts, 0, len(joints) - 1):
        if last > first + 1:  # from one joint to the next, it is measured as a beam
            yield line.span(first, last, side)
    low, high = supports.extent(along, side)
    places = model.joints[joints] @ along
    if len(within := np.flatnonzero((places >= low - points.tolerance) & (places <= high + points.tolerance))):
        for root, tip in ((within[0], 0), (within[-1], len(joints) - 1)):
            if root != tip and abs(places[tip] - np.clip(places[tip], low, high)) > abs(places[tip] - places[root]) / 2:
                yield line.overhang(root, tip, side)


def column_measurements(points: Points) -> tuple[list[Measurements], list[Measurements]]:
    """The spans of columns, and the lengths that stand free beyond them, which are a matter of sway.

    A length with no load across it, and no moment applied at an end, only follows the sway and the rotation of its
    frame, and is left out.
    """
    model, spans, free = points.model, [], []
    columns = np.flatnonzero(upright(model) & (model.kinds != Kind.TENSION))
    if not len(columns):
        return [], []
    supports, (is_bent, is_pushed, has_moment) = LateralSupports(points), _loaded_across(points)
    for each in groups(straight_runs(model.joints, model.members[columns], tolerance=points.tolerance)):
        run = columns[each]
        if len(run) == 1 and model.kinds[run[0]] != Kind.BEAM:
            continue
        along, joints = model.directions[run[0]], np.unique(model.members[run])
        joints = joints[np.argsort(model.joints[joints] @ along)]
        if len(joints) != len(run) + 1:
            continue
        run = run[np.argsort(model.joints[model.members[run]].sum(axis=1) @ along)]
        line = _Line(points, run, joints, along)
        for first, last, tip, axes in _column_parts(supports, run, joints):
            loaded = joints[first + (tip != first) : last + (tip == last)]
            is_loaded = is_bent[run[first:last]].any() or is_pushed[loaded].any()
            if is_loaded and tip is not None:
                free.append(line.overhang(first + last - tip, tip, axes))
            elif is_loaded or (tip is None and has_moment[joints[[first, last]]].any()):
                spans.append(line.span(first, last, axes))
    return spans, free


def _column_parts(supports: LateralSupports, run: Array, joints: Array) -> Iterator[tuple[int, int, int | None, Array]]:
    """The first and last joint of each, the one that is a free tip, and the directions in which it is measured."""
    model = supports.model
    along, top = model.directions[run[0]], len(run)
    others, at = supports.meeting(joints, run)
    is_met, bends = np.bincount(at, minlength=len(joints)) > 0, model.kinds[run] == Kind.BEAM
    readings = [perpendiculars(along)]
    if model.normal is None and top > 1:
        # Rails hold a post along their wall, and load it across the wall.
        sides = unit(np.cross(along, model.directions[others[(at > 0) & (at < top) & ~supports.upright[others]]]))
        sides = np.vstack([sides * np.where(sides @ [1, np.e, np.pi] < 0, -1, 1)[:, None], readings[0]])
        readings += [side[None] for side in sides[np.unique(sides.round(2) + 0.0, axis=0, return_index=True)[1]]]
    elif model.normal is not None:
        readings = [unit(np.cross(model.normal, along))[None]]
    both_ways: set[tuple[int, int]] = set()  # a resultant is never less than its components
    for axes in readings:
        fixed = np.any([supports.fixed(joints, axis) for axis in axes], axis=0)
        held = fixed | (np.bincount(at, norm(model.directions[others] @ axes.T) > ACROSS, len(joints)) > 0)
        held[[0, -1]] |= is_met[[0, -1]]
        if not len(stops := np.flatnonzero(held)):
            continue
        parts = {part for part in _parts([held], stops[0], stops[-1]) if bends[slice(*part)].all()}
        # Between two supports, whatever meets it may only be a load, or the lacing of a lattice post.
        parts |= {part for part in pairwise(np.flatnonzero(fixed).tolist()) if part[1] > part[0] + 1}
        yield from ((first, last, None, axes) for first, last in sorted(parts - both_ways))
        both_ways |= parts if len(axes) == 2 else set()
        if stops[0] > 0:
            yield 0, stops[0], 0, axes
        if stops[-1] < top:
            yield stops[-1], top, top, axes


def _loaded_across(points: Points) -> tuple[Array, Array, Array]:
    """Masks of the members with a load across them, and of the joints that may be pushed aside or have a moment."""
    model, factors = points.model, points.bars.factors if points.bars else {}
    cases = [replace(case, self_weight=0.0) for name, case in model.cases.items() if name in factors]
    loads = equivalent_points(model, *cases, LoadCase())
    is_across = norm(np.cross(model.directions[loads.member], loads.force)) > ACROSS * norm(loads.force)
    is_bent = np.bincount(loads.member, is_across | loads.moment.any(axis=1), len(model.members)) > 0
    is_pushed = np.isin(np.arange(len(model.joints)), model.members[~upright(model)])
    has_moment = np.zeros(len(model.joints), bool)
    for case in cases:
        is_pushed |= np.cross(case.forces, model.up).any(axis=1)
        has_moment |= case.moments.any(axis=1)
    return is_bent, is_pushed | has_moment, has_moment


def _parts(cuts: list[Array], first: int, last: int) -> list[tuple[int, int]]:
    return sorted({pair for cut in cuts for pair in pairwise(sorted({first, *np.flatnonzero(cut).tolist(), last}))})


class _Line:
    """Some joints of a run, in order, and the points inside its beams."""

    def __init__(self, points: Points, run: Array, joints: Array, along: Array) -> None:
        own = np.append(joints, points.inside[points.rows[run[points.model.kinds[run] == Kind.BEAM]]])
        order = np.argsort(places := dot(points.places[own], along), kind="stable")
        self.own, self.places, self.of_joint = own[order], places[order], np.argsort(order)[: len(joints)]

    def span(self, first: int, last: int, axes: Array) -> Measurements:
        start, end = self.of_joint[[first, last]]
        length = self.places[end] - self.places[start]
        part = (self.places[start + 1 : end] - self.places[start]) / length
        shares, bases = np.column_stack([1 - part, part]), self.own[[start, end]]
        return measured(self.own[start + 1 : end], bases=bases, shares=shares, axes=axes, length=length, what="span")

    def overhang(self, root: int, tip: int, axes: Array) -> Measurements:
        ends = self.of_joint[[root, tip]]
        own, length = self.own[ends.min() : ends.max() + 1], 2 * np.ptp(self.places[ends])
        return measured(own, bases=self.own[ends], shares=[1.0, 0.0], axes=axes, length=length, what="overhang")
