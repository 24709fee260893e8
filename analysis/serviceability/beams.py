"""Straight beams, measured square to the line through the joints that may be carrying them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Array, components, dot, groups, members_at_joints, norm, peak, unit
from ..model.model import Kind
from ..model.topology import in_line, straight_runs
from ..recovery.envelopes import MinMax
from ..results.case import CaseResult
from ..results.solution import Response
from .columns import load_bearing_members, supported_vertically, upright
from .measurements import Measurements, Points, across, measured

BoundsOf = Callable[[Callable[[CaseResult], Array]], MinMax]  # of a linear measure, over a limit's cases

BoundsOver = Callable[[Response, Sequence[str]], MinMax]
RAKES = np.sin(np.radians(5))  # a member at more than this to a beam, in elevation, can prop it
HELP = 0.1  # of the root's shear: a tip that is held up by less is free
SHARE = 0.5  # of an overhang's shear, that a root must take; and of the shear in what it carries, that it must have


class JointForces(NamedTuple):
    """In one case. Forces are those that the joints exert on the members' ends."""

    pushes: Array  # (m, 2): upwards, square to the member
    lifts: Array  # (m, 2): vertical
    strongest: Array  # (m,): the greatest shear, or a bar's greatest lift, in the straight run that it is part of
    greatest: float  # of those
    rises: Array  # of each joint


