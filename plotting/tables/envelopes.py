"""The schedules of an envelope, each value with the case that governs it; and the largest results in brief."""

from collections.abc import Iterator

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array, norm, peak
from analysis.results.bounds import Bounds

from ..paper.notation import Notation, Unit, column_of
from ..paper.tables import Table
from ..selection import CASES, Enveloped, Selection, first_largest
from .joints import world_columns
from .members import beam_forces
from .notes import where

GOVERNED = "Governed by"


def _table(
    envelope: Enveloped, what: str, headings: list[str], rows: list[list[str]], note: str, keys: int = 1
) -> Table:
    plain = envelope.title == CASES
    left = [k for k, heading in enumerate(headings) if k < keys or heading in (GOVERNED, "Note")]
    title, subject = ("ENVELOPE", "Envelope") if plain else (f"{envelope.title} ENVELOPE", f"{envelope.title} envelope")
    if envelope.title in envelope.solution.model.vehicles:  # nothing else could govern
        kept = [k for k, heading in enumerate(headings) if heading != GOVERNED]
        left = [place for place, k in enumerate(kept) if k in left]
        headings, rows = [headings[k] for k in kept], [[row[k] for k in kept] for row in rows]
    return Table(f"{title}: {what}", headings, rows, left, f"{envelope.scope} {note}".strip(), subject, keys)


def axial_schedule(envelope: Enveloped, notation: Notation, members: Array) -> Table:
    model, axial = envelope.solution.model, envelope.found.members["axial"]
    tension, compression, reverses = envelope.tension, envelope.compression, envelope.reverses
    none = np.where(model.kinds == Kind.BEAM, "no axial force", "zero force").tolist()
    show = column_of([tension, compression])
    rows = [
        [
            model.member_name(m),
            *((show(tension[m]), envelope.names[axial.greatest_case[m]]) if tension[m] else ("", "")),
            *((show(-compression[m]), envelope.names[axial.least_case[m]]) if compression[m] else ("", "")),
            "REVERSES" if reverses[m] else "" if tension[m] or compression[m] else none[m],
        ]
        for m in members
    ]
    headings = ["Member", notation.force.heading("Max T"), GOVERNED, notation.force.heading("Max C"), GOVERNED, "Note"]
    return _table(envelope, "AXIAL FORCE", headings, rows, "")


def _range(envelope: Enveloped, bounds: Bounds, index: int | tuple[int, int], unit: Unit, size: float) -> list[str]:
    show, cells = column_of(size, unit.factor), []
    for values, cases in ((bounds.least, bounds.least_case), (bounds.greatest, bounds.greatest_case)):
        text = show(values[index])
        cells += [text, "" if text == "0" else envelope.names[cases[index]]]
    return cells


def _range_headings(symbol: str, unit: Unit) -> list[str]:
    return [unit.heading(f"Min {symbol}"), GOVERNED, unit.heading(f"Max {symbol}"), GOVERNED]


def bending_schedule(envelope: Enveloped, notation: Notation, members: Array) -> Table:
    model, found = envelope.solution.model, envelope.found.members
    kinds = [kind for kind in beam_forces(model, notation)[1:] if found[kind[0]].largest.any()]
    sizes = {unit: max(peak(found[key].largest) for key, _, other in kinds if other is unit) for _, _, unit in kinds}
    rows = [
        [
            model.member_name(m),
            *(cell for key, _, unit in kinds for cell in _range(envelope, found[key], m, unit, sizes[unit])),
        ]
        for m in (np.intersect1d(model.beams, members).tolist() if kinds else ())
    ]
    headings = ["Member", *(heading for _, symbol, unit in kinds for heading in _range_headings(symbol, unit))]
    note = "Anywhere along the member, in local axes: M is positive with tension on the -y side (My: the -z side)."
    return _table(envelope, "BENDING MEMBERS", headings, rows, note)


def reaction_ranges(envelope: Enveloped, notation: Notation, most: int | None = None) -> Table:
    model, bounds = envelope.solution.model, envelope.found.reactions
    largest, (moves, turns) = bounds.largest, world_columns(model)
    joints = np.flatnonzero(model.supported)
    joints = np.sort(joints[np.argsort(-np.round(norm(largest[joints, :3]), 9), kind="stable")[:most]])
    columns = [(k, f"F{'xyz'[k]}", notation.force, peak(largest[:, :3])) for k in moves]
    columns += [(3 + k, f"M{'xyz'[k]}", notation.moment, peak(largest[:, 3:])) for k in turns]
    rows = [
        [
            model.joint_name(joint),
            f"{symbol} {unit.name}".rstrip(),
            *_range(envelope, bounds, (joint, k), unit, size),
            "UPLIFT" if k < 3 and abs(model.up[k]) > 0.5 and envelope.bearing.least[joint] < 0 else "",
        ]
        for joint in joints.tolist()
        for k, symbol, unit, size in columns
        if largest[joint, k]
    ]
    note = "In world axes. Those not listed are zero."
    if most and model.supported.sum() > most:
        note = f"In world axes. Only the {most} most loaded supports are listed."
    headings = ["Joint", "Reaction", "Least", GOVERNED, "Greatest", GOVERNED, "Note"]
    return _table(envelope, "REACTIONS", headings, rows, note, keys=2)


def displacement_ranges(envelope: Enveloped, notation: Notation, joints: Array) -> Table:
    model, bounds = envelope.solution.model, envelope.found.displacements
    moves, size = world_columns(model)[0], peak(bounds.largest[:, :3])
    rows = [
        [model.joint_name(j), *(cell for k in moves for cell in _range(envelope, bounds, (j, k), notation.small, size))]
        for j in joints.tolist()
    ]
    headings = ["Joint", *(heading for k in moves for heading in _range_headings(f"u{'xyz'[k]}", notation.small))]
    note = "In world axes." + (" A beam may move further between its joints." if len(model.beams) else "")
    return _table(envelope, "DISPLACEMENTS", headings, rows, note)


def in_brief(selection: Selection, notation: Notation) -> Table:
    model, forces, movement = selection.model, selection.for_forces, selection.for_movement
    rows = [[what, forces.title, *rest] for what, *rest in _largest(model, forces, notation)] if forces else []
    note = ""
    if movement and model.has_sections:
        travel, place, case = movement.movement
        rows.append(["Movement", movement.title, notation.small(travel), where(model, place).removeprefix("at "), case])
        if movement.title == "ULS":
            note = "There is no SLS combination, so the movement is under ULS loads."
    if forces and forces.title == "SLS":
        note = "There is no ULS combination, so the forces are under SLS loads."
    if not model.combinations:
        note = "Nothing is combined: each case acts alone, unfactored."
    return Table("LARGEST RESULTS", ["Largest", "Envelope", "Value", "Where", GOVERNED], rows, (0, 1, 3, 4), note, "")


def _largest(model: Model, envelope: Enveloped, notation: Notation) -> Iterator[list[str]]:
    members, axial, bearing = envelope.found.members, envelope.found.members["axial"], envelope.bearing
    kinds = [
        ("Tension", axial.greatest, axial.greatest_case, notation.force, False),
        ("Compression", -axial.least, axial.least_case, notation.force, False),
    ]
    for key, symbol, unit in beam_forces(model, notation)[1:]:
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
