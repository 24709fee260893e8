"""A drawing's combinations, limits and kind of analysis, from its COMBO, CASE, LIMIT and SOLVE notes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from analysis import Limit, Stability
from analysis.combining.terms import Factors
from analysis.model.model import state_by_name

from .. import limits
from ..notes.measure import settle
from .combining.by_code import Generated, read_code
from .combining.case_notes import read_case_notes
from .combining.headings import sort_combos
from .combining.limit_notes import read_limits
from .combining.solve_notes import read_stability
from .combining.sums import read_sums
from .loads.gathered import Gathered
from .source import Source


@dataclass(frozen=True)
class Combinations:
    factors: Mapping[str, Factors] = field(default_factory=dict)  # written and generated
    states: Mapping[str, str] = field(default_factory=dict)
    generated: Generated = field(default_factory=Generated)
    limits: tuple[Limit, ...] = ()
    typed: Mapping[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)  # each sum, and what it stands for
    stability: Stability = field(default_factory=Stability)

    def __len__(self) -> int:
        return len(self.factors)

    def model_fields(self, without: Collection[str] = ()) -> dict[str, Any]:
        """Keyword arguments for the `Model` of a structure that lacks the vehicles in `without`."""
        combinations = {
            name: kept
            for name, factors in self.factors.items()
            if (kept := {case: factor for case, factor in factors.items() if case not in without})
        }
        states = {name: self.states[name] for name in combinations}
        gone = {*without, *(self.factors.keys() - combinations.keys())}
        judged = []
        for limit in self.limits:
            cases = tuple(case for case in limit.cases if case not in gone)
            if cases or (not limit.cases and "SLS" in states.values()):
                judged.append(replace(limit, cases=cases))
        return {
            "combinations": combinations,
            "states": states,
            "code": self.generated.code,
            "generated": tuple(name for name in self.generated.combinations if name in combinations),
            "case_types": {case: type_ for case, type_ in self.generated.case_types.items() if case not in without},
            "limits": tuple(judged),
            "stability": self.stability,
        }


def read_combinations(source: Source, cases: Mapping[str, Gathered], vehicles: Sequence[str]) -> Combinations:
    notes, names = source.notes, list(dict.fromkeys([*cases, *vehicles]))
    named, coded = sort_combos(notes)
    written = {name: note for name, rivals in named.items() if (note := settle(notes, rivals, "SUM"))}
    sums = read_sums(notes, written, names, source.measure.decimal_commas)
    typed = {name: (written[name].values["SUM"], tuple(alternatives)) for name, alternatives in sums.items()}
    factors: dict[str, Factors] = {}
    states: dict[str, str] = {}
    for name, alternatives in sums.items():
        stating = settle(notes, named[name], "STATE")
        factors |= alternatives
        states |= dict.fromkeys(alternatives, stating.values["STATE"] if stating else state_by_name(name))
    room = limits.CASES - len(names) - len(factors)
    generated = read_code(notes, coded, read_case_notes(notes, names), cases, {*named, *factors}, room)
    factors |= generated.combinations
    states |= {name: state_by_name(name) for name in generated.combinations}
    meanings = {name: [name] for name in (*names, *factors)} | {name: list(each) for name, each in sums.items()}
    judged = read_limits(source, meanings, "SLS" in states.values())
    stands_for = {name: [factors.get(part, {part: 1.0}) for part in parts] for name, parts in meanings.items()}
    return Combinations(factors, states, generated, judged, typed, read_stability(source, stands_for, vehicles))
