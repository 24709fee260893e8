"""What every code assumes of a member's connections, where the notes do not say."""

from ..calculation import Working
from ..interface import CrossSection

USUAL_CONNECTORS = 2  # at the third points


def connectors(working: Working, steel: CrossSection) -> int:
    """How many join a double angle within its length."""
    if steel.connectors is not None:
        working.assume("The CONNECTORS of double angles are welded, and evenly spaced in each major-axis length.")
        return steel.connectors
    working.assume("Double angles have welded connectors at the third points of each major-axis length.")
    return USUAL_CONNECTORS


def usual_net(working: Working, steel: CrossSection) -> float:
    if steel.shape.is_single_angle:
        working.assume("Single angles rupture on 0.5 of their area (NET).")
        return 0.5
    if steel.shape.is_hollow or steel.shape.is_solid:
        working.assume("Tubes and bars rupture on their whole area (NET).")
        return 1.0
    working.assume("Open sections other than single angles rupture on 0.75 of their area (NET).")
    return 0.75
