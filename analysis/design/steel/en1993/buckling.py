"""6.3.1: members in compression, their elastic critical forces, and the buckling curves of Tables 6.1 to 6.5."""

import math
from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...calculation import Calculation, Over
from ...demand import Demand
from ...interface import CrossSection
from ..common import connectors
from .section import ANGLES, greatest_compression, is_open

IMPERFECTIONS = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


class StrutMode(NamedTuple):
    mark: str  # the subscript of its symbols, such as N_cr_y
    what: str
    compression: Array  # zero on the stations that have no such mode
    over: Over
    clause: str = "6.3.1"


def check_buckling(calc: Calculation, section: CrossSection, demand: Demand) -> list[StrutMode]:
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
    modes = define_modes(calc, section, demand)
    for mode in modes:
        define_resistance(calc, shape, mode, "A_eff")
        calc.check(mode.clause, mode.what, used(mode), mode.compression > 0, mode.over)
    return modes


def used(mode: StrutMode) -> str:
    """The formula of a mode's ratio."""
    return f"N_{mode.mark}_Ed/N_b_{mode.mark}_Rd"


def define_resistance(calc: Calculation, shape: Shape, mode: StrutMode, area: str, is_web: bool = False) -> None:
    """The mode's force, slenderness and resistance, with the area of that symbol."""
    mark, slenderness = mode.mark, f"lam_{mode.mark}"
    calc.given(f"N_{mark}_Ed", mode.compression, "N", "greatest compression in that buckling length")
    calc.let(slenderness, f"sqrt({area}*f_y/N_cr_{mark})", "", "relative slenderness", "6.3.1.2")
    if is_web:
        formula = f"max({slenderness}, 0.35 + 0.7*{slenderness})"
        calc.let(slenderness := "lam_eff", formula, "", "slenderness of an angle connected by one leg", "BB.1.2")
    define_reduction(calc, mark, slenderness, strut_curves(shape)[mark != "y"], "6.3.1.2")
    calc.let(f"N_b_{mark}_Rd", f"chi_{mark}*{area}*f_y/gamma_M1", "N", "buckling resistance", "6.3.1.1")


