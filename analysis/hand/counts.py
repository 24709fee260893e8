"""Determinacy, and the members that carry nothing."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, norm, peak
from ..findings import MechanismError
from ..model.model import Model
from ..solver.assembly import assemble, turning_joints
from ..solver.dissection import dissect
from ..solver.mechanisms import require_stable
from .statics import TrussStatics, reaction_components


@dataclass(frozen=True)
class Determinacy:
    joints: int
    members: int
    member_unknowns: int  # one for a bar; more for a bending member
    reactions: int
    equations: int  # less the directions held at splices and flat joints
    rank: int
    mechanisms: int
    redundants: int
    external: int
    internal: int  # the redundants that remain with no supports at all


def determinacy(model: Model) -> Determinacy:
    system = assemble(model)
    mechanisms = _mechanisms(model)
    redundants = system.surplus + mechanisms
    axes = np.eye(3) if model.normal is None else model.plane_axes[:2]
    turning = (model.fixed[:, 3:] | (model.rotational_springs > 0))[turning_joints(model)]
    moments = turning.sum() if model.normal is None else (turning @ np.abs(model.normal) > 1e-6).sum()
    reactions = len(reaction_components(model, axes)) + int(moments)
    bare = replace(model, fixed=np.zeros(()), springs=np.zeros(()), rotational_springs=np.zeros(()))
    internal = min(assemble(bare).surplus + _mechanisms(bare), redundants)
    equations = system.member_rows + reactions - system.surplus
    return Determinacy(
        len(model.joints), len(model.members), system.member_rows, reactions, equations, equations - mechanisms,
        mechanisms, redundants, redundants - internal, internal,
    )  # fmt: skip


def _mechanisms(model: Model) -> int:
    system = assemble(model)
    try:
        if len(system.owner):
            require_stable(system, dissect(system.ideal.joints, model.members, system.owner))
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
        others = [way for at, way in statics.held if at == joint]
        others += [load[joint] / norm(load[joint]) for load in loads if norm(load[joint]) > noise]
        ways = np.array([*(statics.pull(member, joint) for member in members), *others])
        for index, member in enumerate(members):
            # Nothing else at the joint has a component across the line, or plane, of the rest.
            if _rank(np.delete(ways, index, axis=0)) < _rank(ways):
                rule = "two-bar" if len(ways) <= 2 else "three-bar" if _rank(ways) == 2 else "out-of-plane"
                found[member] = ZeroForce(member, joint, rule)
                waiting.append(int(model.members[member].sum()) - joint)
    return list(found.values())


def _rank(ways: Array) -> int:
    return int(np.linalg.matrix_rank(ways, tol=1e-9)) if len(ways) else 0
