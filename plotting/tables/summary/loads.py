"""The loads as they were typed, with each case's total; and their combinations."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from analysis import Model
from analysis.arrays import peak
from analysis.combining.actions import type_in_words
from analysis.findings import counted
from analysis.model.member_loads import applied_load
from analysis.model.model import STATES

from ...job import Typed, TypedLoad
from ...order import natural
from ...paper.notation import Notation
from ...precision import QuantityFormat
from ..combinations import sum_of
from .cards import Card, CardRow, text_row
from .load_words import POINT_KEYS, amount, at_points, direction, loads_of, target

MOST_TYPED, MOST_UNTYPED = 60, 24  # rows, shared among the cases
PICKS = {"LAYER", "PART", "X", "Y", "Z"}
MOST_SUMS = 10  # that are written out though they govern nothing


def load_card(model: Model, typed: tuple[TypedLoad, ...], notation: Notation, force: QuantityFormat) -> Card:
    by_case = defaultdict(list)
    for load in typed:
        by_case[load.case].append(load)
    names = sorted(model.cases, key=natural)
    lines = {
        name: _lines(model, by_case[name] or list(loads_of(model, name, model.cases[name].lines)), notation)
        for name in names
    }
    most = _share([len(each) for each in lines.values()], MOST_TYPED if typed else MOST_UNTYPED)
    rows = []
    for name, own in lines.items():
        rows.append(CardRow([_title(model, name), _total(model, name, force)], bold=True, ruled=True))
        rows += [CardRow(line) for line in (own if len(own) <= most + 1 else own[:most])]
        if len(own) > most + 1:
            rows.append(text_row(f"and {len(own) - most} more, which are in the total: see the load diagrams"))
        if not by_case[name]:
            rows += map(text_row, model.cases[name].remarks[:2])
    for name in sorted(model.vehicles, key=natural):
        rows += _vehicle_rows(model, name, by_case[name], notation)
    return Card("LOADS, AS TYPED" if typed else "LOADS", rows or [text_row("None.")], "unfactored")


def _share(counts: list[int], rows: int) -> int:
    """The most rows that any one case may have."""
    return next((most for most in range(rows, 2, -1) if sum(min(count, most) for count in counts) <= rows), 2)


def _title(model: Model, name: str) -> str:
    kind = type_in_words(model.case_types.get(name, ""))
    return f"{name} ({kind})" if kind and kind != name.lower() else name


def _total(model: Model, name: str, force: QuantityFormat) -> str:
    case = model.cases[name]
    if case.is_empty:
        return "No load on this structure"
    total = applied_load(model, case)[:3]
    force = QuantityFormat(force.unit, force.largest or peak(total))
    axes = sorted(range(3), key=lambda axis: -abs(model.up[axis]))
    parts = [
        f"{force.with_unit(abs(total[k]))} {direction(model, k, total[k])}" for k in axes if force(total[k]) != "0"
    ]
    return f"Total {', '.join(parts)}" if parts else "Total force 0"


def _merged(model: Model, loads: list[TypedLoad], notation: Notation) -> list[TypedLoad]:
    """Notes that put the same load on one member each become one, unless they share a member."""
    merged: list[TypedLoad] = []
    places: dict[str, int] = {}
    for load in loads:
        if load.members and not load.texts.keys() & PICKS:
            place = places.setdefault(amount(model, load, notation), len(merged))
            if place < len(merged) and set(load.members).isdisjoint(merged[place].members):
                merged[place] = replace(merged[place], members=(*merged[place].members, *load.members))
                continue
        merged.append(load)
    return merged


def _lines(model: Model, loads: list[TypedLoad], notation: Notation) -> list[list[str]]:
    """Equal point loads share a line. One that is given twice at a joint says so."""
    lines = []
    points: dict[str, Counter[int | tuple[int, float]]] = defaultdict(Counter)
    for load in _merged(model, loads, notation):
        size = amount(model, load, notation)
        if load.numbers.keys().isdisjoint(POINT_KEYS):
            lines.append([target(model, load, notation), size])
        elif len(load.joints) > 12 and load.texts.keys() & PICKS:
            count = counted(len(load.joints) + len(load.places), "point" if load.places else "joint")
            lines.append([target(model, load, notation), f"{size} at each of {count}"])
        else:
            points[size].update([*load.joints, *load.places])
    for size, counts in points.items():
        for times in sorted(set(counts.values())):
            own = [point for point, count in counts.items() if count == times]
            joints, places = [p for p in own if isinstance(p, int)], [p for p in own if isinstance(p, tuple)]
            text = size if times == 1 else f"{times} × ({size})"
            lines.append([at_points(model, joints, places, notation), text + (" at each" if len(own) > 1 else "")])
    return lines


def _vehicle_rows(model: Model, name: str, typed: list[TypedLoad], notation: Notation) -> list[CardRow]:
    vehicle, parts = model.vehicles[name], []
    if vehicle.axles:
        axles = ", ".join(map(notation.force.given, vehicle.axles))
        gaps = f", {', '.join(map(notation.distance, vehicle.gaps))} apart" if vehicle.gaps else ""
        parts.append(f"{'axles' if gaps else 'one axle'} {axles}{gaps}, run both ways")
    if vehicle.lane:
        parts.append(f"lane load {notation.line_load.given(vehicle.lane)} where adverse")
    if len(vehicle.tracks) > 1:
        parts.append(f"shared by {len(vehicle.tracks)} paths")
    if onto := typed and typed[0].texts.get("ONTO"):
        parts.append(f"onto {'joints' if onto.upper() == 'JOINTS' else onto}")
    path = (target(model, typed[0], notation) if typed else "") or model.name_members(
        dict.fromkeys(m for track in vehicle.tracks for m in track.members)
    )
    total = f"Moving, {notation.force.given(sum(vehicle.axles))} down on its axles" if vehicle.axles else "Moving"
    return [
        CardRow([_title(model, name), total], bold=True, ruled=True),
        CardRow([path, "; ".join([*parts, "no impact factor"])]),
    ]


def combination_card(model: Model, typed: Typed, governing: Iterable[str]) -> Card:
    """The code or the sums that made them, and each one that the sheet names."""
    if not model.combinations:
        return Card("COMBINATIONS", [text_row("None: each case acts alone, unfactored.")])
    rows, generated = [], set(model.generated)
    if generated:
        rows.append(CardRow([f"{_code(model.code) or 'Generated'}: {_counts(model, model.generated)}"], bold=True))
        if "LIVE" in model.case_types.values():
            rows.append(text_row("Live load is not patterned within a case: each LIVE case is wholly on or off."))
        elif set(model.case_types.values()) - {"DEAD"}:
            rows.append(text_row("No load is patterned: each case acts as a whole."))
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
        rows.append(CardRow([name, f"= {text}" + (f"  ({remark})" if remark else "")]))
    if rest := [each for name in order if name not in shown for each in sums[name][1]]:
        rows.append(text_row(f"Written sums, listed at --detail full: {_counts(model, rest)}."))
    if left := sorted(named - set(shown), key=lambda name: (STATES.index(model.states[name]), natural(name))):
        rows.append(text_row("Those that govern on this sheet:", ruled=True))
        rows.append(CardRow([f"{name} = {sum_of(model, name)}" for name in left], tiled=True))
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
