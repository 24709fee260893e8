"""A truss as statics sees it: joints, bars, reaction components and joint loads."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array, members_at_joints
from ..findings import AnalysisError, refusal
from ..model.model import Model
from ..solver.actions import gather_actions
from ..solver.assembly import assemble
from ..solver.load_faults import load_faults


class TrussStatics:
    """Vectors are in `axes`: the plane's rightwards and up, or the world's three."""

    def __init__(self, model: Model) -> None:
        if len(model.beams):
            raise refusal("not-a-truss", "This hand check is for trusses; the structure has bending members.")
        self.model, self.system = model, assemble(model)
        self.axes = np.eye(3) if model.normal is None else model.plane_axes[:2]
        self.places = self.system.ideal.joints @ self.axes.T
        self.meeting = members_at_joints(len(model.joints), model.members)
        self.held = reaction_components(model, self.axes)

    @cached_property
    def _actions(self) -> tuple[Array, Array, Array]:
        if faults := load_faults(self.system):
            raise AnalysisError(*faults)
        actions = gather_actions(self.system, self.model.loadings)
        return actions.forces, actions.stretch, actions.moved

    def column(self, case: str) -> tuple[Array, ...]:
        """A case's joint forces, imposed extensions and support movements."""
        if case not in self.model.loadings:
            raise KeyError(f"no case {case!r}; there are {', '.join(self.model.loadings)}")
        return tuple(array[:, list(self.model.loadings).index(case)] for array in self._actions)

    def loads(self, case: str) -> Array:
        return self.system.by_joint(self.column(case)[0])[:, :3] @ self.axes.T

    def pull(self, member: int, joint: int) -> Array:
        """The direction in which a member's tension pulls on one of its joints."""
        return self.axes @ self.system.directions[member] * (1 if self.model.members[member, 0] == joint else -1)

    def reactions(self, case: str) -> Array | None:
        """The value of each of `held`, if equilibrium of the whole gives them."""
        if len(self.held) != (3 if len(self.axes) == 2 else 6):
            return None
        matrix = np.array([self._resultant([joint], way[None]) for joint, way in self.held]).T
        if np.linalg.cond(matrix) > 1e8:
            return None
        return np.linalg.solve(matrix, -self._resultant(range(len(self.places)), self.loads(case)))

    def _resultant(self, joints: Sequence[int], forces: Array) -> Array:
        moments = moment_of(self.places[list(joints)] / self.model.size, forces)
        return np.concatenate([forces.sum(axis=0), np.atleast_1d(moments.sum(axis=0))])


def moment_of(arms: Array, forces: Array) -> Array:
    if arms.shape[-1] == 3:
        return np.cross(arms, forces)
    return arms[..., 0] * forces[..., 1] - arms[..., 1] * forces[..., 0]


def reaction_components(model: Model, axes: Array) -> list[tuple[int, Array]]:
    """Independent directions in which each support, rigid or sprung, can push."""
    held = []
    for joint in np.flatnonzero(model.supported).tolist():
        ways: list[Array] = []
        for way in (
            np.vstack([model.support_axes[joint][model.fixed[joint, :3]], np.eye(3)[model.springs[joint] > 0]]) @ axes.T
        ):
            if np.linalg.matrix_rank(np.array([*ways, way]), tol=1e-6) > len(ways):
                ways.append(way / np.linalg.norm(way))
        held += [(joint, way) for way in ways]
    return held
