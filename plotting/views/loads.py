"""The loads of one case, of which what is not drawn is said; or a vehicle's path, with a diagram of its axles."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np

from analysis import LoadCase, Model, Track, Vehicle
from analysis.arrays import Array, norm, peak
from analysis.model.member_loads import applied_load

from ..paper.labels import beside
from ..paper.metrics import width
from ..paper.notation import short
from ..paper.scene import Circle, Item, Lines, Text, circle, polyline
from ..paper.style import LABEL
from ..paper.symbols import arrow
from ..structure import SolvedStructure
from ..tables.notes import vehicle_text
from .canvas import Canvas
from .line_loads import LineLoads, draw_line_loads
from .point_loads import MOST_IN_FULL, applied_loads, draw_arrows, is_shown
from .supports import draw_supports
from .view import TrueView, View

WANTED = 6.0  # mm for a usual member
MOST_MOMENTS, MOST_STRAINED, MOST_SAID = 12, 6, 5
MOST_LINE_LOADED = 480  # members; the bands on more would bury the view
MOST_AXLES = 8  # that are drawn; the caption gives them all
WHEEL = 1.6


def load_view(structure: SolvedStructure, true_view: TrueView, case: str, *, in_full: bool = False) -> View:
    """`case` may also be a vehicle. `in_full`, many more loads are each labelled, with a note of their source."""
    model = structure.model
    lines = LineLoads(model, model.loading(case).lines)

    def draw(canvas: Canvas) -> None:
        if case in model.vehicles:
            _draw_vehicle(canvas, model.vehicles[case])
        else:
            _draw(canvas, model.loading(case), lines, in_full)

    if case in model.vehicles:
        notes = _vehicle_notes(structure, case)
    else:
        notes = [*(model.loading(case).remarks if in_full else ()), _total(structure, true_view, case)]
    what = "MOVING LOAD" if in_full and case in model.vehicles else "LOADS"
    return replace(true_view.view(structure, f"{what}, {case}", draw, notes, "Loads"), wanted=WANTED)


def _total(structure: SolvedStructure, true_view: TrueView, name: str) -> str:
    model, force = structure.model, structure.precision.force
    case = model.loading(name)
    total = applied_load(model, case)[:3]
    whole = "Total" if true_view.members is None else "Total on the whole structure"
    if structure.is_plane:
        right, up = model.plane_axes[:2] @ total
        parts = [(up, "up" if up > 0 else "down"), (right, "to the right" if right > 0 else "to the left")]
    else:
        parts = [(value, f"{'+' if value > 0 else '-'}{axis}") for value, axis in zip(total, "XYZ", strict=True)]
    words = [f"{force.with_unit(abs(value))} {direction}" for value, direction in parts if force(value) != "0"]
    weight = case.self_weight * float((model.unit_weight * model.area) @ model.lengths)
    text = f"{whole} {', '.join(words)}" if words else "No net force"
    if case.self_weight:
        times = "" if case.self_weight == 1 else f" (× {short(case.self_weight)})"
        alone = replace(case, self_weight=0.0).is_empty
        text += (
            f", all of it self weight{times}" if alone else f", with {force.with_unit(weight)} of self weight{times}"
        )
    return f"{text}."


def _draw(canvas: Canvas, case: LoadCase, lines: LineLoads, in_full: bool) -> None:
    model = canvas.model
    strained = (case.temperature != 0) | (case.misfit != 0)
    # Members are faint where they are close, and where a sideways arrow might lie along one.
    is_open = canvas.typical > 14 and canvas.is_flat and not (strained.any() or np.cross(case.forces, model.up).any())
    canvas.draw_members("bar" if is_open else np.where(strained, "beam", "ghost"))
    draw_supports(canvas)
    if np.isin(canvas.members, [m for line in case.lines for m in line.members]).sum() > MOST_LINE_LOADED:
        sizes = [float(norm(np.array(w))) for line in case.lines for w in (line.w, line.w_end or line.w)]
        members = len({member for line in case.lines for member in line.members.tolist()})
        left_out = [f"line loads of up to {canvas.notation.line_load.given(max(sizes))} each on {members} members"]
    else:
        left_out = draw_line_loads(canvas, lines)
    acting = applied_loads(model, case)
    left_out += draw_arrows(canvas, case, acting, in_full)
    turning = [load for load in acting if load.moment.any()]
    drawn = (
        [load for load in turning if is_shown(canvas, load)]
        if len(turning) <= (MOST_IN_FULL if in_full else MOST_MOMENTS)
        else []
    )
    for load in drawn:
        canvas.moment(canvas.at(load.place), load.moment, peak(load.moment), "load")
    if len(drawn) < len(turning):
        most = canvas.notation.moment.given(max(float(norm(load.moment)) for load in turning))
        left_out.append(f"{len(turning) - len(drawn)} of the moments, up to {most}")
    if left_out:
        canvas.notes.append(f"Not drawn: {_some(left_out, in_full)}.")
    _strains(canvas, case, np.flatnonzero(strained).tolist(), in_full)
    _movements(canvas, case, in_full)
    # Even a long leader is better than a line under the words.
    items, canvas.labels = canvas.placer.place(canvas.labels, 0)
    canvas.items += items


def _some(texts: list[str], in_full: bool) -> str:
    more, listed = len(texts) - MOST_SAID, "in the schedule of loads" if in_full else "listed at --detail full"
    return "; ".join(texts[:MOST_SAID]) + (f"; and {more} more, {listed}" if more > 0 else "")


def _strains(canvas: Canvas, case: LoadCase, members: list[int], in_full: bool) -> None:
    model, alike = canvas.model, defaultdict(list)
    for member in members:
        alike[_strain_text(canvas, case, member)].append(member)
    if len(alike) > 1 and len(members) <= (MOST_IN_FULL if in_full else MOST_STRAINED):
        canvas.label_members({member: (text, "load") for text, some in alike.items() for member in some})
    said = [
        f"{text} in {'all members' if len(some) == len(model.members) else model.name_members(some)}"
        for text, some in alike.items()
    ]
    if said:
        canvas.notes.append(f"Heavy lines: {_some(said, in_full)}.")


def _strain_text(canvas: Canvas, case: LoadCase, member: int) -> str:
    heat, misfit = case.temperature[member], case.misfit[member]
    texts = [f"ΔT {'+' if heat > 0 else ''}{short(heat)}°"] if heat else []
    if misfit:
        texts.append(f"{canvas.notation.small.given(abs(misfit))} {'long' if misfit > 0 else 'short'}")
    return ", ".join(texts)


def _movements(canvas: Canvas, case: LoadCase, in_full: bool) -> None:
    alike, show = defaultdict(list), canvas.notation.small
    for joint in np.flatnonzero(case.movements.any(axis=1)).tolist():
        parts = zip("XYZ", case.movements[joint].tolist(), strict=True)
        alike[", ".join(f"D{axis} {show.given(value)}" for axis, value in parts if value)].append(joint)
    few = sum(map(len, alike.values())) <= (MOST_IN_FULL if in_full else MOST_STRAINED)
    for text, joints in alike.items() if few else ():
        for joint in canvas.shown(np.array(joints)):
            canvas.labels.append(beside(f"moves {text}", "load", canvas.points[joint], np.array([0.0, -1.0]), 7.0))
    if said := [f"{text} at {canvas.model.name_joints(joints)}" for text, joints in alike.items()]:
        canvas.notes.append(f"Supports move: {_some(said, in_full)}.")


def _vehicle_notes(structure: SolvedStructure, name: str) -> list[str]:
    key = "The heavy dashed line is the path"
    if any(track.at for track in structure.model.vehicles[name].tracks):
        key += "; its load goes to the dots by the lever rule"
    return [vehicle_text(structure.model, name, structure.notation), f"{key}. The vehicle is not to scale."]


def _draw_vehicle(canvas: Canvas, vehicle: Vehicle) -> None:
    canvas.draw_members("ghost")
    draw_supports(canvas)
    for track in vehicle.tracks:
        points = canvas.at(_path_of(canvas.model, track))
        canvas.items.append(Lines(points[None], "path"))
        canvas.items += [circle(point, 0.7, "load", "solid") for point in points if track.at]
    if len(vehicle.axles) <= MOST_AXLES:
        canvas.items += _axle_diagram(canvas, vehicle, canvas.centre[0], canvas.high[1] + 10)


def _path_of(model: Model, track: Track) -> Array:
    if not track.at:
        return model.joints[track.joints(model.members)]
    members = list(track.members)
    parts = np.array(track.at) / model.lengths[members]
    return model.joints[model.members[members, 0]] + parts[:, None] * model.runs[members]


def _axle_diagram(canvas: Canvas, vehicle: Vehicle, middle: float, ground: float) -> list[Item]:
    notation = canvas.notation
    loads, gaps = list(map(notation.force.given, vehicle.axles)), list(map(notation.distance, vehicle.gaps))
    least = max((width(text, LABEL) for text in (*loads, *gaps)), default=0.0) + 3
    steps = [least * (1 + 0.6 * gap / (max(vehicle.gaps) or 1)) for gap in vehicle.gaps]
    places = (middle - sum(steps) / 2 + np.cumsum([0.0, *steps]))[: len(loads)]
    left, right = middle - sum(steps) / 2 - 14, middle + sum(steps) / 2 + 14
    items: list[Item] = [polyline("rule", (left, ground), (right, ground))]
    for x, text in zip(places, loads, strict=True):
        items.append(Circle(x, ground + WHEEL, WHEEL, "load"))
        items += arrow(np.array([x, ground + 12]), np.array([x, ground + 2 * WHEEL + 0.3]), "load")
        items.append(Text(text, x, ground + 14.5, "load", align="center"))
    for (a, b), text in zip(pairwise(places), gaps, strict=True):
        y = ground - 6
        ticks = [[(x, y - 1), (x, ground - 1)] for x in (a, b)] + [
            [(x - 0.8, y - 0.8), (x + 0.8, y + 0.8)] for x in (a, b)
        ]
        items.append(Lines(np.array([[(a, y), (b, y)], *ticks]), "dimension"))
        items.append(Text(text, (a + b) / 2, y + 2.4, "load", align="center"))
    if vehicle.lane:
        low = ground + (18 if loads else 0)
        items.append(polyline("load", (left, low + 4.5), (right, low + 4.5)))
        for x in np.linspace(left, right, round((right - left) / 6) + 1):
            items += arrow(np.array([x, low + 4.5]), np.array([x, low]), "load", 1.6)
        text = f"lane {notation.line_load.given(vehicle.lane)}, where adverse"
        items.append(Text(text, middle, low + 7.3, "load", align="center"))
    return items
