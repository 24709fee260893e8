"""Which stretches of a straight beam reach out from a root, whatever else is fixed to their tip."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, dot, members_at_joints, norm, peak, unit
from ..model.model import Kind
from ..model.topology import straight_runs
from ..results.bounds import MinMax
from ..results.case import CaseResult
from ..results.moving import Response
from .columns import load_bearing_members, supported_vertically, upright
from .table import Points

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
