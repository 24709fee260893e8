"""Free bodies of a frame: any set of members and joints, with every force that acts on it from outside."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..arrays import Array, groups, norm, peak, unit
from ..model.model import Kind, Model
from ..model.topology import straight_runs
from ..results.solution import Solution
from .moments import member_loads

UPRIGHT = 0.94  # the cosine of the greatest rake of a column, 20°
MOST_LISTED = 12  # joint loads; of more, each case is given as its resultant


@dataclass(frozen=True, eq=False)
class BodyForce:
    """A force at a place, and a couple, in world axes."""

    kind: Literal["load", "reaction", "cut"]
    place: Array
    force: Array
    couple: Array
    joint: int | None = None  # None for a resultant
    case: str = ""  # of a load, which is already factored
    members: tuple[int, ...] = ()  # those whose ends are cut here

    def moment_about(self, centre: Array) -> Array:
        return np.cross(self.place - centre, self.force) + self.couple


@dataclass(frozen=True, eq=False)
class FreeBody:
    members: Array
    origin: int  # the joint that moments are taken about
    centre: Array  # its place
    actions: list[BodyForce]

    @property
    def imbalance(self) -> Array:
        """ΣF and ΣM: six zeros, if the end forces are right."""
        return sum((np.append(each.force, each.moment_about(self.centre)) for each in self.actions), np.zeros(6))


class FrameStatics:
    """One case or combination. Of the solution only the reactions, end forces and bar forces are used."""

    def __init__(self, solution: Solution, case: str) -> None:
        self.model, self.result, self.ideal = solution.model, solution[case], solution.ideal
        self.places = self.ideal.joints - self.ideal.joints[0] + self.model.joints[0]
        self.factors = self.model.combinations.get(case, {case: 1.0})
        self._along = {name: member_loads(self.model, self.model.cases[name]) for name in self.factors}

    def whole(self) -> FreeBody:
        return self.body(range(len(self.model.members)), range(len(self.places)))

    def body(self, members: Sequence[int] | Array, joints: Sequence[int] | Array) -> FreeBody:
        """A member's end is cut wherever the body has the member but not its joint, or the joint but not the member."""
        model, result = self.model, self.result
        members, joints = np.array(members, int), np.array(joints, int)
        loads = [self._loads(name, members, joints) for name in self.factors]
        listed = sum(len(at_joints) for at_joints, _ in loads) <= MOST_LISTED
        actions = []
        for at_joints, along in loads:
            actions += at_joints if listed else []
            if summed := along if listed else at_joints + along:
                actions.append(resultant(summed))
        if len(joints) < len(self.places):
            actions += self._passed_on(joints)
        for joint in joints[model.supported[joints]].tolist():
            force, couple = result.support_forces[joint], result.support_moments[joint]
            actions.append(BodyForce("reaction", self.places[joint], force, couple, joint))
        actions += self._cuts(members, joints)
        # Moments are best taken where an unknown force acts.
        unknowns = [each.joint for each in actions if each.kind != "load" and each.joint is not None]
        origin = unknowns[0] if unknowns else int(model.members[0, 0])
        return FreeBody(members, origin, self.places[origin], actions)

    def _loads(self, name: str, members: Array, joints: Array) -> tuple[list[BodyForce], list[BodyForce]]:
        """Those of one case, factored: at the joints, and along the members."""
        case, factor = self.model.cases[name], self.factors[name]
        loaded = joints[case.forces[joints].any(axis=1) | case.moments[joints].any(axis=1)].tolist()
        at_joints = [
            BodyForce("load", self.places[j], factor * case.forces[j], factor * case.moments[j], j, name)
            for j in loaded
        ]
        along = []
        for member in members.tolist():
            first, last = self.places[self.model.members[member]]
            direction = unit(last - first)
            for force, levered, couple in self._along[name][member].parts():
                x = np.clip(force @ levered / max(force @ force, 1e-300), 0.0, norm(last - first))
                rest = np.cross(direction, levered - x * force) + couple
                along.append(BodyForce("load", first + x * direction, factor * force, factor * rest, None, name))
        return at_joints, along

    def _cuts(self, members: Array, joints: Array) -> Iterator[BodyForce]:
        """At each joint, all the cut ends as one force; but one by one on a body that is only a joint."""
        ends = self.model.members
        inside = np.isin(np.arange(len(ends)), members)
        member, end = np.nonzero(inside[:, None] != np.isin(ends, joints))
        if not len(member):
            return
        for part in groups(ends[member, end] if len(members) else member):
            joint = int(ends[member[part[0]], end[part[0]]])
            total = sum(self._end_forces(int(member[k]))[end[k]] for k in part) * np.ones(6)
            total *= -1 if joint in joints else 1
            cut = tuple(member[part].tolist())
            yield BodyForce("cut", self.places[joint], total[:3], total[3:], joint, members=cut)

    def _end_forces(self, member: int) -> Array:
        """(2, 6): what the joints exert on a member."""
        if self.model.kinds[member] == Kind.BEAM:
            return np.array(self.result.end_forces[member])
        direction = unit(np.diff(self.places[self.model.members[member]], axis=0)[0])
        pulls = np.outer([-1, 1], direction * self.result.axial[member])
        return np.hstack([pulls - self._shares(member), np.zeros((2, 3))])

    def _shares(self, bar: int) -> Array:
        """(2, 3): a bar's loads as they reach its ends."""
        length, shares = float(self.model.lengths[bar]), np.zeros((2, 3))
        direction = self.model.runs[bar] / length
        for name, factor in self.factors.items():
            loads = self._along[name][bar]
            for force, levered, couple in loads.parts():
                far = (levered + np.cross(couple, direction)) / length
                shares += factor * np.array([force - far, far])
            # The bar's force is that at mid-length, so a load along its axis goes to the nearer end.
            for load in () if self.result.slack[bar] else loads.lines:
                force, levered = load.before(length)
                more = (load.before(length / 2)[0] - force + levered / length) @ direction
                shares += factor * more * np.array([direction, -direction])
        return shares

    def _passed_on(self, joints: Array) -> list[BodyForce]:
        shifted = self._shifted
        moved = [BodyForce("load", self.places[j], shifted[j], np.zeros(3)) for j in joints if shifted[j].any()]
        if not moved:
            return []
        total, size = resultant(moved), 1e-9 * np.abs(shifted).max()
        return [total] if norm(total.force) > size or norm(total.couple) > size * self.model.size else []

    @cached_property
    def _shifted(self) -> Array:
        """(n, 3): a splice or a flat joint takes no force across it, and hands that to its neighbours."""
        ideal, model = self.ideal, self.model
        loads = np.array(self.result.loads.forces)
        for bar in np.flatnonzero(np.isin(model.members, [*ideal.splices, *ideal.flat]).any(axis=1)).tolist():
            loads[model.members[bar]] += self._shares(bar)
        return np.array((loads.ravel() @ ideal.following).reshape(loads.shape) - loads)


