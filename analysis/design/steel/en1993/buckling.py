"""6.3.1: members in compression, their elastic critical forces, and the buckling curves of Tables 6.1 to 6.5."""

import math

import numpy as np

from ....sections import Shape
from ...calculation import Calculation
from ...demand import Demand
from ...interface import CrossSection
from ..common import (
    ANGLE_AS_CHORD,
    CHANNEL_UNBRACED,
    BucklingMode,
    check_over_longer,
    connectors,
    define_angle_offsets,
    greatest_compression,
    torsional_mode,
)
from .section import ANGLES

IMPERFECTIONS = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


def check_buckling(calc: Calculation, section: CrossSection, demand: Demand) -> list[BucklingMode]:
    """Returns the modes that Annex B takes; none if no station is compressed."""
    shape = section.shape
    if not greatest_compression(shape, demand).any():
        return []
    calc.assume("Buckling lengths take none of the reductions of Annex BB.")
    if section.material.fy > 420:
        calc.assume("S460 takes the buckling curves of the lower grades.")
    if shape.is_hollow and not shape.is_hot_finished:
        calc.assume("Tubes not named HOT are cold-formed (curve c).")
    if shape.is_single_angle:
        _check_single_angle(calc, shape, demand)
        return []
    modes = _define_modes(calc, section, demand)
    for mode in modes:
        define_resistance(calc, shape, mode, "A_eff")
        calc.check(mode.clause, mode.what, used(mode), mode.compression > 0, mode.over)
    return modes


def used(mode: BucklingMode) -> str:
    """The formula of a mode's ratio."""
    return f"N_{mode.symbol}_Ed/N_b_{mode.symbol}_Rd"


def define_resistance(calc: Calculation, shape: Shape, mode: BucklingMode, area: str, is_web: bool = False) -> None:
    """The mode's force, slenderness and resistance, with the area of that symbol."""
    mark, slenderness = mode.symbol, f"lam_{mode.symbol}"
    calc.given(f"N_{mark}_Ed", mode.compression, "N", "greatest compression in that buckling length")
    calc.let(slenderness, f"sqrt({area}*f_y/N_cr_{mark})", "", "relative slenderness", "6.3.1.2")
    if is_web:
        formula = f"max({slenderness}, 0.35 + 0.7*{slenderness})"
        calc.let(slenderness := "lam_eff", formula, "", "slenderness of an angle connected by one leg", "BB.1.2")
    define_reduction(calc, mark, slenderness, _strut_curves(shape)[mark != "y"], "6.3.1.2")
    calc.let(f"N_b_{mark}_Rd", f"chi_{mark}*{area}*f_y/gamma_M1", "N", "buckling resistance", "6.3.1.1")


