"""The keys of a note: which it may have, and what values they take."""

import re
from contextlib import suppress

from analysis.model.units import METRES, NEWTONS
from analysis.sections import grade_name

from .. import units
from ..messages import either, quoted
from ..units import BadValue, parse_quantity
from .kinds import (
    BY_WHOLE_NAME,
    CHOICES,
    COUNTS,
    DIMENSIONS,
    FACTORS,
    KEYS,
    LINE_ENDS,
    LINE_LOADS,
    LISTS,
    LOAD_VALUES,
    NOT_NEGATIVE,
    PICKS,
    POSITIVE,
    RANGES,
    REQUIRED,
    ROTATIONAL_SPRINGS,
    SPREAD_KEYS,
    STRENGTHS,
    SUPPORT_KINDS,
    SYNONYMS,
)
from .note import Note
from .offers import did_you_mean, offer, respellings
from .values import CODE_NAMES, candidates, design_code, read_list, read_range
from .vocabulary import Vocabulary

Pairs = list[tuple[str, str]]


def kind_of_word(word: str, vocabulary: Vocabulary) -> str | None:
    words = vocabulary.words(word)
    if words == ["MOVING", "LOAD"]:
        words.pop()
    if len(words) == 2 and "SUPPORT" in words and set(words) <= set(SUPPORT_KINDS):
        words.remove("SUPPORT")
    return words[0] if len(words) == 1 and words[0] in KEYS and re.fullmatch(r"[\w -]+", word) else None


def kind_of_name(name: str, vocabulary: Vocabulary) -> str | None:
    """Of a block or a layer. The order of KEYS lets PIN win over SUPPORT, and LOAD over JOINT."""
    meanings = vocabulary.meanings(name).difference(BY_WHOLE_NAME)
    if "MEMBERS" in vocabulary.words(name):
        meanings = meanings - {"MEMBER"}
    return next((kind for kind in KEYS if kind in meanings or (kind == "LOAD" and "LOADING" in meanings)), None)


def kind_of_block(name: str, vocabulary: Vocabulary) -> str | None:
    return vocabulary.ours(name) if vocabulary.ours(name) in BY_WHOLE_NAME else kind_of_name(name, vocabulary)


def fill(note: Note, pairs: Pairs, vocabulary: Vocabulary) -> list[str]:
    """Checks the pairs and puts them in the note. Returns what is wrong."""
    errors = []
    for index, (theirs, value) in enumerate(pairs):
        key = theirs.upper() if note.kind == "ALIAS" else key_of(note.kind, theirs, vocabulary)
        if note.kind != "ALIAS" and key not in KEYS[note.kind]:
            errors.append(_unknown_key(note.kind, pairs, index, vocabulary))
        elif key in note.values:
            errors.append(f"{key} is given twice. Start each note with its kind.")
        elif value:
            note.values[key] = value
        elif note.kind != "TITLE":
            errors.append(f"{key}= has no value.")
    all_keys_read = not errors  # if not, what seems to be missing may be only mistyped
    for key, value in note.values.items() if note.kind != "ALIAS" else ():
        try:
            _read_value(note, key, value, vocabulary)
        except BadValue as error:
            # From the pairs, since the note lacks any whose key was not read.
            said = [(key_of(note.kind, theirs, vocabulary), typed) for theirs, typed in pairs if typed]
            lines = ([(k, each if k == key else typed) for k, typed in said] for each in error.instead)
            advice = offer(note.kind, said, *lines)
            errors.append(f"{key}={quoted(value)[1:-1]} {error}.{advice}")
    return errors + _incomplete(note) if all_keys_read else errors


