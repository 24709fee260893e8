"""Spans and overhangs of whole beams, trusses and frames, found by following the load down to the supports.

A frame line is a connected set of members that lie on one line in plan, cut off at the joints that are already
supported. Between two such joints it is a span, and then supports whatever meets it. When no span is left, what
reaches out from a supported joint is an overhang. What is left after that spans two ways, as a space grid does.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import Delaunay

from ..arrays import Array, best_plane, components, groups, nearest_on_segments, norm, peak, unit
from ..model.model import Kind
from .beams import NO_SUPPORT, SHARE, LoadPaths
from .columns import load_bearing_members, supported_vertically, through_columns, upright
from .measurements import PARTS, Measurements, Points, measured

IN_LINE = np.radians(1)


def frame_line_measurements(points: Points) -> Iterator[Measurements]:
    model, count = points.model, len(points.model.joints)
    supported = np.zeros(len(points.places), bool)
    supported[:count] = supports = supported_vertically(model)
    not_upright = np.flatnonzero(~upright(model))
    is_two_way, on_overhang, first = _in_space_truss(points, not_upright), False, True
    is_long = ~upright(model) & (norm(np.cross(model.runs, model.up)) > points.tolerance)
    while True:
        is_open = ~supported[model.members[:, 0]] | ~supported[model.members[:, 1]]
        is_open[points.bending] |= ~supported[points.inside].all(axis=1)
        is_alone = is_open & supported[model.members].all(axis=1) & is_long
        lines = [
            FrameLine(points, each, supported)
            for each in frame_lines(points, not_upright[(is_open & ~is_alone)[not_upright]], supported[:count])
            if len(each) > 1 or points.rows[each[0]] >= 0  # a lone, straight bar neither spans nor reaches out
        ]
        found = [each for line in lines for each in line.spans(supported)]
        if is_alone.any():
            found.append(_single_members(points, np.flatnonzero(is_alone)))
        if found:
            yield from _between_crossings(lines, found, supported)
        else:
            found = [each for line in lines for each in line.overhangs()]
            for each in found:  # one overhang from the tip of another may be a single bent one
                is_two_way[each.point] |= on_overhang
            on_overhang = True
        if not found:
            break
        yield from found
        for each in found:
            supported[each.point] = True
        supported[:count] = through_columns(model, supported[:count])
        if first:  # these bear straight on the supports
            is_two_way &= ~supported
            first = False
    left = points.of(not_upright)
    is_two_way[left[~supported[left]]] = True
    is_two_way[:count] &= ~supports
    yield from _two_way(points, np.flatnonzero(is_two_way), np.flatnonzero(supports))


def _single_members(points: Points, members: Array) -> Measurements:
    """Those that span alone between two supported joints. Most of a floor's do, so they are taken all at once."""
    ends, part = points.model.members[members], np.tile(np.arange(1, PARTS) / PARTS, len(members))
    return measured(
        points.inside[points.rows[members]].ravel(),
        bases=np.repeat(ends, PARTS - 1, axis=0),
        shares=np.column_stack([1 - part, part]),
        axes=points.model.up,
        length=np.repeat(norm(points.plan[ends[:, 1]] - points.plan[ends[:, 0]]), PARTS - 1),
        what="span",
    )


def without_tails(points: Points, found: Iterable[Measurements]) -> Iterator[Measurements]:
    """Each overhanging truss or frame again, less the tails at its tip: they would raise what it is allowed."""
    body = np.zeros(len(points.places), bool)
    body[points.model.members[load_bearing_members(points.model)]] = True
    for each in found:
        if len(each.point) and (each.what == "overhang").all() and not each.shares[:, 1].any():
            part = each.only(body[each.point])
            length = 2 * norm(points.plan[part.point] - points.plan[part.bases[:, 0]]).max(initial=0.0)
            if each.length[0] / 2 < length < each.length[0] - 2 * points.tolerance:
                yield replace(part, length=np.full(len(part.point), length))


