"""6.2: the resistance of the cross-section to axial force, shear, torsion and bending, alone and together."""

from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation, greatest_of
from ...demand import Demand
from ...interface import CrossSection
from ..common import NEGLIGIBLE_TORSION, OPEN_IN_TORSION, define_tensile_strength, greatest_compression, net_share
from .section import ANGLES, THIN_TUBE, classify_station, define_effective_area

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

# The plastic modulus about y of the shear area, for the shapes whose flanges keep their strength under shear along z
WEBS = {"I": "(h - 2*t_f)**2*t_w/4", "channel": "(h - 2*t_f)**2*t_w/4", "box": "A_vz*h/4"}
MOST = 0.9999  # of ρ, so that a resistance is never zero


class Resistances(NamedTuple):
    """Of what resists: the whole section's, or what shear leaves of it."""

    area: str = "A"
    axial: str = "N_pl_Rd"
    major: str = "M_c_y_Rd"
    minor: str = "M_c_z_Rd"


def check_axial(calc: Calculation, section: CrossSection, demand: Demand) -> None:
    """Leaves N_Ed and N_pl_Rd; and N_u_Rd, A_eff and N_c_Rd if any station needs them."""
    calc.given("N_Ed", abs(demand.axial), "N", "axial force at this place")
    calc.let("N_pl_Rd", "A*f_y/gamma_M0", "N", "plastic resistance of the gross section", "(6.6)")
    if (in_tension := demand.axial > 0).any():
        calc.check("6.2.3", "Tensile yielding", "N_Ed/N_pl_Rd", in_tension)
        define_tensile_strength(calc, section, "f", "MPa")
        calc.given("NET", net_share(calc, section), "", "share that holes and shear lag leave")
        calc.let("A_net", "NET*A", "mm²", "net area", "6.2.2.2")
        calc.let("N_u_Rd", "0.9*A_net*f_u/gamma_M2", "N", "resistance of the net section", "(6.7)")
        calc.check("6.2.3", "Tensile rupture", "N_Ed/N_u_Rd", in_tension)
    if (compressed := greatest_compression(section.shape, demand) > 0).any():
        define_effective_area(calc, section.shape, compressed)
        calc.let("N_c_Rd", "A_eff*f_y/gamma_M0", "N", "resistance of the section in compression", "6.2.4")
        calc.check("6.2.4", "Compression", "N_Ed/N_c_Rd", demand.axial < 0)


