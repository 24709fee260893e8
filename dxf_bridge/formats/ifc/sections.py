"""Each member's section, from its IFC material and profile: properties, symmetry and centroid."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis import Model
from analysis.arrays import Array, norm

from ..exchange import NotModelled, ReadError, ReadLog
from .opening import named
from .units import IfcUnits

STATED = {
    "CrossSectionArea": ("area", "AREAUNIT"),
    "MomentOfInertiaY": ("inertia_z", "MOMENTOFINERTIAUNIT"),
    "MomentOfInertiaZ": ("inertia_y", "MOMENTOFINERTIAUNIT"),
    "MomentOfInertiaYZ": ("product", "MOMENTOFINERTIAUNIT"),
    "TorsionalConstantX": ("torsion", "MOMENTOFINERTIAUNIT"),
    "YoungModulus": ("modulus", "MODULUSOFELASTICITYUNIT"),
    "ShearModulus": ("shear_modulus", "MODULUSOFELASTICITYUNIT"),
    "ThermalExpansionCoefficient": ("expansion", "THERMALEXPANSIONCOEFFICIENTUNIT"),
}
STRENGTHS = {"YieldStress": "yield_strength", "UltimateStress": "tensile_strength"}
# A modulus may be typed as one of these, and then has that measure's unit.
MEASURES = {"IfcPressureMeasure": "PRESSUREUNIT", "IfcShearModulusMeasure": "SHEARMODULUSUNIT"}
NEGLIGIBLE = 0.01  # a product of inertia beside the two moments, or an offset beside the profile's size
# Their centroid and shear centre lie in the middle of the box around them.
CENTRED = tuple(f"Ifc{name}ProfileDef" for name in ("Circle", "Ellipse", "IShape", "Rectangle", "ZShape"))
MIDDLE, CENTROID, SHEAR_CENTRE = 5, 10, 15  # cardinal points
ANGLE_OR_ZED = re.compile(r"(?i)\s*(L|Z|EA|UA|UKA|RSA|ISA|ANGLE|ZED)[\s_-]*\d")


@dataclass(frozen=True, eq=False)
class IfcSection:
    values: dict[str, float] = field(default_factory=lambda: {"area": 1.0, "modulus": 1.0})  # by the model's names
    name: str = ""
    label: str = ""  # for messages
    from_shape: bool = False  # some of A and I had to be worked out
    skew: bool | None = False  # its principal axes are not the member's; None if that cannot be told
    off_centre: bool = False
    density_warning: str = ""
    grade: str = ""


def read_sections(members: list[Any], units: IfcUnits, sized: bool, log: ReadLog) -> dict[Any, IfcSection]:
    """A member with an error gets a stand-in, so that the rest of the file can still be checked."""
    sections = dict.fromkeys(members, IfcSection())
    known: dict[tuple[Any, int | None], IfcSection] = {}
    for member in members:
        with log.at(member):
            both, cardinal_point = key = _profile_of(member)
            if both is None and not sized:
                continue
            if key not in known:
                known[key] = _section(both, cardinal_point, units) if both else IfcSection({})
            if not (known[key].values.get("area") and known[key].values.get("modulus")):
                raise ReadError("no-section", "no area or no Young's modulus")
            sections[member] = known[key]
    return sections


def _profile_of(member: Any) -> tuple[Any, int | None]:
    """Its IfcMaterialProfile, or None; and the point of the profile that lies on its line."""
    for owner in (member, *(link.RelatingType for link in member.IsTypedBy)):
        for found in (link.RelatingMaterial for link in owner.HasAssociations if link.is_a("IfcRelAssociatesMaterial")):
            if found.is_a("IfcMaterialProfileSetUsageTapering"):
                raise NotModelled("tapered members")
            cardinal_point = getattr(found, "CardinalPoint", None)
            found = found.ForProfileSet if found.is_a("IfcMaterialProfileSetUsage") else found
            if found.is_a("IfcMaterialProfileSet") and len(found.MaterialProfiles) > 1:
                raise NotModelled("composite sections")
            found = found.MaterialProfiles[0] if found.is_a("IfcMaterialProfileSet") else found
            if found.is_a("IfcMaterialProfile"):
                return found, cardinal_point
    return None, None


def _section(both: Any, cardinal_point: int | None, units: IfcUnits) -> IfcSection:
    shape = both.Profile
    found = {
        each.Name: each
        for owner in filter(None, (both.Material, shape))
        for properties in owner.HasProperties
        for each in properties.Properties
        if each.is_a("IfcPropertySingleValue") and each.NominalValue is not None
    }
    stated = {
        name: units.convert(_number(found[key]), MEASURES.get(found[key].NominalValue.is_a(), kind), found[key].Unit)
        for key, (name, kind) in STATED.items()
        if key in found
    }
    warning = ""
    if density := found.get("MassDensity"):
        stated["unit_weight"], warning = units.unit_weight(_number(density), density.Unit)
    poisson = _number(found["PoissonRatio"]) if "PoissonRatio" in found else 0.3
    stated.setdefault("shear_modulus", stated.get("modulus", 0.0) / (2 + 2 * poisson))
    scale, names = units.factor("LENGTHUNIT"), ("area", "inertia_z", "inertia_y", "torsion")
    worked = {
        name: value * scale**power
        for name, value, power in zip(names, shape_properties(shape), (2, 4, 4, 4), strict=False)
    }
    values = worked | stated | _strengths(found, units)
    if not all(map(math.isfinite, values.values())):
        raise OverflowError
    return IfcSection(
        values=values,
        name=shape.ProfileName or "",
        label=shape.ProfileName or shape.is_a(),
        from_shape=any(name not in stated for name in list(worked)[:3]),
        skew=_skew(shape, values),
        off_centre=is_off_centre(shape, cardinal_point),
        density_warning=warning,
        grade=str(found["StructuralGrade"].NominalValue.wrappedValue) if "StructuralGrade" in found else "",
    )


def _strengths(found: dict[str, Any], units: IfcUnits) -> dict[str, float]:
    """No force depends on them, so one that cannot be read counts as not given."""
    strengths = {}
    for key, name in STRENGTHS.items():
        with suppress(ValueError, TypeError):
            if key in found and (value := _number(found[key])) > 0:
                strengths[name] = units.convert(value, "PRESSUREUNIT", found[key].Unit)
    return strengths


def _number(each: Any) -> float:
    return float(each.NominalValue.wrappedValue)


def _skew(shape: Any, values: dict[str, float]) -> bool | None:
    """Files often leave out the product of inertia, so the shape is asked too."""
    if "product" not in values:
        return is_skew(shape)
    moments = math.sqrt(abs(values.get("inertia_y", 0.0) * values.get("inertia_z", 0.0)))
    return bool(abs(values["product"]) > NEGLIGIBLE * moments or is_skew(shape))


@dataclass(frozen=True, eq=False)
class ProfileOutline:
    centroid: Array
    middle: Array
    size: float
    skewness: float  # the product of inertia, as a share of the two moments


def is_skew(shape: Any) -> bool | None:
    """Whether its principal axes differ from the member's. None if it is drawn in a way that we cannot measure."""
    if (place := getattr(shape, "Position", None)) and _is_turned(place.RefDirection):
        return True
    if shape.is_a("IfcDerivedProfileDef"):
        turn = None if shape.is_a("IfcMirroredProfileDef") else shape.Operator.Axis1
        return True if turn and min(map(abs, turn.DirectionRatios)) > 1e-9 else is_skew(shape.ParentProfile)
    if outline := _outline(shape):
        return outline.skewness > NEGLIGIBLE
    if shape.is_a("IfcParameterizedProfileDef"):
        return bool(shape.is_a("IfcLShapeProfileDef") or shape.is_a("IfcZShapeProfileDef"))
    if shape.is_a() == "IfcProfileDef" and not ANGLE_OR_ZED.match(shape.ProfileName or ""):
        return False
    return None


