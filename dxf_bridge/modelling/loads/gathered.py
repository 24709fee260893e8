"""A load case as it is built up, and the one test that every load must pass."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from analysis import LineLoad, LoadCase, PointLoad
from analysis.arrays import Array
from analysis.model.loads import out_of_plane
from plotting.typed import TypedLoad

from ...notes.kinds import PRESSURES
from ...notes.note import Note
from ..geometry.numbering import Numbering
from ..picker import Picker


@dataclass(eq=False)
class Gathered:
    """One case over the whole drawing, while its notes are being read."""

    forces: Array
    moments: Array
    movements: Array
    temperature: Array
    misfit: Array
    self_weight: float = 0.0
    lines: list[LineLoad] = field(default_factory=list)
    points: list[PointLoad] = field(default_factory=list)
    remarks: list[tuple[str, Array]] = field(default_factory=list)  # with the joints each is about
    typed: list[TypedLoad] = field(default_factory=list)

    def shared_out(self, joints: Numbering, members: Numbering) -> list[LoadCase]:
        """The part that acts on each structure."""
        lines, points, remarks = defaultdict(list), defaultdict(list), defaultdict(list)
        for line in self.lines:
            for structure, own, _ in members.split(np.unique(line.members)):
                lines[structure].append(replace(line, members=own))
        for point in self.points:
            points[members.structure[point.member]].append(replace(point, member=int(members.own[point.member])))
        for text, loaded in self.remarks:
            for structure, _, _ in joints.split(loaded):
                remarks[structure].append(text)
        return [
            LoadCase(
                self.forces[at], self.moments[at], self.movements[at], self.temperature[on], self.misfit[on],
                self.self_weight, tuple(lines[k]), tuple(points[k]), tuple(remarks[k]),
            )
            for k, (at, on) in enumerate(zip(joints.parts, members.parts, strict=True))
        ]  # fmt: skip


def in_plane(picker: Picker, note: Note, joints: Array, forces: Array, moment: Array | None = None) -> bool:
    """False, with an error, for a truss that is loaded out of its plane. A frame may yet be solved in space."""
    network = picker.network
    if picker.all_in_space:
        return True
    for group, first in zip(*np.unique(network.group[joints], return_index=True), strict=True):
        facing = picker.orientations[group]
        if facing.normal is None or group in picker.across or not out_of_plane(facing.normal, forces, moment).any():
            continue
        if not (picker.lines.bending[network.line] & (network.group[network.members[:, 0]] == group)).any():
            refuse_out_of_plane(picker, note, int(joints[first]))
            return False
        picker.across.setdefault(int(group), note)
    return True


def refuse_out_of_plane(picker: Picker, note: Note, joint: int, why: str = "") -> None:
    network = picker.network
    up = "XYZ"[picker.orientations[network.group[joint]].up.argmax()]
    hint = " For a floor drawn in plan, add UNITS UP=Z." if up == "Y" else ""
    text = f"it acts out of the plane of the structure, where up is +{up}.{why}{hint}"
    picker.notes.fault(note, text, "out-of-plane", note.is_placed and not note.has(PRESSURES), [network.joints[joint]])
