"""The design of the members in words: ratios, what is not checked and why, and the sections that were chosen."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from analysis import Design, Model, Solution
from analysis.design import codes
from analysis.design.status import structure_status
from analysis.findings import counted
from analysis.results.design import FULL, Chosen, MemberGroup, Verdict

from ..paper.notation import Notation
from . import capital, member_text, members_text, paragraph, ratio_text, sentence

NO_CODE = "No design code has been checked."
NOT_COVERED = "Connections and fatigue are not checked."
OWN_ANALYSIS = "The forces drawn and tabled are those of the ordinary analysis. Design has its own, which may differ."
MOST_REASONS = 4


def code_title(design: Design | Verdict) -> str:
    return codes.CODES[design.code].title


def partial_factors_text(design: Design) -> str:
    symbols = codes.CODES[design.code].partial_factors
    return ", ".join(f"{symbol} = {getattr(design, name):g}" for name, symbol in symbols.items())


def code_text(solution: Solution) -> str:
    """For the foot of every sheet and page."""
    return (
        f"Design to {code_title(solution.design)}: {structure_status(solution).overall.upper()}."
        if solution.design
        else NO_CODE
    )


def strength_text(solution: Solution) -> str:
    if (verdict := solution.design) is None:
        left = "Resistance of members and connections" if solution.buckling else "Members, buckling, connections"
        return f"{left}: left to the designer."
    return paragraph(governing_text(solution.model, verdict), failures_text(solution.model, verdict), NOT_COVERED)


def design_paragraphs(solution: Solution, most: int | None = MOST_REASONS) -> list[tuple[str, str, str]]:
    if (verdict := solution.design) is None:
        return []
    status = structure_status(solution)
    text = f"RESULT: {status.overall.upper()}. Members to {code_title(verdict)}. {strength_text(solution)}"
    unchecked = [("", f"NOT CHECKED: {each}", "fault") for each in unchecked_texts(solution.model, verdict, most)]
    return [("", text, "text" if status.passes else "fault"), *unchecked]


def clause_text(clause: str) -> str:
    """Nothing for a check that has no number, as of a structure that buckles."""
    return f"clause {clause}" if any(map(str.isdigit, clause)) else ""


def assumption_texts(model: Model, verdict: Verdict) -> list[str]:
    """What is never checked is said beside the result."""
    texts = [OWN_ANALYSIS, *(sentence(text) for text in verdict.assumptions if text != NOT_COVERED)]
    if model.design and (factors := partial_factors_text(model.design)):
        texts.append(sentence(factors))
    return texts


def governing_text(model: Model, verdict: Verdict, decimals: int = 2) -> str:
    if (member := verdict.governing) is None:
        return "No member could be checked."
    found = verdict.members[member]
    ratio = ratio_text(found.ratio or 0.0, decimals)
    where = filter(None, (model.layers[member] if model.layers else "", member_text(model, member)))
    check = filter(None, (found.what, clause_text(found.clause), found.case))
    return f"Greatest ratio{_scope(verdict)} {ratio}: {', '.join(where)}. {sentence(', '.join(check))}"


def findings_text(model: Model, verdict: Verdict) -> str:
    """For the terminal, where the warnings give the reasons."""
    omissions = map(sentence, verdict.omissions)
    return paragraph(governing_text(model, verdict, decimals=3), _unchecked_count(verdict), *omissions)


def index_text(verdict: Verdict) -> str:
    if verdict.governing is None:
        return _unchecked_count(verdict)
    found = verdict.members[verdict.governing]
    parts = filter(None, (f"Ratio {ratio_text(found.ratio or 0.0)}{_scope(verdict)}", clause_text(found.clause)))
    return paragraph(sentence(", ".join(parts)), _unchecked_count(verdict))


def _unchecked_count(verdict: Verdict) -> str:
    count = sum(len(group.unchecked) for group in verdict.groups)
    return f"{counted(count, 'member')} NOT CHECKED." if count else ""


def _scope(verdict: Verdict) -> str:
    return " of those checked" if _unchecked_count(verdict) else ""


def failures_text(model: Model, verdict: Verdict) -> str:
    failed = [member for member, found in enumerate(verdict.members) if found.status == "fail"]
    if len(failed) < 2:
        return ""
    return f"{len(failed):,} members fail: {members_text(model, failed).removeprefix('members ')}."


def reasons(verdict: Verdict) -> dict[str, list[int]]:
    """The members under each reason for which something is NOT CHECKED, the commonest first."""
    found = defaultdict(list)
    for member, each in enumerate(verdict.members):
        if each.reason or each.ratio is None:
            found[each.reason].append(member)
    return dict(sorted(found.items(), key=lambda pair: -len(pair[1])))


def unchecked_texts(model: Model, verdict: Verdict, most: int | None = MOST_REASONS) -> list[str]:
    every, texts = list(reasons(verdict).items()), []
    for reason, members in every[:most]:
        texts.append(sentence(f"{capital(members_text(model, members))}: {reason}"))
    if rest := every[len(texts) :]:
        count = counted(sum(len(members) for _, members in rest), "more member")
        texts.append(f"{count}, for other reasons: see the schedule of member checks.")
    return texts + [sentence(capital(text)) for text in verdict.omissions]


def chosen_text(chosen: Chosen, notation: Notation) -> str:
    """The line to paste, with a comment. A bare number after # would be read as part of a name."""
    remark = chosen.remark or ("" if chosen.passes else "it does not pass")
    return f"{chosen.line}  # weighs {notation.weight(chosen.weight)}. {remark and sentence(capital(remark))}".rstrip()


