"""The section's properties under the symbols of EN 1993-1-1, whose y axis is the major one; and its class (5.5)."""

from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....model.settings import Design
from ....sections import Shape
from ...calculation import Working
from ...demand import Demand
from ...interface import CrossSection

YOUNGS_MODULUS, SHEAR_MODULUS = 210000.0, 81000.0  # MPa
ANGLES = ("angle", "double angle")

TABLE = "Table 5.2"
OUTSTAND, INTERNAL = ("9*eps", "10*eps", "14*eps"), ("33*eps", "38*eps", "42*eps")  # in compression
TUBE = ("50*eps**2", "70*eps**2", "90*eps**2")
THIN_TUBE = "a round tube of class 4 (d/t over 90ε²) is not covered"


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


def greatest_compression(shape: Shape, demand: Demand) -> Array:
    """In any span that the shape can buckle over."""
    flexural = np.maximum(np.maximum(demand.major.compression, demand.minor.compression), -demand.axial)
    return np.maximum(flexural, demand.twist.compression) if is_open(shape) else flexural


def greatest_moments(demand: Demand) -> tuple[Array, Array]:
    """About y and z, in the spans that the member checks take them from."""
    major = np.maximum(np.maximum(demand.major.major, demand.lateral.major), demand.moment_major)
    return major, np.maximum(demand.minor.minor, demand.moment_minor)


def give_effective_area(working: Working, shape: Shape, pushed: Array) -> None:
    """A_eff, in uniform compression. A moment never makes a strut stronger, so 6.3.1 always takes this."""
    _give_compressed_classes(working, shape)
    if shape.form == "tube":
        working.gap(pushed & working["Class_c == 4"], THIN_TUBE)
    if not parts(shape):
        working.let("A_eff", "A", "mm²", "area that acts in compression")
        return
    lost = " - ".join(_lost_area(working, part) for part in parts(shape)) if working["Class_c == 4"] else "0"
    working.let(
        "A_eff", [("Class_c <= 3", "A"), ("", f"A - {lost}")], "mm²", "area that acts in compression", "6.2.2.5"
    )
    if not working["A_eff < A"] or not pushed.any():
        return
    if shape.form in ANGLES:
        working.assume("Angles of class 4 carry compression on their effective area, with no shift of the centroid.")
    elif shape.form in ("channel", "tee"):
        working.gap(pushed, f"a {shape.form} of class 4 bends as its centroid shifts, which is not covered")


def classify_place(working: Working, shape: Shape, demand: Demand, bent: Array) -> None:
    """Class, W_y and W_z, for the forces at the row's own place."""
    _classify(working, shape, np.maximum(-demand.axial, 0.0), demand.moment_minor, bent, "at this place")


def classify_span(working: Working, shape: Shape, demand: Demand) -> bool:
    """The same for the worst that a place in the spans can be. False if there is no bending to check."""
    major, minor = greatest_moments(demand)
    bent = (major > 0) | (minor > 0)
    if shape.is_single_angle:
        working.gap(bent, "a single angle in bending is not covered")
    if shape.is_single_angle or not bent.any():
        return False
    _classify(working, shape, greatest_compression(shape, demand), minor, bent, "at its greatest in the length")
    return True


def _classify(working: Working, shape: Shape, compression: Array, minor: Array, bent: Array, where: str) -> None:
    if "Class_c" not in working:
        _give_compressed_classes(working, shape)
    formula: str | list[tuple[str, str]] = "Class_c"
    if shape.form in ("I", "channel", "box"):
        working.given("N_c", compression, "N", f"compression {where}")
        _give_bent_web_class(working, shape)
        formula = "max(Class_f, Class_wb)"
        if shape.form != "I" and minor.any():  # a moment about z compresses the whole of a web that is off the axis
            working.given("M_z", minor, "N·mm", f"moment about z {where}")
            formula = [("M_z > 0", "Class_c"), ("", formula)]
    elif shape.form in ("tee", "double angle"):
        working.assume("Tees and double angles bend elastically, with the stem in compression.")
        formula = "max(Class_c, 3)"
    working.let("Class", formula, "", "class of the section in bending", "5.5.2")
    reason = THIN_TUBE if shape.form == "tube" else "a class 4 section in bending is not covered"
    working.gap(bent & working["Class == 4"], reason)
    for axis in "yz":
        branches = [("Class <= 2", f"W_pl_{axis}"), ("", f"W_el_{axis}")]
        working.let(f"W_{axis}", branches, "mm³", f"section modulus about {axis} for the class", "6.2.5")