def _unknown_key(kind: str, pairs: Pairs, index: int, vocabulary: Vocabulary) -> str:
    theirs, value = pairs[index]
    text, near = f"{kind} has no key {quoted(theirs)}.", respellings(theirs, KEYS[kind])
    if not near:
        by_axis = [key for key in KEYS[kind] if len(key) == 2 and key[0] == theirs[0].upper() and key[1] in "XYZN"]
        if len(theirs) <= 2 and len(by_axis) > 2:
            return f"{text} Did you mean {either(by_axis)}?"
        return f"{text} Its keys are {', '.join(KEYS[kind])}."
    fits = len(near) == 1 and can_take(kind, near[0], value, vocabulary)
    line = [*pairs[:index], (near[0], value), *pairs[index + 1 :]]
    return text + did_you_mean(theirs, near) + (offer(kind, pairs, line) if fits else "")


def can_take(kind: str, key: str, value: str, vocabulary: Vocabulary) -> bool:
    """Whatever else the note holds."""
    for others in ({}, {"SPACING": "1"}):
        with suppress(BadValue):
            _read_value(Note(kind, others, "text", ""), key, value, vocabulary)
            return bool(value)
    return False


def key_of(kind: str, theirs: str, vocabulary: Vocabulary) -> str:
    """An alias counts where it gives a key of this kind: FORCE=FY is for loads, and leaves UNITS alone."""
    ours = vocabulary.ours(theirs)
    if theirs.upper() in KEYS[kind] and not (theirs.upper() in vocabulary.aliases and ours in KEYS[kind]):
        return theirs.upper()
    return ours


def restrained_dofs(text: str) -> list[int]:
    """FIX=X Y RZ as indices from 0 to 5."""
    letters = re.sub(r"[\s,;+/]", "", text.upper())
    if not re.fullmatch("(R?[XYZ])+", letters):
        raise BadValue("must be made of X, Y, Z, RX, RY and RZ")
    return [("X", "Y", "Z", "RX", "RY", "RZ").index(axis) for axis in re.findall("R?[XYZ]", letters)]


def _read_value(note: Note, key: str, value: str, vocabulary: Vocabulary) -> None:
    if key in RANGES:
        note.ranges[key] = read_range(value)
    elif key in LISTS:
        note.lists[key] = read_list(value, LISTS[key])
        if any(number.value <= 0 for number in note.lists[key]):
            raise BadValue("must be more than zero; the loads act downwards", *[value.replace("-", "")][: "-" in value])
    elif key in DIMENSIONS or key in STRENGTHS:
        _read_number(note, key, value)
    elif key in COUNTS:
        note.values[key] = str(_whole_number(value, *COUNTS[key]))
    elif (note.kind, key) == ("DESIGN", "CODE"):
        note.values[key] = design_code(value)
    elif key == "CHOOSE":
        candidates(value)
    elif key == "GRADE":
        if not (grade := grade_name(value)):
            raise BadValue("is no steel grade that is known, such as S355, A992 or A500 C; give FY= and FU= instead")
        note.values[key] = grade
    elif choices := CHOICES.get((note.kind, key)):
        word = vocabulary.ours(value)
        note.values[key] = word = SYNONYMS.get(word, word)
        if word not in choices:
            raise BadValue(f"must be {either(choices)}")
    elif note.kind == "UNITS":
        table = METRES if key == "LENGTH" else NEWTONS
        if not (name := units.unit_name(value, table)):
            raise BadValue(f"must be one of {', '.join(table)}")
        note.values[key] = name
    elif key == "FIX":
        restrained_dofs(value)
    elif key == "AT":
        if len(parts := value.strip("()").split(",")) not in (2, 3):
            raise BadValue("must be x,y or x,y,z, with decimal points")
        note.written_at = [parse_quantity(part, units.LENGTH) for part in parts]


def _whole_number(value: str, least: int, most: int) -> int:
    if (whole := re.fullmatch(r"\+?([0-9]{1,9})([.,]0{1,2})?", value)) and least <= int(whole[1]) <= most:
        return int(whole[1])
    raise BadValue(
        f"must be {least} or {most}" if most - least == 1 else f"must be a whole number from {least} to {most}"
    )


