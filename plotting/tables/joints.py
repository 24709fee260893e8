"""The schedules of joints and their displacements: in each case, and over an envelope."""

from collections.abc import Sequence

import numpy as np

from analysis import Solution
from analysis.arrays import Array, peak

from ..paper.notation import Notation, Unit, column_of, short
from ..paper.tables import Table
from ..selection import Envelope
from ..structure import dof_axes
from .schedule import Column, envelope_schedule, joint_names, range_columns, schedule

DOFS = np.array(["X", "Y", "Z", "RX", "RY", "RZ"])


def joint_schedule(solution: Solution, names: Sequence[str], notation: Notation, joints: Array) -> Table:
    model = solution.model
    translations, rotations = dof_axes(model)
    decimals = {"mm": 0, "cm": 1, "in": 2}.get(notation.length_name, 3) + (3 if model.size < 1 else 0)
    columns = [joint_names(model, joints)]
    for k in translations:
        coordinates = [f"{round(x, decimals) + 0.0:.{decimals}f}" for x in model.joints[joints, k]]
        columns.append(Column(notation.length.heading("XYZ"[k]), coordinates))
    if model.supported[joints].any() and model.normal is None:
        columns.append(Column("Restraints", [" ".join(DOFS[model.fixed[j]]) for j in joints]))
    if (springs := model.rotational_springs[joints] * notation.rotational_spring.factor).any():
        columns.append(Column(notation.rotational_spring.heading("Rotational springs"), list(map(_springs, springs))))
    for name in names if model.has_sections else ():
        for symbol, values, axes, unit in (
            ("u", solution[name].translations, translations, notation.small),
            ("r", solution[name].rotations, rotations, Unit("mrad", 1000)),
        ):
            show = column_of(values, unit.factor)
            columns += [
                Column(f"{name}\n{symbol}{'xyz'[k]} {unit.name}".rstrip(), list(map(show, values[joints, k])))
                for k in axes
            ]
    return schedule("JOINTS AND DISPLACEMENTS" if model.has_sections and names else "JOINTS", columns)


def _springs(stiffness: Array) -> str:
    return ", ".join(f"KR{'XYZ'[k]} {short(stiffness[k])}" for k in np.flatnonzero(stiffness))


def displacement_envelope(envelope: Envelope, notation: Notation, joints: Array) -> Table:
    model, bounds = envelope.solution.model, envelope.found.displacements
    columns, size = [joint_names(model, joints)], peak(bounds.largest[:, :3])
    for k in dof_axes(model)[0]:
        columns += range_columns(envelope, bounds, (joints, k), f"u{'xyz'[k]}", notation.small, size)
    note = "In world axes." + (" A beam may move further between its joints." if len(model.beams) else "")
    return envelope_schedule(envelope, "DISPLACEMENTS", columns, note)
