"""Deflection measurements: the movement of points, each relative to a few others, and the worst of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, chunks, norm, perpendiculars
from ..model.model import Model
from ..recovery.envelopes import MinMax
from ..results.case import CaseResult
from ..results.solution import Response
from .bars import LoadedBars

PARTS = 48  # steps along a beam: a peak between two is missed by under 0.2%
BASES = 3  # the most points that a movement is measured from
DIRECTIONS = np.array([np.cos(np.radians(np.arange(180))), np.sin(np.radians(np.arange(180)))])  # one a degree
STEPS = (90, 15, 1)  # degrees
LEAST_BATCH = 9000  # components read at a time
ROUND_OFF = 1e-9  # of a span or height: a smaller movement is none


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
        return (self.places - self.places[0]) @ perpendiculars(self.model.up).T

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
    bases: Array  # (k, BASES): a span's ends; or an overhang's root, and its tip with no share
    shares: Array  # (k, BASES)
    axes: Array  # (k, 2, 3): at right angles; the second may be zero
    length: Array  # the span or height; twice the length of an overhang
    what: Array  # such as "span", "overhang" or "storey 2"

    def only(self, chosen: Array) -> "Measurements":
        return Measurements(*(column[chosen] for column in vars(self).values()))

    def read(self, movements: Array) -> Array:
        """(k, 2), from the movement of every point."""
        relative = movements[self.point] - np.einsum("kb,kbi->ki", self.shares, movements[self.bases])
        return np.einsum("kai,ki->ka", self.axes, relative)


def measured(
    point: Array, *, bases: ArrayLike, shares: ArrayLike, axes: Array, length: ArrayLike, what: ArrayLike
) -> Measurements:
    """Whatever is the same for all the points may be given once. `axes` is one direction or two."""
    count, given = len(point), np.shape(bases)[-1]
    found = Measurements(
        point=point, bases=np.zeros((count, BASES), int), shares=np.zeros((count, BASES)),
        axes=np.zeros((count, 2, 3)), length=np.full(count, length, float), what=np.full(count, what, dtype=object),
    )  # fmt: skip
    found.bases[:, :given], found.shares[:, :given] = bases, shares
    found.axes[:, : len(np.atleast_2d(axes)) if axes.ndim < 3 else 2] = axes
    return found


def concatenated(parts: Iterable[Measurements]) -> Measurements:
    none = measured(np.zeros(0, int), bases=[0], shares=0.0, axes=np.zeros(3), length=1.0, what="")
    columns = zip(*(vars(part).values() for part in (none, *parts)), strict=True)
    return Measurements(*map(np.concatenate, columns))


class Worst(NamedTuple):
    """One entry for each group of measurements."""

    row: Array
    movement: Array  # the resultant; zero if it is only round-off
    case: Array
    direction: Array  # (groups, 3), world


def worst_of_each(
    points: Points, measurements: Measurements, allowed: Array, group: Array, envelope: Callable[[Response], MinMax]
) -> Worst:
    """The measurement that uses most of what it is allowed, in each group. Of equals, the first.

    A resultant is not linear in the loads, but it is the greatest of its components in all directions, which are.
    Only the measurements that may still govern are read again in finer steps of direction.
    """
    count, inside = len(group), measurements.point.max() >= len(points.model.joints)

    @lru_cache(maxsize=64)
    def movements(result: CaseResult) -> Array:
        return points.movements(result, inside)

    def components(chosen: Measurements, directions: Array) -> MinMax:
        return envelope(lambda result: chosen.read(movements(result)) @ directions)

    movement, at_most, case, towards = np.zeros(count), np.zeros(count), np.zeros(count, int), np.zeros((count, 2))
    rows, most = np.arange(count), np.zeros(group.max() + 1)
    for step in STEPS:
        directions = DIRECTIONS[:, ::step]
        for batch in chunks(rows, max(2 * count, LEAST_BATCH) // directions.shape[1]):
            found = components(measurements.only(batch) if len(batch) < count else measurements, directions)
            largest = found.largest
            best = np.arange(len(batch)), np.abs(largest).argmax(axis=1)
            movement[batch], case[batch] = np.abs(largest[best]), found.largest_case[best]
            towards[batch] = np.sign(largest[best])[:, None] * directions.T[best[1]]
            at_most[batch] = norm(largest) if step == 90 else movement[batch] / np.cos(np.radians(step / 2))
        np.maximum.at(most, group[rows], (movement / allowed)[rows])
        rows = rows[(at_most / allowed)[rows] > most[group[rows]] * (1 + 1e-9)]
    equals = np.flatnonzero(movement / allowed >= most[group] * (1 - 1e-9))
    row = equals[np.unique(group[equals], return_index=True)[1]]
    return Worst(
        row=row,
        movement=movement[row] * (movement[row] > ROUND_OFF * measurements.length[row]),
        case=case[row],
        direction=np.einsum("ka,kai->ki", towards[row], measurements.axes[row]),
    )
