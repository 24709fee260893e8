"""Buckling factors and natural frequencies, with their shapes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Array, first_greatest, norm
from ..findings import AnalysisError
from ..model.model import Model
from ..reprs import short_repr

PARTS = 24  # of each member, in looking for a shape's peak


@dataclass(frozen=True, eq=False)
class ModeShape:
    """A mode. Its size means nothing, and is set so that the point that moves most moves by 1."""

    model: Model
    translations: Array  # (n, 3), world
    bowed: Array  # the members that do not stay straight
    bows: Array  # (k, terms, 3): their movement from the chord, as Legendre coefficients

    def curves(self, parts: int) -> Array:
        """(m, parts + 1, 3): the displacement of every member, at even steps along it."""
        steps, terms = np.linspace(0, 1, parts + 1), self.bows.shape[1]
        functions = np.column_stack([1 - steps, steps, legendre.legvander(2 * steps - 1, terms - 1)])
        amounts = np.zeros((len(self.model.members), 2 + terms, 3))
        amounts[:, :2], amounts[self.bowed, 2:] = self.translations[self.model.members], self.bows
        return functions @ amounts

    @cached_property
    def peak(self) -> tuple[int, float, Array]:
        """The member on which it moves most, how far along it as a fraction, and the displacement there."""
        moved = self.curves(PARTS)
        sizes = norm(moved)
        member, step = np.unravel_index(first_greatest(sizes), sizes.shape)
        return int(member), float(step / PARTS), moved[member, step]

    @property
    def is_local(self) -> bool:
        """Whether members bend between joints that hardly move."""
        return bool(norm(self.translations).max() < 0.5 * norm(self.peak[2]))

    @property
    def description(self) -> str:
        model, member = self.model, self.peak[0]
        if self.is_local:
            return f"member {model.member_name(member)} bows between its joints"
        sizes = norm(self.translations)
        joint = first_greatest(sizes)
        movement = self.translations[joint]
        direction = "vertically" if abs(movement @ model.up) > 0.7 * sizes[joint] else "sideways"
        along = "" if direction == "vertically" else f", along {'XYZ'[np.abs(movement).argmax()]}"
        return f"joint {model.joint_name(joint)} moves most, {direction}{along}"

    def normalised(self) -> "ModeShape":
        movement = self.peak[2]
        size = float(norm(movement) * np.sign(movement[np.abs(movement).argmax()])) or 1.0
        return replace(self, translations=self.translations / size, bows=self.bows / size)

    def __repr__(self) -> str:
        return f"<ModeShape: {self.description}>"


@dataclass(frozen=True, eq=False)
class Buckling:
    """The lowest multiples of a combination at which the structure buckles. Empty if no multiple of it does."""

    factors: tuple[float, ...]
    shapes: tuple[ModeShape, ...]

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class Vibration:
    frequencies: tuple[float, ...]  # Hz, lowest first
    shapes: tuple[ModeShape, ...]
    shares: Array  # (k, 3): each mode's effective mass along world X, Y and Z, over `mass`
    mass: float  # all of it, that at the supports too; force·s²/length

    __repr__ = short_repr


class BuckledError(AnalysisError):
    """A second-order analysis has no answer, since `case` is past its buckling load."""

    case: str
    factor: float
    shape: ModeShape
