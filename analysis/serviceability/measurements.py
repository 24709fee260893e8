"""Gauges: movements of points, each relative to a few others."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, norm
from ..model.model import Model
from ..results.case import CaseResult
from .bars import LoadedBars

PARTS = 48  # steps along a beam: a peak between two is missed by under 0.2%
BASES = 3  # the most points that a movement is measured from


@dataclass(frozen=True, eq=False)
class Points:
    """The joints, and after them even steps inside each beam, and each of the `bars` that sags."""

    model: Model
    bars: LoadedBars | None = None

    @cached_property
    def bending(self) -> Array:
        """The members that have points inside."""
        return np.concatenate([self.model.beams, self.bars.members]) if self.bars else self.model.beams

    @cached_property
    def inside(self) -> Array:
        """(b, PARTS - 1): the numbers of the points of each of `bending`."""
        return len(self.model.joints) + np.arange(len(self.bending) * (PARTS - 1)).reshape(-1, PARTS - 1)

    @cached_property
    def places(self) -> Array:
        model, steps = self.model, np.arange(1, PARTS)[:, None] / PARTS
        along = model.joints[model.members[self.bending, 0], None] + steps * model.runs[self.bending, None]
        return np.vstack([model.joints, along.reshape(-1, 3)])

    @cached_property
    def heights(self) -> Array:
        return (self.places - self.places[0]) @ self.model.up

    @cached_property
    def plan(self) -> Array:
        """(points, 2), from the first joint."""
        return (self.places - self.places[0]) @ across(self.model.up).T

    @cached_property
    def tolerance(self) -> float:
        return max(2 * self.model.tolerance, 1e-6 * self.model.size)

    def of(self, members: Array) -> Array:
        """The joints of these members, and the points inside those that bend."""
        rows = self.rows[members]
        return np.concatenate([np.unique(self.model.members[members]), self.inside[rows[rows >= 0]].ravel()])

    def movements(self, result: CaseResult, inside: bool) -> Array:
        if not inside:
            return result.translations
        joints, curves = result.translations, [result.curves(PARTS)] if len(self.model.beams) else []
        if self.bars and len(self.bars.members):
            ends, steps = self.model.members[self.bars.members], np.linspace(0, 1, PARTS + 1)
            curves.append(np.column_stack([1 - steps, steps]) @ joints[ends] + self.bars.sags(result.loads, PARTS))
            joints = joints.copy()
            joints[ends] = curves[-1][:, [0, -1]]  # a splice sags with its bar
        return np.vstack([joints, *(each[:, 1:-1].reshape(-1, 3) for each in curves)])

    @cached_property
    def rows(self) -> Array:
        """Each member's row of `inside`, or -1."""
        rows = np.full(len(self.model.members), -1)
        rows[self.bending] = np.arange(len(self.bending))
        return rows


@dataclass(frozen=True, eq=False)
class Measurements:
    """One row for each: the movement of `point`, less `shares` of that of `bases`, as seen along two `axes`."""

    point: Array
    bases: Array  # (k, BASES)
    shares: Array  # (k, BASES)
    axes: Array  # (k, 2, 3): at right angles; the second may be zero
    length: Array
    what: Array

    def only(self, chosen: Array) -> "Measurements":
        return Measurements(*(column[chosen] for column in vars(self).values()))

    def read(self, movements: Array) -> Array:
        """(k, 2), from the movement of every point."""
        relative = movements[self.point] - np.einsum("kb,kbi->ki", self.shares, movements[self.bases])
        return np.einsum("kai,ki->ka", self.axes, relative)


def measured(
    point: Array, bases: ArrayLike, shares: ArrayLike, axes: Array, length: ArrayLike, what: str
) -> Measurements:
    """Whatever is the same for all the points may be given once. `axes` is one direction or two."""
    count, given = len(point), np.shape(bases)[-1]
    found = Measurements(
        point, np.zeros((count, BASES), int), np.zeros((count, BASES)), np.zeros((count, 2, 3)), np.zeros(count),
        np.full(count, what, dtype=object),
    )  # fmt: skip
    found.bases[:, :given], found.shares[:, :given], found.length[:] = bases, shares, length
    found.axes[:, : axes.size // 3] = axes
    return found


def concatenated(parts: Iterable[Measurements]) -> Measurements:
    none = measured(np.zeros(0, int), [0], 0.0, np.zeros(3), 1.0, "")
    columns = zip(*(vars(part).values() for part in (none, *parts)), strict=True)
    return Measurements(*map(np.concatenate, columns))


def across(direction: Array) -> Array:
    """(2, 3): unit vectors at right angles to a unit vector and to each other."""
    first = np.eye(3)[np.abs(direction).argmin()]
    first = first - (first @ direction) * direction
    first /= norm(first)
    return np.array([first, np.cross(direction, first)])
