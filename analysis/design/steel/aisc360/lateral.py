"""Chapter F: lateral-torsional buckling."""

import math
from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .moments import bent_about

NOMINAL = "nominal strength in lateral-torsional buckling"


class Lateral(NamedTuple):
    clause: str
    rows: Array  # those that are long enough to buckle


def give_lateral_moment(working: Working, shape: Shape, demand: Demand) -> Lateral | None:
    """M_n_LTB. None for what is round or square, which cannot buckle so."""
    if shape.form in ("tube", "bar") or (shape.form == "box" and math.isclose(shape.depth, shape.width)):
        return None
    working.given("L_b", demand.lateral.length, "in", "unbraced length")
    if shape.form in ("tee", "double angle"):
        _stem_in_compression(working, shape)
        return Lateral("F9", working["L_b > 0"])
    _give_gradient(working, demand)
    clause, elastic = ("F7", _box(working)) if shape.form == "box" else ("F2", _flanged(working, shape))
    inelastic = "C_b*(M_px - (M_px - 0.7*F_y*S_x)*(L_b - L_p)/(L_r - L_p))"
    branches = [
        ("L_b <= L_p", "M_px"),
        ("(L_p < L_b) & (L_b <= L_r)", f"min({inelastic}, M_px)"),
        ("L_b > L_r", f"min({elastic}, M_px)"),
    ]
    working.let("M_n_LTB", branches, "kip·in", NOMINAL, "F7.4" if shape.form == "box" else "F2.2")
    rows = working["L_b > L_p"]
    if (rows & demand.top_loaded & bent_about("x", demand)).any():
        working.assume("Lateral-torsional buckling takes loads at the centroid, as Chapter F does.")
    return Lateral(clause, rows)


def _give_gradient(working: Working, demand: Demand) -> None:
    span = demand.lateral
    moments = np.abs(span.diagram)
    greatest = np.maximum(span.major, moments.max(axis=1))
    is_known = span.is_known & (moments.max(axis=1) > 0)
    if not is_known.any():
        working.given("C_b", 1.0, "", "no gain is taken from the shape of the moment diagram", "F1")
        return
    # A uniform diagram stands for those that are not known, which makes Cb = 1.
    working.given("M_max", np.where(is_known, greatest, 1.0), "kip·in", "greatest moment in the unbraced length")
    for point, (symbol, where) in enumerate((("M_A", "quarter"), ("M_B", "middle"), ("M_C", "three-quarter")), 1):
        working.given(symbol, np.where(is_known, moments[:, point], 1.0), "kip·in", f"moment at its {where} point")
    working.let("C_b", "12.5*M_max/(2.5*M_max + 3*M_A + 4*M_B + 3*M_C)", "", "moment gradient factor", "F1-1")


def _flanged(working: Working, shape: Shape) -> str:
    """Gives the limiting lengths, and returns the formula of the elastic moment."""
    working.let("r_ts", "sqrt(sqrt(I_y*C_w)/S_x)", "in", "effective radius of gyration", "F2-7")
    if shape.form == "channel":
        working.let("c", "h_o/2*sqrt(I_y/C_w)", "", "for a channel", "F2-8b")
    working.let("j", "J*c/(S_x*h_o)" if shape.form == "channel" else "J/(S_x*h_o)", "", "the term Jc/(Sx·ho)", "F2.2")
    working.let("L_p", "1.76*r_y*sqrt(E/F_y)", "in", "longest length for yielding", "F2-5")
    formula = "1.95*r_ts*E/(0.7*F_y)*sqrt(j + sqrt(j**2 + 6.76*(0.7*F_y/E)**2))"
    working.let("L_r", formula, "in", "longest length for inelastic buckling", "F2-6")
    formula = "C_b*pi**2*E/(L_b/r_ts)**2*sqrt(1 + 0.078*j*(L_b/r_ts)**2)"
    working.let("F_cr", formula, "ksi", "critical stress", "F2-4")
    return "F_cr*S_x"


def _box(working: Working) -> str:
    """As `_flanged`."""
    working.let("L_p", "0.13*E*r_y*sqrt(J*A_g)/M_px", "in", "longest length for yielding", "F7.4")
    working.let("L_r", "2*E*r_y*sqrt(J*A_g)/(0.7*F_y*S_x)", "in", "longest length for inelastic buckling", "F7.4")
    return "2*E*C_b*sqrt(J*A_g)/(L_b/r_y)"


def _stem_in_compression(working: Working, shape: Shape) -> None:
    """With the stem in tension, the strength in lateral-torsional buckling is never less."""
    working.let("B", "-2.3*(d/L_b)*sqrt(I_y/J)", "", "negative with the stem in compression", "F9-12")
    formula = "1.95*E/L_b*sqrt(I_y*J)*(B + sqrt(1 + B**2))"
    working.let("M_cr", formula, "kip·in", "elastic buckling moment", "F9-10")
    if shape.form == "tee":
        working.let("M_n_LTB", "min(M_cr, M_y)", "kip·in", NOMINAL, "F9-13")
        return
    branches = [
        ("M_y <= M_cr", "min(1.92 - 1.17*sqrt(M_y/M_cr), 1.5)*M_y"),
        ("", "(0.92 - 0.17*M_cr/M_y)*M_cr"),
    ]
    working.let("M_n_LTB", branches, "kip·in", NOMINAL, "F10.2")
