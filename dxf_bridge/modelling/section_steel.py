"""A section's steel. The most specific statement of it wins as a whole, and a disagreement is told.

A grade is stated by GRADE, in a NAME or a CHOOSE, or in the layer's name; strengths by FY and FU.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.sections import Shape, find_shape, grade_name, strengths
from analysis.sections.grades import grades_among_words, greatest_strengths, steel_constants

from .. import units
from ..notes.kinds import STRENGTHS
from ..notes.note import Note
from ..notes.values import candidates
from .section_priority import GoverningNotes, Priority, priority
from .source import Source

LAYERS_NAME: Priority = (0, math.inf, False)  # over every default, and under the layer's own notes
# A strength is still that of a grade between these shares of the table's. Product standards are a little under it;
# beyond the table's thicknesses they fall further. Above it, fy has only rounding, but fu has a range.
LEAST, LEAST_UNTABULATED, MOST = 0.9, 0.75, {"FY": 1.02, "FU": 1.13}


class StatedGrade(NamedTuple):
    grade: str
    priority: Priority
    note: Note | None  # None for the layer's name
    key: str = ""
    is_a_word: bool = False  # of a name that is free text, so it might be something else

    def __str__(self) -> str:
        return f"{self.grade} in {f'{self.key} of {self.note}' if self.note else 'its name'}"


class Steel(NamedTuple):
    grade: str
    values: dict[str, float]  # what the grade gives, by the keys of PROPERTIES
    overruled: list[str]  # the keys whose notes speak of another steel


def steel_of(
    source: Source, layer: str, governing: GoverningNotes, applying: Sequence[Note], shape: Shape | None
) -> Steel:
    """`applying` are all the notes that reach the section, governing or not. The shape is in metres."""
    stated = _winning_grade(source, layer, governing, applying)
    grade, here = stated.grade if stated else "", source.measure.units
    given = {key: source.measure.value(governing[key], key) for key in STRENGTHS if key in governing}
    ranks = {key: priority(governing[key], layer) for key in given}
    overruled = []
    wider = governing["FU"] if len(given) == 2 and ranks["FU"] < ranks["FY"] else None
    if wider and "FY" in wider.values and given["FY"] < LEAST * source.measure.value(wider, "FY"):
        overruled.append("FU")  # it is that of a stronger steel
    if not (stated and here.length and here.force and (greatest := greatest_strengths(grade))):
        return Steel(grade, {}, overruled)
    pascals, tabulated = here.size(units.PRESSURE), strengths(grade, shape)
    for key, usual, top in zip(STRENGTHS, tabulated or greatest, greatest, strict=True):
        if key not in given or key in overruled:
            continue
        note, value = governing[key], given[key] * pascals
        is_low = value < (LEAST if tabulated else LEAST_UNTABULATED) * usual
        own = [each.grade for each in _grades_in(note, layer)]
        if ranks[key] < stated.priority and not any(_agree(grade, other) for other in own):
            # A wider note's strength stays only as a cautious value for this very grade.
            if own or is_low or value > MOST["FY"] * usual or (overruled and ranks[key] <= ranks["FY"]):
                overruled.append(key)
                if stated.is_a_word and not own and key == "FY":
                    _tell(source, note, f"layer {layer} has {stated}, which was used in place of FY.")
        elif is_low and key == "FY" and ranks[key] > stated.priority and not stated.is_a_word:
            return Steel("", {}, ["FU"] if "FU" in ranks and ranks["FU"] < ranks["FY"] else [])  # another steel
        elif (value > MOST[key] * top or (is_low and key == "FY")) and 0.1 < value / top < 10:  # else a wrong unit
            text = f"{key}={note.values[key]} is {value / usual:.0%} of that of {grade}, on layer {layer}."
            _tell(source, note, f"{text} The given value was used. Correct it, or give the GRADE that has it.")
    return Steel(
        grade, {key: value / pascals for key, value in zip(STRENGTHS, tabulated or (), strict=False)}, overruled
    )


def constants_of(source: Source, layer: str, grade: str, governing: GoverningNotes) -> dict[str, float]:
    """E and DENSITY for a section that is in no catalogue. None where its own E says that it is not steel."""
    here = source.measure.units
    if not (here.length and here.force and (constants := steel_constants(grade))):
        return {}
    modulus, unit_weight = constants[0] / here.size(units.PRESSURE), constants[1] / here.size(units.PER_VOLUME)
    if (note := governing.get("E")) and abs((share := source.measure.value(note, "E") / modulus) - 1) > 0.1:
        if "GRADE" in governing and priority(governing["GRADE"], layer) > priority(note, layer):
            text = f"E={note.values['E']} is {share:.0%} of that of {grade}, on layer {layer}."
            _tell(source, note, f"{text} The given value was used.")
        return {}
    return {"E": modulus, "DENSITY": unit_weight}


def _winning_grade(
    source: Source, layer: str, governing: GoverningNotes, applying: Sequence[Note]
) -> StatedGrade | None:
    """Of two that are equally specific, the weaker."""
    keys = ("GRADE", "CHOOSE" if "CHOOSE" in governing else "NAME")
    stated = [each for key in keys if key in governing for each in _grades_in(governing[key], layer, [key])]
    stated += [StatedGrade(grade, LAYERS_NAME, None, is_a_word=True) for grade in grades_among_words(layer)]
    if not stated:
        if (strength := governing.get("FY")) is not None:
            _tell_of_lost_grades(source, layer, strength, applying)
        return None
    highest = max(each.priority for each in stated)
    best, *rivals = (each for each in stated if each.priority == highest)
    for rival in rivals:
        if not _agree(best.grade, rival.grade):
            best = min(best, rival, key=lambda each: greatest_strengths(each.grade) or (0, 0))
    # A name that gave way to another shape took its grade with it, which matters if a wider note's grade steps in.
    lost = [
        each for note in applying for each in _grades_in(note, layer, ("NAME", "CHOOSE")) if each.priority > highest
    ]
    for other in (each for each in stated + lost if not _agree(best.grade, each.grade)):
        in_doubt = best.is_a_word or (other.is_a_word and other.priority[0] + 1 >= highest[0])
        if other.priority >= highest or in_doubt:
            text = f"Layer {layer} has two grades: {best}, and {other}. {best.grade} was used. Give it one GRADE."
            note = best.note or other.note
            source.log.warn("section-differs", text, note.at if note else None, [note.handle] if note else [])
    return best


def _tell_of_lost_grades(source: Source, layer: str, strength: Note, applying: Sequence[Note]) -> None:
    """A name that gave way to another shape took its grade with it, and a wider note's FY has stepped in."""
    for lost in (each for note in applying for each in _grades_in(note, layer, ("NAME", "CHOOSE"))):
        if lost.priority > priority(strength, layer):
            text = (
                f"FY={strength.values['FY']} was used on layer {layer}, where another shape replaces that with {lost}."
            )
            _tell(source, strength, f"{text} Give the new shape its GRADE.")


def _grades_in(note: Note, layer: str, keys: Sequence[str] = ("GRADE", "NAME", "CHOOSE")) -> Iterator[StatedGrade]:
    for key in (key for key in keys if key in note.values):
        text, is_a_word = note.values[key], False
        if key == "GRADE":
            grades = [text]
        elif key == "CHOOSE":
            among = candidates(text)
            grades = [among.grade, *(found[1] for name in among.among if (found := find_shape(name)))]
        elif found := find_shape(text):
            grades = [found[1]]
        else:
            grades, is_a_word = grades_among_words(text), True
        for grade in dict.fromkeys(grade_name(grade) or grade for grade in grades if grade):
            yield StatedGrade(grade, priority(note, layer), note, key, is_a_word)


def _agree(one: str, other: str) -> bool:
    """As S355 and S355J2H do, or A500 and A500 C."""
    return one.startswith(other) or other.startswith(one) or greatest_strengths(one) == greatest_strengths(other)


def _tell(source: Source, note: Note, text: str) -> None:
    source.notes.warn(note, "section-differs", text)