def _is_turned(direction: Any) -> bool:
    return bool(direction and abs(direction.DirectionRatios[1]) > 1e-9)


def is_off_centre(shape: Any, cardinal_point: int | None) -> bool:
    """Whether the member's line misses the centroid. The cardinal point is on the line, or else the origin is."""
    if cardinal_point not in (None, 0, MIDDLE, SHEAR_CENTRE):
        return cardinal_point != CENTROID
    if shape.is_a("IfcDerivedProfileDef"):
        return is_off_centre(shape.ParentProfile, cardinal_point)
    parameterized, centred = shape.is_a("IfcParameterizedProfileDef"), any(map(shape.is_a, CENTRED))
    if (outline := _outline(shape)) and (cardinal_point or not parameterized):
        on_line = outline.middle if cardinal_point else np.zeros(2)
        return bool(norm(outline.centroid - on_line) > NEGLIGIBLE * outline.size)
    if cardinal_point:
        return bool(parameterized and not centred)
    # A tee or a channel is moved to bring its centroid onto the line; a centred shape has no such reason.
    return bool(centred and shape.Position and np.abs(shape.Position.Location.Coordinates).max() > 1e-6)


def _outline(shape: Any) -> ProfileOutline | None:
    """Of a profile that is drawn by its corners."""
    if shape.is_a("IfcTrapeziumProfileDef"):
        left, depth = shape.TopXOffset, shape.YDim
        return _measured([np.array([(0, 0), (shape.BottomXDim, 0), (left + shape.TopXDim, depth), (left, depth)])])
    if shape.is_a("IfcArbitraryClosedProfileDef"):
        rings = [_corners(curve) for curve in (shape.OuterCurve, *(getattr(shape, "InnerCurves", None) or ()))]
        return _measured(rings) if all(len(ring) > 2 for ring in rings) else None
    return None


