"""The schedules of members: with the forces that govern each, in each case, over an envelope, and by section."""

from typing import NamedTuple

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array, equal_rows, peak
from analysis.solution_warnings import euler_loads

from ..order import natural
from ..paper.notation import Notation, column_of, figure, short, signed_force
from ..paper.tables import Table
from ..precision import Precision, QuantityFormat
from ..selection import CASES, Envelope, Selection
from ..structure import SolvedStructure
from .bending import beam_forces
from .combinations import short_names
from .schedule import Column, envelope_schedule, governed, length_heading, member_names, schedule, scheduled_members

FEW_MEMBERS = 24  # whose sections are written out in a narrow schedule; more get a letter
LETTERS = "ABCDEFGHJKLM"


class _NotedColumns(NamedTuple):
    columns: list[Column]
    notes: list[str]


def section_name(model: Model, member: int) -> str:
    """With its grade."""
    name = (model.section_names and model.section_names[member]) or (model.layers and model.layers[member]) or ""
    grade = model.grades[member] if model.grades else ""
    return name if f" {grade.upper()} " in f" {name.upper()} " else f"{name} {grade}".strip()


def releases(model: Model) -> Array:
    """(m, 2): the beam ends that are released on their own, and not by a hinge at the whole joint."""
    return model.released & model.keeps_twist & (model.kinds == Kind.BEAM)[:, None]


def _description(model: Model, notation: Notation, members: Array, narrow: bool = True) -> _NotedColumns:
    """Each member's joints, section and length."""
    released = releases(model)[members]
    joints = [
        "–".join(model.joint_name(joint) + "°" * int(free) for joint, free in zip(*ends, strict=True))
        for ends in zip(model.members[members], released, strict=True)
    ]
    notes = ["° That end is released."] if released.any() else []
    heading, sections = "Section", [section_name(model, member) for member in members]
    distinct = sorted(dict.fromkeys(filter(None, sections)), key=natural)
    if narrow and len(members) > FEW_MEMBERS and len(distinct) <= len(LETTERS) and max(map(len, sections)) > 6:
        letters = dict(zip(distinct, LETTERS, strict=False))
        notes.insert(0, f"Sections: {'; '.join(f'{letter} = {name}' for name, letter in letters.items())}.")
        heading, sections = "Sec.", [letters.get(name, "") for name in sections]
    if (ties := model.kinds[members] == Kind.TENSION).any():
        sections = [f"{name} †".lstrip() if tie else name for name, tie in zip(sections, ties, strict=True)]
        notes.append("† Tension only.")
    lengths = Column(length_heading("L", notation), list(map(notation.dimension, model.lengths[members])))
    columns = [Column("Joints", joints, left=True), Column(heading, sections, left=True), lengths]
    return _NotedColumns([column for column in columns if any(column.cells)], notes)


def member_table(structure: SolvedStructure, with_bending: bool = True) -> Table:
    """One narrow schedule of every member, with the forces that govern it."""
    members = scheduled_members(structure)
    parts = [_description(structure.model, structure.notation, members), _axial(structure, members)]
    return _governing(structure, "MEMBERS", members, [*parts, _bending(structure, members)] if with_bending else parts)


def member_tables(structure: SolvedStructure) -> list[Table]:
    """With the bending members apart, where they would leave much of one table blank or make it too wide."""
    members = scheduled_members(structure)
    beams = members[structure.model.kinds[members] == Kind.BEAM]
    if len(beams) >= 0.4 * len(members) and (structure.model.normal is not None or len(beams) == len(members)):
        return [member_table(structure)]
    tables = [member_table(structure, with_bending=False)]
    if (bending := _bending(structure, beams)).columns:
        tables.append(_governing(structure, "BENDING MEMBERS", beams, [bending]))
    return tables


def _governing(structure: SolvedStructure, title: str, members: Array, parts: list[_NotedColumns]) -> Table:
    envelope = structure.selection.for_forces
    columns = [member_names(structure.model, members, "No."), *(column for part in parts for column in part.columns)]
    notes = [note for part in parts for note in part.notes] + structure.large_note
    if envelope and envelope.is_one_case:
        title += f", {envelope.names[0]}"
    elif envelope and not envelope.one_by_one():
        title += f": {envelope.heading.upper()}"
        notes += ["Each case acts alone, unfactored."] if envelope.title == CASES else []
        notes.append(short_names(structure).note)
    return schedule(title, columns, " ".join(filter(None, notes)), "Members")


