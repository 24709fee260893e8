"""A truss's forces by the method of joints and, in a plane, by the method of sections."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, norm
from ..model.model import Model
from .statics import TrussStatics, moment_of


@dataclass(frozen=True, eq=False)
class JointStep:
    """`coefficients` · `values` + `known` = 0, one row for each axis."""

    joint: int
    members: tuple[int, ...]  # solved here
    reactions: tuple[int, ...]  # solved here, after the members: indices into `JointOrder.held`
    coefficients: Array
    known: Array  # the load, and all forces found before
    values: Array


@dataclass(frozen=True, eq=False)
class JointOrder:
    steps: list[JointStep]
    axial: Array  # NaN where no order reaches the member
    held: list[tuple[int, Array]]  # each reaction component's joint and direction
    reactions: Array
    reactions_first: bool  # they came from equilibrium of the whole

    @property
    def complete(self) -> bool:
        return not np.isnan(self.axial).any()


def method_of_joints(model: Model, case: str) -> JointOrder:
    """Takes joints with at most two unknowns (three in space) for as long as there are any."""
    statics = TrussStatics(model)
    loads, whole = statics.loads(case), statics.reactions(case)
    reactions = np.full(len(statics.restraints), np.nan) if whole is None else whole
    axial = np.full(len(model.members), np.nan)
    steps, waiting = [], deque(range(len(model.joints)))
    while waiting:
        joint = waiting.popleft()
        members = statics.meeting[joint]
        restraints = [index for index, (at, _) in enumerate(statics.restraints) if at == joint]
        pulls = [statics.pull(member, joint) for member in members]
        directions = np.array([*pulls, *(statics.restraints[k][1] for k in restraints)])
        values = np.concatenate([axial[members], reactions[restraints]])
        unknown = np.isnan(values)
        if not unknown.any() or np.linalg.matrix_rank(directions[unknown], tol=1e-7) < unknown.sum():
            continue
        known = loads[joint] + values[~unknown] @ directions[~unknown]
        values[unknown] = np.linalg.lstsq(directions[unknown].T, -known)[0]
        solved = tuple(m for m in members if np.isnan(axial[m]))
        reacting = tuple(k for k in restraints if np.isnan(reactions[k]))
        steps.append(JointStep(joint, solved, reacting, directions[unknown].T, known, values[unknown]))
        axial[members], reactions[restraints] = values[: len(members)], values[len(members) :]
        waiting.extendleft(int(model.members[member].sum()) - joint for member in solved)
    return JointOrder(steps, axial, statics.restraints, reactions, whole is not None)


@dataclass(frozen=True, eq=False)
class SectionTerm:
    joint: int
    is_reaction: bool
    force: Array
    effect: float  # its moment about the centre, or its component along `direction`


@dataclass(frozen=True, eq=False)
class SectionCut:
    """`lever` · `axial` + Σ effects = 0."""

    member: int
    cut: tuple[int, ...]  # the member first
    side: tuple[int, ...]  # the joints of the free body
    centre: Array | None  # world; None if the other members are parallel
    direction: Array | None  # in which forces are then resolved
    lever: float
    terms: list[SectionTerm]
    axial: float


def method_of_sections(model: Model, case: str, member: int) -> SectionCut | None:
    """None if no cut through three members or fewer, with known reactions on one side, gives the force."""
    statics = TrussStatics(model)
    if model.normal is None:
        return None
    loads, reactions = statics.loads(case), statics.reactions(case)
    best = None
    for cut in _cuts(statics, (member,)):
        for end in model.members[member].tolist():
            side = set(_walk(statics, end, cut))
            if reactions is None and any(joint in side for joint, _ in statics.restraints):
                continue
            if any(len(side.intersection(model.members[other].tolist())) != 1 for other in cut):
                continue
            section = _equation(statics, cut, side, loads, reactions)
            if section and (best is None or (len(side) == 1, len(side)) < (len(best.side) == 1, len(best.side))):
                best = section
    return best


def _walk(statics: TrussStatics, start: int, cut: tuple[int, ...], goal: int = -1) -> dict[int, int]:
    """The joints reached without crossing the cut, each with the member that led to it."""
    came, waiting = {start: -1}, deque([start])
    while waiting and goal not in came:
        joint = waiting.popleft()
        for member in statics.meeting[joint]:
            far = int(statics.model.members[member].sum()) - joint
            if member not in cut and far not in came:
                came[far] = member
                waiting.append(far)
    return came


def _cuts(statics: TrussStatics, cut: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """A cut must sever every path between the member's ends, so one path lists the next candidates."""
    start, joint = statics.model.members[cut[0]].tolist()
    came = _walk(statics, start, cut, joint)
    if joint not in came:
        yield cut
    elif len(cut) < 3:
        while joint != start:
            yield from _cuts(statics, (*cut, came[joint]))
            joint = int(statics.model.members[came[joint]].sum()) - joint


def _equation(
    statics: TrussStatics, cut: tuple[int, ...], side: set[int], loads: Array, reactions: Array | None
) -> SectionCut | None:
    model, places = statics.model, statics.places
    roots = [next(joint for joint in model.members[member].tolist() if joint in side) for member in cut]
    pulls = [statics.pull(member, joint) for member, joint in zip(cut, roots, strict=True)]
    centre = direction = None
    if len(cut) == 3 and abs(skew := moment_of(pulls[1], pulls[2])) > 1e-9:
        centre = places[roots[1]] + pulls[1] * moment_of(places[roots[2]] - places[roots[1]], pulls[2]) / skew
    elif len(cut) == 2 and abs(moment_of(pulls[0], pulls[1])) < 1e-9:
        centre = places[roots[1]]
    else:
        direction = pulls[0] if len(cut) == 1 else np.array([-pulls[1][1], pulls[1][0]])
        direction = direction * np.sign(direction[np.abs(direction).argmax()])

    def effect(joint: int, force: Array) -> float:
        return float(moment_of(places[joint] - centre, force) if direction is None else force @ direction)

    lever = effect(roots[0], pulls[0])
    if abs(lever) < 1e-6 * (model.typical_length if direction is None else 1.0):
        return None
    forces = [(joint, False, loads[joint]) for joint in sorted(side) if norm(loads[joint])]
    if reactions is not None:
        forces += [
            (joint, True, axis * value)
            for (joint, axis), value in zip(statics.restraints, reactions, strict=True)
            if joint in side
        ]
    terms = [SectionTerm(joint, reaction, force, effect(joint, force)) for joint, reaction, force in forces]
    world = None if centre is None else model.joints[0] + centre @ statics.axes
    return SectionCut(
        cut[0], cut, tuple(sorted(side)), world, direction, lever, terms, -sum(t.effect for t in terms) / lever
    )
