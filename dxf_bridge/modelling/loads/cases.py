"""Sorts each load into its case. Loads at joints are applied here, and the rest by the module for their kind."""

from collections import Counter

import numpy as np

from analysis import PointLoad, Vehicle
from analysis.arrays import Array
from plotting.job import TypedLoad

from ...limits import ModelSize, require_model_within_limits
from ...notes.kinds import FORCES, JOINT_KEYS, MEMBER_KEYS, MOMENTS, MOVEMENTS, PRESSURES
from ...notes.note import Note
from ..picker import OnMember, Picker
from .arrows import arrow_loads
from .case_loads import CaseLoads, as_typed, in_plane
from .faces import DrawnFaces, on_faces
from .members import on_members
from .vehicles import read_vehicles, vehicle_name


def read_loads(picker: Picker, member_layers: set[str]) -> tuple[dict[str, CaseLoads], dict[str, Vehicle]]:
    notes, measure = picker.notes, picker.measure
    cases: dict[str, CaseLoads] = {}
    seen: Counter[object] = Counter()
    faces = DrawnFaces(picker)
    for note in notes.of("LOAD"):
        case = _case_of(picker, note, cases)
        seen[twin := (id(case), note.at, note.layer, *sorted(note.values.items()))] += 1
        if seen[twin] == 2:
            notes.warn(note, "duplicate", "the same load is given more than once here; loads add up.")
        if note.has(JOINT_KEYS):
            force, moment, movement = (np.array(measure.vector(note, keys)) for keys in (FORCES, MOMENTS, MOVEMENTS))
            on_joints(picker, note, case, force, moment, movement)
        if note.has(MEMBER_KEYS):
            on_members(picker, note, case)
        if note.has(PRESSURES):
            on_faces(picker, note, case, faces)
        if "SELFWEIGHT" in note.values:
            if case.self_weight and seen[twin] == 1:
                notes.warn(note, "duplicate", "this case has its self weight already; the factors add up.")
            case.self_weight += measure.value(note, "SELFWEIGHT")
            case.typed.append(as_typed(picker, note, ["SELFWEIGHT"]))
    vehicles = read_vehicles(picker, cases)  # before the arrows, which would take a path on a load layer
    for note, force in arrow_loads(picker, picker.free_lines(member_layers)):
        on_joints(picker, note, _case_of(picker, note, cases), force, np.zeros(3), np.zeros(3))
    for note in notes.of("MOVING"):
        if vehicle_name(note) in cases and vehicle_name(note) in vehicles:
            del vehicles[vehicle_name(note)]
            notes.error(note, "the arrows' case has that name. Give it a CASE= of its own.")
    return cases, vehicles


def _case_of(picker: Picker, note: Note, cases: dict[str, CaseLoads]) -> CaseLoads:
    name = note.values.get("CASE", "").upper() or picker.notes.vocabulary.case_of(note.layer)
    if name not in cases:
        joints, members = len(picker.network.joints), len(picker.network.members)
        require_model_within_limits([ModelSize(joints + members, len(cases) + 1)])
        cases[name] = CaseLoads(*np.zeros((3, joints, 3)), *np.zeros((2, members)))
    return cases[name]


def on_joints(picker: Picker, note: Note, case: CaseLoads, force: Array, moment: Array, movement: Array) -> None:
    found = picker.joints(note)
    joints = np.array([target for target in found if isinstance(target, int)], dtype=int)
    if in_plane(picker, note, joints, np.array([force, movement]), moment):
        case.forces[joints] += force
        case.moments[joints] += moment
        case.movements[joints] += movement
    places = []
    for target in found:
        if not isinstance(target, OnMember):
            continue
        if movement.any() or (moment.any() and not picker.is_beam(target.member)):
            text = "it sits between joints, where only a force can act. Move it to a joint."
            picker.notes.error(note, text, "no-target", local=True)
        elif in_plane(picker, note, picker.network.members[target.member], force[None], moment):
            at = target.along * float(picker.network.lengths[target.member])
            case.points.append(PointLoad(target.member, at, tuple(force), tuple(moment)))
            places.append((target.member, at))
            if not picker.is_beam(target.member):
                text = "it sits on a bar, and goes to its ends by the lever rule. The bar's bending is ignored."
                picker.notes.warn(note, "lever-rule", text)
    numbers = dict(zip(JOINT_KEYS, np.concatenate([force, moment, movement]).tolist(), strict=True))
    case.typed.append(TypedLoad("", numbers, dict(note.values), tuple(joints.tolist()), places=tuple(places)))
