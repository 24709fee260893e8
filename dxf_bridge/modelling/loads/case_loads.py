"""The loads of one case over the whole drawing, and the test that each acts in its structure's plane."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from analysis import AnalysisError, LineLoad, LoadCase, Model, PointLoad, solve
from analysis.arrays import Array
from analysis.model.loads import out_of_plane
from plotting.job import TypedLoad

from ...notes.kinds import PRESSURES
from ...notes.note import Note
from ...project import linear
from ..network import Numbering
from ..picker import Picker


@dataclass(eq=False)
class CaseLoads:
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

    def by_structure(self, joints: Numbering, members: Numbering) -> list[LoadCase]:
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
                forces=self.forces[at], moments=self.moments[at], movements=self.movements[at],
                temperature=self.temperature[on], misfit=self.misfit[on], self_weight=self.self_weight,
                lines=tuple(lines[k]), points=tuple(points[k]), remarks=tuple(remarks[k]),
            )
            for k, (at, on) in enumerate(zip(joints.parts, members.parts, strict=True))
        ]  # fmt: skip


def in_plane(picker: Picker, note: Note, joints: Array, forces: Array, moment: Array | None = None) -> bool:
    """False, with an error, for a truss that is loaded out of its plane. A frame may yet be solved in space."""
    network = picker.network
    if picker.all_in_space:
        return True
    for group, first in zip(*np.unique(network.group[joints], return_index=True), strict=True):
        orientation = picker.orientations[group]
        if (
            orientation.normal is None
            or group in picker.loaded_out_of_plane
            or not out_of_plane(orientation.normal, forces, moment).any()
        ):
            continue
        if not (picker.bending & (network.member_group == group)).any():
            refuse_out_of_plane(picker, note, int(joints[first]))
            return False
        picker.loaded_out_of_plane.setdefault(int(group), note)
    return True


def refuse_out_of_plane(picker: Picker, note: Note, joint: int, why: str = "") -> None:
    network = picker.network
    up = "XYZ"[picker.orientations[network.group[joint]].up.argmax()]
    hint = " For a floor drawn in plan, add UNITS UP=Z." if up == "Y" else ""
    text = f"it acts out of the plane of the structure, where up is +{up}.{why}{hint}"
    picker.notes.error(note, text, "out-of-plane", note.is_placed and not note.has(PRESSURES), [network.joints[joint]])


def as_typed(picker: Picker, note: Note, keys: Iterable[str], members: Iterable[int] = ()) -> TypedLoad:
    """The part of a note that these keys make up, over the whole drawing. Its case is filled in later."""
    numbers = {key: picker.measure.value(note, key) for key in keys if key in note.numbers}
    return TypedLoad("", numbers, dict(note.values), members=tuple(map(int, members)))


def typed_on(load: TypedLoad, case: str, joints: Numbering, members: Numbering) -> Iterator[tuple[int, TypedLoad]]:
    """For each structure that it acts on, in that one's own numbering."""
    parts: dict[int, dict[str, Any]] = defaultdict(dict)
    for key, numbering, things in (("joints", joints, load.joints), ("members", members, load.members)):
        for structure, own, _ in numbering.split(things):
            parts[structure][key] = tuple(own.tolist())
    for structure, own, which in members.split([member for member, _ in load.places]):
        parts[structure]["places"] = tuple(zip(own.tolist(), (load.places[k][1] for k in which), strict=True))
    for structure in range(len(joints.parts)) if "SELFWEIGHT" in load.numbers else parts:
        yield structure, TypedLoad(case, load.numbers, load.texts, **parts[structure])


def in_space(picker: Picker, name: str, model: Model, note: Note, joint: int) -> Model | None:
    """The same model as a space frame, or None if it cannot be solved as one. `joint` is one of the network's."""
    spatial, beams = replace(model, normal=None), model.beams
    if not (model.torsion[beams].all() and model.inertia_y[beams].all() and model.inertia_z[beams].all()):
        refuse_out_of_plane(picker, note, joint, " To be solved in space, its bending members need IY, IZ and J.")
        return None
    try:
        solve(replace(linear(spatial), combinations={}, states={}, generated=(), limits=(), vehicles={}))
    except AnalysisError as error:
        refuse_out_of_plane(picker, note, joint, f" It cannot be solved in space either: {error.findings[0].text}")
        return None
    text = (
        f"it acts out of the plane of {name}, where up is +{'XYZ'[model.up.argmax()]}. "
        f"So {name} was solved in space, restrained only by its supports."
    )
    hint = " If it is a floor drawn in plan, add UNITS UP=Z, or its sections lie on their sides." if model.up[1] else ""
    picker.notes.warn(note, "out-of-plane", text + hint)
    return spatial
