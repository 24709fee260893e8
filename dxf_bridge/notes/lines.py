"""Cuts a typed line into its kind and its pairs, and turns what offices type into the plain grammar.

Names are free text, but a comment or a key never slides into one.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from analysis.model.units import METRES, NEWTONS

from ..messages import quoted
from ..units import INERTIA, BadValue, parse_quantity, unit_name
from .grammar import Pairs, can_take, key_of, kind_of_word
from .kinds import CHOICES, DIMENSIONS, KEYS, LOAD_VALUES, NAMES, OTHER_SPELLINGS, SPREAD_KEYS
from .offers import is_slip, respellings
from .spacing import ON_CENTRES, spacing_as_a_key
from .strays import keys_in_names, unknown_keys
from .vocabulary import Vocabulary

_KEY = re.compile(r"(?<![^\s=,;])([^\s=,;]+)\s*=")
_COLON = re.compile(r"(?<![^\s,;])([^\s=,;:]+)\s*:")
_QUOTED = re.compile(r"""(?:^|(?<=[=:]))\s*(?:["“„][^"“”]*["”“]|['‘][^'‘’]*['’])(?=[\s,;]|$)""")
_COMMENT = re.compile(r"\s(#+)(\s+(?![\s/])|(?=[^\W\d_]{2})|$)")
_NUMBERING = re.compile(r"\d+[^\W\d_]?(?![\w.])\s*")
BARE_WORDS = {
    "SELFWEIGHT": ("1", re.compile(r"(?i)(?:^|[\s,;]+)SELF[- ]?WEIGHT$")),
    "PROJECTED": ("YES", re.compile(r"(?i)(?:^|[\s,;]+)(?:PROJECTED|ON PLAN)$")),
}


@dataclass
class NoteLine:
    kind: str | None
    rest: str  # what stands between the kind and the first key; with no kind, all before the first key
    pairs: Pairs
    warnings: list[str] = field(default_factory=list)  # of what was left as part of a name


def leading_kind(text: str, vocabulary: Vocabulary) -> tuple[str | None, str]:
    """The kind that a line starts with, and the rest of it."""
    first_key = _KEY.search(text)
    words = list(re.finditer(r"[^\s:,;]+", text[: first_key.start()] if first_key else text))[:4]
    for word in reversed(words):
        head = text[: word.end()]
        if kind := kind_of_word(head, vocabulary) or ("PIN" if head.upper() in ("PINNED", "PINNED SUPPORT") else None):
            rest = text[word.end() :].lstrip(" :,;")
            is_a_key = kind == "CASE" and text[word.end() :].lstrip().startswith(":") and not starts_with_key(rest)
            return (None, text) if is_a_key else (kind, rest)
    return None, text


def starts_with_key(text: str) -> bool:
    return bool(_KEY.match(text))


def split_line(text: str, default_kind: str | None, vocabulary: Vocabulary) -> NoteLine:
    """A line that starts with a key is of `default_kind`."""
    named, text = leading_kind(text, vocabulary)
    kind = named or default_kind
    text = without_comment(text, kind, vocabulary)
    hidden = _quotes_hidden(text)
    keys = list(_KEY.finditer(hidden))
    if kind == "TITLE":
        keys = _title_keys(keys, vocabulary)
    warnings: list[str] = []
    if kind:
        keys = _with_colon_keys(kind, text, keys, vocabulary, warnings)
    ends = [*(key.start() for key in keys), len(text)]
    pairs = [(key[1], _trimmed(text[key.end() : end])) for key, end in zip(keys, ends[1:], strict=True)]
    warnings += unknown_keys(kind, pairs, any(key[0].endswith(":") for key in keys), vocabulary) if kind else []
    rest = text[: ends[0]].strip().rstrip(":,;").strip()
    return NoteLine(kind if named or not rest else None, rest, pairs, warnings)


def without_comment(text: str, kind: str | None, vocabulary: Vocabulary, key: str = "") -> str:
    """`key` is that of a value which stands alone, as in a block's attribute."""
    if kind == "TITLE" or "#" not in text:
        return text
    if text.startswith("# ") and not key:
        return ""
    hidden = _quotes_hidden(text)
    for found in _COMMENT.finditer(hidden):
        keys = [key, *_KEY.findall(hidden[: found.start()])]
        in_name = not keys[-1] or (key_of(kind, keys[-1], vocabulary) if kind else keys[-1].upper()) in NAMES
        in_name |= kind == "COMBO"
        if not found[2] and found.end() == len(text):
            if in_name or not text[: found.start()][-1:].isdigit():
                return text[: found.start()].rstrip()  # after a number, it could be pounds
        elif not in_name or (found[2] and not _numbers_a_name(hidden[found.end() :], kind, vocabulary)):
            return text[: found.start()].rstrip()
    return text


def unquoted(value: str) -> str:
    return value[1:-1] if _QUOTED.fullmatch(value) or (len(value) > 1 and value[0] == value[-1] == '"') else value


def _trimmed(value: str) -> str:
    return value.strip().rstrip(",;").strip()


def _quotes_hidden(text: str) -> str:
    """As long as the text, with nothing in quotes that could pass for a key or a comment."""
    return _QUOTED.sub(lambda found: re.sub(r"[=:#]", "_", found[0]), text)


def _numbers_a_name(after: str, kind: str | None, vocabulary: Vocabulary) -> bool:
    """WIND # 2, with nothing after the number but more of the note."""
    if not (number := _NUMBERING.match(after)):
        return False
    rest = after[number.end() :]
    goes_on = re.match(r"(?i)$|[-+−±,;()#]|(or|on plan|projected|selfweight)\b|\w+\s*:", rest)
    later_keys = {key_of(kind, key, vocabulary) for key in _KEY.findall(rest)} if kind else set()
    return bool(goes_on or starts_with_key(rest) or later_keys & set(KEYS[kind or "ALIAS"]))


def _title_keys(keys: list[re.Match[str]], vocabulary: Vocabulary) -> list[re.Match[str]]:
    """Any other = is part of the title, unless its word looks like a mistyped key."""
    return [
        key
        for index, key in enumerate(keys)
        if not index
        or key_of("TITLE", key[1], vocabulary) in KEYS["TITLE"]
        or any(len(key[1]) > 2 and is_slip(key[1].upper(), ours) for ours in KEYS["TITLE"])
    ]


def _with_colon_keys(
    kind: str, text: str, keys: list[re.Match[str]], vocabulary: Vocabulary, warnings: list[str]
) -> list[re.Match[str]]:
    """From the right, since a value runs up to the next key."""
    keys, given = list(keys), {key_of(kind, key[1], vocabulary) for key in keys}
    for found in reversed(list(_COLON.finditer(_quotes_hidden(text)))):
        key = key_of(kind, found[1], vocabulary)
        key = OTHER_SPELLINGS.get(kind, {}).get(key, key)
        before = text[: found.start()].rstrip()
        starts_a_value = before.endswith("=") or (
            before.endswith(":") and key_of(kind, before[:-1].rpartition(" ")[2], vocabulary) in KEYS[kind]
        )
        if key not in KEYS[kind] or key in given or starts_a_value:
            continue
        end = min((each.start() for each in keys if each.start() >= found.end()), default=len(text))
        value = _trimmed(text[found.end() : end])
        if can_take(kind, key, unquoted(without_bare_words(kind, value)), vocabulary):
            keys.append(found)
        elif (kind, key) in CHOICES or (key in DIMENSIONS and re.match(r"[-+−]?[.\d]", value)):
            warnings.append(f"{key} cannot be {quoted(value)}, so that was read as part of the value before it.")
    return sorted(keys, key=lambda key: key.start())


def without_bare_words(kind: str, value: str) -> str:
    for pattern in (*(pattern for _, pattern in BARE_WORDS.values()), ON_CENTRES) if kind == "LOAD" else ():
        value = pattern.sub("", value)
    return value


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
    elif line.kind == "UNITS":
        _unit_words(line)
    elif line.kind == "TITLE":
        _unknown_first_key(line, vocabulary)
    elif line.kind == "COMBO":
        _named_sum(line, vocabulary)
    if line.kind in ("LOAD", "BRACED"):
        line.rest, line.pairs = spacing_as_a_key(line.kind, line.rest, line.pairs, line.warnings, vocabulary)
    if line.kind in ("MARK", "COMBO", "CASE") and line.rest and line.pairs and "NAME" not in _keys(line, vocabulary):
        line.pairs, line.rest = [("NAME", line.rest), *line.pairs], ""
    line.warnings += keys_in_names(line.kind or "", line.pairs, vocabulary)
    line.pairs = [(key, unquoted(value)) for key, value in line.pairs]
    return line


def _keys(line: NoteLine, vocabulary: Vocabulary) -> set[str]:
    return {key_of(line.kind or "", key, vocabulary) for key, _ in line.pairs}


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
    """SELFWEIGHT, PROJECTED and ON PLAN may follow the kind or any value."""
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


def _unknown_first_key(line: NoteLine, vocabulary: Vocabulary) -> None:
    """TITLE DESCRIPTION=Roof has no value before it to be kept in, so it is the title, if there is no other."""
    if line.pairs and "TITLE" not in _keys(line, vocabulary):
        theirs, text = line.pairs[0][0], "=".join(line.pairs[0])
        if not respellings(key_of("TITLE", theirs, vocabulary), KEYS["TITLE"]):
            line.pairs[0] = ("TITLE", text)
            line.warnings.append(f"TITLE has no key {quoted(theirs)}, so TITLE was read as {quoted(text)}.")


def _named_sum(line: NoteLine, vocabulary: Vocabulary) -> None:
    """COMBO ULS1 = 1.35 DEAD"""
    if line.pairs and not _keys(line, vocabulary) & {"NAME", "SUM"}:
        name, terms = line.pairs[0]
        if key_of("COMBO", name, vocabulary) not in KEYS["COMBO"]:
            line.pairs[:1], line.rest = [("NAME", f"{line.rest} {name}".strip()), ("SUM", terms)], ""
