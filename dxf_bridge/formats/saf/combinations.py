"""Combinations. An envelope, or one to EN 1990, stands for many sums, which the load groups decide."""

import re
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

from analysis.combining.expressions import Factors, fingerprint, numbered, times
from analysis.model.model import state_by_name

from ... import limits
from ...messages import Log
from ..exchange import ReadError, ReadLog
from . import schema
from .loads import SafCase
from .rows import SafSheet, SheetRow, by_name
from .schema import key

ULS, SLS = "ULS (Ultimate Limit State)", "SLS (Serviceability Limit State)"
ALS, BY_CODE, UNDEFINED = "ALS (Accidental Limit State)", "According national standard", "Not defined"
# ψ0, ψ1 and ψ2 from EN 1990 Table A1.1, by a group's load type. Snow is for sites up to 1000 m.
PSI = {
    "domestic": (0.7, 0.5, 0.3), "offices": (0.7, 0.5, 0.3), "congregation": (0.7, 0.7, 0.6),
    "shopping": (0.7, 0.7, 0.6), "storage": (1.0, 0.9, 0.8), "vehicle<30kn": (0.7, 0.7, 0.6),
    "vehicle>30kn": (0.7, 0.5, 0.3), "roofs": (0.0, 0.0, 0.0), "snow": (0.5, 0.2, 0.0), "wind": (0.6, 0.2, 0.0),
    "temperature": (0.6, 0.5, 0.0),
}  # fmt: skip


class CombinationRule(NamedTuple):
    permanent: tuple[float, ...]  # each of these in turn
    variable: float
    leading: int | None  # which ψ the leading action takes, if any
    others: int | None


ENVELOPE = CombinationRule((1.0,), 1.0, None, None)
RULES = {
    key("EN-ULS (STR/GEO) Set B"): CombinationRule((1.35, 1.0), 1.5, None, 0),
    key("EN-ULS (STR/GEO) Set C"): CombinationRule((1.0,), 1.3, None, 0),
    key("EN-SLS Characteristic"): CombinationRule((1.0,), 1.0, None, 0),
    key("EN-SLS Frequent"): CombinationRule((1.0,), 1.0, 1, 2),
    key("EN-SLS Quasi-permanent"): CombinationRule((1.0,), 1.0, 2, 2),
}


@dataclass(frozen=True)
class SafCombination:
    factors: Factors
    state: str
    is_as_written: bool  # so that results stored under its name are its own


def read_combinations(
    book: dict[str, SafSheet], cases: dict[str, SafCase | None], is_ours: bool, log: ReadLog
) -> dict[str, SafCombination]:
    groups, made = by_name(book[schema.GROUPS].rows, log), dict[str, SafCombination]()
    for name, row in by_name(book[schema.COMBINATIONS].rows, log).items():
        with log.at(row):
            category = row.choice("Category", ULS, SLS, ALS, BY_CODE, UNDEFINED, "ULS", "SLS", "ALS")
            kind = row.choice("Type", "Linear", "Envelope", "Nonlinear", default="Linear")
            factors, is_factored = _terms(row, cases, category == BY_CODE)
            rule = ENVELOPE if kind == "Envelope" else None
            state = state_by_name(name if category == UNDEFINED else category)
            if category == BY_CODE:
                standard = row.text("National standard")
                state = "SLS" if re.search("sls|serviceability", key(standard)) else "ULS"
                rule = _code_rule(row, standard, is_factored, log) or rule
            if kind == "Nonlinear" and not is_ours:
                log.warn("assumed", f"Combination {name} is marked nonlinear, and is solved to first order.")
            sums = _alternatives(row, factors, rule, cases, groups) if rule else [factors]
            for each, terms in numbered(name, sums).items():
                if each in made or each in cases:
                    raise row.wrong("Name", "A combination needs a name that no case or other combination has")
                made[each] = SafCombination(terms, state, rule is None)
        if len(made) > limits.CASES:
            log.collect(_too_many(row))
            break
    return made


def _too_many(row: SheetRow) -> ReadError:
    return ReadError("limit", f"The combinations come to more than the limit of {limits.CASES:,}", row.place())


