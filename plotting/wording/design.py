"""The design of the members in words: ratios, what is not checked and why, and the sections that were chosen."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from analysis import Model, Solution
from analysis.design.status import structure_status
from analysis.findings import counted
from analysis.results.design.verdict import Chosen, Verdict

from ..paper.notation import Notation
from . import capital, member_text, members_text, ratio_text, sentence

NO_CODE = "No design code has been checked."
NOT_COVERED = "Connections and fatigue are not checked."
CODES = {"EN1993": "EN 1993-1-1", "AISC-LRFD": "AISC 360 LRFD", "AISC-ASD": "AISC 360 ASD"}
OWN_ANALYSIS = "The forces drawn and tabled are those of the ordinary analysis. Design has its own, which may differ."
MOST_REASONS = 4


def overall(solution: Solution) -> str:
    return structure_status(solution).overall.upper()


def code_text(solution: Solution) -> str:
    """For the foot of every sheet and page."""
    return f"Design to {CODES[solution.design.code]}: {overall(solution)}." if solution.design else NO_CODE


def clause_text(clause: str) -> str:
    """Nothing for a check that has no number, as of a structure that buckles."""
    return f"clause {clause}" if any(map(str.isdigit, clause)) else ""


def assumption_texts(model: Model, verdict: Verdict) -> list[str]:
    """What is never checked is said beside the result."""
    texts = [OWN_ANALYSIS, *(sentence(text) for text in verdict.assumptions if text != NOT_COVERED)]
    if (design := model.design) and design.code == "EN1993":
        texts.append(f"γM0 = {design.gamma0:g}, γM1 = {design.gamma1:g}, γM2 = {design.gamma2:g}.")
    return texts


def governing_text(model: Model, verdict: Verdict) -> str:
    if (member := verdict.governing) is None:
        return "No member could be checked."
    found = verdict.members[member]
    scope = " of those checked" if any(each.ratio is None for each in verdict.members) else ""
    where = filter(None, (model.layers[member] if model.layers else "", member_text(model, member)))
    check = filter(None, (found.what, clause_text(found.clause), found.case))
    return f"Greatest ratio{scope} {ratio_text(found.ratio or 0.0)}: {', '.join(where)}. {sentence(', '.join(check))}"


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


def design_paragraphs(solution: Solution, most: int | None = MOST_REASONS) -> list[tuple[str, str, str]]:
    if (verdict := solution.design) is None:
        return []
    model, result = solution.model, overall(solution)
    parts = (f"RESULT: {result}. Members to {CODES[verdict.code]}.", governing_text(model, verdict))
    text = " ".join(filter(None, (*parts, failures_text(model, verdict), NOT_COVERED)))
    gaps = [("", f"NOT CHECKED: {each}", "fault") for each in unchecked_texts(model, verdict, most)]
    return [("", text, "text" if result == "PASS" else "fault"), *gaps]


def worst_of(verdict: Verdict, members: Iterable[int]) -> int | None:
    """The one with the greatest ratio, if any has one. Of equals, it is the one that the report works."""
    leading = {group.governing for group in verdict.groups}
    ratios = {m: ratio for m in members if (ratio := verdict.members[m].ratio) is not None}
    return max(ratios, key=lambda m: (ratios[m], m in leading), default=None)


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
