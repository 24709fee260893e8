"""The cover of a set with its index, and the running number on each sheet of a bound set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.design.status import structure_status
from analysis.serviceability.limits import worst_check

from ..job import BINDING, MARGIN, PADDING, Job, Subject
from ..paper.metrics import wrap
from ..paper.pagination import SPACE, paginate, shifted
from ..paper.scene import Item, Lines, Panel, Shape, Sheet, Text, rectangle
from ..paper.style import HEADING, LABEL
from ..paper.tables import Table
from ..structure import SolvedStructure
from ..tables.summary.groups import weights
from ..wording import paragraph
from ..wording.design import NO_CODE, NOT_COVERED, code_title, index_text
from ..wording.movement import limit_share
from ..wording.stability import factor_text, lowest_buckling
from ..wording.status import status_word
from .title_block import cell

HEAD, STAMP, ROW = 62.0, 70.0, 13.0  # mm: the height of the heading, the width of the stamp box, a row of cells
LARGEST = 1.75  # times the lettering of a table


@dataclass(frozen=True)
class IndexEntry:
    """What the index says of a structure."""

    mark: str
    result: str
    remark: str = ""
    quantity: str = ""
    span: str = ""
    weight: str = ""  # of one
    first: int = 0  # its first page in the drawing's PDF, from 0
    pages: int = 0
    source: str = ""
    drawing: str = ""  # its number and title
    code: str = ""  # that it is designed to
    passes: bool = False  # nothing fails, and all that was asked for was done


def front_sheets(
    title: Mapping[str, str], program: str, entries: Sequence[IndexEntry], size: tuple[float, float], counted_in: bool
) -> list[Sheet]:
    """One, unless the index runs on. `counted_in` says whether these sheets count in the numbers that it gives."""
    wide, high = size
    border = Panel([Shape(rectangle((BINDING, MARGIN, wide - MARGIN, high - MARGIN)), "border")], (0, 0, wide, high))
    room = (wide - BINDING - MARGIN - 2 * PADDING, high - 2 * MARGIN - 2 * PADDING)
    count = 1
    while True:  # the index's own length shifts the numbers in it
        index = _filling(_index(entries, count + 1 if counted_in else 1), room[0], room[1] - HEAD - SPACE)
        pages = paginate([_heading(title, program, entries, room[0]), index], room)
        if len(pages) <= count:
            break
        count = len(pages)
    corner = BINDING + PADDING, high - MARGIN - PADDING
    return [Sheet(size, [(border, 0, 0), *shifted(page.placed, *corner)]) for page in pages]


def _heading(title: Mapping[str, str], program: str, entries: Sequence[IndexEntry], wide: float) -> Panel:
    left = wide - STAMP
    items: list[Item] = [Shape(rectangle((0, -HEAD, wide, 0)), "border"), *cell((left, -HEAD, wide, 0), "STAMP", "", 0)]
    y = -10.0
    for line in wrap(title.get("PROJECT", ""), 7.0, left - 10)[:2]:
        items.append(Text(line, 5, y, height=7.0, bold=True))
        y -= 11.5
    subject = wrap(
        f"{title['TITLE']}: structural analysis" if "TITLE" in title else "Structural analysis", HEADING, left - 10
    )
    items.append(Text(subject[0], 5, y, height=HEADING))
    failing = sum(not entry.passes for entry in entries)
    standing = [f"Structures: {len(entries)}. Failing or not analysed: {failing}. {NO_CODE}"]
    if codes := [entry.code for entry in entries if entry.code]:
        scope = "" if len(codes) == len(entries) else f" for {len(codes)} of them; no design code for the rest"
        standing = [f"Structures: {len(entries)}. Failing, incomplete or not analysed: {failing}. {NOT_COVERED}"]
        standing.append(f"Design to {', '.join(dict.fromkeys(codes))}{scope}.")
    for row, line in enumerate(reversed(standing)):
        items.append(Text(line, 5, -HEAD + ROW + 4.5 * (row + 1), "fault" if failing else "text"))
    values = {key: title.get(key, "") for key in ("CLIENT", "JOB", "DATE", "BY", "CHECKED")} | {"PROGRAM": program}
    edges = [left * part for part in (0.0, 0.28, 0.41, 0.56, 0.68, 0.8, 1.0)]
    for k, (key, value) in enumerate(values.items()):
        items += cell((edges[k], -HEAD, edges[k + 1], ROW - HEAD), key, value, LABEL)
    return Panel(items, (0, -HEAD, wide, 0))


def _index(entries: Sequence[IndexEntry], first: int) -> Table:
    headings = ["Mark", "QuantityFormat", "Span", "Weight of one", "Result", "Sheets", "Drawing", "Source", "Remark"]
    rows = []
    for entry in entries:
        sheets = "" if not entry.pages else str(first) if entry.pages == 1 else f"{first} to {first + entry.pages - 1}"
        particulars = [entry.mark, entry.quantity, entry.span, entry.weight]
        rows.append([*particulars, entry.result, sheets, entry.drawing, entry.source, entry.remark])
        first += entry.pages
    return Table("INDEX", headings, rows, (0, 4, 5, 6, 7, 8))


def _filling(table: Table, wide: float, high: float) -> Table | Panel:
    """A short index is lettered larger, and runs right across the cover."""
    panel = table.panel(0, len(table.rows))
    times = min(wide / panel.width, high / panel.height, LARGEST)
    if times < 1:
        return table
    stretch = np.array([wide / panel.width, times])
    items: list[Item] = []
    for item in panel.items:
        if isinstance(item, Text):
            items.append(replace(item, x=item.x * stretch[0], y=item.y * times, height=item.height * times))
        elif isinstance(item, Lines | Shape):
            items.append(replace(item, points=item.points * stretch))
    return Panel(items, (0, -times * panel.height, wide, 0))


def running_number(number: int, count: int, size: tuple[float, float]) -> Sheet:
    text = Text(f"Set sheet {number} of {count}", size[0] - MARGIN, MARGIN - 3.5, align="right")
    return Sheet(size, [(Panel([text], (0, 0, *size)), 0, 0)])


def solved_entry(solved: SolvedStructure) -> IndexEntry:
    model, solution, notation = solved.model, solved.solution, solved.job.notation
    check, buckling = worst_check(solution.limits), lowest_buckling(solution)
    spans = [span.length for span in solved.selection.all_spans if span.what == "span" and not span.is_sideways]
    weight = weights(model)
    remark = paragraph(
        index_text(solution.design) if solution.design else "",
        f"Buckling factor {factor_text(solution.buckling[buckling].factors[0])}." if buckling else "",
        "Second order." if model.stability.order == 2 else "",
        limit_share(check) if check else "",
        _warnings(solved.job, solved.subject),
    )
    return IndexEntry(
        mark=solved.subject.name,
        result=status_word(solution),
        remark=remark,
        quantity=solved.subject.printed.get("QTY", ""),
        span=notation.distance(max(spans)) if spans else "",
        weight="" if weight is None else notation.weight(weight.sum()),
        code=code_title(solution.design) if solution.design else "",
        passes=structure_status(solution).passes,
    )


def refused_entry(job: Job, refused: list[Subject]) -> IndexEntry:
    """They share their sheets."""
    errors = (f"{each.code}: {each.text}"[:200] for each in job.remarks if each.level == "error")
    return IndexEntry(", ".join(subject.name for subject in refused), "NOT ANALYSED", next(errors, ""))


def _warnings(job: Job, subject: Subject) -> str:
    codes = dict.fromkeys(each.code for each in job.remarks_on(subject) if each.level == "warning")
    return f"Warnings: {', '.join(codes)}." if codes else ""
