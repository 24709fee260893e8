"""Single angles: E5 for a web, the least radius for a chord, and twisting for thin legs."""

import math

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .compression import give_coupled_stress, give_strength, give_twisting_stress, greatest_compression
from .factors import Method
from .moments import bent_about

# E5's limit is 0.71√(E/Fy). That of 50 ksi serves weaker steel too, or a lower grade could take a failure away.
THIN_LEG = "lam_w > 0.71*sqrt(E/max(F_y, 50))"


def check_single_angle(working: Working, shape: Shape, demand: Demand, method: Method) -> None:
    working.gap(bent_about("x", demand) | bent_about("y", demand), "a single angle in bending is not covered")
    if not greatest_compression(shape, demand).any():
        return
    compression = np.maximum(demand.major.compression, demand.minor.compression)
    working.given("P_r", compression, "kip", "greatest compression in the length")
    working.given("L", np.maximum(demand.major.length, demand.minor.length), "in", "the longer buckling length")
    working.given("r_z", math.sqrt(shape.inertia_least / shape.area), "in", "least radius of gyration")
    working.let("F_emin", "pi**2*E/(L/r_z)**2", "ksi", "elastic buckling stress about the weakest axis", "E3-4")

    webs = demand.may_be_web & (compression > 0)
    chords = (demand.may_be_chord | ~demand.may_be_web) & (compression > 0)
    if webs.any():
        _give_web_stress(working, demand, webs)
        give_strength(working, shape, method, "F_e")
        _check(working, demand, "E5", "Buckling of an angle loaded through one leg", webs)
    if chords.any():
        working.assume("Single angles in chords and legs are loaded at the centroid, and buckle on the least radius.")
        give_strength(working, shape, method, "F_emin")
        _check(working, demand, "E3", "Flexural buckling about the weakest axis", chords)
    if working[THIN_LEG]:
        working.given("P_r", greatest_compression(shape, demand), "kip", "greatest compression in the length")
        _give_twisting(working, shape, demand)
        give_strength(working, shape, method, "F_eft")
        _check(working, demand, "E4", "Flexural-torsional buckling", working["P_r > 0"])


def _check(working: Working, demand: Demand, clause: str, what: str, rows: Array) -> None:
    is_major_longer = demand.major.length > demand.minor.length
    working.check(clause, what, "P_r/P_c", rows & is_major_longer, "major")
    working.check(clause, what, "P_r/P_c", rows & ~is_major_longer, "minor")


def _give_web_stress(working: Working, demand: Demand, webs: Array) -> None:
    working.assume("Single angles in webs are connected by the long leg, welded or with two bolts or more (E5).")
    if (webs & demand.in_space).any():
        working.assume("In space, single angles in webs take the slenderness of a box or space truss (E5(b)).")
    working.given("r_a", working["r_y"], "in", "radius of gyration about the axis parallel to the connected leg")
    working.given("planes", np.where(demand.in_space, 2, 1), "", "1 for a planar truss, 2 for a box or space truss")
    branches = [
        ("(planes == 1) & (L/r_a <= 80)", "72 + 0.75*L/r_a"),
        ("(planes == 1) & (L/r_a > 80)", "32 + 1.25*L/r_a"),
        ("(planes == 2) & (L/r_a <= 75)", "60 + 0.8*L/r_a"),
        ("(planes == 2) & (L/r_a > 75)", "45 + L/r_a"),
    ]
    working.let("lam_c", branches, "", "effective slenderness Lc/r", "E5")
    working.let("F_e", "pi**2*E/lam_c**2", "ksi", "elastic buckling stress", "E3-4")
    working.gap(webs & working["lam_c > 200"], "E5 does not cover a single angle with Lc/r over 200")
    working.gap(webs & working["d/b >= 1.7"], "E5 does not cover an angle with one leg 1.7 times the other or more")


def _give_twisting(working: Working, shape: Shape, demand: Demand) -> None:
    give_twisting_stress(working, shape, demand)
    working.given("r_w", math.sqrt(shape.inertia_greatest / shape.area), "in", "greatest radius of gyration")
    if math.isclose(shape.depth, shape.width):
        working.let("F_ew", "pi**2*E/(L/r_w)**2", "ksi", "elastic buckling stress about the axis of symmetry", "E4-6")
        give_coupled_stress(working, "F_ew")
        return
    # E4-4 is Fez − Fe = (Fe/ro)²·[wo²/(Few − Fe) + zo²/(Femin − Fe)]. The first term is at most
    # wo²·(rz/rw)²/(Femin − Fe), which turns the cubic into E4-3 with a root a little on the safe side.
    turn = math.atan(shape.tan_alpha)
    across, along = shape.shear_centre_width, shape.shear_centre_depth
    about = "from the centroid to the shear centre, along the"
    working.given("w_o", across * math.cos(turn) + along * math.sin(turn), "in", f"{about} strongest axis")
    working.given("z_o", abs(along * math.cos(turn) - across * math.sin(turn)), "in", f"{about} weakest axis")
    working.let("H", "1 - (z_o**2 + (w_o*r_z/r_w)**2)/r_o**2", "", "makes E4-3 a lower bound to E4-4")
    give_coupled_stress(working, "F_emin")
