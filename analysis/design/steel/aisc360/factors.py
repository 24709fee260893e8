"""What differs between LRFD and ASD."""

from typing import NamedTuple

from ...formulas.working import Working


class Method(NamedTuple):
    is_allowable: bool  # ASD, and not LRFD
    alpha: float  # brings forces to the level at which a member fails (C2.1)


# The subscript, φ and Ω of each limit state
FACTORS = {
    "tensile yielding": ("t", 0.90, 1.67),
    "tensile rupture": ("u", 0.75, 2.00),
    "compression": ("c", 0.90, 1.67),
    "flexure": ("b", 0.90, 1.67),
    "shear": ("v", 0.90, 1.67),
    "shear in a stocky rolled web": ("v", 1.00, 1.50),
    "torsion": ("T", 0.90, 1.67),
}


def available(working: Working, method: Method, symbol: str, nominal: str, unit: str, state: str) -> None:
    """The available strength, φRn or Rn/Ω."""
    subscript, phi, omega = FACTORS[state]
    if method.is_allowable:
        factor, value, name = f"Omega_{subscript}", omega, "safety"
        formula, about, clause = f"{nominal}/{factor}", "allowable strength", "B3-2"
    else:
        factor, value, name = f"phi_{subscript}", phi, "resistance"
        formula, about, clause = f"{factor}*{nominal}", "design strength", "B3-1"
    # Both axes of an interaction share one line for φb.
    if factor not in working or working[factor] != value:
        working.given(factor, value, "", f"{name} factor for {state}")
    working.let(symbol, formula, unit, about, clause)
