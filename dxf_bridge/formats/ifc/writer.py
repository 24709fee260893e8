"""Writes the IFC4 structural analysis view, with or without results.

IFC's local z is our local y, so its moment of inertia about y is our IZ.
"""

from typing import Any

from analysis import Kind

from ...messages import Log, Message
from ...project import Project, Structure
from ...units import Units
from ..exchange import (
    left_out_vehicles,
    omissions,
)
from .file import OURS, IfcFile
from .write_items import write_items
from .write_loads import write_case, write_combination, write_results


def write(project: Project, log: Log) -> bytes:
    log.messages += not_in_ifc(project)
    return ifc_bytes(project, with_results=False)


def ifc_bytes(project: Project, with_results: bool) -> bytes:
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
    models = [_analysis_model(out, structure, project.units, with_results) for structure in project.structures]
    out.rooted("IfcRelDeclares", RelatingContext=out.project, RelatedDefinitions=models)
    return out.as_bytes()


def not_in_ifc(project: Project) -> list[Message]:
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
    linear = not (model.kinds == Kind.TENSION).any()
    results = [
        write_results(out, items, name, result, (cases | sums)[name], linear)
        for name, result in (solution or {}).items()
    ]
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
