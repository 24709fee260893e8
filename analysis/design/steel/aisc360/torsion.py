"""H3.1 and H3.3: torsion alone."""

from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .factors import Method, available
from .shear import longest_length

NEGLIGIBLE = 0.05  # of the shear yield stress. Above it, an open section's warping stresses would matter.


def check_torsion(working: Working, shape: Shape, demand: Demand, method: Method) -> None:
    """Leaves T_r and T_c."""
    twisted = demand.torque > 0
    if not twisted.any():
        return
    working.given("T_r", demand.torque, "kip·in", "required torsional strength")
    clause = "H3.1" if shape.is_hollow else "H3.3"
    stress: str | list[tuple[str, str]] = "0.6*F_y"
    if shape.form == "tube":
        working.given("L", longest_length(demand), "in", "length of the member")
        constant = "pi*(D - t)**2*t/2"
        stress = "min(max(1.23*E/(sqrt(L/D)*lam**1.25), 0.6*E/lam**1.5), 0.6*F_y)"
    elif shape.form == "box":
        constant = "2*(B - t)*(H - t)*t - 4.5*(4 - pi)*t**3"
        stress = [
            ("lam_w <= 2.45*sqrt(E/F_y)", "0.6*F_y"),
            ("(2.45*sqrt(E/F_y) < lam_w) & (lam_w <= 3.07*sqrt(E/F_y))", "0.6*F_y*2.45*sqrt(E/F_y)/lam_w"),
            ("lam_w > 3.07*sqrt(E/F_y)", "0.458*pi**2*E/lam_w**2"),
        ]
        working.gap(twisted & working["lam_w > 260"], "a tube with h/t over 260 is not covered in torsion")
    elif shape.form == "bar":
        constant = "J/(D/2)"
    else:
        constant = "J/t" if shape.form in ("angle", "double angle") else "J/max(t_f, t_w)"
    working.let("C", constant, "in³", "torque for a unit shear stress", clause)
    working.let("F_cr_T", stress, "ksi", "critical shear stress in torsion", clause)
    working.let("T_n", "F_cr_T*C", "kip·in", "nominal torsional strength", clause)
    available(working, method, "T_c", "T_n", "kip·in", "torsion")
    working.check(clause, "Torsion", "T_r/T_c", twisted)
    if not shape.is_hollow and not shape.is_solid:
        working.gap(
            method.alpha * working["T_r/T_n"] > NEGLIGIBLE,
            "an open section in torsion (T·t/J over 5% of the shear yield stress) is not covered",
        )
