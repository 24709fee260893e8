"""Reads model JSON."""

import json
from collections import Counter
from typing import Any

import numpy as np

from analysis import (
    Brace,
    Choice,
    Design,
    Detail,
    Kind,
    Limit,
    LineLoad,
    LoadCase,
    Model,
    PointLoad,
    Stability,
    Track,
    Vehicle,
)
from analysis.arrays import Array, norm
from analysis.design.codes import CODES
from analysis.model.loads import nothing
from analysis.model.model import SECTION_FIELDS
from analysis.model.units import GRAVITY, METRES

from ...messages import Log, refuse
from ...notes.kinds import GAMMAS
from ...project import Project, Structure
from ...text_files import decode
from ...units import Units
from ..validation import UNPRINTABLE, shown, validated
from .checks import require_valid
from .writer import DOFS, FORMAT, KIND


def read(raw: bytes) -> Project:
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
        require_valid(data)
    except RecursionError:
        raise refuse("unreadable", "This is not model JSON: its lists are nested too deeply.") from None
    structures, log, units = [], Log(), Units(**data.get("units", {}))
    if assumed:
        log.info("code-page", f"The model was read as {assumed}. If its names come out wrong, save it as UTF-8.")
    for each in data["structures"]:
        try:
            with np.errstate(all="ignore"):  # a number out of range is named afterwards
                structures.append(Structure(each["name"], _model(each, units), printed=each.get("mark", {})))
        except ValueError as error:
            log.error("bad-model", f"The model of {each['name']} is not valid: {error}.")
    return validated(Project(tuple(structures), units, title=data.get("title", {})), log)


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
        fixed=np.array([[axis in j.get("fixed", ()) for axis in DOFS] for j in joints]),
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
        vehicles={name: _vehicle(name, each, member) for name, each in data.get("vehicles", {}).items()},
        states=data.get("states", {}),
        limits=tuple(
            Limit(each["kind"], float(each.get("ratio", 0)), float(each.get("length", 0)), each.get("cases", ()))
            for each in data.get("limits", ())
        ),
        code=data.get("code", ""),
        generated=tuple(data.get("generated", ())),
        case_types=data.get("case_types", {}),
        stability=_stability(data.get("stability", {}), units.length),
        design=_design(data["design"], joint, member, units) if "design" in data else None,
        outlines=tuple(np.array(outline, dtype=float) for outline in data.get("plates", ())),
    )


def _stability(data: dict[str, Any], length: str | None) -> Stability:
    modes, mass = data.get("modes", 0), {case: float(factor) for case, factor in data.get("mass", {}).items()}
    if mass and not modes:
        raise ValueError('its mass is used only for natural frequencies; add "modes": 3, or leave the mass out')
    if modes and not length:
        raise ValueError('modes need gravity, and so a length unit, as in "units": {"length": "m"}')
    gravity = GRAVITY / METRES[length] if modes and length else 0.0
    return Stability(data.get("order", 1), data.get("buckling", 0), modes, mass, gravity)


def _vehicle(name: str, data: dict[str, Any], member: dict[str, int]) -> Vehicle:
    try:
        tracks = tuple(
            Track(
                **track
                | {"members": tuple(member[each] for each in track["members"]), "start": float(track.get("start", 0))}
            )
            for track in data["tracks"]
        )
        return Vehicle(tracks, data.get("axles", ()), data.get("gaps", ()), float(data.get("lane", 0)))
    except ValueError as error:
        raise ValueError(f"in vehicle {name}, {error}") from None


def _design(data: dict[str, Any], joint: dict[str, int], member: dict[str, int], units: Units) -> Design:
    """Raises `ValueError` if it makes no sense."""
    if not (units.length and units.force):
        raise ValueError('its design needs both units, as in "units": {"length": "m", "force": "kN"}')
    factors: dict[str, Any] = {key: float(data[key]) for key in map(str.lower, GAMMAS) if key in data}
    if foreign := [key for key in factors if key not in CODES[data["code"]].partial_factors]:
        raise ValueError(f"{foreign[0]} is a partial factor of EN 1993; {data['code']} has factors of its own")

    def members(each: dict[str, Any]) -> tuple[int, ...]:
        return tuple(member[name] for name in each.get("members", ()))

    details = tuple(Detail(**each | {"members": members(each)}) for each in data.get("details", ()))
    braces = tuple(
        Brace(**each | {"members": members(each), "joints": [joint[name] for name in each.get("joints", ())]})
        for each in data.get("braces", ())
    )
    choices = tuple(
        Choice(members(each), each["among"], UNPRINTABLE.sub(" ", each.get("picks") or _picks(each["members"])))
        for each in data.get("choices", ())
    )
    return Design(data["code"], units.length, units.force, details, braces, choices, **factors)


def _picks(names: list[str]) -> str:
    """With none, the chosen line would read as the section of every member."""
    return f"MEMBER={', '.join(names)}"
