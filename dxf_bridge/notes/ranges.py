"""How the table of note kinds says what a number may be: its sizes, and whether it may be a fraction."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from math import gcd, inf

from ..units import LENGTH, Quantity, one

# Lengths of the drawing, which a band may have in place of a unit.
SIZE, HEIGHT, MEMBER = "the structure's size", "the structure's height", "a typical member"
VERDICTS = ("DESIGN", "LIMIT", "SOLVE")  # the kinds of note that can end in a pass


class Fractions(Enum):
    """A slash may also part two values, or give a share of a span. Every key takes 2 1/2 and ½, which cannot."""

    NEVER = "never"
    WITH_UNIT = "as on a ruler, with its unit"
    INCHES = "as on a ruler, with its unit or in a drawing in inches"
    PROPER = "any that is under one"

    def allows(self, number: Quantity, in_inches: bool) -> bool:
        if number.fraction is None:
            return True
        whole, top, bottom = number.fraction
        if top >= bottom:
            return False
        if whole or self is Fractions.PROPER:
            return True
        on_a_ruler = bottom in (2, 4, 8, 16, 32, 64) and gcd(top, bottom) == 1
        has_unit = number.size is not None or (in_inches and self is Fractions.INCHES)
        return self is not Fractions.NEVER and on_a_ruler and has_unit


@dataclass(frozen=True)
class Band:
    """Of a number's size, whatever its sign. It judges only numbers of its own dimension, and never zero."""

    least: float = 0.0
    most: float = inf
    unit: str = ""
    refuses: bool = False  # outside it a number is absurd and may be unsafe; otherwise it is only odd
    bare: bool = False  # typing the unit confirms the number
    given: tuple[str, ...] = ()  # it counts only in a drawing with a note of one of these kinds

    @property
    def is_relative(self) -> bool:
        return self.unit in (SIZE, HEIGHT, MEMBER)

    @cached_property
    def one(self) -> Quantity:
        """Its unit."""
        return Quantity(1.0, LENGTH) if self.is_relative else one(self.unit)

    def holds(self, amount: float) -> bool:
        return not amount or self.least * (1 - 1e-9) <= abs(amount) <= self.most * (1 + 1e-9)


def usual(least: float, most: float, unit: str = "", bare: bool = False) -> Band:
    return Band(least, most, unit, bare=bare)


def possible(least: float, most: float, unit: str = "", bare: bool = False, given: tuple[str, ...] = ()) -> Band:
    return Band(least, most, unit, True, bare, given)


class Plausible:
    """The first band that a number is outside is the one reported, so those that refuse come first."""

    def __init__(self, *bands: Band, fractions: Fractions = Fractions.NEVER, hint: str = "") -> None:
        self.bands = sorted(bands, key=lambda band: not band.refuses)
        self.fractions, self.hint = fractions, hint
