"""Vehicles: by superposing unit loads on the one factor, or where results do not add up, position by position."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter

import numpy as np

from ..arrays import chunks
from ..findings import AnalysisError, Finding, refusal
from ..model.loads import LoadCase, PointLoad
from ..recovery.envelopes import (
    Envelopes,
    MinMax,
    cleaned,
    displacements_of,
    enter,
    envelopes_of,
    factor_table,
    min_max_of_sums,
    no_member_forces,
    overall_envelopes,
    overall_min_max,
    reactions_of,
)
from ..recovery.influence import BeamEnvelope, BeamStations, InfluenceLines, VehicleRoute, at_both_ends
from ..recovery.segments import MEMBER_FORCES, bar_forces, cut_into_segments
from ..recovery.solved import IdealisedStructure
from ..results.case import CaseResult
from ..results.solution import MovingLoadResults, Response
from .actions import faults_of_case, gather_actions
from .assembly import System
from .moving_patterns import load_patterns
from .recovery import recover
from .slack import Solver, cannot_be_carried, solve_cases

FurtherAnalysis = Callable[[str, CaseResult], CaseResult]

Influence = InfluenceLines[CaseResult]
BATCH = 24  # positions to a solve
MOST_KEPT = 1_000_000  # members times positions whose results are kept; beyond that they are solved again


def solve_vehicles(
    system: System, solver: Solver, cases: Mapping[str, CaseResult]
) -> tuple[MovingLoadResults, list[Finding]]:
    model = system.model
    if not len(model.ties):
        return BySuperposition(system, cases, _influence_lines(system, solver)), []
    by_position, findings = ByPosition(system, solver), []
    for name in (*model.vehicles, *(name for name in model.combinations if name not in model.fixed_combinations)):
        try:
            by_position.solved[name] = by_position.envelope(name)
        except AnalysisError as error:
            if error.findings[0].code != "slack":
                raise
            is_combined = any(name in factors for factors in model.combinations.values())
            findings.append(cannot_be_carried(model, name, error.findings[0].members[0], is_combined))
    if any(finding.level == "error" for finding in findings):
        raise AnalysisError(*findings)
    return by_position, findings


def _influence_lines(system: System, solver: Solver, bends_bars: bool = False) -> dict[str, Influence]:
    found = {}
    for name, vehicle in system.model.vehicles.items():
        path = VehicleRoute(system.model, vehicle, bends_bars)
        loads = (PointLoad(member, at, tuple(-system.model.up)) for member, at in path.places)
        cases = {f"{name}, unit load {k}": system.model.sized(LoadCase(points=(load,))) for k, load in enumerate(loads)}
        for case in cases.values():
            if faults := faults_of_case(system, name, case):
                raise AnalysisError(*faults)
        actions = gather_actions(system, cases)
        taut = np.zeros((len(system.model.members), len(cases)), bool)
        found[name] = InfluenceLines(path, list(recover(system, actions, *solver(actions), taut).values()))
    return found


@dataclass(frozen=True, eq=False)
class BySuperposition:
    """For a linear structure: at each place, each vehicle's worst effect is added to that of the fixed loads."""

    structure: IdealisedStructure
    cases: Mapping[str, CaseResult]
    influences: Mapping[str, Influence]

    def __contains__(self, name: object) -> bool:
        model = self.structure.model
        return name in model.vehicles or (name in model.combinations and name not in model.fixed_combinations)

    def bounds(self, response: Response, names: Sequence[str]) -> MinMax:
        return self._summed(names, response, lambda each: each.extremes(np.array(list(map(response, each.units)))))

    def envelopes(self, names: Sequence[str]) -> Envelopes:
        model = self.structure.model
        members, loads = no_member_forces(model), [result.loads for result in self.cases.values()]
        if len(bars := model.bars):
            segments = cut_into_segments(model, bars, loads)
            found = self.bounds(lambda r: at_both_ends(bar_forces(model, segments, [r])[0]), names)
            enter(members["axial"], found, np.repeat(segments.member, 2))
        if len(model.beams):
            stations, found = self._along_beams(names)
            for column, name in enumerate(MEMBER_FORCES):
                enter(members[name], found.changed(itemgetter((slice(None), column))), stations.member)
        reactions, displacements = self.bounds(reactions_of, names), self.bounds(displacements_of, names)
        return cleaned(model, Envelopes(tuple(names), members, reactions, displacements))

    def along_beams(self, names: Sequence[str]) -> BeamEnvelope:
        stations, found = self._along_beams(names)
        return stations.envelope(found)

    def _along_beams(self, names: Sequence[str]) -> tuple[BeamStations, MinMax]:
        stations, at_stations = self._at_stations
        return stations, self._summed(names, stations.of_case, at_stations.__getitem__)

    @cached_property
    def _at_stations(self) -> tuple[BeamStations, dict[Influence, MinMax]]:
        """The costly part, which every envelope shares."""
        results = [*self.cases.values(), *(unit for each in self.influences.values() for unit in each.units)]
        stations = BeamStations(self.structure, [result.loads for result in results], self.structure.model.beams)
        return stations, {
            each: each.extremes(np.array(list(map(stations.of_end_forces, each.units))), stations.add_loads)
            for each in self.influences.values()
        }

    def _summed(self, names: Sequence[str], response: Response, worst: Callable[[Influence], MinMax]) -> MinMax:
        factors = factor_table(self.structure.model, names, [*self.cases, *self.influences])
        fixed, moving = np.hsplit(factors, [len(self.cases)])
        extremes = [worst(each) for each in self.influences.values()]
        least, greatest = [each.least for each in extremes], [each.greatest for each in extremes]
        values = np.array([*map(response, self.cases.values()), *least, *greatest])
        adding, taking = np.maximum(moving, 0.0), np.minimum(moving, 0.0)
        low = min_max_of_sums(values, np.hstack([fixed, adding, taking]))
        high = min_max_of_sums(values, np.hstack([fixed, taking, adding]))
        return MinMax(low.least, high.greatest, low.least_case, high.greatest_case)


