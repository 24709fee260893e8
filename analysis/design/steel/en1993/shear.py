"""6.2.6 and 6.2.7: shear and torsion."""

from ....arrays import Array
from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .classes import THIN_TUBE
from .section import ANGLES, is_open, is_round

NEGLIGIBLE = 0.05  # of the shear yield stress. Above it, an open section's warping stresses would matter.
# Along z and along y. Where a plate has a free edge, 2/3 of it keeps the elastic peak stress under yield (6.2.6(4)).
SHEAR_AREAS = {
    "I": ("max(A - 2*b*t_f + (t_w + 2*r)*t_f, (h - 2*t_f)*t_w)", "4*b*t_f/3"),
    "channel": ("A - 2*b*t_f + (t_w + r)*t_f", "4*b*t_f/3"),
    "tee": ("2*h*t_w/3", "2*b*t_f/3"),
    "angle": ("2*h*t/3", "2*b*t/3"),
    "double angle": ("4*h*t/3", "4*b*t/3"),
    "box": ("A*h/(b + h)", "A*b/(b + h)"),
    "tube": ("2*A/pi", ""),
    "bar": ("3*A/4", ""),
}
# η is 1.2 here and 1 in the shear area: of the values that countries choose, the safe one for each.
SLENDER = "> 72*eps/1.2"
BUCKLES = "its web may buckle in shear (hw/tw over 60ε), which is not covered"


def check_shear(working: Working, shape: Shape, demand: Demand) -> None:
    """Leaves v_z, v_y and v_t, the shares of the resistances that are used, for the forces that any row has."""
    along_z, along_y, twisted = demand.shear_major > 0, demand.shear_minor > 0, demand.torque > 0
    if not (along_z | along_y | twisted).any():
        return
    _note_thin_walls(working, shape, along_z | twisted, along_y | twisted)
    if twisted.any():
        _check_torsion(working, shape, demand)
    working.given("V_z_Ed", demand.shear_major, "N", "shear along z, the depth")
    working.given("V_y_Ed", demand.shear_minor, "N", "shear along y, the width")
    if is_round(shape):
        working.let("V_Ed", "sqrt(V_z_Ed**2 + V_y_Ed**2)", "N", "resultant shear")
        ways = [("z", "V_Ed", "Shear", along_z | along_y)]
    else:
        ways = [("z", "V_z_Ed", "Shear along z", along_z), ("y", "V_y_Ed", "Shear along y", along_y)]
    for (axis, force, what, rows), area in zip(ways, SHEAR_AREAS[shape.form], strict=False):
        if not rows.any():
            continue
        resistance = f"V_pl_{axis}_Rd"
        working.let(f"A_v{axis}", area, "mm²", "shear area", "6.2.6")
        working.let(resistance, f"A_v{axis}*f_y/(sqrt(3)*gamma_M0)", "N", "resistance in shear", "(6.18)")
        working.check("6.2.6", what, f"{force}/{resistance}", rows)
        working.let(f"v_{axis}", f"{force}/{resistance}", "", "share of the resistance in shear that is used")
        # This is V ≤ Vpl,T,Rd of (6.28), as a sum. It is on the safe side of (6.26) and (6.27) too.
        working.check("6.2.7", f"{what} with torsion", f"v_{axis} + v_t", rows & twisted)


def _note_thin_walls(working: Working, shape: Shape, along_z: Array, along_y: Array) -> None:
    if shape.form == "tube":
        working.gap((along_z | along_y) & working["d/t > 90*eps**2"], THIN_TUBE)
    elif shape.form == "box":
        working.gap(along_z & working[f"(h - 2*t)/t {SLENDER}"], BUCKLES)
        working.gap(along_y & working[f"(b - 2*t)/t {SLENDER}"], BUCKLES)
    elif shape.form in ("I", "channel"):
        working.gap(along_z & working[f"(h - 2*t_f)/t_w {SLENDER}"], BUCKLES)


def _check_torsion(working: Working, shape: Shape, demand: Demand) -> None:
    working.given("T_Ed", demand.torque, "N·mm", "torque")
    if shape.is_hollow:
        enclosed = "pi*(d - t)**2/4"
        if shape.form == "box":
            working.given("r_c", max(shape.radius - shape.web / 2, 0.0), "mm", "mean radius of a corner")
            enclosed = "(b - t)*(h - t) - r_c**2*(4 - pi)"
        working.let("A_h", enclosed, "mm²", "area within the middle of the wall")
        modulus = "2*A_h*t" if shape.form == "box" else "min(2*A_h*t, 2*I_t/d)"
    elif shape.form == "bar":
        modulus = "2*I_t/d"
    else:
        modulus = "I_t/t" if shape.form in ANGLES else "I_t/max(t_f, t_w)"
    working.let("W_t", modulus, "mm³", "torque for a unit shear stress", "6.2.7")
    working.let("T_Rd", "W_t*f_y/(sqrt(3)*gamma_M0)", "N·mm", "resistance in torsion", "6.2.7")
    working.check("6.2.7", "Torsion", "T_Ed/T_Rd", demand.torque > 0)
    working.let("v_t", "T_Ed/T_Rd", "", "share of the resistance in torsion that is used")
    if is_open(shape):
        working.gap(
            f"v_t/gamma_M0 > {NEGLIGIBLE}",
            "an open section in torsion (T·t/J over 5% of the shear yield stress) is not covered",
        )
