"""What the summary sheet of a plane structure draws, and those views again where it had no room for every label."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from ...paper.labels import strip
from ...paper.packing import Room
from ...paper.scene import Align, Panel, Text, bounds, polyline
from ...paper.style import SMALL
from ...views.canvas import Canvas
from ...views.compact.axial import axial_view
from ...views.compact.elevation import geometry_view
from ...views.elevations.aspect import Aspect, face_on
from ...views.fitting import at_scale, extent, fit
from ...views.setting import Setting
from ...views.view import View
from ..lead import Lead
from .lining_up import lined_up

CRAMPED = 12.0  # mm of a typical member, on paper
LENGTHS = (1, 2, 3, 4, 6, 9)  # how many a long structure may be cut into


def plane_views(setting: Setting, aspect: Aspect, reactions: bool = True) -> list[View]:
    """The elevation, then the forces: of each case if there are only one or two, or else of the envelope."""
    model, views = setting.model, [geometry_view(setting, aspect)]
    if not model.combinations and not model.vehicles and len(setting.cases) <= 2:
        return views + [axial_view(setting, aspect, case, reactions=reactions) for case in setting.cases]
    envelope = setting.selection.for_forces
    return [*views, axial_view(setting, aspect, envelope)] if envelope else views


def plane_lead(setting: Setting, room: Room) -> Lead:
    views, bare = (_referred(setting, plane_views(setting, face_on(setting), each)) for each in (True, False))
    for count in range(len(views), 0, -1):
        found = lined_up(setting.job, views[:count], room)
        cramped = not found or found.scale.size * setting.model.typical_length < CRAMPED
        if cramped and views[count - 1].title != bare[count - 1].title:  # the sheet has a table of reactions too
            options = [each for each in (found, lined_up(setting.job, bare[:count], room)) if each]
            found = max(options, key=lambda each: each.scale.size, default=None)
        if found:
            whole = [view.title for view, left_out in zip(views, found.left_out, strict=False) if not left_out]
            return Lead(found.placed, frozenset(whole), _in_words(views[count:]))
    return Lead(missing=_in_words(views))


def _referred(setting: Setting, views: list[View]) -> list[View]:
    elsewhere = "sheets of --detail standard" if setting.job.detail == "summary" else "following sheets"
    return views if setting.large else [replace(view, elsewhere=elsewhere) for view in views]


def _in_words(views: list[View]) -> tuple[str, ...]:
    return tuple(dict.fromkeys("the elevation" if v.subject == "Geometry" else "the member forces" for v in views))


def plane_views_in_full(setting: Setting, lead: Lead) -> list[Panel]:
    """Those views that the summary could not letter in full, as large as a sheet allows."""
    views = plane_views(setting, face_on(setting))
    wanted = [k for k, view in enumerate(views) if view.title not in lead.shown]
    if setting.large and lead.placed:
        return []
    return [panel for k in wanted for panel in in_lengths(setting, partial(_plane_view, setting, k))]


def _plane_view(setting: Setting, which: int, aspect: Aspect) -> View:
    return plane_views(setting, aspect)[which]


def in_lengths(setting: Setting, make: Callable[[Aspect], View]) -> list[Panel]:
    """Whole if it can be lettered so, or else in the fewest lengths that can. If none can, whole after all."""
    job, whole = setting.job, []
    for count in LENGTHS:
        views = [_matched(make(part), cuts) for part, cuts in _lengths(setting, count)]
        if not (longest := fit(job, [max(views, key=lambda view: float(extent(view)[0]))], job.room)):
            break
        if count == 1:
            if not longest.left_out:
                return longest.panels
            whole, scale = longest.panels, longest.scale
        elif longest.scale == scale:  # it is the height that limits it
            break
        elif not longest.left_out:
            parts = [at_scale(job, view, longest.scale, job.room[0]) for view in views]
            if all(not left and each.width <= job.room[0] and each.height <= job.room[1] for each, left in parts):
                return [panel for panel, _ in parts]
    return whole


def _lengths(setting: Setting, count: int) -> list[tuple[Aspect, list[int]]]:
    """Each with the joints at which it is cut. A member that crosses a cut, or lies on it, is in both lengths."""
    if count == 1:
        return [(face_on(setting), [])]
    model, parts = setting.model, []
    x = model.joints @ setting.axes[0]
    (starts, ends), close = np.sort(x[model.members], axis=1).T, 1e-6 * model.size
    cuts = list(dict.fromkeys(int(np.abs(x - at).argmin()) for at in np.linspace(x.min(), x.max(), count + 1)))
    for number, (a, b) in enumerate(pairwise(cuts), start=1):
        inside = (starts > x[a] - close) & (ends < x[b] + close)
        members = np.flatnonzero(inside | ((ends > x[a] + close) & (starts < x[b] - close)))
        aspect = Aspect(f"LENGTH {number} OF {len(cuts) - 1}", setting.axes, members)
        parts.append((aspect, [joint for joint in (a, b) if joint in cuts[1:-1]]))
    return parts or [(face_on(setting), [])]


def _matched(view: View, cuts: list[int]) -> View:
    """With a match line over each cut."""

    def draw(canvas: Canvas) -> None:
        view.draw(canvas)
        canvas.place_labels()
        top = bounds(canvas.items)[3] + 5.0
        for joint in cuts:
            x, y = canvas.points[joint, 0], top
            while y > canvas.low[1] and canvas.placer.is_clear(strip((x, y), (x, y - 1.5), 0.3)):
                y -= 1.0
            words = f"MATCH LINE, joint {canvas.model.joint_name(joint)}"
            inward: Align = "left" if x < (canvas.low[0] + canvas.high[0]) / 2 else "right"
            canvas.items += [polyline("part", (x, top), (x, y)), Text(words, x, top + 2.0, height=SMALL, align=inward)]

    return replace(view, draw=draw, in_place=not cuts)
