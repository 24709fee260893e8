"""Chapter F: flexure. A bar's moments are first order, so they are multiplied by B1 (Appendix 8)."""

from typing import Literal, NamedTuple

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation
from ...demand import Demand
from ...interface import CrossSection
from ..common import connectors
from .section import THIN_TUBE, THIN_TUBE_REASON, Method, available, define_squash_load

Axis = Literal["x", "y"]
AXES: tuple[Axis, Axis] = ("x", "y")

MOMENT = "kip·in"
NOMINAL = "nominal strength of the cross-section"

NOMINAL_LTB = "nominal strength in lateral-torsional buckling"


class LateralBuckling(NamedTuple):
    clause: str
    stations: Array  # those that are long enough to buckle


def check_flexure(calc: Calculation, section: CrossSection, demand: Demand, method: Method) -> None:
    """Leaves M_cx and M_cy, the least available strengths, for the axes that any station bends about."""
    shape = section.shape
    for axis in AXES:
        bent = bent_about(axis, demand)
        if not bent.any():
            continue
        if shape.form == "double angle":
            connectors(calc, section)
        _define_amplifier(calc, axis, shape, demand, method)
        clause = _define_section_moment(calc, axis, shape, bent)
        available(calc, method, f"M_c{axis}", f"M_n{axis}", "kip·in", "flexure")
        define_station_moment(calc, axis, demand)
        calc.check(clause, f"Bending about {axis}", f"M_r{axis}/M_c{axis}", calc[f"M_r{axis} > 0"])

    bent = bent_about("x", demand)
    if bent.any() and (lateral := _define_lateral_moment(calc, shape, demand)):
        available(calc, method, "M_c_LTB", "M_n_LTB", "kip·in", "flexure")
        define_greatest_moment(calc, "x", demand)
        calc.check(lateral.clause, "Lateral-torsional buckling", "M_rx/M_c_LTB", bent & lateral.stations, "lateral")
        available(calc, method, "M_cx", "min(M_nx, M_n_LTB)", "kip·in", "flexure")


def bent_about(axis: Axis, demand: Demand) -> Array:
    """The stations that have such a moment anywhere in their unbraced length."""
    return _in_length(axis, demand) > 0


def define_station_moment(calc: Calculation, axis: Axis, demand: Demand) -> None:
    """M_rx or M_ry at the station's own place."""
    _define_moment(calc, axis, _at_station(axis, demand), f"moment about {axis}")


def define_greatest_moment(calc: Calculation, axis: Axis, demand: Demand) -> None:
    """M_rx or M_ry as the greatest in the unbraced length."""
    _define_moment(calc, axis, _in_length(axis, demand), f"greatest moment about {axis} in the unbraced length")


def _define_amplifier(calc: Calculation, axis: Axis, shape: Shape, demand: Demand, method: Method) -> None:
    """B_1x or B_1y, if any station needs it. It is 1 on those that do not."""
    unbraced = demand.major if axis == "x" else demand.minor
    compression = np.where(demand.is_bar & bent_about(axis, demand), unbraced.compression, 0.0)
    if not compression.any():
        return
    calc.assume("The moment in a loaded bar is multiplied by B1, with Cm = 1 and 0.8τb·EI.")
    if "P_ns" not in calc:
        calc.given("alpha", method.alpha, "", "1 for LRFD, 1.6 for ASD", "C2.3")
        define_squash_load(calc, shape)
    force, tau, euler = f"P_r{axis}", f"tau_b{axis}", f"P_e1{axis}"
    calc.given(force, compression, "kip", f"compression in the length that bends about {axis}")
    share = f"alpha*{force}/P_ns"
    branches = [(f"{share} <= 0.5", "1"), ("", f"max(4*{share}*(1 - {share}), 0)")]
    calc.let(tau, branches, "", "stiffness reduction", "C2-2")
    formula = f"pi**2*0.8*{tau}*E*I_{axis}/L_c{axis}**2"
    calc.let(euler, formula, "kip", "elastic buckling load in the plane of bending", "A-8-5")
    # Past Pe1 the moment has no bound. A huge number stands for that, since infinity times no moment is no number.
    branches = [(f"alpha*{force} < {euler}", f"1/(1 - alpha*{force}/{euler})"), ("", "1e12")]
    calc.let(f"B_1{axis}", branches, "", "multiplier for P-δ, with Cm = 1; no bound from Pe1 on", "A-8-3")


