"""The section's properties under the symbols of EN 1993-1-1, whose y axis is the major one; and its class (5.5)."""

from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....model.settings import Design
from ....sections import Shape
from ...calculation import Calculation
from ...demand import Demand
from ...interface import CrossSection
from ..common import ANGLE_IN_BENDING, greatest_compression

YOUNGS_MODULUS, SHEAR_MODULUS = 210000.0, 81000.0  # MPa
ANGLES = ("angle", "double angle")

TABLE = "Table 5.2"
OUTSTAND, INTERNAL = ("9*eps", "10*eps", "14*eps"), ("33*eps", "38*eps", "42*eps")  # in compression
TUBE = ("50*eps**2", "70*eps**2", "90*eps**2")
THIN_TUBE = "a round tube of class 4 (d/t over 90ε²) is not covered"


class CompressionPart(NamedTuple):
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


def parts(shape: Shape) -> list[CompressionPart]:
    """None for what is round or solid."""
    web = CompressionPart("web", "w", "h - 2*t_f - 2*r", "t_w", 1, is_outstand=False)
    match shape.form:
        case "I":
            return [CompressionPart("flange", "f", "(b - t_w)/2 - r", "t_f", 4), web]
        case "channel":
            return [CompressionPart("flange", "f", "b - t_w - r", "t_f", 2), web]
        case "tee":
            return [
                CompressionPart("flange", "f", "(b - t_w)/2 - r", "t_f", 2),
                CompressionPart("stem", "w", "h", "t_w", 1),
            ]
        case "angle":
            return [CompressionPart("short leg", "f", "b", "t", 1), CompressionPart("long leg", "w", "h", "t", 1)]
        case "double angle":
            return [CompressionPart("flange leg", "f", "b", "t", 2), CompressionPart("web leg", "w", "h", "t", 2)]
        case "box":
            return [
                CompressionPart("flange", "f", "b - 3*t", "t", 2, False),
                CompressionPart("web", "w", "h - 3*t", "t", 2, False),
            ]
    return []


def describe(calc: Calculation, section: CrossSection, design: Design) -> None:
    """Only those that a check uses are printed with it."""
    shape, given = section.shape, calc.given
    given("E", YOUNGS_MODULUS, "MPa", "modulus of elasticity")
    given("G", SHEAR_MODULUS, "MPa", "shear modulus")
    given("f_y", section.material.fy, "MPa", "yield strength")
    given("gamma_M0", design.gamma0, "", "partial factor for cross-sections", "6.1")
    given("gamma_M1", design.gamma1, "", "partial factor for buckling", "6.1")
    given("gamma_M2", design.gamma2, "", "partial factor for rupture", "6.1")
    calc.let("eps", "sqrt(235/f_y)", "", "factor for the grade", "Table 5.2")
    given("A", shape.area, "mm²", "gross area")
    _dimensions(calc, shape)
    for axis, inertia, elastic, plastic in (
        ("y", shape.inertia_depth, shape.elastic_depth, shape.plastic_depth),
        ("z", shape.inertia_width, shape.elastic_width, shape.plastic_width),
    ):
        given(f"I_{axis}", inertia, "mm⁴", f"second moment of area about {axis}")
        given(f"W_el_{axis}", elastic, "mm³", f"least elastic section modulus about {axis}")
        given(f"W_pl_{axis}", plastic, "mm³", f"plastic section modulus about {axis}")
    given("I_t", shape.torsion, "mm⁴", "torsion constant")
    given("I_w", shape.warping, "mm⁶", "warping constant")


def _dimensions(calc: Calculation, shape: Shape) -> None:
    given = calc.given
    if shape.is_round:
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
        calc.let(f"c_{part.mark}", part.width, "mm", f"width of the {part.name} as a part", "Table 5.2")


def greatest_moments(demand: Demand) -> tuple[Array, Array]:
    """About y and z, in the unbraced lengths that the member checks take them from."""
    major = np.maximum(np.maximum(demand.major.major, demand.lateral.major), demand.moment_major)
    return major, np.maximum(demand.minor.minor, demand.moment_minor)


def define_effective_area(calc: Calculation, shape: Shape, compressed: Array) -> None:
    """A_eff, in uniform compression. A moment never makes a strut stronger, so 6.3.1 always takes this."""
    _define_compressed_classes(calc, shape)
    if shape.form == "tube":
        calc.not_covered(compressed & calc["Class_c == 4"], THIN_TUBE)
    if not parts(shape):
        calc.let("A_eff", "A", "mm²", "area that acts in compression")
        return
    lost = " - ".join(_lost_area(calc, part) for part in parts(shape)) if calc["Class_c == 4"] else "0"
    calc.let("A_eff", [("Class_c <= 3", "A"), ("", f"A - {lost}")], "mm²", "area that acts in compression", "6.2.2.5")
    if not calc["A_eff < A"] or not compressed.any():
        return
    if shape.form in ANGLES:
        calc.assume("Angles of class 4 carry compression on their effective area, with no shift of the centroid.")
    elif shape.form in ("channel", "tee"):
        calc.not_covered(compressed, f"a {shape.form} of class 4 bends as its centroid shifts, which is not covered")


def classify_station(calc: Calculation, shape: Shape, demand: Demand, bent: Array) -> None:
    """Class, W_y and W_z, for the forces at the station's own place."""
    _classify(calc, shape, np.maximum(-demand.axial, 0.0), demand.moment_minor, bent, "at this place")


