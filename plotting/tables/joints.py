"""The schedules of reactions, and of joints with their displacements."""

from collections.abc import Sequence

import numpy as np

from analysis import Model, Solution
from analysis.arrays import Array, norm, peak

from ..paper.notation import Notation, Unit, column_of, short
from ..paper.tables import Table


def world_columns(model: Model) -> tuple[list[int], list[int]]:
    """The world axes along which a structure can move, and about which it can turn."""
    turns = len(model.beams) or any(case.moments.any() for case in model.cases.values())
    if model.normal is None:
        return [0, 1, 2], [0, 1, 2] if turns else []
    return np.flatnonzero(np.abs(model.normal) < 1 - 1e-9).tolist(), np.flatnonzero(
        np.abs(model.normal) > 1e-9
    ).tolist() if turns else []


def reaction_schedule(solution: Solution, names: Sequence[str], notation: Notation, most: int | None = None) -> Table:
    model, rows = solution.model, []
    moves, turns = world_columns(model)
    for name in names:
        result = solution[name]
        force = column_of(result.support_forces, least=1e-3 * peak(result.axial))
        moment = column_of(result.support_moments, notation.moment.factor)
        joints = np.flatnonzero(model.supported)
        joints = np.sort(joints[np.argsort(-np.round(norm(result.support_forces[joints]), 9), kind="stable")[:most]])
        for joint in joints:
            uplift = result.support_forces[joint] @ model.up < -1e-7 * peak(result.support_forces)
            values = [
                *map(force, result.support_forces[joint, moves]),
                *map(moment, result.support_moments[joint, turns]),
            ]
            rows.append([name, model.joint_name(joint), *values, "UPLIFT" if uplift else ""])
        rows += [
            [name, what, *map(force, total[moves]), *[""] * len(turns), ""]
            for what, total in (("Sum", result.resisted), ("Applied", result.applied))
        ]
    headings = [
        *(notation.force.heading(f"F{'xyz'[k]}") for k in moves),
        *(notation.moment.heading(f"M{'xyz'[k]}") for k in turns),
    ]
    note = "In world axes."
    if most and model.supported.sum() > most:
        note += f" Only the {most} largest of each case are listed."
    return Table("REACTIONS", ["Case", "Joint", *headings, "Note"], rows, (0, 1, len(headings) + 2), note, keys=2)


def _springs(stiffness: Array) -> str:
    return ", ".join(f"KR{'XYZ'[k]} {short(stiffness[k])}" for k in np.flatnonzero(stiffness))


def joint_schedule(solution: Solution, names: Sequence[str], notation: Notation, joints: Array) -> Table:
    model = solution.model
    moves, turns = world_columns(model)
    decimals = {"mm": 0, "cm": 1, "in": 2}.get(notation.length_name, 3) + (3 if model.size < 1 else 0)
    headings = ["Joint", *(notation.length.heading("XYZ"[k]) for k in moves)]
    columns = [
        [model.joint_name(j) for j in joints],
        *([f"{round(x, decimals) + 0.0:.{decimals}f}" for x in model.joints[joints, k]] for k in moves),
    ]
    if model.supported[joints].any() and model.normal is None:
        headings.append("Held")
        columns.append([" ".join(np.array(["X", "Y", "Z", "RX", "RY", "RZ"])[model.fixed[j]]) for j in joints])
    if model.rotational_springs[joints].any():
        headings.append(notation.rotational_spring.heading("Rotational springs"))
        columns.append([_springs(model.rotational_springs[j] * notation.rotational_spring.factor) for j in joints])
    for name in names if model.has_sections else ():
        result = solution[name]
        for symbol, values, axes, unit in (
            ("u", result.translations, moves, notation.small),
            ("r", result.rotations, turns, Unit("mrad", 1000)),
        ):
            show = column_of(values, unit.factor)
            headings += [f"{name}\n{symbol}{'xyz'[k]} {unit.name}".rstrip() for k in axes]
            columns += [list(map(show, values[joints, k])) for k in axes]
    return Table(
        "JOINTS AND DISPLACEMENTS" if model.has_sections and names else "JOINTS",
        headings,
        list(zip(*columns, strict=True)),
    )
