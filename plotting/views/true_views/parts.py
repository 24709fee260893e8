"""Views at a scale at which every member can be labelled: whole if the sheet allows, or else cut at their joints."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

from ...paper.labels import beside
from ...paper.patches import between_words
from ...paper.scene import Lines, Panel, rectangle
from ...paper.sizes import Scale
from ...structure import SolvedStructure, member_length
from ..canvas import Canvas, segments_of
from ..fitting import at_scale, extent, seen_runs, with_scale_bar
from ..view import MakeView, TrueView, View, members_of, seen_ends
from .aligned import AlignedModel

SURROUND = np.array([34.0, 38.0])  # mm kept for labels, dimensions and the caption
OUTLINE = 125.0  # mm
ONE_SHEET = 0.8  # the share of it that views can be expected to fill
TRIES = 4
MOST_SHEETS = 16  # for the parts of one view, or for the true views of one kind, at full detail


class LabelledViews(NamedTuple):
    views: list[View]  # each wanting this scale
    panels: list[Panel]
    is_cut: bool
    left_out: int


def labelled_views(
    structure: SolvedStructure, subjects: Sequence[tuple[TrueView, MakeView]], wanted: float, sheets: float
) -> LabelledViews | None:
    """At one scale, from that at which a short member is `wanted` mm long. None if more than `sheets` are needed."""
    job, aligned, best = structure.job, AlignedModel(structure.model), None
    ends = np.concatenate([seen_ends(structure.model, true_view) for true_view, _ in subjects])
    short = member_length(ends[:, 1] - ends[:, 0], 25)
    first = max(sum(scale.size >= 0.9 * wanted / short for scale in job.scales) - 1, 0)
    room = np.maximum(np.array(job.room) - SURROUND, 20.0)
    sizes = np.array([np.ptp(seen_ends(structure.model, true_view), axis=(0, 1)) for true_view, _ in subjects])
    # One step smaller is tried first, if that would save cutting.
    whole = [bool((sizes * scale.size <= room).all()) for scale in job.scales[first : first + 2]]
    for scale in job.scales[first + (whole == [False, True]) :: -1][:TRIES]:
        most = room / scale.size
        views = [
            replace(make(piece), notes=()) if k else make(piece)  # the notes of the first part serve for all
            for true_view, make in subjects
            for k, piece in enumerate(in_parts(aligned, true_view, most))
        ]
        needed = sum(np.prod(extent(view) * scale.size + SURROUND / 1.5) for view in views) / np.prod(job.room)
        if needed > (ONE_SHEET if best and not best.left_out else sheets):
            break
        found = _drawn(structure, views, scale, len(views) > len(subjects))
        if found and (best is None or found.left_out < max(best.left_out, 1)):
            best = found
        # Parts are not enlarged when the sheets are arranged, so those in space go on growing here.
        if best and not best.left_out and (structure.is_plane or not best.is_cut):
            break
    return best


def _drawn(structure: SolvedStructure, views: list[View], scale: Scale, is_cut: bool) -> LabelledViews | None:
    job, panels, left_out = structure.job, [], 0
    for view in views:
        panel, _, missing = at_scale(job, view, scale, job.room[0])
        if not panel.fits(job.room):
            return None
        panels.append(panel)
        left_out += missing
    return LabelledViews([at_least(view, scale.size) for view in views], panels, is_cut, left_out)


def most_sheets(structure: SolvedStructure) -> float:
    return np.inf if structure.job.label_all else MOST_SHEETS


def with_enlarged_parts(
    structure: SolvedStructure, true_view: TrueView, make: MakeView, scale: Scale | None = None
) -> list[Panel]:
    """A detailed view. If its labels have no room, it is drawn larger; or else parts of it follow that are."""
    job, view = structure.job, make(true_view)
    panel, scale, left_out = with_scale_bar(job, view, scale)
    if not left_out or structure.large:
        return [panel]
    found = labelled_views(structure, [(true_view, make)], view.wanted, most_sheets(structure))
    if found is None or found.left_out >= left_out:
        return [panel]
    if not found.is_cut:
        return found.panels

    def draw(canvas: Canvas) -> None:
        view.draw(canvas)
        canvas.place_labels()
        canvas.abridged = canvas.abridged or "Not every label fits here"
        _outline_parts(canvas, found.views)

    return [with_scale_bar(job, replace(view, draw=draw, elsewhere="enlarged parts"), scale).panel, *found.panels]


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


def at_least(view: View, size: float) -> View:
    """So that the sheets are arranged with the view at this scale at least."""
    return replace(view, wanted=member_length(seen_runs(view), 50) * size / 1.1)


def in_outline(view: View) -> View:
    """For a view too dense to label at any scale, which therefore need not be large."""
    return at_least(view, OUTLINE / extent(view).max())


def in_parts(aligned: AlignedModel, true_view: TrueView, most: Array) -> list[TrueView]:
    """Each no wider and higher than `most`, if its members allow. A member that lies on a cut is on both sides."""
    model, members = aligned.model, members_of(aligned.model, true_view)
    ends = seen_ends(model, true_view)
    middles = ends.mean(axis=1)
    cuts = [_cuts(ends[:, :, axis], float(most[axis]), aligned.close) for axis in (0, 1)]
    joint_at = dict(zip(ends[:, :, 0].ravel().tolist(), model.members[members].ravel().tolist(), strict=True))
    pieces = []
    for (bottom, top), (left, right) in product(pairwise(cuts[1]), pairwise(cuts[0])):
        inside = (middles + aligned.close >= (left, bottom)) & (middles - aligned.close <= (right, top))
        if (chosen := members[inside.all(axis=1)]).size:
            pieces.append((chosen, tuple(joint_at[x] for x in (left, right) if x in cuts[0][1:-1])))
    if len(pieces) == 1:
        return [true_view]
    stem = f"{true_view.name}, " if true_view.name else ""
    return [
        replace(
            true_view,
            name=f"{stem}PART {number} OF {len(pieces)}{_range(aligned, true_view, chosen, cuts)}",
            members=chosen,
            whole=true_view,
            cuts=joints,
        )
        for number, (chosen, joints) in enumerate(pieces, start=1)
    ]


def _range(aligned: AlignedModel, true_view: TrueView, members: Array, cuts: list[list[float]]) -> str:
    """As in " (Z = 0 TO 10)", if it is cut one way only, and that is along an axis of the drawing."""
    direction = true_view.axes[int(len(cuts[1]) > 2)]
    if min(map(len, cuts)) > 2 or np.abs(direction).max() < 0.9999:
        return ""
    axis = int(np.abs(direction).argmax())
    values = aligned.model.joints[aligned.model.members[members], axis]
    return f" ({'XYZ'[axis]} = {aligned.coordinate(values.min())} TO {aligned.coordinate(values.max())})"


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
