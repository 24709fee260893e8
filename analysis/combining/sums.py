"""Reads a sum such as 1.2D + 1.6(Lr or S) ± 0.5W. Names may hold anything, so the known ones match first."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..findings import listed
from .expressions import MOST, Expression, Factors, Operation, SumError, TooMany, expand, joined, names_in, numbered

DEEPEST = 30  # brackets within brackets
_DIGITS = r"[-+]?\s*[\d.,]*\d"
_EXPONENT = r"(?:E[-+]?\d+)"
_OR = r"OR(?![^\W\d]|-[^\W\d])"
_TIMES = r"(?:[*×·]|X(?=\s*[\d.,(\[]|\s+[^\s+-]))"
# In 1.35xD the x is a sign, unless it could be part of a name.
_TIGHT_TIMES = re.compile(r"(?i)(?<=[\d)\]])(\s*)X(?=[^\W\d])")
_HOLDS_AN_X = re.compile(r"^X|[\d)\]]\s*X")
# What may follow a name. A hyphen runs on into a longer name, unless a factor follows it.
_AFTER_NAME = rf"\s*$|\s*[+±)\]]|\s*%%P|\s+-|-\s|-[\d.,]+\s*[^\W\d]|\s+{_OR}"
_MORE_AFTER_NAME = r"\s*[*×·]|\s+X\s+[\d.,]|\s*X\s*\d+[.,]\d|-[\d.,]*\s*[(\[*×·]"
_WORD = rf"(?!{_OR})\w[\w-]*?"
_NUMBER = re.compile(rf"({_DIGITS}{_EXPONENT}?)(?=\s*(?:$|[-+±()\[\]]|{_TIMES}|{_OR}))")
_PLUS_OR_MINUS = Operation("or", (1.0, -1.0))
_NO_SUM = "must be factors and cases, as in 1.35 DEAD + 1.5 SNOW"


class UnknownCases(SumError):
    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(dict.fromkeys(names))
        super().__init__(f"names {listed('unknown case', self.names)}")


class AmbiguousOr(SumError):
    """`instead` holds the sum as it would be written for each meaning."""


@dataclass(frozen=True)
class TermPosition:
    """Where one term stands in the text."""

    start: int  # of its sign, if it has one
    body: int  # after its sign
    end: int
    after_or: bool
    bare: bool  # a name with no factor


def expand_sum(name: str, text: str, cases: Iterable[str], most: int = MOST) -> dict[str, Factors]:
    """The combinations that a sum stands for, as `Model.combinations` takes them. Raises `ValueError`."""
    try:
        return numbered(name, expand(parse_sum(text, cases), {}, most))
    except (SumError, TooMany) as error:
        choices = " or ".join(f'"{each}"' for each in getattr(error, "instead", ()))
        raise ValueError(f"combination {name} {error}" + (f"; write {choices}" if choices else "")) from None


def _plain_number(digits: str) -> float:
    try:
        return float("".join(digits.split()))
    except ValueError:
        raise SumError(f"has {digits}, which is not a number") from None


def parse_sum(text: str, names: Iterable[str], number: Callable[[str], float] = _plain_number) -> Expression:
    """`number` reads each factor. Raises `SumError`."""
    reader = _Reader(text.strip(), tuple(names), number)
    term = reader.level(0)
    if reader.at < len(reader.text):
        raise SumError("closes a bracket that is not open" if reader.take(r"[)\]]") else _NO_SUM)
    if reader.unknown:
        raise UnknownCases(reader.unknown)
    if not names_in(term):
        raise SumError(_NO_SUM)
    return term


def _plain(text: str) -> str:
    return re.sub("[−–—]", "-", text.upper())


def _factored(names: str, after: str) -> re.Pattern[str]:
    """A name, with its factor if it needs one. The exponent is lazy: in 1.0E+1L, a case named E comes first."""
    factor = rf"(?:(?P<factor>{_DIGITS}{_EXPONENT}??)\s*(?:[*×·]|X(?=\s))?\s*)??"
    return re.compile(rf"{factor}[\"“'‘]?(?P<name>{names})[\"”'’]?(?={after})")


def _longest_first(names: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"


@lru_cache(maxsize=2)  # sum after sum has the same names
def _known(names: tuple[str, ...]) -> tuple[Mapping[str, list[str]], re.Pattern[str], re.Pattern[str]]:
    """The names by their plain spelling, and the patterns of a case in a sum and in a product."""
    spellings: dict[str, list[str]] = {}
    for name in filter(None, names):
        spellings.setdefault(_plain(name), []).append(name)
    # In 2*D, the 2 is a factor even if a case is named 2.
    lettered = [name for name in spellings if re.search(r"[^\W\d]", name)]
    in_sum = _factored(_longest_first(spellings), _AFTER_NAME)
    return spellings, in_sum, _factored(_longest_first(lettered), _MORE_AFTER_NAME)


class _Reader:
    """Moves through the text once. `at` is how far it has come."""

    def __init__(self, typed: str, names: tuple[str, ...], number: Callable[[str], float]) -> None:
        self.spellings, self.case, self.case_in_product = _known(names)
        if _TIGHT_TIMES.search(typed) and not any(map(_HOLDS_AN_X.search, self.spellings)):
            typed = _TIGHT_TIMES.sub(r"\1*", typed)
        self.text, self.number = _plain(typed), number
        self.typed = typed if len(typed) == len(self.text) else self.text
        self.at = 0
        self.unknown: list[str] = []
        self.unknown_case = _factored(rf"(?!\d){_WORD}(?: {_WORD})*?", f"{_AFTER_NAME}|{_MORE_AFTER_NAME}")

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        while self.text[self.at : self.at + 1].isspace():
            self.at += 1
        if found := re.compile(pattern).match(self.text, self.at):
            self.at = found.end()
        return found

    def level(self, depth: int) -> Expression:
        """All up to a closing bracket or the end: terms that are added, or else alternatives."""
        if depth > DEEPEST:
            raise SumError(f"has brackets more than {DEEPEST} deep")
        items: list[TermPosition] = []
        terms: list[Expression] = []
        while True:
            after_or = bool(items and self.take(_OR))
            self.take("")
            start, sign = self.at, self.sign(leading=after_or or not items)
            if items and not after_or and sign is None:
                break
            self.take("")
            body, term = self.at, self.product(depth)
            end = len(self.text[: self.at].rstrip())
            items.append(TermPosition(start, body, end, after_or, bare=isinstance(term, str)))
            terms.append(term if sign in (None, 1.0) else Operation("*", (sign, term)))
        if readings := bracketings(self.typed, items, outermost=not depth):
            raise AmbiguousOr('does not say how far its "or" reaches', *readings)
        if len({bool(names_in(term)) for term in terms}) > 1:
            raise SumError(_NO_SUM)
        return joined("or" if items[-1].after_or else "+", terms)

    def sign(self, leading: bool) -> Expression | None:
        if leading and self.name_starts(self.at) and not self.case.match(self.text, self.at + 1):
            return None
        if self.take(r"±|%%P|\+\s*/\s*-") or (not self.name_starts(self.at + 1) and self.take(r"\+-")):
            return _PLUS_OR_MINUS
        if found := self.take("[-+]"):
            return -1.0 if found[0] == "-" else 1.0
        return None

    def name_starts(self, at: int) -> bool:
        """With a sign of its own, as in -X."""
        found = self.case.match(self.text, at)
        return found is not None and not found["factor"] and self.text[at] in "+-±"

    def product(self, depth: int) -> Expression:
        """Factors, and at most one case or bracket of cases."""
        parts = [self.part(depth)]
        while self.take(_TIMES) or (not names_in(parts[-1]) and not self.take(rf"(?=$|[-+±)\]]|%%P|{_OR})")):
            parts.append(self.part(depth))
        if sum(bool(names_in(part)) for part in parts) > 1:
            raise SumError("multiplies one case by another")
        return joined("*", parts)

    def part(self, depth: int) -> Expression:
        if found := self.take(self.case) or self.take(self.case_in_product):
            typed, spellings = self.typed[slice(*found.span("name"))], self.spellings[found["name"]]
            return self.with_factor(found, typed if typed in spellings else spellings[0])
        if found := self.take(_NUMBER):
            return self.number(found[1])
        if found := self.take(r"[(\[]"):
            inside = self.level(depth + 1)
            if not self.take(r"\)" if found[0] == "(" else r"\]"):
                raise SumError("leaves a bracket open" if self.take(r"$|[)\]]") else _NO_SUM)
            return inside
        if (found := self.take(self.unknown_case)) and found["name"] not in self.spellings:
            self.unknown.append(found["name"])
            return self.with_factor(found, found["name"])
        raise SumError(_NO_SUM)

    def with_factor(self, found: re.Match[str], name: str) -> Expression:
        return Operation("*", (self.number(found["factor"]), name)) if found["factor"] else name


def bracketings(text: str, items: Sequence[TermPosition], outermost: bool) -> list[str]:
    """Nothing if the terms of one level are clear as they stand."""
    ors = [item.after_or for item in items[1:]]
    if not any(ors):
        return []
    if not all(ors):
        return [_bracketed(text, _alternatives(text, items)), _bracketed(text, _sums(items))]
    first = items[0]
    if outermost and (not first.bare or first.body > first.start) and any(item.bare for item in items[1:]):
        shared = _after_factor(text, first)
        if shared > first.start:  # in 1.6 LR or S, the factor may be meant for both
            return [_bracketed(text, [(start, items[-1].end)]) for start in (shared, first.start)]
    return []


def _alternatives(text: str, items: Sequence[TermPosition]) -> list[tuple[int, int]]:
    """A + (B or C)"""
    return [
        (_after_factor(text, run[0]) if all(item.bare for item in run[1:]) else run[0].body, run[-1].end)
        for run in _runs(items, after_or=True)
    ]


def _sums(items: Sequence[TermPosition]) -> list[tuple[int, int]]:
    """(A + B) or C"""
    return [(run[0].start, run[-1].end) for run in _runs(items, after_or=False)]


def _runs(items: Sequence[TermPosition], after_or: bool) -> list[list[TermPosition]]:
    runs: list[list[TermPosition]] = []
    for item in items:
        if runs and item.after_or == after_or:
            runs[-1].append(item)
        else:
            runs.append([item])
    return [run for run in runs if len(run) > 1]


def _after_factor(text: str, item: TermPosition) -> int:
    factor = None if item.bare else re.compile(r"(?:[\d.,]+\s*(?:[*×·]|[xX](?=\s))?\s*)+").match(text, item.body)
    return factor.end() if factor else item.body


def _bracketed(text: str, spans: Sequence[tuple[int, int]]) -> str:
    for start, end in reversed(spans):
        text = f"{text[:start]}({text[start:end]}){text[end:]}"
    return text
