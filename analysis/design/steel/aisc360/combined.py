"""Chapter H: torsion, and combined forces. The term of a strength that no station needed is left out."""

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation, Over, greatest_of
from ...demand import Demand
from ..common import NEGLIGIBLE_TORSION, OPEN_IN_TORSION, greatest_compression
from .flexure import AXES, bent_about, define_greatest_moment, define_station_moment
from .section import Method, available
from .shear import longest_length


def check_torsion(calc: Calculation, shape: Shape, demand: Demand, method: Method) -> None:
    """Leaves T_r and T_c."""
    twisted = demand.torque > 0
    if not twisted.any():
        return
    calc.given("T_r", demand.torque, "kip·in", "required torsional strength")
    clause = "H3.1" if shape.is_hollow else "H3.3"
    stress: str | list[tuple[str, str]] = "0.6*F_y"
    if shape.form == "tube":
        calc.given("L", longest_length(demand), "in", "length of the member")
        constant = "pi*(D - t)**2*t/2"
        stress = "min(max(1.23*E/(sqrt(L/D)*lam**1.25), 0.6*E/lam**1.5), 0.6*F_y)"
    elif shape.form == "box":
        constant = "2*(B - t)*(H - t)*t - 4.5*(4 - pi)*t**3"
        stress = [
            ("lam_w <= 2.45*sqrt(E/F_y)", "0.6*F_y"),
            ("(2.45*sqrt(E/F_y) < lam_w) & (lam_w <= 3.07*sqrt(E/F_y))", "0.6*F_y*2.45*sqrt(E/F_y)/lam_w"),
            ("lam_w > 3.07*sqrt(E/F_y)", "0.458*pi**2*E/lam_w**2"),
        ]
        calc.not_covered(twisted & calc["lam_w > 260"], "a tube with h/t over 260 is not covered in torsion")
    elif shape.form == "bar":
        constant = "J/(D/2)"
    else:
        constant = "J/t" if shape.form in ("angle", "double angle") else "J/max(t_f, t_w)"
    calc.let("C", constant, "in³", "torque for a unit shear stress", clause)
    calc.let("F_cr_T", stress, "ksi", "critical shear stress in torsion", clause)
    calc.let("T_n", "F_cr_T*C", "kip·in", "nominal torsional strength", clause)
    available(calc, method, "T_c", "T_n", "kip·in", "torsion")
    calc.check(clause, "Torsion", "T_r/T_c", twisted)
    if shape.is_open:
        calc.not_covered(method.alpha * calc["T_r/T_n"] > NEGLIGIBLE_TORSION, OPEN_IN_TORSION)


def check_interaction(calc: Calculation, shape: Shape, demand: Demand, shears: list[str]) -> None:
    """`shears` are the formulas of the ratios in shear."""
    axes = [axis for axis in AXES if f"M_c{axis}" in calc]
    bending = " + ".join(f"M_r{axis}/M_c{axis}" for axis in axes)
    compressed, in_tension = greatest_compression(shape, demand) > 0, demand.axial > 0

    # The member as a whole: each force is the greatest in its span.
    about_x, about_y = bent_about("x", demand), bent_about("y", demand)
    for axis in axes:
        define_greatest_moment(calc, axis, demand)
    _check_h1(calc, "Compression and bending", "P_r", "P_c", bending, compressed & about_x, "lateral")
    _check_h1(calc, "Compression and bending", "P_r", "P_c", bending, compressed & about_y & ~about_x, "minor")
    calc.check("H1-1b", "Bending about both axes", bending, about_x & about_y & ~compressed, "lateral")

    # Tension and torsion act with the moments at the same place.
    is_bent_here = (demand.moment_major > 0) | (demand.moment_minor > 0)
    for axis in axes:
        define_station_moment(calc, axis, demand)
    _check_h1(calc, "Tension and bending", "P_rt", "P_ct", bending, in_tension & is_bent_here, "")
    if "T_c" in calc and not shape.is_open:
        is_sheared = (demand.shear_major > 0) | (demand.shear_minor > 0)
        _check_with_torsion(calc, shape, bending, shears, compressed | in_tension | is_bent_here | is_sheared)


def _check_h1(
    calc: Calculation, what: str, force: str, strength: str, bending: str, stations: Array, over: Over
) -> None:
    if not stations.any():
        return
    is_large = calc[f"{force}/{strength} >= 0.2"]
    calc.check("H1-1a", what, f"{force}/{strength} + 8/9*({bending})", stations & is_large, over)
    calc.check("H1-1b", what, f"{force}/(2*{strength}) + {bending}", stations & ~is_large, over)


def _check_with_torsion(calc: Calculation, shape: Shape, bending: str, shears: list[str], stations: Array) -> None:
    """`stations` have some force besides the torque."""
    stations = stations & calc["T_r > 0.2*T_c"]
    if not stations.any():
        return
    if shape.is_solid:
        calc.assume("Round bars combine torsion with other forces as tubes do (H3-6).")
    axial = [f"{force}/{strength}" for force, strength in (("P_r", "P_c"), ("P_rt", "P_ct")) if strength in calc]
    twisting = " + ".join(filter(None, (greatest_of(shears), "T_r/T_c")))
    formula = " + ".join(filter(None, (greatest_of(axial), bending, f"({twisting})**2")))
    calc.check("H3-6", "Torsion with other forces", formula, stations)