def classify_length(calc: Calculation, shape: Shape, demand: Demand) -> bool:
    """The same for the worst that a place in the unbraced lengths can be. False if there is no bending to check."""
    major, minor = greatest_moments(demand)
    bent = (major > 0) | (minor > 0)
    if shape.is_single_angle:
        calc.not_covered(bent, ANGLE_IN_BENDING)
    if shape.is_single_angle or not bent.any():
        return False
    _classify(calc, shape, greatest_compression(shape, demand), minor, bent, "at its greatest in the length")
    return True


def _classify(calc: Calculation, shape: Shape, compression: Array, minor: Array, bent: Array, where: str) -> None:
    if "Class_c" not in calc:
        _define_compressed_classes(calc, shape)
    formula: str | list[tuple[str, str]] = "Class_c"
    if shape.form in ("I", "channel", "box"):
        calc.given("N_c", compression, "N", f"compression {where}")
        _define_bent_web_class(calc, shape)
        formula = "max(Class_f, Class_wb)"
        if shape.form != "I" and minor.any():  # a moment about z compresses the whole of a web that is off the axis
            calc.given("M_z", minor, "N·mm", f"moment about z {where}")
            formula = [("M_z > 0", "Class_c"), ("", formula)]
    elif shape.form in ("tee", "double angle"):
        calc.assume("Tees and double angles bend elastically, with the stem in compression.")
        formula = "max(Class_c, 3)"
    calc.let("Class", formula, "", "class of the section in bending", "5.5.2")
    reason = THIN_TUBE if shape.form == "tube" else "a class 4 section in bending is not covered"
    calc.not_covered(bent & calc["Class == 4"], reason)
    for axis in "yz":
        branches = [("Class <= 2", f"W_pl_{axis}"), ("", f"W_el_{axis}")]
        calc.let(f"W_{axis}", branches, "mm³", f"section modulus about {axis} for the class", "6.2.5")


def _define_compressed_classes(calc: Calculation, shape: Shape) -> None:
    about = "class of the section in compression"
    if shape.is_solid:
        calc.given("Class_c", 1, "", "class of a solid bar, which has no thin part")
    elif shape.form == "tube":
        _define_class(calc, "Class_c", "d/t", TUBE, "class of the wall")
    elif shape.form in ANGLES:
        is_stocky = "(max(h, b)/t <= 14*eps) & ((b + h)/(2*t) <= 11.5*eps)"  # each leg is also an outstand
        calc.let("Class_c", [(is_stocky, "3"), ("", "4")], "", about, TABLE)
    else:
        for part in parts(shape):
            limits = OUTSTAND if part.is_outstand else INTERNAL
            name = f"class of the {part.name} in compression"
            _define_class(calc, f"Class_{part.mark}", part.slenderness, limits, name)
        calc.let("Class_c", "max(Class_f, Class_w)", "", about, "5.5.2")


def _define_bent_web_class(calc: Calculation, shape: Shape) -> None:
    """Tension is left out, which is safe. Class 3 takes A_eff, so ψ only decides whether it is checked at all."""
    web = parts(shape)[1]
    thickness = "2*t" if shape.form == "box" else "t_w"
    formula = f"min(0.5 + N_c*gamma_M0/(2*c_w*{thickness}*f_y), 1)"
    calc.let("alpha_w", formula, "", "share of the web that is compressed when it is plastic", TABLE)
    calc.let("psi_w", "min(2*N_c*gamma_M0/(A*f_y) - 1, 1)", "", "ratio of its edge stresses at first yield", TABLE)
    for number, branches in enumerate(
        (
            [("alpha_w > 0.5", "396*eps/(13*alpha_w - 1)"), ("", "72*eps")],
            [("alpha_w > 0.5", "456*eps/(13*alpha_w - 1)"), ("", "83*eps")],
            [("psi_w > -1", "42*eps/(0.67 + 0.33*psi_w)"), ("", "124*eps")],
        ),
        start=1,
    ):
        calc.let(f"limit_{number}", branches, "", f"greatest c/t of a class {number} web", TABLE)
    _define_class(calc, "Class_wb", web.slenderness, ("limit_1", "limit_2", "limit_3"), "class of the web in bending")


def _define_class(calc: Calculation, symbol: str, slenderness: str, limits: tuple[str, ...], about: str) -> None:
    branches = [(f"{slenderness} <= {limit}", str(number)) for number, limit in enumerate(limits, start=1)]
    calc.let(symbol, [*branches, ("", "4")], "", about, TABLE)


def _lost_area(calc: Calculation, part: CompressionPart) -> str:
    """Defines the part's ρ, and returns the formula of the area that it loses."""
    factor, limit, term = (0.43, 0.748, 0.188) if part.is_outstand else (4, 0.673, 0.22)
    lam, rho, clause = f"lam_p{part.mark}", f"rho_{part.mark}", "EN 1993-1-5, 4.4"
    formula = f"{part.slenderness}/(28.4*eps*sqrt({factor}))"
    calc.let(lam, formula, "", f"plate slenderness of the {part.name}", clause)
    branches = [(f"{lam} > {limit}", f"min(({lam} - {term})/{lam}**2, 1)"), ("", "1")]
    calc.let(rho, branches, "", f"share of the {part.name} that acts", clause)
    return f"{f'{part.number}*' if part.number > 1 else ''}(1 - {rho})*c_{part.mark}*{part.thickness}"
