"""The report's section on steel design: its basis, every member's ratio, and the governing checks worked."""

from collections.abc import Iterator, Sequence

from analysis.results.design import Check, MemberCheck, MemberGroup, Verdict, status_of

from ..order import natural
from ..paper.pagination import Block
from ..paper.tables import Prose, Table
from ..tables.design import check_tables
from ..tables.notes import formula
from ..views.utilisation import utilisation_view
from ..wording import capital, member_text, ratio_text, sentence
from ..wording.design import (
    assumption_texts,
    chosen_note,
    chosen_text,
    clause_text,
    code_title,
    design_paragraphs,
    group_check,
)
from .calculation import calculation
from .worksheet import HEIGHTS, ReportContext

MOST_GROUPS = 30  # that are worked


def steel_design(sheet: ReportContext) -> Iterator[Block]:
    solution, wide = sheet.structure.solution, sheet.room[0]
    if (verdict := solution.design) is None:
        return
    groups = sorted(verdict.groups, key=lambda group: (natural(group.layer), natural(group.section)))
    yield Prose("Result", design_paragraphs(solution, None), wide)
    yield _group_table(sheet, verdict, groups)
    if verdict.chosen:
        lines = [chosen_text(each, sheet.notation) for each in verdict.chosen]
        yield sheet.text("Chosen sections", chosen_note(verdict, sheet.notation), *lines)
    texts = assumption_texts(sheet.model, verdict)
    yield Prose("Assumptions", [("•", text, "text") for text in texts], wide)
    yield sheet.text(
        "Ratios, restraints and lengths", "A ratio is the effect over the resistance, and must not pass 1."
    )
    for true_view in sheet.true_views:
        yield sheet.shown(utilisation_view(sheet.structure, true_view, verdict), heights=HEIGHTS[1:])
    yield from check_tables(sheet.structure)
    asked = sheet.chosen_members
    worst = sorted(groups, key=lambda group: -(verdict.members[group.governing].ratio or 0.0))[:MOST_GROUPS]
    for group in groups:
        if group in worst and group.governing not in asked:
            yield from _worked(sheet, verdict, group.governing, in_full=False)
    for member in asked:
        yield from _worked(sheet, verdict, member, in_full=True)
    rest = f"Of {len(groups)} groups, the {len(worst)} worst are worked above. " if len(worst) < len(groups) else ""
    yield sheet.text("", f"{rest}--report-member works every check of any member.")


def _group_table(sheet: ReportContext, verdict: Verdict, groups: list[MemberGroup]) -> Table:
    rows = []
    for group in groups:
        check, found = group_check(verdict, group.members), verdict.members[group.governing]
        member, what = (sheet.model.member_name(group.governing), found.what) if check.case else ("", "")
        clause = ", ".join(filter(None, (check.clause, check.remark)))
        rows.append([group.layer, f"{group.section} {group.grade}", check.ratio, member, what, clause, check.case])
    headings = ["MemberGroup", "Section", "Ratio", "Member", "Check", "Clause", "Under"]
    return Table(f"BY GROUP, {code_title(verdict)}", headings, rows, range(len(headings)))


def _worked(sheet: ReportContext, verdict: Verdict, member: int, in_full: bool) -> Iterator[Block]:
    model, found, wide = sheet.model, verdict.worked(member), sheet.room[0]
    name = f"member {model.member_name(member)}"
    title = f"{model.layers[member]}: {name}" if model.layers else name.capitalize()
    yield Prose(title, _introduction(sheet, verdict, member, found, in_full), wide)
    if found.status == "incomplete" and not in_full:
        return
    shown = found.checks if in_full else found.checks[:1]
    yield calculation(shown, title, wide)
    yield _other_checks(name, found.checks[len(shown) :])


def _introduction(
    sheet: ReportContext, verdict: Verdict, member: int, found: MemberCheck, asked: bool
) -> list[tuple[str, str, str]]:
    model, distance = sheet.model, sheet.notation.distance
    why = "as asked" if asked else "typical of its group" if found.ratio is None else "the worst of its group"
    section = f"{found.section} {found.grade}".strip()
    facts = filter(None, (section, member_text(model, member), f"{distance(model.lengths[member])} long", why))
    texts = [sentence(", ".join(facts))]
    if found.checks:
        check = found.checks[0]
        which = "Governing check" if found.ratio is not None else "Worst of the checks that could be made"
        facts = filter(None, (check.what, clause_text(check.clause), f"ratio {ratio_text(check.ratio, 3)}"))
        texts.append(f"{which}: {', '.join(facts)}.")
        if found.case:
            texts.append(f"Under {formula(model, found.case)}, {_place(sheet, member, found.at)}.")
    own = verdict.members[member]
    lengths = {"about the major axis": own.major, "about the minor axis": own.minor, "lateral-torsional": own.ltb}
    if used := [f"{distance(length)} {what}" for what, length in lengths.items() if length]:
        texts.append(f"Buckling lengths there: {', '.join(used)}.")
    texts += [" ".join(sentence(capital(text)) for text in found.remarks)] if found.remarks else []
    paragraphs = [("", text, "text") for text in texts]
    return paragraphs + ([("", sentence(f"NOT CHECKED: {found.reason}"), "fault")] if found.reason else [])


def _place(sheet: ReportContext, member: int, at: float) -> str:
    start, end = map(sheet.model.joint_name, sheet.model.members[member])
    share = round(at / sheet.model.lengths[member], 4)
    if share in (0, 1):
        return f"at joint {end if share else start}"
    return f"{sheet.notation.distance(at)} from joint {start}"


def _other_checks(name: str, checks: Sequence[Check]) -> Table:
    rows = [
        [check.what, check.clause, ratio_text(check.ratio, 3), "FAIL" if status_of(check.ratio) == "fail" else "OK"]
        for check in checks
    ]
    note = "At that place, in that combination."
    return Table(f"OTHER CHECKS OF {name.upper()}", ["Check", "Clause", "Ratio", ""], rows, (0, 1, 3), note)
