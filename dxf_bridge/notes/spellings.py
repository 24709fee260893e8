"""Turns what offices type into the plain grammar: bare words, other names for keys, and short forms."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from analysis.model.units import METRES, NEWTONS

from ..messages import quoted
from ..units import INERTIA, BadValue, parse_quantity, unit_name
from .grammar import Pairs, can_take, key_of
from .kinds import KEYS, LOAD_VALUES, NAMES, OTHER_SPELLINGS, SPREAD_KEYS
from .lines import BARE_WORDS, ON_CENTRES, NoteLine, unquoted
from .vocabulary import Vocabulary


class Ambiguous(ValueError):
    """Says what could be meant, as a sentence."""


def normalised(line: NoteLine, vocabulary: Vocabulary) -> NoteLine:
    """Raises `Ambiguous`."""
    line = replace(line, pairs=list(line.pairs), warnings=list(line.warnings))
    if line.kind == "SECTION":
        _check_ix(line, vocabulary)
    if line.kind in OTHER_SPELLINGS:
        others = OTHER_SPELLINGS[line.kind]
        line.pairs = [(others.get(vocabulary.ours(key), key), value) for key, value in line.pairs]
    if line.kind == "LOAD":
        _load_words(line, vocabulary)
    elif line.kind == "BRACED":
        line.pairs = [
            (key, ON_CENTRES.sub("", value) if vocabulary.ours(key) == "SPACING" else value)
            for key, value in line.pairs
        ]
    elif line.kind == "UNITS":
        _unit_words(line)
    elif line.kind == "COMBO":
        _named_sum(line, vocabulary)
    if line.kind in ("MARK", "COMBO", "CASE") and line.rest and line.pairs and "NAME" not in _keys(line, vocabulary):
        line.pairs, line.rest = [("NAME", line.rest), *line.pairs], ""
    line.warnings += _keys_in_names(line, vocabulary)
    line.pairs = [(key, unquoted(value)) for key, value in line.pairs]
    return line


def _keys(line: NoteLine, vocabulary: Vocabulary) -> set[str]:
    return {key_of(line.kind or "", key, vocabulary) for key, _ in line.pairs}


def _keys_in_names(line: NoteLine, vocabulary: Vocabulary) -> Iterator[str]:
    """CASE=LIVE SPACING 6m. It stays a name, since it could be one. A name that must match one is refused later."""
    kind, given = line.kind or "", _keys(line, vocabulary)
    for theirs, name in line.pairs:
        if key_of(kind, theirs, vocabulary) not in ("CASE", "NAME", "GROUP") or unquoted(name) != name:
            continue
        for word in re.finditer(r"(?<=\s)(\S+)\s+(?=(\S.*))", name):
            key, value = key_of(kind, word[1], vocabulary), word[2]
            key = OTHER_SPELLINGS.get(kind, {}).get(key, key)
            if key in KEYS.get(kind, ()) and key not in given and _is_value_of(kind, key, value, vocabulary):
                yield (
                    f"{quoted(name)} was read as a name. If {word[1]} is a key, write {key}={value}; "
                    "if not, put the name in quotes."
                )
                break


def _is_value_of(kind: str, key: str, value: str, vocabulary: Vocabulary) -> bool:
    """Short keys and plain words stand in many names, as in WIND X 2 and WIND FROM 270. Those need a unit to count."""
    if key in (*NAMES, "JOINT", "MEMBER", "GRADE"):  # a grade is read from a name
        return key == "ONTO"
    needs_unit = len(key) == 1 or key in ("AT", "FROM", "TO", "PART")
    if needs_unit and not re.search(r"\d\s*[a-z'\"]|\.\.|\d,\d", value):
        return False
    return can_take(kind, key, ON_CENTRES.sub("", value), vocabulary)


def _check_ix(line: NoteLine, vocabulary: Vocabulary) -> None:
    """IX is the strong axis in US tables, but the torsion constant in programs that also have IY and IZ."""
    values = {vocabulary.ours(key): value for key, value in line.pairs}
    if "IX" not in values:
        return
    ambiguous = bool({"I", "IZ"} & values.keys())
    with suppress(BadValue, KeyError):
        strong, weak = (parse_quantity(values[key], INERTIA) for key in ("IX", "IY"))
        ambiguous |= strong.value * (strong.size or 1) < weak.value * (weak.size or 1)
    if ambiguous:
        corrected = " ".join(f"{'J' if key == 'IX' else key}={value}" for key, value in values.items())
        raise Ambiguous(
            "IX could be the strong axis or the torsion constant. IZ is the strong axis and IY the weak one; "
            f"if IX is for torsion, write {quoted('SECTION ' + corrected, 200)}."
        )


def _load_words(line: NoteLine, vocabulary: Vocabulary) -> None:
    """SELFWEIGHT, PROJECTED, ON PLAN and O.C. may follow the kind or any value."""
    keys = _keys(line, vocabulary)
    spread = bool(keys & set(SPREAD_KEYS))
    found: Pairs = []

    def stripped(key: str, value: str) -> str:
        for word, (meaning, pattern) in BARE_WORDS.items():
            if not (bare := pattern.search(value)) or (key and not bare.start()):
                continue
            if key in NAMES and (word in keys or (word == "PROJECTED" and not spread)):
                continue
            if key in NAMES and word == "SELFWEIGHT" and keys & set(LOAD_VALUES):
                line.warnings.append(f"{quoted(value)} was read as a name. For self weight, write SELFWEIGHT=1.")
                continue
            found.append((word, meaning))
            return stripped(key, value[: bare.start()])
        if key == "SPACING":
            return ON_CENTRES.sub("", value)
        if key in SPREAD_KEYS and "@" in value and ON_CENTRES.search(value):
            value, _, spacing = ON_CENTRES.sub("", value).partition("@")
            found.append(("SPACING", spacing.strip()))
        return value.strip()

    line.rest = stripped("", line.rest)
    line.pairs = [(key, stripped(key_of("LOAD", key, vocabulary), value)) for key, value in line.pairs] + found


def _unit_words(line: NoteLine) -> None:
    """UNITS KIP-IN, or UNITS m, kN."""
    words = re.findall(r"[^\s,;/-]+", line.rest)
    pairs = [
        (key, word)
        for word in words
        for key, table in (("LENGTH", METRES), ("FORCE", NEWTONS))
        if unit_name(word, table)
    ]
    if len(pairs) == len(words):
        line.pairs, line.rest = pairs + line.pairs, ""


def _named_sum(line: NoteLine, vocabulary: Vocabulary) -> None:
    """COMBO ULS1 = 1.35 DEAD"""
    if line.pairs and not _keys(line, vocabulary) & {"NAME", "SUM"}:
        name, terms = line.pairs[0]
        if key_of("COMBO", name, vocabulary) not in KEYS["COMBO"]:
            line.pairs[:1], line.rest = [("NAME", f"{line.rest} {name}".strip()), ("SUM", terms)], ""