def _corners(curve: Any) -> Array:
    """An arc counts as its three points, which keeps any symmetry."""
    if curve.is_a("IfcPolyline"):
        return np.array([point.Coordinates[:2] for point in curve.Points])
    if curve.is_a("IfcIndexedPolyCurve"):
        points = np.array(curve.Points.CoordList)[:, :2]
        return points[[k - 1 for each in curve.Segments for k in each.wrappedValue]] if curve.Segments else points
    return np.zeros((0, 2))


def _measured(rings: list[Array]) -> ProfileOutline | None:
    """The first ring is the outside and the rest are holes. Each side makes a triangle with the middle."""
    middle = (rings[0].min(axis=0) + rings[0].max(axis=0)) / 2
    area, first, second = 0.0, np.zeros(2), np.zeros((2, 2))
    for index, ring in enumerate(rings):
        a, b = ring - middle, np.roll(ring, -1, axis=0) - middle
        areas = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
        areas *= np.sign(areas.sum()) * (1 if index == 0 else -1)
        area += areas.sum()
        first += areas @ (a + b) / 3
        second += sum((areas * each.T) @ each for each in (a, b, a + b)) / 12
    if area <= 0:
        return None
    second -= np.outer(first, first) / area
    skewness = abs(second[0, 1]) / math.sqrt(second[0, 0] * second[1, 1])
    return ProfileOutline(middle + first / area, middle, float(np.ptp(rings[0], axis=0).max()), skewness)


def shape_properties(shape: Any) -> tuple[float, ...]:
    """A, the two inertias and J, without fillets."""
    kind = shape.is_a()
    if kind in ("IfcCircleProfileDef", "IfcCircleHollowProfileDef"):
        outer, inner = shape.Radius, shape.Radius - getattr(shape, "WallThickness", shape.Radius)
        inertia = math.pi * (outer**4 - inner**4) / 4
        return math.pi * (outer**2 - inner**2), inertia, inertia, 2 * inertia
    if kind == "IfcRectangleProfileDef":
        b, h = shape.XDim, shape.YDim
        thin, wide = sorted((b, h))
        return (
            b * h,
            b * h**3 / 12,
            h * b**3 / 12,
            wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12)),
        )
    if kind == "IfcRectangleHollowProfileDef":
        b, h, t = shape.XDim, shape.YDim, shape.WallThickness
        c, d = b - 2 * t, h - 2 * t
        return (
            b * h - c * d,
            (b * h**3 - c * d**3) / 12,
            (h * b**3 - d * c**3) / 12,
            2 * t * ((b - t) * (h - t)) ** 2 / (b + h - 2 * t),
        )
    if kind == "IfcIShapeProfileDef":
        b, h, w, f = shape.OverallWidth, shape.OverallDepth, shape.WebThickness, shape.FlangeThickness
        d = h - 2 * f
        return (
            2 * b * f + d * w,
            (b * h**3 - (b - w) * d**3) / 12,
            (2 * f * b**3 + d * w**3) / 12,
            (2 * b * f**3 + d * w**3) / 3,
        )
    return ()


def check_bending_axes(model: Model, members: list[Any], sections: list[IfcSection], log: ReadLog) -> None:
    """Our sections bend about their principal axes, and have their centroid on the member's line."""
    loaded = np.zeros(len(members), bool)
    for case in model.cases.values():
        loaded |= bool(case.self_weight)
        loaded[[point.member for point in case.points]] = True
        for line in case.lines:
            loaded[line.members] = True
    skew, sagging, unknown = [], [], []
    for index in model.beams:
        member, section = members[index], sections[index]
        if model.released[index].all():  # statics alone gives its moments
            if section.skew and loaded[index]:
                sagging.append(member)
        elif section.skew:
            skew.append(member)
        elif section.skew is None:
            unknown.append(member)
    log.not_modelled(
        "bending members whose section is turned or unsymmetrical, so that its principal axes are not the member's, "
        "as in an angle or a Z",
        skew,
    )
    if sagging:
        text = (
            f"The section of {named(sagging)} is turned or unsymmetrical. The forces are right, as both ends are hinged"
        )
        log.warn("assumed", f"{text}, but the deflection between the ends leaves out its sideways bending.")
    if unknown:
        text = f"The file states no product of inertia for {named(unknown)}, so the section is taken as symmetrical."
        log.warn("assumed", f"{text} An angle or a Z is not: it bends sideways too.")
    if eccentric := [member for member, section in zip(members, sections, strict=True) if section.off_centre]:
        text = f"The cardinal point or the profile's position puts {named(eccentric)} off the line between the joints."
        log.warn(
            "assumed", f"{text} The section is taken as centred, so the moments from that eccentricity are left out."
        )
