"""Straight beams and loaded bars, measured square to the line through the joints that may be carrying them.

Which joints those are, and where an overhang has its root, is told by the layout and by the forces together.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Array, components, dot, greatest_by, groups, members_at_joints, norm, peak, perpendiculars, unit
from ..model.model import Kind
from ..model.topology import continuations, straight_runs
from ..recovery.envelopes import MinMax
from ..results.case import CaseResult
from ..results.solution import Response
from .columns import load_bearing_members, supported_vertically, upright
from .measurements import Measurements, Points, concatenated, measured

BoundsOver = Callable[[Response, Sequence[str]], MinMax]
PROPS = np.sin(np.radians(5))  # a member at more than this to a beam, in elevation, can prop it
NO_SUPPORT = 0.1  # of the root's shear: a tip that is supported by less is free
SHARE = 0.5  # of an overhang's shear, that a root must take; and of the shear in what it carries, that it must have


class JointForces(NamedTuple):
    """In one case. Forces are those that the joints exert on the members' ends."""

    transverse: Array  # (m, 2): upwards, square to the member
    vertical: Array  # (m, 2)
    run_shear: Array  # (m,): the greatest shear, or a bar's vertical force, in the straight run that it is part of
    most: float  # of those
    rises: Array  # of each joint


class LoadPaths:
    """What carries what, under some cases. The layout and the forces each show overhangs that the other cannot."""

    def __init__(self, points: Points, bounds: BoundsOver, names: Sequence[str], beyond: Array) -> None:
        """`beyond` says of each joint whether it lies outside all the spans."""
        model = self.model = points.model
        self.points, self.bounds, self.names, self.beyond = points, bounds, names, beyond
        self.upright, self.supported = upright(model), supported_vertically(model)
        self.rigidly_supported = supported_vertically(model, by_ties=False)
        self._forces: dict[int, JointForces] = {}

    def overhangs_of(self, members: Array, joints: Array, is_hinge: Array) -> Iterator[tuple[int, int]]:
        """Each root and its tip. `joints` are in order along the run, with `members` between them."""
        for sense in (1, -1):
            beams, stops, hinged = members[::sense], joints[::sense], is_hinge[::sense]
            for tip in (0, *(np.flatnonzero(hinged[1:-1]) + 1)):
                if self.rigidly_supported[stops[tip]]:
                    continue
                ends = hinged[tip + 1 :] | self.rigidly_supported[stops[tip + 1 :]]
                last = tip + 1 + int(ends.argmax()) if ends.any() else len(beams)
                reach = beams[tip:last], stops[tip : last + 1]
                roots = {self._by_forces(*reach, self.forces_in(case)) for case in self.moving_most(stops[[tip]])}
                if tip == 0:
                    roots.add(self._by_layout(*reach))
                yield from ((root, int(stops[tip])) for root in roots if root is not None)

    def moving_most(self, joints: Array) -> list[int]:
        """The cases in which some of these joints sink most, and rise most."""
        rises = self._rises
        sinks, lifts = joints[rises.least[joints].argmin()], joints[rises.greatest[joints].argmax()]
        return sorted({int(rises.least_case[sinks]), int(rises.greatest_case[lifts])})

    def forces_in(self, case: int) -> JointForces:
        model = self.model
        if case not in self._forces:
            pulls = (
                (model.kinds != Kind.BEAM)[:, None, None] * self.model.directions[:, None] * np.array([[-1.0], [1.0]])
            )

            def measure(result: CaseResult) -> Array:
                forces = result.end_forces[:, :, :3] + pulls * result.axial[:, None, None]
                transverse, vertical = dot(forces, self._normals[:, None]), forces @ model.up
                return np.concatenate([transverse.ravel(), vertical.ravel(), result.translations @ model.up])

            found = self.bounds(measure, [self.names[case]]).largest
            transverse, vertical = found[: 2 * model.members.size].reshape(2, -1, 2)
            own = np.abs(np.where(model.kinds[:, None] == Kind.BEAM, transverse, vertical))
            run_shear, rises = greatest_by(self._runs, own.max(axis=1), len(own)), found[2 * model.members.size :]
            self._forces[case] = JointForces(
                transverse=transverse, vertical=vertical, run_shear=run_shear[self._runs], most=peak(own), rises=rises
            )
        return self._forces[case]

    def _by_layout(self, beams: Array, joints: Array) -> int | None:
        """From a tip outside the spans that nothing props, to the first joint that has a strut, stay or support."""
        if not self.beyond[joints[0]] or len(self._props(joints[0], beams)):
            return None
        for joint in joints[1:].tolist():
            if self.supported[joint] or not self.upright[self._props(joint, beams)].all():
                return int(joint)
        return None

    def _by_forces(self, beams: Array, joints: Array, forces: JointForces) -> int | None:
        """From a tip that is not supported in this case, to the first joint that takes the shear."""
        model, transverse, noise = self.model, forces.transverse, 1e-6 * forces.most
        outer = (model.members[beams, 0] != joints[:-1]) * 1
        at_tip, shears = transverse[beams[0], outer[0]], transverse[beams, 1 - outer]
        taken = shears + np.append(transverse[beams[1:], outer[1:]], 0.0)
        # A joint that moves the way it pushes is a load, and no root.
        is_root = (taken * shears >= SHARE * shears**2) & (taken * forces.rises[joints[1:]] <= 0)
        is_root = (is_root & (np.abs(shears) > noise)) | self.rigidly_supported[joints[1:]]
        shear = shears[first := int(is_root.argmax())]
        if not is_root.any() or abs(shear) <= noise or at_tip * shear > NO_SUPPORT * shear**2:
            return None
        # A chord at the end of a truss, or a light tie to a girder, only goes along with what really carries the tip.
        props = self._props(joints[0], beams)
        ends = np.unique(model.members[props[self.upright[props]]]).tolist()
        props = np.concatenate([props, *(self._props(joint, beams) for joint in ends)])
        if (forces.run_shear[props[~self.upright[props]]] > noise).any():
            return None
        others = self._others(joints[0], beams)
        carried = forces.run_shear[others[self._runs[others] != self._runs[beams[0]]]]
        return int(joints[first + 1]) if abs(shear) >= SHARE * carried.max(initial=0.0) else None

    def _props(self, joint: int, beams: Array) -> Array:
        others = self._others(joint, beams)
        return others[np.abs(self.model.directions[others] @ self._normals[beams[0]]) > PROPS]

    def _others(self, joint: int, beams: Array) -> Array:
        """The other members at a joint, but for those that lead nowhere."""
        members = np.array(self._meeting[joint], int)
        return members[self._load_bearing[members] & (members[:, None] != beams).all(axis=1)]

    @cached_property
    def _meeting(self) -> list[list[int]]:
        return members_at_joints(len(self.model.joints), self.model.members)

    @cached_property
    def _rises(self) -> MinMax:
        return self.bounds(lambda result: result.translations @ self.model.up, self.names)

    @cached_property
    def _normals(self) -> Array:
        """Upwards, and square to each member that is not a column."""
        up, directions = self.model.up, self.model.directions
        return unit(up - directions * (directions @ up * ~self.upright)[:, None])

    @cached_property
    def _runs(self) -> Array:
        model = self.model
        return straight_runs(model.joints, model.members, model.kinds, self.points.tolerance)

    @cached_property
    def _load_bearing(self) -> Array:
        return load_bearing_members(self.model)


