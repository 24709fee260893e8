"""Model JSON: the whole model, versioned. `model.schema.json` defines it."""

import json
from collections import Counter
from typing import Any

import numpy as np

from analysis import Kind, LineLoad, LoadCase, Model, PointLoad
from analysis.arrays import Array, norm
from analysis.model.loads import nothing
from analysis.model.model import SECTION_FIELDS

from ..messages import Log, refuse
from ..project import Project, Structure
from ..text_files import decode
from ..units import Units
from .json_design import design_from
from .json_jobs import job_fields, job_keys
from .json_text import given, readable
from .names import shown
from .sound import refuse_errors, sound_project

KIND, FORMAT = "dxf-bridge-model", 2  # format 2 only adds keys, so format 1 is read as it stands
HELD = ("X", "Y", "Z", "RX", "RY", "RZ")


def write(project: Project, log: Log) -> bytes:
    for structure in project.structures:
        model = structure.model
        if not model.has_sections and (model.yield_strength.any() or model.tensile_strength.any()):
            log.warn("not-held", f"{structure.name} has no sections, so its FY and FU were left out.")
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
    is_new = job_keys(model) or structure.printed or any(model.grades) or any(each.any() for each in numbers)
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
                fixed=[axis for axis, held in zip(HELD, model.fixed[j], strict=True) if held],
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
        **job_keys(model),
        "plates": [outline.tolist() for outline in model.outlines],
    }


def read(raw: bytes) -> Project:
    from .json_checks import require_sound

    text, assumed = decode(raw)
    page = f" It is not Unicode, and was read as {assumed}: save it as UTF-8." if assumed else ""
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise refuse("unreadable", shown(f"This is not valid JSON: {error}.{page}")) from None
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise refuse(
            "unreadable",
            f'This is not model JSON: it has no "kind": "{KIND}". A result file is not a model; convert makes one.',
        )
    if isinstance(data.get("format"), int | float) and data["format"] > FORMAT:
        raise refuse(
            "newer-format",
            f"This model has format version {data['format']}, newer than this program's {FORMAT}. Upgrade dxf-bridge.",
        )
    try:
        require_sound(data)
    except RecursionError:
        raise refuse("unreadable", "This is not model JSON: its lists are nested too deeply.") from None
    structures, log, units = [], Log(), Units(**data.get("units", {}))
    if assumed:
        log.add("info", "code-page", f"The model was read as {assumed}. If its names come out wrong, save it as UTF-8.")
    for each in data["structures"]:
        try:
            with np.errstate(all="ignore"):  # a number out of range is named afterwards
                structures.append(Structure(each["name"], _model(each, units), printed=each.get("mark", {})))
        except ValueError as error:
            log.error("bad-model", f"The model of {each['name']} is not sound: {error}.")
    refuse_errors(log)
    return sound_project(Project(tuple(structures), units, data.get("title", {}), tuple(log.messages)))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(result := dict(pairs)) < len(pairs):
        raise ValueError(f"key {Counter(key for key, _ in pairs).most_common(1)[0][0]} is given twice")
    return result


def _dense(index: dict[str, int], values: dict[str, Any], *width: int) -> Array:
    if not values:
        return nothing()  # which takes no memory, however many cases there are
    array = np.zeros((len(index), *width))
    for name, value in values.items():
        array[index[name]] = value
    return array


def _model(data: dict[str, Any], units: Units) -> Model:
    joints, members, sections = data["joints"], data["members"], data.get("sections", {})
    joint, member = ({each["id"]: k for k, each in enumerate(things)} for things in (joints, members))
    sized = bool(sections)
    if data["normal"] is not None and not norm(np.array(data["normal"], dtype=float)):
        raise ValueError("its normal has no length; a structure in space has null there")
    rows = [sections[m["section"]] if sized else {"area": 1.0, "modulus": 1.0} for m in members]
    rows = [{"shear_modulus": row["modulus"] / 2.6, **row} for row in rows]
    properties: dict[str, Any] = {field: [row.get(field, 0.0) for row in rows] for field in SECTION_FIELDS}
    cases = {
        name: LoadCase(
            **{key: _dense(joint, case.get(key, {}), 3) for key in ("forces", "moments", "movements")},
            **{key: _dense(member, case.get(key, {})) for key in ("temperature", "misfit")},
            self_weight=float(case.get("self_weight", 0.0)),
            lines=tuple(
                LineLoad(**line | {"members": [member[name] for name in line["members"]]})
                for line in case.get("lines", ())
            ),
            points=tuple(PointLoad(**point | {"member": member[point["member"]]}) for point in case.get("points", ())),
            remarks=tuple(case.get("remarks", ())),
        )
        for name, case in data.get("cases", {}).items()
    }
    grades = tuple(m.get("grade", "") for m in members)
    return Model(
        joints=np.array([j["at"] for j in joints], dtype=float),
        members=np.array([(joint[m["start"]], joint[m["end"]]) for m in members]),
        fixed=np.array([[axis in j.get("fixed", ()) for axis in HELD] for j in joints]),
        support_axes=np.array([j.get("axes", np.eye(3)) for j in joints], dtype=float),
        springs=np.array([j.get("springs", (0, 0, 0)) for j in joints], dtype=float),
        rotational_springs=np.array([j.get("rotational_springs", (0, 0, 0)) for j in joints], dtype=float),
        kinds=np.array([Kind[m.get("type", "bar").upper()] for m in members]),
        released=np.array([m.get("released", (False, False)) for m in members]),
        keeps_twist=np.array([m.get("keeps_twist", (False, False)) for m in members]),
        **properties,
        cases=cases,
        combinations={
            name: {case: float(factor) for case, factor in factors.items()}
            for name, factors in data.get("combinations", {}).items()
        },
        up=data["up"],
        normal=data["normal"],
        has_sections=sized,
        tolerance=float(data.get("tolerance", 0.0)),
        joint_names=tuple(joint),
        member_names=tuple(member),
        layers=tuple(m.get("layer", "MEMBERS") for m in members),
        section_names=tuple(m.get("section_name", "") for m in members),
        grades=grades if any(grades) else (),
        **job_fields(data, member, units.length),
        design=design_from(data["design"], joint, member, units) if "design" in data else None,
        outlines=tuple(np.array(outline, dtype=float) for outline in data.get("plates", ())),
    )
