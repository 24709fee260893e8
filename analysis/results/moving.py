"""Envelopes of vehicles, and of the combinations that hold them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Protocol

import numpy as np

from ..arrays import Array
from ..model.model import Kind, Model
from .bounds import MinMax, min_max_of_sums
from .case import CaseResult
from .envelopes import Envelopes, cleaned, displacements_of, enter, no_member_forces, reactions_of
from .influence import InfluenceLines, Stations, at_both_ends
from .pieces import MEMBER_FORCES, bar_forces, cut_into_segments
from .skeleton import IdealisedStructure

Response = Callable[[CaseResult], Array]  # any array that is linear in a case's results


class MovingLoadResults(Protocol):
    def __contains__(self, name: object) -> bool: ...

    def envelopes(self, names: Sequence[str]) -> Envelopes: ...

    def bounds(self, measure: Response, names: Sequence[str]) -> MinMax: ...


@dataclass(frozen=True, eq=False)
class BySuperposition:
    """For a linear structure: at each place, each vehicle's worst effect is added to that of the fixed loads."""

    skeleton: IdealisedStructure
    cases: Mapping[str, CaseResult]
    influences: Mapping[str, InfluenceLines]

    def __contains__(self, name: object) -> bool:
        model = self.skeleton.model
        return name in model.vehicles or (name in model.combinations and name not in model.fixed_combinations)

    def bounds(self, measure: Response, names: Sequence[str]) -> MinMax:
        return self._summed(names, measure, lambda each: each.extremes(np.array(list(map(measure, each.units)))))

    def envelopes(self, names: Sequence[str]) -> Envelopes:
        model = self.skeleton.model
        members, loads = no_member_forces(model), [result.loads for result in self.cases.values()]
        if len(bars := np.flatnonzero(model.kinds != Kind.BEAM)):
            pieces = cut_into_segments(model, bars, loads)
            found = self.bounds(lambda r: at_both_ends(bar_forces(model, pieces, [r])[0]), names)
            enter(members["axial"], found, np.repeat(pieces.member, 2))
        if len(model.beams):
            sections, found = self.along_beams(names)
            for column, name in enumerate(MEMBER_FORCES):
                enter(members[name], found.changed(itemgetter((slice(None), column))), sections.member)
        reactions, displacements = self.bounds(reactions_of, names), self.bounds(displacements_of, names)
        return cleaned(model, Envelopes(tuple(names), members, reactions, displacements))

    def along_beams(self, names: Sequence[str]) -> tuple[Stations, MinMax]:
        sections, on_sections = self._on_sections
        return sections, self._summed(names, sections.of_case, on_sections.__getitem__)

    @cached_property
    def _on_sections(self) -> tuple[Stations, dict[InfluenceLines, MinMax]]:
        """The costly part, which every envelope shares."""
        results = [*self.cases.values(), *(unit for each in self.influences.values() for unit in each.units)]
        sections = Stations(self.skeleton, [result.loads for result in results], self.skeleton.model.beams)
        return sections, {
            each: each.extremes(np.array(list(map(sections.of_end_forces, each.units))), sections.add_loads)
            for each in self.influences.values()
        }

    def _summed(self, names: Sequence[str], measure: Response, worst: Callable[[InfluenceLines], MinMax]) -> MinMax:
        factors = factor_table(self.skeleton.model, names, [*self.cases, *self.influences])
        fixed, moving = np.hsplit(factors, [len(self.cases)])
        extremes = [worst(each) for each in self.influences.values()]
        least, greatest = [each.least for each in extremes], [each.greatest for each in extremes]
        values = np.array([*map(measure, self.cases.values()), *least, *greatest])
        adding, taking = np.maximum(moving, 0.0), np.minimum(moving, 0.0)
        low, high = (
            min_max_of_sums(values, np.hstack([fixed, adding, taking])),
            min_max_of_sums(values, np.hstack([fixed, taking, adding])),
        )
        return MinMax(low.least, high.greatest, low.least_case, high.greatest_case)


def factor_table(model: Model, names: Sequence[str], cases: Sequence[str]) -> Array:
    """A row for each name and a column for each case. A name that is one of the cases is just itself."""
    column = {case: index for index, case in enumerate(cases)}
    table = np.zeros((len(names), len(cases)))
    for row, name in enumerate(names):
        for case, factor in ({name: 1.0} if name in column else model.combinations[name]).items():
            table[row, column[case]] = factor
    return table
