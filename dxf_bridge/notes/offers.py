"""The one gate for lines that a message offers. People paste them, so a line must keep all that its note said."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from .kinds import LISTS, NAMES, RANGES, SUMS, WHERE
from .note import Note

Line = Sequence[tuple[str, str]]  # keys and their values
_TOKEN = re.compile(r"[^\W\d_]+\d*|\d*(?:[.,]\d+)+|\d+")
_JOINERS = re.compile(r"\.{2,}|(?<=[\dMN\s])TO(?=\s*-?\d)|(?<=[\d)\]])\s*X(?=[^\W\d])")  # 0..9, 0 to 9, 1.5xW
_MINUS = re.compile(r"(?<!\w)[-−–]|[-−–](?![^\W\d])")
_RATIO = re.compile(r"^(1|L|H|SPAN|HEIGHT)\s*[/⁄÷:]")
_OPPOSITES = ("XYZ", "LR", "ABC")  # WINDX is no slip for WINDY
_NARROWING = ("CASE", *WHERE)  # with one of these added, a note means less than it did


def write_instead(note: Note, *changes: Mapping[str, str | None]) -> str:
    """The note with each set of changes, as a sentence; or nothing."""
    lines = [[(key, value) for key, value in {**note.values, **each}.items() if value is not None] for each in changes]
    return offer(note.kind, list(note.values.items()), *lines)


def offer(kind: str, said: Line, *lines: Line) -> str:
    """All the lines or none, since a part of a choice would pass for the answer."""
    if not lines or not all(keeps(said, line) for line in lines):
        return ""
    return " Write " + " or ".join(f'"{as_typed(kind, line)}"' for line in lines) + "."


def as_typed(kind: str, line: Line) -> str:
    """With quotes round any name that would not be read back whole."""
    words = [kind]
    for key, value in line:
        is_name = kind == "TITLE" or (key.upper() in NAMES and key.upper() != SUMS.get(kind))
        if is_name and re.search(r"=|\s#|: ", value):
            value = f"“{value}”" if "'" in value else f"'{value}'"
        words.append(f"{key}={value}")
    return " ".join(words)


def keeps(said: Line, line: Line) -> bool:
    """Every key, word, sign and number is still there, at most spelt better, and no value has a new number."""
    left = {key.upper(): value.upper() for key, value in line}
    if len(left) < len(line):
        return False
    for theirs, value in said:
        key = theirs.upper() if theirs.upper() in left else next(iter(respellings(theirs, left)), "")
        if not key or not _keeps_value(key, value.upper(), left.pop(key)):
            return False
    return not left.keys() & set(_NARROWING)


def _keeps_value(key: str, said: str, offered: str) -> bool:
    if key in ("DEFLECTION", "SWAY"):
        said, offered = _RATIO.sub("", said), _RATIO.sub("", offered)
    # Axles act downwards whatever their sign, and in a range a dash may stand for "to".
    if key not in (*LISTS, *RANGES) and len(_MINUS.findall(offered)) < len(_MINUS.findall(said)):
        return False
    (words, numbers), (new_words, new_numbers) = _tokens(said), _tokens(offered)
    lost, gained = words - new_words, new_words - words
    if lost.keys() & {"TON", "TONS"} and len(numbers) == len(new_numbers) == 1:  # a US ton is two kips
        scale = 2 if "KIP" in gained else 1
        return any(scale * value in _readings(new_numbers[0]) for value in _readings(numbers[0]))
    if lost.total() > gained.total() or not all(respellings(word, gained) for word in lost):
        return False
    if len(numbers) != len(new_numbers):  # 80,40 may be two numbers
        return ",".join(numbers) == ",".join(new_numbers)
    return all(old == new or _readings(old) & _readings(new) for old, new in zip(numbers, new_numbers, strict=True))


def _tokens(value: str) -> tuple[Counter[str], list[str]]:
    """Its words, and its numbers in order."""
    tokens = _TOKEN.findall(_JOINERS.sub(" ", value))
    return Counter(each for each in tokens if each[0].isalpha()), [each for each in tokens if not each[0].isalpha()]


def _readings(number: str) -> set[float]:
    """1,500 is 1.5 or 1500."""
    spellings = [number.replace(",", ".")]
    if re.fullmatch(r"\d+([.,]\d{3})+", number):
        spellings.append(re.sub("[.,]", "", number))
    return {float(each) for each in spellings if re.fullmatch(r"\d*\.?\d+", each)}


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    near = respellings(word, choices)
    return f" Did you mean {' or '.join(near)}?" if near else ""


def respellings(typed: str, choices: Iterable[str]) -> list[str]:
    """The choices that it is a slip for, or short for, word by word. BOLTS is not LTB, nor is WIND-2 WIND-1."""
    words = _words(typed)
    return [
        choice
        for choice in sorted(choices)
        if len(meant := _words(choice)) == len(words) > 0
        and all(
            a == b or is_slip(a, b) or (len(a) > 2 and a.isalpha() and b.startswith(a))
            for a, b in zip(words, meant, strict=True)
        )
    ]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.upper())


def is_slip(typed: str, meant: str) -> bool:
    """Two letters swapped; or, after the first, one added, left out or wrong. Short words have no letter to spare."""
    if not (typed + meant).isalpha():
        return False
    start = _shared(typed, meant)
    end = _shared(typed[start:][::-1], meant[start:][::-1])
    wrong, right = typed[start : len(typed) - end], meant[start : len(meant) - end]
    if 1 < len(wrong) <= 3 and wrong == right[::-1]:
        return len(meant) > 2 or bool(set(meant) & set("XYZ"))  # YF is FY, but LS is not SL
    if not start or len(wrong) > 1 or len(right) > 1:
        return False
    if wrong and right:
        return len(meant) > 3 and not any(wrong in letters and right in letters for letters in _OPPOSITES)
    return max(len(typed), len(meant)) > 2


def _shared(first: str, second: str) -> int:
    """How many letters both start with."""
    return next(
        (k for k, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), min(len(first), len(second))
    )