def _give_compressed_classes(working: Working, shape: Shape) -> None:
    about = "class of the section in compression"
    if shape.is_solid:
        working.given("Class_c", 1, "", "class of a solid bar, which has no thin part")
    elif shape.form == "tube":
        _give_class(working, "Class_c", "d/t", TUBE, "class of the wall")
    elif shape.form in ANGLES:
        is_stocky = "(max(h, b)/t <= 14*eps) & ((b + h)/(2*t) <= 11.5*eps)"  # each leg is also an outstand
        working.let("Class_c", [(is_stocky, "3"), ("", "4")], "", about, TABLE)
    else:
        for part in parts(shape):
            limits = OUTSTAND if part.is_outstand else INTERNAL
            name = f"class of the {part.name} in compression"
            _give_class(working, f"Class_{part.mark}", part.slenderness, limits, name)
        working.let("Class_c", "max(Class_f, Class_w)", "", about, "5.5.2")


def _give_bent_web_class(working: Working, shape: Shape) -> None:
    """Tension is left out, which is safe. Class 3 takes A_eff, so ψ only decides whether it is checked at all."""
    web = parts(shape)[1]
    thickness = "2*t" if shape.form == "box" else "t_w"
    formula = f"min(0.5 + N_c*gamma_M0/(2*c_w*{thickness}*f_y), 1)"
    working.let("alpha_w", formula, "", "share of the web that is compressed when it is plastic", TABLE)
    working.let("psi_w", "min(2*N_c*gamma_M0/(A*f_y) - 1, 1)", "", "ratio of its edge stresses at first yield", TABLE)
    for number, branches in enumerate(
        (
            [("alpha_w > 0.5", "396*eps/(13*alpha_w - 1)"), ("", "72*eps")],
            [("alpha_w > 0.5", "456*eps/(13*alpha_w - 1)"), ("", "83*eps")],
            [("psi_w > -1", "42*eps/(0.67 + 0.33*psi_w)"), ("", "124*eps")],
        ),
        start=1,
    ):
        working.let(f"limit_{number}", branches, "", f"greatest c/t of a class {number} web", TABLE)
    _give_class(working, "Class_wb", web.slenderness, ("limit_1", "limit_2", "limit_3"), "class of the web in bending")


def _give_class(working: Working, symbol: str, slenderness: str, limits: tuple[str, ...], about: str) -> None:
    branches = [(f"{slenderness} <= {limit}", str(number)) for number, limit in enumerate(limits, start=1)]
    working.let(symbol, [*branches, ("", "4")], "", about, TABLE)


def _lost_area(working: Working, part: Part) -> str:
    """Gives the part's ρ, and returns the formula of the area that it loses."""
    factor, limit, term = (0.43, 0.748, 0.188) if part.is_outstand else (4, 0.673, 0.22)
    lam, rho, clause = f"lam_p{part.mark}", f"rho_{part.mark}", "EN 1993-1-5, 4.4"
    formula = f"{part.slenderness}/(28.4*eps*sqrt({factor}))"
    working.let(lam, formula, "", f"plate slenderness of the {part.name}", clause)
    branches = [(f"{lam} > {limit}", f"min(({lam} - {term})/{lam}**2, 1)"), ("", "1")]
    working.let(rho, branches, "", f"share of the {part.name} that acts", clause)
    return f"{f'{part.number}*' if part.number > 1 else ''}(1 - {rho})*c_{part.mark}*{part.thickness}"
