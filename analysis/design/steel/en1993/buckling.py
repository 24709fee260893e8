"""6.3.1: members in compression."""

import math

import numpy as np

from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from ...interface import CrossSection
from .classes import greatest_compression
from .critical import Mode, give_coupled_force, give_euler_force, give_modes, give_twisting_force
from .curves import give_reduction, strut_curves


def check_buckling(working: Working, steel: CrossSection, demand: Demand) -> list[Mode]:
    """Returns the modes that Annex B takes; none if no row is compressed."""
    shape = steel.shape
    if not greatest_compression(shape, demand).any():
        return []
    working.assume("Buckling lengths take none of the reductions of Annex BB.")
    if steel.material.fy > 420:
        working.assume("S460 takes the buckling curves of the lower grades.")
    if shape.is_hollow and not shape.is_hot_finished:
        working.assume("Tubes not named HOT are cold-formed (curve c).")
    if shape.is_single_angle:
        _check_single_angle(working, shape, demand)
        return []
    modes = give_modes(working, steel, demand)
    for mode in modes:
        give_resistance(working, shape, mode, "A_eff")
        working.check(mode.clause, mode.what, used(mode), mode.compression > 0, mode.over)
    return modes


def used(mode: Mode) -> str:
    """The formula of a mode's ratio."""
    return f"N_{mode.mark}_Ed/N_b_{mode.mark}_Rd"


def give_resistance(working: Working, shape: Shape, mode: Mode, area: str, is_web: bool = False) -> None:
    """The mode's force, slenderness and resistance, with the area of that symbol."""
    mark, slenderness = mode.mark, f"lam_{mode.mark}"
    working.given(f"N_{mark}_Ed", mode.compression, "N", "greatest compression in that buckling length")
    working.let(slenderness, f"sqrt({area}*f_y/N_cr_{mark})", "", "relative slenderness", "6.3.1.2")
    if is_web:
        formula = f"max({slenderness}, 0.35 + 0.7*{slenderness})"
        working.let(slenderness := "lam_eff", formula, "", "slenderness of an angle held by one leg", "BB.1.2")
    give_reduction(working, mark, slenderness, strut_curves(shape)[mark != "y"], "6.3.1.2")
    working.let(f"N_b_{mark}_Rd", f"chi_{mark}*{area}*f_y/gamma_M1", "N", "buckling resistance", "6.3.1.1")


def _check_single_angle(working: Working, shape: Shape, demand: Demand) -> None:
    """A web's slenderness is never under a chord's, so an angle that may be either is taken as a web."""
    compression = np.maximum(demand.major.compression, demand.minor.compression)
    working.given("L_cr", np.maximum(demand.major.length, demand.minor.length), "mm", "the longer buckling length")
    working.given("I_v", shape.inertia_least, "mm⁴", "second moment of area about the weakest axis")
    give_euler_force(working, "N_cr_v", "I_v", "L_cr", "about the weakest axis")
    is_major_longer = demand.major.length > demand.minor.length

    def check(mode: Mode, is_web: bool = False) -> None:
        give_resistance(working, shape, mode, "A_eff", is_web)
        working.check(mode.clause, mode.what, used(mode), (mode.compression > 0) & is_major_longer, "major")
        working.check(mode.clause, mode.what, used(mode), (mode.compression > 0) & ~is_major_longer, "minor")

    if (webs := np.where(demand.may_be_web, compression, 0.0)).any():
        working.assume("Single angles in webs are connected by the long leg, welded or with two bolts or more.")
        check(Mode("v", "Buckling of an angle loaded through one leg", webs, ""), is_web=True)
    if (chords := np.where(demand.may_be_web, 0.0, compression)).any():
        working.assume("Single angles in chords and legs are loaded at the centroid, and buckle on the least radius.")
        check(Mode("v", "Flexural buckling about the weakest axis", chords, ""))
    _give_angle_twisting(working, shape, demand)
    check(Mode("TF", "Flexural-torsional buckling", greatest_compression(shape, demand), "", "6.3.1.4"))


def _give_angle_twisting(working: Working, shape: Shape, demand: Demand) -> None:
    give_twisting_force(working, shape, demand)
    working.given("I_u", shape.inertia_greatest, "mm⁴", "second moment of area about the strongest axis")
    if math.isclose(shape.depth, shape.width):
        give_euler_force(working, "N_cr_u", "I_u", "L_cr", "about the axis of symmetry")
        give_coupled_force(working, "N_cr_u")
        return
    # With unequal legs, twisting couples with both flexures. Scaling the offset along u by Iv/Iu turns the cubic into
    # a quadratic in Ncr,v, whose root is a little on the safe side.
    turn, across, along = math.atan(shape.tan_alpha), shape.shear_centre_width, shape.shear_centre_depth
    about = "from the centroid to the shear centre, along the"
    working.given("u_0", across * math.cos(turn) + along * math.sin(turn), "mm", f"{about} strongest axis")
    working.given("v_0", abs(along * math.cos(turn) - across * math.sin(turn)), "mm", f"{about} weakest axis")
    give_coupled_force(working, "N_cr_v", "1 - (v_0**2 + u_0**2*I_v/I_u)/i_0**2")
