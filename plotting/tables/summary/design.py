"""What the summary says of a steel design, besides its result: each group's ratio, the choices and the assumptions."""

from collections.abc import Sequence
from typing import NamedTuple

from analysis import Model
from analysis.results.design.verdict import Verdict

from ...job import CODES
from ...paper.notation import Notation
from ..design import assumption_texts, chosen_text, ratio_text, worst_of
from .card import Card, Row, across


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


def chosen_card(verdict: Verdict, notation: Notation) -> Card:
    rows = [across(chosen_text(each, notation), "text" if each.passes else "fault") for each in verdict.chosen]
    rows.append(
        across(
            f"To keep them, paste these lines in place of CHOOSE. All members weigh {notation.weight(verdict.weight)}.",
            ruled=True,
        )
    )
    return Card("CHOSEN SECTIONS", rows)


def basis_card(model: Model, verdict: Verdict) -> Card:
    rows = [Row([f"D{number}.", text]) for number, text in enumerate(assumption_texts(model, verdict), start=1)]
    return Card("DESIGN ASSUMPTIONS", rows, CODES[verdict.code])
