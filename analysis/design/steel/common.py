"""What every code assumes of a member's connections, where the notes do not say."""

from ..calculation import Calculation
from ..interface import CrossSection

USUAL_CONNECTORS = 2  # at the third points


def connectors(calc: Calculation, section: CrossSection) -> int:
    """How many join a double angle within its length."""
    if section.connectors is not None:
        calc.assume("The CONNECTORS of double angles are welded, and evenly spaced in each major-axis length.")
        return section.connectors
    calc.assume("Double angles have welded connectors at the third points of each major-axis length.")
    return USUAL_CONNECTORS


def usual_net(calc: Calculation, section: CrossSection) -> float:
    if section.shape.is_single_angle:
        calc.assume("Single angles rupture on 0.5 of their area (NET).")
        return 0.5
    if section.shape.is_hollow or section.shape.is_solid:
        calc.assume("Tubes and bars rupture on their whole area (NET).")
        return 1.0
    calc.assume("Open sections other than single angles rupture on 0.75 of their area (NET).")
    return 0.75
