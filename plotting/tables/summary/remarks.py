"""The warnings, and the assumptions that a checker must know of."""

from collections.abc import Sequence

from analysis.findings import counted

from ...job import Job, Subject
from ...selection import Selection
from ...structure import SolvedStructure
from ...wording.stability import worst_first
from ..notes import assumptions, remark_paragraphs
from .cards import Card, CardRow

LONGEST = 700  # characters of one message
MOST_INFO = 4


def warning_card(job: Job, subject: Subject) -> Card | None:
    remarks = [remark for remark in job.remarks_on(subject) if remark.level != "info"]
    remarks.sort(key=lambda remark: remark.level != "error")
    rows = [CardRow([mark, _cut(text)], role) for mark, text, role in remark_paragraphs(remarks)]
    return Card("WARNINGS", rows, "numbered as in the terminal", role="warning") if rows else None


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST else f"{text[:LONGEST]}… (in full in the terminal)"


def note_card(structure: SolvedStructure, missing: Sequence[str], files: int) -> Card:
    """`files` is how many notes files the title block has room for."""
    job, model, redundants = structure.job, structure.model, structure.solution.redundants
    degree = counted(redundants, "redundant") if redundants else "determinate"
    texts = assumptions(structure)
    texts[0] = (
        f"{model.kind.replace('-', ' ').capitalize()}, {counted(len(model.joints), 'joint')}, {degree}. {texts[0]}"
    )
    infos = [remark for remark in job.remarks_on(structure.subject) if remark.level == "info"]
    texts += [_cut(remark.text) for remark in infos[:MOST_INFO]]
    if len(infos) > MOST_INFO:
        texts.append(f"{counted(len(infos) - MOST_INFO, 'more message')} for information: see --detail full.")
    if len(job.notes_files) > files:
        names = (f"{name} ({checksum[:12] or 'stored in the drawing'})" for name, checksum in job.notes_files)
        texts.append(f"Notes files: {', '.join(names)}.")
    if left := _left_out(job, structure.selection, missing):
        texts.append(left)
    rows = [CardRow([f"{number}.", text]) for number, text in enumerate(texts, start=1)]
    if job.checksum:
        rows.append(CardRow([f"SHA-256 of {job.source}:\n{job.checksum}"], "member-name", ruled=True))
    return Card("NOTES", rows)


def _left_out(job: Job, selection: Selection, missing: Sequence[str]) -> str:
    model, parts = selection.model, []
    if missing:
        parts.append(f"No room on this sheet for {', '.join(missing)}.")
    if job.detail == "summary":
        views = ["load diagrams", "force diagrams", *(["deflected shapes"] if model.has_sections else [])]
        views += ["mode shapes"] if selection.solution.vibration or worst_first(selection.solution) else []
        views += ["each member's ratio"] if selection.solution.design else []
        parts.append(f"Left to --detail standard: {', '.join(views)} and the member schedule.")
    if job.detail != "full":
        each = "each case and combination" if model.combinations else "each case"
        parts.append(f"Left to --detail full: {each} in full, and the tables of joints and sections.")
    return " ".join(parts)
