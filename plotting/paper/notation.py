"""Numbers and units as an engineer writes them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from numpy.typing import ArrayLike

from analysis.arrays import peak
from analysis.model.units import FOOT, GRAVITY, IMPERIAL, INCH, KSI, METRES, NEWTONS, POUND

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def figure(value: float, largest: float | None = None, digits: int = 4) -> str:
    """To four figures of the largest value of its kind. What rounds to nothing there is 0."""
    largest = max(abs(value), largest or 0.0)
    if not largest:
        return "0"
    value *= 1 + 1e-10  # halves round away from zero, so that equal values never differ by their noise
    decimals = digits - 1 - math.floor(math.log10(largest * (1 + 1e-9)))
    if not 1e-4 <= largest < 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{mantissa}×10{str(int(exponent)).translate(RAISED)}" if round(value, decimals) else "0"
    text = f"{value:.{max(decimals, 0)}f}"
    return text if float(text) else "0"


def short(value: float, digits: int = 4) -> str:
    """For what the user gave: no trailing zeros."""
    mantissa, times, power = figure(value, digits=digits).partition("×")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + times + power


def column_of(values: ArrayLike, factor: float = 1.0, least: float = 0.0) -> Callable[[float], str]:
    """A formatter that gives all of these values the same decimals. `least` is a size they are seen beside."""
    largest = max(peak(values), least) * factor
    return lambda value: figure(value * factor, largest)


@dataclass(frozen=True)
class Unit:
    name: str
    factor: float = 1.0  # from the model's units

    def __call__(self, value: float, largest: float | None = None) -> str:
        return f"{figure(value * self.factor, largest and largest * self.factor)} {self.name}".rstrip()

    def given(self, value: float) -> str:
        return f"{short(value * self.factor)} {self.name}".rstrip()

    def heading(self, title: str) -> str:
        return f"{title}\n{self.name}" if self.name else title


@dataclass(frozen=True)
class Notation:
    """The model's units by name, and the units each kind of value is shown in."""

    length_name: str = ""
    force_name: str = ""

    @property
    def metres(self) -> float:
        return METRES.get(self.length_name, 0.0)

    @property
    def newtons(self) -> float:
        return NEWTONS.get(self.force_name, 0.0)

    @property
    def imperial(self) -> bool:
        return self.length_name in IMPERIAL

    @property
    def unit_names(self) -> str:
        """As in "kN and m"; empty if neither is named."""
        return " and ".join(name for name in (self.force_name, self.length_name) if name)

    @cached_property
    def force(self) -> Unit:
        return Unit(self.force_name)

    @cached_property
    def length(self) -> Unit:
        return Unit(self.length_name)

    @cached_property
    def small(self) -> Unit:
        """For displacements and sections."""
        if not self.metres:
            return Unit("")
        return Unit("in", self.metres / INCH) if self.imperial else Unit("mm", self.metres * 1000)

    @cached_property
    def large(self) -> Unit:
        if not self.metres:
            return Unit("")
        return Unit("ft", self.metres / FOOT) if self.imperial else Unit("m", self.metres)

    @cached_property
    def moment(self) -> Unit:
        arm = self.length if self.imperial else self.large
        return Unit(f"{self.force_name}·{arm.name}", arm.factor) if self.newtons and self.metres else Unit("")

    @cached_property
    def line_load(self) -> Unit:
        return (
            Unit(f"{self.force_name}/{self.large.name}", 1 / self.large.factor)
            if self.newtons and self.metres
            else Unit("")
        )

    @cached_property
    def spring(self) -> Unit:
        return Unit(f"{self.force_name}/{self.length_name}") if self.newtons and self.metres else Unit("")

    @cached_property
    def rotational_spring(self) -> Unit:
        return Unit(self.moment.name and f"{self.moment.name}/rad", self.moment.factor)

    @cached_property
    def stress(self) -> Unit:
        if not (self.newtons and self.metres):
            return Unit("")
        pascals = self.newtons / self.metres**2
        return Unit("ksi", pascals / KSI) if self.imperial else Unit("MPa", pascals / 1e6)

    @cached_property
    def weight(self) -> Unit:
        if not self.newtons:
            return Unit("")
        return Unit("lb", self.newtons / POUND) if self.imperial else Unit("kg", self.newtons / GRAVITY)

    def section(self, power: int) -> Unit:
        return Unit(self.small.name and self.small.name + str(power).translate(RAISED), self.small.factor**power)

    def dimension(self, value: float) -> str:
        """As it stands on a dimension line: feet and inches, or a plain number in the drawing's unit."""
        if self.imperial:
            feet, sixteenths = divmod(round(value * self.small.factor * 16), 192)
            inches, part = divmod(sixteenths, 16)
            return f"{feet}'-{inches}{f' {Fraction(part, 16)}' if part else ''}\""
        decimals = {"mm": 0, "cm": 1, "dm": 2, "m": 3}.get(self.length_name)
        return short(value, 5) if decimals is None or value * self.metres < 0.1 else f"{value:.{decimals}f}"

    def distance(self, value: float) -> str:
        return self.dimension(value) if self.imperial else f"{self.dimension(value)} {self.length_name}".rstrip()


def residual(share: float) -> str:
    """Rounding noise differs between machines, so it is only bounded."""
    return "under 1×10⁻¹²" if share < 1e-12 else figure(share, digits=2)


def signed_force(value: float, largest: float) -> str:
    text = figure(abs(value), largest)
    return text if text == "0" else f"{text} {'T' if value > 0 else 'C'}"
