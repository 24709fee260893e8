"""The COMBO, CASE, LIMIT and SOLVE notes of a drawing's models."""

from collections.abc import Iterator, Sequence

from analysis import Limit, Model
from analysis.combining.actions import Action
from analysis.combining.generate import code_combinations
from analysis.model.model import state_by_name

from .drafter import number


def combination_notes(models: Sequence[Model]) -> Iterator[str]:
    generated: set[str] = set()
    if code_is_enough(models):
        code, rule = _code_and_rule(models[0])
        generated = {name for model in models for name in model.generated}
        yield f"COMBO CODE={code}" + (f" RULE={rule}" if rule != "6.10" else "")
        yield from (f"CASE NAME={name} TYPE={kind}" for name, kind in _types(models).items())
    states = {name: state for model in models for name, state in model.states.items()}
    for name, factors in _sums(models).items():
        if name not in generated:
            terms = " + ".join(f"{number(factor)} {case}" for case, factor in factors.items()).replace("+ -", "- ")
            state = f" STATE={states[name]}" if states[name] != state_by_name(name) else ""
            yield f"COMBO NAME={name}{state} SUM={terms}"
    yield from dict.fromkeys(_limit_note(limit) for limit in _limits(models))
    yield from _solve_note(models)


def _solve_note(models: Sequence[Model]) -> Iterator[str]:
    """One serves the whole drawing, so it asks for the most that any structure does."""
    asked = [model.stability for model in models if not model.stability.is_linear]
    if not asked:
        return
    mass = {case: factor for each in reversed(asked) for case, factor in each.mass.items()}
    values = {
        "ORDER": 2 * any(each.order == 2 for each in asked),
        "BUCKLING": max(each.buckling for each in asked),
        "MODES": max(each.modes for each in asked),
        "MASS": " + ".join(f"{number(factor)} {case}" for case, factor in mass.items()),
    }
    yield " ".join(["SOLVE", *(f"{key}={value}" for key, value in values.items() if value)])


def code_is_enough(models: Sequence[Model]) -> bool:
    """Whether the code and the cases' types make just the same combinations again.

    A model does not keep GROUP, PSI0 or ABSENT, and its generated combinations may have been edited.
    """
    sums, types = _sums(models), _types(models)
    generated = {name: sums[name] for model in models for name in model.generated}
    if not generated or types.keys() != {name for model in models for name in (*model.cases, *model.vehicles)}:
        return False
    if any(model.states[name] != state_by_name(name) for model in models for name in model.generated):
        return False
    code, rule = _code_and_rule(models[0])
    try:
        actions = [Action(name, kind) for name, kind in types.items()]
        return code_combinations(code, actions, rule, sums.keys() - generated.keys()) == generated
    except ValueError:
        return False


def _code_and_rule(model: Model) -> tuple[str, str]:
    code, parted, rest = model.code.partition("-6.10")
    return code, f"6.10{rest}" if parted else "6.10"


def _types(models: Sequence[Model]) -> dict[str, str]:
    return {name: kind for model in models for name, kind in model.case_types.items()}


def _sums(models: Sequence[Model]) -> dict[str, dict[str, float]]:
    """A structure that a vehicle does not cross lacks that term."""
    sums: dict[str, dict[str, float]] = {}
    for model in models:
        for name, factors in model.combinations.items():
            sums.setdefault(name, {}).update(factors)
    return sums


def _limits(models: Sequence[Model]) -> list[Limit]:
    """Without those that are another structure's, less a vehicle."""
    every = list(dict.fromkeys(limit for model in models for limit in model.limits))

    def is_part(limit: Limit, other: Limit) -> bool:
        alike = (limit.kind, limit.ratio, limit.length) == (other.kind, other.ratio, other.length)
        return alike and set() < set(limit.cases) < set(other.cases)

    return [limit for limit in every if not any(is_part(limit, other) for other in every)]


def _limit_note(limit: Limit) -> str:
    size = f"{'H' if limit.kind == 'sway' else 'L'}/{number(limit.ratio)}" if limit.ratio else number(limit.length)
    return f"LIMIT {limit.kind.upper()}={size}" + (f" CASE={', '.join(limit.cases)}" if limit.cases else "")
