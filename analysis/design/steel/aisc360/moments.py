"""The required flexural strengths. A bar's moments are first order, so they are multiplied by B1 (Appendix 8)."""

from typing import Literal

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.demand import Demand
from ...formulas.working import Working
from .factors import Method
from .slender import give_squash_load

Axis = Literal["x", "y"]
AXES: tuple[Axis, Axis] = ("x", "y")


def bent_about(axis: Axis, demand: Demand) -> Array:
    """The rows that have such a moment anywhere in their span."""
    return _in_span(axis, demand) > 0


def give_moment_here(working: Working, axis: Axis, demand: Demand) -> None:
    """M_rx or M_ry at the row's own place."""
    _give_moment(working, axis, _here(axis, demand), f"moment about {axis}")


def give_greatest_moment(working: Working, axis: Axis, demand: Demand) -> None:
    """M_rx or M_ry as the greatest in the span."""
    _give_moment(working, axis, _in_span(axis, demand), f"greatest moment about {axis} in the unbraced length")


def give_amplifier(working: Working, axis: Axis, shape: Shape, demand: Demand, method: Method) -> None:
    """B_1x or B_1y, if any row needs it. It is 1 on those that do not."""
    span = demand.major if axis == "x" else demand.minor
    compression = np.where(demand.is_bar & bent_about(axis, demand), span.compression, 0.0)
    if not compression.any():
        return
    working.assume("The moment in a loaded bar is multiplied by B1, with Cm = 1 and 0.8τb·EI.")
    if "P_ns" not in working:
        working.given("alpha", method.alpha, "", "1 for LRFD, 1.6 for ASD", "C2.3")
        give_squash_load(working, shape)
    force, tau, euler = f"P_r{axis}", f"tau_b{axis}", f"P_e1{axis}"
    working.given(force, compression, "kip", f"compression in the length that bends about {axis}")
    share = f"alpha*{force}/P_ns"
    branches = [(f"{share} <= 0.5", "1"), ("", f"max(4*{share}*(1 - {share}), 0)")]
    working.let(tau, branches, "", "stiffness reduction", "C2-2")
    formula = f"pi**2*0.8*{tau}*E*I_{axis}/L_c{axis}**2"
    working.let(euler, formula, "kip", "elastic buckling load in the plane of bending", "A-8-5")
    # Past Pe1 the moment has no bound. A huge number stands for that, since infinity times no moment is no number.
    branches = [(f"alpha*{force} < {euler}", f"1/(1 - alpha*{force}/{euler})"), ("", "1e12")]
    working.let(f"B_1{axis}", branches, "", "multiplier for P-δ, with Cm = 1; no bound from Pe1 on", "A-8-3")


def _here(axis: Axis, demand: Demand) -> Array:
    return demand.moment_major if axis == "x" else demand.moment_minor


def _in_span(axis: Axis, demand: Demand) -> Array:
    return np.maximum(_here(axis, demand), demand.lateral.major if axis == "x" else demand.minor.minor)


def _give_moment(working: Working, axis: Axis, moment: Array, about: str) -> None:
    if f"B_1{axis}" in working:
        working.given(f"M_nt{axis}", moment, "kip·in", f"{about}, first order")
        working.let(f"M_r{axis}", f"B_1{axis}*M_nt{axis}", "kip·in", "required flexural strength", "A-8-1")
    else:
        working.given(f"M_r{axis}", moment, "kip·in", about)
