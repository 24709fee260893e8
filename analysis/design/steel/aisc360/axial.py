"""Chapters D and E: tension and compression."""

import math

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation
from ...demand import Demand
from ...interface import CrossSection
from ..common import (
    ANGLE_AS_CHORD,
    ANGLE_IN_BENDING,
    CHANNEL_UNBRACED,
    BucklingMode,
    check_over_longer,
    connectors,
    define_angle_offsets,
    define_tensile_strength,
    greatest_compression,
    net_share,
    torsional_mode,
)
from .flexure import bent_about
from .section import THIN_TUBE, THIN_TUBE_REASON, Method, available, define_effective_area

# E5's limit is 0.71√(E/Fy). That of 50 ksi serves weaker steel too, or a lower grade could take a failure away.
THIN_LEG = "lam_w > 0.71*sqrt(E/max(F_y, 50))"


def check_tension(calc: Calculation, section: CrossSection, demand: Demand, method: Method) -> None:
    """Leaves P_ct, the available strength."""
    in_tension = demand.axial > 0
    if not in_tension.any():
        return
    calc.given("P_rt", demand.axial.clip(min=0), "kip", "required tensile strength")
    calc.let("P_n_yield", "F_y*A_g", "kip", "nominal strength in yielding", "D2-1")
    available(calc, method, "P_c_yield", "P_n_yield", "kip", "tensile yielding")
    calc.check("D2(a)", "Tensile yielding", "P_rt/P_c_yield", in_tension)

    define_tensile_strength(calc, section, "F", "ksi")
    calc.given("NET", net_share(calc, section), "", "U·An/Ag: what holes and shear lag leave", "D3")
    calc.let("A_en", "NET*A_g", "in²", "effective net area", "D3-1")
    calc.let("P_n_rupture", "F_u*A_en", "kip", "nominal strength in rupture", "D2-2")
    available(calc, method, "P_c_rupture", "P_n_rupture", "kip", "tensile rupture")
    calc.check("D2(b)", "Tensile rupture", "P_rt/P_c_rupture", in_tension)
    calc.let("P_ct", "min(P_c_yield, P_c_rupture)", "kip", "available tensile strength", "D2")


def check_compression(calc: Calculation, section: CrossSection, demand: Demand, method: Method) -> None:
    """Leaves P_r, the greatest compression, and P_c, the least available strength."""
    shape = section.shape
    greatest = greatest_compression(shape, demand)
    if not greatest.any():
        return
    if shape.form == "tube":
        calc.not_covered((greatest > 0) & calc[THIN_TUBE], THIN_TUBE_REASON)
    modes = _flexural_modes(calc, section, demand) + _torsional_modes(calc, shape, demand)
    for mode in modes:
        calc.given("P_r", mode.compression, "kip", "greatest compression in the length")
        _define_strength(calc, shape, method, mode.symbol)
        calc.check(mode.clause, mode.what, "P_r/P_c", mode.compression > 0, mode.over)
    calc.given("P_r", greatest, "kip", "greatest compression in the buckling lengths")
    calc.let("F_e", f"min({', '.join(mode.symbol for mode in modes)})", "ksi", "least elastic buckling stress")
    _define_strength(calc, shape, method, "F_e")


def _define_strength(calc: Calculation, shape: Shape, method: Method, elastic: str) -> None:
    """P_c, from the symbol of an elastic buckling stress."""
    branches = [(f"F_y/{elastic} <= 2.25", f"0.658**(F_y/{elastic})*F_y"), ("", f"0.877*{elastic}")]
    calc.let("F_n", branches, "ksi", "nominal stress", "E3")
    define_effective_area(calc, shape, "F_n")
    calc.let("P_n", "F_n*A_e", "kip", "nominal compressive strength", "E3, E7")
    available(calc, method, "P_c", "P_n", "kip", "compression")


