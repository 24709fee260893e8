"""The border and title block of a sheet, the heading of a summary, and the header of a report's page."""

from collections.abc import Mapping

from ..job import BINDING, MARGIN, NOTE_ROW, TITLE_HEIGHT, Job
from ..paper.metrics import width, wrap
from ..paper.scene import Box, Item, Panel, Shape, Text, polyline, rectangle
from ..paper.style import HEADING, LABEL, SMALL
from ..wording.design import NO_CODE

CHECKSUM_SHOWN = 12  # characters of a checksum
MOST_FILES = 7
SUMMARY_HEAD = 10.0  # mm high
CELL_PADDING = 2.0


def title_block(
    job: Job, subject: str, number: int, count: int, analysed: bool = True, order: int = 1, code: str = NO_CODE
) -> Panel:
    wide, high = job.paper
    left, right, top = BINDING, wide - MARGIN, MARGIN + TITLE_HEIGHT
    items: list[Item] = [Shape(rectangle((left, MARGIN, right, high - MARGIN)), "border")]
    units = (
        ", ".join(name for name in (job.notation.length_name, job.notation.force_name) if name)
        or "consistent, not named"
    )
    standing = (
        f"Units: {units}. T is tension (+), C compression (-). Reactions act on the structure. "
        f"{'Second-order' if order == 2 else 'Linear elastic'} analysis. {code}"
    )
    lines = [(standing, "text") if analysed else ("NOT ANALYSED. This sheet shows faults, and no results.", "fault")]
    for row, (text, role) in enumerate([*lines, *((alarm, "fault") for alarm in job.alarms)]):
        items.append(Text(text, left + 2, top + NOTE_ROW * (row + 0.5), role, bold=role == "fault"))
        items.append(polyline("rule", (left, top + NOTE_ROW * (row + 1)), (right, top + NOTE_ROW * (row + 1))))
    items.append(polyline("border", (left, top), (right, top)))
    block = right - left if right - left < 450 else 400.0
    start = right - block
    x = [start + block * part for part in (0.0, 0.28, 0.42, 0.74, 0.827, 0.913, 1.0)]
    y = [MARGIN + TITLE_HEIGHT * part / 3 for part in range(4)]
    middle, title = (x[2] + x[3]) / 2, job.title
    cells = [
        ((x[1], y[0], x[2], y[3]), "STAMP", "", LABEL),
        ((x[2], y[2], middle, y[3]), "PROJECT", _project(title), LABEL),
        ((middle, y[2], x[3], y[3]), "CLIENT", title.get("CLIENT", ""), LABEL),
        ((x[2], y[1], x[3], y[2]), "TITLE", title.get("TITLE", ""), HEADING),
        ((x[2], y[0], x[3], y[1]), "THIS SHEET", subject, LABEL),
        *(
            ((x[3 + k], y[2], x[4 + k], y[3]), key, title.get(key, ""), LABEL)
            for k, key in enumerate(("BY", "CHECKED", "APPROVED"))
        ),
        ((x[3], y[1], x[5], y[2]), "DATE", title.get("DATE", ""), LABEL),
        ((x[5], y[1], x[6], y[2]), "REVISION", title.get("REV", ""), HEADING),
        ((x[3], y[0], x[5], y[1]), "DRAWING NUMBER", title.get("NUMBER", ""), HEADING),
        ((x[5], y[0], x[6], y[1]), "SHEET", f"{number} of {count}", LABEL),
    ]
    items += _sources(job, (x[0], y[0], x[1], y[3]))
    return Panel([*items, *(item for each in cells for item in cell(*each))], (0, 0, wide, high))


def _sources(job: Job, box: Box) -> list[Item]:
    """Every file that decides the numbers, and the program."""
    left, bottom, right, top = box
    files = [(job.source, job.checksum[:CHECKSUM_SHOWN])]
    files += [(name, checksum[:CHECKSUM_SHOWN] or "stored in the drawing") for name, checksum in job.notes_files]
    if len(files) > MOST_FILES:
        files[MOST_FILES - 1 :] = [(f"and {len(files) - MOST_FILES + 1} more notes files: see the summary", "")]
    items: list[Item] = [
        Shape(rectangle(box), "rule"),
        Text("DRAWING AND NOTES FILES", left + 1.5, top - 2.2, "member-name", SMALL),
        Text("SHA-256", right - 1.5, top - 2.2, "member-name", SMALL, "right"),
        polyline("rule", (left, bottom + 5.5), (right, bottom + 5.5)),
        Text("PROGRAM", left + 1.5, bottom + 2.75, "member-name", SMALL),
        Text(job.program, left + 18, bottom + 2.75, height=SMALL),
    ]
    size, pitch = (LABEL, 5.5) if len(files) <= 4 else (SMALL, 3.6)
    for row, (name, checksum) in enumerate(files):
        y, room = top - 2.4 - pitch * (row + 1), right - left - 6 - width(checksum, SMALL)
        height = size if width(name, size) <= room else SMALL
        items.append(Text(_abridged(name, height, room), left + 1.5, y, height=height))
        if checksum:
            items.append(Text(checksum, right - 1.5, y, height=SMALL, align="right"))
    return items


