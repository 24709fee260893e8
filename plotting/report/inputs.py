"""The basis of the calculation, and what was given: the geometry, the sections, the loads and their combinations."""

from collections.abc import Iterator

import numpy as np

from analysis.design.status import passes, structure_status
from analysis.findings import counted

from ..paper.pagination import Block
from ..paper.tables import Prose, Table
from ..tables.combinations import case_table, combination_columns, combination_notes, sum_of
from ..tables.joints import joint_schedule
from ..tables.loads import load_schedule
from ..tables.members import take_off
from ..tables.notes import all_assumptions, description, remark_paragraphs, vehicle_text
from ..tables.schedule import schedule
from ..tables.summary.loads import load_card
from ..views.canvas import Canvas
from ..views.geometry import geometry_view
from ..views.key_plan import key_plan
from ..views.loads import load_view
from ..views.true_views.finding import true_views
from ..views.view import whole_structure
from ..wording import paragraph
from ..wording.design import design_paragraphs
from ..wording.movement import limit_paragraphs, limits_text
from ..wording.stability import buckling_paragraphs
from .worksheet import HEIGHTS, ReportContext, draw_named

MOST_NAMED = 40  # members of a space structure that one view can name
MOST_DRAWN = 8  # load cases
ROUNDING = "Values are carried unrounded, so a sum worked from the printed ones may differ in its last figure."


def basis(sheet: ReportContext) -> Iterator[Block]:
    job, wide = sheet.job, sheet.room[0]
    yield sheet.text("", description(sheet.structure))
    yield Prose("Result and warnings", [*_result(sheet), *remark_paragraphs(job.remarks_on(sheet.subject))], wide)
    yield Prose("Method and assumptions", [("•", text, "text") for text in all_assumptions(sheet.structure)], wide)
    yield sheet.text("Units and signs", _units(sheet), _signs(sheet), ROUNDING)
    files = [("Source", job.source, job.checksum), *(("Notes", *each) for each in job.notes_files)]
    lines = [line for kind, name, sum_ in files for line in ((kind, name, "text"), ("", f"SHA-256 {sum_}", "text"))]
    yield Prose("Files", lines, wide)


def _result(sheet: ReportContext) -> list[tuple[str, str, str]]:
    solution = sheet.structure.solution
    status = structure_status(solution)
    warnings = sum(remark.level != "info" for remark in sheet.job.remarks_on(sheet.subject))
    text = paragraph(
        limits_text(solution) if sheet.selection.for_forces else "There are no loads, so there are no results.",
        "" if solution.design else "Strength is not checked.",
        f"{counted(warnings, 'warning') if warnings else 'No warnings'}.",
    )
    limits = [("", text, "text" if passes(status.parts.get("limits", "none")) else "fault")]
    limits += [each for each in limit_paragraphs(solution, sheet.notation) if each[2] == "fault"]
    buckling = buckling_paragraphs(solution)
    rest = buckling + limits if status.is_past_buckling else limits + buckling
    return design_paragraphs(solution) + rest


def _units(sheet: ReportContext) -> str:
    notation = sheet.notation
    kinds = (
        ("lengths", notation.length), ("forces", notation.force), ("moments", notation.moment),
        ("displacements", notation.small), ("stresses", notation.stress),
    )  # fmt: skip
    named = ", ".join(f"{what} in {unit.name}" for what, unit in kinds if unit.name)
    rest = "" if all(unit.name for _, unit in kinds) else " Whatever has no unit is in the drawing's own."
    return f"{named[:1].upper()}{named[1:]}.{rest}" if named else "No units are given: all are the drawing's own."


def _signs(sheet: ReportContext) -> str:
    text = "Tension (T) is positive and compression (C) negative. A reaction is what the support exerts."
    if len(sheet.model.beams):
        text += " M is positive with tension on a member's -y side (sagging), and V is the slope of M."
    return text


def geometry(sheet: ReportContext) -> Iterator[Block]:
    model, structure = sheet.model, sheet.structure
    if structure.large:
        yield sheet.text("", f"The joints and members are too many to list here: see {sheet.job.tables_file}.")
        return
    if structure.is_plane:
        yield sheet.shown(geometry_view(structure, whole_structure(structure)), heights=(115.0, HEIGHTS[-1]))
    else:
        yield key_plan(structure, true_views(structure), (110.0, 70.0))
        yield from sheet.figures([geometry_view(structure, true_view) for true_view in sheet.true_views])
    if structure.is_plane:
        yield sheet.figure("MEMBER NUMBERS", _draw_numbered)
    elif len(model.members) <= MOST_NAMED:
        yield sheet.figure("JOINTS AND MEMBERS", draw_named, ["Joints are in rings."])
    else:
        yield sheet.text("", "The sheets have every view. Each member's joints are among the tables.")
    yield joint_schedule(structure.solution, [], sheet.notation, np.arange(len(model.joints)))


def _draw_numbered(canvas: Canvas) -> None:
    canvas.draw_members()
    canvas.label_members({m: (canvas.model.member_name(m), "member-name") for m in canvas.members.tolist()})


def member_sections(sheet: ReportContext) -> Iterator[Block]:
    yield take_off(sheet.model, sheet.notation)


def loads(sheet: ReportContext) -> Iterator[Block]:
    model, structure = sheet.model, sheet.structure
    if not model.cases and not model.vehicles:
        yield sheet.text("", "There are none.")
        return
    if typed := sheet.subject.typed.loads:
        yield sheet.card(load_card(model, typed, sheet.notation, structure.precision.force))
        yield sheet.text("", "The loads as they reach each joint and member are among the tables.")
    else:
        yield from (case_table(sheet.structure.solution, sheet.notation), load_schedule(model, sheet.notation))
    yield sheet.text("", *(vehicle_text(model, name, sheet.notation) for name in model.vehicles))
    drawn = [name for name, case in model.cases.items() if not case.is_empty]
    if structure.is_plane and not structure.large and len(drawn) <= MOST_DRAWN:
        yield from sheet.figures([load_view(structure, whole_structure(structure), name) for name in drawn])


def combinations(sheet: ReportContext) -> Iterator[Block]:
    model = sheet.model
    if not model.combinations:
        yield sheet.text("", "Nothing is combined: each case acts alone, unfactored.")
        return
    counts = [f"{len(model.of_state(state))} {state}" for state in ("ULS", "SLS")]
    rules = combination_notes(sheet.selection)[:1] if model.generated and sheet.selection.summarises else []
    yield sheet.text("", " ".join([f"{counted(len(model.combinations), 'combination')}: {', '.join(counts)}.", *rules]))
    governs = sheet.selection.governing
    chief = [[name, sum_of(model, name), "; ".join(what)] for name, what in governs.items()]
    yield Table("THOSE THAT GOVERN", ["Name", "Sum", "Gives the"], chief, range(3))
    yield schedule("ALL COMBINATIONS", combination_columns(model))
