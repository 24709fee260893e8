"""A truss as statics sees it: joints, bars, reactions and loads; its determinacy, and its zero-force members."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, cross_2d, members_at_joints, norm, peak
from ..findings import AnalysisError, MechanismError, refusal
from ..model.model import Model
from ..solver.actions import Actions, gather_actions, load_faults
from ..solver.assembly import System, assemble, turning_joints
from ..solver.mechanisms import require_stable


class TrussStatics:
    """Vectors are in `axes`: the plane's rightwards and up, or the world's three."""

    def __init__(self, model: Model) -> None:
        if len(model.beams):
            raise refusal("not-a-truss", "This hand check is for trusses; the structure has bending members.")
        self.model, self.system = model, assemble(model)
        self.axes = np.eye(3) if model.normal is None else model.plane_axes[:2]
        self.places = self.system.ideal.joints @ self.axes.T
        self.meeting = members_at_joints(len(model.joints), model.members)
        self.restraints = reaction_components(model, self.axes)

    @cached_property
    def _actions(self) -> Actions:
        if faults := load_faults(self.system):
            raise AnalysisError(*faults)
        return gather_actions(self.system)

    def column(self, case: str) -> tuple[Array, ...]:
        """A case's joint forces, imposed extensions and support movements."""
        if case not in self.model.loadings:
            raise KeyError(f"no case {case!r}; there are {', '.join(self.model.loadings)}")
        actions = self._actions.only([case])
        return actions.forces[:, 0], actions.deformations[:, 0], actions.movements[:, 0]

    def loads(self, case: str) -> Array:
        return self.system.by_joint(self.column(case)[0])[:, :3] @ self.axes.T

    def pull(self, member: int, joint: int) -> Array:
        """The direction in which a member's tension pulls on one of its joints."""
        return self.axes @ self.system.directions[member] * (1 if self.model.members[member, 0] == joint else -1)

    def reactions(self, case: str) -> Array | None:
        """The value of each of `restraints`, if equilibrium of the whole gives them."""
        if len(self.restraints) != (3 if len(self.axes) == 2 else 6):
            return None
        matrix = np.array([self._resultant([joint], direction[None]) for joint, direction in self.restraints]).T
        if np.linalg.cond(matrix) > 1e8:
            return None
        return np.linalg.solve(matrix, -self._resultant(range(len(self.places)), self.loads(case)))

    def _resultant(self, joints: Sequence[int], forces: Array) -> Array:
        moments = moment_of(self.places[list(joints)] / self.model.size, forces)
        return np.concatenate([forces.sum(axis=0), np.atleast_1d(moments.sum(axis=0))])


def moment_of(arms: Array, forces: Array) -> Array:
    return np.cross(arms, forces) if arms.shape[-1] == 3 else cross_2d(arms, forces)


def reaction_components(model: Model, axes: Array) -> list[tuple[int, Array]]:
    """Independent directions in which each support, rigid or sprung, can push."""
    restraints = []
    for joint in np.flatnonzero(model.supported).tolist():
        directions: list[Array] = []
        for direction in (
            np.vstack([model.support_axes[joint][model.fixed[joint, :3]], np.eye(3)[model.springs[joint] > 0]]) @ axes.T
        ):
            if np.linalg.matrix_rank(np.array([*directions, direction]), tol=1e-6) > len(directions):
                directions.append(direction / np.linalg.norm(direction))
        restraints += [(joint, direction) for direction in directions]
    return restraints


@dataclass(frozen=True)
class Determinacy:
    joints: int
    members: int
    member_unknowns: int  # one for a bar; more for a bending member
    reactions: int
    equations: int  # less the directions restrained at splices and flat joints
    rank: int
    mechanisms: int
    redundants: int
    external: int
    internal: int  # the redundants that remain with no supports at all


def determinacy(model: Model) -> Determinacy:
    system = assemble(model)
    mechanisms = _mechanisms(system)
    redundants = system.indeterminacy + mechanisms
    axes = np.eye(3) if model.normal is None else model.plane_axes[:2]
    turning = (model.fixed[:, 3:] | (model.rotational_springs > 0))[turning_joints(model)]
    moments = turning.sum() if model.normal is None else (turning @ np.abs(model.normal) > 1e-6).sum()
    reactions = len(reaction_components(model, axes)) + int(moments)
    bare = assemble(replace(model, fixed=np.zeros(()), springs=np.zeros(()), rotational_springs=np.zeros(())))
    internal = min(bare.indeterminacy + _mechanisms(bare), redundants)
    equations = system.member_rows + reactions - system.indeterminacy
    return Determinacy(
        joints=len(model.joints), members=len(model.members), member_unknowns=system.member_rows, reactions=reactions,
        equations=equations, rank=equations - mechanisms, mechanisms=mechanisms, redundants=redundants,
        external=redundants - internal, internal=internal,
    )  # fmt: skip


def _mechanisms(system: System) -> int:
    try:
        if len(system.dof_joints):
            require_stable(system)
    except MechanismError as error:
        return error.mechanisms
    return 0


@dataclass(frozen=True)
class ZeroForce:
    member: int
    joint: int
    rule: str  # "two-bar" or "three-bar"; in space also "out-of-plane"


def zero_force_members(model: Model, case: str | None = None) -> list[ZeroForce]:
    """By the joint rules, applied until they find no more. With no case: those that are zero in every case."""
    statics = TrussStatics(model)
    loads = [statics.loads(name) for name in (model.cases if case is None else [case])]
    noise = 1e-12 * max(map(peak, loads), default=0.0)
    found: dict[int, ZeroForce] = {}
    waiting = list(range(len(model.joints)))[::-1]
    while waiting:
        joint = waiting.pop()
        members = [member for member in statics.meeting[joint] if member not in found]
        others = [direction for at, direction in statics.restraints if at == joint]
        others += [load[joint] / norm(load[joint]) for load in loads if norm(load[joint]) > noise]
        directions = np.array([*(statics.pull(member, joint) for member in members), *others])
        for index, member in enumerate(members):
            # Nothing else at the joint has a component across the line, or plane, of the rest.
            if _rank(np.delete(directions, index, axis=0)) < _rank(directions):
                rule = "two-bar" if len(directions) <= 2 else "three-bar" if _rank(directions) == 2 else "out-of-plane"
                found[member] = ZeroForce(member, joint, rule)
                waiting.append(int(model.members[member].sum()) - joint)
    return list(found.values())


def _rank(directions: Array) -> int:
    return int(np.linalg.matrix_rank(directions, tol=1e-9)) if len(directions) else 0
