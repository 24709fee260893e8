"""The set of sheets for one drawing."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ..job import BINDING, MARGIN, PADDING, Job
from ..order import natural
from ..paper.pagination import SHEET, TIGHT_SHEET, Block, Page, Placed, paginate, shifted
from ..paper.scene import Sheet
from ..structure import SolvedStructure
from ..views.faults import fault_blocks
from ..wording.design import NO_CODE, code_text
from .cover import IndexEntry, front_sheets, refused_entry, solved_entry
from .structure import Composition, full_blocks
from .title_block import title_block

FEWEST_FOR_A_COVER = 3  # structures in one drawing
FEW_SHEETS = 4
FULL_SHEET = replace(SHEET, kept_whole=150.0)  # about forty rows


class SheetContent(NamedTuple):
    name: str  # of the structure; empty on a sheet of faults
    subject: str
    placed: Placed


class Drawings:
    """Everything that is drawn for a job, composed once for both writers."""

    def __init__(self, job: Job) -> None:
        self.job = job
        subjects = sorted(job.subjects, key=lambda subject: natural(subject.name))
        self.solved = [
            Composition(SolvedStructure(job, subject, subject.solution))
            for subject in subjects
            if subject.solution is not None
        ]
        self.refused = [subject for subject in subjects if subject.solution is None]

    @cached_property
    def contents(self) -> list[SheetContent]:
        """One for each sheet."""
        found = []
        if self.refused or not self.solved:
            found += _contents("", _paginated(fault_blocks(self.job, self.refused), self.job))
        for composition in self.solved:
            found += _structure(composition)
        return found

    @cached_property
    def entries(self) -> list[IndexEntry]:
        """In the order of their sheets, with `first` counted from the first sheet after any cover."""
        job, counts = self.job, Counter(content.name for content in self.contents)
        found = {"": refused_entry(job, self.refused)} if counts[""] else {}
        found |= {each.structure.subject.name: solved_entry(each.structure) for each in self.solved}
        drawing = " ".join(job.title[key] for key in ("NUMBER", "TITLE") if key in job.title)
        firsts = accumulate((counts[name] for name in found), initial=0)
        return [
            replace(entry, first=first, pages=counts[name], source=job.source, drawing=drawing)
            for (name, entry), first in zip(found.items(), firsts, strict=False)
        ]

    @cached_property
    def cover(self) -> list[Sheet]:
        job = self.job
        if len(self.solved) < FEWEST_FOR_A_COVER:
            return []
        title = {"PROJECT": job.source, **job.title}
        return front_sheets(title, job.program, self.entries, job.paper, counted_in=False)

    @cached_property
    def sheets(self) -> list[Sheet]:
        job, sheets = self.job, list(self.cover)
        orders = {subject.name: subject.model.stability.order for subject in job.subjects}
        codes = {each.structure.subject.name: code_text(each.structure.solution) for each in self.solved}
        for number, (name, subject, placed) in enumerate(self.contents, start=1):
            title = f"{name}: {subject}" if name else subject
            frame = title_block(
                job, title, number, len(self.contents), bool(name), orders.get(name, 1), codes.get(name, NO_CODE)
            )
            panels = shifted(placed, BINDING + PADDING, job.paper[1] - MARGIN - PADDING)
            sheets.append(Sheet(job.paper, [(frame, 0.0, 0.0), *panels]))
        return sheets


def _structure(composition: Composition) -> Iterator[SheetContent]:
    job, name = composition.structure.job, composition.structure.subject.name
    for number, placed in enumerate(composition.summary.pages):
        yield SheetContent(name, "Summary, continued" if number else "Summary", placed)
    if job.detail != "summary":
        yield from _contents(name, composition.standard)
    if job.detail == "full":
        yield from _contents(name, _paginated(full_blocks(composition), job))


def _paginated(blocks: Iterable[Block], job: Job) -> list[Page]:
    """What belongs together is kept together, unless parting it saves a sheet of a small job."""
    blocks = list(blocks)
    pages = paginate(blocks, job.room, FULL_SHEET)
    return min(pages, paginate(blocks, job.room, TIGHT_SHEET), key=len) if len(pages) <= FEW_SHEETS else pages


def _contents(name: str, pages: list[Page]) -> list[SheetContent]:
    return [SheetContent(name, _subjects(page.placed), page.placed) for page in pages]


def _subjects(placed: Placed) -> str:
    return "; ".join(dict.fromkeys(panel.subject for panel, _, _ in placed if panel.subject))
