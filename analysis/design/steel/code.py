"""What every steel code does alike: it takes a section from the catalogue, and its strengths from the grade."""

from dataclasses import dataclass
from functools import lru_cache

from ...model.materials import STEEL, Material
from ...sections import Shape, strengths
from ..interface import CrossSection, DesignCode, GivenSection, IdentifiedSection
from ..member_sections import shape_of, upright

STRENGTHS = (150e6, 1000e6)  # N/m². Outside these, a unit is wrong.
SAME = 0.05  # how far a given property may be from the catalogue's
NO_SHAPE = "its section is no catalogue shape or round bar"


@dataclass(frozen=True, eq=False, kw_only=True)
class SteelCode(DesignCode):
    material: str = STEEL
    modulus: float  # N/m²

    def identify(self, given: GivenSection) -> IdentifiedSection:
        return _identified(given, self.modulus)

    def material_with(self, given: GivenSection, shape: Shape) -> Material | None:
        """A strength that was given stays; one from the grade follows the shape."""
        (before, grade), own = shape_of(given), given.material
        old, new = (strengths(grade, each) or (0.0, 0.0) for each in (before, shape))
        fy, fu = (
            now if not value or abs(value - was) < 1e-6 * value else value
            for value, was, now in zip((own.fy, own.fu), old, new, strict=True)
        )
        return own._replace(grade=grade, fy=fy, fu=fu) if fy else None

    def axial_bound(self, section: CrossSection) -> float:
        return section.shape.area * section.material.fy

    def analysis_modulus(self, material: Material) -> float:
        return self.modulus


def with_strengths(material: Material, shape: Shape | None) -> Material:
    """Those that are not given are the grade's, if the tables have them for that shape."""
    fy, fu = strengths(material.grade, shape) or (0.0, 0.0)
    return material._replace(fy=material.fy or fy, fu=material.fu or fu)


@lru_cache(maxsize=4096)
def _identified(given: GivenSection, code_modulus: float) -> IdentifiedSection:
    shape, grade = shape_of(given)
    material = with_strengths(given.material._replace(grade=grade), shape)
    fault = _strength_fault(material)
    if shape is None:
        return IdentifiedSection(None, material, NO_SHAPE, fault)
    if differs := _differs(given, shape, code_modulus):
        return IdentifiedSection(None, material, differs, fault)
    # A user may give the two inertias the other way round, and not a roll.
    is_swapped = (given.inertia_y - given.inertia_z) * (shape.inertia_depth - shape.inertia_width) > 0
    stood, is_turned = upright(shape)
    section = CrossSection(stood, material, given.net, given.connectors)
    lies_flat = (is_swapped and not shape.is_single_angle) ^ is_turned
    return IdentifiedSection(section, material, fault=fault, lies_flat=lies_flat)


def _differs(given: GivenSection, shape: Shape, code_modulus: float) -> str:
    own = given.material.modulus
    modulus = min((shape.modulus or code_modulus, code_modulus), key=lambda each: abs(each - own))
    listed = max(shape.inertia_depth, shape.inertia_width)
    inertia = max(given.inertia_y, given.inertia_z) or listed  # a bar needs none
    for name, share in (("A", given.area / shape.area), ("E", own / modulus), ("I", inertia / listed)):
        if abs(share - 1) > SAME:
            return f"its {name} is {share:.0%} of that of a steel {shape.name}"
    return ""


def _strength_fault(material: Material) -> str:
    outside = [
        f"{key} is {value / 1e6:.4g} MPa"
        for key, value in (("FY", material.fy), ("FU", material.fu))
        if value and not STRENGTHS[0] * (1 - 1e-9) <= value <= STRENGTHS[1] * (1 + 1e-9)
    ]
    if outside:
        return f"{' and '.join(outside)}, outside 150 to 1000 MPa. Give the unit, as in FY=355 MPa."
    if not material.fy and material.grade:
        return (
            f"the tables have no strength for {material.grade} in this shape and thickness. "
            "Give the whole grade, such as A500 C, or FY= and FU=."
        )
    if not material.fy:
        return "DESIGN needs a steel grade. Add one to the SECTION note, such as GRADE=S355, or give FY= and FU=."
    return "FU is under FY." if 0 < material.fu < material.fy else ""
