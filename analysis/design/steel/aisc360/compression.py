"""Chapter E, for every shape but the single angle."""

import math
from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.defaults import connectors
from ...formulas.demand import Demand
from ...formulas.working import Over, Working
from ...interface import CrossSection
from .factors import Method, available
from .slender import THIN_TUBE, THIN_TUBE_REASON, give_effective_area


class Mode(NamedTuple):
    """One way to buckle."""

    clause: str
    what: str
    stress: str  # the symbol of its elastic buckling stress
    compression: Array
    over: Over


def greatest_compression(shape: Shape, demand: Demand) -> Array:
    """In any span that the shape can buckle over."""
    flexural = np.maximum(demand.major.compression, demand.minor.compression)
    return flexural if shape.is_hollow or shape.is_solid else np.maximum(flexural, demand.twist.compression)


def check_compression(working: Working, steel: CrossSection, demand: Demand, method: Method) -> None:
    """Leaves P_r, the greatest compression, and P_c, the least available strength."""
    shape = steel.shape
    greatest = greatest_compression(shape, demand)
    if not greatest.any():
        return
    if shape.form == "tube":
        working.gap((greatest > 0) & working[THIN_TUBE], THIN_TUBE_REASON)
    modes = _flexural_modes(working, steel, demand) + _twisting_modes(working, shape, demand)
    for mode in modes:
        working.given("P_r", mode.compression, "kip", "greatest compression in the length")
        give_strength(working, shape, method, mode.stress)
        working.check(mode.clause, mode.what, "P_r/P_c", mode.compression > 0, mode.over)
    working.given("P_r", greatest, "kip", "greatest compression in the buckling lengths")
    working.let("F_e", f"min({', '.join(mode.stress for mode in modes)})", "ksi", "least elastic buckling stress")
    give_strength(working, shape, method, "F_e")


def give_strength(working: Working, shape: Shape, method: Method, elastic: str) -> None:
    """P_c, from the symbol of an elastic buckling stress."""
    branches = [(f"F_y/{elastic} <= 2.25", f"0.658**(F_y/{elastic})*F_y"), ("", f"0.877*{elastic}")]
    working.let("F_n", branches, "ksi", "nominal stress", "E3")
    give_effective_area(working, shape, "F_n")
    working.let("P_n", "F_n*A_e", "kip", "nominal compressive strength", "E3, E7")
    available(working, method, "P_c", "P_n", "kip", "compression")


def give_twisting_stress(working: Working, shape: Shape, demand: Demand) -> None:
    """F_ez, for twisting about the shear centre."""
    working.given("L_cz", demand.twist.length, "in", "effective length for twisting")
    if shape.form == "I":
        formula, clause = "(pi**2*E*C_w/L_cz**2 + G*J)/(I_x + I_y)", "E4-2"
    else:
        offset = math.hypot(shape.shear_centre_depth, shape.shear_centre_width)
        polar = math.sqrt(offset**2 + (shape.inertia_depth + shape.inertia_width) / shape.area)
        working.given("r_o", polar, "in", "polar radius of gyration about the shear centre", "E4-9")
        working.given("H", 1 - (offset / polar) ** 2, "", "flexural constant", "E4-8")
        stiffness = "G*J" if shape.form == "double angle" else "(pi**2*E*C_w/L_cz**2 + G*J)"
        formula, clause = f"{stiffness}/(A_g*r_o**2)", "E4-7"
    working.let("F_ez", formula, "ksi", "elastic torsional buckling stress", clause)


def give_coupled_stress(working: Working, flexural: str) -> None:
    """F_eft, for twisting together with the flexure whose elastic stress has that symbol."""
    both = f"({flexural} + F_ez)"
    formula = f"{both}/(2*H)*(1 - sqrt(1 - 4*{flexural}*F_ez*H/{both}**2))"
    working.let("F_eft", formula, "ksi", "elastic flexural-torsional buckling stress", "E4-3")


