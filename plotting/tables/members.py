"""The schedules of member forces: by case, and along bending members."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis import Kind, Model, Solution
from analysis.arrays import Array, peak
from analysis.results.cautions import euler_loads

from ..paper.notation import Notation, Unit, figure, signed_force
from ..paper.tables import Table
from ..selection import Selection


def section_name(model: Model, member: int) -> str:
    """With its grade."""
    name = (model.section_names and model.section_names[member]) or (model.layers and model.layers[member]) or ""
    grade = model.grades[member] if model.grades else ""
    return name if f" {grade.upper()} " in f" {name.upper()} " else f"{name} {grade}".strip()


def releases(model: Model) -> Array:
    """(m, 2): the beam ends that are released on their own, and not by a hinge at the whole joint."""
    return model.released & model.keeps_twist & (model.kinds == Kind.BEAM)[:, None]


def member_schedule(selection: Selection, notation: Notation, members: Array, note: str) -> Table:
    model, solution = selection.model, selection.solution
    euler = np.where(model.kinds == Kind.BAR, euler_loads(solution), 0.0)
    headings = ["Member", "From", "To", "Section", "Length" if notation.imperial else notation.length.heading("Length")]
    columns = [
        [model.member_name(m) for m in members],
        *([model.joint_name(joint) for joint in end] for end in model.members[members].T),
        [section_name(model, m) for m in members],
        [notation.dimension(length) for length in model.lengths[members]],
    ]
    if (released := releases(model)).any():
        headings.append("Released\nat joint")
        columns.append([", ".join(map(model.joint_name, model.members[m][released[m]])) for m in members])
    for name in selection.own:
        result = solution[name]
        largest = peak(result.axial)
        headings.append(notation.force.heading(name))
        columns.append(["slack" if result.slack[m] else signed_force(result.axial[m], largest) for m in members])
    if model.has_sections and (envelope := selection.for_forces):
        stress = (
            np.where(envelope.tension >= -envelope.compression, envelope.tension, envelope.compression)
            / model.area
            * notation.stress.factor
        )
        headings.append(notation.stress.heading("Stress"))
        columns.append([signed_force(value, peak(stress)) for value in stress[members]])
        note += " Stress is the largest N/A"
        if model.combinations:
            note += f" of the {envelope.title} combinations"
        note += ", without bending." if len(model.beams) else "."
    if euler.any():
        headings.append(notation.force.heading("Euler load"))
        columns.append([figure(value) if value else "" for value in euler[members]])
        note += " The Euler load is π²EI/L² between joints, with the least I given; a bar's I serves for nothing else."
    return Table(
        "MEMBER SCHEDULE", headings, list(zip(*columns, strict=True)), (0, 3), f"Forces are at mid-length.{note}"
    )


def beam_forces(model: Model, notation: Notation) -> list[tuple[str, str, Unit]]:
    """The key, symbol and unit of each force that a beam can carry; axial force first."""
    force, moment = notation.force, notation.moment
    if model.normal is not None:
        return [("axial", "N", force), ("shear_y", "V", force), ("moment_z", "M", moment)]
    return [
        ("axial", "N", force),
        ("shear_y", "Vy", force),
        ("shear_z", "Vz", force),
        ("torque", "T", moment),
        ("moment_y", "My", moment),
        ("moment_z", "Mz", moment),
    ]


def bending_schedules(solution: Solution, names: Sequence[str], notation: Notation, members: Array) -> Iterator[Table]:
    model = solution.model
    beams, kinds = np.flatnonzero(np.isin(model.beams, members)), beam_forces(model, notation)
    moves = [("deflection", "Movement", notation.small), ("sag", "From chord", notation.small)]
    ends, peaks = [], []
    for name in names:
        result = solution[name]
        sizes = {
            unit: max(peak(result.extremes[key].value) for key, _, other in kinds + moves if other is unit)
            for _, _, unit in kinds + moves
        }
        for beam in beams:
            member = model.beams[beam]
            for joint, station in zip(model.members[member], (0, -1), strict=True):
                values = [
                    figure(getattr(result.diagrams, key)[beam, station] * unit.factor, sizes[unit] * unit.factor)
                    for key, _, unit in kinds
                ]
                ends.append([name, model.member_name(member), model.joint_name(joint), *values])
            peaks.append([name, model.member_name(member)])
            for key, _, unit in kinds + moves:
                value = figure(result.extremes[key].value[beam] * unit.factor, sizes[unit] * unit.factor)
                peaks[-1] += [value, "" if value == "0" else notation.dimension(result.extremes[key].at[beam])]
    signs = (
        "In local axes: N is positive in tension, M with tension on the -y side (My: the -z side), "
        "and V is the slope of M."
    )
    yield Table(
        "END FORCES OF BENDING MEMBERS",
        ["Case", "Member", "At joint", *(unit.heading(s) for _, s, unit in kinds)],
        ends,
        (0, 1),
        signs,
        keys=3,
        paired=True,
    )
    headings = [
        heading
        for _, symbol, unit in kinds + moves
        for heading in (unit.heading(symbol), "at" if notation.imperial else notation.length.heading("at"))
    ]
    note = "Positions are from the member's first joint. From chord is the deflection from the line between its ends."
    yield Table("LARGEST VALUES ALONG BENDING MEMBERS", ["Case", "Member", *headings], peaks, (0, 1), note, keys=2)
