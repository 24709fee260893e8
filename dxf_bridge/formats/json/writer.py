"""Writes model JSON, in the oldest format that holds the model."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from analysis import Kind, Model, Stability, Track
from analysis.arrays import Array
from analysis.design.codes import code_of
from analysis.model.model import SECTION_FIELDS, state_by_name

from ...messages import Message
from ...notes.kinds import DETAIL_FIELDS
from ...project import Project, Structure
from .text import given, readable

KIND, FORMAT = "dxf-bridge-model", 2  # format 2 only adds keys, so format 1 is read as it stands
DOFS = ("X", "Y", "Z", "RX", "RY", "RZ")


def left_out(project: Project) -> list[Message]:
    return [
        Message("warning", "not-held", f"{each.name} has no sections, so its FY and FU were left out.")
        for each in project.structures
        if not each.model.has_sections and (each.model.yield_strength.any() or each.model.tensile_strength.any())
    ]


def write(project: Project) -> bytes:
    data = {
        "kind": KIND,
        "format": max(map(_format_needed, project.structures), default=1),
        "units": {"length": project.units.length, "force": project.units.force},
        "title": dict(project.title),
        "structures": [_structure(structure) for structure in project.structures],
    }
    return (readable(data) + "\n").encode()


def _format_needed(structure: Structure) -> int:
    """The oldest that holds it, so that an older program can still read what uses nothing new."""
    model = structure.model
    numbers = (model.rotational_springs, model.yield_strength, model.tensile_strength)
    is_new = _format_2_keys(model) or structure.printed or any(model.grades) or any(each.any() for each in numbers)
    return 2 if is_new else 1


def _sparse(names: tuple[str, ...], values: Array) -> dict[str, Any]:
    return {names[k]: (values[k] + 0.0).tolist() for k in np.flatnonzero(values.reshape(len(names), -1).any(axis=1))}


def _structure(structure: Structure) -> dict[str, Any]:
    model = structure.model
    joints, members = model.joint_names, model.member_names
    table, which = np.unique(
        np.column_stack([getattr(model, field) for field in SECTION_FIELDS]), axis=0, return_inverse=True
    )
    sections = {
        f"S{k + 1}": given(**dict(zip(SECTION_FIELDS, row, strict=True))) for k, row in enumerate(table.tolist())
    }
    turned = (model.support_axes != np.eye(3)).any(axis=(1, 2))
    return {
        "name": structure.name,
        **given(mark=dict(structure.printed)),
        "up": model.up.tolist(),
        "normal": None if model.normal is None else model.normal.tolist(),
        "tolerance": model.tolerance,
        "joints": [
            {"id": joints[j], "at": model.joints[j].tolist()}
            | given(
                fixed=[axis for axis, is_fixed in zip(DOFS, model.fixed[j], strict=True) if is_fixed],
                axes=turned[j] and model.support_axes[j].tolist(),
                springs=model.springs[j].any() and model.springs[j].tolist(),
                rotational_springs=model.rotational_springs[j].any() and model.rotational_springs[j].tolist(),
            )
            for j in range(len(joints))
        ],
        "sections": sections if model.has_sections else {},
        "members": [
            {"id": members[m], "start": joints[start], "end": joints[end], "type": Kind(model.kinds[m]).name.lower()}
            | given(
                section=model.has_sections and f"S{which.ravel()[m] + 1}",
                section_name=model.section_names[m],
                grade=model.grades and model.grades[m],
                layer=model.layers[m],
                released=model.released[m].any() and model.released[m].tolist(),
                keeps_twist=model.keeps_twist[m].any() and model.keeps_twist[m].tolist(),
            )
            for m, (start, end) in enumerate(model.members.tolist())
        ],
        "cases": {
            name: given(
                **{key: _sparse(joints, getattr(case, key)) for key in ("forces", "moments", "movements")},
                **{key: _sparse(members, getattr(case, key)) for key in ("temperature", "misfit")},
                self_weight=case.self_weight,
                lines=[
                    {"members": [members[m] for m in line.members], "w": line.w}
                    | given(w_end=line.w_end, start=line.start, end=line.end, projected=line.projected)
                    for line in case.lines
                ],
                points=[
                    {"member": members[p.member], "at": p.at, "force": p.force, "moment": p.moment} for p in case.points
                ],
                remarks=case.remarks,
            )
            for name, case in model.cases.items()
        },
        "combinations": model.combinations,
        **_format_2_keys(model),
        "plates": [outline.tolist() for outline in model.outlines],
    }


def _format_2_keys(model: Model) -> dict[str, Any]:
    """Only those that the model uses."""
    names, cases = model.member_names, {*model.cases, *model.vehicles}
    return given(
        vehicles={
            name: given(axles=vehicle.axles, gaps=vehicle.gaps, lane=vehicle.lane)
            | {"tracks": [_track(track, names) for track in vehicle.tracks]}
            for name, vehicle in model.vehicles.items()
        },
        states={name: state for name, state in model.states.items() if state != state_by_name(name)},
        limits=[given(kind=each.kind, ratio=each.ratio, length=each.length, cases=each.cases) for each in model.limits],
        code=model.code,
        generated=model.generated,
        case_types={name: kind for name, kind in model.case_types.items() if name in cases},
        stability=_stability_keys(model.stability),
        design=_design_keys(model),
    )


def _stability_keys(stability: Stability) -> dict[str, Any]:
    """Gravity follows from the length unit."""
    order = {"order": stability.order} if stability.order != 1 else {}
    return order | given(buckling=stability.buckling, modes=stability.modes, mass=dict(stability.mass))


def _track(track: Track, names: tuple[str, ...]) -> dict[str, Any]:
    members = [names[member] for member in track.members]
    return given(members=members, at=track.at, stations=track.stations, start=track.start)


def _design_keys(model: Model) -> dict[str, Any]:
    """Its units are those of the file."""
    if (design := model.design) is None:
        return {}

    def named(members: Iterable[int]) -> list[str]:
        return [model.member_names[member] for member in members]

    keys = (*DETAIL_FIELDS.values(), "loaded_at_centre")
    details = [
        given(members=named(each.members), **{key: getattr(each, key) for key in keys})
        | ({} if each.connectors is None else {"connectors": each.connectors})
        for each in design.details
    ]
    braces = [
        given(members=named(each.members), spacing=each.spacing, at=each.at)
        | given(joints=[model.joint_names[joint] for joint in each.joints], both_flanges=each.both_flanges)
        for each in design.braces
    ]
    choices = [given(members=named(each.members), among=each.among, picks=each.picks) for each in design.choices]
    factors = {key: getattr(design, key) for key in code_of(design).partial_factors}
    return {"code": design.code, **factors, **given(details=details, braces=braces, choices=choices)}