def _at_station(axis: Axis, demand: Demand) -> Array:
    return demand.moment_major if axis == "x" else demand.moment_minor


def _in_length(axis: Axis, demand: Demand) -> Array:
    return np.maximum(_at_station(axis, demand), demand.lateral.major if axis == "x" else demand.minor.minor)


def _define_moment(calc: Calculation, axis: Axis, moment: Array, about: str) -> None:
    if f"B_1{axis}" in calc:
        calc.given(f"M_nt{axis}", moment, "kip·in", f"{about}, first order")
        calc.let(f"M_r{axis}", f"B_1{axis}*M_nt{axis}", "kip·in", "required flexural strength", "A-8-1")
    else:
        calc.given(f"M_r{axis}", moment, "kip·in", about)


def _define_section_moment(calc: Calculation, axis: Axis, shape: Shape, bent: Array) -> str:
    """M_nx or M_ny, and the plastic moment. Returns the clause."""
    if shape.form == "bar":
        _define_limited_plastic_moment(calc, axis, "F11.1")
        calc.let(f"M_n{axis}", f"M_p{axis}", MOMENT, NOMINAL, "F11.1")
        return "F11"
    if shape.form == "tube":
        return _round_tube(calc, axis, bent)
    if shape.form == "box":
        return _box(calc, axis, bent)
    if shape.form in ("I", "channel"):
        return _flanged_major(calc, shape, bent) if axis == "x" else _flanged_minor(calc)
    if axis == "x":
        return _tee(calc, shape) if shape.form == "tee" else _double_angle(calc, shape)
    calc.not_covered(bent, "a tee or double angle bent out of its plane of symmetry is not covered")
    _define_limited_plastic_moment(calc, "y", "F6-1")
    calc.let("M_ny", "M_py", MOMENT, "yielding alone: a failure stands, a pass does not")
    return "F6"


def _define_limited_plastic_moment(calc: Calculation, axis: Axis, clause: str, about: str = "plastic moment") -> None:
    calc.let(f"M_p{axis}", f"min(F_y*Z_{axis}, 1.6*F_y*S_{axis})", MOMENT, about, clause)


def _by_class(
    calc: Calculation, ratio: str, limits: tuple[float, float], plastic: str, elastic: str, slender: str, axis: Axis
) -> list[tuple[str, str]]:
    """The branches for a compact, noncompact and slender element: a straight line from `plastic` to `elastic`."""
    compact = f"{ratio} <= {limits[0]}*sqrt(E/F_y)"
    if calc[compact]:
        return [(compact, plastic)]
    low, high = (f"lam_{limit}{ratio.removeprefix('lam_')}_{axis}" for limit in "pr")
    calc.let(low, f"{limits[0]}*sqrt(E/F_y)", "", "limit of a compact element", "Table B4.1b")
    calc.let(high, f"{limits[1]}*sqrt(E/F_y)", "", "limit of a noncompact element", "Table B4.1b")
    line = f"{plastic} - ({plastic} - {elastic})*({ratio} - {low})/({high} - {low})"
    return [(f"({low} < {ratio}) & ({ratio} <= {high})", line), (f"{ratio} > {high}", slender)]


