"""The equivalent girder (Kruse 1990, after Tuma).

Each truss that spans between two columns becomes one six-DOF element, by its elastic centre, truss constants and
load constants. The small frame of columns and elements is solved, and every bar force is recovered from it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from .arrays import Array, Sparse, components, groups
from .findings import AnalysisError, Finding, refusal
from .results.solution import Solution
from .results.workings import Girder, GirderCase
from .solver.actions import Actions
from .solver.assembly import System
from .solver.factor import normal_matrix
from .solver.recovery import recover
from .solver.slack import with_slack


def solve_by_girders(system: System, actions: Actions, reference: Solution) -> Solution:
    frame = EquivalentFrame(system)
    slackened, slack, *_ = with_slack(system, frame, actions)
    forces, motion, workings = frame.work(slackened)
    girders = tuple(
        replace(truss.girder, cases={name: GirderCase(*(a[:, c] for a in arrays)) for c, name in enumerate(reference)})
        for truss, arrays in zip(frame.trusses, workings, strict=True)
    )
    rigid = np.isin(system.model.beams, frame.heads)[:, None]
    system = replace(system, rigidity=np.where(rigid, np.inf, system.rigidity))
    text = "The girder method takes each column as rigid between the chords. The whole frame's results stand beside it."
    findings = (*reference.findings, Finding("info", "rigid-heads", text))
    return Solution(
        system, recover(system, slackened, forces, motion, slack), findings, "girder", reference, girders=girders
    )


@dataclass(frozen=True, eq=False)
class TrussSpan:
    bars: Array
    inner: Array  # joints that are on no column
    left: Array  # joints on the left column, lowest first
    right: Array


def _unsuited(reason: str, joints: Sequence[int] | Array = (), members: Sequence[int] | Array = ()) -> AnalysisError:
    text = f"The girder method does not fit: {reason} The default stiffness method solves this structure."
    return refusal("not-girder", text, joints, members)


def find_spans(system: System) -> tuple[list[TrussSpan], Array]:
    """The trusses, bottom to top and left to right, and the members that are column heads."""
    model = system.model
    if model.normal is None:
        raise _unsuited("it is for plane frames, and this structure is in space.")
    across, height = (system.ideal.joints @ model.plane_axes[:2].T).T
    columns = model.beams[np.abs(system.directions[model.beams] @ model.up) > np.sqrt(0.5)]
    bars = model.bars
    if not len(columns) or not len(bars):
        raise _unsuited("it needs a truss of bars between columns that are bending members.")
    on_column = np.isin(np.arange(len(model.joints)), model.members[columns])
    mixed = np.intersect1d(model.members[bars], model.members[model.beams])
    if len(mixed := mixed[~on_column[mixed]]):
        raise _unsuited(f"at {model.name_joints(mixed)} bars meet a bending member that is not a column.", mixed)
    column = components(len(model.joints), model.members[columns])

    def reach(part: Array) -> dict[int, Array]:
        joints = np.unique(model.members[part])
        joints = joints[on_column[joints]]
        joints = joints[np.argsort(height[joints])]
        return {int(column[joints[each[0]]]): joints[each] for each in groups(column[joints])}

    # Bars belong together through joints off the columns, or if they share a length of the same two columns.
    pairs = np.column_stack([np.repeat(np.arange(len(bars)), 2), len(bars) + model.members[bars].ravel()])
    labels = components(len(bars) + len(model.joints), pairs[~on_column[model.members[bars].ravel()]])[: len(bars)]
    parts = [bars[each] for each in groups(labels)]
    reaches = [reach(part) for part in parts]
    together = [
        (i, j)
        for i, a in enumerate(reaches)
        for j, b in enumerate(reaches[:i])
        if a.keys() == b.keys()
        and any(height[a[c][0]] <= height[b[c][-1]] and height[b[c][0]] <= height[a[c][-1]] for c in a)
    ]
    spans, heads = [], np.zeros(len(columns), bool)
    middles = height[model.members[columns]].mean(axis=1)
    for each in groups(components(len(parts), np.array(together))):
        part = np.sort(np.concatenate([parts[i] for i in each]))
        ends = sorted(reach(part).values(), key=lambda joints: across[joints[0]])
        names = model.name_members(part)
        if len(ends) != 2:
            raise _unsuited(f"the truss of {names} touches {len(ends)} column(s), not two.", members=part)
        if min(map(len, ends)) < 2:
            raise _unsuited(
                f"the truss of {names} must meet each column at both its top and its bottom chord.", members=part
            )
        inner = np.setdiff1d(model.members[part], np.concatenate(ends))
        if len(joints := inner[model.supported[inner]]):
            raise _unsuited(f"the truss has a support of its own at {model.name_joints(joints)}.", joints)
        for end in ends:
            same = column[model.members[columns, 0]] == column[end[0]]
            heads |= same & (middles > height[end[0]]) & (middles < height[end[-1]])
        spans.append(TrussSpan(part, inner, *ends))
    spans.sort(key=lambda span: (round(height[span.left[0]] / model.typical_length, 3), across[span.left[0]]))
    return spans, columns[heads]


def head_masters(system: System, heads: Array) -> Array:
    """For each joint, the one whose motion it follows: the foot of its column head, or itself."""
    model = system.model
    master = np.arange(len(model.joints))
    for joints in groups(components(len(master), model.members[heads])):
        master[joints] = joints[(system.ideal.joints[joints] @ model.up).argmin()]
    if len(joints := np.flatnonzero(model.supported & (master != np.arange(len(master))))):
        raise _unsuited(f"{model.name_joints(joints)} is supported, but lies on a rigid column head.", joints)
    hinged = model.members[heads][model.released[heads]]
    alone = np.bincount(model.members[model.beams].ravel(), minlength=len(master)) == 1
    if len(hinged := np.unique(hinged[~alone[hinged] | (master[hinged] == hinged)])):
        raise _unsuited(f"{model.name_joints(hinged)} is hinged, but lies on a rigid column head.", hinged)
    return master


def rigid_arm(offset: Array) -> Array:
    """The motion (u, v, θ) at the end of a rigid arm, per motion of its root."""
    return np.array([[1.0, 0.0, -offset[1]], [0.0, 1.0, offset[0]], [0.0, 0.0, 1.0]])


class CutTruss:
    """The truss fixed to its left column head, with the right head free to carry the redundants."""

    def __init__(self, system: System, span: TrussSpan, name: str) -> None:
        model = system.model
        self._axes, self._span, self._system = model.plane_axes[:2], span, system
        self._places = places = system.ideal.joints @ self._axes.T
        self.rows = system.compatibility[span.bars]
        self.inner = system.free[:, np.flatnonzero(np.isin(system.dof_joints, span.inner))]
        head = np.zeros((len(places), system.width, 3))
        for joint in span.right:
            head[joint, :3] = self._axes.T @ rigid_arm(places[joint] - places[span.right[0]])[:2]
        self._scale = np.array([1.0, 1.0, 1 / model.size])
        self._matrix = np.hstack([(self.rows @ self.inner).toarray(), self.rows @ head.reshape(-1, 3) * self._scale])
        values = linalg.svdvals(self._matrix)
        if len(values) < self._matrix.shape[1] or values[-1] < 1e-9 * values[0]:
            names = model.name_members(span.bars)
            raise _unsuited(
                f"the truss of {names} is not rigid by itself; it relies on its columns.", members=span.bars
            )
        self.flexibility = flexibility = 1 / system.stiffness[span.bars]
        self._root = np.sqrt(flexibility)[:, None]
        self._q, self._r = linalg.qr(self._matrix / self._root, mode="economic")
        at_end = self._carry(np.zeros((self.inner.shape[1], 3)), np.eye(3))
        coupling = at_end.T @ (flexibility * at_end[:, 2])
        shift = np.array([-coupling[1], coupling[0]]) / coupling[2]  # makes Σαγλ = Σβγλ = 0
        self._centre = places[span.right[0]] + shift
        unit_forces = at_end @ rigid_arm(shift).T
        ends = (int(span.left[0]), int(span.right[0]))
        offsets = self._centre - places[list(ends)]
        self.opening = np.hstack([-rigid_arm(offsets[0]), rigid_arm(offsets[1])])  # of the cut, per end motion
        constants = unit_forces.T @ (flexibility[:, None] * unit_forces)
        constants[2, :2] = constants[:2, 2] = 0.0
        self.inverse = np.linalg.inv(constants)
        self.girder = Girder(
            name=name, bars=span.bars, ends=ends, elastic_centre=model.joints[ends[1]] + shift @ self._axes,
            offsets=offsets, flexibility=flexibility, unit_forces=unit_forces, constants=constants,
            stiffness=self.opening.T @ self.inverse @ self.opening,
        )  # fmt: skip

    def cut_open(self, forces: Array, deformations: Array) -> tuple[Array, Array, Array]:
        """SN, the load constants, and the loads as they reach the two end joints; each half carries its own."""
        inner, places = self._span.inner, self._places
        loads = np.einsum("ij,njc->nic", self._axes, self._system.by_joint(forces)[inner, :3])
        beyond = (places[inner, 0] - self._centre[0]) / self._system.model.size
        on_right = np.where(np.abs(beyond) < 1e-9, 0.5, beyond > 0)
        reaching = []
        for end, share in zip(self.girder.ends, (1 - on_right, on_right), strict=True):
            arms = np.array([rigid_arm(place - places[end])[:2] for place in places[inner]]).reshape(-1, 2, 3)
            reaching.append(np.einsum("n,nik,nic->kc", share, arms, loads))
        cut = self._carry(self.inner.T @ forces, -reaching[1])
        locked = deformations / self._root  # in a truss with redundant bars of its own, temperature causes forces too
        cut -= (locked - self._q @ (self._q.T @ locked)) / self._root
        return cut, self.girder.unit_forces.T @ (self.flexibility[:, None] * cut + deformations), np.vstack(reaching)

    def inner_motion(self, extensions: Array, motion: Array) -> Array:
        """The displacements of the inner joints that fit the bars' extensions and the heads' motion."""
        count = self.inner.shape[1]
        wanted = self._q[:, :count].T @ ((extensions - self.rows @ motion) / self._root)
        return self.inner @ np.linalg.solve(self._r[:count, :count], wanted)

    def _carry(self, on_joints: Array, on_head: Array) -> Array:
        """Bar forces of least work; by statics alone if the truss is determinate."""
        loads = np.vstack([on_joints, self._scale[:, None] * on_head])
        return self._q @ linalg.solve_triangular(self._r, loads, trans="T") / self._root


class EquivalentFrame:
    def __init__(self, system: System) -> None:
        model = system.model
        self.system = system
        spans, self.heads = find_spans(system)
        master = head_masters(system, self.heads)
        self.trusses = [CutTruss(system, span, f"G{number}") for number, span in enumerate(spans, start=1)]
        self._arms = _rigid_arms(system, master)
        follows = master[system.dof_joints] != system.dof_joints
        inner = np.isin(system.dof_joints, np.concatenate([span.inner for span in spans]))
        self._free = self._arms @ system.free[:, np.flatnonzero(~follows & ~inner)]
        self._followers = system.free[:, np.flatnonzero(follows)]
        member = np.full(len(system.stiffness), -1)
        member[: system.member_rows] = np.concatenate([np.arange(len(model.members)), model.beams[system.bending.beam]])
        rigid = np.isin(member, self.heads)
        self._head_rows = np.flatnonzero(rigid)
        self._head = splu((system.compatibility[self._head_rows] @ self._followers).tocsc())
        self._frame_rows = np.flatnonzero(~rigid & ~np.isin(member, np.concatenate([span.bars for span in spans])))
        self._frame = system.compatibility[self._frame_rows] @ self._free
        self._ends = [self._end_motion(truss.girder.ends) for truss in self.trusses]
        self._matrix = normal_matrix(self._frame, system.stiffness[self._frame_rows]).toarray()
        for truss, ends in zip(self.trusses, self._ends, strict=True):
            self._matrix += ends.T @ truss.girder.stiffness @ ends

    def __call__(self, actions: Actions) -> tuple[Array, Array]:
        return self.work(actions)[:2]

    def work(self, actions: Actions) -> tuple[Array, Array, list[tuple[Array, ...]]]:
        system = self.system
        # A rigid head does not bend, but temperature still lengthens it.
        growth = actions.deformations[self._head_rows] * (self._head_rows < len(system.lengths))[:, None]
        given = self._arms @ actions.movements + self._followers @ self._head.solve(growth)
        deformations = actions.deformations - system.compatibility @ given
        stiffness = system.stiffness[self._frame_rows, None]
        loads = self._free.T @ actions.forces + self._frame.T @ (stiffness * deformations[self._frame_rows])
        opened = [truss.cut_open(actions.forces, deformations[truss.girder.bars]) for truss in self.trusses]
        fixed = []
        for truss, ends, (_, constants, reaching) in zip(self.trusses, self._ends, opened, strict=True):
            fixed.append(-truss.opening.T @ truss.inverse @ constants - reaching)
            loads -= ends.T @ fixed[-1]
        dofs = np.linalg.solve(self._matrix, loads)
        motion = self._free @ dofs + given
        forces, workings = np.zeros(deformations.shape), list[tuple[Array, ...]]()
        forces[self._frame_rows] = stiffness * (self._frame @ dofs - deformations[self._frame_rows])
        for truss, ends, (cut, constants, reaching), fixing in zip(
            self.trusses, self._ends, opened, fixed, strict=True
        ):
            bars = truss.girder.bars
            redundants = truss.inverse @ (truss.opening @ ends @ dofs - constants)
            forces[bars] = cut + truss.girder.unit_forces @ redundants
            motion += truss.inner_motion(truss.flexibility[:, None] * forces[bars] + actions.deformations[bars], motion)
            workings.append((cut, constants, fixing, redundants, truss.opening.T @ redundants - reaching))
        left = self._followers.T @ (actions.forces - system.compatibility.T @ forces)
        forces[self._head_rows] = self._head.solve(left, trans="T")
        return forces, motion, workings

    def _end_motion(self, joints: tuple[int, int]) -> Array:
        """(6, DOFs): u, v, θ of two joints."""
        axes = self.system.model.plane_axes
        parts = [self._free[6 * joint : 6 * joint + 6].toarray() for joint in joints]
        return np.vstack([row for part in parts for row in (axes[:2] @ part[:3], axes[2] @ part[3:])])


def _rigid_arms(system: System, master: Array) -> Sparse:
    blocks = np.tile(np.eye(6), (len(master), 1, 1))
    arms = system.ideal.joints - system.ideal.joints[master]
    blocks[:, :3, 3:] = np.cross(arms[:, None], np.eye(3)).swapaxes(1, 2) * -1
    size = 6 * len(master)
    return sparse.bsr_array((blocks, master, np.arange(len(master) + 1)), shape=(size, size)).tocsr()
