"""Views at a scale at which every member can be labelled: whole if the sheet allows, or else cut at their joints."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from analysis import Model
from analysis.arrays import Array, norm

from ...paper.labels import beside
from ...paper.patches import between_words
from ...paper.scene import Lines, Panel, rectangle
from ...paper.sizes import Scale
from ..canvas import Canvas, segments_of
from ..fitting import at_scale, extent, with_scale_bar
from ..structure import Aspect, Setting, members_of
from ..view import View
from .aligned import Shape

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


def seen_ends(model: Model, aspect: Aspect) -> Array:
    """(k, 2, 2), in drawing units."""
    return (model.joints[model.members[members_of(model, aspect)]] - model.joints[0]) @ aspect.axes.T


def in_lengths(shape: Shape, aspect: Aspect, most: Array) -> list[Aspect]:
    """Each no wider and higher than `most`, if its members allow. A member that lies on a cut is on both sides."""
    model, members = shape.model, members_of(shape.model, aspect)
    ends = seen_ends(model, aspect)
    middles = ends.mean(axis=1)
    cuts = [_cuts(ends[:, :, axis], float(most[axis]), shape.close) for axis in (0, 1)]
    pieces = []
    for (bottom, top), (left, right) in product(pairwise(cuts[1]), pairwise(cuts[0])):
        inside = (middles >= (left - shape.close, bottom - shape.close)) & (
            middles <= (right + shape.close, top + shape.close)
        )
        if (chosen := members[inside.all(axis=1)]).size:
            pieces.append(chosen)
    if len(pieces) == 1:
        return [aspect]
    stem = f"{aspect.name}, " if aspect.name else ""
    return [
        replace(
            aspect,
            name=f"{stem}PART {number} OF {len(pieces)}{_range(shape, aspect, chosen, cuts)}",
            members=chosen,
            whole=aspect,
        )
        for number, chosen in enumerate(pieces, start=1)
    ]


def _range(shape: Shape, aspect: Aspect, members: Array, cuts: list[list[float]]) -> str:
    """As in " (Z = 0 TO 10)", if it is cut one way only, and that is along an axis of the drawing."""
    way = aspect.axes[int(len(cuts[1]) > 2)]
    if min(map(len, cuts)) > 2 or np.abs(way).max() < 0.9999:
        return ""
    axis = int(np.abs(way).argmax())
    values = shape.model.joints[shape.model.members[members], axis]
    return f" ({'XYZ'[axis]} = {shape.coordinate(values.min())} TO {shape.coordinate(values.max())})"


def _cuts(ends: Array, most: float, close: float) -> list[float]:
    """As few and as even as may be, at the joints that fewest members pass."""
    low, high = ends.min(axis=1), ends.max(axis=1)
    start, stop = float(low.min()), float(high.max())
    stations = np.unique(ends)
    passing = np.searchsorted(np.sort(low), stations - close) - np.searchsorted(np.sort(high), stations + close)
    stations = stations[passing <= max(np.percentile(passing, 40), 0)]
    fewest = int(np.ceil((stop - start) / most))
    for count in range(max(fewest, 1), fewest + 3):
        even = np.linspace(start, stop, count + 1)[1:-1]
        cuts = sorted({start, *(float(stations[np.abs(stations - each).argmin()]) for each in even), stop})
        if np.diff(cuts).max(initial=0.0) <= most:
            break
    return cuts if len(cuts) > 1 else [start, stop]
