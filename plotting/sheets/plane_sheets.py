"""The sheets that follow the summary of a plane structure."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ..paper.pagination import Page
from ..paper.patches import patch_along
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
from ..views.fitting import PlacedViews, fit
from ..views.girders import free_body
from ..views.loads import load_view
from ..views.true_views.parts import labelled_views
from ..views.utilisation import utilisation_view
from ..views.view import MakeView, View, whole_structure
from .arranging import SheetBlock, arrange
from .plane_summary import plane_views
from .stability import stability_parts

SHORT_MEMBER, MOST_SHEETS = 9.0, 5  # mm on paper, at least; and sheets, for the parts of one view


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
    """In parts, if a whole sheet is too small to label it."""
    if (verdict := structure.solution.design) is None:
        return []
    make = partial(utilisation_view, structure, verdict=verdict)
    view = make(whole_structure(structure))
    if not structure.large and (whole := fit(structure.job, view, structure.job.room)) and whole.left_out:
        return list(_whole_or_in_parts(structure, make))
    return [[view]]


def views_left_from_summary(structure: SolvedStructure, on_summary: PlacedViews) -> list[Panel]:
    """Those views that the summary could not label in full, as large as a sheet allows."""
    if structure.large and on_summary.placed:
        return []
    wanted = [make for make in plane_views(structure) if make(whole_structure(structure)).title not in on_summary.shown]
    return [panel for make in wanted for panel in _whole_or_in_parts(structure, make)]


def _whole_or_in_parts(structure: SolvedStructure, make: MakeView) -> list[Panel]:
    """Whole if it can be labelled so, or else in parts that can. If none can, whole after all."""
    elevation = whole_structure(structure)
    if not (whole := fit(structure.job, make(elevation), structure.job.room)):
        return []
    if whole.left_out:
        subjects = [(elevation, lambda part: _matched(make(part), part.cuts))]
        if (found := labelled_views(structure, subjects, SHORT_MEMBER, MOST_SHEETS)) and not found.left_out:
            return found.panels
    return [whole.panel]


def _matched(view: View, cuts: tuple[int, ...]) -> View:
    """With a match line over each cut. It is called a length, since the full sheets number parts of their own."""

    def draw(canvas: Canvas) -> None:
        view.draw(canvas)
        canvas.place_labels()
        top = bounds(canvas.items)[3] + 5.0
        for joint in cuts:
            x, y = canvas.points[joint, 0], top
            while y > canvas.low[1] and canvas.placer.is_clear(patch_along((x, y), (x, y - 1.5), 0.3)):
                y -= 1.0
            words = f"MATCH LINE, joint {canvas.model.joint_name(joint)}"
            inward: Align = "left" if x < canvas.centre[0] else "right"
            canvas.items += [polyline("part", (x, top), (x, y)), Text(words, x, top + 2.0, height=SMALL, align=inward)]

    return replace(
        view, title=view.title.replace("PART", "LENGTH", 1) if cuts else view.title, draw=draw, in_place=not cuts
    )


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
