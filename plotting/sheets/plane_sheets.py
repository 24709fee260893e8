"""The sheets that follow the summary of a plane structure."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from ..paper.pagination import Page
from ..paper.patches import strip
from ..paper.scene import Align, Panel, Text, bounds, polyline
from ..paper.style import SMALL
from ..structure import SolvedStructure
from ..tables.combinations import named_combinations
from ..tables.design import check_tables
from ..tables.girders import girder_tables, whole_frame_table
from ..tables.members import member_tables
from ..views.bending import bending_views
from ..views.canvas import Canvas
from ..views.deflection import governing_deflected_views
from ..views.fitting import PlacedViews, at_scale, extent, fit
from ..views.girders import free_body
from ..views.loads import load_view
from ..views.structure import TrueView, whole_structure
from ..views.utilisation import utilisation_view
from ..views.view import View
from .arranging import SheetBlock, arrange
from .plane_summary import plane_views
from .stability import stability_parts

LENGTHS = (1, 2, 3, 4, 6, 9)  # how many a long structure may be cut into


def plane_sheets(structure: SolvedStructure, on_summary: PlacedViews) -> list[Page]:
    true_view, envelope = whole_structure(structure), structure.selection.for_forces
    parts: list[SheetBlock] = [
        *views_left_from_summary(structure, on_summary),
        *_design(structure),
        [load_view(structure, true_view, name) for name in structure.loadings],
        bending_views(structure, true_view, envelope) if envelope else [],
        governing_deflected_views(structure, true_view),
        *member_tables(structure),
        *check_tables(structure),
        *_girder_method(structure),
        *stability_parts(structure),
    ]
    return arrange(structure.job, parts, named_combinations(structure))


def _design(structure: SolvedStructure) -> list[SheetBlock]:
    """In lengths, if a whole sheet is too small to label it."""
    if (verdict := structure.solution.design) is None:
        return []
    make = partial(utilisation_view, structure, verdict=verdict)
    view = make(whole_structure(structure))
    if not structure.large and (whole := fit(structure.job, view, structure.job.room)) and whole.left_out:
        return list(in_lengths(structure, make))
    return [[view]]


def views_left_from_summary(structure: SolvedStructure, on_summary: PlacedViews) -> list[Panel]:
    """Those views that the summary could not label in full, as large as a sheet allows."""
    views = plane_views(structure, whole_structure(structure))
    wanted = [k for k, view in enumerate(views) if view.title not in on_summary.shown]
    if structure.large and on_summary.placed:
        return []
    return [panel for k in wanted for panel in in_lengths(structure, partial(_plane_view, structure, k))]


def _plane_view(structure: SolvedStructure, which: int, true_view: TrueView) -> View:
    return plane_views(structure, true_view)[which]


def in_lengths(structure: SolvedStructure, make: Callable[[TrueView], View]) -> list[Panel]:
    """Whole if it can be labelled so, or else in the fewest lengths that can. If none can, whole after all."""
    job, whole = structure.job, []
    for count in LENGTHS:
        views = [_matched(make(part), cuts) for part, cuts in _lengths(structure, count)]
        if not (longest := fit(job, max(views, key=lambda view: float(extent(view)[0])), job.room)):
            break
        if count == 1:
            if not longest.left_out:
                return [longest.panel]
            whole, scale = [longest.panel], longest.scale
        elif longest.scale == scale:  # it is the height that limits it
            break
        elif not longest.left_out:
            parts = [at_scale(job, view, longest.scale, job.room[0]) for view in views]
            if all(not part.left_out and part.panel.fits(job.room) for part in parts):
                return [part.panel for part in parts]
    return whole


def _lengths(structure: SolvedStructure, count: int) -> list[tuple[TrueView, list[int]]]:
    """Each with the joints at which it is cut. A member that crosses a cut, or lies on it, is in both lengths."""
    if count == 1:
        return [(whole_structure(structure), [])]
    model, parts = structure.model, []
    x = model.joints @ structure.axes[0]
    (starts, ends), close = np.sort(x[model.members], axis=1).T, 1e-6 * model.size
    cuts = list(dict.fromkeys(int(np.abs(x - at).argmin()) for at in np.linspace(x.min(), x.max(), count + 1)))
    for number, (a, b) in enumerate(pairwise(cuts), start=1):
        inside = (starts > x[a] - close) & (ends < x[b] + close)
        members = np.flatnonzero(inside | ((ends > x[a] + close) & (starts < x[b] - close)))
        true_view = TrueView(f"LENGTH {number} OF {len(cuts) - 1}", structure.axes, members)
        parts.append((true_view, [joint for joint in (a, b) if joint in cuts[1:-1]]))
    return parts or [(whole_structure(structure), [])]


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
            inward: Align = "left" if x < canvas.centre[0] else "right"
            canvas.items += [polyline("part", (x, top), (x, y)), Text(words, x, top + 2.0, height=SMALL, align=inward)]

    return replace(view, draw=draw, in_place=not cuts)


def _girder_method(structure: SolvedStructure) -> Iterator[SheetBlock]:
    notation, solution = structure.notation, structure.solution
    cases = _girder_cases(structure) if solution.girders else []
    for case in cases:
        yield [free_body(notation, solution, girder, case) for girder in solution.girders]
        for girder in solution.girders:
            yield from girder_tables(notation, solution, girder, case, with_constants=case == cases[0])
        yield whole_frame_table(notation, solution, case)


def _girder_cases(structure: SolvedStructure) -> list[str]:
    """One or two plain cases; else whichever gives the largest moment."""
    selection, worked = structure.selection, structure.solution.girders[0].cases
    if not (envelope := selection.for_forces):
        return []
    if envelope.one_by_one():
        return [name for name in structure.cases if name in worked]
    return [name for name in (envelope.case_of_largest("moment_z"), *structure.cases) if name in worked][:1]