def _check_single_angle(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """A web's slenderness is never under a chord's, so an angle that may be either is taken as a web."""
    compression = np.maximum(demand.major.compression, demand.minor.compression)
    calc.given("L_cr", np.maximum(demand.major.length, demand.minor.length), "mm", "the longer buckling length")
    calc.given("I_v", shape.inertia_least, "mm⁴", "second moment of area about the weakest axis")
    define_euler_force(calc, "N_cr_v", "I_v", "L_cr", "about the weakest axis")

    def check(mode: BucklingMode, is_web: bool = False) -> None:
        define_resistance(calc, shape, mode, "A_eff", is_web)
        check_over_longer(calc, demand, mode.clause, mode.what, used(mode), mode.compression > 0)

    if (webs := np.where(demand.may_be_web, compression, 0.0)).any():
        calc.assume("Single angles in webs are connected by the long leg, welded or with two bolts or more.")
        check(BucklingMode("6.3.1", "Buckling of an angle loaded through one leg", "v", webs, ""), is_web=True)
    if (chords := np.where(demand.may_be_web, 0.0, compression)).any():
        calc.assume(ANGLE_AS_CHORD)
        check(BucklingMode("6.3.1", "Flexural buckling about the weakest axis", "v", chords, ""))
    _define_angle_twisting(calc, shape, demand)
    check(BucklingMode("6.3.1.4", "Flexural-torsional buckling", "TF", greatest_compression(shape, demand), ""))


def _define_angle_twisting(calc: Calculation, shape: Shape, demand: Demand) -> None:
    _define_torsional_force(calc, shape, demand)
    calc.given("I_u", shape.inertia_greatest, "mm⁴", "second moment of area about the strongest axis")
    if math.isclose(shape.depth, shape.width):
        define_euler_force(calc, "N_cr_u", "I_u", "L_cr", "about the axis of symmetry")
        _define_coupled_force(calc, "N_cr_u")
        return
    # With unequal legs, twisting couples with both flexures. Scaling the offset along u by Iv/Iu turns the cubic into
    # a quadratic in Ncr,v, whose root is a little on the safe side.
    define_angle_offsets(calc, shape, "u_0", "v_0", "mm")
    _define_coupled_force(calc, "N_cr_v", "1 - (v_0**2 + u_0**2*I_v/I_u)/i_0**2")


def _define_modes(calc: Calculation, section: CrossSection, demand: Demand) -> list[BucklingMode]:
    """For every shape but the single angle. The first is about y, and the second about z."""
    shape = section.shape
    for axis, unbraced in (("y", demand.major), ("z", demand.minor)):
        calc.given(f"L_cr_{axis}", unbraced.length, "mm", f"buckling length about {axis}")
        define_euler_force(calc, f"N_cr_{axis}", f"I_{axis}", f"L_cr_{axis}", f"about {axis}")
    if shape.form == "double angle":
        _define_battened_force(calc, section)
    modes = [
        BucklingMode("6.3.1", "Flexural buckling about y", "y", demand.major.compression, "major"),
        BucklingMode("6.3.1", "Flexural buckling about z", "z", demand.minor.compression, "minor"),
    ]
    return modes + _torsional_modes(calc, shape, demand) if shape.is_open else modes


def define_euler_force(calc: Calculation, symbol: str, inertia: str, length: str, about: str) -> None:
    calc.let(symbol, f"pi**2*E*{inertia}/{length}**2", "N", f"elastic critical force {about}", "6.3.1.2")


def _define_torsional_force(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """N_cr_T, for twisting about the shear centre."""
    calc.given("L_cr_T", demand.twist.length, "mm", "buckling length for twisting")
    polar = "sqrt((I_y + I_z)/A)"
    if shape.form != "I":
        calc.given("y_0", shape.shear_centre_offset, "mm", "from the centroid to the shear centre")
        polar = "sqrt((I_y + I_z)/A + y_0**2)"
    calc.let("i_0", polar, "mm", "polar radius of gyration about the shear centre")
    formula = "(G*I_t + pi**2*E*I_w/L_cr_T**2)/i_0**2"
    calc.let("N_cr_T", formula, "N", "elastic critical force for twisting", "6.3.1.4")


def _define_coupled_force(calc: Calculation, flexural: str, coupling: str = "1 - (y_0/i_0)**2") -> None:
    """N_cr_TF, for twisting together with the flexure whose critical force has that symbol."""
    calc.let("H", coupling, "", "how little bending and twisting are coupled")
    both = f"({flexural} + N_cr_T)"
    # The lesser root of the quadratic, in the form that takes no difference of two near numbers
    formula = f"2*{flexural}*N_cr_T/({both} + sqrt({both}**2 - 4*H*{flexural}*N_cr_T))"
    calc.let("N_cr_TF", formula, "N", "elastic critical force for bending with twisting", "6.3.1.4")


def _define_battened_force(calc: Calculation, section: CrossSection) -> None:
    """As a battened member. Its shear stiffness is the force that buckles both angles between two connectors."""
    calc.given("n_c", connectors(calc, section), "", "connectors between the ends")
    calc.given("i_v", section.shape.part_gyration, "mm", "least radius of gyration of one angle")
    calc.let("a", "L_cr_y/(n_c + 1)", "mm", "distance between connectors")
    calc.let("S_v", "pi**2*E*A*i_v**2/a**2", "N", "shear stiffness of the pair", "6.4.3")
    formula = "1/(L_cr_z**2/(pi**2*E*I_z) + 1/S_v)"
    calc.let("N_cr_z", formula, "N", "elastic critical force of the pair about z", "6.4.1")


def _torsional_modes(calc: Calculation, shape: Shape, demand: Demand) -> list[BucklingMode]:
    _define_torsional_force(calc, shape, demand)
    if shape.form != "I":
        _define_coupled_force(calc, "N_cr_y" if shape.form == "channel" else "N_cr_z")
    modes = [torsional_mode(shape, demand, "6.3.1.4", "T" if shape.form == "I" else "TF")]
    braced = np.where(demand.flange_braced, demand.twist.compression, 0.0)
    if shape.form not in ("I", "channel") or not braced.any():
        return modes
    if shape.form == "channel":
        calc.assume(CHANNEL_UNBRACED)
        define_euler_force(calc, "N_cr_F", "I_z", "L_cr_T", "about z, without the braces")
        return [*modes, BucklingMode("6.3.1", "Flexural buckling about z, without the braces", "F", braced, "twist")]
    formula = "(pi**2*E*I_z/L_cr_T**2*((h - t_f)**2 + h**2)/4 + G*I_t)/(i_0**2 + h**2/4)"
    calc.let("N_cr_F", formula, "N", "elastic critical force for twisting about the braced flange", "6.3.1.4")
    return [*modes, BucklingMode("6.3.1.4", "Twisting about the braced flange", "F", braced, "twist")]


def _strut_curves(shape: Shape) -> str:
    """Two letters: about y, and about z. The better curves of S460 are not taken."""
    if shape.form == "I":
        if round(shape.depth / shape.width, 6) > 1.2 and round(shape.flange, 6) <= 40:
            return "ab"
        return "bc" if shape.flange <= 100 else "dd"
    if shape.is_hollow and shape.is_hot_finished:
        return "aa"
    return "bb" if shape.form in ANGLES else "cc"


def define_reduction(calc: Calculation, mark: str, slenderness: str, curve: str, clause: str) -> None:
    """chi, with that subscript, from the symbol of a slenderness."""
    alpha, phi = f"alpha_{mark}", f"Phi_{mark}"
    calc.given(alpha, IMPERFECTIONS[curve], "", f"imperfection factor of curve {curve}", "Table 6.1")
    calc.let(phi, f"0.5*(1 + {alpha}*({slenderness} - 0.2) + {slenderness}**2)", "", "", clause)
    formula = f"min(1/({phi} + sqrt({phi}**2 - {slenderness}**2)), 1)"
    calc.let(f"chi_{mark}", formula, "", "reduction for buckling", clause)


def define_rolled_reduction(calc: Calculation, shape: Shape) -> None:
    """chi_LT of an I section, from lam_LT."""
    curve, clause = "b" if round(shape.depth / shape.width, 6) <= 2 else "c", "6.3.2.3"
    calc.given("alpha_LT", IMPERFECTIONS[curve], "", f"imperfection factor of curve {curve}", "Table 6.5")
    calc.let("Phi_LT", "0.5*(1 + alpha_LT*(lam_LT - 0.4) + 0.75*lam_LT**2)", "", "", clause)
    formula = "min(1/(Phi_LT + sqrt(Phi_LT**2 - 0.75*lam_LT**2)), 1, 1/lam_LT**2)"
    calc.let("chi_LT", formula, "", "reduction for buckling, without the factor f", clause)
