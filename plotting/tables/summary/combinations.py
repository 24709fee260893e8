"""The combinations: the code or the sums that made them, and each one that the sheet names."""

from collections import Counter
from collections.abc import Iterable

from analysis import Model
from analysis.model.model import STATES

from ...order import natural
from ...typed import Typed
from ..combinations import sum_of
from .card import Card, Row, across

MOST_SUMS = 10  # that are written out though they govern nothing


def combination_card(model: Model, typed: Typed, governing: Iterable[str]) -> Card:
    if not model.combinations:
        return Card("COMBINATIONS", [across("None: each case acts alone, unfactored.")])
    rows, generated = [], set(model.generated)
    if generated:
        rows.append(Row([f"{_code(model.code) or 'Generated'}: {_counts(model, model.generated)}"], bold=True))
        if "LIVE" in model.case_types.values():
            rows.append(across("Live load is not patterned within a case: each LIVE case is wholly on or off."))
        elif set(model.case_types.values()) - {"DEAD"}:
            rows.append(across("No load is patterned: each case acts as a whole."))
    sums = {name: (sum_of(model, name), [name]) for name in model.combinations if name not in generated}
    for name, (text, made) in typed.sums.items():
        # A plain sum is given as it was solved, since it may name another or a vehicle that is not here.
        if len(made) > 1 and (own := [each for each in made if sums.pop(each, None)]):
            sums[name] = (text, own)
    named = model.combinations.keys() & set(governing)
    order = sorted(sums, key=lambda name: (STATES.index(model.states[sums[name][1][0]]), natural(name)))
    shown = order if len(order) <= MOST_SUMS else [name for name in order if len(sums[name][1]) > 1][:MOST_SUMS]
    for name in shown:
        text, own = sums[name]
        state = model.states[own[0]]
        remark = _counts(model, own) if len(own) > 1 else "" if name.upper().startswith(state) else state
        rows.append(Row([name, f"= {text}" + (f"  ({remark})" if remark else "")]))
    if rest := [each for name in order if name not in shown for each in sums[name][1]]:
        rows.append(across(f"Written sums, listed at --detail full: {_counts(model, rest)}."))
    if left := sorted(named - set(shown), key=lambda name: (STATES.index(model.states[name]), natural(name))):
        rows.append(across("Those that govern on this sheet:", ruled=True))
        rows.append(Row([f"{name} = {sum_of(model, name)}" for name in left], tiled=True))
    return Card("COMBINATIONS", rows, _counts(model, model.combinations) if sums else "")


def _counts(model: Model, names: Iterable[str]) -> str:
    counts = Counter(model.states[name] for name in names)
    return ", ".join(f"{counts[state]} {state}" for state in STATES if counts[state])


def _code(code: str) -> str:
    """As it is printed on its cover."""
    if code == "EN1990":
        return "EN 1990 6.10"
    for ours, theirs in (
        ("EN1990-6.10AB", "EN 1990 6.10a and 6.10b"),
        ("ASCE7", "ASCE 7"),
        ("-LRFD", " LRFD"),
        ("-ASD", " ASD"),
    ):
        code = code.replace(ours, theirs)
    return code
