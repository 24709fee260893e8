"""Look-ups over many cases: the point that moves furthest, and the forces from station to station along the beams."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, norm
from ..recovery.influence import BeamEnvelope, BeamStations
from ..recovery.segments import MEMBER_FORCES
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


def _under_vehicles(solution: Solution, names: list[str]) -> Movement:
    """Each component has its own worst position, so this errs a little on the large side."""
    model = solution.model
    parts = np.linspace(0, 1, PARTS + 1)[:, None]
    along = model.joints[model.members[model.beams, 0], None] + parts * model.runs[model.beams, None]
    found = solution.bounds(lambda r: np.vstack([r.translations, *(r.curves(PARTS) if len(along) else ())]), names)
    point = int(norm(found.largest).argmax())
    case = found.largest_case[point, np.abs(found.largest[point]).argmax()]
    return Movement(float(norm(found.largest[point])), np.vstack([model.joints, *along])[point], names[case])


def along_beams(solution: Solution, names: Sequence[str]) -> BeamEnvelope:
    model, has_vehicle = solution.model, any(name not in solution for name in names)
    if has_vehicle and solution._moving and (found := solution._moving.along_beams(names)):
        return found
    stations = BeamStations(solution._structure, model.cases.values(), model.beams)
    places = 2 * stations.member + stations.at / model.lengths[stations.member]

    def interpolated(result: CaseResult) -> Array:
        """For a vehicle that was solved in each position: its loads lie between the stations."""
        own = (2 * model.beams[:, None] + result.diagrams.at / model.lengths[model.beams, None]).ravel()
        return np.column_stack([np.interp(places, own, getattr(result.diagrams, f).ravel()) for f in MEMBER_FORCES])

    return stations.envelope(solution.bounds(interpolated if has_vehicle else stations.of_case, names))