def resultant(actions: Sequence[BodyForce]) -> BodyForce:
    """One force, on its line of action if that passes among its parts; what is left over is a couple."""
    if len(actions) == 1:
        return actions[0]
    places, forces = np.array([each.place for each in actions]), np.array([each.force for each in actions])
    force, sizes = forces.sum(axis=0), norm(forces)
    place = sizes @ places / sizes.sum() if sizes.any() else places.mean(axis=0)
    couple = np.sum([each.moment_about(place) for each in actions], axis=0)
    if norm(force) > 1e-9 * sizes.sum():
        # It may slide only along the line, or in the plane, that its parts lie in.
        _, spreads, axes = np.linalg.svd(places - place, full_matrices=False)
        axes = axes[spreads > 1e-6 * spreads.max()]
        arms = np.cross(axes, force).T
        shift = np.linalg.lstsq(arms, couple, rcond=1e-6)[0] @ axes if peak(arms) > 1e-6 * norm(force) else np.zeros(3)
        if norm(shift) <= norm(np.ptp(places, axis=0)) / 4:
            place, couple = place + shift, couple - np.cross(shift, force)
    return BodyForce(actions[0].kind, place, force, couple, None, actions[0].case)


def columns(model: Model) -> list[Array]:
    """The members of each straight, upright run of beams that stands on a support and carries something else."""
    upright = model.beams[np.abs(model.runs[model.beams] @ model.up) >= UPRIGHT * model.lengths[model.beams]]
    if not len(upright):
        return []
    runs = straight_runs(model.joints, model.members[upright], tolerance=model.tolerance)
    found = []
    for part in groups(runs):
        joints = np.unique(model.members[upright[part]])
        if model.supported[joints[(model.joints[joints] @ model.up).argmin()]] and len(part) < len(model.members):
            found.append(upright[part])
    return found
