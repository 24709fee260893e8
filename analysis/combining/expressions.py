"""A sum as a tree of terms: how many combinations it stands for, and what they are."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

Factors = dict[str, float]
MOST = 1_000  # combinations, unless the caller says otherwise
_NUMBER = ""  # a plain number is held as the factor of a case with no name
_COUNTLESS = 10**12


class SumError(ValueError):
    """Says what is wrong, as the end of a sentence that starts with the sum. `instead` is what may be meant."""

    def __init__(self, text: str, *instead: str) -> None:
        super().__init__(text)
        self.instead = instead


class TooMany(ValueError):
    """There would be more combinations than are allowed."""


@dataclass(frozen=True)
class Operation:
    operator: Literal["+", "*", "or"]
    parts: tuple["Expression", ...]


Expression = str | float | Operation  # a name, a number, or several terms


def names_in(term: Expression) -> set[str]:
    if isinstance(term, Operation):
        return {name for part in term.parts for name in names_in(part)}
    return {term} if isinstance(term, str) else set()


def count(term: Expression, known: Mapping[str, Sequence[Factors]]) -> int:
    """Without making them. A name that is not `known` is one case."""
    if not isinstance(term, Operation):
        return len(known[term]) if isinstance(term, str) and term in known else 1
    total = 0 if term.operator == "or" else 1
    for part in term.parts:
        total = min(total + count(part, known) if term.operator == "or" else total * count(part, known), _COUNTLESS)
    return total


def expand(term: Expression, known: Mapping[str, Sequence[Factors]], most: int = MOST) -> list[Factors]:
    """Each alternative once; the last choice in the sum changes fastest."""
    if (size := count(term, known)) > most:
        about = f"{size:,}" if size < _COUNTLESS else "countless"
        raise TooMany(f"makes {about} combinations, and there is room for {most:,}")
    found = _alternatives(term, known)
    if not all(abs(factor) < 1e100 for factors in found for factor in factors.values()):
        raise SumError("has a factor that is out of all range")
    return list({fingerprint(factors): factors for factors in found}.values())


def fingerprint(factors: Factors) -> frozenset[tuple[str, float]]:
    """Equal for combinations that load alike."""
    return frozenset((case, factor) for case, factor in factors.items() if factor)


def numbered(name: str, alternatives: Sequence[Factors]) -> dict[str, Factors]:
    """NAME if there is one; else NAME.1, NAME.2 and so on."""
    if len(alternatives) == 1:
        return {name: alternatives[0]}
    return {f"{name}.{number}": factors for number, factors in enumerate(alternatives, start=1)}


def times(first: float, second: float) -> float:
    """So that 1.5 times 0.7 is 1.05, and not 1.0499999999999998."""
    return first * second if 1 in (abs(first), abs(second)) else float(f"{first * second:.15g}")


def _alternatives(term: Expression, known: Mapping[str, Sequence[Factors]]) -> list[Factors]:
    if isinstance(term, str):
        return [dict(factors) for factors in known.get(term, [{term: 1.0}])]
    if not isinstance(term, Operation):
        return [{_NUMBER: term}]
    parts = [_alternatives(part, known) for part in term.parts]
    if term.operator == "or":
        return [factors for part in parts for factors in part]
    join = _added if term.operator == "+" else _multiplied
    found = parts[0]
    for part in parts[1:]:
        found = [join(first, second) for first in found for second in part]
    return found


def _added(first: Factors, second: Factors) -> Factors:
    return first | {case: first.get(case, 0.0) + factor for case, factor in second.items()}


def _multiplied(first: Factors, second: Factors) -> Factors:
    number, load = (first, second) if _NUMBER in first else (second, first)
    return {case: times(number[_NUMBER], factor) + 0.0 for case, factor in load.items()}


def joined(operator: Literal["+", "*", "or"], parts: Iterable[Expression]) -> Expression:
    """One part stands for itself."""
    terms = tuple(parts)
    return terms[0] if len(terms) == 1 else Operation(operator, terms)