def _read_number(note: Note, key: str, value: str) -> None:
    is_strength = note.kind == "SECTION" and key in STRENGTHS
    spaced = key in (*LINE_LOADS, *LINE_ENDS) and "SPACING" in note.values
    if key in ROTATIONAL_SPRINGS:
        value = re.sub(r"(?i)\s*(/|per)\s*rad(ian)?$", "", value)
        if re.search("(?i)deg|°", value):
            raise BadValue("must be a moment per radian")
    note.numbers[key] = number = parse_quantity(value, units.PRESSURE if spaced or is_strength else DIMENSIONS[key])
    if (key in POSITIVE or is_strength) and number.value <= 0:
        raise BadValue("must be more than zero")
    if key in FACTORS and not FACTORS[key][0] <= number.value <= FACTORS[key][1]:
        share = "; it is the share of the area that is left" if key == "NET" else ""
        raise BadValue(f"must be from {FACTORS[key][0]} to {FACTORS[key][1]}{share}")
    if key in NOT_NEGATIVE and number.value < 0:
        reasons = {"SELFWEIGHT": "; 1 already acts downwards", "LANE": "; it already acts downwards"}
        raise BadValue("cannot be negative" + reasons.get(key, ""))
    if key == "DENSITY" and number.size is None:
        raise BadValue(
            "needs its unit, as in 7850 kg/m3, since it may be a mass or a weight", f"{value} kg/m3", f"{value} kN/m3"
        )


def _incomplete(note: Note) -> list[str]:
    spread = note.has((*LINE_LOADS, *LINE_ENDS))
    kind, projected = note.kind, note.values.get("PROJECTED") == "YES"

    def has(*keys: str) -> bool:
        return note.has(keys)

    # What is said, and when.
    rules = {
        **{f"{kind} needs {key}=.": not has(key) for key in REQUIRED.get(kind, ())},
        f"{kind} has no KEY=value.": kind in ("UNITS", "SECTION", "ALIAS") and not note.values,
        "The load has no value, such as FY=-10.": kind == "LOAD" and not has(*LOAD_VALUES),
        "Give AT= or LAYER=, not both.": has("AT") and has("LAYER") and kind != "RELEASE",
        **{f"COMBO needs {key}=.": kind == "COMBO" and not has(key, "CODE") for key in ("NAME", "SUM")},
        "LIMIT needs DEFLECTION=L/250 or SWAY=H/300.": kind == "LIMIT" and not has("DEFLECTION", "SWAY"),
        "SOLVE needs ORDER=2, BUCKLING=3 or MODES=3.": kind == "SOLVE" and not note.values,
        f"DESIGN needs CODE={CODE_NAMES}.": kind == "DESIGN" and not note.values,
        "MOVING needs LAYER=, for its path.": kind == "MOVING" and not has("LAYER", *PICKS),
        "MOVING needs AXLES=80, 40 kN or LANE=5 kN/m.": kind == "MOVING" and not has("AXLES", "LANE"),
        "JOINT takes NAME= or LAYER=, not both.": kind == "JOINT" and has("LAYER") and has("NAME"),
        "ONTO goes with a line load or a pressure.": kind == "LOAD" and has("ONTO") and not has(*SPREAD_KEYS),
        "A normal load acts on the true length or area, so it is not PROJECTED.": projected and has("WN", "WN2", "PN"),
        "SELFWEIGHT acts on everything, so it picks nothing.": has("SELFWEIGHT") and has(*PICKS),
        "SPACING, FROM and TO go with WX, WY or WZ.": kind == "LOAD" and has("SPACING", "FROM", "TO") and not spread,
        "PROJECTED goes with a line load or a pressure.": projected and not has(*SPREAD_KEYS),
        "SELFWEIGHT acts on everything, so it takes no LAYER=.": has("SELFWEIGHT") and has("LAYER"),
        "ANGLE turns a ROLLER only.": kind == "SUPPORT" and has("ANGLE") and note.values.get("TYPE") != "ROLLER",
    }
    return [text for text, broken in rules.items() if broken]