def _axial(structure: SolvedStructure, members: Array) -> _NotedColumns:
    envelope, precision = structure.selection.for_forces, structure.precision
    if not envelope:
        return _NotedColumns([], [])
    heading = precision.force.unit.heading
    if cases := envelope.one_by_one():
        columns = [Column(heading(case.title), [_in_one_case(case, precision, m) for m in members]) for case in cases]
        return _NotedColumns(columns, ["T tension, C compression: the greatest along the member."])
    axial, names = envelope.found.members["axial"], short_names(structure).of(envelope)
    tension, *by = _by(heading("T"), precision.force, envelope.tension[members], axial.greatest_case[members], names)
    compression = _by(heading("C"), precision.force, -envelope.compression[members], axial.least_case[members], names)
    cells = [t or ("" if c else "0") for t, c in zip(tension.cells, compression[0].cells, strict=True)]
    columns = [tension._replace(cells=cells), *by, *compression]
    return _NotedColumns(columns, ["T and C are the greatest tension and compression."])


def _in_one_case(case: Envelope, precision: Precision, member: int) -> str:
    if case.solution[case.title].slack[member]:
        return "slack"
    sides = map(precision.axial, (case.tension[member], case.compression[member]))
    return " / ".join(text for text in sides if text != "0") or "0"


def _bending(structure: SolvedStructure, members: Array) -> _NotedColumns:
    """A plane structure has room for both signs of its moment. Anything else is the largest, with its sign."""
    model, envelope, precision = structure.model, structure.selection.for_forces, structure.precision
    if not envelope or not len(model.beams):
        return _NotedColumns([], [])
    cases, columns = envelope.one_by_one(), []
    moments_first = sorted(beam_forces(model, structure.notation), key=lambda force: force.symbol[0] != "M")
    for each in cases or [envelope]:
        names = short_names(structure).of(each)
        for key, symbol, unit in moments_first:
            bounds, show = each.found.members[key], precision.force if key.startswith("shear") else precision.moment
            sides = {"Mx" if key == "torque" else symbol: (bounds.largest, bounds.largest_case)}
            if symbol == "M":
                sides = {
                    "+M": (np.maximum(bounds.greatest, 0.0), bounds.greatest_case),
                    "-M": (np.minimum(bounds.least, 0.0), bounds.least_case),
                }
            for name, (values, by) in sides.items():
                heading = unit.heading(f"{each.title}\n{name}" if len(cases) > 1 else name)
                pair = _by(heading, show, values[members], by[members], names)
                columns += pair if any(pair[0].cells) else []
    signs = "+M has tension on the local -y side (sagging in a beam), and V is its slope"
    if model.normal is None:
        signs = "+Mz has tension on the local -y side and +My on the -z side; Mx is the torque"
    return _NotedColumns(columns, [f"Moments and shears are the largest along the member. {signs}."] if columns else [])


def _by(heading: str, show: QuantityFormat, values: Array, cases: Array, names: list[str]) -> list[Column]:
    """The values, blank where they round to nothing; and what governs each, if more than one thing could."""
    column = Column(heading, ["" if text == "0" else text for text in map(show, values.tolist())])
    return governed(column, cases, names, "By") if len(names) > 1 and any(column.cells) else [column]


