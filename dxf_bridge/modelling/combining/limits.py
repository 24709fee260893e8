"""LIMIT notes: how far a structure may deflect or sway."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal

from analysis import Limit

from ...messages import quoted
from ...notes.kinds import plausible
from ...notes.measure import governing_note
from ...notes.note import Note
from ...units import LENGTH, NONE, BadValue, parse_quantity
from ..source import Source
from .sums import names_listed, unknown_case

_KINDS: dict[str, Literal["deflection", "sway"]] = {"DEFLECTION": "deflection", "SWAY": "sway"}
_LETTERS = {"DEFLECTION": "L", "SWAY": "H"}
_RATIO = re.compile(r"(?i)(L|SPAN|H|HEIGHT)\s*[/⁄÷]\s*(.*)")


def read_limits(source: Source, meanings: Mapping[str, Sequence[str]], has_sls: bool) -> tuple[Limit, ...]:
    """`meanings` has the cases or combinations that each name stands for."""
    notes = source.notes
    competing: dict[tuple[str, frozenset[str]], dict[Note, Limit]] = {}
    for note in notes.of("LIMIT"):
        sizes = {key: _size(source, note, key) for key in _KINDS if key in note.values}
        cases = _judged(source, note, meanings, has_sls)
        for key, size in sizes.items():
            if size and cases is not None:
                competing.setdefault((key, frozenset(cases)), {})[note] = Limit(_KINDS[key], *size, cases)
    return tuple(same[best] for (key, _), same in competing.items() if (best := governing_note(notes, same, key)))


def _judged(source: Source, note: Note, meanings: Mapping[str, Sequence[str]], has_sls: bool) -> tuple[str, ...] | None:
    """No cases means the SLS combinations; None means an error."""
    notes = source.notes
    if "CASE" not in note.values:
        if not has_sls and "COMBO" not in notes.kinds_in_error:
            text = "there is no SLS combination to judge. Add a COMBO with STATE=SLS, or name the cases with CASE=."
            notes.error(note, text)
        return () if has_sls else None
    names = names_listed(note.values["CASE"], meanings)
    unknown = [name for name in names if name not in meanings]
    for name in unknown if "COMBO" not in notes.kinds_in_error else ():
        unknown_case(notes, note, "CASE", name, meanings)
    return None if unknown else tuple(dict.fromkeys(case for name in names for case in meanings[name]))


def _size(source: Source, note: Note, key: str) -> tuple[float, float] | None:
    """A ratio and a length, of which one is zero."""
    text, letter = note.values[key], _LETTERS[key]
    said = f"{key}={quoted(text)[1:-1]}"
    ratio = _RATIO.fullmatch(text)
    if fraction := re.fullmatch(r"1\s*[/⁄:]\s*(\d+)", text):
        meant = f"{letter}/{fraction[1]}"
        source.notes.error_with_fix(
            note, f"{said} could be a ratio or a length; a length needs its unit here.", {key: meant}
        )
        return None
    if ratio and (ratio[1][0].upper() == "H") != (key == "SWAY"):
        text = f"{said}: deflection is judged by the span L, and sway by the height H."
        source.notes.error_with_fix(note, text, {key: f"{letter}/{ratio[2]}"})
        return None
    try:
        number = parse_quantity(ratio[2], NONE) if ratio else parse_quantity(text, LENGTH)
        if number.value <= 0:
            raise BadValue("must be more than zero")
        if number.like_thousands and (ratio or source.measure.decimal_commas):
            raise BadValue("could mean thousands", (ratio[2] if ratio else text).replace(".", ""))
    except BadValue as error:
        corrected = [f"{letter}/{each}" if ratio else each for each in error.instead]
        form = f"A limit is one ratio, {letter}/ and a number, or one length; of two, give the stricter."
        source.notes.error_with_fix(note, f"{said} {error}. {form}", *({key: v} for v in corrected))
        return None
    in_inches = source.measure.units.length == "in" and (number.fraction or (0, 0, 0))[2] <= 16  # 1/32 may be a ratio
    if number.fraction and (ratio or not plausible("LIMIT", key).fractions.allows(number, in_inches)):
        source.notes.error(note, f"{said} could be a ratio, a length or two limits. Give one, without a fraction.")
        return None
    if ratio:
        note.numbers[key] = number
        note.values[key] = f"{letter}/{number.value:.12g}"
        return number.value, 0.0
    if number.size is not None and not source.measure.units.length:
        text = f"{said} has a unit, but nothing says what one drawing unit is. Add UNITS LENGTH=."
        source.notes.units_error(note, text)
        return None
    note.numbers[key] = number
    return 0.0, source.measure.convert(number)
