"""6.3.2: lateral-torsional buckling; and the factors for the shape of a moment diagram, C1, C2 and Cm."""

from itertools import pairwise

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation
from ...demand import Demand, LengthForces
from .buckling import define_euler_force, define_reduction, define_rolled_reduction

WHAT = "Lateral-torsional buckling"
TEES = ("tee", "double angle")

SAME = 0.01  # of the greatest moment: how near a diagram must be to one that has a factor
END_MOMENTS = (1.00, 1.14, 1.31, 1.52, 1.77, 2.05, 2.33, 2.57, 2.55)  # C1 for ψ = 1, 0.75, ... −1
SIMPLE_SPANS = (
    ("a simple span under uniform load", (0, 0.75, 1, 0.75, 0), 1.127, 0.454),
    ("a simple span under a central load", (0, 0.5, 1, 0.5, 0), 1.348, 0.630),
)


def check_lateral_buckling(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """Leaves M_LT_Ed and M_b_Rd if any station can buckle so, and M_b_z_Rd for a tee that is stiffer about z."""
    bent = demand.lateral.major > 0
    if shape.can_buckle_laterally and bent.any():
        calc.given("M_LT_Ed", demand.lateral.major, "N·mm", "greatest moment about y between lateral restraints")
        _define_critical_moment(calc, shape, demand)
        calc.let("lam_LT", "sqrt(W_y*f_y/M_cr)", "", "relative slenderness", "6.3.2.2")
        if shape.form == "I":
            calc.assume("I sections buckle laterally by the rolled method (6.3.2.3), without the factor f.")
            define_rolled_reduction(calc, shape)
        else:
            define_reduction(calc, "LT", "lam_LT", "d", "6.3.2.2")
        calc.let("M_b_Rd", "chi_LT*W_y*f_y/gamma_M1", "N·mm", "buckling resistance moment", "(6.55)")
        calc.check("6.3.2", WHAT, "M_LT_Ed/M_b_Rd", bent, "lateral")
    if shape.form in TEES and shape.inertia_width > shape.inertia_depth and demand.minor.minor.any():
        _check_about_z(calc, shape, demand)


def _define_critical_moment(calc: Calculation, shape: Shape, demand: Demand) -> None:
    calc.given("L_LT", demand.lateral.length, "mm", "length between lateral restraints")
    define_euler_force(calc, "N_LT", "I_z", "L_LT", "about z over that length")
    _define_gradient(calc, demand.lateral, may_gain=shape.form not in TEES)
    if shape.form == "channel":
        calc.assume("Channels are loaded through their shear centre, or restrained against the twist of a load off it.")
    heights = []
    if (demand.top_loaded & (demand.lateral.major > 0)).any():
        calc.assume("Downward loads in a span bear on the top flange, unless LOADED=CENTRE.")
        height = shape.depth if shape.form in TEES else shape.depth / 2  # a tee may stand on its flange
        calc.given("z_g", np.where(demand.top_loaded, height, 0.0), "mm", "height of the load over the shear centre")
        heights.append("C_2*z_g")
    if shape.form in TEES:
        calc.let("z_j", "h/2", "mm", "bound on the asymmetry, with the stem in compression")
        heights.append("z_j")
    stiffness = "I_w/I_z + G*I_t/N_LT" if shape.warping else "G*I_t/N_LT"
    height_text = " + ".join(heights)
    formula = f"(sqrt({stiffness} + ({height_text})**2) - ({height_text}))" if heights else f"sqrt({stiffness})"
    calc.let("M_cr", f"C_1*N_LT*{formula}", "N·mm", "elastic critical moment", "NCCI SN003")


def _check_about_z(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """Where z is the stronger axis, a moment about it can buckle the member laterally too."""
    calc.given("M_LTz_Ed", demand.minor.minor, "N·mm", "greatest moment about z in the length")
    length = np.maximum(demand.major.length, demand.twist.length)
    calc.given("L_LTz", length, "mm", "the longer of the lengths for buckling about y and for twisting")
    define_euler_force(calc, "N_LTz", "I_y", "L_LTz", "about y over that length")
    calc.given("y_g", shape.width / 2, "mm", "the furthest that a load can be from the shear centre")
    formula = "N_LTz*(sqrt(G*I_t/N_LTz + y_g**2) - y_g)"
    calc.let("M_cr_z", formula, "N·mm", "elastic critical moment about z, with C1 = C2 = 1")
    calc.let("lam_LTz", "sqrt(W_z*f_y/M_cr_z)", "", "relative slenderness", "6.3.2.2")
    define_reduction(calc, "LTz", "lam_LTz", "d", "6.3.2.2")
    calc.let("M_b_z_Rd", "chi_LTz*W_z*f_y/gamma_M1", "N·mm", "buckling resistance moment about z", "(6.55)")
    calc.check("6.3.2", f"{WHAT} about z", "M_LTz_Ed/M_b_z_Rd", demand.minor.minor > 0, "minor")


def _define_gradient(calc: Calculation, unbraced: LengthForces, may_gain: bool = True) -> None:
    """C_1 and C_2."""
    greatest = np.maximum(unbraced.major, np.abs(unbraced.diagram).max(axis=1))
    diagram = _larger_end_first(unbraced.diagram) / np.where(greatest > 0, greatest, 1.0)[:, None]
    bulge = np.abs(diagram - np.linspace(diagram[:, 0], diagram[:, 4], 5, axis=1)).max(axis=1)
    is_known = unbraced.is_known & ~unbraced.has_corners & may_gain
    is_straight = is_known & (bulge <= SAME) & (diagram[:, 0] >= 1 - SAME)

    # The height of a load counts in proportion to the moment that it would cause in a simple span, and C2/C1 is under
    # 0.5 of that moment over the greatest. So with C1 = 1 this C2 is safe, also between fixed ends.
    first, second = np.ones(len(bulge)), np.where(is_straight, 0.0, 0.5 * np.clip(bulge, 1, 2))
    about = "end moments alone" if is_straight.any() else "any moment diagram, on the safe side"
    is_listed = is_straight
    for name, listed, c1, c2 in SIMPLE_SPANS:
        stations = is_known & (np.abs(diagram * np.sign(diagram[:, 2:3]) - listed).max(axis=1) <= SAME)
        first, second, is_listed = np.where(stations, c1, first), np.where(stations, c2, second), is_listed | stations
        about = name if stations.any() else about  # it is printed only for a station that is alone
    if (~is_listed & (unbraced.major > 0)).any():
        calc.assume("C1 = 1, except under end moments alone and in a simple span with a uniform or central load.")
    if is_straight.any():
        ends = diagram[:, 4] / np.where(is_straight, diagram[:, 0], 1.0)
        calc.given("psi", ends, "", "lesser end moment over the greater; 1 is uniform")
        calc.let("C_1", _interpolated(), "", f"factor for {about}, between the listed values", "NCCI SN003")
    if not is_straight.all():
        first = np.where(is_straight, calc["C_1"], first) if is_straight.any() else first
        calc.given("C_1", first, "", f"factor for {about}", "NCCI SN003" if is_listed.any() else "")
    calc.given("C_2", second, "", f"factor on the load's height for {about}")


def define_uniform_factor(calc: Calculation, mark: str, unbraced: LengthForces, greatest: Array) -> None:
    """C_m with that subscript. Table B.3's column for uniform load is taken, as it is never under the other."""
    symbol, about = f"C_m{mark}", "equivalent uniform moment factor"
    is_known = unbraced.is_known & unbraced.diagram.any(axis=1)
    if not is_known.any():
        calc.given(symbol, 1.0, "", f"{about}: no gain is taken from the diagram", "Table B.3")
        return
    # A uniform diagram stands for those that are not known, which makes Cm = 1.
    diagram = np.where(is_known[:, None], _larger_end_first(unbraced.diagram), 1.0)
    end, other, within, psi = f"M_h_{mark}", f"M_2_{mark}", f"M_s_{mark}", f"psi_{mark}"
    calc.given(end, diagram[:, 0], "N·mm", f"greater end moment of the length for Cm{mark}")
    calc.given(other, diagram[:, 4], "N·mm", "moment at its other end")
    calc.given(within, _span_moment(diagram, np.where(is_known, greatest, 1.0)), "N·mm", "moment in its span")
    calc.let(psi, [(f"{end} > 0", f"{other}/{end}"), ("", "0")], "", "ratio of the end moments", "Table B.3")
    small, large = f"{within}/{end}", f"{end}/{within}"
    branches = [
        (f"({within} < -{end}) & ({psi} < 0)", f"0.95 + 0.05*{large}*(1 + 2*{psi})"),
        (f"abs({within}) > {end}", f"0.95 + 0.05*{large}"),
        (f"{within} >= 0", f"max(0.2 + 0.8*{small}, 0.4)"),
        (f"{psi} >= 0", f"max(0.1 - 0.8*{small}, 0.4)"),
        ("", f"max(0.1*(1 - {psi}) - 0.8*{small}, 0.4)"),
    ]
    if not unbraced.sways.any():
        calc.let(symbol, branches, "", about, "Table B.3")
        return
    calc.assume("Cm is at least 0.9 in a length that sways.")
    calc.let(f"{symbol}_0", branches, "", f"{about} without sway", "Table B.3")
    calc.given(f"{symbol}_min", np.where(unbraced.sways, 0.9, 0.4), "", "least for a length that sways", "Table B.3")
    calc.let(symbol, f"max({symbol}_0, {symbol}_min)", "", about, "Table B.3")


def _larger_end_first(diagram: Array) -> Array:
    """And that end positive. If the ends are equal and opposite, the middle is positive."""
    size = np.abs(diagram[:, 4]) - np.abs(diagram[:, 0])
    is_tie = np.abs(size) <= 1e-9 * np.abs(diagram[:, 0])
    is_turned = np.where(is_tie, diagram[:, 0] * diagram[:, 2] < 0, size > 0)
    diagram = np.where(is_turned[:, None], diagram[:, ::-1], diagram)
    return diagram * np.where(diagram[:, :1] < 0, -1.0, 1.0)


def _span_moment(diagram: Array, greatest: Array) -> Array:
    """Ms: the peak if there is one between the ends, or else the middle. `diagram` has its larger end first."""
    inner, end, stations = diagram[:, 1:4], diagram[:, 0], np.arange(len(diagram))
    beyond = np.maximum(inner - diagram[:, :1], diagram[:, 4:] - inner)
    peak = inner[stations, beyond.argmax(axis=1)]
    moment = np.where((beyond.max(axis=1) > 0) & (np.abs(peak) > np.abs(inner[:, 1])), peak, inner[:, 1])
    # The true peak may lie between the five points. Unless they show its sign, it has the worse one: the end's.
    return np.where(greatest > end * (1 + 1e-6), np.where(moment < -end, -greatest, greatest), moment)


def _interpolated() -> list[tuple[str, str]]:
    branches = []
    for number, (first, second) in enumerate(pairwise(END_MOMENTS)):
        start, slope = 1 - number / 4, 4 * (second - first)
        line = f"{first} {'+' if slope > 0 else '-'} {abs(slope):.2f}*({start} - psi)"
        branches.append((f"psi >= {start - 0.25}" if start > -0.75 else "", line))
    return branches
