"""Writes the IFC4 structural analysis view: its cases, combinations and results. Says what it cannot hold.

IFC's local z is our local y, so its moment of inertia about y is our IZ.
"""

from functools import partial
from typing import Any

import numpy as np

from analysis import Kind, LoadCase, Model, Solution
from analysis.arrays import Array

from ...messages import Message
from ...project import Project, Structure
from ...units import Units
from ..exchange import left_out_vehicles, omissions
from .file import OURS, IfcFile, floats
from .write_items import IfcItems, write_items

# A case's type, as IFC's ActionType and ActionSource.
ACTIONS = {
    "DEAD": ("PERMANENT_G", "DEAD_LOAD_G"), "LIVE": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "ROOF": ("VARIABLE_Q", "LIVE_LOAD_Q"), "SNOW": ("VARIABLE_Q", "SNOW_S"),
    "WIND": ("VARIABLE_Q", "WIND_W"), "RAIN": ("VARIABLE_Q", "RAIN"),
    "QUAKE": ("EXTRAORDINARY_A", "EARTHQUAKE_E"), "HEAT": ("VARIABLE_Q", "TEMPERATURE_T"),
}  # fmt: skip


def write(project: Project, results: bool = False) -> bytes:
    seed = b"".join(
        structure.model.joints.tobytes() + ascii(structure.name).encode() for structure in project.structures
    )
    out = IfcFile(
        project.units, project.title.get("PROJECT", "Structural analysis")[:255], seed + ascii(project.title).encode()
    )
    unnamed = {
        f"No{kind}Unit": ("IfcBoolean", True)
        for kind, name in (("Length", project.units.length), ("Force", project.units.force))
        if not name
    }
    out.describe(out.project, {key: ("IfcText", value) for key, value in project.title.items()} | unnamed)
    models = [_analysis_model(out, structure, project.units, results) for structure in project.structures]
    out.rooted("IfcRelDeclares", RelatingContext=out.project, RelatedDefinitions=models)
    return out.as_bytes()


def left_out(project: Project) -> list[Message]:
    models = [structure.model for structure in project.structures]
    cases = [case for model in models for case in model.cases.values()]
    has_misfit, has_heat = any(c.misfit.any() for c in cases), any(c.temperature.any() for c in cases)
    lacks_units = not (project.units.length and project.units.force)
    unsized = [model for model in models if not model.has_sections]
    loses_grades = any(any(model.grades) or model.yield_strength.any() for model in unsized)
    own = {
        f"IFC has no load for misfit. It is kept in the property set {OURS}, which other programs ignore.": has_misfit,
        "Temperatures and ALPHA are written as given; IFC takes them as kelvins.": has_heat,
        "IFC needs units, and the model names none: other programs will read metres and newtons.": lacks_units,
        "The model has no sections, so its members have no material or profile in the IFC.": bool(unsized),
        "Members without a material have no grade in the IFC.": loses_grades,
    }
    return omissions("IFC", project, own)


def _analysis_model(out: IfcFile, structure: Structure, units: Units, with_results: bool) -> Any:
    model = structure.model
    items = write_items(out, model, units)
    cases = {name: write_case(out, items, name, case) for name, case in model.cases.items()}
    sums = {name: write_combination(out, model, name, cases) for name in model.fixed_combinations}
    solution = structure.solution if with_results else None
    loads = cases | sums
    results = [write_results(out, items, solution, name, loads[name]) for name in solution] if solution else []
    # Its Z is the plane's normal, which leaves X to the right and Y up.
    plane = None if model.normal is None else out.axes(model.joints[0], model.plane_axes)
    entity = out.rooted(
        "IfcStructuralAnalysisModel",
        Name=structure.name[:255],
        Description=f"Incomplete: written without {left_out_vehicles(model)}." if model.vehicles else None,
        PredefinedType="IN_PLANE_LOADING_2D" if plane else "LOADING_3D",
        OrientationOf2DPlane=plane,
        LoadedBy=[*cases.values(), *sums.values()] or None,
        HasResults=results or None,
        SharedPlacement=out.placement,
    )
    out.group(entity, [*items.joints, *items.extra_joints, *items.members])
    facts = {
        "Up": ("IfcLabel", "XYZ"[model.up.argmax()]),
        "Tolerance": ("IfcLengthMeasure", float(model.tolerance)),
        "HasSections": ("IfcBoolean", model.has_sections),
    }
    texts = {"Code": model.code, "LeftOut": left_out_vehicles(model), **structure.printed}
    out.describe(entity, facts | {key: ("IfcText", text) for key, text in texts.items() if text})
    return entity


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


def write_results(out: IfcFile, items: IfcItems, solution: Solution, name: str, loads: Any) -> Any:
    model, result, reactions = items.model, solution[name], []
    is_first_order = solution.order_of(name) == 1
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
        TheoryType="FIRST_ORDER_THEORY" if is_first_order else "SECOND_ORDER_THEORY",
        ResultForLoadGroup=loads,
        IsLinear=is_first_order and not (model.kinds == Kind.TENSION).any(),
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
