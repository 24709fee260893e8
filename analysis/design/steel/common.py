"""The mechanics and defaults that the steel codes share. Each code puts its own symbols and clauses to them."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...sections import Shape
from ..calculation import Calculation, Over
from ..demand import Demand
from ..interface import CrossSection

USUAL_CONNECTORS = 2  # at the third points
NEGLIGIBLE_TORSION = 0.05  # of the shear yield stress. Above it, an open section's warping stresses would matter.
OPEN_IN_TORSION = "an open section in torsion (T·t/J over 5% of the shear yield stress) is not covered"
ANGLE_IN_BENDING = "a single angle in bending is not covered"
ANGLE_AS_CHORD = "Single angles in chords and legs are loaded at the centroid, and buckle on the least radius."
# Braces can only add strength, so it is safe to leave them out.
CHANNEL_UNBRACED = "Braces on one flange of a channel do not shorten its buckling length."


class BucklingMode(NamedTuple):
    clause: str
    what: str
    symbol: str  # AISC: that of its elastic buckling stress. EN 1993: the subscript of N_cr and the rest.
    compression: Array  # zero at the stations that have no such mode
    over: Over


def greatest_compression(shape: Shape, demand: Demand) -> Array:
    """In any unbraced length that the shape can buckle over."""
    flexural = np.maximum(np.maximum(demand.major.compression, demand.minor.compression), -demand.axial)
    return np.maximum(flexural, demand.twist.compression) if shape.is_open else flexural


def torsional_mode(shape: Shape, demand: Demand, clause: str, symbol: str) -> BucklingMode:
    """An I twists alone. A channel twists with flexure about its major axis, and a tee with that about its minor."""
    twisting = demand.twist.compression
    if shape.form == "I":
        return BucklingMode(clause, "Torsional buckling", symbol, twisting, "twist")
    is_channel = shape.form == "channel"
    coupled = np.maximum(twisting, (demand.major if is_channel else demand.minor).compression)
    return BucklingMode(clause, "Flexural-torsional buckling", symbol, coupled, "twist" if is_channel else "minor")


def check_over_longer(calc: Calculation, demand: Demand, clause: str, what: str, formula: str, stations: Array) -> None:
    """A single angle buckles over the longer of its two lengths."""
    is_major_longer = demand.major.length > demand.minor.length
    calc.check(clause, what, formula, stations & is_major_longer, "major")
    calc.check(clause, what, formula, stations & ~is_major_longer, "minor")


def define_angle_offsets(calc: Calculation, shape: Shape, strong: str, weak: str, unit: str) -> None:
    """The symbols for the place of an unequal angle's shear centre, on its principal axes."""
    turn, across, along = math.atan(shape.tan_alpha), shape.shear_centre_width, shape.shear_centre_depth
    about = "from the centroid to the shear centre, along the"
    calc.given(strong, across * math.cos(turn) + along * math.sin(turn), unit, f"{about} strongest axis")
    calc.given(weak, abs(along * math.cos(turn) - across * math.sin(turn)), unit, f"{about} weakest axis")


def define_tensile_strength(calc: Calculation, section: CrossSection, letter: str, unit: str) -> None:
    """F_u or f_u."""
    steel = section.material
    if not steel.fu:
        calc.assume(f"Where {letter}u is not given, it is taken as {letter}y.")
    about = "tensile strength" if steel.fu else f"not given: taken as {letter}y"
    calc.given(f"{letter}_u", steel.fu or steel.fy, unit, about)


def connectors(calc: Calculation, section: CrossSection) -> int:
    """How many join a double angle within its length."""
    if section.connectors is not None:
        calc.assume("The CONNECTORS of double angles are welded, and evenly spaced in each major-axis length.")
        return section.connectors
    calc.assume("Double angles have welded connectors at the third points of each major-axis length.")
    return USUAL_CONNECTORS


def net_share(calc: Calculation, section: CrossSection) -> float:
    """Of the area, after holes and shear lag."""
    if section.net:
        return section.net
    if section.shape.is_single_angle:
        calc.assume("Single angles rupture on 0.5 of their area (NET).")
        return 0.5
    if not section.shape.is_open:
        calc.assume("Tubes and bars rupture on their whole area (NET).")
        return 1.0
    calc.assume("Open sections other than single angles rupture on 0.75 of their area (NET).")
    return 0.75
