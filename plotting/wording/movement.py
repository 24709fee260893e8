"""Deflection and sway in words: each limit with its result, and each span."""

from collections.abc import Sequence

import numpy as np

from analysis import Limit, Solution
from analysis.design.status import structure_status
from analysis.findings import counted, listed
from analysis.serviceability.limits import LimitCheck
from analysis.serviceability.spans import SpanDeflection

from ..paper.notation import Notation, short
from ..precision import QuantityFormat
from . import CHECK_WORDS, LengthText, one_in, paragraph, place_name, place_text, sentence, shown_ratio

CREEP = "Creep is not included."
MEASURES = {
    "deflection": "A span is measured from the line through its ends; an overhang from its root, with L doubled.",
    "sway": "Sway is judged overall, and for each storey of a frame.",
}
LETTERS = {"deflection": "L", "sway": "H"}
VERBS = {"pass": "is met", "void": "is NOT VALID past buckling", "fail": "FAILS"}


def limit_status(solution: Solution, check: LimitCheck) -> str:
    return structure_status(solution).of_check(check.status)


def limits_text(solution: Solution) -> str:
    """Of all of them."""
    statuses = [limit_status(solution, check) for check in solution.limits]
    if failed := statuses.count("fail"):
        return f"FAIL: {counted(failed, 'limit')} on movement exceeded."
    if unchecked := statuses.count("incomplete"):
        return f"{counted(unchecked, 'limit')} on movement could not be checked."
    if "void" in statuses:
        return "The limits on movement are NOT VALID past buckling."
    return "Every limit on movement is met." if statuses else "No limit on movement is given."


def limit_share(check: LimitCheck) -> str:
    """For an index."""
    if check.ratio is None:
        return ""
    ratio = shown_ratio(check.ratio, 2)
    return f"{check.limit.kind.capitalize()} {short(ratio, 3 if 1 < ratio < 1.05 else 2)} of its limit."


def limit_paragraphs(solution: Solution, notation: Notation) -> list[tuple[str, str, str]]:
    """For the report, the legends and the schedules."""
    paragraphs = []
    for check in solution.limits:
        limit, status = check.limit, limit_status(solution, check)
        cases = ", ".join(limit.cases[:6]) + (f" and {len(limit.cases) - 6} more" if len(limit.cases) > 6 else "")
        text = f"{CHECK_WORDS[status]}: {limit.kind} limit {_allowed(limit, notation.small.given)}, "
        text += f"for {cases or 'the SLS combinations'}"
        if check.ratio is None:
            text += f": {sentence(check.reason)}"
        else:
            text += (
                f". {notation.small(check.movement)} against {notation.small(check.allowed)} allowed, "
                f"ratio {shown_ratio(check.ratio, 3):.3f}, under {check.case}, "
                f"{place_text(solution.model, np.array(check.place), notation)} "
                f"({check.what}, {LETTERS[limit.kind]} = {notation.distance(check.length)})."
            )
        paragraphs.append(("", paragraph(text, check.caveat), "text" if status == "pass" else "fault"))
    return paragraphs


def proviso(checks: Sequence[LimitCheck]) -> str:
    """Follows "is met", where a pass leaves something out."""
    cases = list(dict.fromkeys(name for check in checks for name in check.cases_left_out))
    parts = ["the sag of some bars"] if any(check.left_out for check in checks) else []
    parts += ["the sway of free posts"] if any(check.free_posts for check in checks) else []
    parts += [listed("case", cases, 4)] if cases else []
    return f", but for {' and '.join(parts)}" if parts else ""


def limit_message(solution: Solution, check: LimitCheck, length: LengthText) -> str:
    """For a message and the terminal: which limit, where, and by how much."""
    name, status = f"{check.limit.kind} limit {_allowed(check.limit, length)}", limit_status(solution, check)
    if check.ratio is None:
        return f"{name} could not be checked: {check.reason}"
    verb = VERBS[status] + (proviso([check]) if status == "pass" else "")
    ratio = shown_ratio(check.ratio, 3)
    size = length(check.length / 2 if check.what == "overhang" else check.length)
    where = f"{size} high overall" if check.what == "overall" else f"{check.what} of {size}"
    return (
        f"{name} {verb}, ratio {ratio:.{4 if 1 < ratio < 1.01 or ratio > 999 else 3}g}: "
        f"{length(check.movement)} against {length(check.allowed)} "
        f"{place_name(solution.model, np.array(check.place), length)} ({where}), in {check.case}"
    )


def limit_text(solution: Solution, check: LimitCheck, notation: Notation, movement: QuantityFormat) -> str:
    """For the summary, which gives the kind of limit and its status in columns of their own."""
    limit, letter = check.limit, _letter(check)
    allowed = _allowed(limit, notation.small.given, letter)
    if check.ratio is None:
        return f"{allowed}: {sentence(check.reason)}"
    found = QuantityFormat(notation.small, max(movement.largest, check.movement)).with_unit(check.movement)
    if limit.ratio and check.movement:
        found = f"{letter}/{one_in(check.length / check.movement)}"
    not_unique = [name for name in limit.cases or solution.model.of_state("SLS") if name in solution.not_unique]
    is_affected = not_unique and (limit.kind == "sway" or check.case in not_unique)
    return paragraph(
        f"{found} against {allowed}, ratio {shown_ratio(check.ratio, 2):.2f}:",
        measured_text(solution, check, notation, movement),
        f"For {cases_text(limit.cases)} only." if limit.cases else "",
        check.caveat,
        f"The movement under {cases_text(not_unique)} is not unique." if is_affected else "",
    )


def measured_text(solution: Solution, check: LimitCheck, notation: Notation, movement: QuantityFormat) -> str:
    place = place_text(solution.model, np.array(check.place), notation)
    length = f"{check.what}, {_letter(check)} = {notation.distance(check.length)}"
    return f"{movement.with_unit(check.movement)} {place}, {check.case} ({length})."


def cases_text(names: Sequence[str]) -> str:
    return listed("case", names, 4).partition(" ")[2]


def _letter(check: LimitCheck) -> str:
    return "2L" if check.what == "overhang" else LETTERS[check.limit.kind]


def _allowed(limit: Limit, length: LengthText, letter: str = "") -> str:
    return f"{letter or LETTERS[limit.kind]}/{short(limit.ratio)}" if limit.ratio else length(limit.length)


def without_sag(spans: Sequence[SpanDeflection]) -> str:
    """Follows the largest displacement, which a span's deflection can then exceed."""
    return ", without the sag of loaded bars" if any(span.has_bar_sag for span in spans) else ""


def span_text(
    solution: Solution, spans: Sequence[SpanDeflection], distance: LengthText, movement: LengthText, place: str
) -> str:
    """Of spans that are alike; the place is that of the first."""
    span = spans[0]
    letter, length = ("2L", span.length / 2) if span.what == "overhang" else ("L", span.length)
    what = f"local {span.what}" if span.is_local else span.what
    name = what.capitalize() if len(spans) == 1 else counted(len(spans), what)
    if span.what == "span" and all(len(each.ends) == 2 for each in spans):
        name = listed(what.capitalize(), ["–".join(map(solution.model.joint_name, each.ends)) for each in spans])
    return (
        f"{name}, {distance(length)}: {movement(span.movement)} {span.direction} "
        f"= {letter}/{one_in(span.ratio)}, {place}, {span.case}"
        f"{' (not unique)' if span.case in solution.not_unique else ''}."
    )
