"""The sheets that follow the summary of a plane structure."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from ..paper.packing import Bin
from ..paper.patches import strip
from ..paper.scene import Align, Panel, Text, bounds, polyline
from ..paper.style import SMALL
from ..selection import MOMENT
from ..tables.compact import member_tables, named_combinations, one_by_one
from ..tables.design import check_tables
from ..tables.girders import girder_tables, whole_frame_table
from ..views.bending import bending_views
from ..views.canvas import Canvas
from ..views.deflection import governing_deflected_views
from ..views.fitting import Lead, at_scale, extent, fit
from ..views.girders import free_body
from ..views.loads import load_view
from ..views.structure import Aspect, Setting, face_on
from ..views.utilisation import utilisation
from ..views.view import View
from .arranging import Part, arrange
from .plane_summary import plane_views
from .stability import stability_parts

LENGTHS = (1, 2, 3, 4, 6, 9)  # how many a long structure may be cut into


def plane_sheets(setting: Setting, lead: Lead) -> list[Bin]:
    model, aspect, envelope = setting.model, face_on(setting), setting.selection.for_forces
    cases = [name for name, case in model.cases.items() if not case.is_empty]
    parts: list[Part] = [
        *plane_views_in_full(setting, lead),
        *_design(setting),
        [load_view(setting, aspect, name) for name in (*cases, *model.vehicles)],
        bending_views(setting, aspect, envelope) if envelope else [],
        governing_deflected_views(setting, aspect),
        *member_tables(setting),
        *check_tables(setting),
        *girder_parts(setting),
        *stability_parts(setting),
    ]
    return arrange(setting.job, parts, named_combinations(setting))


def _design(setting: Setting) -> list[Part]:
    """In lengths, if a whole sheet is too small to letter it."""
    if (verdict := setting.solution.design) is None:
        return []
    make = partial(utilisation, setting, verdict=verdict)
    view = make(face_on(setting))
    if not setting.large and (whole := fit(setting.job, [view], setting.job.room)) and whole.left_out:
        return list(in_lengths(setting, make))
    return [[view]]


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


def girder_parts(setting: Setting) -> Iterator[Part]:
    notation, solution = setting.job.notation, setting.solution
    cases = _cases(setting) if solution.girders else []
    for case in cases:
        yield [free_body(notation, solution, girder, case) for girder in solution.girders]
        for girder in solution.girders:
            yield from girder_tables(notation, solution, girder, case, with_constants=case == cases[0])
        yield whole_frame_table(notation, solution, case)


def _cases(setting: Setting) -> list[str]:
    """One or two plain cases; else whichever gives the largest moment."""
    selection, worked = setting.selection, setting.solution.girders[0].cases
    if not (envelope := selection.for_forces):
        return []
    if one_by_one(envelope):
        return [name for name in setting.cases if name in worked]
    moments = envelope.found.members["moment_z"]
    governs = [name for name, what in selection.governing.items() if MOMENT in what]
    governs.append(envelope.names[moments.largest_case[abs(moments.largest).argmax()]])
    return [name for name in (*governs, *setting.cases) if name in worked][:1]
