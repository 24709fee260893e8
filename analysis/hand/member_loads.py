"""The loads along one member, read from the load case and summed in closed form."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array
from ..model.loads import LoadCase, PointLoad
from ..model.model import Model


@dataclass(frozen=True, eq=False)
class Stretch:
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
    stretches: list[Stretch] = field(default_factory=list)
    points: list[PointLoad] = field(default_factory=list)

    def parts(self) -> list[tuple[Array, Array, Array]]:
        """For each load: its force, that force times its distance from the first joint, and its couple."""
        return [
            *((*each.before(each.end), np.zeros(3)) for each in self.stretches),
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
                found[member].stretches.append(Stretch(line.start, end, seen * line.w, seen * (line.w_end or line.w)))
    for member in np.flatnonzero(model.unit_weight * case.self_weight).tolist():
        weight = -case.self_weight * model.unit_weight[member] * model.area[member] * model.up
        found[member].stretches.append(Stretch(0.0, float(model.lengths[member]), weight, weight))
    for point in case.points:
        found[point.member].points.append(point)
    return found