def _flanged_major(calc: Calculation, shape: Shape, bent: Array) -> str:
    compact_web, has_compact_flange = "lam_w <= 3.76*sqrt(E/F_y)", bool(calc["lam_f <= 0.38*sqrt(E/F_y)"])
    calc.not_covered(bent & ~calc[compact_web], "a web that is not compact in bending (F4, F5) is not covered")
    if shape.form == "channel":
        calc.assume("Loads on a channel do not twist it: they act at its shear centre, or it is restrained there.")
        if not has_compact_flange:
            calc.not_covered(bent, "a channel whose flanges are not compact is not covered in bending")
    calc.let("M_px", [(compact_web, "F_y*Z_x"), ("", "F_y*Z_x")], MOMENT, "plastic moment", "F2-1")
    calc.let("k_c", "min(max(4/sqrt(lam_w), 0.35), 0.76)", "", "how well the web restrains the flange", "F3.2")
    branches = _by_class(calc, "lam_f", (0.38, 1.0), "M_px", "0.7*F_y*S_x", "0.9*E*k_c*S_x/lam_f**2", "x")
    calc.let("M_nx", branches, MOMENT, NOMINAL, "F2.1" if has_compact_flange else "F3.2")
    return "F2" if has_compact_flange else "F3"


def _flanged_minor(calc: Calculation) -> str:
    _define_limited_plastic_moment(calc, "y", "F6-1")
    branches = _by_class(calc, "lam_f", (0.38, 1.0), "M_py", "0.7*F_y*S_y", "0.7*E*S_y/lam_f**2", "y")
    calc.let("M_ny", branches, MOMENT, NOMINAL, "F6.2")
    return "F6"


def _box(calc: Calculation, axis: Axis, bent: Array) -> str:
    """About y, the webs are the flanges."""
    flange, web, flat, depth = ("lam_f", "lam_w", "b", "H") if axis == "x" else ("lam_w", "lam_f", "h", "B")
    plastic, elastic, effective = f"M_p{axis}", f"F_y*S_{axis}", f"{flat}_e{axis}"
    calc.not_covered(
        bent & calc[f"{web} > 5.7*sqrt(E/F_y)"], "a tube with webs that are slender in bending is not covered"
    )
    calc.let(plastic, f"F_y*Z_{axis}", MOMENT, "plastic moment", "F7-1")
    if calc[f"{flange} > 1.12*sqrt(E/F_y)"]:
        formula = f"min(1.92*t*sqrt(E/F_y)*(1 - 0.38*sqrt(E/F_y)/{flange}), {flat})"
        calc.let(effective, formula, "in", "effective width of the wall in compression", "F7-4")
        formula = f"(I_{axis} - 2*({flat} - {effective})*t*(({depth} - t)**2/4 + t**2/12))/({depth}/2)"
        calc.let(f"S_e{axis}", formula, "in³", "effective section modulus, with both flanges reduced", "F7.2")
    branches = _by_class(calc, flange, (1.12, 1.40), plastic, elastic, f"F_y*S_e{axis}", axis)
    calc.let(f"M_n{axis}_f", branches, MOMENT, "strength in flange local buckling", "F7.2")
    branches = _by_class(calc, web, (2.42, 5.70), plastic, elastic, elastic, axis)
    calc.let(f"M_n{axis}_w", branches, MOMENT, "strength in web local buckling", "F7.3")
    calc.let(f"M_n{axis}", f"min(M_n{axis}_f, M_n{axis}_w)", MOMENT, NOMINAL, "F7")
    return "F7"


def _round_tube(calc: Calculation, axis: Axis, bent: Array) -> str:
    calc.not_covered(bent & calc[THIN_TUBE], THIN_TUBE_REASON)
    calc.let(f"M_p{axis}", f"F_y*Z_{axis}", MOMENT, "plastic moment", "F8-1")
    branches = [
        ("lam <= 0.07*E/F_y", f"M_p{axis}"),
        ("(0.07*E/F_y < lam) & (lam <= 0.31*E/F_y)", f"min((0.021*E/lam + F_y)*S_{axis}, M_p{axis})"),
        ("lam > 0.31*E/F_y", f"0.33*E*S_{axis}/lam"),
    ]
    calc.let(f"M_n{axis}", branches, MOMENT, NOMINAL, "F8.2")
    return "F8"


