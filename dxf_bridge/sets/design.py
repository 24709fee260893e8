"""The steel design, as the terminal and the summary of a set give it."""

from collections.abc import Iterator
from typing import Any

from analysis import Design, Model, Solution
from analysis.design.status import structure_status
from analysis.findings import counted
from analysis.results.design.checks import FULL
from analysis.results.design.verdict import STATUSES, Group, Verdict

from ..terminal import table
from ..units import Units, significant
from ..writing.keys.design import bounded

MOST_GROUPS = 12
TO_PASTE = "chosen, to paste in place of the notes with CHOOSE:"
WORDS = {
    "pass": "design passes",
    "fail": "design FAILS",
    "incomplete": "design is INCOMPLETE",
    "void": "design is NOT VALID",
}


def code_text(design: Design) -> str:
    """For `check`."""
    if design.code != "EN1993":
        return design.code
    return f"EN1993, with GAMMA0={design.gamma0:g} GAMMA1={design.gamma1:g} GAMMA2={design.gamma2:g}"


def ratio_text(ratio: float) -> str:
    if ratio >= 99:
        return ">99"
    return f"{max(ratio, 1.001) if ratio > FULL else ratio:.3f}"  # a failure never reads as 1


def design_values(solution: Solution) -> dict[str, Any]:
    """By the summary's columns."""
    if (verdict := solution.design) is None:
        return {}
    values = {"design": verdict.status, "weight": float(verdict.weight)}
    values["design_remark"] = (
        f"{WORDS[structure_status(solution).parts['members']]}: {'; '.join(_findings(solution.model, verdict))}"
    )
    if (member := verdict.governing) is not None:
        found = verdict.members[member]
        values |= {"design_ratio": bounded(found.ratio), "design_member": solution.model.member_name(member)}
        values |= {"design_case": found.case, "design_clause": found.clause}
    return values


def _findings(model: Model, verdict: Verdict) -> Iterator[str]:
    unchecked = sum(len(group.unchecked) for group in verdict.groups)
    if (member := verdict.governing) is not None:
        found = verdict.members[member]
        check = filter(None, (found.what, found.clause and f"clause {found.clause}", found.case))
        ratio = f"greatest ratio{' of those checked' * bool(unchecked)} {ratio_text(found.ratio or 0.0)}"
        yield ", ".join([f"{ratio} in member {model.member_name(member)}", *check])
    if unchecked:
        yield f"{counted(unchecked, 'member')} NOT CHECKED"
    yield from (omission.rstrip(".") for omission in verdict.omissions)


def design_lines(solution: Solution, units: Units) -> Iterator[str]:
    """Nothing unless it was designed."""
    if (verdict := solution.design) is None:
        return
    yield f"{verdict.code}: {'; '.join(_findings(solution.model, verdict))}"
    worst_first = sorted(
        verdict.groups,
        key=lambda group: (STATUSES.index(group.status), verdict.members[group.governing].ratio or 0.0),
        reverse=True,
    )
    rows = [_row(solution.model, verdict, group) for group in worst_first[:MOST_GROUPS]]
    yield from (f"  {line}" for line in table(rows).splitlines())
    if left := len(worst_first) - len(rows):
        yield f"  and {counted(left, 'more group')}, none worse: see the result files"
    yield f"weight {significant(verdict.weight)} {units.force}"
    if verdict.chosen:
        yield from (TO_PASTE, *choice_lines(verdict, units))


def choice_lines(verdict: Verdict, units: Units) -> Iterator[str]:
    """Never cut, since the notes need every one."""
    for chosen in verdict.chosen:
        remark = "" if chosen.passes else ", DOES NOT PASS"
        yield f"  {chosen.line}  # weighs {significant(chosen.weight)} {units.force}{remark}"


def _row(model: Model, verdict: Verdict, group: Group) -> list[str]:
    found = verdict.members[group.governing]
    names = [group.layer, f"{group.section} {group.grade}".strip()]
    if found.ratio is None:
        return [*names, "", "", "", "", "NOT CHECKED"]
    remarks = ["FAILS"] * (group.status == "fail") + [f"{len(group.unchecked)} NOT CHECKED"] * bool(group.unchecked)
    member = f"member {model.member_name(group.governing)}"
    return [*names, ratio_text(found.ratio), found.clause, member, found.case, ", ".join(remarks)]