class BeamSpan(NamedTuple):
    points: Array  # in order, from end to end
    root: int = -1  # the end that an overhang reaches out from


def beam_measurements(points: Points, paths: LoadPaths) -> Measurements:
    """Of the beams' spans and overhangs. Each bar that sags is a span too, between its own ends."""
    spans = list(_beam_spans(points, paths))
    if points.bars and len(members := points.bars.members):
        spans += [BeamSpan(_in_order(points, members[bar])) for bar in groups(points.bars.ideal.bar_of[members])]
    if not spans:
        return concatenated([])
    ends, roots = np.array([each.points[[0, -1]] for each in spans]), np.array([each.root for each in spans])
    is_overhang, is_reversed = roots >= 0, roots == ends[:, 1]
    lines = points.places[ends[:, 1]] - points.places[ends[:, 0]]
    of_each = [each.points if each.root >= 0 else each.points[1:-1] for each in spans]
    point, span = np.concatenate(of_each), np.repeat(np.arange(len(spans)), list(map(len, of_each)))
    part = dot(points.places[point] - points.places[ends[span, 0]], lines[span]) / dot(lines, lines)[span]
    part[is_overhang[span]] = 0.0
    return measured(
        point,
        bases=np.where(is_reversed[:, None], ends[:, ::-1], ends)[span],
        shares=np.column_stack([1 - part, part]),
        axes=perpendiculars(unit(lines))[span],
        length=(norm(lines) * (1 + is_overhang))[span],
        what=np.array(["span", "overhang"], object)[is_overhang[span] * 1],
    )


