"""The schedules of reactions: in each case, and over an envelope."""

from collections.abc import Sequence

import numpy as np

from analysis import Model
from analysis.arrays import Array, norm, peak

from ..paper.notation import Notation, Unit, column_of
from ..paper.tables import Table
from ..selection import Envelope
from ..structure import SolvedStructure, dof_axes
from .schedule import Column, envelope_schedule, governed, joint_names


def reaction_schedule(structure: SolvedStructure, names: Sequence[str]) -> Table:
    model, notation, most, rows = structure.model, structure.notation, structure.most_supports, []
    translations, rotations = dof_axes(model)
    for name in names:
        result = structure.solution[name]
        forces, moments = result.support_forces, result.support_moments
        force, moment = column_of(forces, least=1e-3 * peak(result.axial)), column_of(moments, notation.moment.factor)
        for joint in _supports(model, forces, most):
            values = [*map(force, forces[joint, translations]), *map(moment, moments[joint, rotations])]
            uplift = forces[joint] @ model.up < -1e-7 * peak(forces)
            rows.append([name, model.joint_name(joint), *values, "UPLIFT" if uplift else ""])
        for what, total in (("Sum", result.resisted), ("Applied", result.applied)):
            rows.append([name, what, *map(force, total[translations]), *[""] * len(rotations), ""])
    headings = ["Case", "Joint", *(unit.heading(symbol) for symbol, unit in _components(model, notation).values())]
    note = "In world axes."
    if most and model.supported.sum() > most:
        note += f" Only the {most} largest of each case are listed."
    return Table("REACTIONS", [*headings, "Note"], rows, (0, 1, len(headings)), note, keys=2)


def reaction_envelope(structure: SolvedStructure, envelope: Envelope) -> Table:
    """A row for each component at each support."""
    model, notation, most, bounds = (
        structure.model,
        structure.notation,
        structure.most_supports,
        envelope.found.reactions,
    )
    largest, components = bounds.largest, _components(model, notation)
    rows = [
        (joint, dof) for joint in _supports(model, largest[:, :3], most) for dof in components if largest[joint, dof]
    ]
    joints, dofs = np.array(rows, int).reshape(-1, 2).T
    force, moment = column_of(largest[:, :3]), column_of(largest[:, 3:], notation.moment.factor)
    labels = {dof: f"{symbol} {unit.name}".rstrip() for dof, (symbol, unit) in components.items()}
    columns = [joint_names(model, joints), Column("Reaction", [labels[dof] for dof in dofs], left=True)]
    for heading, values, cases in (
        ("Least", bounds.least, bounds.least_case),
        ("Greatest", bounds.greatest, bounds.greatest_case),
    ):
        cells = [(force if dof < 3 else moment)(values[joint, dof]) for joint, dof in rows]
        columns += governed(Column(heading, cells), cases[joints, dofs], envelope.names, nil="0")
    lifts = [dof < 3 and abs(model.up[dof]) > 0.5 and envelope.bearing.least[joint] < 0 for joint, dof in rows]
    columns.append(Column("Note", ["UPLIFT" if each else "" for each in lifts], left=True))
    note = "Those not listed are zero."
    if most and model.supported.sum() > most:
        note = f"Only the {most} most loaded supports are listed."
    return envelope_schedule(envelope, "REACTIONS", columns, f"In world axes. {note}", keys=2)


def _supports(model: Model, forces: Array, most: int | None) -> list[int]:
    """The most loaded, in the order of the joints."""
    joints = np.flatnonzero(model.supported)
    return sorted(joints[np.argsort(-np.round(norm(forces[joints]), 9), kind="stable")[:most]].tolist())


def _components(model: Model, notation: Notation) -> dict[int, tuple[str, Unit]]:
    """The symbol and unit of the reaction at each DOF that the structure has."""
    translations, rotations = dof_axes(model)
    forces = {k: (f"F{'xyz'[k]}", notation.force) for k in translations}
    return forces | {3 + k: (f"M{'xyz'[k]}", notation.moment) for k in rotations}
