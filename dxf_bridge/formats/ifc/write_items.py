"""Joints, members and sections, as IFC items."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from analysis import Kind, Model
from analysis.arrays import Array, equal_rows, unit
from analysis.model.axes import section_axes
from analysis.model.model import SECTION_FIELDS
from analysis.model.units import GRAVITY

from ...units import PER_VOLUME, Units
from .file import OURS, IfcFile
from .sections import CENTROID

MEMBER_TYPES = {Kind.BAR: "PIN_JOINED_MEMBER", Kind.BEAM: "RIGID_JOINED_MEMBER", Kind.TENSION: "TENSION_MEMBER"}
# Each property's measure, and the model's field.
PROPERTY_SETS = {
    "Pset_MaterialMechanical": {
        "YoungModulus": ("IfcModulusOfElasticityMeasure", "modulus"),
        "ShearModulus": ("IfcModulusOfElasticityMeasure", "shear_modulus"),
        "ThermalExpansionCoefficient": ("IfcThermalExpansionCoefficientMeasure", "expansion"),
    },
    "Pset_MaterialCommon": {"MassDensity": ("IfcMassDensityMeasure", "density")},
    "Pset_MaterialSteel": {
        "YieldStress": ("IfcPressureMeasure", "yield_strength"),
        "UltimateStress": ("IfcPressureMeasure", "tensile_strength"),
    },
    "Pset_ProfileMechanical": {
        "CrossSectionArea": ("IfcAreaMeasure", "area"),
        "MomentOfInertiaY": ("IfcMomentOfInertiaMeasure", "inertia_z"),
        "MomentOfInertiaZ": ("IfcMomentOfInertiaMeasure", "inertia_y"),
        "TorsionalConstantX": ("IfcMomentOfInertiaMeasure", "torsion"),
    },
}


@dataclass(frozen=True, eq=False)
class IfcItems:
    model: Model
    axes: Array  # each member's local x, y and z
    joints: list[Any]
    extra_joints: list[Any]  # second connections, at sloped supports
    members: list[Any]


def write_items(out: IfcFile, model: Model, units: Units) -> IfcItems:
    items = IfcItems(model, section_axes(unit(model.runs), model.up, model.roll), [], [], [])
    hinges = {False: _condition(out, "Hinge", [True, True, True, False, False, False])}  # by whether they keep twist
    if (model.released & model.keeps_twist).any():
        hinges[True] = _condition(out, "Hinge that passes torsion", [True, True, True, True, False, False])
    vertices = [out.new("IfcVertexPoint", out.point(at)) for at in model.joints]
    items.joints.extend(_joint(out, items, vertices, joint) for joint in range(len(vertices)))
    items.members.extend(_member(out, items, vertices, hinges, member) for member in range(len(model.members)))
    _sections(out, items, units)
    return items


def _condition(out: IfcFile, name: str, fixed: Any, springs: Any = (0,) * 6) -> Any:
    """A spring where the joint is restrained anyway does nothing."""
    new, measures = out.new, ["IfcLinearStiffnessMeasure"] * 3 + ["IfcRotationalStiffnessMeasure"] * 3
    values = [
        new(measure, float(k)) if k and not h else new("IfcBoolean", bool(h))
        for h, k, measure in zip(fixed, springs, measures, strict=True)
    ]
    return new("IfcBoundaryNodeCondition", name, *values)


def _joint(out: IfcFile, items: IfcItems, vertices: list[Any], joint: int) -> Any:
    model = items.model
    place, axes, fixed = out.placed("Vertex", vertices[joint]), model.support_axes[joint], model.fixed[joint]
    springs = [*model.springs[joint], *model.rotational_springs[joint]]
    connection = partial(out.rooted, "IfcStructuralPointConnection", Name=model.joint_names[joint][:255])
    if (axes == np.eye(3)).all():
        condition = _condition(out, "Support", fixed, springs) if model.supported[joint] else None
        return connection(AppliedCondition=condition, **place)
    # Springs and fixed rotations follow the world axes, so at a sloped support they get a connection of their own.
    system = out.axes((0, 0, 0), axes)
    condition = _condition(out, "Support", [*fixed[:3], False, False, False])
    if any(springs) or fixed[3:].any():
        further = _condition(out, "Support", [False, False, False, *fixed[3:]], springs)
        items.extra_joints.append(connection(AppliedCondition=further, **out.placed("Vertex", vertices[joint])))
    return connection(AppliedCondition=condition, ConditionCoordinateSystem=system, **place)


def _member(out: IfcFile, items: IfcItems, vertices: list[Any], hinges: dict[bool, Any], member: int) -> Any:
    model = items.model
    kind, ends = Kind(model.kinds[member]), model.members[member]
    place = out.placed("Edge", out.new("IfcEdge", *(vertices[joint] for joint in ends)))
    made = out.rooted(
        "IfcStructuralCurveMember",
        Name=model.member_names[member][:255],
        PredefinedType=MEMBER_TYPES[kind],
        Axis=out.direction(items.axes[member, 1]),
        **place,
    )
    hinged, twisting = model.released[member] | (kind != Kind.BEAM), model.keeps_twist[member] & (kind == Kind.BEAM)
    for joint, released, keeps_twist in zip(ends, hinged, twisting.tolist(), strict=True):
        condition = hinges[keeps_twist] if released else None
        out.rooted(
            "IfcRelConnectsStructuralMember",
            RelatingStructuralMember=made,
            RelatedStructuralConnection=items.joints[joint],
            AppliedCondition=condition,
        )
    misfits = {
        f"Misfit {name}": ("IfcLengthMeasure", float(c.misfit[member]))
        for name, c in model.cases.items()
        if c.misfit[member]
    }
    out.describe(made, {"Layer": ("IfcLabel", model.layers[member][:255]), **misfits})
    return made


def _sections(out: IfcFile, items: IfcItems, units: Units) -> None:
    model = items.model
    grades = model.grades or ("",) * len(model.members)
    fields = {field: getattr(model, field) for field in SECTION_FIELDS if field != "roll"}
    columns = [*(np.unique(names, return_inverse=True)[1] for names in (model.section_names, grades)), *fields.values()]
    fields["density"] = model.unit_weight * units.size(PER_VOLUME) / GRAVITY
    for members in equal_rows(np.column_stack(columns)) if model.has_sections else ():
        first, grade = members[0], grades[members[0]][:255]
        material = out.new("IfcMaterial", grade or "Material")
        profile = out.new("IfcProfileDef", "AREA", model.section_names[first][:255] or None)
        for name, properties in PROPERTY_SETS.items():
            kind, owner = ("Profile", profile) if "Profile" in name else ("Material", material)
            values = {key: (measure, float(fields[field][first])) for key, (measure, field) in properties.items()}
            if given := {key: pair for key, pair in values.items() if pair[1]}:
                out.new(f"Ifc{kind}Properties", name, None, out.properties(given), owner)
        if grade:
            stated = out.properties({"StructuralGrade": ("IfcLabel", grade)})
            out.new("IfcMaterialProperties", OURS, None, stated, material)
        both = out.new("IfcMaterialProfile", None, None, material, profile)
        usage = out.new("IfcMaterialProfileSetUsage", out.new("IfcMaterialProfileSet", None, None, [both]), CENTROID)
        related = [items.members[member] for member in members]
        out.rooted("IfcRelAssociatesMaterial", RelatedObjects=related, RelatingMaterial=usage)
