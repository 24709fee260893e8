"""What a code is asked to check. Each station is one place on a member, in one combination.

The major axis is the one for bending in the plane of a shape's depth, also where that is the weaker.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ..arrays import Array


@dataclass(frozen=True, eq=False)
class LengthForces:
    """One of the unbraced lengths that a station lies in, with the greatest forces in it."""

    length: Array  # to buckle over: K, a free end and elastic restraints are in it
    compression: Array
    major: Array  # moments, unsigned
    minor: Array
    diagram: Array  # (stations, 5): the signed moment that bends it this way, at its ends and quarter points
    is_known: Array  # if not, the diagram is no guide: Cb, C1 and Cm are 1
    sways: Array  # its ends can move apart sideways
    has_corners: Array  # the diagram is no parabola between its five points, as under loads at the third points


@dataclass(frozen=True, eq=False)
class Demand:
    """Round-off is already zero, so any moment that is not zero is bending."""

    axial: Array  # tension is positive. The other forces at the place are unsigned.
    shear_major: Array  # along the depth
    shear_minor: Array
    torque: Array
    moment_major: Array
    moment_minor: Array
    major: LengthForces  # flexural buckling about that axis, with the diagram of the moment about it
    minor: LengthForces
    lateral: LengthForces  # lateral-torsional buckling, with the diagram of the major moment
    twist: LengthForces  # torsional buckling: between the points that restrain twist
    flange_braced: Array  # braces restrain one flange only within `twist`, so it twists about that flange
    top_loaded: Array  # a load within `lateral` bears on the top flange
    is_bar: Array  # its moments are a simple span's, without P-δ
    may_be_web: Array  # for single angles. Where both are true, the worse rule holds.
    may_be_chord: Array
    in_space: Array

    def __len__(self) -> int:
        return len(self.axial)

    def only(self, stations: Array) -> "Demand":
        return combined(lambda _, values: values[stations], self)

    def in_units(self, length: float, force: float) -> "Demand":
        """`length` and `force` are the new units, measured in the old ones."""
        sizes = dict.fromkeys(("axial", "shear_major", "shear_minor", "compression"), force) | {"length": length}
        sizes |= dict.fromkeys(("torque", "moment_major", "moment_minor", "major", "minor", "diagram"), force * length)
        return combined(lambda name, values: values / sizes[name] if name in sizes else values, self)


def combined(make: Callable[..., Array], *parts: Any) -> Any:
    """A record like `parts`, whose every array is made from the field's name and that array of each of them."""
    made = {}
    for each in fields(parts[0]):
        values = [getattr(part, each.name) for part in parts]
        made[each.name] = combined(make, *values) if isinstance(values[0], LengthForces) else make(each.name, *values)
    return type(parts[0])(**made)


def joined(demands: list[Demand]) -> Demand:
    return combined(lambda _, *values: np.concatenate(values), *demands)
