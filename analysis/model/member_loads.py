"""Loads between joints, as flat tables. One table can hold several cases, which are then worked on together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from .loads import LoadCase
from .model import Model

MOST_ROWS = 30_000  # members and loads, in a table of several cases
# Three Gauss points integrate a linear load against a cubic influence line exactly.
GAUSS_POINTS = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
GAUSS_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18
Quadrature = tuple[Array, Array]  # places from 0 to 1, and their weights
GAUSS = GAUSS_POINTS, GAUSS_WEIGHTS


@dataclass(frozen=True, eq=False)
class DistributedLoads:
    """Line loads per true length, self weight among them."""

    member: Array
    start: Array
    end: Array
    w_start: Array
    w_end: Array
    case: Array

    def only(self, chosen: Array) -> "DistributedLoads":
        return DistributedLoads(*(column[chosen] for column in vars(self).values()))

    def merged(self) -> "DistributedLoads":
        """A case's loads on the same length of a member as one, so that a combination costs no more than a case."""
        loads = self.only(np.lexsort([self.end, self.start, self.member, self.case]))
        firsts = np.flatnonzero(np.diff([loads.case, loads.member, loads.start, loads.end], prepend=-1).any(axis=0))
        w_start, w_end = np.add.reduceat(loads.w_start, firsts), np.add.reduceat(loads.w_end, firsts)
        return replace(loads.only(firsts), w_start=w_start, w_end=w_end)

    def gauss_forces(self, upto: Array, rule: Quadrature = GAUSS) -> tuple[Array, Array]:
        """The load before each of `upto` (k, s) as p point forces: places (k, s, p), forces (k, s, p, 3)."""
        start, end, (places, weights) = self.start[:, None], self.end[:, None], rule
        covered = (np.clip(upto, start, end) - start)[..., None]
        share = covered * places / np.maximum(end - start, 1e-300)[..., None]
        intensity = self.w_start[:, None, None] + share[..., None] * (self.w_end - self.w_start)[:, None, None]
        return start[..., None] + covered * places, intensity * (covered * weights)[..., None]


@dataclass(frozen=True, eq=False)
class ConcentratedLoads:
    member: Array
    at: Array
    force: Array
    moment: Array
    case: Array


def batches(model: Model, cases: Sequence[LoadCase]) -> Iterator[slice]:
    """Runs of cases whose table is of a handy size."""
    first, rows = 0, 0
    for number, case in enumerate(cases, start=1):
        rows += len(model.members) + len(case.points) + sum(len(line.members) for line in case.lines)
        if rows >= MOST_ROWS or number == len(cases):
            yield slice(first, number)
            first, rows = number, 0


def distributed_loads(model: Model, *cases: LoadCase) -> DistributedLoads:
    parts = [(np.zeros(0, int), np.zeros(0), np.zeros(0), np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0, int))]
    if lines := [(number, line) for number, case in enumerate(cases) for line in case.lines]:
        rows = [
            (*line.w, *(line.w_end or line.w), line.start, np.inf if line.end is None else line.end, line.projected, k)
            for k, line in lines
        ]
        table = np.repeat(rows, [len(line.members) for _, line in lines], axis=0)
        member = np.concatenate([line.members for _, line in lines])
        start, end, is_projected, case = table[:, 6:].T
        lengths, seen, chosen = model.lengths[member], np.ones((len(member), 3)), np.flatnonzero(is_projected)
        squares = (model.runs[member[chosen]] / lengths[chosen, None]) ** 2
        seen[chosen] = np.sqrt(squares[:, [1, 2, 0]] + squares[:, [2, 0, 1]])
        end = np.minimum(end, lengths)
        parts.append((member, np.minimum(start, end), end, seen * table[:, :3], seen * table[:, 3:6], case.astype(int)))
    if len(heavy := np.flatnonzero([case.self_weight for case in cases])):
        count, factors = len(model.members), np.array([cases[number].self_weight for number in heavy])
        weight = np.outer(-factors[:, None] * model.unit_weight * model.area, model.up)
        member = np.tile(np.arange(count), len(heavy))
        parts.append((member, np.zeros(len(member)), model.lengths[member], weight, weight, np.repeat(heavy, count)))
    return DistributedLoads(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def point_loads(*cases: LoadCase) -> ConcentratedLoads:
    rows = [(p.member, p.at, *p.force, *p.moment, number) for number, case in enumerate(cases) for p in case.points]
    table = np.array(rows).reshape(-1, 9)
    return ConcentratedLoads(
        table[:, 0].astype(int), table[:, 1], table[:, 2:5], table[:, 5:8], table[:, 8].astype(int)
    )


def equivalent_points(model: Model, *cases: LoadCase, rule: Quadrature = GAUSS) -> ConcentratedLoads:
    """The point loads, and point forces for each line load. By the usual rule they have the same end effects."""
    return as_points(distributed_loads(model, *cases).merged(), point_loads(*cases), rule)


def as_points(distributed: DistributedLoads, points: ConcentratedLoads, rule: Quadrature) -> ConcentratedLoads:
    at, force = distributed.gauss_forces(distributed.end[:, None], rule)
    return ConcentratedLoads(
        np.concatenate([np.repeat(distributed.member, at.shape[-1]), points.member]),
        np.concatenate([at.ravel(), points.at]),
        np.vstack([force.reshape(-1, 3), points.force]),
        np.vstack([np.zeros((at.size, 3)), points.moment]),
        np.concatenate([np.repeat(distributed.case, at.shape[-1]), points.case]),
    )


def applied_load(model: Model, case: LoadCase) -> Array:
    """The resultant of a case: force, and moment about the first joint."""
    loads, arms = equivalent_points(model, case), model.joints - model.joints[0]
    places = (
        arms[model.members[loads.member, 0]]
        + model.runs[loads.member] * (loads.at / model.lengths[loads.member])[:, None]
    )
    forces = np.vstack([case.forces, loads.force])
    moment = (
        np.cross(np.vstack([arms, places]), forces).sum(axis=0) + case.moments.sum(axis=0) + loads.moment.sum(axis=0)
    )
    return np.concatenate([forces.sum(axis=0), moment])
