"""The cover of a set with its index, and the running number on each sheet of a bound set."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..job import BINDING, MARGIN, NO_CODE, NOT_COVERED, PADDING
from ..paper.metrics import wrap
from ..paper.packing import SPACE, pack, shifted
from ..paper.scene import Item, Lines, Panel, Shape, Sheet, Text, rectangle
from ..paper.style import HEADING, LABEL
from ..paper.tables import Table
from .entries import Entry
from .frame import cell

HEAD, STAMP, ROW = 62.0, 70.0, 13.0  # mm: the height of the heading, the width of the stamp box, a row of cells
LARGEST = 1.75  # times the lettering of a table


def front_sheets(
    title: Mapping[str, str], program: str, entries: Sequence[Entry], size: tuple[float, float], counted_in: bool
) -> list[Sheet]:
    """One, unless the index runs on. `counted_in` says whether these sheets count in the numbers that it gives."""
    wide, high = size
    border = Panel([Shape(rectangle((BINDING, MARGIN, wide - MARGIN, high - MARGIN)), "border")], (0, 0, wide, high))
    room = (wide - BINDING - MARGIN - 2 * PADDING, high - 2 * MARGIN - 2 * PADDING)
    count = 1
    while True:  # the index's own length shifts the numbers in it
        index = _filling(_index(entries, count + 1 if counted_in else 1), room[0], room[1] - HEAD - SPACE)
        pages = pack([_heading(title, program, entries, room[0]), index], room)
        if len(pages) <= count:
            break
        count = len(pages)
    corner = BINDING + PADDING, high - MARGIN - PADDING
    return [Sheet(size, [(border, 0, 0), *shifted(page.placed, *corner)]) for page in pages]


def _heading(title: Mapping[str, str], program: str, entries: Sequence[Entry], wide: float) -> Panel:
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


def _index(entries: Sequence[Entry], first: int) -> Table:
    headings = ["Mark", "Quantity", "Span", "Weight of one", "Result", "Sheets", "Drawing", "Source", "Remark"]
    rows = []
    for entry in entries:
        sheets = "" if not entry.pages else str(first) if entry.pages == 1 else f"{first} to {first + entry.pages - 1}"
        rows.append(
            [
                entry.mark,
                entry.quantity,
                entry.span,
                entry.weight,
                entry.result,
                sheets,
                entry.drawing,
                entry.source,
                entry.remark,
            ]
        )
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