def frame_lines(points: Points, members: Array, supported: Array) -> Iterator[Array]:
    """The members of each frame line. None of `members` is upright."""
    ends = points.model.members[members]
    x, y = (points.plan[ends[:, 1]] - points.plan[ends[:, 0]]).T
    slots = np.flatnonzero(~supported[ends.ravel()])
    bearing = np.arctan2(y, x)[slots // 2] % np.pi
    slots, bearing = np.tile(slots, 2), np.concatenate([bearing, bearing + np.pi])  # so that 0° meets 180°
    order = np.lexsort([bearing, ends.ravel()[slots]])
    slots, bearing = slots[order], bearing[order]
    goes_on = (np.diff(ends.ravel()[slots]) == 0) & (np.diff(bearing) <= IN_LINE)
    pairs = np.column_stack([slots[:-1], slots[1:]])[goes_on] // 2
    return (members[each] for each in groups(components(len(members), pairs)))


class FrameLine:
    def __init__(self, points: Points, members: Array, supported: Array) -> None:
        self.points, self.members, self.own = points, members, points.of(members)
        plan = points.plan[self.own] - points.plan[self.own[0]]
        self.along = plan @ unit(plan[norm(plan).argmax()])
        self.is_joint = self.own < len(points.model.joints)
        self.free, self.roots = ~supported[self.own], supported[self.own] & self.is_joint

    def spans(self, supported: Array) -> Iterator[Measurements]:
        ends = supported[self.own] & self.is_joint
        if np.count_nonzero(ends) < 2:
            return
        reach = self.points.tolerance
        between = (self.along >= self.along[ends].min() - reach) & (self.along <= self.along[ends].max() + reach)
        chosen = np.flatnonzero(between & ~supported[self.own])
        if not len(chosen) or len(stations := self.stations(ends)) < 2:
            return
        starts = [self.along[station[0]] for station in stations]
        span = np.clip(np.searchsorted(starts, self.along[chosen]), 1, len(stations) - 1)
        bases = np.zeros((len(chosen), 2), int)
        for here in groups(span):
            pair = stations[span[here[0]] - 1 :][:2]
            bases[here] = np.column_stack([self._nearest(station, chosen[here]) for station in pair])
        left, right = self.along[bases].T
        part = (self.along[chosen] - left) / (right - left)
        shares, up, own = np.column_stack([1 - part, part]), self.points.model.up, self.own
        yield measured(own[chosen], bases=own[bases], shares=shares, axes=up, length=right - left, what="span")

    def overhangs(self) -> Iterator[Measurements]:
        if not self.roots.any() or not self._can_reach_out():
            return
        stations = self.stations(self.roots)
        for station, sense in ((stations[0], -1), (stations[-1], 1)):
            out = sense * (self.along - self.along[station[0]])
            if out.max() > self.points.tolerance and len(chosen := np.flatnonzero(self.free & (out >= 0))):
                ends = np.column_stack([self._nearest(station, chosen), np.full(len(chosen), out.argmax())])
                yield measured(
                    self.own[chosen], bases=self.own[ends], shares=[1.0, 0.0], axes=self.points.model.up,
                    length=2 * out.max(), what="overhang",
                )  # fmt: skip

    def _can_reach_out(self) -> bool:
        """On two joints, or on one that takes a moment. A lone bar is supported by something else at its far end."""
        model, roots = self.points.model, self.own[self.roots]
        rigid = (model.kinds[self.members, None] == Kind.BEAM) & ~model.released[self.members]
        return len(roots) > 1 or bool((rigid & (model.members[self.members] == roots[0])).any())

    def stations(self, ends: Array) -> list[Array]:
        """In order along the line, each with those of `ends` that lie above one another."""
        order = np.flatnonzero(ends)[np.argsort(self.along[ends], kind="stable")]
        return np.split(order, np.flatnonzero(np.diff(self.along[order]) > self.points.tolerance) + 1)

    def _nearest(self, station: Array, chosen: Array) -> Array:
        """For each point, the joint of the station that is most nearly level with it."""
        heights = self.points.heights
        return station[np.abs(heights[self.own[chosen], None] - heights[self.own[station]]).argmin(axis=1)]


def _between_crossings(lines: list[FrameLine], spans: list[Measurements], supported: Array) -> Iterator[Measurements]:
    """Where two spans cross, either may be carrying the other."""
    crossings = np.bincount(np.concatenate([each.point for each in spans]), minlength=len(supported)) > 1
    either = supported | crossings
    for line in lines:
        if crossings[line.own].any():
            yield from line.spans(either)


def _in_space_truss(points: Points, not_upright: Array) -> Array:
    """For each point, whether a sloping bar meets it. Such a joint may be carried in more ways than one."""
    model, found = points.model, np.zeros(len(points.places), bool)
    if model.normal is None:
        sloping = np.abs(model.runs[not_upright] @ model.up) > 0.1 * model.lengths[not_upright]
        found[model.members[not_upright[sloping & (model.kinds[not_upright] != Kind.BEAM)]]] = True
    return found


def _two_way(points: Points, chosen: Array, supports: Array) -> Iterator[Measurements]:
    """Points that no one span carries, as in a space grid: they are measured from the supports around them."""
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
    shares = np.column_stack([two, 1 - two.sum(axis=1)])
    yield measured(inside, bases=bases, shares=shares, axes=points.model.up, length=span, what="span")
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
            what = "span" if length == span else "overhang"
            yield measured(chosen[here], bases=ends, shares=shares, axes=points.model.up, length=length, what=what)


def truss_measurements(points: Points, paths: LoadPaths) -> Iterator[Measurements]:
    """Plane trusses within a space structure, cut where the forces show that they are supported.

    By the layout alone, a purlin or a tie from wall to wall would seem to carry the trusses that it crosses.
    """
    model = points.model
    if model.normal is not None:
        return
    supports, is_post = paths.supported, paths.upright
    posts = model.members[is_post]
    for members in frame_lines(points, np.flatnonzero(~is_post), supports):
        if len(members) < 3:
            continue
        joints = np.unique(model.members[members])
        # Enough members to be triangulated, with none between the joints on a wall.
        if len(joints) > 3 and len(members) + np.isin(posts, joints).all(axis=1).sum() >= 2 * len(joints) - 4:
            for case in paths.moving_most(joints):
                yield from _as_supported(points, members, paths, case)


def _as_supported(points: Points, members: Array, paths: LoadPaths, case: int) -> Iterator[Measurements]:
    model, forces = points.model, paths.forces_in(case)
    supported = np.pad(paths.supported, (0, len(points.places) - len(model.joints)))
    line = FrameLine(points, members, supported)
    stations = [line.own[each] for each in line.stations(line.is_joint)]
    at_joints = np.bincount(model.members[members].ravel(), forces.vertical[members].ravel(), len(model.joints))
    vertical = np.array([at_joints[each].sum() for each in stations])  # what the posts pass on cancels out
    rises = np.array([forces.rises[each].mean() for each in stations])
    # A load would move it the way it pushes.
    is_support = (vertical * rises < 0) & (np.abs(vertical) > NO_SUPPORT * peak(vertical))
    is_support |= [supported[each].any() for each in stations]
    if not len(cuts := np.flatnonzero(is_support)) or peak(vertical) <= 1e-6 * forces.most:
        return
    for number in cuts.tolist():
        if not supported[stations[number]].any():
            supported[stations[number]] = True
    line = FrameLine(points, members, supported)
    yield from line.spans(supported)
    for found in line.overhangs():
        is_first = found.bases[0, 0] in stations[cuts[0]] and np.isin(stations[0], found.point).any()
        root, outside = (cuts[0], slice(cuts[0])) if is_first else (cuts[-1], slice(cuts[-1] + 1, None))
        shear, joints = -vertical[outside].sum(), np.concatenate([np.zeros(0, int), *stations[outside]])
        crossing = np.isin(model.members, joints).any(axis=1) & ~np.isin(model.members, line.own).all(axis=1)
        carried = forces.run_shear[crossing].max(initial=0.0)
        if vertical[root] * shear > SHARE * shear**2 and abs(shear) >= SHARE * carried:
            yield found
