"""The point that moves furthest, over many cases."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, norm
from ..model.member_loads import equivalent_points
from .case import CaseResult
from .solution import Solution

PARTS = 16  # of each beam, where a vehicle is among the cases


class Movement(NamedTuple):
    travel: float
    place: Array
    case: str


def largest_movement(solution: Solution, names: Sequence[str]) -> Movement:
    names = list(dict.fromkeys(names))
    found = []
    if fixed := [name for name in names if name in solution]:
        place, movement = solution[worst := solution.moves_most(fixed)].largest_movement
        found.append(Movement(float(norm(movement)), place, worst))
    if moving := [name for name in names if name not in solution]:
        found.append(_under_vehicles(solution, moving))
    return max(found, key=lambda each: each.travel)


def movement_bound(solution: Solution) -> float:
    """More than any point moves without a vehicle. It costs far less than following the beams."""
    results, factors = solution._terms(list(solution))
    bounds = np.array([norm(result.translations).max() + _bow_bound(solution, result) for result in results])
    return float((np.abs(factors) @ bounds).max())


def _bow_bound(solution: Solution, result: CaseResult) -> float:
    """As if each beam had its end moments and all its loads' moment along its whole length."""
    model, beams = solution.model, solution.model.beams
    if not len(beams):
        return 0.0
    loads, lengths = equivalent_points(model, result.loads), model.lengths[beams]
    pushes, turns = (
        np.bincount(loads.member, norm(each), len(model.members))[beams] for each in (loads.force, loads.moment)
    )
    moments = norm(result.end_forces[beams, :, 3:]).max(axis=1) + pushes * lengths / 4 + turns
    give = lengths**2 / solution._skeleton.rigidity.min(axis=1)
    if result._bows and ((np.abs(result.axial[beams]) + pushes) * give).max() > np.pi**2 / 2:
        return 1e300  # over half its Euler load, so that P-δ may more than double it
    return float((moments * give / 4 + pushes * lengths / (model.modulus * model.area)[beams]).max())


def _under_vehicles(solution: Solution, names: list[str]) -> Movement:
    """Each component has its own worst position, so this errs a little on the large side."""
    model = solution.model
    parts = np.linspace(0, 1, PARTS + 1)[:, None]
    along = model.joints[model.members[model.beams, 0], None] + parts * model.runs[model.beams, None]
    bounds = solution.bounds(lambda r: np.vstack([r.translations, *(r.curves(PARTS) if len(along) else ())]), names)
    point = int(norm(bounds.largest).argmax())
    case = bounds.largest_case[point, np.abs(bounds.largest[point]).argmax()]
    return Movement(float(norm(bounds.largest[point])), np.vstack([model.joints, *along])[point], names[case])
