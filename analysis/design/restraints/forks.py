"""The elastic critical moment of a length between forks, under a uniform moment."""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...model.settings import Design
from ..steels import Steels


class Rigidities(NamedTuple):
    """Of some members. Zero for one with no shape."""

    major: Array  # in bending about that axis
    bending: Array  # about the minor axis
    torsion: Array
    warping: Array

    @classmethod
    def of(cls, steels: Steels, design: Design, modulus: Array) -> "Rigidities":
        parts = (("inertia_depth", 1, 4), ("inertia_width", 1, 4), ("torsion", 1 / 2.6, 4), ("warping", 1, 6))
        return cls(*(modulus * steels.sizes(name) * share / design.metres**n for name, share, n in parts))

    def only(self, members: Array) -> "Rigidities":
        return Rigidities(*(each[members] for each in self))

    def twisting(self, length: Array) -> Array:
        return self.torsion + self.warping * (np.pi / length) ** 2

    def critical(self, length: Array) -> Array:
        return np.pi / length * np.sqrt(self.bending * self.twisting(length))

    def length_for(self, critical: Array) -> Array:
        """Infinite for a member with no shape."""
        half, square = self.bending * self.torsion / 2, critical**2
        with np.errstate(divide="ignore", invalid="ignore"):
            found = np.pi * np.sqrt((half + np.sqrt(half**2 + self.bending * self.warping * square)) / square)
        return np.nan_to_num(found, nan=np.inf, posinf=np.inf)
