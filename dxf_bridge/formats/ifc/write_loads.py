"""Load cases, combinations and results, as IFC activities."""

from functools import partial
from typing import Any

import numpy as np

from analysis import CaseResult, Kind, LoadCase, Model
from analysis.arrays import Array

from .file import IfcFile, floats
from .write_items import IfcItems

# A case's type, as IFC's ActionType and ActionSource.
ACTIONS = {
    "DEAD": ("PERMANENT_G", "DEAD_LOAD_G"), "LIVE": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "ROOF": ("VARIABLE_Q", "LIVE_LOAD_Q"), "SNOW": ("VARIABLE_Q", "SNOW_S"),
    "WIND": ("VARIABLE_Q", "WIND_W"), "RAIN": ("VARIABLE_Q", "RAIN"),
    "QUAKE": ("EXTRAORDINARY_A", "EARTHQUAKE_E"), "HEAT": ("VARIABLE_Q", "TEMPERATURE_T"),
}  # fmt: skip


def write_case(out: IfcFile, items: IfcItems, name: str, case: LoadCase) -> Any:
    model, actions = items.model, []
    at_point = partial(_activity, out, "IfcStructuralPointAction")
    along = partial(_activity, out, "IfcStructuralCurveAction")
    for kind, vectors in (("SingleForce", (case.forces, case.moments)), ("SingleDisplacement", (case.movements,))):
        for joint in np.flatnonzero(np.hstack(vectors).any(axis=1)):
            actions.append(at_point(items.joints[joint], _single_load(out, kind, *(v[joint] for v in vectors))))
    for point in case.points:
        at = model.joints[model.members[point.member, 0]] + items.axes[point.member, 0] * point.at
        place = out.placed("Vertex", out.new("IfcVertexPoint", out.point(at)))
        load = _single_load(out, "SingleForce", point.force, point.moment)
        actions.append(at_point(items.members[point.member], load, **place))
    for line, member in ((each, m) for each in case.lines for m in each.members):
        load, kind = _single_load(out, "LinearForce", line.w), "CONST"
        if line.w_end or line.start or line.end:
            last = _single_load(out, "LinearForce", line.w_end or line.w)
            load, kind = _loads_along(out, [load, last], (line.start, line.end or model.lengths[member])), "LINEAR"
        length = "PROJECTED_LENGTH" if line.projected else "TRUE_LENGTH"
        actions.append(along(items.members[member], load, ProjectedOrTrue=length, PredefinedType=kind))
    for member in np.flatnonzero(case.temperature):
        heat = _single_load(out, "Temperature", [case.temperature[member]])
        actions.append(along(items.members[member], heat, GlobalOrLocal="LOCAL_COORDS", PredefinedType="CONST"))
    made = _load_group(
        out, "IfcStructuralLoadCase", name, "LOAD_CASE", SelfWeightCoefficients=floats(-case.self_weight * model.up)
    )
    if case_type := model.case_types.get(name):
        made.ActionType, made.ActionSource = ACTIONS.get(case_type, ("NOTDEFINED", "NOTDEFINED"))
        out.describe(made, {"Type": ("IfcText", case_type)})
    out.group(made, actions)
    return made


def write_combination(out: IfcFile, model: Model, name: str, cases: dict[str, Any]) -> Any:
    made = _load_group(out, "IfcStructuralLoadGroup", name, "LOAD_COMBINATION", Purpose=model.states[name])
    if name in model.generated:
        out.describe(made, {"Generated": ("IfcBoolean", True)})
    for case, factor in model.combinations[name].items():
        out.rooted(
            "IfcRelAssignsToGroupByFactor", RelatedObjects=[cases[case]], RelatingGroup=made, Factor=float(factor)
        )
    return made


def write_results(out: IfcFile, items: IfcItems, name: str, result: CaseResult, loads: Any, linear: bool) -> Any:
    model, reactions = items.model, []
    for joint, item in enumerate(items.joints):
        if model.supported[joint]:
            force = _single_load(out, "SingleForce", result.support_forces[joint], result.support_moments[joint])
            reactions.append(_activity(out, "IfcStructuralPointReaction", item, force))
        if model.has_sections:
            moved = _single_load(out, "SingleDisplacement", result.translations[joint], result.rotations[joint])
            reactions.append(_activity(out, "IfcStructuralPointReaction", item, moved))
    for member, item in enumerate(items.members):
        x, y, z = items.axes[member]
        ends: Array = result.end_forces[member].reshape(2, 2, 3) @ np.array([x, -z, y]).T
        if model.kinds[member] != Kind.BEAM:
            ends[:, 0, 0] = -result.axial[member], result.axial[member]
        forces = _loads_along(
            out, [_single_load(out, "SingleForce", *end) for end in ends], (0.0, model.lengths[member])
        )
        local = {"GlobalOrLocal": "LOCAL_COORDS", "PredefinedType": "DISCRETE"}
        reactions.append(_activity(out, "IfcStructuralCurveReaction", item, forces, **local))
    made = out.rooted(
        "IfcStructuralResultGroup",
        Name=name[:255],
        TheoryType="FIRST_ORDER_THEORY",
        ResultForLoadGroup=loads,
        IsLinear=linear,
    )
    out.group(made, reactions)
    return made


def _load_group(out: IfcFile, kind: str, name: str, use: str, **more: Any) -> Any:
    return out.rooted(
        kind,
        Name=name[:255],
        PredefinedType=use,
        ActionType="NOTDEFINED",
        ActionSource="NOTDEFINED",
        Coefficient=1.0,
        **more,
    )


def _activity(out: IfcFile, kind: str, item: Any, load: Any, **more: Any) -> Any:
    made = out.rooted(kind, AppliedLoad=load, **{"GlobalOrLocal": "GLOBAL_COORDS", **more})
    out.rooted("IfcRelConnectsStructuralActivity", RelatingElement=item, RelatedStructuralActivity=made)
    return made


def _single_load(out: IfcFile, kind: str, *vectors: Any) -> Any:
    return out.new(f"IfcStructuralLoad{kind}", None, *(value for vector in vectors for value in floats(vector)))


def _loads_along(out: IfcFile, loads: list[Any], places: tuple[float, float]) -> Any:
    return out.new("IfcStructuralLoadConfiguration", None, loads, [(float(place),) for place in places])
