"""6.2.5 and 6.2.8 to 6.2.10: the cross-section in bending, alone and with other forces."""

from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .classes import classify_place
from .weakening import give_weakened, unsheared_rows, weakened_rows


class Symbols(NamedTuple):
    """Of what resists: the whole section's, or what shear leaves of it."""

    area: str = "A"
    axial: str = "N_pl_Rd"
    major: str = "M_c_y_Rd"
    minor: str = "M_c_z_Rd"


def check_bending(working: Working, shape: Shape, demand: Demand) -> None:
    about_y, about_z, axial = demand.moment_major > 0, demand.moment_minor > 0, demand.axial != 0
    bent, weakened = about_y | about_z, weakened_rows(working, shape)
    if shape.is_single_angle or not (bent | (weakened & axial)).any():
        return
    classify_place(working, shape, demand, bent)
    for axis, moment in (("y", demand.moment_major), ("z", demand.moment_minor)):
        working.given(f"M_{axis}_Ed", moment, "N·mm", f"moment about {axis} at this place")
        resistance = f"M_c_{axis}_Rd"
        working.let(resistance, f"W_{axis}*f_y/gamma_M0", "N·mm", f"resistance in bending about {axis}", "6.2.5")
        working.check("6.2.5", f"Bending about {axis}", f"M_{axis}_Ed/{resistance}", moment > 0)
    together = (bent & axial) | (about_y & about_z)
    _check_together(working, shape, demand, Symbols(), together & ~weakened)

    weakened = weakened & unsheared_rows(working)
    if weakened.any():
        give_weakened(working, shape)
        working.check("6.2.8", "Bending about y with shear", "M_y_Ed/M_V_y_Rd", weakened & about_y)
        working.check("6.2.8", "Bending about z with shear", "M_z_Ed/M_V_z_Rd", weakened & about_z)
        working.let("N_V_Rd", "A_V*f_yV/gamma_M0", "N", "axial resistance that is left", "6.2.10")
        working.check("6.2.10", "Axial force with shear", "N_Ed/N_V_Rd", weakened & axial)
        _check_together(working, shape, demand, Symbols("A_V", "N_V_Rd", "M_V_y_Rd", "M_V_z_Rd"), weakened & together)


def _check_together(working: Working, shape: Shape, demand: Demand, symbols: Symbols, rows: Array) -> None:
    if not rows.any():
        return
    is_whole = symbols == Symbols()
    is_plastic = working["Class <= 2"] & np.bool_(shape.form in ("I", "box", "tube"))
    if (rows & is_plastic).any():
        _check_plastic(working, shape, demand, symbols, rows & is_plastic)
    bending = f"M_y_Ed/{symbols.major} + M_z_Ed/{symbols.minor}"
    pushed = "N_c_Rd" if is_whole else "(N_V_Rd*A_eff/A)"
    for what, formula, own in (
        ("Tension and bending", f"N_Ed/min({symbols.axial}, N_u_Rd) + {bending}", demand.axial > 0),
        ("Compression and bending", f"N_Ed/{pushed} + {bending}", demand.axial < 0),
        ("Bending about both axes", bending, demand.axial == 0),
    ):
        clause, what = ("6.2.1(7)", what) if is_whole else ("6.2.10", f"{what}, with shear")
        working.check(clause, what, formula, rows & ~is_plastic & own)


def _check_plastic(working: Working, shape: Shape, demand: Demand, symbols: Symbols, rows: Array) -> None:
    clause, ending = ("6.2.9.1", "") if symbols == Symbols() else ("6.2.10", ", with shear")
    working.let("n", f"N_Ed/{symbols.axial}", "", "share of the axial resistance that is used", "6.2.9.1")
    rows = rows & working["n < 1.0001"]  # the others fail on their axial force alone
    major, minor, power_y, power_z = _reductions(working, shape, symbols)
    working.let("M_N_y_Rd", major, "N·mm", "resistance about y that the axial force leaves", "6.2.9.1")
    working.let("M_N_z_Rd", minor, "N·mm", "resistance about z that the axial force leaves", "6.2.9.1")
    about_y, about_z = rows & (demand.moment_major > 0), rows & (demand.moment_minor > 0)
    for axis, own in (("y", about_y), ("z", about_z)):
        formula = f"M_{axis}_Ed/max(M_N_{axis}_Rd, 1)" if working.any("n >= 1") else f"M_{axis}_Ed/M_N_{axis}_Rd"
        working.check(clause, f"Axial force and bending about {axis}{ending}", formula, own & (demand.axial != 0))
    if (both := about_y & about_z & working["n < 1"]).any():
        working.let("alpha", power_y, "", "exponent for bending about y", "6.2.9.1(6)")
        working.let("beta", power_z, "", "exponent for bending about z", "6.2.9.1(6)")
        formula = "(M_y_Ed/M_N_y_Rd)**alpha + (M_z_Ed/M_N_z_Rd)**beta"
        working.check(clause, f"Bending about both axes{ending}", formula, both)


def _reductions(working: Working, shape: Shape, symbols: Symbols) -> tuple[str | list[tuple[str, str]], ...]:
    """The formulas of MN,y,Rd and MN,z,Rd, and of the exponents of (6.41)."""
    area, _, major, minor = symbols
    if shape.form == "tube":
        return f"{major}*(1 - n**1.7)", f"{minor}*(1 - n**1.7)", "2", "2"

    def give_share(symbol: str, plates: str, about: str) -> None:
        share = f"min(({area} - 2*{plates})/{area}, 0.5)"
        working.let(symbol, share if area == "A" else f"max({share}, 0)", "", about, "6.2.9.1(5)")

    give_share("a_w", "b*t_f" if shape.form == "I" else "b*t", "share of the area outside the flanges")
    about_y = f"{major}*min((1 - n)/(1 - 0.5*a_w), 1)"
    if shape.form == "I":
        return about_y, [("n > a_w", f"{minor}*(1 - ((n - a_w)/(1 - a_w))**2)"), ("", minor)], "2", "max(5*n, 1)"
    give_share("a_f", "h*t", "share of the area outside the webs")
    power = [("n < 0.8", "min(1.66/(1 - 1.13*n**2), 6)"), ("", "6")]
    return about_y, f"{minor}*min((1 - n)/(1 - 0.5*a_f), 1)", power, "alpha"