class LoadPaths:
    """Found by the layout and by the forces, since each sees some that the other cannot."""

    def __init__(self, points: Points, bounds: BoundsOver, names: Sequence[str], beyond: Array) -> None:
        """`beyond` says of each joint whether it lies outside all the spans."""
        model = self.model = points.model
        self.points, self.bounds, self.names, self.beyond = points, bounds, names, beyond
        self.upright, self.borne, self.firm = (
            upright(model),
            supported_vertically(model),
            supported_vertically(model, by_ties=False),
        )
        self._states: dict[int, JointForces] = {}

    def of_run(self, members: Array, joints: Array, is_hinge: Array) -> Iterator[tuple[int, int]]:
        """Each root and its tip. `joints` are in order along the run, with `members` between them."""
        for way in (1, -1):
            beams, stops, hinged = members[::way], joints[::way], is_hinge[::way]
            for tip in (0, *(np.flatnonzero(hinged[1:-1]) + 1)):
                if self.firm[stops[tip]]:
                    continue
                ends = hinged[tip + 1 :] | self.firm[stops[tip + 1 :]]
                last = tip + 1 + int(ends.argmax()) if ends.any() else len(beams)
                reach = beams[tip:last], stops[tip : last + 1]
                roots = {self._by_forces(*reach, self.state(case)) for case in self.moving_most(stops[[tip]])}
                if tip == 0:
                    roots.add(self._by_layout(*reach))
                yield from ((root, int(stops[tip])) for root in roots if root is not None)

    def moving_most(self, joints: Array) -> list[int]:
        """The cases in which some of these joints sink most, and rise most."""
        rises = self._rises
        sinks, lifts = joints[rises.least[joints].argmin()], joints[rises.greatest[joints].argmax()]
        return sorted({int(rises.least_case[sinks]), int(rises.greatest_case[lifts])})

    def state(self, case: int) -> JointForces:
        model = self.model
        if case not in self._states:
            pulls = (model.kinds != Kind.BEAM)[:, None, None] * self._ways[:, None] * np.array([[-1.0], [1.0]])

            def measure(result: CaseResult) -> Array:
                forces = result.end_forces[:, :, :3] + pulls * result.axial[:, None, None]
                pushes, lifts = dot(forces, self._normals[:, None]), forces @ model.up
                return np.concatenate([pushes.ravel(), lifts.ravel(), result.translations @ model.up])

            found = self.bounds(measure, [self.names[case]]).largest
            pushes, lifts = found[: 2 * model.members.size].reshape(2, -1, 2)
            own, strongest = np.abs(np.where(model.kinds[:, None] == Kind.BEAM, pushes, lifts)), np.zeros(len(lifts))
            np.maximum.at(strongest, self._runs, own.max(axis=1))
            self._states[case] = JointForces(
                pushes, lifts, strongest[self._runs], peak(own), found[2 * model.members.size :]
            )
        return self._states[case]

    def _by_layout(self, beams: Array, joints: Array) -> int | None:
        """From a tip outside the spans that nothing props, to the first joint that has a strut, stay or support."""
        if not self.beyond[joints[0]] or len(self._props(joints[0], beams)):
            return None
        for joint in joints[1:].tolist():
            if self.borne[joint] or not self.upright[self._props(joint, beams)].all():
                return int(joint)
        return None

    def _by_forces(self, beams: Array, joints: Array, state: JointForces) -> int | None:
        """From a tip that is not held up in this case, to the first joint that takes the shear."""
        model, pushes, noise = self.model, state.pushes, 1e-6 * state.greatest
        outer = (model.members[beams, 0] != joints[:-1]) * 1
        at_tip, shears = pushes[beams[0], outer[0]], pushes[beams, 1 - outer]
        taken = shears + np.append(pushes[beams[1:], outer[1:]], 0.0)
        # A joint that moves the way it pushes is a load, and no root.
        is_root = (taken * shears >= SHARE * shears**2) & (taken * state.rises[joints[1:]] <= 0)
        is_root = (is_root & (np.abs(shears) > noise)) | self.firm[joints[1:]]
        shear = shears[first := int(is_root.argmax())]
        if not is_root.any() or abs(shear) <= noise or at_tip * shear > HELP * shear**2:
            return None
        # A chord at the end of a truss, or a light tie to a girder, only goes along with what really carries the tip.
        props = self._props(joints[0], beams)
        ends = np.unique(model.members[props[self.upright[props]]]).tolist()
        props = np.concatenate([props, *(self._props(joint, beams) for joint in ends)])
        if (state.strongest[props[~self.upright[props]]] > noise).any():
            return None
        others = self._others(joints[0], beams)
        carried = state.strongest[others[self._runs[others] != self._runs[beams[0]]]]
        return int(joints[first + 1]) if abs(shear) >= SHARE * carried.max(initial=0.0) else None

    def _props(self, joint: int, beams: Array) -> Array:
        others = self._others(joint, beams)
        return others[np.abs(self._ways[others] @ self._normals[beams[0]]) > RAKES]

    def _others(self, joint: int, beams: Array) -> Array:
        """The other members at a joint, but for those that lead nowhere."""
        members = np.array(self._meeting[joint], int)
        return members[self._live[members] & (members[:, None] != beams).all(axis=1)]

    @cached_property
    def _meeting(self) -> list[list[int]]:
        return members_at_joints(len(self.model.joints), self.model.members)

    @cached_property
    def _rises(self) -> MinMax:
        return self.bounds(lambda result: result.translations @ self.model.up, self.names)

    @cached_property
    def _ways(self) -> Array:
        return unit(self.model.runs)

    @cached_property
    def _normals(self) -> Array:
        """Upwards, and square to each member that is not a column."""
        normals = self.model.up - self._ways * (self._ways @ self.model.up * ~self.upright)[:, None]
        return normals / norm(normals)[:, None]

    @cached_property
    def _runs(self) -> Array:
        model = self.model
        return straight_runs(model.joints, model.members, model.kinds, self.points.tolerance)

    @cached_property
    def _live(self) -> Array:
        return load_bearing_members(self.model)


