"""The table of the largest results: each with its place, and the case that governs it."""

from collections.abc import Iterator

import numpy as np

from analysis import Model

from ..paper.notation import Notation
from ..paper.tables import Table
from ..selection import Envelope, Selection, first_largest
from ..wording import place_text
from ..wording.movement import without_sag
from .bending import beam_forces
from .schedule import GOVERNED


def largest_results(selection: Selection, notation: Notation) -> Table:
    model, forces, movement = selection.model, selection.for_forces, selection.for_movement
    rows = [[what, forces.title, *rest] for what, *rest in _largest(model, forces, notation)] if forces else []
    note = ""
    if movement and model.has_sections:
        travel, place, case = movement.movement
        where = place_text(model, place, notation).removeprefix("at ")
        rows.append(["Displacement", movement.title, notation.small(travel), where, case])
        if movement.title == "ULS":
            note = "There is no SLS combination, so the displacement is under ULS loads."
        if caveat := without_sag(selection.all_spans):
            note += f" The displacement is as analysed{caveat}."
    if forces and forces.title == "SLS":
        note += " There is no ULS combination, so the forces are under SLS loads."
    if not model.combinations:
        note += " Nothing is combined: each case acts alone, unfactored."
    note = note.strip()
    return Table("LARGEST RESULTS", ["Largest", "Envelope", "Value", "Where", GOVERNED], rows, (0, 1, 3, 4), note, "")


def _largest(model: Model, envelope: Envelope, notation: Notation) -> Iterator[list[str]]:
    members, axial, bearing = envelope.found.members, envelope.found.members["axial"], envelope.bearing
    kinds = [
        ("Tension", axial.greatest, axial.greatest_case, notation.force, False),
        ("Compression", -axial.least, axial.least_case, notation.force, False),
    ]
    for key, symbol, unit in beam_forces(model, notation):
        what = f"{key.partition('_')[0].capitalize()} {symbol}"
        kinds.append((what, np.abs(members[key].largest), members[key].largest_case, unit, False))
    kinds += [
        ("Upward reaction", bearing.greatest, bearing.greatest_case, notation.force, True),
        ("Uplift", -bearing.least, bearing.least_case, notation.force, True),
    ]
    for what, values, cases, unit, at_joint in kinds:
        if values.max() > 0:
            k = first_largest(np.maximum(values, 0.0))
            place = model.name_joints([k]) if at_joint else model.name_members([k])
            yield [what, unit(values[k]), place, envelope.names[cases[k]]]