def _beam_spans(points: Points, paths: LoadPaths) -> Iterator[BeamSpan]:
    """Each run is cut in several ways: at its supports, where it is pushed up or down too, and wherever it is met.

    A cut too many only gives a part of a span, which seldom governs, and errs on the safe side if it does.
    """
    model = points.model
    beams = model.beams[~paths.upright[model.beams]]
    if not len(beams):
        return
    ends, supported, rigidly = model.members[beams], paths.supported, paths.rigidly_supported
    meeting = np.bincount(model.members.ravel(), minlength=len(model.joints))
    hinged = np.bincount(ends.ravel(), model.released[beams].ravel(), len(model.joints)) > 0
    is_met, is_tip = (meeting > 2) | model.supported, (meeting == 1) & ~supported
    pairs = continuations(model.joints, ends, tolerance=points.tolerance)
    pushed = _pushed(beams, pairs, paths) & is_met[ends]
    for run in groups(components(len(beams), pairs // 2)):
        members, own = beams[run], _in_order(points, beams[run])
        is_joint = own < len(model.joints)
        joints = own[is_joint]
        up, down, mostly_up = (np.isin(joints, ends[run][each[run]]) for each in pushed)
        cuts = np.array([np.zeros(len(joints), bool), hinged[joints], is_met[joints] | hinged[joints], up, down])
        for part in _parts(own, is_joint, [*(cuts | supported[joints]), rigidly[joints]]):
            if not is_tip[part[0]] and not is_tip[part[-1]]:
                yield BeamSpan(part)
            for root, tip in ((part[0], part[-1]), (part[-1], part[0])):
                if supported[root] and hinged[tip] and not is_met[tip] and _is_built_in(points, members, root):
                    yield BeamSpan(part, root)
        for part in _parts(own, is_joint, [mostly_up | supported[joints]]) if is_tip[joints].any() else ():
            if len(roots := part[[0, -1]][~is_tip[part[[0, -1]]]]) == 1:
                yield BeamSpan(part, roots[0])
        if len(joints) == len(run) + 1 and not rigidly[joints].all():
            in_order = members[np.argsort(model.joints[ends[run]].sum(axis=1) @ model.runs[members[0]])]
            is_hinge = np.isin(joints, ends[run][model.released[members]])
            for root, tip in paths.overhangs_of(in_order, joints, is_hinge):
                first, last = np.flatnonzero((own == root) | (own == tip))
                yield BeamSpan(own[first : last + 1], root)


def _in_order(points: Points, run: Array) -> Array:
    """The points of a straight run, in the direction of its first member."""
    own = points.of(run)
    return own[np.argsort((points.places[own] - points.places[own[0]]) @ points.model.runs[run[0]], kind="stable")]


def _pushed(beams: Array, pairs: Array, paths: LoadPaths) -> Array:
    """(3, beams, 2): where a run goes on, whether the joint ever pushes it up, ever down, and more up than down."""
    found, up = np.zeros((3, 2 * len(beams)), bool), paths.model.up
    if len(pairs):
        pushes = paths.bounds(lambda r: r.end_forces[beams, :, :3].reshape(-1, 3)[pairs].sum(axis=1) @ up, paths.names)
        noise = 1e-6 * peak(pushes.largest)
        found[:, pairs] = (np.array([pushes.greatest, -pushes.least, pushes.largest]) > noise)[..., None]
    return found.reshape(3, -1, 2)


def _parts(own: Array, is_joint: Array, cuts: Iterable[Array]) -> list[Array]:
    """The points of each part of a run, for every way of cutting it at some of its joints."""
    at = np.flatnonzero(is_joint)
    parts = {pair for cut in cuts for pair in pairwise(sorted({0, *at[cut].tolist(), len(own) - 1}))}
    return [own[first : last + 1] for first, last in sorted(parts)]


def _is_built_in(points: Points, run: Array, root: int) -> bool:
    """Whether the run passes a moment on at this joint, so that it can reach out to a hinge."""
    model = points.model
    rigid = (model.members[model.beams] == root) & ~model.released[model.beams]
    is_fixed = model.fixed[root, 3:].any() or model.rotational_springs[root].any()
    return bool(rigid[np.searchsorted(model.beams, run)].any() and (is_fixed or rigid.sum() > 1))
