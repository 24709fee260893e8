"""What is asked for beyond a linear analysis."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..arrays import as_indices
from ..findings import counted
from ..reprs import short_repr
from .units import metres_in, newtons_in

MOST_SHAPES = 100  # of buckling in one combination, or of vibration


@dataclass(frozen=True)
class Stability:
    """`order` 2 solves each combination with P-Δ and P-δ. `buckling` and `modes` say how many of the lowest to find.

    The mass is the downward load of the factored cases in `mass`, or else self weight, over `gravity`, which is
    in the model's length unit per second squared.
    """

    order: int = 1
    buckling: int = 0
    modes: int = 0
    mass: Mapping[str, float] = field(default_factory=dict)
    gravity: float = 0.0

    def __post_init__(self) -> None:
        if self.order not in (1, 2):
            raise ValueError(f"order must be 1 or 2, not {self.order!r}")
        for name in ("order", "buckling", "modes"):
            if getattr(self, name) not in range(MOST_SHAPES + 1):
                raise ValueError(f"{name} must be a whole number from 0 to {MOST_SHAPES}")
            object.__setattr__(self, name, int(getattr(self, name)))
        object.__setattr__(self, "mass", dict(self.mass))
        if not all(0 <= factor < math.inf for factor in self.mass.values()):
            raise ValueError("the factors of the mass cannot be negative")
        if not 0 <= self.gravity < math.inf or (self.modes and not self.gravity):
            raise ValueError("modes need gravity in the model's units, such as 9.80665 for metres")

    @property
    def is_linear(self) -> bool:
        """Whether nothing is asked for."""
        return self.order == 1 and not self.buckling and not self.modes


DESIGN_CODES = ("EN1993", "AISC-LRFD", "AISC-ASD")  # the names in the table of design/codes.py, which lies above this


@dataclass(frozen=True)
class Detail:
    """How some members are restrained and connected. Zero leaves a value to the check. The later of two wins."""

    members: tuple[int, ...]
    major: float = 0.0  # buckling length about the major axis: in the plane of the depth
    minor: float = 0.0
    ltb: float = 0.0  # for lateral-torsional buckling; also the length that is free to twist
    k: float = 0.0  # multiplies the buckling lengths that are not given
    net: float = 0.0  # the effective share of the area, after holes and shear lag
    connectors: int | None = None  # between the ends of a double angle
    loaded_at_centre: bool = False  # and not on the top flange

    __repr__ = short_repr

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", tuple(as_indices(self.members).tolist()))
        if not all(0 <= value < math.inf for value in (self.major, self.minor, self.ltb, self.k, self.net)):
            raise ValueError("a length, K or net share cannot be negative")
        if 0 < self.k < 0.5 or self.net > 1:
            raise ValueError("K cannot be under 0.5, nor the net share over 1")
        if self.connectors is not None and self.connectors not in range(1000):
            raise ValueError("connectors must be a whole number from 0 to 999")


@dataclass(frozen=True)
class Brace:
    """Restrains `members` laterally: every `spacing`, or `at` a distance along each, or else at each of their joints.

    With `joints`, it restrains whatever meets there. A bare splice between two parts of one member is not a joint.
    """

    members: tuple[int, ...] = ()
    spacing: float = 0.0
    at: tuple[float, ...] = ()  # from the first joint of each of `members`
    joints: tuple[int, ...] = ()
    both_flanges: bool = False  # of an I or a channel. If not, it restrains the upper or outer one.

    __repr__ = short_repr

    def __post_init__(self) -> None:
        for name in ("members", "joints"):
            object.__setattr__(self, name, tuple(as_indices(getattr(self, name)).tolist()))
        object.__setattr__(self, "at", tuple(map(float, self.at)))
        if not (self.members or self.joints) or not all(0 <= each < math.inf for each in (self.spacing, *self.at)):
            raise ValueError("a brace needs members or joints, and distances that are not negative")
        if (self.at and (self.spacing or len(self.at) != len(self.members))) or (self.spacing and not self.members):
            raise ValueError("a brace has either a spacing along its members, or one distance for each of them")


@dataclass(frozen=True)
class Choice:
    """One section is to be chosen for all of `members`, `among` names and globs such as SHS*."""

    members: tuple[int, ...]
    among: tuple[str, ...]
    picks: str = ""  # how a SECTION note names these members, such as LAYER=WEB

    __repr__ = short_repr

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", tuple(as_indices(self.members).tolist()))
        object.__setattr__(self, "among", (self.among,) if isinstance(self.among, str) else tuple(self.among))
        if not self.members or not self.among:
            raise ValueError("a choice needs members, and sections to choose among")


@dataclass(frozen=True)
class Design:
    """Asks for member checks. `length` and `force` name the model's units; the gammas are EN 1993's partial factors."""

    code: str
    length: str
    force: str
    details: tuple[Detail, ...] = ()
    braces: tuple[Brace, ...] = ()
    choices: tuple[Choice, ...] = ()
    gamma0: float = 1.0
    gamma1: float = 1.0
    gamma2: float = 1.25

    def __post_init__(self) -> None:
        if self.code not in DESIGN_CODES:
            raise ValueError(f"the design code must be one of {', '.join(DESIGN_CODES)}, not {self.code!r}")
        for name in ("details", "braces", "choices"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        metres_in(self.length), newtons_in(self.force)
        if not all(1 <= gamma <= 2 for gamma in (self.gamma0, self.gamma1, self.gamma2)):
            raise ValueError("a partial factor must be from 1 to 2")

    def __repr__(self) -> str:
        parts = {"detail": self.details, "brace": self.braces, "choice": self.choices}
        counts = [counted(len(each), noun) for noun, each in parts.items() if each]
        return f"<Design to {', '.join([f'{self.code} in {self.force} and {self.length}', *counts])}>"

    @property
    def metres(self) -> float:
        return metres_in(self.length)

    @property
    def newtons(self) -> float:
        return newtons_in(self.force)
