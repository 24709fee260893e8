"""The basis of the calculation: what was analysed, from which files, on what assumptions, and with what result."""

from collections.abc import Iterator

from analysis.findings import counted

from ..paper.pagination import Block
from ..paper.tables import Prose
from ..tables.combinations import combination_notes
from ..tables.design import design_paragraphs
from ..tables.limits import limit_paragraphs
from ..tables.notes import assumptions, description, remark_paragraphs, vehicle_text
from ..tables.stability import buckling_paragraphs
from .worksheet import Worksheet

ROUNDING = "Values are carried unrounded, so a sum worked from the printed ones may differ in its last figure."


def basis(sheet: Worksheet) -> Iterator[Block]:
    job, selection, wide = sheet.job, sheet.selection, sheet.room[0]
    yield sheet.text("", description(sheet.subject, selection.solution, sheet.notation))
    yield Prose("Result and warnings", [*_result(sheet), *remark_paragraphs(job.remarks_on(sheet.subject))], wide)
    # Vehicles and combinations are described in their own sections.
    later = {
        *combination_notes(selection),
        *(vehicle_text(sheet.model, v, sheet.notation) for v in sheet.model.vehicles),
    }
    texts = [text for text in assumptions(selection, sheet.notation) if text not in later]
    yield Prose("Method and assumptions", [("•", text, "text") for text in texts], wide)
    yield sheet.text("Units and signs", _units(sheet), _signs(sheet), ROUNDING)
    files = [("Source", job.source, job.checksum), *(("Notes", *each) for each in job.notes_files)]
    lines = [line for kind, name, sum_ in files for line in ((kind, name, "text"), ("", f"SHA-256 {sum_}", "text"))]
    yield Prose("Files", lines, wide)


def _result(sheet: Worksheet) -> list[tuple[str, str, str]]:
    solution = sheet.selection.solution
    limits = solution.limits if sheet.model.limits else ()
    failed = sum(check.ratio is not None and not check.passes for check in limits)
    unchecked = sum(check.ratio is None for check in limits)
    if not sheet.selection.for_forces:
        verdict = "There are no loads, so there are no results."
    elif failed:
        verdict = f"FAIL: {counted(failed, 'limit')} on movement exceeded."
    elif unchecked:
        verdict = f"{counted(unchecked, 'limit')} on movement could not be checked."
    else:
        verdict = "Every limit on movement is met." if limits else "No limit on movement is given."
    warnings = sum(remark.level != "info" for remark in sheet.job.remarks_on(sheet.subject))
    verdict += "" if solution.design else " Strength is not checked."
    text = f"{verdict} {counted(warnings, 'warning') if warnings else 'No warnings'}."
    missed = [each for each in limit_paragraphs(solution, sheet.notation) if each[2] == "fault"]
    buckling = buckling_paragraphs(solution)
    movement = [("", text, "fault" if failed or unchecked else "text"), *missed]
    rest = buckling + movement if sheet.subject.is_past_buckling else movement + buckling
    return design_paragraphs(solution) + rest


def _units(sheet: Worksheet) -> str:
    notation = sheet.notation
    kinds = (
        ("lengths", notation.length), ("forces", notation.force), ("moments", notation.moment),
        ("movements", notation.small), ("stresses", notation.stress),
    )  # fmt: skip
    named = ", ".join(f"{what} in {unit.name}" for what, unit in kinds if unit.name)
    rest = "" if all(unit.name for _, unit in kinds) else " Whatever has no unit is in the drawing's own."
    return f"{named[:1].upper()}{named[1:]}.{rest}" if named else "No units are given: all are the drawing's own."


def _signs(sheet: Worksheet) -> str:
    text = "Tension (T) is positive and compression (C) negative. A reaction is what the support exerts."
    if len(sheet.model.beams):
        text += " M is positive with tension on a member's -y side (sagging), and V is the slope of M."
    return text