def _check_single_angle(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """A web's slenderness is never under a chord's, so an angle that may be either is taken as a web."""
    compression = np.maximum(demand.major.compression, demand.minor.compression)
    calc.given("L_cr", np.maximum(demand.major.length, demand.minor.length), "mm", "the longer buckling length")
    calc.given("I_v", shape.inertia_least, "mm⁴", "second moment of area about the weakest axis")
    define_euler_force(calc, "N_cr_v", "I_v", "L_cr", "about the weakest axis")
    is_major_longer = demand.major.length > demand.minor.length

    def check(mode: StrutMode, is_web: bool = False) -> None:
        define_resistance(calc, shape, mode, "A_eff", is_web)
        calc.check(mode.clause, mode.what, used(mode), (mode.compression > 0) & is_major_longer, "major")
        calc.check(mode.clause, mode.what, used(mode), (mode.compression > 0) & ~is_major_longer, "minor")

    if (webs := np.where(demand.may_be_web, compression, 0.0)).any():
        calc.assume("Single angles in webs are connected by the long leg, welded or with two bolts or more.")
        check(StrutMode("v", "Buckling of an angle loaded through one leg", webs, ""), is_web=True)
    if (chords := np.where(demand.may_be_web, 0.0, compression)).any():
        calc.assume("Single angles in chords and legs are loaded at the centroid, and buckle on the least radius.")
        check(StrutMode("v", "Flexural buckling about the weakest axis", chords, ""))
    _define_angle_twisting(calc, shape, demand)
    check(StrutMode("TF", "Flexural-torsional buckling", greatest_compression(shape, demand), "", "6.3.1.4"))


def _define_angle_twisting(calc: Calculation, shape: Shape, demand: Demand) -> None:
    define_torsional_force(calc, shape, demand)
    calc.given("I_u", shape.inertia_greatest, "mm⁴", "second moment of area about the strongest axis")
    if math.isclose(shape.depth, shape.width):
        define_euler_force(calc, "N_cr_u", "I_u", "L_cr", "about the axis of symmetry")
        define_coupled_force(calc, "N_cr_u")
        return
    # With unequal legs, twisting couples with both flexures. Scaling the offset along u by Iv/Iu turns the cubic into
    # a quadratic in Ncr,v, whose root is a little on the safe side.
    turn, across, along = math.atan(shape.tan_alpha), shape.shear_centre_width, shape.shear_centre_depth
    about = "from the centroid to the shear centre, along the"
    calc.given("u_0", across * math.cos(turn) + along * math.sin(turn), "mm", f"{about} strongest axis")
    calc.given("v_0", abs(along * math.cos(turn) - across * math.sin(turn)), "mm", f"{about} weakest axis")
    define_coupled_force(calc, "N_cr_v", "1 - (v_0**2 + u_0**2*I_v/I_u)/i_0**2")


def define_modes(calc: Calculation, section: CrossSection, demand: Demand) -> list[StrutMode]:
    """For every shape but the single angle. The first is about y, and the second about z."""
    shape = section.shape
    for axis, unbraced in (("y", demand.major), ("z", demand.minor)):
        calc.given(f"L_cr_{axis}", unbraced.length, "mm", f"buckling length about {axis}")
        define_euler_force(calc, f"N_cr_{axis}", f"I_{axis}", f"L_cr_{axis}", f"about {axis}")
    if shape.form == "double angle":
        _define_battened_force(calc, section)
    modes = [
        StrutMode("y", "Flexural buckling about y", demand.major.compression, "major"),
        StrutMode("z", "Flexural buckling about z", demand.minor.compression, "minor"),
    ]
    return modes + _torsional_modes(calc, shape, demand) if is_open(shape) else modes


def define_euler_force(calc: Calculation, symbol: str, inertia: str, length: str, about: str) -> None:
    calc.let(symbol, f"pi**2*E*{inertia}/{length}**2", "N", f"elastic critical force {about}", "6.3.1.2")


def define_torsional_force(calc: Calculation, shape: Shape, demand: Demand) -> None:
    """N_cr_T, for twisting about the shear centre."""
    calc.given("L_cr_T", demand.twist.length, "mm", "buckling length for twisting")
    polar = "sqrt((I_y + I_z)/A)"
    if shape.form != "I":
        offset = math.hypot(shape.shear_centre_depth, shape.shear_centre_width)
        calc.given("y_0", offset, "mm", "from the centroid to the shear centre")
        polar = "sqrt((I_y + I_z)/A + y_0**2)"
    calc.let("i_0", polar, "mm", "polar radius of gyration about the shear centre")
    formula = "(G*I_t + pi**2*E*I_w/L_cr_T**2)/i_0**2"
    calc.let("N_cr_T", formula, "N", "elastic critical force for twisting", "6.3.1.4")


def define_coupled_force(calc: Calculation, flexural: str, coupling: str = "1 - (y_0/i_0)**2") -> None:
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


def _torsional_modes(calc: Calculation, shape: Shape, demand: Demand) -> list[StrutMode]:
    define_torsional_force(calc, shape, demand)
    twisting, coupled = demand.twist.compression, "Flexural-torsional buckling"
    if shape.form == "I":
        modes = [StrutMode("T", "Torsional buckling", twisting, "twist", "6.3.1.4")]
    elif shape.form == "channel":
        define_coupled_force(calc, "N_cr_y")
        modes = [StrutMode("TF", coupled, np.maximum(twisting, demand.major.compression), "twist", "6.3.1.4")]
    else:
        define_coupled_force(calc, "N_cr_z")
        return [StrutMode("TF", coupled, np.maximum(twisting, demand.minor.compression), "minor", "6.3.1.4")]
    braced = np.where(demand.flange_braced, twisting, 0.0)
    if not braced.any():
        return modes
    if shape.form == "channel":  # Braces can only add strength, so it is safe to leave them out.
        calc.assume("Braces on one flange of a channel do not shorten its buckling length.")
        define_euler_force(calc, "N_cr_F", "I_z", "L_cr_T", "about z, without the braces")
        return [*modes, StrutMode("F", "Flexural buckling about z, without the braces", braced, "twist")]
    formula = "(pi**2*E*I_z/L_cr_T**2*((h - t_f)**2 + h**2)/4 + G*I_t)/(i_0**2 + h**2/4)"
    calc.let("N_cr_F", formula, "N", "elastic critical force for twisting about the braced flange", "6.3.1.4")
    return [*modes, StrutMode("F", "Twisting about the braced flange", braced, "twist", "6.3.1.4")]


def strut_curves(shape: Shape) -> str:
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
