"""Views at a scale at which every member can be lettered: whole if the sheet allows, or else in lengths."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import norm

from ...paper.scene import Panel
from ...paper.sizes import Scale
from ..fitting import at_scale, extent
from ..setting import Setting
from ..view import View
from .aspect import Aspect
from .lengths import in_lengths, seen_ends
from .shape import Shape

SURROUND = np.array([34.0, 38.0])  # mm kept for labels, dimensions and the caption
OUTLINE = 125.0  # mm
ONE_SHEET = 0.8  # the share of it that views can be expected to fill
TRIES = 4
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
        views = [make(piece) for aspect, make in subjects for piece in in_lengths(shape, aspect, most)]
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
    for index, view in enumerate(views):
        # The notes of one length serve for all.
        follows = index > 0 and ", PART " in view.title and ", PART 1 OF" not in view.title
        panel, missing = at_scale(job, replace(view, notes=()) if follows else view, scale, job.room[0])
        if panel.width > job.room[0] or panel.height > job.room[1]:
            return None
        panels.append(panel)
        left_out += missing
    return Lettered([wanting(view, scale.size) for view in views], panels, is_cut, left_out)


def wanting(view: View, size: float) -> View:
    """So that the sheets are arranged with the view at this scale at least."""
    lengths = norm((view.model.runs if view.members is None else view.model.runs[view.members]) @ view.axes.T)
    return replace(view, wanted=float(np.median(lengths[lengths >= 0.05 * lengths.max()])) * size / 1.1)


def in_outline(view: View) -> View:
    """For a view too dense to letter at any scale, which therefore need not be large."""
    return wanting(view, OUTLINE / extent(view).max())