def chosen_note(verdict: Verdict, notation: Notation) -> str:
    return f"To keep them, paste these lines in place of CHOOSE. All members weigh {notation.weight(verdict.weight)}."


def chosen_line(chosen: Chosen, weight: str) -> str:
    """The same for the terminal, where the warnings give the remark."""
    return f"{chosen.line}  # weighs {weight}{'' if chosen.passes else ', DOES NOT PASS'}"


def worst_of(verdict: Verdict, members: Iterable[int]) -> int | None:
    """The one with the greatest ratio, if any has one. Of equals, it is the one that the report works."""
    leading = {group.governing for group in verdict.groups}
    ratios = {m: ratio for m in members if (ratio := verdict.members[m].ratio) is not None}
    # Mirror images differ by rounding, which must not choose between them; but a failure comes before any pass.
    greatest = max(ratios.values(), default=0.0)
    equals = [
        m for m, ratio in ratios.items() if ratio >= greatest * (1 - 1e-6) and (ratio > FULL) == (greatest > FULL)
    ]
    return max(equals, key=lambda m: m in leading, default=None)


class GroupCheck(NamedTuple):
    ratio: str
    case: str
    clause: str
    remark: str
    role: str


def group_check(verdict: Verdict, members: Sequence[int]) -> GroupCheck:
    """A group with a member that is not checked never shows a bare ratio, which would read as a pass."""
    unchecked = sum(verdict.members[member].ratio is None for member in members)
    if (worst := worst_of(verdict, members)) is None:
        return GroupCheck("NOT CHECKED", "", "", "", "fault")
    found = verdict.members[worst]
    ratio = ratio_text(found.ratio or 0.0)
    if found.status == "fail":
        return GroupCheck(
            f"{ratio} FAIL", found.case, found.clause, f"{unchecked} not checked" if unchecked else "", "fault"
        )
    if unchecked:
        return GroupCheck("NOT CHECKED", "", f"{unchecked} of {len(members)}", f"rest ≤ {ratio}", "fault")
    return GroupCheck(ratio, found.case, found.clause, "", "text")


def group_cells(model: Model, verdict: Verdict, group: MemberGroup) -> list[str]:
    """For the terminal, which has the room to name the member, and to put a remark beside every ratio."""
    found = verdict.members[group.governing]
    names = [group.layer, paragraph(group.section, group.grade)]
    if found.ratio is None:
        return [*names, "", "", "", "", "NOT CHECKED"]
    remarks = ["FAILS"] * (group.status == "fail") + [f"{len(group.unchecked)} NOT CHECKED"] * bool(group.unchecked)
    member = f"member {model.member_name(group.governing)}"
    return [*names, ratio_text(found.ratio, 3), found.clause, member, found.case, ", ".join(remarks)]
