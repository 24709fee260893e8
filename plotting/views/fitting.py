"""Draws a view at a standard scale and captions it; and finds the scale that suits a room."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.findings import counted

from ..job import Job
from ..paper.metrics import width, wrap
from ..paper.pagination import Placed, Room, on_one_page
from ..paper.scene import Box, Item, Panel, Projection, Shape, Text, bounds, polyline, rectangle
from ..paper.sizes import Scale, bar_length
from ..paper.style import HEADING, LABEL, PITCH, SMALL
from ..paper.symbols import axis_triad
from ..structure import (
    scale_to_label,
)
from .canvas import Canvas
from .view import View

LEAST_SURROUND = np.array([6.0, 12.0])  # mm that even a bare view adds to its structure
SCALES_TRIED = 8


class ScaledView(NamedTuple):
    """A view with its caption."""

    panel: Panel
    scale: Scale
    left_out: int  # labels that found no place


@dataclass(frozen=True, eq=False)
class PlacedViews:
    """The views on a summary sheet."""

    placed: Placed = field(default_factory=list)  # in a room whose top left corner is at (0, 0)
    shown: frozenset[str] = frozenset()  # the titles of those views, so that later sheets do not repeat them
    missing: tuple[str, ...] = ()  # in words, what belongs on the summary but could not be labelled there


class DrawnView(NamedTuple):
    """A view without its caption."""

    items: list[Item]
    box: Box
    window: Box
    projection: Projection
    notes: list[str]
    left_out: int
    why: str  # labels were left out

    def all_notes(self, view: View) -> list[str]:
        missing = [f"{self.why}: see the {view.elsewhere}."] if self.left_out else []
        return list(dict.fromkeys((*view.notes, *self.notes, *missing)))


def _ends(view: View) -> Array:
    model = view.model
    return model.joints[model.members if view.members is None else model.members[view.members]] @ view.axes.T


def extent(view: View) -> Array:
    """Width and height, in drawing units."""
    return np.maximum(np.ptp(_ends(view), axis=(0, 1)), 1e-9 * view.model.size)


def seen_runs(view: View) -> Array:
    """(k, 2): from the start of each member to its end, in drawing units."""
    return (view.model.runs if view.members is None else view.model.runs[view.members]) @ view.axes.T


def fit(job: Job, view: View, room: Room) -> ScaledView | None:
    """At the largest scale that the room allows. None if it is too small."""
    scales = islice(possible_scales(job, [view], room, LEAST_SURROUND), SCALES_TRIED)
    found = (at_scale(job, view, scale, room[0]) for scale in scales)
    return next((each for each in found if each.panel.fits(room)), None)


def possible_scales(job: Job, views: Sequence[View], room: Room, surround: Array) -> Iterator[Scale]:
    """Largest first. Drawing a view is costly, so those at which the bare outlines do not fit are passed over."""
    extents = [extent(view) for view in views]
    return (scale for scale in job.scales if on_one_page([blank(e * scale.size + surround) for e in extents], room))


def blank(size: Array) -> Panel:
    return Panel([], (0.0, 0.0, size[0], size[1]))


def at_scale(
    job: Job, view: View, scale: Scale, widest: float, caption_room: float = 45.0, detailed: bool = False
) -> ScaledView:
    """Under a narrow view, words take `caption_room`. A `detailed` one has larger letters, a scale bar and its axes."""
    drawing = drawn(job, view, scale.size, widest)
    (left, bottom, right, top), notes, ratio = drawing.box, drawing.all_notes(view), f"Scale {scale.name}"
    title_size, size, gap = (HEADING, LABEL, 6.0) if detailed else (LABEL, SMALL, 3.5)
    room, y = min(max(right - left, caption_room), widest), bottom - gap
    items: list[Item] = []
    for line in (lines := wrap(view.title, title_size, room)):
        items.append(Text(line, left, y, height=title_size, bold=True))
        y -= title_size * PITCH
    end = left + width(lines[-1], title_size)
    items.append(polyline("rule", (left, y + 0.84 * title_size), (end, y + 0.84 * title_size)))
    if detailed:
        items += _scale_bar(job, scale, left, y)
        y -= size * PITCH + 0.6
        if view.model.normal is None and view.members is None:
            items += axis_triad(view.axes, np.array([left - 17, bottom + 9]))
    elif end + 4 + width(ratio, size) <= left + room:
        items.append(Text(ratio, end + 4, y + title_size * PITCH, height=size))
    else:
        notes.insert(0, f"{ratio}.")
    for line in wrap(" ".join(notes), size, room) if notes else ():
        items.append(Text(line, left, y - 0.2, height=size))
        y -= size * PITCH
    caption = bounds(items)
    box = (min(left, caption[0]), caption[1], max(right, caption[2]), max(top, caption[3]))
    projection = drawing.projection if view.in_place and not view.shortened else None
    panel = Panel([*drawing.items, *items], box, view.subject, projection, drawing.window)
    return ScaledView(panel, scale, drawing.left_out)


def choose_scale(job: Job, view: View, room: Room) -> Scale:
    return scale_to_label(job, _ends(view), view.wanted, room, is_whole=view.members is None)


def with_scale_bar(job: Job, view: View, scale: Scale | None = None) -> ScaledView:
    """A detailed view, at this scale or else at its own; or at a smaller one, if the sheet is too small for that."""
    for smaller in job.scales[job.scales.index(scale or choose_scale(job, view, job.room)) :][:SCALES_TRIED]:
        if (found := at_scale(job, view, smaller, job.room[0], 88.0, detailed=True)).panel.fits(job.room):
            break
    return found


def _scale_bar(job: Job, scale: Scale, x: float, y: float) -> list[Item]:
    length, name = bar_length(scale.size, job.notation)
    caption = f"Scale {scale.name}"
    start = x + width(caption, LABEL) + 8
    count = 4 if name.startswith("2") else 5
    edges = start + np.linspace(0, length, count + 1)
    blocks = [
        Shape(rectangle((edges[k], y - 0.6, edges[k + 1], y + 0.6)), "text", "none" if k % 2 else "solid")
        for k in range(count)
    ]
    return [Text(caption, x, y), Text("0", start - 1, y, align="right"), *blocks, Text(name, start + length + 1, y)]


def drawn(job: Job, view: View, scale: float, widest: float = np.inf) -> DrawnView:
    """A view is often tried at a scale, and then asked for at it again."""
    members = None if view.members is None else view.members.tobytes()
    if (key := (view.draw, view.axes.tobytes(), members, view.shortened, scale, widest)) not in view.drawings:
        canvas = Canvas(view.model, job.notation, view.axes, scale, view.members, view.shortened)
        canvas.widest = widest
        view.draw(canvas)
        canvas.place_labels()
        view.drawings[key] = DrawnView(
            items=canvas.items,
            box=bounds(canvas.items),
            window=(*(canvas.low - 1), *(canvas.high + 1)),
            projection=canvas.projection,
            notes=canvas.notes,
            left_out=canvas.left_out,
            why=canvas.abridged or f"{counted(canvas.left_out, 'label')} found no room",
        )
    return view.drawings[key]
