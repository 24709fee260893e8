"""6.3.2: lateral-torsional buckling."""

import math

import numpy as np

from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .critical import give_euler_force
from .curves import give_reduction, give_rolled_reduction
from .diagrams import give_gradient
from .section import is_round

WHAT = "Lateral-torsional buckling"
TEES = ("tee", "double angle")


def can_tip(shape: Shape) -> bool:
    """What is as stiff one way as the other cannot buckle sideways."""
    return not is_round(shape) and not (shape.form == "box" and math.isclose(shape.depth, shape.width))


def check_lateral_buckling(working: Working, shape: Shape, demand: Demand) -> None:
    """Leaves M_LT_Ed and M_b_Rd if any row can buckle so, and M_b_z_Rd for a tee that is stiffer about z."""
    bent = demand.lateral.major > 0
    if can_tip(shape) and bent.any():
        working.given("M_LT_Ed", demand.lateral.major, "N·mm", "greatest moment about y between lateral restraints")
        _give_critical_moment(working, shape, demand)
        working.let("lam_LT", "sqrt(W_y*f_y/M_cr)", "", "relative slenderness", "6.3.2.2")
        if shape.form == "I":
            working.assume("I sections buckle laterally by the rolled method (6.3.2.3), without the factor f.")
            give_rolled_reduction(working, shape)
        else:
            give_reduction(working, "LT", "lam_LT", "d", "6.3.2.2")
        working.let("M_b_Rd", "chi_LT*W_y*f_y/gamma_M1", "N·mm", "buckling resistance moment", "(6.55)")
        working.check("6.3.2", WHAT, "M_LT_Ed/M_b_Rd", bent, "lateral")
    if shape.form in TEES and shape.inertia_width > shape.inertia_depth and demand.minor.minor.any():
        _check_about_z(working, shape, demand)


def _give_critical_moment(working: Working, shape: Shape, demand: Demand) -> None:
    working.given("L_LT", demand.lateral.length, "mm", "length between lateral restraints")
    give_euler_force(working, "N_LT", "I_z", "L_LT", "about z over that length")
    give_gradient(working, demand.lateral, may_gain=shape.form not in TEES)
    if shape.form == "channel":
        working.assume("Channels are loaded through their shear centre, or held against the twist of a load off it.")
    heights = []
    if (demand.top_loaded & (demand.lateral.major > 0)).any():
        working.assume("Downward loads in a span bear on the top flange, unless LOADED=CENTRE.")
        height = shape.depth if shape.form in TEES else shape.depth / 2  # a tee may stand on its flange
        working.given("z_g", np.where(demand.top_loaded, height, 0.0), "mm", "height of the load over the shear centre")
        heights.append("C_2*z_g")
    if shape.form in TEES:
        working.let("z_j", "h/2", "mm", "bound on the asymmetry, with the stem in compression")
        heights.append("z_j")
    stiffness = "I_w/I_z + G*I_t/N_LT" if shape.warping else "G*I_t/N_LT"
    height_text = " + ".join(heights)
    formula = f"(sqrt({stiffness} + ({height_text})**2) - ({height_text}))" if heights else f"sqrt({stiffness})"
    working.let("M_cr", f"C_1*N_LT*{formula}", "N·mm", "elastic critical moment", "NCCI SN003")


def _check_about_z(working: Working, shape: Shape, demand: Demand) -> None:
    """Where z is the stronger axis, a moment about it can tip the member too."""
    working.given("M_LTz_Ed", demand.minor.minor, "N·mm", "greatest moment about z in the length")
    length = np.maximum(demand.major.length, demand.twist.length)
    working.given("L_LTz", length, "mm", "the longer of the lengths for buckling about y and for twisting")
    give_euler_force(working, "N_LTz", "I_y", "L_LTz", "about y over that length")
    working.given("y_g", shape.width / 2, "mm", "the furthest that a load can be from the shear centre")
    formula = "N_LTz*(sqrt(G*I_t/N_LTz + y_g**2) - y_g)"
    working.let("M_cr_z", formula, "N·mm", "elastic critical moment about z, with C1 = C2 = 1")
    working.let("lam_LTz", "sqrt(W_z*f_y/M_cr_z)", "", "relative slenderness", "6.3.2.2")
    give_reduction(working, "LTz", "lam_LTz", "d", "6.3.2.2")
    working.let("M_b_z_Rd", "chi_LTz*W_z*f_y/gamma_M1", "N·mm", "buckling resistance moment about z", "(6.55)")
    working.check("6.3.2", f"{WHAT} about z", "M_LTz_Ed/M_b_z_Rd", demand.minor.minor > 0, "minor")
