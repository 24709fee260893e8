"""The warnings, and the assumptions that a checker must know of."""

from collections.abc import Sequence

from analysis import Kind
from analysis.findings import counted

from ...job import Job, Subject
from ...selection import Selection
from ...wording.stability import buckling_scope, order_text, second_order_notes, worst_first
from ..notes import METHODS, OUT_OF_PLANE, remark_paragraphs
from .card import Card, CardRow

LONGEST = 700  # characters of one message
MOST_INFO = 4


def warning_card(job: Job, subject: Subject) -> Card | None:
    remarks = [remark for remark in job.remarks_on(subject) if remark.level != "info"]
    remarks.sort(key=lambda remark: remark.level != "error")
    rows = [CardRow([mark, _cut(text)], role) for mark, text, role in remark_paragraphs(remarks)]
    return Card("WARNINGS", rows, "numbered as in the terminal", role="warning") if rows else None


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST else f"{text[:LONGEST]}… (in full in the terminal)"


def note_card(job: Job, subject: Subject, selection: Selection, missing: Sequence[str], files: int) -> Card:
    """`files` is how many notes files the title block has room for."""
    texts = _assumptions(subject, selection)
    infos = [remark for remark in job.remarks_on(subject) if remark.level == "info"]
    texts += [_cut(remark.text) for remark in infos[:MOST_INFO]]
    if len(infos) > MOST_INFO:
        texts.append(f"{counted(len(infos) - MOST_INFO, 'more message')} for information: see --detail full.")
    if len(job.notes_files) > files:
        names = (f"{name} ({checksum[:12] or 'stored in the drawing'})" for name, checksum in job.notes_files)
        texts.append(f"Notes files: {', '.join(names)}.")
    if left := _left_out(job, selection, missing):
        texts.append(left)
    rows = [CardRow([f"{number}.", text]) for number, text in enumerate(texts, start=1)]
    if job.checksum:
        rows.append(CardRow([f"SHA-256 of {job.source}:\n{job.checksum}"], "member-name", ruled=True))
    return Card("NOTES", rows)


def _assumptions(subject: Subject, selection: Selection) -> list[str]:
    model, solution = selection.model, selection.solution
    degree = counted(solution.redundants, "redundant") if solution.redundants else "determinate"
    plane = OUT_OF_PLANE if solution.design else "Taken as braced out of its plane."
    texts = [
        f"{model.kind.replace('-', ' ').capitalize()}, {counted(len(model.joints), 'joint')}, {degree}. "
        f"Solved by {METHODS[solution.method]}: {order_text(model)}."
        + (f" {plane}" if model.normal is not None else "")
    ]
    texts += second_order_notes(model)
    texts += [buckling_scope(solution)] if solution.buckling else []
    joints = []
    if len(model.beams):
        groups = sorted({model.layers[beam] for beam in model.beams}) if model.layers else []
        mixed = len(model.beams) < len(model.members) and 0 < len(groups) <= 4
        which = f" ({', '.join(groups)})" if mixed else ""
        joints.append(f"Bending members{which} are rigidly joined unless hinged or released.")
    if len(model.beams) < len(model.members):
        joints.append(
            "Bars are pin-ended." if solution.design else "Bars are pin-ended; their own bending is not analysed."
        )
    texts.append(" ".join(joints))
    if (model.kinds == Kind.TENSION).any():
        texts.append("Tension-only members go slack, so cases do not add up: each combination is solved on its own.")
    if not model.has_sections:
        texts.append("No section is given, so all bars have equal EA.")
    elif model.cases and not any(case.self_weight for case in model.cases.values()):
        texts.append("Self weight is not added to the loads listed.")
    if selection.spans:
        texts.append(
            "Deflection is from the line through a span's ends, without creep. "
            "A beam is also measured square to itself, and a loaded bar's sag is included."
        )
    if "PLY" in subject.printed:
        texts.append("Plies are only printed: sections and loads are analysed just as given.")
    return texts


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
