"""The schedules of the checks: each member's ratio, and each limit on deflection or sway."""

from collections.abc import Iterator

from analysis import Solution
from analysis.results.design import Verdict

from ..order import natural
from ..paper.notation import Notation
from ..paper.tables import Prose, Table
from ..structure import SolvedStructure
from ..wording import ends_text, ratio_text, sentence
from ..wording.design import code_title, reasons
from ..wording.movement import CREEP, MEASURES, limit_paragraphs
from .combinations import short_names
from .schedule import filled_columns, schedule

SUBJECT = "Steel design"
MOST_ROWS = 60  # of a structure too large to schedule whole, besides the worst of each group


def check_tables(structure: SolvedStructure) -> Iterator[Table]:
    """Each member's governing check, and the lengths that it used."""
    if (verdict := structure.solution.design) is None:
        return
    model, notation = structure.model, structure.notation
    marks = {reason: f"({k})" for k, reason in enumerate(reasons(verdict), start=1)}
    members = range(len(model.members)) if structure.labelled is None else _worst(verdict)
    rows, short = [], short_names(structure)
    for member in sorted(members, key=lambda each: natural(model.member_name(each))):
        found = verdict.members[member]
        ratio = "NC" if found.ratio is None else ratio_text(found.ratio) + (" FAIL" if found.status == "fail" else "")
        mark = marks[found.reason] if found.reason or found.ratio is None else ""
        lengths = [notation.dimension(each) if each else "" for each in (found.major, found.minor, found.ltb)]
        joints, by = ends_text(model, member), short(found.case)
        rows.append([model.member_name(member), joints, f"{ratio} {mark}".rstrip(), found.clause, by, *lengths])
    headings = ["No.", "Joints", "Ratio", "Clause", "By", "L\nmajor", "L\nminor", "L\nLTB"]
    columns = filled_columns(headings, rows, left=range(5))
    kept = [column.heading for column in columns]
    unit = "" if notation.imperial or not notation.length.name else f", in {notation.length.name},"
    ltb = ", and for lateral-torsional buckling (LTB)" if headings[-1] in kept else ""
    notes = [f"Lengths{unit} are those used where the check governs: for buckling about each axis{ltb}."]
    notes = notes if kept[-1] in headings[-3:] else []
    notes += [short.note] if short.note and "By" in kept else []
    if len(rows) < len(model.members):
        notes.append(f"These are the worst {len(rows)} of {len(model.members):,} members; the JSON file has all.")
    notes += ["NC is NOT CHECKED."] if marks else []
    notes += [sentence(f"{mark} Not checked: {reason}") for reason, mark in marks.items()]
    yield schedule(f"MEMBER CHECKS, {code_title(verdict)}", columns, " ".join(notes), SUBJECT)


def _worst(verdict: Verdict) -> set[int]:
    order = sorted(range(len(verdict.members)), key=lambda member: -(verdict.members[member].ratio or 0.0))
    samples = [members[0] for members in reasons(verdict).values()]
    return {*order[:MOST_ROWS], *samples[:MOST_ROWS], *(group.governing for group in verdict.groups[:MOST_ROWS])}


def limit_notes(solution: Solution, notation: Notation, wide: float) -> list[Prose]:
    if not solution.model.limits:
        return []
    measures = " ".join(dict.fromkeys(MEASURES[limit.kind] for limit in solution.model.limits))
    paragraphs = [*limit_paragraphs(solution, notation), ("", f"{measures} The worst is given. {CREEP}", "text")]
    return [Prose("LIMITS", paragraphs, wide, "Limits")]
