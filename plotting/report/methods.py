"""The workings of the plate analogy and of the equivalent girder method, for the case that is checked."""

from collections.abc import Iterator
from dataclasses import replace

from ..paper.pagination import Block
from ..tables.girders import girder_tables, whole_frame_table
from ..tables.notes import formula
from ..tables.plates import plate_notes, plate_tables
from ..views.girders import free_body
from .worksheet import Worksheet


def method_workings(sheet: Worksheet) -> Iterator[Block]:
    solution, case, notation = sheet.selection.solution, sheet.force_case, sheet.notation
    lead = f"Case {formula(sheet.model, case)}. The plates and the other cases are drawn on the sheets at full detail."
    for notes in plate_notes(solution, case):
        # Its last paragraph is the key to those drawings.
        paragraphs = [("", lead, "text"), *notes.paragraphs[:-1]]
        yield replace(notes, title="Plate analogy", paragraphs=paragraphs, wide=sheet.room[0])
        yield from plate_tables(sheet.job, solution, case)
    if solution.girders:
        yield sheet.text("Equivalent girder method", f"Case {formula(sheet.model, case)}.")
        for girder in solution.girders:
            yield sheet.shown(free_body(notation, solution, girder, case))
            yield from girder_tables(notation, solution, girder, case, with_constants=True)
        yield whole_frame_table(notation, solution, case)
