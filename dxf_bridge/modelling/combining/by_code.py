"""COMBO notes that name a code, and the CASE notes that give each case its type."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from analysis.combining.actions import ACT_TOGETHER, TYPES, Action, likelier_type, type_in_words, types_by_name
from analysis.combining.codes import code_combinations, mixed_groups, types_with_a_rule
from analysis.combining.expressions import Factors, TooMany

from ... import limits
from ...messages import quoted
from ...notes.collect import Notes
from ...notes.kinds import SYNONYMS
from ...notes.measure import governing_note
from ...notes.note import Note
from ...notes.offers import write_instead
from ...units import NONE, BadValue, parse_quantity
from ..loads.case_loads import CaseLoads
from .sums import bad_choice, names_listed, unknown_case

_KEYS = ("TYPE", "GROUP", "PSI0", "ABSENT")


CaseKeys = dict[str, Note]  # for each key, the note whose value counts


@dataclass(frozen=True)
class CodeCombinations:
    code: str = ""
    combinations: Mapping[str, Factors] = field(default_factory=dict)
    case_types: Mapping[str, str] = field(default_factory=dict)


def read_code(
    notes: Notes, coded: Sequence[Note], said: dict[str, CaseKeys], cases: Mapping[str, CaseLoads],
    taken: Collection[str], room: int,
) -> CodeCombinations:  # fmt: skip
    if not (note := governing_note(notes, coded, "CODE")):
        for unused in notes.of("CASE"):
            if not unused.from_office and not notes.kinds_in_error & {"COMBO", "CASE"}:
                notes.warn(unused, "no-code", 'it changes nothing without a note such as "COMBO CODE=EN1990".')
        return CodeCombinations()
    code = note.values["CODE"]
    ruling = governing_note(notes, [each for each in coded if each.values["CODE"] == code], "RULE")
    rule = ruling.values["RULE"] if ruling else "6.10"
    if not (actions := actions_of(notes, note, said)):
        notes.kinds_in_error.add("COMBO")
        return CodeCombinations()
    try:
        made = code_combinations(code, actions, rule, taken, room)
    except TooMany as error:
        advice = "Each LIVE or ABSENT case doubles them: put loads that come and go together in one case."
        notes.error(note, f"{error}; the limit is {limits.CASES:,} with the cases. {advice}", "limit")
        return CodeCombinations()
    _warn_of_types(notes, note, [action for action in actions if "TYPE" not in said[action.name]], cases)
    _warn_of_parts(notes, note, actions, cases)
    types = {action.name: action.type for action in actions}
    return CodeCombinations(code if rule == "6.10" else f"{code}-{rule}", made, types)


def _warn_of_types(notes: Notes, note: Note, by_name: Sequence[Action], cases: Mapping[str, CaseLoads]) -> None:
    """A dead load that is taken for a variable one is left out of the very combinations that govern."""
    for action in by_name:
        weighs = action.type != "DEAD" and action.name in cases and bool(cases[action.name].self_weight)
        if other := "DEAD" if weighs else likelier_type(action.name, action.type):
            taken = f"ROOF ({type_in_words('ROOF')})" if action.type == "ROOF" else action.type
            why = "it holds self weight" if weighs else f"it may be {other}"
            effect = ", and would then act in every combination" if other == "DEAD" else ""
            text = f"by its name, case {action.name} was combined as {taken}, but {why}"
            advice = _write_type(action.name, {}, (other, action.type))
            notes.warn(note, "case-type", f"{text}{'' if weighs else effect}.{advice}")


def _warn_of_parts(notes: Notes, note: Note, actions: Sequence[Action], cases: Mapping[str, CaseLoads]) -> None:
    """Alternatives that may be parts of one action, which would then never be applied whole. Once for each type."""
    loaded = {action.name: _loaded(cases[action.name]) for action in actions if action.name in cases}
    for type_ in dict.fromkeys(action.type for action in actions if action.type not in ACT_TOGETHER):
        for first, second in combinations([action for action in actions if action.type == type_], 2):
            places = [loaded.get(action.name, set()) for action in (first, second)]
            if first.group and first.group == second.group:
                continue
            if first.group and second.group:
                warning = "are in different groups"
            elif all(places) and places[0].isdisjoint(places[1]):
                warning = "load nothing in common"
            else:
                continue
            text = (
                f"{first.name} and {second.name} {warning}, but as {type_} cases they never act together. If they "
                "should, give their loads one CASE name. If they are alternatives, write "
                f'"CASE NAME={first.name}, {second.name} GROUP={first.group or second.group or type_}".'
            )
            notes.warn(note, "alternatives", text)
            break


def _loaded(case: CaseLoads) -> set[tuple[str, int]]:
    """The joints and the members that a case acts on."""
    joints = np.flatnonzero(np.hstack([case.forces, case.moments, case.movements]).any(axis=1)).tolist()
    members = np.flatnonzero((case.temperature != 0) | (case.misfit != 0) | bool(case.self_weight)).tolist()
    members += [member for line in case.lines for member in line.members.tolist()]
    members += [point.member for point in case.points]
    return {("joint", joint) for joint in joints} | {("member", member) for member in members}


def read_case_notes(notes: Notes, cases: Sequence[str]) -> dict[str, CaseKeys]:
    """What is said of each case."""
    about: dict[str, list[Note]] = {case: [] for case in cases}
    for note in notes.of("CASE"):
        valid = _check_values(notes, note)
        for name in names_listed(note.values["NAME"], cases):
            if name not in about:
                unknown_case(notes, note, "NAME", name, cases)
            elif valid:
                about[name].append(replace(note, values=note.values | {"NAME": name}))
    return {
        case: {key: best for key in _KEYS if (best := governing_note(notes, competing, key))}
        for case, competing in about.items()
    }


def actions_of(notes: Notes, combo: Note, said: dict[str, CaseKeys]) -> list[Action] | None:
    """For the code of `combo`; None if any case has an error."""
    found = [_action(notes, combo, case, keys) for case, keys in said.items()]
    actions = [action for action in found if action]
    mixed = mixed_groups(actions)
    for action in mixed:
        text = f"{action.name} is DEAD, so it cannot be an alternative to the variable cases of group {action.group}."
        notes.error(said[action.name]["GROUP"], f"{text} A dead load that may not be there takes ABSENT=YES.")
    return actions if len(actions) == len(found) and not mixed else None


def _check_values(notes: Notes, note: Note) -> bool:
    """Leaves TYPE and ABSENT in their plain spelling."""
    valid = True
    for key, choices in (("TYPE", TYPES), ("ABSENT", ("YES", "NO"))):
        if key in note.values:
            word = note.values[key].upper()
            word = word if word in choices else notes.vocabulary.ours(word)
            if (word := SYNONYMS.get(word, word)) in choices:
                note.values[key] = word
            else:
                bad_choice(notes, note, key, choices)
                valid = False
    if "PSI0" in note.values:
        try:
            number = parse_quantity(note.values["PSI0"], NONE)
        except BadValue:
            number = None
        if number and 0 <= number.value <= 1:
            note.numbers["PSI0"] = number
        else:
            text = f"PSI0={quoted(note.values['PSI0'])[1:-1]} must be a number from 0 to 1."
            notes.error(note, text)
            valid = False
    if not note.has(_KEYS):
        notes.error(note, "CASE needs TYPE=, GROUP=, PSI0= or ABSENT=.")
    return valid


def _action(notes: Notes, combo: Note, case: str, said: CaseKeys) -> Action | None:
    values = {key: note.values[key] for key, note in said.items()}
    types = [values["TYPE"]] if "TYPE" in values else types_by_name(case)
    if len(types) != 1 or types[0] not in types_with_a_rule(combo.values["CODE"]):
        if "TYPE" in said or not _in_a_wrong_note(notes, case):
            _no_type(notes, combo, case, types, values)
    elif types == ["DEAD"] and "PSI0" in said:
        notes.error(said["PSI0"], f"{case} is DEAD, and PSI0= is for variable actions.")
    elif types != ["DEAD"] and values.get("ABSENT") == "NO":
        text = f"{case} is {types[0]}, and any variable action may be absent."
        notes.error(said["ABSENT"], f"{text} Only a DEAD case always acts.")
    else:
        psi0 = said["PSI0"].numbers["PSI0"].value if "PSI0" in said else None
        group = values.get("GROUP", "").upper().replace(" ", "")
        return Action(case, types[0], group, psi0, values.get("ABSENT") == "YES")
    return None


def _in_a_wrong_note(notes: Notes, case: str) -> bool:
    """Then that note's own error has been reported."""
    typed = [note for note in (*notes.all, *notes.rejected) if note.kind == "CASE" and "TYPE" in note.values]
    return any(case in names_listed(note.values.get("NAME", ""), [case]) for note in typed)


def _no_type(notes: Notes, combo: Note, case: str, types: list[str], values: dict[str, str]) -> None:
    code = combo.values["CODE"]
    ruled = types_with_a_rule(code)
    if not types:
        text = f"the name of case {case} does not say which of {', '.join(ruled)} it is."
    elif len(types) > 1:
        text = f"case {case} could be {' or '.join(types)}."
    else:
        text = f"case {case} is {types[0]}, for which there is no {code} rule here: use sums, or another type."
    choices = [each for each in types if each in ruled] if types else ["DEAD", "LIVE"]
    notes.error(combo, text + _write_type(case, values, choices), "case-type")


def _write_type(case: str, values: dict[str, str], types: Sequence[str]) -> str:
    return write_instead(Note("CASE", {"NAME": case} | values, "text", ""), *({"TYPE": each} for each in types))