def _flexural_modes(working: Working, steel: CrossSection, demand: Demand) -> list[Mode]:
    working.given("L_cx", demand.major.length, "in", "effective length about x")
    working.given("L_cy", demand.minor.length, "in", "effective length about y")
    working.let("F_ex", "pi**2*E/(L_cx/r_x)**2", "ksi", "elastic buckling stress about x", "E3-4")
    slenderness = "(L_cy/r_y)"
    if steel.shape.form == "double angle":
        _give_built_up_slenderness(working, steel, demand)
        slenderness = "lam_m"
    working.let("F_ey", f"pi**2*E/{slenderness}**2", "ksi", "elastic buckling stress about y", "E3-4")
    return [
        Mode("E3", "Flexural buckling about x", "F_ex", demand.major.compression, "major"),
        Mode("E3", "Flexural buckling about y", "F_ey", demand.minor.compression, "minor"),
    ]


def _give_built_up_slenderness(working: Working, steel: CrossSection, demand: Demand) -> None:
    """The gussets that hold a double angle about x also join its two angles, so the connectors divide that length."""
    working.given("n", connectors(working, steel), "", "connectors between the ends")
    working.given("r_i", steel.shape.part_gyration, "in", "least radius of gyration of one angle")
    working.let("a", "L_cx/(n + 1)", "in", "distance between connectors")
    branches = [("a/r_i <= 40", "L_cy/r_y"), ("", "sqrt((L_cy/r_y)**2 + (0.5*a/r_i)**2)")]
    working.let("lam_m", branches, "", "modified slenderness (Lc/r)m", "E6.1")
    working.gap(
        working["a/r_i > 0.75*max(L_cx/r_x, lam_m)"] & (greatest_compression(steel.shape, demand) > 0),
        "its connectors are too far apart for E6.2; give more CONNECTORS",
    )


def _twisting_modes(working: Working, shape: Shape, demand: Demand) -> list[Mode]:
    if shape.is_hollow or shape.is_solid:
        return []
    give_twisting_stress(working, shape, demand)
    twisting = demand.twist.compression
    if shape.form == "I":
        # E4 asks for this only where Lcz > Lcy, but then a longer Lcy could take a failure away.
        modes = [Mode("E4", "Torsional buckling", "F_ez", twisting, "twist")]
    elif shape.form == "channel":
        give_coupled_stress(working, "F_ex")
        coupled = np.maximum(twisting, demand.major.compression)
        modes = [Mode("E4", "Flexural-torsional buckling", "F_eft", coupled, "twist")]
    else:
        give_coupled_stress(working, "F_ey")
        coupled = np.maximum(twisting, demand.minor.compression)
        return [Mode("E4", "Flexural-torsional buckling", "F_eft", coupled, "minor")]
    held = demand.flange_held & (twisting > 0)
    if held.any():
        modes.append(_held_flange_mode(working, shape, held, twisting))
    return modes


def _held_flange_mode(working: Working, shape: Shape, held: Array, compression: Array) -> Mode:
    if shape.form == "I":
        working.let("y_a", "d/2", "in", "from the shear centre to the braces")
        formula = "(pi**2*E*I_y/L_cz**2*(h_o**2/4 + y_a**2) + G*J)/(A_g*(r_x**2 + r_y**2 + y_a**2))"
        clause, what, about = "E4", "Twisting about the braced flange", "elastic stress for twisting about the flange"
    else:
        # E4 has no formula for this. Braces can only add strength, so it is safe to leave them out.
        working.assume("Braces on one flange of a channel do not shorten its buckling length.")
        formula = "pi**2*E/(L_cz/r_y)**2"
        clause, what, about = "E3", "Flexural buckling about y, without the braces", "elastic buckling stress"
    working.let("F_ea", formula, "ksi", about, "E4(d)" if shape.form == "I" else "E3-4")
    if not held.all():  # the other rows have no such mode. A recorded row is alone, so this line is never printed.
        working.given("F_ea", np.where(held, working["F_ea"], np.inf))
    return Mode(clause, what, "F_ea", np.where(held, compression, 0.0), "twist")
