"""The ways that a strut can buckle, and the elastic critical force of each."""

import math
from typing import NamedTuple

import numpy as np

from ....arrays import Array
from ....sections import Shape
from ...formulas.defaults import connectors
from ...formulas.demand import Demand
from ...formulas.working import Over, Working
from ...interface import CrossSection
from .section import is_open


class Mode(NamedTuple):
    mark: str  # the subscript of its symbols, such as N_cr_y
    what: str
    compression: Array  # zero on the rows that have no such mode
    over: Over
    clause: str = "6.3.1"


def give_modes(working: Working, steel: CrossSection, demand: Demand) -> list[Mode]:
    """For every shape but the single angle. The first is about y, and the second about z."""
    shape = steel.shape
    for axis, span in (("y", demand.major), ("z", demand.minor)):
        working.given(f"L_cr_{axis}", span.length, "mm", f"buckling length about {axis}")
        give_euler_force(working, f"N_cr_{axis}", f"I_{axis}", f"L_cr_{axis}", f"about {axis}")
    if shape.form == "double angle":
        _soften_for_connectors(working, steel)
    modes = [
        Mode("y", "Flexural buckling about y", demand.major.compression, "major"),
        Mode("z", "Flexural buckling about z", demand.minor.compression, "minor"),
    ]
    return modes + _twisting_modes(working, shape, demand) if is_open(shape) else modes


def give_euler_force(working: Working, symbol: str, inertia: str, length: str, about: str) -> None:
    working.let(symbol, f"pi**2*E*{inertia}/{length}**2", "N", f"elastic critical force {about}", "6.3.1.2")


def give_twisting_force(working: Working, shape: Shape, demand: Demand) -> None:
    """N_cr_T, for twisting about the shear centre."""
    working.given("L_cr_T", demand.twist.length, "mm", "buckling length for twisting")
    polar = "sqrt((I_y + I_z)/A)"
    if shape.form != "I":
        offset = math.hypot(shape.shear_centre_depth, shape.shear_centre_width)
        working.given("y_0", offset, "mm", "from the centroid to the shear centre")
        polar = "sqrt((I_y + I_z)/A + y_0**2)"
    working.let("i_0", polar, "mm", "polar radius of gyration about the shear centre")
    formula = "(G*I_t + pi**2*E*I_w/L_cr_T**2)/i_0**2"
    working.let("N_cr_T", formula, "N", "elastic critical force for twisting", "6.3.1.4")


def give_coupled_force(working: Working, flexural: str, coupling: str = "1 - (y_0/i_0)**2") -> None:
    """N_cr_TF, for twisting together with the flexure whose critical force has that symbol."""
    working.let("H", coupling, "", "how little bending and twisting are coupled")
    both = f"({flexural} + N_cr_T)"
    # The lesser root of the quadratic, in the form that takes no difference of two near numbers
    formula = f"2*{flexural}*N_cr_T/({both} + sqrt({both}**2 - 4*H*{flexural}*N_cr_T))"
    working.let("N_cr_TF", formula, "N", "elastic critical force for bending with twisting", "6.3.1.4")


def _soften_for_connectors(working: Working, steel: CrossSection) -> None:
    """As a battened member. Its shear stiffness is the force that buckles both angles between two connectors."""
    working.given("n_c", connectors(working, steel), "", "connectors between the ends")
    working.given("i_v", steel.shape.part_gyration, "mm", "least radius of gyration of one angle")
    working.let("a", "L_cr_y/(n_c + 1)", "mm", "distance between connectors")
    working.let("S_v", "pi**2*E*A*i_v**2/a**2", "N", "shear stiffness of the pair", "6.4.3")
    formula = "1/(L_cr_z**2/(pi**2*E*I_z) + 1/S_v)"
    working.let("N_cr_z", formula, "N", "elastic critical force of the pair about z", "6.4.1")


def _twisting_modes(working: Working, shape: Shape, demand: Demand) -> list[Mode]:
    give_twisting_force(working, shape, demand)
    twisting, coupled = demand.twist.compression, "Flexural-torsional buckling"
    if shape.form == "I":
        modes = [Mode("T", "Torsional buckling", twisting, "twist", "6.3.1.4")]
    elif shape.form == "channel":
        give_coupled_force(working, "N_cr_y")
        modes = [Mode("TF", coupled, np.maximum(twisting, demand.major.compression), "twist", "6.3.1.4")]
    else:
        give_coupled_force(working, "N_cr_z")
        return [Mode("TF", coupled, np.maximum(twisting, demand.minor.compression), "minor", "6.3.1.4")]
    held = np.where(demand.flange_held, twisting, 0.0)
    if not held.any():
        return modes
    if shape.form == "channel":  # Braces can only add strength, so it is safe to leave them out.
        working.assume("Braces on one flange of a channel do not shorten its buckling length.")
        give_euler_force(working, "N_cr_F", "I_z", "L_cr_T", "about z, without the braces")
        return [*modes, Mode("F", "Flexural buckling about z, without the braces", held, "twist")]
    formula = "(pi**2*E*I_z/L_cr_T**2*((h - t_f)**2 + h**2)/4 + G*I_t)/(i_0**2 + h**2/4)"
    working.let("N_cr_F", formula, "N", "elastic critical force for twisting about the braced flange", "6.3.1.4")
    return [*modes, Mode("F", "Twisting about the braced flange", held, "twist", "6.3.1.4")]