def member_schedule(selection: Selection, notation: Notation, members: Array, note: str = "") -> Table:
    """With the axial force in each case, the stress and the Euler load."""
    model, solution = selection.model, selection.solution
    described, notes = _description(model, notation, members, narrow=False)
    columns, notes = [member_names(model, members), *described], [*notes, f"Forces are at mid-length.{note}"]
    if (released := releases(model)).any():
        joints = [", ".join(map(model.joint_name, model.members[m][released[m]])) for m in members]
        columns.append(Column("Released\nat joint", joints))
    for name in selection.own:
        result, largest = solution[name], peak(solution[name].axial)
        cells = ["slack" if result.slack[m] else signed_force(result.axial[m], largest) for m in members]
        columns.append(Column(notation.force.heading(name), cells))
    if model.has_sections and (envelope := selection.for_forces):
        force = np.where(envelope.tension >= -envelope.compression, envelope.tension, envelope.compression)
        stress = force / model.area * notation.stress.factor
        largest = peak(stress)
        columns.append(Column(notation.stress.heading("Stress"), [signed_force(s, largest) for s in stress[members]]))
        scope = f" of the {envelope.title} combinations" if model.combinations else ""
        notes.append(f"Stress is the largest N/A{scope}{', without bending' if len(model.beams) else ''}.")
    if (euler := np.where(model.kinds == Kind.BAR, euler_loads(solution), 0.0)).any():
        columns.append(Column(notation.force.heading("Euler load"), [figure(n) if n else "" for n in euler[members]]))
        notes.append(
            "The Euler load is π²EI/L² between joints, with the least I given; a bar's I serves for nothing else."
        )
    return schedule("MEMBER SCHEDULE", columns, " ".join(notes))


def axial_envelope(envelope: Envelope, notation: Notation, members: Array) -> Table:
    model, axial = envelope.solution.model, envelope.found.members["axial"]
    tension, compression = envelope.tension, -envelope.compression
    columns, show = [member_names(model, members)], column_of([tension, compression])
    for heading, values, cases in (("Max T", tension, axial.greatest_case), ("Max C", compression, axial.least_case)):
        column = Column(notation.force.heading(heading), [show(value) if value else "" for value in values[members]])
        columns += governed(column, cases[members], envelope.names)
    unloaded = np.where(model.kinds == Kind.BEAM, "no axial force", "zero force")
    remarks = np.where(envelope.reverses, "REVERSES", np.where(tension + compression > 0, "", unloaded))
    return envelope_schedule(envelope, "AXIAL FORCE", [*columns, Column("Note", remarks[members].tolist(), left=True)])


def take_off(model: Model, notation: Notation) -> Table:
    """A row for each section, and one for the total."""
    names = np.unique([section_name(model, m) for m in range(len(model.members))], return_inverse=True)[1]
    stiffness = [model.area, model.modulus, model.inertia_z, model.inertia_y]
    groups = list(
        equal_rows(np.column_stack([names, model.kinds, *stiffness, model.unit_weight, model.yield_strength]))
    )
    firsts, with_total = [group[0] for group in groups], [*groups, np.arange(len(model.members))]
    inertias = {"Iz": model.inertia_z, "Iy": model.inertia_y}
    inertias = {"I": model.inertia_z} if np.array_equal(model.inertia_y, model.inertia_z) else inertias
    given = (
        [("A", model.area, notation.section(2)), ("E", model.modulus, notation.stress)] if model.has_sections else []
    )
    given += [(name, values, notation.section(4)) for name, values in {**inertias, "J": model.torsion}.items()]
    given.append(("fy", model.yield_strength, notation.stress))
    columns = [
        Column("Section", [*(section_name(model, m) for m in firsts), "Total"], left=True),
        Column("Type", [*(Kind(model.kinds[m]).name.lower() for m in firsts), ""], left=True),
    ]
    for name, values, unit in given:
        cells = [short(value * unit.factor) if value else "" for value in values[firsts]]
        columns += [Column(unit.heading(name), [*cells, ""])] if values.any() else []
    length = column_of(model.lengths.sum(), notation.large.factor)
    columns.append(Column("No.", [str(len(group)) for group in with_total]))
    columns.append(Column(notation.large.heading("Length"), [length(model.lengths[each].sum()) for each in with_total]))
    if (weights := model.unit_weight * model.area * model.lengths * notation.weight.factor).any():
        weight = column_of(weights.sum())
        cells = [weight(weights[group].sum()) if model.unit_weight[group[0]] else "no density" for group in groups]
        total = weight(weights.sum()) if model.unit_weight.all() else ""
        columns.append(Column(notation.weight.heading("Weight"), [*cells, total]))
    return schedule("SECTIONS AND TAKE-OFF", columns, "Lengths are between joint centres; connections are not counted.")