def _define_tee_moments(calc: Calculation, shape: Shape) -> None:
    calc.assume("Tees and double angles in bending take the worse of stem in tension and stem in compression.")
    calc.let("M_y", "F_y*S_x", MOMENT, "yield moment", "F9-3")
    _define_limited_plastic_moment(calc, "x", "F9-2", "plastic moment, stem in tension")
    calc.given("S_xc", shape.inertia_depth / shape.centroid_depth, "in³", "elastic section modulus to the flange")


def _tee(calc: Calculation, shape: Shape) -> str:
    _define_tee_moments(calc, shape)
    branches = _by_class(calc, "lam_f", (0.38, 1.0), "M_px", "0.7*F_y*S_xc", "0.7*E*S_xc/lam_f**2", "x")
    calc.let("M_nx_f", branches, MOMENT, "strength with the flange in compression", "F9.3")
    branches = [
        ("lam_w <= 0.84*sqrt(E/F_y)", "M_y"),
        ("(0.84*sqrt(E/F_y) < lam_w) & (lam_w <= 1.52*sqrt(E/F_y))", "(1.43 - 0.515*lam_w*sqrt(F_y/E))*M_y"),
        ("lam_w > 1.52*sqrt(E/F_y)", "1.52*E*S_x/lam_w**2"),
    ]
    calc.let("M_nx_w", branches, MOMENT, "strength with the stem in compression", "F9.4")
    calc.let("M_nx", "min(M_px, M_nx_f, M_nx_w)", MOMENT, NOMINAL, "F9")
    return "F9"


def _double_angle(calc: Calculation, shape: Shape) -> str:
    _define_tee_moments(calc, shape)
    for part, legs, compact, modulus in (("f", "flange", "M_px", "S_xc"), ("w", "web", "1.5*M_y", "S_x")):
        ratio = f"lam_{part}"
        branches = [
            (f"{ratio} <= 0.54*sqrt(E/F_y)", compact),
            (
                f"(0.54*sqrt(E/F_y) < {ratio}) & ({ratio} <= 0.91*sqrt(E/F_y))",
                f"F_y*{modulus}*(2.43 - 1.72*{ratio}*sqrt(F_y/E))",
            ),
            (f"{ratio} > 0.91*sqrt(E/F_y)", f"0.71*E*{modulus}/{ratio}**2"),
        ]
        calc.let(f"M_nx_{part}", branches, MOMENT, f"strength with the {legs} legs in compression", "F10.3")
    calc.let("M_nx", "min(M_px, 1.5*M_y, M_nx_f, M_nx_w)", MOMENT, NOMINAL, "F9")
    return "F9"


def _define_lateral_moment(calc: Calculation, shape: Shape, demand: Demand) -> LateralBuckling | None:
    """M_n_LTB. None for what is round or square, which cannot buckle so."""
    if not shape.can_buckle_laterally:
        return None
    calc.given("L_b", demand.lateral.length, "in", "unbraced length")
    if shape.form in ("tee", "double angle"):
        _stem_in_compression(calc, shape)
        return LateralBuckling("F9", calc["L_b > 0"])
    _define_gradient(calc, demand)
    clause, elastic = ("F7", _box_lengths(calc)) if shape.form == "box" else ("F2", _flanged_lengths(calc, shape))
    inelastic = "C_b*(M_px - (M_px - 0.7*F_y*S_x)*(L_b - L_p)/(L_r - L_p))"
    branches = [
        ("L_b <= L_p", "M_px"),
        ("(L_p < L_b) & (L_b <= L_r)", f"min({inelastic}, M_px)"),
        ("L_b > L_r", f"min({elastic}, M_px)"),
    ]
    calc.let("M_n_LTB", branches, "kip·in", NOMINAL_LTB, "F7.4" if shape.form == "box" else "F2.2")
    stations = calc["L_b > L_p"]
    if (stations & demand.top_loaded & bent_about("x", demand)).any():
        calc.assume("Lateral-torsional buckling takes loads at the centroid, as Chapter F does.")
    return LateralBuckling(clause, stations)


