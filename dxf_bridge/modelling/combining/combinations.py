"""COMBO notes; and a drawing's combinations, limits and kind of analysis, put together."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from analysis import Limit, Stability
from analysis.combining.codes import CODES, RULES, code_named, rule_named
from analysis.combining.expressions import Factors
from analysis.model.model import state_by_name

from ... import limits
from ...messages import quoted
from ...notes.collect import Notes
from ...notes.measure import governing_note
from ...notes.note import Note
from ..loads.case_loads import CaseLoads
from ..source import Source
from .by_code import CodeCombinations, read_case_notes, read_code
from .limits import read_limits
from .solve import read_stability
from .sums import bad_choice, read_sums

STATES = {"ULS": "ULS", "SLS": "SLS", "STRENGTH": "ULS", "SERVICE": "SLS"}
_OF_A_SUM = ("NAME", "SUM", "STATE", "TYPE")


@dataclass(frozen=True)
class Combinations:
    factors: Mapping[str, Factors]  # written and generated
    states: Mapping[str, str]
    generated: CodeCombinations
    limits: tuple[Limit, ...]
    typed: Mapping[str, tuple[str, tuple[str, ...]]]  # each sum, and what it stands for
    stability: Stability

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


def read_combinations(source: Source, cases: Mapping[str, CaseLoads], vehicles: Sequence[str]) -> Combinations:
    notes, names = source.notes, list(dict.fromkeys([*cases, *vehicles]))
    named, coded = sort_combos(notes)
    written = {name: note for name, competing in named.items() if (note := governing_note(notes, competing, "SUM"))}
    sums = read_sums(notes, written, names, source.measure.decimal_commas)
    typed = {name: (written[name].values["SUM"], tuple(alternatives)) for name, alternatives in sums.items()}
    factors: dict[str, Factors] = {}
    states: dict[str, str] = {}
    for name, alternatives in sums.items():
        stating = governing_note(notes, [note for note in named[name] if note not in notes.in_error], "STATE")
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


def sort_combos(notes: Notes) -> tuple[dict[str, list[Note]], list[Note]]:
    """The notes of each name, and those with a code. STATE, CODE and RULE are left in their plain spelling."""
    named: dict[str, list[Note]] = {}
    coded = []
    for note in notes.of("COMBO"):
        if "CODE" in note.values:
            if _check_code(notes, note):
                coded.append(note)
        elif _check_sum(notes, note):
            named.setdefault(note.values["NAME"].upper(), []).append(note)
    return named, coded


def _check_sum(notes: Notes, note: Note) -> bool:
    if "RULE" in note.values:
        notes.error(note, "RULE= goes with CODE=EN1990 only.")
        return False
    states = {}
    for key in ("STATE", "TYPE"):
        if key in note.values:
            word = note.values[key].upper()
            states[key] = STATES.get(word) or STATES.get(notes.vocabulary.ours(word), "")
            if not states[key]:
                bad_choice(notes, note, key, STATES)
    given = set(filter(None, states.values()))
    if len(given) > 1:
        notes.error(note, "STATE= and TYPE= disagree. Keep one.")
    elif given and all(states.values()):  # a wrong one stays, so that no line is offered without it
        note.values.pop("TYPE", None)
        note.values["STATE"] = given.pop()
    return True


def _check_code(notes: Notes, note: Note) -> bool:
    for line in note.wrapped:
        notes.warn(note, "not-understood", f"the line {quoted(line)} is no part of it, and was left out.")
    code, rule = code_named(note.values["CODE"]), rule_named(note.values.get("RULE", RULES[0]))
    if note.has(_OF_A_SUM):
        text = "CODE= makes and names the combinations of both states, so it takes no NAME, SUM or STATE."
        notes.error(note, f"{text} A sum of your own needs a COMBO of its own.")
    elif not code:
        bad_choice(notes, note, "CODE", CODES)
    elif "RULE" in note.values and code != "EN1990":
        notes.error(note, "RULE= goes with CODE=EN1990 only.")
    elif not rule:
        bad_choice(notes, note, "RULE", RULES)
    else:
        note.values["CODE"] = code
        if "RULE" in note.values:
            note.values["RULE"] = rule
        return True
    return False
