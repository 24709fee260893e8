"""The steel and the section's properties, under the symbols of EN 1993-1-1. Its y axis is the major one."""

from typing import NamedTuple

from ....model.settings import Design
from ....sections import Shape
from ...formulas.working import Working
from ...interface import CrossSection

YOUNGS_MODULUS, SHEAR_MODULUS = 210000.0, 81000.0  # MPa
ANGLES = ("angle", "double angle")


class Part(NamedTuple):
    """A flat part of a section (Table 5.2)."""

    name: str
    mark: str  # the subscript of its symbols
    width: str  # the formula of c
    thickness: str
    number: int  # how many the section has
    is_outstand: bool = True

    @property
    def slenderness(self) -> str:
        return f"c_{self.mark}/{self.thickness}"


def parts(shape: Shape) -> list[Part]:
    """None for what is round or solid."""
    web = Part("web", "w", "h - 2*t_f - 2*r", "t_w", 1, is_outstand=False)
    match shape.form:
        case "I":
            return [Part("flange", "f", "(b - t_w)/2 - r", "t_f", 4), web]
        case "channel":
            return [Part("flange", "f", "b - t_w - r", "t_f", 2), web]
        case "tee":
            return [Part("flange", "f", "(b - t_w)/2 - r", "t_f", 2), Part("stem", "w", "h", "t_w", 1)]
        case "angle":
            return [Part("short leg", "f", "b", "t", 1), Part("long leg", "w", "h", "t", 1)]
        case "double angle":
            return [Part("flange leg", "f", "b", "t", 2), Part("web leg", "w", "h", "t", 2)]
        case "box":
            return [Part("flange", "f", "b - 3*t", "t", 2, False), Part("web", "w", "h - 3*t", "t", 2, False)]
    return []


def is_round(shape: Shape) -> bool:
    return shape.form in ("tube", "bar")


def is_open(shape: Shape) -> bool:
    return not shape.is_hollow and not shape.is_solid


def describe(working: Working, steel: CrossSection, design: Design) -> None:
    """Only those that a check uses are printed with it."""
    shape, given = steel.shape, working.given
    given("E", YOUNGS_MODULUS, "MPa", "modulus of elasticity")
    given("G", SHEAR_MODULUS, "MPa", "shear modulus")
    given("f_y", steel.material.fy, "MPa", "yield strength")
    given("gamma_M0", design.gamma0, "", "partial factor for cross-sections", "6.1")
    given("gamma_M1", design.gamma1, "", "partial factor for buckling", "6.1")
    given("gamma_M2", design.gamma2, "", "partial factor for rupture", "6.1")
    working.let("eps", "sqrt(235/f_y)", "", "factor for the grade", "Table 5.2")
    given("A", shape.area, "mm²", "gross area")
    _dimensions(working, shape)
    for axis, inertia, elastic, plastic in (
        ("y", shape.inertia_depth, shape.elastic_depth, shape.plastic_depth),
        ("z", shape.inertia_width, shape.elastic_width, shape.plastic_width),
    ):
        given(f"I_{axis}", inertia, "mm⁴", f"second moment of area about {axis}")
        given(f"W_el_{axis}", elastic, "mm³", f"least elastic section modulus about {axis}")
        given(f"W_pl_{axis}", plastic, "mm³", f"plastic section modulus about {axis}")
    given("I_t", shape.torsion, "mm⁴", "torsion constant")
    given("I_w", shape.warping, "mm⁶", "warping constant")


def _dimensions(working: Working, shape: Shape) -> None:
    given = working.given
    if is_round(shape):
        given("d", shape.depth, "mm", "outside diameter")
    elif shape.form == "double angle":
        given("h", shape.depth, "mm", "length of the legs that are back to back")
        given("b", (shape.width - shape.gap) / 2, "mm", "length of each other leg")
    else:
        given("h", shape.depth, "mm", "long leg" if shape.is_single_angle else "depth")
        given("b", shape.width, "mm", "short leg" if shape.is_single_angle else "width")
    if shape.form in ("I", "channel", "tee"):
        given("t_f", shape.flange, "mm", "flange thickness")
        given("t_w", shape.web, "mm", "stem thickness" if shape.form == "tee" else "web thickness")
        given("r", shape.radius, "mm", "root radius")
    elif not shape.is_solid:
        given("t", shape.web, "mm", "wall thickness" if shape.is_hollow else "leg thickness")
    for part in parts(shape):
        working.let(f"c_{part.mark}", part.width, "mm", f"width of the {part.name} as a part", "Table 5.2")
