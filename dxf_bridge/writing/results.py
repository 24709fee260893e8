"""The JSON result file."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from math import isfinite
from typing import Any

import numpy as np

from analysis import CaseResult, Kind, Model, Solution
from analysis.arrays import Array
from analysis.design.status import Status
from analysis.recovery.envelopes import Envelopes, MinMax
from analysis.recovery.segments import MEMBER_FORCES
from analysis.results.design import MemberVerdict
from analysis.results.modes import ModeShape
from analysis.results.tables import LENGTHS
from analysis.results.workings import Girder
from analysis.serviceability.limits import LimitCheck, worst_check
from plotting.wording.stability import lowest_buckling

from ..formats.json.text import readable
from ..messages import Message
from ..project import Result, Structure
from ..version import PROGRAM

FORMAT = 1
HUGE = 1e9  # stands for a ratio or a length with no bound, since JSON has no infinity


def result_json(run: Result) -> bytes:
    data = {
        "format": FORMAT,
        "program": PROGRAM,
        "source": {"name": run.source.name, "sha256": run.checksum or None},
        "status": run.status,
        "method": run.method,
        "units": {"length": run.units.length, "force": run.units.force},
        "title": dict(run.project.title),
        "messages": [_message(message) for message in run.messages],
        "structures": [_structure(structure) for structure in run.structures],
    }
    small = sum(len(structure.model.members) for structure in run.structures) <= 2000
    return ((readable(data) if small else json.dumps(data, allow_nan=False)) + "\n").encode()


def _message(message: Message) -> dict[str, Any]:
    return {key: getattr(message, key) for key in ("level", "code", "text", "at", "handles", "structures")}


def _listed(values: Array) -> Any:
    return (values + 0.0).tolist()  # no negative zeros


def _named(names: Sequence[str], values: Array, chosen: Array | None = None) -> dict[str, Any]:
    if chosen is not None:
        names, values = [names[index] for index in chosen], values[chosen]
    return dict(zip(names, _listed(values), strict=True))


def _structure(structure: Structure) -> dict[str, Any]:
    model, solution, status = structure.model, structure.solution, structure.checks
    joints, members = model.joint_names, model.member_names
    kinds = {kind: kind.name.lower() for kind in Kind}
    sections = model.section_names or ("",) * len(members)
    data: dict[str, Any] = {
        "name": structure.name,
        "mark": dict(structure.printed),
        "status": structure.status,
        "overall": {"status": status.overall, "parts": dict(status.parts)},
        "kind": model.kind,
        "redundants": structure.redundants,
        "mechanisms": structure.mechanisms,
        "size": _listed(structure.extent),
        "up": _listed(model.up),
        "joints": [{"id": name, "at": at} for name, at in zip(joints, _listed(model.joints), strict=True)],
        "members": [
            {"id": name, "start": joints[a], "end": joints[b], "layer": layer, "type": kinds[kind], "section": section}
            for name, (a, b), layer, kind, section in zip(
                members, model.members.tolist(), model.layers, model.kinds.tolist(), sections, strict=True
            )
        ],
        "combinations": {name: dict(factors) for name, factors in model.combinations.items()},
        "states": dict(model.states),
        **_stability(structure),
        "cases": {},
    }
    if solution is None:
        return data
    data["cases"] = {name: _case(solution, result) for name, result in solution.items()}
    if len(solution) > 1 or model.vehicles:
        each, keys = solution.envelope, ("tension", "tension_case", "compression", "compression_case")
        columns = (_listed(each.tension), each.tension_case, _listed(each.compression), each.compression_case)
        data["envelope"] = {
            name: dict(zip(keys, row, strict=True)) for name, *row in zip(members, *columns, strict=True)
        }
    data["envelopes"] = {state: _envelopes(model, each) for state, each in solution.envelopes.items()}
    data["limits"] = {
        kind: _limit(worst_check(check for check in solution.limits if check.limit.kind == kind), status)
        for kind in ("deflection", "sway")
    }
    data["limit_checks"] = [_limit(check, status) for check in solution.limits]
    data |= _design(structure)
    if solution.plates:
        _add_plates(data, solution)
    if solution.girders and solution.reference is not None:
        data["girders"] = [_girder(girder, solution) for girder in solution.girders]
        data["whole_frame"] = {name: _case(solution.reference, result) for name, result in solution.reference.items()}
    return data


def _envelopes(model: Model, envelopes: Envelopes) -> dict[str, Any]:
    """Pairs of least and greatest; and under `governing`, in the same shape, the case that gives each."""
    names = np.array(envelopes.cases, dtype=object)

    def laid_out(pairs: Callable[[MinMax], Array]) -> dict[str, Any]:
        members = {
            name: {"axial": pair}
            for name, pair in zip(model.member_names, pairs(envelopes.members["axial"]).tolist(), strict=True)
        }
        for force in MEMBER_FORCES[1:]:
            for beam, pair in zip(model.beams, pairs(envelopes.members[force])[model.beams].tolist(), strict=True):
                members[model.member_names[beam]][force] = pair
        reactions, moves = pairs(envelopes.reactions), pairs(envelopes.displacements)
        return {
            "members": members,
            "reactions": {model.joint_names[j]: reactions[j].tolist() for j in np.flatnonzero(model.supported)},
            "displacements": dict(zip(model.joint_names, moves.tolist(), strict=True)) if model.has_sections else None,
        }

    data = {"cases": envelopes.cases, **laid_out(lambda each: np.stack([each.least, each.greatest], axis=-1) + 0.0)}
    if len(names) > 1:
        data["governing"] = laid_out(lambda each: names[np.stack([each.least_case, each.greatest_case], axis=-1)])
    return data


def _limit(check: LimitCheck | None, status: Status) -> dict[str, Any]:
    if check is None:
        return {}
    data = {"ratio": check.ratio, "case": check.case or None, "status": check.status, "limit": asdict(check.limit)}
    if check.ratio is None:
        return data | {"reason": check.reason}
    if status.of_check(check.status) == "void":
        data["caveat"] = f"The structure is past buckling, so this movement does not hold. {check.caveat}".rstrip()
    elif check.caveat:
        data["caveat"] = check.caveat
    return data | {key: getattr(check, key) for key in ("what", "movement", "allowed", "length")} | {"at": check.place}


def _case(solution: Solution, result: CaseResult) -> dict[str, Any]:
    model = solution.model
    joints, members = model.joint_names, model.member_names
    data = {
        "axial": _named(members, result.axial),
        "stress": None if result.stress is None else _named(members, result.stress),
        "displacements": _named(joints, np.hstack([result.translations, result.rotations]))
        if model.has_sections
        else None,
        "reactions": _named(
            joints, np.hstack([result.support_forces, result.support_moments]), np.flatnonzero(model.supported)
        ),
        "end_forces": _named(members, result.end_forces, model.beams),
        "slack": [members[member] for member in np.flatnonzero(result.slack)],
        "applied": _listed(result.applied[:3]),
        "residual": result.residual,
    }
    if len(model.beams):
        data["curves"] = dict(zip((members[member] for member in model.beams), _listed(result.curves(8)), strict=True))
        peaks = {name: (_listed(most.value), most.at.tolist()) for name, most in result.extremes.items()}
        data["extremes"] = {
            members[member]: {name: {"value": value[beam], "at": at[beam]} for name, (value, at) in peaks.items()}
            for beam, member in enumerate(model.beams)
        }
    return data


def _add_plates(data: dict[str, Any], solution: Solution) -> None:
    model, work = solution.model, solution.plates
    assert work is not None
    joints = model.joint_names
    data["plates"] = [
        {
            "id": plate.name,
            "joints": [joints[j] for j in plate.joints],
            "members": [model.member_names[m] for m in plate.members],
        }
        for plate in work.plates
    ]
    data["plate_analogy"] = {
        "equations": work.equations,
        "unknowns": len(work.unknowns),
        "difference": work.difference,
        "limit": work.limit,
    }
    for name, case in work.cases.items():
        for key, kind in (("edge_shears", "edge shear"), ("joint_forces", "joint force")):
            data["cases"][name][key] = [
                {
                    "plates": [work.plates[plate].name for plate in unknown.plates],
                    "value": value,
                    "joints": [joints[joint] for joint in unknown.joints],
                    "direction": _listed(unknown.direction),
                }
                for unknown, value in zip(work.unknowns, _listed(case.unknowns), strict=True)
                if unknown.kind == kind
            ]
        data["cases"][name]["redundant_forces"] = _listed(case.redundants)


def _girder(girder: Girder, solution: Solution) -> dict[str, Any]:
    model = solution.model
    bars = [model.member_names[bar] for bar in girder.bars]
    return {
        "id": girder.name,
        "elastic_centre": _listed(girder.elastic_centre),
        **dict(zip(("C_x", "C_y", "C_theta"), _listed(np.diag(girder.constants)), strict=True)),
        "C_xy": float(girder.constants[0, 1]),
        "ends": [model.joint_names[joint] for joint in girder.ends],
        "unit_forces": _named(bars, girder.unit_forces),
        "stiffness": _listed(girder.stiffness),
        "cases": {
            name: {
                "SN": _named(bars, case.cut_forces),
                "D": _listed(case.load_constants),
                "fixed_end_forces": _listed(case.fixed_end_forces),
                "redundants": _listed(case.redundants),
                "end_forces": _listed(case.end_forces),
            }
            for name, case in girder.cases.items()
        },
    }


def _stability(structure: Structure) -> dict[str, Any]:
    """The order, and of the rest only what was asked for."""
    asked, solution = structure.model.stability, structure.solution
    data: dict[str, Any] = {"order": asked.order}
    if error := structure.buckled:
        data["buckled"] = {"case": error.case, "factor": float(error.factor), **_shape(error.shape)}
    if solution is None:
        return data
    if asked.buckling:
        data["buckling"] = {name: list(map(float, found.factors)) for name, found in solution.buckling.items()}
        data["buckled_shapes"] = [
            {"case": name, "factor": float(factor), **_shape(shape)}
            for name in filter(None, [lowest_buckling(solution)])
            for factor, shape in zip(solution.buckling[name].factors, solution.buckling[name].shapes, strict=True)
        ]
    if (vibration := solution.vibration) is not None:
        data["frequencies"] = list(map(float, vibration.frequencies))
        data["mass"] = {"cases": dict(asked.mass), "weight": float(vibration.mass * asked.gravity)}
        data["modes"] = [
            {"frequency": frequency, "shares": shares, **_shape(shape)}
            for frequency, shares, shape in zip(
                data["frequencies"], vibration.shares.tolist(), vibration.shapes, strict=True
            )
        ]
    return data


def _shape(shape: ModeShape) -> dict[str, Any]:
    return {"description": shape.description, "displacements": _named(shape.model.joint_names, shape.translations)}


def bounded(value: float | None) -> float | None:
    return None if value is None else float(value) if isfinite(value) else HUGE


def _design(structure: Structure) -> dict[str, Any]:
    """Nothing unless it was designed."""
    if structure.solution is None or (verdict := structure.solution.design) is None:
        return {}
    model = structure.model

    def named(members: Iterable[int]) -> list[str]:
        return [model.member_names[member] for member in members]

    groups = [
        {"layer": group.layer, "section": group.section, "grade": group.grade, "members": named(group.members)}
        | _member(verdict.members[group.governing])
        | {
            "status": group.status,
            "governing": model.member_names[group.governing],
            "unchecked": named(group.unchecked),
        }
        for group in verdict.groups
    ]
    design = {
        "status": verdict.status,
        "code": verdict.code,
        "governing": None if verdict.governing is None else model.member_names[verdict.governing],
        "members": dict(zip(model.member_names, map(_member, verdict.members), strict=True)),
        "groups": groups,
        "omissions": verdict.omissions,
        "assumptions": verdict.assumptions,
        "restraints": [
            {"kind": each.kind, "at": [float(x) + 0.0 for x in each.place], "member": model.member_names[each.member]}
            for each in verdict.restraints
        ],
        "spacings": [
            {"kind": each.kind, "spacing": float(each.spacing), "members": named(each.members)}
            for each in verdict.spacings
        ],
        "chosen": [
            {"line": each.line, "section": each.section, "grade": each.grade, "members": named(each.members)}
            | {"weight": float(each.weight), "passes": bool(each.passes), "remark": each.remark or None}
            for each in verdict.chosen
        ],
        "weight": float(verdict.weight),
    }
    return {"design": design}


def _member(found: MemberVerdict) -> dict[str, Any]:
    words = {key: getattr(found, key) or None for key in ("case", "clause", "what", "reason")}
    lengths = {key: bounded(getattr(found, key) or None) for key in LENGTHS}
    return {"ratio": bounded(found.ratio), "status": found.status, **words, "lengths": lengths}