def check_shear(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """Leaves v_z, v_y and v_t, the shares of the resistances that are used, for the forces that any station has."""
    along_z, along_y, twisted = demand.shear_major > 0, demand.shear_minor > 0, demand.torque > 0
    if not (along_z | along_y | twisted).any():
        return
    _exclude_thin_walls(calc, shape, along_z | twisted, along_y | twisted)
    if twisted.any():
        _check_torsion(calc, shape, demand)
    calc.given("V_z_Ed", demand.shear_major, "N", "shear along z, the depth")
    calc.given("V_y_Ed", demand.shear_minor, "N", "shear along y, the width")
    if shape.is_round:
        calc.let("V_Ed", "sqrt(V_z_Ed**2 + V_y_Ed**2)", "N", "resultant shear")
        directions = [("z", "V_Ed", "Shear", along_z | along_y)]
    else:
        directions = [("z", "V_z_Ed", "Shear along z", along_z), ("y", "V_y_Ed", "Shear along y", along_y)]
    for (axis, force, what, stations), area in zip(directions, SHEAR_AREAS[shape.form], strict=False):
        if not stations.any():
            continue
        resistance = f"V_pl_{axis}_Rd"
        calc.let(f"A_v{axis}", area, "mm²", "shear area", "6.2.6")
        calc.let(resistance, f"A_v{axis}*f_y/(sqrt(3)*gamma_M0)", "N", "resistance in shear", "(6.18)")
        calc.check("6.2.6", what, f"{force}/{resistance}", stations)
        calc.let(f"v_{axis}", f"{force}/{resistance}", "", "utilisation of the resistance in shear")
        # This is V ≤ Vpl,T,Rd of (6.28), as a sum. It is on the safe side of (6.26) and (6.27) too.
        calc.check("6.2.7", f"{what} with torsion", f"v_{axis} + v_t", stations & twisted)


def _exclude_thin_walls(calc: Calculation, shape: Shape, along_z: Array, along_y: Array) -> None:
    if shape.form == "tube":
        calc.not_covered((along_z | along_y) & calc["d/t > 90*eps**2"], THIN_TUBE)
    elif shape.form == "box":
        calc.not_covered(along_z & calc[f"(h - 2*t)/t {SLENDER}"], BUCKLES)
        calc.not_covered(along_y & calc[f"(b - 2*t)/t {SLENDER}"], BUCKLES)
    elif shape.form in ("I", "channel"):
        calc.not_covered(along_z & calc[f"(h - 2*t_f)/t_w {SLENDER}"], BUCKLES)


def _check_torsion(calc: Calculation, shape: Shape, demand: Demand) -> None:
    calc.given("T_Ed", demand.torque, "N·mm", "torque")
    if shape.is_hollow:
        enclosed = "pi*(d - t)**2/4"
        if shape.form == "box":
            calc.given("r_c", max(shape.radius - shape.web / 2, 0.0), "mm", "mean radius of a corner")
            enclosed = "(b - t)*(h - t) - r_c**2*(4 - pi)"
        calc.let("A_h", enclosed, "mm²", "area within the middle of the wall")
        modulus = "2*A_h*t" if shape.form == "box" else "min(2*A_h*t, 2*I_t/d)"
    elif shape.form == "bar":
        modulus = "2*I_t/d"
    else:
        modulus = "I_t/t" if shape.form in ANGLES else "I_t/max(t_f, t_w)"
    calc.let("W_t", modulus, "mm³", "torque for a unit shear stress", "6.2.7")
    calc.let("T_Rd", "W_t*f_y/(sqrt(3)*gamma_M0)", "N·mm", "resistance in torsion", "6.2.7")
    calc.check("6.2.7", "Torsion", "T_Ed/T_Rd", demand.torque > 0)
    calc.let("v_t", "T_Ed/T_Rd", "", "utilisation of the resistance in torsion")
    if shape.is_open:
        calc.not_covered(f"v_t/gamma_M0 > {NEGLIGIBLE_TORSION}", OPEN_IN_TORSION)


def check_bending(calc: Calculation, shape: Shape, demand: Demand) -> None:
    about_y, about_z, axial = demand.moment_major > 0, demand.moment_minor > 0, demand.axial != 0
    bent, reduced = about_y | about_z, _reduced_by_shear(calc, shape)
    if shape.is_single_angle or not (bent | (reduced & axial)).any():
        return
    classify_station(calc, shape, demand, bent)
    for axis, moment in (("y", demand.moment_major), ("z", demand.moment_minor)):
        calc.given(f"M_{axis}_Ed", moment, "N·mm", f"moment about {axis} at this place")
        resistance = f"M_c_{axis}_Rd"
        calc.let(resistance, f"W_{axis}*f_y/gamma_M0", "N·mm", f"resistance in bending about {axis}", "6.2.5")
        calc.check("6.2.5", f"Bending about {axis}", f"M_{axis}_Ed/{resistance}", moment > 0)
    together = (bent & axial) | (about_y & about_z)
    _check_together(calc, shape, demand, Resistances(), together & ~reduced)

    reduced = reduced & _passes_in_shear(calc)
    if reduced.any():
        _define_reduced_resistances(calc, shape)
        calc.check("6.2.8", "Bending about y with shear", "M_y_Ed/M_V_y_Rd", reduced & about_y)
        calc.check("6.2.8", "Bending about z with shear", "M_z_Ed/M_V_z_Rd", reduced & about_z)
        calc.let("N_V_Rd", "A_V*f_yV/gamma_M0", "N", "axial resistance that is left", "6.2.10")
        calc.check("6.2.10", "Axial force with shear", "N_Ed/N_V_Rd", reduced & axial)
        _check_together(calc, shape, demand, Resistances("A_V", "N_V_Rd", "M_V_y_Rd", "M_V_z_Rd"), reduced & together)


def _check_together(calc: Calculation, shape: Shape, demand: Demand, resistances: Resistances, stations: Array) -> None:
    if not stations.any():
        return
    is_whole = resistances == Resistances()
    is_plastic = calc["Class <= 2"] & np.bool_(shape.form in ("I", "box", "tube"))
    if (stations & is_plastic).any():
        _check_plastic(calc, shape, demand, resistances, stations & is_plastic)
    bending = f"M_y_Ed/{resistances.major} + M_z_Ed/{resistances.minor}"
    compressed = "N_c_Rd" if is_whole else "(N_V_Rd*A_eff/A)"
    for what, formula, own in (
        ("Tension and bending", f"N_Ed/min({resistances.axial}, N_u_Rd) + {bending}", demand.axial > 0),
        ("Compression and bending", f"N_Ed/{compressed} + {bending}", demand.axial < 0),
        ("Bending about both axes", bending, demand.axial == 0),
    ):
        clause, what = ("6.2.1(7)", what) if is_whole else ("6.2.10", f"{what}, with shear")
        calc.check(clause, what, formula, stations & ~is_plastic & own)


def _check_plastic(calc: Calculation, shape: Shape, demand: Demand, resistances: Resistances, stations: Array) -> None:
    clause, ending = ("6.2.9.1", "") if resistances == Resistances() else ("6.2.10", ", with shear")
    calc.let("n", f"N_Ed/{resistances.axial}", "", "utilisation of the axial resistance", "6.2.9.1")
    stations = stations & calc["n < 1.0001"]  # the others fail on their axial force alone
    major, minor, power_y, power_z = _reductions(calc, shape, resistances)
    calc.let("M_N_y_Rd", major, "N·mm", "resistance about y that the axial force leaves", "6.2.9.1")
    calc.let("M_N_z_Rd", minor, "N·mm", "resistance about z that the axial force leaves", "6.2.9.1")
    about_y, about_z = stations & (demand.moment_major > 0), stations & (demand.moment_minor > 0)
    for axis, own in (("y", about_y), ("z", about_z)):
        formula = f"M_{axis}_Ed/max(M_N_{axis}_Rd, 1)" if calc.any("n >= 1") else f"M_{axis}_Ed/M_N_{axis}_Rd"
        calc.check(clause, f"Axial force and bending about {axis}{ending}", formula, own & (demand.axial != 0))
    if (both := about_y & about_z & calc["n < 1"]).any():
        calc.let("alpha", power_y, "", "exponent for bending about y", "6.2.9.1(6)")
        calc.let("beta", power_z, "", "exponent for bending about z", "6.2.9.1(6)")
        formula = "(M_y_Ed/M_N_y_Rd)**alpha + (M_z_Ed/M_N_z_Rd)**beta"
        calc.check(clause, f"Bending about both axes{ending}", formula, both)


def _reductions(calc: Calculation, shape: Shape, resistances: Resistances) -> tuple[str | list[tuple[str, str]], ...]:
    """The formulas of MN,y,Rd and MN,z,Rd, and of the exponents of (6.41)."""
    area, _, major, minor = resistances
    if shape.form == "tube":
        return f"{major}*(1 - n**1.7)", f"{minor}*(1 - n**1.7)", "2", "2"

    def define_share(symbol: str, plates: str, about: str) -> None:
        share = f"min(({area} - 2*{plates})/{area}, 0.5)"
        calc.let(symbol, share if area == "A" else f"max({share}, 0)", "", about, "6.2.9.1(5)")

    define_share("a_w", "b*t_f" if shape.form == "I" else "b*t", "share of the area outside the flanges")
    about_y = f"{major}*min((1 - n)/(1 - 0.5*a_w), 1)"
    if shape.form == "I":
        return about_y, [("n > a_w", f"{minor}*(1 - ((n - a_w)/(1 - a_w))**2)"), ("", minor)], "2", "max(5*n, 1)"
    define_share("a_f", "h*t", "share of the area outside the webs")
    power = [("n < 0.8", "min(1.66/(1 - 1.13*n**2), 6)"), ("", "6")]
    return about_y, f"{minor}*min((1 - n)/(1 - 0.5*a_f), 1)", power, "alpha"


def _reduced_by_shear(calc: Calculation, shape: Shape) -> Array:
    """The stations with over half the shear resistance in use, or a closed section's torque."""
    shares = _shares(calc, "zy")
    stations = calc[f"{shares} > 0.5"] if shares else np.zeros(len(calc.ratio), bool)
    return stations | calc["v_t > 0"] if "v_t" in calc and not shape.is_open else stations


def _passes_in_shear(calc: Calculation) -> Array:
    """The others fail in shear, and have nothing left."""
    return calc[f"{_shares(calc, 'zy') or 0} < 1.0001"]


def _define_reduced_resistances(calc: Calculation, shape: Shape) -> None:
    """A_V, f_yV, M_V_y_Rd and M_V_z_Rd. Where the shear area is not just a web, the whole section is reduced."""
    has_web = shape.form in WEBS and "v_z" in calc
    left = []
    if shares := _shares(calc, "y" if has_web else "zy"):
        _define_shear_reduction(calc, "rho", shares, "the whole section")
        left.append("(1 - rho)")
    if "v_t" in calc and not shape.is_open:
        left.append(f"sqrt(1 - min(v_t**2, {MOST}))")  # the yield criterion (6.1), which a small torque sets
    strength = f"min({', '.join(left)})*f_y" if len(left) > 1 else "*".join([*left, "f_y"])
    calc.let("f_yV", strength, "MPa", "yield strength that is left in the whole section", "6.2.8")
    area, major, minor = "A", "W_y", "W_z"
    if has_web:
        _define_shear_reduction(calc, "rho_V", _shares(calc, "z"), "the web")
        area, major = "A - rho_V*A_vz", f"(W_y - rho_V*{WEBS[shape.form]})"
        minor = "W_z*A_V/A" if shape.form == "I" else "W_z*(1 - rho_V)"
    calc.let("A_V", area, "mm²", "area that is left", "6.2.10")
    for axis, modulus in (("y", major), ("z", minor)):
        about = f"resistance in bending about {axis} that is left"
        calc.let(f"M_V_{axis}_Rd", f"{modulus}*f_yV/gamma_M0", "N·mm", about, "6.2.8")


def _shares(calc: Calculation, axes: str) -> str:
    """The formula of the greater share in shear, plus that in torsion. Empty if there is neither."""
    shears = [f"v_{axis}" for axis in axes if f"v_{axis}" in calc]
    terms = [greatest_of(shears)] if shears else []
    return " + ".join(terms + ["v_t"] * ("v_t" in calc))


def _define_shear_reduction(calc: Calculation, symbol: str, shares: str, part: str) -> None:
    branches = [(f"{shares} > 0.5", f"min((2*({shares}) - 1)**2, {MOST})"), ("", "0")]
    calc.let(symbol, branches, "", f"share of the strength of {part} that shear takes", "(6.29)")
