"""Spans and overhangs of whole beams, trusses and frames, found by following the load down to the supports.

A bay is a connected set of members that lie on one line in plan, cut off at the joints that are already held up.
Between two such joints it is a span, and then holds up whatever meets it. When no span is left, what reaches out
from a held joint is an overhang.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import Delaunay

from ..arrays import Array, best_plane, components, groups, nearest_on_segments, norm, peak, unit
from ..model.model import Kind
from .beams import HELP, SHARE, LoadPaths
from .columns import load_bearing_members, supported_vertically, through_columns, upright
from .measurements import Measurements, Points, measured

IN_LINE = np.radians(1)


def frame_line_measurements(points: Points) -> Iterator[Measurements]:
    model, count = points.model, len(points.model.joints)
    held = np.zeros(len(points.places), bool)
    held[:count] = supports = supported_vertically(model)
    lying = np.flatnonzero(~upright(model))
    unclear, on_overhang, first = _in_space_truss(points, lying), False, True
    while True:
        is_open = ~held[model.members[:, 0]] | ~held[model.members[:, 1]]
        is_open[points.bending] |= ~held[points.inside].all(axis=1)
        bays = [
            FrameLine(points, each, held)
            for each in frame_lines(points, lying[is_open[lying]], held[:count])
            if len(each) > 1 or points.rows[each[0]] >= 0  # a lone, straight bar neither spans nor reaches out
        ]
        found = [each for bay in bays for each in bay.spans(held)]
        if found:
            yield from _between_crossings(bays, found, held)
        else:
            found = [each for bay in bays for each in bay.overhangs()]
            for each in found:  # one overhang from the tip of another may be a single bent one
                unclear[each.point] |= on_overhang
            on_overhang = True
        if not found:
            break
        yield from found
        for each in found:
            held[each.point] = True
        held[:count] = through_columns(model, held[:count])
        if first:  # these bear straight on the supports
            unclear &= ~held
            first = False
    left = points.of(lying)
    unclear[left[~held[left]]] = True
    unclear[:count] &= ~supports
    yield from two_way_measurements(points, np.flatnonzero(unclear), np.flatnonzero(supports))


def without_tails(points: Points, found: Iterable[Measurements]) -> Iterator[Measurements]:
    """Each overhanging truss or frame again, less the tails at its tip: they would earn it more room."""
    body = np.zeros(len(points.places), bool)
    body[points.model.members[load_bearing_members(points.model)]] = True
    for each in found:
        if len(each.point) and (each.what == "overhang").all() and not each.shares[:, 1].any():
            part = each.only(body[each.point])
            length = 2 * norm(points.plan[part.point] - points.plan[part.bases[:, 0]]).max(initial=0.0)
            if each.length[0] / 2 < length < each.length[0] - 2 * points.tolerance:
                yield replace(part, length=np.full(len(part.point), length))


def frame_lines(points: Points, members: Array, held: Array) -> Iterator[Array]:
    """The members of each bay. None of `members` is upright."""
    ends = points.model.members[members]
    x, y = (points.plan[ends[:, 1]] - points.plan[ends[:, 0]]).T
    slots = np.flatnonzero(~held[ends.ravel()])
    bearing = np.arctan2(y, x)[slots // 2] % np.pi
    slots, bearing = np.tile(slots, 2), np.concatenate([bearing, bearing + np.pi])  # so that 0° meets 180°
    order = np.lexsort([bearing, ends.ravel()[slots]])
    slots, bearing = slots[order], bearing[order]
    goes_on = (np.diff(ends.ravel()[slots]) == 0) & (np.diff(bearing) <= IN_LINE)
    pairs = np.column_stack([slots[:-1], slots[1:]])[goes_on] // 2
    return (members[each] for each in groups(components(len(members), pairs)))


class FrameLine:
    def __init__(self, points: Points, members: Array, held: Array) -> None:
        self.points, self.members, self.own = points, members, points.of(members)
        plan = points.plan[self.own] - points.plan[self.own[0]]
        self.along = plan @ unit(plan[norm(plan).argmax()])
        self.is_joint = self.own < len(points.model.joints)
        self.free, self.roots = ~held[self.own], held[self.own] & self.is_joint

    def spans(self, held: Array) -> Iterator[Measurements]:
        ends = held[self.own] & self.is_joint
        if np.count_nonzero(ends) < 2:
            return
        reach = self.points.tolerance
        between = (self.along >= self.along[ends].min() - reach) & (self.along <= self.along[ends].max() + reach)
        if not len(chosen := np.flatnonzero(between & ~held[self.own])) or len(stations := self.stations(ends)) < 2:
            return
        starts = [self.along[station[0]] for station in stations]
        span = np.clip(np.searchsorted(starts, self.along[chosen]), 1, len(stations) - 1)
        bases = np.zeros((len(chosen), 2), int)
        for here in groups(span):
            pair = stations[span[here[0]] - 1 :][:2]
            bases[here] = np.column_stack([self._nearest(station, chosen[here]) for station in pair])
        left, right = self.along[bases].T
        part = (self.along[chosen] - left) / (right - left)
        shares = np.column_stack([1 - part, part])
        yield measured(self.own[chosen], self.own[bases], shares, self.points.model.up, right - left, "span")

    def overhangs(self) -> Iterator[Measurements]:
        if not self.roots.any() or not self._can_reach_out():
            return
        stations = self.stations(self.roots)
        for station, way in ((stations[0], -1), (stations[-1], 1)):
            out = way * (self.along - self.along[station[0]])
            if out.max() > self.points.tolerance and len(chosen := np.flatnonzero(self.free & (out >= 0))):
                roots = self.own[self._nearest(station, chosen), None]
                yield measured(self.own[chosen], roots, 1.0, self.points.model.up, 2 * out.max(), "overhang")

    def _can_reach_out(self) -> bool:
        """On two joints, or on one that takes a moment. A lone bar is held by something else at its far end."""
        model, roots = self.points.model, self.own[self.roots]
        rigid = (model.kinds[self.members, None] == Kind.BEAM) & ~model.released[self.members]
        return len(roots) > 1 or bool((rigid & (model.members[self.members] == roots[0])).any())

    def stations(self, ends: Array) -> list[Array]:
        """In order along the bay, each with those of `ends` that lie above one another."""
        order = np.flatnonzero(ends)[np.argsort(self.along[ends], kind="stable")]
        return np.split(order, np.flatnonzero(np.diff(self.along[order]) > self.points.tolerance) + 1)

    def _nearest(self, station: Array, chosen: Array) -> Array:
        """For each point, the joint of the station that is most nearly level with it."""
        heights = self.points.heights
        return station[np.abs(heights[self.own[chosen], None] - heights[self.own[station]]).argmin(axis=1)]


def _between_crossings(bays: list[FrameLine], spans: list[Measurements], held: Array) -> Iterator[Measurements]:
    """Where two spans cross, either may be carrying the other."""
    crossings = np.bincount(np.concatenate([each.point for each in spans]), minlength=len(held)) > 1
    either = held | crossings
    for bay in bays:
        if crossings[bay.own].any():
            yield from bay.spans(either)


def _in_space_truss(points: Points, lying: Array) -> Array:
    """For each point, whether a sloping bar meets it. Such a joint may be carried in more ways than one."""
    model, found = points.model, np.zeros(len(points.places), bool)
    if model.normal is None:
        sloping = np.abs(model.runs[lying] @ model.up) > 0.1 * model.lengths[lying]
        found[model.members[lying[sloping & (model.kinds[lying] != Kind.BEAM)]]] = True
    return found


def two_way_measurements(points: Points, chosen: Array, supports: Array) -> Iterator[Measurements]:
    if not len(chosen) or not len(supports):
        return
    supports = _one_at_each_place(points, supports, float(np.median(points.heights[chosen])))
    corners = points.plan[supports]
    centre, axes = best_plane(np.column_stack([corners, np.zeros(len(corners))]))
    along, off = axes[:2, :2] @ (corners - centre[:2]).T
    if len(corners) < 3 or np.ptp(off) <= points.tolerance:
        line = supports[np.argsort(along)]
        edges = np.column_stack([line[:-1], line[1:]]) if len(line) > 1 else line[None, [0, 0]]
        yield from _beyond(points, chosen, edges)
        return
    mesh = Delaunay(corners)
    triangle = mesh.find_simplex(points.plan[chosen], tol=1e-9)
    inside, triangle, outside = chosen[triangle >= 0], triangle[triangle >= 0], chosen[triangle < 0]
    two = np.einsum("kij,kj->ki", mesh.transform[triangle, :2], points.plan[inside] - mesh.transform[triangle, 2])
    bases = supports[mesh.simplices[triangle]]
    # Of a triangle's sides, the shortest may run along a line of supports, and the longest is a diagonal.
    span = np.median(norm(points.plan[bases] - points.plan[np.roll(bases, 1, axis=1)]), axis=1)
    yield measured(inside, bases, np.column_stack([two, 1 - two.sum(axis=1)]), points.model.up, span, "span")
    yield from _beyond(points, outside, supports[mesh.convex_hull])


def _one_at_each_place(points: Points, supports: Array, height: float) -> Array:
    """Of those above one another, the nearest to this height."""
    supports = supports[np.argsort(np.abs(points.heights[supports] - height), kind="stable")]
    return supports[np.unique(np.round(points.plan[supports] / points.tolerance), axis=0, return_index=True)[1]]


def _beyond(points: Points, chosen: Array, edges: Array) -> Iterator[Measurements]:
    """Outside the supports: from the nearest edge between two, over that span or twice the reach if that is more."""
    plan = points.plan
    reach, part, edge = np.full(len(chosen), np.inf), np.zeros(len(chosen)), np.zeros(len(chosen), int)
    for number, (start, end) in enumerate(plan[edges]):
        along, off = nearest_on_segments(plan[chosen], start, end)
        nearer = off < reach
        reach[nearer], part[nearer], edge[nearer] = off[nearer], along[nearer], number
    at_corner = (part <= 1e-9) | (part >= 1 - 1e-9)
    corner = edges[edge, np.round(part).astype(int)]
    for here in groups(np.where(at_corner, -1 - corner, edge)):
        ends = edges[edge[here]]
        span = 0.0 if at_corner[here[0]] else float(norm(plan[ends[0, 1]] - plan[ends[0, 0]]))
        if (length := max(span, 2 * reach[here].max())) > points.tolerance:
            shares = np.column_stack([1 - part[here], part[here]])
            yield measured(
                chosen[here], ends, shares, points.model.up, length, "span" if length == span else "overhang"
            )


def truss_measurements(points: Points, forces: LoadPaths) -> Iterator[Measurements]:
    model, count = points.model, len(points.model.joints)
    if model.normal is not None:
        return
    supports, is_post = forces.borne, forces.upright
    posts = model.members[is_post]
    for members in frame_lines(points, np.flatnonzero(~is_post), supports):
        joints = np.unique(model.members[members])
        # Enough members to be triangulated, with none between the joints on a wall.
        if len(joints) > 3 and len(members) + np.isin(posts, joints).all(axis=1).sum() >= 2 * len(joints) - 4:
            for case in forces.moving_most(joints):
                yield from _as_held(points, members, np.pad(supports, (0, len(points.places) - count)), forces, case)


def _as_held(points: Points, members: Array, held: Array, forces: LoadPaths, case: int) -> Iterator[Measurements]:
    model, state = points.model, forces.state(case)
    bay = FrameLine(points, members, held)
    stations = [bay.own[each] for each in bay.stations(bay.is_joint)]
    at_joints = np.bincount(model.members[members].ravel(), state.lifts[members].ravel(), len(model.joints))
    lifts = np.array([at_joints[each].sum() for each in stations])  # what the posts pass on cancels out
    rises = np.array([state.rises[each].mean() for each in stations])
    holds = (lifts * rises < 0) & (np.abs(lifts) > HELP * peak(lifts))  # a load would move it the way it pushes
    holds |= [held[each].any() for each in stations]
    if not len(cuts := np.flatnonzero(holds)) or peak(lifts) <= 1e-6 * state.greatest:
        return
    for number in cuts.tolist():
        if not held[stations[number]].any():
            held[stations[number]] = True
    bay = FrameLine(points, members, held)
    yield from bay.spans(held)
    for found in bay.overhangs():
        is_first = found.bases[0, 0] in stations[cuts[0]] and np.isin(stations[0], found.point).any()
        root, outside = (cuts[0], slice(cuts[0])) if is_first else (cuts[-1], slice(cuts[-1] + 1, None))
        shear, joints = -lifts[outside].sum(), np.concatenate([np.zeros(0, int), *stations[outside]])
        crossing = np.isin(model.members, joints).any(axis=1) & ~np.isin(model.members, bay.own).all(axis=1)
        if lifts[root] * shear > SHARE * shear**2 and abs(shear) >= SHARE * state.strongest[crossing].max(initial=0.0):
            yield found
