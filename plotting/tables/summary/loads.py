"""The loads as they were typed, with each case's total."""

from collections import Counter, defaultdict
from dataclasses import replace

from analysis import Model
from analysis.arrays import peak
from analysis.combining.actions import type_in_words
from analysis.findings import counted
from analysis.model.member_loads import applied_load

from ...figures import Quantity
from ...order import natural
from ...paper.notation import Notation
from ...typed import TypedLoad
from .card import Card, Row, across, direction
from .load_words import amount, at_points, target
from .untyped import POINT_KEYS, loads_of

MOST_TYPED, MOST_UNTYPED = 60, 24  # rows, shared among the cases
PICKS = {"LAYER", "PART", "X", "Y", "Z"}


def load_card(model: Model, typed: tuple[TypedLoad, ...], notation: Notation, force: Quantity) -> Card:
    by_case = defaultdict(list)
    for load in typed:
        by_case[load.case].append(load)
    names = sorted(model.cases, key=natural)
    lines = {name: _lines(model, by_case[name] or list(loads_of(model, name)), notation) for name in names}
    most = _share([len(each) for each in lines.values()], MOST_TYPED if typed else MOST_UNTYPED)
    rows = []
    for name, own in lines.items():
        rows.append(Row([_title(model, name), _total(model, name, force)], bold=True, ruled=True))
        rows += [Row(line) for line in (own if len(own) <= most + 1 else own[:most])]
        if len(own) > most + 1:
            rows.append(across(f"and {len(own) - most} more, which are in the total: see the load diagrams"))
        if not by_case[name]:
            rows += map(across, model.cases[name].remarks[:2])
    for name in sorted(model.vehicles, key=natural):
        rows += _vehicle_rows(model, name, by_case[name], notation)
    return Card("LOADS, AS TYPED" if typed else "LOADS", rows or [across("None.")], "unfactored")


def _share(counts: list[int], rows: int) -> int:
    """The most rows that any one case may have."""
    return next((most for most in range(rows, 2, -1) if sum(min(count, most) for count in counts) <= rows), 2)


def _title(model: Model, name: str) -> str:
    kind = type_in_words(model.case_types.get(name, ""))
    return f"{name} ({kind})" if kind and kind != name.lower() else name


def _total(model: Model, name: str, force: Quantity) -> str:
    case = model.cases[name]
    if case.is_empty:
        return "No load on this structure"
    total = applied_load(model, case)[:3]
    force = Quantity(force.unit, force.largest or peak(total))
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


def _vehicle_rows(model: Model, name: str, typed: list[TypedLoad], notation: Notation) -> list[Row]:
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
        Row([_title(model, name), total], bold=True, ruled=True),
        Row([path, "; ".join([*parts, "no impact factor"])]),
    ]