class ByPosition:
    """With tension-only members or to second order: each position is solved with the fixed loads.

    `further` takes each position's linear result on.
    """

    def __init__(
        self, system: System, solver: Solver, further: FurtherAnalysis | None = None, bends_bars: bool = False
    ) -> None:
        self.system, self.solver, self.further = system, solver, further
        self.influences = _influence_lines(system, solver, bends_bars)
        self.solved: dict[str, Envelopes] = {}
        self._kept: dict[str, list[list[CaseResult]]] = {}
        self._patterns: dict[str, list[LoadCase]] = {}  # the same in every combination

    def __contains__(self, name: object) -> bool:
        return name in self.solved

    def envelopes(self, names: Sequence[str]) -> Envelopes:
        return overall_envelopes([self.solved[name] for name in names], names)

    def along_beams(self, names: Sequence[str]) -> None:
        return None

    def results(self, name: str) -> list[CaseResult]:
        """Of a vehicle, or of a combination that includes one, in each position."""
        return [result for batch in self._solve(name) for result in batch]

    def envelope(self, name: str) -> Envelopes:
        found: list[Envelopes] = []
        for results in self._batches(name):
            batch = envelopes_of(self.system, results, [name] * len(results), np.eye(len(results)))
            found = [overall_envelopes([*found, batch], [name])]
        return found[0]

    def bounds(self, response: Response, names: Sequence[str]) -> MinMax:
        parts = [
            (min_max_of_sums(np.array(list(map(response, batch))), np.eye(len(batch))), np.full(len(batch), number))
            for number, name in enumerate(names)
            for batch in self._batches(name)
        ]
        return overall_min_max(parts)

    def _batches(self, name: str) -> Iterator[list[CaseResult]]:
        if name in self._kept:
            yield from self._kept[name]
            return
        room = MOST_KEPT // (BATCH * len(self.system.lengths)) - sum(map(len, self._kept.values()))
        batches = []
        for batch in self._solve(name):
            if (room := room - 1) >= 0:
                batches.append(batch)
            yield batch
        if room >= 0:
            self._kept[name] = batches

    def _solve(self, name: str) -> Iterator[list[CaseResult]]:
        model = self.system.model
        moving = {
            case: factor for case, factor in model.combinations.get(name, {name: 1.0}).items() if case in model.vehicles
        }
        if len(moving) > 1:
            text = f"Combination {name} holds two vehicles. With tension-only members or SOLVE it can hold one."
            raise refusal("not-modelled", text)
        ((vehicle, factor),) = moving.items()
        if vehicle not in self._patterns:
            self._patterns[vehicle] = list(load_patterns(self.system, self.influences[vehicle]))
        fixed = model.loading(name)
        for batch in chunks(self._patterns[vehicle], BATCH):
            cases = {
                f"{name}, position {k}": replace(
                    fixed,
                    points=(*fixed.points, *(load.times(factor) for load in loads.points)),
                    lines=(*fixed.lines, *(load.times(factor) for load in loads.lines)),
                )
                for k, loads in enumerate(batch)
            }
            results = solve_cases(self.system, self.solver, cases)
            yield [self.further(name, result) for result in results] if self.further else results
