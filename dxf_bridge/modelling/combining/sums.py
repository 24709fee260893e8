"""Sums and lists of cases, as COMBO, CASE, LIMIT and SOLVE notes have them."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from analysis.combining.expressions import Expression, Factors, SumError, TooMany, count, expand, names_in, numbered
from analysis.combining.sums import AmbiguousOr, UnknownCases, parse_sum

from ... import limits
from ...messages import either, quoted, refuse
from ...notes.collect import SIGNS, Notes
from ...notes.kinds import SUMS
from ...notes.note import Note
from ...notes.offers import did_you_mean, respellings, write_instead
from ...units import NONE, BadValue, parse_quantity


def read_sums(
    notes: Notes, named: Mapping[str, Note], cases: Sequence[str], decimal_commas: bool
) -> dict[str, dict[str, Factors]]:
    """For each name, the combinations that it stands for, in terms of cases. One sum may name another."""
    if len(cases) + len(named) > limits.CASES:
        raise refuse("limit", f"There are more than {limits.CASES:,} cases and combinations.")
    names, waiting = [*cases, *named], {}
    for name, note in named.items():
        if name in cases:
            notes.error_with_fix(note, f"it is named {name}, like a load case.", {"NAME": f"{name}-COMBINED"})
        elif term := read_sum(notes, note, cases, names, decimal_commas):
            waiting[name] = (note, term, names_in(term))
    known: dict[str, list[Factors]] = {case: [{case: 1.0}] for case in cases}
    spare = limits.CASES - len(names)
    while ready := [name for name, (_, _, parts) in waiting.items() if parts <= known.keys()]:
        for name in ready:
            note, term, _ = waiting.pop(name)
            if alternatives := _expanded(notes, note, term, known, names, spare + 1):
                known[name] = alternatives
                spare -= len(alternatives) - 1
    if waiting.keys() | known.keys() >= named.keys():  # if not, they may wait for a sum that has an error
        for note, _, _ in waiting.values():
            notes.error(note, "this combination is defined in terms of itself.")
    return {name: numbered(name, known[name]) for name in named if name in known and name not in cases}


def read_sum(
    notes: Notes, note: Note, cases: Sequence[str], names: list[str], decimal_commas: bool
) -> Expression | None:
    key = SUMS[note.kind]
    _take_wrapped_lines(notes, note, names, decimal_commas)
    try:
        return _with_negative_factors(notes, note, names, decimal_commas) or _parsed(
            note.values[key], names, decimal_commas
        )
    except UnknownCases as error:
        for word in error.names:
            unknown_case(notes, note, key, word, cases)
        notes.kinds_in_error.add(note.kind)
    except SumError as error:
        notes.error_with_fix(note, f"{_sum_of(note)} {error}.", *({key: text} for text in error.instead))
    return None


def _expanded(
    notes: Notes, note: Note, term: Expression, known: Mapping[str, list[Factors]], names: list[str], room: int
) -> list[Factors]:
    name = note.values["NAME"].upper()
    try:
        alternatives = expand(term, known, room)
    except TooMany as error:
        advice = f"The limit is {limits.CASES:,} cases and combinations: give the sum fewer alternatives."
        notes.error_with_fix(note, f"{_sum_of(note)} {error}. {advice}", code="limit")
        return []
    except SumError as error:
        notes.error_with_fix(note, f"{_sum_of(note)} {error}.")
        return []
    if clashes := [each for each in numbered(name, alternatives) if each != name and each in names]:
        text = f"one of its alternatives would be named {clashes[0]}, and that name is taken."
        notes.error_with_fix(note, text, {"NAME": f"{name}-A"})
        return []
    return alternatives


def _sum_of(note: Note) -> str:
    return f"{SUMS[note.kind]}={quoted(note.values[SUMS[note.kind]])[1:-1]}"


def _parsed(text: str, names: list[str], decimal_commas: bool) -> Expression:
    def with_factor(digits: str, meant: str) -> str:
        return re.sub(rf"(?<![\d.,]){re.escape(digits)}(?!\d)", meant, text)

    def number(digits: str) -> float:
        try:
            factor = parse_quantity(digits, NONE)
        except BadValue as error:
            corrected = (with_factor(digits, each) for each in error.instead)
            raise SumError(f"has {digits}, which {error}", *corrected) from None
        if decimal_commas and factor.like_thousands:
            corrected_factor = digits.rstrip("0").rstrip(".").replace(".", ",")
            raise SumError(
                f"has {digits}, though this drawing uses decimal commas", with_factor(digits, corrected_factor)
            )
        return factor.value

    return parse_sum(text, names, number)


def _with_negative_factors(notes: Notes, note: Note, names: list[str], decimal_commas: bool) -> Expression | None:
    """In a sum with no other alternatives, release 1.0 read D +-0.5W as D + (-0.5)W, and it still means that."""
    text, plus_minus = note.values[SUMS[note.kind]], re.compile(r"\+[-−–—](?=\s*[.,]?\d)")
    readings = []
    for each in (plus_minus.sub("+ -", text), text) if plus_minus.search(text) else ():
        with suppress(SumError):
            readings.append(_parsed(each, names, decimal_commas))
    single = [term for term in readings if count(term, {}) == 1]
    if len(single) == 1 and len(readings) == 2:  # if not, the signs belong to a name, or are one choice among others
        changes = [{SUMS[note.kind]: plus_minus.sub(sign, text)} for sign in ("- ", "+/- ")]
        notes.warn(note, "assumed", f"+- was read as adding a negative factor.{write_instead(note, *changes)}")
    return single[0] if single else None


def _take_wrapped_lines(notes: Notes, note: Note, names: list[str], decimal_commas: bool) -> None:
    """A line below a sum goes on with it if it holds terms; one that is only a remark stays a remark."""
    for line in note.wrapped:
        longer = f"{note.values[SUMS[note.kind]]} {line}"
        closing = ")" * (longer.count("(") - longer.count(")"))
        trimmed = longer.rstrip("".join(SIGNS) + "/ ")
        if _looks_like_terms(line, names) or any(_reads(trimmed + end, names, decimal_commas) for end in ("", closing)):
            note.values[SUMS[note.kind]] = longer
        else:
            notes.warn(note, "not-understood", f"the line {quoted(line)} is no part of its sum, and was left out.")


def _reads(text: str, names: list[str], decimal_commas: bool) -> bool:
    try:
        _parsed(text, names, decimal_commas)
    except SumError as error:
        return isinstance(error, AmbiguousOr)
    return True


def _looks_like_terms(line: str, names: list[str]) -> bool:
    """Even with a mistake in it, which must then be refused and not left out."""
    if re.fullmatch(r"[-+−–±]?\s*[\d.,]+\s*[*×·]?\s*\S+(\s*[-+−–±].*)?", line) or re.match(r"±|\+/?-", line):
        return True
    opens = re.match(r"(?i)[-+−–]?\s*([\d.,]+\s*[*×·x]?\s*)?([(\[]|[\d.,]+\s*[*×·x]|\S+ or )", line)
    return bool(opens and set(re.findall(r"[^\W\d][\w-]*", line.upper())) & set(names))


def bad_choice(notes: Notes, note: Note, key: str, choices: Collection[str]) -> None:
    near = respellings(note.values[key], choices)
    text = f"{key}={quoted(note.values[key])[1:-1]} must be {either(choices)}."
    notes.error_with_fix(note, text, *({key: word} for word in near))


def unknown_case(notes: Notes, note: Note, key: str, word: str, known: Collection[str]) -> None:
    """Says nothing if the case may be missing only because its own note was wrong."""
    text, parts = note.values[key], word.split("-")
    typed = re.compile(rf"(?i)(?:(?<![\w-])|(?<=\d)|(?<=\dx)|(?<=\W-)|(?<=^-)){_pattern(word)}(?!\w|-[^\W\d])")
    if key == SUMS.get(note.kind) and all(part in known for part in parts):
        hint, meant = " A minus between two cases needs a space on each side.", [" - ".join(parts)]
    else:
        # One that the note names already would count twice, and the case that was meant not at all.
        meant = [near for near in respellings(word, known) if not _names(text, near)]
        hint = did_you_mean(word, meant)
    if hint or not notes.kinds_in_error & {"LOAD", "MOVING"}:
        hint = hint or f" The cases are: {', '.join(known) or 'none'}."
        changes = [{key: near.join(typed.split(text))} for near in meant if typed.search(text)]
        notes.error_with_fix(note, f"there is no case {word}.{hint}", *changes)


def _pattern(name: str) -> str:
    return "[-−–—]".join(map(re.escape, name.split("-")))


def _names(text: str, case: str) -> bool:
    return bool(re.search(rf"(?i)(?:(?<![^\W\d])|(?<=\dx)){_pattern(case)}(?!\w|-[^\W\d])", text))


def names_listed(text: str, known: Collection[str]) -> list[str]:
    """Names between commas. A known name may hold a comma itself."""
    pieces, names = re.split("([,;])", text.upper()), []
    longest = 2 * max((len(re.findall("[,;]", name)) for name in known), default=0) + 1
    start = 0
    while start < len(pieces):
        for size in range(longest, 0, -2):
            name = "".join(pieces[start : start + size]).strip()
            name = name if name in known else name.strip("\"“”'‘’ ")
            if name in known:
                break
        names.append(name)
        start += size + 1
    return [name for name in dict.fromkeys(names) if name] or [text]
