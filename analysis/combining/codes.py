"""Each code's combination rules, as factors on types of action, and their filling with a structure's own cases."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, product

from .actions import Action
from .expressions import MOST, Factors, TooMany, fingerprint, times

CODES = ("EN1990", "ASCE7-22-LRFD", "ASCE7-22-ASD", "ASCE7-16-LRFD", "ASCE7-16-ASD")
RULES = ("6.10", "6.10AB")
PSI0 = {"LIVE": 0.7, "ROOF": 0.0, "SNOW": 0.5, "WIND": 0.6, "HEAT": 0.6}
# An imposed load on a roof is never there with snow or wind.
_EN_SIMULTANEOUS = (("LIVE", "SNOW", "WIND", "HEAT"), ("LIVE", "ROOF", "HEAT"))
Acting = list[tuple[Action, float]]  # cases that act together, each with its factor


@dataclass(frozen=True)
class EquationTerm:
    """One term of an equation: any one of these types with its factor, or nothing."""

    factors: Mapping[str, float]
    leading: bool = False  # it cannot be absent
    accompanying: bool = False  # its factor is multiplied by ψ0


@dataclass(frozen=True)
class CodeEquation:
    dead: float
    terms: tuple[EquationTerm, ...] = ()


def code_named(text: str) -> str | None:
    """In any letter case and spacing."""
    return next((code for code in CODES if _squeezed(code) == _squeezed(text)), None)


def rule_named(text: str) -> str | None:
    """6.10AB may also be written 6.10a/b or 6.10a+6.10b."""
    return {"610": "6.10", "610AB": "6.10AB", "610A610B": "6.10AB"}.get(_squeezed(text))


def types_with_a_rule(code: str) -> tuple[str, ...]:
    return ("DEAD", *PSI0) if code == "EN1990" else ("DEAD", "LIVE", "ROOF", "SNOW", "WIND", "RAIN", "QUAKE")


def equations_of(code: str, rule: str, types: Collection[str]) -> dict[str, list[CodeEquation]]:
    """For each state, in a structure that has actions of these types."""
    if code == "EN1990":
        return {"ULS": _en_ultimate(rule), "SLS": [CodeEquation(1.0), *_en_leading(1.0, 1.0)]}
    newer, quake = "-22-" in code, "QUAKE" in types
    service = _asce_allowable(newer, quake)
    return {"ULS": _asce_strength(newer, quake) if code.endswith("LRFD") else service, "SLS": service}


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", text.upper())


def _en_ultimate(rule: str) -> list[CodeEquation]:
    if rule == "6.10":
        return [CodeEquation(1.35), *_en_leading(1.35, 1.5), CodeEquation(1.0), *_en_leading(1.0, 1.5)]
    six_ten_a = [CodeEquation(dead, _accompanying(group, 1.5)) for dead in (1.35, 1.0) for group in _EN_SIMULTANEOUS]
    return [*six_ten_a, *_en_leading(times(0.85, 1.35), 1.5), *_en_leading(1.0, 1.5)]


def _en_leading(dead: float, variable: float) -> list[CodeEquation]:
    """Each variable action leads in turn."""
    equations = []
    for lead in PSI0:
        for group in _EN_SIMULTANEOUS:
            if lead in group:
                others = _accompanying([each for each in group if each != lead], variable)
                equations.append(CodeEquation(dead, (EquationTerm({lead: variable}, leading=True), *others)))
    return equations


def _accompanying(types: Collection[str], factor: float) -> tuple[EquationTerm, ...]:
    return tuple(EquationTerm({each: factor}, accompanying=True) for each in types)


def _equation(dead: float, *terms: Mapping[str, float]) -> CodeEquation:
    return CodeEquation(dead, tuple(map(EquationTerm, terms)))


def _asce_strength(newer: bool, quake: bool) -> list[CodeEquation]:
    """Snow is a strength-level load in 7-22, so its factors are lower than in 7-16."""
    leading_snow, other_snow, quake_snow = (1.0, 0.3, 0.15) if newer else (1.6, 0.5, 0.2)
    on_the_roof = {"ROOF": 0.5, "SNOW": other_snow, "RAIN": 0.5}
    equations = [
        _equation(1.4),
        _equation(1.2, {"LIVE": 1.6}, on_the_roof),
        _equation(1.2, {"ROOF": 1.6, "SNOW": leading_snow, "RAIN": 1.6}, {"LIVE": 1.0, "WIND": 0.5}),
        _equation(1.2, {"WIND": 1.0}, {"LIVE": 1.0}, on_the_roof),
        _equation(0.9, {"WIND": 1.0}),
    ]
    if quake:
        equations += [
            _equation(1.2, {"QUAKE": 1.0}, {"LIVE": 1.0}, {"SNOW": quake_snow}),
            _equation(0.9, {"QUAKE": 1.0}),
        ]
    return equations


def _asce_allowable(newer: bool, quake: bool) -> list[CodeEquation]:
    snow, quake_snow = (0.7, 0.1) if newer else (1.0, 0.75)
    on_the_roof = {"ROOF": 0.75, "SNOW": times(0.75, snow), "RAIN": 0.75}
    equations = [
        _equation(1.0),
        _equation(1.0, {"LIVE": 1.0}),
        _equation(1.0, {"ROOF": 1.0, "SNOW": snow, "RAIN": 1.0}),
        _equation(1.0, {"LIVE": 0.75}, on_the_roof),
        _equation(1.0, {"WIND": 0.6}),
        _equation(1.0, {"LIVE": 0.75}, {"WIND": 0.45}, on_the_roof),
        _equation(0.6, {"WIND": 0.6}),
    ]
    if quake:
        equations += [
            _equation(1.0, {"QUAKE": 0.7}),
            _equation(1.0, {"QUAKE": 0.525}, {"LIVE": 0.75}, {"SNOW": quake_snow}),
            _equation(0.6, {"QUAKE": 0.7}),
        ]
    return equations


def code_combinations(
    code: str, cases: Iterable[str | Action], rule: str = "6.10", taken: Collection[str] = (), most: int = MOST
) -> dict[str, Factors]:
    """ULS1, ULS2… and SLS1, SLS2…, as `Model.combinations` takes them. Names that are `taken` are skipped.

    The order in which the cases are given makes no difference. Raises `ValueError`.
    """
    actions = sorted((case if isinstance(case, Action) else Action(case) for case in cases), key=lambda a: a.name)
    code, rule = _checked(code, rule, actions)
    used = {*taken, *(action.name for action in actions)}
    made: dict[str, Factors] = {}
    for state, equations in equations_of(code, rule, {action.type for action in actions}).items():
        names = _free_names(state, used)
        seen = {fingerprint({})}
        for factors in (factors for equation in equations for factors in _filled(equation, actions)):
            if fingerprint(factors) not in seen:
                if len(made) >= most:
                    raise TooMany(f"{code} makes more than the {most:,} combinations that there is room for")
                seen.add(fingerprint(factors))
                made[next(names)] = factors
    return made


def mixed_groups(actions: Sequence[Action]) -> list[Action]:
    """DEAD cases that share a group with a variable action, which no rule covers."""
    variable = {action.group for action in actions if action.group and action.type != "DEAD"}
    return [action for action in actions if action.type == "DEAD" and action.group in variable]


def _checked(code: str, rule: str, actions: Sequence[Action]) -> tuple[str, str]:
    known_code, known_rule = code_named(code), rule_named(rule)
    if not known_code:
        raise ValueError(f"the code must be one of {', '.join(CODES)}, not {code}")
    if not known_rule or (known_code != "EN1990" and known_rule != "6.10"):
        raise ValueError(f"a rule is for EN1990, and is {' or '.join(RULES)}")
    if len({action.name for action in actions}) < len(actions):
        raise ValueError("a case is given twice")
    for action in actions:
        if action.type not in types_with_a_rule(known_code):
            raise ValueError(f"case {action.name} is {action.type}, for which {known_code} has no rule here")
    if mixed := mixed_groups(actions):
        raise ValueError(f"group {mixed[0].group} holds both DEAD and variable cases")
    return known_code, known_rule


def _free_names(state: str, used: Collection[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"{state}{number}") not in used)


def _filled(equation: CodeEquation, actions: Sequence[Action]) -> Iterator[Factors]:
    """One at a time, so that the caller can stop long before 2**40 patterns of live load are made."""
    dead = [action for action in actions if action.type == "DEAD"]
    for variable in _variable(equation.terms, actions):
        for present in _patterns(dead):
            yield {action.name: equation.dead for action in present} | {
                action.name: factor for action, factor in variable
            }


def _variable(terms: Sequence[EquationTerm], actions: Sequence[Action]) -> Iterator[Acting]:
    if not terms:
        yield []
        return
    for first in _choices(terms[0], actions):
        groups = {action.group for action, _ in first if action.group}
        for rest in _variable(terms[1:], [action for action in actions if action.group not in groups]):
            yield first + rest


def _choices(term: EquationTerm, actions: Sequence[Action]) -> Iterator[Acting]:
    if not term.leading:
        yield []
    for type_, factor in term.factors.items():
        factors = {action: _factor(term, factor, action) for action in actions if action.type == type_}
        acting = [action for action in factors if factors[action]]
        if type_ == "LIVE":
            yield from ([(action, factors[action]) for action in present] for present in _patterns(acting) if present)
        else:
            signs = (1, -1) if type_ == "QUAKE" else (1,)
            yield from ([(action, sign * factors[action])] for action in acting for sign in signs)


def _factor(term: EquationTerm, factor: float, action: Action) -> float:
    if not term.accompanying:
        return factor
    return times(factor, PSI0[action.type] if action.psi0 is None else action.psi0)


def _patterns(actions: Sequence[Action]) -> Iterator[list[Action]]:
    """Of cases that act together: one from each group, or none if it may be absent. The fullest comes first."""
    groups: dict[str | Action, list[Action]] = {}
    for action in actions:
        groups.setdefault(action.group or action, []).append(action)
    options = [
        [*group, None] if any(action.absent or action.type != "DEAD" for action in group) else [*group]
        for group in groups.values()
    ]
    return ([action for action in chosen if action] for chosen in product(*options))
