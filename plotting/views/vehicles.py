"""A vehicle: its path on the structure, and above it a diagram of its axles and lane load."""

from itertools import pairwise

import numpy as np

from analysis import Model, Track, Vehicle
from analysis.arrays import Array

from ..paper.metrics import width
from ..paper.scene import Circle, Item, Lines, Text, circle, polyline
from ..paper.style import LABEL
from ..paper.symbols import arrow
from ..tables.notes import vehicle_text
from .canvas import Canvas
from .structure import SolvedStructure
from .supports import draw_supports

MOST_AXLES = 8  # that are drawn; the caption gives them all
WHEEL = 1.6


def vehicle_notes(structure: SolvedStructure, name: str) -> list[str]:
    key = "The heavy dashed line is the path"
    if any(track.at for track in structure.model.vehicles[name].tracks):
        key += "; its load goes to the dots by the lever rule"
    return [vehicle_text(structure.model, name, structure.job.notation), f"{key}. The vehicle is not to scale."]


def draw_vehicle(canvas: Canvas, vehicle: Vehicle) -> None:
    canvas.draw_members("ghost")
    draw_supports(canvas)
    for track in vehicle.tracks:
        points = canvas.at(path_of(canvas.model, track))
        canvas.items.append(Lines(points[None], "path"))
        canvas.items += [circle(point, 0.7, "load", "solid") for point in points if track.at]
    if len(vehicle.axles) <= MOST_AXLES:
        canvas.items += _diagram(canvas, vehicle, (canvas.low[0] + canvas.high[0]) / 2, canvas.high[1] + 10)


def path_of(model: Model, track: Track) -> Array:
    if not track.at:
        return model.joints[track.joints(model.members)]
    members = list(track.members)
    parts = np.array(track.at) / model.lengths[members]
    return model.joints[model.members[members, 0]] + parts[:, None] * model.runs[members]


def _diagram(canvas: Canvas, vehicle: Vehicle, middle: float, ground: float) -> list[Item]:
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
