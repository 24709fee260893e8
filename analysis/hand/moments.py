"""The loads along a member, summed in closed form, and the bending moment that follows by Macaulay's method."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from ..arrays import Array, first_greatest
from ..model.loads import LoadCase, PointLoad
from ..model.model import Kind, Model
from ..results.solution import Solution


@dataclass(frozen=True, eq=False)
class LinearLoad:
    """A load per true length, in world axes, that varies linearly between two distances from the first joint."""

    start: float
    end: float
    w_start: Array
    w_end: Array

    def before(self, x: float) -> tuple[Array, Array]:
        """The force that lies before x, and the sum of each part of it times its distance from the first joint."""
        covered = min(x, self.end) - self.start
        if covered <= 0:
            return np.zeros(3), np.zeros(3)
        last = self.w_start + (self.w_end - self.w_start) * covered / (self.end - self.start)
        force = (self.w_start + last) * covered / 2
        return force, force * self.start + (self.w_start + 2 * last) * covered**2 / 6


@dataclass(eq=False)
class MemberLoads:
    lines: list[LinearLoad] = field(default_factory=list)
    points: list[PointLoad] = field(default_factory=list)

    def parts(self) -> list[tuple[Array, Array, Array]]:
        """For each load: its force, that force times its distance from the first joint, and its couple."""
        return [
            *((*each.before(each.end), np.zeros(3)) for each in self.lines),
            *((np.array(each.force), np.array(each.force) * each.at, np.array(each.moment)) for each in self.points),
        ]


def member_loads(model: Model, case: LoadCase) -> dict[int, MemberLoads]:
    """By member, self weight included. An unloaded member gives an empty entry."""
    found: dict[int, MemberLoads] = defaultdict(MemberLoads)
    for line in case.lines:
        for member in line.members.tolist():
            length = float(model.lengths[member])
            cosines = model.runs[member] / length
            seen = np.sqrt(np.maximum(1 - cosines**2, 0.0)) if line.projected else np.ones(3)
            end = length if line.end is None else min(line.end, length)
            if line.start < end:
                found[member].lines.append(LinearLoad(line.start, end, seen * line.w, seen * (line.w_end or line.w)))
    for member in np.flatnonzero(model.unit_weight * case.self_weight).tolist():
        weight = -case.self_weight * model.unit_weight[member] * model.area[member] * model.up
        found[member].lines.append(LinearLoad(0.0, float(model.lengths[member]), weight, weight))
    for point in case.points:
        found[point.member].points.append(point)
    return found


class MacaulayTerm(NamedTuple):
    """factor · (x − start)^power, which counts only beyond `start`."""

    start: float
    power: int
    factor: float


class Station(NamedTuple):
    x: float
    beyond: bool = False  # just past a load that stands at x


@dataclass(frozen=True, eq=False)
class MomentLine:
    """M(x) = `first_moment` + `first_shear` · x + the terms. Positive with tension on the −y (or −z) side."""

    member: int
    length: float
    first_moment: float
    first_shear: float
    terms: list[MacaulayTerm]
    last_moment: float  # from the forces at the other end, which the line must arrive at

    def from_loads(self, at: Station) -> float:
        return sum(
            term.factor * (at.x - term.start) ** term.power
            for term in self.terms
            if at.x > term.start or (at.beyond and at.x == term.start)
        )

    def moment(self, at: Station) -> float:
        return self.first_moment + self.first_shear * at.x + self.from_loads(at)

    @property
    def corners(self) -> list[Station]:
        """The ends, and wherever a load starts, stops or stands; both sides of a couple."""
        places = {0.0, self.length, *(term.start for term in self.terms)}
        couples = {term.start for term in self.terms if not term.power and term.start < self.length}
        return sorted([*map(Station, places), *(Station(x, True) for x in couples)])

    @cached_property
    def summits(self) -> list[Station]:
        """Where the shear passes through zero between two corners."""
        found = []
        for start, end in pairwise(sorted({corner.x for corner in self.corners})):
            x = Polynomial([start, end - start])  # from 0 to 1 over this segment
            line = self.first_shear * x
            for term in self.terms:
                if term.start <= start:
                    line = line + term.factor * (x - term.start) ** term.power
            shear = line.deriv()
            roots = shear.trim(1e-10 * np.abs(shear.coef).max()).roots()
            inside = [t.real for t in map(complex, roots) if abs(t.imag) < 1e-9 and 1e-6 < t.real < 1 - 1e-6]
            found += [Station(start + t * (end - start)) for t in inside]
        return found

    @property
    def peak(self) -> Station:
        places = sorted([*self.corners, *self.summits])
        return places[first_greatest(np.abs([self.moment(at) for at in places]))]


def moment_line(solution: Solution, case: str, member: int, about: str = "z") -> MomentLine:
    """About the member's local z or y. Of the solution only the end forces are used."""
    model = solution.model
    if model.kinds[member] != Kind.BEAM:
        raise ValueError(f"member {model.member_name(member)} does not bend")
    along, y, z = solution.beam_axes[np.searchsorted(model.beams, member)]
    across = y if about == "z" else z
    bending = np.cross(across, along)  # a couple about this, before x, adds to M(x)
    first, last = solution[case].end_forces[member]
    length = float(model.lengths[member])
    terms = _macaulay_terms(member_loads(model, model.loading(case))[member], length, across, bending)
    return MomentLine(
        member, length, float(first[3:] @ bending), float(first[:3] @ across), terms, -float(last[3:] @ bending)
    )


def _macaulay_terms(loads: MemberLoads, length: float, across: Array, bending: Array) -> list[MacaulayTerm]:
    """A load that stops short is run on to the end, and taken off again from where it stops."""
    factors: dict[tuple[float, int], float] = defaultdict(float)
    for load in loads.lines:
        first, last = float(load.w_start @ across), float(load.w_end @ across)
        slope = (last - first) / (load.end - load.start)
        for place, w, sign in ((load.start, first, 1), (load.end, last, -1)):
            factors[place, 2] += sign * w / 2
            factors[place, 3] += sign * slope / 6
    for point in loads.points:
        factors[point.at, 1] += float(np.array(point.force) @ across)
        factors[point.at, 0] += float(np.array(point.moment) @ bending)
    sizes = {key: abs(factor) * length ** key[1] for key, factor in factors.items()}
    noise = 1e-10 * max(sizes.values(), default=0.0)
    return [
        MacaulayTerm(start, power, factor)
        for (start, power), factor in sorted(factors.items())
        if sizes[start, power] > noise and (start < length * (1 - 1e-9) or not power)
    ]
