"""Views at a scale at which every member can be lettered: whole if the sheet allows, or else in lengths."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import norm

from ...paper.labels import beside
from ...paper.patches import between_words
from ...paper.scene import Lines, Panel, rectangle
from ...paper.sizes import Scale
from ..canvas import Canvas, segments_of
from ..fitting import at_scale, extent, with_scale_bar
from ..setting import Setting
from ..view import View
from .aspect import Aspect
from .lengths import in_lengths, seen_ends
from .shape import Shape

SURROUND = np.array([34.0, 38.0])  # mm kept for labels, dimensions and the caption
OUTLINE = 125.0  # mm
ONE_SHEET = 0.8  # the share of it that views can be expected to fill
TRIES = 4
MOST_SHEETS = 16  # for the parts of one view, or for the true views of one kind, at full detail
Make = Callable[[Aspect], View]


class Lettered(NamedTuple):
    views: list[View]  # each wanting this scale
    panels: list[Panel]
    is_cut: bool
    left_out: int


def lettered(
    setting: Setting, subjects: Sequence[tuple[Aspect, Make]], wanted: float, sheets: float
) -> Lettered | None:
    """At one scale, from that at which a short member is `wanted` mm long. None if more than `sheets` are needed."""
    job, shape, best = setting.job, Shape(setting.model), None
    ends = np.concatenate([seen_ends(setting.model, aspect) for aspect, _ in subjects])
    lengths = norm(ends[:, 1] - ends[:, 0])
    short = np.percentile(lengths[lengths >= 0.05 * lengths.max()], 25)
    first = max(sum(scale.size >= 0.9 * wanted / short for scale in job.scales) - 1, 0)
    room = np.maximum(np.array(job.room) - SURROUND, 20.0)
    sizes = np.array([np.ptp(seen_ends(setting.model, aspect), axis=(0, 1)) for aspect, _ in subjects])
    # One step smaller is tried first, if that would save cutting.
    whole = [bool((sizes * scale.size <= room).all()) for scale in job.scales[first : first + 2]]
    for scale in job.scales[first + (whole == [False, True]) :: -1][:TRIES]:
        most = room / scale.size
        views = [
            replace(make(piece), notes=()) if k else make(piece)  # the notes of the first part serve for all
            for aspect, make in subjects
            for k, piece in enumerate(in_lengths(shape, aspect, most))
        ]
        needed = sum(np.prod(extent(view) * scale.size + SURROUND / 1.5) for view in views) / np.prod(job.room)
        if needed > (ONE_SHEET if best and not best.left_out else sheets):
            break
        found = _drawn(setting, views, scale, len(views) > len(subjects))
        if found and (best is None or found.left_out < max(best.left_out, 1)):
            best = found
        # Lengths are not enlarged when the sheets are arranged, so they go on growing here.
        if best and not best.left_out and not best.is_cut:
            break
    return best


def _drawn(setting: Setting, views: list[View], scale: Scale, is_cut: bool) -> Lettered | None:
    job, panels, left_out = setting.job, [], 0
    for view in views:
        panel, missing = at_scale(job, view, scale, job.room[0])
        if panel.width > job.room[0] or panel.height > job.room[1]:
            return None
        panels.append(panel)
        left_out += missing
    return Lettered([wanting(view, scale.size) for view in views], panels, is_cut, left_out)


def most_sheets(setting: Setting) -> float:
    return np.inf if setting.job.label_all else MOST_SHEETS


def with_enlarged_parts(setting: Setting, aspect: Aspect, make: Make, scale: Scale) -> list[Panel]:
    """A detailed view. If its labels have no room, it is drawn larger; or else parts of it follow that are."""
    job, view = setting.job, make(aspect)
    panel, left_out = with_scale_bar(job, view, scale)
    if not left_out or setting.large:
        return [panel]
    found = lettered(setting, [(aspect, make)], view.wanted, most_sheets(setting))
    if found is None or found.left_out >= left_out:
        return [panel]
    if not found.is_cut:
        return found.panels

    def draw(canvas: Canvas) -> None:
        view.draw(canvas)
        canvas.place_labels()
        _outline_parts(canvas, found.views)

    return [with_scale_bar(job, replace(view, draw=draw, elsewhere="enlarged parts"), scale)[0], *found.panels]


def _outline_parts(canvas: Canvas, parts: Sequence[View]) -> None:
    boxes, tall = [], int(np.ptp(canvas.points[canvas.joints], axis=0).argmax())
    for number, part in enumerate(parts, start=1):
        points = canvas.points[np.unique(canvas.model.members[part.members])]
        low, high = points.min(axis=0) - 1.5, points.max(axis=0) + 1.5
        boxes.append(rectangle((*low, *high))[[0, 1, 2, 3, 0]])
        point = np.array([high[0], (low[1] + high[1]) / 2] if tall else [(low[0] + high[0]) / 2, high[1]])
        canvas.labels.append(beside(f"Part {number}", "name", point, np.eye(2)[1 - tall], 2.0))
    canvas.avoid(edges := segments_of(np.array(boxes)))
    canvas.place_labels()
    canvas.items.append(Lines(between_words(edges, canvas.items), "part"))


def wanting(view: View, size: float) -> View:
    """So that the sheets are arranged with the view at this scale at least."""
    lengths = norm((view.model.runs if view.members is None else view.model.runs[view.members]) @ view.axes.T)
    return replace(view, wanted=float(np.median(lengths[lengths >= 0.05 * lengths.max()])) * size / 1.1)


def in_outline(view: View) -> View:
    """For a view too dense to letter at any scale, which therefore need not be large."""
    return wanting(view, OUTLINE / extent(view).max())
