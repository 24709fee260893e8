"""A structure's status in words: on its sheets, in an index and on the terminal."""

from collections.abc import Sequence

from analysis import Solution
from analysis.design.status import Status, passes, structure_status, worst
from analysis.serviceability.limits import worst_check

from . import LengthText
from .design import findings_text
from .movement import limit_message, proviso
from .stability import lowest_text

# For each part of the status, in the order in which the terminal gives them.
IN_BRIEF = {
    "buckling": {"fail": "it BUCKLES"},
    "limits": {
        "pass": "limits are met",
        "void": "limits are NOT VALID",
        "incomplete": "a limit could not be checked",
        "fail": "a limit FAILS",
    },
    "members": {
        "pass": "design passes",
        "void": "design is NOT VALID",
        "incomplete": "design is INCOMPLETE",
        "fail": "design FAILS",
        "none": "strength is not checked",
    },
}
WITHOUT_DESIGN = {"none": "Analysed", "pass": "Limits met", "incomplete": "NOT CHECKED", "fail": "FAIL"}


def status_word(solution: Solution) -> str:
    """Only a design reads PASS, since without one strength is not checked."""
    status = structure_status(solution).overall
    return status.upper() if solution.design else WITHOUT_DESIGN[status]


def failures(solution: Solution) -> list[str]:
    parts = structure_status(solution).parts
    found = [word for part, word in (("buckling", "BUCKLING"), ("members", "STRENGTH")) if parts.get(part) == "fail"]
    return found + list(dict.fromkeys(each.limit.kind.upper() for each in solution.limits if each.status == "fail"))


def headline(solution: Solution) -> str:
    if failed := failures(solution):
        return f"RESULT: FAIL, {' AND '.join(failed)}"
    return f"RESULT: {status_word(solution) if solution.design else 'STRENGTH NOT CHECKED'}"


def brief_status(solution: Solution | None) -> str:
    if solution is None:
        return "REFUSED"
    parts = {"members": "none", **structure_status(solution).parts}
    texts = {part: words[parts[part]] for part, words in IN_BRIEF.items() if part in parts}
    if parts.get("limits") == "pass":
        texts["limits"] += proviso(solution.limits)
    return "; ".join(texts.values())


def part_text(solution: Solution, part: str, length: LengthText) -> str:
    """The status of one part, with what governs it."""
    words = IN_BRIEF[part][structure_status(solution).parts[part]]
    if part == "members" and solution.design:
        return f"{words}: {findings_text(solution.model, solution.design)}"
    if part == "limits" and (check := worst_check(solution.limits)):
        return limit_message(solution, check, length)
    return f"{words}: {lowest_text(solution)}"


def drawing_status(statuses: Sequence[Status]) -> str:
    """Of all the structures of a drawing that was solved."""
    if all(status.passes for status in statuses):
        return "sound"
    if any(status.is_past_buckling for status in statuses):
        return "solved, but it buckles"
    parts = {part: worst(status.parts.get(part, "none") for status in statuses) for part in IN_BRIEF}
    faults = [
        "misses a limit" if part == "limits" else f"its {IN_BRIEF[part][found]}"
        for part, found in parts.items()
        if not passes(found)
    ]
    return f"solved, but {' and '.join(faults)}"
