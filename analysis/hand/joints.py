"""The method of joints."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..model.model import Model
from .statics import TrussStatics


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
    reactions = np.full(len(statics.held), np.nan) if whole is None else whole
    axial = np.full(len(model.members), np.nan)
    steps, waiting = [], deque(range(len(model.joints)))
    while waiting:
        joint = waiting.popleft()
        members = statics.meeting[joint]
        held = [index for index, (at, _) in enumerate(statics.held) if at == joint]
        ways = np.array([*(statics.pull(m, joint) for m in members), *(statics.held[k][1] for k in held)])
        values = np.concatenate([axial[members], reactions[held]])
        unknown = np.isnan(values)
        if not unknown.any() or np.linalg.matrix_rank(ways[unknown], tol=1e-7) < unknown.sum():
            continue
        known = loads[joint] + values[~unknown] @ ways[~unknown]
        values[unknown] = np.linalg.lstsq(ways[unknown].T, -known)[0]
        solved = tuple(m for m in members if np.isnan(axial[m]))
        steps.append(
            JointStep(
                joint, solved, tuple(k for k in held if np.isnan(reactions[k])), ways[unknown].T, known, values[unknown]
            )
        )
        axial[members], reactions[held] = values[: len(members)], values[len(members) :]
        waiting.extendleft(int(model.members[member].sum()) - joint for member in solved)
    return JointOrder(steps, axial, statics.held, reactions, whole is not None)
