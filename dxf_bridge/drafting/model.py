"""A model as a drawing that follows the convention."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ezdxf.document import Drawing
from scipy.spatial import KDTree

from analysis import Kind, LineLoad, LoadCase, Model
from analysis.arrays import Array, equal_rows, norm
from analysis.model.model import SECTION_FIELDS
from analysis.sections import shape_in_layer_name

from ..messages import free_name
from ..modelling.network import Network
from ..notes.kinds import FORCES, LINE_ENDS, LINE_LOADS, MOMENTS, MOVEMENTS, ROTATIONAL_SPRINGS, SPRINGS
from ..notes.vocabulary import Vocabulary, is_result
from ..project import Project, Structure
from ..units import Units
from .drafter import Drafter, number, pairs_text
from .notes import (
    Layers,
    braces_along,
    combination_notes,
    design_note,
    detail_keys,
    detail_table,
    draw_braces,
    draw_vehicles,
    section_keys,
    vehicle_members,
)

NEAR_THE_MIDDLE, NEAR_AN_END = (0.5, 0.4, 0.6, 0.3, 0.7, 0.45, 0.55, 0.35), (0.1, 0.15, 0.2, 0.3, 0.4)


@dataclass(frozen=True, eq=False)
class Hinges:
    joints: Array  # where every beam has a ball joint, or as good as
    ends: Array  # (m, 2): the other released ends; in a drawing, they pass torsion
    stiffened: Array  # members with such an end that passes no torsion in the model


def hinges_of(model: Model) -> Hinges:
    count, beams = len(model.joints), (model.kinds == Kind.BEAM)[:, None]

    def at_joints(ends: Array) -> Array:
        return np.bincount(model.members[ends & beams], minlength=count)

    restrained = model.fixed[:, 3:].any(axis=1) | model.rotational_springs.any(axis=1)
    for case in model.cases.values():
        restrained |= case.moments.any(axis=1)
    # One rigid end alone is as good as a ball joint, if nothing else turns the joint.
    rigid = at_joints(~model.released)
    hinged = (at_joints(model.ball_ends) > 0) & (at_joints(model.released & model.keeps_twist) == 0)
    hinged &= (rigid == 0) | ((rigid == 1) & ~restrained)
    ends = model.released & beams & ~hinged[model.members]
    twisting = (model.torsion > 0) & ~(hinged[model.members]).any(axis=1) & (model.normal is None)
    return Hinges(np.flatnonzero(hinged), ends, np.flatnonzero((ends & model.ball_ends).any(axis=1) & twisting))


def drafted(project: Project) -> Drawing:
    models, units = [structure.model for structure in project.structures], project.units
    drafter = Drafter(units.length, float(np.median([model.typical_length for model in models])) / 30)
    ups = {"XYZ"[model.up.argmax()] for model in models}
    stated = {"LENGTH": units.length, "FORCE": units.force, "UP": ups.pop() if len(ups) == 1 else None}
    if given := {key: value for key, value in stated.items() if value}:
        drafter.note(f"UNITS {pairs_text(given)}")
    for key, value in project.title.items():
        drafter.note(f"TITLE {key}={value}")
    taken: set[str] = set()
    drawn = []
    for index, structure in enumerate(project.structures, start=1):
        drawn.append((structure.model, _StructureDrafter(drafter, structure, units, taken).draw()))
        if structure.name != f"T{index}" or len(models) > 1 or structure.printed:
            drafter.block("MARK", structure.model.joints[0], "ANALYSIS", {"NAME": structure.name, **structure.printed})
    draw_vehicles(drafter, drawn, taken)
    for note in (*combination_notes(models), *design_note(models)):
        drafter.note(note)
    return drafter.finish()


def _values(keys: tuple[str, ...], vector: object) -> dict[str, str]:
    return {key: number(value) for key, value in zip(keys, np.asarray(vector).tolist(), strict=True) if value}


class _StructureDrafter:
    def __init__(self, drafter: Drafter, structure: Structure, units: Units, taken: set[str]) -> None:
        self.drafter, self.model, self.units, self._taken = drafter, structure.model, units, taken
        model, each = self.model, np.arange(len(structure.model.members))
        # The order in which a reader will number it, which also fixes each member's first end.
        plain = Network(model.joints, model.members, each, np.column_stack([each, each]), 0.002 * model.typical_length)
        self._read = read = plain.only(np.ones(len(each), bool))
        self._turned = np.zeros(len(each), bool)
        self._turned[read.line] = (read.joints[read.members[:, 0]] != model.joints[model.members[read.line, 0]]).any(
            axis=1
        )
        self._layers: dict[str, Array] = {}

    def draw(self) -> Layers:
        """Returns the layers that it made for members."""
        self._members()
        self._supports()
        self._hinges()
        draw_braces(self.drafter, self.model, self._layers)
        for name, case in self.model.cases.items():
            self._case(name, case, "LOAD-" + re.sub(r"[^\w-]", "_", name)[:100])
        self._names()
        for outline in self.model.outlines:
            self.drafter.space.add_polyline3d(outline.tolist(), close=True, dxfattribs=self.drafter.layer("PLATES"))
        return self._layers

    def _members(self) -> None:
        model = self.model
        columns = {field: getattr(model, field) for field in SECTION_FIELDS} | {
            "roll": np.where(self._turned, -model.roll, model.roll)
        }
        texts = (model.layers, model.section_names, model.grades)
        labels = [*(np.unique(names, return_inverse=True)[1] for names in texts if names), *vehicle_members(model)]
        labels += [np.isin(np.arange(len(model.members)), brace.members) for brace in braces_along(model)]
        details = detail_table(model)
        for members in equal_rows(np.column_stack([*labels, model.kinds, *columns.values(), details])):
            first = members[0]
            wanted = re.sub(r'[<>/\\":;?*|,=`\[\]]', "_", model.layers[first])[:200].strip()
            if (
                not wanted
                or is_result(wanted)
                or Vocabulary().is_note_layer(wanted)
                or (not model.has_sections and shape_in_layer_name(wanted))
                or wanted.upper() in ("0", "DIMS", "LEGEND", "PLATES", "DEFPOINTS")
            ):
                wanted = "MEMBERS"
            layer = free_name(wanted, self._taken, "-", str.upper)
            self._taken.add(layer.upper())
            self._layers[layer] = members
            ends = np.where(self._turned[members, None], model.members[members, ::-1], model.members[members])
            for start, end in model.joints[ends].tolist():
                self.drafter.member(layer, start, end)
            keys = section_keys(model, first, float(columns["roll"][first]), self.units) | detail_keys(details[first])
            self.drafter.note(f"SECTION LAYER={layer} {pairs_text(keys)}")

    def _supports(self) -> None:
        model, block = self.model, self.drafter.block
        axes = np.eye(3) if model.normal is None else model.plane_axes[:2]
        for joint in np.flatnonzero(model.supported):
            at, turns = model.joints[joint], model.fixed[joint, 3:]
            restrained = model.support_axes[joint][model.fixed[joint, :3]]
            acting = restrained[norm(restrained @ axes.T) > 1e-9]
            rank = np.linalg.matrix_rank(acting @ axes.T, 1e-9) if len(acting) else 0
            clamped = turns.all() or (model.normal is not None and turns[np.abs(model.normal) > 1e-9].all())
            fix = [f"R{axis}" for axis, is_fixed in zip("XYZ", turns, strict=True) if is_fixed]
            if rank == len(axes) and model.rotational_springs[joint].any():  # not a pin, so one block says it all
                fix = ["XYZ"[axis] for axis in np.flatnonzero(np.abs(axes).max(axis=0) > 1e-9)] + fix
            elif rank == len(axes):
                block("FIXED" if clamped else "PIN", at, "SUPPORTS")
                fix = [] if clamped else fix
            elif rank == 1 and abs(acting[0] @ model.up) > 1 - 1e-14 and not model.rotational_springs[joint].any():
                block("ROLLER", at, "SUPPORTS")
            elif rank == 1 and model.normal is not None and np.abs(acting[0]).max() < 1 - 1e-14:
                right, up = axes @ acting[0] * (1 if acting[0] @ model.up >= 0 else -1)
                angle = float(np.degrees(np.arctan2(-right, up)))
                if model.up[1] and model.normal[2]:  # in the XY plane, the block itself can be turned
                    block("ROLLER", at, "SUPPORTS", rotation=angle)
                else:
                    block("ROLLER", at, "SUPPORTS", {"ANGLE": number(angle)})
            else:
                fix = ["XYZ"[np.abs(direction).argmax()] for direction in (acting if rank else restrained)] + fix
            springs = _values(SPRINGS, model.springs[joint]) | _values(
                ROTATIONAL_SPRINGS, model.rotational_springs[joint]
            )
            if values := ({"FIX": " ".join(fix)} if fix else {}) | springs:
                block("SUPPORT", at, "SUPPORTS", values)

    def _hinges(self) -> None:
        hinges = hinges_of(self.model)
        for joint in hinges.joints:
            self.drafter.block("HINGE", self.model.joints[joint], "SUPPORTS")
        for member, end in np.argwhere(hinges.ends).tolist():
            self.drafter.block("RELEASE", self._on(member, [abs(end - part) for part in NEAR_AN_END]), "SUPPORTS")

    def _on(self, member: int, parts: Sequence[float] = NEAR_THE_MIDDLE) -> Array:
        """The first of these points along a member that no other member crosses."""
        start, end = self.model.joints[self.model.members[member]]
        places = [start + part * (end - start) for part in parts]
        reach = 5 * self._read.tolerance
        return next((at for at in places if (self._read.index.around(at, reach)[2] <= reach).sum() == 1), places[0])

    def _case(self, name: str, case: LoadCase, layer: str) -> None:
        model, drafter, named = self.model, self.drafter, {"CASE": name}
        table = np.hstack([case.forces, case.moments, case.movements])
        for joint in np.flatnonzero(table.any(axis=1)):
            values = _values((*FORCES, *MOMENTS, *MOVEMENTS), table[joint])
            drafter.block("LOAD", model.joints[joint], layer, named | values, _pointing(model, case.forces[joint]))
        for point in case.points:
            at = (
                model.joints[model.members[point.member, 0]]
                + model.runs[point.member] * point.at / model.lengths[point.member]
            )
            values = _values((*FORCES, *MOMENTS), (*point.force, *point.moment)) or {"FX": "0"}
            drafter.block("LOAD", at, layer, named | values, _pointing(model, np.array(point.force)))
        for member in np.flatnonzero((case.temperature != 0) | (case.misfit != 0)).tolist():
            values = _values(("DT", "MISFIT"), (case.temperature[member], case.misfit[member]))
            drafter.block("LINE-LOAD", self._on(member), layer, named | values)
        for line in case.lines:
            left = line.members
            even = line.w_end is None and not line.start and line.end is None and len(np.unique(left)) == len(left)
            for whole in (
                each for each, members in self._layers.items() if even and np.isin(members, line.members).all()
            ):
                drafter.note(f"LOAD CASE={name} LAYER={whole} {pairs_text(self._line_values(line, int(left[0])))}")
                left = np.setdiff1d(left, self._layers[whole])
            for member in left:
                drafter.block("LINE-LOAD", self._on(member), layer, named | self._line_values(line, member))
        if case.self_weight and f"weight {name}" not in self._taken:  # it acts on the whole drawing
            self._taken.add(f"weight {name}")
            drafter.note(f"LOAD CASE={name} SELFWEIGHT={number(case.self_weight)}")
        if case.is_empty:
            drafter.block("LOAD", model.joints[0], layer, named | {"FX": "0"})

    def _line_values(self, line: LineLoad, member: int) -> dict[str, str]:
        length = float(self.model.lengths[member])
        first, last, start, end = line.w, line.w_end or line.w, line.start, length if line.end is None else line.end
        if self._turned[member]:
            first, last, start, end = last, first, length - end, length - start
        values = _values(LINE_LOADS[:3], first) or {"WX": "0"}
        values |= {key: number(b) for key, a, b in zip(LINE_ENDS[:3], first, last, strict=True) if a != b}
        if start > 1e-12 * length:
            values["FROM"] = number(start)
        if end < length * (1 - 1e-12):
            values["TO"] = number(end)
        return values | ({"PROJECTED": "YES"} if line.projected else {})

    def _names(self) -> None:
        model, read = self.model, self._read
        order = KDTree(model.joints).query(read.joints)[1]
        for kind, things, names in (("JOINT", order, model.joint_names), ("MEMBER", read.line, model.member_names)):
            if [names[thing] for thing in things] != [str(k) for k in range(1, len(things) + 1)]:
                for thing in things:
                    at = model.joints[thing] if kind == "JOINT" else self._on(thing)
                    self.drafter.block(kind, at, "ANALYSIS", {"NAME": names[thing]})


def _pointing(model: Model, force: Array) -> float:
    """A load block is turned only for the eye."""
    return float(np.degrees(np.arctan2(force[0], -force[1]))) if force[:2].any() and not force[2] else 0.0
