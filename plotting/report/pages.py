"""The calculation report: its sections, in the order that a checker reads them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..job import BINDING, MARGIN, Job
from ..order import natural
from ..paper.pagination import Block, paginate, shifted
from ..paper.scene import Panel, Shape, Sheet, Text, rectangle
from ..paper.style import HEADING
from ..paper.tables import Prose
from ..sheets.title_block import page_header
from ..wording.design import code_text
from .checks import checks
from .design import steel_design
from .inputs import basis, combinations, geometry, loads, member_sections
from .results import governing_results, schedules, stability
from .worksheet import HandChecks, ReportContext

HEAD, FOOT = 27.0, 12.0
ReportSection = tuple[str, Callable[[ReportContext], Iterable[Block]]]


def contents(sheet: ReportContext) -> list[ReportSection]:
    """Each section's title, and the function that writes it."""
    sections: list[ReportSection] = [
        ("Basis", basis),
        ("Geometry", geometry),
        ("Sections", member_sections),
        ("Loads", loads),
    ]
    if sheet.selection.for_forces:
        sections += [
            ("Combinations", combinations),
            ("Governing results", governing_results),
        ]
    if not sheet.model.stability.is_linear and (sheet.selection.for_forces or sheet.structure.solution.vibration):
        sections.append(("Stability and vibration", stability))
    if sheet.structure.solution.design:
        sections.append(("Steel design", steel_design))
    if sheet.selection.for_forces:
        sections.append(("Checks", checks))
    return [*sections, ("Tables", schedules)]


def report_pages(job: Job, choice: HandChecks) -> list[Sheet]:
    size = (215.9, 279.4) if job.paper[0] % 25.4 < 1e-6 or abs(job.paper[0] % 25.4 - 25.4) < 1e-6 else (210.0, 297.0)
    room = (size[0] - BINDING - MARGIN, size[1] - 2 * MARGIN - HEAD - FOOT)
    pages = [
        (page.placed, code_text(subject.solution))
        for subject in sorted(job.subjects, key=lambda each: natural(each.name))
        if subject.solution is not None
        for page in paginate(_numbered(ReportContext(job, subject, subject.solution, choice, room)), room)
    ]
    top = size[1] - MARGIN - HEAD
    return [
        Sheet(size, [(page_header(job, size, number, len(pages), code), 0.0, 0.0), *shifted(page, BINDING, top)])
        for number, (page, code) in enumerate(pages, start=1)
    ]


def _numbered(sheet: ReportContext) -> Iterator[Block]:
    mark = f" ({sheet.subject.name[:24]})" if len(sheet.job.subjects) > 1 else ""
    for number, (title, write) in enumerate(contents(sheet), start=1):
        yield _heading(f"{number}  {title.upper()}{mark}", sheet.room[0])
        part = 0
        for block in write(sheet):
            if isinstance(block, Prose) and block.title:
                part += 1
                yield replace(block, title=f"{number}.{part}  {block.title}")
            else:
                yield block


def _heading(text: str, wide: float) -> Panel:
    band = Shape(rectangle((0, -9, wide, -2)), "shade", "tint")
    return Panel([band, Text(text, 1.5, -5.5, height=HEADING, bold=True)], (0, -8, wide, 0), keep_with_next=True)
