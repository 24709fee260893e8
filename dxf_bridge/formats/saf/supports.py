"""Supports and springs, at nodes and on members."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array

from ..exchange import ReadLog
from . import schema
from .frame import SafFrame
from .rows import SheetRow

STATES = ("Rigid", "Free", "Flexible")
ONE_WAY = ("Compression only", "Tension only", "Flexible compression only", "Flexible tension only", "Non linear")


@dataclass(frozen=True, eq=False)
class SafSupport:
    joint: int
    axes: Array  # its own X, Y and Z in the model, as rows
    is_rigid: list[bool]  # along these
    link: Array | None  # the one direction that it restrains, if it stands for a sloping support


class SafSupports:
    def __init__(self, rows: list[SheetRow], frame: SafFrame, log: ReadLog) -> None:
        self._frame, self._links = frame, _take_links(frame)
        # The sum of d dᵀ over the restrained directions.
        self._restraints: dict[int, Array] = defaultdict(lambda: np.zeros((3, 3)))
        self._rotations: dict[int, Array] = defaultdict(lambda: np.zeros(3, bool))
        self._springs: dict[int, Array] = defaultdict(lambda: np.zeros(6))
        self.named: dict[str, list[SafSupport]] = {}  # some programs use a name twice
        for row in rows:
            with log.at(row):
                self.named.setdefault(row.text("Name"), []).append(self._support(row.text("Name"), row))

    def _support(self, name: str, row: SheetRow) -> SafSupport:
        frame, rigid, springs = self._frame, [], []
        for column, stiffness in zip(schema.DOFS, schema.STIFFNESSES, strict=True):
            if (state := row.choice(column, *STATES, *ONE_WAY)) in ONE_WAY:
                raise row.not_modelled(column, "supports that act one way only, or are not linear")
            rigid.append(state == "Rigid")
            springs.append(row.size(stiffness) if state == "Flexible" else 0.0)
        if row.choice("Boundary condition", "In node", "On beam", default="In node") == "In node":
            joint, axes = row.named("Node", frame.nodes), axes_of(row, frame)
        else:
            member = row.named("Member", frame.members)
            joint = frame.joint_on(member, frame.distance(row, "Position x", member), name)
            axes = axes_of(row, frame, member.axes)
        if joint in self._links and all(rigid[:3]):
            joint, along = self._links[joint]
            self._restraints[joint] += np.outer(along, along)
            return SafSupport(joint, axes, rigid[:3], along)
        self._restraints[joint] += axes.T @ np.diag(rigid[:3]) @ axes
        self._rotations[joint] |= _about_world_axes(row, axes, np.array(rigid[3:], dtype=float)) > 0.5
        self._springs[joint] += np.concatenate(
            [_about_world_axes(row, axes, each) for each in np.reshape(springs, (2, 3))]
        )
        return SafSupport(joint, axes, rigid[:3], None)

    def arrays(self, joints: Array) -> dict[str, Array]:
        """The model's fields, for these joints."""
        fixed, springs = np.zeros((len(joints), 6), bool), np.zeros((len(joints), 6))
        axes = np.tile(np.eye(3), (len(joints), 1, 1))
        for k, joint in enumerate(joints.tolist()):
            if joint in self._restraints:
                amounts, vectors = np.linalg.eigh(restrained := self._restraints[joint])
                directions = vectors.T[amounts > 1e-9]
                if _is_diagonal(directions.T @ directions):
                    fixed[k, :3] = np.diag(restrained) > 1e-9
                else:
                    axes[k], fixed[k, :3] = _square_to_the_world(vectors.T, amounts > 1e-9)
                fixed[k, 3:], springs[k] = self._rotations[joint], self._springs[joint]
        return {"fixed": fixed, "support_axes": axes, "springs": springs[:, :3], "rotational_springs": springs[:, 3:]}


def axes_of(row: SheetRow, frame: SafFrame, local: Array | None = None) -> Array:
    """Those that a support or load is given in, as rows. `local` are a member's; a node's are the global ones."""
    system = row.choice("Coordinate system", "Global", "Local", default="Global" if local is None else None)
    return np.diag(frame.settings.turn) if local is None or system == "Global" else local


def _take_links(frame: SafFrame) -> dict[int, tuple[int, Array]]:
    """We write a sloping support as a stiff link. By its foot: the joint that each restrains, and its direction."""
    links = {}
    for name in (of for fact, of in frame.settings.own if fact == "Sloping support"):
        if member := frame.members.get(name):
            links[member.stops[-1][1]] = (member.stops[0][1], member.axes[0])
            del frame.members[name]
    return links


def _is_diagonal(matrix: Array) -> bool:
    return bool(np.abs(matrix - np.diag(np.diag(matrix))).max() <= 1e-9 * np.abs(matrix).max())


def _about_world_axes(row: SheetRow, axes: Array, amounts: Array) -> Array:
    if not _is_diagonal(matrix := axes.T @ np.diag(amounts) @ axes):
        raise row.not_modelled("Coordinate system", "springs or restrained rotations about skew axes")
    return np.where(np.diag(matrix) > 1e-9 * amounts.max(), np.diag(matrix), 0.0)


def _square_to_the_world(directions: Array, is_restrained: Array) -> tuple[Array, Array]:
    """One direction is restrained or free by itself. Of the other two, one is put along a world axis if it can be."""
    one_is_restrained = is_restrained.sum() == 1
    single = directions[is_restrained == one_is_restrained][0]
    side = np.eye(3)[np.abs(single).argmin()]
    side = side - single * (side @ single)
    side = side / np.linalg.norm(side)
    return np.array([np.cross(single, side), single, side]), np.array([False, True, False]) == one_is_restrained