def _terms(row: SheetRow, cases: dict[str, SafCase | None], by_code: bool) -> tuple[Factors, bool]:
    """Each case's factor times its multiplier, and whether any factor is not 1."""
    found = (re.fullmatch(r"(?:loadfactor|multiplier|loadcasename)(\d*)", name) for name in row.sheet.columns)
    factors: Factors = {}
    is_factored = False
    for number in sorted({each[1] for each in found if each}, key=lambda number: (len(number), number)):
        factor, multiplier, case = (f"{column} {number}".strip() for column in schema.TERMS)
        if row.has(factor) or row.has(multiplier) or row.has(case):
            row.named(case, cases)
            value = row.bare(factor, 1.0 if by_code else None)
            is_factored |= value != 1
            factors[row.text(case)] = factors.get(row.text(case), 0.0) + schema.rounded(
                value * row.bare(multiplier, 1.0)
            )
    if not factors:
        raise row.wrong("", "A combination names no load case")
    return factors, is_factored


def _code_rule(row: SheetRow, standard: str, is_factored: bool, log: Log) -> CombinationRule | None:
    name = row.text("Name")
    if is_factored:
        log.warn(
            "assumed", f"Combination {name} names {standard}, but has load factors of its own. Only those are used."
        )
        return None
    if key(standard) not in RULES:
        raise row.not_modelled("National standard", f"combinations whose factors are left to {standard}")
    text = f"Combination {name} leaves its factors to {standard}. EN 1990's own values for buildings are used"
    log.warn("assumed", f"{text}{', in equation 6.10' if 'ULS' in standard.upper() else ''}, with no national annex.")
    return RULES[key(standard)]


def _alternatives(
    row: SheetRow,
    factors: Factors,
    rule: CombinationRule,
    cases: dict[str, SafCase | None],
    groups: dict[str, SheetRow],
) -> list[Factors]:
    permanent, variable = [], dict[SheetRow, list[str]]()
    for name in factors:
        case = row.named("", cases, name).row
        action = case.choice("Action type", "Permanent", "Variable", "Accidental")
        if action == "Permanent":
            permanent.append(name)
        elif action == "Variable" or rule is ENVELOPE:
            variable.setdefault(case.named("Load group", groups), []).append(name)
        else:
            raise row.not_modelled("National standard", "accidental cases in a combination for persistent situations")
    patterns = [_patterns(row, group, names) for group, names in variable.items()]
    shares = [_shares(group, rule) for group in variable]
    sums: dict[object, Factors] = {}
    choices = ((dead, acting) for dead in rule.permanent for acting in product(*patterns))  # there may be billions
    for tried, (dead, acting) in enumerate(choices):
        if len(sums) > limits.CASES or tried > 20 * limits.CASES:
            raise _too_many(row)
        for lead in [k for k, names in enumerate(acting) if names] or [0]:
            terms = dict.fromkeys(permanent, dead)
            terms |= {name: shares[k][k != lead] for k, names in enumerate(acting) for name in names}
            if terms := {name: times(share, factors[name]) for name, share in terms.items() if share}:
                sums.setdefault(fingerprint(terms), terms)
    return list(sums.values()) or [dict.fromkeys(factors, 0.0)]


def _patterns(row: SheetRow, group: SheetRow, names: list[str]) -> list[tuple[str, ...]]:
    """Which of a group's cases may act at once. None of them need."""
    relation = group.choice("Relation", "Standard", "Exclusive", "Together")
    if relation == "Standard" and 2 ** len(names) > limits.CASES:
        raise _too_many(row)
    counts = {"Standard": range(len(names) + 1), "Exclusive": (0, 1), "Together": (0, len(names))}[relation]
    return [chosen for count in counts for chosen in combinations(names, count)]


def _shares(group: SheetRow, rule: CombinationRule) -> tuple[float, float]:
    """A group's factor when it leads, and when it does not."""
    if rule is ENVELOPE:
        return 1.0, 1.0
    if key(group.text("Load group type", "")) == "seismic":
        raise group.not_modelled("Load group type", "seismic cases in a combination for persistent situations")
    if not (psi := PSI.get("".join(group.text("Load type").lower().split()))):
        raise group.not_modelled("Load type", "a load type for which EN 1990 gives no ψ")
    leading, other = (times(rule.variable, 1.0 if k is None else psi[k]) for k in (rule.leading, rule.others))
    return leading, other
