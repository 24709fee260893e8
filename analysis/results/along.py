"""An envelope's forces from place to place along the beams."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .case import CaseResult
from .influence import Stations
from .moving import BySuperposition
from .pieces import MEMBER_FORCES
from .solution import Solution


class BeamEnvelope(NamedTuple):
    member: Array  # (s,), in order
    at: Array
    least: Array  # (s, 6), in the order of MEMBER_FORCES
    greatest: Array


def along_beams(solution: Solution, names: Sequence[str]) -> BeamEnvelope:
    model, moves = solution.model, any(name not in solution for name in names)
    if moves and isinstance(
        solution._moving, BySuperposition
    ):  # only this knows what an axle does to the beam it is on
        sections, bounds = solution._moving.along_beams(names)
        return BeamEnvelope(sections.member, sections.at, bounds.least, bounds.greatest)
    sections = Stations(solution._skeleton, model.cases.values(), model.beams)
    places = 2 * sections.member + sections.at / model.lengths[sections.member]

    def read_off(result: CaseResult) -> Array:
        """For a vehicle that was solved in each position: its loads lie between the sections."""
        own = (2 * model.beams[:, None] + result.diagrams.at / model.lengths[model.beams, None]).ravel()
        return np.column_stack([np.interp(places, own, getattr(result.diagrams, f).ravel()) for f in MEMBER_FORCES])

    bounds = solution.bounds(read_off if moves else sections.of_case, names)
    return BeamEnvelope(sections.member, sections.at, bounds.least, bounds.greatest)


Along = BeamEnvelope  # SHIM
