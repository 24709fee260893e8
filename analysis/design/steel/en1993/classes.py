"""5.5: the class of a cross-section, and the area and moduli that follow from it."""

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .section import ANGLES, Part, is_open, parts

TABLE = "Table 5.2"
OUTSTAND, INTERNAL = ("9*eps", "10*eps", "14*eps"), ("33*eps", "38*eps", "42*eps")  # in compression
TUBE = ("50*eps**2", "70*eps**2", "90*eps**2")
THIN_TUBE = "a round tube of class 4 (d/t over 90ε²) is not covered"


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
