"""Solves for vehicles: unit loads on the one factor, or with tension-only members each position whole."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from ...findings import AnalysisError, Finding, refusal
from ...model.loads import LoadCase
from ...model.model import Kind
from ...results.bounds import MinMax, min_max_of_sums, overall_min_max
from ...results.case import CaseResult
from ...results.envelopes import Envelopes, envelopes_of, overall_envelopes
from ...results.influence import InfluenceLines
from ...results.moving import BySuperposition, MovingLoadResults, Response
from ...results.routes import VehiclePath
from ..actions import gather_actions
from ..assembly import System
from ..load_faults import faults_of_case
from ..recovery import recover
from ..slack import Solver, cannot_be_carried, with_slack
from .placings import load_patterns

Further = Callable[[str, CaseResult], CaseResult]
BATCH = 24  # positions to a solve
MOST_KEPT = 1_000_000  # members times positions whose results are kept; beyond that they are solved again


def solve_vehicles(
    system: System, solver: Solver, cases: Mapping[str, CaseResult]
) -> tuple[MovingLoadResults, list[Finding]]:
    model = system.model
    influences = {name: _influence(system, solver, name) for name in model.vehicles}
    if not (model.kinds == Kind.TENSION).any():
        return BySuperposition(system, cases, influences), []
    whole, findings = ByPosition(system, solver, influences), []
    for name in (*model.vehicles, *(name for name in model.combinations if name not in model.fixed_combinations)):
        try:
            whole.solved[name] = whole.envelope(name)
        except AnalysisError as error:
            member = error.findings[0].members
            if error.findings[0].code != "slack":
                raise
            findings.append(
                cannot_be_carried(model, name, member[0], any(name in f for f in model.combinations.values()))
            )
    if any(finding.level == "error" for finding in findings):
        raise AnalysisError(*findings)
    return whole, findings


def at_each_position(system: System, solver: Solver, names: Sequence[str], further: Further) -> MovingLoadResults:
    """For results that do not add up: `further` takes each position's linear result on."""
    influences = {name: _influence(system, solver, name) for name in system.model.vehicles}
    whole = ByPosition(system, solver, influences, further)
    whole.solved |= {name: whole.envelope(name) for name in names}
    return whole


def positions_of(system: System, solver: Solver, bends_bars: bool = False) -> Callable[[str], Iterator[CaseResult]]:
    """Gives the linear results of a vehicle, or of a combination that holds one, in each position."""
    whole = ByPosition(
        system, solver, {each: _influence(system, solver, each, bends_bars) for each in system.model.vehicles}
    )
    return lambda name: (result for batch in whole.solve(name) for result in batch)


def _influence(system: System, solver: Solver, name: str, bends_bars: bool = False) -> InfluenceLines:
    route = VehiclePath(system.model, system.model.vehicles[name], bends_bars)
    cases = {f"{name}, {label}": case for label, case in route.unit_cases.items()}
    for case in cases.values():
        if faults := faults_of_case(system, name, case):
            raise AnalysisError(*faults)
    actions = gather_actions(system, cases)
    taut = np.zeros((len(system.model.members), len(cases)), bool)
    return InfluenceLines(route, list(recover(system, actions, *solver(actions), taut).values()))


@dataclass(eq=False)
class ByPosition:
    system: System
    solver: Solver
    influences: Mapping[str, InfluenceLines]
    further: Further = lambda name, result: result
    solved: dict[str, Envelopes] = field(default_factory=dict)
    _kept: dict[str, list[list[CaseResult]]] = field(default_factory=dict)
    _placings: dict[str, list[LoadCase]] = field(default_factory=dict)  # the same in every combination

    def __contains__(self, name: object) -> bool:
        return name in self.solved

    def envelopes(self, names: Sequence[str]) -> Envelopes:
        return overall_envelopes([self.solved[name] for name in names], names)

    def envelope(self, name: str) -> Envelopes:
        found: list[Envelopes] = []
        for results in self._batches(name):
            batch = envelopes_of(self.system, results, [name] * len(results), np.eye(len(results)))
            found = [overall_envelopes([*found, batch], [name])]
        return found[0]

    def bounds(self, measure: Response, names: Sequence[str]) -> MinMax:
        parts = [
            (
                min_max_of_sums(np.array(list(map(measure, results))), np.eye(len(results))),
                np.full(len(results), number),
            )
            for number, name in enumerate(names)
            for results in self._batches(name)
        ]
        return overall_min_max(parts)

    def _batches(self, name: str) -> Iterator[list[CaseResult]]:
        if name in self._kept:
            yield from self._kept[name]
            return
        room = MOST_KEPT // (BATCH * len(self.system.lengths)) - sum(map(len, self._kept.values()))
        batches = []
        for batch in self.solve(name):
            if (room := room - 1) >= 0:
                batches.append(batch)
            yield batch
        if room >= 0:
            self._kept[name] = batches

    def solve(self, name: str) -> Iterator[list[CaseResult]]:
        model = self.system.model
        moving = {
            case: factor for case, factor in model.combinations.get(name, {name: 1.0}).items() if case in model.vehicles
        }
        if len(moving) > 1:
            text = f"Combination {name} holds two vehicles. With tension-only members or SOLVE it can hold one."
            raise refusal("not-modelled", text)
        ((vehicle, factor),) = moving.items()
        if vehicle not in self._placings:
            self._placings[vehicle] = list(load_patterns(self.system, self.influences[vehicle]))
        fixed, placings = model.loading(name), iter(self._placings[vehicle])
        while batch := list(islice(placings, BATCH)):
            cases = {
                f"{name}, position {k}": replace(
                    fixed,
                    points=(*fixed.points, *(load.times(factor) for load in loads.points)),
                    lines=(*fixed.lines, *(load.times(factor) for load in loads.lines)),
                )
                for k, loads in enumerate(batch)
            }
            eased, slack, *_ = with_slack(self.system, self.solver, gather_actions(self.system, cases))
            results = recover(self.system, eased, *self.solver(eased), slack).values()
            yield [self.further(name, result) for result in results]