def _abridged(name: str, height: float, room: float) -> str:
    """A long file name loses its middle, since revisions differ at the end."""
    shown, keep = name, len(name) // 2
    while width(shown, height) > room and keep > 1:
        keep -= 1
        shown = f"{name[:keep]}…{name[-keep:]}"
    return shown


def page_header(job: Job, size: tuple[float, float], number: int, count: int, code: str) -> Panel:
    """The head and foot of a calculation page."""
    wide, high = size
    left, right, top, title = BINDING, wide - MARGIN, high - MARGIN, job.title
    x = [left + (right - left) * part for part in (0.0, 0.46, 0.64, 0.82, 1.0)]
    rows = [
        [
            ("PROJECT", _project(title)),
            ("NUMBER", title.get("NUMBER", "")),
            ("REVISION", title.get("REV", "")),
            ("PAGE", f"{number} of {count}"),
        ],
        [
            ("CALCULATIONS FOR", title.get("TITLE", job.source)),
            *((key, title.get(key, "")) for key in ("BY", "CHECKED", "DATE")),
        ],
    ]
    items = [
        item
        for r, row in enumerate(rows)
        for k, pair in enumerate(row)
        for item in cell((x[k], top - 12 * (r + 1), x[k + 1], top - 12 * r), *pair, LABEL)
    ]
    foot = [f"{job.program}. {code} Source {fitted(job.source, LABEL, 55)}", *job.alarms]
    items.append(polyline("rule", (left, MARGIN + 9), (right, MARGIN + 9)))
    items += [Text(text, left, MARGIN + 6 - 4.4 * row, "fault" if row else "text") for row, text in enumerate(foot)]
    return Panel(items, (0, 0, wide, high))


def _project(title: Mapping[str, str]) -> str:
    parts = [title.get("PROJECT", ""), f"Job {title['JOB']}" if "JOB" in title else ""]
    return ", ".join(filter(None, parts))


def fitted(text: str, height: float, room: float) -> str:
    return text if width(text, height) <= room else wrap(text, height, room - 3)[0] + "…"


def cell(box: Box, caption: str, value: str, height: float) -> list[Item]:
    """A long value shrinks, then takes two lines, and only then is cut."""
    left, _, right, top = box
    room = right - left - 3
    items: list[Item] = [Shape(rectangle(box), "rule"), Text(caption, left + 1.5, top - 2.2, "member-name", SMALL)]
    if not value:
        return items
    if size := next((each for each in (height, LABEL) if each <= height and width(value, each) <= room), None):
        return [*items, Text(value, left + 1.5, top - 7.6, height=size, bold=size == HEADING)]
    first, *rest = wrap(value, SMALL, room)
    lines = [first, fitted(" ".join(rest), SMALL, room)] if rest else [first]
    return items + [Text(line, left + 1.5, top - 6.0 - 3.6 * k, height=SMALL) for k, line in enumerate(lines)]


def summary_heading(mark: str, particulars: list[tuple[str, str]], wide: float) -> Panel:
    """A cell for each, with its caption over its value. They shrink together to fit."""
    for mark_size, size in ((5.0, HEADING), (HEADING, LABEL), (LABEL, SMALL)):
        cells = [("", fitted(mark, mark_size, 0.4 * wide), mark_size), *((a, b, size) for a, b in particulars)]
        widths = [
            max(width(caption.upper(), SMALL), width(text, high)) + 2 * CELL_PADDING for caption, text, high in cells
        ]
        if sum(widths) <= wide and (cells[0][1] == mark or size == SMALL):
            break
    spare, left = wide - sum(widths), 0.0
    widths = [each + spare / len(widths) if spare >= 0 else each * wide / sum(widths) for each in widths]
    items: list[Item] = [Shape(rectangle((0, -SUMMARY_HEAD, wide, 0)), "rule")]
    for (caption, text, high), each in zip(cells, widths, strict=True):
        room = each - 2 * CELL_PADDING + 0.01 if spare >= 0 else max(each - CELL_PADDING - 0.5, 6.0)
        if caption:
            items.append(polyline("rule", (left, 0), (left, -SUMMARY_HEAD)))
            items.append(Text(fitted(caption.upper(), SMALL, room), left + CELL_PADDING, -2.2, height=SMALL))
        y = -6.9 if caption else -SUMMARY_HEAD / 2
        items.append(Text(fitted(text, high, room), left + CELL_PADDING, y, height=high, bold=not caption))
        left += each
    return Panel(items, (0.0, -SUMMARY_HEAD, wide, 0.0))
