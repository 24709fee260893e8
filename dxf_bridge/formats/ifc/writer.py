"""Writes the IFC4 structural analysis view, with or without results.

IFC's local z is our local y, so its moment of inertia about y is our IZ.
"""

from typing import Any

from analysis import Kind, Model
from analysis.findings import listed

from ...messages import Log, Message
from ...project import Project, Structure
from ...units import Units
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
    log, models = Log(), [structure.model for structure in project.structures]
    for present, text in (
        (
            any(c.misfit.any() for m in models for c in m.cases.values()),
            f"IFC has no load for misfit. It is kept in the property set {OURS}, which other programs ignore.",
        ),
        (
            any(c.temperature.any() for m in models for c in m.cases.values()),
            "Temperatures and ALPHA are written as given; IFC takes them as kelvins.",
        ),
        (
            not (project.units.length and project.units.force),
            "IFC needs units, and the model names none: other programs will read metres and newtons.",
        ),
        (
            any(not m.has_sections for m in models),
            "The model has no sections, so its members have no material or profile in the IFC.",
        ),
        (any(m.outlines for m in models), "IFC has no place for plate outlines; they were left out."),
        (any(m.limits for m in models), "IFC has no place for limits on deflection and sway; they were left out."),
        (
            any(not m.stability.is_linear for m in models),
            "The IFC does not ask for second order, buckling or frequencies (SOLVE): it will be analysed as linear.",
        ),
        (
            any(m.design for m in models),
            "IFC has no place for the steel design (DESIGN, BRACED lengths): its strength will not be checked.",
        ),
        (
            any(not m.has_sections and (any(m.grades) or m.yield_strength.any()) for m in models),
            "Members without a material have no grade in the IFC.",
        ),
    ):
        if present:
            log.warn("not-held", text)
    for structure in project.structures:
        if moving := _moving(structure.model):
            log.warn("not-held", f"IFC has no moving loads, so {structure.name} was written without {moving}.")
    return log.messages


def _moving(model: Model) -> str:
    """Its vehicles, and the combinations that would be incomplete without them."""
    if not model.vehicles:
        return ""
    sums = [name for name in model.combinations if name not in model.fixed_combinations]
    return listed("vehicle", list(model.vehicles)) + (f", and without {listed('combination', sums)}" if sums else "")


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
    plane = None
    if model.normal is not None:  # its Z is the plane's normal, which leaves X to the right and Y up
        plane = out.new(
            "IfcAxis2Placement3D",
            out.point(model.joints[0]),
            out.direction(model.plane_axes[2]),
            out.direction(model.plane_axes[0]),
        )
    whole = out.rooted(
        "IfcStructuralAnalysisModel",
        Name=structure.name[:255],
        Description=f"Incomplete: written without {_moving(model)}." if model.vehicles else None,
        PredefinedType="IN_PLANE_LOADING_2D" if plane else "LOADING_3D",
        OrientationOf2DPlane=plane,
        LoadedBy=[*cases.values(), *sums.values()] or None,
        HasResults=results or None,
        SharedPlacement=out.placement,
    )
    out.group(whole, [*items.joints, *items.extra_joints, *items.members])
    facts = {
        "Up": ("IfcLabel", "XYZ"[model.up.argmax()]),
        "Tolerance": ("IfcLengthMeasure", float(model.tolerance)),
        "HasSections": ("IfcBoolean", model.has_sections),
    }
    texts = {"Code": model.code, "LeftOut": _moving(model), **structure.printed}
    out.describe(whole, facts | {key: ("IfcText", text) for key, text in texts.items() if text})
    return whole
