"""Chapter G."""

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation
from ...demand import Demand
from .section import Method, available

# The clause, the area that resists, the slenderness of its plates and their kv, along the depth and across it
PLATES = {
    "I": (("G2.1", "d*t_w", "lam_w", 5.34), ("G6", "2*b_f*t_f", "lam_f", 1.2)),
    "channel": (("G2.1", "d*t_w", "lam_w", 5.34), ("G6", "2*b_f*t_f", "lam_f", 1.2)),
    "tee": (("G3", "d*t_w", "lam_w", 1.2), ("G6", "b_f*t_f", "lam_f", 1.2)),
    "angle": (("G3", "d*t", "lam_w", 1.2), ("G3", "b*t", "lam_f", 1.2)),
    "double angle": (("G3", "2*d*t", "lam_w", 1.2), ("G3", "2*b*t", "lam_f", 1.2)),
    "box": (("G4", "2*h*t", "lam_w", 5.0), ("G4", "2*b*t", "lam_f", 5.0)),
}


def check_shear(calc: Calculation, shape: Shape, demand: Demand, method: Method) -> list[str]:
    """Returns the formulas of its ratios. The shear along the depth acts along y."""
    if shape.form not in PLATES:
        return _round(calc, shape, demand, method)
    ratios = []
    shears = (("y", "along the depth", demand.shear_major), ("x", "across the depth", demand.shear_minor))
    for (axis, direction, shear), (clause, area, ratio, buckling) in zip(shears, PLATES[shape.form], strict=True):
        if not shear.any():
            continue
        calc.given(f"V_r{axis}", shear, "kip", f"shear {direction}")
        calc.let(f"A_w{axis}", area, "in²", "shear area", clause)
        state = "shear"
        if clause == "G2.1" and shape.form == "I" and calc["lam_w <= 2.24*sqrt(E/F_y)"]:
            state, branches = "shear in a stocky rolled web", [("lam_w <= 2.24*sqrt(E/F_y)", "1")]
        else:
            branches = _buckling_branches(ratio, buckling, has_reserve=clause == "G2.1")
        coefficient = f"C_v{1 if clause == 'G2.1' else 2}_{axis}"
        calc.let(coefficient, branches, "", f"shear strength coefficient, with kv = {buckling:g}", "G2")
        calc.let(f"V_n{axis}", f"0.6*F_y*A_w{axis}*{coefficient}", "kip", "nominal shear strength", clause)
        available(calc, method, f"V_c{axis}", f"V_n{axis}", "kip", state)
        ratios.append(f"V_r{axis}/V_c{axis}")
        calc.check(clause, f"Shear {direction}", ratios[-1], shear > 0)
    return ratios


def longest_length(demand: Demand) -> Array:
    """The safe length for a round tube's buckling in shear or torsion."""
    return np.maximum(np.maximum(demand.major.length, demand.minor.length), demand.twist.length)


def _buckling_branches(ratio: str, buckling: float, has_reserve: bool) -> list[tuple[str, str]]:
    """Cv1 for a web between flanges, which has strength left after it buckles; otherwise Cv2."""
    root = f"sqrt({buckling}*E/F_y)"
    stocky, inelastic = (f"{ratio} <= 1.1*{root}", "1"), f"1.1*{root}/{ratio}"
    if has_reserve:
        return [stocky, ("", inelastic)]
    return [
        stocky,
        (f"(1.1*{root} < {ratio}) & ({ratio} <= 1.37*{root})", inelastic),
        (f"{ratio} > 1.37*{root}", f"1.51*{buckling}*E/({ratio}**2*F_y)"),
    ]


def _round(calc: Calculation, shape: Shape, demand: Demand, method: Method) -> list[str]:
    shear = np.hypot(demand.shear_major, demand.shear_minor)
    if not shear.any():
        return []
    calc.given("V_r", shear, "kip", "resultant shear")
    if shape.form == "tube":
        calc.given("L_v", longest_length(demand), "in", "from greatest to zero shear: taken as the whole length")
        formula = "min(max(1.6*E/(sqrt(L_v/D)*lam**1.25), 0.78*E/lam**1.5), 0.6*F_y)"
    else:
        calc.assume("Round bars resist shear on half their area, as round tubes do (G5).")
        formula = "0.6*F_y"
    calc.let("F_cr_v", formula, "ksi", "critical shear stress", "G5")
    calc.let("V_n", "F_cr_v*A_g/2", "kip", "nominal shear strength", "G5-1")
    available(calc, method, "V_c", "V_n", "kip", "shear")
    calc.check("G5", "Shear", "V_r/V_c", shear > 0)
    return ["V_r/V_c"]
