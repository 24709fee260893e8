"""Warnings of what looks like a key, but was read as part of the free text before it."""

import re
from collections.abc import Iterator

from ..messages import quoted
from .grammar import Pairs, can_take, key_of
from .kinds import KEYS, NAMES, OTHER_SPELLINGS
from .offers import is_slip
from .spacing import ON_CENTRES
from .vocabulary import Vocabulary

_QUOTES = tuple("\"“„'‘")
_PROSE = ("PROJECT", "CLIENT", "TITLE")  # these may well hold "L = 12 m" or "Phase two: roof"
# The first words of a title block's two-word labels, by their last.
_LABELS = {
    "BY": ("DRAWN", "DESIGNED", "PREPARED", "CHECKED", "APPROVED"),
    "NUMBER": ("JOB", "PROJECT", "DRAWING", "DWG", "SHEET"),
    "TITLE": ("JOB", "DRAWING", "DWG", "SHEET"),
    "DATE": ("ISSUE", "REV", "REVISION"),
}


def unknown_keys(kind: str, pairs: Pairs, has_colon_keys: bool, vocabulary: Vocabulary) -> Iterator[str]:
    """REV=B DESCRIPTION=Issued, or CASE=DEAD SPACNG: 6. Outside a TITLE, an unknown key before = is refused."""
    keys = [key_of(kind, theirs, vocabulary) for theirs, _ in pairs]
    for key, (_, value), following in zip(keys, pairs, [*keys[1:], ""], strict=False):
        if value.startswith(_QUOTES) and value[-1] in "\"”“'’":
            continue
        if kind != "TITLE" and key not in ("CASE", "NAME", "GROUP"):
            continue
        is_field = kind == "TITLE" and key not in _PROSE
        strays = [
            word
            for word, sign in re.findall(r"(?<=[\s,;])([^\W\d][^\s=,;:]*)\s*([=:])", value)
            if key_of(kind, word, vocabulary) not in KEYS[kind]
            and (
                is_field
                or (len(word) > 1 and (sign == "=" or has_colon_keys))
                or any(len(word) > 3 and is_slip(word.upper(), ours) for ours in KEYS[kind])
            )
        ]
        last = value.upper().split()[1:][-1:]
        if kind == "TITLE" and last and last[0] in _LABELS.get(following, ()) and (is_field or following == "BY"):
            strays.append(f"{last[0]} {following}")
        if strays:
            yield (
                f"{kind} has no key {quoted(strays[0])}, so {key} was read as {quoted(value)}. "
                "If that is meant, put it in quotes."
            )


def keys_in_names(kind: str, pairs: Pairs, vocabulary: Vocabulary) -> Iterator[str]:
    """CASE=LIVE SPACING 6m. It stays a name, since it could be one. A name that must match one is refused later."""
    given = {key_of(kind, key, vocabulary) for key, _ in pairs}
    for theirs, name in pairs:
        if key_of(kind, theirs, vocabulary) not in ("CASE", "NAME", "GROUP") or name.startswith(_QUOTES):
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