def beam_measurements(points: Points, overhangs: LoadPaths) -> Iterator[Measurements]:
    """Each run is cut in several ways: at its supports, where it is pushed up or down too, and wherever it is met.

    A cut too many only gives a part of a span, which seldom governs, and errs on the safe side if it does.
    """
    model = points.model
    beams = model.beams[~overhangs.upright[model.beams]]
    if not len(beams):
        return
    ends, supports, firm = model.members[beams], overhangs.borne, overhangs.firm
    meeting = np.bincount(model.members.ravel(), minlength=len(model.joints))
    hinged = np.bincount(ends.ravel(), model.released[beams].ravel(), len(model.joints)) > 0
    is_met, is_tip = (meeting > 2) | model.supported, (meeting == 1) & ~supports
    pairs = in_line(model.joints, ends, np.zeros(len(beams), int), points.tolerance)
    pushed = _pushed(beams, pairs, model.up, lambda measure: overhangs.bounds(measure, overhangs.names)) & is_met[ends]
    for run in groups(components(len(beams), pairs // 2)):
        own, way = _in_order(points, beams[run]), model.runs[beams[run[0]]]
        joints = own[own < len(model.joints)]
        up, down, mostly_up = (np.isin(joints, ends[run][each[run]]) for each in pushed)
        cuts = np.array([np.zeros(len(joints), bool), hinged[joints], is_met[joints] | hinged[joints], up, down])
        for piece in _pieces(own, joints, [*(cuts | supports[joints]), firm[joints]]):
            if not is_tip[piece[[0, -1]]].any():
                yield _span(points, piece)
            for root, tip in (piece[[0, -1]], piece[[-1, 0]]):
                if supports[root] and hinged[tip] and not is_met[tip] and _is_built_in(points, beams[run], root):
                    yield _overhang(points, piece, root)
        for piece in _pieces(own, joints, [mostly_up | supports[joints]]) if is_tip[joints].any() else ():
            if len(roots := piece[[0, -1]][~is_tip[piece[[0, -1]]]]) == 1:
                yield _overhang(points, piece, roots[0])
        if len(joints) == len(run) + 1 and not firm[joints].all():
            members = beams[run[np.argsort(model.joints[ends[run]].sum(axis=1) @ way)]]
            is_hinge = np.isin(joints, ends[run][model.released[beams[run]]])
            for root, tip in overhangs.of_run(members, joints, is_hinge):
                first, last = np.flatnonzero((own == root) | (own == tip))
                yield _overhang(points, own[first : last + 1], root)


def bar_measurements(points: Points) -> Iterator[Measurements]:
    """Each bar that sags is a span between its own ends."""
    if points.bars and len(members := points.bars.members):
        for bar in groups(points.bars.ideal.bar_of[members]):
            yield _span(points, _in_order(points, members[bar]))


def _in_order(points: Points, run: Array) -> Array:
    """The points of a straight run, the way that its first member goes."""
    own = points.of(run)
    return own[np.argsort((points.places[own] - points.places[own[0]]) @ points.model.runs[run[0]], kind="stable")]


def _pushed(beams: Array, pairs: Array, up: Array, bounds: BoundsOf) -> Array:
    """(3, beams, 2): where a run goes on, whether the joint ever pushes it up, ever down, and more up than down."""
    pushes = bounds(lambda result: result.end_forces[beams, :, :3].reshape(-1, 3)[pairs].sum(axis=1) @ up)
    noise, found = 1e-6 * peak(pushes.largest), np.zeros((3, 2 * len(beams)), bool)
    found[:, pairs] = (np.array([pushes.greatest, -pushes.least, pushes.largest]) > noise)[..., None]
    return found.reshape(3, -1, 2)


def _pieces(own: Array, joints: Array, cuts: Iterable[Array]) -> list[Array]:
    """The points of each stretch of a run, for every way of cutting it at some of its joints."""
    at = np.flatnonzero(np.isin(own, joints))
    stretches = {pair for cut in cuts for pair in pairwise(sorted({0, *at[cut].tolist(), len(own) - 1}))}
    return [own[first : last + 1] for first, last in sorted(stretches)]


def _overhang(points: Points, piece: Array, root: int) -> Measurements:
    line = points.places[piece[-1]] - points.places[piece[0]]
    return measured(piece, [root], 1.0, across(unit(line)), 2 * norm(line), "overhang")


def _span(points: Points, piece: Array) -> Measurements:
    line = points.places[piece[-1]] - points.places[piece[0]]
    part = (points.places[piece[1:-1]] - points.places[piece[0]]) @ line / (line @ line)
    shares = np.column_stack([1 - part, part])
    return measured(piece[1:-1], piece[[0, -1]], shares, across(unit(line)), norm(line), "span")


def _is_built_in(points: Points, run: Array, root: int) -> bool:
    """Whether the run passes a moment on at this joint, so that it can reach out to a hinge."""
    model = points.model
    rigid = (model.members[model.beams] == root) & ~model.released[model.beams]
    is_fixed = model.fixed[root, 3:].any() or model.rotational_springs[root].any()
    return bool(rigid[np.searchsorted(model.beams, run)].any() and (is_fixed or rigid.sum() > 1))