def _define_torsional_stress(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """F_ez, for twisting about the shear centre."""
    calc.given("L_cz", demand.twist.length, "in", "effective length for twisting")
    if shape.form == "I":
        formula, clause = "(pi**2*E*C_w/L_cz**2 + G*J)/(I_x + I_y)", "E4-2"
    else:
        offset = shape.shear_centre_offset
        polar = math.sqrt(offset**2 + (shape.inertia_depth + shape.inertia_width) / shape.area)
        calc.given("r_o", polar, "in", "polar radius of gyration about the shear centre", "E4-9")
        calc.given("H", 1 - (offset / polar) ** 2, "", "flexural constant", "E4-8")
        stiffness = "G*J" if shape.form == "double angle" else "(pi**2*E*C_w/L_cz**2 + G*J)"
        formula, clause = f"{stiffness}/(A_g*r_o**2)", "E4-7"
    calc.let("F_ez", formula, "ksi", "elastic torsional buckling stress", clause)


def _define_coupled_stress(calc: Calculation, flexural: str) -> None:
    """F_eft, for twisting together with the flexure whose elastic stress has that symbol."""
    both = f"({flexural} + F_ez)"
    formula = f"{both}/(2*H)*(1 - sqrt(1 - 4*{flexural}*F_ez*H/{both}**2))"
    calc.let("F_eft", formula, "ksi", "elastic flexural-torsional buckling stress", "E4-3")


def _flexural_modes(calc: Calculation, section: CrossSection, demand: Demand) -> list[BucklingMode]:
    calc.given("L_cx", demand.major.length, "in", "effective length about x")
    calc.given("L_cy", demand.minor.length, "in", "effective length about y")
    calc.let("F_ex", "pi**2*E/(L_cx/r_x)**2", "ksi", "elastic buckling stress about x", "E3-4")
    slenderness = "(L_cy/r_y)"
    if section.shape.form == "double angle":
        _define_built_up_slenderness(calc, section, demand)
        slenderness = "lam_m"
    calc.let("F_ey", f"pi**2*E/{slenderness}**2", "ksi", "elastic buckling stress about y", "E3-4")
    return [
        BucklingMode("E3", "Flexural buckling about x", "F_ex", demand.major.compression, "major"),
        BucklingMode("E3", "Flexural buckling about y", "F_ey", demand.minor.compression, "minor"),
    ]


def _define_built_up_slenderness(calc: Calculation, section: CrossSection, demand: Demand) -> None:
    """The gussets that brace a double angle about x also join its angles, so the connectors divide that length."""
    calc.given("n", connectors(calc, section), "", "connectors between the ends")
    calc.given("r_i", section.shape.part_gyration, "in", "least radius of gyration of one angle")
    calc.let("a", "L_cx/(n + 1)", "in", "distance between connectors")
    branches = [("a/r_i <= 40", "L_cy/r_y"), ("", "sqrt((L_cy/r_y)**2 + (0.5*a/r_i)**2)")]
    calc.let("lam_m", branches, "", "modified slenderness (Lc/r)m", "E6.1")
    calc.not_covered(
        calc["a/r_i > 0.75*max(L_cx/r_x, lam_m)"] & (greatest_compression(section.shape, demand) > 0),
        "its connectors are too far apart for E6.2; give more CONNECTORS",
    )


def _torsional_modes(calc: Calculation, shape: Shape, demand: Demand) -> list[BucklingMode]:
    if not shape.is_open:
        return []
    _define_torsional_stress(calc, shape, demand)
    # For an I, E4 asks for this only where Lcz > Lcy, but then a longer Lcy could take a failure away.
    if shape.form != "I":
        _define_coupled_stress(calc, "F_ex" if shape.form == "channel" else "F_ey")
    modes = [torsional_mode(shape, demand, "E4", "F_ez" if shape.form == "I" else "F_eft")]
    braced = demand.flange_braced & (demand.twist.compression > 0)
    if shape.form in ("I", "channel") and braced.any():
        modes.append(_braced_flange_mode(calc, shape, braced, demand.twist.compression))
    return modes


def _braced_flange_mode(calc: Calculation, shape: Shape, braced: Array, compression: Array) -> BucklingMode:
    if shape.form == "I":
        calc.let("y_a", "d/2", "in", "from the shear centre to the braces")
        formula = "(pi**2*E*I_y/L_cz**2*(h_o**2/4 + y_a**2) + G*J)/(A_g*(r_x**2 + r_y**2 + y_a**2))"
        clause, what, about = "E4", "Twisting about the braced flange", "elastic stress for twisting about the flange"
    else:
        # E4 has no formula for this.
        calc.assume(CHANNEL_UNBRACED)
        formula = "pi**2*E/(L_cz/r_y)**2"
        clause, what, about = "E3", "Flexural buckling about y, without the braces", "elastic buckling stress"
    calc.let("F_ea", formula, "ksi", about, "E4(d)" if shape.form == "I" else "E3-4")
    if not braced.all():  # the others have no such mode. A recorded station is alone, so this is never printed.
        calc.given("F_ea", np.where(braced, calc["F_ea"], np.inf))
    return BucklingMode(clause, what, "F_ea", np.where(braced, compression, 0.0), "twist")


def check_single_angle(calc: Calculation, shape: Shape, demand: Demand, method: Method) -> None:
    calc.not_covered(bent_about("x", demand) | bent_about("y", demand), ANGLE_IN_BENDING)
    if not greatest_compression(shape, demand).any():
        return
    compression = np.maximum(demand.major.compression, demand.minor.compression)
    calc.given("P_r", compression, "kip", "greatest compression in the length")
    calc.given("L", np.maximum(demand.major.length, demand.minor.length), "in", "the longer buckling length")
    calc.given("r_z", math.sqrt(shape.inertia_least / shape.area), "in", "least radius of gyration")
    calc.let("F_emin", "pi**2*E/(L/r_z)**2", "ksi", "elastic buckling stress about the weakest axis", "E3-4")

    webs = demand.may_be_web & (compression > 0)
    chords = (demand.may_be_chord | ~demand.may_be_web) & (compression > 0)
    if webs.any():
        _define_web_stress(calc, demand, webs)
        _define_strength(calc, shape, method, "F_e")
        check_over_longer(calc, demand, "E5", "Buckling of an angle loaded through one leg", "P_r/P_c", webs)
    if chords.any():
        calc.assume(ANGLE_AS_CHORD)
        _define_strength(calc, shape, method, "F_emin")
        check_over_longer(calc, demand, "E3", "Flexural buckling about the weakest axis", "P_r/P_c", chords)
    if calc[THIN_LEG]:
        calc.given("P_r", greatest_compression(shape, demand), "kip", "greatest compression in the length")
        _define_twisting(calc, shape, demand)
        _define_strength(calc, shape, method, "F_eft")
        check_over_longer(calc, demand, "E4", "Flexural-torsional buckling", "P_r/P_c", calc["P_r > 0"])


def _define_web_stress(calc: Calculation, demand: Demand, webs: Array) -> None:
    calc.assume("Single angles in webs are connected by the long leg, welded or with two bolts or more (E5).")
    if (webs & demand.in_space).any():
        calc.assume("In space, single angles in webs take the slenderness of a box or space truss (E5(b)).")
    calc.given("r_a", calc["r_y"], "in", "radius of gyration about the axis parallel to the connected leg")
    calc.given("planes", np.where(demand.in_space, 2, 1), "", "1 for a planar truss, 2 for a box or space truss")
    branches = [
        ("(planes == 1) & (L/r_a <= 80)", "72 + 0.75*L/r_a"),
        ("(planes == 1) & (L/r_a > 80)", "32 + 1.25*L/r_a"),
        ("(planes == 2) & (L/r_a <= 75)", "60 + 0.8*L/r_a"),
        ("(planes == 2) & (L/r_a > 75)", "45 + L/r_a"),
    ]
    calc.let("lam_c", branches, "", "effective slenderness Lc/r", "E5")
    calc.let("F_e", "pi**2*E/lam_c**2", "ksi", "elastic buckling stress", "E3-4")
    calc.not_covered(webs & calc["lam_c > 200"], "E5 does not cover a single angle with Lc/r over 200")
    calc.not_covered(webs & calc["d/b >= 1.7"], "E5 does not cover an angle with one leg 1.7 times the other or more")


def _define_twisting(calc: Calculation, shape: Shape, demand: Demand) -> None:
    _define_torsional_stress(calc, shape, demand)
    calc.given("r_w", math.sqrt(shape.inertia_greatest / shape.area), "in", "greatest radius of gyration")
    if math.isclose(shape.depth, shape.width):
        calc.let("F_ew", "pi**2*E/(L/r_w)**2", "ksi", "elastic buckling stress about the axis of symmetry", "E4-6")
        _define_coupled_stress(calc, "F_ew")
        return
    # E4-4 is Fez − Fe = (Fe/ro)²·[wo²/(Few − Fe) + zo²/(Femin − Fe)]. The first term is at most
    # wo²·(rz/rw)²/(Femin − Fe), which turns the cubic into E4-3 with a root a little on the safe side.
    define_angle_offsets(calc, shape, "w_o", "z_o", "in")
    calc.let("H", "1 - (z_o**2 + (w_o*r_z/r_w)**2)/r_o**2", "", "makes E4-3 a lower bound to E4-4")
    _define_coupled_stress(calc, "F_emin")