def _define_gradient(calc: Calculation, demand: Demand) -> None:
    unbraced = demand.lateral
    moments = np.abs(unbraced.diagram)
    greatest = np.maximum(unbraced.major, moments.max(axis=1))
    is_known = unbraced.is_known & (moments.max(axis=1) > 0)
    if not is_known.any():
        calc.given("C_b", 1.0, "", "no gain is taken from the shape of the moment diagram", "F1")
        return
    # A uniform diagram stands for those that are not known, which makes Cb = 1.
    calc.given("M_max", np.where(is_known, greatest, 1.0), "kip·in", "greatest moment in the unbraced length")
    for point, (symbol, where) in enumerate((("M_A", "quarter"), ("M_B", "middle"), ("M_C", "three-quarter")), 1):
        calc.given(symbol, np.where(is_known, moments[:, point], 1.0), "kip·in", f"moment at its {where} point")
    calc.let("C_b", "12.5*M_max/(2.5*M_max + 3*M_A + 4*M_B + 3*M_C)", "", "moment gradient factor", "F1-1")


def _flanged_lengths(calc: Calculation, shape: Shape) -> str:
    """Defines the limiting lengths, and returns the formula of the elastic moment."""
    calc.let("r_ts", "sqrt(sqrt(I_y*C_w)/S_x)", "in", "effective radius of gyration", "F2-7")
    if shape.form == "channel":
        calc.let("c", "h_o/2*sqrt(I_y/C_w)", "", "for a channel", "F2-8b")
    calc.let("j", "J*c/(S_x*h_o)" if shape.form == "channel" else "J/(S_x*h_o)", "", "the term Jc/(Sx·ho)", "F2.2")
    calc.let("L_p", "1.76*r_y*sqrt(E/F_y)", "in", "longest length for yielding", "F2-5")
    formula = "1.95*r_ts*E/(0.7*F_y)*sqrt(j + sqrt(j**2 + 6.76*(0.7*F_y/E)**2))"
    calc.let("L_r", formula, "in", "longest length for inelastic buckling", "F2-6")
    formula = "C_b*pi**2*E/(L_b/r_ts)**2*sqrt(1 + 0.078*j*(L_b/r_ts)**2)"
    calc.let("F_cr", formula, "ksi", "critical stress", "F2-4")
    return "F_cr*S_x"


def _box_lengths(calc: Calculation) -> str:
    """As `_flanged_lengths`."""
    calc.let("L_p", "0.13*E*r_y*sqrt(J*A_g)/M_px", "in", "longest length for yielding", "F7.4")
    calc.let("L_r", "2*E*r_y*sqrt(J*A_g)/(0.7*F_y*S_x)", "in", "longest length for inelastic buckling", "F7.4")
    return "2*E*C_b*sqrt(J*A_g)/(L_b/r_y)"


def _stem_in_compression(calc: Calculation, shape: Shape) -> None:
    """With the stem in tension, the strength in lateral-torsional buckling is never less."""
    calc.let("B", "-2.3*(d/L_b)*sqrt(I_y/J)", "", "negative with the stem in compression", "F9-12")
    formula = "1.95*E/L_b*sqrt(I_y*J)*(B + sqrt(1 + B**2))"
    calc.let("M_cr", formula, "kip·in", "elastic buckling moment", "F9-10")
    if shape.form == "tee":
        calc.let("M_n_LTB", "min(M_cr, M_y)", "kip·in", NOMINAL_LTB, "F9-13")
        return
    branches = [
        ("M_y <= M_cr", "min(1.92 - 1.17*sqrt(M_y/M_cr), 1.5)*M_y"),
        ("", "(0.92 - 0.17*M_cr/M_y)*M_cr"),
    ]
    calc.let("M_n_LTB", branches, "kip·in", NOMINAL_LTB, "F10.2")
